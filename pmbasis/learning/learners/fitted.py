"""Rates of assets that have no mechanism model, from a regression on their log; and covariates for those that have."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints, any_in_row
from pmbasis.core.calendar import years_between
from pmbasis.core.errors import InputError, some
from pmbasis.core.labels import split_by
from pmbasis.core.units import DAYS_PER_YEAR
from pmbasis.learning.covariates import CovariateBlocks, CovariateEffect
from pmbasis.learning.history import History
from pmbasis.learning.learners.credibility import credible_totals, wander
from pmbasis.learning.readings.condition import Condition
from pmbasis.lifedata.fleet_regression import AGEING_SD, Design, Fit, Prior, fit_fleet
from pmbasis.lifedata.own_counts import shrunk_rates
from pmbasis.rates.power_laws import PowerLaws
from pmbasis.records.failure_log import FailureLog
from pmbasis.records.records import Records
from pmbasis.tables.records import SAME_WORK

_CONSTANT_SD, _LENGTH_SD, _VINTAGE_SD, _PERIOD_SD, _LEVEL_SD, _LEAST_LEVEL_SD = 10, 0.3, 0.2, 0.15, 0.3, 0.01
_VINTAGE_STEPS = 24
_SHORT_LOG_YEARS = 8  # below which the periods are quarters
_YOUNGEST_YEARS = 1 / 24  # ln(0) would decide the ageing alone
_COMMON_FACTORS = 6


@dataclass(frozen=True)
class FittedRates:
    """By fitted spell, or by group. The rate is `rate_now` at `age_now`, and then follows its group's law."""

    spells: Ints
    group: Ints
    rate_now: Floats  # before the asset's own record
    age_now: Floats
    own_multiplier: Floats
    own_spread: Floats
    laws: PowerLaws
    expected: Floats  # in the log
    spread: Floats  # of each group's total, from the doubt in the coefficients
    shared: Floats  # by group and common factor
    asset_variance: float
    year_spread: float
    drift: float
    effects: list[CovariateEffect]


