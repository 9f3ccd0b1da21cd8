"""How a log weighs the versions of a type's modes. The versions are ours, and the statistics are standard.

A mode's defects are a point process, so a version with the intensity m λ(t) has the likelihood

    Π m λ(t) × share(t) over its logged defects × exp(−m ∫ λ(t) × logged(t) dt)

`share` is the chance that a defect is a find, or a failure, under the inspections then in force. `logged` is 1 where
finds are logged, and otherwise the share that fail. The multiplier m has a gamma prior, so it needs no grid.

A row that names no mode could be any mode's, and a failure just after an overhaul could be the overhaul's doing. So
each draw is a Gibbs sampler: it gives every row to a cause, draws each mode from what it was given, and does that
again.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from zlib import crc32

import numpy as np
from scipy.special import gammaincinv, gammaln

from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.rates.beliefs import pick
from pmbasis.rates.draws import DRAWS, gamma_factors, uniforms

_SWEEPS, _SWEEPS_IF_ALL_NAMED = 24, 5


class GammaPrior(NamedTuple):
    """A multiplier of mean 1. With a small chance the knowledge is far out, and the prior then has the wider shape."""

    shapes: Floats  # the usual one and the wider one, and then by version
    chances: Floats

    def log_evidence(self, version: Ints, count: Floats, expected: Floats) -> Floats:
        """Give ln ∫ mⁿ exp(−m E) prior(m) dm for each of the two shapes a, on a new first axis:

        a ln a − ln Γ(a) + ln Γ(a + n) − (a + n) ln(a + E)
        """
        a = self.shapes[:, version]
        constant = np.log(self.chances).reshape(-1, *[1] * version.ndim) + a * np.log(a) - gammaln(a)
        return np.asarray(constant + gammaln(a + count) - (a + count) * np.log(a + expected))


@dataclass(frozen=True)
class ModeRecord:
    """What the log holds for one mode, at the multiplier 1."""

    name: str
    version_chances: Floats
    prior: GammaPrior
    expected: Floats  # its defects in the time watched, by version and policy
    intensity: Floats  # at each row's time, by version and row; 0 where the row names another mode
    warning_chances: Floats
    missed: Floats  # the share of its defects that fail, by warning factor, policy and draw

    @cached_property
    def log_intensity(self) -> Floats:
        """Its logarithm, which is very low and not infinite where the intensity is 0."""
        return np.log(np.maximum(self.intensity, 1e-100))

    def logged(self, own: "Weighed", finds_logged: bool) -> Floats:
        """Give the rows that the log should hold of it in each draw, at the multiplier 1."""
        missed = self.missed[own.warning, :, np.arange(DRAWS)]
        return np.asarray((self.expected[own.version] * (1 if finds_logged else missed)).sum(axis=1))

    def by_prior(self, finds_logged: bool) -> Floats:
        """Draw the rows that the log should hold of it, before the log is seen."""
        own = Weighed(
            version=pick(self.version_chances, uniforms(f"version {self.name}")),
            warning=pick(self.warning_chances, uniforms(f"warning {self.name}")),
            multiplier=gamma_factors(1 / self.prior.shapes[0].min(), f"rate {self.name}"),
        )
        return own.multiplier * self.logged(own, finds_logged)


class HarmRecord(NamedTuple):
    """What the log holds for one overhaul task."""

    name: str
    mean: float
    shape: float  # infinite where the site knows the chance
    overhauls: float
    intensity: Floats  # by row, for a chance of 1


class Rows(NamedTuple):
    """The log's defects."""

    policy: Ints  # that was in force
    is_find: Flags
    all_named: bool


class Weighed(NamedTuple):
    """One mode, by draw."""

    version: Ints
    warning: Ints
    multiplier: Floats


