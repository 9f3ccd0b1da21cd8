"""Each asset's action, intervals and due dates, once rules, economics and the budget have had their say."""

import numpy as np

from pmbasis.core.arrays import Dates, Flags, Floats
from pmbasis.core.calendar import add_months, age_on
from pmbasis.core.labels import Labels
from pmbasis.planning.advice import Advice
from pmbasis.planning.costs import asset_costs
from pmbasis.planning.forecast import Course
from pmbasis.planning.pricing import NEVER
from pmbasis.planning.programme import Programme
from pmbasis.planning.register_columns import last_done_column
from pmbasis.planning.results import ACTIONS
from pmbasis.planning.study import Study
from pmbasis.rates.fleet import rate_bounds

_NO_DATE = np.datetime64("NaT", "D")


class Decisions:
    """By asset; or by asset and task."""

    def __init__(self, study: Study, budget: float | None) -> None:
        self.study, self.costs = study, asset_costs(study)
        self.retiring = study.years_left < study.site.horizon_years
        self.advice = Advice(study, self.costs, np.flatnonzero(self.costs.priced & ~self.retiring))
        self.programme = programme = Programme(self.advice, budget)

        intervals, share = self.advice.intervals(programme.way), study.old.rulings.interval_share
        followed_up = np.where(
            np.isinf(intervals), study.old.shortest_years, np.minimum(intervals, study.old.template_years)
        )
        self.intervals = np.where(
            np.isnan(share), intervals, np.maximum(np.floor(12 * share * followed_up + 1e-6), 1) / 12
        )
        self.course = Course(programme.replace_in, self.intervals, self.advice.new_intervals, self.advice.new_life)
        self.proposed = np.where(np.isnan(share) & (programme.replace_in != 0)[:, None], self.advice.proposed, np.nan)
        chosen = [np.isfinite(self.intervals).any(axis=1), programme.replace_in != NEVER, programme.way == 0]
        self.action = Labels(np.select([chosen[1], chosen[0], chosen[2]], [1, 0, 2], 3).astype(np.int32), ACTIONS)

        self.warnings = [*self.costs.warnings, *programme.warnings]
        self.last_done = self._last_done()
        # Work is not late merely because this plan finds that a shorter interval would pay.
        binding = np.where(np.isnan(share), np.maximum(self.intervals, self.advice.standing), self.intervals)
        today, late = np.datetime64(study.as_of), self._due(binding)
        self.overdue: Flags = late < today
        self.next_due = np.where(self.overdue, late, np.maximum(self._due(self.intervals), today))
        self.years_to_due = np.full(self.intervals.shape, np.nan)
        due = ~np.isnat(self.next_due)
        self.years_to_due[due] = age_on(np.array(study.as_of, "datetime64[D]"), self.next_due[due])
        self.without_record: Flags = due & np.isnat(self.last_done)

        rates = study.old.rates
        self.rate_after_pm, spread = study.induced_rate(self.intervals), np.ones(len(study.register))
        for model, index in rates.cohorts(study.active):
            by_term = rates.weights(index) * model.rates(study.age[index])
            self.rate_after_pm[index] += (by_term * (1 - study.prevented(study.old, index, self.intervals[index]))).sum(
                axis=1
            )
            spread[index] = rates.spread(index, by_term)
        self.rate_lower, self.rate_upper = rate_bounds(study.rate, spread)

    def _last_done(self) -> Dates:
        study = self.study
        last = np.full(self.intervals.shape, _NO_DATE)
        for at, task in enumerate(study.tasks):
            days = study.register.table.dates(last_done_column(task))
            if (later := days > np.datetime64(study.as_of)).any():
                self.warnings.append(
                    f"{later.sum():,} dates in {last_done_column(task)} are after the plan's date, first on row "
                    f"{study.register.table.rows[later][0]}. They do not count as done."
                )
            last[:, at] = np.where(later, _NO_DATE, days)
            if finding := study.findings.get(task):
                counts = study.old.rulings.due_from_test[:, at] | study.old.rulings.due_now[:, at]
                last[:, at] = np.fmax(last[:, at], np.where(counts, finding.day, _NO_DATE))
        return last

    def _due(self, intervals: Floats) -> Dates:
        """Nothing is due after an asset's retirement."""
        study, today = self.study, np.datetime64(self.study.as_of)
        scheduled = np.isfinite(intervals)
        due = add_months(self.last_done, np.where(scheduled, np.round(12 * intervals), 0).astype(np.int64))
        due = np.where(np.isnat(due), today, due)
        due = np.where(study.old.rulings.due_now, np.minimum(due, today), due)
        ended = np.maximum(due, today) >= study.register.table.dates("retired")[:, None]
        return np.where(scheduled & ~ended, due, _NO_DATE)
