"""Renewing one part, in any year, and keeping the asset for as long as it then pays."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pmbasis.choices.keep_or_replace import OUT_OF_REACH, Defender
from pmbasis.choices.major_work import Batch, in_tables, years_that_pay
from pmbasis.choices.score import break_even, chance_of_a_gain, flip_of_a_bet, is_a_good_bet
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.labels import Labels
from pmbasis.core.rows import Columns

_LATER_EDGES = 6  # beyond the horizon. A renewal that is best at one of those is left for a later plan.


@dataclass(frozen=True)
class Renewals(Columns):
    """Assets with the best renewal that has a price. Savings are against keeping the asset as it is."""

    assets: Ints
    task: Ints  # among the records' `can_renew`
    price: Floats
    savings: Floats  # by year of renewal, and year of replacement or never; −OUT_OF_REACH where it is no good bet
    best_saving: Floats  # on average, whether it is a good bet or not
    least: Floats  # that it must save in its best year
    chance: Floats  # that the renewal saves money in its best year
    flip: Floats  # the factor on the cost of a failure above which it pays in that year

    @classmethod
    def none(cls, years: int) -> "Renewals":
        """Make an empty table."""
        whole, real = np.empty(0, np.int64), np.empty(0)
        return cls(whole, whole, real, np.empty((0, years, years + 1), np.float32), real, real, real, real)


def _renewable(batch: Batch) -> Iterator[tuple[int, Labels, Flags, Floats]]:
    """Give each task that renews a part: its number, its name, the assets in which it would, and its prices."""
    records, index, terms = batch.records, batch.index, batch.assets.cohort.model.terms
    for at, (task, can) in enumerate(records.can_renew.items()):
        restores = [term.behaviour.restoration_by(task).chance > 0 for term in terms]
        has_the_part = (batch.assets.exposure.weights[:, restores] > 0).any(axis=1)
        if records.on_failure.at(index[0]) != "retire":
            yield at, Labels.repeat(task, 1), can[index] & has_the_part, records.costs.part_renewals[task][index]


def _savings(as_it_is: Defender, renewed: Defender) -> Floats:
    """Give the mean saving by year of replacement and row. No replacement may come before the renewal."""
    saving = as_it_is.mean[:, -1, renewed.of_challenger].sum(axis=0) - renewed.mean.sum(axis=0)
    saving[:-1][np.arange(len(saving) - 1)[:, None] <= renewed.due_edge] = -OUT_OF_REACH
    return np.asarray(saving)


def priced_renewals(batch: Batch, intervals: Floats, as_it_is: Defender, loss_weight: float) -> Renewals:
    """Try each priced renewal in each year, and keep each asset's best task."""
    years, found = as_it_is.horizon, [Renewals.none(as_it_is.horizon)]
    edges = min(years + _LATER_EDGES, len(as_it_is.service.edges) - 1)
    for number, task, can, prices in _renewable(batch):
        for own in in_tables(np.flatnonzero(can & ~np.isnan(prices)), max(batch.assets.at_a_time // edges, 1)):
            rows, edge = own.repeat(edges), np.tile(np.arange(edges), len(own))
            renewed = batch.renewed(intervals, rows, edge, task.take(0 * rows), prices[rows])
            found.append(_weighed(batch, as_it_is, renewed, number, prices[own], loss_weight))
    renewals = Renewals.joined(found)
    by_saving = np.argsort(-renewals.best_saving, kind="stable")
    return renewals.take(by_saving[np.unique(renewals.assets[by_saving], return_index=True)[1]])


def _weighed(
    batch: Batch, as_it_is: Defender, renewed: Defender, task: int, price: Floats, loss_weight: float
) -> Renewals:
    """`renewed` has a row for each asset and edge. A renewal, and any later replacement, must each be a good bet."""
    years, count = as_it_is.horizon, len(price)
    mean = _savings(as_it_is, renewed)
    best_by_edge = np.where(renewed.due_edge < years, mean.max(axis=0), _saving_when_later(as_it_is, renewed))
    best_by_edge = best_by_edge.reshape(count, -1)
    edges, best_edge = best_by_edge.shape[1], best_by_edge.argmax(axis=1)
    is_in_time = (renewed.due_edge < years) & (best_edge < years).repeat(edges)

    def saved(rows: Ints) -> Floats:
        kept = np.full((1, len(rows)), years)
        before = as_it_is.by_draw(renewed.of_challenger[rows], kept, in_parts=True)
        return np.asarray((before - renewed.by_draw(rows, kept, in_parts=True))[:, 0])

    allowed = np.full(mean.shape, -OUT_OF_REACH)
    for rows in in_tables(np.flatnonzero(is_in_time & (mean[-1] > 0))):
        rows = rows[is_a_good_bet(mean[-1, rows], saved(rows).sum(axis=0), loss_weight)]
        allowed[-1, rows] = mean[-1, rows]
    is_open = (mean[:-1] > -OUT_OF_REACH) & (allowed[-1] > 0)
    least = batch.least_saving(batch.challenger.price[renewed.of_challenger])
    then_replaced = years_that_pay(renewed, np.where(is_open, least, np.inf), loss_weight)[1]
    allowed[:-1][then_replaced] = mean[:-1][then_replaced]

    savings = allowed.T.reshape(count, edges, years + 1)[:, :years]
    pays = savings.max(axis=(1, 2)) > 0
    best = edges * np.arange(count) + np.where(
        pays, savings.max(axis=2).argmax(axis=1), np.minimum(best_edge, years - 1)
    )
    on_failures, on_work = saved(best)
    least = batch.least_saving(price)[renewed.due_edge[best], np.arange(count)]
    saves_enough = break_even(on_failures.mean(axis=1), on_work.mean(axis=1) - least)
    found = Renewals(
        assets=batch.index[renewed.of_challenger[best]],
        task=np.full(count, task),
        price=price,
        savings=savings.astype(np.float32),
        best_saving=best_by_edge.max(axis=1),
        least=least,
        chance=chance_of_a_gain(on_failures + on_work),
        flip=np.maximum(flip_of_a_bet(on_failures, on_work, loss_weight), saves_enough),
    )
    return found.take(best_edge < years)


def _saving_when_later(as_it_is: Defender, renewed: Defender) -> Floats:
    """Give the mean saving of a renewal beyond the horizon, if the asset is then kept for as long as is best."""
    excess = renewed.mean_by_edge.sum(axis=0)
    after_renewal = np.where(np.arange(len(excess))[:, None] > renewed.due_edge, excess, OUT_OF_REACH)
    return np.asarray(as_it_is.mean[:, -1, renewed.of_challenger].sum(axis=0) - after_renewal.min(axis=0))


def worth_of_unpriced_renewals(batch: Batch, intervals: Floats, as_it_is: Defender, year: Ints) -> tuple[Ints, Floats]:
    """Find the renewal with no price that would put off each replacement, and the most that it is worth paying then.

    `year` is that of the replacement, and is negative where there is none. The worth is NaN where nothing would help.
    """
    best, worth = np.zeros(len(year), np.int64), np.full(len(year), np.nan)
    for number, task, can, prices in _renewable(batch):
        if len(rows := np.flatnonzero(can & (year >= 0) & np.isnan(prices))):
            free = batch.renewed(intervals, rows, year[rows], task.take(0 * rows), np.zeros(len(rows)))
            excess = as_it_is.mean.sum(axis=0)
            over_replacing = _savings(as_it_is, free).max(axis=0) - (excess[-1, rows] - excess[year[rows], rows])
            then = over_replacing * np.exp(batch.records.force * year[rows])
            is_better = then > np.nan_to_num(worth[rows])
            best[rows[is_better]], worth[rows[is_better]] = number, then[is_better]
    return best, worth
