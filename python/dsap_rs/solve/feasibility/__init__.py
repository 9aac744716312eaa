"""Whether an instance has a plan at all, and if not, why."""
