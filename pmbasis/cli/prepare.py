"""The command that drafts a site file."""

import sys
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

import pmbasis
from pmbasis.basis.questions import answers_given
from pmbasis.cli import options as o
from pmbasis.cli.running import command, say_written, show
from pmbasis.cli.terminal import say

app = typer.Typer()


@command(app, "prepare")
def prepare(
    how: o.Common,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Your exports, unedited, in any order.")],
    out: Annotated[Path, typer.Option(metavar="SITE.yaml", help="The site file to draft, or to add to.")],
    answer: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUE", help="Answer a question, as in small_jobs=no-downtime. Repeatable."),
    ] = None,
    no_input: Annotated[bool, typer.Option("--no-input", help="List the questions, and do not ask them.")] = False,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Discard the existing site file, with your edits, and draft a new one.")
    ] = False,
) -> None:
    """Look at your exports, ask what they do not show, and draft the site file."""
    from pmbasis.reports.analysis.preparation import plan_command

    answers = answers_given(answer or ())
    asks = sys.stdin.isatty() and sys.stdout.isatty() and not (how.as_json or answer or no_input)
    ask = import_module("pmbasis.cli.asking").ask if asks else None
    found = pmbasis.prepare(files, out, answers=answers, ask=ask, overwrite=overwrite, knowledge=how.knowledge)
    own = [word for path in how.knowledge or () for word in ("--knowledge", str(path))]
    found = found.model_copy(update={"arguments": [*found.arguments, *own]})
    show(found, how)
    say_written([out])
    if found.roles.keys() & {"register", "failures"}:
        is_blocked = any(question.blocks for question in found.questions)
        say(f"{'Once the questions are answered, run' if is_blocked else 'Now run'}:\n{plan_command(found)}")
