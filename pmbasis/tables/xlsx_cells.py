"""What an xlsx sheet shows but its reader would lose: errors, uncalculated formulas and leading zeros."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree
from zipfile import ZipFile

from pmbasis.tables.cells import check_size

Patches = dict[str, dict[tuple[int, int], str]]  # sheet -> (row, column) from 0 -> the text shown

_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.S)
_PLACE = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')
_STYLE = re.compile(rb'\bs="(\d+)"')
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def scan_xlsx(archive: ZipFile, name: str) -> Patches:
    zeros = _zero_padded_styles(archive)
    patches: Patches = {}
    for sheet, path in _sheet_paths(archive):
        found = patches[sheet] = {}
        rows = columns = 0
        for attributes, body in _filled_cells(archive, path):
            if not (place := _PLACE.search(attributes)):
                continue
            row, column = int(place[2]), _column_number(place[1])
            if row > rows or column > columns:
                check_size(name, rows := max(rows, row), columns := max(columns, column))
            if (zeros or b't="e"' in attributes or b"f" in body) and (text := _lost(attributes, body, zeros)):
                found[row - 1, column - 1] = text
    return patches


def _lost(attributes: bytes, body: bytes, zeros: dict[int, int]) -> str | None:
    value = found[1].decode() if (found := _VALUE.search(body)) else ""
    if b't="e"' in attributes:
        return value or "#N/A"
    if not value and _FORMULA.search(body) and b't="str"' not in attributes:
        return "#UNCALCULATED!"
    style = _STYLE.search(attributes)
    if style and int(style[1]) in zeros and value.isdecimal() and b't="s"' not in attributes:
        return value.zfill(zeros[int(style[1])])
    return None


@cache
def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _filled_cells(archive: ZipFile, path: str) -> Iterator[tuple[bytes, bytes]]:
    with archive.open(path) as stream:
        rest = b""
        while chunk := stream.read(2**24):
            whole, mark, rest = (rest + chunk).rpartition(b"row>")
            yield from _FILLED_CELL.findall(whole + mark)


def _sheet_paths(archive: ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        yield sheet.get("name", ""), posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")


def _zero_padded_styles(archive: ZipFile) -> dict[int, int]:
    """The width of each cell style whose number format is all zeros, such as 00000."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    widths = {
        form.get("numFmtId"): len(form.get("formatCode", ""))
        for form in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("00+", form.get("formatCode", ""))
    }
    formats = [style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return {index: widths[form] for index, form in enumerate(formats) if form in widths}
