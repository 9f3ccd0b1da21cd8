"""The columns that a plan cannot do without. Each is settled by strong evidence, or else by a question."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

from pmbasis.basis.questions import Path, key_of
from pmbasis.core.errors import quote
from pmbasis.core.labels import Labels
from pmbasis.preparing.columns import HARDLY_ANY, Profile
from pmbasis.preparing.draft import Draft
from pmbasis.preparing.exports import Export, ids_within
from pmbasis.preparing.results import Option
from pmbasis.tables.dates import orders_shown
from pmbasis.tables.headers import Headers
from pmbasis.tables.ids import unpadded
from pmbasis.tables.joining import PART_HEADER
from pmbasis.tables.selection import filled_down
from pmbasis.tables.spec import PASS_THROUGH, Column, ReadOptions, fold

NEARLY_ALL = 1 - HARDLY_ANY  # of the rows must be filled, for a column to be taken without a question
_OFTEN_FILLED = 0.8
_MOST_OFFERED, _MOST_DESCRIBED, _DATES_SEEN = 12, 3, 2000
_ORDERS = {"dmy": "The day comes first", "mdy": "The month comes first"}
_READS_TWO_WAYS = re.compile(r"0?([1-9]|1[0-2])[./-](?!0?\1[./-])0?([1-9]|1[0-2])[./-]\d\d")


@dataclass
class Mapper:
    """Maps the headers of one layout to our columns. `ours` are the columns that a plan reads in this role."""

    draft: Draft
    role: str
    export: Export
    ours: Sequence[Column]

    def __post_init__(self) -> None:
        self._headers = Headers(self.ours, ReadOptions())
        if self.draft.said(self.path(PART_HEADER)) is not None or len(self.export.parts) > 1:
            self.export.columns = self.export.columns | {PART_HEADER: self.export.sources}
        for header in self.export.columns:
            if (meaning := self.said(header)) not in (None, PASS_THROUGH):
                known = self._headers.known(meaning)
                self.export.found.setdefault(known.column.name if known else meaning, header)

    def path(self, header: str) -> Path:
        return "files", self.role, "columns", header

    def said(self, header: str) -> str | None:
        """Give the meaning that the site file gives to a header."""
        mapped = self.draft.said(("files", self.role, "columns")) or {}
        return next((meaning for own, meaning in mapped.items() if fold(own) == fold(header)), None)

    def is_free(self, column: Profile) -> bool:
        return self.said(column.header) is None and column.header not in self.export.found.values()

    def has(self, meaning: str) -> bool:
        """Tell whether a meaning is settled, by a column or by one value for every row."""
        return meaning in self.export.found or self.draft.said(("files", self.role, "set", meaning)) is not None

    def take(self, meaning: str, column: Profile, reason: str = "The column's header and its cells both fit") -> None:
        """Map a column, on strong evidence."""
        example = next(iter(column.sample), "")
        if self.draft.write(self.path(column.header), meaning, reason, column.filled, example) == meaning:
            self.export.found[meaning] = column.header

    def take_if_headed(
        self, meaning: str, fits: Callable[[Profile], object] = bool, listed_as: str = "", exactly: bool = True
    ) -> None:
        """Map a column that a plan can do without, if one has a usual header and cells that fit."""
        fitting = list(filter(self.is_free, self.export.headed(listed_as or meaning, fits, exactly)))
        if fitting and not self.has(meaning):
            self.take(meaning, max(fitting, key=lambda own: own.filled_share > 0.5))

    def note_own_name(self, meaning: str, fits: Callable[[Profile], object] = bool) -> None:
        """Note a column that has our own name as its header, which a plan reads without a line."""
        for header, column in self.export.columns.items():
            if fold(header) == fold(meaning) and self.is_free(column) and fits(column):
                self.export.found.setdefault(meaning, header)

    def ask(self, meaning: str, what: str, candidates: Sequence[Profile], more: Sequence[Option] = ()) -> None:
        """Ask which column `what`, and go on for now with the first of the candidates."""
        others = (own for own in self.export.columns.values() if own.filled and self.is_free(own))
        offered = list(dict.fromkeys([*candidates, *others]))[: max(_MOST_OFFERED, len(candidates))]
        first = next(iter(offered), None) or next(iter(self.export.columns.values()))
        text = f"In {self.export.name}, which column {what}? "
        text += f"The likeliest is {first.described()}." if candidates else f"None fits well. {self.export.described()}"
        if rivals := [own.described() for own in candidates[1:_MOST_DESCRIBED]]:
            text += f" It could also be {' or '.join(rivals)}."
        options = [Option(label=own.described(), answers={key_of(self.path(own.header)): meaning}) for own in offered]
        self.draft.ask_which(
            self.path(first.header), text, meaning, bool(candidates), [*options[:1], *more, *options[1:]]
        )
        self.draft.in_doubt.add(self.role)
        if candidates:
            self.draft.guess(self.path(first.header), meaning)
            self.export.found[meaning] = first.header

    def ask_if_no_longer_set(self, meaning: str, what: str, candidates: Sequence[Profile]) -> None:
        """Ask about a column that would say row by row what the site file sets for all rows."""
        path = ("files", self.role, "set", meaning)
        if (value := self.draft.said(path)) is None:
            return
        for column in filter(self.is_free, candidates):
            if self.draft.is_answered(path):
                self.draft.write(
                    self.path(column.header), PASS_THROUGH, "Your answer holds for every row", column.filled
                )
                continue
            text = (
                f"In {self.export.name}, does {column.described()} say {what}? The site file says "
                f"{quote(str(value))} for every row."
            )
            choices = [(meaning, "Yes, read this column"), (PASS_THROUGH, "No, the site file is right")]
            self.draft.ask(self.path(column.header), text, choices, meaning)
            self.draft.in_doubt.add(self.role)

    def settle_fill_down(self, meaning: str) -> None:
        """Ask whether an empty cell repeats the one above, where each value is written only once."""
        path, column = ("files", self.role, "fill_down"), self.export.columns.get(self.export.found.get(meaning, ""))
        if column is None or not column.is_filled[:1].all():
            return
        said = self.draft.said(path)
        if said is None and column.filled_share < _OFTEN_FILLED and column.distinct == column.filled > 1:
            text = f"In {self.export.name}, does an empty cell under {column.described()} repeat the cell above it?"
            choices = [(column.header, "Yes, it is written only in the first of its rows"), ("none", "No")]
            self.draft.ask(path, text, choices, column.header)
            self.draft.guess(path, said := column.header)
            self.draft.in_doubt.add(self.role)
        if said is not None and fold(said) == fold(column.header):
            filled = Profile(column.header, filled_down(column.cells))
            self.export.columns = self.export.columns | {column.header: filled}

    def settle_id(self, register_ids: set[str] | None) -> None:
        """Settle the column that names the asset. Its header may show it, or its cells may be the register's ids."""
        export, here = self.export, ("files", self.role)
        if not self.has("id") and not self.draft.said((*here, "key")):
            ranked = [own for own in export.ids(register_ids, self.role == "register") if self.is_free(own[0])]
            if ranked and self._is_surely_the_id(ranked, register_ids):
                best, joins = ranked[0]
                self.take("id", best, *["Its cells name assets of the register"] * (joins > 0))
            else:
                self.ask("id", "names the asset", [column for column, _ in ranked[:_MOST_OFFERED]])
        known = register_ids or set()
        for cell, rows in export.column("id").counts().items() if known else ():
            if len(ids := ids_within(cell, known)) > 1 and unpadded(cell) not in known:
                self.draft.write(
                    (*here, "values", "id", cell), ", ".join(ids), "The ids are the parts in brackets", rows
                )

    def _is_surely_the_id(self, ranked: list[tuple[Profile, float]], register_ids: set[str] | None) -> bool:
        (best, joins), words = ranked[0], self.export.words
        if best.filled_share < NEARLY_ALL and self.role == "failures":
            return False
        is_named = words.exactly(best.header, "id") or (
            fold(best.header) == "id" and not self.export.headed("id", exactly=False)
        )
        if register_ids:
            return joins >= 0.5 if is_named else joins >= 0.8 and best.distinct > 1
        if self.role == "register":
            has_rival = any(own is not best and own.is_unique for own in self.export.headed("id", exactly=False))
            is_named = is_named or (words.exactly(best.header, "perhaps-id") and not has_rival)
            return bool(is_named) and (best.is_unique or not has_rival)
        rivals = [own for own in self.export.headed("id") if own is not best and own.distinct > best.distinct]
        return bool(is_named) and not rivals

    def settle_date(self) -> None:
        """Settle the column that dates each row, or the three that do."""
        export = self.export
        parts = dict(zip(("year", "month", "day"), export.date_parts, strict=False))
        dates = list(filter(self.is_free, export.dates))
        if self.has("date") or (self.has("year") and self.has("month") and not parts):
            return
        if parts and (self.has("year") or not dates):
            for meaning, column in parts.items():
                if not self.has(meaning):
                    self.take(meaning, column, "The year, the month and the day have a column each")
            return
        filled = [own for own in dates if own.filled_share >= NEARLY_ALL]
        is_named = bool(dates) and export.words.exactly(dates[0].header, "date") > 0
        can_be_filled = is_named and any(self.read_as(own.header) == "date" for own in filled)
        is_written_once = len(dates) == 1 and is_named and dates[0].distinct == dates[0].filled
        if dates and (can_be_filled or is_written_once or (dates[0] in filled and (is_named or len(dates) == 1))):
            self.take("date", dates[0])
        else:
            what = "has the date on which the failure came, or the order was raised" * (self.role == "failures")
            self.ask("date", what or "has the date", sorted(dates, key=lambda own: own not in filled))

    def read_as(self, header: str) -> str:
        """Give the column that a plan would take this header for by itself, if any."""
        meaning = self._headers.meaning(header)
        return meaning.column.name if meaning else ""

    def pass_over_rivals(self) -> None:
        """Map to other each header that a plan would by itself take for a column that another one fills."""
        for header, column in self.export.columns.items():
            usual = self.read_as(header)
            if usual in self.export.found and usual != "date" and self.is_free(column):
                self.draft.write(self.path(header), PASS_THROUGH, f"Another column fits {usual} better", column.filled)


