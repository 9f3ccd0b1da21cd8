"""The log as stretches of time, in each of which nothing happened to an asset; and each mode's age in those."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints, distinct_rows
from pmbasis.learning.history import History
from pmbasis.tasks.age import Setbacks, ages_at, share_left
from pmbasis.tasks.mode import Mode

NOTHING = -1


class Ages(NamedTuple):
    """A mode's age by its own clock at the start of each stretch. The first two are by stretch and depth."""

    if_restored: Floats  # if its last overhaul worked
    if_not: Floats
    chance: Floats  # that it did
    is_known: Flags  # the log has watched it since it was last overhauled or new, so no repair can have been missed


@dataclass(frozen=True)
class Timeline:
    """By stretch, in the order of the spells and then of time. The times are the asset's ages."""

    spell: Ints
    start: Floats
    years: Floats
    is_watched: Flags
    policy: Ints  # among the `policies`
    overhaul: Ints  # the task with which it begins, or NOTHING
    defect: Ints  # the history's defect with which it begins, or NOTHING. It ends the stretch before.
    policies: Floats  # the distinct sets of intervals

    @classmethod
    def of(cls, history: History, spells: Ints, cut_spell: Ints, cut_age: Floats) -> "Timeline":
        """Cut these spells' time at each overhaul, defect and change of PM, and at some further ages."""
        defects = np.flatnonzero(np.isin(history.spell, spells))
        overhauls = history.overhauls.take(np.isin(history.overhauls.spell, spells))
        is_cut = np.isin(cut_spell, spells)
        edges = [np.zeros(len(spells)), history.entry[spells], *(era.start[spells] for era in history.eras[1:])]
        plain_spell = np.append(np.tile(spells, len(edges)), cut_spell[is_cut])
        plain_age = np.concatenate([*edges, cut_age[is_cut]])

        spell = np.concatenate([plain_spell, history.spell[defects], overhauls.spell])
        start = np.clip(np.concatenate([plain_age, history.age[defects], overhauls.age]), 0, history.leave[spell])
        defect = np.concatenate([np.full(len(plain_spell), NOTHING), defects, np.full(len(overhauls), NOTHING)])
        overhaul = np.concatenate([np.full(len(plain_spell) + len(defects), NOTHING), overhauls.task])
        in_order = np.lexsort((start, spell))  # so a defect on the day of an overhaul comes before it
        spell = spell[in_order]
        start = start[in_order]

        is_last = np.diff(spell, append=NOTHING) != 0
        end = np.where(is_last, history.leave[spell], np.roll(start, -1))
        policies, policy = distinct_rows(history.intervals_at(spell, start))
        is_watched = start >= history.entry[spell]
        return cls(spell, start, end - start, is_watched, policy, overhaul[in_order], defect[in_order], policies)

    def __len__(self) -> int:
        return len(self.spell)

    def take(self, stretches: Ints) -> "Timeline":
        """Keep these stretches, which must make up whole spells."""
        columns = ("spell", "start", "years", "is_watched", "policy", "overhaul", "defect")
        return replace(self, **{name: getattr(self, name)[stretches] for name in columns})

    @property
    def before_defects(self) -> Ints:
        """The stretches that end with a defect."""
        return np.flatnonzero(self.defect != NOTHING) - 1

    def _latest(self, happened: Flags) -> Ints:
        """Give the latest stretch, up to each, at whose start something happened; or else its spell's first."""
        is_first = np.diff(self.spell, prepend=NOTHING) != 0
        return np.asarray(np.maximum.accumulate(np.where(happened | is_first, np.arange(len(self)), 0)))

    def years_since(self, task: int) -> Floats:
        """Give the time from this task's last overhaul to each stretch's start. It is infinite if there was none."""
        latest = self._latest(self.overhaul == task)
        return np.where(self.overhaul[latest] == task, self.start - self.start[latest], np.inf)

    def speed_of(self, mode: Mode) -> Floats:
        """Give the speed of a mode's clock in each stretch, under the services that were then in force."""
        care = mode.under(self.policies)
        return np.asarray(care.speed.mean(axis=1)[care.row_of[self.policy]])

    def ages(self, mode: Mode, is_repaired: Flags, takes_off: float, depths: Floats) -> Ages:
        """Follow a mode's age through the overhauls whose `Effect` restores it, and through its repairs.

        `is_repaired` marks the stretches that begin with one of those repairs. A repair `takes_off` a share of the age
        gained since the event before, and where that share is 1 it makes the mode new.
        """
        chance = np.ones(len(self))
        leaves = np.ones((len(self), len(depths)))
        is_overhauled = np.zeros(len(self), bool)
        for visit in mode.restorations:
            is_its = self.overhaul == visit.task
            chance[is_its] = visit.chance
            leaves[is_its] = share_left(visit.leaves, depths)
            is_overhauled |= is_its
        is_renewed = is_repaired & (takes_off == 1)
        is_renewed_in_part = is_repaired & (0 < takes_off < 1)
        leaves[is_renewed] = 0
        counts = np.where(is_renewed_in_part, 1 - takes_off, 1)

        gained = self.speed_of(mode) * self.years
        clock = np.cumsum(gained) - gained
        clock -= clock[self._latest(np.zeros(len(self), bool))]
        is_set_back = is_overhauled | is_renewed | is_renewed_in_part
        before = np.zeros(leaves.shape)
        after = np.zeros(leaves.shape)
        before[is_set_back], after[is_set_back] = ages_at(
            Setbacks(self.spell[is_set_back], clock[is_set_back], leaves[is_set_back], counts[is_set_back])
        )

        latest = self._latest(is_set_back)
        since = np.maximum(clock - clock[latest], 0)[:, None]
        is_known = self.is_watched[self._latest(is_overhauled | is_renewed)]
        return Ages(after[latest] + since, before[latest] + since, chance[latest], is_known)
