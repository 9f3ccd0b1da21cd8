"""A tank test: samples aged in water to failure, under one condition or several."""

from typing import ClassVar

import numpy as np

from pmbasis.analysis.fits.weibull_methods import by_likelihood
from pmbasis.analysis.fits.weibull_results import ProbabilityPlot
from pmbasis.analysis.fits.weibull_tables import probability_plot
from pmbasis.analysis.inputs import TEMPERATURE, VOLTAGE, in_years
from pmbasis.analysis.life_data.layouts import read_life
from pmbasis.analysis.life_data.life_table import Request
from pmbasis.analysis.saving import Fit, error_factor
from pmbasis.basis.curves import WeibullCurve
from pmbasis.core import checks
from pmbasis.core.errors import InputError, some
from pmbasis.core.labels import Labels
from pmbasis.core.notices import Notice, messages
from pmbasis.core.results import Estimate, Result
from pmbasis.lifedata.ageing_test import chance_if_one_shape
from pmbasis.lifedata.bounds import suits_pivots
from pmbasis.lifedata.regression import regress
from pmbasis.lifedata.sample import Sample
from pmbasis.lifedata.weibull import bounded_exp
from pmbasis.tables.sources import TableSource
from pmbasis.tables.spec import Column, ReadOptions
from pmbasis.tables.table import Table

_MOST_CONDITIONS = 50


class TankCondition(Result):
    name: str
    samples: float
    failures: float
    shape: Estimate
    scale: Estimate
    bounds: str
    weibull_loglik: float | None
    geometric_mean: float
    lognormal_sigma: float
    lognormal_loglik: float
    plot: ProbabilityPlot


class TankTest(Fit):
    """Weibull and lognormal fits to a tank test, one for each test condition.

    `shapes_differ` is true if the bounds on the shape of two conditions fail to overlap, and chance does not explain
    it. It is null if there is only one condition.
    """

    _usual_mechanism: ClassVar[str | None] = "insulation-water-trees"
    data: str
    unit: str
    confidence: float
    conditions: list[TankCondition]
    shapes_differ: bool | None
    verdict: str

    def _curve(self) -> WeibullCurve:
        if len(self.conditions) > 1:
            raise InputError(f"Choose the --condition to save: {some(found.name for found in self.conditions)}.")
        found = self.conditions[0]
        spread = error_factor(found.scale.lower, found.scale.upper, self.confidence)
        return WeibullCurve(
            description=f"Tank test, {found.name}",
            source=self.data,
            shape=found.shape.value,
            life_years=in_years(found.scale.value, self.unit),
            error_factor=spread and min(spread**found.shape.value, 100),
            notes=["This curve is the life under the test's conditions, not the life in service."],
        )


def life_tank(
    data: TableSource,
    *,
    condition: str | None = None,
    confidence: float = 0.9,
    unit: str | None = None,
    seed: int = 0,
    read: ReadOptions | None = None,
) -> TankTest:
    """Fit Weibull and lognormal lives to each condition of a tank test, and say whether their shapes differ.

    Args:
        data: A table of life data. Its conditions are in a `condition` column, or in `voltage_kv` and `temperature_c`.
        condition: The name of the one condition to fit. By default all are fitted, but only a single one can be saved.
        confidence: The confidence of the two-sided bounds, between 0 and 1.
        unit: The unit of the ages, if the header names none. By default they are in years.
        seed: The seed of the random draws behind pivotal bounds.
        read: How to read the table.
    """
    checks.within("--seed", seed, 0)
    checks.share("--confidence", confidence)
    life = read_life(Request(data, read, unit, (Column("condition"), VOLTAGE, TEMPERATURE)))
    assert life.table is not None
    labels = _conditions(life.table)
    names, notices, conditions = [name for name, _ in labels.groups()], list(life.notices), []
    checks.one_of("condition", condition, names)
    if not condition and len(names) > _MOST_CONDITIONS:
        raise InputError(
            f"{life.name}: has {len(names)} conditions, and the limit is {_MOST_CONDITIONS}. Group the samples into "
            "fewer with a condition column, or choose one with --condition."
        )
    for name in [condition] if condition else names:
        try:
            conditions.append(_analyse(name, life.sample.take(labels.equals(name)).tidied(), confidence, seed))
        except InputError as error:
            notices.append(
                Notice(
                    "condition-left-out",
                    f"{name} is left out, because it cannot be fitted. {error.message.split('. ')[0]}.",
                )
            )
    if not conditions:
        raise InputError(
            " ".join([f"{life.name}: no condition can be fitted.", *messages(notices), "Use fit weibull with --shape."])
        )
    apart = max(found.shape.lower for found in conditions) > min(found.shape.upper for found in conditions)
    samples = [life.sample.take(labels.equals(found.name)).tidied() for found in conditions]
    differ = apart and chance_if_one_shape(samples) <= 1 - confidence
    verdict = f"The {confidence:.0%} bounds on the shape " + (
        "do not all overlap, which suggests more than one mechanism."
        if differ
        else "do not all overlap, but with this many conditions that may be chance."
        if apart
        else "overlap, so nothing suggests more than one mechanism."
    )
    several = len(conditions) > 1
    return TankTest(
        data=life.name,
        unit=life.unit,
        confidence=confidence,
        conditions=conditions,
        shapes_differ=differ if several else None,
        verdict=verdict if several else "There is one condition, so there are no shapes to compare.",
        notices=notices,
    )


def _conditions(table: Table) -> Labels:
    stresses = [
        [f"{value:g} {column.unit}" for value in table.numbers(column.name).tolist()]
        for column in (VOLTAGE, TEMPERATURE)
        if table.has(column.name)
    ]
    described = (
        Labels.of(map(", ".join, zip(*stresses, strict=True))) if stresses else Labels.repeat("all samples", len(table))
    )
    return table.labels("condition").fill(described)


def _analyse(name: str, sample: Sample, confidence: float, seed: int) -> TankCondition:
    solution = by_likelihood(
        sample, None, False, "pivotal" if suits_pivots(sample) else "likelihood-ratio", confidence, seed
    )
    lognormal = regress(sample, "lognormal")
    return TankCondition(
        name=name,
        samples=float(sample.count.sum()),
        failures=sample.failures,
        shape=solution.estimate(lambda w: np.log(w.shape)),
        scale=solution.estimate(lambda w: w.log_scale),
        bounds=solution.bounds_name,
        weibull_loglik=solution.loglik,
        geometric_mean=float(bounded_exp(lognormal.coefficients[0])),
        lognormal_sigma=1 / lognormal.shape,
        lognormal_loglik=lognormal.loglik,
        plot=probability_plot(sample, solution),
    )