def weigh(
    modes: list[ModeRecord], harms: list[HarmRecord], rows: Rows, finds_logged: bool, level_shape: float
) -> tuple[list[Weighed], list[Floats]]:
    """Draw each mode, and each overhaul's chance of harm, by Gibbs sampling (Geman and Geman, 1984).

    Once the rows have been assigned to causes, both of these are gamma-Poisson updates of a prior with the shape a:

        a mode's multiplier ~ Gamma(a + its rows, a + the rows expected of it)
        an overhaul's chance ~ Gamma(a + its rows, a / its prior mean + the overhauls done)

    Where `level_shape` is finite, all the modes also share one multiplier with a gamma prior of that shape.
    """
    random = np.random.RandomState(crc32(" ".join(mode.name for mode in modes).encode()))
    state = [
        Weighed(
            pick(mode.version_chances, random.rand(DRAWS)),
            pick(mode.warning_chances, random.rand(DRAWS)),
            random.gamma(mode.prior.shapes[0].max(), 1 / mode.prior.shapes[0].max(), DRAWS),
        )
        for mode in modes
    ]
    chances = [np.full(DRAWS, harm.mean) for harm in harms]

    level, sweeps = np.ones(DRAWS), _SWEEPS_IF_ALL_NAMED if rows.all_named and level_shape == np.inf else _SWEEPS
    for sweep in range(sweeps):
        rates = [level[:, None] * _rate_of_rows(mode, own, rows) for mode, own in zip(modes, state, strict=True)]
        rates += [np.outer(chance, harm.intensity) for harm, chance in zip(harms, chances, strict=True)]
        so_far = np.cumsum(rates, axis=0)
        cause = (so_far < random.rand(*so_far.shape[1:]) * so_far[-1]).sum(axis=0)  # by draw and row

        def quantiles(name: str, is_last: bool = sweep == sweeps - 1) -> Floats:
            """In the last sweep they are evenly spread, which steadies the means."""
            return uniforms(name) if is_last else random.rand(DRAWS)

        if level_shape < np.inf:
            expected = sum(
                own.multiplier * mode.logged(own, finds_logged) for mode, own in zip(modes, state, strict=True)
            )
            observed = (cause < len(modes)).sum(axis=1)
            level = gammaincinv(level_shape + observed, quantiles("level")) / (level_shape + expected)
        for at, mode in enumerate(modes):
            logged = level * (np.ones_like(mode.missed) if finds_logged else mode.missed)
            state[at] = _redrawn(mode, state[at], (cause == at).astype(float), rows, logged, quantiles)
        for at, harm in enumerate(harms):
            if harm.shape < np.inf:
                count = (cause == len(modes) + at).sum(axis=1)
                chances[at] = gammaincinv(harm.shape + count, quantiles(harm.name)) / (
                    harm.shape / harm.mean + harm.overhauls
                )
    return [own._replace(multiplier=level * own.multiplier) for own in state], chances


def _rate_of_rows(mode: ModeRecord, own: Weighed, rows: Rows) -> Floats:
    """Give the rate at which this mode gives rise to each row, by draw and row."""
    missed = mode.missed[own.warning, :, np.arange(DRAWS)][:, rows.policy]
    return np.asarray(
        own.multiplier[:, None] * mode.intensity[own.version] * np.where(rows.is_find, 1 - missed, missed)
    )


def _redrawn(
    mode: ModeRecord, own: Weighed, is_its: Floats, rows: Rows, logged: Floats, quantiles: Callable[[str], Floats]
) -> Weighed:
    """Draw a mode's version, its warning time and its multiplier in turn, given which rows are its own.

    `logged` is the rows that the log holds for each expected defect, by warning factor, policy and draw.
    """
    each, count = np.arange(DRAWS), is_its.sum(axis=1)

    def evidence(version: Ints, expected: Floats) -> Floats:
        return np.asarray(np.logaddexp.reduce(mode.prior.log_evidence(version, count[:, None], expected), axis=0))

    def choose(log_weights: Floats, what: str) -> Ints:
        return pick(np.exp(log_weights - log_weights.max(axis=1, keepdims=True)), quantiles(f"{what} {mode.name}"))

    timing = is_its @ mode.log_intensity.T
    by_count = evidence(np.arange(len(mode.expected))[None], logged[own.warning, :, each] @ mode.expected.T)
    version = choose(np.log(mode.version_chances) + timing + by_count, "version")

    under = np.eye(mode.missed.shape[1])[rows.policy]
    finds, failures = is_its[:, rows.is_find] @ under[rows.is_find], is_its[:, ~rows.is_find] @ under[~rows.is_find]
    of_finds = np.einsum("dp,wpd->dw", finds, np.log1p(-mode.missed))
    of_failures = np.einsum("dp,wpd->dw", failures, np.log(mode.missed))
    shares = of_finds + of_failures
    expected = np.einsum("dp,wpd->dw", mode.expected[version], logged)
    warning = choose(np.log(mode.warning_chances) + shares + evidence(version[:, None], expected), "warning")

    expected = expected[each, warning]
    shape = mode.prior.shapes[choose(mode.prior.log_evidence(version, count, expected).T, "shape"), version]
    return Weighed(version, warning, gammaincinv(shape + count, quantiles(f"rate {mode.name}")) / (shape + expected))
