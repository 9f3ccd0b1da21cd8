"""Expected failures, finds and renewals by year, for a given course of action."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmbasis.choices.cost import Prices, cost_of
from pmbasis.choices.discounting import annuity
from pmbasis.choices.fleet import Fleets
from pmbasis.choices.major_work import in_tables
from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.labels import split_by
from pmbasis.rates.fleet import Cohort
from pmbasis.rates.maintained import Maintained
from pmbasis.rates.model import OwnCosts
from pmbasis.records.records import Records
from pmbasis.schedule.budget import spend_by_year
from pmbasis.schedule.course import Course
from pmbasis.schedule.successors import Happenings, patched_successors, renewing_successors, survival
from pmbasis.schedule.year_prices import NEVER
from pmbasis.tasks.due import NextDue
from pmbasis.tasks.outcome import Future

_STEPS_WHEN_RENEWING = 6  # a year


@dataclass(frozen=True)
class Projection:
    """Totals by year. Money is not discounted, and a cost that is not given counts as 0."""

    failures: Floats
    variance: Floats  # of the expected failures
    defects_found: Floats
    failure_cost: Floats
    repair_cost: Floats
    replacement_cost: Floats  # of planned first replacements, for the assets that live to see them
    part_renewal_cost: Floats
    renewal_cost: Floats
    gone: Floats  # assets that a failure retires
    failures_by_asset: Floats  # over all the years
    spend_by_asset: Floats  # likewise, and discounted, on all but its tasks


class _Hazards(NamedTuple):
    """The events of each step while an asset serves, by step and asset."""

    failures: Floats
    defects_found: Floats
    by_mode: list[Floats]  # the failures
    failure_price: Floats  # by asset: the mean cost of one, over its modes
    repair_price: Floats


def project(records: Records, fleets: Fleets, course: Course, among: Ints) -> Projection:
    """Add up the expected failures, finds and spend of each year under a course.

    `course` goes row for row with the assets in `among`, where an asset may stand several times.
    """
    rates, costs, years = fleets.in_place.rates, records.costs, records.site.horizon_years
    failures, found, failure_cost, repair_cost, replacement_cost, part_cost, renewal_cost, own_variance = np.zeros(
        (8, years)
    )
    gone, spend, force = np.zeros(years), np.zeros(len(among)), records.force
    at_start = np.exp(-force * np.arange(years))
    in_year = at_start * annuity(1.0, force)
    by_asset, by_multiplier = np.zeros(len(among)), np.zeros((len(rates.multipliers), years))
    maintained = fleets.in_place.in_few_cohorts
    for same in split_by(maintained.upkeep_of[among], records.on_failure.codes[among]):
        for rows in in_tables(same, maintained.cohort(among[same]).at_a_time):
            index, own = among[rows], course.take(rows)
            happen, own_failures, on_failures, on_repairs = _follow(records, fleets, own, index, by_multiplier)
            by_asset[rows] = happen.failures.sum(axis=0)
            failures += happen.failures.sum(axis=1)
            found += happen.defects_found.sum(axis=1)
            replacement = np.nan_to_num(costs.replacement[index])
            ended = own_failures * records.failure_ends_it[index]
            replacing = _paid_by_survivors(own.replace_in, replacement, ended)
            renewing = _paid_by_survivors(own.renew_in, own.renewal_prices(records, index), ended)
            failure_cost += on_failures.sum(axis=1)
            repair_cost += on_repairs.sum(axis=1)
            renewal_cost += happen.renewals @ replacement
            replacement_cost += spend_by_year(own.replace_in, replacing, years)
            part_cost += spend_by_year(own.renew_in, renewing, years)
            spend[rows] = in_year @ on_failures + in_year @ on_repairs
            spend[rows] += (in_year if ended.any() else at_start) @ happen.renewals * replacement
            spend[rows] += replacing * at_start[own.replace_in] + renewing * at_start[own.renew_in]
            gone += happen.failures @ records.on_failure.take(index).equals("retire")
            own_variance += own_failures**2 @ rates.own_spread[index]

    # Successors are taken to be as uncertain, in proportion, as the assets now in place.
    in_place_variance = rates.multipliers.variance(by_multiplier) + own_variance
    spread = in_place_variance / np.maximum(by_multiplier.sum(axis=0) ** 2, 1e-200) + rates.multipliers.year_spread
    spread += rates.multipliers.drift * (np.arange(years) + 0.5)
    money = failure_cost, repair_cost, replacement_cost, part_cost, renewal_cost
    return Projection(failures, failures**2 * spread, found, *money, gone, by_asset, spend)


def _paid_by_survivors(year: Ints, price: Floats, ended: Floats) -> Floats:
    """Give the expected spend on each asset's work in `year`, which is paid only if the asset is still there.

    `ended` is the chance that a failure ends the asset, by year and asset.
    """
    gone = (ended * (np.arange(len(ended))[:, None] < year)).sum(axis=0) if ended.any() else 0
    return np.where(year == NEVER, 0, price * (1 - gone))


def _hazards(records: Records, assets: Maintained, future: Future, intervals: Floats) -> _Hazards:
    outcome, prices = assets.over_time(future, intervals), Prices.of(records, assets)
    spans = np.diff(future.years, axis=0)
    failures, repairs = outcome.all_failures.mean() * spans, outcome.repairs.mean() * spans
    failure_price, repair_price = prices.caused_failure, prices.repair[:, 0]
    if any(term.behaviour.costs != OwnCosts() for term in assets.cohort.model.terms):
        failure_price = _mean_price(cost_of(outcome, prices).of_failures.mean() * spans, failures)
        repair_price = _mean_price(outcome.repairs.times(prices.repair).mean() * spans, repairs)
    by_mode = [rates * spans for rates in outcome.failures.by_mode()]
    return _Hazards(failures, repairs, by_mode, failure_price, repair_price)


def _mean_price(cost: Floats, events: Floats) -> Floats:
    return np.asarray(cost.sum(axis=0) / np.maximum(events.sum(axis=0), 1e-300))


def _survival_in_place(records: Records, cohort: Cohort, own: _Hazards) -> tuple[Floats, Floats]:
    """As `survival`, but the first also allows for survivors having the lower of the uncertain rates.

    Under a gamma rate of spread v, the chance of no failure is (1 + v H)^(−1 / v). Like for like, a high rate would
    carry over to the successors and make up for that, so there the mean rate is used.
    """
    by_term = np.column_stack([failures.sum(axis=0) for failures in own.by_mode])
    carries_over = records.like_for_like[cohort.index] & (records.on_failure.at(cohort.index[0]) == "renew")
    spread = np.where(carries_over, 1e-9, cohort.spread(by_term))
    hazard = np.diff(np.log1p(spread * own.failures.cumsum(axis=0)) / spread, axis=0, prepend=0)
    serving, reached = survival(hazard)
    return serving * np.divide(hazard, own.failures, np.ones_like(hazard), where=own.failures > 0), reached


def _follow(
    records: Records, fleets: Fleets, course: Course, index: Ints, by_multiplier: Floats
) -> tuple[Happenings, Floats, Floats, Floats]:
    """Give by year and asset all that happens in its place, its own failures, and the money for failures and repairs.

    Its own failures are also added to `by_multiplier`.
    """
    renews, years, planned = bool(records.failure_ends_it[index[0]]), records.site.horizon_years, course.replace_in
    refilled = records.on_failure.at(index[0]) == "renew"
    per_year = _STEPS_WHEN_RENEWING if renews else 1
    edges = np.arange(years * per_year + 1)[:, None] / per_year

    def yearly(steps: Floats) -> Floats:
        return np.asarray(steps.reshape(years, per_year, -1).sum(axis=1)) if renews else steps

    end = np.minimum(np.where(planned == NEVER, np.inf, planned), records.years_left[index])
    due = records.next_due.take(index)
    assets = fleets.in_place.in_few_cohorts.cohort(index)
    future = assets.future(records.age[index], np.minimum(edges, end), due, renews, course.renewal(records))
    own = _hazards(records, assets, future, course.intervals)
    serving, reached = _survival_in_place(records, assets.cohort, own) if renews else (np.ones(1), np.ones(1))
    happen = Happenings(own.failures * serving, own.defects_found * serving, np.zeros_like(own.failures))
    own_failures = yearly(happen.failures).copy()
    on_failures, on_repairs = happen.failures * own.failure_price, happen.defects_found * own.repair_price
    for which, failures in zip(assets.cohort.multiplier_of.T, own.by_mode, strict=True):
        failures = yearly(failures * serving) if renews else failures
        if (which == which[0]).all():
            by_multiplier[which[0]] += failures.sum(axis=1)
        else:
            np.add.at(by_multiplier, which, failures.T)

    followed, successors = np.flatnonzero((planned != NEVER) | refilled), fleets.successors.in_few_cohorts
    for rows in (followed[same] for same in split_by(successors.upkeep_of[index[followed]])):
        assets = successors.cohort(index[rows])
        from_new = assets.future(np.zeros(1), edges, NextDue.from_new(course.new_intervals[rows].shape), renews)
        new = _hazards(records, assets, from_new, course.new_intervals[rows])
        life = np.minimum(course.new_life_years[rows] * per_year, len(edges) - 1).astype(int)
        if renews:
            as_planned = np.where(planned[rows] == edges[:-1], reached[:-1, rows], 0)
            more = renewing_successors(
                new.failures, new.defects_found, life, as_planned, happen.failures[:, rows], refilled
            )
        else:
            more = patched_successors(new.failures, new.defects_found, life, planned[rows])
        in_service = np.clip((records.years_left[index[rows]] - edges[:-1]) * per_year, 0, 1)
        for total, extra in zip(happen, more, strict=True):
            total[:, rows] += extra * in_service
        on_failures[:, rows] += more.failures * in_service * new.failure_price
        on_repairs[:, rows] += more.defects_found * in_service * new.repair_price
    return Happenings(*map(yearly, happen)), own_failures, yearly(on_failures), yearly(on_repairs)
