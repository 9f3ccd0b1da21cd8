"""xlsx, xls and ods: the sheet and its header row."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from xml.etree import ElementTree

from pmbasis.core import limits
from pmbasis.core.errors import InputError, quote, some, suggest
from pmbasis.core.inputs import Upload
from pmbasis.tables.cells import NATIVE, Sheet, check_size
from pmbasis.tables.headers import SEARCHED_ROWS, Headers
from pmbasis.tables.spec import fold
from pmbasis.tables.workbook_process import Sheets, unpack
from pmbasis.tables.xlsx_cells import Patches, scan_xlsx


def open_workbook(file: Upload, headers: Headers, wanted: str | None) -> Sheet:
    try:
        patches = _look_inside(file)
        sheets = _chosen(unpack(file.data), wanted, file.name)
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in many ways
        raise InputError(
            f"{file.name}: is not a workbook that can be read ({error}). "
            "Remove any password, and save it again as xlsx or CSV."
        ) from None
    found = {
        name: headers.best_row([list(map(_cell, row)) for row in sheet[:SEARCHED_ROWS]])
        for name, sheet in sheets.items()
    }
    name = max(found, key=lambda name: found[name][0][0])
    score, header_index = found[name]
    rivals = [other for other in found if found[other][0][0] == score[0]]
    if len(rivals) > 1 and score[0]:
        raise InputError(
            f"{file.name}: the sheets {some(map(quote, rivals))} could each be meant. Choose with --sheet."
        )
    grid = sheets[name]
    for (row, column), text in patches.get(name, {}).items():
        grid += [[] for _ in range(row + 1 - len(grid))]
        grid[row] += [""] * (column + 1 - len(grid[row]))
        grid[row][column] = text
    rows = ([_cell(cell) for cell in row] for row in grid[header_index:])
    others = some(quote(other) for other in found if other != name and found[other][0][1])
    notes = [f"the sheet {quote(name)} is read, and not {others}. Choose with --sheet."] if others else []
    return Sheet(next(rows, []), header_index + 1, rows, None, notes)


def _chosen(sheets: Sheets, wanted: str | None, file: str) -> Sheets:
    """By name, or else by position from 1."""
    if wanted is None:
        return sheets
    names = [name for name in sheets if fold(name) == fold(wanted)] or [
        name for at, name in enumerate(sheets, 1) if str(at) == wanted
    ]
    if not names:
        raise InputError(f"{file}: has no sheet {quote(wanted)}. {suggest(wanted, sheets)}")
    return {name: sheets[name] for name in ([wanted] if wanted in names else names)}


def _look_inside(file: Upload) -> Patches:
    """Refuse a workbook that would exhaust memory, before the reader lays its cells out."""
    if not file.data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            raise InputError(
                f"{file.name}: unpacks to more than the limit of "
                f"{limits.UNPACKED_WORKBOOK_BYTES // limits.MB:,} MB. Save the sheet as CSV."
            )
        if "xl/workbook.xml" in archive.namelist():
            return scan_xlsx(archive, file.name)
        if "content.xml" in archive.namelist():
            for rows, columns in _ods_extents(archive):
                check_size(file.name, rows, columns)
    return {}


def _ods_extents(archive: zipfile.ZipFile) -> Iterator[tuple[int, int]]:
    """How far the filled cells reach, counting the repeats with which ods packs them."""
    rows = widest = 0
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        if element.tag.endswith("}table"):
            rows = widest = 0
        elif element.tag.endswith("}table-row"):
            rows += _repeats(element)
            column = filled = 0
            for cell in element:
                column += _repeats(cell)
                filled = column if len(cell) or any(key.endswith("value") for key in cell.attrib) else filled
            if filled:
                yield rows, (widest := max(widest, filled))
            element.clear()


def _repeats(element: ElementTree.Element) -> int:
    return next((int(v) for k, v in element.attrib.items() if re.search("number-.*-repeated$", k)), 1)


def _cell(value: object) -> str:
    if isinstance(value, str):
        return value.replace(NATIVE, "")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return NATIVE + repr(value).removesuffix(".0")
    if isinstance(value, datetime):
        return value.isoformat(" ")
    return value.isoformat() if isinstance(value, date) else str(value)
