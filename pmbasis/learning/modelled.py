"""Every asset's rate as the knowledge has it, before any log."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pmbasis.basis.curves import PowerLawCurve
from pmbasis.basis.knowledge import Basis, ResolvedType
from pmbasis.core.arrays import Floats
from pmbasis.core.errors import some
from pmbasis.core.labels import split_by
from pmbasis.core.notices import Notice
from pmbasis.rates.beliefs import Beliefs
from pmbasis.rates.calibration import build_model
from pmbasis.rates.fleet import FITTED, FleetRates
from pmbasis.rates.model import LENGTH, RateModel, length_size
from pmbasis.rates.multipliers import Multipliers
from pmbasis.rates.power_laws import PowerLaws
from pmbasis.records.records import Records
from pmbasis.records.types import Types

_MOST_DISTINCT = 100  # beyond this many, temperatures are rounded up to a whole degree, and uses to two figures


def modelled_rates(
    basis: Basis,
    records: Records,
    types: Types,
    laws: PowerLaws | None,
    known: Multipliers,
    beliefs: Beliefs,
) -> FleetRates:
    """Give every asset its modelled rates, with one model for each distinct type, stressor set, temperature and use."""
    register, stressors = records.register, records.register.stressors
    temperature, uses = _temperatures(records, types), _uses_of_lives(records, types)
    is_fitted = types.same_as(register.types) & (laws.shape > 0) if laws else np.zeros(len(records), bool)
    law = [own * is_fitted for own in (laws.shape, laws.youngest, laws.oldest)] if laws else []
    models, model_of = list[RateModel](), np.zeros(len(records), np.int64)
    for rows in split_by(types.ids.codes, stressors.codes, temperature, *law, *uses.values()):
        at = int(rows[0])
        kind = types.of(at)
        if laws and is_fitted[at]:
            kind = laws.on(kind, at)
        kind = kind or PowerLaws.steady(np.ones(1)).on(None, 0)  # a stand-in, whose weight is nothing
        model_of[rows] = len(models)
        degrees = None if math.isnan(temperature[at]) else float(temperature[at])
        use = {name: float(uses[name][at]) for name in kind.uses_of_lives}
        models.append(beliefs.on(basis, build_model(basis, kind, stressors.at(at), degrees, use)))
    sizes = {LENGTH: length_size(basis, register.length_m), **records.use.a_year}
    for name, attribute in basis.known.attributes.items():
        if attribute.kind == "count":
            sizes[name] = np.maximum(register.table.numbers(name, 1), 1)
    rates, has_none = FleetRates.of(models, model_of, sizes, known), types.ids.equals("") & (laws is None)
    return replace(rates, factors={FITTED: (~has_none).astype(float)}) if has_none.any() else rates


def _temperatures(records: Records, types: Types) -> Floats:
    given = records.register.table.numbers("temperature_c").round(6)
    given = np.where(types.test(lambda kind: kind.follows_temperature), given, np.nan)
    return np.ceil(given) if len(np.unique(given[~np.isnan(given)])) > _MOST_DISTINCT else given


def _uses_of_lives(records: Records, types: Types) -> dict[str, Floats]:
    uses = {}
    for name, given in records.use.a_year.items():
        own = np.where(types.test(lambda kind, name=name: name in kind.uses_of_lives), given, 0)  # type: ignore[misc]
        step = 10 ** np.floor(np.log10(np.maximum(own, 1)) - 1)
        uses[name] = np.ceil(own / step) * step if len(np.unique(own)) > _MOST_DISTINCT else own
    return uses


def model_notices(records: Records, rates: FleetRates) -> Iterator[Notice]:
    """What saved curves say of themselves, and where they are used beyond their data."""
    outlived, held = dict[str, None](), dict[str, int]()
    for cohort in rates.cohorts(records.rated):
        model = cohort.model
        yield from model.notices if model.type.curves else ()
        yield from curve_notices(model.type)
        for name, curve in model.type.curves.values():
            ages = records.age[cohort.index][~records.register.undated[cohort.index]]
            if ages.max(initial=-np.inf) + records.site.horizon_years > (curve.oldest_age_years or np.inf):
                outlived[f"the curve {name} ({curve.oldest_age_years:.3g} years)"] = None
            if isinstance(curve, PowerLawCurve) and curve.wears and ages.max(initial=-np.inf) > 0:
                held |= records.register.groups.take(cohort.index).counts()
    if held:
        yield Notice(
            "age-extrapolation",
            f"The failure rate fitted for the group {some(held)} rises with age, though with few failures that "
            "may be chance. Beyond the ages that the log has seen, the rate is held level, so later years may be "
            "forecast too low. Plan again each year as the log grows.",
        )
    if outlived:
        yield Notice(
            "age-extrapolation",
            f"The forecast goes beyond the oldest age observed for {some(outlived)}, so its later years are an "
            "extrapolation. Fit the curve again as the assets grow older.",
        )
    if records.register.table.has("temperature_c") and all(model.temperature_c is None for model in rates.models):
        yield Notice(
            "no-effect",
            "No type's model depends on temperature, so temperature_c changes nothing. Use stressor T, "
            "or save a laboratory life.",
        )


def curve_notices(kind: ResolvedType) -> list[Notice]:
    """Pass on the notes that a type's saved curves carry."""
    return [
        Notice("curve-note", f"The curve {name}: {note}")
        for name, curve in kind.curves.values()
        for note in curve.notes
    ]
