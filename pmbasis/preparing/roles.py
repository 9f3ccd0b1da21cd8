"""What each table is: the register, the work orders, the PMs or the test results."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pmbasis.core.errors import InputError, quote, some
from pmbasis.core.figures import counted
from pmbasis.core.notices import Notice
from pmbasis.preparing.columns import MOSTLY, Profile
from pmbasis.preparing.draft import Draft
from pmbasis.preparing.exports import Export, as_one
from pmbasis.preparing.kinds_of_work import KindsOfWork
from pmbasis.preparing.results import Option
from pmbasis.records.programme.interval_words import is_an_interval
from pmbasis.tables.ids import unpadded
from pmbasis.tables.spec import fold

ROLES = {
    "register": "The list of assets",
    "failures": "Work orders, or a log of failures or stoppages",
    "programme": "The list or the schedule of PMs",
    "tests": "Test results or condition readings",
}
OTHER_SHEETS = "*"  # as the sheet in an answer, it stands for those whose role is not plain. They can only be ignored.
_IGNORE = {"ignore": "None of these: do not read it"}


class Seems(NamedTuple):
    """The roles that a table seems to have. They are sure where both its headers and its cells show them."""

    roles: tuple[str, ...] = ()
    is_sure: bool = False


def seems_to_be(export: Export, kinds: KindsOfWork) -> Seems:
    """Judge a table by itself."""
    ids = export.ids(None)
    if not len(export) or not ids:
        return Seems()
    named_ids = export.headed("id") or export.headed("perhaps-id") or export.headed("id", exactly=False)
    is_named = bool(named_ids)
    each_once = named_ids[0].is_unique if export.headed("id") else any(own.is_unique for own in named_ids)
    has_orders = bool(export.headed("order")) or any(weight > 1 for _, weight in kinds.candidates(export))
    installed = export.headed("installed", lambda own: own.may_hold_dates)
    dates = [own for own in export.dates if own not in installed and _dates_its_rows(export, own)]
    is_dated = bool(dates or export.date_parts)

    if export.ticks:
        return Seems(("programme",), is_named)
    if is_an_interval(export.parts[0].sheet or "") and not is_dated and not export.intervals:
        return Seems(("programme",), is_named)
    if export.headed("result") and is_dated and not has_orders:
        return Seems(("tests",), is_named)
    if export.intervals and export.words.rank(export.intervals[0].header, "interval") > has_orders:
        is_also_a_log = has_orders and is_dated and export.intervals[0].filled_share < 1
        return Seems(("failures", "programme") if is_also_a_log else ("programme",), is_named)
    if is_dated and has_orders:
        return Seems(("failures",), True)
    describes = installed or export.headed("name") or export.headed("group") or "group" in map(fold, export.columns)
    is_dated_as_a_log = bool(dates) and export.words.exactly(dates[0].header, "date") > 0.9
    if each_once and describes and not is_dated_as_a_log:
        return Seems(("register",), bool(installed) or not is_dated or len(export) > 20)
    if (export.intervals or export.headed("interval")) and not is_dated:
        return Seems(("programme",))
    if installed and is_named and not is_dated:
        return Seems(("register",))
    if is_dated and dates and all(export.words.rank(own.header, "next_due") > 1 for own in dates):
        return Seems(("programme",), is_named)
    if is_dated and any(not own.holds_numbers or own in named_ids for own, _ in ids):
        return Seems(
            ("failures",),
            bool(export.headed("id") or "id" in export.columns) and bool(export.headed("date") or export.date_parts),
        )
    return Seems(("register",) if each_once else ())


def _dates_its_rows(export: Export, column: Profile) -> bool:
    """Tell whether most rows have a date in this column; or whether it heads the rows of each day."""
    heads_days = (
        export.words.exactly(column.header, "date") and column.is_filled[0] and column.distinct == column.filled
    )
    return column.filled_share > 0.5 or bool(heads_days and column.filled > 2)


@dataclass
class Roles:
    """The tables of each role, the chief one first."""

    tables: dict[str, list[Export]] = field(default_factory=lambda: {role: [] for role in ROLES})

    def add(self, export: Export, roles: Sequence[str]) -> None:
        for role in roles:
            if role in ROLES:
                self.tables[role].append(export)

    def of(self, export: Export) -> list[str]:
        return [role for role, tables in self.tables.items() if export in tables]

    def layouts(self, role: str) -> list[Export]:
        """Give a role's tables, with those of one layout put together."""
        alike: list[list[Export]] = []
        for export in self.tables[role]:
            if group := next((own for own in alike if export.is_like(own[0])), None):
                group.append(export)
            else:
                alike.append([export])
        return [as_one(group) for group in alike]

    def arguments(self, role: str) -> list[str]:
        """List a role's files as the command line names them."""
        return list(dict.fromkeys(own.argument for own in self.tables[role]))


