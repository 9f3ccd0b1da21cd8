"""Whether a log covers all the time that it is said to: it may start later, or fall silent."""

from collections.abc import Iterator

import numpy as np
from scipy.special import bdtr

from pmbasis.core.calendar import years_between
from pmbasis.core.figures import counted, figure
from pmbasis.records.failure_log import FailureLog

_QUIET_SHARE = 0.1  # of the usual rate; a real improvement is seldom as sudden and as great
_SHORTEST_YEARS = 0.25
_NEW = np.timedelta64(366, "D")
_UNLIKELY = 0.001  # the chance of so quiet a spell, at any of the dates that are tried


def quiet_spells(log: FailureLog) -> Iterator[str]:
    """Describe a start or an end of the log that has no failures, or far too few."""
    dates = np.sort(log.defects.events.dates)
    if not len(dates):
        yield f"no failure counts, so {log.start} to {log.end} is read as free of failures."
        return
    whole = float(years_between(log.start, log.end))
    usual_gap = whole / len(dates)
    served, in_all = log.asset_years_until(dates), float(log.asset_years_until(np.array([log.end], "datetime64[D]"))[0])
    ends = (
        ("starts", dates, years_between(log.start, dates), served, "--observed-from"),
        ("ends", dates[::-1], years_between(dates[::-1], log.end), in_all - served[::-1], "--observed-until"),
    )
    for word, days, years, asset_years, option in ends:
        before = np.arange(len(days))  # the failures between that end of the log and each failure
        share = np.clip(asset_years / max(in_all, 1e-9), 1e-12, 1 - 1e-12)
        chance = bdtr(before, len(days), share) * len(days)
        is_long = np.minimum(years, whole - years) >= _SHORTEST_YEARS  # both the spell and the rest of the log
        is_quiet = is_long & (before / share < _QUIET_SHARE * (len(days) - before) / (1 - share))
        is_quiet &= before < len(days) / 2
        # The spell ends where a failure adds most to the evidence that its rate is another.
        rest = len(days) - before
        evidence = -before * np.log(share / np.maximum(before, 1)) - rest * np.log((1 - share) / rest)
        at = int(np.where(is_quiet, evidence, -np.inf).argmax())
        if at and is_quiet[at] and chance[at] < _UNLIKELY:
            usual = (len(days) - at) / (whole - years[at])
            cause = "the export ended there, or the assets left" if word == "ends" else "the log began only then"
            were_new = word == "starts" and np.mean(log.spells.installed >= np.datetime64(log.start) - _NEW) > 0.9
            yield (
                f"{word} with {years[at]:.1f} years that have only {counted(at, 'failure')}, against "
                f"{figure(usual, 2)} a year {'up to' if word == 'ends' else 'from'} {days[at]}. Probably {cause}, and "
                f"the rates are then too low. Give that date as {option}, or give the assets' dates in the register."
                + " If the assets were just new then, and have worn since, nothing is wrong."
                * bool(were_new)
            )
        elif years[0] > max(1, 6 * usual_gap) or (years[0] >= _SHORTEST_YEARS and chance[0] < _UNLIKELY):
            yield (
                f"{word} with {years[0]:.1f} years that have no failure. If it does not cover them, the rates are too "
                f"low. Give the date on which it really {word} as {option}."
            )
