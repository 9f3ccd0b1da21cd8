from datetime import date, timedelta

import numpy as np
import pytest
from scipy import integrate

import pmbasis
from pmbasis.lifedata.borrowing import two_multipliers
from tests.helpers import TODAY, plan_of, thorough, trials, upload

START, END = date(2000, 1, 1), date(2026, 1, 1)
XLPE = 0.003833


def fleet(count, kind="xlpe-shielded-dry", year=1995):
    return ["id,type,installed", *(f"A{n},{kind},{year}" for n in range(count))]


def simulate(generator, yearly):
    """A log from expected failures by asset and year since START."""
    counts = generator.poisson(yearly)
    assets, years = (axis.repeat(counts[counts > 0]) for axis in counts.nonzero())
    days = [date(START.year + int(year), 1, 1) + timedelta(days=int(generator.integers(365))) for year in years]
    return ["id,date", *(f"A{asset},{day}" for asset, day in zip(assets, days, strict=True))]


def with_log(register, log, **options):
    return plan_of(*register, failures=upload(*log, name="log.csv"), observed_from=START, **options)


def mains(generator, count=3000, shape=2.0):
    """Assets with only a group, whose rates follow a power law and differ from one to the next."""
    years, length = generator.integers(1940, 1999, count), generator.uniform(50, 400, count).round()
    ages = np.arange(2000, 2027) - years[:, None]
    yearly = np.diff((ages / 45) ** shape) * (length / 152.4 * generator.gamma(0.5, 2, count))[:, None]
    register = [
        "id,group,installed,length_m",
        *(f"A{n},iron,{y},{m}" for n, (y, m) in enumerate(zip(years, length, strict=True))),
    ]
    return register, simulate(generator, yearly), yearly


def test_level_1_recovers_a_simulated_surveys_rate_and_its_intervals_cover(write):
    true, counts = 0.002, np.random.default_rng(8).poisson(30, 1000)
    found = {}
    for count in set(counts.tolist()):
        survey = write("survey.yaml", f"evidence:\n  xlpe: {{failures: {count}, exposure_years: {30 / true}}}")
        found[count] = pmbasis.rate("xlpe-shielded-dry", 10, part="cable", knowledge=survey).calibrated
    assert np.mean([found[count].total for count in counts]) == pytest.approx(true, rel=0.03)
    assert np.mean([found[count].lower <= true <= found[count].upper for count in counts]) == pytest.approx(
        0.8, abs=0.05
    )


def test_level_2_recovers_both_multipliers():
    generator = np.random.default_rng(1)
    years = generator.integers(1955, 1999, 6000)
    yearly = 3 * (0.001622 + 0.001875) + 0.5 / 175 * (np.arange(2000, 2026) - years[:, None] >= 50)
    register = ["id,type,installed", *(f"A{n},black-epr-shielded-dry,{year}" for n, year in enumerate(years))]
    summary = with_log(register, simulate(generator, yearly)).summary
    log = summary.groups[0].log
    assert (log.random_multiplier, log.wear_out_multiplier) == (
        pytest.approx(3, rel=0.07),
        pytest.approx(0.5, abs=0.25),
    )
    assert log.asset_variance == 0
    assert log.conflicts and not log.shows_ageing
    assert any(own.kind == "log-conflict" for own in summary.notices)


def test_two_multipliers_against_direct_integration():
    intensities, expected = np.array([[1, 0], [1, 2], [1, 2], [1, 0.5]]), np.array([3.0, 1.5])

    def moment(power):  # with θ = u², the gamma(0.5) prior has no pole
        def density(v, u):
            theta = np.array([u, v]) ** 2
            return np.prod(intensities @ theta) * np.exp(-(0.5 + expected) @ theta) * np.prod(theta**power)

        return integrate.dblquad(density, 0, 5, 0, 5, epsabs=1e-10)[0]

    mean, covariance = two_multipliers(intensities, expected, 0.5)
    assert mean == pytest.approx([moment([1, 0]) / moment([0, 0]), moment([0, 1]) / moment([0, 0])], rel=1e-4)
    assert covariance[0, 1] == pytest.approx(moment([1, 1]) / moment([0, 0]) - mean.prod(), rel=1e-3)