def settle_roles(draft: Draft, exports: Sequence[Export], kinds: KindsOfWork) -> Roles:
    """Give each table its roles: by the site file, by strong evidence, or for now by the answer that is suggested."""
    roles, left = Roles(), []
    seems = {export: seems_to_be(export, kinds) for export in exports}
    for export in exports:
        if (said := _said(draft, export, seems)) is None:
            left.append(export)
        else:
            roles.add(export, said)

    left.sort(key=lambda own: (not seems[own].is_sure, len(seems[own].roles), -_merit(own, seems[own], exports)))
    doubtful = []
    for export in left:
        if not _settle(draft, roles, export, seems[export]):
            doubtful.append(export)
    for export in doubtful:
        if like := _like_table(roles, export):  # which is asked about, so that one answer serves both
            draft.guess(("roles", export.parts[0].name), ", ".join(roles.of(like)))
            roles.add(export, roles.of(like))
        else:
            _ask_or_pass_over(draft, roles, export, seems, doubtful)

    _check_one_file(roles)
    return roles


def _said(draft: Draft, export: Export, seems: dict[Export, Seems]) -> list[str] | None:
    """Give the roles that the site file gives to a table. An earlier draft may name only its sheet.

    A role that is given to a whole workbook goes to the sheet that fits it best, which then gets a line of its own.
    """
    part = export.parts[0]
    if (said := draft.said(("roles", part.name))) is not None:
        return _listed(said)
    if (of_file := draft.said(("roles", part.file.name))) is None:
        return [role for role in ROLES if part.sheet and draft.said(("files", role, "sheet")) == part.sheet] or None
    if _listed(of_file) == ["ignore"]:
        return ["ignore"]
    sheets = [own for own in seems if own.parts[0].file is part.file]
    best = {role: max(sheets, key=lambda own: (role in seems[own].roles, len(own))) for role in _listed(of_file)}
    if own_roles := [role for role, sheet in best.items() if sheet is export]:
        draft.write(("roles", part.name), ", ".join(own_roles), "It fits the role of its file best", len(export))
    return own_roles or None


def _listed(said: str | list[str]) -> list[str]:
    return [role.strip() for role in said.split(",")] if isinstance(said, str) else list(said)


def _merit(export: Export, seems: Seems, exports: Sequence[Export]) -> float:
    """Of two tables that could have one role, the longer is the chief; but a register is the one that others name."""
    if seems.roles != ("register",):
        return len(export) * (2 if export.headed("order") and export.headed("cost") else 1)
    ids = ids_of(export)
    others = (own for own in exports if own is not export and (own.dates or own.intervals))
    return len(export) * (0.01 + sum(max((joins for _, joins in own.ids(ids)), default=0) for own in others))


def ids_of(register: Export) -> set[str]:
    """Give the ids of a table that may be a register."""
    column = register.columns[register.found["id"]] if "id" in register.found else register.ids(None, unique=True)[0][0]
    return set(map(unpadded, column.cells.values)) - {""}


def _settle(draft: Draft, roles: Roles, export: Export, seems: Seems) -> bool:
    """Write a table's roles where the evidence is strong, and tell whether that was so."""
    path = ("roles", export.parts[0].name)
    if like := _like_table(roles, export):
        draft.write(path, ", ".join(roles.of(like)), f"It has the same columns as {like.name}", len(export))
        roles.add(export, roles.of(like))
        return True
    free = [
        role for role in seems.roles if not any(_comes_before(draft, own, export, role) for own in roles.tables[role])
    ]
    if seems.is_sure and free:
        draft.write(path, ", ".join(free), "Its headers and its cells both fit", len(export))
        roles.add(export, free)
        return True
    return False


def _like_table(roles: Roles, export: Export) -> Export | None:
    """Find the work orders or the PMs that have this table's columns. In one workbook, a header may have changed."""

    def is_like(other: Export) -> bool:
        is_of_one_book = other.parts[0].file is export.parts[0].file and len(other.columns) == len(export.columns) > 3
        return export.is_like(other) or (is_of_one_book and len(export.columns.keys() - other.columns.keys()) == 1)

    tables = (
        own for role in ("failures", "programme") for own in roles.tables[role] if "register" not in roles.of(own)
    )
    return next(filter(is_like, tables), None) if len(export) else None


def _comes_before(draft: Draft, holder: Export, export: Export, role: str) -> bool:
    """A shorter table that an answer has just added to the work orders or the PMs does not displace the chief one."""
    is_added = draft.is_answered(("roles", holder.parts[0].name)) and role in ("failures", "programme")
    return not is_added or len(holder) >= len(export)


def _adds_no_asset(export: Export, roles: Roles) -> bool:
    ids = export.ids(ids_of(roles.tables["register"][0]))
    return bool(ids) and ids[0][1] == 1


