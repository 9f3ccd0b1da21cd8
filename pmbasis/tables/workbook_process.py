"""Unpacking a workbook in a process of its own.

A damaged workbook can make the Rust reader abort, which would otherwise end the caller, or the server, too.
"""

import io
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from typing import Any

from pmbasis.core import limits

Sheets = dict[str, list[list[Any]]]


def unpack(data: bytes) -> Sheets:
    """Every sheet's rows, from cell A1. Raises ValueError, with the reason, if they cannot be read."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    done = subprocess.run([sys.executable, "-P", "-m", __name__], input=data, capture_output=True, env=environment)
    found = pickle.loads(done.stdout) if done.returncode == 0 else "it is damaged, or too large"
    if not isinstance(found, dict) or not found:
        raise ValueError(found or "it has no sheets")
    return found


def _read(data: bytes) -> Sheets | str:
    from python_calamine import CalamineError, CalamineWorkbook

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (limits.WORKBOOK_MEMORY_BYTES, limits.WORKBOOK_MEMORY_BYTES))
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except CalamineError as error:
        return str(error)


if __name__ == "__main__":
    pickle.dump(_read(sys.stdin.buffer.read()), sys.stdout.buffer)
