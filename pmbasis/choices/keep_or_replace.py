"""Keep or replace: the classic comparison of a defender with its challenger by equivalent yearly cost.

A chain of new assets, each kept for its best life L, costs the same every year:

    new a year = the least over L of (price + running cost(L)) / years served(L)

The asset in place is worth keeping for as long as it costs less than that. Against replacing it now, keeping it until
the year T has the excess

    excess(T) = running cost(T) − new a year × years served(T)

T runs to 200 years whatever the horizon, which only divides "replace in the year T" from "keep it". The lives and years
are chosen on the mean costs, and are then the same in every draw.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pmbasis.choices.discounting import annuity
from pmbasis.choices.life_cycle import InService, Running
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.rates.maintained import Maintained
from pmbasis.records.records import Records
from pmbasis.tasks.due import NextDue
from pmbasis.tasks.outcome import Future

OUT_OF_REACH = 1e30  # finite, so that two such costs can be subtracted
_NEW_LIVES = np.array([*range(30), *range(30, 60, 2), *range(60, 100, 5), 100, 125, 150, 200], float)
_LATER_YEARS = (*range(5, 61, 5), 70, 80, 100, 125, 150, 200)


def edges_of(records: Records) -> Floats:
    """List the years in which the asset in place could be replaced: each up to the horizon, and some beyond it."""
    return np.unique([*range(records.site.horizon_years + 1), *_LATER_YEARS]).astype(float)


@dataclass(frozen=True)
class Challenger:
    """The chain of new assets that would take each asset's place."""

    service: InService
    price: Floats

    @classmethod
    def of(cls, records: Records, assets: Maintained, intervals: Floats) -> "Challenger":
        """`assets` are the successors, and `intervals` are theirs."""
        ends_it = bool(records.failure_ends_it[assets.index[0]])
        from_new = assets.future(np.zeros(1), _NEW_LIVES[:, None], NextDue.from_new(intervals.shape), ends_it)
        return cls(InService.of(records, assets, from_new, intervals), records.costs.replacement[assets.index])

    @cached_property
    def _life(self) -> Ints:
        """The edge at which a new asset is best replaced in turn."""
        cost, served, _ = self.service.mean
        a_year = (self.price[:, None] + cost[:, 1:].sum(axis=0)) / served[1:]
        return np.asarray(1 + a_year[:, :, 0].argmin(axis=0))

    @property
    def life_years(self) -> Floats:
        """The best life, which is infinite where a new asset is never replaced in turn."""
        return np.asarray(np.append(_NEW_LIVES[:-1], np.inf)[self._life])

    @cached_property
    def mean_a_year(self) -> Floats:
        """The equivalent yearly cost, by part, asset and one draw."""
        cost, served, _ = self.service.mean
        each = np.arange(len(self.price))
        return self._a_year(
            cost[:, self._life, each], np.broadcast_to(served, cost.shape[1:])[self._life, each], self.price
        )

    def a_year(self, rows: Ints, in_parts: bool) -> Floats:
        """Give some assets' equivalent yearly cost, by part, asset and draw."""
        cost, served, _ = self.service.by_draw(rows, self._life[None, rows], in_parts)
        return self._a_year(cost[:, 0], served[0], self.price[rows])

    @staticmethod
    def _a_year(cost: Floats, years_served: Floats, price: Floats) -> Floats:
        cost[-1] += price[:, None]
        return np.asarray(cost / years_served)