def _ask_or_pass_over(
    draft: Draft, roles: Roles, export: Export, seems: dict[Export, Seems], doubtful: list[Export]
) -> None:
    """Ask what a table is. The other sheets of a workbook that has served already share one question."""
    part, could_be = export.parts[0], seems[export].roles
    if not could_be and not roles.tables["register"] and _is_named_by_others(export, roles):
        could_be = ("register",)
    free = [role for role in could_be if not roles.tables[role]]
    has_served = any(own.parts[0].file is part.file for tables in roles.tables.values() for own in tables)
    is_needed = not roles.tables["register"] and not roles.tables["failures"] and not roles.tables["programme"]
    if part.sheet and draft.said(("roles", f"{part.file.name}#{OTHER_SHEETS}")):
        return
    names_assets = bool(roles.tables["register"]) and _adds_no_asset(export, roles)
    could_fill_a_role = not has_served and not (roles.tables["failures"] and roles.tables["programme"])
    if names_assets and could_be in ((), ("register",)) and (seems[export].is_sure or not could_fill_a_role):
        _say_not_used(draft, export, "it lists assets that the register has too, and holds no work orders or PMs")
    elif part.sheet and not could_be and not is_needed and not names_assets:
        _say_not_used(draft, export, "it has no column of assets with dates or intervals")
    elif part.sheet and has_served and seems[export].roles:
        sheets = [own for own in doubtful if own.parts[0].file is part.file and seems[own].roles and not roles.of(own)]
        _ask_about_sheets(draft, sheets, seems)
    else:
        suggested = free or [role for role in could_be if role != "register" and not _overlaps(export, roles, role)]
        is_unclear = is_needed or (not free and not seems[export].is_sure and (bool(suggested) or names_assets))
        rivals = [roles.tables[role][0].name for role in could_be if roles.tables[role] and role != "register"]
        beside = f" It would be read together with {some(rivals)}, so leave it out if it repeats that." * bool(rivals)
        draft.ask(
            ("roles", part.name),
            f"What is {export.name}? {export.described()}{beside}",
            (ROLES | _IGNORE).items(),
            ",".join(free) or (None if is_unclear else ",".join(suggested) or "ignore"),
            blocks=bool(could_be) or is_needed or names_assets or bool(export.dates),
        )
        if free:
            draft.guess(("roles", part.name), ", ".join(free))
            draft.in_doubt.update(free if seems[export].roles else ROLES)  # the other tables' ids go by the register's
            roles.add(export, free)
        elif not could_be:
            _say_not_used(draft, export, "it is not known what it is")


def _is_named_by_others(export: Export, roles: Roles) -> bool:
    """Tell whether a table lists, once each, the assets that the work orders or the PMs name."""
    ranked = export.ids(None, unique=True)
    if not ranked or not ranked[0][0].is_unique:
        return False
    others = (*roles.tables["failures"], *roles.tables["programme"])
    return any(joins > MOSTLY for own in others for _, joins in own.ids(ids_of(export))[:1])


def _overlaps(export: Export, roles: Roles, role: str) -> bool:
    """Tell whether many of a table's order numbers are also in the chief table of this role."""
    chief = roles.tables[role][0]
    known = {unpadded(cell) for own in chief.headed("order") for cell in own.cells.values} - {""}
    return any(own.share(lambda cell: unpadded(cell) in known) > 1 - MOSTLY for own in export.headed("order"))


def _ask_about_sheets(draft: Draft, sheets: list[Export], seems: dict[Export, Seems]) -> None:
    file = sheets[0].parts[0].file.name
    listed = "; ".join(
        f"{quote(str(own.parts[0].sheet))} has {counted(len(own), 'row')} under {some(map(quote, own.columns), 4)}"
        for own in sheets[:6]
    )
    options = [
        Option(
            label=f"Read {quote(str(own.parts[0].sheet))} as: {ROLES[role]}",
            answers={f"roles.{own.parts[0].name}": role},
        )
        for own in sheets
        for role in seems[own].roles
    ]
    text = (
        f"Can the other sheets of {file} be left out? Leave out a sheet that only repeats or sums up one that is read. "
        f"{listed}."
    )
    draft.ask(("roles", f"{file}#{OTHER_SHEETS}"), text, [("ignore", "Yes, leave them out")], "ignore", more=options)


def _say_not_used(draft: Draft, export: Export, why: str) -> None:
    part = export.parts[0]
    name = part.file.name + f", sheet {part.sheet}" * bool(part.sheet)
    message = f"{name}: this table is not used, since {why}. To have it read, answer roles.{part.name} with its role."
    draft.notices.append(Notice("file-not-used", message))


def _check_one_file(roles: Roles) -> None:
    for role in ("register", "tests"):
        if len(files := roles.arguments(role)) > 1:
            raise InputError(
                f"Only one file can have the role {role}, and {some(files)} both have it. Put their rows in one file, "
                "or give all but one the role ignore."
            )
