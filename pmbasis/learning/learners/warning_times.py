"""What finds against failures say of a group's warning times, in a type that is taken as written (ours).

A group's warning times have one uncertain factor f, and

    posterior(f) ∝ prior(f) × P(f)^finds × (1 − P(f))^failures

P(f) is the share of the defects that inspections would find with warning times f times as long. That is the share
which they would find at intervals f times as short. The prior is lognormal, within `warning_error_factor`.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.labels import split_by
from pmbasis.learning.evidence import WarningTime
from pmbasis.learning.expected import arising, shares_under
from pmbasis.learning.logbook import Logbook
from pmbasis.lifedata.posterior import LogNormalPrior
from pmbasis.rates.draws import Z_90

_LOG_FACTORS = np.linspace(-5, 5, 251)
_STEP = 0.02  # to which a factor's log is rounded, so that groups can share their credit


class WarningTimes(NamedTuple):
    """By group: the factor on its warning times, and the share of the doubt in them that is left."""

    factors: Floats
    doubts: Floats
    learnt: dict[int, WarningTime]


class _Inspected(NamedTuple):
    """By group, the defects that were expected while it had PM."""

    defects: Floats
    found_by_factor: Floats  # by group and factor
    within_reach: Floats  # of some inspection
    sum_of_log_warnings: Floats  # over those


def learn_warning_times(book: Logbook, group: Ints, spells: Ints) -> WarningTimes:
    """Learn each group's factor. `book.prior` has the learnt rates, and `group` numbers each spell's group."""
    history = book.history
    groups = int(group.max()) + 1
    error_factor = book.basis.number("warning_error_factor")
    spells = spells[history.finds_are_logged[spells] & (history.pm_from < history.leave)[spells]]
    expected = _inspected(book, group, spells)

    is_counted = np.isin(history.spell, spells) & (history.age >= history.pm_from[history.spell])
    finds = np.bincount(group[history.spell[is_counted & history.found]], minlength=groups)
    failures = np.bincount(group[history.spell[is_counted & ~history.found]], minlength=groups)
    result = WarningTimes(np.ones(groups), np.ones(groups), {})
    for at in np.flatnonzero((expected.found_by_factor[:, -1] > 0) & (finds + failures > 0)).tolist():
        share_found = np.clip(expected.found_by_factor[at] / expected.defects[at], 1e-12, 1 - 1e-12)
        log_posterior = finds[at] * np.log(share_found) + failures[at] * np.log1p(-share_found)
        log_posterior += LogNormalPrior(1, error_factor).log_density(_LOG_FACTORS)
        posterior = np.exp(log_posterior - log_posterior.max())
        posterior /= posterior.sum()

        mean = posterior @ _LOG_FACTORS
        sigma = np.sqrt(posterior @ (_LOG_FACTORS - mean) ** 2)
        result.factors[at] = np.exp(_STEP * np.round(mean / _STEP))
        result.doubts[at] = np.round(sigma * Z_90 / np.log(error_factor), 1)

        before = np.exp(expected.sum_of_log_warnings[at] / expected.within_reach[at])
        lower, upper = before * np.exp(np.interp([0.1, 0.9], posterior.cumsum() - posterior / 2, _LOG_FACTORS))
        result.learnt[at] = WarningTime(
            found=finds[at],
            failed=failures[at],
            before=before,
            after=before * result.factors[at],
            lower=lower,
            upper=upper,
        )
    return result


def _inspected(book: Logbook, group: Ints, spells: Ints) -> _Inspected:
    """Add up each group's expected defects, and those that its inspections would find at each factor."""
    history = book.history
    groups = int(group.max()) + 1
    is_inspection = np.array([book.basis.known.tasks[name].does.needs_warning for name in book.tasks.names], bool)
    total = _Inspected(np.zeros(groups), np.zeros((groups, len(_LOG_FACTORS))), np.zeros(groups), np.zeros(groups))
    for assets, era in product(book.as_written(book.prior, spells).cohorts(spells), history.eras):
        index = assets.index
        intervals = era.intervals[index]
        (by_term,) = arising(assets, era, shares_under(assets, history, intervals), history.watched(index), "site")
        by_term *= (era.end > history.pm_from)[index, None]
        np.add.at(total.defects, group[index], by_term.sum(axis=1))

        by_cause = by_term @ assets.upkeep.shares * assets.upkeep.reaches[is_inspection].any(axis=0)
        log_warnings = np.log([cause.warning_years for cause in assets.upkeep.causes])
        np.add.at(total.within_reach, group[index], by_cause.sum(axis=1))
        np.add.at(total.sum_of_log_warnings, group[index], by_cause @ log_warnings)

        for rows in split_by(np.zeros(len(index), bool), *intervals.T):
            shorter = intervals[rows[0]] / np.exp(np.outer(_LOG_FACTORS, is_inspection))
            cares = (mode.under(shorter) for mode in assets.upkeep.modes)
            share_found = np.column_stack([1 - care.missed[care.row_of, 0] for care in cares])
            np.add.at(total.found_by_factor, group[index[rows]], by_term[rows] @ share_found.T)
    return total
