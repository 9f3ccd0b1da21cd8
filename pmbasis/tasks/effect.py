"""What a kind of task must say of itself, and what one task can do to one failure mode."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple, Protocol

import numpy as np

from pmbasis.core.arrays import Floats


class Assumptions(Protocol):
    """The named values in knowledge/method. An array has one entry for each draw, or one for all of them."""

    def number(self, name: str) -> float: ...

    def table(self, name: str) -> dict[str, float]: ...

    def drawn(self, name: str) -> Floats:
        """Draw an assumption from its plausible range."""

    def factor(self, error_factor: str, of: str) -> Floats:
        """Draw a lognormal factor whose median is 1. The same `of` gives the same draws."""

    def gamma(self, mean: str, shape: str, of: str) -> Floats:
        """Draw a harm that the model as written does not have."""


class Visit(NamedTuple):
    """A task that is done every `interval` years, and works with this `chance`. `task` is its place in a policy.

    A restoration that works `leaves` this share of the mode's age, so with 0 it makes the mode new.
    """

    task: int
    interval: float
    chance: float
    leaves: float = 0


@dataclass(frozen=True)
class Effect:
    """What tasks do to one failure mode. The defaults do nothing.

    `missed` is the share of the defects that go on to fail, by cause and draw. The others become repairs.
    `added_speed` is how much faster than written the mode's clock runs, by draw: 1 halves its life.
    `restorations` set its age back, and `tests` reveal it once it has failed unseen.
    """

    missed: Floats = field(default_factory=lambda: np.ones((1, 1)))
    added_speed: Floats = field(default_factory=lambda: np.zeros(1))
    restorations: tuple[Visit, ...] = ()
    tests: tuple[Visit, ...] = ()

    def together_with(self, other: "Effect") -> "Effect":
        """Combine two tasks, which are assumed to act independently of each other."""
        return Effect(
            missed=self.missed * other.missed,
            added_speed=self.added_speed + other.added_speed,
            restorations=self.restorations + other.restorations,
            tests=self.tests + other.tests,
        )


@dataclass(frozen=True, eq=False)
class TaskOnMode:
    """One task, as it meets one failure mode. A mode may stand for several causes that fail alike."""

    name: str
    place: int  # in a policy, which holds one interval for each task
    kind: "TaskKind"
    grade: str  # H, M or L. Only where the kind needs a warning can the causes differ in it.
    chance: Floats  # that it works when it is done at the right time, as a column by cause
    warning_years: Floats  # by cause and draw
    template_years: float  # for which the mode's life is stated: its column's, the template's shortest, or today's
    assumptions: Assumptions

    def every(self, interval: float, leaves: float = 0) -> Visit:
        """Give its visits at this interval."""
        return Visit(self.place, interval, float(self.chance[0, 0]), leaves)

    @property
    def restorations(self) -> tuple[Visit, ...]:
        """What doing it once does to the mode's age, whatever its interval."""
        return self.kind.effect(self, 1.0).restorations


class TaskKind(ABC):
    """A kind of task. Each file in `kinds` holds one, and is found by being there."""

    name: ClassVar[str]  # as the knowledge writes it
    meaning: ClassVar[str]  # one sentence, for reports
    aliases: ClassVar[tuple[str, ...]] = ()  # other words for it in a worksheet

    needs_warning: ClassVar[bool] = False  # it acts on a defect between its onset and the failure
    resets_age: ClassVar[bool] = False  # its effect has restorations. Its interval grows step by step, and it stays.
    follows_template: ClassVar[bool] = False  # its effect depends on the interval for which lives are stated
    reveals_failures: ClassVar[bool] = False  # it is for hidden failures, and is never dropped

    @abstractmethod
    def effect(self, task: TaskOnMode, interval: float) -> Effect:
        """Say what the task does when it is done every `interval` years. An infinite interval means never."""

    def harm(self, task: str, needs_outage: bool, assumptions: Assumptions) -> Floats:
        """Give the chance, by draw, that doing the task once causes a failure."""
        return assumptions.drawn("outage_failure_chance") * needs_outage
