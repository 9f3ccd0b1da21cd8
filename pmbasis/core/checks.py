"""Checks on the numbers and choices that a caller passes."""

from collections.abc import Collection

from pmbasis.core.errors import InputError, quote, suggest
from pmbasis.core.units import METRES_PER_FOOT

_LARGEST = 1e30


def within(name: str, value: float | None, low: float, high: float = _LARGEST) -> None:
    if value is not None and not low <= value <= high:
        wanted = f"from {low:,.10g} to {high:,.10g}" if high < _LARGEST else f"of {low:,.10g} or more"
        raise InputError(f"{name} is {value:g}. Give a number {wanted}.")


def positive(name: str, value: float | None) -> None:
    if value is not None and not 1 / _LARGEST <= value <= _LARGEST:
        raise InputError(f"{name} is {value:g}. Give a number above 0.")


def share(name: str, value: float) -> None:
    if not 1e-9 <= value <= 1 - 1e-9:
        raise InputError(f"{name} is {value:g}. Give a share between 0 and 1, such as 0.8.")


def one_of(name: str, value: str | None, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"There is no {name} {quote(value)}. {suggest(value, choices)}")


def length_in_metres(length_ft: float | None, length_m: float | None) -> float | None:
    if length_ft is not None and length_m is not None:
        raise InputError("Give --length-ft or --length-m, not both.")
    within("--length-ft", length_ft, 0.01, 1e7)
    within("--length-m", length_m, 0.01, 1e7)
    return length_m if length_ft is None else length_ft * METRES_PER_FOOT
