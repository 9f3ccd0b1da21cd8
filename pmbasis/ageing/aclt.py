"""From an accelerated cable life test to service life (NEETRAC)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from pmbasis.core.errors import InputError

MM_PER_MIL = 0.0254


@dataclass(frozen=True)
class Cable:
    """A length of cable and the conditions that it is under."""

    stress_kv_per_mm: float
    temperature_c: float
    length_ft: float
    wall_mils: float
    conductor_inches: float

    @property
    def volume(self) -> float:
        """In proportion to the insulation's volume per unit length."""
        return self.wall_mils * (1000 * self.conductor_inches + self.wall_mils)


def mean_stress_kv_per_mm(kv_between_phases: float, wall_mils: float) -> float:
    return kv_between_phases / math.sqrt(3) / (wall_mils * MM_PER_MIL)


def life_surface(stress_kv_per_mm: float, temperature_c: float, terms: Mapping[str, float]) -> float:
    """Relative life, fitted from 30 to 75 °C. It has no meaning where it is not positive."""
    return (
        terms["constant"]
        + terms["stress"] * stress_kv_per_mm
        + terms["temperature"] * temperature_c
        + terms["both"] * stress_kv_per_mm * temperature_c
    )


def scale_factors(test: Cable, service: Cable, shape: float, terms: Mapping[str, float]) -> dict[str, float]:
    """What each difference multiplies the Weibull scale by. The paper prints the length ratio upside down."""
    tested, serving = (life_surface(c.stress_kv_per_mm, c.temperature_c, terms) for c in (test, service))
    for value, cable in ((tested, test), (serving, service)):
        if value <= 0:
            raise InputError(
                f"NEETRAC's life formula is negative at {cable.stress_kv_per_mm:.3g} kV/mm and "
                f"{cable.temperature_c:g} °C, so it has no meaning there. Use a lower temperature or stress."
            )
    return {
        "stress and temperature": serving / tested,
        "length": (test.length_ft / service.length_ft) ** (1 / shape),
        "volume": (test.volume / service.volume) ** (1 / shape),
    }


def life_at_fraction(scale: float, shape: float, fraction: float) -> float:
    return float(scale * (-math.log1p(-fraction)) ** (1 / shape))


def failure_free_test_days(scale_days: float, shape: float, samples: int, confidence: float) -> float:
    """How long the samples must all survive to show this scale."""
    return float(scale_days * (-math.log1p(-confidence) / samples) ** (1 / shape))
