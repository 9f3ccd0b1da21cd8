"""The mean function M(t): the defects that a mode expects in its first t years, where each repair sets its age back.

With F(u | v) as the chance of a defect within u years of having the age v, and with a repair at the time x that leaves
the age q x (Kijima's first model, 1989),

    M(t) = F(t | 0) + ∫₀ᵗ F(t − x | q x) dM(x),  where F(u | v) = 1 − exp(H(v) − H(v + u))

With q = 0 each repair renews the mode, and this is the renewal equation.
"""

import math
from functools import cache

import numpy as np

from pmbasis.core.arrays import Floats

_LIVES = np.linspace(0, 7, 701)  # the times at which a Weibull's M is tabled, in mean lives


def renewal_function(failed: Floats) -> Floats:
    """Solve the renewal equation by the trapezoidal rule. `failed` is F at evenly spaced ages from 0, by version."""
    in_step = np.diff(failed, axis=0)
    renewals = np.zeros(failed.shape)
    between = np.zeros(failed.shape)  # the mean of M over the step up to each point
    for at in range(1, len(failed)):
        earlier = np.einsum("jv,jv->v", in_step[1:at], between[at - 1 : 0 : -1])
        renewals[at] = (failed[at] + earlier + in_step[0] * renewals[at - 1] / 2) / (1 - in_step[0] / 2)
        between[at] = (renewals[at] + renewals[at - 1]) / 2
    return renewals


def weibull_mean_function(shape: float, takes_off: float, lives: Floats, held_from: Floats | float) -> Floats:
    """Give M for a Weibull, at times counted in its mean lives. Its slope is held level from `held_from` on."""
    table = _weibull_table(shape, 1 - takes_off)
    held_from = np.minimum(held_from, _LIVES[-1])
    slope = np.interp(held_from, _LIVES, np.gradient(table, _LIVES))
    return np.asarray(np.interp(np.minimum(lives, held_from), _LIVES, table) + slope * np.maximum(lives - held_from, 0))


@cache
def _weibull_table(shape: float, q: float) -> Floats:
    """Solve for M by the midpoint rule, in which each step's repairs are taken to come at its middle."""
    eta = 1 / math.gamma(1 + 1 / shape)
    end = _LIVES[1:, None]
    repaired_at = (_LIVES[:-1] + _LIVES[1:]) / 2
    age_left = q * repaired_at
    since = np.maximum(end - repaired_at, 0)
    fails_again = -np.expm1((age_left / eta) ** shape - ((age_left + since) / eta) ** shape)  # by end and by repair
    fails_at_all = -np.expm1(-((_LIVES[1:] / eta) ** shape))

    in_step = np.zeros(len(repaired_at))
    for at in range(len(in_step)):
        from_earlier_steps = fails_at_all[at] + (fails_again[at, :at] - 1) @ in_step[:at]
        in_step[at] = from_earlier_steps / (1 - fails_again[at, at])
    return np.append(0, in_step.cumsum())
