"""Each fast path against the plain form."""

import numpy as np
import pytest

from pmbasis.rates import joined
from pmbasis.tasks.amounts import NO_MODE, Amounts, Multiplied, Product
from tests.helpers import example_plan, usual_example_plan

STEPS, ASSETS, DRAWS, POLICIES = 5, 9, 7, 3


@pytest.mark.parametrize("seed", range(4))
def test_a_sum_of_products_equals_the_table_written_out(seed):
    random = np.random.default_rng(seed)
    shapes = {0: (STEPS, ASSETS, 1), 1: (STEPS, 1, DRAWS), 2: (1, ASSETS, DRAWS), NO_MODE: (1, 1, 1)}
    products = tuple(
        Product(
            mode,
            random.random(shape),
            random.random(ASSETS),
            random.random((2, DRAWS)),
            random.integers(0, 2, POLICIES),
        )
        for mode, shape in shapes.items()
    )
    policy, case, factors = (
        random.integers(0, POLICIES, ASSETS),
        random.integers(0, 2, ASSETS),
        random.random((2, 4, DRAWS)),
    )

    def plain(factors):
        return sum(
            own.curve * own.scale[:, None] * own.by_draw[own.row_of[policy]] * factors[case, own.mode]
            for own in products
        )

    amounts, table = Amounts(products, policy), plain(factors)
    assert amounts.by_draw(Multiplied(case, factors)) == pytest.approx(table)
    assert amounts.mean() == pytest.approx(plain(np.ones_like(factors)).mean(axis=2))

    rows, weights = np.array([4, 1, 1]), random.random(STEPS)
    edges = random.integers(0, STEPS + 1, (2, len(rows)))
    so_far = np.concatenate([0 * table[:1], np.cumsum(table * weights[:, None, None], axis=0)])
    summed = amounts.take(rows).summed(weights, edges).by_draw(Multiplied(case[rows], factors))
    assert summed == pytest.approx(so_far[edges, rows])


@pytest.mark.slow
def test_joining_cohorts_changes_no_result(monkeypatch):
    fast = usual_example_plan().to_columns()
    monkeypatch.setattr(joined, "MOST_ASSETS", 0)
    without = example_plan()
    for name, column in without.to_columns().items():
        if any(isinstance(value, float) for value in column):
            assert np.array(fast[name], float) == pytest.approx(
                np.array(column, float), rel=1e-6, abs=1e-6, nan_ok=True
            ), name
        else:
            assert fast[name] == column, name