def fit_to_log(
    records: Records,
    log: FailureLog,
    history: History,
    spells: Ints,
    logged_share: Floats,
    significance: float,
    condition: Condition | None,
) -> FittedRates:
    """`logged_share` is, by spell, the share of its defects that the log saw while PM was in force.

    Age, vintage and the calendar can stand in for each other. So the fit with vintage says only how today's failures
    are shared among the assets; their total, and the ageing, come from the fit without it.
    """
    register = records.register
    group = np.unique(register.groups.codes[log.spells.asset[spells]], return_inverse=True)[1]
    spells, group = spells[np.argsort(group, kind="stable")], np.sort(group)
    asset, years = log.spells.asset[spells], float(years_between(log.start, log.end))
    step = 0.25 if years < _SHORT_LOG_YEARS else 1.0
    counts, exposure, edges = _periods(history, spells, logged_share[spells], years, step)
    log_age = np.log(np.maximum((edges[:, 1:] + edges[:, :-1]) / 2, _YOUNGEST_YEARS))
    if condition:
        exposure *= np.maximum(condition.mean_multiplier(history, spells, edges), 1e-6)
    if not exposure.any():
        raise InputError(
            f"The log covers no time in service of the groups {some(register.groups.take(asset).counts())}, so "
            "they have no rate. Give an earlier --observed-from, or give these assets a type."
        )
    undated = log.spells.undated[spells] | _join_predecessors(log, history, spells, counts, exposure)
    dated_exposure = exposure * ~undated[:, None]
    usual_log_age = np.average(log_age, weights=dated_exposure) if dated_exposure.any() else 0
    log_age[undated] = usual_log_age  # so that they say nothing of ageing
    log_length = np.log(register.length_m[asset])
    log_length -= log_length.mean()
    blocks, periods = CovariateBlocks.of(records.covariates, asset), exposure.shape[1]
    fixed = [Prior(1, _CONSTANT_SD), Prior(1, _LENGTH_SD), *blocks.priors]
    walk = Prior(periods - 1, _LEVEL_SD * step**0.5, learnt=True, weight=0, least_sd=_LEAST_LEVEL_SD * step**0.5)
    in_time = [Prior(1, AGEING_SD), walk, Prior(periods, _PERIOD_SD, learnt=True)]
    plain = Design(
        group,
        counts,
        exposure * np.exp(log_length)[:, None],
        log_age - usual_log_age,
        columns=np.column_stack([np.ones(len(asset)), log_length, blocks.columns]),
        periods=np.hstack([np.tri(periods)[:, 1:], np.eye(periods)]),
        priors=fixed + in_time,
        has_frailty=_can_fail_again(records, history, spells, asset),
    )
    vintage = _vintage_steps(history.age_at_end[spells], any_in_row(dated_exposure > 0), undated)
    full = replace(
        plain,
        columns=np.hstack([plain.columns, vintage]),
        priors=[*fixed, Prior(_VINTAGE_STEPS, _VINTAGE_SD, True), *in_time],
    )
    ageing = fit_fleet(plain)
    full, fit = (full, fit_fleet(full)) if dated_exposure.any() else (plain, ageing)

    shape = np.clip(1 + ageing.shared[plain.columns.shape[1]] + ageing.own[:, 1], 0.1, 12)
    youngest, oldest = _ages_seen(group, log_age, dated_exposure > 0, usual_log_age)
    oldest += np.minimum(step / 2, oldest / 10)  # towards the end of that period
    age_now = np.maximum(history.age_at_end[spells] - step / 2, np.exp(log_age[:, -1]))  # in the log's last period
    age_now[undated] = np.exp(usual_log_age)
    age_now = np.clip(age_now, youngest[group], oldest[group])
    in_service = np.where((history.leave[spells] == history.age_at_end[spells]) & (history.leave[spells] > 0), 1, 1e-12)
    level, ranking = (
        _Now.of(design, own, np.log(age_now) - usual_log_age, log_length)
        for design, own in ((plain, ageing), (full, fit))
    )
    spread, shared = _group_doubt(plain, ageing, level, level.total(in_service))
    *_, walk_sd, period_sd = ageing.sds
    moved = walk_sd**2 / 2  # the variance of the level since the middle of the log's last period
    scale = np.exp(period_sd**2 / 2) * level.total(in_service).sum() / ranking.total(in_service).sum()
    rate = np.where(any_in_row(exposure > 0), ranking.rate * scale, level.rate * np.exp(period_sd**2 / 2))
    total = plain.by_group(rate * ranking.own_multiplier * in_service)
    factor, gap = _credibility(plain, total, np.exp(log_length) * in_service, exposure, step, significance)
    return FittedRates(
        spells,
        group,
        rate * factor[group],
        age_now,
        ranking.own_multiplier,
        ranking.own_spread,
        laws=PowerLaws(shape, youngest, oldest),
        expected=full.by_group(ranking.past.sum(axis=1)),
        spread=spread + gap + moved,
        shared=np.column_stack([shared, np.full(len(shared), moved**0.5)]),
        asset_variance=1 / fit.frailty_shape,
        year_spread=float(np.expm1(period_sd**2) * step),
        drift=walk_sd**2 / step,
        effects=blocks.effects(fit, 2),
    )


class _Now(NamedTuple):
    """Each spell's fitted rate at the end of the log, with the calendar's level at its last value."""

    columns: Floats  # by spell and shared coefficient
    rate: Floats
    own_multiplier: Floats
    own_spread: Floats
    past: Floats  # expected, by spell and period

    @classmethod
    def of(cls, design: Design, fit: Fit, log_age: Floats, log_length: Floats) -> "_Now":
        periods, past = len(design.periods), fit.expected(design)
        last_level = np.broadcast_to(np.arange(2 * periods - 1) < periods - 1, (len(log_age), 2 * periods - 1))
        columns, (level, slope) = np.column_stack([design.columns, log_age, last_level]), fit.own[design.group].T
        rate = np.exp(np.minimum(columns @ fit.shared + level + slope * log_age + log_length, 12))
        fading, own_multiplier, own_spread = _frailties(design, past, fit.frailty_shape)
        return cls(columns, rate * fading, own_multiplier, own_spread, past)

    def total(self, in_service: Floats) -> Floats:
        return self.rate * self.own_multiplier * in_service


