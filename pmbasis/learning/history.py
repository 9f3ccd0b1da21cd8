"""What a log watched and saw, and what the rates expect it to have seen under the PM that was in force."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints, distinct_rows
from pmbasis.core.labels import Labels
from pmbasis.core.rows import Columns
from pmbasis.rates.fleet import Level
from pmbasis.rates.maintained import Maintained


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


class Shares(NamedTuple):
    """What some intervals do to each mode, by spell and term."""

    restored_rate: Floats  # before the term's weight; NaN where nothing restored it
    failing: Floats  # of its defects. A hidden failure counts as one however it came to light
    found: Floats
    logged: Floats  # the failures, and the finds where the log has them


def shares_under(assets: Maintained, history: History, intervals: Floats) -> Shares:
    """Work out what these intervals did to each mode. A service's speed counts as a share of its defects."""
    index, modes = assets.index, assets.upkeep.modes
    policies, policy = distinct_rows(intervals)
    restored, failing, found = np.empty((3, len(index), len(modes)))
    for at, mode in enumerate(modes):
        care = mode.under(policies)
        rows, pace = care.row_of[policy], (care.pace * mode.factor).mean(axis=1) + 1e-300
        defects = np.where(care.is_restored, pace, mode.factor.mean())
        restored[:, at] = np.where(care.is_restored, pace, np.nan)[rows]
        failing[:, at], found[:, at] = ((fate.mean(axis=1) / defects)[rows] for fate in care.at_its_pace)
    if any(mode.is_hidden for mode in modes):  # what is down cannot fail again
        outcome = assets.in_a_year(assets.rates_at(history.leave[index]), intervals)
        for at, down in outcome.unavailability_by_mode.items():
            failing[:, at] *= 1 - down[0] * np.isfinite(intervals).any(axis=1)
    return Shares(restored, failing, found, failing + found * history.finds_are_logged[index, None])


def arising(assets: Maintained, era: Era, shares: Shares, ages: Floats, level: Level) -> Floats:
    """Give the defects within one era, by step, spell and term. `ages` is by edge and spell."""
    cohort = assets.cohort
    ages = np.clip(ages, np.minimum(era.start[assets.index], ages[-1]), np.maximum(era.end[assets.index], ages[0]))
    at_long_run = np.diff(ages, axis=0)[:, :, None] * shares.restored_rate * cohort.weights(level)
    return np.where(np.isnan(at_long_run), np.diff(cohort.failures_so_far(ages, level), axis=0), at_long_run)


def expected_in_log(assets: Maintained, history: History, ages: Floats, level: Level, finds: bool = True) -> Floats:
    """Give the rows that the log should hold, by step, spell and term. Without `finds`, give the failures alone.

    expected = Σ over eras (defects that arise × share that is logged under that era's intervals)
    """
    expected = np.zeros(1)
    for era in history.eras:
        shares = shares_under(assets, history, era.intervals[assets.index])
        expected = expected + arising(assets, era, shares, ages, level) * (shares.logged if finds else shares.failing)
    return expected


def watched(history: History, index: Ints) -> Floats:
    """Give the ages between which the log watched these spells."""
    return np.array([history.entry[index], history.leave[index]])
