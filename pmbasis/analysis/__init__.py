"""Fits and life models on people's files: read, compute, and return a typed result."""
