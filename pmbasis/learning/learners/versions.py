"""What a site's log teaches of one type whose modes have versions."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.labels import split_by
from pmbasis.learning.ages_and_years import judge_ages_and_years
from pmbasis.learning.evidence import Findings, WarningTime, conflicts
from pmbasis.learning.history import History
from pmbasis.learning.learners.weighing import GammaPrior, HarmRecord, ModeRecord, Rows, weigh
from pmbasis.learning.lesson import Lesson
from pmbasis.learning.logbook import Logbook
from pmbasis.learning.own_record import learn_own_records
from pmbasis.learning.timeline import NOTHING, Ages, Timeline
from pmbasis.rates.beliefs import Belief, ModeBelief, ModeKey, hazard_of, key_of, level_shape, prior_of
from pmbasis.rates.draws import DRAWS, Z_90, gamma_factors
from pmbasis.rates.maintained import Maintained, MaintainedFleet
from pmbasis.rates.multipliers import Multipliers
from pmbasis.rates.versions import Defects, Hazard, Versions
from pmbasis.tasks.mode import Mode

_WARNING_SCORES = np.linspace(-3.2, 3.2, 25)  # in standard deviations
_QUARTER = 0.25  # years: a failure so soon after an overhaul may be its doing
_MOSTLY = 0.9  # of the rows must name their mode for each mode's age to be followed through its repairs
_BLIND = 0.99  # inspections that miss this share of the defects are as good as none
_NEAR_1 = 100  # a gamma shape, whose spread of 10% fills the gaps between the versions' lives
_AT_A_TIME = 5000


class ByVersions:
    """It weighs the versions of each mode by the whole type's log, and then gives each group one factor."""

    def takes(self, book: Logbook) -> Flags:
        """Take the spells whose type has versions."""
        return book.records.register.types.test(lambda kind: kind.has_versions)[book.log.spells.asset]

    def learn(self, book: Logbook, spells: Ints) -> Lesson:
        """Learn each type by itself."""
        as_written = book.expected(book.as_written(book.prior, spells), spells)
        by_type = [_learn_type(book, spells[rows], as_written) for _, rows in book.types.take(spells).groups()]
        return _with_ages_and_years(book, Lesson.joined(by_type), spells)


def _learn_type(book: Logbook, spells: Ints, as_written: Floats) -> Lesson:
    """Learn one type's versions, then its groups' factors, and then its assets' own records.

    Where a type has several groups, one with N defects where E were expected gets the factor (a + N) / (a + E).
    """
    update = update_type(book.fleet, book.history, spells)
    group = np.unique(book.groups.codes[spells], return_inverse=True)[1]
    observed = np.bincount(group, book.history.defects[spells])
    expected = np.bincount(group, update.expected_after[spells])
    belief = update.belief
    if not book.may_lower and observed.sum() <= update.expected_before.mean():
        belief = Belief()

    factor = np.ones(len(observed))
    spread = np.zeros(len(observed))
    if len(observed) > 1:
        a = book.basis.number("group_prior_shape")
        factor = (a + observed) / (a + expected)
        spread = 1 / (a + observed)
    if not book.may_lower:
        factor = np.maximum(factor, 1)
    own_records = learn_own_records(book, spells, update.expected_after[spells] * factor[group])

    evidence = []
    for at, rows in enumerate(split_by(group)):
        before = update.expected_before * expected[at] / max(expected.sum(), 1e-300)
        of_random, of_wear_out = update.multipliers
        evidence.append(
            book.evidence(
                spells[rows],
                as_written[spells[rows]].sum(),
                own_records.variance,
                random_multiplier=of_random and of_random * factor[at],
                wear_out_multiplier=of_wear_out and of_wear_out * factor[at],
                warning_years=update.warning_time,
                conflicts=bool(conflicts(book.basis, observed[at], before.mean(), before.var())),
            )
        )
    factor_by_spell = np.ones(len(book))
    factor_by_spell[spells] = factor[group]
    spread_by_spell = np.zeros(len(book))
    spread_by_spell[spells] = spread[group]
    of_type = Lesson(
        beliefs={book.types.at(spells[0]): belief},
        own_multiplier=factor_by_spell,
        own_spread=spread_by_spell,
        findings=Findings(evidence=tuple(evidence)),
    )
    return Lesson.joined([of_type, own_records.lesson])


