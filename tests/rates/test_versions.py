"""The versions of a wear-out, against values that were worked out apart from this code."""

import math

import numpy as np
import pytest

from pmbasis.rates.curves import WearOut
from pmbasis.rates.versions import STEP, Defects, Hazard, Versions


def hazard(shape, renews):
    """UW5 at the rate 0.25."""
    versions = Versions(np.array([shape]), np.array([float(renews)]), np.ones(1), np.zeros(1))
    return Hazard(WearOut(5, 5, factor=1 / (0.25 * 5)), 1, versions)


@pytest.mark.parametrize(
    ("shape", "renews", "expected"),
    [(STEP, False, [0, 0.75, 3.75]), (STEP, True, [0, 0.528, 1.821]), (2.5, True, [0.094, 0.449, 1.812])],
)
def test_the_defects_by_the_ages_4_8_and_20(shape, renews, expected):
    defects = Defects.of(hazard(shape, renews), np.ones(1))
    assert defects.cumulative(np.array([[4.0], [8], [20]]))[:, 0] == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize("shape", [STEP, 1.5, 2.5, 4])
def test_every_form_has_the_written_mean_life_and_settles_at_its_rate(shape):
    own = hazard(shape, renews=True)
    assert own.mean_life(np.ones(1)) == pytest.approx(5 + 1 / 0.25, rel=0.005)
    assert Defects.of(own, np.ones(1)).rate(np.array([[500.0]])) == pytest.approx(1 / 9, rel=0.005)


@pytest.mark.parametrize("shape", [1.5, 2.5, 4])
def test_repairs_that_renew_in_part_match_a_simulation_and_are_then_held_level(shape):
    random, eta = np.random.default_rng(0), 9 / math.gamma(1 + 1 / shape)
    time, ages, counts = np.zeros(100_000), np.array([6.0, 12, 18]), 0
    while (time < 18).any():
        time = time + eta * ((time / 2 / eta) ** shape + random.exponential(size=len(time))) ** (1 / shape) - time / 2
        counts = counts + (time < ages[:, None]).mean(axis=1)
    defects = Defects.of(hazard(shape, 0.5), np.ones(1))
    assert defects.cumulative(ages[:, None])[:, 0] == pytest.approx(counts, rel=0.03)
    assert defects.rate(np.array([[45.0]])) == pytest.approx(defects.rate(np.array([[18.0]])), rel=0.03)
    assert Defects.of(hazard(shape, 0.5), np.ones(1), 40).rate(np.array([[45.0]])) > 1.3 * defects.rate(
        np.array([[45.0]])
    )
