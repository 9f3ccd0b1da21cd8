"""A result laid out for people, once, for the terminal, HTML, Markdown and the web page alike.

Every string here is plain text: each renderer escapes it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Text:
    heading: str
    paragraphs: Sequence[str]
    bullets: bool = False
    kind: str = "text"


@dataclass(frozen=True)
class Facts:
    heading: str
    rows: Sequence[tuple[str, str]]
    kind: str = "facts"


@dataclass(frozen=True)
class Grid:
    """A table. `align` has one letter for each column: l for text, r for numbers."""

    heading: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    note: str = ""
    kind: str = "grid"


@dataclass(frozen=True)
class Series:
    """A band runs from `y` to `upper`. Series with the same `colour`, an index, share a colour."""

    label: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "points", "band", "bars"] = "line"
    upper: ArrayLike | None = None
    colour: int | None = None


@dataclass(frozen=True)
class Axis:
    label: str
    log: bool = False
    limits: tuple[float | None, float | None] = (None, None)
    ticks: Sequence[tuple[float, str]] = ()  # positions and labels, as on probability paper
    whole: bool = False  # years: whole numbers with no separator


@dataclass(frozen=True)
class Chart:
    """The terminal leaves charts out. `note` also describes the chart to a screen reader."""

    heading: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    note: str = ""
    kind: str = "chart"


Block = Text | Facts | Grid | Chart


@dataclass(frozen=True)
class Page:
    """`lead` is the answer in a sentence or two."""

    title: str
    lead: str
    blocks: Sequence[Block]
    warnings: Sequence[str] = ()
