"""The discounted cost of keeping assets in service up to each of a series of years.

Arrays have the assets on their last axis.
"""

from dataclasses import dataclass, replace

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.planning.policies import Menu
from pmbasis.rates.curves import STEADY
from pmbasis.rates.model import RateModel


@dataclass(frozen=True)
class Prices:
    """By asset. `rate_factor` scales the modelled failures, to ask what another rate would change."""

    failure: Floats
    repair: Floats
    rate_factor: Floats


def _mean_decay(exponent: Floats) -> Floats:
    """The mean of exp(−x) from 0 to the exponent."""
    exponent = np.maximum(exponent, 1e-12)
    return -np.expm1(-exponent) / exponent


def annuity(years: Floats, force: float) -> Floats:
    """Today's value of one a year, paid continuously. `force` is ln(1 + the discount rate)."""
    return years * _mean_decay(force * years)


@dataclass(frozen=True)
class Service:
    """Assets with one model and one menu, from their ages today."""

    menu: Menu
    edges: Floats  # years from now, from 0
    force: float
    renews: bool  # a failure ends the service; otherwise it is patched
    weights: Floats  # by term and asset
    varying: Ints  # the terms whose rate changes with age
    curves: Floats  # by varying term, edge and asset: failures so far; discounted when patched
    near_failures: Floats  # by term and asset: discounted, over the window in which intervals are chosen
    near_years: Floats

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
        varying = np.array([at for at, term in enumerate(model.terms) if term.behaviour.curve is not STEADY], np.int64)
        curves = np.zeros((len(varying), len(edges), len(age)))
        worth = np.diff(annuity(edges, force)) / np.diff(edges)
        for curve, at in zip(curves, varying.tolist(), strict=True):
            steps = np.diff(model.terms[at].behaviour.curve.cumulative(edges[:, None] + age), axis=0)
            np.cumsum(steps if renews else steps * worth[:, None], axis=0, out=curve[1:])
        near = np.linspace(0, window, 16 if renews else 6)
        steps = np.diff(model.cumulatives(near[:, None] + age), axis=0) * weights
        ending = steps.sum(axis=2) * renews + force * near[1]
        present = np.exp(ending - ending.cumsum(axis=0)) * _mean_decay(ending)
        failures = np.einsum("sn,snj->jn", present, steps)
        return cls(
            menu,
            edges,
            force,
            renews,
            weights.T.copy(),
            varying,
            curves,
            failures,
            near[1] * present.sum(axis=0),
        )

    def take(self, rows: Ints) -> "Service":
        return replace(
            self,
            weights=self.weights.take(rows, axis=1),
            curves=self.curves if self.curves.shape[2] == 1 else self.curves.take(rows, axis=2),
            near_failures=self.near_failures.take(rows, axis=1),
            near_years=self.near_years[rows],
        )

    def near_costs(self, policies: Ints, prices: Prices) -> Floats:
        """By asset and policy: the yearly cost over the window, beyond that of doing no task."""
        menu = self.menu
        gain = prices.rate_factor * (prices.repair - prices.failure) / self.near_years
        amounts = np.vstack([self.near_failures * gain, prices.failure, np.ones_like(gain)])
        return np.asarray(amounts.T @ np.vstack([menu.credit.T, menu.induced, menu.task_cost])[:, policies])

    def best(self, policies: Ints, prices: Prices) -> Ints:
        return np.asarray(policies[self.near_costs(policies, prices).argmin(axis=1)])

    def _total(self, by_term: Floats, yearly: Floats, years: Floats) -> Floats:
        """By edge and asset: the terms' failures so far at these amounts each, plus a yearly amount."""
        varying = by_term[self.varying]
        yearly = yearly + by_term.sum(axis=0) - varying.sum(axis=0)
        if self.curves.shape[2] == 1:
            return np.asarray(np.vstack([self.curves[:, :, 0], years]).T @ np.vstack([varying, yearly]))
        total = np.multiply.outer(years, yearly)
        for curve, amount in zip(self.curves, varying, strict=True):
            total += curve * amount
        return total

    def costs(self, policy: Ints, prices: Prices, less_yearly: Floats | float = 0) -> tuple[Floats, Floats]:
        """By edge and asset: the discounted cost so far, less a yearly amount, and the discounted years served."""
        menu, failures = self.menu, self.weights * prices.rate_factor
        found = failures * menu.credit.T[:, policy]
        by_term = (failures - found) * prices.failure + found * prices.repair
        yearly = menu.task_cost[policy] + menu.induced[policy] * prices.failure - less_yearly
        if not self.renews:
            years = annuity(self.edges, self.force)
            return self._total(by_term, yearly, years), years[:, None]
        ended = self._total(failures - found, menu.induced[policy] + self.force, self.edges)
        present = np.exp(-ended[:-1]) * _mean_decay(np.diff(ended, axis=0))
        cost, served = np.zeros_like(ended), np.zeros_like(ended)
        np.cumsum(present * np.diff(self._total(by_term, yearly, self.edges), axis=0), axis=0, out=cost[1:])
        np.cumsum(present * np.diff(self.edges)[:, None], axis=0, out=served[1:])
        return cost, served
