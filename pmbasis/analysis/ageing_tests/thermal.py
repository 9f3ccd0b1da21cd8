"""Thermal life from oven ageing."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import ClassVar

import numpy as np

from pmbasis.ageing.arrhenius import (
    BOLTZMANN_EV_PER_K,
    GAS_CONSTANT_J_PER_MOL_K,
    arrhenius_line,
    hours_to_end_point,
    temperature_for_life_c,
)
from pmbasis.analysis.inputs import TEMPERATURE, check_temperature_unit, require_filled
from pmbasis.analysis.life_data.states import SAMPLE_COLUMNS, every_sample_failed
from pmbasis.analysis.saving import SAVED_TEMPERATURES_C, Fit, error_factor
from pmbasis.basis.curves import OnsetCurve
from pmbasis.basis.loader import KnowledgeSource, basis_of
from pmbasis.core import checks
from pmbasis.core.arrays import Floats
from pmbasis.core.errors import InputError, some
from pmbasis.core.line import Line
from pmbasis.core.notices import Notice, messages
from pmbasis.core.results import Estimate, Result
from pmbasis.core.units import DAYS_PER_YEAR, HOURS_PER_YEAR, ZERO_CELSIUS_K
from pmbasis.lifedata.weibull import bounded_exp
from pmbasis.tables.reader import read_table
from pmbasis.tables.sources import TableSource
from pmbasis.tables.spec import Column, ReadOptions
from pmbasis.tables.table import Table

_TIME = Column(
    "hours",
    "number",
    ("time", "days", "years", "ageing time", "aging time", "duration"),
    True,
    unit="hours",
    needs_unit=True,
    at_least=0,
)
_PROFILE_COLUMNS = (replace(TEMPERATURE, required=True), _TIME)
_OVEN_COLUMNS = (
    *_PROFILE_COLUMNS,
    Column("elongation", "number", ("elongation at break", "eab"), unit="%", at_least=0),
    Column("material"),
    *SAMPLE_COLUMNS,
)


class EndPoint(Result):
    temperature_c: float
    hours: float


class ThermalLifeAt(Result):
    """The bounds are the regression's. `instrument_years` is the ± of the instruments alone."""

    temperature_c: float
    years: float
    lower: float
    upper: float
    instrument_years: float


class ProfileUse(Result):
    """By linear damage: `life_used` is the share that the profile's years consume."""

    years: float
    life_used: Estimate
    life_years: Estimate


class ThermalLife(Fit):
    """The thermal life of an insulation, from an Arrhenius line fitted to oven tests.

    The line is ln(days) = intercept + slope / kelvin.
    """

    _usual_mechanism: ClassVar[str | None] = "insulation-ageing"
    data: str
    slope: float
    intercept: float
    r_squared: float
    s: float | None
    activation_energy_kj_per_mol: float
    activation_energy_ev: float
    temperature_index_c: float
    temperature_index_hours: float
    halving_interval_k: float
    instrument_uncertainty_percent: float
    confidence: float
    lives: list[ThermalLifeAt]
    profile: ProfileUse | None
    end_points: list[EndPoint]
    curve: list[ThermalLifeAt]

    def _curve(self) -> OnsetCurve:
        first, ovens = self.lives[0], [point.temperature_c for point in self.end_points]
        return OnsetCurve(
            description=f"Arrhenius life to the oven test's end point, {self.activation_energy_kj_per_mol:.1f} kJ/mol",
            source=self.data,
            life_years=first.years,
            temperature_c=first.temperature_c,
            life_years_at_c={
                t: float(bounded_exp(self.intercept + self.slope / (t + ZERO_CELSIUS_K))) / DAYS_PER_YEAR
                for t in SAVED_TEMPERATURES_C
            },
            tested_c=(min(ovens), max(ovens)),
            error_factor=error_factor(first.lower, first.upper, self.confidence),
            notes=[
                f"Its life at {first.temperature_c:g} °C is {first.years:.3g} years, "
                f"with {self.confidence:.0%} bounds of {first.lower:.3g} to {first.upper:.3g}."
            ],
        )


