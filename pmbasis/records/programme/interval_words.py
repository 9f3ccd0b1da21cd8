"""Intervals as people write them: "6 monthly", "twice a year", "cada 3 meses" or "500 operating hours"."""

import re
from typing import NamedTuple
from unicodedata import combining, normalize

from pmbasis.basis.codes import interval_code, parse_interval
from pmbasis.core.errors import quote
from pmbasis.core.units import DAYS_PER_YEAR
from pmbasis.tables.cells import CellError
from pmbasis.tables.numbers import Decimal, parse_number
from pmbasis.tables.spec import fold

UNKNOWN_UNIT = "Unknown unit"
_EXAMPLES = "Write it like 18M, 2 weeks, quarterly or 8000H"


def _spellings(words_by_meaning: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in words_by_meaning.items() for word in words.split()}


# The words are English, Spanish, Portuguese, French, German and Italian, without accents or spaces.
_UNITS = _spellings(
    {
        "1D": "d day days daily dia dias jour jours tag tage tagen giorno giorni calendardays",
        "1W": "w wk wks week weeks weekly semana semanas semaine semaines wch woche wochen settimana settimane",
        "1M": "m mo mos mon mons mth mths mnth mnths month months monthly mes meses mois monat monate monaten mesi",
        "3M": "q qtr qtrs quarter quarters quarterly trimestre trimestres quartal",
        "1Y": "y yr yrs year years yearly annum a an ans ano anos annee annees jhr jahr jahre jahren anno anni",
        "1H": "h hr hrs hour hours hourly hora horas heure heures std stunde stunden bh betriebsstunden ore",
        "1OP": "op ops operation operations cycle cycles start starts",
        "": "km kms kilometres kilometers mile miles",  # a meter that no register column turns into time
    }
)
_WHOLE_WORDS = _spellings(
    {
        "1D": "diario diaria quotidien quotidienne journalier taglich giornaliero",
        "1W": "wkly semanal hebdomadaire wochentlich settimanale",
        "2W": "fortnightly fortnight",
        "15D": "quincenal quinzenal",
        "1M": "mthly mensual mensal mensuel mensuelle monatlich mensile",
        "2M": "bimestral bimestriel bimestrale",
        "3M": "qtrly qtly trimestral trimestriel trimestrielle vierteljahrlich trimestrale",
        "4M": "cuatrimestral quadrimestral",
        "6M": "sa semiannual semiannually semiyearly halfyearly halfyear semestral semestriel semestrielle "
        "halbjahrlich semestrale",
        "1Y": "annual annually anual annuel annuelle jahrlich annuale",
        "2Y": "biennial biennially bienal biennal biennale",
        "3Y": "triennial triennially trienal triennal triennale",
        "4Y": "quadrennial",
        "5Y": "quinquennial quinquenal quinquennal",
        "AR": "ar na asrequired asreq asreqd asneeded whenrequired ondemand oncondition adhoc",
    }
)
_TWO_MEANINGS = _spellings(
    {
        "every 2 months (2M) or twice a month (15D)": "bimonthly bimensual bimensuel bimensal",
        "every 2 years (2Y) or twice a year (6M)": "biannual biannually biyearly bianual bisannuel",
        "every 2 weeks (2W) or twice a week": "biweekly bisemanal",
        "every 3 years (3Y) or three times a year (4M)": "triannual triannually",
        "once, twice or three times a day": "shift pershift shiftly",
    }
)
_COUNTS = "one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_NUMBER_WORDS = {word: str(count) for count, word in enumerate(_COUNTS, 1)} | {"other": "2", "second": "2"}
_TIMES_WORDS = {"once": "1 x", "twice": "2 x", "thrice": "3 x", "weekdays": "5 x week", "weekday": "5 x week"}
_TWICE_A_MONTH = ("semimonthly", "halfmonthly")
_WEEKDAY = re.compile(r"(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?")
# SAP's tables keep a cycle in seconds, whatever unit stands beside it. These lengths are from SAP's article 3589948.
_SAP_SECONDS = {"1H": 3600, "1D": 86_400, "1W": 604_800, "1M": 2_592_000, "1Y": 31_536_000}
_LEAST_SECONDS = {"1H": 360_000}  # no cycle is so many hours; for the other units, one unit's seconds are too many
_EVERY = re.compile(r"^(?:once )?(?:every|each|a cada|cada|tous les|toutes les|chaque|alle|ogni)\s+")
_FIRST_TO_COME = re.compile(r"[,(]?\s*whichever .*")
_RUNNING = re.compile(r"\b(?:operating|operation|op|running|run|engine|machine|service)[\s_.-]*(?=h(?:ou)?rs?\b)")
_OF_PM = re.compile(r"^(?:p?pm|mp) (?=\D)| (?:p?pm|maintenance|service|check)$")  # as in Monthly PM
_TIMES = re.compile(
    r"(\d{1,3})\s*(?:(?:x|times?|veces|vezes|vez|fois|mal)\s*(?:a |an |per |al |por |par |pro |/)?|per |/)(\D+)"
)
_AMOUNT_AND_UNIT = re.compile(r"(\d[\d.,' ]*\d|\d|\.\d+)(?:st|nd|rd|th)?[\s-]*(\D*)")
_UNIT_AND_AMOUNT = re.compile(r"([a-z]+?)(?:byweekday)?\|(\d+)(?:\|(.*))?")  # as in Monthly|3|1, on the 1st


