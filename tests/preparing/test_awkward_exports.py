"""Exports that would give a wrong count if `prepare` guessed. The files are made up, and so are their right counts."""

from datetime import date, timedelta

import pytest

import pmbasis
from tests.helpers import upload

PUMPS = [f"P-{101 + at}" for at in range(10)]
REGISTER = upload("Asset,Description,Installed", *(f"{name},Water pump,2010" for name in PUMPS), name="reg.csv")
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905


def log(header, row, count=40, first=date(2025, 1, 3), days=360):
    """`row` gives the cells that follow the asset and the date."""
    rows = (f"{PUMPS[at % 10]},{first + timedelta(at * days // count)},{row(at)}" for at in range(count))
    return upload(f"Asset,Date,{header}", *rows, name="log.csv")


def pms(header, row):
    return upload(f"Asset,{header}", *(f"{name},{row(at)}" for at, name in enumerate(PUMPS)), name="pm.csv")


def kind(at):
    return "PM" if at % 2 else "CM"


def interviewed(*files, knows=(), site=None):
    """Take each suggestion, unless the planner knows better. Give what was read, and the keys that were asked."""
    asked, knows = [], dict(knows)

    def ask(question, refusal):
        assert not refusal
        if not question.blocks:
            return None
        asked.append(question.key)
        known = (own.answers for own in question.options if own.answers.items() <= knows.items())
        return next(known, None) or {question.key: knows.get(question.key, question.suggested)}

    found = pmbasis.prepare(files, ask=ask, site=site and upload(site, name="site.yaml"))
    assert not any(own.blocks for own in found.questions)
    return found.read, asked


@pytest.mark.parametrize(
    ("orders", "failures"),
    [
        (log("Work type,Cancelled", lambda at: f"{kind(at)},{'N' if at % 8 else 'Y'}"), 15),
        (log("WORKTYPE,ISTASK", lambda at: f"CM,{'Y' if at % 2 else 'N'}"), 20),
        (log("Qty", lambda at: at % 4), 60),
        (log("Mechanical failures,Electrical failures", lambda at: f"{at % 4},{at % 2}"), 80),
    ],
    ids=["cancelled", "steps of an order", "a quantity", "two counts"],
)
def test_flags_and_counts_decide_the_number_of_failures(orders, failures):
    assert interviewed(REGISTER, orders)[0].failures == failures


def test_a_column_of_statuses_is_known_by_its_cells_in_any_language():
    orders = log("Work type,Toestand", lambda at: f"CM,{'Gereed' if at % 5 else 'Vervallen'}")
    read, asked = interviewed(REGISTER, orders, knows={"files.failures.cancelled.Toestand": "Vervallen"})
    assert (read.failures, asked) == (32, ["files.failures.cancelled.Toestand"])


def test_a_job_that_is_ticked_as_planned_is_no_small_job():
    read = interviewed(REGISTER, log("Breakdown,Planned", lambda at: "X," if at % 4 == 0 else ",X"))[0]
    assert (read.failures, read.small_jobs, read.pms_done) == (10, 0, 30)


def test_an_id_without_its_hyphen_is_no_new_asset():
    orders = upload("Asset,Date,Work type", "P101,2025-01-03,CM", "P-102,2025-02-03,CM", "P-103,2025-03-03,CM")
    read, asked = interviewed(REGISTER, orders)
    assert (read.assets, read.failures, asked) == (10, 3, [])


def test_a_date_that_heads_its_days_rows_holds_for_them_all():
    rows = (f"{'' if at % 3 else date(2025, 1, 1) + timedelta(5 * at)},{PUMPS[at % 10]},CM" for at in range(60))
    read, asked = interviewed(REGISTER, upload("Date,Machine,Work type", *rows))
    assert (read.failures, asked) == (60, ["files.failures.fill_down"])


def test_headings_and_totals_in_a_register_are_no_assets():
    rows = [f"{name},Feed pump,2010" for name in PUMPS]
    register = upload("Plant No.,What it is,Bought", "BOILER HOUSE,,", *rows, "Boiler house total,,", name="reg.csv")
    assert interviewed(register, log("Work type", kind))[0].assets == 10


def test_assets_of_two_sites_that_share_numbers_are_told_apart():
    rows = (f"{1000 + at % 5},Pump,{'NORTH' if at < 5 else 'SOUTH'},2010-01-01" for at in range(10))
    register = upload("ASSETNUM,DESCRIPTION,SITEID,INSTALLDATE", *rows)
    assert interviewed(register, knows={"files.register.key": "SITEID,ASSETNUM"})[0].assets == 10


INITIALS = {"files.programme.values.interval." + key: code for key, code in {"S": "1W", "Q": "2W", "A": "1Y"}.items()}
FRENCH = {"roles.pm.csv": "programme", "files.programme.values.interval.H": "1W"}
FRENCH |= {"files.programme.values.interval.T": "3M"}


