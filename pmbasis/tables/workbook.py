"""xlsx, xls and ods: the sheet and its header row."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from pmbasis.core import limits
from pmbasis.core.errors import InputError, quote, some, suggest
from pmbasis.core.inputs import Upload
from pmbasis.tables.cells import NATIVE, Sheet, check_size
from pmbasis.tables.headers import SEARCHED_ROWS, Headers
from pmbasis.tables.spec import fold
from pmbasis.tables.xlsx_cells import Patches, scan_xlsx


def open_workbook(file: Upload, headers: Headers, wanted: str | None) -> Sheet:
    try:
        patches = _look_inside(file)
        sheets = _sheets(file, wanted)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        raise InputError(
            f"{file.name}: is not a workbook that can be read ({error}). "
            "Remove any password, and save it again as xlsx or CSV."
        ) from None
    found = {
        name: headers.best_row([list(map(_cell, row)) for row in sheet.to_python(False, SEARCHED_ROWS)])
        for name, sheet in sheets.items()
    }
    name = max(found, key=lambda name: found[name][0][0])
    score, header_index = found[name]
    rivals = [other for other in found if found[other][0][0] == score[0]]
    if len(rivals) > 1 and score[0]:
        raise InputError(
            f"{file.name}: the sheets {some(map(quote, rivals))} could each be meant. Choose with --sheet."
        )
    grid = sheets[name].to_python(skip_empty_area=False)
    for (row, column), text in patches.get(name, {}).items():
        grid += [[] for _ in range(row + 1 - len(grid))]
        grid[row] += [""] * (column + 1 - len(grid[row]))
        grid[row][column] = text
    rows = ([_cell(cell) for cell in row] for row in grid[header_index:])
    others = some(quote(other) for other in found if other != name and found[other][0][1])
    notes = [f"the sheet {quote(name)} is read, and not {others}. Choose with --sheet."] if others else []
    return Sheet(next(rows, []), header_index + 1, rows, None, notes)


def _sheets(file: Upload, wanted: str | None) -> dict[str, Any]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
    names = book.sheet_names
    if wanted is not None:
        names = [name for name in names if fold(name) == fold(wanted)]
        if not names and wanted.isdecimal() and 1 <= int(wanted) <= len(book.sheet_names):
            names = [book.sheet_names[int(wanted) - 1]]
        if not names:
            raise InputError(f"{file.name}: has no sheet {quote(wanted)}. {suggest(wanted, book.sheet_names)}")
    if not names:
        raise ValueError("it has no sheets")
    sheets = {name: book.get_sheet_by_name(name) for name in names}
    for sheet in sheets.values():
        check_size(file.name, *(sheet.end or (0, 0)))
    return sheets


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
