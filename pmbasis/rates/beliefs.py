"""What we believe of each mode of a type, before a log or after it: a version and a multiplier for each draw."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pmbasis.basis.knowledge import Basis, ResolvedType
from pmbasis.core.arrays import Floats, Ints
from pmbasis.lifedata.counts import gamma_shape
from pmbasis.rates.build import typical_use
from pmbasis.rates.curves import WearOut
from pmbasis.rates.draws import gamma_factors, uniforms
from pmbasis.rates.fleet import FleetRates
from pmbasis.rates.model import Doubt, RateModel, Term
from pmbasis.rates.versions import Defects, DrawnMode, Hazard, Renewing, Versions


class ModeKey(NamedTuple):
    """A name for a mode that is the same in all of a type's models."""

    mechanism: str
    wears: bool
    is_a_stressors: bool  # it is the random rate that a stressor adds


def key_of(term: Term) -> ModeKey:
    """Give a mode's key."""
    cause = term.causes[0]
    return ModeKey(cause.id, term.behaviour.wears, cause.stressed and not term.behaviour.wears)


def draw_name(kind: ResolvedType, term: Term) -> str:
    """Give the name that decides a mode's draws. It has the mode's place in its type, so a new name changes nothing."""
    key = key_of(term)
    return f"{(term.causes[0].place, key.wears, key.is_a_stressors)} of {kind.base}"


@dataclass(frozen=True, eq=False)
class ModeBelief:
    """Each array is by draw. The multiplier is on the hazard, or else on the defects, whichever the log could teach."""

    versions: Versions
    multiplier: Floats
    is_on_hazard: bool = True
    warning_factor: Floats | None = None
    oldest_seen: float = 0  # the greatest age at which a log has watched the mode


@dataclass(frozen=True, eq=False)
class Belief:
    """What a log has taught of one type. Any mode that is not here has its prior."""

    modes: dict[ModeKey, ModeBelief] = field(default_factory=dict)
    harm: Mapping[str, Floats] = field(default_factory=dict)  # by task
    drawn: dict[object, DrawnMode] = field(default_factory=dict)  # those worked out so far, for models to share


@dataclass(frozen=True)
class Beliefs:
    """What is believed of each type, by its id. `as_written` leaves every model as it is."""

    as_written: bool = False
    by_type: dict[str, Belief] = field(default_factory=dict)

    def on(self, basis: Basis, model: RateModel) -> RateModel:
        """Give each of a model's modes its draws, unless it is taken as written."""
        if self.as_written or not model.type.has_versions:
            return model
        return _with_versions(basis, model, self.by_type.setdefault(model.type.id, Belief()))


def with_beliefs(basis: Basis, rates: FleetRates, beliefs: Beliefs) -> FleetRates:
    """Give their draws to all of a fleet's models that have versions."""
    models = [beliefs.on(basis, model) for model in rates.models]
    fresh = FleetRates.of(models, rates.model_of, rates.sizes, rates.multipliers)
    is_drawn = np.array([model.terms[0].drawn is not None for model in models])[rates.model_of, None]
    multiplier_of = np.where(is_drawn, fresh.multiplier_of, rates.multiplier_of)
    return replace(rates, models=models, multipliers=fresh.multipliers, multiplier_of=multiplier_of)


def prior_of(basis: Basis, term: Term) -> tuple[Versions, Floats, float]:
    """List a mode's versions with their chances, and give the shape of the gamma prior on its multiplier."""
    behaviour, mechanism = term.behaviour, term.causes[0].mechanism
    assert mechanism is not None
    shapes = basis.table("mode_prior_shape")
    if term.has_saved_curve:
        return Versions.as_written(isinstance(behaviour.curve, Renewing)), np.ones(1), behaviour.doubt.gamma_shape
    if behaviour.wears:
        return *Versions.with_prior(basis, mechanism.repair), shapes["wear-out"]
    return Versions.as_written(False), np.ones(1), shapes["hidden" if behaviour.hidden else "random"]


def level_shape(basis: Basis, kind: ResolvedType) -> float:
    """Give the shape of the gamma prior on one multiplier that all of a draft's modes share. Other types have none."""
    return gamma_shape(basis.number("draft_error_factor")) if kind.is_draft else np.inf


def hazard_of(basis: Basis, kind: ResolvedType, term: Term, versions: Versions) -> Hazard:
    """Give the hazard of a mode in an asset of the reference size and the usual use."""
    behaviour = term.behaviour
    use = float(typical_use(basis, kind)[behaviour.use][0]) if behaviour.use else 1
    written = behaviour.curve.written if isinstance(behaviour.curve, Renewing) else behaviour.curve
    early_share = 0 if term.has_saved_curve else basis.number("early_rate_share")
    return Hazard(written, term.weight * behaviour.calibration * use or 1, versions, early_share)


def pick(chances: Floats, quantiles: Floats) -> Ints:
    """Give the choice at each quantile. `chances` is by choice, or by quantile and choice, and need not add up to 1."""
    so_far = np.cumsum(chances, axis=-1)
    return np.asarray((so_far < quantiles[:, None] * so_far[..., -1:]).sum(axis=-1))


def _with_versions(basis: Basis, model: RateModel, belief: Belief) -> RateModel:
    terms = [replace(term, drawn=_drawn(basis, model.type, term, belief)) for term in model.terms]

    # One multiplier then stands for all the doubt, wherever an interval is worked out without the draws.
    ages = np.array([[basis.number("typical_life_years") / 4]])
    total = sum(term.weight * term.factor * term.life.cumulative(ages)[0] for term in terms)
    spread = max(float(np.var(total) / max(np.mean(total), 1e-30) ** 2), 1e-6)
    doubt = Doubt(f"the versions of {model.type.id}", 1 / spread)
    terms = [replace(term, behaviour=replace(term.behaviour, doubt=doubt)) for term in terms]
    return replace(model, terms=terms, harm=belief.harm)


def _drawn(basis: Basis, kind: ResolvedType, term: Term, belief: Belief) -> DrawnMode:
    key = key_of(term)
    if (key, term.behaviour, term.weight) in belief.drawn:
        return belief.drawn[key, term.behaviour, term.weight]
    if (own := belief.modes.get(key)) is None:
        versions, chances, shape = prior_of(basis, term)
        name = draw_name(kind, term)
        chosen = versions.take(pick(chances, uniforms(f"version {name}")))
        level = gamma_factors(1 / level_shape(basis, kind), f"level of {kind.base}")
        own = ModeBelief(chosen, level * gamma_factors(1 / shape, f"rate {name}"))

    versions = own.versions
    ones = np.ones(len(own.multiplier))
    drawn = DrawnMode(None, versions.renews[:1], versions.depth[:1], own.multiplier, own.warning_factor)
    if isinstance(term.behaviour.curve, WearOut | Renewing) and not term.has_saved_curve:
        hazard = hazard_of(basis, kind, term, versions)
        on_hazard = own.multiplier if own.is_on_hazard else ones
        on_defects = ones if own.is_on_hazard else own.multiplier
        life = Defects.of(hazard, on_hazard, own.oldest_seen)
        drawn = DrawnMode(life, versions.renews, versions.depth, on_defects, own.warning_factor, hazard, on_hazard)
    belief.drawn[key, term.behaviour, term.weight] = drawn
    return drawn
