"""Which of the rows below a header hold data, and whether each is whole."""

import re
from itertools import product
from typing import get_args

import numpy as np

from pmbasis.core.arrays import Flags, Ints
from pmbasis.core.errors import rows_named
from pmbasis.core.labels import Labels
from pmbasis.tables.cells import CellError, Sheet, to_columns
from pmbasis.tables.numbers import Decimal, parse_number
from pmbasis.tables.table import Table

_TOTAL = re.compile(
    r"(grand |sub[- ]?)?(totals?|totales|totais|sum|suma|soma|somme|summe|gesamt(ergebnis|summe)?)"
    r"( général)?( \(?(\d+ ?)?[a-z]*\)?)?\s*:?"
    r"|(mean|average|avg|median|std?\.? ?dev(iation)?\.?|standard deviation|max(imum)?|min(imum)?|count)\s*:?",
    re.I,
)
_SAP_TOTAL = re.compile(r"\*+")  # in life data, it is Minitab's empty cell
_NOT_A_SUM = re.compile(r"[^\W\d_]{3}|\d[-/]\d")


def data_cells(table: Table, sheet: Sheet) -> list[Labels]:
    """Give the cells of the data rows, column by column, and set `table.rows` to those rows' numbers."""
    cells, widths = to_columns(sheet, table.name)
    cells = cells or [Labels.of([]) for _ in sheet.header]
    table.rows = np.arange(len(widths)) + sheet.header_row + 1
    kept = _data_rows(table, cells, sheet.header)
    table.rows, cells = table.rows[kept], rows_of(cells, kept)
    if table.role == "data" and np.flatnonzero(np.diff(table.rows) > 1).tolist() == [len(table) - 2]:
        table.warn(
            "row-apart",
            f"row {table.rows[-1]} stands apart from the rows above it, and is read as data. If it is a total, delete "
            "it.",
        )
    if not sheet.may_be_ragged:
        return cells
    _warn_of_swallowed_rows(table, cells, sheet)
    _check_widths(table, cells[len(sheet.header) :], widths[kept], sheet.header)
    return cells[: len(sheet.header)]


def rows_of(cells: list[Labels], kept: Flags) -> list[Labels]:
    """Keep these rows, and drop the values that only other rows have, so that those raise no error or warning."""
    return cells if kept.all() else [column.take(kept).used() for column in cells]


def _data_rows(table: Table, cells: list[Labels], header: list[str]) -> Flags:
    """Leave out blank rows, repeats of the header, and totals: a label followed by numbers alone."""
    filled, total, repeat = np.zeros(len(table), bool), np.zeros(len(table), bool), np.ones(len(table), bool)
    for at, column in enumerate(cells):
        if total.any():
            total &= ~column.test(_NOT_A_SUM.search)
        if not filled.all():
            total |= ~filled & column.test(_TOTAL.fullmatch)
            if table.role != "data" and "*" in "".join(column.values):
                total |= ~filled & column.test(_SAP_TOTAL.fullmatch)
            filled |= column.test(bool)
        if at < len(header) and repeat.any():
            repeat &= header[at] in column.values and column.equals(header[at])
    if table.role != "data":
        total |= _unlabelled_total(cells, filled & ~total & ~repeat)
    for skipped, what in ((total, "a total"), (repeat, "a repeat of the header")):
        if skipped.any():
            table.warn(
                "rows-skipped",
                f"a row that looks like {what} is not read as data. This applies to "
                f"{rows_named(table.rows[skipped], 20)}.",
            )
    return filled & ~total & ~repeat


def _unlabelled_total(cells: list[Labels], is_data: Flags) -> Flags:
    """Flag the last row if it holds only a few numbers, of which one is the sum of its column, as SAP's total is."""
    is_total, rows = np.zeros(len(is_data), bool), np.flatnonzero(is_data)
    if len(rows) < 3:
        return is_total
    filled = [column for column in cells if column.at(rows[-1])]
    is_sparse = len(filled) < sum(bool(column.at(rows[-2])) for column in cells)
    if not is_sparse or any(np.isnan(_amount(column.at(rows[-1]), "point")) for column in filled):
        return is_total
    for column, decimal in product(filled, get_args(Decimal)):
        amounts = np.array([_amount(cell, decimal) for cell in column.values])[column.codes[rows]]
        is_total[rows[-1]] |= amounts[-1] > 0 and np.isclose(np.nansum(amounts[:-1]), amounts[-1], rtol=1e-3)
    return is_total


def _amount(cell: str, decimal: Decimal) -> float:
    try:
        return parse_number(cell, decimal)[0]
    except CellError:
        return np.nan


def _check_widths(table: Table, beyond: list[Labels], widths: Ints, header: list[str]) -> None:
    too_long = np.zeros(len(table), bool)
    for column in beyond:
        too_long |= column.test(bool)
    table.flag(
        too_long,
        None,
        "Too many cells",
        f"the row has more cells than the {len(header)} in the header.",
        "Put quotation marks around a value that holds the separator, such as a comma.",
    )
    named = max(at for at, text in enumerate(header) if text) + 1
    if (short := widths < named).any():
        rows = rows_named(table.rows[short])
        table.warn(
            "short-rows",
            f"there are fewer cells than headers in {rows}. The missing cells at the end are read as empty. Check "
            "that no value has slipped into the wrong column.",
        )


def _warn_of_swallowed_rows(table: Table, cells: list[Labels], sheet: Sheet) -> None:
    """Two stray quotation marks make one cell of all the rows between them."""
    for column in cells if sheet.separator and len(sheet.header) > 1 else ():
        if "\n" not in "".join(column.values):
            continue
        held = column.test(lambda cell: "\n" in cell and cell.count(sheet.separator) >= len(sheet.header) - 1)
        if held.any():
            table.warn(
                "rows-in-a-cell",
                f"a cell in {rows_named(table.rows[held])} seems to hold further rows of the table, which are "
                "therefore not read. If they are rows, remove the stray quotation marks around them.",
            )
