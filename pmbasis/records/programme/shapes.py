"""Lists of PMs that lack one row for each PM: those with a tick for each frequency, and dated schedules."""

import re
from collections.abc import Iterator
from datetime import date

import numpy as np

from pmbasis.basis.codes import interval_code
from pmbasis.core.arrays import Dates, Flags, Ints
from pmbasis.core.labels import Labels, split_by
from pmbasis.core.units import DAYS_PER_YEAR
from pmbasis.records.programme.interval_words import is_an_interval
from pmbasis.tables.cells import shown
from pmbasis.tables.dates import MONTHS
from pmbasis.tables.headers import Headers
from pmbasis.tables.joining import Cells
from pmbasis.tables.spec import same_case
from pmbasis.tables.table import Table
from pmbasis.tables.words import plain

_NO_TICK = ("", "0", "-", "–", "no", "n", "nao", "não", "non", "nein", "false", "falso", "falsch", "faux", "n/a", "☐")
_LONGEST_TICK = 10  # characters, as in VERDADERO
_MOST_MARKS = 6  # different ones, in one column
_ONE_PM = ("id", "location", "type", "route", "task", "job_plan", "description", "interval", "unit")
_USUAL_DAYS = {"1D": 1, "1W": 7, "2W": 14, "4W": 28} | {f"{months}M": months * 30.44 for months in (1, 2, 3, 4, 6)}
_MONTH_AND_YEAR = re.compile(r"\b(\w+)\.?[ /-]+20\d\d\b")
_EVEN = 0.25  # the share of their mean by which even gaps may differ
_NEAR = 0.06  # the share by which a schedule's mean gap may miss a usual interval


def is_ticked(cells: Labels) -> Flags:
    """Flag the cells that hold a tick, such as X, yes or 1."""
    return cells.test(lambda cell: shown(cell).casefold() not in _NO_TICK)


def month_of(header: str) -> int:
    """Give the number of the month that a header names, or 0."""
    return MONTHS.get(plain(header), 0)


def without_its_date(words: str) -> str:
    """Take a month and its year out of a PM's words, as a schedule may write "Grease, March 2027" for one time."""
    return _MONTH_AND_YEAR.sub(lambda found: "" if month_of(found[1]) else found[0], words)


def holds_ticks(header: str, cells: Labels) -> bool:
    """Tell whether a column is headed by a frequency or by a month, and has only ticks below it."""
    if len(header) < 3 or len(cells.values) > _MOST_MARKS or not (is_an_interval(header) or month_of(header)):
        return False
    marks = {shown(cell) for cell in cells.values} - {"0", "1"}
    return all(len(mark) <= _LONGEST_TICK and not any(map(str.isdigit, mark)) for mark in marks)


def with_ticks_as_rows(cells: Cells, headers: Headers) -> Cells:
    """Give each tick a row of its own, whose interval is the tick's header. A row with no tick has no interval.

    In a year's planner the ticks stand under the months. There a row is one PM, which is done once for each tick.
    """
    header, table = cells.sheet.header, cells.table
    meant = [meaning.column.name if (meaning := headers.meaning(text)) else "" for text in header]
    ticks = [at for at, name in enumerate(meant) if name == "tick"]
    if not ticks and "interval" not in meant:
        free = [at for at, text in enumerate(header) if not meant[at] and not headers.is_mapped(text)]
        ticks = [at for at in free if holds_ticks(header[at], cells.columns[at])]
        ticks *= len(ticks) > 1
    if not ticks:
        return cells

    ticked = np.column_stack([is_ticked(cells.columns[at]) for at in ticks])
    if all(month_of(header[at]) for at in ticks):
        row, which = np.arange(len(table)), ticked.sum(axis=1)
        words = ["", *(f"{times} times a year" for times in range(1, len(ticks) + 1))]
    else:
        row, which = np.nonzero(np.column_stack([ticked, ~ticked.any(axis=1)]))
        words = [*(header[at] for at in ticks), ""]
    table.rows = table.rows[row]
    kept = [at for at in range(len(header)) if at not in ticks]
    cells.sheet.header, cells.sheet.has_cell_names = [header[at] for at in kept], False
    intervals = Labels(which.astype(np.int32), words).used()
    return cells._replace(columns=[cells.columns[at].take(row) for at in kept]).with_column("interval", intervals)


def _each_pm(table: Table) -> Iterator[Ints]:
    """Give the rows that share an asset, a task and an interval, in the order of their due dates."""
    for rows in split_by(*(table.labels(name).map(same_case).map(without_its_date).codes for name in _ONE_PM)):
        yield rows[np.argsort(table.dates("next_due")[rows], kind="stable")]


def is_a_schedule(table: Table) -> bool:
    """Tell whether most rows are one of three or more dates on which the same task is due on the same asset."""
    due = table.dates("next_due")
    if len(table) < 3 or np.isnat(due).all() or table.has("since") or table.has("sequence"):
        return False
    return 2 * sum(len(rows) for rows in _each_pm(table) if len(np.unique(due[rows])) > 2) > len(table)


def one_row_for_each_pm(table: Table, today: date) -> Table:
    """Keep of a dated schedule the next date of each PM, or its last if all have passed.

    A PM with no interval of its own gets the one that its dates show.
    """
    due, is_kept, gaps = table.dates("next_due"), np.zeros(len(table), bool), [""] * len(table)
    days = due[~np.isnat(due)].astype(np.int64)
    years = int((np.ptp(days) if len(days) else 0) / DAYS_PER_YEAR + 0.25)
    for rows in _each_pm(table):
        kept = int(rows[min(int(np.searchsorted(due[rows], np.datetime64(today))), len(rows) - 1)])
        is_kept[kept], gaps[kept] = True, _interval_of(due[rows], years)
    written = table.labels("interval").fill(Labels.of(gaps))
    table.cells.setdefault("interval", ("interval", written))
    table.label_columns["interval"] = written
    return table.leave_out(~is_kept & ~table.bad(), "another date of the same PM")


def _interval_of(days: Dates, years_covered: int) -> str:
    """Give the interval of a PM that is due on these days, in a schedule of so many whole years.

    Even gaps give the usual interval that is nearest to them. Uneven dates are so many times in the schedule's years.
    """
    gaps = np.diff(np.unique(days[~np.isnat(days)])) / np.timedelta64(1, "D")
    is_even = len(gaps) > 1 and np.ptp(gaps) <= max(_EVEN * gaps.mean(), 3)
    if years_covered and not is_even:
        gap = years_covered * DAYS_PER_YEAR / (len(gaps) + 1)
    elif len(gaps):
        gap = float(gaps.mean())
    else:
        return ""
    years = max(round(gap / DAYS_PER_YEAR), 1)
    usual = _USUAL_DAYS | {interval_code(years): years * DAYS_PER_YEAR}
    nearest = min(usual, key=lambda code: abs(gap / usual[code] - 1))
    return nearest if abs(gap / usual[nearest] - 1) <= _NEAR else f"{round(gap)}D"
