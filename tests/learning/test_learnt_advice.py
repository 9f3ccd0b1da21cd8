"""Made-up cases in which the advice rests on what a repair does, or on what the log says of each mode."""

import math
from datetime import date, timedelta

import numpy as np
import pytest

import pmbasis
from tests.helpers import CASES, advice_case, plan_of, said, task, upload, wanted_years


def with_a_column(name, folder, header, cell):
    """Import the case's worksheet with one more column."""
    case = CASES / "advice" / name
    first, *rows = (case / "modes.csv").read_text().splitlines()
    (folder / "modes.csv").write_text("\n".join([f"{first},{header}", *(f"{row},{cell}" for row in rows)]))
    pmbasis.import_knowledge(folder / "modes.csv", folder / "own.yaml", tasks=case / "tasks.csv")


def test_a_worn_bearing_is_no_reason_to_buy_a_pump(tmp_path):
    (pump,) = advice_case("bearing-or-pump", tmp_path).assets
    assert pump.replace_year is None


@pytest.mark.parametrize(("repair", "long_run_rate"), [("renews", 1 / (4 + 1)), ("patches", 1)])
def test_the_long_run_rate_as_written_follows_what_a_repair_does(tmp_path, repair, long_run_rate):
    with_a_column("bearing-or-pump", tmp_path, "repair", repair)
    found = pmbasis.rate("pump", age=60, knowledge=tmp_path / "own.yaml")
    assert found.model.total == pytest.approx(long_run_rate, rel=0.02)


def test_a_new_bearing_has_a_new_bearings_rate(tmp_path):
    """Its onset is 8 years, so only the 1% before the onset is left. A patched one would have about 0.5."""
    with_a_column("new-bearing", tmp_path, "repair", "renews")
    (pump,) = advice_case("new-bearing", tmp_path).assets
    assert pump.rate < 0.02


def test_the_log_moves_an_onset(tmp_path):
    plan = advice_case("early-onset", tmp_path)
    assert [(pump.replace_year, task(pump, "overhaul").interval_years) for pump in plan.assets] == [(None, 2)] * 10
    bearing = plan.summary.modes[0]
    assert (bearing.observed, bearing.life_years) == (40, pytest.approx(2.5, rel=0.1))
    assert bearing.written_life_years == pytest.approx(8 + 1 / 0.25, rel=0.01)


def test_one_modes_failures_are_not_charged_to_another(tmp_path):
    plan = advice_case("wrong-mode", tmp_path)
    ragging, bearing = plan.summary.modes
    assert 1 / ragging.life_years == pytest.approx(60 / 120, rel=0.2)
    assert 0.005 < 1 / bearing.life_years < 0.025
    assert min(wanted_years(pump, "vibration") for pump in plan.assets) >= 0.25


def test_a_rate_that_nobody_gave_justifies_no_less_pm(tmp_path):
    plan = advice_case("blank-rate", tmp_path)
    assert (list(plan.changes), wanted_years(plan.assets[0], "vibration")) == ([], 0.25)


def test_with_no_history_the_plan_says_what_it_assumed(tmp_path):
    assert "today's programme" in said(advice_case("ratchet", tmp_path), "pm-history-assumed")


def test_the_report_sets_each_mode_beside_its_log_and_says_what_to_record(tmp_path):
    for name, record in (("ratchet", "the mode of each failure"), ("wrong-mode", "each defect that an inspection")):
        (folder := tmp_path / name).mkdir()
        (page,) = pmbasis.write_plan(advice_case(name, folder), folder / "out", formats=["md"])
        assert f"would teach most is {record}" in page.read_text(encoding="utf-8")


def test_unnamed_rows_do_not_shorten_a_life(tmp_path):
    """Sixty pumps are never overhauled, and each repair renews a bearing whose mean life is 3.5 years."""
    random, rows = np.random.default_rng(1), []
    for pump in range(60):
        for years in np.cumsum(3.5 / math.gamma(1 + 1 / 3) * random.weibull(3, 10)):
            day = date(2014, 1, 1) + timedelta(int(365.25 * years))
            rows += [f"P{pump},{day},{random.choice(['bearing', ''])}"] * int(years < 11.9)
    case = CASES / "advice" / "early-onset"
    pmbasis.import_knowledge(case / "modes.csv", tmp_path / "own.yaml", tasks=case / "tasks.csv")
    files = {"failures": upload("id,date,mode", *rows), "observed_from": "2014-01-01", "site": "pm_in_force: none"}
    register = (f"P{pump},pump,2014-01-01" for pump in range(60))
    plan = plan_of("id,type,installed", *register, knowledge=tmp_path / "own.yaml", **files)
    assert plan.summary.modes[0].life_years == pytest.approx(3.5, rel=0.1)
