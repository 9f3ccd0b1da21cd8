"""Whether repairable systems fail faster or slower as time goes on."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np

from pmbasis.analysis.inputs import in_years
from pmbasis.analysis.life_data.columns import GAP
from pmbasis.analysis.life_data.groups import chosen_group, each_group, grouped_by
from pmbasis.analysis.life_data.layouts import read_life
from pmbasis.analysis.life_data.life_table import SYSTEM, LifeTable, Request
from pmbasis.analysis.life_data.repair_record import added_up, repairs_of, systems_of
from pmbasis.analysis.saving import Fit, gamma_error_factor
from pmbasis.basis.curves import WeibullCurve
from pmbasis.core import checks
from pmbasis.core.errors import InputError
from pmbasis.core.figures import figure, span
from pmbasis.core.labels import split_by
from pmbasis.core.notices import Notice
from pmbasis.core.results import Estimate, Result
from pmbasis.lifedata.bounds import tails
from pmbasis.lifedata.repairs import PowerLaw, Repairs, fit_test, mean_cumulative, power_law, trend_test
from pmbasis.tables.sources import TableSource
from pmbasis.tables.spec import ReadOptions

_POINTS, _POOR_FIT = 400, 0.05


class MeanCumulative(Estimate):
    """The failures of one system by this time."""

    time: float
    systems: int


class SignificanceTest(Result):
    name: str
    statistic: float
    p_value: float


class GroupGrowth(Result):
    """With too few failures, it has no shape, and the verdict says so."""

    group: str
    failures: float
    shape: Estimate | None
    scale: float | None
    verdict: str


class GrowthFit(Fit):
    """A Crow-AMSAA fit, which shows whether repairable systems fail more or less often as time goes on.

    The expected number of failures by time t is (t / scale)^shape. That is for one of the `systems`, or for all the
    `assets` together. `final_mtbf` uses the unbiased shape. The trend test's p-value is two-sided.
    """

    data: str
    unit: str
    assets: int
    failures: float
    end: float
    shape: float
    unbiased_shape: float
    shape_lower: float
    shape_upper: float
    confidence: float
    scale: float
    final_mtbf: float
    verdict: str
    times: list[float]
    cumulative: list[float]
    systems: int = 1
    mean_cumulative: list[MeanCumulative] = []
    trend_test: SignificanceTest | None = None
    fit_test: SignificanceTest | None = None
    groups: list[GroupGrowth] = []

    def _curve(self) -> WeibullCurve:
        count = self.assets * self.systems
        return WeibullCurve(
            description=f"Crow-AMSAA fit, for one of {count} assets that were new at time 0",
            source=self.data,
            shape=self.shape,
            life_years=in_years(self.scale * self.assets ** (1 / self.shape), self.unit),
            error_factor=gamma_error_factor(self.failures / 2),
            oldest_age_years=in_years(self.end, self.unit),
            notes=self._notes("layout"),
        )


def fit_growth(
    data: TableSource,
    *,
    end: float | None = None,
    assets: int = 1,
    confidence: float = 0.8,
    unit: str | None = None,
    read: ReadOptions | None = None,
    gaps: bool = False,
    failures: TableSource | None = None,
    observed_from: date | str | None = None,
    as_of: date | str | None = None,
    by: str | None = None,
    group: str | None = None,
    read_failures: ReadOptions | None = None,
) -> GrowthFit:
    """Fit the Crow-AMSAA power law to repairable systems, and say whether their failures are coming faster or slower.

    A system's record ends at its row with `failed` = 0. Without such a row it ends at `end`, or at its last failure.

    Args:
        data: A table of the times or dates of failures, or of their counts by period. A `system` column tells systems
            apart. With `failures`, it is an asset register.
        end: The time at which the record ends, in the unit of the times. By default it ends at the last failure.
        assets: The number of assets whose failures are pooled in one record. A saved curve is for one of them.
        confidence: The confidence of the two-sided bounds, between 0 and 1.
        unit: The unit of the times, if the header names none. By default they are in years.
        read: How to read `data`.
        gaps: Whether the times are between failures. By default they count from the start of the record.
        failures: A failure log for the register in `data`. Every logged failure is used.
        observed_from: The date from which every failure was recorded. It is mandatory with `failures`. Otherwise, by
            default, each unit is observed from its installation.
        as_of: The date on which the records end, for data that have dates. By default it is today.
        by: The header of a column of groups, such as makers, each of which also gets its own fit. By default it is the
            column `group`, if there is one.
        group: The name of the one group to keep. By default all are kept.
        read_failures: How to read the log in `failures`.
    """
    checks.within("--assets", assets, 1, 1e9)
    checks.positive("--end", end)
    request = Request(data, read, unit, (SYSTEM, GAP), "years", True, failures, read_failures, observed_from, as_of)
    life = chosen_group(read_life(grouped_by(request, by)), by, group)
    assert life.table
    gaps = gaps or (life.table.has("gap") and not life.table.has("age"))
    fit = _fitted(life, end, assets, confidence, gaps)
    groups = []
    for name, own in each_group(life):
        try:
            found = _fitted(
                replace(own, table=own.table and replace(own.table, problems=[])), end, assets, confidence, gaps
            )
            shape = Estimate(value=found.shape, lower=found.shape_lower, upper=found.shape_upper)
            groups.append(
                GroupGrowth(group=name, failures=found.failures, shape=shape, scale=found.scale, verdict=found.verdict)
            )
        except InputError:
            groups.append(
                GroupGrowth(
                    group=name, failures=own.sample.failures, shape=None, scale=None, verdict="Too few failures."
                )
            )
    return fit.model_copy(update={"groups": groups})


def _record(life: LifeTable, end: float | None, assets: int, gaps: bool) -> tuple[Repairs, list[Notice]]:
    system, notices = systems_of(life, pooled=assets > 1)
    if assets > 1 and system.any():
        raise InputError(
            f"{life.name}: the table lists its systems, so --assets has no meaning. Leave out --assets, and give "
            "each system a last row with failed = 0, at the time when its record ends."
        )
    repairs, more = repairs_of(replace(life, sample=added_up(life.sample, system)) if gaps else life, system, end)
    if repairs.free_counts().sum() < 2 or (repairs.time[repairs.count > 0] == repairs.end.max()).all():
        raise InputError(
            f"{life.name}: a trend needs three failures at different times, or two and an --end. With fewer, use fit "
            "rate for a constant rate."
        )
    return repairs, notices + more


def _fitted(life: LifeTable, end: float | None, assets: int, confidence: float, gaps: bool) -> GrowthFit:
    repairs, notices = _record(life, end, assets, gaps)
    law, (name, statistic, rising) = power_law(repairs, confidence), trend_test(repairs)
    tested, last = fit_test(repairs, law), float(repairs.end.max())
    if tested and tested[2] < _POOR_FIT:
        message = (
            f"A power law fits poorly (p = {figure(tested[2], 1)}), so β may mislead. Judge the trend from the chart "
            "of the mean cumulative function, which assumes no model."
        )
        notices.append(Notice("poor-fit", message))
    doubts = [] if gaps or repairs.by_period else list(_may_be_gaps(life, end, assets, confidence))
    times, bins = np.unique(repairs.time[repairs.count > 0], return_inverse=True)
    shown = np.unique(np.linspace(0, len(times) - 1, _POINTS).astype(int))
    return GrowthFit(
        data=life.name,
        unit=life.unit,
        assets=assets,
        systems=repairs.systems,
        failures=repairs.count.sum(),
        end=last,
        shape=law.shape,
        unbiased_shape=law.unbiased_shape,
        shape_lower=law.lower,
        shape_upper=law.upper,
        confidence=confidence,
        scale=law.scale,
        final_mtbf=last * repairs.exposure(law.shape) / (repairs.count.sum() * law.unbiased_shape),
        verdict="If these are times since the start: " * bool(doubts) + _verdict(law, rising, confidence),
        times=times[shown].tolist(),
        cumulative=np.bincount(bins, repairs.count[repairs.count > 0]).cumsum()[shown].tolist(),
        mean_cumulative=[
            MeanCumulative(time=time, systems=systems, value=value, lower=lower, upper=upper)
            for time, systems, value, lower, upper in mean_cumulative(repairs, _POINTS, confidence).tolist()
        ],
        trend_test=SignificanceTest(name=name, statistic=statistic, p_value=2 * min(rising, 1 - rising)),
        fit_test=tested and SignificanceTest(name=tested[0], statistic=tested[1], p_value=tested[2]),
        notices=[*doubts, *life.notices, *notices],
    )


def _verdict(law: PowerLaw, chance_of_rising: float, confidence: float) -> str:
    """Describe the trend. One is reported only if both the bounds on β and the trend test show it."""
    level, trend = tails(confidence)[0] + 1e-9, "show no clear trend"
    if law.lower > 1 and chance_of_rising <= level:
        trend = "are coming faster"
    elif law.upper < 1 and 1 - chance_of_rising <= level:
        trend = "are coming slower"
    return f"Failures {trend}: β is {figure(law.shape)}, with {confidence:.0%} bounds of {span(law.lower, law.upper)}."


def _may_be_gaps(life: LifeTable, end: float | None, assets: int, confidence: float) -> Iterator[Notice]:
    """Warn if a system's times are out of order, which suggests that they are times between failures."""
    assert life.table
    failed, system = life.sample.failed, systems_of(life, pooled=assets > 1)[0]
    times = life.sample.age[failed]
    if life.table.has("age") and any((np.diff(times[rows]) < 0).any() for rows in split_by(system[failed])):
        other, copy = "", replace(life, table=replace(life.table, problems=[]))
        with suppress(InputError):
            other = f" Read that way, β is {figure(power_law(_record(copy, end, assets, True)[0], confidence).shape)}."
        message = (
            "The times are not in order, so they may be times between failures, and not times since the "
            f"start.{other} If they are times between failures, give --gaps."
        )
        yield Notice("may-be-gaps", message)
