"""Telling which layout a table of life data has."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from pmbasis.analysis.inputs import COUNT, require_filled
from pmbasis.analysis.life_data.aged import from_ages, from_counts, from_ranges
from pmbasis.analysis.life_data.columns import (
    AGE,
    END_AGE,
    ENTRY,
    FAILURES,
    INSPECTED,
    LOWER,
    SO_FAR,
    START_AGE,
    SUSPENSIONS,
)
from pmbasis.analysis.life_data.dated import A_DATE, DATE_COLUMNS, from_dates, from_register
from pmbasis.analysis.life_data.life_table import LifeTable, Request
from pmbasis.analysis.life_data.states import (
    STATE_COLUMNS,
)
from pmbasis.core.errors import InputError, Problem, quote, some
from pmbasis.core.labels import Labels, split_by
from pmbasis.core.notices import Notice
from pmbasis.lifedata.sample import Sample
from pmbasis.tables.headers import Headers
from pmbasis.tables.likeness import looks_like
from pmbasis.tables.sources import load_table
from pmbasis.tables.spec import ReadOptions, fold
from pmbasis.tables.table import Table
from pmbasis.tables.units import unit_named


def _are_life_arrays(data: Mapping[str, ArrayLike]) -> bool:
    """Numbers under our own names need no reading, which keeps a million of them quick."""
    ours = "age" in data and data.keys() <= {"age", "failed", "count", "entry_age", "age_lower"}
    try:
        return ours and all(np.asarray(values).dtype.kind in "biuf" for values in data.values())
    except ValueError:
        return False


def read_life(request: Request) -> LifeTable:
    """Read life data in any layout. The table is read as ages first, and again if its headers show another layout."""
    data, is_plain = request.data, request.read in (None, ReadOptions()) and not request.repairable
    has_dates = request.observed_from is not None or request.as_of is not None
    if request.log is not None:
        return from_register(request)
    may_skip_reading = is_plain and not has_dates and all(column.tentative for column in request.extra)
    if may_skip_reading and isinstance(data, Mapping) and _are_life_arrays(data):
        unit = unit_named(request.unit or "") or request.unit or request.usual_unit
        return LifeTable(Sample.of(**data), unit, "arrays", [])
    request = replace(request, data=load_table(data, "data"))
    options = request.read or ReadOptions()
    others = Headers([START_AGE, END_AGE, *DATE_COLUMNS], ReadOptions())
    mapped = {header: found.column.name for header, own in options.columns.items() if (found := others.known(own))}
    first = options.model_copy(update={"columns": options.columns | dict.fromkeys(mapped, "other")})
    table = replace(request, read=first).table(
        [AGE, *STATE_COLUMNS, COUNT, ENTRY, LOWER, FAILURES, SUSPENSIONS, INSPECTED, SO_FAR]
    )
    named = {mapped.get(h) or found.column.name: h for h in table.other if (found := others.known(mapped.get(h, h)))}
    if not table.has("age") and not table.has("gap"):
        return _without_ages(request, table, named)
    if has_dates:
        raise InputError(
            f"{table.name}: this table gives ages, but --observed-from and --as-of apply only to dates. Leave both "
            "options out."
        )
    if fold(named.get("end", "")) == "time2":  # R's Surv(time, time2)
        return from_ranges(request, replace(START_AGE, aliases=("time",)))
    if "start" in named and _is_before_each_age(table, named["start"]):
        as_entry = options.columns | {named["start"]: ENTRY.name}
        life = read_life(replace(request, read=options.model_copy(update={"columns": as_entry})))
        message = (
            f"{table.name}: {quote(named['start'])} is read as the age at which observation of each unit began. To "
            "confirm this, name the column entry_age."
        )
        return replace(life, notices=[Notice("column-guessed", message), *life.notices])
    if table.has(SO_FAR.name) and not any(map(table.has, ("failures", "failed", "count"))):
        return from_counts(request, _with_differences(table))
    if "start" in named:
        table.warn(
            "looks-like-a-column",
            f"the column {quote(named['start'])} is not read. If it is the age at which observation of each unit "
            "began, name it entry_age.",
        )
    as_counts = [c for c in ("failed", "censored") if table.has(c) and _holds_counts(table, c)]
    if table.has("inspected") or (
        as_counts and (len(as_counts) > 1 or "failed" in table.tentative or request.repairable)
    ):
        columns = (
            replace(FAILURES, aliases=(*FAILURES.aliases, "failed", "fail"), tentative=False),
            replace(SUSPENSIONS, aliases=(*SUSPENSIONS.aliases, "censored", "suspended")),
        )
        if table.has("failures") or table.has("failed"):
            return from_counts(request, request.table([AGE, *columns, INSPECTED, ENTRY, LOWER]))
    if table.has("failures") and not any(table.has(c.name) for c in (*STATE_COLUMNS, COUNT)):
        return from_counts(request, table)
    return from_ages(request, table)


def _is_before_each_age(table: Table, header: str) -> bool:
    try:
        starts = np.array(table.other[header].texts(), float)
    except ValueError:
        return False
    has_own = table.has("entry_age") or table.has("age_lower") or not any(table.has(c.name) for c in STATE_COLUMNS)
    return not has_own and bool(((starts >= 0) & (starts < table.numbers("age"))).all())


def _with_differences(table: Table) -> Table:
    """From each system's running total to the failures since its row before."""
    require_filled(table, SO_FAR.name)
    so_far, failures = table.numbers(SO_FAR.name, 0), np.zeros(len(table))
    for rows in split_by(table.labels("system").codes):
        rows = rows[np.lexsort((so_far[rows], table.numbers("age")[rows]))]
        failures[rows] = np.diff(so_far[rows], prepend=0)
    table.flag(failures < 0, None, "Conflicting values", "the running total of failures falls.", "Correct it.")
    table.stop_on_problems()
    cells = table.cells | {"failures": table.cells[SO_FAR.name]}
    return replace(table, cells=cells, number_columns=table.number_columns | {"failures": failures})


def _holds_counts(table: Table, column: str) -> bool:
    values = table.labels(column).values
    return all(map(str.isdecimal, values)) and max(map(int, values)) > 1 and set(values) != {"1", "2"}


def _without_ages(request: Request, table: Table, named: dict[str, str]) -> LifeTable:
    def holds_dates(cells: Labels) -> bool:
        return any(map(A_DATE.match, cells.values))

    dated = named.keys() - {"start", "end"} or any(holds_dates(table.other[header]) for header in named.values())
    if dated:
        return from_dates(request, holds_dates(table.labels("failed")))
    if "end" in named:
        return from_ranges(request, START_AGE)
    close = [found.header for found in table.headers if looks_like(found.header, AGE)]
    problem = Problem(
        kind="Missing column",
        file=table.name,
        message=f"there is no column 'age' among {some((quote(found.header) for found in table.headers), 12)}.",
        remedy=f"Is it {some(map(quote, close), 3)}? "
        * bool(close)
        + "Rename the header, or map it under files.data.columns in the site file. In place of age, the table may "
        "have the ages start and end, or the dates installed and failed_on.",
    )
    raise InputError(f"{table.name}: the header cannot be used.", [problem])
