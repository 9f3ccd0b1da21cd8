"""The learner for types that are taken as written, such as the cables. It gives each group two multipliers.

m_R is on the group's random rates and m_W on its wear-outs. A log seldom says which caused a defect, so

    likelihood = Π (m_R λ_R + m_W λ_W) × exp(−m_R E_R − m_W E_W)

The product is over the logged defects. λ is the rate at each defect's time, and E is the number of rows expected. The
priors are gamma, and `lifedata/borrowing.py` integrates the posterior. The groups of a family borrow from each other.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.labels import joint_codes, split_by
from pmbasis.core.marks import mark
from pmbasis.learning.ages_and_years import judge_ages_and_years
from pmbasis.learning.evidence import Findings, GroupEvidence, WarningTime, conflicts
from pmbasis.learning.expected import expected_in_log, shares_under
from pmbasis.learning.learners.warning_times import learn_warning_times
from pmbasis.learning.lesson import Lesson, Newcomer, Taught
from pmbasis.learning.logbook import Logbook
from pmbasis.learning.own_record import learn_own_records
from pmbasis.lifedata.borrowing import GroupLog, Posterior, borrowed_multipliers, two_multipliers
from pmbasis.rates.fleet import WARNING, WARNING_DOUBT
from pmbasis.rates.maintained import Maintained
from pmbasis.rates.model import Term
from pmbasis.rates.multipliers import Multipliers

RANDOM, WEAR_OUT = 0, 1  # the places in a pair


class AsWritten:
    """It changes the level of a type's random rates and of its wear-outs, and never their form."""

    def takes(self, book: Logbook) -> Flags:
        """Take the spells whose type has neither versions nor published rates."""
        types = book.records.register.types
        return ~types.test(lambda kind: kind.has_versions or kind.has_rates_under_pm)[book.log.spells.asset]

    def learn(self, book: Logbook, spells: Ints) -> Lesson:
        """Learn each family's multipliers. Where finds are logged, learn the warning times, and then do that again."""
        families = book.records.register.types.families.take(book.log.spells.asset)
        members = {name: spells[rows] for name, rows in families.take(spells).groups()}
        unit = np.unique(joint_codes(len(book), families.codes, book.groups.codes), return_inverse=True)[1]
        by_family = [_learn_family(book, name, own) for name, own in members.items()]

        of_warnings = Lesson()
        warning_times = dict[int, WarningTime]()
        if book.history.finds_are_logged[spells].any():
            learnt = book.after(Lesson.joined([family.lesson for family in by_family]))
            factors, doubts, warning_times = learn_warning_times(learnt, unit, spells)
            of_warnings = Lesson(factors={WARNING: factors[unit], WARNING_DOUBT: doubts[unit]})
            by_family = [_learn_family(book.after(of_warnings), name, own) for name, own in members.items()]
        lesson = Lesson.joined([of_warnings, *(family.lesson for family in by_family)])
        learnt = book.after(lesson)
        shows_ageing, year_spread = judge_ages_and_years(learnt, spells, unit)

        evidence = [
            found.model_copy(
                update={
                    "shows_ageing": bool(shows_ageing[unit[spell]]),
                    "warning_years": warning_times.get(unit[spell]),
                }
            )
            for family in by_family
            for spell, found in family.evidence.items()
        ]
        warning_factors = {
            found.group: found.warning_years.after / found.warning_years.before
            for found in evidence
            if found.warning_years
        }
        return replace(
            lesson,
            multipliers=replace(lesson.multipliers, year_spread=year_spread),
            expected=learnt.expected_in_bands(spells),
            newcomer=lesson.newcomer._replace(warning_factor_by_group=warning_factors),
            findings=Findings(evidence=tuple(evidence)),
        )


class _Family(NamedTuple):
    """What the log taught of one family. Each group's evidence stands under the number of its first spell."""

    lesson: Lesson
    evidence: dict[int, GroupEvidence]