@pytest.mark.slow
@thorough
def test_level_2_intervals_cover():
    generator, groups, size = np.random.default_rng(2), 400, 200  # 30 failures a group
    register = ["id,type,installed,group", *(f"A{n},xlpe-shielded-dry,1995,g{n // size}" for n in range(size * groups))]
    plan = with_log(register, simulate(generator, np.full((size * groups, 26), 1.5 * XLPE)))
    covered = [asset.rate_lower <= 1.5 * XLPE <= asset.rate_upper for asset in plan.assets[::size]]
    assert np.mean(covered) == pytest.approx(0.8, abs=0.05)


def test_a_wear_out_that_the_log_never_reached_is_left_alone():
    register = fleet(40, "xlpe-shielded-outdoor", 1975)  # its terminations wear from 30 years, its insulation from 60
    plan = with_log(register, ["id,date", *(f"A{n},2020-01-01" for n in range(30))])
    by_age = plan.explain("A0").by_age
    assert plan.summary.groups[0].log.wear_out_multiplier > 2
    assert by_age[60].rate - by_age[59].rate == pytest.approx(1 / 210)


def test_the_part_that_failed_says_which_multiplier_moves():
    logs = [["id,date,part", *(f"A{n},2020-01-01,{part}" for n in range(20))] for part in ("Cable", "termination")]
    cable, ends = (with_log(fleet(40, "xlpe-shielded-outdoor", 1975), log).summary.groups[0].log for log in logs)
    assert cable.wear_out_multiplier < 0.1 < 2 < ends.wear_out_multiplier


def test_level_3_and_the_power_law_recover_known_parameters():
    register, log, yearly = mains(np.random.default_rng(3))
    plan = with_log(register, log)
    group = plan.summary.groups[0]
    assert (group.fitted_shape, group.log.asset_variance) == (pytest.approx(2, abs=0.2), pytest.approx(2, rel=0.15))
    assert plan.summary.forecast[0].failures.mean == pytest.approx(yearly[:, -1].sum(), rel=0.07)
    assert np.corrcoef([asset.rate for asset in plan.assets], yearly[:, -1])[0, 1] > 0.8
    assert plan.assets[0].type is None


def test_a_thin_log_sets_no_asset_apart():
    plan = with_log(fleet(50), ["id,date", *(f"A0,{year}-01-01" for year in (2005, 2010, 2015))])
    assert plan.assets[0].rate == plan.assets[1].rate


def test_ageing_that_the_model_lacks_is_reported_and_can_be_used():
    log = simulate(np.random.default_rng(4), np.tile(np.diff((np.arange(5, 32) / 40) ** 4), (500, 1)))
    assert any("ageing that the model lacks" in warning for warning in with_log(fleet(500), log).summary.warnings)
    fitted = with_log(fleet(500), log, site="fitted_groups: [xlpe]")
    assert fitted.assets[0].rate == pytest.approx(0.1 * (31 / 40) ** 3, rel=0.25)
    assert fitted.assets[0].rate_after_pm < fitted.assets[0].rate


def test_each_kind_of_bad_log_row_is_counted_and_changes_no_rate():
    register = [
        "id,type,installed,retired",
        "A0,xlpe-buried,2005,",
        "A1,xlpe-buried,1980,2020-01-01",
        "A2,xlpe-buried,1980,",
    ]
    clean = ["id,date", "A0,2010-03-01", "A1,2015-03-01"]
    dirt = {
        "unknown id": "Z,2010-01-01",
        "after the as-of date": "A0,2030-01-01",
        "before installation": "A0,2003-01-01",
        "after retirement": "A1,2022-01-01",
        "before the observed-from date": "A2,1990-01-01",
        "same-day repeat": "A0,2010-03-01 14:00",
    }
    dirty = with_log(register, [*clean[:2], clean[2].lower(), *dirt.values()])
    assert {found.kind: found.rows for found in dirty.summary.log.left_out} == {
        kind: [row] for row, kind in enumerate(dirt, 4)
    }
    assert [asset.rate for asset in dirty.assets] == [asset.rate for asset in with_log(register, clean).assets]
    assert dirty.summary.groups[0].log.exposure_years == pytest.approx(21 + 20 + 26)


