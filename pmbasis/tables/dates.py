"""Dates as people and their systems write them."""

import re
from calendar import monthrange
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import Literal, NamedTuple

from pmbasis.core.errors import InputError, quote
from pmbasis.tables.cells import CellError, shown
from pmbasis.tables.words import plain

Order = Literal["dmy", "mdy"]
YEARS = range(1800, 2201)
_SERIALS = range(10_000, 73_051)  # 1927 to 2099; a smaller number is more likely a mistyped year
EXCEL_EPOCH, EXCEL_1904_EPOCH = date(1899, 12, 30), date(1904, 1, 1)

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
)
MONTHS = {
    plain(name)[:size]: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for size in (3, 4, 10)
    if name[:size] != "jui"  # which starts both juin and juillet
} | {"setiembre": 9, "mrz": 3}
_ZONE = r"(?:\s*(?:[A-Z]{1,5})?(?:[-+][\d:]+)?)"
_TIME = re.compile(
    rf"(?:(?:T|,?\s+)\d{{1,2}}:\d\d(?::\d\d(?:[.,:]\d+)?)?|[-\s]\d{{1,2}}\.\d\d\.\d\d(?:[.,]\d+)?)"  # or 07.05.00
    rf"\s*(?:[AP]\.?\s?M\.?)?{_ZONE}$",
    re.I,
)
_TIME_BEFORE_YEAR = re.compile(rf"\s\d\d:\d\d:\d\d{_ZONE}(?=\s\d{{4}}$)")  # as Java prints a date
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+", re.I)
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_YEAR_LAST = re.compile(r"(\d{1,2})[-/. ] ?(\d{1,2})[-/. ] ?(\d{4}|\d\d)")
_YEAR_FIRST = re.compile(r"(\d{4})(?:([-/. ])(\d{1,2})\2(\d{1,2})|[-/](\d{1,2}))")
_MONTH_AND_YEAR = re.compile(r"(\d{1,2})[-/.](\d{4}|[4-9]\d)")
_NUMBER = re.compile(r"(\d{1,14})(?:[.,](\d+))?")
_CLOCK = re.compile(r"(?:/Date\()?(-?[0-9]{1,13})(?:\.0|(?:[-+]\d{4})?\)/)?")
_STAMP = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01])[0-2]\d[0-5]\d")
_ENOUGH_OF_EACH = 3  # kind of date, to show that a spreadsheet has swapped some
_QUARTER_HOUR_MS = 900_000
UNIX_EPOCH = date(1970, 1, 1)
ClockUnit = Literal["milliseconds", "seconds"]


class Written(NamedTuple):
    """The first and last day that a written date can mean, and its form. They differ for a bare year or month."""

    first: date
    last: date
    form: Literal["date", "year", "short year", "serial", "milliseconds", "seconds"]


def without_time(cell: str) -> str:
    if len(cell) <= 10 and cell[:1].isdigit() and ":" not in cell:
        return cell
    return _WEEKDAY.sub("", _TIME.sub("", _TIME_BEFORE_YEAR.sub("", shown(cell)[:100].removeprefix("'"))))


def orders_shown(cells: Iterable[str]) -> set[Order]:
    """The orders of day and month that some cell proves."""
    proven: set[Order] = set()
    for cell in cells:
        if found := _YEAR_LAST.fullmatch(without_time(cell)):
            first, second = int(found[1]), int(found[2])
            if second <= 12 < first <= 31:
                proven.add("dmy")
            elif first <= 12 < second <= 31:
                proven.add("mdy")
    return proven


def swapped_back(cells: Sequence[str]) -> dict[str, str]:
    """Find the dates whose day and month a spreadsheet has swapped, and give each as it should be.

    A spreadsheet that expects the other order takes 6/1/26 for 6 January, and leaves 6/29/26 as text. So the sign is a
    column in which every real date has a day up to 12, and every date in text has a day above 12.
    """
    if not any(cell[4:5] == "-" for cell in cells) or all(cell[4:5] == "-" for cell in cells if cell):
        return {}
    days = {cell: without_time(cell) for cell in cells}
    real = {cell: day for cell, day in days.items() if _ISO.fullmatch(day)}
    as_text = [found for day in days.values() if (found := _YEAR_LAST.fullmatch(day))]
    if min(len(real), len(as_text)) < _ENOUGH_OF_EACH or any(int(day[8:]) > 12 for day in real.values()):
        return {}
    if any(max(int(found[1]), int(found[2])) <= 12 for found in as_text):
        return {}
    swapped = {cell: f"{day[:4]}-{day[8:]}-{day[5:7]}" for cell, day in real.items() if day[8:] != day[5:7]}
    months_in_text = {min(int(found[1]), int(found[2])) for found in as_text}
    fit_after = sum(int(day[5:7]) in months_in_text for day in swapped.values())
    fit_before = sum(int(real[cell][5:7]) in months_in_text for cell in swapped)
    are_first_days = {real[cell][8:] for cell in swapped} == {"01"} and months_in_text != {1}  # they stand for months
    return swapped if fit_after >= fit_before and not are_first_days else {}


