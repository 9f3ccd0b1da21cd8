"""Bayes level 3: what an asset's own record says of it, once its group's rate is known."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from pmbasis.core.arrays import Floats, Ints
from pmbasis.learning.lesson import Lesson
from pmbasis.learning.logbook import Logbook


class OwnRecords(NamedTuple):
    """The assets' own multipliers, and the variance θ between assets."""

    lesson: Lesson
    variance: float


def learn_own_records(book: Logbook, spells: Ints, expected: Floats) -> OwnRecords:
    """Give each asset a gamma frailty (Vaupel, Manton and Stallard, 1979). `expected` goes with `spells`.

        multiplier = (1 + θ N) / (1 + θ E)        its spread = θ / (1 + θ N)

    The asset had N defects where E were expected. Where dates were overwritten at each failure, a spell ended because
    it failed. Such spells are not separate assets, so each place is judged by all its spells together.
    """
    place = np.unique(book.history.place[spells], return_inverse=True)[1]
    observed_by_place = np.bincount(place, book.history.defects[spells]).astype(np.int64)
    expected_by_place = np.bincount(place, expected).astype(float)
    thin = book.basis.number("thin_log_failures")
    theta = asset_variance(observed_by_place, expected_by_place, thin, book.basis.number("significance"))

    multiplier = np.ones(len(book))
    spread = np.zeros(len(book))
    multiplier[spells] = ((1 + theta * observed_by_place) / (1 + theta * expected_by_place))[place]
    spread[spells] = (theta / (1 + theta * observed_by_place))[place]
    if not book.may_lower:
        multiplier = np.maximum(multiplier, 1)
    return OwnRecords(Lesson(own_multiplier=multiplier, own_spread=spread), theta)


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

    of_failed = failures[failures > 0]

    def gain_over_poisson(log_theta: float) -> float:
        shape = math.exp(-log_theta)
        from_counts = (gammaln(shape + of_failed) - gammaln(shape) + of_failed * log_theta).sum()
        from_exposure = (expected - (shape + failures) * np.log1p(expected / shape)).sum()
        return float(from_counts + from_exposure)

    best = minimize_scalar(lambda log_theta: -gain_over_poisson(log_theta), bounds=(-7, 4)).x
    if 2 * gain_over_poisson(best) < NormalDist().inv_cdf(1 - significance) ** 2:
        return 0.0
    return math.exp(best) * count / (count + thin)
