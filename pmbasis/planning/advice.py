"""Economic advice for a fleet: the contests, batch by batch, gathered into columns."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.labels import split_by
from pmbasis.core.progress import report_progress
from pmbasis.planning import rulings
from pmbasis.planning.costs import AssetCosts
from pmbasis.planning.economics import IDLE, MONITOR, NEW_EDGES, OPTIONS, REPLACE, Contest, old_edges
from pmbasis.planning.firmness import firmness
from pmbasis.planning.lifecycle import Service
from pmbasis.planning.policies import build_menu, menu_keys, standing_intervals
from pmbasis.planning.study import Study

_BATCH = 1000


@dataclass
class Candidates:
    """Assets whose replacement pays in some year, or is forced. The arrays are by asset and year."""

    assets: list[Ints] = field(default_factory=list)
    savings: list[Floats] = field(default_factory=list)  # against keeping it
    ways: list[Ints] = field(default_factory=list)  # the way to keep it until then


class Advice:
    """By asset. An asset without advice has the choice -1, NaN for its numbers, and its standing intervals."""

    def __init__(self, study: Study, costs: AssetCosts, among: Ints) -> None:
        count, self.study, self.costs = len(study.register), study, costs
        self.choice, self.runner_up, self.flips_to, self.keep_way = np.full((4, count), -1, np.int8)
        self.best_year = np.full(count, -1, np.int16)
        self.saving, self.flip_cost, self.probability, self.keep_cost, self.proposal_saving = np.full(
            (5, count), np.nan
        )
        self.option_costs = np.full((count, len(OPTIONS)), np.nan)
        self.standing = standing_intervals(study, study.old, slice(None))
        self.best_intervals = self.standing.copy()
        self.new_intervals = standing_intervals(study, study.new, slice(None))
        self.new_life = np.full(count, np.inf)
        self.proposed = np.full(self.standing.shape, np.nan)
        self.candidates = Candidates()
        done = 0
        for index, contest in contests(study, costs, among):
            self._record(index, contest)
            done += len(index)
            report_progress("Comparing costs", done / len(among))

    def intervals(self, way: Ints) -> Floats:
        """Under each asset's way of being kept."""
        return np.where(way[:, None] == 0, np.inf, np.where(way[:, None] == 2, self.best_intervals, self.standing))

    def _record(self, index: Ints, contest: Contest) -> None:
        study, horizon, menu, rows = self.study, contest.horizon, contest.old.menu, np.arange(len(index))
        full = contest.cost(contest.prices(), [0, 1, 2])
        ways = list(contest.ways)
        least, base = contest.by_kind(full), contest.base_cost(full)
        keep = np.array([curve[horizon:].min(axis=0) for curve in full.excess.values()])
        by_year = np.array([full.excess[way][:horizon] for way in ways])
        forced = study.old.rulings.force[index] == rulings.REPLACE
        year = np.where(forced, 0, by_year.min(axis=0).argmin(axis=0))
        unforced = least.copy()
        least[REPLACE, forced] = 0

        may_run = ~study.old.rulings.never_run_to_failure[index] & self.costs.tasks_priced[index]
        option = np.empty((3, len(index)), np.int64)  # that stands for each kind
        option[IDLE] = np.where(may_run | (not menu.template_idles), 0, 1)
        option[MONITOR] = 2 if menu.template_idles else np.where(keep[2] < keep[1] - 1e-9 * base, 2, 1)
        option[REPLACE] = 3
        kind = np.where(forced, REPLACE, least.argmin(axis=0))
        rival = np.where(np.arange(3)[:, None] == kind, np.inf, least).argmin(axis=0)
        self.choice[index], self.runner_up[index] = option[kind, rows], option[rival, rows]
        self.saving[index] = least[rival, rows] - least[kind, rows]
        self.option_costs[index] = (base + np.vstack([keep, least[REPLACE]])).T
        self.best_year[index] = year
        self.keep_way[index] = option[least[:REPLACE].argmin(axis=0), rows]
        self.keep_cost[index] = base + least[:REPLACE].min(axis=0)
        self.best_intervals[index] = menu.intervals[full.best_policy]
        self.new_intervals[index] = contest.new.menu.intervals[full.new_policy]
        self.new_life[index] = np.append(NEW_EDGES[1:-1], np.inf)[full.new_costs.argmin(axis=0)]

        paying = kind == REPLACE
        interim = np.array(ways, np.int8)[by_year[:, :, paying].argmin(axis=0).T]
        interim[:, 0] = self.keep_way[index[paying]]
        self.candidates.assets.append(index[paying])
        self.candidates.savings.append((least[:REPLACE].min(axis=0) - by_year.min(axis=0)).T[paying])
        self.candidates.ways.append(interim)

        firm = firmness(contest, unforced, self._spread(index, contest))
        self.flip_cost[index] = np.where(forced, np.nan, firm.flip_factor * self.costs.failure[index])
        self.flips_to[index] = np.where(np.isnan(self.flip_cost[index]), -1, option[firm.flips_to, rows])
        self.probability[index] = np.where(forced, np.nan, firm.probability)
        if len(menu.proposals):
            self._propose(index, contest, np.where(self.keep_way[index] == 2, full.best_policy, 1))

    def _spread(self, index: Ints, contest: Contest) -> Floats:
        """Of the asset's failures over a typical life from now."""
        rates, age = self.study.old.rates, self.study.age[index]
        model, span = rates.model(index[0]), self.study.basis.number("typical_life_years")
        return rates.spread(index, contest.old.weights.T * (model.cumulatives(age + span) - model.cumulatives(age)))

    def _propose(self, index: Ints, contest: Contest, adopted: Ints) -> None:
        old, rows = contest.old, np.arange(len(index))
        yearly = old.near_costs(np.arange(len(old.menu.intervals)), contest.prices())
        free = old.menu.proposals[yearly[:, old.menu.proposals].argmin(axis=1)]
        saving = yearly[rows, adopted] - yearly[rows, free]
        longer = (old.menu.intervals[free] > self.standing[index]) & (saving > 0)[:, None]
        self.proposed[index] = np.where(longer, old.menu.intervals[free], np.nan)
        self.proposal_saving[index] = np.where(longer.any(axis=1), saving, np.nan)


