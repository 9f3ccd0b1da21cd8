"""A table that is a frozen dataclass of columns, all of one length."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from pmbasis.core.arrays import Flags, Ints
from pmbasis.core.labels import Labels


@dataclass(frozen=True)
class Columns:
    """Each field of a subclass is an array or `Labels`, with one value for each row."""

    def columns(self) -> list[Any]:
        """List the columns, in the order of the fields."""
        return [getattr(self, field.name) for field in fields(self)]

    def __len__(self) -> int:
        return len(self.columns()[0])

    def take(self, rows: Flags | Ints) -> Self:
        return type(self)(*(own.take(rows) if isinstance(own, Labels) else own[rows] for own in self.columns()))

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        """Put the tables' rows one after the other."""
        columns = zip(*(table.columns() for table in tables), strict=True)
        return cls(*(Labels.joined(own) if isinstance(own[0], Labels) else np.concatenate(own) for own in columns))
