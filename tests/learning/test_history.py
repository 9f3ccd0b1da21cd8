"""A log as it really came about: under PM, with finds, and with assets replaced. The truth is simulated here."""

from datetime import date, timedelta

import numpy as np
import pytest
from scipy import integrate, stats

import pmbasis
from pmbasis.lifedata.borrowing import GroupLog, borrowed_multipliers
from tests.helpers import NO_DOUBT, plan_of, said, task, thorough, trials, upload
from tests.tables.files import export

START, YEARS, RATE = date(2000, 1, 1), 26, 0.02
UNIT = """
tasks: {probe: {name: Probe, objective: Find it., source: made up}}
mechanisms:
  crack: {part: accessory, location: l, effect: e, time_code: R, rate: 0.02, tasks: {probe: H}, source: made up}
templates: {unit: {intervals: {probe: {all: 2Y}}, source: made up}}
types: {unit: {description: A unit, as_written: true, template: unit, mechanisms: [crack], source: made up}}
"""


@pytest.fixture
def known(write):
    return pmbasis.load_knowledge(write("unit.yaml", UNIT))


@pytest.fixture
def with_versions(write):
    return pmbasis.load_knowledge(write("versions.yaml", UNIT.replace("as_written: true, ", "")))


def day(years):
    return START + timedelta(days=int(years * 365.25))


def planned(known, register, log, site=""):
    return plan_of(*register, failures=upload(*log), observed_from=START, site=site or None, knowledge=known)


def defects(random, count, rate, warning):
    """Each with its asset and time, and whether a visit every two years found it."""
    total = random.poisson(rate * count * YEARS)
    met = random.exponential(warning, total) > random.uniform(0, 2, total)
    return random.integers(0, count, total), random.uniform(0, YEARS - 0.01, total), met & (random.random(total) < 0.97)


def under_pm(random, rate):
    rows = [f"A{a},{day(t)}" for a, t, found in zip(*defects(random, 60, rate, 1), strict=True) if not found]
    return ["id,type,installed", *(f"A{n},unit,1990" for n in range(60))], ["id,date", *rows], "pm_in_force: template"


def with_finds(random, rate, warning=4):
    rows = [
        f"A{a},{day(t)},{'found' * bool(found)}"
        for a, t, found in zip(*defects(random, 60, rate, warning), strict=True)
    ]
    return under_pm(random, rate)[0], ["id,date,event", *rows], "pm_in_force: template"


def replaced(way):
    def site(random, rate):
        """Every place has a new asset late in the log."""
        days = [day(years) for years in random.uniform(18, 25, 40)]
        log = ["id,date,event", *(f"A{a},{day(t)}," for a, t, _ in zip(*defects(random, 40, rate, 1), strict=True))]
        old, new = [f"A{n},unit,1990," for n in range(40)], [f"A{n},unit,{when}," for n, when in enumerate(days)]
        registers = {"rows": [*map("{}{}".format, old, days), *new], "event": old, "overwritten": new}
        log += [f"A{n},{when},replaced" for n, when in enumerate(days)] * (way == "event")
        return (
            ["id,type,installed,retired", *registers[way]],
            log,
            "before_installation: predecessor" * (way == "overwritten"),
        )

    return site


SITES = {"pm": under_pm, "finds": with_finds, **{way: replaced(way) for way in ("rows", "event", "overwritten")}}


@pytest.mark.parametrize("name", SITES)
@pytest.mark.slow
@thorough
def test_the_true_rate_is_recovered_and_its_intervals_cover(known, name):
    random, true, (count, wider) = np.random.default_rng(1), 2 * RATE, trials(300)
    assets = [planned(known, *SITES[name](random, true)).assets[-1] for _ in range(count)]
    assert np.mean([asset.rate for asset in assets]) == pytest.approx(true, rel=0.1)
    assert abs(np.mean([asset.rate_lower <= true <= asset.rate_upper for asset in assets]) - 0.8) <= 0.05 * wider


@pytest.mark.parametrize("name", ["finds", "rows", "overwritten"])
@pytest.mark.slow
@thorough
def test_the_true_rate_is_recovered_where_modes_have_versions(with_versions, name):
    random, true, (count, wider) = np.random.default_rng(1), 2 * RATE, trials(150)
    sites = [SITES[name](random, true) for _ in range(count)]
    in_force = "" if name == "finds" else "\npm_in_force: none"
    assets = [planned(with_versions, *files, site + in_force).assets[-1] for *files, site in sites]
    assert np.mean([asset.rate for asset in assets]) == pytest.approx(true, rel=0.1)
    assert abs(np.mean([asset.rate_lower <= true <= asset.rate_upper for asset in assets]) - 0.8) <= 0.08 * wider


@pytest.mark.parametrize("warning", [0.25, 4])
def test_a_warning_time_is_learnt_where_modes_have_versions(with_versions, warning):
    summary = planned(with_versions, *with_finds(np.random.default_rng(2), 1, warning)).summary
    assert summary.groups[0].log.warning_years.after == pytest.approx(warning, rel=0.2)
    assert summary.modes[0].warning_years == pytest.approx(warning, rel=0.2)


def test_a_log_of_sixteen_times_the_prior_is_followed(with_versions):
    register, log, _ = replaced("event")(np.random.default_rng(3), 16 * RATE)
    plan = planned(with_versions, register, log, "pm_in_force: none")
    assert plan.summary.groups[0].log.random_multiplier == pytest.approx(16, rel=0.12)
    assert plan.assets[-1].rate == pytest.approx(16 * RATE, rel=0.12)