class _Expected(NamedTuple):
    """The rows that the log should hold of one cohort, by spell and term."""

    assets: Maintained
    by_term: Floats


def _learn_family(book: Logbook, family: str, spells: Ints) -> _Family:
    """Apply Bayes levels 2 and 3 to the spells of one family."""
    history = book.history
    group = np.zeros(len(book), np.int64)  # by spell, from 0 within this family
    codes, group[spells] = np.unique(book.groups.codes[spells], return_inverse=True)
    names = [book.groups.values[code] for code in codes]

    cohorts = [
        _Expected(assets, expected_in_log(assets, history, history.watched(assets.index), "site")[0])
        for assets in book.fleet.cohorts(spells)
    ]
    by_spell = np.zeros((len(book), 2))
    for assets, by_term in cohorts:
        by_spell[assets.index] = by_term @ _to_pairs(assets)
    by_group = np.zeros((len(names), 2))
    np.add.at(by_group, group[spells], by_spell[spells])

    defects = np.flatnonzero(np.isin(history.spell, spells))
    group_of_defect = group[history.spell[defects]]
    intensities = _intensities(book, defects, is_exposed=by_group[group_of_defect] > 0)
    of_group = {int(group_of_defect[rows[0]]): intensities[rows] for rows in split_by(group_of_defect)}
    posterior = _posterior(book, [GroupLog(of_group.get(at, intensities[:0]), own) for at, own in enumerate(by_group)])

    expected_after = (by_spell[spells] * posterior.means[group[spells]]).sum(axis=1)
    own_records = learn_own_records(book, spells, expected_after)
    has_unseen_group = len(posterior.means) > len(names)
    of_groups = Lesson(
        multipliers=Multipliers().with_pairs(
            [f"{family} {name}" for name in names + [""] * has_unseen_group], posterior
        ),
        taught=tuple(_taught(cohorts, group)),
        newcomer=Newcomer(
            multiplier_by_group={name: 2 * at for at, name in enumerate(names) if by_group[at, RANDOM]},
            multiplier_by_family={family: 2 * len(names)} if has_unseen_group else {},
        ),
    )

    in_conflict = _conflicts(book, cohorts, group, observed=np.bincount(group_of_defect, minlength=len(names)))
    evidence = {}
    for at, rows in enumerate(split_by(group[spells])):
        evidence[int(spells[rows[0]])] = book.evidence(
            spells[rows],
            by_group[at].sum(),
            own_records.variance,
            random_multiplier=float(posterior.means[at, RANDOM]) if by_group[at, RANDOM] else None,
            wear_out_multiplier=float(posterior.means[at, WEAR_OUT]) if by_group[at, WEAR_OUT] else None,
            conflicts=bool(in_conflict[at]),
        )
    return _Family(Lesson.joined([of_groups, own_records.lesson]), evidence)


def _posterior(book: Logbook, logs: list[GroupLog]) -> Posterior:
    """Give each group's pair of multipliers. Where there are several groups, the last pair is an unseen group's."""
    site_shape = book.basis.number("prior_shape")
    if len(logs) == 1:
        mean, covariance = two_multipliers(logs[0].intensities, logs[0].expected, site_shape)
        posterior = Posterior(mean[None], covariance[None], np.empty((1, 2, 0)))
    else:
        unseen = GroupLog(np.empty((0, 2)), np.zeros(2))
        posterior = borrowed_multipliers([*logs, unseen], site_shape, book.basis.number("group_prior_shape"))
    if book.may_lower:
        return posterior
    raised = np.maximum(1 / posterior.means, 1)  # the factor that brings each mean up to 1
    covariances = posterior.covariances * raised[:, :, None] * raised[:, None, :]
    return Posterior(posterior.means * raised, covariances, posterior.shared * raised[:, :, None])


