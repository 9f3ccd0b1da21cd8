"""Whether `prepare` and `plan` get the right counts from real exports: python -m validation.exports FOLDER...

Each folder holds one plant's exports and an expected.json. That file has the counts that a separate script made, under
`assets`, `failures` and `jobs_per_year`, and under `knows` the answers that the plant's planner could give, by their
keys. A key may end in *. The planner here answers only the questions that block, and takes the suggestion where it
knows nothing.
"""

import json
import sys
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import pmbasis
from pmbasis.preparing.results import Preparation, Question

_NOT_EXPORTS = (".json", ".py", ".yaml")


def answer_to(question: Question, knows: dict[str, str]) -> dict[str, str]:
    """Answer as a planner would at the terminal, by choosing one option or by typing."""
    for option in question.options:
        is_for_the_rest = next(iter(option.answers)).endswith("*")
        if is_for_the_rest and any(repr(key.rpartition("event.")[2]) in option.label for key in knows):
            continue
        if option.answers.items() <= knows.items() and question.key not in knows:
            return option.answers
    patterns = (value for key, value in knows.items() if key.endswith("*") and fnmatchcase(question.key, key))
    value = knows.get(question.key) or next(patterns, question.suggested)
    return {question.key: value} if value else {}


def counts_of(found: Preparation) -> dict[str, Any]:
    """Plan the files as the printed command would, and give the plan's own counts."""
    files: dict[str, Any] = {role: names if len(names) > 1 else names[0] for role, names in found.files.items()}
    site = pmbasis.Upload("site.yaml", found.yaml.encode())
    summary = pmbasis.plan(**files, site=site, skip_bad_rows="--skip-bad-rows" in found.arguments).summary
    return {
        "assets": summary.counts.planned + summary.counts.retired,
        "failures": summary.review.totals.failures if summary.review else 0,
        "jobs_per_year": round(summary.against_today.today.tasks) if summary.against_today else 0,
    }


def measure(folder: Path) -> str:
    """Give one line for a plant: its answers, and each count beside the one that is expected."""
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    files = sorted(path for path in folder.iterdir() if path.suffix not in _NOT_EXPORTS)
    asked: list[str] = []

    def ask(question: Question, refusal: str) -> dict[str, str] | None:
        if refusal or not question.blocks:
            return None
        answers = answer_to(question, expected["knows"])
        asked.extend(f"{key}={value}" for key, value in answers.items())
        return answers

    found = pmbasis.prepare(files, ask=ask)
    if unanswered := [own.text for own in found.questions if own.blocks]:
        return f"{folder.name}: still asks {unanswered} after {asked}"
    counts = counts_of(found)
    compared = ", ".join(
        f"{name} {count:,} of {expected[name]:,}" for name, count in counts.items() if name in expected
    )
    return f"{folder.name}: {len(asked)} answers, {compared}\n    {'; '.join(asked)}"


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(measure(Path(name)), flush=True)
