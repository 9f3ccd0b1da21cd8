"""plan.csv: one row for each planned asset, and then one for each rejected row."""

from collections.abc import Iterator

import numpy as np

from pmbasis.core.arrays import Ints
from pmbasis.core.labels import Labels
from pmbasis.core.progress import report_progress
from pmbasis.planning.asset_rows import AssetRows, Values
from pmbasis.planning.planner import Plan
from pmbasis.planning.results import PlanSummary
from pmbasis.reports.escaping import csv_cell
from pmbasis.reports.plan_basis import problem_text

_AT_A_TIME = 20_000


def is_money(column: str) -> bool:
    return "cost" in column or "saving" in column


def flat_columns(rows: AssetRows) -> dict[str, Values]:
    """Ours, then the register's own. One of those that has a name of ours is marked as the register's."""
    columns = dict(rows.columns)
    for name, values in rows.passing.items():
        while name in columns:
            name = f"register {name}"
        columns[name] = values
    return columns


def rejected_cells(summary: PlanSummary) -> Iterator[dict[str, str | int]]:
    for row in summary.rejected:
        yield {"id": row.id, "action": "rejected", "reasons": problem_text(row), "row": row.row}


def _texts(name: str, column: Values, index: Ints) -> list[str]:
    if isinstance(column, Labels):
        return [column.values[code] for code in column.codes[index].tolist()]
    values = column[index]
    if values.dtype.kind == "b":
        return ["yes" if value else "no" for value in values.tolist()]
    distinct, codes = np.unique(values, return_inverse=True)
    if values.dtype.kind == "M":
        texts = np.where(np.isnat(distinct), "", np.datetime_as_string(distinct)).astype(object)
    else:
        texts, known = np.full(len(distinct), "", object), np.isfinite(distinct)
        texts[known] = list(map(("%.2f" if is_money(name) else "%.8g").__mod__, distinct[known].tolist()))
    return list(texts[codes].tolist())


def csv_pieces(plan: Plan) -> Iterator[str]:
    """With a byte-order mark and CRLF, which Excel needs to open UTF-8 properly."""
    rows = plan._rows
    columns = {
        name: Labels(values.codes, list(map(csv_cell, values.values))) if isinstance(values, Labels) else values
        for name, values in flat_columns(rows).items()
    }
    yield "\ufeff" + ",".join(map(csv_cell, columns)) + "\r\n"
    for start in range(0, len(rows), _AT_A_TIME):
        report_progress("Writing plan.csv", start / len(rows))
        index = rows.planned[start : start + _AT_A_TIME]
        cells = [_texts(name, values, index) for name, values in columns.items()]
        yield "\r\n".join(map(",".join, zip(*cells, strict=True))) + "\r\n"
    for rejected in rejected_cells(plan.summary):
        yield ",".join(csv_cell(rejected.get(name)) for name in columns) + "\r\n"
