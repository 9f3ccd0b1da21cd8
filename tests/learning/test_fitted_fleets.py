"""Fleets with no mechanism model, and the backtest, on simulated and on real logs."""

import numpy as np
import pytest

import pmbasis
from tests.helpers import TODAY, said, upload
from validation.fleets import WINDOWS, backtest_of

WINDOW = {"observed_from": "2006-01-01", "as_of": TODAY}


def fleet(seed, count=4000, kind=None, once=False):
    """Clay doubles the rate, which also goes with the root of the diameter, and with age to the power 1.5."""
    random = np.random.default_rng(seed)
    installed, clay, diameter = (
        random.integers(1940, 2005, count),
        random.random(count) < 0.3,
        random.choice([100, 400], count),
    )
    ages = np.arange(2006, 2027) - installed[:, None]
    curve = np.diff(ages) * 0.02 if kind else np.diff((ages / 60) ** 2.5) * (0.3 if once else 1)
    counts = random.poisson(curve * ((1 + clay) * (diameter / 100) ** 0.5)[:, None])
    counts = (counts > 0) * ((counts > 0).cumsum(axis=1) == 1) if once else counts
    assets, years = (axis.repeat(counts[counts > 0]) for axis in counts.nonzero())
    days = np.datetime64("2006-01-01") + (365.25 * (years + random.uniform(0.01, 0.99, len(years)))).astype("m8[D]")
    register = {"id": [f"A{n}" for n in range(count)], "installed": installed.astype(str), "diameter": diameter}
    register |= {
        "soil": np.where(clay, "clay", "sand"),
        **({"type": [kind] * count} if kind else {"group": ["iron"] * count}),
    }
    return register, {"id": [f"A{n}" for n in assets], "date": days.astype(str)}


COVARIATES = "covariates: {labels: [soil], numbers: [diameter]}"


@pytest.mark.parametrize("kind", [None, "accessory"])
def test_each_covariates_factor_is_recovered(kind):
    register, log = fleet(1, kind=kind)
    plan = pmbasis.plan(register, failures=log, site=upload(COVARIATES), **WINDOW)
    clay, sand, wide = plan.summary.covariates
    assert (clay.factor / sand.factor, wide.factor) == pytest.approx((2, 2), rel=0.1)
    assert wide.lower < wide.factor < wide.upper
    rates, on_clay = np.array(plan.to_columns()["rate"]), register["soil"] == "clay"
    assert rates[on_clay].mean() / rates[~on_clay].mean() == pytest.approx(2, rel=0.12)
    assert (plan.assets[0].length_m, plan.summary.unread_columns) == (None, {})


def test_the_ageing_is_recovered_in_spite_of_vintage():
    register, log = fleet(2)
    assert pmbasis.plan(register, failures=log, **WINDOW).summary.groups[0].fitted_shape == pytest.approx(2.5, abs=0.15)


@pytest.mark.parametrize(
    ("site", "words"), [("{labels: [sail]}", "Did you mean 'soil'"), ("{numbers: [soil]}", "row 2")]
)
def test_a_bad_covariate_is_refused(site, words):
    register, log = fleet(1, 50)
    with pytest.raises(pmbasis.InputError, match=words):
        pmbasis.plan(register, failures=log, site=upload(f"covariates: {site}"), **WINDOW)


@pytest.mark.slow
def test_assets_that_fail_once():
    register, log = fleet(3, 600, once=True)
    assert "on_failure: retire" in said(pmbasis.plan(register, failures=log, **WINDOW), "fails-once")
    site = upload("on_failure: retire\nhorizon_years: 40\ncosts: {failure: 5000, replacement: 1000}")
    plan = pmbasis.plan(register, failures=log, site=site, **WINDOW)
    assert plan.summary.counts.retired == len(log["id"])
    assert sum(year.failures_doing_nothing.mean for year in plan.summary.forecast) < plan.summary.counts.planned
    played = pmbasis.simulate(register, failures=log, site=site, runs=1500, **WINDOW)
    assert (played.failures.mean, played.spend.mean) == pytest.approx(
        (played.planned.failures, played.planned.spend), rel=0.05
    )


def test_an_asset_that_nothing_follows_has_a_closed_form_cost(write):
    knowledge = write("k.yaml", "curves: {unit: {kind: weibull, description: d, source: s, shape: 1, life_years: 20}}")
    site = upload("on_failure: retire\ncosts: {failure: 1000, replacement: 300}")
    (asset,) = pmbasis.plan([{"id": "A", "type": "unit", "installed": 2000}], site=site, knowledge=knowledge).assets
    assert asset.economics.planned_cost == pytest.approx(1000 * 0.05 / (0.05 + np.log(1.05)), rel=1e-3)


def test_several_splits_give_windows_and_a_verdict():
    register, log = fleet(4)
    test = pmbasis.backtest(register, failures=log, split=["2022", "2018", "2020"], site=upload(COVARIATES), **WINDOW)
    assert [(w.split.year, w.as_of.year) for w in test.windows] == [(2018, 2020), (2020, 2022), (2022, 2026)]
    assert sum(w.observed for w in test.windows) == sum(
        day >= "2018" for _, day in set(zip(*log.values(), strict=True))
    )
    assert (test.trusted, test.ranked_by, test.log_score > 0) == (True, "count", True)
    assert [t.observed for t in test.calibration] == pytest.approx(
        [t.forecast for t in test.calibration], rel=0.2, abs=20
    )


def test_a_leaking_column_and_lost_assets_are_warned_of():
    register, log = fleet(5)
    failed_late = np.isin(register["id"], np.array(log["id"])[log["date"] >= "2025"])
    leaky = pmbasis.backtest(
        register | {"grade": np.where(failed_late, "poor", "good")},
        failures=log,
        split="2025",
        site=upload("covariates: {labels: [grade, soil]}"),
        **WINDOW,
    )
    assert (said(leaky, "leaking-column").count("looks too good"), "'grade'" in said(leaky, "leaking-column")) == (
        1,
        True,
    )
    survivors = {name: np.asarray(values)[800:] for name, values in register.items()}
    assert said(pmbasis.backtest(survivors, failures=log, split="2022", **WINDOW), "survivor-bias")
    assert leaky.trusted is False


@pytest.mark.parametrize("window", WINDOWS, ids=lambda window: f"{window.fleet}-{window.split}")
def test_real_fleets_are_ranked_within_a_point_of_the_reference(outside_data, window):
    assert 100 * backtest_of(outside_data / "fleets", window).capture_top_10 >= window.reference - 1