def _to_pairs(assets: Maintained) -> Floats:
    """Give the matrix that adds up a cohort's terms into a random and a wear-out total."""
    return np.asarray(np.eye(2)[assets.cohort.model.wears.astype(int)])


def _intensities(book: Logbook, defects: Ints, is_exposed: Flags) -> Floats:
    """Give λ_R and λ_W at each defect's time. A defect that the model rules out goes to a kind that was exposed."""
    intensities = np.zeros((len(defects), 2))
    for rows in split_by(book.fleet.upkeep_of[book.history.spell[defects]]):
        assets = book.fleet.cohort(book.history.spell[defects[rows]])
        by_term = _rates_of_rows(book, assets, defects[rows])
        named = by_term * _share_named(book, assets, defects[rows])
        intensities[rows] = np.where(named.any(axis=1, keepdims=True), named, by_term) @ _to_pairs(assets)
    intensities *= is_exposed
    ruled_out = np.flatnonzero(~intensities.any(axis=1))
    intensities[ruled_out, np.where(is_exposed[ruled_out, RANDOM], RANDOM, WEAR_OUT)] = 1
    return intensities


def _rates_of_rows(book: Logbook, assets: Maintained, defects: Ints) -> Floats:
    """Give each term's rate of finds, or of failures, at the time of each defect of that sort."""
    history = book.history
    age = history.age[defects]
    shares = shares_under(assets, history, history.intervals_at(assets.index, age))
    in_the_long_run = shares.restored_rate * assets.cohort.weights("site")
    arising = np.where(np.isnan(in_the_long_run), assets.cohort.rates(age, "site"), in_the_long_run)
    return arising * np.where(history.found[defects, None], shares.found + 1e-9, shares.failing)


def _share_named(book: Logbook, assets: Maintained, defects: Ints) -> Floats:
    """Give the share of each term that is the mode which a defect names; or, if it names none, the part."""
    modes = book.history.mode.take(defects)
    parts = book.history.part.take(defects)
    of_mode = np.column_stack([modes.equals(cause.id) for cause in assets.upkeep.causes]) @ assets.upkeep.shares.T
    of_part = np.column_stack([parts.equals(term.behaviour.part) for term in assets.cohort.model.terms])
    return np.where(of_mode.any(axis=1, keepdims=True), of_mode, of_part)


def _identities(term: Term) -> set[object]:
    """A wear-out is the same one in any type that has the same mechanism on the same curve."""
    if term.behaviour.wears:
        return {(cause.id, term.behaviour.curve) for cause in term.causes}
    return {"random"}


def _taught(cohorts: list[_Expected], group: Ints) -> Iterator[Taught]:
    """Give each term its group's multiplier. A wear-out whose onset the group's log never reached is left alone."""
    reached: dict[object, Flags] = {}  # by identity, and then by group
    for assets, by_term in cohorts:
        for term, expected in zip(assets.cohort.model.terms, by_term.T, strict=True):
            for identity in _identities(term):
                mark(reached, identity, group[assets.index[expected > 0]], int(group.max()) + 1)
    for assets, _ in cohorts:
        for at, term in enumerate(assets.cohort.model.terms):
            for identity in _identities(term) & reached.keys():
                spells = assets.index[reached[identity][group[assets.index]]]
                yield Taught(spells, at, 2 * group[spells] + (WEAR_OUT if term.behaviour.wears else RANDOM))


def _conflicts(book: Logbook, cohorts: list[_Expected], group: Ints, observed: Ints) -> Flags:
    """Tell whether each group's count lies in either tail of what level 1 predicts."""
    multipliers = book.prior.multipliers
    by_multiplier = np.zeros((len(multipliers), len(observed)))
    for assets, by_term in cohorts:
        np.add.at(by_multiplier, (assets.cohort.multiplier_of, group[assets.index, None]), by_term)
    return conflicts(book.basis, observed, by_multiplier.sum(axis=0), multipliers.variance(by_multiplier))
