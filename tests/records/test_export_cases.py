"""Layouts that people really use, given straight to the command that reads them. The files are made up."""

from datetime import date

import pytest

import pmbasis
from tests.helpers import CASES, TODAY, said, task, upload

EXPORTS = CASES / "exports"


def planned(folder, register=None, as_of=TODAY, **files):
    paths = {role: EXPORTS / folder / name for role, name in files.items()}
    return pmbasis.plan(register and EXPORTS / folder / register, as_of=as_of, **paths)


def intervals(plan):
    return [own.interval_years for asset in plan.assets for own in asset.tasks]


def test_weekdays_and_half_months_are_counted():
    plan = planned("interval-words", "assets.csv", "2026-12-21", programme="pms.csv")
    a_year = [round(1 / task(plan.assets[0], f"Job {number}").interval_years) for number in range(3)]
    assert a_year == [12, 24, 261]


def test_a_job_at_the_end_of_the_month_stays_there():
    plan = planned("interval-words", "assets.csv", "2026-12-21", programme="pms.csv")
    due = [str(own.due) for own in plan.work if own.task == "Month end"]
    assert due[:5] == ["2027-01-31", "2027-02-28", "2027-03-31", "2027-04-30", "2027-05-31"]


def test_saps_seconds_and_weeks():
    plan = planned("sap-seconds", "reg.csv", programme="plans.csv", failures="wo.csv")
    assert (intervals(plan), plan.summary.review.groups[0].mttr_hours) == ([0.25, 1], 4)
    weeks = intervals(planned("sap-unit-wch", "reg.csv", programme="pm.csv"))
    assert weeks == pytest.approx([14 / 365.25, 1, 30 / 365.25])


def test_saps_inactive_plans_are_left_out_and_counted():
    plan = planned("sap-inactive-plans", "assets.csv", programme="pm.csv")
    assert intervals(plan) == [0.25] and "2 rows are left out" in said(plan, "rows-left-out")


def test_parts_and_labour_with_a_currency_are_costs():
    assert planned("parts-labour-headers", failures="wo.csv").summary.review.totals.corrective_cost == 5400
    hours = upload("Asset,Date,Labour,Parts", "P,2025-01-11,4,Seal")
    assert pmbasis.plan(failures=hours, as_of=TODAY).summary.review.totals.corrective_cost is None


def test_one_bad_cell_of_hours_loses_that_cell_alone():
    plan = planned("pm-hours-one-bad-cell", "reg.csv", programme="pm.csv")
    assert plan.summary.against_today.today.hours == pytest.approx(27)
    assert "row 2" in said(plan, "order-amounts")


def test_a_types_letter_case_does_not_count():
    assert planned("type-letter-case", "reg.csv").assets[0].type == "gearbox"


def test_a_code_for_a_missing_reading_neither_cancels_nor_forces_a_repair():
    plan = planned("reading-999", "reg.csv", site="site.yaml", tests="tests.csv")
    assert [asset.id for asset in plan.assets if asset.repair_now] == ["TX-1", "TX-4"]
    assert "'-999'" in said(plan, "no-reading")


def test_a_code_for_a_missing_reading_moves_no_trend():
    coded, clean = (planned("reading-999", "reg.csv", site="site.yaml", tests=f) for f in ("trend.csv", "clean.csv"))
    assert coded.summary.trends and coded.summary.trends[0] == clean.summary.trends[0]


def test_a_bad_mode_ratio_is_an_error_that_names_its_cell():
    with pytest.raises(pmbasis.InputError, match="row 4, column 'mode_ratio', value 'tbd'"):
        pmbasis.import_knowledge(EXPORTS / "mode-ratio" / "bad.csv")


def test_each_parts_mode_ratios_are_on_their_own_scale():
    (mixer,) = pmbasis.import_knowledge(EXPORTS / "mode-ratio" / "mixed.csv").types
    assert sorted(own.rate for own in mixer.mechanisms) == pytest.approx([0.02, 0.03, 0.03, 0.05, 0.07])


def test_dates_that_a_spreadsheet_swapped_are_swapped_back():
    review = planned("half-swapped-dates", as_of="2026-07-01", failures="june.xlsx").summary.review
    assert (review.start, review.totals.failures) == (date(2026, 6, 1), 30)


@pytest.mark.parametrize("written", ["15 de marzo de 2025", "15-Mär-2025", "15/mar/2025", "15 mars 2025"])
def test_a_month_may_be_named_in_other_languages(written):
    log = upload("id,date", f"P,{written}")
    assert pmbasis.plan(failures=log, as_of=TODAY).summary.observed_from == date(2025, 3, 1)


@pytest.mark.parametrize("site", ["repeats.yaml", "where.yaml"])
@pytest.mark.parametrize("name", ["hist.csv", "hist.xlsx", "hist16.csv", "histq.csv"])
def test_our_own_programme_is_known_however_it_was_saved_again(name, site):
    plan = planned("programme-resaved", "reg.csv", programme=name, site=site)
    assert task(plan.assets[0], "Oil sample").interval_years == 0.5
