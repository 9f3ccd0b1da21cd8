"""The fleet year by year, under the plan and doing nothing."""

import numpy as np

from pmbasis.lifedata.counts import predictive_bounds
from pmbasis.planning.decisions import Decisions
from pmbasis.planning.forecast import Course, Forecast, workload
from pmbasis.planning.pricing import NEVER
from pmbasis.planning.results import Expected, PlanYear, Spend


def plan_years(decisions: Decisions) -> list[PlanYear]:
    study, costs, programme = decisions.study, decisions.costs, decisions.programme
    planned, idle = (
        Forecast(study, costs, course, study.active) for course in (decisions.course, Course.doing_nothing(study))
    )
    failures, without = _expected(planned), _expected(idle)
    work, years = workload(study, decisions.course, decisions.years_to_due), study.site.horizon_years
    replaced = np.bincount(programme.replace_in[programme.replace_in != NEVER], minlength=years)
    spend = {
        "replacements": programme.spend(),
        "forced_repairs": np.nansum(costs.repair[programme.repair_now]) * (np.arange(years) == 0),
        "later_renewals": planned.renewal_cost,
        "tasks": np.array([study.site.costs.tasks.get(task, 0.0) for task in study.tasks]) @ work,
        "repairs": planned.repair_cost,
        "failures": planned.failure_cost,
    }
    spend |= {"total": np.sum(list(spend.values()), axis=0), "doing_nothing": idle.failure_cost + idle.renewal_cost}
    priced = costs.priced[study.active].any()
    return [
        PlanYear(
            year=study.as_of.year + at,
            failures=failures[at],
            failures_doing_nothing=without[at],
            defects_found=planned.found[at],
            replacements=replaced[at],
            tasks=dict(zip(study.tasks, work[:, at].tolist(), strict=True)),
            spend=Spend(**{name: amounts[at] for name, amounts in spend.items()}) if priced else None,
        )
        for at in range(years)
    ]


def _expected(forecast: Forecast) -> list[Expected]:
    lower, upper = predictive_bounds(forecast.failures, forecast.variance)
    return [Expected(mean=m, lower=a, upper=b) for m, a, b in zip(forecast.failures, lower, upper, strict=True)]
