import math

import pytest

import pmbasis
from tests.helpers import COSTS, NO_DOUBT, PLANT, example_plan, plan_of, task, upload

WORN = "id,type,installed,failure_cost", "A,tr-xlpe-shielded-outdoor,1992,30000000"
PRICED = COSTS.replace("4000}", "4000, re-termination: 12000}")
ANNUITY = (1 - 1.05**-30) / math.log(1.05)


def test_worn_terminations_are_renewed_where_that_has_a_price_and_else_valued():
    fixed = {"intervals": {"thermography": "3Y", "diagnostic-testing": "6Y"}}
    unpriced, priced = (plan_of(*WORN, site=site + NO_DOUBT, **fixed) for site in (COSTS, PRICED))
    (before,), (after,) = unpriced.assets, priced.assets
    assert (before.replace_year, before.renewal.year) == (2026, None)
    assert "by re-termination, would save" in " ".join(unpriced.summary.warnings)
    assert (after.renewal.year, after.economics.choice) == (2026, "renew-part")
    assert after.replace_year == 1992 + 60  # when its insulation begins to wear
    assert after.economics.planned_cost == pytest.approx(before.economics.planned_cost - before.renewal.worth + 12_000)
    assert priced.summary.forecast[0].spend.part_renewals == 12_000


def test_a_renewal_is_chosen_up_to_its_stated_worth():
    worth = plan_of(*WORN, site=COSTS).assets[0].renewal.worth
    sites = (PRICED.replace("12000", f"{worth * factor:.0f}") for factor in (0.8, 1.05))
    assert [plan_of(*WORN, site=site).assets[0].economics.choice for site in sites] == ["renew-part", "replace"]


def test_a_recorded_renewal_resets_the_terminations_alone():
    rows = "id,type,installed,last_re_termination", "A,xlpe-shielded-outdoor,1960,", "B,xlpe-shielded-outdoor,1960,2020"
    old, renewed = plan_of(*rows).assets
    assert old.rate - renewed.rate == pytest.approx(1 / (3.5 * 30))


@pytest.mark.parametrize("budget", [0, 12_000, 30_000, 170_000])
def test_renewals_compete_for_the_budget(budget):
    rows = [WORN[0], *(WORN[1].replace("A,", f"A{n},") for n in range(5))]
    plan = plan_of(*rows, site=PRICED, budget=budget)
    assert max(year.spend.part_renewals + year.spend.replacements for year in plan.summary.forecast) <= budget
    assert plan.summary.counts.part_renewals == (5 if budget else 0)


@pytest.mark.slow
def test_the_example_re_terminates():
    assert example_plan().summary.counts.part_renewals >= 3


def test_a_remedy_is_worth_the_failures_that_it_removes(write):
    knowledge = write(
        "k.yaml",
        """
mechanisms: {rust: {part: accessory, location: l, effect: e, time_code: R, rate: 0.01, stressors: [M], source: s}}
types: {unit: {description: d, mechanisms: [rust], source: s}}
""",
    )
    rows, costs = ("id,type,installed,stressors", "A,unit,2000,M"), "costs: {failure: 100000, replacement: 50000%s}"
    unpriced, cheap, dear = (
        plan_of(*rows, site=costs % more, knowledge=knowledge)
        for more in ("", ", remedies: {M: 9000}", ", remedies: {M: 90000}")
    )
    assert unpriced.assets[0].remedies[0].worth == pytest.approx(0.04 * 100_000 * ANNUITY, rel=1e-3)
    assert "63,000 for A" in unpriced.summary.warnings[0]
    assert "replacing-no-help" in unpriced.assets[0].reason_kinds
    assert [plan.assets[0].remedies[0].planned for plan in (cheap, dear)] == [True, False]
    assert (cheap.assets[0].rate, cheap.assets[0].rate_after_pm) == pytest.approx((0.05, 0.01))
    assert cheap.assets[0].economics.planned_cost == pytest.approx(9000 + 1000 * ANNUITY, rel=1e-3)
    assert cheap.summary.forecast[0].failures_doing_nothing.mean == pytest.approx(0.05)
    assert not plan_of(
        *rows, site=costs % ", remedies: {M: 9000}", knowledge=knowledge, budget=100
    ).summary.counts.remedies


def test_no_asset_is_priced_by_another_familys_costs():
    rows = "id,type,installed", "C,xlpe-buried,1990", "T,tap-changer,1990"
    general = plan_of(*rows, site=COSTS, knowledge=PLANT)
    assert [asset.economics is None for asset in general.assets] == [False, True]
    assert "tap-changer" in next(n.message for n in general.summary.notices if n.kind == "costs-of-another-family")
    own = COSTS + '  by_type: {"tap-*": {failure: 7, replacement: 8}, "*": {failure: 1}}'
    cable, changer = plan_of(*rows, site=own, knowledge=PLANT).assets
    assert (changer.economics.failure_cost, changer.economics.replacement_cost, changer.economics.repair_cost) == (
        7,
        8,
        None,
    )
    assert (cable.economics.failure_cost, cable.economics.replacement_cost) == (1, 150_000)
    assert plan_of(rows[0], rows[2], site=COSTS, knowledge=PLANT).assets[0].economics is not None


def test_an_off_line_task_has_a_floor_and_pays_for_its_outage():
    rows = (
        "id,type,installed,failure_cost,outage_cost",
        "A,xlpe-buried,2015,90000000,0",
        "B,xlpe-buried,2015,90000000,900000",
    )
    assert [task(asset).interval_years for asset in plan_of(*rows, site=COSTS + NO_DOUBT).assets] == [2, 6]
    tests = upload("id,date,task,result", "A,2025-06-01,diagnostic-testing,further-study")
    assert task(plan_of(*rows, site=COSTS + NO_DOUBT, tests=tests).assets[0]).interval_years == 1


def test_a_report_speaks_only_of_its_own_equipment(tmp_path):
    site = "costs: {failure: 500000, replacement: 900000, repair: 100, tasks: {overhaul: 20000}}"
    plan = plan_of("id,type,installed", "T,tap-changer,1990", site=site, knowledge=PLANT)
    text = pmbasis.write_plan(plan, tmp_path, formats=["md"])[0].read_text(encoding="utf-8").lower()
    assert [word for word in ("cable", "splice", "length", "500 ft", "warning", "survey") if word in text] == []