def _periods(
    history: History, spells: Ints, logged_share: Floats, years: float, step: float
) -> tuple[Floats, Floats, Floats]:
    """By spell and period, the last ending with the log: defects, years watched, and the ages at its edges."""
    count = max(int(np.ceil(years / step - 0.05)), 1)
    at_end, row_of = history.age_at_end[spells, None], np.full(len(history), -1)
    edges = np.clip(at_end - step * np.arange(count, -1, -1), history.entry[spells, None], history.leave[spells, None])
    edges[:, 0] = history.entry[spells]
    under_pm = np.diff(np.maximum(edges, np.minimum(history.pm_from[spells], history.leave[spells])[:, None]))
    exposure = np.diff(edges) - under_pm * (1 - logged_share[:, None])
    row_of[spells] = np.arange(len(spells))
    events = np.flatnonzero(row_of[history.spell] >= 0)
    rows, counts = row_of[history.spell[events]], np.zeros(exposure.shape)
    period = np.clip(count - 1 - (at_end[rows, 0] - history.age[events]) // step, 0, count - 1).astype(int)
    np.add.at(counts, (rows, period), 1)
    exposure = np.where(counts > 0, np.maximum(exposure, 1 / 365), exposure)
    return counts, exposure, edges


def _can_fail_again(records: Records, history: History, spells: Ints, asset: Ints) -> bool:
    """Where each failure ends its spell, an asset's own record cannot be told from its age."""
    failed = np.flatnonzero(np.isin(history.spell, spells))
    leave, days = history.leave[history.spell[failed]], SAME_WORK.astype(int)
    ends_it = (leave < history.age_at_end[history.spell[failed]]) & (
        (leave - history.age[failed]) * DAYS_PER_YEAR <= days
    )
    return not (records.failure_ends_it[asset].all() or (len(failed) > 0 and ends_it.all()))


def _credibility(
    design: Design, total: Floats, size: Floats, years: Floats, step: float, significance: float
) -> tuple[Floats, Floats]:
    """Give by group the factor on its `total` today, and the doubt that this adds. `years` is by spell and period."""
    year_of = (np.arange(years.shape[1])[::-1] * step).astype(int)
    in_year = np.eye(year_of.max() + 1)[year_of]
    omega = wander(design.by_group(design.counts) @ in_year, design.by_group(design.exposure) @ in_year, significance)
    if not omega or not design.has_frailty:
        return np.ones(len(total)), np.zeros(len(total))
    plain = design.by_group(size * shrunk_rates(design.counts.sum(axis=1), design.exposure.sum(axis=1))[0])
    by_period = design.by_group(years)
    record = by_period.sum(axis=1) / np.maximum(by_period.max(axis=1), 1e-300) * step
    return credible_totals(total, plain, np.maximum(record, 1e-3), omega)


def _ages_seen(group: Ints, log_age: Floats, is_watched: Flags, usual_log_age: float) -> Floats:
    """Give each group's youngest and oldest age in the regression. A hundredth of its assets may lie beyond each."""
    first = np.where(is_watched, log_age, np.inf).min(axis=1)
    last = np.where(is_watched, log_age, -np.inf).max(axis=1)
    ends = np.full((2, group[-1] + 1), float(usual_log_age))
    watched = np.flatnonzero(any_in_row(is_watched))
    for rows in (watched[own] for own in split_by(group[watched])):
        stray = len(rows) // 100
        ends[:, group[rows[0]]] = np.sort(first[rows])[stray], np.sort(last[rows])[-1 - stray]
    return np.exp(ends)


def _join_predecessors(log: FailureLog, history: History, spells: Ints, counts: Floats, exposure: Floats) -> Flags:
    """Where a failure overwrote the date of installation, move the predecessor's record to the asset now there.

    That failure chose where the record was cut, so its two parts are no separate assets, and say nothing of ageing.
    The answer marks both.
    """
    days_before_its_end = (history.leave[history.spell] - history.age) * DAYS_PER_YEAR
    is_last = log.spells.is_assumed[history.spell] & (days_before_its_end <= SAME_WORK.astype(int))
    row_of, ended = np.full(len(history), -1), np.intersect1d(history.spell[is_last], spells)
    row_of[spells] = np.arange(len(spells))
    earlier, later = row_of[ended], row_of[history.place[ended]]
    for by_period in (counts, exposure):
        by_period[later] += by_period[earlier]
        by_period[earlier] = 0
    return np.isin(np.arange(len(spells)), [earlier, later])


def _vintage_steps(age: Floats, was_watched: Flags, undated: Flags) -> Floats:
    """By spell: which of the evenly spaced dates of installation it came after. An undated one is average."""
    if not was_watched.any():
        return np.zeros((len(age), _VINTAGE_STEPS))
    edges = np.linspace(age[was_watched].max(), age[was_watched].min(), _VINTAGE_STEPS + 2)[1:-1]
    steps = (age[:, None] < edges).astype(float)
    steps[undated] = steps[was_watched].mean(axis=0)
    return steps


def _frailties(design: Design, expected: Floats, shape: float) -> tuple[Floats, Floats, Floats]:
    """Give each asset's multiplier (k + N) / (k + M) and its spread, once the differences between assets have faded.

    What fades of the other differences comes first, as a factor of its own, since a successor would share it.
    """
    if np.isinf(shape):
        return np.ones(len(expected)), np.ones(len(expected)), np.zeros(len(expected))
    observed, last, power = design.counts.sum(axis=1), expected[:, -1], _persistence(design, expected, shape)
    frailty = (shape + observed) / (shape + expected.sum(axis=1))
    faded = _faded(design, frailty * last, design.exposure[:, -1], power)
    own = frailty**power
    return np.divide(faded, last * own, np.ones(len(own)), where=last > 0), own, 1 / (shape + observed)


def _faded(design: Design, forecast: Floats, exposure: Floats, power: float) -> Floats:
    """Each rate to this power, with its group's total kept. The order within a group stays as it is."""
    faded = exposure * (forecast / np.maximum(exposure, 1e-300)) ** power
    return np.asarray(faded * (design.by_group(forecast) / np.maximum(design.by_group(faded), 1e-300))[design.group])


def _persistence(design: Design, expected: Floats, shape: float) -> float:
    """Find the power by which the differences between assets' rates fade.

    A bad record fades, so without this the worst assets would be forecast too high. It is the power with which the
    log's first two thirds best predict its last third, or 1 if the gain could be chance.
    """
    cut, powers = 2 * expected.shape[1] // 3, np.linspace(0.4, 1, 13)
    sizes, late = shape + design.counts[:, :cut].sum(axis=1), design.counts[:, cut:].sum(axis=1)
    forecast = sizes / (shape + expected[:, :cut].sum(axis=1)) * expected[:, cut:].sum(axis=1)
    tried = (_faded(design, forecast, design.exposure[:, cut:].sum(axis=1), power) + 1e-300 for power in powers)
    scores = np.array([late @ np.log(mean) - (sizes + late) @ np.log1p(mean / sizes) for mean in tried])
    return float(powers[scores.argmax()]) if scores.max() - scores[-1] > 2 else 1


def _group_doubt(design: Design, fit: Fit, now: _Now, rate: Floats) -> tuple[Floats, Floats]:
    """Give the spread of each group's total, and its loadings on the common factors, by the delta method.

    A coefficient that raises an asset's past expected failures also lowers its frailty.
    """
    count, expected, total = design.columns.shape[1], now.past, now.past.sum(axis=1)
    past = np.column_stack(
        [design.columns * total[:, None], (expected * design.log_age).sum(axis=1), expected @ design.periods]
    )
    slopes = (
        design.by_group((now.columns - past / (fit.frailty_shape + total)[:, None]) * rate[:, None])
        / design.by_group(rate)[:, None]
    )
    own = slopes[:, [0, count]]
    loadings = (slopes - np.einsum("gi,gij->gj", own, fit.pull)) @ np.linalg.cholesky(
        (fit.covariance + fit.covariance.T) / 2
    )
    variance = (loadings**2).sum(axis=1) + np.einsum("gi,gij,gj->g", own, fit.own_covariance, own)
    leading = np.linalg.svd(loadings * design.by_group(rate)[:, None], full_matrices=False)[2][:_COMMON_FACTORS]
    return np.maximum(variance, 1e-9), loadings @ leading.T


def covariate_factors(
    records: Records, log: FailureLog, history: History, spells: Ints, expected: Floats
) -> tuple[Floats, Floats, list[CovariateEffect]]:
    """Fit the covariates to modelled spells, given their `expected` defects.

    It returns each spell's factor, which is 1 on average, the spread of that factor, and each covariate's effect.
    """
    group = np.unique(records.register.groups.codes[log.spells.asset[spells]], return_inverse=True)[1]
    order = np.argsort(group, kind="stable")
    blocks, exposure = (
        CovariateBlocks.of(records.covariates, log.spells.asset[spells[order]]),
        expected[order, None] + 1e-9,
    )
    design = Design(
        group[order],
        history.defects[spells[order], None].astype(float),
        exposure,
        log_age=np.zeros_like(exposure),
        columns=np.column_stack([np.ones(len(spells)), blocks.columns]),
        periods=np.empty((1, 0)),
        priors=[Prior(1, _CONSTANT_SD), *blocks.priors, Prior(1, AGEING_SD)],
        has_frailty=True,
    )
    fit, own = fit_fleet(design), slice(1, 1 + blocks.columns.shape[1])
    centred = (
        blocks.columns - np.average(blocks.columns, axis=0, weights=exposure[:, 0]) if blocks.priors else blocks.columns
    )
    factor, back = np.exp(centred @ fit.shared[own]), np.argsort(order)
    spread = (centred @ fit.covariance[own, own] * centred).sum(axis=1)
    return (factor / np.average(factor, weights=exposure[:, 0]))[back], spread[back], blocks.effects(fit, 1)