def parse_date(cell: str, order: Order | None, this_year: int, epoch: date = EXCEL_EPOCH) -> Written:
    """Read a date. A two-digit year is the latest that is not after `this_year`. Day numbers count from `epoch`."""
    text = without_time(cell)
    if _ISO.fullmatch(text):  # the usual case, which is worth a short cut
        whole = _checked(int(text[:4]), int(text[5:7]), int(text[8:]))
        return Written(whole, whole, "date")
    if (found := _NUMBER.fullmatch(text)) and not _MONTH_AND_YEAR.fullmatch(text):
        return _from_number(found[1], found[2] or "", epoch)
    day: int | None
    if found := _YEAR_FIRST.fullmatch(text):
        day, month, year = int(found[4]) if found[4] else None, int(found[3] or found[5]), found[1]
    elif found := _MONTH_AND_YEAR.fullmatch(text):
        day, month, year = None, int(found[1]), found[2]
    elif found := _YEAR_LAST.fullmatch(text):
        day, month, year = *_day_and_month(int(found[1]), int(found[2]), order), found[3]
    else:
        day, month, year = _with_month_name(text)
    full_year = int(year) if len(year) == 4 else this_year - (this_year - int(year)) % 100
    first = _checked(full_year, month, 1 if day is None else day)
    last = first.replace(day=monthrange(full_year, month)[1]) if day is None else first
    return Written(first, last, "date" if len(year) == 4 else "short year")


def clock_unit(cells: Iterable[str]) -> ClockUnit | None:
    """Tell whether a column's long numbers are seconds or milliseconds since 1970, as GIS exports write dates.

    Give None if it has no such numbers. A time stamp such as 198403151200 is not one.
    """
    counts = [found[1] for cell in cells if len(cell) > 8 and (found := _CLOCK.fullmatch(shown(cell)))]
    counts = [count for count in counts if len(count.lstrip("-")) > 8]
    if all(_STAMP.fullmatch(count) and int(count) % _QUARTER_HOUR_MS for count in counts):
        return None
    return "milliseconds" if any(len(count.lstrip("-")) > 10 for count in counts) else "seconds"


def parse_clock(cell: str, unit: ClockUnit) -> Written | None:
    """Read a count of seconds or milliseconds since 1970 as a day in UTC. Give None for any other cell."""
    found = _CLOCK.fullmatch(shown(cell))
    if not found or 0 < abs(int(found[1])) < 86_400_000:
        return None
    days = int(found[1]) // (86_400_000 if unit == "milliseconds" else 86_400)
    day = UNIX_EPOCH + timedelta(days=min(max(days, -100_000), 100_000))
    return Written(_checked(day.year, day.month, day.day), day, unit)


def option_date(value: date | str, option: str) -> date:
    """Read the date that was given for an option. The error names the `option`."""
    text = date(value.year, value.month, value.day).isoformat() if isinstance(value, date) else value.strip()
    with suppress(CellError):
        if (written := parse_date(text, None, YEARS[-1])).form in ("date", "year"):
            return written.first
    raise InputError(f"{option}: {quote(text)} is not a date. Write it like 2026-03-15.")


def as_of_date(as_of: date | str | None) -> date:
    return date.today() if as_of is None else option_date(as_of, "--as-of")


def _from_number(digits: str, fraction: str, epoch: date) -> Written:
    number, whole = int(digits), not fraction.strip("0")
    if len(digits) == 4 and whole:
        return Written(_checked(number, 1, 1), date(number, 12, 31), "year")
    if len(digits) in (8, 12, 14) and whole:  # 19840315, with or without its time
        day = _checked(int(digits[:4]), int(digits[4:6]), int(digits[6:8]))
        return Written(day, day, "date")
    if number in _SERIALS:
        day = epoch + timedelta(days=number)
        return Written(day, day, "serial")
    raise _not_a_date()


def _day_and_month(first: int, second: int, order: Order | None) -> tuple[int, int]:
    if order is None:
        if first != second and 1 <= min(first, second) <= max(first, second) <= 12:
            raise CellError(
                "Ambiguous date",
                "nothing in the column shows whether the day or the month comes first.",
                "Say which: --date-order dmy or --date-order mdy.",
            )
        order = "dmy" if first > 12 else "mdy"
    return (first, second) if order == "dmy" else (second, first)


def _with_month_name(text: str) -> tuple[int | None, int, str]:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.casefold())
    names = [plain(word) for word in re.findall(r"[^\W\d]+", text) if word not in ("de", "del")]
    numbers = re.findall(r"\d+", text)
    if len(names) == 1 and names[0] in MONTHS:
        numbers.sort(key=lambda number: len(number) == 4)
        year_alone = len(numbers) == 1 and (
            len(numbers[0]) == 4 or (len(numbers[0]) == 2 and (text.endswith(numbers[0]) or int(numbers[0]) > 31))
        )
        if year_alone:  # Mar-84 is how Excel shows a month; 15-Mar lacks its year
            return None, MONTHS[names[0]], numbers[0]
        if len(numbers) == 2 and len(numbers[0]) <= 2 and len(numbers[1]) in (2, 4):
            return int(numbers[0]), MONTHS[names[0]], numbers[1]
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
