"""When each task is next done, and the longer interval that holds for a job which has been put off."""

from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints

_PUT_OFF = 1.25  # a gap must be this many intervals long, to count for more than a job that is a little late
_LEAST_DELAY = 1 / 12  # years


class Phase(NamedTuple):
    """A time in the future during which each asset keeps the same intervals."""

    until: Floats  # by asset, in years from today
    intervals: Floats  # by asset and task


class NextDue(NamedTuple):
    """By asset and task. A task is due one interval after it was last done, unless the programme has a date for it."""

    years_since_done: Floats
    fixed_in: Floats  # the years until that date, or NaN where there is none
    fixed_for: Floats  # the interval to which the date belongs. Under any other it does not hold.

    @classmethod
    def from_new(cls, shape: tuple[int, ...]) -> "NextDue":
        """Describe assets whose tasks all count from today."""
        nothing = np.broadcast_to(np.nan, shape)
        return cls(np.broadcast_to(0.0, shape), nothing, nothing)

    def take(self, rows: Ints) -> "NextDue":
        """Keep these assets."""
        return NextDue(self.years_since_done[rows], self.fixed_in[rows], self.fixed_for[rows])

    def first_in(self, rows: Ints, task: int, interval: float) -> Floats:
        """Give the years until these assets next have a task that has this interval. One that is overdue is due now."""
        is_fixed = self._is_fixed(np.array(interval), (rows, task))
        by_interval = interval - self.years_since_done[rows, task]
        return np.asarray(np.maximum(np.where(is_fixed, self.fixed_in[rows, task], by_interval), 0))

    def _is_fixed(self, intervals: Floats, at: tuple[Ints | slice, int | slice]) -> Flags:
        return np.asarray((intervals == self.fixed_for[at]) & ~np.isnan(self.fixed_in[at]))

    def phases(self, intervals: Floats) -> list[Phase]:
        """Divide the future at each date to which a job has been put off. Until then, its whole gap is its interval."""
        gap = np.maximum(self.years_since_done, 0) + self.fixed_in
        is_long = (gap > _PUT_OFF * intervals) & (gap > intervals + _LEAST_DELAY) & (self.fixed_in > 0)
        is_put_off = self._is_fixed(intervals, (slice(None), slice(None))) & is_long
        ends = np.sort(np.where(is_put_off, self.fixed_in, 0), axis=1)
        phases = [
            Phase(until, np.where(is_put_off & (self.fixed_in >= until[:, None]), gap, intervals))
            for until in ends.T
            if until.any()
        ]
        return [*phases, Phase(np.full(len(intervals), np.inf), intervals)]
