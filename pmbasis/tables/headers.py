"""Matching a file's headers to the columns that a table may hold."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from pmbasis.core.errors import InputError, Problem, quote, some, suggest
from pmbasis.tables.cells import shown
from pmbasis.tables.lab_values import unit_in_header
from pmbasis.tables.likeness import looks_like
from pmbasis.tables.site_lines import site_lines
from pmbasis.tables.spec import ANY_UNIT, PASS_THROUGH, Column, ReadOptions, fold
from pmbasis.tables.table import Table
from pmbasis.tables.units import SCALED_MONEY, unit_named, units_like

_BRACKETED = re.compile(r"(.*?)[(\[]\s*(?:in\s+)?([^()\[\]]*)[)\]]\W*", re.S)
_LAST_WORD = re.compile(r"(.+?)(?:[\s_]in)?[\s_,/-]+([^\s_,/-]+)", re.S)


@dataclass(frozen=True)
class Meaning:
    column: Column
    unit: str | None  # as the header writes it
    rank: int  # mapped by the user, then our own name, then the aliases in order
    tentative: bool = False


class Headers:
    def __init__(self, columns: Sequence[Column], options: ReadOptions, role: str = "data") -> None:
        self.columns, self.role = columns, role
        self._measures = [column for column in columns if column.measure]
        self._names: dict[str, Meaning] = {}
        for column in sorted(
            (own for own in columns if not (own.measure or own.only_if_mapped)), key=lambda column: column.tentative
        ):
            for rank, name in enumerate((column.name, *column.aliases), 1):
                self._names.setdefault(fold(name), Meaning(column, None, rank, column.tentative))
        for column in columns:
            for rank, name in enumerate(column.tentative_aliases, len(column.aliases) + 2):
                self._names.setdefault(fold(name), Meaning(column, None, rank, True))
        self._run_together = {  # LengthFt
            fold(alias + unit): Meaning(column, unit, len(column.aliases), column.tentative)
            for column in columns
            if column.unit and column.unit != ANY_UNIT
            for unit in units_like(column.unit)
            for alias in column.aliases
        }
        self._with_unit = {fold(alias): column for column in columns for alias in column.aliases_with_unit}
        self._mapped: dict[str, Meaning | None] = {}
        for header, target in options.columns.items():
            found = next((Meaning(own, None, 0) for own in columns if own.only_if_mapped and own.name == target), None)
            found = found or self.known(target)
            if found is None and target != PASS_THROUGH:
                raise InputError(
                    f"The header {quote(header)} is mapped to {quote(target)}, which is not a column. "
                    + suggest(target, [*(column.name for column in columns), PASS_THROUGH])
                )
            own = next((unit for _, unit in _splits(header) if unit_named(unit)), None)
            own = scaled[0] if (scaled := SCALED_MONEY.search(header)) else own
            if found and found.column.is_reading:
                own = unit_in_header(re.split(r"[(\[]", header)[0], header) or own
            has_unit = found and (found.column.unit or found.column.is_reading)
            self._mapped[fold(header)] = found and Meaning(found.column, (own or found.unit) if has_unit else None, 0)

    def meaning(self, header: str) -> Meaning | None:
        header = shown(header).strip()[:200]
        return self._mapped[fold(header)] if fold(header) in self._mapped else self.known(header)

    def known(self, header: str) -> Meaning | None:
        for column in self._measures:
            if (unit := unit_in_header(column.measure, header)) is not None:
                return Meaning(column, unit or None, 1, column.tentative)
        for stem, unit in _splits(header):
            found = self._names.get(fold(stem))
            if found and (_BRACKETED.fullmatch(header) or (found.column.unit and unit_named(unit))):
                return replace(found, unit=unit)
            if (other := self._with_unit.get(fold(stem))) and unit_named(unit) in units_like(other.unit or ""):
                return Meaning(other, unit, len(other.aliases) + 2, tentative=True)
        if found := self._names.get(fold(header)):
            if found.column.unit and unit_named(header):  # a header such as "hours"
                return replace(found, unit=header)
            return replace(found, unit=found.column.unit) if found.rank == 1 and found.column.needs_unit else found
        return self._run_together.get(fold(header))

    def is_mapped(self, header: str) -> bool:
        return fold(header) in self._mapped

    def _spare(self, header: str, taken: Collection[str]) -> Column | None:
        free = (column for column in self.columns if column.name not in taken)
        return next((column for column in free if fold(header) in map(fold, column.spare_aliases)), None)

    def assign(
        self, header: Sequence[str], table: Table, row: int | None, supplied: Collection[str]
    ) -> dict[int, Meaning]:
        """Which position is read as which column. `supplied` columns come from the site file instead."""
        found = {at: meaning for at, text in enumerate(header) if (meaning := self.meaning(text))}
        found = {at: meaning for at, meaning in found.items() if meaning.column.name not in supplied}
        given = {*supplied, *(meaning.column.name for meaning in found.values())}
        given_in_effect = given | {meaning.column.stands_in_for for meaning in found.values()}
        problems = []

        def problem(kind: str, at: int | None, message: str, remedy: str) -> None:
            column = None if at is None else header[at]
            problems.append(Problem(kind=kind, file=table.name, row=row, column=column, message=message, remedy=remedy))

        for column in self.columns:
            places = sorted((at for at in found if found[at].column is column), key=lambda at: found[at].rank)
            if column.required and not column.may_be_absent and column.name not in given_in_effect:
                problem("Missing column", None, *missing_column(column, header, table.role))
            if places and (column.required or column.stands_in_for not in (None, *given)):
                found[places[0]] = replace(found[places[0]], tentative=False)  # the file cannot do without it
            for at in places[1:]:
                first, other = found[places[0]], found[at]
                if (
                    not other.tentative
                    and not column.is_reading
                    and first.unit
                    and other.unit
                    and unit_named(first.unit) != unit_named(other.unit)
                ):
                    continue  # metres in one column and feet in another
                is_mapped_twice = not other.rank and fold(header[at]) == fold(header[places[0]])  # as SAP's Description
                if first.rank == other.rank and not other.tentative and not (is_mapped_twice and not column.required):
                    problem(
                        "Repeated column",
                        at,
                        f"a second column means {column.name!r}.",
                        "Rename one of them, or map it to other in the site file.",
                    )
                if spare := self._spare(header[at], given):
                    found[at] = Meaning(spare, None, other.rank, tentative=True)
                    given.add(spare.name)
                    continue
                read = quote(header[places[0]])
                table.warn(
                    "column-repeated",
                    f"{read} is read as {column.name}, so {quote(header[at])} is not. To read the second instead, map "
                    f"it to {column.name} and the first to other in the site file.",
                )
                del found[at]
        for at, meaning in list(found.items()):
            if (remedy := _unit_remedy(meaning)) and meaning.tentative:
                del found[at]
            elif remedy:
                problem("Unknown unit", at, f"the unit {quote(meaning.unit or '')} does not fit this column.", remedy)
        if problems:
            raise InputError(f"{table.name}: the header cannot be used.", problems)
        for missing in sorted(self._mapped.keys() - set(map(fold, (*header, *table.headers_before)))):
            table.warn(
                "header-not-found",
                f"the site file maps the header {quote(missing)}, which the file does not have, so that line has no "
                f"effect. Check it under files.{table.role}.columns.",
            )
        return found


def missing_column(column: Column, header: Sequence[str], role: str) -> tuple[str, str]:
    """Say that a column is missing, and which header may be meant for it."""
    close = [text for text in header if looks_like(text, column)]
    lines = site_lines(role, columns={close[0] if close else "YOUR HEADER": column.name})
    return (
        f"there is no column {column.name!r} among {some(map(quote, filter(None, header)), 12)}.",
        (f"Is it {' or '.join(map(quote, close[:3]))}? " if close else "")
        + f"Rename the header, or map it in the site file: {lines}.",
    )


def _splits(header: str) -> list[tuple[str, str]]:
    return [(m[1], m[2]) for pattern in (_BRACKETED, _LAST_WORD) if (m := pattern.fullmatch(header.strip()))]


def _unit_remedy(meaning: Meaning) -> str | None:
    wanted = meaning.column.unit
    if not meaning.unit or wanted in (None, ANY_UNIT) or unit_named(meaning.unit) in units_like(wanted):
        return None
    return "Give plain amounts." if wanted == "money" else f"Use one of: {', '.join(units_like(wanted))}."
