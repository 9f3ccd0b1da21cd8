import sys
from pathlib import Path

from validation.report import page

Path(sys.argv[1]).write_text(page(), encoding="utf-8")
