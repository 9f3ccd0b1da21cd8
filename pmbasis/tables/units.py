"""Units in headers and cells."""

import re
from functools import cache

from pmbasis.core.units import DAYS_PER_YEAR, HOURS_PER_YEAR, METRES_PER_FOOT, ZERO_CELSIUS_K

# unit: (dimension, factor, offset, other spellings)
_UNITS: dict[str, tuple[str, float, float, str]] = {
    "m": ("length", 1, 0, "metre metres meter meters"),
    "km": ("length", 1000, 0, "kilometre kilometres kilometer kilometers"),
    "ft": ("length", METRES_PER_FOOT, 0, "feet foot '"),
    "yd": ("length", 3 * METRES_PER_FOOT, 0, "yard yards"),
    "miles": ("length", 5280 * METRES_PER_FOOT, 0, "mi mile"),
    "kV": ("voltage", 1, 0, "kilovolts"),
    "V": ("voltage", 0.001, 0, "volt volts"),
    "°C": ("temperature", 1, 0, "c degc celsius ºc ℃"),
    "°F": ("temperature", 5 / 9, -160 / 9, "f degf fahrenheit ºf"),
    "K": ("temperature", 1, -ZERO_CELSIUS_K, "kelvin"),
    "years": ("time", 1, 0, "y yr yrs year"),
    "months": ("time", 1 / 12, 0, "mo month"),
    "weeks": ("time", 7 / DAYS_PER_YEAR, 0, "wk week"),
    "days": ("time", 1 / DAYS_PER_YEAR, 0, "d day"),
    "hours": ("time", 1 / HOURS_PER_YEAR, 0, "h hr hrs hour hora horas hs heure heures std stunden"),
    "minutes": ("time", 1 / (60 * HOURS_PER_YEAR), 0, "min mins minute minuto minutos minuten"),
    "%": ("share", 1, 0, "percent pct"),
    "cycles": ("cycles", 1, 0, "cycle"),
    "money": (
        "money",
        1,
        0,
        "$ € £ ¥ usd eur gbp cad aud nzd chf sek nok dkk jpy cny inr brl mxn zar pln czk sgd kr r$",
    ),
}
_SPELLINGS = {
    spelling: unit for unit, (*_, others) in _UNITS.items() for spelling in (unit.casefold(), *others.split())
}


# Thousands or millions, as in "Costs in $000" and "Cost (k€)".
SCALED_MONEY = re.compile(
    r"[$€£'’(]\s?000s?\b|\b000s|thousand|million|(?<![a-z])[km][$€£]|[$€£]\s?[km]\b|\b[kmt](?:usd|eur|gbp)\b", re.I
)


def unit_named(text: str) -> str | None:
    return _SPELLINGS.get(re.sub(r"[\s.]", "", text).casefold())


@cache
def units_like(unit: str) -> list[str]:
    return [other for other, (dimension, *_) in _UNITS.items() if dimension == _UNITS[unit][0]]


def convert(value: float, unit: str, target: str) -> float:
    if unit == target:
        return value
    (dimension, factor, offset, _), (wanted, target_factor, target_offset, _) = _UNITS[unit], _UNITS[target]
    if dimension != wanted:
        raise ValueError(f"{unit} cannot be converted to {target}")
    return (value * factor + offset - target_offset) / target_factor
