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

No plan of cables has been compared with what then happened at a real site. Run `backtest` on your own log for that.

## Real fleets

These are backtests of the forecast for fleets with no mechanism model, by `python -m validation.fleets FOLDER`. Each
window is 3 to 12 months long, and is forecast from the log before it. These fleets were in view while the model was
built, so expect less of it on others.

| fleet | within 80% | forecast ÷ observed | in worst tenth, % | by age | by own count | log score | by own count |
|---|---|---:|---:|---:|---:|---:|---:|
| lanl | 5 of 7 | 1.13 | 24 | 8 | 23 | 0.23 | 0.19 |
| titan | 6 of 8 | 0.63 | 37 | 14 | 4 | 1.15 | 0.00 |
| buses | 7 of 7 | 1.07 | 29 | 21 | 0 | 0.53 | -0.02 |
| excavators | 6 of 7 | 1.32 | 46 | 15 | 43 | 0.91 | 0.88 |
| drives | 4 of 5 | 0.85 | 62 | 14 | 4 | 1.10 | 0.00 |
| drives, with their grades | 4 of 5 | 0.80 | 72 | 14 | 4 | 1.59 | 0.00 |

Without the grades, the interval held in 29 of the 34 windows. The totals are the weak part: nothing in its earlier log
foretold titan's wave of failures in 2016, and the excavators are steadily forecast too high.

The fleets are Los Alamos's computer nodes (LA-UR-05-7318), Oak Ridge's Titan GPUs (Ostrouchov and others, SC20),
Madison's bus engines (Rust, 1987), five excavators (Hodkiewicz and Ho, 2016), and Backblaze's disk drives, whose grades
are model-labelled bands of their SMART counts.

In seeded simulation of 300 sites each, the true rate is recovered within 10%, and its 80% interval covers 75 to 85%:
under PM in force, with warning times four times off, and with each of the three ways to record a replacement.
The tests run all 300 with `PMBASIS_THOROUGH=1`.

## Published values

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
        lives.life_data,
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
