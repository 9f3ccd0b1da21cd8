"""Life-data statistics on arrays: no files, no printing."""