@pytest.mark.parametrize("kind", ["known", "with_versions", "untyped"])
def test_dates_that_each_failure_overwrote_make_no_separate_assets(request, kind):
    """A hundred like assets fail 46 times a year, and each failure overwrites the date of installation."""
    random = np.random.default_rng(4)
    times = [np.sort(random.uniform(0, YEARS - 0.01, random.poisson(0.46 * YEARS))) for _ in range(100)]
    name = "" if kind == "untyped" else "unit"
    register = ["id,type,group,installed", *(f"A{n},{name},g,{day(own[-1])}" for n, own in enumerate(times))]
    log = ["id,date", *(f"A{n},{day(time)}" for n, own in enumerate(times) for time in own)]
    known = request.getfixturevalue("known" if kind == "untyped" else kind)
    plan = planned(known, register, log, "before_installation: predecessor\npm_in_force: none")
    assert sum(asset.rate for asset in plan.assets) == pytest.approx(46, rel=0.08)
    evidence = plan.summary.groups[0].log
    assert (evidence.asset_variance, evidence.shows_ageing) == (pytest.approx(0, abs=0.03), False)


def test_sixty_finds_in_a_hundred_imply_a_warning_of_1_9_years(known):
    log = ["id,date,event", *(f"A{n},2010-06-01,{'found' if n < 60 else 'failure'}" for n in range(100))]
    plan = planned(known, ["id,type,installed", *(f"A{n},unit,1990" for n in range(200))], log, "pm_in_force: template")
    learnt, asset = plan.summary.groups[0].log.warning_years, plan.assets[0]
    assert (learnt.before, learnt.after) == pytest.approx((1, 1.90), rel=0.03)
    assert asset.rate_after_pm / asset.rate == pytest.approx(0.4, abs=0.01)
    assert asset.failures == 0


@pytest.mark.parametrize("warning", [0.25, 4])
def test_a_warning_time_that_is_four_times_off_is_learnt(known, warning):
    plan = planned(known, *with_finds(np.random.default_rng(2), 1, warning))
    assert plan.summary.groups[0].log.warning_years.after == pytest.approx(warning, rel=0.15)


def test_pm_counts_only_since_it_began_and_unsaid_it_is_warned_of(known):
    register, log = ["id,type,installed,last_probe", "A,unit,1990,2025"], ["id,date", "A,2010-01-01"]
    credit = 0.97 * (1 - np.exp(-2)) / 2
    late = planned(known, register, log, "pm_in_force: template\npm_since: 2016" + NO_DOUBT)
    assert late.summary.groups[0].log.expected == pytest.approx(RATE * (16 + 10 * (1 - credit)))
    assert "pm_in_force" in said(planned(known, register, log), "pm-in-force")
    assert said(planned(known, register, log, "pm_in_force: none"), "pm-in-force") == ""


def test_tasks_done_and_replacements_move_the_dates(known):
    log = ["id,date,event,task", "A,2025-03-01,done,Probe", "B,2019-01-01,done,probe", "B,2025-05-01,replaced,"]
    done, new = planned(known, ["id,type,installed", "A,unit,1990", "B,unit,1990"], log).assets
    assert (task(done, "probe").next_due, done.failures) == (date(2027, 3, 1), 0)
    assert (new.installed, task(new, "probe").next_due) == (date(2025, 5, 1), date(2027, 5, 1))


def test_failures_of_a_predecessor_count_where_the_site_records_or_says_so():
    by_rows = export("replaced_reg2.csv", "replaced_log.csv")
    assert (by_rows.summary.log.used, [(a.id, a.failures) for a in by_rows.assets]) == (4, [("C1", 0), ("C2", 1)])
    assert export("replaced_reg.csv", "replaced_log.csv", "before_installation: predecessor").summary.log.used == 4
    unsaid = export("replaced_reg.csv", "replaced_log.csv")
    assert "before_installation" in said(unsaid, "before-installation")
    assert all(group.site >= group.industry * (1 - 1e-9) for group in unsaid.summary.groups)


def test_rows_of_one_id_whose_service_overlaps_are_refused():
    with pytest.raises(pmbasis.InputError, match="Duplicate id"):
        plan_of("id,installed,retired,insulation", "A,1980,2020,xlpe", "A,2015,,xlpe")


@pytest.mark.parametrize(("last", "expected"), [(0, [0.924, 2.000, 1.209]), (1, [0.947, 2.086, 1.668])])
def test_groups_borrow_from_each_other(last, expected):
    logs = [GroupLog(np.tile([1.0, 0], (n, 1)), np.array([e, 0])) for n, e in ((9, 11), (12, 5), (last, 0.5))]
    assert borrowed_multipliers(logs, 0.5, 4).means[:, 0] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("times", [1, 400])
def test_borrowing_between_two_kinds_against_direct_integration(times):
    intensities, expected = np.tile([[1, 0], [1, 2], [1, 2], [1, 0.5]], (times, 1)), times * np.array([3.0, 1.5])
    log_rates = np.linspace(-16, 5, 1500)
    rates, sites = np.exp(log_rates), np.exp(np.linspace(-20, 6, 400))
    prior = integrate.trapezoid(
        stats.gamma.pdf(rates[:, None], 4, scale=sites / 4) * stats.gamma.pdf(sites, 0.5, scale=2), sites
    )
    grid = np.stack(np.meshgrid(rates, rates, indexing="ij"), axis=-1)
    loglik = times * np.log(grid @ intensities[:4].T).sum(axis=-1) - grid @ expected
    weight = np.exp(loglik - loglik.max()) * np.outer(prior * rates, prior * rates)
    direct = np.tensordot(weight, grid, 2) / weight.sum()
    assert borrowed_multipliers([GroupLog(intensities, expected)], 0.5, 4).means[0] == pytest.approx(direct, rel=0.01)
