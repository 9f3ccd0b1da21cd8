"""The largest inputs that are taken. Each is well above what a real site has."""

MB = 2**20

TABLE_ROWS = 2_000_000
TABLE_COLUMNS = 1_000
TABLE_CELLS = 100_000_000
TABLE_BYTES = 1024 * MB
UNPACKED_WORKBOOK_BYTES = 2048 * MB
YAML_BYTES = 5 * MB
YAML_DEPTH = 40
YAML_VALUES = 500_000  # with aliases expanded
PLAN_BYTES = 1024 * MB
