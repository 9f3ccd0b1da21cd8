"""Trying a draft on the exports as a plan would read them, and counting what was read."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from pmbasis.basis.knowledge import Basis
from pmbasis.basis.questions import OpenQuestion
from pmbasis.basis.site import load_site
from pmbasis.core.errors import InputError, Problem, quote, some
from pmbasis.core.figures import counted
from pmbasis.core.inputs import Upload
from pmbasis.core.notices import Notice
from pmbasis.preparing.columns import HARDLY_ANY
from pmbasis.preparing.draft import Draft
from pmbasis.preparing.exports import Export
from pmbasis.preparing.results import Tally
from pmbasis.records.assets_of_orders import unlisted_ids
from pmbasis.records.reading import read_records
from pmbasis.records.records import Records
from pmbasis.tables.ids import UNKNOWN
from pmbasis.tables.spec import PASS_THROUGH
from pmbasis.tables.table import Table

_MOST_TRIALS = 6
_NEEDED = ("id", "date", "year", "month", "day", "interval", "task", "event", "installed", "unit", "count")
_LONG_AGO = "1900-01-01"
_NOTHING_TO_PLAN = Notice(
    "nothing-to-plan",
    "No asset has a type, so a plan needs your work orders or your list of PMs too. Give them as well.",
)


def tried(basis: Basis, draft: Draft, layouts: Mapping[str, list[Export]], name: str) -> tuple[Records | None, bool]:
    """Read the files by the draft, and mend it where that fails. Tell too whether a plan must skip some bad rows."""
    files = {
        role: list({id(part.file): part.file for own in tables for part in own.parts}.values())
        for role, tables in layouts.items()
    }
    skips, is_alone = False, not files["failures"] and not files["programme"]
    for _ in range(_MOST_TRIALS):
        try:
            records = read_records(
                load_site(Upload(name, draft.trial_text().encode()), basis.knowledge),
                next(iter(files["register"]), None),
                failures=files["failures"] or ([] if is_alone else None),  # so that an asset needs no type
                programme=files["programme"] or None,
                tests=next(iter(files["tests"]), None),
                observed_from=_LONG_AGO if files["failures"] or is_alone else None,
                observed_until=date.today() if files["failures"] else None,
                skip_bad_rows=skips,
            )
        except InputError as error:
            if sum(_mended(draft, layouts, problem) for problem in error.problems):
                continue
            if skips or not error.problems:
                if not draft.in_doubt:
                    draft.notices.append(Notice("bad-rows", f"The plan cannot run until this is mended. {error}"))
                return None, False
            if not _ask_about_bad_rows(draft, layouts, error):
                draft.notices.append(Notice("bad-rows", f"The plan will skip these rows. {error}"))
                skips = True
        else:
            _pass_over_doubts(draft, records)
            if is_alone and not records.register.types.present:
                draft.notices.append(_NOTHING_TO_PLAN)
            return replace(records, log=None, orders=None) if is_alone else records, skips
    return None, False


def _holding(layouts: Mapping[str, list[Export]], problem: Problem) -> list[tuple[str, Export]]:
    """List the roles and the tables in which a problem may lie."""
    return [
        (role, export)
        for role, tables in layouts.items()
        for export in tables
        if any(problem.file in (part.name, part.file.name) for part in export.parts)
        and (problem.column in (None, *export.columns) or len(tables) == 1)
    ]


def _mended(draft: Draft, layouts: Mapping[str, list[Export]], problem: Problem) -> bool:
    """A column that a plan can do without is passed through, if its cells are not what its header suggests."""
    for role, export in _holding(layouts, problem) if problem.column else ():
        path = ("files", role, "columns", str(problem.column))
        now = (draft.lines.get(path) or draft.guesses.get(path) or ("",))[0]
        if (
            problem.column in export.columns
            and draft.said(path) is None
            and now not in (*_NEEDED, PASS_THROUGH)
            and problem.column != export.found.get("task")
        ):
            reason = (
                f"A plan would misread this column, because its cells do not fit its header ({problem.kind.lower()})"
            )
            return bool(draft.write(path, PASS_THROUGH, reason, len(export), problem.value or ""))
    return False


def _ask_about_bad_rows(draft: Draft, layouts: Mapping[str, list[Export]], error: InputError) -> bool:
    """Ask before many of a table's rows are skipped, and tell whether that was so."""
    first, rows = error.problems[0], len({(problem.file, problem.row) for problem in error.problems})
    for role, export in _holding(layouts, first):
        path = ("files", role, "bad_rows")
        if first.row and rows > HARDLY_ANY * len(export) and path not in draft.guesses and draft.said(path) is None:
            text = (
                f"Can the plan go on without the {counted(rows, 'row')} of {export.name} that cannot be read, out of "
                f"{len(export):,}? If not, correct the file and run prepare again. The first is {first}"
            )
            draft.ask(path, text, [("skip", "Yes, leave those rows out")], "skip" if 2 * rows < len(export) else None)
            draft.guess(path, "skip")
            return True
    return False


