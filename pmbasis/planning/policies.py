"""The sets of task intervals that are open to an asset."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from math import log, prod

import numpy as np

from pmbasis.basis.codes import parse_interval
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.planning.study import Fleet, Study

NO_TASKS, TEMPLATE = 0, 1  # the first two rows of every menu
_MOST_POLICIES = 4096


@dataclass(frozen=True)
class Menu:
    """One row for each policy. `open` and `proposals` are rows that do some task."""

    intervals: Floats
    effects: Floats  # a column for each policy: the credit on each term, then failures induced and cost, a year
    open: Ints  # those that the rules allow
    proposals: Ints  # those that an evaluation could allow
    may_idle: bool

    @cached_property
    def template_idles(self) -> bool:
        return bool(np.isinf(self.intervals[TEMPLATE]).all())

    @cached_property
    def allowed(self) -> Ints:
        return np.append(NO_TASKS, self.open) if self.may_idle else self.open


def whole_months(years: Floats) -> Floats:
    return np.maximum(np.round(12 * years), 1) / 12


def what_if_years(study: Study) -> Floats:
    """By task; NaN where the scenario leaves the interval alone."""
    fixed = study.site.what_if.intervals
    return np.array([parse_interval(fixed[task]) if task in fixed else np.nan for task in study.tasks])


def standing_intervals(study: Study, fleet: Fleet, index: Ints | slice) -> Floats:
    """The template's, or the scenario's where the template schedules the task, within the caps."""
    template, fixed = fleet.template_years[index], what_if_years(study)
    years = np.where(np.isnan(fixed) | np.isinf(template), template, fixed)
    return np.asarray(np.minimum(years, fleet.rulings.cap_years[index]))


def menu_keys(fleet: Fleet) -> list[Ints | Floats | Flags]:
    """Assets that agree in all of these have the same menu."""
    rulings = fleet.rulings
    by_task = (fleet.template_years, rulings.cap_years, rulings.needs_evaluation)
    return [
        fleet.rates.alike,
        *(firing.assets for firing in rulings.without_credit),
        rulings.never_run_to_failure,
        *(key for keys in by_task for key in keys.T),
    ]


@lru_cache(maxsize=256)
def _combinations(tasks: tuple[tuple[float, bool, float, float], ...], multiples: tuple[float, ...]) -> Floats:
    """Each task has its standing interval, whether that is fixed, the template's shortest, and its cap.

    With many tasks, the far multiples are given up, and then the first tasks keep their standing intervals.
    """
    nearest, standing = sorted({1.0, *multiples}, key=lambda multiple: abs(log(multiple))), [task[0] for task in tasks]
    for kept in range(len(nearest), -len(tasks) - 1, -1):
        choices = [
            [own]
            if fixed or at < -kept
            else sorted(
                {own, cap, *np.minimum(whole_months(shortest * np.array(nearest[: max(kept, 1)])), cap)}, reverse=True
            )
            for at, (own, fixed, shortest, cap) in enumerate(tasks)
        ]
        if prod(map(len, choices)) <= _MOST_POLICIES:
            break
    return np.array([[np.inf] * len(tasks), standing, *product(*choices)])


def build_menu(study: Study, fleet: Fleet, asset: int, may_change: bool) -> Menu:
    rulings, template = fleet.rulings, fleet.template_years[asset]
    standing = standing_intervals(study, fleet, np.array([asset]))[0]
    fixed = (~np.isnan(what_if_years(study)) & np.isfinite(template)) | (not may_change)
    limits = zip(
        standing.tolist(),
        fixed.tolist(),
        fleet.shortest_years[asset].tolist(),
        rulings.cap_years[asset].tolist(),
        strict=True,
    )
    intervals = _combinations(tuple(limits), tuple(study.basis.table("interval_choices").values()))
    held = rulings.needs_evaluation[asset] & np.isfinite(standing)
    works, within = np.isfinite(intervals).sum(axis=1) > 0, (intervals <= standing)[:, held].all(axis=1)
    may_drop_all = not (
        rulings.never_run_to_failure[asset]
        or held.any()
        or np.isfinite(rulings.cap_years[asset]).any()
        or np.isfinite(standing[fixed]).any()
    )
    return Menu(
        intervals,
        np.vstack(
            [study.credit(fleet, asset).by_term(intervals).T, study.induced_rate(intervals), study.task_cost(intervals)]
        ),
        np.flatnonzero(works & within),
        np.flatnonzero(works & np.isfinite(intervals[:, held]).all(axis=1) & held.any()),
        may_drop_all or not works[TEMPLATE],
    )
