"""The coming years over which intervals are chosen, and each mode's mean rate of defects in them."""

import numpy as np

from pmbasis.choices.discounting import mean_decay
from pmbasis.core.arrays import Floats
from pmbasis.rates.maintained import Maintained, Renewal
from pmbasis.records.records import Records
from pmbasis.tasks.outcome import defects_from_today

_STEPS, _STEPS_WHERE_A_FAILURE_ENDS_IT = 5, 15


def coming_rates(
    records: Records, assets: Maintained, age: Floats, years: Floats, renewal: Renewal | None = None
) -> list[Floats]:
    """Give each mode's mean rate with no tasks over the coming `years`, by asset and version, before its weight.

        mean = ∫ λ(t) S(t) exp(−δ t) dt / ∫ S(t) exp(−δ t) dt

    δ is the force of discount. S(t) is 1 where failures are patched, and otherwise the chance of no failure so far,
    under the PM that the asset has had.
    """
    ends_it = bool(records.failure_ends_it[assets.index[0]])
    steps = _STEPS_WHERE_A_FAILURE_ENDS_IT if ends_it else _STEPS
    edges = np.linspace(0, 1, steps + 1)[:, None] * years
    future = assets.future(age, edges, records.next_due.take(assets.index), ends_it, renewal)

    by_step = []
    for at, (mode, speed) in enumerate(zip(assets.upkeep.modes, assets.past_speeds, strict=True)):
        defects = np.diff(defects_from_today(mode, future, at, slice(None), speed, edges), axis=0)
        by_step.append(defects / speed)  # an outcome multiplies by the speed under its own intervals

    failures = assets.over_time(future, assets.past_intervals[assets.index]).all_failures.mean() if ends_it else 0
    decay = (failures + records.force) * np.diff(edges, axis=0)
    present = np.exp(decay - decay.cumsum(axis=0)) * mean_decay(decay)
    weight = present / (present.sum(axis=0) * edges[1])
    return [(defects * weight[:, :, None]).sum(axis=0) for defects in by_step]
