"""Drafting how the work orders are read: their columns, their kinds of work, their statuses and their modes."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from pmbasis.basis.knowledge import Basis
from pmbasis.basis.questions import EVENT_KEYS, key_of
from pmbasis.core.arrays import Flags
from pmbasis.core.errors import quote
from pmbasis.core.labels import Labels, joint_codes
from pmbasis.preparing.columns import MOSTLY, Profile
from pmbasis.preparing.draft import Draft
from pmbasis.preparing.essentials import Mapper
from pmbasis.preparing.exports import Export
from pmbasis.preparing.kinds_of_work import KindsOfWork
from pmbasis.preparing.results import Match, Option
from pmbasis.records.wording import Wording
from pmbasis.tables.ids import bare_id, unpadded
from pmbasis.tables.joining import PART_HEADER
from pmbasis.tables.spec import PASS_THROUGH

_HERE = ("files", "failures")
_ENOUGH_TO_ASK = 10  # orders
_OFTEN = 0.25  # of the names
_MOST_COUNTS = 6  # columns


def map_order_columns(
    mapper: Mapper, kinds: KindsOfWork, register_ids: set[str] | None, is_the_only_layout: bool
) -> None:
    """Settle the columns of one layout of work orders."""
    mapper.settle_id(register_ids)
    mapper.settle_date()
    if len(mapper.export.dates) == 1:
        mapper.settle_fill_down("date")
    mapper.take_if_headed("order", lambda own: not own.holds_codes)
    mapper.take_if_headed("order", _may_number_orders, exactly=False)
    _find_order_by_cells(mapper)
    mapper.take_if_headed("completed", lambda own: own.may_hold_dates)
    for meaning in ("cost", "downtime_hours", "hours"):
        mapper.take_if_headed(meaning, lambda own: own.holds_numbers and not set(own.sample) <= {"0", "1"})
    _settle_count(mapper)
    _settle_kind_column(mapper, kinds, is_the_only_layout)
    if register_ids is None:
        _ask_if_named_by_place(mapper)
        mapper.take_if_headed("asset_description", lambda own: not own.holds_numbers)
        mapper.take_if_headed("group", listed_as="asset-group")
    mapper.take_if_headed("description", lambda own: own.holds_words)
    mapper.take_if_headed(
        "description", lambda own: own.holds_words and own.distinct > len(own.cells) / 5, exactly=False
    )
    _describe_by_cells(mapper)
    mapper.pass_over_rivals()


def _ask_if_named_by_place(mapper: Mapper) -> None:
    """With no register, ask whether one name on several lines or sites is one asset, as a mixer on each line is not."""
    export, path = mapper.export, (*_HERE, "key")
    ids = export.columns.get(export.found.get("id", ""))
    if ids is None or mapper.draft.said(path) is not None:
        return
    for place in export.headed("place", lambda own: own.holds_codes and mapper.is_free(own))[:1]:
        both = ids.is_filled & place.is_filled
        pairs = np.unique(np.column_stack([ids.cells.codes, place.cells.codes])[both], axis=0)
        if np.count_nonzero(np.bincount(pairs[:, 0]) > 1) > _OFTEN * ids.distinct:
            text = (
                f"In {export.name}, many names under {quote(ids.header)} occur with several values of "
                f"{place.described()}. Is the same name in another place another asset? That makes about "
                f"{len(pairs):,} assets, and not {ids.distinct:,}."
            )
            apart = f"{place.header},{ids.header}"
            mapper.draft.ask(path, text, [(apart, "Yes, another asset"), (ids.header, "No, the same one")])


def _may_number_orders(column: Profile) -> bool:
    """Tell whether most rows have a code of their own in this column, as they have an order's number."""
    is_a_code = column.share(lambda cell: " " not in cell and any(map(str.isdigit, cell)) and "." not in cell) > MOSTLY
    return is_a_code and not column.holds_dates and column.distinct > len(column.cells) / 2


def _find_order_by_cells(mapper: Mapper) -> None:
    """In any language, a code is the order's if nearly each row has its own, and rows that share one share a date."""
    export = mapper.export
    if mapper.has("order") or "date" not in export.found:
        return
    for column in filter(mapper.is_free, export.columns.values()):
        repeats = len(export) - column.distinct
        if column.filled == len(export) and repeats > _ENOUGH_TO_ASK and _may_number_orders(column):
            pairs = np.unique(joint_codes(len(export), column.cells.codes, export.column("date").codes))
            if len(export) - len(pairs) >= MOSTLY * repeats:
                mapper.take("order", column, "Rows that share this number have the same date")
                return


def _describe_by_cells(mapper: Mapper) -> None:
    """In any language, the column with the most different texts of several words describes the orders."""
    free = filter(mapper.is_free, mapper.export.columns.values())
    texts = [own for own in free if own.holds_words and own.share(lambda cell: " " in cell) > 0.5]
    best = max(texts, key=lambda own: own.distinct, default=None)
    if best and not mapper.has("description") and best.distinct > len(mapper.export) / 4 > _ENOUGH_TO_ASK:
        mapper.take("description", best, "Its cells are texts of several words, and most of them differ")


