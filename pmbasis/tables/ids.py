"""Finding the asset that a row of a log names."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from pmbasis.core.arrays import Dates, Flags, Ints
from pmbasis.core.formulas import unguarded
from pmbasis.core.labels import Labels
from pmbasis.tables.spec import same_case
from pmbasis.tables.table import Table

UNKNOWN, AMBIGUOUS = "unknown id", "its id fits several assets"
_IN_BRACKETS = re.compile(r"\(([^()]+)\)(?=\s*(?:$|[,;]))")
_RUNS = re.compile(r"\d+|[^\W\d_]+|[^\w\s.-]")
_PADDING = re.compile(r"(?:^|(?<=/))0+(?=\d+(?:/|$))|(?<=\d)\.0$")


def unpadded(name: str) -> str:
    """SAP pads a numeric id with zeros in one export and not in another, and 7 may come out as 7.0.

    A spreadsheet may keep the apostrophe that guarded an id in a CSV file.
    """
    return _PADDING.sub("", same_case(unguarded(name)))


def unpunctuated(name: str) -> str:
    """Give an id's runs of letters and of figures, so that P101, P-101 and P 101 are alike, but P-1-01 is not."""
    return " ".join(_RUNS.findall(unpadded(name))) or name


def ids_in_brackets(cell: str) -> list[str]:
    """Give the ids of a cell that is written as "Pump 1 (P-1)", or as a list of such."""
    return _IN_BRACKETS.findall(cell) if cell.endswith(")") else []


def bare_id(cell: str) -> str:
    """Give the id that a cell names, in brackets or by itself, without its case and its leading zeros."""
    within = ids_in_brackets(cell)
    return unpadded(within[0] if len(within) == 1 else cell)


def find_assets(events: Table, assets: Table) -> tuple[Ints, dict[str, Flags]]:
    """The position of each row's asset, or -1; and the rows that have none, by the reason. Of several assets that
    held one id in turn, it is the one in service on the row's date.

    Case, spacing, hyphens and leading zeros may differ, and the rest of a key may be lacking, where that leaves one
    asset. The id may stand in brackets after the asset's name.
    """
    wanted, codes = events.labels("id"), assets.labels("id").codes.tolist()
    found: dict[str, int | str] = {}
    for spell, ids in _spellings(assets):
        if not (still := [name for name in wanted.values if name and name not in found]):
            break
        known: dict[str, int | str] = {}
        for at, name in enumerate(map(spell, ids)):
            first = known.setdefault(name, at)
            if isinstance(first, int) and codes[first] != codes[at]:
                known[name] = AMBIGUOUS
        for why, names in assets.ids_left_out.items():
            known = {**dict.fromkeys(map(spell, names), why), **known}
        found |= {name: known[spell(name)] for name in still if spell(name) in known}
        if spell is unpadded:
            found |= {name: known[bare_id(name)] for name in still if name not in found and bare_id(name) in known}
    answers = [found.get(name, UNKNOWN) for name in wanted.values]
    position = np.array([answer if isinstance(answer, int) else -1 for answer in answers], np.int64)
    why_not = wanted.spread([answer if isinstance(answer, str) else "" for answer in answers])
    unmatched = {why: why_not.equals(why) for why in sorted(why_not.values) if why}
    return _in_service(assets, position[wanted.codes], events.dates("date")), unmatched


def find_named(names: Iterable[str], assets: Table) -> dict[str, int]:
    """Give the position of the asset that each of these ids names, and leave out those that name none."""
    distinct = list(dict.fromkeys(names))
    listed = Table("", "", np.arange(len(distinct)))
    listed.add_labels("id", Labels.of(distinct))
    positions = find_assets(listed, assets)[0].tolist() if distinct else []
    return {name: position for name, position in zip(distinct, positions, strict=True) if position >= 0}


def next_holders(assets: Table) -> Ints:
    """Give, for each row, the position of the next asset to be installed under the same id, or -1."""
    codes, following = assets.labels("id").codes, np.full(len(assets), -1)
    if len(codes) and np.bincount(codes).max() > 1:
        order = np.lexsort((assets.dates("installed"), codes))
        same = np.flatnonzero(np.diff(codes[order]) == 0)
        following[order[same]] = order[same + 1]
    return following


def _in_service(assets: Table, position: Ints, days: Dates) -> Ints:
    """Of the assets that held one id in turn, give the one in service on each day.

    An event on the day of a change still belongs to the old asset.
    """
    following, installed = next_holders(assets), assets.dates("installed")
    if (following < 0).all():
        return position
    codes, first = assets.labels("id").codes, np.setdiff1d(np.arange(len(assets)), following)
    first_of = np.zeros(codes.max() + 1, np.int64)
    first_of[codes[first]] = first
    days = np.where(np.isnat(days), np.datetime64("9999-12-31"), days)  # a row with no date is of the latest
    position, ended = np.where(position < 0, -1, first_of[codes[position]]), assets.last_days("retired")
    while (later := (position >= 0) & (following[position] >= 0) & (days > ended[position])).any():
        later &= days >= installed[following[position]]
        if not later.any():
            break
        position = np.where(later, following[position], position)
    return position


def _spellings(assets: Table) -> Iterator[tuple[Callable[[str], str], Sequence[str]]]:
    """Give the ways to compare ids, from the strictest to the loosest, each with the register's ids."""
    ids = assets.labels("id").texts().tolist()
    for spell in (str, same_case, unpadded):
        yield spell, ids
    if assets.own_id_header:
        yield unpadded, assets.own_ids.texts().tolist()
    yield unpunctuated, ids
