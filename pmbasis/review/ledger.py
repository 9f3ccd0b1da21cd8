"""The work orders of the log's period as columns, ready to be added up."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pmbasis.core.arrays import Dates, Flags, Floats, Ints
from pmbasis.core.calendar import years_between
from pmbasis.core.rows import Columns
from pmbasis.records.failure_log import FailureLog
from pmbasis.records.records import Records


@dataclass(frozen=True)
class Ledger(Columns):
    """Each row is one event. An amount is NaN where the order does not give it."""

    asset: Ints
    day: Dates
    orders: Floats  # several may tell of one failure
    is_failure: Flags
    is_minor: Flags
    is_planned: Flags
    is_find: Flags
    cost: Floats
    hours: Floats
    downtime_hours: Floats

    @classmethod
    def of(cls, records: Records, log: FailureLog) -> "Ledger":
        """An order with hours and no cost is priced at the site's `labour_per_hour`."""
        events, table = log.events, log.events.table
        labour = table.numbers("hours") * (records.site.costs.labour_per_hour or np.nan)
        whole = cls(
            asset=events.asset,
            day=events.dates,
            orders=table.number_columns.get("orders", np.ones(len(table))),
            is_failure=events.are("failure"),
            is_minor=events.are("minor"),
            is_planned=events.are("done", "found"),
            is_find=events.are("found"),
            cost=table.numbers("cost", labour),
            hours=table.numbers("hours"),
            downtime_hours=table.numbers("downtime_hours"),
        )
        in_period = (events.dates >= np.datetime64(log.start)) & (events.dates <= np.datetime64(log.end))
        return whole.take(in_period & ~events.are("replaced"))

    @property
    def is_corrective(self) -> Flags:
        return self.is_failure | self.is_minor

    def totals(self, key: Ints, count: int) -> list[dict[str, Any]]:
        """Add up the rows by `key`, as the fields of `Totals`."""
        planned, corrective = self.is_planned, self.is_corrective
        columns = {
            "failures": np.bincount(key[self.is_failure], minlength=count).tolist(),
            "minor_jobs": np.bincount(key[self.is_minor], minlength=count).tolist(),
            "planned_orders": np.bincount(key[planned], minlength=count).tolist(),
        }
        for name, values, rows in (
            ("planned_hours", self.hours, planned),
            ("corrective_hours", self.hours, corrective),
            ("planned_cost", self.cost, planned),
            ("corrective_cost", self.cost, corrective),
            ("downtime_hours", self.downtime_hours, corrective),
        ):
            columns[name] = or_none(total_by(key[rows], values[rows], count))
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def total_by(key: Ints, values: Floats, count: int) -> Floats:
    """Add up the values that are known. A total is NaN where there are rows and none is known, or no row at all is."""
    known = ~np.isnan(values)
    if not known.any():
        return np.full(count, np.nan)
    is_unknown = (np.bincount(key[known], minlength=count) == 0) & (np.bincount(key, minlength=count) > 0)
    return np.where(is_unknown, np.nan, np.bincount(key[known], values[known], count))


def mean_by(key: Ints, values: Floats, count: int) -> Floats:
    """Average the values that are above 0. A zero is taken for a figure that was not booked."""
    known = values > 0
    number = np.bincount(key[known], minlength=count)
    return np.asarray(np.bincount(key[known], values[known], count) / np.where(number > 0, number, np.nan))


def or_none(values: Floats) -> list[Any]:
    return list(np.where(np.isfinite(values), values, np.array(None)).tolist())


def years_watched(log: FailureLog, count: int) -> Floats:
    """Give the years for which the log watched each asset in service."""
    return np.bincount(log.spells.asset, years_between(*log.watched), count).astype(float)