def _pass_over_doubts(draft: Draft, records: Records) -> None:
    """A plan warns of each column that looks like one that it reads. The draft has weighed those of the work orders."""
    table = records.files.get("failures")
    if isinstance(table, Table):
        for header, doubt in table.doubts.items():
            if doubt.kind == "rows-not-chosen":
                reason = "It looks like a kind of work or a status, but does not decide which orders count"
                draft.write(("files", "failures", "columns", header), PASS_THROUGH, reason, table.rows_in)


def ask_about_unlisted(draft: Draft, records: Records) -> None:
    """Ask about the assets that failures or PMs name, and that the register lacks."""
    if draft.said(("unlisted_assets",)) is not None or "register" not in records.files:
        return
    orders = records.orders.table if records.orders else None
    failed = orders.labels("id").take(orders.labels("event").equals("", "failure")).counts() if orders else {}
    names = unlisted_ids(records.register, failed)
    left_out = records.programme.table.left_out if records.programme else []
    failures, pms = sum(failed[name] for name in names), sum(own.count for own in left_out if own.kind == UNKNOWN)
    if failures or pms:
        what = " and ".join([counted(failures, "failure")] * bool(failures) + [counted(pms, "PM")] * bool(pms))
        such_as = f", such as {some(map(quote, names[:3]))}" * bool(names)
        text = f"Should the plan also cover the assets that the register lacks{such_as}? They have {what}."
        choices = [("add", "Yes, plan them too, with no type and no age"), ("ignore", "No, leave those rows out")]
        draft.ask(("unlisted_assets",), text, choices, "add")


def tally_of(records: Records, start: date, end: date, questions: list[OpenQuestion]) -> Tally:
    """Count what was read, apart from whatever depends on an open question."""

    def is_settled(role: str) -> bool:
        return not any(own.is_about(role) for own in questions)

    counts: dict[str, object] = {}
    has_register = "register" in records.files
    if is_settled("assets") and (has_register or not any(own.leads_to_others for own in questions)):
        counts["assets"] = len(records.active)
        counts["assets_with_type"] = int((~records.register.types.ids.equals(""))[records.active].sum())
    tables = [records.register.table] * (has_register and "assets" in counts)
    if records.log and is_settled("failures"):
        events = records.log.events
        in_period = (events.dates >= np.datetime64(start)) & (events.dates <= np.datetime64(end))
        for name, kinds in (("failures", ["failure"]), ("small_jobs", ["minor"]), ("pms_done", ["done", "found"])):
            counts[name] = int((events.are(*kinds) & in_period).sum())
        counts |= {"observed_from": start, "observed_until": end}
        tables.append(events.table.leave_out(events.dates < np.datetime64(start), "before the observed-from date"))
        tables[-1] = tables[-1].leave_out(
            tables[-1].dates("date") > np.datetime64(end), "after the observed-until date"
        )
    if records.programme and is_settled("programme"):
        counts["pms"], counts["jobs_per_year"] = records.programme.pms.in_a_year()
        tables.append(records.programme.table)
    not_counted = [f"{table.name}: {own.counted_why}." for table in tables for own in table.left_out]
    if "assets" in counts and (gone := len(records) - len(records.active)):
        why = "they are retired" if has_register else "their orders stop well before the log ends"
        not_counted.append(f"{gone:,} of the {len(records):,} assets are not planned, because {why}.")
    return Tally.model_validate(counts | {"not_counted": not_counted})
