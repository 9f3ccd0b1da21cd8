"""What every learner is given, and what it must do."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.calendar import years_between
from pmbasis.core.labels import Labels, split_by
from pmbasis.learning.bands import Bands
from pmbasis.learning.evidence import GroupEvidence
from pmbasis.learning.expected import expected_in_log
from pmbasis.learning.history import History
from pmbasis.learning.lesson import Lesson
from pmbasis.learning.modelled import rates_by_spell
from pmbasis.learning.readings.condition import Condition
from pmbasis.rates.draws import Draws
from pmbasis.rates.fleet import FleetRates
from pmbasis.rates.maintained import MaintainedFleet, Tasks
from pmbasis.records.failure_log import FailureLog
from pmbasis.records.records import Records

_CELLS_AT_A_TIME = 20_000


@dataclass(frozen=True)
class Logbook:
    """A site's log, with the rates that were believed before it was read. Arrays and labels are by spell."""

    draws: Draws
    records: Records
    log: FailureLog
    history: History
    bands: Bands
    tasks: Tasks  # as they were in force
    prior: FleetRates
    condition: Condition | None = None  # what the readings mean, once that is known

    def __len__(self) -> int:
        return len(self.history)

    @property
    def basis(self) -> Basis:
        """The knowledge, with the site's own assumptions."""
        return self.draws.basis

    @cached_property
    def groups(self) -> Labels:
        """Each spell's group."""
        return self.records.register.groups.take(self.log.spells.asset)

    @cached_property
    def types(self) -> Labels:
        """The id of each spell's type, or "" where it has none."""
        return self.records.register.types.ids.take(self.log.spells.asset)

    @property
    def years(self) -> float:
        """The length of the log."""
        return float(years_between(self.log.start, self.log.end))

    @property
    def may_lower(self) -> bool:
        """Whether the log may lower a rate. It may not if it seems to lack the failures of assets that are gone."""
        return not self.log.lacks_predecessors or self.records.site.before_installation is not None

    @cached_property
    def fleet(self) -> MaintainedFleet:
        """The prior rates, with what the tasks do to them."""
        return self.maintained(self.prior)

    def maintained(self, rates: FleetRates) -> MaintainedFleet:
        """Give the tasks that were in force to these rates."""
        return MaintainedFleet.of(self.draws, rates, self.tasks, np.arange(len(rates)))

    def as_written(self, rates: FleetRates, spells: Ints) -> MaintainedFleet:
        """Do the same for some spells, with no doubt in what the tasks do."""
        return MaintainedFleet.of(Draws(self.basis, as_written=True), rates, self.tasks, spells)

    def after(self, lesson: Lesson) -> "Logbook":
        """Give the same log, with the rates that follow from a lesson as its prior."""
        prior = self.prior
        if lesson.laws is not None:
            prior = rates_by_spell(self.basis, self.records, self.log, lesson.laws)
        return replace(self, prior=lesson.on(self.basis, prior))

    def expected(self, fleet: MaintainedFleet, spells: Ints) -> Floats:
        """Give the rows that the log should hold of each spell, or 0 for one that is not among these."""
        expected = np.zeros(len(self))
        for assets in fleet.cohorts(spells):
            (by_term,) = expected_in_log(assets, self.history, self.history.watched(assets.index), "site")
            expected[assets.index] = by_term.sum(axis=1)
        return expected

    def expected_in_bands(self, spells: Ints) -> Floats:
        """Give the rows that `prior` expects in each cell of the bands, or 0 for a cell of any other spell."""
        cells = self.bands.cells
        expected = np.zeros(len(cells))
        among = np.flatnonzero(np.isin(cells.spell, spells))
        for same in split_by(self.fleet.upkeep_of[cells.spell[among]], np.arange(len(among)) // _CELLS_AT_A_TIME):
            rows = among[same]
            ages = np.array([cells.start[rows], cells.end[rows]])
            (by_term,) = expected_in_log(self.fleet.cohort(cells.spell[rows]), self.history, ages, "asset")
            expected[rows] = by_term.sum(axis=1)
        return expected

    def evidence(self, spells: Ints, expected: float, asset_variance: float, **learnt: object) -> GroupEvidence:
        """Count what the log holds of one group's spells. `learnt` has any other fields that the learner knows."""
        history = self.history
        counted = GroupEvidence(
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
        return counted.model_copy(update=learnt)


class Learner(Protocol):
    """One way to read a log. Each spell goes to the first learner that takes it."""

    def takes(self, book: Logbook) -> Flags:
        """Tell for each spell whether its model is of the kind that this learner knows."""

    def learn(self, book: Logbook, spells: Ints) -> Lesson:
        """Say what the log teaches of these spells. The lesson must leave every other spell as it is."""
