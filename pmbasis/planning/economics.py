"""Keep or replace: the life-cycle cost of each option, and how firm the choice is.

A chain of replacements, each kept for its best life, has one equivalent yearly cost. The asset in place is
worth keeping for as long as it costs less than that. The comparison looks 200 years ahead whatever the
horizon, which only divides "replace in year r" from "keep".
"""

from dataclasses import dataclass, replace

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.planning.lifecycle import Prices, Service, annuity
from pmbasis.planning.policies import NO_TASKS, TEMPLATE

OPTIONS = ("run-to-failure", "template", "best-intervals", "replace")
IDLE, MONITOR, REPLACE = range(3)  # the kinds of option, between which a choice can flip
NEW_EDGES = np.array([*range(20), *range(20, 60, 2), *range(60, 100, 5), 100, 125, 150, 200], float)
FLIP_RANGE = 100
_COST_STEPS, _RATE_STEPS = (3, 10, FLIP_RANGE), (2, 6, 1000)


def old_edges(horizon: int) -> Floats:
    return np.unique([*range(horizon + 1), *range(5, 61, 5), 70, 80, 100, 125, 150, 200]).astype(float)


@dataclass(frozen=True)
class Costing:
    """The three ways to keep an asset are no tasks, the template, and the best intervals."""

    policies: list[Ints]  # by way, then asset
    excess: list[Floats]  # by way, then year of replacement and asset: cost beyond that of replacing now
    yearly_new: Floats
    new_policy: Ints
    new_costs: Floats  # by life and asset


@dataclass(frozen=True)
class Contest:
    """Assets in place against their replacements."""

    old: Service
    new: Service
    horizon: int
    failure_cost: Floats
    repair_cost: Floats
    replacement_cost: Floats
    repair_due: Floats  # paid now unless the asset is replaced now
    like_for_like: bool

    def take(self, rows: Ints) -> "Contest":
        return replace(
            self,
            old=self.old.take(rows),
            new=self.new.take(rows),
            failure_cost=self.failure_cost[rows],
            repair_cost=self.repair_cost[rows],
            replacement_cost=self.replacement_cost[rows],
            repair_due=self.repair_due[rows],
        )

    def prices(self, cost_factor: Floats | float = 1, rate_factor: Floats | float = 1) -> Prices:
        return Prices(self.failure_cost * cost_factor, self.repair_cost, np.ones_like(self.repair_cost) * rate_factor)

    @property
    def ways(self) -> dict[int, int]:
        """The kind of each way that is allowed and differs from the others."""
        menu = self.old.menu
        allowed = (menu.may_idle, not menu.template_idles, len(menu.open) > 0)
        return {way: MONITOR if way else IDLE for way in range(3) if allowed[way]}

    def cost(self, prices: Prices, ways: list[int]) -> Costing:
        old, new, count = self.old, self.new, len(self.failure_cost)
        new_prices = prices if self.like_for_like else replace(prices, rate_factor=np.ones(count))
        new_policy = new.best(np.append(np.arange(int(new.menu.may_idle)), new.menu.open), new_prices)
        running, served = new.costs(new_policy, new_prices)
        new_costs = (running[1:] + self.replacement_cost) / served[1:]
        yearly = new_costs.min(axis=0)
        best = old.best(old.menu.open, prices) if len(old.menu.open) else np.full(count, TEMPLATE)
        policies = [np.full(count, NO_TASKS), np.full(count, TEMPLATE), best]
        excess = [old.costs(policies[way], prices, yearly)[0] for way in ways]
        for curve in excess if self.repair_due.any() else ():
            curve[1:] += self.repair_due
        return Costing([policies[way] for way in ways], excess, yearly, new_policy, new_costs)

    def by_kind(self, costing: Costing) -> Floats:
        """The least excess cost of each kind of option; infinite where the rules allow none."""
        least = np.full((3, len(self.failure_cost)), np.inf)
        for kind, curve in zip(self.ways.values(), costing.excess, strict=True):
            least[kind] = np.minimum(least[kind], curve[self.horizon :].min(axis=0))
            least[REPLACE] = np.minimum(least[REPLACE], curve[: self.horizon].min(axis=0))
        least[REPLACE] += 1e-9 * self.replacement_cost  # a tie keeps the asset
        return least

    def base_cost(self, costing: Costing) -> Floats:
        """Of replacing now: all that is paid to the horizon, plus the share of a new asset used up by then."""
        force = self.old.force
        years = annuity(np.array(float(self.horizon)), force)
        return np.asarray(costing.yearly_new * years + self.replacement_cost * np.exp(-force * self.horizon))


