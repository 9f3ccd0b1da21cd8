"""The discounted cost of keeping assets in service up to each of a series of years.

Arrays have the assets on their last axis. The search for flips calls this many times, so whatever does not
depend on prices is worked out once.
"""

from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.planning.policies import Menu
from pmbasis.rates.curves import STEADY
from pmbasis.rates.model import RateModel


class Prices(NamedTuple):
    """By asset. `rate_factor` scales the modelled failures, to ask what another rate would change."""

    failure: Floats
    repair: Floats
    rate_factor: Floats | float


def _mean_decay(exponent: Floats) -> Floats:
    """The mean of exp(−x) from 0 to the exponent."""
    exponent = np.maximum(exponent, 1e-12)
    return -np.expm1(-exponent) / exponent


def annuity(years: Floats, force: float) -> Floats:
    """Today's value of one a year, paid continuously. `force` is ln(1 + the discount rate)."""
    return years * _mean_decay(force * years)


class Service(NamedTuple):
    """Assets with one model and one menu, from their ages today."""

    menu: Menu
    force: float
    renews: bool  # a failure ends the service; otherwise it is patched
    years: Floats  # at each edge; discounted when failures are patched, as `curves` are
    merge: Floats  # adds the steady terms into one, after those that vary with age
    weights: Floats  # by term and asset
    curves: Floats  # failures so far, by varying term, edge and asset; if all are one age, by edge and merged term
    near_rates: Floats  # by term and asset: the mean over the window in which intervals are chosen

    @classmethod
    def of(
        cls,
        model: RateModel,
        menu: Menu,
        weights: Floats,
        age: Floats,
        edges: Floats,
        window: float,
        force: float,
        renews: bool,
    ) -> "Service":
        """`age` may hold one value for all."""
        steady = np.array([term.behaviour.curve is STEADY for term in model.terms])
        years = edges if renews else annuity(edges, force)
        worth = (np.diff(years) / np.diff(edges))[:, None]
        curves = np.zeros(((~steady).sum(), len(edges), len(age)))
        for curve, at in zip(curves, np.flatnonzero(~steady).tolist(), strict=True):
            so_far = model.terms[at].behaviour.curve.cumulative(edges[:, None] + age)
            np.cumsum((so_far[1:] - so_far[:-1]) * worth, axis=0, out=curve[1:])
        near = np.linspace(0, window, 16 if renews else 6)
        steps = np.diff(model.cumulatives(near[:, None] + age), axis=0) * weights
        ending = (steps.sum(axis=2) if renews else np.zeros((len(steps), 1))) + force * near[1]
        present = np.exp(ending - ending.cumsum(axis=0)) * _mean_decay(ending)
        near_rates = np.einsum("sn,snj->jn", present / (near[1] * present.sum(axis=0)), steps)
        merge = np.vstack([np.eye(len(steady))[~steady], steady])
        if len(age) == 1:
            curves = np.vstack([curves[:, :, 0], years]).T
        return cls(menu, force, renews, years[:, None], merge, weights.T.copy(), curves, near_rates)

    def take(self, rows: Ints) -> "Service":
        curves = self.curves if self.curves.ndim == 2 else self.curves.take(rows, axis=2)
        return Service(*self[:5], self.weights.take(rows, axis=1), curves, self.near_rates.take(rows, axis=1))

    def near_costs(self, policies: Ints, prices: Prices) -> Floats:
        """By asset and policy: the yearly cost over the window, beyond that of doing no task."""
        amounts = np.ones((len(self.near_rates) + 2, len(prices.failure)))
        np.multiply(self.near_rates, prices.rate_factor * (prices.repair - prices.failure), out=amounts[:-2])
        amounts[-2] = prices.failure
        return np.asarray(amounts.T @ self.menu.effects.take(policies, axis=1))

    def best(self, policies: Ints, prices: Prices) -> Ints:
        return np.asarray(policies.take(self.near_costs(policies, prices).argmin(axis=1)))

    def _total(self, by_term: Floats, yearly: Floats) -> Floats:
        """By edge and asset: the terms' failures so far at these amounts each, plus a yearly amount."""
        amounts = self.merge @ by_term
        amounts[-1] += yearly
        if self.curves.ndim == 2:
            return np.asarray(self.curves @ amounts)
        total: Floats = self.years * amounts[-1]
        for curve, amount in zip(self.curves, amounts[:-1], strict=True):
            total += curve * amount
        return total

    def costs(self, policy: Ints, prices: Prices, less_yearly: Floats | float = 0) -> tuple[Floats, Floats]:
        """By edge and asset: the discounted cost so far, less a yearly amount, and the discounted years served."""
        effects, failures = self.menu.effects.take(policy, axis=1), self.weights * prices.rate_factor
        credit, induced = effects[:-2], effects[-2]
        by_term = failures * (prices.failure + credit * (prices.repair - prices.failure))
        so_far = self._total(by_term, effects[-1] + induced * prices.failure - less_yearly)
        if not self.renews:
            return so_far, self.years
        ended = self._total(failures * (1 - credit), induced + self.force)
        present = np.exp(-ended[:-1]) * _mean_decay(np.diff(ended, axis=0))
        cost, served = np.zeros_like(ended), np.zeros_like(ended)
        np.cumsum(present * np.diff(so_far, axis=0), axis=0, out=cost[1:])
        np.cumsum(present * np.diff(self.years, axis=0), axis=0, out=served[1:])
        return cost, served
