"""Choosing a year, or none, for each replacement so that savings are greatest within each year's budget.

A price on each year's money gives an upper bound and a first schedule. SciPy's MILP solver then works on the
whole problem if it is small, or on the choices that those prices leave close. Beyond MOST_FOR_SOLVER assets
the first schedule stands, with the same bound.
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints

NEVER = -1
MOST_FOR_SOLVER = 50_000
_MOST_VARIABLES = 2_500
_MOST_PRICED = 4_000
_GOOD_ENOUGH = 1e-3  # for a problem too large to solve whole


@dataclass(frozen=True)
class Schedule:
    year: Ints
    saving: float
    bound: float
    method: Literal["unconstrained", "milp", "greedy"]
    timed_out: bool = False

    @property
    def gap(self) -> float:
        return max(1 - self.saving / self.bound, 0) if self.bound > 0 else 0


def schedule(savings: Floats, cost: Floats, budgets: Floats, seconds: float, known: Ints | None = None) -> Schedule:
    """`savings` is by asset and year. `known` is a schedule that fits, which the answer will not be worse than."""
    savings = np.where((savings > 0) & (cost[:, None] <= budgets), savings, 0)

    def total(year: Ints) -> float:
        return float(savings[year != NEVER, year[year != NEVER]].sum())

    def fits(year: Ints) -> bool:
        return bool((_spend(year, cost, len(budgets)) <= budgets * (1 + 1e-12)).all())

    free = np.where(savings.any(axis=1), savings.argmax(axis=1), NEVER)
    if fits(free):
        return Schedule(free, total(free), total(free), "unconstrained")
    prices = _prices(savings, cost, budgets)
    worth = np.where(savings > 0, savings - cost[:, None] * prices, -np.inf)
    bound = float(prices @ budgets + worth.max(axis=1, initial=0).sum())
    year = max([_greedy(savings, worth, cost, budgets), *([] if known is None else [known])], key=total)
    whole = (savings > 0).sum() <= _MOST_VARIABLES
    if not seconds or len(cost) > MOST_FOR_SOLVER:
        return Schedule(year, total(year), bound, "greedy")
    tolerance = 0 if whole else _GOOD_ENOUGH * bound
    solved, proven, timed_out = _solve(
        savings,
        cost,
        budgets,
        savings > 0 if whole else _close_choices(worth, year),
        year,
        seconds,
        tolerance,
    )
    year = solved if fits(solved) and total(solved) > total(year) else year
    return Schedule(year, total(year), min(bound, proven) if whole else bound, "milp", timed_out)


def _spend(year: Ints, cost: Floats, years: int) -> Floats:
    return np.bincount(year[year != NEVER], cost[year != NEVER], years).astype(float)


def _prices(savings: Floats, cost: Floats, budgets: Floats) -> Floats:
    """Minimise a smoothed Lagrangian bound. Any prices give a true bound, so a sample will do."""
    from scipy.optimize import minimize

    useful = np.flatnonzero(savings.any(axis=1))
    sample = useful[:: -(-len(useful) // _MOST_PRICED)]
    weight, room = cost[sample] / cost[sample].sum(), budgets / cost[useful].sum()
    ratio = savings[sample] / cost[sample, None]
    unit = float(weight @ ratio.max(axis=1))
    ratio = np.where(ratio > 0, ratio / unit, -np.inf)

    def bound(prices: Floats, softness: float) -> tuple[float, Floats]:
        worth = (ratio - prices) / softness
        top = worth.max(axis=1, initial=0)
        odds = np.exp(np.maximum(worth - top[:, None], -50))
        total = odds.sum(axis=1) + np.exp(-top)
        return float(prices @ room + softness * weight @ (top + np.log(total))), room - (weight / total) @ odds

    prices = np.zeros(len(budgets))
    for softness in (0.1, 0.01, 0.001):
        options: Any = {"maxiter": 60, "gtol": 1e-4 * float(room.max())}
        prices = minimize(
            bound,
            prices,
            args=(softness,),
            method="L-BFGS-B",
            jac=True,
            bounds=[(0, None)] * len(prices),
            options=options,
        ).x
    return prices * unit


def _greedy(savings: Floats, worth: Floats, cost: Floats, budgets: Floats) -> Ints:
    """The best value for money goes first, to its best year with room. Then each moves to a better year if it can."""
    year, room = np.full(len(cost), NEVER), budgets.astype(float)
    order = np.argsort(-worth.max(axis=1) / cost, kind="stable").tolist()
    for merit, least in ((worth, -np.inf), (savings, 0)):
        for asset in order:
            if year[asset] != NEVER:
                room[year[asset]] += cost[asset]
            open_years = np.where(room >= cost[asset] * (1 - 1e-13), merit[asset], least)
            best = int(open_years.argmax())
            year[asset] = best if open_years[best] > least else NEVER
            room[best] -= cost[asset] * (year[asset] != NEVER)
    return year


def _close_choices(worth: Floats, year: Ints) -> Flags:
    """The choices that lose least against each asset's present one."""
    assets = np.arange(len(year))
    loss = np.where(year == NEVER, 0, worth[assets, year])[:, None] - worth
    loss[assets[year != NEVER], year[year != NEVER]] = np.inf
    count = min(_MOST_VARIABLES // 2, loss.size - 1)
    close = np.zeros(loss.size, bool)
    close[np.argpartition(loss.ravel(), count)[:count]] = True
    close = close.reshape(loss.shape) & np.isfinite(loss)
    moving = close.any(axis=1) & (year != NEVER)
    close[assets[moving], year[moving]] = True
    return np.asarray(close)


def _solve(
    savings: Floats,
    cost: Floats,
    budgets: Floats,
    choices: Flags,
    year: Ints,
    seconds: float,
    tolerance: float,
) -> tuple[Ints, float, bool]:
    """Assets with no choice keep their year. The node limit ends a search the same way on any machine."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array

    assets, years = np.nonzero(choices)
    if not len(assets):
        return year, np.inf, False
    solved = np.where(choices.any(axis=1), NEVER, year)
    room, scale = budgets - _spend(solved, cost, len(budgets)), float(savings[choices].max()) / 1e3
    columns, unit = np.arange(len(assets)), float(cost[assets].max()) / 1e3
    rows = np.unique(assets, return_inverse=True)[1]
    found = milp(
        -savings[choices] / scale,
        integrality=np.ones(len(assets), np.int64),
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(coo_array((np.ones(len(assets)), (rows, columns))).tocsr(), ub=1),
            LinearConstraint(
                coo_array((cost[assets] / unit, (years, columns)), (len(room), len(assets))).tocsr(),
                ub=room / unit,
            ),
        ],
        options={
            "time_limit": seconds,
            "node_limit": 300,
            "mip_rel_gap": max(tolerance / float(np.where(choices, savings, 0).max(axis=1).sum()), 1e-9),
        },
    )
    timed_out = "time limit" in found.message.lower()
    if found.x is None:
        return year, np.inf, timed_out
    solved[assets[found.x > 0.5]] = years[found.x > 0.5]
    return solved, np.inf if found.mip_dual_bound is None else -found.mip_dual_bound * scale, timed_out