class Every(NamedTuple):
    """The task is done so many `times` in the interval that `code` gives. The code is "" where there is none."""

    code: str
    times: int = 1

    @property
    def nearest_code(self) -> str:
        """One code for it, to the nearest day: twice a month is 15D."""
        if self.times == 1:
            return self.code
        return f"{max(round(parse_interval(self.code).years * DAYS_PER_YEAR / self.times), 1)}D"


def read_interval(cell: str, unit: str, decimal: Decimal | None) -> Every:
    """Read one cell. `unit` comes from another column or from the header, and serves a number that has none.

    It raises `CellError` for a cell that it does not understand, and for one that has two meanings.
    """
    text = _FIRST_TO_COME.sub("", _plain(cell)).strip()
    if re.fullmatch(r"[0.,]*", text):
        return Every("")
    if found := _UNIT_AND_AMOUNT.fullmatch(text):
        text = f"{found[2]} {found[1]}"
        weekdays = {day for day in (found[3] or "").split("|") if _WEEKDAY.fullmatch(day)}
        if found[1] == "weekly" and len(weekdays) > 1:
            return Every(_one_limit(text, "", decimal), len(weekdays))
    if fold(text) in _TWICE_A_MONTH:
        return Every("1M", 2)
    if fold(text) in _WHOLE_WORDS:
        return Every(_WHOLE_WORDS[fold(text)])
    if found := _TIMES.fullmatch(text):
        return _so_many_times(int(found[1]), found[2])
    if re.fullmatch(r"[\d.,]+", text) and (found := _TIMES.fullmatch(f"{text} {_plain(unit)}")):
        return _so_many_times(int(found[1]), found[2])
    limits = [_one_limit(part, _plain(unit), decimal) for part in re.split(r"\s+(?:or|o|ou|oder)\s+|(?<=\D)/", text)]
    return Every(" or ".join(filter(None, limits)))


def is_an_interval(cell: str, unit: str = "") -> bool:
    """Tell whether a text is an interval of time or of use, even one that may have two meanings."""
    try:
        return read_interval(cell, unit, None).code not in ("", "AR")
    except CellError as error:
        return error.kind == "Ambiguous value"


def _plain(text: str) -> str:
    """Put the text in lower case, without accents, and with its numbers as figures."""
    text = "".join(letter for letter in normalize("NFKD", text[:200].casefold()) if not combining(letter))
    words = _EVERY.sub("", " ".join(text.split())).split()
    text = " ".join(_NUMBER_WORDS.get(word) or _TIMES_WORDS.get(word, word) for word in words)
    return _RUNNING.sub("", _OF_PM.sub("", text))


