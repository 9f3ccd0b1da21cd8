"""Each mode's age today, worked out event by event, and apart from the plan's own formula."""

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.rates.model import Term
from pmbasis.rates.past_work import Done, PastWork


def starting_ages(past: PastWork, term: Term, assets: Ints, age: Floats) -> Floats:
    """Give a mode's age in these assets, by asset and version. `age` is the assets' own.

    The clock runs from installation. Each overhaul that was done turns it back, and so does each repair that renews.
    """
    versions = max(len(term.depth), len(term.renews))
    events: list[tuple[Done, Floats]] = []  # each with the share of the age that it takes off, by version
    for task, _, leaves in term.behaviour.restored_by:
        if task in past.overhauls:
            events.append((past.overhauls[task], (1 - leaves) * (1 - term.depth)))
    if term.causes[0].id in past.repairs:
        events.append((past.repairs[term.causes[0].id], term.renews.astype(float)))

    row_of = {asset: row for row, asset in enumerate(assets.tolist())}
    in_turn = sorted(
        (at_age, row_of[asset], number)
        for number, (done, _) in enumerate(events)
        for asset, at_age in zip(done.asset.tolist(), done.age.tolist(), strict=True)
        if asset in row_of
    )
    turned_back = np.zeros((len(assets), versions))  # by so many years in all
    for at_age, row, number in in_turn:
        turned_back[row] += (at_age - turned_back[row]) * events[number][1]
    return np.maximum(age[:, None] - turned_back, 0)
