"""Where work runs: threads, processes or a dask cluster, and the memory that it needs."""
