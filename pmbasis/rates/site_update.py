"""Bayes levels 2 and 3: what a site's failure log says of each group, and of each asset."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from scipy.special import betaincinv, gammaln

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.labels import Labels
from pmbasis.core.results import Result
from pmbasis.lifedata.counts import count_at_most, exposure_by_age
from pmbasis.rates.fleet import FleetRates
from pmbasis.rates.model import WHOLE, Term

_NODES = 600


@dataclass(frozen=True)
class History:
    """Each asset was watched from `entry` to `leave`, as ages. Each failure has an asset, an age and a part."""

    entry: Floats
    leave: Floats
    asset: Ints
    age: Floats
    part: Labels

    @property
    def failures(self) -> Ints:
        return np.bincount(self.asset, minlength=len(self.entry))


class GroupEvidence(Result):
    """What the log did to one group. A multiplier is null where the log has no exposure to that kind."""

    group: str
    exposure_years: float
    observed: int
    expected: float
    random_multiplier: float | None
    wear_out_multiplier: float | None
    asset_variance: float
    conflicts: bool
    shows_ageing: bool


def learn_from_log(basis: Basis, rates: FleetRates, groups: Labels, history: History) -> list[GroupEvidence]:
    """Update the rates in place."""
    events = dict(groups.take(history.asset).groups())
    failures = history.failures
    return [
        _Group(basis, rates, history, index, events.get(name, np.empty(0, np.int64))).update(name, failures)
        for name, index in groups.groups()
    ]


def _identity(term: Term) -> set[object]:
    """A wear-out is the same one in any type that has the same mechanism on the same curve."""
    return {(cause.id, term.behaviour.curve) for cause in term.causes} if term.behaviour.wears else {"random"}


class _Group:
    def __init__(self, basis: Basis, rates: FleetRates, history: History, index: Ints, events: Ints) -> None:
        self.basis, self.rates, self.history, self.index, self.events = basis, rates, history, index, events
        self.cohorts = [
            (
                model,
                rows,
                rates.weights(rows, "industry")
                * (model.cumulatives(history.leave[rows]) - model.cumulatives(history.entry[rows])),
            )
            for model, rows in rates.cohorts(index)
        ]

    def update(self, name: str, failures: Ints) -> GroupEvidence:
        rates, table = self.rates, self.rates.multipliers
        by_kind, by_multiplier = np.zeros(2), np.zeros(len(table.mean))
        exposed: set[object] = set()
        for model, rows, expected in self.cohorts:
            for at, (term, total) in enumerate(zip(model.terms, expected.sum(axis=0), strict=True)):
                by_kind[int(term.behaviour.wears)] += total
                by_multiplier[rates.multiplier_of[rows[0], at]] += total
                exposed |= _identity(term) if total > 0 else set()
        count, variance = len(self.events), float(table.variance(by_multiplier))
        below, at_most = count_at_most(np.array([count - 1.0, count]), by_kind.sum(), variance)
        mean, covariance = two_multipliers(self._intensities(by_kind), by_kind, self.basis.number("prior_shape"))
        relative, first = covariance / np.outer(mean, mean), len(table.mean)
        for kind in (0, 1):
            table.add(mean[kind], relative[kind, kind], first + 1 - kind, relative[0, 1])
        if by_kind[0]:
            rates.random_multiplier[name] = first
        for model, rows, _ in self.cohorts:
            for at, term in enumerate(model.terms):
                if _identity(term) & exposed:
                    rates.multiplier_of[rows, at] = first + term.behaviour.wears
        return GroupEvidence(
            group=name,
            exposure_years=float((self.history.leave[self.index] - self.history.entry[self.index]).sum()),
            observed=count,
            expected=float(by_kind.sum()),
            random_multiplier=float(mean[0]) if by_kind[0] else None,
            wear_out_multiplier=float(mean[1]) if by_kind[1] else None,
            asset_variance=self._update_assets(failures, mean),
            conflicts=bool(min(at_most, 1 - below) < self.basis.number("significance") / 2),
            shows_ageing=self._shows_ageing(),
        )

    def _intensities(self, by_kind: Floats) -> Floats:
        """The random and the wear-out rate at each failure, in the part that failed if the log names it."""
        history, found = self.history, np.zeros((len(self.events), 2))
        for model, rows, _ in self.cohorts:
            at = np.flatnonzero(np.isin(history.asset[self.events], rows))
            if not len(at):
                continue
            events = self.events[at]
            by_term = self.rates.weights(history.asset[events], "industry") * model.rates(history.age[events])
            parts = history.part.take(events)
            named = by_term * np.column_stack([parts.equals(term.behaviour.part) for term in model.terms])
            by_term = np.where(named.any(axis=1, keepdims=True), named, by_term)
            found[at] = by_term @ np.eye(2)[[int(term.behaviour.wears) for term in model.terms]]
        found *= by_kind > 0
        found[~found.any(axis=1), int(by_kind[0] == 0)] = 1  # a failure that the model rules out
        return found

    def _update_assets(self, failures: Ints, mean: Floats) -> float:
        rows = np.concatenate([rows for _, rows, _ in self.cohorts])
        expected = np.concatenate(
            [found @ mean[[int(t.behaviour.wears) for t in model.terms]] for model, _, found in self.cohorts]
        )
        variance = asset_variance(
            failures[rows], expected, self.basis.number("thin_log_failures"), self.basis.number("significance")
        )
        self.rates.own_multiplier[rows] = (1 + variance * failures[rows]) / (1 + variance * expected)
        self.rates.own_spread[rows] = variance / (1 + variance * failures[rows])
        return variance

    def _shows_ageing(self) -> bool:
        """Whether failures came at greater ages than the updated model puts them."""
        history, ages = self.history, self.history.age[self.events]
        if len(ages) < 3 or all(t.behaviour.part == WHOLE for m, *_ in self.cohorts for t in m.terms):
            return False
        edges = np.arange(int(history.leave[self.index].max()) + 2.0)
        expected = np.zeros(len(edges) - 1)
        for model, rows, _ in self.cohorts:
            yearly = np.diff(model.cumulatives(edges), axis=0)
            for weight, rate in zip(self.rates.weights(rows, "site").T, yearly.T, strict=True):
                served = exposure_by_age(history.entry[rows], history.leave[rows], weight)
                expected[: len(served)] += served * rate[: len(served)]
        if not expected.any():
            return False
        mean = np.average(edges[:-1], weights=expected)
        variance = np.average((edges[:-1] - mean) ** 2, weights=expected)
        threshold = NormalDist().inv_cdf(1 - self.basis.number("significance"))
        return bool(np.floor(ages).mean() - mean > threshold * math.sqrt(variance / len(ages)) + 1e-9)


def two_multipliers(intensities: Floats, expected: Floats, prior: float) -> tuple[Floats, Floats]:
    """Posterior mean and covariance of two multipliers, each gamma(prior, prior) before.

    The log does not say which of the two caused a failure. Their sum, weighted by exposure, is still gamma,
    and independent of their split, which leaves one integral over a beta prior.
    """
    count, scales = len(intensities), prior + expected
    if not intensities.all(axis=1).any():  # each failure has one possible cause
        shapes = prior + (intensities > 0).sum(axis=0)
        return shapes / scales, np.diag(shapes / scales**2)
    split = betaincinv(prior, prior, (np.arange(_NODES) + 0.5) / _NODES).clip(1e-12, 1 - 1e-12)
    nodes = np.array([1 - split, split]) / scales[:, None]
    loglik = np.array([np.log(intensities @ node).sum() for node in nodes.T])
    weights = np.exp(loglik - loglik.max())
    weights /= weights.sum()
    total = 2 * prior + count
    mean = total * nodes @ weights
    return mean, total * (total + 1) * (nodes * weights) @ nodes.T - np.outer(mean, mean)


def asset_variance(failures: Ints, expected: Floats, thin: float, significance: float) -> float:
    """The variance of a gamma multiplier between assets, by maximum likelihood, shrunk when the log is thin."""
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
