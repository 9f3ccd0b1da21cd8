"""The register: its columns, each row's type, and the defaults that were used."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from pmbasis.basis.codes import CATEGORIES, TEMPLATE_COLUMNS
from pmbasis.basis.knowledge import Basis, ResolvedType
from pmbasis.basis.stressors import parse_stressors
from pmbasis.core.arrays import Flags, Floats
from pmbasis.core.errors import InputError, Problem, some
from pmbasis.core.inputs import Source
from pmbasis.core.labels import Labels, split_by
from pmbasis.planning.matching import Matcher
from pmbasis.planning.results import RejectedRow
from pmbasis.tables.reader import read_table
from pmbasis.tables.records import ASSET_COLUMNS, check_service_dates
from pmbasis.tables.spec import Column, ReadOptions, fold, same_case
from pmbasis.tables.table import Table
from pmbasis.tables.values import PLACEHOLDERS

SKIP_ADVICE = "Correct them, or go on without them with --skip-bad-rows."
_CATEGORY_HEADERS = {
    "importance": ("criticality",),
    "duty": ("duty cycle",),
    "service": ("service condition", "environment"),
}
_CATEGORY_SPELLINGS = {"minor": ("non-critical",), "high": ("hi",), "low": ("lo",)}


def last_done_column(task: str) -> str:
    return "last_" + task.replace("-", "_")


def register_columns(basis: Basis) -> list[Column]:
    columns = [
        *ASSET_COLUMNS,
        Column("type", aliases=("type id",)),
        Column("group"),
        Column("stressors", aliases=("stressor",)),
        Column(
            "temperature_c",
            "number",
            ("temperature", "operating temperature", "conductor temperature", "temp"),
            unit="°C",
            at_least=-100,
            at_most=1000,
        ),
        Column("failure_cost", "number", unit="money", at_least=0, at_most=1e15),
        Column("replacement_cost", "number", unit="money", above=0, at_most=1e15),
        Column("repair_cost", "number", unit="money", at_least=0, at_most=1e15),
        Column("replacement_type"),
        Column("on_failure", "choice", choices={"patch": (), "renew": ()}),
        Column("from", aliases=("from node", "from bus")),
        Column("to", aliases=("to node", "to bus")),
    ]
    choices: dict[str, tuple[str, ...]]
    for name, values in CATEGORIES.items():
        choices = {value: _CATEGORY_SPELLINGS.get(value, ()) for value in values}
        columns.append(Column(name, "choice", _CATEGORY_HEADERS[name], choices=choices))
    for task, found in basis.known.tasks.items():
        if not found.renews:
            columns.append(Column(last_done_column(task), "date", tuple(f"last {a}" for a in found.aliases)))
    for name, attribute in basis.known.attributes.items():
        aliases = tuple(attribute.aliases)
        choices = {value: (value, *found.aliases) for value, found in attribute.values.items()}
        if attribute.kind == "rating":
            columns.append(Column(name, "number", aliases, unit=attribute.unit, above=0, at_most=attribute.highest))
        elif attribute.kind == "count":
            words = {"1": choices.get("yes", ()), "0": choices.get("no", ())}
            columns.append(Column(name, "integer", aliases, at_least=0, at_most=attribute.highest, choices=words))
        else:
            columns.append(Column(name, "choice", aliases, choices=choices, ambiguous=attribute.ambiguous))
    return columns


@dataclass
class Register:
    """The rows that were accepted, retired ones too. A row with only a group has the type ""."""

    table: Table
    rows_in: int
    rejected: list[RejectedRow]
    types: dict[str, ResolvedType]
    type: Labels
    replacement_type: Labels
    stressors: Labels
    assumed: dict[str, Flags] = field(default_factory=dict)
    notes: list[tuple[str, Flags]] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.table)

    def attribute(self, name: str, types: Labels | None = None) -> Labels:
        by_type = {key: kind.definition.attributes.get(name, "") for key, kind in self.types.items()}
        return (self.type if types is None else types).map(lambda key: by_type.get(key, ""))

    def category(self, name: str) -> Labels:
        return self.table.labels(name).map(lambda value: value or CATEGORIES[name][0])

    def template_column(self) -> Labels:
        codes = np.zeros(len(self), np.int32)
        for name, values in CATEGORIES.items():
            codes = 2 * codes + self.category(name).equals(values[1])
        return Labels(codes.astype(np.int32), TEMPLATE_COLUMNS)

    def group(self, basis: Basis) -> Labels:
        return _one_spelling(self.table.labels("group")).fill(self.default_group(basis, self.type))

    def default_group(self, basis: Basis, types: Labels) -> Labels:
        """What identifies the type, such as the insulation; or else the type."""
        group = types
        for name, attribute in basis.known.attributes.items():
            group = self.attribute(name, types).fill(group) if attribute.identifies else group
        return group

    def length_m(self, basis: Basis) -> Floats:
        return self.table.numbers("length_m", basis.number("reference_length"))


def _one_spelling(labels: Labels) -> Labels:
    """Labels that differ only in case or spacing are one; the first in sorted order names it."""
    spelling = {same_case(value): value for value in sorted(labels.values, reverse=True)}
    return labels.map(lambda value: spelling[same_case(value)])


def read_register(
    source: Source, basis: Basis, options: ReadOptions, as_of: date | None, has_log: bool, skip_bad_rows: bool
) -> Register:
    """With no `as_of`, a later installation is no error."""
    table = read_table(source, register_columns(basis), options, role="register", today=as_of)
    identifying = [
        "type",
        *(name for name, found in basis.known.attributes.items() if found.identifies),
        "group",
    ]
    if not any(map(table.has, identifying)):
        message = f"none of the columns {', '.join(identifying)} is among {some(table.other, 12) or 'its headers'}."
        remedy = "Add one, or map a header to it under files.register.columns in the site file."
        raise InputError(
            f"{table.name}: the header cannot be used.",
            [Problem(kind="Missing column", file=table.name, message=message, remedy=remedy)],
        )
    check_service_dates(table)
    if as_of:
        future = table.dates("installed") > np.datetime64(as_of)
        table.flag(
            future,
            "installed",
            "Impossible date",
            f"it is after the plan's date, {as_of}.",
            "Correct it, or --as-of.",
        )
    rows = _Rows(table, basis)
    types, replacements = rows.types(identifying, has_log), rows.named_types("replacement_type")
    stressors = rows.stressors()
    rows.check_temperatures(types)
    rows.check_temperatures(replacements)
    kept = ~table.bad()
    if not skip_bad_rows or not kept.any():
        table.stop_on_problems(SKIP_ADVICE if kept.any() else "")
    by_row: dict[int | None, list[Problem]] = {}
    for problem in table.problems:
        by_row.setdefault(problem.row, []).append(problem)
    ids = table.labels("id")
    register = Register(
        table.take(kept),
        len(table),
        [
            RejectedRow(row=table.rows[at], id=ids.at(at), problems=by_row[int(table.rows[at])])
            for at in np.flatnonzero(~kept).tolist()
        ],
        rows.kinds,
        types.take(kept),
        replacements.take(kept),
        stressors.take(kept),
        {name: where[kept] for name, where in rows.assumed.items()},
        [(text, where[kept]) for text, where in rows.notes.items()],
    )
    register.assumed |= {name: register.table.labels(name).equals("") for name in CATEGORIES}
    register.notes += _rating_notes(register, basis)
    return register


def _rating_notes(register: Register, basis: Basis) -> Iterator[tuple[str, Flags]]:
    for name, attribute in basis.known.attributes.items():
        if attribute.kind == "rating" and register.table.has(name):
            rated = {key: kind.definition.ratings.get(name) for key, kind in register.types.items()}
            top = np.array([(rated.get(key) or (0, np.nan))[1] for key in register.type.values])[register.type.codes]
            values = register.table.numbers(name)
            outside = (values > top) | ((values < attribute.lowest) & ~np.isnan(top))
            yield (
                f"Its {name} is outside the range of its type's model, so the rate is an extrapolation.",
                outside,
            )


class _Rows:
    """Checks that need the knowledge. Each distinct combination of cells is worked out once."""

    def __init__(self, table: Table, basis: Basis) -> None:
        self.table, self.basis, self.matcher = table, basis, Matcher(basis)
        self.kinds: dict[str, ResolvedType] = {}
        self.assumed: dict[str, Flags] = {}
        self.notes: dict[str, Flags] = {}

    def _mark(self, marks: dict[str, Flags], key: str) -> Flags:
        if key not in marks:
            marks[key] = np.zeros(len(self.table), bool)
        return marks[key]

    def named_types(self, column: str) -> Labels:
        spelled = {fold(name): name for name in self.basis.type_ids}
        labels, found = self.table.labels(column), {}
        for text, rows in labels.groups():
            if text and text.casefold() not in PLACEHOLDERS:
                try:
                    kind = self.basis.type(text if text in self.basis.type_ids else spelled.get(fold(text), text))
                    self.kinds[kind.id], found[text] = kind, kind.id
                except InputError as error:
                    self.table.flag(rows, column, "Unknown type", error.message, "")
        return labels.map(lambda text: found.get(text, ""))

    def _stated(self) -> dict[str, Labels]:
        stated = {}
        for name, attribute in self.basis.known.attributes.items():
            if attribute.kind == "choice":
                stated[name] = self.table.labels(name)
            elif attribute.kind == "count":
                stated[name] = Labels(
                    np.minimum(self.table.numbers(name, -1) + 1, 2).astype(np.int32), ["", "no", "yes"]
                )
        return stated

    def types(self, identifying: list[str], has_log: bool) -> Labels:
        table, named, stated = self.table, self.named_types("type"), self._stated()
        grouped, bad = ~table.labels("group").equals(""), table.bad()
        codes, found = np.zeros(len(table), np.int32), [""]
        for rows in split_by(named.codes, grouped, bad, *(labels.codes for labels in stated.values())):
            values = {name: labels.at(rows[0]) for name, labels in stated.items()}
            if name := named.at(rows[0]):
                kind, contradicting = self.matcher.named(self.kinds[name], values)
                for column in contradicting:
                    self._mark(self.notes, f"Its {column} column contradicts its type; the type is used.")[rows] = True
            elif any(values.get(column) for column in identifying):
                try:
                    kind = self.matcher.match(values)
                except InputError as error:
                    table.flag(rows, None, "No matching type", error.message, "Name a type, or add one as knowledge.")
                    continue
                for column in kind.definition.attributes.keys() - self.matcher.telling(values).keys():
                    self._mark(self.assumed, column)[rows] = True
            else:
                if not bad[rows[0]] and not (grouped[rows[0]] and has_log):
                    message = (
                        "it has only a group, whose rate must come from a failure log."
                        if grouped[rows[0]]
                        else "nothing says what it is."
                    )
                    remedy = f"Fill in {' or '.join(identifying[:-1])}, or give a group and --failures."
                    table.flag(rows, None, "No type", message, remedy)
                continue
            self.kinds[kind.id], codes[rows] = kind, len(found)
            found.append(kind.id)
        return Labels(codes, []).spread(found)

    def stressors(self) -> Labels:
        labels, found = self.table.labels("stressors"), {}
        for text, rows in labels.groups():
            try:
                found[text] = parse_stressors(text, self.basis.known.stressors)
            except InputError as error:
                self.table.flag(rows, "stressors", "Unknown stressor", error.message, "")
        return labels.map(lambda text: found.get(text, ""))

    def check_temperatures(self, types: Labels) -> None:
        temperature = self.table.numbers("temperature_c")
        for key, kind in self.kinds.items():
            for name, curve in kind.curves.values():
                if known := getattr(curve, "life_years_at_c", None):
                    outside = types.equals(key) & ((temperature < min(known)) | (temperature > max(known)))
                    message = f"the curve {name} gives a life only from {min(known):g} to {max(known):g} °C."
                    self.table.flag(outside, "temperature_c", "Out of range", message, "Check it and its unit.")
