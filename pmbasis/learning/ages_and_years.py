"""Two things that learnt rates may still miss: failures that come at greater ages, and good and bad years."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.learning.expected import expected_in_log
from pmbasis.learning.logbook import Logbook

_FEWEST_YEARS = 5  # to judge whether years differ
_FEWEST_DEFECTS = 3  # to judge whether a group ages


class AgesAndYears(NamedTuple):
    """By group, whether it shows ageing that its rates lack; and the relative variance between years."""

    shows_ageing: Flags
    year_spread: float


def judge_ages_and_years(book: Logbook, spells: Ints, group: Ints) -> AgesAndYears:
    """Set the log against `book.prior`, which must hold the learnt rates. `group` numbers each spell's group."""
    whole_years = int(book.years + 0.01)
    years_ago = np.arange(whole_years + 1, -1, -1)  # the first step is what the log has of its first year
    history = book.history
    edges = np.clip(history.age_at_end - years_ago[:, None], history.entry, history.leave)
    expected = np.zeros((whole_years + 1, len(book)))
    for assets in book.fleet.cohorts(spells):
        expected[:, assets.index] = expected_in_log(assets, history, edges[:, assets.index], "asset").sum(axis=2)

    defects = np.flatnonzero(np.isin(history.spell, spells))
    year_of_defect = (history.age_at_end[history.spell[defects]] - history.age[defects]).clip(0).astype(int)
    observed_by_year = np.bincount(year_of_defect, minlength=whole_years)[:whole_years].astype(float)
    expected_by_year = expected.sum(axis=1)[:0:-1]
    year_spread = _year_spread(book.basis, observed_by_year, expected_by_year)
    return AgesAndYears(_shows_ageing(book, defects, group, edges, expected), year_spread)


def _shows_ageing(book: Logbook, defects: Ints, group: Ints, edges: Floats, expected: Floats) -> Flags:
    """Test whether the ages at n defects add up to more than the rates expect, by a one-sided normal test:

        Σ ages − n μ > z σ √n

    μ and σ are the mean and the standard deviation of the age at which the rates put a defect. A predecessor's age is
    only assumed, so a place that had one is left out.
    """
    history = book.history
    groups = int(group.max()) + 1
    has_real_ages = np.bincount(history.place, minlength=len(history))[history.place] == 1
    weight = expected * has_real_ages
    total_weight = np.bincount(group, weight.sum(axis=0), groups)

    def mean_of(by_step: Floats) -> Floats:
        return np.bincount(group, (weight * by_step).sum(axis=0), groups) / np.maximum(total_weight, 1e-300)

    middle = (edges[1:] + edges[:-1]) / 2
    mu = mean_of(middle)
    mean_square = mean_of(middle**2 + np.diff(edges, axis=0) ** 2 / 12)
    sigma = np.sqrt(np.maximum(mean_square - mu**2, 0))

    defects = defects[has_real_ages[history.spell[defects]]]
    n = np.bincount(group[history.spell[defects]], minlength=groups)
    sum_of_ages = np.bincount(group[history.spell[defects]], history.age[defects], groups)
    z = NormalDist().inv_cdf(1 - book.basis.number("significance"))
    is_later = sum_of_ages - n * mu > z * sigma * np.sqrt(n) + 1e-9
    return np.asarray(is_later & (n >= _FEWEST_DEFECTS) & (total_weight > 0))


def _year_spread(basis: Basis, observed: Floats, expected: Floats) -> float:
    """Estimate the relative variance between years, as from weather or workload. It is 0 unless it is significant.

    spread = (χ² / degrees of freedom − 1) / the mean count of a year
    """
    observed = observed[expected > 0]
    expected = expected[expected > 0]
    if len(expected) < _FEWEST_YEARS or observed.sum() < basis.number("thin_log_failures"):
        return 0
    expected = expected * observed.sum() / expected.sum()
    chi_squared = float(((observed - expected) ** 2 / expected).sum())
    freedom = len(expected) - 1
    if chdtrc(freedom, chi_squared) > basis.number("significance"):
        return 0
    return (chi_squared / freedom - 1) / float(expected.mean())
