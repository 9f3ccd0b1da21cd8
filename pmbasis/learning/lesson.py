"""The one result of learning: factors on the rates, by level, and which of them a successor inherits.

    rate = Σ over modes (the mode as its type's log has it × its group's multiplier) × group × place × asset

| level         | what a lesson holds                                | a like successor | one of another type |
|---------------|----------------------------------------------------|------------------|---------------------|
| type and mode | `beliefs`, or the `laws` that stand in for a model | keeps them       | has its own         |
| group         | `multipliers`, and the factors in OF_THE_GROUP     | keeps them       | is a `newcomer`     |
| place         | the factors in OF_THE_PLACE                        | keeps them       | keeps them          |
| asset         | `own_multiplier`, `own_spread` and its readings    | starts afresh    | starts afresh       |
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.learning.evidence import Findings
from pmbasis.rates.beliefs import Belief, Beliefs, with_beliefs
from pmbasis.rates.fleet import COVARIATES, FITTED, GROUP, WARNING, WARNING_DOUBT, FleetRates
from pmbasis.rates.multipliers import Multipliers
from pmbasis.rates.power_laws import PowerLaws
from pmbasis.records.types import Types

OF_THE_GROUP = (FITTED, GROUP, WARNING, WARNING_DOUBT)
OF_THE_PLACE = (COVARIATES,)
NOT_TAUGHT = -1
EVERY_TERM = slice(None)


class Taught(NamedTuple):
    """Which of a lesson's multipliers some spells have on one of their terms, or on every term."""

    spells: Ints
    term: int | slice
    multiplier: Ints  # by spell


class Newcomer(NamedTuple):
    """What a successor of another type starts with. The multipliers are on its random rates, and are the lesson's."""

    multiplier_by_group: Mapping[str, int] = {}
    multiplier_by_family: Mapping[str, int] = {}  # for a group that the log has not seen
    warning_factor_by_group: Mapping[str, float] = {}


@dataclass(frozen=True)
class Lesson:
    """What a log has taught. Its arrays are by spell of the whole history, and its defaults teach nothing."""

    beliefs: Mapping[str, Belief] = field(default_factory=dict)  # by type
    laws: PowerLaws | None = None  # by asset
    multipliers: Multipliers = field(default_factory=Multipliers)
    taught: tuple[Taught, ...] = ()
    factors: Mapping[str, Floats] = field(default_factory=dict)  # by the names in `rates/fleet.py`
    own_multiplier: Floats | float = 1.0
    own_spread: Floats | float = 0.0
    expected: Floats | float = 0.0  # the rows that the log should then hold, by cell of the logbook's bands
    newcomer: Newcomer = field(default_factory=Newcomer)
    findings: Findings = field(default_factory=Findings)

    @classmethod
    def joined(cls, lessons: Sequence["Lesson"]) -> "Lesson":
        """Put several lessons together. Their factors multiply, and their spreads add up."""
        whole = cls()
        for lesson in lessons:
            whole = whole._followed_by(lesson)
        return whole

    def _followed_by(self, other: "Lesson") -> "Lesson":
        first = len(self.multipliers)  # the number that the other's first multiplier now gets
        renumbered = (taught._replace(multiplier=first + taught.multiplier) for taught in other.taught)
        by_group = {name: first + at for name, at in other.newcomer.multiplier_by_group.items()}
        by_family = {name: first + at for name, at in other.newcomer.multiplier_by_family.items()}
        names = sorted({*self.factors, *other.factors})
        return Lesson(
            beliefs={**self.beliefs, **other.beliefs},
            laws=other.laws or self.laws,
            multipliers=self.multipliers.followed_by(other.multipliers),
            taught=(*self.taught, *renumbered),
            factors={name: np.multiply(self.factors.get(name, 1), other.factors.get(name, 1)) for name in names},
            own_multiplier=self.own_multiplier * other.own_multiplier,
            own_spread=self.own_spread + other.own_spread,
            expected=self.expected + other.expected,
            newcomer=Newcomer(
                {**self.newcomer.multiplier_by_group, **by_group},
                {**self.newcomer.multiplier_by_family, **by_family},
                {**self.newcomer.warning_factor_by_group, **other.newcomer.warning_factor_by_group},
            ),
            findings=self.findings.together_with(other.findings),
        )

    def on(self, basis: Basis, prior: FleetRates) -> FleetRates:
        """Give the spells' rates after this lesson. Where it has `laws`, `prior` must be made from those."""
        multiplier_of = prior.multiplier_of.copy()
        for spells, term, multiplier in self.taught:
            multiplier_of.T[term, spells] = len(prior.multipliers) + multiplier
        learnt = replace(
            prior,
            multipliers=prior.multipliers.followed_by(self.multipliers),
            multiplier_of=multiplier_of,
            factors={**prior.factors, **{name: prior.factor(name) * factor for name, factor in self.factors.items()}},
            own_multiplier=prior.own_multiplier * self.own_multiplier,
            own_spread=prior.own_spread + self.own_spread,
        )
        if not self.beliefs:
            return learnt
        return with_beliefs(basis, learnt, Beliefs(by_type=dict(self.beliefs)))

    def on_successors(
        self, basis: Basis, modelled: FleetRates, types: Types, in_place: FleetRates, is_like_for_like: Flags
    ) -> FleetRates:
        """Give each asset's successor what it inherits, by the table above. `modelled` has the successors' models."""
        groups = types.default_groups(basis)
        factors = {name: in_place.factors[name] for name in OF_THE_PLACE if name in in_place.factors}
        of_newcomer = {WARNING: groups.looked_up(self.newcomer.warning_factor_by_group, 1.0)}
        for name in (name for name in OF_THE_GROUP if name in in_place.factors):
            factors[name] = np.where(is_like_for_like, in_place.factors[name], of_newcomer.get(name, 1.0))
        rates = replace(modelled.inheriting(in_place, np.flatnonzero(is_like_for_like)), factors=factors)

        of_group = groups.looked_up(self.newcomer.multiplier_by_group, NOT_TAUGHT)
        of_family = types.families.looked_up(self.newcomer.multiplier_by_family, NOT_TAUGHT)
        multiplier = np.where(of_group == NOT_TAUGHT, of_family, of_group)
        has_none = (multiplier == NOT_TAUGHT) | is_like_for_like | types.test(lambda kind: kind.has_versions)
        first = in_place.multipliers.first_of(self.multipliers)
        return rates.with_random_multipliers(np.where(has_none, NOT_TAUGHT, first + multiplier))
