"""The best replacement age of 100,000 assets, discounted at 4%."""

import math

import numpy as np
from relife.lifetime_models import Weibull
from relife.policies import AgeReplacementPolicy
from scipy import integrate, optimize, stats

import pmbasis
from benchmarks.timing import heading, row, timed
from pmbasis.core.figures import figure

COUNT, FORCE = 100_000, math.log(1.04)


def by_minimising(planned: float, failure: float) -> float:
    law = stats.weibull_min(2.5, scale=60)

    def yearly_cost(age: float) -> float:
        failing = integrate.quad(lambda t: math.exp(-FORCE * t) * law.pdf(t), 0, age)[0]
        serving = integrate.quad(lambda t: math.exp(-FORCE * t) * law.sf(t), 0, age)[0]
        return float(failure * failing + planned * math.exp(-FORCE * age) * law.sf(age)) / serving

    return float(optimize.minimize_scalar(yearly_cost, bounds=(1, 120), options={"xatol": 1e-7}).x)


def run() -> None:
    generator = np.random.default_rng(1)
    planned = generator.lognormal(11, 0.5, COUNT)
    failure = planned * generator.uniform(2, 40, COUNT)
    ours, ages = timed(lambda: pmbasis.replacement_ages(2.5, 60, planned, failure, discount=0.04))
    error = max(abs(ages[at] / by_minimising(planned[at], failure[at]) - 1) for at in range(10))

    policy = AgeReplacementPolicy(Weibull(2.5, 1 / 60))
    shared, theirs = timed(lambda: policy.compute_optimal_ar(FORCE, cf=5 * planned, cp=planned))
    difference = np.abs(np.ravel(theirs) / pmbasis.replacement_ages(2.5, 60, 1, 5, discount=0.04) - 1).max()
    shapes, scales = generator.uniform(1.5, 4, COUNT), generator.uniform(40, 90, COUNT)
    own_lives, _ = timed(lambda: pmbasis.replacement_ages(shapes, scales, planned, failure, discount=0.04))

    heading("100,000 replacement ages", "ms", "check")
    row(
        "pmbasis, each with its own costs",
        figure(1000 * ours),
        f"within {error:.0e} of direct minimisation, for 10 of them",
    )
    row(
        "ReLife, with one shared cost ratio",
        figure(1000 * shared),
        f"within {difference:.0e} of ours; {shared / ours:.0f} times as long",
    )
    row("pmbasis, each with its own Weibull too", figure(1000 * own_lives), "")
