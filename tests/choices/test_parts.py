"""The small parts of the choice, each against a calculation by hand."""

import math

import numpy as np
import pytest
from scipy import integrate

from pmbasis.choices.classes import bands
from pmbasis.choices.discounting import annuity, mean_decay
from pmbasis.choices.ladder import whole_months, whole_months_or_weeks
from pmbasis.choices.score import break_even, distance_to_flip, flip_of_a_bet, saving_range
from pmbasis.choices.window import coming_rates
from pmbasis.tasks.kinds.failure_finding import unavailability
from pmbasis.tasks.kinds.inspection import prevented_share
from tests.helpers import NO_DOUBT, plan_of, task, upload, wanted_years, weibull_type

TWO_TASKS = """
facts: {effectiveness: {table: {H: 1}}}
tasks:
  survey: {name: Survey, objective: o, kind: inspect, source: made up}
  grease: {name: Grease, objective: o, kind: service, source: made up}
  oil: {name: Oil, objective: o, kind: service, source: made up}
mechanisms:
  leak: {part: accessory, location: l, effect: e, time_code: R, rate: 0.2, warning_years: 1, consequence: 0.5,
    tasks: {survey: H, grease: H, oil: M}, source: made up}
templates: {unit: {intervals: {survey: {all: 1Y}, grease: {all: 3M}, oil: {all: 3M}}, source: made up}}
types: {unit: {description: d, template: unit, mechanisms: [leak], as_written: true, source: made up}}
"""


def test_discounting():
    assert annuity(10.0, 0.05) == pytest.approx((1 - math.exp(-0.5)) / 0.05) and annuity(10.0, 0) == pytest.approx(10)
    assert mean_decay(np.array([0, 2.0])) == pytest.approx([1, (1 - math.exp(-2)) / 2])


def test_intervals_are_whole_months_or_under_four_weeks():
    assert whole_months(np.array([0.01, 0.54, 0.55])) == pytest.approx([1 / 12, 6 / 12, 7 / 12])
    assert whole_months_or_weeks(np.array([2, 22, 26]) / 365.25) == pytest.approx([7 / 365.25, 21 / 365.25, 1 / 12])


def test_bands_are_a_factor_of_three_wide_about_the_median_of_their_peers():
    costs = np.array([100, 100, 100, 170, 180, 55, 900, 5000.0])
    assert bands(costs, np.array([0] * 7 + [1])).tolist() == [0, 0, 0, 0, 1, -1, 2, 0]


def test_a_range_and_the_factors_at_which_a_choice_turns():
    assert saving_range(np.arange(101.0)) == (10, 90)
    assert break_even(np.array([4.0, 0]), np.array([-10.0, -10])).tolist() == [2.5, np.inf]
    assert distance_to_flip(np.array([0.5, 2, 101, 0.009])) == pytest.approx([math.log(2), math.log(2), np.inf, np.inf])
    long_shot = np.array([1000.0, 1, 1])
    assert [flip_of_a_bet(long_shot, np.full(3, -10.0), weight) for weight in (1, 2)] == pytest.approx([30 / 1002, 10])


def test_an_inspection_against_the_sum_over_the_visits_within_a_warning_time():
    """Half of its misses are blind, so it sees 0.9 of the defects, and each time finds 0.8 / 0.9 of those."""
    random = np.random.default_rng(0)
    visits = np.floor(random.exponential(1.5, 400_000) / 2 + random.random(400_000))
    assert prevented_share(1.5, 2, 0.8, 0.5) == pytest.approx(0.9 * (1 - (1 / 9) ** visits).mean(), rel=0.005)


def test_a_test_that_misses_some_failures_for_ever():
    """With rare failures, those that it sees wait τ / 2 at first, and the others wait for a demand."""
    (down,) = unavailability(np.array([1e-4]), np.array([1e-2]), [(np.array([0.1]), 0.9)], blind_share=1)
    assert down == pytest.approx(1e-4 * (0.9 * 0.05 + 0.1 / 1e-2), rel=0.002)


