"""A cold start of pmbasis rate, turn about with importing scipy.stats."""

from statistics import median

from benchmarks.timing import heading, process, row

COMMANDS = {
    "`pmbasis rate xlpe-buried --age 40`": ("-m", "pmbasis", "rate", "xlpe-buried", "--age", "40"),
    '`python -c "import scipy.stats"`': ("-c", "import scipy.stats"),
}


def run() -> None:
    rounds = [[process(*arguments)[0] for arguments in COMMANDS.values()] for _ in range(11)]
    heading("new process", "s, median of 11")
    for name, seconds in zip(COMMANDS, zip(*rounds, strict=True), strict=True):
        row(name, f"{median(seconds):.2f}")
