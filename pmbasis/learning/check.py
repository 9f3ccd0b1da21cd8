"""The check of a learnt model against its own log: do the failures come when the model says that they should?

The log is cut into bands of time since the last recorded overhaul or installation. Whether there are too many failures
in all is judged elsewhere, so each group's expected failures E are scaled to its observed total. Then

    χ² = Σ over bands (N − E)² / E

The model misfits if χ² is significant at `misfit_significance`, and some band is off by `misfit_factor` as well. A
large log would otherwise fail on differences that no decision depends on.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.errors import some
from pmbasis.core.labels import split_by
from pmbasis.core.notices import Notice
from pmbasis.core.results import Result
from pmbasis.learning.bands import BANDS
from pmbasis.learning.logbook import Logbook

_LEAST_EXPECTED = 3  # in a band that is tested by itself. One with fewer is joined to its neighbour.
_TELLING = 2  # standard deviations, by which a band must differ to count as off


class Band(Result):
    """The defects that came from `from_years` to `to_years` after the last recorded overhaul or installation.

    `to_years` is null in a last band that has no end. `years` is the time watched, over all the assets.
    """

    from_years: float
    to_years: float | None
    years: float
    observed: int
    expected: float


class ModelCheck(Result):
    """Whether the learnt model puts a group's failures at the times when they came.

    `group` is a type's id where that type has several groups. `chance` is that of so great a difference, if the model
    were right. `ages_faster` is true where the failures came later in each cycle than the model expects.
    """

    group: str
    fits: bool
    chance: float
    ages_faster: bool
    bands: list[Band]


class Checked(NamedTuple):
    """The checks, and by spell whether its model misfits, and whether it does so by ageing too fast."""

    checks: list[ModelCheck]
    misfits: Flags
    overstates_ageing: Flags


def check_model(book: Logbook, expected: Floats) -> Checked:
    """Check each unit that has enough defects. `expected` is the learnt model's, by cell of `book.bands`."""
    bands = book.bands
    spell = bands.cells.spell
    observed = bands.added_up(book.history.spell, book.history.age, np.ones(len(book.history.age)))
    group = book.groups.codes[spell]
    scale = np.bincount(group, observed) / np.maximum(np.bincount(group, expected), 1e-300)
    expected = expected * scale[group]
    years = bands.cells.end - bands.cells.start

    checks = []
    for cells in split_by(bands.unit.codes[spell]):
        if observed[cells].sum() >= book.basis.number("thin_log_failures"):
            by_band = [
                np.bincount(bands.band[cells], own[cells], BANDS).astype(float) for own in (years, observed, expected)
            ]
            first = spell[cells[0]]
            checks += _checked(book.basis, bands.unit.at(first), float(bands.width[first]), *by_band)
    checks.sort(key=lambda check: (check.fits, check.group))

    misfits = [check for check in checks if not check.fits]
    units = bands.unit
    overstated = (check.group for check in misfits if not check.ages_faster)
    return Checked(checks, units.equals(*(check.group for check in misfits)), units.equals(*overstated))


def _checked(
    basis: Basis, name: str, width: float, years: Floats, observed: Floats, expected: Floats
) -> list[ModelCheck]:
    """Test one unit's bands. There is nothing to test if they come down to one."""
    joined = _joined_bands(expected)
    n = np.bincount(joined, observed)
    e = np.bincount(joined, expected)
    if len(e) < 2:
        return []
    chance = float(chdtrc(len(e) - 1, ((n - e) ** 2 / e).sum()))
    factor = basis.number("misfit_factor")
    is_far_off = ((n > factor * e) | (factor * n < e)) & (np.abs(n - e) > _TELLING * np.sqrt(e))
    bands = [
        Band(
            from_years=at * width,
            to_years=(at + 1) * width if at < BANDS - 1 else None,
            years=years[at],
            observed=int(observed[at]),
            expected=expected[at],
        )
        for at in np.flatnonzero(years > 0).tolist()
    ]
    return [
        ModelCheck(
            group=name,
            fits=not (chance < basis.number("misfit_significance") and is_far_off.any()),
            chance=chance,
            ages_faster=bool(np.arange(BANDS) @ (observed - expected) > 0),
            bands=bands,
        )
    ]


def _joined_bands(expected: Floats) -> Ints:
    """Number the bands afresh, so that each number has at least the least expected count."""
    joined = np.zeros(len(expected), np.int64)
    number = 0
    so_far = 0.0
    for at, count in enumerate(expected.tolist()):
        if so_far >= _LEAST_EXPECTED and expected[at:].sum() >= _LEAST_EXPECTED:
            number += 1
            so_far = 0
        joined[at] = number
        so_far += count
    return joined


def misfit_notices(checks: list[ModelCheck]) -> Iterator[Notice]:
    """Warn of the groups whose model misfits."""
    if misfits := [check.group for check in checks if not check.fits]:
        yield Notice(
            "model-misfit",
            f"The failures of {some(misfits, 10)} do not come at the times at which the model expects them, "
            "counted from the last overhaul or installation. So the plan does less PM on none of those assets, and "
            "gives no chance of being right. The report has the chart. Check that every overhaul is logged, and that "
            "the dates of installation and the types are right.",
        )