def _settle_count(mapper: Mapper) -> None:
    """Ask about each column that may count the failures of its row, since a plan reads none by itself.

    A mere quantity could be one only where the rows are no orders, for on an order it is a quantity of parts.
    """
    export = mapper.export

    def holds_counts(column: Profile) -> bool:
        return bool(set(column.whole_numbers()) - {1}) and mapper.is_free(column)

    counts = export.headed("count", holds_counts, exactly=False)
    quantities = [] if mapper.has("order") or mapper.has("count") else export.headed("quantity", holds_counts)
    for column in (counts or quantities)[:_MOST_COUNTS]:
        total = sum(int(cell.removesuffix(".0")) * rows for cell, rows in column.counts.items())
        if_not = f", and if not there are up to {len(export):,}" * (len(counts) < 2 and not mapper.has("count"))
        text = (
            f"In {export.name}, is {column.described()} a number of failures in each row? If so it counts {total:,} "
            f"failures{if_not}."
        )
        choices = [("count", "Yes, count them"), (PASS_THROUGH, "No, do not count them")]
        is_usual = bool(export.words.exactly(column.header, "count"))
        has_a_total = mapper.has("count") and export.words.exactly(export.found["count"], "count")
        if has_a_total:
            continue
        suggested = "count" if is_usual or not mapper.has("order") else PASS_THROUGH
        mapper.draft.ask(mapper.path(column.header), text, choices, suggested)
        mapper.draft.guess(mapper.path(column.header), suggested)
        if suggested == "count":
            export.found.setdefault("count", column.header)


def _settle_kind_column(mapper: Mapper, kinds: KindsOfWork, is_the_only_layout: bool) -> None:
    """One column may stand out as the kind of work. A table with nothing that could be one holds only failures."""
    export, draft = mapper.export, mapper.draft
    key = key_of((*_HERE, "set", "event")) if is_the_only_layout else EVENT_KEYS
    is_all_failures = not is_the_only_layout and draft.said((*_HERE, "values", "event", "")) is not None
    if mapper.has("event"):
        if "event" not in export.found:
            fitting = [column for column, weight in kinds.candidates(export) if weight > 1 and column.distinct > 1]
            mapper.ask_if_no_longer_set("event", "what kind of work each order is", fitting[:1])
        return
    ranked = [own for own in kinds.candidates(export) if mapper.is_free(own[0])]
    if not is_the_only_layout and PART_HEADER not in export.columns and kinds.meant(export.parts[0].label).event:
        ranked.append((export.sources, 0.5))
    strong = [column for column, weight in ranked if weight > 1]
    telling = [own for own in strong if own.distinct + (own.filled < len(export)) > 1] or strong
    is_filtered = any(draft.said((*_HERE, "where", column.header)) for column, _ in ranked[:1])
    if telling and all(_sort_alike(kinds, telling[0], other) for other in telling[1:]) and not is_filtered:
        mapper.take("event", telling[0])
        return

    has_texts = any(own.holds_words and mapper.is_free(own) for own in export.columns.values())
    is_of_failures = mapper.has("count") or is_filtered or is_all_failures
    if is_of_failures or not (ranked or (has_texts and len(export) >= _ENOUGH_TO_ASK)):
        return
    if ranked and ranked[0][1] > 0:
        none = Option(label="No column does, and every row is a failure", answers={key: "failure"})
        mapper.ask("event", "says what kind of work each order is", [column for column, _ in ranked], [none])
        return
    text = (
        f"Is every one of the {len(export):,} rows of {export.name} a failure? No column is known to hold the kind of "
        f"work. {export.described()}"
    )
    others = [
        Option(label=f"No, the kind of work is {own.described()}", answers={key_of(mapper.path(own.header)): "event"})
        for own, _ in ranked
    ]
    choices = [("failure", "Yes, each is a failure"), ("done", "No, each is a PM that was done")]
    path = (*_HERE, "set", "event") if is_the_only_layout else (*_HERE, "values", "event", "")
    draft.ask(path, text, choices, "failure", more=others)
    draft.in_doubt.add("failures")


def _sort_alike(kinds: KindsOfWork, first: Profile, second: Profile) -> bool:
    """Tell whether two columns of kinds could be taken for each other, as a code and its text can."""
    pairs = len(np.unique(first.cells.codes.astype(np.int64) * len(second.cells.values) + second.cells.codes))
    is_one_to_one = pairs == len(first.cells.counts()) == len(second.cells.counts())
    return is_one_to_one and kinds.known_share(first) >= kinds.known_share(second)


def write_modes(
    draft: Draft, basis: Basis, wording: Wording, orders: Export, is_failure: Flags, types: Mapping[str, str]
) -> None:
    """Have the failures' modes read from their descriptions, if any description names one."""
    named, kinds = Counter[tuple[str, str]](), types_of(draft, "failures", orders, types).take(is_failure)
    texts = orders.column("description").take(is_failure)
    for name, of_type in kinds.groups():
        kind = basis.type(name) if name else None
        for text, count in texts.take(of_type).counts().items() if kind else ():
            if kind and (mode := wording.mode_of(kind, text)):
                named[text, mode] += count
    if named:
        reason = "A failure's mode is read from this column, where its words name exactly one mode of the asset's type"
        draft.write((*_HERE, "modes_from"), orders.found["description"], reason, named.total(), next(iter(named))[0])
        draft.matches += [Match(kind="mode", text=text, id=mode, rows=n) for (text, mode), n in named.most_common()]


def types_of(draft: Draft, role: str, export: Export, types: Mapping[str, str]) -> Labels:
    """Give the type of each row's asset, or "". `types` is by the assets' ids without their case and leading zeros."""

    def type_of(cell: str) -> str:
        path = ("files", role, "values", "id", cell)
        meant = draft.lines[path].value if path in draft.lines else draft.said(path)
        return types.get(unpadded(str(meant or cell))) or types.get(bare_id(cell), "")

    return export.column("id").map(type_of)
