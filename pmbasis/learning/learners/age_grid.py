"""Adding up curves over many stretches of age. This file is only a fast path, which the tests hold to the plain sum

    Σ over stretches (weight × (curve(end) − curve(start)))

Each curve is tabled at ages that are 2% apart, and is read along straight lines between those. The sum is then one
weight for each age of the table, so its cost does not grow with the number of versions.
"""

from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Floats, Ints

_FIRST_AGE = 1 / 365
_RATIO = 1.02
AGES = np.append(0, _FIRST_AGE * _RATIO ** np.arange(650))  # up to about 1,000 years


class Stretches(NamedTuple):
    """Stretches of a mode's age, each with a weight."""

    start: Floats
    end: Floats
    weight: Floats

    def totals(self, curves: Floats, label: Ints, labels: int) -> Floats:
        """Add up the stretches that have each label, by label and curve. `curves` is by age of the table, and curve."""
        on_table = np.zeros(labels * len(AGES))
        for age, weight in ((self.end, self.weight), (self.start, -self.weight)):
            point, beyond = _place(age)
            on_table += np.bincount(label * len(AGES) + point, weight * (1 - beyond), len(on_table))
            on_table += np.bincount(label * len(AGES) + point + 1, weight * beyond, len(on_table))
        return np.asarray(on_table.reshape(labels, len(AGES)) @ curves)

    def each(self, curves: Floats, curve: Ints) -> Floats:
        """Give each stretch's own term of the sum, on the curve that `curve` numbers for it."""

        def at(age: Floats) -> Floats:
            point, beyond = _place(age)
            return np.asarray(curves[point, curve] * (1 - beyond) + curves[point + 1, curve] * beyond)

        return self.weight * (at(self.end) - at(self.start))


def _place(age: Floats) -> tuple[Ints, Floats]:
    """Give the last age of the table up to each of these, and how far each lies towards the next."""
    steps = np.log(np.maximum(age, _FIRST_AGE / _RATIO) / _FIRST_AGE) / np.log(_RATIO)
    point = np.clip(np.floor(steps).astype(np.int64) + 1, 0, len(AGES) - 2)
    return point, (age - AGES[point]) / (AGES[point + 1] - AGES[point])
