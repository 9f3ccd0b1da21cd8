"""The plan command with costs, from the start of the process to its last file."""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import pmbasis
from benchmarks.fleets import AS_OF
from benchmarks.timing import heading, process, row


def check(folder: Path, count: int) -> str:
    """Every row came out, and the first 200 are as they are when planned alone."""
    with (folder / "register.csv").open("rb") as stream:
        opening = pmbasis.Upload("opening.csv", b"".join(stream.readline() for _ in range(201)))
    alone = pmbasis.plan(opening, site=folder / "site.yaml", as_of=AS_OF).assets
    with (folder / "out" / "plan.csv").open(encoding="utf-8-sig", newline="") as stream_out:
        rows = csv.DictReader(stream_out)
        same = all(
            (asset.action, str(asset.replace_year or "")) == (found["action"], found["replace_year"])
            and abs(float(found["rate"]) / asset.rate - 1) < 1e-6
            for asset, found in zip(alone, rows, strict=False)
        )
        return "agrees" if same and len(alone) + sum(1 for _ in rows) == count else "DIFFERS"


def run() -> None:
    heading("assets", "outputs", "s", "peak MB", "check")
    for count, only, runs in ((10_000, (), 5), (100_000, ("--only", "csv"), 3), (1_000_000, ("--only", "csv"), 1)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            # In a process of its own: a child's peak memory starts from its parent's.
            script = f"from benchmarks.fleets import *; write_fleet(Path({name!r}), {count})"
            subprocess.run([sys.executable, "-c", script], check=True)
            arguments = (
                "plan",
                folder / "register.csv",
                "--site",
                folder / "site.yaml",
                "--as-of",
                AS_OF,
                "--out",
                folder / "out",
                *only,
            )
            seconds, megabytes = zip(*(process("-m", "pmbasis", *arguments) for _ in range(runs)), strict=True)
            row(
                f"{count:,}",
                "CSV" if only else "HTML, CSV and JSON",
                f"{median(seconds):.1f}",
                f"{max(megabytes):,.0f}",
                check(folder, count),
            )