def test_the_coming_rate_is_a_discounted_mean(write):
    stages = plan_of("id,type,age", "A,unit,10", knowledge=weibull_type(write, 3, 20))._stages
    assets = stages.choices.in_place.maintained.cohort(np.zeros(1, int))
    (rate,) = coming_rates(stages.records, assets, np.array([10.0]), np.array([10.0]))
    failures = integrate.quad(lambda t: 3 / 20 * ((10 + t) / 20) ** 2 * 1.05**-t, 0, 10)[0]
    assert rate[0, 0] == pytest.approx(failures / integrate.quad(lambda t: 1.05**-t, 0, 10)[0], rel=0.005)


def unit(write, *pms, site="", importance="minor", **more):
    programme = upload("id,task,interval", *(f"A,{own}" for own in pms))
    known = write("k.yaml", TWO_TASKS)
    rows = "id,type,installed,importance", f"A,unit,2010,{importance}"
    return plan_of(*rows, site=site + NO_DOUBT, programme=programme, knowledge=known, **more)


def test_the_whole_cost_equation(write):
    """Two services that are done half as often make the clock run 1 + 1 + 1 times as fast."""
    site = """
least_saving_share: 1000
induced_failures: {survey: 0.01}
costs: {failure: 10000, repair: 700, replacement: 1000000000, tasks: {survey: 300, grease: 20, oil: 30}}
"""
    plan = unit(write, "survey,2Y", "grease,6M", "oil,6M", site=site)
    found = (1 - math.exp(-2)) / 2
    failures, repairs, caused = 0.6 * (1 - found), 0.6 * found, 0.01 / 2
    spend = plan.summary.forecast[3].spend
    assert plan.assets[0].rate_after_pm == pytest.approx(failures + caused)
    assert (spend.failures, spend.repairs) == pytest.approx((failures * 5000 + caused * 10_000, repairs * 700))
    a_year = failures * 5000 + caused * 10_000 + repairs * 700 + 300 / 2 + 50 / 0.5
    no_pm = 0.2 * (1 + 2 + 1) * 5000
    costs = plan.assets[0].economics.costs
    years = (1 - 1.05**-30) / math.log(1.05)
    assert costs["run-to-failure"] - costs["template"] == pytest.approx((no_pm - a_year) * years, rel=1e-3)


CHEAP = "costs: {failure: 100, repair: 10, replacement: 1000000000, tasks: {survey: 300, grease: 20, oil: 30}}\n"
DEAR = CHEAP.replace("failure: 100,", "failure: 100000,")
EVERY_PM = "survey,1Y", "grease,3M", "oil,3M"


def test_a_critical_asset_keeps_a_task_and_lengthens_none_unsigned(write):
    plan = unit(write, *EVERY_PM, site=CHEAP, importance="critical")
    (asset,) = plan.assets
    assert [task(asset, name).interval_years for name in ("survey", "grease", "oil")] == [1, 0.25, 0.25]
    assert [own.needs_evaluation for own in plan.changes] == [True] * 3 and any(own.to_years for own in plan.changes)


@pytest.mark.parametrize(("least", "changes"), [(0, True), (100_000, False)])
def test_a_change_must_save_the_least_that_the_site_asks(write, least, changes):
    assert bool(unit(write, *EVERY_PM, site=DEAR + f"least_saving_per_year: {least}").changes) == changes


def test_an_evaluation_fixes_an_interval_until_it_is_a_year_old_and_in_force(write):
    def survey(today, signed):
        evaluation = (
            f"evaluations: [{{reference: EV-1, task: survey, interval: 2Y, was: 1Y, date: {signed}, assets: [A]}}]"
        )
        return task(unit(write, f"survey,{today}", *EVERY_PM[1:], site=DEAR + evaluation).assets[0], "survey")

    assert survey("1Y", "2024-01-01").interval_years == survey("2Y", "2025-02-01").interval_years == 2
    assert survey("2Y", "2024-12-01").interval_years < 1


def test_a_scenario_sets_an_interval_whatever_it_costs(write):
    assert task(unit(write, *EVERY_PM, site=DEAR, intervals={"survey": "5Y"}).assets[0], "survey").interval_years == 5


def test_a_rule_that_caps_an_interval_wins_over_cost_and_the_stricter_of_two_holds(write):
    rule = "{when: {task: survey}, then: {cap_interval: %s}, reason: It is capped., source: made up}"
    site = CHEAP + f"rules: {{one: {rule % '6M'}, other: {rule % '9M'}}}"
    (asset,) = unit(write, *EVERY_PM, site=site).assets
    assert wanted_years(asset, "survey") == 0.5