@pytest.mark.parametrize(
    ("programme", "knows", "jobs"),
    [
        (pms("Task,Frequency,Active", lambda at: f"Grease,Monthly,{at < 6}"), {}, 72),
        (pms("Task,Frequency (times per year)", lambda at: "Grease,4"), {}, 40),
        (pms("Task,Frequency,Duration,Unit", lambda at: "Grease,6,2,H"), {"files.programme.set.unit": "months"}, 20),
        (pms("Task," + ",".join(MONTHS), lambda at: "Grease," + ",".join(["x", "", ""] * 4)), {}, 40),
        (pms("Tarea,Frecuencia", lambda at: "Engrase," + "SQAAA"[at % 5]), INITIALS, 2 * (52.18 + 26.09 + 3)),
        (pms("Wat,Frequency", lambda at: "Smeren,Monthly"), {}, 120),
    ],
    ids=["a flag", "times a year", "the unit of another number", "a year's planner", "initials", "an unknown header"],
)
def test_lists_of_pms_give_their_jobs_a_year(programme, knows, jobs):
    assert interviewed(REGISTER, programme, knows=knows)[0].jobs_per_year == pytest.approx(jobs, abs=0.1)


def test_ticks_under_initials_are_asked_about():
    programme = pms("Task,H,T", lambda at: "Grease," + ("X," if at < 2 else ",X"))
    answers = {"roles.pm.csv": "programme"} | {f"files.programme.columns.{header}": "tick" for header in "HT"}
    site = pmbasis.prepare([REGISTER, programme], answers=answers).yaml
    assert interviewed(REGISTER, programme, knows=FRENCH, site=site)[0].jobs_per_year == pytest.approx(136.4, abs=0.1)


def test_a_schedule_may_name_the_month_in_each_pms_words():
    rows = (f"P-101,Grease - {month} 2027,2027-{at + 1:02}-15,Monthly" for at, month in enumerate(MONTHS))
    read = interviewed(REGISTER, upload("Asset,Task,Due date,Frequency", *rows))[0]
    assert (read.pms, read.jobs_per_year) == (1, 12)


def test_an_asset_that_heads_its_pms_holds_for_them_all():
    rows = (row for name in PUMPS for row in (f"{name},Grease,Monthly", ",Align,Quarterly", ",Paint,Yearly"))
    assert interviewed(REGISTER, upload("Asset,Task,Frequency", *rows))[0].jobs_per_year == pytest.approx(170)


def test_a_file_that_names_the_registers_assets_is_not_dropped_unasked():
    found = pmbasis.prepare([REGISTER, pms("Tâche,J,H", lambda at: f"Contrôle {at},X,")])
    assert [own.key for own in found.questions if own.blocks] == ["roles.pm.csv"]


@pytest.mark.parametrize(
    ("before", "after", "key", "failures"),
    [
        (log("Fault", lambda at: "It leaks"), log("Work type", kind), "files.failures.columns.Work type", 20),
        (log("Work type", kind), log("Work type", kind, 80, date(2024, 1, 3), 720), "observed_from", 40),
        (log("Work type", kind), log("Work type", kind, first=date(2025, 10, 3)), "observed_from", 20),
        (
            log("Work type,Status", lambda at: f"CM,{'CLOSE' if at % 4 else 'CAN'}"),
            log("Work type,Status", lambda at: f"CM,{'CLOSE' if at % 2 else 'REJECTED'}"),
            "files.failures.cancelled.Status",
            20,
        ),
    ],
    ids=["a new column", "a longer log", "a later log", "a new status"],
)
def test_a_line_that_next_years_export_contradicts_is_asked_again(before, after, key, failures):
    site = pmbasis.prepare([REGISTER, before], ask=lambda own, _: {own.key: own.suggested} if own.blocks else None).yaml
    assert pmbasis.prepare([REGISTER, after], site=upload(site, name="site.yaml")).read.failures is None
    read, asked = interviewed(REGISTER, after, site=site)
    assert (asked, read.failures) == ([key], failures)


def test_a_nearly_empty_column_is_not_taken_for_the_kind_of_work():
    orders = log("WO type,Type", lambda at: f"{'' if at else '3mo'},{'Oper.' if at % 4 else 'Mech.'}")
    knows = {"files.failures.columns.Type": "event", "files.failures.values.event.Mech.": "failure"}
    assert (
        interviewed(REGISTER, orders, knows=knows | {"files.failures.values.event.Oper.": "ignore"})[0].failures == 10
    )


def test_one_name_on_two_lines_may_be_two_assets():
    orders = log("Work type,Line", lambda at: f"CM,L{at // 10 % 2}")
    assert interviewed(orders, knows={"files.failures.key": "Line,Asset"})[0].assets == 20
    assert interviewed(orders, knows={"files.failures.key": "Asset"})[0].assets == 10
