"""What happened to the assets of one type, as stretches of time between overhauls, defects and changes of PM."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints, distinct_rows
from pmbasis.learning.history import History

NOTHING = -1


class Ages(NamedTuple):
    """A mode's age by its own clock at the start of each stretch."""

    if_restored: Floats  # if its last overhaul worked
    if_not: Floats
    chance: Floats  # that it did
    is_known: Flags  # the log has watched it since it was last new, so no repair can have been missed


@dataclass(frozen=True)
class Timeline:
    """By stretch, in the order of the spells and then of time. The times are the asset's ages."""

    spell: Ints
    start: Floats
    years: Floats
    is_watched: Flags
    policy: Ints  # among the `policies`
    policies: Floats
    overhaul: Ints  # the task with which it begins, or NOTHING
    defect: Ints  # the history's defect with which it begins, or NOTHING. It ends the stretch before.

    @classmethod
    def of(cls, history: History, spells: Ints) -> "Timeline":
        """Cut each spell's time into stretches. `spells` must be in ascending order."""
        defects = np.flatnonzero(np.isin(history.spell, spells))
        overhauls = history.overhauls.take(np.isin(history.overhauls.spell, spells))
        edges = [np.zeros(len(spells)), history.entry[spells], *(era.start[spells] for era in history.eras[1:])]
        plain = len(edges) * len(spells)

        spell = np.concatenate([np.tile(spells, len(edges)), history.spell[defects], overhauls.spell])
        start = np.minimum(np.concatenate([*edges, history.age[defects], overhauls.age]).clip(0), history.leave[spell])
        defect = np.concatenate([np.full(plain, NOTHING), defects, np.full(len(overhauls), NOTHING)])
        overhaul = np.concatenate([np.full(plain + len(defects), NOTHING), overhauls.task])
        order = np.lexsort((start, spell))  # so a defect on the day of an overhaul comes before it
        spell, start = spell[order], start[order]

        end = np.where(np.diff(spell, append=NOTHING) == 0, np.roll(start, -1), history.leave[spell])
        policies, policy = distinct_rows(history.intervals_at(spell, start))
        return cls(
            spell, start, end - start, start >= history.entry[spell], policy, policies, overhaul[order], defect[order]
        )

    def _last(self, happened: Flags) -> Ints:
        """Give the latest stretch, up to each, at whose start something happened; or else its spell's first."""
        is_first = np.diff(self.spell, prepend=NOTHING) != 0
        return np.asarray(np.maximum.accumulate(np.where(happened | is_first, np.arange(len(self.spell)), 0)))

    def years_since(self, task: int) -> Floats:
        """Give the time from this task's last overhaul to each stretch's start. It is infinite if there was none."""
        last = self._last(self.overhaul == task)
        return np.where(self.overhaul[last] == task, self.start - self.start[last], np.inf)

    def ages(self, speed: Floats, restores: Floats, renews: Flags, depth: float) -> Ages:
        """Follow a mode's age. `restores` is the chance that each stretch begins with an overhaul that works on it.

        `renews` marks the stretches that begin with a repair that renews it, and `speed` is that of its clock.
        """
        clock = np.append(0, np.cumsum(speed * self.years)[:-1])
        last = self._last((restores > 0) | renews)
        is_overhaul = restores[last] > 0
        before = np.where(is_overhaul, last[np.maximum(last - 1, 0)], last)
        cycle, since_new = clock[last] - clock[before], clock[last] - clock[self._last(np.zeros(len(clock), bool))]
        left = depth * np.minimum(cycle / (1 - depth), since_new)
        since = clock - clock[last]
        return Ages(since + left, since + cycle, np.where(is_overhaul, restores[last], 1), self.is_watched[last])
