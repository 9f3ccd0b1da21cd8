"""Expected failures, work and spend by year."""

from dataclasses import dataclass

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.labels import split_by
from pmbasis.planning.costs import AssetCosts
from pmbasis.planning.pricing import NEVER
from pmbasis.planning.study import Fleet, Study
from pmbasis.rates.curves import STEADY

_STEPS_WHEN_RENEWING = 6  # a year
_AT_A_TIME = 2000


@dataclass(frozen=True)
class Course:
    """What is done with each asset. Intervals are by asset and task."""

    replace_in: Ints  # years from now, or NEVER
    intervals: Floats
    new_intervals: Floats
    new_life: Floats

    @classmethod
    def doing_nothing(cls, study: Study) -> "Course":
        count = len(study.register)
        idle = np.full((count, len(study.tasks)), np.inf)
        return cls(np.full(count, NEVER), idle, idle, np.full(count, np.inf))


class Forecast:
    """Totals by year over these assets. Money is not discounted, and a cost that is not given counts as 0.

    With `replace_in`, which goes with `among`, an asset may be listed once for each of several years.
    """

    def __init__(
        self, study: Study, costs: AssetCosts, course: Course, among: Ints, replace_in: Ints | None = None
    ) -> None:
        self.study, self.course, years = study, course, study.site.horizon_years
        self.failures, self.found, self.failure_cost, self.repair_cost, self.renewal_cost = np.zeros((5, years))
        self.failures_by_asset = np.zeros(len(among))
        self._by_multiplier = np.zeros((len(study.old.rates.multipliers.mean), years))
        self._own_variance = np.zeros(years)
        failure, repair, replacement = map(np.nan_to_num, (costs.failure, costs.repair, costs.replacement))
        planned = course.replace_in[among] if replace_in is None else replace_in
        for same in split_by(study.old.rates.model_of[among], study.renews[among]):
            for rows in (same[start : start + _AT_A_TIME] for start in range(0, len(same), _AT_A_TIME)):
                index = among[rows]
                failures, found, renewals = self._follow(index, planned[rows])
                self.failures_by_asset[rows] = failures.sum(axis=1)
                self.failures += failures.sum(axis=0)
                self.found += found.sum(axis=0)
                self.failure_cost += failure[index] @ failures
                self.repair_cost += repair[index] @ found
                self.renewal_cost += replacement[index] @ renewals

    @property
    def variance(self) -> Floats:
        """Of each year's expected failures, in proportion to that of the assets now in place."""
        shared = self.study.old.rates.multipliers.variance(self._by_multiplier) + self._own_variance
        spread = shared / np.maximum(self._by_multiplier.sum(axis=0) ** 2, 1e-200)
        return np.asarray(self.failures**2 * (spread + self.study.estimate.year_spread))

    def _hazards(
        self, fleet: Fleet, index: Ints, ages: Floats, intervals: Floats
    ) -> tuple[Floats, Floats, list[tuple[Floats, Floats]]]:
        """By asset and step: failures left and defects found, if it serves. Then each term's weight and steps."""
        model, weights = fleet.rates.model(index[0]), fleet.rates.weights(index)
        prevented, spans = weights * self.study.prevented(fleet, index, intervals), np.diff(ages)
        weights -= prevented
        steady = [term.behaviour.curve is STEADY for term in model.terms]
        steps = [
            spans if same else np.diff(term.behaviour.curve.cumulative(ages))
            for term, same in zip(model.terms, steady, strict=True)
        ]
        left, found = (
            spans * (weights @ steady + self.study.induced_rate(intervals))[:, None],
            spans * (prevented @ steady)[:, None],
        )
        for at in np.flatnonzero(np.logical_not(steady)):
            left += steps[at] * weights[:, at, None]
            found += steps[at] * prevented[:, at, None]
        return left, found, list(zip(weights.T, steps, strict=True))

    def _follow(self, index: Ints, planned: Ints) -> tuple[Floats, Floats, Floats]:
        """By asset and year: failures, defects found, and renewals other than the planned first one."""
        study, course, years = self.study, self.course, self.study.site.horizon_years
        renews = bool(study.renews[index[0]])
        per_year = _STEPS_WHEN_RENEWING if renews else 1
        edges = np.arange(years * per_year + 1) / per_year

        def yearly(steps: Floats) -> Floats:
            return np.asarray(steps.reshape(len(index), years, per_year).sum(axis=2)) if renews else steps

        end = np.minimum(np.where(planned == NEVER, np.inf, planned), study.years_left[index])
        ages = study.age[index, None] + np.minimum(edges, end[:, None])
        left, found, by_term = self._hazards(study.old, index, ages, course.intervals[index])
        failures, rates = left, study.old.rates
        if renews:
            serving, reached = _survival(left)
            failures, found = left * serving, found * serving
        for which, (weights, steps) in zip(rates.multiplier_of[index].T, by_term, strict=False):
            steps = yearly(steps * serving) if renews else steps
            for same in split_by(which):
                self._by_multiplier[which[same[0]]] += weights[same] @ (
                    steps if len(same) == len(index) else steps[same]
                )
        self._own_variance += rates.own_spread[index] @ yearly(failures) ** 2

        renewals = np.zeros_like(failures)
        moving = np.flatnonzero((planned != NEVER) | renews)
        for same in split_by(study.new.rates.model_of[index[moving]]):
            rows = moving[same]
            fails, finds, _ = self._hazards(study.new, index[rows], edges[None], course.new_intervals[index[rows]])
            life = np.minimum(course.new_life[index[rows]] * per_year, len(edges) - 1).astype(int)
            if renews:
                first = np.where(planned[rows, None] * per_year == np.arange(len(edges) - 1), reached[rows, :-1], 0)
                more = _renewing_successors(fails, finds, life, first, failures[rows])
            else:
                more = _patched_successors(fails, finds, life, planned[rows])
            in_service = np.clip((study.years_left[index[rows], None] - edges[:-1]) * per_year, 0, 1)
            for total, extra in zip((failures, found, renewals), more, strict=True):
                total[rows] += extra * in_service
        return yearly(failures), yearly(found), yearly(renewals)


