"""A log's end, and logs that come in several files, with counts, with totals or with the date in parts."""

from datetime import date, timedelta

import pytest

import pmbasis
from tests.helpers import CASES, TODAY, kinds, said, task, upload

EVERY_NINE_DAYS = CASES / "exports" / "log-ends-before-today" / "orders.csv"


def planned(*logs, site=None, as_of=TODAY, **options):
    site = site and upload(site, name="site.yaml")
    return pmbasis.plan(failures=list(logs), site=site, as_of=as_of, **options)


def totals(*logs, **options):
    return planned(*logs, **options).summary.review.totals


def daily(first, days):
    return upload("id,date", *(f"A{day % 5},{first + timedelta(day)}" for day in range(days)))


@pytest.mark.parametrize(("silent_days", "is_complete"), [(6, True), (8, False)])
def test_a_silence_that_would_have_held_seven_rows_ends_the_log(silent_days, is_complete):
    last = date(2025, 4, 10)
    plan = planned(daily(date(2025, 1, 1), 100), as_of=last + timedelta(silent_days))
    assert plan.summary.observed_until == (plan.summary.as_of if is_complete else last)
    assert ("log-end" in kinds(plan)) != is_complete


def test_a_few_rows_long_ago_do_not_end_the_log():
    log = upload("id,date", "A,2015-03-01", "B,2015-03-02")
    assert str(planned(log, observed_from="2005-01-01").summary.observed_until) == TODAY


def test_the_forecast_does_not_collapse_after_the_log_ends():
    summary = planned(EVERY_NINE_DAYS, as_of="2026-12-21").summary
    assert summary.observed_until == date(2025, 12, 27)
    assert summary.forecast[0].failures.mean == pytest.approx(365.25 / 9, rel=0.05)


def test_exposure_stops_with_the_log_and_ages_go_on():
    register = upload("id,type,installed", *(f"K-{n},gearbox,2010-01-01" for n in range(1, 5)))
    given = {"register": register, "observed_from": "2023-01-01", "observed_until": "2025-01-01"}
    plan = planned(EVERY_NINE_DAYS, **given)
    assert plan.summary.groups[0].log.exposure_years == pytest.approx(4 * 2, abs=0.01)
    assert (plan.assets[0].age, plan.summary.review.totals.failures) == (16, 82)
    assert "40 rows are left out because the date is after the last day" in said(plan, "rows-left-out")


def test_the_site_file_gives_both_dates_to_every_command_and_a_plan_takes_the_earlier_end():
    site = upload("observed_from: 2023-01-01\nobserved_until: 2025-06-30", name="site.yaml")
    register = upload("id", "K-1", "K-2", "K-3", "K-4")
    given = {"failures": EVERY_NINE_DAYS, "site": site, "as_of": TODAY}
    assert str(pmbasis.backtest(register, split="2024-06-01", **given).observed_until) == "2025-06-30"
    assert str(pmbasis.simulate(register, runs=10, **given).observed_until) == "2025-06-30"
    assert str(pmbasis.plan(register, **given | {"as_of": "2025-01-01"}).summary.observed_until) == "2025-01-01"


def test_a_pm_that_fell_due_after_the_log_is_not_known_to_be_done_and_is_not_overdue():
    rows = [f"A,2025-{month:02}-01,done,Oil" for month in range(1, 7)]
    given = {"programme": upload("id,task,interval", "A,Oil,1M", name="pms.csv"), "observed_until": "2025-06-15"}
    plan = planned(upload("id,date,event,task", *rows, "A,2025-02-02,failure,"), **given)
    oil = task(plan.assets[0], "Oil")
    assert (oil.overdue, plan.summary.counts.overdue_tasks, plan.summary.counts.tasks_without_record) == (False, 0, 1)
    assert plan.summary.review.compliance[0].missed == 0


def test_like_files_are_one_log_and_an_order_in_two_counts_once_as_the_newer_has_it():
    older = upload("WO,Asset,Date,Cost", "1,A,2025-01-05,10", "2,A,2025-02-05,20", name="jan.csv")
    newer = upload("Date;Cost;Equipment;WO", "2025-02-05;25;A;2", "2025-03-05;30;B;3", name="feb.csv")
    for logs in ((older, newer), (newer, older)):
        found = totals(*logs)
        assert (found.failures, found.corrective_cost) == (3, 65)
    assert [own.name for own in planned(older, newer).summary.inputs] == ["jan.csv", "feb.csv"]


