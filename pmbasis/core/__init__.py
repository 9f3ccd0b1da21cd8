"""What every layer shares: errors, results, array types, and reading and writing files."""
