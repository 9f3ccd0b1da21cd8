"""What a site's log says of each published failure mode. Its plant-to-plant distribution is the prior."""

from dataclasses import dataclass, replace

import numpy as np

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Ints
from pmbasis.core.results import Estimate, Result
from pmbasis.learning.history import History, expected_in_log, watched
from pmbasis.learning.learners.as_written import with_own_records
from pmbasis.lifedata.competing_counts import CompetingCounts
from pmbasis.lifedata.counts import count_at_most, gamma_bounds
from pmbasis.rates.fleet import FleetRates
from pmbasis.rates.maintained import MaintainedFleet


class ModeRate(Result):
    """The failures a year of one asset, with 80% intervals. With no `mode` it is of them all, and `logged` then holds
    the failures that name none too."""

    type: str
    group: str
    mode: str | None
    name: str
    logged: int
    expected: float
    industry: Estimate
    site: Estimate


@dataclass(frozen=True)
class ModeUpdate:
    """The rates of one type and group after its log is read, with the rows that report the update."""

    rates: FleetRates
    rows: list[ModeRate]  # the first is of all the modes
    conflicts: bool
    asset_variance: float


def update_modes(
    basis: Basis, fleet: MaintainedFleet, history: History, spells: Ints, group: str, may_lower: bool
) -> ModeUpdate:
    """Update each published mode's multiplier by the gamma-Poisson rule. These spells are of one type and group.

        multiplier ~ Gamma(a + n + k, a + E)

    a is the shape of the mode's prior, E is its expected count, and n is the number of rows that name it. k is its part
    of the rows that name no mode, and `CompetingCounts` sums over every value of k. Level 3 follows.
    """
    rates, cohorts = fleet.rates, list(fleet.cohorts(spells))
    doubts = list(dict.fromkeys(term.behaviour.doubt for own in cohorts for term in own.cohort.model.terms))
    by_spell, a_year, doubt_of = np.zeros((len(history), len(doubts))), np.zeros(len(doubts)), dict[str, int]()
    places = [[doubts.index(term.behaviour.doubt) for term in own.cohort.model.terms] for own in cohorts]
    for assets, at in zip(cohorts, places, strict=True):
        index, to_doubts = assets.index, np.eye(len(doubts))[at]
        by_spell[index] = expected_in_log(assets, history, watched(history, index), "site")[0] @ to_doubts
        a_year += assets.cohort.rates(history.leave[index], "site").sum(axis=0) @ to_doubts / len(spells)
        doubt_of |= {c.id: own for own, term in zip(at, assets.cohort.model.terms, strict=True) for c in term.causes}
    modes, named = history.mode.take(np.isin(history.spell, spells)), np.zeros(len(doubts))
    for mode, count in modes.counts().items():
        if mode in doubt_of:
            named[doubt_of[mode]] += count
    shape, expected = np.array([doubt.gamma_shape for doubt in doubts]), by_spell.sum(axis=0)
    counts = CompetingCounts(shape, expected, named, len(modes) - int(named.sum()))
    means, variances = np.array([counts.moments(own) for own in np.eye(len(doubts))]).T
    total, total_variance = counts.moments(a_year)
    raised = np.ones(len(doubts)) if may_lower else np.maximum(1 / means, 1)

    # The modes compete for the unnamed failures, so their sum is surer than they are. A plan needs the sum.
    narrowed = total_variance / max(float(a_year**2 @ variances), 1e-300)
    multiplier_of = rates.multiplier_of.copy()
    for assets, at in zip(cohorts, places, strict=True):
        multiplier_of[assets.index, : len(at)] = len(rates.multipliers) + np.array(at)
    names = [f"{doubt.name} of {group}" for doubt in doubts]
    multipliers = rates.multipliers.with_singles(names, means * raised, variances / means**2 * (narrowed or 1))
    learnt = replace(rates, multipliers=multipliers, multiplier_of=multiplier_of)
    learnt, variance = with_own_records(basis, learnt, history, spells, by_spell[spells] @ (means * raised), may_lower)

    kind = cohorts[0].cohort.model.type
    whole = ModeRate(
        type=kind.id,
        group=group,
        mode=None,
        name="All modes",
        logged=len(modes),
        expected=expected.sum(),
        industry=_estimate(a_year.sum(), float(a_year**2 @ (1 / shape))),
        site=_estimate(
            float(a_year @ (means * raised)), total_variance * (a_year @ (means * raised) / (total or 1)) ** 2
        ),
    )
    rows = [
        whole.model_copy(
            update={
                "mode": doubt.name,
                "name": kind.mechanisms[doubt.name].name or doubt.name,
                "logged": int(named[at]),
                "expected": float(expected[at]),
                "industry": _estimate(a_year[at], a_year[at] ** 2 / shape[at]),
                "site": _estimate(a_year[at] * means[at] * raised[at], (a_year[at] * raised[at]) ** 2 * variances[at]),
            }
        )
        for at, doubt in enumerate(doubts)
        if doubt.name in kind.mechanisms and len(doubts) > 1
    ]
    return ModeUpdate(
        learnt, [whole, *rows], conflicts(basis, len(modes), expected.sum(), float(expected**2 @ (1 / shape))), variance
    )


def _estimate(mean: float, variance: float) -> Estimate:
    lower, upper = gamma_bounds(mean, mean**2 / variance if variance else 1.0)
    return Estimate(value=mean, lower=float(lower), upper=float(upper))


def conflicts(basis: Basis, observed: float, mean: float, variance: float) -> bool:
    """Tell whether a count lies in either tail of what a prior with this mean and variance predicts."""
    below, at_most = count_at_most(np.array([[observed - 1.0], [observed]]), np.array([mean]), np.array([variance]))
    return bool(min(at_most[0], 1 - below[0]) < basis.number("significance") / 2)
