"""The rows that a log should hold, by given rates and under the PM that was in force."""

from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Floats, distinct_rows
from pmbasis.learning.history import Era, History
from pmbasis.rates.fleet import Level
from pmbasis.rates.maintained import Maintained


class Shares(NamedTuple):
    """What some intervals do to each mode, by spell and term."""

    restored_rate: Floats  # before the term's weight; NaN where nothing restored it
    failing: Floats  # of its defects. A hidden failure counts as one however it came to light
    found: Floats
    logged: Floats  # the failures, and the finds where the log has them


def shares_under(assets: Maintained, history: History, intervals: Floats) -> Shares:
    """Work out what these intervals did to each mode. A service's speed counts as a share of its defects."""
    modes = assets.upkeep.modes
    policies, policy = distinct_rows(intervals)
    restored_rate = np.empty((len(assets.index), len(modes)))
    failing = np.empty(restored_rate.shape)
    found = np.empty(restored_rate.shape)
    for at, mode in enumerate(modes):
        care = mode.under(policies)
        row = care.row_of[policy]
        long_run_rate = (care.pace * mode.factor).mean(axis=1) + 1e-300
        defects = np.where(care.is_restored, long_run_rate, mode.factor.mean())
        restored_rate[:, at] = np.where(care.is_restored, long_run_rate, np.nan)[row]
        failing[:, at] = (care.at_its_pace.missed.mean(axis=1) / defects)[row]
        found[:, at] = (care.at_its_pace.found.mean(axis=1) / defects)[row]

    if any(mode.is_hidden for mode in modes):  # what is down cannot fail again
        has_pm = np.isfinite(intervals).any(axis=1)
        outcome = assets.in_a_year(assets.rates_at(history.leave[assets.index]), intervals)
        for at, (down,) in outcome.unavailability_by_mode.items():
            failing[:, at] *= np.where(has_pm, 1 - down, 1)
    logged = failing + np.where(history.finds_are_logged[assets.index, None], found, 0)
    return Shares(restored_rate, failing, found, logged)


def arising(assets: Maintained, era: Era, shares: Shares, ages: Floats, level: Level) -> Floats:
    """Give the defects within one era, by step, spell and term. `ages` is by edge and spell.

    A mode that was restored has its long-run rate. Any other follows its curve.
    """
    first = np.minimum(era.start[assets.index], ages[-1])
    last = np.maximum(era.end[assets.index], ages[0])
    ages = np.clip(ages, first, last)
    years = np.diff(ages, axis=0)[:, :, None]
    in_the_long_run = years * shares.restored_rate * assets.cohort.weights(level)
    by_its_curve = np.diff(assets.cohort.failures_so_far(ages, level), axis=0)
    return np.where(np.isnan(in_the_long_run), by_its_curve, in_the_long_run)


def expected_in_log(assets: Maintained, history: History, ages: Floats, level: Level, finds: bool = True) -> Floats:
    """Give the rows that the log should hold, by step, spell and term. Without `finds`, give the failures alone.

    expected = Σ over eras (defects that arise × share that is logged under that era's intervals)
    """
    expected = np.zeros(1)
    for era in history.eras:
        shares = shares_under(assets, history, era.intervals[assets.index])
        share = shares.logged if finds else shares.failing
        expected = expected + arising(assets, era, shares, ages, level) * share
    return expected
