"""Choosing a table's rows, and the columns that the site file supplies: `where`, `hidden_rows`, `key` and `set`."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase

import numpy as np

from pmbasis.core.arrays import Flags, Floats
from pmbasis.core.criteria import Criterion
from pmbasis.core.errors import InputError, quote, some, suggest
from pmbasis.core.figures import counted
from pmbasis.core.labels import Labels
from pmbasis.tables.cells import CellError, Sheet, shown
from pmbasis.tables.headers import Headers, Meaning
from pmbasis.tables.numbers import Decimal, parse_number
from pmbasis.tables.site_lines import site_lines
from pmbasis.tables.spec import ReadOptions, fold, same_case
from pmbasis.tables.table import FILTERED_BY, Table
from pmbasis.tables.unread import listed_counts

KEY_SEPARATOR = "/"
FILTERED = "its register row was filtered out"


def position_of(name: str, header: Sequence[str], table: Table, option: str) -> int:
    """Find the column that the site file names under `option`. The header may differ in case and spacing."""
    places = [at for at, text in enumerate(header) if text == name]
    places = places or [at for at, text in enumerate(header) if fold(text) == fold(name)]
    if len(places) != 1:
        wrong = (
            f"has {len(places)} times. Rename one of those columns."
            if places
            else f"lacks. {suggest(name, filter(None, header))}"
        )
        raise InputError(f"{table.name}: files.{table.role}.{option} names {quote(name)}, which the header row {wrong}")
    return places[0]


def set_columns(options: ReadOptions, headers: Headers, role: str) -> Iterator[tuple[str, Meaning, str]]:
    for name, value in options.set.items():
        if not (meaning := headers.known(name)):
            names = [column.name for column in headers.columns]
            raise InputError(
                f"files.{role}.set names {quote(name)}, which is no column of this table. {suggest(name, names)}"
            )
        yield name, meaning, value


def filled_down(cells: Labels) -> Labels:
    """Give each empty cell the value of the nearest filled one above it."""
    return cells.take(np.maximum.accumulate(np.where(cells.equals(""), 0, np.arange(len(cells)))))


def joined_key(parts: Sequence[Labels], own: Labels | None) -> Labels:
    """Join the parts of a key into ids. Blank parts are skipped, but a blank `own` number makes the id blank."""
    rows = zip(*(part.map(shown).texts().tolist() for part in parts), strict=True)
    joined = Labels.of(KEY_SEPARATOR.join(filter(None, row)) for row in rows)
    return joined if own is None else Labels.repeat("", len(own)).where(own.equals(""), joined)


def meets(cells: Labels, criterion: Criterion) -> Flags:
    """Flag the cells that meet a criterion, apart from its bounds. Case and spacing are ignored, and * is any text."""
    holds = np.ones(len(cells), bool)
    if criterion.one_of is not None:
        holds &= _any_of(cells, criterion.one_of)
    if criterion.none_of:
        holds &= ~_any_of(cells, criterion.none_of)
    return holds if criterion.stated is None else holds & (cells.test(bool) == criterion.stated)


def _any_of(cells: Labels, words: Sequence[str]) -> Flags:
    exact = set(map(same_case, words))
    patterns = [re.sub(r"[?[]", r"[\g<0>]", word) for word in exact if "*" in word]
    return cells.test(
        lambda cell: (text := same_case(shown(cell))) in exact or any(fnmatchcase(text, word) for word in patterns)
    )


def filter_rows(
    table: Table, header: str, cells: Labels, criterion: Criterion, decimal: Decimal | None, marks: str
) -> Table:
    """Leave out the rows that fail a criterion. A row that has a problem stays, since its cells may have shifted."""
    kept = meets(cells, criterion)
    if criterion.has_bounds:
        kept &= criterion.within_bounds(numbers_in(table, header, cells, kept, decimal, marks))
    dropped = ~kept & ~table.bad()
    counts = cells.take(dropped).map(shown).counts()
    if len(table) and dropped.all():
        raise InputError(
            f"{table.name}: no row is left by files.{table.role}.where. The values of {quote(header)} are "
            f"{listed_counts(counts)}. Change the filter so that it keeps the values that you want."
        )
    table.remember_ids(dropped, FILTERED)
    return table.leave_out(dropped, FILTERED_BY + quote(header), f"The values left out are {listed_counts(counts)}.")


def has_status(cells: Labels, statuses: Iterable[str]) -> Flags:
    """Flag the cells that are one of these statuses, or have it among their words, as SAP's statuses do."""
    wanted = [f" {same_case(status)} " for status in statuses]
    return cells.test(lambda cell: any(status in f" {same_case(shown(cell))} " for status in wanted))


def without_statuses(table: Table, cancelled: Mapping[str, Sequence[str]]) -> Table:
    """Leave out the rows that have one of the statuses which the site file lists under `cancelled`, by header."""
    for name, statuses in cancelled.items():
        as_written = dict(table.cells.values()) | table.other
        header = list(as_written)[position_of(name, list(as_written), table, "cancelled")]
        is_cancelled = has_status(as_written[header], statuses)
        table.remember_ids(is_cancelled, FILTERED)
        table = table.leave_out(is_cancelled, "cancelled", f"Their {quote(header)} is one of {some(statuses)}.")
        table.forget_problems_left_out()
    return table


def warn_of_absent_values(table: Table, header: str, cells: Labels, criterion: Criterion) -> None:
    """A mistyped value would otherwise keep, or drop, rows in silence."""
    if absent := [word for word in criterion.words if not _any_of(cells, [word]).any()]:
        table.warn(
            "filter-value-absent",
            f"no row has {', '.join(map(quote, absent))} in {quote(header)}, so that value in the site file has no "
            f"effect. Check its spelling. The column's values are {listed_counts(cells.map(shown).counts())}.",
        )


def numbers_in(table: Table, header: str, cells: Labels, wanted: Flags, decimal: Decimal | None, marks: str) -> Floats:
    numbers, units = np.full(len(cells), np.nan), set()
    for cell, rows in cells.groups():
        try:
            numbers[rows], unit = parse_number(cell, decimal, marks) if cell else (np.nan, None)
            units |= {unit} if unit and wanted[rows].any() else set()
        except CellError as error:
            message = f"{quote(shown(cell))} cannot be filtered on: {error.message}"
            table.flag(rows[wanted[rows]], header, error.kind, message, error.remedy)
    if len(units) > 1:
        raise InputError(
            f"{table.name}: {quote(header)} mixes {' and '.join(sorted(units))}, so its numbers cannot be compared "
            f"with the limit in files.{table.role}.where. List the values to keep instead, or use one unit in the "
            "column."
        )
    return numbers


def settle_hidden_rows(table: Table, sheet: Sheet, options: ReadOptions) -> Table:
    hidden = np.isin(table.rows, list(sheet.hidden_rows))
    if options.hidden_rows == "skip":
        table.remember_ids(hidden, FILTERED)
        return table.leave_out(hidden, "hidden")
    if hidden.any() and options.hidden_rows is None:
        rows = table.rows_named(hidden)
        table.warn(
            "hidden-rows",
            f"{counted(int(hidden.sum()), 'hidden or filtered row is', 'hidden or filtered rows are')} read like the "
            f"others: {rows}. To leave out hidden rows, write {site_lines(table.role, hidden_rows='skip')} in the "
            "site file. To keep them without this warning, write read in place of skip.",
        )
    return table
