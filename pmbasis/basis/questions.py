"""The keys by which `prepare`'s questions are answered, and which of the questions in a site file are still open."""

from collections.abc import Iterable, Mapping
from typing import Any

from pmbasis.core.errors import InputError
from pmbasis.core.figures import counted
from pmbasis.core.results import Result

Path = tuple[str, ...]
_BY_USERS_WORDS = ("roles", "types", "protected", "columns", "nouns", "groups", "set", "where", "cancelled")
EVENT_KEYS = "files.failures.values.event."
_OF_SOME_ORDERS = (EVENT_KEYS, "files.failures.one_failure")


class OpenQuestion(Result):
    """A question that `prepare` recorded in the site file, and without whose answer the counts may be wrong."""

    key: str
    text: str

    def is_about(self, role: str) -> bool:
        """Tell whether what is read from this role's file may depend on the answer."""
        path = path_of(self.key)
        if path[0] == "files":
            return path[1:2] in ((role,), ("register",))
        return path[0] in ("roles", "unlisted_assets") or role == "failures"

    def stops_reading(self, role: str) -> bool:
        """Tell whether this role's file cannot be read at all until the question is answered."""
        return self.key.startswith(f"files.{role}.") and not (
            self.key.startswith(_OF_SOME_ORDERS) or ".cancelled." in self.key
        )

    @property
    def leads_to_others(self) -> bool:
        """Tell whether other lines follow from the answer, so that `prepare` must run again to write them."""
        path = path_of(self.key)
        return path[0] == "roles" or (
            path[0] == "files" and not {"columns", "set", "date_order", "repeats", "fill_down"}.isdisjoint(path[2:3])
        )


def key_of(path: Path) -> str:
    """Give the dotted key by which an answer names a line, such as files.register.date_order."""
    return ".".join(path)


def path_of(key: str) -> Path:
    """Split a key into its steps. The last may be the user's own words, with dots in them."""
    steps = key.split(".")
    for at, step in enumerate(steps):
        own_words = at + 2 if step == "values" else at + 1 if step in _BY_USERS_WORDS else len(steps)
        if own_words < len(steps):
            return (*steps[:own_words], ".".join(steps[own_words:]))
    return tuple(steps)


def value_at(data: Mapping[str, Any], path: Path) -> Any:
    """Give what a site file's data hold at this path, or None."""
    found: Any = data
    for step in path:
        found = found.get(step) if isinstance(found, Mapping) else None
    return found


def still_open(data: Mapping[str, Any]) -> list[OpenQuestion]:
    """List a site file's questions, but for the simple ones that have been answered by a line of the file."""
    recorded = [OpenQuestion(key=key, text=text) for key, text in data.get("open_questions", {}).items()]
    return [own for own in recorded if own.leads_to_others or value_at(data, path_of(own.key)) is None]


def cannot_until_answered(what: str, questions: list[OpenQuestion]) -> InputError:
    """Give the error for something that must wait for the answers, such as "No load file is written"."""
    listed = "".join(f"\n- {own.text} (The key is {own.key}.)" for own in questions)
    return InputError(
        f"{what} while the site file has {counted(len(questions), 'open question')}. Run pmbasis prepare again, and "
        f"answer in the terminal or with --answer KEY=VALUE.{listed}"
    )


def answers_given(texts: Iterable[str]) -> dict[str, str]:
    """Read answers that are written as KEY=VALUE."""
    pairs = [text.rpartition("=") for text in texts]
    if not all(key for key, _, _ in pairs):
        raise InputError("--answer takes a question's key and your answer, as in small_jobs=no-downtime.")
    return {key: value for key, _, value in pairs}
