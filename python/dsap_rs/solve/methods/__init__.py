"""One module for each entry of the catalogue, with a function `search(job, parameters)`."""
