"""Censored Weibull regression on temperature (Arrhenius), voltage (inverse power), or both."""

import math
from typing import ClassVar, Literal, get_args

import numpy as np

from pmbasis.ageing.arrhenius import BOLTZMANN_EV_PER_K
from pmbasis.analysis.inputs import TEMPERATURE, VOLTAGE, in_years
from pmbasis.analysis.life_data.layouts import read_life
from pmbasis.analysis.life_data.life_table import Request
from pmbasis.analysis.saving import SAVED_TEMPERATURES_C, Fit, error_factor
from pmbasis.basis.curves import WeibullCurve
from pmbasis.core import checks
from pmbasis.core.arrays import Floats
from pmbasis.core.errors import InputError
from pmbasis.core.line import fit_line
from pmbasis.core.notices import Notice
from pmbasis.core.results import Estimate, Result
from pmbasis.core.units import ZERO_CELSIUS_K
from pmbasis.lifedata.bounds import normal_score
from pmbasis.lifedata.regression import Regression, regress
from pmbasis.lifedata.weibull import Numbers, bounded_exp
from pmbasis.tables.sources import TableSource
from pmbasis.tables.spec import ReadOptions

Law = Literal["arrhenius", "inverse-power", "both"]
_OPTIONS = {"temperature_c": "--temperature", "voltage_kv": "--kv"}
_UNITS = {"temperature_c": "°C", "voltage_kv": "kV"}
_EXTRAPOLATIONS = {"temperature_c": "temperature-extrapolation", "voltage_kv": "voltage-extrapolation"}


class StressLife(Result):
    """`stresses` is keyed by column: temperature_c, voltage_kv."""

    stresses: dict[str, float]
    scale: Estimate
    b10: Estimate
    b50: Estimate


class StressPoint(Result):
    stresses: dict[str, float]
    age: float
    failed: bool


class AcceleratedLife(Fit):
    """A Weibull regression of life on temperature, voltage or both, with the life in service if it was asked for.

    The model is ln(scale) = intercept + activation_energy_ev / (k × kelvin) − power_exponent × ln(kV), where k is
    Boltzmann's constant. The bounds are Wald bounds.
    """

    _usual_mechanism: ClassVar[str | None] = "insulation-ageing"
    data: str
    law: Law
    unit: str
    shape: float
    loglik: float
    intercept: float
    activation_energy_ev: float | None
    power_exponent: float | None
    confidence: float
    parameters: dict[str, Estimate]
    service: StressLife | None
    tested: dict[str, tuple[float, float]]
    curve: list[StressLife]
    points: list[StressPoint]

    def _curve(self) -> WeibullCurve:
        if self.service is None:
            raise InputError(
                f"To save a life, give the service conditions: {' and '.join(_OPTIONS[name] for name in self.tested)}."
            )
        scale, temperature = self.service.scale, self.service.stresses.get("temperature_c")
        years, spread = (in_years(scale.value, self.unit), error_factor(scale.lower, scale.upper, self.confidence))
        table = {}
        if temperature is not None and self.activation_energy_ev is not None:
            saved_c = np.array(SAVED_TEMPERATURES_C, float)
            shifts = _covariate("temperature_c", saved_c) - _covariate("temperature_c", temperature)
            lives = years * bounded_exp(self.activation_energy_ev * shifts)
            table = dict(zip(saved_c.tolist(), lives.tolist(), strict=True))
        return WeibullCurve(
            description=f"Weibull regression ({self.law}) on ages in {self.unit}, "
            f"at {_described(self.service.stresses)}",
            source=self.data,
            shape=self.shape,
            life_years=years,
            temperature_c=temperature,
            life_years_at_c=table,
            tested_c=self.tested.get("temperature_c"),
            error_factor=spread and min(math.exp(min(self.shape * math.log(spread), 5)), 100),
            notes=self._notes("temperature-extrapolation"),
        )


def _described(stresses: dict[str, float]) -> str:
    return " and ".join(f"{value:g} {_UNITS[name]}" for name, value in stresses.items())


def _covariate(name: str, stress: Numbers) -> Floats:
    return np.asarray(
        1 / (BOLTZMANN_EV_PER_K * (stress + ZERO_CELSIUS_K)) if name == "temperature_c" else -np.log(stress)
    )


