"""Which statuses mean that a row does not count: a cancelled order, a PM that ended, an asset that is gone."""

import numpy as np
from pydantic import TypeAdapter

from pmbasis.basis.questions import Path, key_of
from pmbasis.core.arrays import Flags
from pmbasis.core.criteria import CriterionOrWords
from pmbasis.core.errors import quote, some
from pmbasis.core.labels import Labels
from pmbasis.core.notices import Notice
from pmbasis.preparing.columns import HARDLY_ANY, Profile
from pmbasis.preparing.draft import Draft
from pmbasis.preparing.exports import Export
from pmbasis.preparing.results import Match
from pmbasis.records.wording import Wording, letters
from pmbasis.tables.selection import has_status, meets
from pmbasis.tables.unread import listed_counts

_MEANS = {
    "failures": "the order was cancelled, or is only a step of another",
    "programme": "the PM is no longer in force",
    "register": "the asset is gone for good",
}
_WORDS_OF_ENDED = {"failures": ("cancelled",), "programme": ("cancelled", "gone", "paused"), "register": ("gone",)}
_WORDS_OF_THE_REST = ("completed", "open", "in-service", "paused", "yes", "no")


def settle_statuses(draft: Draft, wording: Wording, role: str, export: Export, matters: Flags) -> Flags:
    """Write which statuses leave a row out, or ask where a row that `matters` has a status that is not known.

    The rows that are taken to be left out are flagged.
    """
    is_ended = np.zeros(len(export), bool)
    for column, ended in _status_columns(wording, role, export):
        path = ("files", role, "cancelled", column.header)
        of_filter = ("files", role, "where", column.header)
        if (where := draft.said(of_filter)) is not None:
            is_kept = meets(column.cells, TypeAdapter(CriterionOrWords).validate_python(where))
            _warn_of_unlisted(draft, of_filter, column.cells.take(is_kept), ended)
            is_ended |= ~is_kept
            continue
        if (said := draft.said(path)) is not None:
            listed = [word.strip() for word in said.split(",")] if isinstance(said, str) else said
            listed = [status for status in listed if status != "none"]
            if not draft.is_answered(path):
                _ask_about_new_statuses(draft, role, export, column, listed, ended, matters)
            ended = listed
        else:
            _write_or_ask(draft, wording, role, export, column, ended, matters & ~is_ended)
        for status in ended:
            rows = int(has_status(column.cells, [status]).sum())
            draft.matches.append(Match(kind="cancelled", text=status, id="yes", rows=rows))
        is_ended |= has_status(column.cells, ended)
    return is_ended


def _status_columns(wording: Wording, role: str, export: Export) -> list[tuple[Profile, list[str]]]:
    """List the columns that may leave a row out, each with the values that seem to.

    Such a column has the header of a status, or usual statuses in most of its cells, or is a flag such as Active.
    """
    usual = frozenset[str]().union(*map(wording.written_list, ("completed", "cancelled")))

    def holds_statuses(column: Profile) -> bool:
        is_a_code = column.share(lambda cell: len(cell) > 20 and " " not in cell) > 0.5
        is_few = column.distinct <= 500 and not (column.is_unique and len(export) > 20)
        return is_few and not (column.holds_dates or column.holds_numbers or is_a_code)

    def has_usual_statuses(column: Profile) -> bool:
        is_of_all_rows = 1 < column.distinct < 10 and column.filled_share > 0.5
        return is_of_all_rows and column.share(lambda cell: " ".join(letters(cell)) in usual) > 0.5

    free = [own for own in export.columns.values() if own.header not in export.found.values()]
    statuses = [own for own in export.headed("status", holds_statuses, False) if own in free]
    statuses = statuses or list(filter(has_usual_statuses, free))
    found = {column: _ended_statuses(wording, role, column) for column in statuses}
    for meaning, answer in (("is-left-out", "yes"), ("is-in-force", "no")):
        for column in export.headed(meaning, lambda own: own.distinct <= 2 and own in free):
            if ended := [cell for cell in column.counts if " ".join(letters(cell)) in wording.written_list(answer)]:
                found[column] = ended
    return list(found.items())


