"""A made-up plant's work orders, with no register, from the start of the process to its last file."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.fleets import AS_OF
from benchmarks.timing import heading, process, row

_EVENTS = {"failure": 0.25, "minor": 0.25, "done": 0.5}
_DAYS = 1826


def write_orders(path: Path, assets: int, orders: int) -> None:
    """Write five years of orders in 40 groups. The assets differ in their rates, and no two descriptions are alike."""
    random = np.random.default_rng(0)
    frailty = random.gamma(4, 1, assets)
    asset = random.choice(assets, orders, p=frailty / frailty.sum()).tolist()
    days = np.datetime64(AS_OF) - random.integers(1, _DAYS, orders).astype("timedelta64[D]")
    event = random.choice(list(_EVENTS), orders, p=list(_EVENTS.values()))
    hours, cost = random.lognormal(1, 0.8, orders), random.lognormal(6, 1, orders)
    with path.open("w", encoding="utf-8") as stream:
        stream.write("Work order,Asset,Asset name,Asset type,Date,Event,Description,Hours,Downtime,Cost\n")
        for at, own in enumerate(asset):
            about = f"{at},A{own},Machine {own},Group {own % 40},{days[at]},{event[at]},Job {at} on machine {own}"
            stream.write(f"{about},{hours[at]:.1f},{hours[at] / 2:.1f},{cost[at]:.2f}\n")


def run() -> None:
    heading("assets", "work orders", "prepare, seconds", "MB", "plan, seconds", "MB")
    for assets, orders in ((2_000, 50_000), (20_000, 500_000)):
        with tempfile.TemporaryDirectory() as name:
            log, out = Path(name, "orders.csv"), Path(name, "out")
            write_orders(log, assets, orders)
            prepared = process("-m", "pmbasis", "prepare", log, "--out", Path(name, "site.yaml"))
            planned = process("-m", "pmbasis", "plan", "--failures", log, "--as-of", AS_OF, "--out", out)
            figures = (
                text for seconds, megabytes in (prepared, planned) for text in (f"{seconds:.1f}", f"{megabytes:,.0f}")
            )
            row(f"{assets:,}", f"{orders:,}", *figures)
