"""Independent runs, spread over this machine's cores, a Dask cluster or any executor."""
