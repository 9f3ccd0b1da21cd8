"""One circuit's failure rate, and where it comes from."""

from collections.abc import Iterable

import numpy as np

from pmbasis.basis.codes import TEMPLATE_COLUMNS
from pmbasis.basis.knowledge import ResolvedType
from pmbasis.basis.loader import KnowledgeSource, basis_of
from pmbasis.basis.stressors import parse_stressors
from pmbasis.core import checks
from pmbasis.core.arrays import Floats
from pmbasis.core.figures import percent
from pmbasis.core.results import Result
from pmbasis.rates.breakdown import MechanismRate, RateAtAge, RateShare, mechanism_rates, rates_by_age, shares_by
from pmbasis.rates.credit import Credit, template_intervals
from pmbasis.rates.fleet import FleetRates
from pmbasis.rates.model import LENGTH, WHOLE, RateModel, build_model, length_size

OLDEST_AGE = 500


class RateSplit(Result):
    random: float
    wear_out: float
    total: float


class CalibratedRate(RateSplit):
    """With its 80% interval."""

    lower: float
    upper: float


class SurveyRate(Result):
    """The survey's fit with shape 1, as published; with no failures, its one-sided 50% bound."""

    description: str
    failures: int
    exposure_years: float
    rate: float
    borrowed: bool
    source: str


class Rate(Result):
    """Failures per year. The average, the expected failures and the reliability run from new to `age`."""

    type: str
    age: float
    stressors: list[str]
    part: str | None
    length_m: float | None
    model: RateSplit
    calibrated: CalibratedRate
    column: str
    after_pm: float
    average_rate: float
    expected_failures: float
    reliability: float
    survey: SurveyRate | None
    mechanisms: list[MechanismRate]
    locations: list[RateShare]
    parts: list[RateShare]
    by_age: list[RateAtAge]
    warnings: list[str]


def rate(
    type_id: str,
    age: float,
    *,
    stressors: str | Iterable[str] = (),
    part: str | None = None,
    length_m: float | None = None,
    splices: int | None = None,
    temperature_c: float | None = None,
    column: str = "critical-high-severe",
    knowledge: KnowledgeSource = None,
) -> Rate:
    """The failure rate without PM at an age in years, and what the template's `column` leaves of it."""
    basis = basis_of(knowledge)
    checks.within("--age", age, 0, OLDEST_AGE)
    checks.within("The length in metres", length_m, 1e-3, 1e7)
    checks.within("--splices", splices, 0, 10_000)
    checks.within("--temperature", temperature_c, -100, 1000)
    checks.one_of("template column", column, TEMPLATE_COLUMNS)
    letters = parse_stressors(stressors if isinstance(stressors, str) else ",".join(stressors), basis.known.stressors)
    kind = basis.type(type_id)
    if splices is not None and kind.definition.attributes.get("splices") == ("no" if splices else "yes"):
        kind = basis.composed(kind.base, {**kind.changes, "splices": "yes" if splices else "no"})
    model = build_model(basis, kind, letters, temperature_c)
    checks.one_of("part", part, dict.fromkeys(term.behaviour.part for term in model.terms))
    warnings = [*model.notes, *curve_warnings(kind, age)]
    given = {LENGTH: length_m, "splices": splices}
    warnings += [f"This model does not depend on the {k}." for k, v in given.items() if v and k not in model.scales]
    if temperature_c is not None and not kind.follows_temperature:
        warnings.append("This model does not depend on temperature. Use stressor T, or save a laboratory life.")
    length_m = length_m or basis.number("reference_length")
    sizes = {LENGTH: length_size(basis, np.array([length_m])), "splices": np.array([float(splices or 1)])}
    fleet, one = FleetRates([model], np.zeros(1, np.int64), sizes), np.zeros(1, np.int64)
    chosen = np.array([part in (None, term.behaviour.part) for term in model.terms])
    ages = np.array([age, *range(int(max(80, age + 20)) + 1)], float)
    today, *by_age = rates_by_age(fleet, 0, ages, chosen)
    modelled = chosen * fleet.weights(one, "model")[0] * model.rates(ages[0])
    calibrated = modelled * model.calibration
    intervals = template_intervals(basis, kind, column)
    mechanisms = mechanism_rates(
        fleet, 0, age, Credit(basis, model, list(intervals), {}), np.array(list(intervals.values()))
    )
    mechanisms = [found for found in mechanisms if part in (None, WHOLE, found.part)]
    expected = sum(found.expected_failures for found in mechanisms)
    return Rate(
        type=kind.id,
        age=age,
        stressors=list(letters),
        part=part,
        length_m=length_m if LENGTH in model.scales else None,
        model=_split(model, modelled),
        calibrated=CalibratedRate(**dict(_split(model, calibrated)), lower=today.lower, upper=today.upper),
        column=column,
        after_pm=sum(found.after_pm for found in mechanisms),
        average_rate=expected / age if age else today.rate,
        expected_failures=expected,
        reliability=today.reliability,
        survey=_survey(kind),
        mechanisms=mechanisms,
        locations=shares_by("location", mechanisms),
        parts=shares_by("part", mechanisms),
        by_age=by_age,
        warnings=warnings + _stress_warning(mechanisms),
    )


def curve_warnings(kind: ResolvedType, age: float) -> list[str]:
    """What saved curves say of themselves, and whether this age is beyond their data."""
    warnings = []
    for name, curve in kind.curves.values():
        warnings += [f"The curve {name}: {note}" for note in curve.notes]
        if curve.oldest_age_years and age > curve.oldest_age_years:
            warnings.append(
                f"The curve {name} is used beyond its oldest observed age, {curve.oldest_age_years:.3g} years."
            )
    return warnings


def _split(model: RateModel, by_term: Floats) -> RateSplit:
    wears = np.array([term.behaviour.wears for term in model.terms])
    return RateSplit(random=by_term[~wears].sum(), wear_out=by_term[wears].sum(), total=by_term.sum())


def _survey(kind: ResolvedType) -> SurveyRate | None:
    if not (found := kind.evidence) or None in kind.curves:
        return None
    return SurveyRate(
        description=found.description,
        failures=found.failures,
        exposure_years=found.exposure,
        rate=(found.failures or np.log(2)) / found.exposure,
        borrowed=kind.borrows_evidence,
        source=found.source,
    )


def _stress_warning(mechanisms: list[MechanismRate]) -> list[str]:
    total, stressed = sum(m.calibrated for m in mechanisms), [m for m in mechanisms if m.stressed]
    for count in range(1, len(stressed) + 1):
        if (most := sum(m.calibrated for m in stressed[:count])) > total / 2:
            names = " and ".join(m.id for m in stressed[:count])
            return [
                f"Most of this rate ({percent(most / total)}) is stressed {names}. Check that the stressor applies."
            ]
    return []
