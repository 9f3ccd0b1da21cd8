"""The fleet's replacements: forced work first, then what pays, within the budget."""

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.figures import money
from pmbasis.core.progress import report_progress
from pmbasis.planning import rulings
from pmbasis.planning.advice import Advice
from pmbasis.planning.budget import MOST_FOR_SOLVER, Schedule, schedule, spend_by_year
from pmbasis.planning.forecast import Course, Forecast
from pmbasis.planning.pricing import NEVER
from pmbasis.planning.results import BudgetPoint, BudgetResult

_CURVE_MULTIPLES = (0, 0.25, 0.5, 1, 2, 4)


class Programme:
    """By asset: the year of replacement, the way it is kept until then, and what that costs."""

    def __init__(self, advice: Advice, budget: float | None) -> None:
        study, costs, found = advice.study, advice.costs, advice.candidates
        self.advice, self.budget, self.years = advice, budget, study.site.horizon_years
        force = np.where(study.years_left > 0, study.old.rulings.force, rulings.NO_FORCE)
        self.must_replace, self._must_act = force == rulings.REPLACE, force == rulings.REPAIR_OR_REPLACE
        assets = np.concatenate([np.empty(0, np.int64), *found.assets])
        savings, ways = (np.vstack([np.empty((0, self.years), np.int8), *rows]) for rows in (found.savings, found.ways))
        free = np.flatnonzero(~self.must_replace[assets])
        free = free[
            np.argsort(study.register.table.labels("id").take(assets[free]).texts())
        ]  # ties do not hang on row order
        self._assets, self._savings, self._ways = assets[free], savings[free].astype(float), ways[free]
        self._price = costs.replacement[self._assets]
        self._forced_spend = float(
            np.nansum(costs.replacement[self.must_replace]) + np.nansum(costs.repair[self._must_act])
        )

        report_progress("Scheduling replacements")
        self._schedule = self._solve(np.inf if budget is None else budget, study.site.solver_seconds)
        self.replace_in, self.way, self.cost = self._apply(self._schedule.year)
        self.repair_now = self._must_act & (self.replace_in != 0)
        self.forced = self.must_replace | self.repair_now
        self.wanted_in = np.full(len(force), NEVER)
        self.wanted_in[self._assets] = advice.best_year[self._assets]

    def _solve(self, budget: float, seconds: float, known: Ints | None = None) -> Schedule:
        budgets = np.full(self.years, budget)
        budgets[0] = max(budget - self._forced_spend, 0)
        return schedule(self._savings, self._price, budgets, seconds, known)

    def _apply(self, year: Ints) -> tuple[Ints, Ints, Floats]:
        advice, rows = self.advice, np.flatnonzero(year != NEVER)
        replace_in, way = np.where(self.must_replace, 0, NEVER), advice.keep_way.astype(np.int64)
        cost = np.where(self.must_replace, advice.option_costs[:, -1], advice.keep_cost)
        chosen = self._assets[rows]
        replace_in[chosen], way[chosen] = year[rows], self._ways[rows, year[rows]]
        cost[chosen] -= self._savings[rows, year[rows]]
        return replace_in, way, cost

    def spend(self) -> Floats:
        """On first replacements, by year."""
        return spend_by_year(self.replace_in, np.nan_to_num(self.advice.costs.replacement), self.years)

    @property
    def warnings(self) -> list[str]:
        if self.budget is None:
            return []
        warnings = []
        if self._forced_spend > self.budget:
            warnings.append(
                f"Forced work alone, {money(self._forced_spend)}, exceeds the budget of {money(self.budget)}. "
                "It is planned all the same, and nothing else is replaced in the first year."
            )
        if (self.advice.choice < 0).all():
            warnings.append("The budget is not applied, because there are no costs to schedule by.")
        if dear := int((self._price > self.budget).sum()):
            warnings.append(
                f"{dear:,} replacements that would pay each cost more than a year's budget, so they are left out."
            )
        if self._schedule.timed_out:
            warnings.append("The solver reached its time limit, so another machine may find another schedule.")
        return warnings

    def result(self, course: Course, failures: float) -> BudgetResult:
        """`failures` is the plan's total over the horizon."""
        found, wanted = self._schedule, self.wanted_in[self._assets]
        return BudgetResult(
            budget=self.budget,
            method=found.method,
            saving=found.saving,
            gap=found.gap,
            timed_out=found.timed_out,
            forced_spend=self._forced_spend,
            moved=int(((found.year != wanted) & (found.year != NEVER)).sum()),
            dropped=int((found.year == NEVER).sum()),
            curve=self._curve(course, failures) if 0 < len(self._assets) <= MOST_FOR_SOLVER else [],
        )

    def _curve(self, course: Course, failures: float) -> list[BudgetPoint]:
        """Other budgets, by the quick schedule alone. Each starts from the one below it."""
        study, costs = self.advice.study, self.advice.costs
        report_progress("Trying other budgets")

        unit = self.budget or float(f"{max(self.spend().max() / _CURVE_MULTIPLES[-1], self._price.min()):.2g}")
        years: dict[float, Ints] = {}
        year = None
        for budget in (unit * multiple for multiple in _CURVE_MULTIPLES):
            year = years[budget] = self._schedule.year if budget == self.budget else self._solve(budget, 0, year).year
        # Each distinct pair of asset and year is forecast once.
        tried = np.array([self._schedule.year, *years.values()]) - NEVER + (self.years + 1) * self._assets
        pairs, which = np.unique(tried, return_inverse=True)
        found = Forecast(study, costs, course, pairs // (self.years + 1), pairs % (self.years + 1) + NEVER)
        planned, *others = found.failures_by_asset[which.reshape(tried.shape)].sum(axis=1)
        return [
            BudgetPoint(
                budget=budget,
                replacements=int((year != NEVER).sum() + self.must_replace.sum()),
                failures=failures - planned + other,
                life_cycle_cost=float(np.nansum(self._apply(year)[2])),
            )
            for (budget, year), other in zip(years.items(), others, strict=True)
        ]
