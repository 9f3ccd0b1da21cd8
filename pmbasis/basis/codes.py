"""Time codes, task intervals and the template's columns."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Literal

CATEGORIES = {"importance": ("critical", "minor"), "duty": ("high", "low"), "service": ("severe", "mild")}
TEMPLATE_COLUMNS = tuple("-".join(words) for words in product(*CATEGORIES.values()))

_YEARS = r"([0-9]{1,4}(?:\.[0-9]{1,4})?)"
TIME_CODE_PATTERN = rf"^(?:R|(U?W){_YEARS}(?:_{_YEARS})?)$"
INTERVAL_PATTERN = rf"^(?:AR|NA|{_YEARS}([MY]))$"


@dataclass(frozen=True)
class TimeCode:
    """R is random, W a wear-out that needs a trigger, UW one that every unit has."""

    kind: Literal["R", "W", "UW"]
    first_years: float = 0
    last_years: float = 0


@lru_cache(maxsize=1024)
def parse_time_code(text: str) -> TimeCode:
    found = re.fullmatch(TIME_CODE_PATTERN, text)
    if not found:
        raise ValueError(f"{text!r} is not a time code. Write it like R, W10, W10_15 or UW50")
    if not found[1]:
        return TimeCode("R")
    first, last = float(found[2]), float(found[3] or found[2])
    if not 0 < first <= last:
        raise ValueError(f"the years in the time code {text!r} must be above 0 and rise, as in W10_15")
    return TimeCode("W" if found[1] == "W" else "UW", first, last)


def parse_interval(text: str) -> float:
    """Years between tasks; infinite for AR (as required) and NA (not applicable)."""
    found = re.fullmatch(INTERVAL_PATTERN, text)
    if found and not found[1]:
        return float("inf")
    months = float(found[1]) * (12 if found[2] == "Y" else 1) if found else 0
    if not 1 <= months <= 1200 or abs(months - round(months)) > 0.01:
        raise ValueError(f"{text!r} is not an interval of whole months. Write it like 3M, 2Y, AR or NA")
    return round(months) / 12


def interval_code(years: float | None) -> str:
    if years is None or years == float("inf"):
        return "AR"
    months = round(years * 12)
    return f"{months}M" if months % 12 else f"{months // 12}Y"
