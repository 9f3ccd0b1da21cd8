"""Condition readings as covariates, on simulated logs whose true multipliers are known."""

import numpy as np
import pytest

import pmbasis
from pmbasis.reports.pages import page_of
from tests.helpers import TODAY, plan_of, said, thorough, upload
from validation.fleets import rolling

WINDOW = {"observed_from": "2016-01-01", "as_of": TODAY}
SITE = "covariates: {readings: [smart]}\n"
STATED = "covariates: {readings: [tan-delta], multipliers: {tan-delta: {4: 3, 50: 10}}}"
DAY = np.timedelta64(1, "D")


def fleet(seed, count=1500, multipliers=(1, 3, 9), kind=None, once=False):
    """Each asset is read every half year, and its grade sets its rate until the next reading, or until it fails."""
    random, days = np.random.default_rng(seed), np.arange("2016-01", "2026-01", 6, "datetime64[M]").astype("M8[D]")
    grade = random.choice(3, (count, len(days)), p=[0.8, 0.15, 0.05])
    wait = 1 + (365.25 * random.exponential(1 / (0.02 * np.array(multipliers)[grade]))).astype(int)
    failed = wait < 182
    is_there = (failed.cumsum(axis=1) - failed == 0) | (not once)
    ids, (asset, step) = np.array([f"A{n}" for n in range(count)]), np.nonzero(failed & is_there)
    register = {"id": ids, "installed": ["2010-01-01"] * count, "type" if kind else "group": [kind or "disk"] * count}
    log = {"id": ids[asset], "date": (days[step] + wait[asset, step] * DAY).astype(str)}
    asset, step = np.nonzero(is_there)
    return register, log, {"id": ids[asset], "date": days[step].astype(str), "smart": grade[asset, step] + 1}


def planned(register, log, tests, site=SITE):
    return pmbasis.plan(register, failures=log, tests=tests, site=upload(site), **WINDOW)


def factors(result):
    return {effect.value: effect for effect in getattr(result, "summary", result).covariates}


def with_rows(table, *rows):
    return {name: [*cells, *(row[at] for row in rows)] for at, (name, cells) in enumerate(table.items())}


@pytest.mark.parametrize(
    ("kind", "on_failure"), [(None, "patch"), (None, "retire"), ("accessory", "patch"), ("gearbox", "patch")]
)
@pytest.mark.slow
@thorough
def test_the_multipliers_are_recovered_and_move_the_rates(kind, on_failure):
    register, log, tests = fleet(1, 3000, kind=kind, once=on_failure == "retire")
    plan = planned(register, log, tests, f"{SITE}on_failure: {on_failure}")
    found = factors(plan)
    assert [found[grade].factor / found["1"].factor for grade in "23"] == pytest.approx([3, 9], rel=0.2)
    last = dict(zip(tests["id"], tests["smart"], strict=True))
    has_failed = set(log["id"])
    rates = [[a.rate for a in plan.assets if last[a.id] == grade and a.id not in has_failed] for grade in (1, 3)]
    assert np.mean(rates[1]) / np.mean(rates[0]) == pytest.approx(9, rel=0.2)
    if kind is None:
        assert np.mean(rates[0]) == pytest.approx(0.02, rel=0.2)


@pytest.mark.slow
@thorough
def test_the_intervals_of_the_multipliers_cover():
    """The average asset has 0.8 + 0.15 × 3 + 0.05 × 9 = 1.7 times the clean one's rate."""
    held = []
    for seed in range(40):
        found = factors(planned(*fleet(seed, 400)))
        held += [
            found[grade].lower <= true / 1.7 <= found[grade].upper for grade, true in (("1", 1), ("2", 3), ("3", 9))
        ]
    assert 0.7 <= np.mean(held) <= 0.9


def test_a_reading_on_or_after_a_failure_explains_nothing():
    register, log, tests = fleet(2, multipliers=(1, 1, 1))
    after = [
        (name, str(np.datetime64(day) + late * DAY), 3)
        for name, day in zip(*log.values(), strict=True)
        for late in (0, 1)
    ]
    plan = planned(register, log, with_rows(tests, *after))
    assert (plan.summary.covariates, "no clear difference" in said(plan, "readings-not-learnt")) == ([], True)


