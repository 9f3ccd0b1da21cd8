"""Running a command: its errors, its progress, and showing and saving its result."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, ParamSpec

import typer

import pmbasis
from pmbasis.cli.terminal import print_page, say, showing_progress
from pmbasis.core.errors import InputError
from pmbasis.core.results import Result
from pmbasis.reports.pages import page_of, write_reports

if TYPE_CHECKING:
    from pmbasis.analysis.saving import Fit

P = ParamSpec("P")
BAD_INPUT = 2


def command(app: typer.Typer, name: str) -> Callable[[Callable[P, None]], Callable[P, None]]:
    def register(function: Callable[P, None]) -> Callable[P, None]:
        @functools.wraps(function)
        def guarded(*arguments: P.args, **options: P.kwargs) -> None:
            try:
                function(*arguments, **options)
            except InputError as error:
                say(f"Error: {error}")
                raise typer.Exit(BAD_INPUT) from None

        return app.command(name)(guarded)

    return register


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")


def say_written(paths: Iterable[Path]) -> None:
    for path in paths:
        say(f"Wrote {path}")


def show(
    result: Result,
    as_json: bool,
    out: Sequence[Path] | None = None,
    inputs: Iterable[Path | None] = (),
    templates: Path | None = None,
) -> None:
    with showing_progress():
        written = write_reports(result, out or (), templates, inputs)
    if as_json:
        print(result.to_json())
    else:
        print_page(page_of(result))
    warn(getattr(result, "warnings", ()))
    say_written(written)


@dataclass(frozen=True)
class Saving:
    path: Path | None
    applies_to: list[str] | None
    mechanism: str | None
    length_m: float | None
    knowledge: list[Path] | None

    def __call__(self, fit: "Fit") -> "Fit":
        if self.path is None:
            if self.applies_to or self.mechanism or self.length_m:
                raise InputError("--applies-to, --mechanism and --per-length-m need --save.")
            return fit
        types = self.applies_to or ()
        name = pmbasis.save_fit(
            fit,
            self.path,
            applies_to=types,
            mechanism=self.mechanism,
            length_m=self.length_m,
            knowledge=self.knowledge,
        )
        own = "" if types else f" It is a type of its own, {name}; to change other types instead, give --applies-to."
        say(f"Wrote {self.path}. Use it with --knowledge {self.path}.{own}")
        return fit
