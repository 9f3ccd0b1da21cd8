"""Putting `prepare`'s questions to a person at a terminal."""

import shutil
import textwrap
from collections.abc import Mapping

import questionary

from pmbasis.preparing.results import Question
from pmbasis.reports.escaping import printable

_TYPE, _SKIP, _STOP = "Type another answer", "Skip this question for now", "Skip all the optional questions"


def ask(question: Question, refusal: str) -> Mapping[str, str] | None:
    """Ask one question, with its suggestion selected. Control-C stops the asking, and keeps the answers so far."""
    width = shutil.get_terminal_size().columns - 6
    print("\n" + textwrap.fill(printable(refusal or question.text), min(width, 110)))
    prompt = "Your answer:" if question.blocks else "Your answer (optional):"
    if not question.options:
        return _typed(question, prompt)

    labels = [textwrap.shorten(printable(own.label), width, placeholder="…") for own in question.options]
    choices = [questionary.Choice(label, at) for at, label in enumerate(labels)]
    suggested = [
        at for at, own in enumerate(question.options) if own.answers.get(question.key, "") == question.suggested
    ]
    more = [*[_TYPE] * (not question.choices), _SKIP, *[_STOP] * (not question.blocks)]
    selected = choices[suggested[0]] if suggested else _SKIP  # so that Enter never gives an answer that nobody chose
    chosen = questionary.select(prompt, [*choices, *more], default=selected).ask(kbi_msg="")
    if isinstance(chosen, int):
        return question.options[chosen].answers
    return _typed(question, prompt) if chosen == _TYPE else {} if chosen == _SKIP else None


def _typed(question: Question, prompt: str) -> Mapping[str, str] | None:
    typed = questionary.text(prompt, question.suggested or "", instruction="(leave it empty to skip)").ask(kbi_msg="")
    return None if typed is None else {question.key: typed} if typed.strip() else {}
