"""The time that a log watched, cut into bands of time since the last recorded overhaul or installation."""

from dataclasses import dataclass

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.labels import Labels, split_by
from pmbasis.learning.history import Cycles, History

BANDS = 6  # of which the last has no end
_WIDTHS = np.array([1 / 52, 1 / 26, 1 / 12, 1 / 6, 1 / 4, 1 / 2, 1, 2, 3, 5, 10, 20, 50])  # years
_MOST_OF_THE_TIME = 0.95


@dataclass(frozen=True)
class Bands:
    """By cell. A cell is the part of one cycle that lies in one band. The cells are in the order of spell and age."""

    cells: Cycles
    band: Ints
    unit: Labels  # by spell: the name under which its model is checked
    width: Floats  # by spell: that of its unit's bands, in years

    @classmethod
    def of(cls, history: History, types: Labels, groups: Labels, is_undated: Flags) -> "Bands":
        """Cut each unit's time into bands of one round width, so that few of its cycles run beyond the last edge.

        A unit is a group, or a whole type if that has several groups. A spell whose age is only assumed has no cells.
        """
        pairs = np.unique(np.column_stack([types.codes, groups.codes]), axis=0)
        has_several_groups = np.bincount(pairs[:, 0])[types.codes] > 1
        unit = types.where(has_several_groups & ~types.equals(""), groups)
        shares_its_place = np.bincount(history.place, minlength=len(history))[history.place] > 1

        recorded = history.overhauls.take(history.overhauls.is_recorded)
        cycles = history.cycles(np.flatnonzero(~is_undated & ~shares_its_place), recorded)
        cycles = cycles.take(cycles.end > cycles.start)
        width = np.ones(len(history))
        for rows in split_by(unit.codes[cycles.spell]):
            longest = np.quantile((cycles.end - cycles.origin)[rows], _MOST_OF_THE_TIME, method="inverted_cdf")
            width[cycles.spell[rows]] = _WIDTHS[min(int(np.searchsorted(BANDS * _WIDTHS, longest)), len(_WIDTHS) - 1)]

        edges = cycles.origin[:, None] + width[cycles.spell, None] * np.append(np.arange(BANDS), np.inf)
        edges = np.clip(edges, cycles.start[:, None], cycles.end[:, None])
        cycle, band = np.nonzero(np.diff(edges, axis=1) > 0)
        cells = Cycles(cycles.spell[cycle], cycles.origin[cycle], edges[cycle, band], edges[cycle, band + 1])
        return cls(cells, band, unit, width)

    def __len__(self) -> int:
        return len(self.band)

    def has_cells(self, spell: Ints) -> Flags:
        """Tell which of these spells have any cell."""
        return np.isin(spell, self.cells.spell)

    def added_up(self, spell: Ints, age: Floats, amount: Floats) -> Floats:
        """Add up amounts by the cell in which each one's age lies."""
        is_in = self.has_cells(spell)
        return np.bincount(self.cells.holding(spell[is_in], age[is_in]), amount[is_in], len(self)).astype(float)