def _with_ages_and_years(book: Logbook, lesson: Lesson, spells: Ints) -> Lesson:
    """Test for ageing, and for good and bad years, where a type has no wear-out whose versions could show them."""
    has_wear_out = np.array([model.wears.any() for model in book.prior.models])[book.prior.model_of]
    spells = spells[~has_wear_out[spells]]
    if not len(spells):
        return lesson
    shows_ageing, year_spread = judge_ages_and_years(book.after(lesson), spells, book.groups.codes.astype(np.int64))
    ageing = {book.groups.values[at] for at in np.flatnonzero(shows_ageing).tolist()}
    evidence = (own.model_copy(update={"shows_ageing": own.group in ageing}) for own in lesson.findings.evidence)
    return replace(
        lesson,
        multipliers=Multipliers(year_spread=year_spread),
        findings=replace(lesson.findings, evidence=tuple(evidence)),
    )


class TypeUpdate(NamedTuple):
    """The belief, and the defects that the log is expected to hold: before it and after it."""

    belief: Belief
    expected_before: Floats  # by draw
    expected_after: Floats  # by spell of the whole history
    multipliers: tuple[float | None, float | None]  # on the defects of its random modes, and of its wear-outs
    warning_time: WarningTime | None  # where finds are logged


@dataclass
class _Gathered:
    """One mode's record, added up over the type's models."""

    versions: Versions
    record: ModeRecord
    is_followed: bool
    warning_years: float  # as written
    by_spell: list[tuple[Ints, Ints, Floats]]  # some stretches' spells, policies, and defects by version


def update_type(fleet: MaintainedFleet, history: History, spells: Ints) -> TypeUpdate:
    """Weigh the versions of one type's modes by its log, with the likelihood that `weighing.py` gives.

    These spells are of one type, and `fleet` holds them as they are written.
    """
    line, basis = Timeline.of(history, spells), fleet.draws.basis
    begun = np.flatnonzero(line.defect != NOTHING)
    ended, defect = begun - 1, line.defect[begun]
    is_named = ~history.mode.take(defect).equals("")
    finds_logged = bool(history.finds_are_logged[spells[0]])
    rows = Rows(line.policy[ended], history.found[defect], bool(is_named.all()))

    gathered: dict[ModeKey, _Gathered] = {}
    for stretches in split_by(fleet.upkeep_of[line.spell]):
        assets = fleet.cohort(line.spell[stretches])
        for at in range(len(assets.upkeep.modes)):
            _gather(gathered, fleet, assets, at, line, stretches, history, is_named.sum() >= _MOSTLY * len(defect))
    modes = [own.record for own in gathered.values()]
    for mode in modes:  # a row that the model rules out is given to any mode at all
        mode.intensity[:, sum(own.intensity.max(axis=0) for own in modes) == 0] = 1e-12
    harms = _harms(fleet, line, ended, rows)
    shape = level_shape(basis, fleet.rates.cohort(spells[:1]).model.type)
    weighed, chances = weigh(modes, harms, rows, finds_logged, shape)

    warning_factors = basis.number("warning_error_factor") ** (_WARNING_SCORES / Z_90)
    belief = Belief(harm={harm.name: chance for harm, chance in zip(harms, chances, strict=True)})
    before, after, by_kind = np.zeros(DRAWS), np.zeros(len(history)), np.zeros((2, 2))
    for (key, own), found in zip(gathered.items(), weighed, strict=True):
        belief.modes[key] = ModeBelief(
            own.versions.take(found.version), found.multiplier, own.is_followed, warning_factors[found.warning]
        )
        by_prior, so_far = own.record.by_prior(finds_logged), after.sum()
        before += by_prior * gamma_factors(1 / shape, "level")
        logged = (
            np.ones(own.record.missed.shape[1:])
            if finds_logged
            else own.record.missed[found.warning, :, np.arange(DRAWS)].T
        )
        by_version = (logged * found.multiplier) @ np.eye(len(own.versions))[found.version] / DRAWS  # by policy
        for spell, policy, defects in own.by_spell:
            np.add.at(after, spell, (defects * by_version[policy]).sum(axis=1))
        by_kind[int(key[1])] += by_prior.mean(), after.sum() - so_far
    for harm, chance in zip(harms, chances, strict=True):
        before += harm.mean * harm.overhauls
        is_done = (line.overhaul == fleet.tasks.names.index(harm.name)) & line.is_watched
        np.add.at(after, line.spell[is_done], chance.mean())
    random, wear_out = (learnt / written if written else None for written, learnt in by_kind.tolist())
    warning_time = _warning_time(gathered, belief, rows) if finds_logged else None
    return TypeUpdate(belief, before, after, (random, wear_out), warning_time)