def life_arrhenius(
    data: TableSource,
    *,
    at: float | Iterable[float] = (),
    material: str | None = None,
    end_point: float | None = None,
    relative: bool = False,
    profile: TableSource | None = None,
    confidence: float = 0.95,
    read: ReadOptions | None = None,
    knowledge: KnowledgeSource = None,
) -> ThermalLife:
    """Give an insulation's thermal life at service temperatures, from an Arrhenius line fitted to oven tests.

    Args:
        data: A table of `temperature_c` and the `hours` to the end point. With an `elongation` column, the hours are
            the times of the readings, and each oven's end point is interpolated.
        at: One or more service temperatures, in °C. By default the life is given 25 K below the coolest oven, which is
            the furthest extrapolation that the test rules allow.
        material: The value of the `material` column to analyse. It is needed if the table has several.
        end_point: The elongation at break, in %, at which life ends. By default it is 50.
        relative: Whether `end_point` is a percentage of the unaged elongation. The table then needs a row at 0 hours.
        profile: A table of the `hours` spent at each `temperature_c` in service, to get the share of life used.
        confidence: The confidence of the two-sided bounds, between 0 and 1.
        read: How to read the tables.
        knowledge: Folders or files of your own knowledge, or what `load_knowledge` returned.
    """
    basis, temperatures = basis_of(knowledge), [at] if isinstance(at, int | float) else list(at)
    checks.share("--confidence", confidence)
    checks.positive("--end-point", end_point)
    for temperature in temperatures:
        checks.within("--at", temperature, -100, 1000)
    table = read_table(data, _OVEN_COLUMNS, read)
    check_temperature_unit(table)
    table = _one_material(every_sample_failed(table, "Use life accelerated, which takes survivors."), material)
    ovens, hours, notices = _end_points(table, end_point or basis.number("oven_end_point"), relative)
    if len(np.unique(ovens)) < 2:
        raise InputError(
            " ".join(
                [
                    f"{table.name}: the Arrhenius line needs end points at two or more temperatures. Add results from "
                    "another oven.",
                    *messages(notices),
                ]
            )
        )
    line, rules = arrhenius_line(ovens, hours), basis.table("oven_test_rules")
    if line.slope <= 0:
        raise InputError(
            f"{table.name}: life does not fall as temperature rises, so the Arrhenius law has no meaning. "
            "Check the data."
        )
    temperatures = temperatures or [float(ovens.min()) - rules["furthest_extrapolation_k"]]
    instruments, index_hours = (
        sum(basis.table("oven_instrument_uncertainty").values()),
        basis.number("temperature_index_hours"),
    )

    def life(temperature: float) -> ThermalLifeAt:
        years, lower, upper = bounded_exp(line.at(1 / (temperature + ZERO_CELSIUS_K), confidence)) / DAYS_PER_YEAR
        return ThermalLifeAt(
            temperature_c=temperature, years=years, lower=lower, upper=upper, instrument_years=years * instruments / 100
        )

    use, profiled, of_profile = _profile_use(line, profile, read, confidence)
    index = temperature_for_life_c(line, index_hours)
    return ThermalLife(
        data=table.name,
        slope=line.slope,
        intercept=line.intercept,
        r_squared=line.r_squared,
        s=line.scatter if line.freedom else None,
        activation_energy_kj_per_mol=line.slope * GAS_CONSTANT_J_PER_MOL_K / 1000,
        activation_energy_ev=line.slope * BOLTZMANN_EV_PER_K,
        temperature_index_c=index,
        temperature_index_hours=index_hours,
        halving_interval_k=temperature_for_life_c(line, index_hours / 2) - index,
        instrument_uncertainty_percent=instruments,
        confidence=confidence,
        lives=[life(temperature) for temperature in temperatures],
        profile=use,
        end_points=[EndPoint(temperature_c=t, hours=h) for t, h in zip(ovens, hours, strict=True)],
        curve=[
            life(t) for t in np.linspace(min(*temperatures, ovens.min()), max(*temperatures, ovens.max()), 30).tolist()
        ],
        notices=[
            *table.notices,
            *of_profile,
            *notices,
            *_design_notices(ovens, hours, [*temperatures, *profiled], rules),
        ],
    )


def _one_material(table: Table, material: str | None) -> Table:
    require_filled(table, "elongation")
    if not table.has("elongation"):
        table.flag(
            table.numbers("hours") == 0,
            "hours",
            "Out of range",
            "a time to the end point must be above 0.",
            "Correct it.",
        )
    table.stop_on_problems()
    names = [name for name, _ in table.labels("material").groups()]
    checks.one_of("material", material, names)
    if material is None and len(names) > 1:
        raise InputError(f"{table.name}: holds the materials {some(names)}. Choose one with --material.")
    return table.take(table.labels("material").equals(material or names[0]))


def _end_points(table: Table, end_point: float, relative: bool) -> tuple[Floats, Floats, list[Notice]]:
    """An unaged reading, at 0 hours, serves every oven."""
    temperature, hours, elongation = (table.numbers(name) for name in ("temperature_c", "hours", "elongation"))
    if not table.has("elongation"):
        return temperature, hours, []
    if relative:
        if not (hours == 0).any():
            raise InputError(f"{table.name}: --relative needs the unaged elongation. Add a row at 0 hours.")
        end_point *= float(elongation[hours == 0].mean()) / 100
    found, notices = {}, []
    for oven in np.unique(temperature[hours > 0]).tolist():
        rows = (temperature == oven) | (hours == 0)
        if crossing := hours_to_end_point(hours[rows], elongation[rows], end_point):
            found[oven] = crossing
        else:
            notices.append(
                Notice(
                    "condition-left-out",
                    f"At {oven:g} °C the readings do not cross {end_point:.4g}% elongation, so that oven is left "
                    "out. Add readings on both sides of that value, or change --end-point.",
                )
            )
    return np.array(list(found)), np.array(list(found.values())), notices