def test_no_reading_after_the_split_leaks_into_a_backtest():
    register, log, tests = fleet(3)
    late = [(name, "2025-01-02", 3) for name, day in zip(*log.values(), strict=True) if day > "2025-01-02"]
    clean, leaky = (
        pmbasis.backtest(register, failures=log, tests=own, site=upload(SITE), split="2025-01-02", **WINDOW)
        for own in (tests, with_rows(tests, *late))
    )
    assert clean.model_dump() == leaky.model_dump()
    assert clean.pooled.capture_top_10 > clean.capture_top_10_without_readings
    assert "The same, without the readings" in str(page_of(clean))


def test_with_too_few_failures_nothing_moves_and_the_plan_says_so():
    plan = planned(*fleet(4, 15))
    assert "too few failures" in said(plan, "readings-not-learnt")
    assert not any("readings" in asset.reason_kinds for asset in plan.assets)


def test_the_log_overrules_the_sites_own_multipliers():
    found = factors(planned(*fleet(5, 3000), "covariates: {readings: [smart], multipliers: {smart: {2: 2, 3: 4}}}"))
    assert found["3 or more"].factor / found["under 2"].factor == pytest.approx(9, rel=0.2)


def cables(*log, tests=("A,2025-01-01,,0.1", "B,2025-01-01,splice,500"), site=STATED):
    files = {"failures": upload("id,date,event,part", *log), "observed_from": "2024-01-01"} if log else {}
    tests = upload("id,date,part,tan-delta", *tests)
    return plan_of("id,type,installed", "A,accessory,2000", "B,accessory,2000", site=site, tests=tests, **files)


def test_the_sites_own_multipliers_need_no_log_and_the_explanation_shows_them():
    plan = cables()
    assert plan.assets[1].rate == pytest.approx(10 * plan.assets[0].rate)
    assert "tan-delta reading of 500 (50 or more) on 2025-01-01: × 10" in str(page_of(plan.explain("B")))
    assert "the site's own multipliers" in said(plan, "readings-not-learnt")


@pytest.mark.parametrize(
    ("row", "factor"),
    [
        ("B,2025-06-01,failure,splice", 1),
        ("B,2025-06-01,found,", 1),
        ("B,2025-06-01,replaced,", 1),
        ("B,2025-06-01,failure,termination", 10),
        ("B,2024-06-01,failure,splice", 10),
        ("A,2025-06-01,failure,splice", 10),
    ],
)
def test_a_replacement_or_a_repair_of_that_part_ends_a_reading(row, factor):
    assert cables(row).explain("B").readings[0].factor == factor


def test_the_worst_of_several_parts_counts_until_it_is_read_again():
    rows = ("A,2024-01-01,splice,500", "A,2025-01-01,termination,1", "B,2024-01-01,splice,500", "B,2025-01-01,splice,5")
    assert [cables(tests=rows).explain(name).readings[0].factor for name in "AB"] == [10, 3]


def test_multipliers_must_be_of_a_named_measure():
    with pytest.raises(pmbasis.InputError, match="not among the readings"):
        cables(site="covariates: {multipliers: {tan-delta: {4: 3}}}")


@pytest.mark.slow
def test_the_grades_of_real_drives_improve_their_forecast(outside_data):
    found = rolling(outside_data / "fleets", "drives", with_grades=True).pooled
    assert found.capture_top_10 > found.capture_top_10_without_readings + 0.05
    assert found.log_score > found.log_score_without_readings + 0.3


def test_where_low_is_bad_the_multipliers_apply_downwards():
    site = "covariates: {readings: [tan-delta], multipliers: {tan-delta: {50: 3, 30: 10}}}"
    for low, high, factors in ((20, 70, [10, 1]), (30, 50, [10, 3])):
        plan = cables(tests=(f"A,2025-01-01,,{low}", f"B,2025-01-01,,{high}"), site=site)
        assert [plan.explain(name).readings[0].factor for name in "AB"] == factors


def test_bands_keep_good_and_bad_readings_apart_and_no_reading_is_average():
    register, log, tests = fleet(6, multipliers=(1, 1, 10))
    random = np.random.default_rng(0)
    values = np.where(
        tests["smart"] == 3, random.uniform(25, 40, len(tests["id"])), random.uniform(1, 8, len(tests["id"]))
    )
    plan = planned(with_rows(register, ("NEW", "2025-10-01", "disk")), log, tests | {"smart": values.round(1)})
    found = [plan.explain(name).readings[0] for name in ("NEW", *register["id"][:60])]
    assert found[0].factor == 1
    assert all((own.factor > 2) == (own.value > 20) for own in found if own.value)
