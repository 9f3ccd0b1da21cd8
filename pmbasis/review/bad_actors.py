"""The assets that take most corrective work, and whether each is a bad asset or has only had bad luck."""

from typing import Literal, NamedTuple

import numpy as np
from scipy.special import bdtrc

from pmbasis.core.arrays import Flags, Floats
from pmbasis.core.results import Estimate
from pmbasis.forecast.failures import Forecast
from pmbasis.records.records import Records
from pmbasis.review.ledger import Ledger, or_none, total_by
from pmbasis.review.results import BadActor

_MOST_LISTED = 1000  # by each measure
Measure = Literal["cost", "downtime_hours", "orders"]


class AgainstPeers(NamedTuple):
    """By asset. Both are NaN where the rest of its group has no time in service."""

    expected: Floats  # its failures, had it failed at the rate of the rest of its group
    share: Floats  # of its group's exposure


def against_peers(records: Records, failures: Floats, exposure: Floats) -> AgainstPeers:
    """Compare each asset with the rest of its group.

    `exposure` is each asset's years in service, times its length where that counts.
    """
    group = records.register.groups.codes
    others_exposure = np.bincount(group, exposure)[group] - exposure
    others_exposure = np.where(others_exposure > 1e-9 * exposure, others_exposure, np.nan)
    others_failures = np.bincount(group, failures)[group] - failures
    return AgainstPeers(others_failures * exposure / others_exposure, exposure / (exposure + others_exposure))


def stands_out(records: Records, failures: Floats, peers: AgainstPeers, significance: float) -> Flags:
    """Were a group's assets alike, each one's failures would be binomial, with its share of the group's exposure.

    The chance of so many is multiplied by the number of assets that are tested (Bonferroni), since the worst of many
    always looks bad.
    """
    group, tested = records.register.groups.codes, (peers.share > 0) & (peers.share < 1)
    in_group = np.bincount(group, failures)[group].astype(np.int64)
    chance = bdtrc(failures - 1, in_group, np.where(tested, peers.share, 0.5))
    return np.asarray(tested & (failures > 0) & (chance * tested.sum() < significance))


def bad_actors(
    records: Records, ledger: Ledger, exposure: Floats, forecast: Forecast, rate_after_pm: Floats, significance: float
) -> tuple[Measure, list[BadActor]]:
    """Rank the assets by cost; or by downtime, or else by count, if most orders do not give that."""
    work, count = ledger.take(ledger.is_corrective), len(records)
    amounts = {name: total_by(work.asset, getattr(work, name), count) for name in ("cost", "hours", "downtime_hours")}
    amounts["orders"] = np.bincount(work.asset, work.orders, count).astype(float)
    failures = np.bincount(work.asset, work.is_failure, count).astype(float)
    peers = against_peers(records, failures, exposure)
    is_bad = stands_out(records, failures, peers, significance)

    measures: tuple[Measure, ...] = ("cost", "downtime_hours", "orders")
    ranked_by = next(name for name in measures if name == "orders" or (getattr(work, name) >= 0).sum() > len(work) / 2)
    index = np.flatnonzero(amounts["orders"])
    by_name = index[np.argsort(records.register.ids.take(index).texts())]
    ranks = {
        name: by_name[np.lexsort((-failures[by_name], -np.nan_to_num(amounts[name][by_name])))] for name in measures
    }
    listed = ranks[ranked_by][np.isin(ranks[ranked_by], [own[:_MOST_LISTED] for own in ranks.values()])]

    under_pm = np.divide(rate_after_pm, forecast.rate, np.ones(count), where=forecast.rate > 0)
    columns = {name: or_none(values[listed]) for name, values in amounts.items()} | {
        "asset": records.register.ids.take(listed).texts(),
        "description": records.register.descriptions.take(listed).texts(),
        "group": records.register.groups.take(listed).texts(),
        "failures": failures[listed].tolist(),
        "expected_failures": or_none(peers.expected[listed]),
        "stands_out": is_bad[listed].tolist(),
        "forecast": [
            Estimate(
                value=rate_after_pm[at],
                lower=forecast.rate_lower[at] * under_pm[at],
                upper=forecast.rate_upper[at] * under_pm[at],
            )
            if records.years_left[at] > 0 and records.has_rate[at]
            else None
            for at in listed.tolist()
        ],
    }
    return ranked_by, [
        BadActor.model_validate(dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)
    ]
