"""Published ageing models on arrays: no files, no printing."""