def _profile_use(
    line: Line, source: TableSource | None, read: ReadOptions | None, confidence: float
) -> tuple[ProfileUse | None, list[float], list[Notice]]:
    """Give the life that a temperature profile uses, its coolest and hottest temperatures, and its notices."""
    if source is None:
        return None, [], []
    table = read_table(source, _PROFILE_COLUMNS, read and read.shared)
    check_temperature_unit(table)
    table.stop_on_problems()
    table = table.take(table.numbers("hours") > 0)
    if not len(table):
        raise InputError(f"{table.name}: holds no time at any temperature. Add some hours.")
    temperature, hours = table.numbers("temperature_c"), table.numbers("hours")
    inverse = 1 / (temperature + ZERO_CELSIUS_K)
    log_damage = np.log(hours / 24) - line.intercept - line.slope * inverse
    total = np.logaddexp.reduce(log_damage)
    # To first order, the sum is as uncertain as the line at the damage-weighted mean of 1 / kelvin.
    middle, _, top = line.at(float(np.exp(log_damage - total) @ inverse), confidence)
    logs, years = total + (top - middle) * np.array([0, -1, 1]), float(hours.sum()) / HOURS_PER_YEAR
    logs[0] = total
    used, life = bounded_exp(logs), bounded_exp(math.log(years) - logs)
    return (
        ProfileUse(
            years=years,
            life_used=Estimate(value=used[0], lower=used[1], upper=used[2]),
            life_years=Estimate(value=life[0], lower=life[2], upper=life[1]),
        ),
        [float(temperature.min()), float(temperature.max())],
        table.notices,
    )


def _design_notices(ovens: Floats, hours: Floats, asked: list[float], rules: Mapping[str, float]) -> Iterator[Notice]:
    distinct = np.unique(ovens)
    coolest, hottest = (math.exp(np.log(hours[ovens == oven]).mean()) for oven in distinct[[0, -1]])
    if len(distinct) < rules["better_temperatures"]:
        yield (
            Notice(
                "test-design",
                f"The test has only {len(distinct)} temperatures, so the line is less certain. The test rules ask "
                f"for at least {rules['fewest_temperatures']:g}, and prefer {rules['better_temperatures']:g}. Add "
                "another oven.",
            )
        )
    if len(ovens) == 2:
        yield Notice(
            "no-bounds",
            "A line through two points has no scatter, so there are no bounds. Add a third end point to get them.",
        )
    if np.diff(distinct).min() < rules["smallest_step_k"] - 1e-9:
        yield Notice(
            "test-design",
            f"Two ovens are less than {rules['smallest_step_k']:g} K apart, which is closer than the test rules "
            "allow. Ovens so close say little about the slope, so space them more widely.",
        )
    if distinct[-1] > rules["hottest_c"] + 1e-9:
        yield Notice(
            "test-design",
            f"The hottest oven, {distinct[-1]:g} °C, is above {rules['hottest_c']:g} °C, the most that the test "
            "rules allow. The material may age differently there than in service, so compare with a fit without "
            "that oven.",
        )
    for name, lasted in (("coolest", coolest), ("hottest", hottest)):
        if lasted <= rules[f"{name}_hours"] + 1e-9:
            yield Notice(
                "test-design",
                f"The {name} oven lasted {lasted:,.0f} h, but the test rules ask for over "
                f"{rules[f'{name}_hours']:,.0f} h. So short a test makes the life in service less certain. Test at a "
                "lower temperature.",
            )
    for temperature in dict.fromkeys(asked):
        if (distance := distinct[0] - temperature) > rules["furthest_extrapolation_k"] + 1e-9:
            yield (
                Notice(
                    "temperature-extrapolation",
                    f"{temperature:g} °C is an extrapolation of {distance:.3g} K from the coolest oven, and the test "
                    f"rules allow {rules['furthest_extrapolation_k']:g} K. The true life may lie outside the bounds. "
                    "To confirm it, add a cooler oven.",
                )
            )
        elif temperature > distinct[-1]:
            yield Notice(
                "temperature-extrapolation",
                f"{temperature:g} °C is an extrapolation above the hottest oven, so the true life may lie outside "
                "the bounds.",
            )
