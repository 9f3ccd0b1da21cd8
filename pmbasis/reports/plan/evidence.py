"""What the log taught: each group's rate and warning time, and what each covariate does."""

from collections.abc import Iterator, Sequence

from pmbasis.core.figures import figure, span
from pmbasis.learning.evidence import CovariateEffect
from pmbasis.plans.results import GroupSummary, PlanSummary
from pmbasis.reports.page import Block, Columns, Grid
from pmbasis.reports.plan.work import LISTED, more_note, type_names


def evidence_blocks(summary: PlanSummary) -> Iterator[Block]:
    groups = sorted(summary.groups, key=lambda group: -(group.site or group.industry or 0))
    yield _groups(summary, groups)
    yield _against_industry(summary)
    learnt = [(group.group, found) for group in groups if group.log and (found := group.log.warning_years)]
    yield Grid(
        "Warning times, from finds against failures",
        ("Group", "Found", "Failed", "Assumed, years", "Learnt, years", "80% range"),
        [
            (name, f"{w.found:,}", f"{w.failed:,}", figure(w.before, 2), figure(w.after, 2), span(w.lower, w.upper, 2))
            for name, w in learnt[:LISTED]
        ],
        "lrrrrr",
        "A warning time, or P-F interval, is how long a typical defect can be found before it fails. The plan uses "
        "what was learnt.",
    )
    yield covariate_grid(summary.covariates)


def _against_industry(summary: PlanSummary) -> Grid:
    """A type with no failure has one row."""
    names, rows = type_names(summary), []
    failing = {(own.type, own.group) for own in summary.against_industry if own.logged}
    for own in summary.against_industry:
        whole = names.get(own.type, own.type) + f" ({own.group})" * (own.group != own.type)
        if own.mode is None or (own.type, own.group) in failing:
            rates = (f"{figure(r.value, 2)} ({span(r.lower, r.upper, 2)})" for r in (own.industry, own.site))
            rows.append(("" if own.mode else whole, own.name, f"{own.logged:,}", figure(own.expected, 2), *rates))
    return Grid(
        "This site beside the industry",
        ("Type", "Mode", "Failures logged", "Failures expected", "Industry's rate", "This site's rate"),
        rows[: 4 * LISTED],
        "llrrrr",
        "The rates are failures a year for one asset, under PM, with 80% ranges. The industry's range is from plant to "
        "plant. A failure that names no mode is shared among the modes. "
        + "plan.json has the rest."
        * (len(rows) > 4 * LISTED),
    )


def _groups(summary: PlanSummary, groups: list[GroupSummary]) -> Grid:
    shown, logs = groups[:LISTED], [group.log for group in groups[:LISTED]]
    columns = {
        "Group": [type_names(summary).get(group.group, group.group) for group in shown],
        "Assets": [f"{group.assets:,}" for group in shown],
        "By the model": [figure(group.model, 2) for group in shown],
        "With industry data": [figure(None if group.industry == group.model else group.industry, 2) for group in shown],
        "With your log": [figure(group.site, 2) for group in shown],
        "Failures logged": [figure(log.observed if log else None, 9) for log in logs],
        "Failures expected": [figure(log.expected if log else None, 2) for log in logs],
        "Factor on random failures": [figure(log.random_multiplier if log else None, 2) for log in logs],
        "Factor on wear-out": [figure(log.wear_out_multiplier if log else None, 2) for log in logs],
        "Fitted Weibull shape": [figure(group.fitted_shape) for group in shown],
    }
    note = "The three rates are failures a year today, for the whole group and before credit for PM. "
    if summary.log:
        note += (
            f"The log starts on {summary.observed_from}. The failures expected in it allow for the PM that was done. "
        )
    else:
        note += "No failure log was given. "
    sided: Columns = {name: ("l" if name == "Group" else "r", cells) for name, cells in columns.items()}
    return Grid.of("Estimates side by side", sided, note + more_note(len(groups), "plan.json"))


def covariate_grid(effects: Sequence[CovariateEffect]) -> Grid:
    return Grid(
        "What each covariate does to the rate",
        ("Column or measure", "Value", "Assets", "Factor", "80% interval"),
        [
            (e.column, e.value, f"{e.assets:,}", f"× {figure(e.factor)}", span(e.lower, e.upper))
            for e in effects[:LISTED]
        ],
        "llrrr",
        "The factor of a label or a reading is against the average asset, unless the site has stated its own. It shows "
        "what goes with failures, and need not be their cause. " + more_note(len(effects), "the JSON"),
    )
