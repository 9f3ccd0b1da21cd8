"""Service life from an accelerated cable life test, by NEETRAC's chain, and the reverse."""

import math
from dataclasses import replace
from typing import ClassVar

from pmbasis.ageing.aclt import Cable, failure_free_test_days, life_at_fraction, life_surface, scale_factors
from pmbasis.analysis.ageing_tests.cable_design import CableDesign, in_service, read_designs
from pmbasis.analysis.fits.weibull_methods import by_likelihood
from pmbasis.analysis.inputs import in_years
from pmbasis.analysis.life_data.layouts import read_life
from pmbasis.analysis.life_data.life_table import Request
from pmbasis.analysis.saving import Fit
from pmbasis.basis.curves import WeibullCurve
from pmbasis.basis.knowledge import Basis
from pmbasis.basis.loader import KnowledgeSource, basis_of
from pmbasis.core import checks
from pmbasis.core.errors import InputError
from pmbasis.core.figures import figure, span
from pmbasis.core.notices import Notice
from pmbasis.core.results import Result
from pmbasis.core.units import DAYS_PER_YEAR, METRES_PER_FOOT
from pmbasis.tables.sources import TableSource
from pmbasis.tables.spec import ReadOptions


class Step(Result):
    """The Weibull curve after one step of the chain."""

    name: str
    factor: float
    scale_days: float
    shape: float


class DesignLife(Result):
    name: str
    statement: str
    stress_kv_per_mm: float
    temperature_c: float
    length_ft: float
    b1_years: float
    b10_years: float
    b50_years: float
    steps: list[Step]


class Requirement(Result):
    """The test result that a target life needs, and how long a test must run with no failure to show it."""

    target_years: float
    fraction: float
    scale_days: float
    samples: int
    confidence: float
    failure_free_days: float


class ServiceLife(DesignLife, Fit):
    """A cable's life in wet service, worked out from an accelerated cable life test by NEETRAC's method.

    If several designs are compared, `designs` holds them all, and the other fields describe the first.
    """

    _usual_mechanism: ClassVar[str | None] = "insulation-water-trees"
    requirement: Requirement | None
    designs: list[DesignLife]
    scale_years_at_c: dict[int, float]
    tested_c: tuple[float, float]

    def _curve(self) -> WeibullCurve:
        if self.designs:
            raise InputError("Save one design at a time: leave out --designs.")
        return WeibullCurve(
            description=self.statement,
            source="NEETRAC",
            shape=self.steps[-1].shape,
            life_years=self.steps[-1].scale_days / DAYS_PER_YEAR,
            temperature_c=self.temperature_c,
            life_years_at_c={float(degrees): years for degrees, years in self.scale_years_at_c.items()},
            tested_c=self.tested_c,
            length_m=self.length_ft * METRES_PER_FOOT,
        )


