"""Bayes levels 2 and 3: what a site's log says of each group of one family, and of each asset."""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np
from scipy.special import gammaln

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.labels import split_by
from pmbasis.core.marks import mark
from pmbasis.learning.history import History, expected_in_log, shares_under, watched
from pmbasis.lifedata.borrowing import GroupLog, Posterior, borrowed_multipliers, two_multipliers
from pmbasis.lifedata.counts import count_at_most
from pmbasis.rates.fleet import FleetRates
from pmbasis.rates.maintained import Maintained, MaintainedFleet
from pmbasis.rates.model import Term


@dataclass(frozen=True)
class Update:
    """What the log taught of one family. The arrays are by group, and each pair is random and then wear-out."""

    rates: FleetRates
    expected: Floats  # at level 1
    means: Floats
    conflicts: Flags
    asset_variance: float
    first_multiplier: int  # the groups' pairs follow each other from here
    site_multiplier: int | None  # the random one of a group that the log has not seen, where groups borrow


def update_family(
    basis: Basis, fleet: MaintainedFleet, history: History, spells: Ints, group: Ints, names: list[str], may_lower: bool
) -> Update:
    """Apply levels 2 and 3 to one family. Level 2 gives each group a random and a wear-out multiplier, m_R and m_W:

        likelihood = Π (m_R λ_R + m_W λ_W) × exp(−m_R E_R − m_W E_W)

    The product is over the logged defects. λ is the rate at each defect's time, and E is the number of rows expected.
    The priors are gamma, and `lifedata/borrowing.py` integrates the posterior.

    `group` is by spell, and numbers these spells' groups from 0. `names` names each group, and then the site.
    """
    rates, count = fleet.rates, int(group[spells].max()) + 1
    cohorts = [(a, expected_in_log(a, history, watched(history, a.index), "site")[0]) for a in fleet.cohorts(spells)]
    by_spell = np.zeros((len(history), 2))
    for assets, by_term in cohorts:
        by_spell[assets.index] = by_term @ _kinds(assets)
    expected = np.column_stack([np.bincount(group[spells], kind, count) for kind in by_spell[spells].T]).astype(float)
    events = np.flatnonzero(np.isin(history.spell, spells))
    event_group = group[history.spell[events]]
    intensities = _intensities(fleet, history, events, expected[event_group] > 0)
    of_group = {int(event_group[rows[0]]): intensities[rows] for rows in split_by(event_group)}
    posterior = _posterior(
        basis, [GroupLog(of_group.get(at, intensities[:0]), expected[at]) for at in range(count)], may_lower
    )

    first, mean = len(rates.multipliers), (by_spell[spells] * posterior.means[group[spells]]).sum(axis=1)
    learnt = replace(
        rates,
        multipliers=rates.multipliers.with_pairs(names[: len(posterior.means)], posterior),
        multiplier_of=_taught(rates, cohorts, group, first),
    )
    learnt, variance = with_own_records(basis, learnt, history, spells, mean, may_lower)
    conflicts = _conflicts(basis, rates, cohorts, group, np.bincount(event_group, minlength=count))
    unseen = first + 2 * count if len(posterior.means) > count else None
    return Update(learnt, expected, posterior.means[:count], conflicts, variance, first, unseen)


def with_own_records(
    basis: Basis, rates: FleetRates, history: History, spells: Ints, expected: Floats, may_lower: bool
) -> tuple[FleetRates, float]:
    """Apply level 3, a gamma frailty (Vaupel, Manton and Stallard, 1979), and give its variance θ between assets.

        an asset's multiplier = (1 + θ N) / (1 + θ E), for N defects where E were expected

    Where dates were overwritten at each failure, a spell ended because it failed. Such spells are not separate assets,
    so each place is judged by all its spells together.
    """
    place = np.unique(history.place[spells], return_inverse=True)[1]
    by_place = np.bincount(place, history.defects[spells]).astype(np.int64), np.bincount(place, expected).astype(float)
    observed, expected = by_place[0][place], by_place[1][place]
    variance = asset_variance(*by_place, basis.number("thin_log_failures"), basis.number("significance"))
    own_multiplier, own_spread = rates.own_multiplier.copy(), rates.own_spread.copy()
    own_multiplier[spells] = np.maximum((1 + variance * observed) / (1 + variance * expected), 0 if may_lower else 1)
    own_spread[spells] += variance / (1 + variance * observed)
    return replace(rates, own_multiplier=own_multiplier, own_spread=own_spread), variance


def _posterior(basis: Basis, logs: list[GroupLog], may_lower: bool) -> Posterior:
    if len(logs) == 1:
        mean, covariance = two_multipliers(*logs[0], basis.number("prior_shape"))
        found = Posterior(mean[None], covariance[None], np.empty((1, 2, 0)))
    else:
        unseen = GroupLog(np.empty((0, 2)), np.zeros(2))
        found = borrowed_multipliers([*logs, unseen], basis.number("prior_shape"), basis.number("group_prior_shape"))
    raised = np.ones_like(found.means) if may_lower else np.maximum(1 / found.means, 1)
    covariances = found.covariances * raised[:, :, None] * raised[:, None, :]
    return Posterior(found.means * raised, covariances, found.shared * raised[:, :, None])


