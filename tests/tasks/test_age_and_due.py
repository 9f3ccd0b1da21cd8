"""What sets a mode's age back, and jobs that are put off, against calculations by hand."""

import math

import numpy as np
import pytest

import pmbasis
from pmbasis.tasks.age import Setbacks, ages_at, settled_age, share_left
from pmbasis.tasks.effect import Visit
from pmbasis.tasks.kinds.restoration import long_run_rate
from tests.helpers import NO_DOUBT, TODAY, upload


def test_each_life_is_followed_through_its_own_events():
    """The first life is halved twice. The second has a repair that counts half, one that renews, and is then halved."""
    leaves = np.array([[0.5], [0.5], [1], [0], [0.5]])
    found = ages_at(
        Setbacks(np.array([0, 0, 3, 3, 3]), np.array([4.0, 8, 2, 5, 6]), leaves, np.array([1, 1, 0.5, 1, 1]))
    )
    assert (found.before[:, 0].tolist(), found.after[:, 0].tolist()) == ([4, 6, 2, 4, 1], [2, 3, 1, 0, 0.5])


def test_a_shallow_version_leaves_half_of_what_the_task_should_take_off():
    assert share_left(0.5, np.array([0, 0.5])).tolist() == [0.5, 0.75] and settled_age(4, 0.75) == 12


@pytest.mark.parametrize(
    ("visits", "depth", "mean_age"),
    [
        ([Visit(0, 4, 1)], 0, 2),
        ([Visit(0, 4, 0.8)], 0, 2 + 4 * 0.2 / 0.8),
        ([Visit(0, 4, 1)], 0.5, 6),
        ([Visit(0, 4, 1, 0.5)], 0.5, 14),
        ([Visit(0, 4, 1), Visit(1, 4, 1)], 0, 4 / 3),
    ],
)
def test_a_rate_that_equals_the_age_settles_at_the_mean_age(visits, depth, mean_age):
    assert long_run_rate(lambda age: age**2 / 2, visits, np.array([depth])) == pytest.approx(mean_age, rel=1e-3)


KNOWLEDGE = """
facts: {effectiveness: {table: {H: 1}}}
tasks:
  survey: {name: Survey, objective: Find defects., kind: inspect, source: made up}
  rebuild: {name: Rebuild, objective: Make it new., kind: restore, source: made up}
mechanisms:
  leak: {part: accessory, location: a, effect: e, time_code: R, rate: 0.2, warning_years: 1, tasks: {survey: H},
    source: made up}
  wear: {part: accessory, location: b, effect: e, time_code: UW5, rate: 1, tasks: {rebuild: H}, source: made up}
templates: {unit: {intervals: {survey: {all: 1Y}, rebuild: {all: 4Y}}, source: made up}}
types: {unit: {description: A unit, template: unit, mechanisms: [leak, wear], as_written: true, source: made up}}
"""
SITE = """
discount_rate: 0
least_saving_share: 1000
horizon_years: 12
costs: {failure: 1000, replacement: 1000000000, repair: 0, tasks: {survey: 100, rebuild: 400}}
"""


def missed(interval):
    return 0.2 * (1 - (1 - math.exp(-interval)) / interval)


@pytest.fixture
def put_off(write):
    def run(survey_due="", rebuild_due="", command=pmbasis.plan):
        rows = f"A,survey,1Y,2025-01-01,{survey_due}", f"A,rebuild,4Y,2024-01-01,{rebuild_due}"
        return command(
            upload("id,type,installed,importance", "A,unit,2010-01-01,minor"),
            programme=upload("id,task,interval,last_done,next_due", *rows),
            site=upload(SITE + NO_DOUBT, name="site.yaml"),
            knowledge=write("k.yaml", KNOWLEDGE),
            as_of=TODAY,
        )

    return run


def by_year(plan):
    return [year.failures.mean for year in plan.summary.forecast[:8]]


def test_until_an_inspection_is_done_its_whole_gap_is_its_interval(put_off):
    by_hand = [missed(3.5)] * 2 + [(missed(3.5) + missed(1)) / 2] + [missed(1)] * 5
    assert by_year(put_off(survey_due="2028-07-02")) == pytest.approx(by_hand, rel=2e-3)


def test_an_overhaul_that_is_put_off_lets_the_wear_begin_and_is_paid_for_later(put_off):
    late, on_time = put_off(rebuild_due="2032-01-01"), put_off()
    assert by_year(on_time) == pytest.approx([missed(1)] * 8, rel=2e-3)
    assert np.subtract(by_year(late), missed(1)) == pytest.approx([0, 0, 0, 1, 1, 1, 0, 0], abs=0.005)
    less_paid = 6 * (400 / 4 - 400 / 8)
    more = late.assets[0].economics.planned_cost - on_time.assets[0].economics.planned_cost
    assert more == pytest.approx(3 * 1000 - less_paid, rel=0.01)


def test_the_simulator_agrees_on_jobs_that_are_put_off(put_off):
    found = put_off("2032-01-01", "2032-01-01", pmbasis.simulate)
    assert found.failures.mean == pytest.approx(found.planned.failures, rel=0.04)
