"""All the checks, and their table."""

from pmbasis.core.figures import figure
from validation import lives, rates
from validation.check import Check

_OPENING = """\
# Validation

`make validate` writes this page, and the tests check every row. A value agrees when it is within one unit of
its last published digit, or within the share that is shown. "Closed form" is a value worked out apart from
this code, from the formulas in [Methods](methods.md).

The tests also hold checks that fit no table: the 664 rows of the cable types, public life data against SciPy
and lifelines (those data are not redistributed, so these skip without them), the coverage of intervals,
an event simulation of the plan, and brute force for budgets and feed networks.

Nothing here compares a plan with what then happened at a real site. Run `backtest` on your own log for that.

| source | value | published | computed | within | agrees |
|---|---|---:|---:|---:|---|
"""


def all_checks() -> list[Check]:
    groups = (
        rates.mechanism_rates,
        rates.survey_fits,
        rates.bayes,
        rates.decisions,
        rates.counts,
        lives.thermal,
        lives.wet,
        lives.aclt,
    )
    return [check for group in groups for check in group()]


def page() -> str:
    rows = []
    for check in all_checks():
        digits = max(len(check.published.replace(".", "").lstrip("-0")) + 1, 3)
        within = f"{100 * check.within:g}%" if check.within else ""
        cells = (
            check.source,
            check.what,
            check.published,
            figure(check.computed, digits).replace(",", ""),
            within,
            "yes" if check.agrees else "**no**",
        )
        rows.append(f"| {' | '.join(cells)} |\n")
    return _OPENING + "".join(rows)
