"""Nemati's five forms of a failure rate against age."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pmbasis.core.arrays import Floats

Form = Literal["constant", "piecewise-constant", "linear", "piecewise-linear", "exponential"]
PARAMETERS: dict[Form, tuple[str, ...]] = {
    "constant": ("rate",),
    "piecewise-constant": ("rate_before", "rate_after", "change_age"),
    "linear": ("slope", "intercept"),
    "piecewise-linear": ("slope", "intercept", "change_age"),
    "exponential": ("growth",),
}
_LARGEST_EXPONENT = 50.0


@dataclass(frozen=True)
class AgeCurve:
    """`values` follow PARAMETERS. Where a line would fall below zero, the rate is zero."""

    form: Form
    values: tuple[float, ...]

    @classmethod
    def checked(cls, form: Form, parameters: Mapping[str, float]) -> "AgeCurve":
        if set(parameters) != set(PARAMETERS[form]):
            raise ValueError(f"a {form} curve needs exactly: {', '.join(PARAMETERS[form])}")
        if any(value < 0 for name, value in parameters.items() if name not in ("slope", "intercept")):
            raise ValueError("only a slope or an intercept may be negative")
        return cls(form, tuple(parameters[name] for name in PARAMETERS[form]))

    @property
    def parameters(self) -> dict[str, float]:
        return dict(zip(PARAMETERS[self.form], self.values, strict=True))

    def rate(self, age: Floats) -> Floats:
        first, second, change = (*self.values, 0.0, 0.0)[:3]
        if self.form == "constant":
            return np.full(np.shape(age), first)
        if self.form == "piecewise-constant":
            return np.where(age < change, first, second)
        if self.form == "exponential":
            return first * np.exp(np.minimum(first * age, _LARGEST_EXPONENT))
        return np.maximum(second + first * np.maximum(age - change, 0), 0)

    def cumulative(self, age: Floats) -> Floats:
        first, second, change = (*self.values, 0.0, 0.0)[:3]
        if self.form == "exponential":
            return np.expm1(np.minimum(first * age, _LARGEST_EXPONENT))
        if self.form == "constant":
            return first * age
        before, after = np.minimum(age, change), np.maximum(age - change, 0)
        if self.form == "piecewise-constant":
            return first * before + second * after
        start, end = max(second, 0.0), self.rate(age)
        sloping = (start > 0) & (end > 0) | (first == 0)
        triangle = (end**2 - start**2) / (2 * first or 1)
        return start * before + np.where(sloping, (start + end) / 2 * after, triangle)
