"""Keep or replace: the life-cycle cost of each option.

A chain of replacements, each kept for its best life, has one equivalent yearly cost. The asset in place is
worth keeping for as long as it costs less than that. The comparison looks 200 years ahead whatever the
horizon, which only divides "replace in year r" from "keep".
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.planning.lifecycle import Prices, Service, annuity
from pmbasis.planning.policies import NO_TASKS, TEMPLATE

OPTIONS = ("run-to-failure", "template", "best-intervals", "replace")
IDLE, MONITOR, REPLACE = range(3)  # the kinds of option, between which a choice can flip
NEW_EDGES = np.array([*range(20), *range(20, 60, 2), *range(60, 100, 5), 100, 125, 150, 200], float)
_FIXED_POLICIES = np.array([[NO_TASKS], [TEMPLATE]])


def old_edges(horizon: int) -> Floats:
    return np.unique([*range(horizon + 1), *range(5, 61, 5), 70, 80, 100, 125, 150, 200]).astype(float)


class Costing(NamedTuple):
    """The three ways to keep an asset are no tasks, the template, and the best intervals."""

    excess: dict[int, Floats]  # by way, then year of replacement and asset: cost beyond that of replacing now
    best_policy: Ints
    new_policy: Ints
    new_costs: Floats  # yearly, by life and asset
    yearly_new: Floats


class Contest(NamedTuple):
    """Assets in place against their replacements."""

    old: Service
    new: Service
    money: Floats  # by asset: a failure, a repair, the replacement, and a repair that is due unless it is replaced now
    horizon: int
    like_for_like: bool

    def take(self, rows: Ints) -> "Contest":
        return Contest(self.old.take(rows), self.new.take(rows), self.money.take(rows, axis=1), *self[3:])

    @property
    def replacement_cost(self) -> Floats:
        return np.asarray(self.money[2])

    def prices(self, cost_factor: Floats | float = 1, rate_factor: Floats | float = 1) -> Prices:
        return Prices(self.money[0] * cost_factor, self.money[1], rate_factor)

    @property
    def ways(self) -> dict[int, int]:
        """The kind of each way that is allowed and differs from the others."""
        menu = self.old.menu
        allowed = (menu.may_idle, not menu.template_idles, len(menu.open) > 0)
        return {way: MONITOR if way else IDLE for way in range(3) if allowed[way]}

    def cost(self, prices: Prices, ways: Collection[int]) -> Costing:
        old, new = self.old, self.new
        new_prices = prices if self.like_for_like else Prices(prices.failure, prices.repair, 1)
        new_policy = new.best(new.menu.allowed, new_prices)
        running, served = new.costs(new_policy, new_prices)
        new_costs = running[1:]
        new_costs += self.replacement_cost
        new_costs *= 1 / served[1:]
        yearly = new_costs.min(axis=0)
        best = old.best(old.menu.open, prices) if len(old.menu.open) else _FIXED_POLICIES[TEMPLATE]
        excess = {way: old.costs((*_FIXED_POLICIES, best)[way], prices, yearly)[0] for way in ways}
        for curve in excess.values() if self.money[3].any() else ():
            curve[1:] += self.money[3]
        return Costing(excess, best, new_policy, new_costs, yearly)

    def by_kind(self, costing: Costing) -> Floats:
        """The least excess cost of each kind of option; infinite where the rules allow none."""
        least = np.full((3, self.money.shape[1]), np.inf)
        for way, kind in self.ways.items():
            curve = costing.excess[way]
            np.minimum(least[kind], curve[self.horizon :].min(axis=0), out=least[kind])
            np.minimum(least[REPLACE], curve[: self.horizon].min(axis=0), out=least[REPLACE])
        least[REPLACE] += 1e-9 * self.replacement_cost  # a tie keeps the asset
        return least

    def base_cost(self, costing: Costing) -> Floats:
        """Of replacing now: all that is paid to the horizon, plus the share of a new asset used up by then."""
        force = self.old.force
        years = annuity(np.array(float(self.horizon)), force)
        return np.asarray(costing.yearly_new * years + self.replacement_cost * np.exp(-force * self.horizon))
