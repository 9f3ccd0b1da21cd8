"""The log as ages and spells, with the PM that was in force and the overhauls that were done."""

from collections.abc import Iterator

import numpy as np

from pmbasis.basis.knowledge import Basis
from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.calendar import age_on
from pmbasis.core.labels import Labels, split_by
from pmbasis.learning.history import Era, History, Overhauls
from pmbasis.rates.maintained import Tasks
from pmbasis.records.facts import Facts, bars_of, tasks_of
from pmbasis.records.failure_log import FailureLog
from pmbasis.records.pm_history import PmHistory
from pmbasis.records.records import Records

_MOST_OVERHAULS = 400  # that are implied for one asset
_FIRST_PART = 0.5  # of the log, in which a task's orders must begin if they are to be taken as complete


def history_of(basis: Basis, records: Records, log: FailureLog, past: PmHistory) -> History:
    """Turn the log's dates into each spell's ages."""
    spells, defects, end = log.spells, log.defects, np.datetime64(log.end)
    last_day = np.fmax(np.fmin(spells.ended, end), np.fmin(spells.installed, end))
    # An asset that was retired "in 2015" served at least until its last failure in that year.
    np.fmax.at(last_day, defects.spell, defects.events.dates)
    leave = np.maximum(age_on(spells.installed, last_day), 0)
    entry = np.clip(age_on(spells.installed, log.start), 0, leave)

    starts = [
        np.full(len(spells), -np.inf),
        *(age_on(spells.installed, days[spells.asset]) for days in past.starts[1:]),
    ]
    ends = [*starts[1:], np.full(len(spells), np.inf)]
    eras = [Era(*own, intervals[spells.asset]) for *own, intervals in zip(starts, ends, past.intervals, strict=True)]  # type: ignore[call-arg]
    overhauls = list(_as_done(records, log, eras, entry, leave))

    # What a proof test finds has already failed.
    reveals = defects.task.test(lambda task: task and basis.known.tasks[task].does.reveals_failures)
    found, families = defects.events.are("found") & ~reveals, records.register.types.families
    was_overwritten = np.isin(spells.asset, spells.asset[spells.is_assumed])
    return History(
        entry=entry,
        leave=leave,
        age_at_end=age_on(spells.installed, log.end),
        place=np.where(was_overwritten, spells.latest[spells.asset], np.arange(len(spells))),
        eras=eras,
        overhauls=Overhauls.joined([Overhauls(entry[:0].astype(int), entry[:0].astype(int), entry[:0]), *overhauls]),
        finds_are_logged=np.isin(families.codes, families.codes[defects.events.asset[found]])[spells.asset],
        spell=defects.spell,
        age=np.maximum(age_on(spells.installed[defects.spell], defects.events.dates), 0),
        part=defects.part,
        mode=_modes(records, defects),
        found=found,
    )


def _modes(records: Records, defects: FailureLog) -> Labels:
    """A row that names a part with only one mechanism names that mechanism too."""
    types, codes, names = records.register.types, np.zeros(len(defects.part), np.int32), [""]
    for rows in split_by(types.ids.codes[defects.events.asset], defects.part.codes):
        kind, part = types.of(defects.events.asset[rows[0]]), defects.part.at(rows[0])
        of_part = [name for name, own in kind.mechanisms.items() if own.part == part] if kind else []
        if len(of_part) == 1 and kind and kind.has_versions:
            codes[rows] = len(names)
            names += of_part
    return defects.mode.fill(Labels(codes, []).spread(names))


