"""Retained breakdown strength against ageing time, and remaining life from a user's own pairs."""

from typing import ClassVar

import numpy as np

from pmbasis.analysis.inputs import TIME_NAMES, in_years, unit_of
from pmbasis.analysis.life_data.states import SAMPLE_COLUMNS, every_sample_failed
from pmbasis.analysis.saving import Fit, error_factor
from pmbasis.basis.curves import OnsetCurve
from pmbasis.core import checks
from pmbasis.core.arrays import Floats
from pmbasis.core.errors import InputError
from pmbasis.core.labels import split_by
from pmbasis.core.line import fit_line
from pmbasis.core.notices import Notice
from pmbasis.core.results import Estimate, Result
from pmbasis.lifedata.likelihood import NoMaximumError
from pmbasis.lifedata.mle import weibull_mle
from pmbasis.lifedata.weibull import bounded_exp
from pmbasis.tables.reader import read_table
from pmbasis.tables.sources import TableSource
from pmbasis.tables.spec import ANY_UNIT, Column, ReadOptions
from pmbasis.tables.table import Table

_STRENGTH = Column("strength", "number", ("breakdown", "breakdown strength"), True, unit=ANY_UNIT, above=0)
_PULL_COLUMNS = (
    Column("age", "number", ("ageing time", "aging time", *TIME_NAMES), True, unit=ANY_UNIT, at_least=0),
    _STRENGTH,
    *SAMPLE_COLUMNS,
)
_PAIR_COLUMNS = (_STRENGTH, Column("remaining_life", "number", ("life", *TIME_NAMES), True, unit=ANY_UNIT, above=0))


class Pull(Result):
    """`strength` is the Weibull scale, or the mean where the samples show no spread."""

    age: float
    samples: list[float]
    strength: float
    shape: float | None
    retained: float


class StrengthLife(Result):
    """ln(life) = intercept + slope × strength. The bounds are for one more cable."""

    strength: float
    life: Estimate
    unit: str
    slope: float
    intercept: float
    r_squared: float
    pairs: list[tuple[float, float]]


class RetainedStrength(Fit):
    """The breakdown strength that a cable retains as it ages, and its remaining life if `pairs` were given.

    Each of the `pulls` is the set of samples that were tested after one ageing time.
    """

    _usual_mechanism: ClassVar[str | None] = "insulation-water-trees"
    data: str
    unit: str
    strength_unit: str
    confidence: float
    pulls: list[Pull]
    remaining: StrengthLife | None
    service_age: float | None

    def _curve(self) -> OnsetCurve:
        if self.remaining is None or self.service_age is None:
            raise InputError("To save a life, give --pairs, and the cable's --service-age in years.")
        life = self.remaining.life
        total, lower, upper = (
            self.service_age + in_years(v, self.remaining.unit) for v in (life.value, life.lower, life.upper)
        )
        return OnsetCurve(
            description=f"Life of a cable whose breakdown strength was {self.remaining.strength:.4g} at "
            f"{self.service_age:g} years",
            source=self.data,
            life_years=total,
            error_factor=error_factor(lower, upper, self.confidence),
            notes=self._notes(),
        )


def life_breakdown(
    data: TableSource,
    *,
    pairs: TableSource | None = None,
    strength: float | None = None,
    service_age: float | None = None,
    confidence: float = 0.9,
    read: ReadOptions | None = None,
) -> RetainedStrength:
    """Give the breakdown strength that is retained after each ageing time, and optionally the remaining life.

    pmbasis has no published relation between strength and life, so a remaining life needs your own `pairs`.

    Args:
        data: A table with one row for each sample, giving its ageing time (`age` or `days`) and its `strength`.
        pairs: A table of your own `strength` and `remaining_life`, at three or more strengths. By default no remaining
            life is given.
        strength: The strength whose remaining life is wanted, in the data's unit. By default it is the strength after
            the longest ageing time.
        service_age: The cable's age in years. It is needed only to save the life with `save_fit`.
        confidence: The confidence of the two-sided bounds, between 0 and 1.
        read: How to read the tables.
    """
    checks.positive("--strength", strength)
    checks.within("--service-age", service_age, 0, 500)
    checks.share("--confidence", confidence)
    if strength and pairs is None:
        raise InputError("--strength needs --pairs: your own strengths, with the life that remained at each.")
    instead = (
        "To include samples that did not break down, rename the strength column to age, and run fit weibull with "
        "--by and the header of the ageing time."
    )
    table = every_sample_failed(read_table(data, _PULL_COLUMNS, read), instead)
    ages, values = table.numbers("age"), table.numbers("strength")
    fits = [(float(ages[rows[0]]), values[rows], *_characteristic(values[rows])) for rows in split_by(ages)]
    pulls = [
        Pull(age=age, samples=found.tolist(), strength=scale, shape=shape, retained=scale / fits[0][2])
        for age, found, scale, shape in fits
    ]
    notices = table.notices + [
        Notice(
            "no-unaged-pull",
            "There are no unaged samples, so retained strength is a share of the strength at the shortest ageing "
            "time. Any loss before then is missed. To include it, add samples at age 0.",
        )
    ] * (pulls[0].age > 0)
    remaining = None
    if pairs is not None:
        own = read_table(pairs, _PAIR_COLUMNS, read and read.shared)
        if len({found.units["strength"].casefold() for found in (table, own) if "strength" in found.units}) > 1:
            raise InputError(f"{table.name} and {own.name} give strength in different units. Use one.")
        remaining = _remaining(own, strength or pulls[-1].strength, confidence, notices)
    return RetainedStrength(
        data=table.name,
        unit=unit_of(table, "age", None),
        strength_unit=table.units.get("strength", ""),
        confidence=confidence,
        pulls=pulls,
        remaining=remaining,
        service_age=service_age,
        notices=notices,
    )


def _characteristic(values: Floats) -> tuple[float, float | None]:
    try:
        found = weibull_mle(values)
    except NoMaximumError:
        return float(values.mean()), None
    return found.scale, found.shape


def _remaining(pairs: Table, strength: float, confidence: float, notices: list[Notice]) -> StrengthLife:
    pairs.stop_on_problems()
    strengths, lives = pairs.numbers("strength"), pairs.numbers("remaining_life")
    if len(np.unique(strengths)) < 3:
        raise InputError(f"{pairs.name}: needs lives at three or more different strengths. Add pairs.")
    line = fit_line(strengths, np.log(lives))
    if line.slope <= 0:
        raise InputError(
            f"{pairs.name}: life does not rise with strength in these pairs, so strength cannot predict life. Check "
            "the pairs."
        )
    notices += pairs.notices
    if not strengths.min() <= strength <= strengths.max():
        notices.append(
            Notice(
                "strength-extrapolation",
                f"A strength of {strength:.4g} is outside the range of your pairs, {strengths.min():g} to "
                f"{strengths.max():g}, so the remaining life is an extrapolation. Add pairs near that strength to "
                "--pairs.",
            )
        )
    value, lower, upper = bounded_exp(line.at(strength, confidence, of_one_unit=True))
    return StrengthLife(
        strength=strength,
        life=Estimate(value=value, lower=lower, upper=upper),
        unit=unit_of(pairs, "remaining_life", None),
        slope=line.slope,
        intercept=line.intercept,
        r_squared=line.r_squared,
        pairs=list(zip(strengths.tolist(), lives.tolist(), strict=True)),
    )
