"""People's spreadsheets to clean columns."""
