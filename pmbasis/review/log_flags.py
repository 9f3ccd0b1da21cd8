"""Questions that the work orders raise: much PM with nothing to show for it, and failures soon after a PM."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import bdtrc

from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.errors import quote, some
from pmbasis.core.figures import counted, figure, percent
from pmbasis.core.labels import Labels, split_by
from pmbasis.core.units import DAYS_PER_YEAR
from pmbasis.records.failure_log import FailureLog
from pmbasis.records.programme.coverage import NO_ASSET
from pmbasis.records.records import Records
from pmbasis.records.register import NO_GROUP
from pmbasis.review.bad_actors import against_peers
from pmbasis.review.ledger import Ledger
from pmbasis.review.results import Flag

_MORE_THAN_PEERS = 2  # times the median of its group's visits
_DAYS = 2**21  # more than any two dates are apart, so that an asset and a day make one number


def much_pm_for_nothing(
    records: Records, ledger: Ledger, years: Floats, exposure: Floats, significance: float
) -> Iterator[Flag]:
    """Look for PM that has been done often on assets with no failure, no small job and no find.

    Often is so many visits that, were each to find something with the chance `significance`, finding nothing would have
    that chance too: 59 visits at 0.05. A whole group may be flagged. One asset is flagged if it gets twice its group's
    usual PM, or if chance cannot explain its clean record beside its group's.
    """
    count, groups = len(records), records.register.groups
    visits = np.bincount(ledger.asset, ledger.is_planned, count).astype(float)
    is_logged = bool(visits.any())
    if not is_logged and records.programme:
        pms = records.programme.pms.take(records.programme.pms.asset != NO_ASSET)
        visits = np.floor(np.bincount(pms.asset, np.nan_to_num(1 / pms.years), count) * years)
    events = np.bincount(ledger.asset, ledger.is_corrective | ledger.is_find, count).astype(float)
    often = math.ceil(math.log(significance) / math.log1p(-significance))
    is_clean = (events == 0) & (visits > 0) & (records.years_left > 0)

    share = np.nan_to_num(against_peers(records, events, exposure).share)
    chance = (1 - share) ** np.bincount(groups.codes, events)[groups.codes]
    is_unlikely = chance * (visits >= often).sum() < significance / 2  # the other half is for failures after a PM
    for name, index in groups.groups():
        whole_group = not events[index].any() and visits[index].sum() >= often
        gets_more = visits[index] >= _MORE_THAN_PEERS * np.median(visits[index])
        flagged = is_clean[index] & (whole_group | (visits[index] >= often) & (gets_more | is_unlikely[index]))
        if flagged.any():
            ids, total = records.register.ids.take(index[flagged]).texts().tolist(), visits[index[flagged]].sum()
            of_group = f" of the group {name}" * (name != NO_GROUP)
            done = "has been done" if is_logged else "fell due"
            yield Flag(
                kind="pm-without-findings",
                assets=ids,
                message=f"PM {done} {total:,.0f} times on {some(ids)}{of_group}, and "
                "the log has no failure, no small job and no find there. Is the PM what prevents them, or could it be "
                "done less often? Are its finds written up?",
                statistical=not whole_group and not (flagged & gets_more).any(),
            )


def failures_after_pm(
    records: Records, log: FailureLog, years: Floats, days: int, significance: float
) -> Iterator[Flag]:
    """Test each group's tasks, and then each asset, for more failures just after a PM than at other times.

    The time just after a PM is the `days` that follow it, but at most a quarter of the time to the next. If PM did no
    harm, each failure would fall there with the share of its asset's time that lies there. The count is set against the
    binomial of that mean, which is at least as wide. A failure that follows another within `days` is passed over, since
    it may be the same trouble. The chance is multiplied by the number of tests that could have come out (Bonferroni,
    Tarone).
    """
    events, register = log.events, records.register
    in_period = (events.dates >= np.datetime64(log.start)) & (events.dates <= np.datetime64(log.end))
    planned = np.flatnonzero(events.are("done", "found") & in_period)
    keys = events.asset * _DAYS + (events.dates - np.datetime64(log.start)).astype(np.int64)
    failed = np.sort(keys[events.are("failure")])
    failed = failed[np.diff(failed, prepend=-_DAYS) > days]
    if not len(planned) or not len(failed):
        return
    task = log.task.fill(events.table.labels("task")).fill(events.table.labels("job_plan")).take(planned)
    last_days = np.zeros(len(records), np.int64)
    np.maximum.at(last_days, log.spells.asset, (log.watched[1] - np.datetime64(log.start)).astype(np.int64))

    def windows(rows: Ints) -> tuple[Ints, Ints, Floats]:
        """Give the assets of these PMs' orders, their failures just after one, and the share of their time that is."""
        done = np.unique(keys[rows])
        asset = done // _DAYS
        to_next = np.where(np.diff(asset, append=-1) == 0, np.diff(done, append=0), 4 * days)
        length = np.clip(np.minimum(np.ceil(to_next / 4), days), 0, np.maximum(last_days[asset] - done % _DAYS, 0))
        after = np.searchsorted(failed, done + length, "right") - np.searchsorted(failed, done, "right")
        assets, which = np.unique(asset, return_inverse=True)
        return (
            assets,
            np.bincount(which, after).astype(np.int64),
            np.minimum(np.bincount(which, length) / (DAYS_PER_YEAR * years[assets] + 1), 1),
        )

    failures = np.bincount(failed // _DAYS, minlength=len(records))
    tests = []  # what is tested, its assets, and each one's failures just after a PM and share of the time
    for rows in split_by(register.groups.codes[events.asset[planned]], task.codes):
        group, name = register.groups.at(events.asset[planned[rows[0]]]), task.at(rows[0])
        what = (quote(name) if name else "a PM") + f" in the group {group}" * (group != NO_GROUP)
        tests.append((what, *windows(planned[rows])))
    assets, after, share = windows(planned)
    tests += [
        ("a PM", assets[at : at + 1], after[at : at + 1], share[at : at + 1])
        for at in np.flatnonzero(failures[assets] > 1).tolist()
    ]

    in_all, soon, expected = np.array([(failures[own].sum(), n.sum(), failures[own] @ p) for _, own, n, p in tests]).T
    usual = expected / np.maximum(in_all, 1)
    level = significance / 2  # the other half is for assets with much PM and no failure
    could_tell = max(int((usual**in_all < level).sum()), 1)
    chance = bdtrc(soon - 1, in_all.astype(np.int64), usual)
    named: Flags = np.zeros(len(records), bool)
    for at in np.flatnonzero((soon > expected + 1) & (chance * could_tell < level)).tolist():
        what, own, after, _ = tests[at]
        hit = own[np.argsort(-after, kind="stable")[: int((after > 0).sum())]]
        if not named[hit].all():
            named[hit] = True
            yield _after_pm_flag(register.ids.take(hit), what, int(soon[at]), int(in_all[at]), float(usual[at]), days)


def _after_pm_flag(assets: Labels, what: str, soon: int, in_all: int, usual: float, days: int) -> Flag:
    ids = assets.texts().tolist()
    return Flag(
        kind="failures-after-pm",
        assets=ids,
        message=f"{soon:,} of {counted(in_all, 'failure')} came soon after {what} (within {days} days), "
        f"on {some(ids)}. That is only {percent(usual)} of the time, so chance would put about "
        f"{figure(usual * in_all, 2)} there. Does the PM do harm, or are the faults that it finds logged as failures?",
        statistical=True,
    )
