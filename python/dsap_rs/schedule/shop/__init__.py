"""The job shop: each job visits machines in its own order."""
