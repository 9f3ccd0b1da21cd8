"""Everything that is known of the assets before any decision: rates, tasks, and what the rules demand."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import numpy as np

from pmbasis.basis.codes import CATEGORIES, TEMPLATE_COLUMNS
from pmbasis.basis.knowledge import Basis
from pmbasis.basis.rules import COLUMN_FACT
from pmbasis.basis.site import Setting, Site
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.calendar import age_on, years_between
from pmbasis.core.errors import InputError, quote
from pmbasis.core.labels import Labels, joint_codes, split_by
from pmbasis.planning.estimate import FleetEstimate, build_rates
from pmbasis.planning.findings import Finding
from pmbasis.planning.matching import Matcher
from pmbasis.planning.register import Register
from pmbasis.planning.rulings import Fact, Rulings, apply_rules
from pmbasis.rates.credit import Credit, template_intervals
from pmbasis.rates.fleet import FleetRates
from pmbasis.rates.model import RateModel
from pmbasis.tables.spec import fold


@dataclass(frozen=True)
class Fleet:
    """The assets in place, or those that would replace them. Intervals are by asset and task, in years."""

    types: Labels
    rates: FleetRates
    has_task: Flags
    template_years: Floats
    shortest_years: Floats  # in any column of the template
    rulings: Rulings


@dataclass
class Study:
    setting: Setting
    register: Register
    as_of: date
    estimate: FleetEstimate
    findings: dict[str, Finding]
    redundancy: Labels
    warnings: list[str] = field(default_factory=list)
    _credits: dict[tuple[RateModel, str], Credit] = field(default_factory=dict)

    @property
    def basis(self) -> Basis:
        return self.setting.basis

    @property
    def site(self) -> Site:
        return self.setting.site

    @cached_property
    def tasks(self) -> list[str]:
        kinds = [
            *self.register.types.values(),
            *(self.basis.type(name) for name in [self.site.replacement_type] if name),
        ]
        used = {task for kind in kinds if kind.template for task in kind.template.intervals} | self.findings.keys()
        return [name for name in self.basis.pm_tasks if name in used]

    @cached_property
    def age(self) -> Floats:
        return np.maximum(age_on(self.register.table.dates("installed"), self.as_of), 0)

    @cached_property
    def years_left(self) -> Floats:
        """Until the asset is retired."""
        return np.nan_to_num(years_between(self.as_of, self.register.table.dates("retired")), nan=np.inf)

    @cached_property
    def active(self) -> Ints:
        return np.flatnonzero(self.years_left > 0)

    @cached_property
    def rate(self) -> Floats:
        rate = np.zeros(len(self.register))
        for model, index in self.estimate.rates.cohorts(self.active):
            rate[index] = (self.estimate.rates.weights(index) * model.rates(self.age[index])).sum(axis=1)
        return rate

    @cached_property
    def renews(self) -> Flags:
        return self.register.table.labels("on_failure").map(lambda v: v or self.site.on_failure).equals("renew")

    @cached_property
    def old(self) -> Fleet:
        return self._fleet(self.register.type, self.estimate.rates, replacing=np.zeros(len(self.register), bool))

    @cached_property
    def new(self) -> Fleet:
        """Like for like keeps what the log says of its group. Another type takes the random rate of the
        group that it falls in by default, if the log has one. Neither inherits the asset's own record.
        """
        register, found = self.register, self.estimate
        types = register.replacement_type.fill(register.type.map(self._successor))
        same = types.texts() == register.type.texts()
        rates = build_rates(self.basis, register, types, found.groups, found.curves, self.site.fitted_groups)
        rates.inherit(found.rates, np.flatnonzero(same))
        changed = np.flatnonzero(~same)
        for group, rows in register.default_group(self.basis, types).take(changed).groups():
            if group in found.rates.random_multiplier and group not in found.curves:
                rates.join_group(found.rates, group, changed[rows])
        return replace(self.old, rates=rates) if same.all() else self._fleet(types, rates, ~same)

    def _successor(self, name: str) -> str:
        kind, site = self.register.types.get(name), self.site
        if site.replacement_type:
            chosen = self.basis.type(site.replacement_type)
            if kind and kind.template not in (None, chosen.template):
                return name  # a pump is not replaced by a cable
        elif kind and kind.definition.attributes.keys() & site.replace_with.keys():
            try:
                chosen = self._matcher.match(kind.definition.attributes | site.replace_with)
            except InputError as error:
                raise InputError(f"replace_with: {error.message} Change it, or use replacement_type.") from None
        else:
            return name
        self.register.types[chosen.id] = chosen
        return chosen.id

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self.basis)

    def _fleet(self, types: Labels, rates: FleetRates, replacing: Flags) -> Fleet:
        table = np.full((len(types.values), len(TEMPLATE_COLUMNS), len(self.tasks)), np.nan)
        for at, name in enumerate(types.values):
            for column, label in enumerate(TEMPLATE_COLUMNS) if name else ():
                intervals = template_intervals(self.basis, self.register.types[name], label)
                table[at, column] = [intervals.get(task, np.nan) for task in self.tasks]
        years = table[types.codes, self.register.template_column().codes]
        has_task = ~np.isnan(years)
        shortest = np.where(has_task, np.fmin.reduce(table, axis=1)[types.codes], np.inf)
        concerns = has_task.copy()
        for task, finding in self.findings.items():
            concerns[:, self.tasks.index(task)] |= ~finding.result.equals("")
        rulings = apply_rules(
            self.basis.known.rules,
            lambda name, task: self._fact(name, task, types, replacing),
            self.tasks,
            concerns,
            self.site.interval_caps,
        )
        rulings.cap_years[~has_task] = np.inf
        return Fleet(types, rates, has_task, np.where(has_task, years, np.inf), shortest, rulings)

    def _fact(self, name: str, task: str | None, types: Labels, replacing: Flags) -> Fact:
        register, count = self.register, len(self.register)
        blank, finding = Labels.repeat("", count), self.findings.get(task or "")
        if attribute := self.basis.known.attributes.get(name):
            if attribute.kind == "rating":
                return register.table.numbers(name)
            own = register.attribute(name, types)
            if attribute.kind == "count":
                return np.maximum(register.table.numbers(name, 1), 1) * own.equals("yes")
            return own
        if name in CATEGORIES:
            return register.category(name)
        if name.startswith(COLUMN_FACT):
            header = name.removeprefix(COLUMN_FACT)
            found = [cells for other, cells in register.table.other.items() if fold(other) == fold(header)]
            if not found:
                self.warnings.append(f"A rule reads the column {quote(header)}, which the register lacks.")
            return found[0] if found else blank
        facts: dict[str, Fact] = {
            "id": register.table.labels("id"),
            "type": types,
            "group": self.estimate.groups,
            "age": self.age,
            "length_m": register.length_m(self.basis),
            "rate": self.rate,
            "failures": self.estimate.failures.astype(float),
            "redundancy": self.redundancy,
            "task": Labels(blank.codes, [task or ""]),
            "site_cap": Labels(blank.codes, ["yes" if task in self.site.interval_caps else "no"]),
            "test_result": finding.result if finding else blank,
            "test_part": finding.part if finding else blank,
        }
        if name == "stressors":
            letters = register.stressors
            return {key: letters.equals(*(v for v in letters.values if key in v)) for key in self.basis.known.stressors}
        if name == "assumed":
            stays = ~replacing
            return {
                k: where & stays if k in self.basis.known.attributes else where for k, where in register.assumed.items()
            }
        return facts[name]

    def credit(self, fleet: Fleet, asset: int) -> Credit:
        model, barred = fleet.rates.model(asset), fleet.rulings.barred(asset)
        if (key := (model, str(barred))) not in self._credits:
            self._credits[key] = Credit(self.basis, model, self.tasks, barred)
        return self._credits[key]

    def alike_in_credit(
        self, fleet: Fleet, index: Ints, intervals: Floats
    ) -> Iterator[tuple[Ints, Credit, Floats, Ints]]:
        """For assets that share a model: positions in the index, their credit, their distinct rows of
        intervals, and which of those each has."""
        for rows in split_by(
            np.zeros(len(index), bool), *(firing.assets[index] for firing in fleet.rulings.without_credit)
        ):
            _, first, which = np.unique(
                joint_codes(len(rows), *intervals[rows].T), return_index=True, return_inverse=True
            )
            yield rows, self.credit(fleet, int(index[rows[0]])), intervals[rows[first]], which

    def prevented(self, fleet: Fleet, index: Ints, intervals: Floats) -> Floats:
        """The share of each term that these intervals prevent, for assets that share a model."""
        shares = np.empty((len(index), len(fleet.rates.model(index[0]).terms)))
        for rows, credit, distinct, which in self.alike_in_credit(fleet, index, intervals):
            shares[rows] = credit.by_term(distinct)[which]
        return shares

    def induced_rate(self, intervals: Floats) -> Floats:
        """Failures a year that the tasks themselves cause."""
        return np.asarray((1 / intervals) @ [self.site.induced_failures.get(task, 0.0) for task in self.tasks])

    def task_cost(self, intervals: Floats) -> Floats:
        """A year."""
        return np.asarray((1 / intervals) @ [self.site.costs.tasks.get(task, 0.0) for task in self.tasks])