def _kinds(assets: Maintained) -> Floats:
    """Give a row for each term, with a 1 in the first column if it is random, and in the second if it wears out."""
    return np.asarray(np.eye(2)[assets.cohort.model.wears.astype(int)])


def _intensities(fleet: MaintainedFleet, history: History, events: Ints, exposed: Flags) -> Floats:
    """The random and the wear-out rate of each defect's kind at its time, in its mode or part if the log names one."""
    found = np.zeros((len(events), 2))
    for at in split_by(fleet.upkeep_of[history.spell[events]]):
        own = events[at]
        assets, parts, age = fleet.cohort(history.spell[own]), history.part.take(own), history.age[own]
        shares = shares_under(assets, history, history.intervals_at(assets.index, age))
        by_term = assets.cohort.rates(age, "site")
        under_pm = np.where(
            np.isnan(shares.restored_rate), by_term, shares.restored_rate * assets.cohort.weights("site")
        )
        by_term = under_pm * np.where(history.found[own, None], shares.found + 1e-9, shares.failing)
        terms, modes = assets.cohort.model.terms, history.mode.take(own)
        of_mode = np.column_stack([modes.equals(cause.id) for cause in assets.upkeep.causes]) @ assets.upkeep.shares.T
        of_part = np.column_stack([parts.equals(term.behaviour.part) for term in terms])
        named = by_term * np.where(of_mode.any(axis=1, keepdims=True), of_mode, of_part)
        found[at] = np.where(named.any(axis=1, keepdims=True), named, by_term) @ _kinds(assets)
    found *= exposed
    ruled_out = np.flatnonzero(~found.any(axis=1))  # by the model
    found[ruled_out, (~exposed[ruled_out, 0]).astype(int)] = 1
    return found


def _identity(term: Term) -> set[object]:
    """A wear-out is the same one in any type that has the same mechanism on the same curve."""
    return {(cause.id, term.behaviour.curve) for cause in term.causes} if term.behaviour.wears else {"random"}


def _taught(rates: FleetRates, cohorts: list[tuple[Maintained, Floats]], group: Ints, first: int) -> Ints:
    """Each term's multiplier. A wear-out whose onset a group's log never reached is left alone."""
    reached: dict[object, Flags] = {}
    for assets, by_term in cohorts:
        for term, expected in zip(assets.cohort.model.terms, by_term.T, strict=True):
            for identity in _identity(term):
                mark(reached, identity, group[assets.index[expected > 0]], int(group.max()) + 1)
    multiplier_of = rates.multiplier_of.copy()
    for assets, _ in cohorts:
        for at, term in enumerate(assets.cohort.model.terms):
            for identity in _identity(term) & reached.keys():
                index = assets.index[reached[identity][group[assets.index]]]
                multiplier_of[index, at] = first + 2 * group[index] + term.behaviour.wears
    return multiplier_of


def _conflicts(
    basis: Basis, rates: FleetRates, cohorts: list[tuple[Maintained, Floats]], group: Ints, observed: Ints
) -> Flags:
    """Whether each group's count lies in either tail of what level 1 predicts."""
    by_multiplier = np.zeros((len(rates.multipliers), len(observed)))
    for assets, by_term in cohorts:
        np.add.at(by_multiplier, (assets.cohort.multiplier_of, group[assets.index, None]), by_term)
    counts = np.array([observed - 1.0, observed])
    below, at_most = count_at_most(counts, by_multiplier.sum(axis=0), rates.multipliers.variance(by_multiplier))
    return np.asarray(np.minimum(at_most, 1 - below) < basis.number("significance") / 2)


def asset_variance(failures: Ints, expected: Floats, thin: float, significance: float) -> float:
    """Estimate the variance θ of a gamma multiplier between assets, from their N failures where E were expected.

    The estimate maximises the negative binomial log-likelihood

        Σ [ln Γ(1/θ + N) − ln Γ(1/θ) + N ln θ − (1/θ + N) ln(1 + θ E)]

    Ours: with n failures in all, it is then multiplied by n / (n + thin). It is 0 if n is below `thin`, if no asset
    failed twice, or if a one-sided likelihood-ratio test does not reject a Poisson count.
    """
    count = int(failures.sum())
    if count < thin or failures.max() < 2:
        return 0.0
    from scipy.optimize import minimize_scalar

    hit = failures > 0

    def loss(log_variance: float) -> float:
        """Against the Poisson likelihood."""
        size = math.exp(-log_variance)
        repeats = (gammaln(size + failures[hit]) - gammaln(size) + failures[hit] * log_variance).sum()
        return float(((size + failures) * np.log1p(expected / size) - expected).sum() - repeats)

    found = minimize_scalar(loss, bounds=(-7, 4))
    if -2 * found.fun < NormalDist().inv_cdf(1 - significance) ** 2:
        return 0.0
    return math.exp(found.x) * count / (count + thin)
