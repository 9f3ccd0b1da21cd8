"""A budgeted schedule of 10,000 assets over 30 years, with the plan around it."""

import tempfile
from functools import partial
from pathlib import Path

import pmbasis
from benchmarks.fleets import AS_OF, write_fleet
from benchmarks.timing import heading, row, timed


def run() -> None:
    heading("yearly budget", "replacements that pay", "scheduled", "s", "gap to the bound", "within budget")
    with tempfile.TemporaryDirectory() as name:
        register, site = write_fleet(Path(name), 10_000)
        wanted = pmbasis.plan(register, site=site, as_of=AS_OF).summary.counts.actions["replace"]
        for budget in (500_000, 2_000_000, 8_000_000, 30_000_000):
            seconds, plan = timed(partial(pmbasis.plan, register, site=site, as_of=AS_OF, budget=budget), 0)
            summary = plan.summary
            assert summary.budget is not None
            kept = all(year.spend and year.spend.replacements <= budget for year in summary.forecast)
            row(
                f"{budget:,}",
                f"{wanted:,}",
                f"{summary.counts.actions['replace']:,}",
                f"{seconds:.1f}",
                f"{summary.budget.gap:.2%}",
                "yes" if kept else "NO",
            )
