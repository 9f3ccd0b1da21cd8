"""Dates as people and their systems write them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal

from pmbasis.core.errors import InputError, quote
from pmbasis.tables.cells import CellError, shown

Order = Literal["dmy", "mdy"]
YEARS = range(1800, 2201)
_SERIALS = range(10_000, 73_051)  # 1927 to 2099; a smaller number is more likely a mistyped year
_EXCEL_EPOCH = date(1899, 12, 30)

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: n for n, name in enumerate(_MONTH_NAMES.split(), 1) for size in (3, 4, 9)}
_TIME = re.compile(r"(?:T|,?\s+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[AP]M)?\s*(?:Z|UTC|GMT|[-+][\d:]+)?$", re.I)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+", re.I)
_YEAR_LAST = re.compile(r"(\d{1,2})[-/. ] ?(\d{1,2})[-/. ] ?(\d{4}|\d\d)")
_YEAR_FIRST = re.compile(r"(\d{4})(?:([-/. ])(\d{1,2})\2(\d{1,2})|[-/](\d{1,2}))")
_NUMBER = re.compile(r"(\d{1,8})(?:[.,](\d+))?")


def _bare(cell: str) -> str:
    if len(cell) <= 10 and cell[:1].isdigit() and ":" not in cell:
        return cell
    return _WEEKDAY.sub("", _TIME.sub("", shown(cell)[:100].removeprefix("'")))


def orders_shown(cells: Iterable[str]) -> set[Order]:
    """The orders of day and month that some cell proves."""
    proven: set[Order] = set()
    for cell in cells:
        if found := _YEAR_LAST.fullmatch(_bare(cell)):
            first, second = int(found[1]), int(found[2])
            if second <= 12 < first <= 31:
                proven.add("dmy")
            elif first <= 12 < second <= 31:
                proven.add("mdy")
    return proven


def parse_date(cell: str, order: Order | None, this_year: int) -> tuple[date, str]:
    """The date, and its form: `year`, `serial`, `short year` or `date`.

    A bare year is 1 January. A two-digit year is the latest that is not after `this_year`.
    """
    text = _bare(cell)
    if found := _NUMBER.fullmatch(text):
        return _from_number(found[1], found[2] or "")
    if found := _YEAR_FIRST.fullmatch(text):
        return _checked(int(found[1]), int(found[3] or found[5]), int(found[4] or 1)), "date"
    if found := re.fullmatch(r"(\d{1,2})[-/](\d{4})", text):
        return _checked(int(found[2]), int(found[1]), 1), "date"
    if found := _YEAR_LAST.fullmatch(text):
        day, month, year = *_day_and_month(int(found[1]), int(found[2]), order), found[3]
    else:
        day, month, year = _with_month_name(text)
    if len(year) == 4:
        return _checked(int(year), month, day), "date"
    return _checked(this_year - (this_year - int(year)) % 100, month, day), "short year"


def option_date(value: date | str, option: str) -> date:
    text = date(value.year, value.month, value.day).isoformat() if isinstance(value, date) else value.strip()
    try:
        day, form = parse_date(text, None, YEARS[-1])
    except CellError:
        form = "unreadable"
    if form not in ("date", "year"):
        raise InputError(f"{option}: {quote(text)} is not a date. Write it like 2026-03-15.")
    return day


def as_of_date(as_of: date | str | None) -> date:
    return date.today() if as_of is None else option_date(as_of, "--as-of")


def _from_number(digits: str, fraction: str) -> tuple[date, str]:
    number = int(digits)
    if len(digits) == 4 and not fraction.strip("0"):
        return _checked(number, 1, 1), "year"
    if len(digits) == 8 and not fraction.strip("0"):
        return _checked(number // 10_000, number // 100 % 100, number % 100), "date"
    if number in _SERIALS:
        return _EXCEL_EPOCH + timedelta(days=number), "serial"
    raise _not_a_date()


def _day_and_month(first: int, second: int, order: Order | None) -> tuple[int, int]:
    if order is None:
        if first != second and 1 <= min(first, second) <= max(first, second) <= 12:
            raise CellError(
                "Ambiguous date",
                "the column does not settle whether the day or the month comes first.",
                "Say which: --date-order dmy or --date-order mdy.",
            )
        order = "dmy" if first > 12 else "mdy"
    return (first, second) if order == "dmy" else (second, first)


def _with_month_name(text: str) -> tuple[int, int, str]:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.casefold())
    names, numbers = re.findall(r"[^\W\d]+", text), re.findall(r"\d+", text)
    if len(names) == 1 and names[0] in _MONTHS:
        numbers.sort(key=lambda number: len(number) == 4)
        if [len(number) for number in numbers] == [4]:
            return 1, _MONTHS[names[0]], numbers[0]
        if len(numbers) == 2 and len(numbers[0]) <= 2 and len(numbers[1]) in (2, 4):
            return int(numbers[0]), _MONTHS[names[0]], numbers[1]
    raise _not_a_date()


def _not_a_date() -> CellError:
    return CellError("Not a date", "this is not a date.", "Write it like 1984-03-15, or as a year.")


def _checked(year: int, month: int, day: int) -> date:
    try:
        if year in YEARS:
            return date(year, month, day)
    except ValueError:
        pass
    raise CellError(
        "Impossible date",
        f"there is no such day between {YEARS[0]} and {YEARS[-1]}.",
        "Correct it, or check the --date-order.",
    )