@dataclass(frozen=True)
class Defender:
    """Assets in place, against their challengers. A year of replacement that equals the horizon means keeping it."""

    service: InService
    challenger: Challenger
    of_challenger: Ints  # each asset's row there
    horizon: int
    due_edge: Ints  # at which some work must be paid for if the asset is still there: a forced repair, or a renewal
    due_price: Floats
    looks_beyond: Flags | bool = True  # or else keeping it counts only the years up to the horizon

    @classmethod
    def of(
        cls,
        records: Records,
        assets: Maintained,
        future: Future,
        intervals: Floats,
        challenger: Challenger,
        repair: Floats,
    ) -> "Defender":
        """`repair` is the price of a forced repair, which only a replacement now avoids."""
        each = np.arange(len(assets.index))
        service = InService.of(records, assets, future, intervals)
        return cls(service, challenger, each, records.site.horizon_years, 0 * each, repair)

    @cached_property
    def mean_by_edge(self) -> Floats:
        """The mean excess, by part, edge and asset."""
        each, edges = np.arange(len(self.due_edge)), np.arange(len(self.service.edges))[:, None]
        a_year = self.challenger.mean_a_year[:, self.of_challenger]
        return np.asarray(self._excess(self.service.mean, a_year, each, edges)[..., 0])

    @cached_property
    def _keeping(self) -> tuple[Ints, Floats]:
        """The edge until which a kept asset serves, and any value that it is taken to have at that edge.

        It serves until the best year beyond the horizon. But its value at the horizon cannot exceed the price of a new
        one. Where it would, it is taken to be sold then for that price.
        """
        excess, horizon = self.mean_by_edge.sum(axis=0), self.horizon
        edge = horizon + excess[horizon:].argmin(axis=0)
        as_new = self.challenger.price[self.of_challenger] * self.service.mean.present[horizon, :, 0]
        is_sold = (excess[horizon] - as_new > excess[horizon:].min(axis=0)) & (self.service.on_failure != "retire")
        return np.where(is_sold | ~np.asarray(self.looks_beyond), horizon, edge), as_new * is_sold * self.looks_beyond

    @cached_property
    def mean(self) -> Floats:
        """The mean excess, by part, year of replacement and asset."""
        edge, value = self._keeping
        excess = self.mean_by_edge[:, : self.horizon + 1].copy()
        excess[:, -1] = self.mean_by_edge[:, edge, np.arange(len(edge))]
        excess[-1, -1] -= value
        return excess

    def by_draw(self, rows: Ints, years: Ints, in_parts: bool = False) -> Floats:
        """Give some assets' excess, by part, year, asset and draw. `years` is by result and asset."""
        edge, value = self._keeping
        edges = np.where(years == self.horizon, edge[rows], years)
        a_year = self.challenger.a_year(self.of_challenger[rows], in_parts)
        excess = self._excess(self.service.by_draw(rows, edges, in_parts), a_year, rows, edges)
        excess[-1] -= (value[rows] * (years == self.horizon))[:, :, None]
        return excess

    def _excess(self, running: Running, a_year: Floats, rows: Ints, edges: Ints) -> Floats:
        excess = running.cost - a_year[:, None] * running.years_served
        if self.due_price.any():
            present = np.broadcast_to(self.service.mean.present[:, :, 0], (len(self.service.edges), len(self.due_edge)))
            paid = self.due_price[rows] * present[self.due_edge[rows], rows]
            excess[-1] += (paid * (edges > self.due_edge[rows]))[:, :, None]
        return np.asarray(excess)

    @cached_property
    def mean_cost(self) -> Floats:
        """The mean life-cycle cost, by year of replacement and asset."""
        a_year = self.challenger.mean_a_year.sum(axis=0)[self.of_challenger]
        return np.asarray(self._replacing_now(a_year, self.of_challenger)[:, 0] + self.mean.sum(axis=0))

    @property
    def excess_to_horizon(self) -> Floats:
        """The mean excess by which two ways to keep an asset are compared.

        Intervals can be chosen anew at the horizon, so later years do not count, unless a failure retires the asset.
        """
        if self.service.on_failure == "retire":
            return np.asarray(self.mean[:, -1].sum(axis=0))
        return np.asarray(self.mean_by_edge[:, self.horizon].sum(axis=0))

    def cost_by_draw(self, rows: Ints, year: Ints) -> Floats:
        """Give some assets' life-cycle cost, by asset and draw, if each is replaced in its year."""
        (a_year,) = self.challenger.a_year(self.of_challenger[rows], in_parts=False)
        return np.asarray(self._replacing_now(a_year, self.of_challenger[rows]) + self.by_draw(rows, year[None])[0, 0])

    def _replacing_now(self, a_year: Floats, challengers: Ints) -> Floats:
        """Give the life-cycle cost of replacing now, to which every excess is added:

            new a year × the annuity to the horizon + the price of a new asset then, discounted

        Where nothing follows a failure, `a_year` is already all that is ever paid.
        """
        if self.service.on_failure == "retire":
            return a_year
        force, price = self.service.force, self.challenger.price[challengers, None]
        return np.asarray(a_year * annuity(float(self.horizon), force) + price * np.exp(-force * self.horizon))
