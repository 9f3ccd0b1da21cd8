"""The uncertain multipliers that assets share, and the intervals that follow from them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.special import gammaincinv, ndtr, ndtri

from pmbasis.core.arrays import Floats, Ints
from pmbasis.lifedata.borrowing import Posterior
from pmbasis.lifedata.counts import gamma_bounds
from pmbasis.rates.draws import uniforms
from pmbasis.rates.model import Doubt


@dataclass(frozen=True)
class Multipliers:
    """Uncertain factors on the rates. The arrays are by multiplier.

    Two multipliers that were learnt from the same failures are partners. Any other is its own partner.
    """

    names: tuple[str, ...] = ()  # which decide their draws
    mean: Floats = field(default_factory=lambda: np.empty(0))
    spread: Floats = field(default_factory=lambda: np.empty(0))  # variance over mean²
    partner: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    covariance: Floats = field(default_factory=lambda: np.empty(0))  # with the partner, over both means
    shared: Floats = field(default_factory=lambda: np.empty((0, 0)))  # by multiplier and common factor, over its mean
    of_doubt: Mapping[Doubt, int] = field(default_factory=dict)  # those that no log has taught
    year_spread: float = 0  # of a multiplier that each year draws afresh, for all assets alike
    drift: float = 0  # the variance a year of a random walk in the log of every rate

    def __len__(self) -> int:
        return len(self.mean)

    def with_doubts(self, doubts: Iterable[Doubt]) -> "Multipliers":
        """Add a multiplier of mean 1 for each doubt that has none yet."""
        new = [doubt for doubt in dict.fromkeys(doubts) if doubt not in self.of_doubt]
        spread = np.array([1 / doubt.gamma_shape for doubt in new])
        added = self.with_singles([doubt.name for doubt in new], np.ones(len(new)), spread)
        return replace(added, of_doubt={**self.of_doubt, **{doubt: at for at, doubt in enumerate(new, len(self))}})

    def followed_by(self, other: "Multipliers") -> "Multipliers":
        """Add another set after these. Its common factors are its own, and the larger doubt about the years holds."""
        added = self.with_singles(other.names, other.mean, other.spread, other.shared)
        return replace(
            added,
            partner=np.append(self.partner, len(self) + other.partner),
            covariance=np.append(self.covariance, other.covariance),
            year_spread=max(self.year_spread, other.year_spread),
            drift=max(self.drift, other.drift),
        )

    def first_of(self, other: "Multipliers") -> int:
        """Give the number that another set's first multiplier has among these."""
        return next(at for at in range(len(self) + 1) if self.names[at : at + len(other)] == other.names)

    def with_pairs(self, groups: Sequence[str], found: Posterior) -> "Multipliers":
        """Add each group's random and wear-out multipliers."""
        names = [f"{kind} of {group}" for group in groups for kind in ("random", "wear-out")]
        relative = found.covariances / (found.means[:, :, None] * found.means[:, None, :])
        spread = np.diagonal(relative, axis1=1, axis2=2).ravel()
        shared = np.vstack(list(found.shared / found.means[:, :, None]))
        added = self.with_singles(names, found.means.ravel(), spread, shared)
        return replace(
            added,
            partner=np.append(self.partner, len(self) + (np.arange(len(names)) ^ 1)),
            covariance=np.append(self.covariance, relative[:, 0, 1].repeat(2)),
        )

    def with_singles(
        self, names: Sequence[str], mean: Floats, spread: Floats, shared: Floats | None = None
    ) -> "Multipliers":
        """Add multipliers that have no partner. `shared` is by multiplier and common factor."""
        shared = np.empty((len(names), 0)) if shared is None else shared
        before, factors = self.shared.shape[1], shared.shape[1]
        return replace(
            self,
            names=(*self.names, *names),
            mean=np.append(self.mean, mean),
            spread=np.append(self.spread, spread),
            partner=np.append(self.partner, len(self) + np.arange(len(names))),
            covariance=np.append(self.covariance, np.zeros(len(names))),
            shared=np.vstack([np.pad(self.shared, ((0, 0), (0, factors))), np.pad(shared, ((0, 0), (before, 0)))]),
        )

    def factors(self, scores: Floats, common_scores: Floats) -> Floats:
        """Turn standard normal scores into gamma factors of mean 1, by draw and multiplier (a Gaussian copula)."""
        spread, (own_spread, own_covariance) = np.maximum(self.spread, 1e-12), self.unshared
        correlation = np.clip(own_covariance / np.sqrt(own_spread * own_spread[self.partner] + 1e-300), -1, 1)
        correlation *= self.partner < np.arange(len(self))  # the second of each pair follows the first
        scores = correlation * scores[:, self.partner] + np.sqrt(1 - correlation**2) * scores
        scores = (np.sqrt(own_spread) * scores + common_scores @ self.shared.T) / np.sqrt(spread)
        return np.asarray(spread * gammaincinv(1 / spread, ndtr(scores).clip(1e-12, 1 - 1e-12)))

    @cached_property
    def draws(self) -> Floats:
        """The factors that a plan uses, by multiplier and draw."""
        names = [*self.names, *(f"common factor {at}" for at in range(self.shared.shape[1]))]
        scores = np.array(ndtri([uniforms(name) for name in names]), float).T
        factors = self.factors(scores[:, : len(self)], scores[:, len(self) :]).T
        return np.asarray(factors / factors.mean(axis=1, keepdims=True))

    @cached_property
    def unshared(self) -> tuple[Floats, Floats]:
        """The spread, and the covariance with the partner, that the common factors leave."""
        with_partner = (self.shared * self.shared[self.partner]).sum(axis=1) * (self.partner != np.arange(len(self)))
        return np.maximum(self.spread - (self.shared**2).sum(axis=1), 0), self.covariance - with_partner

    def variance(self, totals: Floats) -> Floats:
        """Give the variance of a sum of rates, whose mean is split by multiplier along the first axis."""
        spread, covariance = self.unshared
        common = ((self.shared.T @ totals) ** 2).sum(axis=0)
        return np.asarray(spread @ totals**2 + covariance @ (totals * totals[self.partner]) + common)

    def between(self, which: Ints) -> Floats:
        """For each row of multipliers, the matrix of their covariances over their means."""
        one, other = which[:, :, None], which[:, None, :]
        return np.asarray((one == other) * self.spread[one] + (self.partner[one] == other) * self.covariance[one])


def rate_bounds(mean: Floats, spread: Floats) -> tuple[Floats, Floats]:
    """The 80% interval of the gamma with this mean and spread: exact for one multiplier, matched for a sum."""
    distinct, codes = np.unique(np.log(spread).round(4 if len(spread) > 1000 else 12), return_inverse=True)
    lower, upper = gamma_bounds(1.0, np.exp(-distinct))
    return mean * lower[codes], mean * upper[codes]
