"""The cards on a report's first screen. Each has one figure, and one sentence that goes on from it."""

from collections.abc import Iterator

import numpy as np

from pmbasis.core.figures import counted, figure
from pmbasis.plans.plan import Plan
from pmbasis.reports.plan.changes import today_words
from pmbasis.reports.plan.decision import chances_of_decisions, opens_with_review
from pmbasis.reports.plan.review import review_headlines
from pmbasis.reports.words import Currency, chance_words, rough, whole

Headline = tuple[str, str]


def headlines_of(plan: Plan) -> list[Headline]:
    """Choose the cards by what the plan knows: costs, work orders, failure rates, or only its PMs."""
    summary = plan.summary
    if summary.rate is None:
        why = "no order is known to be a failure" if summary.log else "no asset has a type and there is no failure log"
        return [*_workload(plan), ("No forecast", f"is made, because {why}.")]
    if summary.review and opens_with_review(summary):
        return [*review_headlines(summary.review, Currency(summary.currency)), _failures(plan)]
    if not summary.budget:
        lacking = "No advice on cost", "is given, because the costs of failure and replacement are not known."
        return [*_workload(plan), _failures(plan), lacking]
    return [*_spend(plan), *_saving(plan), _failures(plan), *_sureness(plan)]


def _workload(plan: Plan) -> Iterator[Headline]:
    summary, jobs, calendar = plan.summary, plan._stages.schedule.recurring.jobs, plan._stages.schedule.calendar
    if (today := summary.against_today) and today.plan.tasks:
        count = f"{whole(today.plan.tasks)} jobs"
        hours = f"{whole(today.plan.hours)} hours", f"of PM are done in a usual year, in {count}."
        yield hours if today.plan.hours else (count, "of PM are done in a usual year.")
    if today and (cost := today.plan.task_cost):
        unpriced = int(np.isnan(jobs.cost).sum())
        without = f", without {counted(unpriced, 'PM')} for which no cost is given" * bool(unpriced)
        yield Currency(summary.currency).estimate(cost, 3), f"is the cost of that work{without}."
    if len(jobs):
        late, hours_behind = summary.counts.overdue_tasks, np.nansum(jobs.hours[jobs.overdue])
        catching_up = f", which is {whole(hours_behind)} hours of work" * bool(hours_behind)
        yield counted(late, "PM"), f"of {len(jobs):,} {'is' if late == 1 else 'are'} overdue today{catching_up}."
    if calendar and summary.rate is None and (weekly := np.sum(calendar.hours, axis=0)).any():
        monday = calendar.weeks.dates(7 * weekly.argmax())
        words = f"fall in the busiest week, from {monday}, against {whole(weekly.mean())} in an average one."
        yield f"{whole(weekly.max())} hours", words


def _spend(plan: Plan) -> Iterator[Headline]:
    summary, records = plan.summary, plan._stages.records
    if spend := summary.forecast[0].spend:
        unpriced = int((~(records.costs.priced & records.costs.tasks_priced))[records.active].sum())
        words = f"is to be spent this year, with {rough(spend.major_work)} on major work and {rough(spend.tasks)} on PM"
        words = words if spend.major_work else "is to be spent on PM this year"
        words += f", though some prices are missing for {counted(unpriced, 'asset')}" * bool(unpriced)
        yield Currency(summary.currency).estimate(spend.major_work + spend.tasks), f"{words}."


def _saving(plan: Plan) -> Iterator[Headline]:
    summary, found = plan.summary, plan.summary.against_today
    if not found or found.life_cycle_saving is None:
        return
    saving, years, today = found.life_cycle_saving, counted(summary.horizon_years, "year"), today_words(found)
    if abs(saving) < 0.5 and not summary.capital:
        if proposed := found.proposed_saving_per_year:
            yield Currency(summary.currency).estimate(proposed), "a year could be saved once the proposals are signed."
        else:
            yield "No change", f"to {today} is likely enough to pay."
        return
    bounds = f"{rough(found.life_cycle_saving_lower)} to {rough(found.life_cycle_saving_upper)}"
    words = f"is {'saved' if saving >= 0 else 'lost'} over {years} against {today}, with an 80% range of {bounds}."
    yield Currency(summary.currency).estimate(abs(saving)), words
    if found.payback_year is None:
        yield "No payback", f"is expected within {years}, counting only what is spent in that time."
    elif found.payback_year == summary.as_of.year:
        yield str(found.payback_year), "is the year of payback, since the plan is expected to cost less from the start."
    else:
        yield str(found.payback_year), "is the year of payback, when the expected savings have repaid the extra spend."


def _failures(plan: Plan) -> Headline:
    year, today = plan.summary.forecast[0], today_words(plan.summary.against_today)
    assert year.failures is not None
    planned, before = figure(year.failures.mean, 2), figure(year.failures_as_today, 2)
    against = f", much as under {today}" if planned == before else f", against {before} under {today}"
    against *= bool(plan._stages.records.tasks or year.replacements)
    count = " to ".join(dict.fromkeys(f"{bound:,.0f}" for bound in (year.failures.lower, year.failures.upper)))
    return f"{planned} failures", f"are expected this year (80% range {count}){against}."


def _sureness(plan: Plan) -> Iterator[Headline]:
    chances = chances_of_decisions(plan)
    if len(chances) == 1:
        yield chance_words(chances[0]).capitalize(), "is the chance that the one decision made on cost will save money."
    elif chances:
        yield f"{sum(chances):,.0f} of {len(chances):,}", "decisions and proposals can be expected to save money."
