"""Fitting the five age curves, by least squares (Nemati) and by Poisson likelihood, and comparing them."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln, log_ndtr, xlogy

from pmbasis.core.arrays import Floats
from pmbasis.core.line import fit_line
from pmbasis.lifedata.age_curves import PARAMETERS, AgeCurve, Form

Misfit = Callable[[AgeCurve], float]


def least_squares(ages: Floats, rates: Floats) -> dict[Form, AgeCurve]:
    def line(ramp: Floats) -> tuple[float, float]:
        found = fit_line(ramp, rates)
        return found.slope, found.intercept

    return _five(ages, rates, np.ones_like(ages), line, lambda c: float(mean_square_error(c, ages, rates)))


def poisson_fits(ages: Floats, failures: Floats, exposure: Floats) -> dict[Form, AgeCurve]:
    def line(ramp: Floats) -> tuple[float, float]:
        """At the maximum the expected total is the observed one, which leaves one share to find."""
        rising = (ramp - ramp.min()) / np.ptp(ramp)
        late, early = failures.sum() / (exposure @ rising), failures.sum() / (exposure @ (1 - rising))
        share = minimize_scalar(
            lambda s: -xlogy(failures, s * late * rising + (1 - s) * early * (1 - rising)).sum(),
            bounds=(0, 1),
            options={"xatol": 1e-9},
        ).x
        slope = float((share * late - (1 - share) * early) / np.ptp(ramp))
        return slope, float((1 - share) * early - slope * ramp.min())

    return _five(ages, failures / exposure, exposure, line, lambda c: -poisson_loglik(c, ages, failures, exposure))


def _five(
    ages: Floats, rates: Floats, weights: Floats, line: Callable[[Floats], tuple[float, float]], misfit: Misfit
) -> dict[Form, AgeCurve]:
    def mean(where: Floats) -> float:
        return float((weights * where) @ rates / (weights @ where))

    def step(change: float) -> AgeCurve:
        after = (ages >= change).astype(float)
        return AgeCurve("piecewise-constant", (mean(1 - after), mean(after), change))

    def hinge(change: float) -> AgeCurve:
        return AgeCurve("piecewise-linear", (*line(np.maximum(ages - change, 0)), change))

    distinct = np.unique(ages)
    changes = np.unique([*np.linspace(distinct[0], distinct[-2], 200), *distinct[:-1]])
    growths = np.geomspace(1e-9, 50 / max(distinct[-1], 1), 400)
    return {
        "constant": AgeCurve("constant", (mean(np.ones_like(ages)),)),
        "piecewise-constant": min(map(step, distinct[1:].tolist()), key=misfit),
        "linear": AgeCurve("linear", line(ages)),
        "piecewise-linear": _search(hinge, changes, misfit),
        "exponential": _search(lambda growth: AgeCurve("exponential", (growth,)), growths, misfit),
    }


def _search(curve: Callable[[float], AgeCurve], grid: Floats, misfit: Misfit) -> AgeCurve:
    """Over the whole grid, then between the best point's neighbours."""
    best = int(np.argmin([misfit(curve(at)) for at in grid.tolist()]))
    low, high = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    found = minimize_scalar(lambda at: misfit(curve(at)), bounds=(low, high), options={"xatol": 1e-9 * high})
    return min(curve(float(grid[best])), curve(float(found.x)), key=misfit)


def mean_square_error(curve: AgeCurve, ages: Floats, rates: Floats) -> Floats:
    return np.asarray(((rates - curve.rate(ages)) ** 2).mean(axis=-1))


def pgd(curve: AgeCurve, ages: Floats, rates: Floats, sigma: float) -> Floats:
    """−Σ log10 P, with the smaller normal tail: a one-sided P would reward a curve for being too low."""
    return np.asarray(-log_ndtr(-np.abs(rates - curve.rate(ages)) / sigma).sum(axis=-1) / np.log(10))


def poisson_loglik(curve: AgeCurve, ages: Floats, failures: Floats, exposure: Floats) -> float:
    expected = np.maximum(curve.rate(ages) * exposure, 1e-300)
    return float((xlogy(failures, expected) - expected - gammaln(failures + 1)).sum())


def synthetic_sets(
    curves: dict[Form, AgeCurve], ages: Floats, sigma: float, sets: int, seed: int
) -> dict[Form, Floats]:
    """For each curve, rows of its rates with normal noise."""
    generator = np.random.default_rng(seed)
    return {form: generator.normal(curves[form].rate(ages), sigma, (sets, len(ages))) for form in PARAMETERS}