def contests(study: Study, costs: AssetCosts, among: Ints) -> Iterator[tuple[Ints, Contest]]:
    old, new, site = study.old, study.new, study.site
    force, window = float(np.log1p(site.discount_rate)), study.basis.number("interval_window_years")
    keys = [*menu_keys(old), *menu_keys(new), study.renews, costs.tasks_priced]
    repair = np.nan_to_num(costs.repair)
    repair_due = repair * (old.rulings.force == rulings.REPAIR_OR_REPLACE)
    for same in split_by(*(key[among] for key in keys)):
        first = int(among[same[0]])
        menus = [build_menu(study, fleet, first, bool(costs.tasks_priced[first])) for fleet in (old, new)]
        for start in range(0, len(same), _BATCH):
            index = among[same[start : start + _BATCH]]
            in_place, successor = (
                Service.of(
                    fleet.rates.model(first),
                    menu,
                    fleet.rates.weights(index),
                    age,
                    edges,
                    window,
                    force,
                    bool(study.renews[first]),
                )
                for fleet, menu, age, edges in zip(
                    (old, new),
                    menus,
                    (study.age[index], np.zeros(1)),
                    (old_edges(site.horizon_years), NEW_EDGES),
                    strict=True,
                )
            )
            alike = old.types.at(first) == new.types.at(first)
            yield (
                index,
                Contest(
                    in_place,
                    successor,
                    np.array([amounts[index] for amounts in (costs.failure, repair, costs.replacement, repair_due)]),
                    site.horizon_years,
                    alike,
                ),
            )
