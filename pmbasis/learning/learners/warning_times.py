"""What finds against failures say of a group's warning times (ours).

Of the defects that arise, tasks find the share that their credit gives. A group's warning times have one uncertain
factor, and a longer warning is worth what a shorter interval is.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.labels import split_by
from pmbasis.core.results import Result
from pmbasis.learning.history import History, arising, shares_under, watched
from pmbasis.lifedata.posterior import LogNormalPrior
from pmbasis.rates.draws import Z_90
from pmbasis.rates.maintained import MaintainedFleet

_LOG_FACTORS = np.linspace(-5, 5, 251)
_STEP = 0.02  # to which a factor's log is rounded, so that groups can share their credit


class WarningTime(Result):
    """In years: the typical one among the group's inspected defects, as assumed and with its 80% interval as learnt."""

    found: int
    failed: int
    before: float
    after: float
    lower: float
    upper: float


class WarningTimes(NamedTuple):
    factors: Floats  # by group
    doubts: Floats  # by group: the σ of the factor's log, as a share of what it was before
    learnt: dict[int, WarningTime]


def learn_warning_times(
    fleet: MaintainedFleet, history: History, group: Ints, among: Ints, error_factor: float
) -> WarningTimes:
    """Update one factor f on each group's warning times, from the numbers of its finds and its failures:

        posterior(f) ∝ prior(f) × P(f)^finds × (1 − P(f))^failures

    P(f) is the share of the defects that inspections would find with warning times f times as long. The prior is
    lognormal, and its 80% interval spans `error_factor` each way. `fleet` is as written, and `group` is by spell.
    """
    count, known = int(group.max()) + 1, fleet.draws.basis.known
    is_inspection = np.array([known.tasks[name].does.needs_warning for name in fleet.tasks.names], bool)
    among = among[history.finds_are_logged[among] & (history.pm_from < history.leave)[among]]
    found_by_factor, defects, inspected, log_warning = np.zeros((count, len(_LOG_FACTORS))), *np.zeros((3, count))
    for assets, era in product(fleet.cohorts(among), history.eras):
        index, upkeep = assets.index, assets.upkeep
        intervals = era.intervals[index]
        by_term = arising(assets, era, shares_under(assets, history, intervals), watched(history, index), "site")[0]
        by_term *= (era.end > history.pm_from)[index, None]
        np.add.at(defects, group[index], by_term.sum(axis=1))
        by_cause = by_term @ upkeep.shares * upkeep.reaches[is_inspection].any(axis=0)
        np.add.at(inspected, group[index], by_cause.sum(axis=1))
        np.add.at(log_warning, group[index], by_cause @ np.log([cause.warning_years for cause in upkeep.causes]))
        for rows in split_by(np.zeros(len(index), bool), *intervals.T):
            shorter = intervals[rows[0]] / np.exp(np.outer(_LOG_FACTORS, is_inspection))
            cares = (mode.under(shorter) for mode in upkeep.modes)
            shares = np.column_stack([1 - care.missed[care.row_of, 0] for care in cares])
            np.add.at(found_by_factor, group[index[rows]], by_term[rows] @ shares.T)

    counted = np.isin(history.spell, among) & (history.age >= history.pm_from[history.spell])
    finds, failures = (
        np.bincount(group[history.spell[counted & kind]], minlength=count) for kind in (history.found, ~history.found)
    )
    factors, doubts, learnt = np.ones(count), np.ones(count), {}
    for at in np.flatnonzero((found_by_factor[:, -1] > 0) & (finds + failures > 0)).tolist():
        share = np.clip(found_by_factor[at] / defects[at], 1e-12, 1 - 1e-12)
        log_density = finds[at] * np.log(share) + failures[at] * np.log1p(-share)
        log_density += LogNormalPrior(1, error_factor).log_density(_LOG_FACTORS)
        weight = np.exp(log_density - log_density.max())
        weight /= weight.sum()
        factors[at] = np.exp(_STEP * np.round(weight @ _LOG_FACTORS / _STEP))
        sigma = np.sqrt(weight @ (_LOG_FACTORS - weight @ _LOG_FACTORS) ** 2)
        doubts[at] = np.round(sigma * Z_90 / np.log(error_factor), 1)
        before = np.exp(log_warning[at] / inspected[at])
        lower, upper = before * np.exp(np.interp([0.1, 0.9], weight.cumsum() - weight / 2, _LOG_FACTORS))
        learnt[at] = WarningTime(
            found=finds[at], failed=failures[at], before=before, after=before * factors[at], lower=lower, upper=upper
        )
    return WarningTimes(factors, doubts, learnt)
