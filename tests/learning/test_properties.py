"""What must be true of every learner."""

import random
from datetime import date

import numpy as np
import pytest

import pmbasis
from tests.helpers import trials
from tests.learning.worlds import RANDOM_RATE, WORLDS, as_modelled, failures, fleet, forecast, planned

pytestmark = pytest.mark.parametrize("world", WORLDS, ids=lambda world: world.learner)
COSTS = "costs: {failure: 50000, replacement: 60000, repair: 1000}"


@pytest.fixture
def known(write, world):
    def load(wears, names=("leak", "wear")):
        return pmbasis.load_knowledge(write(f"{names[0]}-{wears}.yaml", world.knowledge(wears, names)))

    return load


def test_the_order_of_the_rows_changes_nothing(world, known):
    assets, knowledge = fleet(30, ["wet", "dry"]), known(wears=True)
    log = failures(1, assets, as_modelled(world))
    order = random.Random(2).sample(range(30), 30)
    usual = forecast(knowledge, world.register(assets), log)
    shuffled = forecast(knowledge, world.register(assets[at] for at in order), log[::-1])
    for name in ("rate", "rate_lower", "rate_upper"):
        assert getattr(shuffled, name) == pytest.approx(getattr(usual, name)[order], rel=1e-5)


def test_the_names_of_modes_groups_and_assets_change_nothing(world, known):
    assets = fleet(30, ["wet", "dry"])
    log = failures(1, assets, as_modelled(world))
    usual = forecast(known(wears=True), world.register(assets), log)
    renamed = [(name[::-1], installed, {"wet": "a", "dry": "z"}[group]) for name, installed, group in assets]
    other = forecast(known(True, ("zleak", "awear")), world.register(renamed), [(own[::-1], day) for own, day in log])
    assert other.rate == pytest.approx(usual.rate, rel=1e-3)


def even_records():
    """Each wet asset fails in five of the ten years, and each dry one in one."""
    assets = [(f"{group}{at}", date(2010, 1, 1), group) for group in ("wet", "dry") for at in range(10)]
    log = [(f"wet{at}", date(2016 + at % 2 + 2 * turn, 1 + at, 15)) for at in range(10) for turn in range(5)]
    return assets, log + [(f"dry{at}", date(2016 + at, 6, 15)) for at in range(10)]


def test_a_like_successor_keeps_its_groups_factor(world, known):
    assets, log = even_records()
    found = forecast(known(wears=False), world.register(assets), log)
    of_successors = found.successors.total(np.full(20, 16.0), np.arange(20))
    assert found.rate[0] > 2.5 * found.rate[-1] and of_successors == pytest.approx(found.rate, rel=0.02)


def test_a_random_mode_with_even_records_is_never_a_reason_to_replace(world, known):
    assets, log = even_records()
    plan = planned(known(wears=False), world.register(assets), log, COSTS)
    assert plan.summary.capital == 0 and {asset.replace_year for asset in plan.assets} == {None}


def test_known_factors_are_recovered(world, known):
    assets, true = fleet(400, ["wet", "dry"]), {"wet": 3 * RANDOM_RATE, "dry": RANDOM_RATE}
    log = failures(3, assets, lambda group, age: true[group])
    rate = forecast(known(wears=False), world.register(assets), log).rate
    assert (rate[0::2].mean(), rate[1::2].mean()) == pytest.approx((true["wet"], true["dry"]), rel=0.15)


def test_a_bad_actor_gets_a_higher_rate_that_its_successor_does_not_inherit(world, known):
    assets = [("bad", date(2005, 1, 1), "all"), *fleet(40)]
    log = failures(4, assets[1:], lambda group, age: RANDOM_RATE) + failures(5, assets[:1], lambda group, age: 3)
    found = forecast(known(wears=False), world.register(assets), log)
    successor = found.successors.total(np.full(41, 10.0), np.arange(41))[0]
    assert found.rate[0] > 2 * successor and 0.15 < successor < 0.5


@pytest.mark.slow
def test_the_ranges_hold_about_four_times_in_five(world, known):
    """The true rate is drawn from the learner's own prior."""
    count, wider = trials(180)
    assets, knowledge, held = fleet(12), known(wears=False), 0
    for seed, factor in enumerate(np.random.default_rng(6).gamma(world.prior_shape, 1 / world.prior_shape, count)):
        true = min(RANDOM_RATE * factor, 3)
        log = failures(seed, assets, lambda group, age, true=true: true, most=3) or [("A0", date(2010, 1, 1))]
        found = forecast(knowledge, world.register(assets), log, "assumptions: {far_out_chance: 0}")
        held += found.rate_lower[0] <= true <= found.rate_upper[0] if found.rate[0] else true < 0.02
    most = 1 if world.learner == "fitted" else 0.8 + 0.07 * wider  # its range allows for ageing and for drift too
    assert 0.8 - 0.07 * wider <= held / count <= most


@pytest.mark.slow
def test_the_model_check_fires_on_under_one_in_twenty_of_the_models_own_logs(world, known):
    assets, knowledge, count = fleet(30), known(wears=True), trials(120)[0]
    logs = (failures(seed, assets, as_modelled(world), most=1.2) for seed in range(count))
    checks = [check for log in logs for check in forecast(knowledge, world.register(assets), log).model_checks]
    assert len(checks) == count and sum(not check.fits for check in checks) < 0.05 * count


def test_the_model_check_fires_on_a_hump_that_no_model_has(world, known):
    assets = fleet(60)
    log = failures(7, assets, lambda group, age: np.where((age > 5) & (age < 10), 1.0, 0.1))
    found = forecast(known(wears=True), world.register(assets), log)
    (check,) = found.model_checks
    assert not check.fits and found.misfits.all() and sum(band.observed for band in check.bands) == len(log)