def test_a_bad_cell_in_the_second_file_is_named_by_that_file_and_its_own_row():
    first, second = upload("id,date", "A,2025-01-05", name="a.csv"), upload("id,date", "A,soon", name="b.csv")
    with pytest.raises(pmbasis.InputError, match=r"b\.csv, row 2, column 'date'"):
        planned(first, second)
    assert "row 2 of b.csv" in said(planned(first, second, skip_bad_rows=True), "rows-left-out")
    with pytest.raises(pmbasis.InputError, match=r"c\.csv: there is no column 'date'"):
        planned(first, upload("id,when", "A,2025-01-05", name="c.csv"))


def test_each_of_several_files_has_its_own_order_of_day_and_month():
    day_first = upload("id,date", "A,02/03/2025", "A,25/03/2025", name="a.csv")
    month_first = upload("id,date", "B,04/05/2025", "B,04/25/2025", name="b.csv")
    found = planned(day_first, month_first, observed_from="2025-03-01", observed_until="2025-04-30")
    assert found.summary.review.totals.failures == 4


def test_a_count_is_read_only_where_it_is_mapped_and_shares_the_rows_cost():
    log = upload("id,date,Qty,Cost", "A,2025-01-05,3,90", "A,2025-01-05,1,5", "B,2025-02-05,0,")
    plan = planned(log, site="files: {failures: {columns: {Qty: count}}}")
    assert ([own.failures for own in plan.assets], plan.summary.review.totals.corrective_cost) == ([4, 0], 95)
    assert (plan.summary.log.rows, plan.summary.log.used, totals(log).failures) == (3, 2, 2)


@pytest.mark.parametrize("rows", [["Asset,Year,Month,Day", "A,2025,3,14"], ["Equipo;Día;Mes;Año", "A;14;marzo;2025"]])
def test_a_date_in_three_columns(rows):
    found = planned(upload(*rows), observed_from="2025-03-14", observed_until="2025-03-15")
    assert found.summary.review.totals.failures == 1


def test_a_total_with_no_label_is_no_order_but_another_row_without_a_date_is_an_error():
    rows = ["id,date,cost", "A,2025-01-05,100", "B,2025-02-05,250.5"]
    assert totals(upload(*rows, ",,350.5")).corrective_cost == 350.5
    with pytest.raises(pmbasis.InputError, match="row 4"):
        planned(upload(*rows, "C,,40"))


@pytest.mark.parametrize(("rule", "failures"), [("none", 4), ("no-downtime", 1), ("100", 3)])
def test_small_jobs(rule, failures):
    rows = ["A,2025-01-05,50,2", "A,2025-02-05,50,0", "A,2025-03-05,500,", "A,2025-04-05,,"]
    found = totals(upload("id,date,cost,downtime", *rows), site=f"small_jobs: {rule}")
    assert (found.failures, found.minor_jobs) == (failures, 4 - failures)


def test_small_jobs_need_the_column_that_they_go_by():
    with pytest.raises(pmbasis.InputError, match="downtime_hours"):
        planned(upload("id,date", "A,2025-01-05"), site="small_jobs: no-downtime")


@pytest.mark.parametrize(("rule", "failures"), [("asset-day", 3), ("asset-order", 4), ("order", 2)])
def test_what_one_failure_is(rule, failures):
    rows = ["1,A,2025-01-05,10", "1,A,2025-01-05,10", "2,A,2025-01-05,20", "2,B,2025-01-05,30", "2,C,2025-01-05,40"]
    log = upload("WO,id,date,cost", *rows)
    found = totals(log, site=f"files: {{failures: {{one_failure: {rule}}}}}")
    assert (found.failures, found.corrective_cost) == (failures, 100)
    (question,) = (own for own in pmbasis.prepare([log]).questions if own.blocks)
    assert f": {failures} failures" in question.options[question.choices.index(rule)].label


def test_assets_that_the_register_lacks_can_be_added():
    register, log = upload("id,installed", "A,2010", name="r.csv"), upload("id,date", "A,2025-01-05", "Z,2025-02-05")
    plan = planned(log, register=register, observed_from="2025-01-01", site="unlisted_assets: add")
    assert [(own.id, own.failures, own.age) for own in plan.assets] == [("A", 1, 16), ("Z", 1, None)]
