"""A mode's age. This is the only place that works out what overhauls and repairs do to it.

Between two events the mode gains the age g, by its own clock. The k-th event then leaves it at the age

    aₖ = lₖ (aₖ₋₁ + cₖ gₖ),  where a₀ = 0

An overhaul leaves the share l of the whole age, and has c = 1. A repair that renews has l = 0. A repair that renews in
part has l = 1, and counts only the share c of the age gained since the event before (Kijima's first model, 1989).

For example, a task that halves the age, done at the ages 4 and 8, leaves 0.5 × 4 = 2, and then 0.5 × (2 + 4) = 3.
"""

from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.labels import split_by


class Setbacks(NamedTuple):
    """The events that set a mode's age back, in the order of the lives and then of time."""

    life: Ints  # any number that tells one asset's life from another's
    clock: Floats  # the age that the mode would have by then, if nothing had ever set it back
    leaves: Floats  # l, by event and version
    counts: Floats  # c, by event


class AgesAtEvents(NamedTuple):
    """The mode's age just before each event, and just after it, by event and version."""

    before: Floats
    after: Floats


def share_left(leaves: Floats | float, depth: Floats) -> Floats:
    """Give the share of its age that an overhaul leaves a mode with, in each of the mode's versions.

    The task is meant to leave the share `leaves`. In a version with a `depth`, that share of the rest stays as well.
    """
    return leaves + (1 - leaves) * depth


def settled_age(interval: float, left: Floats | float, chance: float = 1) -> Floats:
    """Give the mean age just after an overhaul that works, once the cycles have settled.

    One works every τ / p years on average, so the age solves a = l (a + τ / p).
    """
    return np.asarray(interval / chance * left / (1 - left))


def ages_at(events: Setbacks) -> AgesAtEvents:
    """Follow the mode's age through each life's events."""
    each = np.arange(len(events.life))
    is_first = np.diff(events.life, prepend=-1) != 0
    gained = np.where(is_first, events.clock, np.diff(events.clock, prepend=0))[:, None]
    counted = events.counts[:, None] * gained
    rank = each - np.maximum.accumulate(np.where(is_first, each, 0))

    after_the_one_before = np.zeros(events.leaves.shape)
    after = np.zeros(events.leaves.shape)
    for rows in split_by(rank) if events.leaves.any() else ():  # every life's first event, then its second, and so on
        if not is_first[rows[0]]:
            after_the_one_before[rows] = after[rows - 1]
        after[rows] = events.leaves[rows] * (after_the_one_before[rows] + counted[rows])
    return AgesAtEvents(before=after_the_one_before + gained, after=after)
