"""The columns that a register may hold: ours, and those that the knowledge adds."""

from pmbasis.basis.codes import CATEGORIES
from pmbasis.basis.knowledge import Basis
from pmbasis.tables.records import ASSET_COLUMNS
from pmbasis.tables.spec import Column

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
    for task, found in basis.pm_tasks.items():
        columns.append(Column(last_done_column(task), "date", tuple(f"last {a}" for a in found.aliases)))
    for name, attribute in basis.known.attributes.items():
        aliases = tuple(attribute.aliases)
        choices = {value: (value, *found.aliases) for value, found in attribute.values.items()}
        if attribute.kind == "rating":
            columns.append(
                Column(
                    name, "number", aliases, unit=attribute.unit, takes_ranges=True, above=0, at_most=attribute.highest
                )
            )
        elif attribute.kind == "count":
            words = {"1": choices.get("yes", ()), "0": choices.get("no", ())}
            columns.append(Column(name, "integer", aliases, at_least=0, at_most=attribute.highest, choices=words))
        else:
            columns.append(Column(name, "choice", aliases, choices=choices, ambiguous=attribute.ambiguous))
    return columns
