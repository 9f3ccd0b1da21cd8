"""The ageing of the assets that are fitted to the log: a power law in age, within the ages that the log has seen.

    rate = weight × age^(shape − 1), with the age held between the youngest and the oldest seen in its group

A few months of young assets can show a steep rise. Carried on for thirty years, that would give absurd forecasts, and
replacements that rest on nothing. The same holds of the low rate that a log of old assets implies for a new one.
"""

from dataclasses import dataclass, replace

import numpy as np

from pmbasis.basis.curves import PowerLawCurve
from pmbasis.basis.knowledge import ResolvedType
from pmbasis.basis.schema import AssetType
from pmbasis.core.arrays import Floats
from pmbasis.core.rows import Columns

_LIFE_YEARS = 100.0  # any would do, since each asset has a weight of its own
_SHAPE_STEP = 0.05
_MOST_DISTINCT = 100


@dataclass(frozen=True)
class PowerLaws(Columns):
    """The rows are assets, or groups. The shape is 0 for an asset that is not fitted."""

    shape: Floats
    youngest: Floats
    oldest: Floats

    @classmethod
    def steady(cls, shape: Floats) -> "PowerLaws":
        """Give laws that have seen only one age, and so have the same rate at all of them."""
        return cls(shape, np.ones(len(shape)), np.ones(len(shape)))

    def rounded(self) -> "PowerLaws":
        """Let thousands of groups share a few dozen laws. The ages are rounded inwards, so that none is added."""
        shape = np.round(np.round(self.shape / _SHAPE_STEP) * _SHAPE_STEP, 6)
        laws = replace(self, shape=shape)
        for step in (0.05, 0.1, 0.2, 0.4):  # in the log of the age
            if len(np.unique(np.column_stack([shape, laws.youngest, laws.oldest]), axis=0)) <= _MOST_DISTINCT:
                break
            oldest = np.exp(np.floor(np.log(self.oldest) / step) * step)
            youngest = np.exp(np.ceil(np.log(np.maximum(self.youngest, oldest / 20)) / step) * step)
            laws = PowerLaws(shape, np.minimum(youngest, oldest), oldest)
        return laws

    def rate(self, age: Floats) -> Floats:
        """Give each row's rate at its age, before its weight."""
        seen = np.clip(age, self.youngest, self.oldest)
        return np.asarray(self.shape / _LIFE_YEARS * (seen / _LIFE_YEARS) ** (self.shape - 1))

    def on(self, kind: ResolvedType | None, row: int) -> ResolvedType:
        """Give a type one row's law as its whole model. With no type, make one that has nothing else."""
        curve = PowerLawCurve(
            description="A power law in age, fitted to the log",
            source="the site's failure log",
            shape=self.shape[row],
            life_years=_LIFE_YEARS,
            ages_seen=(self.youngest[row], self.oldest[row]),
        )
        if kind is None:
            definition = AssetType(description=curve.description, source=curve.source)
            kind = ResolvedType("", "", {}, definition, {}, {}, [], None, {}, None, False)
        return replace(kind, curves={None: ("fitted to the log", curve)})
