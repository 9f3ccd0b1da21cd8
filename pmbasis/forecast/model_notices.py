"""What to beware of in the models from which the rates come."""

from collections.abc import Iterator

import numpy as np

from pmbasis.basis.curves import PowerLawCurve
from pmbasis.basis.knowledge import ResolvedType
from pmbasis.core.errors import some
from pmbasis.core.notices import Notice
from pmbasis.rates.fleet import FleetRates
from pmbasis.records.records import Records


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