def _as_done(records: Records, log: FailureLog, eras: list[Era], entry: Floats, leave: Floats) -> Iterator[Overhauls]:
    """Correct the eras' intervals by the log's own `done` rows, and list the overhauls of types that have versions."""
    spells = log.spells
    has_versions = records.register.types.test(lambda kind: kind.has_versions)[spells.asset]
    for at, task in enumerate(records.tasks):
        resets_age = records.task_kinds[task].does.resets_age
        done = log.take(log.events.are("done", "found") & log.task.equals(task))
        spell, age = done.spell, age_on(spells.installed[done.spell], done.events.dates)
        is_logged = _is_logged(records, log, done.take(done.events.are("done")), eras[-1].intervals[:, at])
        for era in eras if is_logged.any() and not resets_age else ():
            years = np.minimum(era.end, leave) - np.maximum(era.start, entry)
            count = np.bincount(spell[(age >= era.start[spell]) & (age < era.end[spell])], minlength=len(spells))
            tells = is_logged & ((count >= 2) | (years > 2 * era.intervals[:, at]))
            era.intervals[tells, at] = _rounded(years[tells], count[tells])
        if resets_age and has_versions.any():
            last_done = np.where(
                spells.latest[spells.asset] == np.arange(len(spells)),
                records.last_done[task][spells.asset],
                np.datetime64("NaT"),
            )
            known = np.flatnonzero(~np.isnat(last_done) & (last_done <= np.datetime64(log.end)))
            spell, age = np.append(spell, known), np.append(age, age_on(spells.installed[known], last_done[known]))
            yield _overhauls(at, eras, np.flatnonzero(has_versions), spell, age, np.where(is_logged, entry, leave))


def _is_logged(records: Records, log: FailureLog, done: FailureLog, intervals: Floats) -> Flags:
    """Tell by spell whether the log holds every time that a task was done, so that no row means that it was not.

    That is judged for each type. The rows must begin early in the log, and be on half of the assets that have the task.
    """
    is_logged, types = np.zeros(len(intervals), bool), records.register.types.ids.codes[log.spells.asset]
    early = np.datetime64(log.start) + (np.datetime64(log.end) - np.datetime64(log.start)) * _FIRST_PART
    for rows in split_by(types[done.spell]):
        of_type = types == types[done.spell[rows[0]]]
        is_common = len(np.unique(done.spell[rows])) >= (of_type & np.isfinite(intervals)).sum() / 2
        is_logged[of_type] = is_common and done.events.dates[rows].min() <= early and len(rows) >= 3
    return is_logged


def _rounded(years: Floats, count: Ints) -> Floats:
    """Give the mean interval to within 5%, so that like assets share it."""
    mean = np.maximum(years, 1e-3) / np.maximum(count, 1)
    return np.where(count > 0, np.exp(np.log(mean).round(1)), np.inf)


def _overhauls(task: int, eras: list[Era], spells: Ints, spell: Ints, age: Floats, implied_until: Floats) -> Overhauls:
    """Add to the recorded overhauls those that the intervals imply, before the age `implied_until`.

    They are counted back from a spell's first recorded overhaul, or else forward from its installation.
    """
    recorded = np.unique(np.column_stack([spell, age.round(3)])[(age > 0) & np.isin(spell, spells)], axis=0)
    found = [(recorded[:, 0].astype(np.int64), recorded[:, 1])]
    first = np.full(len(implied_until), np.inf)
    np.minimum.at(first, *found[0])
    direction = np.where(np.isinf(first), 1, -1)
    ages = np.where(np.isinf(first), 0, first)[spells]
    for _ in range(_MOST_OVERHAULS):
        interval = eras[0].intervals[spells, task]
        for era in eras[1:]:
            interval = np.where(
                ages + 1e-3 * direction[spells] >= era.start[spells], era.intervals[spells, task], interval
            )
        ages = ages + direction[spells] * interval
        goes_on = (ages > interval / 2) & (ages < np.where(direction[spells] > 0, implied_until[spells], np.inf))
        spells, ages = spells[goes_on], ages[goes_on]
        if not len(spells):
            break
        found.append((spells[ages < implied_until[spells]], ages[ages < implied_until[spells]]))
    spell, age = map(np.concatenate, zip(*found, strict=True))
    return Overhauls(spell, np.full(len(spell), task), age)


def tasks_in_force(basis: Basis, records: Records, log: FailureLog, past: PmHistory) -> Tasks:
    """Describe the tasks by spell. A rule that asks for the rate cannot apply, since that is still to be learnt."""
    bars, asset = [], log.spells.asset
    if not np.isinf(past.intervals).all():
        bars = bars_of(list(Facts(basis, records, records.in_place, {}).firings()))
    tasks = tasks_of(records, records.in_place, [bar._replace(assets=bar.assets[asset]) for bar in bars])
    return tasks._replace(template_years=tasks.template_years[asset], past_years=past.intervals[-1, asset])
