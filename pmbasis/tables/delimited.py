"""CSV and TSV: the encoding, the delimiter and the header row."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from pmbasis.core import limits
from pmbasis.core.errors import InputError, quote
from pmbasis.core.inputs import Upload
from pmbasis.tables.cells import Sheet, check_size
from pmbasis.tables.headers import SEARCHED_ROWS, Headers

_DELIMITERS = "\t;,|"  # in a file of one column a tab wins, so that 12,5 stays one cell
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def open_delimited(file: Upload, headers: Headers, encoding: str | None) -> Sheet:
    text, notes = decode(file, encoding)
    opening = text[:1_000_000]
    found = {delimiter: headers.best_row(_opening_rows(opening, delimiter)) for delimiter in _DELIMITERS}
    delimiter = max(found, key=lambda delimiter: found[delimiter][0])
    data = text.rstrip("\x1a").encode()
    if (lines := data.count(b"\n")) > limits.TABLE_ROWS + SEARCHED_ROWS:  # refuse before any cell is kept
        counted = islice(_rows(data, delimiter, file.name), 2 * limits.TABLE_ROWS)
        check_size(file.name, (sum(1 for _ in counted) if b'"' in data else lines) - SEARCHED_ROWS, 1)
    rows = _rows(data, delimiter, file.name)
    above = list(islice(rows, found[delimiter][1] + 1))
    return Sheet(above[-1] if above else [], len(above), rows, delimiter, notes)


def decode(file: Upload, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be assumed."""
    data = file.data
    chosen = next((name for mark, name in _MARKS if data.startswith(mark)), None) or encoding
    if chosen is None and data[:200].count(0) > len(data[:200]) / 3:
        chosen = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    if chosen is None:
        try:
            return _as_text(file, data.decode()), []
        except UnicodeDecodeError as error:
            text = _decoded(file, "cp1252")
            return text, [_assumed(file, text, error.start)]
    return _decoded(file, chosen), []


def _decoded(file: Upload, encoding: str) -> str:
    try:
        text = file.data.decode(encoding)
    except UnicodeDecodeError as error:
        line = file.data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file.name}, line {line}: is not {encoding} text. Save it as UTF-8, or name its --encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{quote(encoding)} is not an encoding. Use a name such as cp1250.") from None
    return _as_text(file, text)


def _as_text(file: Upload, text: str) -> str:
    if "\0" in text or (not text.isascii() and re.search("[\ud800-\udfff]", text)):
        raise InputError(f"{file.name}: is not a text file or a workbook. Save it as CSV, xlsx, xls or ods.")
    return text


def _assumed(file: Upload, text: str, position: int) -> str:
    mended = file.data.decode(errors="replace")
    if len(re.findall("[^\0-\x7f]", mended)) >= 2 * mended.count("\ufffd"):  # most of it is good UTF-8
        line = text.count("\n", 0, position) + 1
        raise InputError(
            f"{file.name}, line {line}: mixes UTF-8 with another encoding. Save it again as UTF-8, "
            "or name its --encoding."
        )
    sample = quote(text[max(position - 10, 0) : position + 10])
    return f"is not UTF-8, so it is read as Windows-1252. If {sample} looks wrong, name its --encoding."


def _opening_rows(text: str, delimiter: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        rows.extend(islice(reader, SEARCHED_ROWS))
    return rows


def _rows(data: bytes, delimiter: str, name: str) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
    # Spaces after a closing quote are padding, which a strict reader would refuse.
    padded = re.compile(rf'(?<=[^"{delimiter}]") +(?=[{delimiter}]|\s*$)')
    source = (padded.sub("", line) for line in lines) if b'" ' in data else lines
    number = 0
    try:
        for row in csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True):
            number += 1
            yield row
    except csv.Error as error:
        raise InputError(
            f"{name}, row {number + 1}: a quotation mark is not closed, or a cell is too long ({error}). "
            'Close the quotation mark, and write one inside a cell as "".'
        ) from None