def ask_about_headings(draft: Draft, register: Export) -> None:
    """Ask about the rows of a register that have words where the others have a code, and little else."""
    ids = register.columns.get(register.found.get("id", ""))
    if ids is None or draft.said(path := ("files", "register", "cancelled", ids.header)) is not None:
        return
    others = [own.is_filled for own in register.columns.values() if own is not ids and own.filled_share > 0.5]
    is_bare = 2 * np.sum(others, axis=0) < len(others) if others else np.zeros(len(register), bool)
    is_words = ids.cells.test(lambda cell: " " in cell and "," not in cell and not any(map(str.isdigit, cell)))
    headings = list(ids.cells.take(is_bare & is_words).counts())
    if headings and not (is_words & ~is_bare).any():
        text = (
            f"In {register.name}, are these rows only headings or totals, and no assets: {some(map(quote, headings))}?"
        )
        listed = ", ".join(headings)
        draft.ask(path, text, [(listed, "Yes, leave them out"), ("none", "No, they are assets")], listed, is_free=True)
        draft.guess(path, listed)


def _ended_statuses(wording: Wording, role: str, column: Profile) -> list[str]:
    ended = frozenset[str]().union(*map(wording.written_list, _WORDS_OF_ENDED[role]))
    words = dict.fromkeys(word for cell in column.counts for word in cell.split())
    return [word for word in words if not ended.isdisjoint(letters(word))]


def _write_or_ask(
    draft: Draft, wording: Wording, role: str, export: Export, column: Profile, ended: list[str], matters: Flags
) -> None:
    """A status is not known if none of its words is. One that every row has cannot mean that a row is left out."""
    path, is_ended = ("files", role, "cancelled", column.header), has_status(column.cells, ended)
    known = frozenset[str]().union(*map(wording.written_list, _WORDS_OF_THE_REST))
    counts = column.cells.take(matters & column.is_filled & ~is_ended).counts() if column.distinct > 1 else {}
    unknown = {cell: rows for cell, rows in counts.items() if known.isdisjoint(letters(cell))}
    blocks = sum(unknown.values()) > HARDLY_ANY * matters.sum()
    if ended and not blocks:
        draft.write(path, ended, f"These statuses mean that {_MEANS[role]}", int(is_ended.sum()))
    if unknown:
        suggested = ", ".join(ended) or "none"
        text = (
            f"In {export.name}, which statuses under {quote(column.header)} mean that {_MEANS[role]}? List them with "
            f"commas. These are not known: {listed_counts(unknown)}."
        )
        choices = [(suggested, f"Only {suggested}" if ended else "None of them")]
        choices += [(", ".join([*ended, cell]), f"{' and '.join([*ended, cell])}") for cell in list(unknown)[:8]]
        draft.ask(path, text, choices, suggested, blocks=blocks, is_free=True)
        if blocks:
            draft.guess(path, suggested)


def _ask_about_new_statuses(
    draft: Draft, role: str, export: Export, column: Profile, listed: list[str], ended: list[str], matters: Flags
) -> None:
    """Ask again where a new export has many rows with a status that seems to leave them out, and is not listed."""
    path, is_kept = ("files", role, "cancelled", column.header), ~has_status(column.cells, listed)
    is_new = has_status(column.cells, ended) & is_kept & matters
    if is_new.sum() <= HARDLY_ANY * matters.sum() or not draft.was_drafted(path):
        _warn_of_unlisted(draft, path, column.cells.take(is_kept), ended)
        return
    text = (
        f"In {export.name}, do these statuses under {quote(column.header)} also mean that {_MEANS[role]}: "
        f"{listed_counts(column.cells.take(is_new).counts())}?"
    )
    both, before = ", ".join(dict.fromkeys([*listed, *ended])), ", ".join(listed) or "none"
    draft.ask(path, text, [(both, "Yes, leave those rows out too"), (before, "No, count them")], both, is_free=True)
    draft.guess(path, both)


def _warn_of_unlisted(draft: Draft, path: Path, kept: Labels, ended: list[str]) -> None:
    if missing := [status for status in ended if has_status(kept, [status]).any()]:
        message = (
            f"These statuses seem to mean cancelled, but {key_of(path)} does not list them: {some(missing, 12)}. To "
            "leave those rows out, add the statuses to that line of the site file."
        )
        draft.notices.append(Notice("not-added", message))