@dataclass(frozen=True)
class Firmness:
    flip_factor: Floats  # on the failure cost; NaN if the choice holds throughout FLIP_RANGE
    flips_to: Ints
    probability: Floats


def firmness(contest: Contest, least: Floats, spread: Floats) -> Firmness:
    """Search each way for the failure cost, and for the rate, at which another kind of option wins."""
    from scipy.special import gammainc

    count, kind = least.shape[1], least.argmin(axis=0)
    assets = np.tile(np.arange(count), 4)
    by_rate, upward = np.repeat([[False, False, True, True], [False, True, False, True]], count, axis=1)
    start = _margin(least, kind)[0][assets]
    wanted = np.flatnonzero(upward | (kind[assets] > min(contest.ways.values())))
    factor, winner = np.where(upward, np.inf, 0.0), np.zeros(4 * count, np.int64)

    def margin(searches: Ints, at: Floats) -> tuple[Floats, Ints]:
        part = contest.take(assets[searches])
        prices = part.prices(np.where(by_rate[searches], 1, at), np.where(by_rate[searches], at, 1))
        return _margin(part.by_kind(part.cost(prices, list(part.ways))), kind[assets[searches]])

    held, held_margin = np.ones(4 * count), start.copy()
    lost, lost_margin = np.full(4 * count, np.nan), np.zeros(4 * count)
    for steps in zip(_COST_STEPS, _RATE_STEPS, strict=True):
        at = np.where(by_rate[wanted], steps[1], steps[0]) ** np.where(upward[wanted], 1.0, -1.0)
        value, winner[wanted] = margin(wanted, at)
        flipped = value < 0
        lost[wanted[flipped]], lost_margin[wanted[flipped]] = at[flipped], value[flipped]
        wanted = wanted[~flipped]
        held[wanted], held_margin[wanted] = at[~flipped], value[~flipped]
        if not len(wanted):
            break

    wanted, last_side = np.flatnonzero(~np.isnan(lost)), np.zeros(4 * count, np.int64)
    for _ in range(40):  # false position, halving the end that stays (Illinois)
        share = held_margin[wanted] / (held_margin[wanted] - lost_margin[wanted])
        at = held[wanted] + share * (lost[wanted] - held[wanted])
        settled = np.abs(at - factor[wanted]) < np.where(by_rate[wanted], 3e-3, 3e-4) * at
        factor[wanted] = at
        wanted, at = wanted[~settled], at[~settled]
        if not len(wanted):
            break
        value, winner[wanted] = margin(wanted, at)
        for side, (ends, own, other) in enumerate(
            ((held, held_margin, lost_margin), (lost, lost_margin, held_margin)), 1
        ):
            moved: Flags = (value < 0) == (side == 2)
            ends[wanted[moved]], own[wanted[moved]] = at[moved], value[moved]
            other[wanted[moved & (last_side[wanted] == side)]] /= 2
            last_side[wanted[moved]] = side

    cost_down, cost_up, rate_down, rate_up = factor.reshape(4, count)
    up_is_nearer = np.minimum(cost_up, 1e9) * np.maximum(cost_down, 1e-9) < 1
    nearest = np.where(up_is_nearer, cost_up, cost_down)
    return Firmness(
        np.where(nearest > 0, nearest, np.nan),
        np.where(up_is_nearer, winner[count : 2 * count], winner[:count]),
        gammainc(1 / spread, rate_up / spread) - gammainc(1 / spread, rate_down / spread),
    )


def _margin(least: Floats, kind: Ints) -> tuple[Floats, Ints]:
    """How much dearer the best other kind is, and which that is."""
    others = np.where(np.arange(3)[:, None] == kind, np.inf, least)
    return others.min(axis=0) - np.take_along_axis(least, kind[None], 0)[0], others.argmin(axis=0)
