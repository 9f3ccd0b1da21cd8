"""Warnings about the columns of a table that are not read, so that none is ignored in silence."""

import re
from collections.abc import Collection, Mapping

from pmbasis.core.errors import quote, some
from pmbasis.core.figures import counted
from pmbasis.core.labels import Labels
from pmbasis.core.notices import Notice
from pmbasis.tables.date_column import is_date_pattern
from pmbasis.tables.headers import Headers, Meaning
from pmbasis.tables.likeness import looks_like
from pmbasis.tables.row_kinds import RowKinds, event_meant, row_kinds
from pmbasis.tables.site_lines import site_lines
from pmbasis.tables.spec import PASS_THROUGH, Column, fold, fold_name
from pmbasis.tables.table import Table
from pmbasis.tables.units import unit_named

_VALUES_SHOWN = 12
_COUNT = re.compile(r"(?:failure)?count|qty|quantity|(?:n|no|num|number)?(?:of)?failures|occurrences")
_LENGTH_HINTS = {"ft": "ft$|foot|feet", "miles": "mile", "km": "km$|kilomet", "yd": "yd$|yard"}


def say_what_is_unread(table: Table, headers: Headers, used: Collection[str]) -> None:
    """Name the columns that are neither read nor `used` in another way, and warn of those that seem to matter."""
    accounted_for = {*map(fold_name, used), *(fold_name(header) for header, _ in table.cells.values())}
    unread = [header for header in table.other if fold_name(header) not in accounted_for]
    unexplained = {
        header: table.other[header]
        for header in unread
        if header not in table.unread and not headers.is_mapped(header) and table.other[header].test(bool).any()
    }
    table.unread = unread
    kinds = [found for header, cells in unexplained.items() if (found := row_kinds(header, cells, table.role))]
    _warn_of_row_kinds(table, kinds)
    defaulted = [column for column in headers.columns if _takes_default(table, column)]
    for header, cells in unexplained.items():
        before = len(table.notices)
        if header not in (found.header for found in kinds):
            _warn_of_likeness(table, header, cells, defaulted)
        if len(table.notices) > before:
            table.doubts[header] = table.notices[-1]
    if table.role == "data":  # a plan's inputs always have other columns, so a plan lists them apart from its warnings
        table.notices += unread_notice(table)


def unread_notice(table: Table) -> list[Notice]:
    message = f"{table.name}: these columns are not read: {', '.join(map(quote, table.unread))}."
    return [Notice("unread-columns", message)] * bool(table.unread)


def unread_by_file(*tables: Table | None) -> dict[str, list[str]]:
    unread: dict[str, list[str]] = {}
    for table in tables:
        if table is not None and table.unread:
            unread[table.name if table.name not in unread else f"{table.name} ({table.role})"] = table.unread
    return unread


def warn_of_brackets(table: Table, header: str, meaning: Meaning) -> None:
    """Warn if words in a header's brackets are ignored. "Retired (planned)" is read as retired, which may be wrong."""
    words = meaning.unit
    if (
        words
        and meaning.rank
        and not meaning.column.is_reading
        and not (meaning.column.reads_brackets and re.search(r"(?i)[\d=/%α]| or |per |fpmh", words))
        and not unit_named(words)
        and not is_date_pattern(words)
    ):
        name = meaning.column.name
        table.warn(
            "brackets-unread",
            f"{quote(header)} is read as {name}, and the {quote(words)} in its brackets is ignored because it is not "
            "a known unit. If the column means something else, write "
            f"{site_lines(table.role, columns={header: PASS_THROUGH})} in the site file. If it does mean {name}, map "
            f"the header to {name} there to end this warning.",
        )


def _takes_default(table: Table, column: Column) -> bool:
    if column.stands_in_for and table.has(column.stands_in_for):
        return False
    return not table.has(column.name) or (not column.required and not table.cells[column.name][1].test(bool).all())


def _holds_values_of(cells: Labels, column: Column) -> bool:
    """Yes and no could be the values of any column."""
    if column.kind != "choice" or "yes" in column.choices:
        return False
    known = {fold(name) for value, names in column.choices.items() for name in (value, *names)}
    return all(fold(value) in known for value in cells.values if value)


def _warn_of_likeness(table: Table, header: str, cells: Labels, defaulted: list[Column]) -> None:
    alike = [column for column in defaulted if _holds_values_of(cells, column)]
    alike = [column for column in defaulted if looks_like(header, column)] or alike
    if alike:
        names = " or ".join(column.name for column in alike[:3])
        meant = _with_own_unit(header, alike[0])
        other_unit = " (use length_ft if it is in feet)" * (meant == "length_m")
        table.warn(
            "looks-like-a-column",
            f"the column {quote(header)} is not read, though it looks like our {names} column. If it means "
            f"{meant}{other_unit}, write {site_lines(table.role, columns={header: meant})} in the site file. If it "
            f"means something else, write {PASS_THROUGH} in place of {meant} to end this warning.",
        )
    elif table.role == "failures" and _COUNT.fullmatch(fold(header)) and set(cells.counts()) - {"", "1"}:
        table.warn(
            "looks-like-a-column",
            f"each row counts as one failure, whatever {quote(header)} says. If it is the number of failures, write "
            f"{site_lines(table.role, columns={header: 'count'})} in the site file. If not, write {PASS_THROUGH} in "
            "place of count.",
        )


def _with_own_unit(header: str, column: Column) -> str:
    """Footage means length_ft, and the line that we suggest must not make metres of it."""
    units = [unit for unit, hint in _LENGTH_HINTS.items() if column.unit == "m" and re.search(hint, fold(header))]
    return f"length_{units[0]}" if units else column.name


def listed_counts(counts: Mapping[str, int]) -> str:
    """List a column's values for a message, each with the number of rows that have it."""
    listed = (f"{quote(value) if value else 'blank'} ({counted(count, 'row')})" for value, count in counts.items())
    return some(listed, _VALUES_SHOWN)


def _warn_of_row_kinds(table: Table, kinds: list[RowKinds]) -> None:
    if not kinds:
        return
    described = " ".join(
        f"The column {quote(found.header)} looks like {found.what}: {listed_counts(found.counts)}." for found in kinds
    )
    outcome = {"register": "is planned as an asset in service", "failures": "counts as a failure"}
    if table.has("event"):
        outcome["failures"] = "is counted, whatever its status"
    lines = site_lines(table.role, where={found.header: found.suggestion for found in kinds})
    table.warn(
        "rows-not-chosen",
        f"every row {outcome.get(table.role, 'counts')}. {described} If only some rows should count, check these "
        f"values and write {lines} in the site file. If every row does count, map the column to {PASS_THROUGH} there "
        "to end this warning." + (_event_advice(kinds) if table.role == "failures" and not table.has("event") else ""),
    )
    table.doubts |= {found.header: table.notices[-1] for found in kinds}


def _event_advice(kinds: list[RowKinds]) -> str:
    for found in kinds:
        if found.what == "an order type":
            events = {value: event_meant(value) or "failure, minor or done" for value in list(found.counts)[:12]}
            lines = site_lines("failures", columns={found.header: "event"}, values={"event": events})
            return f" To keep the planned orders for the review, write {lines} instead."
    return ""


def say_read(table: Table, header: str) -> None:
    """Withdraw what was said of a column as one that is not read."""
    table.unread = [own for own in table.unread if own != header]
    doubt = table.doubts.pop(header, None)
    if doubt in table.doubts.values():  # it is about another column too
        doubt = None
    table.notices = [own for own in table.notices if own.kind != "unread-columns" and own != doubt]
    table.notices += unread_notice(table)
