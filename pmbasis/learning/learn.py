"""Every spell's rate once the log has been read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.calendar import years_between
from pmbasis.core.errors import InputError, quote, suggest
from pmbasis.core.labels import joint_codes, split_by
from pmbasis.learning.ages_and_years import ageing_and_year_spread
from pmbasis.learning.covariates import CovariateEffect
from pmbasis.learning.evidence import GroupEvidence
from pmbasis.learning.history import History, expected_in_log, shares_under, watched
from pmbasis.learning.history_of_log import history_of, tasks_in_force
from pmbasis.learning.learners.as_written import Update, update_family, with_own_records
from pmbasis.learning.learners.fitted import FittedRates, covariate_factors, fit_to_log
from pmbasis.learning.learners.published import ModeRate, conflicts, update_modes
from pmbasis.learning.learners.versions import TypeUpdate, update_type
from pmbasis.learning.learners.warning_times import WarningTime, learn_warning_times
from pmbasis.learning.modelled import modelled_rates
from pmbasis.learning.modes import LearntMode, learnt_modes
from pmbasis.learning.readings.condition import Condition
from pmbasis.rates.beliefs import Belief, Beliefs, with_beliefs
from pmbasis.rates.draws import Draws
from pmbasis.rates.fleet import COVARIATES, FITTED, WARNING, WARNING_DOUBT, FleetRates
from pmbasis.rates.maintained import MaintainedFleet
from pmbasis.rates.multipliers import Multipliers
from pmbasis.rates.power_laws import PowerLaws
from pmbasis.records.failure_log import FailureLog
from pmbasis.records.pm_history import PmHistory
from pmbasis.records.records import Records


@dataclass(frozen=True)
class Learnt:
    """All that the log has taught. `fleet` is by spell, `site_multiplier` by family, and other mappings by group."""

    fleet: MaintainedFleet
    history: History
    power_laws: PowerLaws
    evidence: Mapping[str, GroupEvidence]
    fitted_shapes: Mapping[str, float]
    effects: list[CovariateEffect]
    random_multiplier: Mapping[str, int]
    site_multiplier: Mapping[str, int]
    warning_factor: Mapping[str, float]
    modes: list[ModeRate]
    beliefs: Beliefs
    learnt_modes: Callable[[], list[LearntMode]]
    condition: Condition | None


def learn_from_log(draws: Draws, records: Records, log: FailureLog, past: PmHistory) -> Learnt:
    """Read the log under the PM that was in force."""
    return _Learner(draws, records, log, past).learn()


@dataclass
class _Learner:
    """It fits the fitted groups by regression. For the rest it learns covariates, warning times and levels 2 and 3."""

    draws: Draws
    records: Records
    log: FailureLog
    past: PmHistory
    beliefs: Beliefs = field(default_factory=Beliefs)
    evidence: dict[str, GroupEvidence] = field(default_factory=dict)
    effects: list[CovariateEffect] = field(default_factory=list)
    fitted_shapes: dict[str, float] = field(default_factory=dict)
    random_multiplier: dict[str, int] = field(default_factory=dict)
    site_multiplier: dict[str, int] = field(default_factory=dict)
    warning_factor: dict[str, float] = field(default_factory=dict)
    modes: list[ModeRate] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.basis = self.draws.basis
        self.history = history_of(self.basis, self.records, self.log, self.past)
        self.tasks = tasks_in_force(self.basis, self.records, self.log, self.past)
        self.groups = self.records.register.groups.take(self.log.spells.asset)

    def learn(self) -> Learnt:
        fitted = _is_fitted(self.records)
        laws = PowerLaws.steady(fitted.astype(float))
        rates, modelled = self._rates(laws), np.flatnonzero(~fitted[self.log.spells.asset])
        condition = self._condition(laws, rates, modelled)
        laws, rates = self._fitted_with_covariates(laws, rates, modelled, condition)
        covariates = rates.factor(COVARIATES)
        if condition:  # the log is read under the mean multiplier of each spell's readings
            in_the_log = np.ones(len(rates))
            edges = watched(self.history, modelled).T
            in_the_log[modelled] = condition.mean_multiplier(self.history, modelled, edges)[:, 0]
            rates = replace(rates, factors={**rates.factors, COVARIATES: covariates * in_the_log})
        types, asset = self.records.register.types, self.log.spells.asset[modelled]
        published = types.test(lambda kind: kind.has_rates_under_pm)[asset]
        has_versions = types.test(lambda kind: kind.has_versions)[asset]
        written = MaintainedFleet.of(Draws(self.basis, as_written=True), rates, self.tasks, modelled)
        if not (published | has_versions).all():
            rates = self._update(rates, modelled[~published & ~has_versions])
        if published.any():
            rates = self._update_modes(rates, modelled[published])
        if has_versions.any():
            rates = self._update_types(rates, written, modelled[has_versions])
        fleet = self._fleet(rates)
        if condition:
            rates = condition.on(replace(rates, factors={**rates.factors, COVARIATES: covariates}))
            self.effects += condition.covariate_effects()
        return Learnt(
            self._fleet(rates) if condition else fleet,
            self.history,
            laws,
            self.evidence,
            self.fitted_shapes,
            self.effects,
            self.random_multiplier,
            self.site_multiplier,
            self.warning_factor,
            self.modes,
            self.beliefs,
            lambda: learnt_modes(written, fleet, self.history, self.groups, modelled),
            condition,
        )

    def _condition(self, laws: PowerLaws, rates: FleetRates, modelled: Ints) -> Condition | None:
        """Learn what the readings mean, against the rates that the log gives without them."""
        if condition := Condition.as_stated(self.basis, self.records, self.log):
            without = self._fleet(self._fitted_with_covariates(laws, rates, modelled, None)[1])
            self.effects.clear()
            return condition.learnt(self.basis, self.records, self.log, self.history, without)
        return None

    def _fitted_with_covariates(
        self, laws: PowerLaws, rates: FleetRates, modelled: Ints, condition: Condition | None
    ) -> tuple[PowerLaws, FleetRates]:
        if len(fitted := np.setdiff1d(np.arange(len(rates)), modelled, assume_unique=True)):
            laws, rates = self._fit(laws, self._fleet(rates), fitted, condition)
        return laws, self._with_covariates(rates, modelled) if len(modelled) else rates

    def _rates(self, laws: PowerLaws) -> FleetRates:
        """Only the asset that is there now has the register's restorations."""
        records, spells = self.records, self.log.spells
        rates = modelled_rates(
            self.basis, records, records.register.types, laws, Multipliers(), Beliefs(as_written=True)
        ).take(spells.asset)
        is_latest = spells.latest[spells.asset] == np.arange(len(spells))
        return replace(
            rates, restored_at={task: ages[spells.asset] * is_latest for task, ages in records.restored_at.items()}
        )

    def _fleet(self, rates: FleetRates) -> MaintainedFleet:
        return MaintainedFleet.of(self.draws, rates, self.tasks, np.arange(len(rates)))

    def _fit(
        self, laws: PowerLaws, fleet: MaintainedFleet, spells: Ints, condition: Condition | None
    ) -> tuple[PowerLaws, FleetRates]:
        logged = np.ones(len(self.history))
        for assets in fleet.cohorts(spells):
            shares = shares_under(assets, self.history, self.history.eras[-1].intervals[assets.index]).logged
            logged[assets.index] = np.average(shares, axis=1, weights=assets.cohort.weights()[0])
        found = fit_to_log(
            self.records, self.log, self.history, spells, logged, self.basis.number("significance"), condition
        )
        asset, undated = self.log.spells.asset[found.spells], self.log.spells.undated
        dated, law_of = ~self.records.register.undated[asset], np.arange(len(laws))
        law_of[asset[dated]] = len(laws) + found.group[dated]
        laws = PowerLaws.joined([laws, found.laws.rounded()]).take(law_of)
        self.effects += found.effects
        names = [self.groups.at(found.spells[rows[0]]) for rows in split_by(found.group)]
        for rows in split_by(found.group):
            at, name = int(found.group[rows[0]]), self.groups.at(found.spells[rows[0]])
            self.fitted_shapes[name] = 1 if undated[found.spells[rows]].all() else float(found.laws.shape[at])
            self.evidence[name] = self._evidence(found.spells[rows], found.expected[at], found.asset_variance)
        return laws, _with_fit(self._rates(laws), found, laws.take(asset), names)

    def _expected(self, fleet: MaintainedFleet, spells: Ints) -> Floats:
        """Give the rows that the log should hold of each spell, or 0 for those that are not among these."""
        expected = np.zeros(len(self.history))
        for assets in fleet.cohorts(spells):
            by_term = expected_in_log(assets, self.history, watched(self.history, assets.index), "site")[0]
            expected[assets.index] = by_term.sum(axis=1)
        return expected

    def _with_covariates(self, rates: FleetRates, spells: Ints) -> FleetRates:
        if not self.records.covariates:
            return rates
        expected = self._expected(self._fleet(rates), spells)
        factor, spread = np.ones(len(rates)), rates.own_spread.copy()
        factor[spells], spread[spells], effects = covariate_factors(
            self.records, self.log, self.history, spells, expected[spells]
        )
        self.effects += effects
        return replace(rates, own_spread=spread, factors={**rates.factors, COVARIATES: factor})

    def _update(self, rates: FleetRates, spells: Ints) -> FleetRates:
        """Apply levels 2 and 3. Where finds are logged, learn the warning times, and then apply the levels again."""
        families = self.records.register.types.families.take(self.log.spells.asset)
        members = {name: spells[rows] for name, rows in families.take(spells).groups()}
        unit = np.unique(joint_codes(len(rates), families.codes, self.groups.codes), return_inverse=True)[1]
        learnt, updates = self._update_families(rates, members)
        warning_times: dict[int, WarningTime] = {}
        if self.history.finds_are_logged[spells].any():
            error_factor = self.basis.number("warning_error_factor")
            as_written = MaintainedFleet.of(Draws(self.basis, as_written=True), learnt, self.tasks, spells)
            factors, doubts, warning_times = learn_warning_times(as_written, self.history, unit, spells, error_factor)
            taught = {WARNING: factors[unit], WARNING_DOUBT: doubts[unit]}
            learnt, updates = self._update_families(replace(rates, factors={**rates.factors, **taught}), members)
        years = float(years_between(self.log.start, self.log.end))
        ageing, year_spread = ageing_and_year_spread(self.basis, self._fleet(learnt), self.history, spells, unit, years)
        for family, update in updates.items():
            self.site_multiplier |= {} if update.site_multiplier is None else {family: update.site_multiplier}
            for at, rows in enumerate(split_by(self.groups.codes[members[family]])):
                own = members[family][rows]
                self._record(update, at, own, bool(ageing[unit[own[0]]]), warning_times.get(int(unit[own[0]])))
        year_spread = max(year_spread, learnt.multipliers.year_spread)
        return replace(learnt, multipliers=replace(learnt.multipliers, year_spread=year_spread))

    def _update_families(self, rates: FleetRates, members: Mapping[str, Ints]) -> tuple[FleetRates, dict[str, Update]]:
        fleet, updates = self._fleet(rates), {}
        for family, spells in members.items():
            group = np.zeros(len(rates), np.int64)
            codes, group[spells] = np.unique(self.groups.codes[spells], return_inverse=True)
            names = [f"{family} {name}" for name in (*(self.groups.values[code] for code in codes), "")]
            updates[family] = update_family(self.basis, fleet, self.history, spells, group, names, self._may_lower)
            fleet = replace(fleet, rates=updates[family].rates)
        return fleet.rates, updates

    @property
    def _may_lower(self) -> bool:
        return not self.log.lacks_predecessors or self.records.site.before_installation is not None

    def _update_modes(self, rates: FleetRates, spells: Ints) -> FleetRates:
        fleet, types = self._fleet(rates), self.records.register.types.ids.take(self.log.spells.asset)
        for rows in split_by(types.codes[spells], self.groups.codes[spells]):
            own, name = spells[rows], self.groups.at(spells[rows[0]])
            found = update_modes(self.basis, fleet, self.history, own, name, self._may_lower)
            fleet, whole = replace(fleet, rates=found.rates), found.rows[0]
            self.modes += found.rows
            if name not in self.evidence or self.evidence[name].expected < whole.expected:
                multiplier = whole.site.value / whole.industry.value if whole.industry.value else None
                self.evidence[name] = self._evidence(own, whole.expected, found.asset_variance).model_copy(
                    update={"random_multiplier": multiplier, "conflicts": found.conflicts}
                )
        return fleet.rates

    def _update_types(self, rates: FleetRates, written: MaintainedFleet, spells: Ints) -> FleetRates:
        """A type's whole log weighs its versions."""
        fleet, types = self._fleet(rates), self.records.register.types.ids.take(self.log.spells.asset)
        as_written = self._expected(written, spells)
        for name, rows in types.take(spells).groups():
            found = update_type(fleet, self.history, spells[rows])
            is_higher = self.history.defects[spells[rows]].sum() > found.expected_before.mean()
            self.beliefs.by_type[name] = found.belief if self._may_lower or is_higher else Belief()
            rates = self._with_groups(rates, spells[rows], found, as_written)
        return self._with_ageing(with_beliefs(self.basis, rates, self.beliefs), spells)

    def _with_groups(self, rates: FleetRates, spells: Ints, found: TypeUpdate, as_written: Floats) -> FleetRates:
        """Give each of a type's groups a multiplier, and then each of its assets."""
        history, shape = self.history, self.basis.number("group_prior_shape")
        group = np.unique(self.groups.codes[spells], return_inverse=True)[1]
        observed, expected = (np.bincount(group, own[spells]) for own in (history.defects, found.expected_after))
        multiplier = (shape + observed) / (shape + expected) if group.any() else np.ones(1)
        if not self._may_lower:
            multiplier = np.maximum(multiplier, 1)
        by_spell = found.expected_after[spells] * multiplier[group]
        rates, variance = with_own_records(self.basis, rates, history, spells, by_spell, self._may_lower)
        rates.own_multiplier[spells] *= multiplier[group]
        rates.own_spread[spells] += group.any() / (shape + observed[group])

        for at, members in enumerate(split_by(group)):
            before = found.expected_before * expected[at] / max(expected.sum(), 1e-300)
            random, wear_out = (own and own * multiplier[at] for own in found.multipliers)
            evidence = self._evidence(spells[members], as_written[spells[members]].sum(), variance)
            self.evidence[evidence.group] = evidence.model_copy(
                update={"random_multiplier": random, "wear_out_multiplier": wear_out}
                | {"warning_years": found.warning_time}
                | {"conflicts": conflicts(self.basis, observed[at], before.mean(), before.var())}
            )
        return rates

    def _with_ageing(self, rates: FleetRates, spells: Ints) -> FleetRates:
        """Test for ageing, and for good and bad years, where a type has no wear-out whose versions could show them."""
        spells = spells[~np.array([model.wears.any() for model in rates.models])[rates.model_of[spells]]]
        if not len(spells):
            return rates
        years, group = float(years_between(self.log.start, self.log.end)), self.groups.codes.astype(np.int64)
        ageing, year_spread = ageing_and_year_spread(self.basis, self._fleet(rates), self.history, spells, group, years)
        for name in (self.groups.values[at] for at in np.flatnonzero(ageing).tolist()):
            self.evidence[name] = self.evidence[name].model_copy(update={"shows_ageing": True})
        year_spread = max(year_spread, rates.multipliers.year_spread)
        return replace(rates, multipliers=replace(rates.multipliers, year_spread=year_spread))

    def _record(self, update: Update, at: int, spells: Ints, ageing: bool, warning: WarningTime | None) -> None:
        """A group that spans families is shown by the one with most expected failures."""
        name, expected = self.groups.at(spells[0]), update.expected[at]
        if name in self.evidence and (name in self.fitted_shapes or self.evidence[name].expected > expected.sum()):
            return
        random, wear_out = (
            float(mean) if exposed else None for mean, exposed in zip(update.means[at], expected, strict=True)
        )
        found = {"random_multiplier": random, "wear_out_multiplier": wear_out, "warning_years": warning}
        self.evidence[name] = self._evidence(spells, expected.sum(), update.asset_variance).model_copy(
            update=found | {"conflicts": bool(update.conflicts[at]), "shows_ageing": ageing}
        )
        self.random_multiplier |= {name: update.first_multiplier + 2 * at} if expected[0] else {}
        self.warning_factor |= {name: warning.after / warning.before} if warning else {}

    def _evidence(self, spells: Ints, expected: float, asset_variance: float) -> GroupEvidence:
        history = self.history
        return GroupEvidence(
            group=self.groups.at(spells[0]),
            exposure_years=float((history.leave[spells] - history.entry[spells]).sum()),
            observed=int(history.defects[spells].sum()),
            found=int(history.finds[spells].sum()),
            expected=expected,
            random_multiplier=None,
            wear_out_multiplier=None,
            asset_variance=asset_variance,
            conflicts=False,
            shows_ageing=False,
        )


def _is_fitted(records: Records) -> Flags:
    register, named = records.register, records.site.fitted_groups
    for name in named:
        if name not in register.groups.used().values:
            raise InputError(f"fitted_groups: there is no group {quote(name)}. {suggest(name, register.groups.values)}")
    return register.types.ids.equals("") | register.groups.equals(*named)


def _with_fit(rates: FleetRates, found: FittedRates, laws: PowerLaws, names: list[str]) -> FleetRates:
    def placed(usual: Floats, values: Floats) -> Floats:
        usual = usual.copy()
        usual[found.spells] = values
        return usual

    weight = found.rate_now / laws.rate(found.age_now)
    multiplier_of = rates.multiplier_of.copy()
    multipliers = rates.multipliers.with_singles(names, np.ones(len(names)), found.spread, found.shared)
    multiplier_of[found.spells] = len(rates.multipliers) + found.group[:, None]
    return replace(
        rates,
        multipliers=replace(multipliers, year_spread=found.year_spread, drift=found.drift),
        multiplier_of=multiplier_of,
        own_multiplier=placed(rates.own_multiplier, found.own_multiplier),
        own_spread=placed(rates.own_spread, found.own_spread),
        factors={FITTED: placed(np.ones(len(rates)), weight)},
    )
