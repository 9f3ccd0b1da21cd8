"""Whether to replace each asset, and in which years that would be right."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pmbasis.choices.fleet import Fleets
from pmbasis.choices.keep_or_replace import Challenger, Defender, edges_of
from pmbasis.choices.score import break_even, chance_of_a_gain, flip_of_a_bet, is_a_good_bet
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.labels import Labels
from pmbasis.rates.maintained import Maintained, Renewal
from pmbasis.records.records import Records
from pmbasis.tasks.outcome import Future

_IN_A_TABLE = 100  # assets whose every year is written out in every draw at one time


@dataclass(frozen=True)
class Batch:
    """Assets that share their modes, and whose successors do too."""

    records: Records
    assets: Maintained
    challenger: Challenger
    repair_due: Floats

    @property
    def index(self) -> Ints:
        """The assets' places in the register."""
        return self.assets.index

    @cached_property
    def _future(self) -> Future:
        return self._future_of(self.assets, None)

    def _future_of(self, assets: Maintained, renewal: Renewal | None) -> Future:
        records, index = self.records, assets.index
        ends_it = bool(records.failure_ends_it[index[0]])
        return assets.future(
            records.age[index], edges_of(records)[:, None], records.next_due.take(index), ends_it, renewal
        )

    def under(self, intervals: Floats) -> Defender:
        """Keep the assets under these intervals, which are by asset of the register."""
        return Defender.of(
            self.records, self.assets, self._future, intervals[self.index], self.challenger, self.repair_due
        )

    def renewed(self, intervals: Floats, rows: Ints, edge: Ints, tasks: Labels, price: Floats) -> Defender:
        """Renew a part of some assets at these edges. An asset may stand several times."""
        assets = self.assets.take(rows)
        future = self._future_of(assets, Renewal(edges_of(self.records)[edge], tasks))
        defender = Defender.of(self.records, assets, future, intervals[assets.index], self.challenger, price)
        repair = self.repair_due[rows] * np.exp(self.records.force * edges_of(self.records)[edge])  # as if paid then
        return replace(defender, of_challenger=rows, due_edge=edge, due_price=price + repair)

    def least_saving(self, price: Floats) -> Floats:
        """Give what major work at this price must save, by year and asset. A tie keeps the asset as it is."""
        discount = np.exp(-self.records.force * np.arange(self.records.site.horizon_years))
        return np.outer(self.records.site.least_saving_share * discount + 1e-9, price)


def batches(records: Records, fleets: Fleets, new_intervals: Floats, among: Ints) -> Iterator[Batch]:
    """Split assets into batches, and set each against its successor."""
    successors, must_repair = fleets.successors.in_few_cohorts, fleets.in_place.rulings.must_repair
    for assets in fleets.in_place.in_few_cohorts.cohorts(among, successors.upkeep_of, records.on_failure.codes):
        index = assets.index
        challenger = Challenger.of(records, successors.cohort(index), new_intervals[index])
        yield Batch(records, assets, challenger, np.nan_to_num(records.costs.repair[index]) * must_repair[index])


def in_tables(rows: Ints, at_a_time: int = _IN_A_TABLE) -> Iterator[Ints]:
    """Split rows into pieces that are small enough to write out."""
    yield from (rows[start : start + at_a_time] for start in range(0, len(rows), at_a_time))


class Replacing(NamedTuple):
    """The case for replacing each asset. The savings are over its life, against keeping it, by year and asset."""

    savings: Floats
    pays: Flags  # it saves enough in that year, and is a good bet
    best_year: Ints  # among the years in which it pays, if there are any
    chance: Floats  # that replacing then saves money; or, where it does not pay, in the year that comes closest
    flip: Floats  # the factor on the cost of a failure above which it pays in some year


def years_that_pay(defender: Defender, least: Floats, loss_weight: float) -> tuple[Floats, Flags, Floats]:
    """Give by year and asset the mean saving of a replacement, whether it pays, and its chance of saving money.

    Only an asset that saves the `least` on average in some year needs its draws. The others' chances are NaN.
    """
    excess = defender.mean.sum(axis=0)
    savings = excess[-1] - excess[:-1]
    pays, chance = savings > least, np.full(savings.shape, np.nan)
    for rows in in_tables(np.flatnonzero(pays.any(axis=0))):
        (table,) = defender.by_draw(rows, np.arange(len(excess))[:, None].repeat(len(rows), axis=1))
        table = table[-1] - table[:-1]
        pays[:, rows] &= is_a_good_bet(savings[:, rows], table, loss_weight)
        chance[:, rows] = chance_of_a_gain(table)
    return savings, pays, chance


def case_for_replacing(defender: Defender, least: Floats, loss_weight: float) -> Replacing:
    """The table says in which years a replacement is safe to order. Among those, the mean says which is best."""
    savings, pays, chance_by_year = years_that_pay(defender, least, loss_weight)
    each = np.arange(savings.shape[1])
    best_year = np.where(pays | ~pays.any(axis=0), savings, -np.inf).argmax(axis=0)

    on_failures, on_work = defender.mean[:, -1:] - defender.mean[:, :-1]
    saves_enough = break_even(on_failures, on_work - least)
    closest = np.where(np.isinf(saves_enough).all(axis=0), best_year, saves_enough.argmin(axis=0))
    chance, factor = np.empty((2, len(each)))
    for rows in in_tables(each, 5 * _IN_A_TABLE):
        table = defender.by_draw(rows, np.array([closest[rows], np.full(len(rows), len(savings))]), in_parts=True)
        on_failures, on_work = table[:, 1] - table[:, 0]
        chance[rows] = chance_of_a_gain(on_failures + on_work)
        factor[rows] = flip_of_a_bet(on_failures, on_work, loss_weight)
    chance = np.where(pays.any(axis=0), chance_by_year[best_year, each], chance)
    return Replacing(savings, pays, best_year, chance, np.maximum(factor, saves_enough[closest, each]))