def _warning_time(gathered: dict[ModeKey, _Gathered], belief: Belief, rows: Rows) -> WarningTime | None:
    """Sum up the modes' warning times as a geometric mean, weighted by their defects under inspection."""
    weights, written, learnt = [], [], []
    for key, own in gathered.items():
        is_inspected = own.record.missed.min(axis=(0, 2)) < _BLIND
        weights.append(own.record.version_chances @ own.record.expected[:, is_inspected].sum(axis=1))
        written.append(np.log(own.warning_years))
        learnt.append(np.log(own.warning_years * np.asarray(belief.modes[key].warning_factor)))
    if not sum(weights):
        return None
    by_draw = np.average(learnt, axis=0, weights=weights)
    lower, upper = np.exp(np.quantile(by_draw, [0.1, 0.9])).tolist()
    return WarningTime(
        found=int(rows.is_find.sum()),
        failed=int((~rows.is_find).sum()),
        before=np.exp(np.average(written, weights=weights)),
        after=np.exp(by_draw.mean()),
        lower=lower,
        upper=upper,
    )


def _gather(
    gathered: dict[ModeKey, _Gathered],
    fleet: MaintainedFleet,
    assets: Maintained,
    at: int,
    line: Timeline,
    stretches: Ints,
    history: History,
    mostly_named: bool,
) -> None:
    """Add what these stretches say of the mode in the place `at`. `assets` has a row for each stretch."""
    basis, term, mode = fleet.draws.basis, assets.cohort.model.terms[at], assets.upkeep.modes[at]
    begun = np.flatnonzero(line.defect != NOTHING)
    if (key := key_of(term)) not in gathered:
        versions, chances, shape = prior_of(basis, term)
        missed = _missed(fleet, mode, line.policies)
        sees_all = history.finds_are_logged[line.spell[0]]
        sees_all |= missed[:, line.policy[line.is_watched]].min(initial=1) > _BLIND
        is_followed = bool(mostly_named and sees_all)
        record = ModeRecord(
            name=f"{key} of {assets.cohort.model.type.base}",
            version_chances=np.maximum(chances, 1e-300),
            prior=_gamma_prior(basis, shape, versions.renews & (not is_followed) & (len(versions) > 1)),
            expected=np.zeros((len(versions), len(line.policies))),
            intensity=np.zeros((len(versions), len(begun))),
            warning_chances=np.exp(-(_WARNING_SCORES**2) / 2),
            missed=missed,
        )
        gathered[key] = _Gathered(versions, record, is_followed, max(term.causes[0].warning_years, 1e-9), [])
    own = gathered[key]

    is_its = np.zeros(len(line.spell), bool)
    is_its[begun] = history.mode.take(line.defect[begun]).equals(key[0]) & own.is_followed  # all its repairs, or none
    may_be_its = history.may_be_of(line.defect[begun], key[0], term.behaviour.part)
    care = mode.under(line.policies)
    speed = care.speed.mean(axis=1)[care.row_of[line.policy]]
    restores = np.zeros(len(line.spell))
    for task in (task for task in mode.tasks if task.kind.resets_age):
        restores[line.overhaul == task.place] = task.chance[0, 0]

    hazard = hazard_of(basis, assets.cohort.model.type, term, own.versions)
    life = _Life(
        hazard, Defects.of(hazard, np.ones(len(own.versions))) if own.versions.renews.any() else None, own.is_followed
    )
    kinds, kind_of = np.unique(np.column_stack([own.versions.renews, own.versions.depth]), axis=0, return_inverse=True)
    by_kind = [line.ages(speed, restores, is_its & bool(renews), depth) for renews, depth in kinds.tolist()]
    ages = Ages._make(np.column_stack(field) for field in zip(*by_kind, strict=True))
    size = np.zeros(len(line.spell))
    size[stretches] = assets.exposure.weights[:, at] / hazard.weight

    def ages_of(rows: Ints) -> Ages:
        return Ages._make(field[rows][:, kind_of.ravel()] for field in ages)

    watched = stretches[line.is_watched[stretches] & (line.years[stretches] > 0)]
    for rows in np.array_split(watched, len(watched) // _AT_A_TIME + 1):
        run = (speed * line.years)[rows, None]
        defects = size[rows, None] * (life.so_far(ages_of(rows), run) - life.so_far(ages_of(rows), 0 * run))
        np.add.at(own.record.expected.T, line.policy[rows], defects)
        own.by_spell.append((line.spell[rows], line.policy[rows], defects.astype(np.float32)))
    ended = begun - 1
    rate = life.rate(ages_of(ended), (speed * line.years)[ended, None])
    own.record.intensity[:] += (size * speed)[ended] * may_be_its * rate.T


def _gamma_prior(basis: Basis, shape: float, goes_by_its_life: Flags) -> GammaPrior:
    """Give the prior on a mode's multiplier, in each of its versions.

    Where some repairs are unseen, the multiplier can only scale the renewal function. A large one would then stand for
    defects that renew nothing. So a version that renews gets its level from its life, and a multiplier near 1.
    """
    shapes, far_out = np.array([[shape], [min(shape, basis.number("prior_shape"))]]), basis.number("far_out_chance")
    return GammaPrior(np.where(goes_by_its_life, _NEAR_1, shapes), np.array([1 - far_out, far_out + 1e-300]))


class _Life(NamedTuple):
    """A mode's defects as a log sees them.

    Where every repair since it was new is known, they follow the hazard. Elsewhere they follow the renewal function,
    which allows for repairs that the log does not show.
    """

    hazard: Hazard
    unseen: Defects | None
    is_followed: bool

    def so_far(self, ages: Ages, later: Floats) -> Floats:
        return self._mixed("cumulative", ages, later)

    def rate(self, ages: Ages, later: Floats) -> Floats:
        return self._mixed("rate", ages, later) + 1e-12

    def _mixed(self, what: str, ages: Ages, later: Floats) -> Floats:
        by_hazard = getattr(self.hazard, what)

        def in_general(age: Floats) -> Floats:
            return np.asarray(self.hazard.weight * getattr(self.unseen, what)(age) if self.unseen else by_hazard(age))

        restored = in_general(ages.if_restored + later)
        if self.is_followed and self.unseen:
            restored = np.where(ages.is_known, by_hazard(ages.if_restored + later), restored)
        return np.asarray(ages.chance * restored + (1 - ages.chance) * in_general(ages.if_not + later))


def _missed(fleet: MaintainedFleet, mode: Mode, policies: Floats) -> Floats:
    """Give the share of a mode's defects that inspections miss, by warning factor, policy and draw."""
    factors = fleet.draws.number("warning_error_factor") ** (_WARNING_SCORES / Z_90)
    written = np.exp(np.log(mode.warning_years).mean(axis=1, keepdims=True))
    cares = (mode.with_warning(written * factor).under(policies) for factor in factors.tolist())
    missed = np.array([care.missed[care.row_of] for care in cares])
    return np.broadcast_to(missed.clip(1e-9, 1 - 1e-9), (*missed.shape[:2], DRAWS))


def _harms(fleet: MaintainedFleet, line: Timeline, ended: Ints, rows: Rows) -> list[HarmRecord]:
    """A failure in the quarter after an overhaul has the extra intensity q / ¼ from that overhaul."""
    basis, harms = fleet.draws.basis, []
    for task in np.unique(line.overhaul[line.overhaul != NOTHING]).tolist():
        name = fleet.tasks.names[task]
        known = fleet.tasks.induced_failures.get(name)
        mean = basis.number("overhaul_failure_chance") if known is None else known
        shape = basis.number("overhaul_failure_shape") if known is None and mean else np.inf
        is_soon = (line.years_since(task)[ended] + line.years[ended] <= _QUARTER) & ~rows.is_find
        harms.append(
            HarmRecord(name, mean, shape, float(((line.overhaul == task) & line.is_watched).sum()), is_soon / _QUARTER)
        )
    return harms
