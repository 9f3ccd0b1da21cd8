"""The learner for published plant rates. A mode's plant-to-plant distribution is the prior on its multiplier:

    multiplier ~ Gamma(a + n + k, a + E)

a is the shape of the mode's prior, E is its expected count, and n is the number of rows that name it. k is its part of
the rows that name no mode, and `CompetingCounts` sums over every value of k.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pmbasis.basis.knowledge import ResolvedType
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.labels import split_by
from pmbasis.core.results import Estimate
from pmbasis.learning.evidence import Findings, ModeRate, conflicts
from pmbasis.learning.expected import expected_in_log
from pmbasis.learning.lesson import Lesson, Taught
from pmbasis.learning.logbook import Logbook
from pmbasis.learning.own_record import learn_own_records
from pmbasis.lifedata.competing_counts import CompetingCounts
from pmbasis.lifedata.counts import gamma_bounds
from pmbasis.rates.model import Doubt
from pmbasis.rates.multipliers import Multipliers


class Published:
    """It gives each mode of each type and group a multiplier of its own."""

    def takes(self, book: Logbook) -> Flags:
        """Take the spells whose type has published rates."""
        return book.records.register.types.test(lambda kind: kind.has_rates_under_pm)[book.log.spells.asset]

    def learn(self, book: Logbook, spells: Ints) -> Lesson:
        """Learn each type and group by itself."""
        units = split_by(book.types.codes[spells], book.groups.codes[spells])
        lesson = Lesson.joined([_learn_group(book, spells[rows]) for rows in units])
        return replace(lesson, expected=book.after(lesson).expected_in_bands(spells))


class _Modes(NamedTuple):
    """What one type and group's log holds. The arrays are by mode, and a mode is the terms that share a doubt."""

    doubts: list[Doubt]
    taught: list[Taught]
    expected_by_spell: Floats  # by spell and mode
    rate: Floats  # of one asset, a year, at the end of the log
    named: Floats
    unnamed: int

    @property
    def shape(self) -> Floats:
        return np.array([doubt.gamma_shape for doubt in self.doubts])

    @property
    def expected(self) -> Floats:
        return np.asarray(self.expected_by_spell.sum(axis=0))


class _Posterior(NamedTuple):
    """Each mode's multiplier, and the variance of the sum of their rates."""

    mean: Floats
    spread: Floats
    spread_of_total: float


def _learn_group(book: Logbook, spells: Ints) -> Lesson:
    modes = _modes_of(book, spells)
    posterior = _posterior(modes, book.may_lower)
    own_records = learn_own_records(book, spells, modes.expected_by_spell @ posterior.mean)

    # The modes compete for the unnamed failures, so their sum is surer than they are. A plan needs the sum.
    rates = modes.rate * posterior.mean
    variance_if_independent = float(rates**2 @ posterior.spread)
    narrowing = posterior.spread_of_total * rates.sum() ** 2 / variance_if_independent if rates.any() else 1
    group = book.groups.at(spells[0])
    names = [f"{doubt.name} of {group}" for doubt in modes.doubts]
    multipliers = Multipliers().with_singles(names, posterior.mean, posterior.spread * narrowing)

    observed = modes.named.sum() + modes.unnamed
    evidence = book.evidence(
        spells,
        modes.expected.sum(),
        own_records.variance,
        random_multiplier=float(rates.sum() / modes.rate.sum()) if rates.any() else None,
        conflicts=bool(conflicts(book.basis, observed, modes.expected.sum(), modes.expected**2 @ (1 / modes.shape))),
    )
    rows = _against_industry(book.prior.cohort(spells[:1]).model.type, group, modes, posterior)
    findings = Findings(evidence=(evidence,), modes=tuple(rows))
    return Lesson.joined(
        [Lesson(multipliers=multipliers, taught=tuple(modes.taught), findings=findings), own_records.lesson]
    )


def _modes_of(book: Logbook, spells: Ints) -> _Modes:
    history = book.history
    cohorts = list(book.fleet.cohorts(spells))
    doubts = list(dict.fromkeys(term.behaviour.doubt for assets in cohorts for term in assets.cohort.model.terms))
    expected = np.zeros((len(book), len(doubts)))
    rate = np.zeros(len(doubts))
    taught = list[Taught]()
    mode_of_mechanism = dict[str, int]()
    for assets in cohorts:
        index = assets.index
        (by_term,) = expected_in_log(assets, history, history.watched(index), "site")
        rates = assets.cohort.rates(history.leave[index], "site")
        for at, term in enumerate(assets.cohort.model.terms):
            mode = doubts.index(term.behaviour.doubt)
            expected[index, mode] += by_term[:, at]
            rate[mode] += rates[:, at].sum() / len(spells)
            taught.append(Taught(index, at, np.full(len(index), mode)))
            mode_of_mechanism |= {cause.id: mode for cause in term.causes}

    rows = history.mode.take(np.isin(history.spell, spells))
    named = np.zeros(len(doubts))
    for mechanism, count in rows.counts().items():
        if mechanism in mode_of_mechanism:
            named[mode_of_mechanism[mechanism]] += count
    return _Modes(doubts, taught, expected[spells], rate, named, unnamed=len(rows) - int(named.sum()))


def _posterior(modes: _Modes, may_lower: bool) -> _Posterior:
    counts = CompetingCounts(modes.shape, modes.expected, modes.named, modes.unnamed)
    mean, variance = np.array([counts.moments(one_mode) for one_mode in np.eye(len(modes.doubts))]).T
    total, variance_of_total = counts.moments(modes.rate)
    return _Posterior(
        mean=mean if may_lower else np.maximum(mean, 1),
        spread=variance / mean**2,
        spread_of_total=variance_of_total / total**2 if total else 0,
    )


def _against_industry(kind: ResolvedType, group: str, modes: _Modes, posterior: _Posterior) -> list[ModeRate]:
    """Give the rate of all the modes, and then that of each, in the industry and at this site."""
    at_site = modes.rate * posterior.mean
    whole = ModeRate(
        type=kind.id,
        group=group,
        mode=None,
        name="All modes",
        logged=int(modes.named.sum()) + modes.unnamed,
        expected=modes.expected.sum(),
        industry=_estimate(modes.rate.sum(), float(modes.rate**2 @ (1 / modes.shape))),
        site=_estimate(at_site.sum(), at_site.sum() ** 2 * posterior.spread_of_total),
    )
    each = [
        ModeRate(
            type=kind.id,
            group=group,
            mode=doubt.name,
            name=kind.mechanisms[doubt.name].name or doubt.name,
            logged=int(modes.named[at]),
            expected=modes.expected[at],
            industry=_estimate(modes.rate[at], modes.rate[at] ** 2 / modes.shape[at]),
            site=_estimate(at_site[at], at_site[at] ** 2 * posterior.spread[at]),
        )
        for at, doubt in enumerate(modes.doubts)
        if doubt.name in kind.mechanisms
    ]
    return [whole, *each] if len(modes.doubts) > 1 else [whole]


def _estimate(mean: float, variance: float) -> Estimate:
    """Give a rate with the 80% interval of the gamma that has this mean and variance."""
    shape = mean**2 / variance if variance else 1.0
    lower, upper = gamma_bounds(mean, shape)
    return Estimate(value=mean, lower=float(lower), upper=float(upper))
