"""A made-up plant for each learner, and logs that are simulated from its true rates. It shares no code with them."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

import pmbasis
from pmbasis.basis.site import load_site
from pmbasis.forecast.failures import forecast_failures
from pmbasis.records.reading import read_records
from tests.helpers import TODAY, upload

START, END, YEAR = date(2016, 1, 1), date(2026, 1, 1), 365.25
RANDOM_RATE, ONSET, WEAR_RATE = 0.2, 12, 0.3
LEAK = "{part: accessory, location: seal, effect: It leaks, time_code: R, rate: 0.2, source: made up%s}"
WEAR = "{part: accessory, location: shaft, effect: It wears, time_code: UW12, rate: 0.3, source: made up}"
INDUSTRY = """, industry: {distribution: gamma, alpha: 2, beta: 10, p95: 0.47, failures: 100, exposure: 500,
    components: 50, years: 10}"""


@dataclass(frozen=True)
class World:
    """`prior_shape` is that of the gamma which the learner has as its prior on a random rate."""

    learner: str
    prior_shape: float
    can_wear: bool = True

    def knowledge(self, wears, names=("leak", "wear")):
        modes = {names[0]: LEAK % (INDUSTRY * (self.learner == "published"))}
        if wears and self.can_wear:
            modes[names[1]] = WEAR
        as_written = ", as_written: true" * (self.learner == "as written")
        lines = [f"  {name}: {entry}" for name, entry in modes.items()]
        unit = (
            f"types: {{unit: {{description: A unit, mechanisms: [{', '.join(modes)}], source: made up{as_written}}}}}"
        )
        return "\n".join(["mechanisms:", *lines, unit])

    def register(self, assets):
        kind = "" if self.learner == "fitted" else "unit"
        return [f"{name},{kind},{installed},minor,{group}" for name, installed, group in assets]


WORLDS = [World("as written", 0.5), World("published", 2, can_wear=False), World("versions", 1.5), World("fitted", 4)]


def fleet(count, groups=("all",)):
    """Assets of 0 to 15 years at the start of the log."""
    return [(f"A{at}", date(2001 + at * 7 % 15, 1 + at % 12, 1), groups[at % len(groups)]) for at in range(count)]


def failures(seed, assets, rate_at, most=6.0):
    """Thin a Poisson process. `rate_at` takes an asset's group and its ages, and is never above `most`."""
    random, rows = np.random.default_rng(seed), []
    for name, installed, group in assets:
        years = np.sort(random.uniform(0, 10, random.poisson(10 * most)))
        kept = random.uniform(0, most, len(years)) < rate_at(group, years + (START - installed).days / YEAR)
        rows += [(name, day) for day in sorted({START + timedelta(int(own * YEAR)) for own in years[kept]})]
    return rows


def as_modelled(world):
    """Give the rate that the world's knowledge states, with its wear-out. A fitted world's rises with age."""
    if world.learner == "fitted":
        return lambda group, age: 0.04 * age
    return lambda group, age: RANDOM_RATE + WEAR_RATE * (age >= ONSET) * world.can_wear


def files_of(register, log, site="", header="id,date"):
    return {
        "register": upload("id,type,installed,importance,group", *register, name="register.csv"),
        "failures": upload(header, *(",".join(map(str, row)) for row in log), name="log.csv"),
        "site": upload(site or "name: made up", name="site.yaml"),
        "observed_from": START,
        "observed_until": END,
        "as_of": TODAY,
    }


def planned(knowledge, register, log, site="", **more):
    return pmbasis.plan(**files_of(register, log, site, more.pop("header", "id,date")), knowledge=knowledge, **more)


def forecast(knowledge, register, log, site="", **more):
    """Give the forecast alone, which is several times as quick as a plan."""
    files = files_of(register, log, site, more.pop("header", "id,date"))
    setting = load_site(files.pop("site"), knowledge)
    return forecast_failures(setting.basis, read_records(setting, files.pop("register"), **files, **more))
