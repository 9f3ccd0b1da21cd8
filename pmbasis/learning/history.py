"""What a log watched and saw, as ages in each asset's life."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.labels import Labels
from pmbasis.core.rows import Columns


class Era(NamedTuple):
    """A time in which a spell's intervals did not change. The first starts before it, and the last never ends."""

    start: Floats  # by spell
    end: Floats
    intervals: Floats  # by spell and task


@dataclass(frozen=True)
class Overhauls(Columns):
    """The restorations that were done, as they are logged or as the intervals imply."""

    spell: Ints
    task: Ints
    age: Floats


@dataclass(frozen=True)
class History:
    """A spell is one asset's time in one place. Its times are its ages."""

    entry: Floats
    leave: Floats
    age_at_end: Floats  # of the log, whether it was still there or not
    place: Ints  # spells share one where the failures themselves decided where one ended and the next began
    eras: list[Era]
    overhauls: Overhauls
    finds_are_logged: Flags
    # By defect, whether it failed or was found in time:
    spell: Ints
    age: Floats
    part: Labels
    mode: Labels
    found: Flags

    def __len__(self) -> int:
        return len(self.entry)

    @cached_property
    def defects(self) -> Ints:
        """The number of each spell's defects."""
        return np.bincount(self.spell, minlength=len(self))

    @cached_property
    def finds(self) -> Ints:
        """The number of those that were found in time."""
        return np.bincount(self.spell[self.found], minlength=len(self))

    @cached_property
    def pm_from(self) -> Floats:
        """The age from which each spell had any PM in the log's time; infinite if it had none."""
        starts = [np.where(np.isfinite(era.intervals).any(axis=1), era.start, np.inf) for era in self.eras]
        return np.asarray(np.maximum(np.min(starts, axis=0), self.entry))

    def watched(self, spells: Ints) -> Floats:
        """Give the ages between which the log watched these spells, by edge and spell."""
        return np.array([self.entry[spells], self.leave[spells]])

    def intervals_at(self, spell: Ints, age: Floats) -> Floats:
        """Give the intervals that were in force at these ages of these spells."""
        intervals = self.eras[0].intervals[spell]
        for era in self.eras[1:]:
            intervals = np.where((age >= era.start[spell])[:, None], era.intervals[spell], intervals)
        return intervals

    def may_be_of(self, defects: Ints, mechanism: str, part: str) -> Flags:
        """Tell which of these defects name this mechanism; or name none, and no other part."""
        modes = self.mode.take(defects)
        return np.asarray(modes.equals(mechanism) | modes.equals("") & self.part.take(defects).equals("", part))