def settle_date_order(draft: Draft, role: str, layouts: Sequence[Export], every: Sequence[Export]) -> None:
    """Settle whether 01/02/2020 has the day first, from the exports' other dates, or else ask."""
    path = ("files", role, "date_order")
    read = [own.column(name) for own in layouts for name in ("installed", "date", "completed", "last_done", "next_due")]
    cells = list(chain.from_iterable(column.values for column in read))
    example = next(filter(_READS_TWO_WAYS.match, cells), "")
    said, shown = draft.said(path), set(orders_shown(cells))
    if said is not None and len(shown) == 1 and said not in shown and not draft.is_answered(path):
        text = f"Do the dates in {layouts[0].name} now have another order? They do not fit the site file's {said}."
        draft.ask(path, text, _ORDERS.items(), min(shown))
        draft.guess(path, min(shown))
        draft.in_doubt.add(role)
    if not example or said is not None or shown:
        return
    orders = _orders_in(layouts) or _orders_in(every)
    if len(orders) == 1:
        reason = "Other dates in these exports show this order of day and month"
        draft.write(path, min(orders), reason, sum(map(len, layouts)), example)
    else:
        text = f"In {layouts[0].name}, does a date such as {quote(example)} have the day first, or the month?"
        draft.ask(path, text, _ORDERS.items())
        draft.guess(path, "dmy")
        draft.in_doubt.add(role)


def _orders_in(exports: Sequence[Export]) -> set[str]:
    dated: list[Labels] = [own.cells for export in exports for own in export.columns.values() if own.holds_dates]
    return set(orders_shown(cell for column in dated for cell in column.values[:_DATES_SEEN]))
