"""What a register's rows name: their types, stressors and temperatures."""

from collections import defaultdict

import numpy as np

from pmbasis.basis.knowledge import Basis, ResolvedType
from pmbasis.basis.stressors import parse_stressors
from pmbasis.core.arrays import Flags
from pmbasis.core.errors import InputError, quote, some
from pmbasis.core.labels import Labels, split_by
from pmbasis.core.marks import mark
from pmbasis.core.notices import Notice
from pmbasis.records.matching import Matcher
from pmbasis.tables.cells import shown
from pmbasis.tables.site_lines import site_lines
from pmbasis.tables.spec import fold
from pmbasis.tables.table import Table
from pmbasis.tables.values import PLACEHOLDERS

AS_GROUP = "group"


class RowReader:
    """Reads the cells that must be checked against the knowledge. Each distinct combination is worked out once."""

    def __init__(self, table: Table, basis: Basis) -> None:
        self.table, self.basis, self.matcher = table, basis, Matcher(basis)
        self.kinds: dict[str, ResolvedType] = {}
        self.assumed: dict[str, Flags] = {}
        self.notes: dict[Notice, Flags] = {}

    def named_types(self, column: str) -> Labels:
        """Give the id of the type that each cell of a column names, or "".

        A type may be spelt in any case and spacing, if only one type then fits. A type of the starter library must be
        written as its id. Beside words that are no types, "Chiller" may be the plant's own word too, so it must then be
        in lower case: its assets must not get a model that nobody asked for.
        """
        is_of_library, spelled = self.basis.document.is_from_library, defaultdict[str, list[str]](list)
        of_library = [name for name in self.basis.type_ids if is_of_library(("types", name, "source"))]
        for name in (name for name in self.basis.type_ids if name not in of_library):
            spelled[fold(name)].append(name)
        labels, found = self.table.labels(column), dict[str, ResolvedType]()
        rows_of = {text: rows for text, rows in labels.groups() if text and text.casefold() not in PLACEHOLDERS}
        for text, rows in rows_of.items():
            fitting = [] if text in self.basis.type_ids else spelled[fold(text)]
            try:
                found[text] = self.basis.type(fitting[0] if len(fitting) == 1 else text)
            except InputError as error:
                self.table.flag(rows, column, "Unknown type", error.message, "")

        has_own_words = len(found) < len(rows_of)
        for text, kind in list(found.items()) if has_own_words else ():
            if kind.base in of_library and "-" not in text and text != kind.id:
                message = f"There is no type {quote(text)}. For the library's, write {kind.id!r}."
                self.table.flag(rows_of[text], column, "Unknown type", message, "")
                del found[text]
        self.kinds |= {kind.id: kind for kind in found.values()}
        return labels.map(lambda text: found[text].id if text in found else "")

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

    def _own_kinds_as_groups(self) -> None:
        """The site file may map a type that the knowledge lacks to the word group. Its own name is then its group."""
        table = self.table
        if (is_group := table.labels("type").equals(AS_GROUP)).any():
            written = table.cells["type"][1].map(shown).where(is_group, Labels.repeat("", len(table)))
            table.add_labels("group", table.labels("group").fill(written))
            table.label_columns["type"] = table.labels("type").map(lambda name: "" if name == AS_GROUP else name)

    def _advise_on_unknown_types(self, named: Labels) -> None:
        table = self.table
        if unknown := list(table.labels("type").take(table.faulty("type")).counts()):
            if named.test(bool).any() or table.has("group"):
                lines = site_lines(table.role, values={"type": dict.fromkeys(unknown[:200], AS_GROUP)})
            else:
                lines = site_lines(table.role, columns={table.cells["type"][0]: "group"})
            table.advice.append(
                f"The knowledge has no type named {some(map(quote, unknown))}. To plan such assets as groups of your "
                f"own, with no failure model, write {lines} in the site file."
            )

    def types(self, identifying: list[str], has_other_files: bool) -> Labels:
        self._own_kinds_as_groups()
        table, named, stated = self.table, self.named_types("type"), self._stated()
        self._advise_on_unknown_types(named)
        grouped, bad = ~table.labels("group").equals(""), table.bad()
        codes, found = np.zeros(len(table), np.int32), [""]
        for rows in split_by(named.codes, grouped, bad, *(labels.codes for labels in stated.values())):
            values = {name: labels.at(rows[0]) for name, labels in stated.items()}
            if name := named.at(rows[0]):
                kind, contradicting = self.matcher.named(self.kinds[name], values)
                for column in contradicting:
                    note = Notice("contradicts-type", f"Its {column} column contradicts its type; the type is used.")
                    mark(self.notes, note, rows, len(table))
            elif any(values.get(column) for column in identifying):
                try:
                    kind = self.matcher.match(values)
                except InputError as error:
                    table.flag(rows, None, "No matching type", error.message, "Name a type, or add one as knowledge.")
                    continue
                for column in kind.definition.attributes.keys() - self.matcher.telling(values).keys():
                    mark(self.assumed, column, rows, len(table))
            else:
                if not (bad[rows[0]] or grouped[rows[0]] or has_other_files):
                    remedy = f"Fill in {' or '.join(identifying)}. With --programme or --failures, none is needed."
                    table.flag(rows, None, "No type", "nothing says what it is.", remedy)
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
