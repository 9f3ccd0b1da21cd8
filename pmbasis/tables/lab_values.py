"""Readings as a laboratory writes them: under a header for each measure, with units, and as <1 or ND."""

import re
from typing import NamedTuple
from unicodedata import normalize

from pmbasis.tables.cells import NATIVE, CellError, shown
from pmbasis.tables.numbers import PLAIN, Decimal, parse_number
from pmbasis.tables.spec import fold_name
from pmbasis.tables.units import unit_named

_NOT_DETECTED = re.compile(
    r"n\.? ?/?d\.?|n\.n\.|no[tn]e?[ -]detect(?:ed|able)?|b\.?d\.?l\.?|nil|"
    r"(?:< ?|below )(?:m?dl|lo[dqr]|rl|detection(?: limit)?)",
    re.I,
)
_BOUND = re.compile(r"(<=?|≤|＜|>=?|≥|＞)\s*")
_UNIT = r"(?:pp[mb][vw]?|%(?: ?(?:vol|wt))?|(?:vol|wt) ?%|kv|c?st|mv|pc|db|ntu|[kmgt]?(?:ω|ohms?)|°[cf]|[uµμ]m|mm|g|"
_UNIT += r"[a-zµμ]{1,3}(?: ?koh)?[²2]? ?/ ?[a-z]{1,3}[²³23]?)"
_UNIT_AT_END = re.compile(rf"(?P<rest>.*?)(?:(?<=[\d)\]%])|[\s_,-]+|(?=%))(?:in )?(?P<unit>{_UNIT})", re.I | re.S)
_BRACKETS = re.compile(r"[(\[]\s*(?:in\s+)?([^()\[\]]*?)\s*[)\]]")
NO_READING = (-999, -999.9, -999.25, -9999, -9999.9, -99999)  # what loggers and laboratories write for a missing value
_PARTS_PER_MILLION = ("ppmv", "ppmw", "ul/l", "mg/kg", "ug/g")


class LabValue(NamedTuple):
    """`side` is −1 where the true value is below this one, and 1 where it is above. Not detected is below 0."""

    value: float = float("nan")
    side: int = 0
    unit: str = ""


def unit_key(written: str) -> str:
    """Give one spelling of a unit. Oil laboratories write ppm, µl/l and mg/kg for the same figures."""
    key = "".join(normalize("NFKC", written).casefold().replace("μ", "u").split())
    return "ppm" if key in _PARTS_PER_MILLION else unit_named(written) or key


def without_bound(cell: str) -> str:
    """Give a cell without its < or >."""
    return cell[found.end() :] if (found := _BOUND.match(cell)) else cell


def parse_lab_value(cell: str, decimal: Decimal | None, usual: str) -> LabValue:
    """Read one cell. `decimal` and `usual` are those of `parse_number`."""
    if PLAIN.fullmatch(cell) or cell.startswith(NATIVE):
        return LabValue(parse_number(cell, decimal)[0])
    if _NOT_DETECTED.fullmatch(cell):
        return LabValue(0, -1)
    number = without_bound(cell)
    side = 0 if number == cell else -1 if cell[0] in "<≤＜" else 1
    found = _UNIT_AT_END.fullmatch(number) if len(number) < 100 else None
    try:
        value, unit = parse_number(found["rest"] if found else number, decimal, usual)
    except CellError as error:
        if error.kind == "Not a number":
            error.remedy = "Write a number, a bound such as <1, or ND; or leave the cell empty."
        raise
    return LabValue(value, side, found["unit"] if found else unit or "")


def unit_in_header(measure: str, header: str) -> str | None:
    """Give the unit of a header that names this measure, "" if it has none, and None for any other header.

    H2, H2 (ppm), H2_ppm and Hydrogen (H2) ppm all name H2. H2 limit, C2H2/H2 and H2 (ppm/day) name something else.
    """
    header, wanted = normalize("NFKC", shown(header)).strip().replace("μ", "µ"), fold_name(measure)
    if fold_name(header) == wanted:
        return "%" * ("%" in header)
    names, unit = [], ""
    for words in _BRACKETS.findall(header):
        if fold_name(words) == wanted:
            names.append(words)
        else:
            unit = words
    rest = _BRACKETS.sub(" ", header).rstrip(" ,")
    if not unit and (found := _UNIT_AT_END.fullmatch(rest)):
        rest, unit = found["rest"], found["unit"]
    is_derived = re.search(
        r"(?i)/ ?(?:d|day|mo|month|y|yr|year)$|limit|previous|change|rate|ratio|max|min\b", f"{rest} {unit}"
    )
    if is_derived and not re.search(re.escape(is_derived[0]), measure, re.I):
        return None
    return unit if names or wanted in map(fold_name, (rest, *rest.split(" - "))) else None
