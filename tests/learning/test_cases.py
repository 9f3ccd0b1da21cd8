"""Inputs on which a plan once gave a wrong result. They are made up, apart from the engines."""

import numpy as np
import pytest

import pmbasis
from tests.helpers import CASES, TODAY, said, upload
from tests.learning.worlds import failures, fleet, planned

LEARNING = CASES / "learning"
WINDOW = {"observed_from": "2016-01-01", "as_of": TODAY}


def test_successors_keep_the_factor_of_their_group():
    folder = LEARNING / "two-groups"
    files = {"failures": folder / "log.csv", "site": folder / "site.yaml", "knowledge": folder / "knowledge.yaml"}
    assert pmbasis.plan(folder / "register.csv", **files, **WINDOW).summary.capital == 0


def test_a_part_that_the_type_lacks_is_named_and_a_modes_name_changes_nothing(write):
    folder = LEARNING / "mode-name"
    renamed = (folder / "knowledge.yaml").read_text().replace("leak:", "zleak:").replace("[leak", "[zleak")
    usual, other = (
        pmbasis.plan(folder / "register.csv", failures=folder / "log.csv", knowledge=known, **WINDOW)
        for known in (folder / "knowledge.yaml", write("renamed.yaml", renamed))
    )
    assert other.assets[0].rate == pytest.approx(usual.assets[0].rate)
    assert "'casing' are no parts of their assets' types" in said(usual, "unknown-names")


def test_an_overhaul_that_is_put_off_adds_failures_until_it_is_done():
    folder = LEARNING / "late-overhaul"
    on_time = upload((folder / "programme.csv").read_text().replace("2031-03-01", "2026-03-01"))
    late, usual = (
        [
            year.failures.mean
            for year in pmbasis.plan(folder / "register.csv", programme=pms, as_of=TODAY).summary.forecast
        ]
        for pms in (folder / "programme.csv", on_time)
    )
    assert all(own > 1.02 * other for own, other in zip(late[:5], usual, strict=False)) and late[5] < usual[5]


def test_the_simulator_gives_an_inspection_no_credit_against_a_published_rate():
    folder = LEARNING / "sim-published-inspection"
    files = {"programme": folder / "pm.csv", "site": folder / "site.yaml", "knowledge": folder / "k.yaml"}
    found = pmbasis.simulate(folder / "reg.csv", **files, as_of=TODAY)
    assert (found.planned.failures, found.failures.mean) == pytest.approx((10, 10), rel=0.03)


def test_a_few_mixers_that_do_not_age_are_seldom_replaced():
    """Before the doubt in the slope was carried through, chance alone ordered replacements."""
    mixers = [
        (name, installed.replace(year=2019 - 3 * at), "mixers") for at, (name, installed, _) in enumerate(fleet(8))
    ]
    register = [f"{name},,{installed},minor,{group}" for name, installed, group in mixers]
    costs = "costs: {failure: 20000, replacement: 30000, repair: 1000}"
    logs = (failures(seed, mixers, lambda group, age: 0.25 * (age > 0), most=0.25) for seed in range(20))
    assert sum(planned(None, register, log, costs).summary.capital > 0 for log in logs) <= 1


def test_mixers_that_plainly_age_are_replaced():
    mixers = fleet(40)
    register = [f"{name},,{installed},minor,{group}" for name, installed, group in mixers]
    log = failures(1, mixers, lambda group, age: 0.004 * age**2, most=3)
    plan = planned(None, register, log, "costs: {failure: 20000, replacement: 30000, repair: 1000}")
    assert plan.summary.groups[0].fitted_shape == pytest.approx(3, abs=0.4)
    assert all(asset.replace_year == 2026 for asset in plan.assets if asset.age > 18)


def cost_of_engines(hours, ratio):
    """Simulate the published fit of Toledo and others (2016): β = 2.458, η = 15,586 h, and a repair takes off 53%."""
    random, failures_in_a_cycle = np.random.default_rng(0), 0
    time = np.zeros(40_000)
    while (time < hours).any():
        age = 0.47 * time
        time = time + 15_586 * ((age / 15_586) ** 2.458 + random.exponential(size=len(time))) ** (1 / 2.458) - age
        failures_in_a_cycle += (time < hours).mean()
    return (1 + ratio * failures_in_a_cycle) / hours


@pytest.mark.parametrize(("ratio", "best_hours"), [(1.23, 15_125), (3, 9_325), (5, 7_350), (10, 5_350)])
def test_real_engines_get_nearly_the_best_overhaul_interval(outside_data, tmp_path, ratio, best_hours):
    folder = outside_data / "fleets" / "engines"
    pmbasis.import_knowledge(folder / "modes.csv", tmp_path / "engine.yaml", tasks=folder / "tasks.csv")
    site = f"costs: {{failure: {ratio * 1e5}, replacement: 5000000, repair: 100000, tasks: {{overhaul: 100000}}}}"
    plan = pmbasis.plan(
        folder / "register.csv",
        failures=folder / "log.csv",
        programme=folder / "programme.csv",
        site=upload(site, name="site.yaml"),
        knowledge=tmp_path / "engine.yaml",
        observed_from="2010-01-01",
        as_of=TODAY,
    )
    (overhaul,) = plan.assets[-1].tasks
    cost = cost_of_engines(8766 * (overhaul.proposed_interval_years or overhaul.interval_years), ratio)
    assert cost <= 1.10 * cost_of_engines(best_hours, ratio) and cost <= 1.03 * cost_of_engines(2 * 8766, ratio)
    assert [check.fits for check in plan.summary.model_checks] == [True]
    assert "are taken not to have been done" in said(plan, "overhauls-logged")