def _so_many_times(times: int, period: str) -> Every:
    code = _code_of_word(period)
    years = parse_interval(code or "AR").years
    if not times or years == float("inf"):
        raise CellError("Not an interval", "this is not a number of times in a period.", f"{_EXAMPLES}.")
    months = 12 * years / times
    if months >= 1 and abs(months - round(months)) < 1e-9:
        return Every(interval_code(years / times))
    if times == 52 and code == "1Y":
        return Every("1W")
    return Every(code, times)


def _code_of_word(word: str) -> str:
    folded = fold(word)
    if folded in _TWO_MEANINGS:
        remedy = "Write the one that you mean, or map the word in the site file, under values for this file."
        raise CellError("Ambiguous value", f"this may mean {_TWO_MEANINGS[folded]}.", remedy)
    if folded not in _WHOLE_WORDS and folded not in _UNITS:
        remedy = f"{_EXAMPLES}, or map it in the site file, under values for this file."
        raise CellError("Not an interval", "this is not an interval that we know.", remedy)
    return _WHOLE_WORDS.get(folded) or _UNITS[folded]


def _one_limit(text: str, usual_unit: str, decimal: Decimal | None) -> str:
    """Read a time or an amount of use, such as "6 months" in "6 months or 2000 hours"."""
    found = _AMOUNT_AND_UNIT.fullmatch(text.strip())
    if not found:
        return _code_of_word(text)
    unit = found[2] or usual_unit
    if not unit:
        remedy = f"{_EXAMPLES}, or give the unit in a column named unit."
        raise CellError("Not an interval", "this number has no unit.", remedy)
    if found[1] == "1" and fold(unit) in _WHOLE_WORDS:
        return _WHOLE_WORDS[fold(unit)]
    if fold(unit) in _TWO_MEANINGS:
        return _code_of_word(unit)
    if fold(unit) not in _UNITS:
        remedy = "Use days, weeks, months, years, running hours or operations."
        kind = "Not an interval" if found[2] else UNKNOWN_UNIT
        raise CellError(kind, f"{quote(unit)} is not a unit that we know.", remedy)
    return _scaled(found[1], _UNITS[fold(unit)], decimal) if _UNITS[fold(unit)] else ""


def _scaled(amount: str, one_unit: str, decimal: Decimal | None) -> str:
    """1,500 may be 1.5 or 1500. Where the site does not say, the reading that makes a sensible interval is taken."""
    marks: list[Decimal] = [decimal] if decimal else ["point", "comma"]
    readings = [_code(_in_units(parse_number(amount, mark)[0], one_unit), one_unit) for mark in marks]
    possible = list(dict.fromkeys(code for code in readings if code))
    if not possible:
        raise CellError("Out of range", "an interval must be from one day to 100 years.", "Correct it.")
    if len(possible) > 1 and "," not in amount:
        remedy = "Say which mark is the decimal one: --decimal point or --decimal comma."
        raise CellError("Ambiguous number", f"this may be {' or '.join(possible)}.", remedy)
    return possible[0]


def _in_units(amount: float, one_unit: str) -> float:
    """Turn SAP's seconds into its units. As they stand, they are far too many units to be an interval."""
    seconds = _SAP_SECONDS.get(one_unit)
    if seconds and amount >= _LEAST_SECONDS.get(one_unit, seconds) and amount % seconds == 0:
        return amount / seconds
    return amount


def _code(amount: float, one_unit: str) -> str:
    """Give the code of so many units, or "" if that is no interval. What is not whole is taken to the nearest day."""
    count, letters = amount * int(one_unit[0]), one_unit[1:]
    if letters in ("H", "OP"):
        return f"{count:.0f}{letters}" if 1 <= count < 1e9 and count.is_integer() else ""
    years = count * parse_interval(f"1{letters}").years
    days = years * DAYS_PER_YEAR
    if not 0.99 < days <= 100 * DAYS_PER_YEAR or (letters == "D" and not count.is_integer()):
        return ""
    if count.is_integer():
        return f"{count:.0f}{letters}"
    months = 12 * years
    return f"{round(months)}M" if letters == "Y" and abs(months - round(months)) <= 0.05 else f"{round(days)}D"