def life_accelerated(
    data: TableSource,
    *,
    law: Law | None = None,
    temperature_c: float | None = None,
    kv: float | None = None,
    confidence: float = 0.8,
    unit: str | None = None,
    read: ReadOptions | None = None,
) -> AcceleratedLife:
    """Fit a Weibull regression to an accelerated life test, and give the life under service conditions.

    Args:
        data: A table of life data with `temperature_c`, `voltage_kv` or both. It may include survivors.
        law: The life-stress law: `arrhenius` for temperature, `inverse-power` for voltage, or `both`. By default every
            stress that varies in the data is used.
        temperature_c: The service temperature in °C, if the law uses temperature. With no service conditions, the
            result has the fit but no service life.
        kv: The service voltage in kV, if the law uses voltage. It must be measured in the same way as the test's.
        confidence: The confidence of the two-sided bounds, between 0 and 1.
        unit: The unit of the ages, if the header names none. By default they are in years.
        read: How to read the table.
    """
    checks.one_of("law", law, get_args(Law))
    checks.within("--temperature", temperature_c, -100, 1000)
    checks.positive("--kv", kv)
    life, score = read_life(Request(data, read, unit, (TEMPERATURE, VOLTAGE))), normal_score(confidence)
    assert life.table is not None
    useful = (life.sample.count > 0) & (life.sample.age > life.sample.entries)
    sample, table = life.sample.tidied(), life.table.take(useful)
    varying = [name for name in _OPTIONS if np.ptp(table.numbers(name)) > 0]
    of_law = {"arrhenius": ["temperature_c"], "inverse-power": ["voltage_kv"], "both": list(_OPTIONS)}
    names = varying if law is None else of_law[law]
    if not names or set(names) - set(varying):
        raise InputError(
            f"{life.name}: needs two or more values of "
            f"{' and '.join(names) or 'temperature_c or voltage_kv'}. For one condition, use fit weibull."
        )
    stresses = {name: table.numbers(name) for name in names}
    covariates = np.column_stack([_covariate(name, values) for name, values in stresses.items()])
    if len(names) == 2 and fit_line(covariates[:, 0], covariates[:, 1]).r_squared > 0.998:
        raise InputError(
            f"{life.name}: temperature and voltage move together, so their effects cannot be told apart. "
            "Choose one --law."
        )
    found = regress(sample, "weibull", covariates)
    keys = [
        "shape",
        "intercept",
        *("activation_energy_ev" if name == "temperature_c" else "power_exponent" for name in names),
    ]
    estimates = np.array([math.log(found.shape), *found.coefficients])
    half_widths = score * np.sqrt(np.diag(found.covariance))
    values = estimates[:, None] + half_widths[:, None] * [0, -1, 1]  # the value, lower bound and upper bound
    values[0] = bounded_exp(values[0])
    parameters = {
        key: Estimate(value=row[0], lower=row[1], upper=row[2]) for key, row in zip(keys, values, strict=True)
    }
    tested = {name: (float(column.min()), float(column.max())) for name, column in stresses.items()}
    notices = life.notices + [
        Notice(
            "stress-not-in-law",
            f"{name} varies in the data but is not in this law, so its effect counts as scatter. To model it too, "
            "give --law both.",
        )
        for name in varying
        if name not in names
    ]
    notices += [
        Notice(
            "no-acceleration",
            f"The data do not show that life falls as {name} rises, so a life at another value of it is doubtful. "
            "Check the data, or test over a wider range.",
        )
        for name, key in zip(names, keys[2:], strict=True)
        if parameters[key].lower <= 0
    ]
    asked = {name: value for name, value in (("temperature_c", temperature_c), ("voltage_kv", kv)) if value is not None}
    if asked and asked.keys() != set(names):
        raise InputError(
            f"For this law, the service conditions are {' and '.join(_OPTIONS[name] for name in names)}. "
            "Give exactly those."
        )
    if asked and (found.coefficients[1:] <= 0).any():
        raise InputError(
            f"{life.name}: life does not fall as the stress rises, so a service life has no meaning. Check the data."
        )
    notices += [
        Notice(
            _EXTRAPOLATIONS[name],
            f"{_described({name: value})} is outside the {tested[name][0]:g} to {tested[name][1]:g} {_UNITS[name]} "
            "that were tested, so the life is an extrapolation. The bounds hold only if the same law applies there.",
        )
        for name, value in asked.items()
        if not tested[name][0] <= value <= tested[name][1]
    ]
    held = {name: asked.get(name, tested[name][0]) for name in names}
    along = np.linspace(min(held[names[0]], tested[names[0]][0]), max(held[names[0]], tested[names[0]][1]), 25)
    return AcceleratedLife(
        data=life.name,
        law="both" if len(names) == 2 else "arrhenius" if names == ["temperature_c"] else "inverse-power",
        unit=life.unit,
        shape=found.shape,
        loglik=found.loglik,
        intercept=found.coefficients[0],
        **{
            key: parameters[key].value if key in parameters else None
            for key in ("activation_energy_ev", "power_exponent")
        },
        confidence=confidence,
        parameters=parameters,
        service=_life_at(found, asked, score) if asked else None,
        tested=tested,
        curve=[_life_at(found, held | {names[0]: value}, score) for value in along.tolist()],
        points=[
            StressPoint(
                stresses={name: column[row] for name, column in stresses.items()},
                age=sample.age[row],
                failed=bool(sample.failed[row]),
            )
            for row in np.unique(np.linspace(0, len(table) - 1, 1000).astype(int))
        ],
        notices=notices,
    )


def _life_at(found: Regression, stresses: dict[str, float], score: float) -> StressLife:
    row = np.array([1, *(_covariate(name, value) for name, value in stresses.items())])

    def life(fraction: float) -> Estimate:
        shift = math.log(-math.log1p(-fraction)) / found.shape
        gradient = np.append(-shift, row)
        half = score * math.sqrt(gradient @ found.covariance @ gradient)
        value, lower, upper = bounded_exp(found.coefficients @ row + shift + np.array([0, -half, half]))
        return Estimate(value=value, lower=lower, upper=upper)

    return StressLife(stresses=stresses, scale=life(-math.expm1(-1)), b10=life(0.1), b50=life(0.5))