def life_aclt(
    design: CableDesign,
    *,
    data: TableSource | None = None,
    designs: TableSource | None = None,
    target_years: float | None = None,
    target_fraction: float = 0.1,
    samples: int = 12,
    confidence: float = 0.5,
    test_temperature_c: float | None = None,
    test_stress_kv_per_mm: float | None = None,
    read: ReadOptions | None = None,
    knowledge: KnowledgeSource = None,
) -> ServiceLife:
    """Give a cable's life in wet service from an accelerated cable life test (ACLT), by NEETRAC's method.

    With `target_years`, it also works backwards, to the test result that such a life needs.

    Args:
        design: The cable in service, with the test result as its `scale_days` and `shape`.
        data: A table of the test's lives, in days unless its header says otherwise. The test result is then fitted to
            it, and the design must have no `scale_days`.
        designs: A table of designs to compare, one to a row. What a row leaves blank is taken from `design`.
        target_years: The service life that is wanted, in years. By default no test requirement is worked out.
        target_fraction: The share of cables that may have failed by `target_years`. The default, 0.1, is the B10 life.
        samples: The number of samples in a test that is to show the target by having no failure.
        confidence: The confidence, from 0 to 1, with which that failure-free test shows the target.
        test_temperature_c: The temperature of the test, in °C. By default it is 75.
        test_stress_kv_per_mm: The mean electrical stress of the test, in kV/mm. By default it is 8.
        read: How to read the tables.
        knowledge: Folders or files of your own knowledge, or what `load_knowledge` returned.
    """
    basis, notices = basis_of(knowledge), list[Notice]()
    checks.within("--test-temperature", test_temperature_c, 0, 100)
    checks.within("--test-stress", test_stress_kv_per_mm, 0.1, 100)
    given = {"temperature_c": test_temperature_c, "stress_kv_per_mm": test_stress_kv_per_mm}
    test = Cable(**basis.table("aclt_test") | {name: value for name, value in given.items() if value is not None})
    if data is not None:
        design = _fitted(design, data, read, notices)
    chains = []
    compared, of_designs = ([design], []) if designs is None else read_designs(designs, design, read)
    for each in compared:
        try:
            chains.append(_Chain(basis, test, each))
        except InputError as error:
            raise InputError(f"{each.name}: {error.message}" if each.name else error.message) from None
    first, requirement = chains[0], None
    if target_years is not None:
        requirement = first.requirement(target_years, target_fraction, samples, confidence)
    lives = [
        chain.life(chain.design.scale_days or (requirement.scale_days if requirement else None)) for chain in chains
    ]
    valid = basis.table("aclt_range")
    return ServiceLife(
        **dict(lives[0]),
        requirement=requirement,
        designs=lives if designs is not None else [],
        scale_years_at_c=first.by_temperature(lives[0].steps[0].scale_days),
        tested_c=(valid["coolest_c"], valid["hottest_c"]),
        notices=notices + of_designs + [notice for chain in chains for notice in chain.notices()],
    )


def _fitted(design: CableDesign, data: TableSource, read: ReadOptions | None, notices: list[Notice]) -> CableDesign:
    if design.scale_days is not None:
        raise InputError("Give --scale-days or --data, not both.")
    checks.within("--shape", design.shape, 0.1, 100)
    life = read_life(Request(data, read, usual_unit="days"))
    solution = by_likelihood(life.sample.tidied(), design.shape, False, "likelihood-ratio", 0.8)
    scale, days = solution.estimate(lambda w: w.log_scale), in_years(DAYS_PER_YEAR, life.unit)
    notices += [*life.notices, *solution.notices]
    notices.append(
        Notice(
            "fitted-scale",
            f"The test's scale is fitted from ages in {life.unit}: {figure(scale.value * days)} days, "
            "with 80% bounds of "
            f"{span(scale.lower * days, scale.upper * days)}. The lives below do not carry that uncertainty.",
        )
    )
    return replace(design, scale_days=scale.value * days, shape=float(solution.curve.shape))


