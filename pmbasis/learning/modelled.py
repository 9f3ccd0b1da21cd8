"""Every asset's rate as the knowledge has it, before any log."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Flags, Floats
from pmbasis.core.errors import InputError, quote, suggest
from pmbasis.core.labels import split_by
from pmbasis.rates.beliefs import Beliefs
from pmbasis.rates.calibration import build_model
from pmbasis.rates.fleet import FITTED, FleetRates
from pmbasis.rates.model import LENGTH, RateModel, length_size
from pmbasis.rates.multipliers import Multipliers
from pmbasis.rates.past_work import Done, PastWork
from pmbasis.rates.power_laws import PowerLaws
from pmbasis.records.failure_log import FailureLog
from pmbasis.records.records import Records
from pmbasis.records.types import Types

_MOST_DISTINCT = 100  # beyond this many, temperatures are rounded up to a whole degree, and uses to two figures


def is_fitted(records: Records) -> Flags:
    """Tell which assets take their rates from the log alone: those with no type, and the site's `fitted_groups`."""
    groups = records.register.groups
    for name in records.site.fitted_groups:
        if name not in groups.used().values:
            raise InputError(f"fitted_groups: there is no group {quote(name)}. {suggest(name, groups.values)}")
    return records.register.types.ids.equals("") | groups.equals(*records.site.fitted_groups)


def laws_before_the_log(records: Records) -> PowerLaws:
    """Give a steady law to each asset that is to be fitted, and none to any other."""
    return PowerLaws.steady(is_fitted(records).astype(float))


def rates_by_spell(basis: Basis, records: Records, log: FailureLog, laws: PowerLaws) -> FleetRates:
    """Give each spell its asset's rates as written. Only the one that is there now has the register's restorations."""
    asset = log.spells.asset
    rates = modelled_rates(basis, records, records.register.types, laws, Multipliers(), Beliefs(as_written=True))
    overhauls = {task: Done(log.spells.latest, ages) for task, ages in records.restored_at.items()}
    return replace(rates.take(asset), past=PastWork(len(asset), overhauls))


def modelled_rates(
    basis: Basis, records: Records, types: Types, laws: PowerLaws | None, known: Multipliers, beliefs: Beliefs
) -> FleetRates:
    """Give every asset its modelled rates, with one model for each distinct type, stressor set, temperature and use."""
    register = records.register
    temperature = _temperatures(records, types)
    uses = _uses_of_lives(records, types)
    has_law = np.zeros(len(records), bool)
    keys: list[Any] = [types.ids.codes, register.stressors.codes, temperature]
    if laws is not None:
        has_law = types.same_as(register.types) & (laws.shape > 0)
        keys += [np.where(has_law, column, 0) for column in laws.columns()]

    models = list[RateModel]()
    model_of = np.zeros(len(records), np.int64)
    for rows in split_by(*keys, *uses.values()):
        at = int(rows[0])
        kind = types.of(at)
        if laws is not None and has_law[at]:
            kind = laws.on(kind, at)
        kind = kind or PowerLaws.steady(np.ones(1)).on(None, 0)  # a stand-in, whose weight is nothing
        degrees = None if math.isnan(temperature[at]) else float(temperature[at])
        use = {name: float(uses[name][at]) for name in kind.uses_of_lives}
        model_of[rows] = len(models)
        model = beliefs.on(basis, build_model(basis, kind, register.stressors.at(at), degrees, use))
        models.append(laws.with_doubt(model, at) if laws is not None and has_law[at] else model)

    rates = FleetRates.of(models, model_of, _sizes(basis, records), known)
    has_no_model = types.ids.equals("") & (laws is None)
    if has_no_model.any():
        return replace(rates, factors={FITTED: np.where(has_no_model, 0.0, 1.0)})
    return rates


def _sizes(basis: Basis, records: Records) -> dict[str, Floats]:
    """Give all that a rate can scale with: the length, the use, and each count such as that of the splices."""
    sizes = {LENGTH: length_size(basis, records.register.length_m), **records.use.a_year}
    for name, attribute in basis.known.attributes.items():
        if attribute.kind == "count":
            sizes[name] = np.maximum(records.register.table.numbers(name, 1), 1)
    return sizes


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
