"""The search of each entry of the catalogue: a function of a job and its parameters."""