class _Chain:
    def __init__(self, basis: Basis, test: Cable, design: CableDesign) -> None:
        usual = basis.table("aclt_usual_shape")
        checks.one_of("material", design.material, usual)
        checks.within("--shape", design.shape, 0.1, 100)
        checks.within("--scale-days", design.scale_days, 1e-3, 1e9)
        self.basis, self.test, self.design, self.service = basis, test, design, in_service(design, basis)
        self.shape, self.surface = design.shape or usual[design.material], basis.table("aclt_surface")
        self.jacket = (
            basis.table("aclt_jacket") if design.jacketed else {"scale_factor": 1, "added_days": 0, "added_shape": 0}
        )
        self.factors = scale_factors(test, self.service, self.shape, self.surface)

    def _steps(self, scale: float, factors: dict[str, float]) -> list[Step]:
        steps = [Step(name="test result", factor=1, scale_days=scale, shape=self.shape)]
        for name, factor in factors.items():
            steps.append(Step(name=name, factor=factor, scale_days=(scale := scale * factor), shape=self.shape))
        if self.design.jacketed:
            jacketed = self.jacket["scale_factor"] * scale + self.jacket["added_days"]
            steps.append(
                Step(
                    name="jacket",
                    factor=jacketed / scale,
                    scale_days=jacketed,
                    shape=self.shape + self.jacket["added_shape"],
                )
            )
        return steps

    def life(self, scale_days: float | None) -> DesignLife:
        design, service = self.design, self.service
        if scale_days is None:
            raise InputError(
                f"{design.name or 'The cable'} has no test result. Give --scale-days or --data. Or give "
                "--target-years, to find the test result that a life needs."
            )
        steps = self._steps(scale_days, self.factors)
        b1, b10, b50 = (
            life_at_fraction(steps[-1].scale_days / DAYS_PER_YEAR, steps[-1].shape, p) for p in (0.01, 0.1, 0.5)
        )
        statement = (
            f"Of {figure(service.length_ft)} ft lengths of {'jacketed' if design.jacketed else 'unjacketed'} "
            f"{design.kv:g} kV cable, "
            f"with a {figure(service.wall_mils)} mil wall and a {design.conductor} conductor, "
            f"in wet service at {service.temperature_c:g} °C, "
            f"10% are expected to fail by {figure(b10, 2)} years and half by {figure(b50, 2)}."
        )
        return DesignLife(
            name=design.name,
            statement=statement,
            stress_kv_per_mm=service.stress_kv_per_mm,
            temperature_c=service.temperature_c,
            length_ft=service.length_ft,
            b1_years=b1,
            b10_years=b10,
            b50_years=b50,
            steps=steps,
        )

    def by_temperature(self, scale_days: float) -> dict[int, float]:
        """Give the service scale in years at temperatures from 0 to 100 °C, where NEETRAC's formula is positive."""
        cables = {t: replace(self.service, temperature_c=t) for t in (*range(0, 70, 2), *range(70, 101))}
        return {
            degrees: self._steps(scale_days, scale_factors(self.test, cable, self.shape, self.surface))[-1].scale_days
            / DAYS_PER_YEAR
            for degrees, cable in cables.items()
            if life_surface(cable.stress_kv_per_mm, degrees, self.surface) > 0
        }

    def requirement(self, years: float, fraction: float, samples: int, confidence: float) -> Requirement:
        checks.within("--target-years", years, 0.01, 10_000)
        checks.share("--target-fraction", fraction)
        checks.share("--confidence", confidence)
        checks.within("--samples", samples, 1, 1e6)
        needed = years * DAYS_PER_YEAR / life_at_fraction(1, self.shape + self.jacket["added_shape"], fraction)
        scale = (needed - self.jacket["added_days"]) / self.jacket["scale_factor"] / math.prod(self.factors.values())
        if scale <= 0:
            raise InputError(
                "The credit for the jacket alone exceeds that life, so a required test result has no meaning. Give "
                "a longer --target-years."
            )
        days = failure_free_test_days(scale, self.shape, samples, confidence)
        return Requirement(
            target_years=years,
            fraction=fraction,
            scale_days=scale,
            samples=samples,
            confidence=confidence,
            failure_free_days=days,
        )

    def notices(self) -> list[Notice]:
        valid, notices = self.basis.table("aclt_range"), []
        for cable in (self.test, self.service):
            if not valid["coolest_c"] <= cable.temperature_c <= valid["hottest_c"]:
                notices.append(
                    Notice(
                        "temperature-extrapolation",
                        f"{cable.temperature_c:g} °C is outside the {valid['coolest_c']:g} to {valid['hottest_c']:g} "
                        "°C that NEETRAC tested, so the life is an extrapolation. Treat it as rough.",
                    )
                )
            if cable.stress_kv_per_mm > valid["highest_kv_per_mm"]:
                notices.append(
                    Notice(
                        "voltage-extrapolation",
                        f"{cable.stress_kv_per_mm:.3g} kV/mm is above the {valid['highest_kv_per_mm']:g} kV/mm that "
                        "NEETRAC tested, so the life is an extrapolation. Treat it as rough.",
                    )
                )
        if self.design.shape is None:
            notices.append(
                Notice(
                    "default-used",
                    f"No Weibull shape is given, so the usual one for {self.design.material} is used, "
                    f"{self.shape:g}. The lives depend on it, so give your test's own with --shape.",
                )
            )
        return notices