def test_a_log_needs_its_start_and_some_known_id():
    with pytest.raises(pmbasis.InputError, match="--observed-from"):
        plan_of(*fleet(2), failures=upload("id,date", "A0,2010"))
    with pytest.raises(pmbasis.InputError, match="none of its ids"):
        with_log(fleet(2), ["id,date", "B0,2010"])
    with pytest.raises(pmbasis.InputError, match="only a group"):
        plan_of("id,group,installed", "A,iron,1990")


def test_a_scenario_is_not_explained_away_by_the_log():
    log = ["id,date", "A0,2010-01-01"]
    plain, loaded = (with_log(fleet(40), log, stressors=on).assets[0].rate for on in ((), "D"))
    assert loaded - plain == pytest.approx(0.04 + np.log(2) / 52.5, rel=0.01)


def backtest(register, log):
    return pmbasis.backtest(
        upload(*register), failures=upload(*log), observed_from=START, split="2018-01-01", as_of=TODAY
    )


def test_a_backtest_ranks_better_than_age():
    register, log, _ = mains(np.random.default_rng(5))
    test = backtest(register, log)
    assert test.observed == sum(line.split(",")[1] >= "2018" for line in set(log[1:]))
    assert test.predicted == pytest.approx(test.observed, rel=0.1)
    assert test.capture_top_10 > 2 * test.capture_top_10_by_age > 0.2


@pytest.mark.slow
@thorough
def test_backtest_intervals_cover():
    generator, (count, wider) = np.random.default_rng(6), trials(250)
    hits = [backtest(fleet(60), simulate(generator, np.full((60, 26), 0.06))).within_interval for _ in range(count)]
    assert np.mean(hits) == pytest.approx(0.82, abs=0.06 * wider)  # whole-number bounds cover a little more


def test_nothing_after_the_split_leaks_in():
    register, log, _ = mains(np.random.default_rng(7), 300)
    earlier = [line for line in log if line.split(",")[1] < "2018" or line == log[0]]
    changed = [
        register[0] + ",retired",
        *(line + ("," if n % 3 else ",2020-01-01") for n, line in enumerate(register[1:])),
        "N,new,2019,100,",
    ]
    first, second = backtest(register, log), backtest(changed, [*earlier, "A1,2018-01-01", "N,2021-01-01"])
    assert (second.predicted, second.lower, second.upper) == pytest.approx((first.predicted, first.lower, first.upper))
    assert (second.observed, second.failures_of_later_assets) == (1, 1)


def test_the_count_of_rows_left_out_is_exact_however_many_there_are():
    log = upload("id,date", "A,2010-01-01", *(f"X{n},2011-01-01" for n in range(2500)), name="log.csv")
    plan = plan_of("id,installed,insulation", "A,1980,xlpe", failures=log, observed_from="2000-01-01")
    words = "log.csv: 2,500 rows are left out because of an unknown id: rows 3, 4, 5, 6, 7, 8, 9, 10 and 2,492 more."
    assert words in " ".join(plan.summary.warnings)


def test_an_incomplete_log_lowers_no_groups_rate_of_a_library_type():
    register = [
        "id,type,installed,group",
        *(f"{g}{at},centrifugal-pump,2015-01-01,{g}" for g in "AB" for at in range(20)),
    ]
    failures = [f"A{at},{year}-06-01" for at in range(3) for year in (2018, 2021)]
    log = upload("id,date", *failures, *(f"B{at},2012-06-01" for at in range(10)))  # those of B predate the pumps
    with_log = plan_of(*register, failures=log, observed_from="2010-01-01")
    assert all(a.rate >= 0.999 * b.rate for a, b in zip(with_log.assets, plan_of(*register).assets, strict=True))
