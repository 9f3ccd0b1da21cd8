"""What `prepare` returns. These names are those of its JSON."""

from datetime import date

from pmbasis.core.notices import Noticed
from pmbasis.core.results import Result


class Option(Result):
    """One way to answer a question, in words. Choosing it gives these `answers`, by their keys."""

    label: str
    answers: dict[str, str]


class Question(Result):
    """Something that the exports do not settle. Answer it by its `key`, or take one of its `options`.

    `choices` lists the values that the key can take, and is empty where it takes a date, a number or other text.
    `suggested` is the likeliest, and is not used until it is confirmed. A question `blocks` if the counts may be wrong
    until it is answered.
    """

    key: str
    text: str
    choices: list[str]
    suggested: str | None = None
    blocks: bool = False
    options: list[Option] = []


class Match(Result):
    """The `kind` is type, task, mode, event or cancelled. Answering "" to its `key` undoes it."""

    kind: str
    text: str
    id: str
    rows: int
    key: str = ""


class Tally(Result):
    """What a plan will read from the exports. A figure is null if there is no such file, or it awaits an answer.

    `not_counted` says, in sentences, which rows are not among these figures.
    """

    assets: int | None = None
    assets_with_type: int | None = None
    failures: int | None = None
    small_jobs: int | None = None
    pms_done: int | None = None
    pms: int | None = None
    jobs_per_year: float | None = None
    observed_from: date | None = None
    observed_until: date | None = None
    not_counted: list[str] = []


class Preparation(Noticed):
    """The draft of a site file that `prepare` made, with what it read and its open questions.

    `yaml` is the text of the site file. `files` lists the files that serve as the register, the failures, the programme
    and the tests, and `roles` has the first of each. `arguments` are the command-line arguments of `pmbasis plan` for
    those files. `read` counts what they hold, `matches` lists what was recognised from descriptions and codes, and
    `questions` what you still have to answer.
    """

    arguments: list[str]
    questions: list[Question]
    matches: list[Match]
    roles: dict[str, str]
    yaml: str
    files: dict[str, list[str]] = {}
    read: Tally = Tally()
