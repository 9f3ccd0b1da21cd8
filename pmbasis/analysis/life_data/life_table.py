"""Life data once they are read, whatever their layout."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from pmbasis.analysis.inputs import check_temperature_unit, require_filled
from pmbasis.core.arrays import Flags, Ints
from pmbasis.core.labels import Labels
from pmbasis.core.notices import Notice
from pmbasis.lifedata.sample import Sample
from pmbasis.tables.reader import read_table
from pmbasis.tables.sources import TableSource
from pmbasis.tables.spec import Column, ReadOptions
from pmbasis.tables.table import Table

GROUP = Column("group", tentative=True, cues=())
SYSTEM = Column(
    "system",
    aliases=(
        "system id",
        "id",
        "unit id",
        "unit",
        "asset",
        "assetnum",
        "equipment",
        "serial",
        "engine",
        "machine",
        "vehicle",
    ),
    tentative=True,
    cues=(),
)


@dataclass(frozen=True)
class LifeTable:
    """`sample` is row for row with the table, and not yet tidied."""

    sample: Sample
    unit: str
    name: str
    notices: list[Notice]
    table: Table | None = None
    counts_failures: bool = False  # its counts come from a column of failures

    def labels(self, column: str) -> Labels:
        return self.table.labels(column) if self.table else Labels.repeat("", len(self.sample.age))

    def take(self, rows: Flags) -> "LifeTable":
        return replace(self, sample=self.sample.take(rows), table=self.table and self.table.take(rows))


@dataclass(frozen=True)
class Request:
    """What is to be read, and how. With `repairable`, a unit goes on after a failure."""

    data: TableSource
    read: ReadOptions | None = None
    unit: str | None = None
    extra: Sequence[Column] = ()
    usual_unit: str = "years"
    repairable: bool = False
    log: TableSource | None = None
    read_log: ReadOptions | None = None
    observed_from: date | str | None = None
    as_of: date | str | None = None

    def table(self, columns: Sequence[Column], today: date | None = None) -> Table:
        own = {column.name for column in columns}
        table = read_table(self.data, [*columns, *(c for c in self.extra if c.name not in own)], self.read, today=today)
        require_filled(table, "count", *(c.name for c in self.extra if c.kind == "number"))
        check_temperature_unit(table)
        return table


def checked(table: Table, sample: Sample, rows: Ints | None = None, names: dict[str, str] | None = None) -> None:
    """Raise `InputError` if the sample has impossible ages or counts, naming the table's rows and columns.

    `rows` gives the table's row for each row of the sample. `names` maps the sample's column names to the table's,
    where they differ.
    """
    rows = np.arange(len(table)) if rows is None else rows
    for wrong, column, message, remedy in sample.faults():
        at = np.unique(rows[wrong & ~table.bad()[rows]])
        table.flag(at, (names or {}).get(column, column), "Impossible age", message, remedy)
    table.stop_on_problems()
