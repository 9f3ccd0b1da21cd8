"""The check of a model against its log, by hand; and what a plan does where the model misfits."""

import pytest
from scipy import stats

import pmbasis
from tests.helpers import said
from tests.learning.test_ages import day
from tests.learning.worlds import START, forecast, planned

RANDOM = """
tasks:
  survey: {name: Survey, objective: Find defects., kind: inspect, source: made up}
mechanisms:
  leak: {part: accessory, location: l, effect: e, time_code: R, rate: 0.3, tasks: {survey: L}, source: made up}
templates: {unit: {intervals: {survey: {all: 1M}}, source: made up}}
types: {unit: {description: A unit, template: unit, mechanisms: [leak], as_written: true, source: made up}}
"""
REGISTER = [f"A{at},unit,{START},minor,all" for at in range(40)]


def log_with(counts):
    """So many failures in each two years."""
    times = [2 * band + 2 * (at + 0.5) / count for band, count in enumerate(counts) for at in range(count)]
    return [(f"A{at % 40}", day(years)) for at, years in enumerate(times)]


@pytest.mark.parametrize(
    ("counts", "fits"),
    [
        ([20, 22, 18, 25, 15], True),
        ([12, 18, 20, 20, 30], True),  # far off, but it could be chance
        ([160, 180, 200, 220, 240], True),  # no chance, but too near to matter
        ([6, 12, 20, 26, 36], False),
        ([36, 26, 20, 12, 6], False),
        ([4, 24, 24, 24, 24], False),
    ],
)
def test_the_bands_and_their_chance(write, counts, fits):
    (check,) = forecast(write("k.yaml", RANDOM), REGISTER, log_with(counts)).model_checks
    assert [(band.from_years, band.observed) for band in check.bands[:5]] == list(
        zip(range(0, 10, 2), counts, strict=True)
    )
    assert [band.years for band in check.bands[:5]] == pytest.approx([80] * 5, rel=1e-3)
    assert [band.expected for band in check.bands[:5]] == pytest.approx([sum(counts) / 5] * 5, rel=1e-3)
    assert (check.fits, check.chance) == (fits, pytest.approx(stats.chisquare(counts).pvalue, rel=0.03))
    assert check.fits or check.ages_faster == (counts[-1] > counts[0])


def test_too_few_failures_are_not_checked(write):
    assert forecast(write("k.yaml", RANDOM), REGISTER, log_with([9, 0, 0, 0, 0])).model_checks == []


def test_the_groups_of_a_type_are_checked_together_each_at_its_own_level(write):
    old = [f"B{at},unit,2006-01-01,minor,old" for at in range(40)]
    log = log_with([10] * 5) + [("B" + name[1:], when) for name, when in log_with([60] * 5)]
    (check,) = forecast(write("k.yaml", RANDOM), REGISTER + old, log).model_checks
    assert (check.group, check.fits) == ("unit", True)


@pytest.mark.parametrize(("counts", "misfits"), [([20] * 5, False), ([6, 12, 20, 26, 36], True)])
def test_where_it_misfits_the_plan_does_no_less_pm_and_states_no_chance(write, tmp_path, counts, misfits):
    site = "costs: {failure: 2000, replacement: 90000, repair: 1000, tasks: {survey: 500}}"
    plan = planned(write("k.yaml", RANDOM), REGISTER, log_with(counts), site)
    assert bool(plan.changes) != misfits and bool(said(plan, "model-misfit")) == misfits
    assert (plan.assets[0].economics.probability_right is None) == misfits
    pmbasis.write_plan(plan, tmp_path / "out")
    assert ("come later than the model expects" in (tmp_path / "out" / "report.html").read_text()) == misfits
