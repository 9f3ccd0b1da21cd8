"""How well the updated rates fit the log: by age, and from year to year."""

from statistics import NormalDist

import numpy as np
from scipy.special import chdtrc

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.learning.history import History, expected_in_log
from pmbasis.rates.maintained import MaintainedFleet

_FEWEST_YEARS = 5  # to judge whether years differ


def ageing_and_year_spread(
    basis: Basis, fleet: MaintainedFleet, history: History, spells: Ints, group: Ints, years: float
) -> tuple[Flags, float]:
    """By group, whether defects came at greater ages than the rates put them; and the spread between years."""
    count, whole_years = int(group.max()) + 1, int(years + 0.01)
    by_year, moments = np.zeros(whole_years + 1), np.zeros((3, count))  # the latest year last, after a part of one
    has_real_ages = np.bincount(history.place, minlength=len(history))[history.place] == 1  # a predecessor's is assumed
    for assets in fleet.cohorts(spells):
        index = assets.index
        edges = history.age_at_end[index] - np.arange(whole_years + 1, -1, -1)[:, None]
        edges = np.clip(edges, history.entry[index], history.leave[index])
        expected = expected_in_log(assets, history, edges, "asset").sum(axis=2)
        by_year += expected.sum(axis=1)
        middle = (edges[1:] + edges[:-1]) / 2
        expected = expected * has_real_ages[index]
        for total, values in zip(moments, (1, middle, middle**2 + np.diff(edges, axis=0) ** 2 / 12), strict=True):
            total += np.bincount(group[index], (expected * values).sum(axis=0), count)
    events = np.flatnonzero(np.isin(history.spell, spells))
    spell, age = history.spell[events], history.age[events]
    observed, age_sum = (np.bincount(group[spell], own * has_real_ages[spell], count) for own in (1, age))
    mean, square = moments[1:] / np.maximum(moments[0], 1e-300)
    limit = NormalDist().inv_cdf(1 - basis.number("significance")) * np.sqrt(np.maximum(square - mean**2, 0) * observed)
    ageing = (observed >= 3) & (moments[0] > 0) & (age_sum - observed * mean > limit + 1e-9)
    years_ago = np.bincount((history.age_at_end[spell] - age).clip(0).astype(int), minlength=whole_years)[:whole_years]
    return ageing, _year_spread(basis, years_ago.astype(float), by_year[:0:-1])


def _year_spread(basis: Basis, observed: Floats, expected: Floats) -> float:
    """Estimate the relative variance between years, as from weather or workload. It is 0 unless it is significant."""
    observed, expected = observed[expected > 0], expected[expected > 0]
    if len(expected) < _FEWEST_YEARS or observed.sum() < basis.number("thin_log_failures"):
        return 0
    expected = expected * observed.sum() / expected.sum()
    pearson, freedom = float(((observed - expected) ** 2 / expected).sum()), len(expected) - 1
    if chdtrc(freedom, pearson) > basis.number("significance"):
        return 0
    return (pearson / freedom - 1) / float(expected.mean())