def _patched_successors(fails: Floats, finds: Floats, life: Ints, planned: Ints) -> tuple[Floats, Floats, Floats]:
    """From failures and finds by age to the same by year, and renewals: each unit serves exactly its life."""
    since, rows = np.arange(fails.shape[1]) - planned[:, None], np.arange(len(life))[:, None]
    age = since % life[:, None]
    return fails[rows, age] * (since >= 0), finds[rows, age] * (since >= 0), 1.0 * ((since > 0) & (age == 0))


def _renewing_successors(
    fails: Floats, finds: Floats, life: Ints, planned: Floats, forced: Floats
) -> tuple[Floats, Floats, Floats]:
    """The renewal equation. A unit that follows a failure starts half at that step's start, half at its end."""
    steps, rows = fails.shape[1], np.arange(len(life))
    serving, reached = _survival(fails)
    serving *= np.arange(steps) < life[:, None]
    fails, finds = fails * serving, finds * serving
    started, failures, defects, renewals = np.zeros((4, *fails.shape))
    failed = np.zeros(len(life))
    for step in range(steps):
        aged = np.where(step >= life, started[rows, step - life] * reached[rows, life], 0)
        started[:, step] = planned[:, step] + aged + failed / 2
        history = started[:, step::-1]
        failed = (forced[:, step] + np.einsum("na,na->n", history, fails[:, : step + 1])) / (1 - fails[:, 0] / 2)
        started[:, step] += failed / 2
        failures[:, step], renewals[:, step] = failed - forced[:, step], aged + failed
        defects[:, step] = np.einsum("na,na->n", history, finds[:, : step + 1])
    return failures, defects, renewals


def _survival(hazard: Floats) -> tuple[Floats, Floats]:
    """The mean chance of being in service during each step, and the chance at each edge."""
    reached = np.exp(-np.column_stack([np.zeros(len(hazard)), hazard.cumsum(axis=1)]))
    hazard = np.maximum(hazard, 1e-12)
    return reached[:, :-1] * -np.expm1(-hazard) / hazard, reached


def workload(study: Study, course: Course, years_to_due: Floats) -> Ints:
    """How often each task falls in each year. Overdue work falls in the first."""
    active, edges = study.active, np.arange(study.site.horizon_years + 1.0)
    replaced = np.where(course.replace_in == NEVER, np.inf, course.replace_in)
    counts = np.zeros((len(study.tasks), len(edges) - 1), np.int64)
    for task in range(len(study.tasks)):
        for first, interval, end in (
            (np.maximum(years_to_due[:, task], 0), course.intervals[:, task], np.minimum(replaced, study.years_left)),
            (replaced + course.new_intervals[:, task], course.new_intervals[:, task], study.years_left),
        ):
            index = active[np.isfinite(first[active] + interval[active])]
            for part in np.array_split(index, len(index) // 20_000 + 1):
                span = np.minimum(edges, end[part, None]) - first[part, None]
                done = np.maximum(np.ceil(span / interval[part, None] - 1e-9), 0)
                counts[task] += np.diff(done.sum(axis=0)).astype(np.int64)
    return counts
