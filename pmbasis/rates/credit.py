"""What a task is worth: the share of a mechanism's failures that it finds in time."""

from collections.abc import Mapping, Sequence

import numpy as np

from pmbasis.basis.codes import parse_interval
from pmbasis.basis.knowledge import Basis, ResolvedType
from pmbasis.core.arrays import Floats
from pmbasis.lifedata.weibull import Numbers
from pmbasis.rates.model import RateModel


def prevented_share(warning_years: Numbers, interval_years: Numbers, success: Numbers) -> Floats:
    """Ours: a defect can be found for an exponential time of this mean before it fails."""
    ratio = np.divide(interval_years, warning_years)
    return np.asarray(-np.expm1(-ratio) / ratio * success / (1 - (1 - success) * np.exp(-ratio)))


def template_intervals(basis: Basis, kind: ResolvedType, column: str) -> dict[str, float]:
    """The years between each PM task in one column; infinite for as required. NA tasks are left out."""
    template = kind.template
    codes = {task: template.by_column(task)[column] for task in template.intervals} if template else {}
    return {
        task: parse_interval(code)
        for task, code in codes.items()
        if code != "NA" and not basis.known.tasks[task].renews
    }


def cause_credit(
    basis: Basis,
    model: RateModel,
    tasks: Sequence[str],
    intervals: Floats,
    barred: Mapping[str, Sequence[str]],
) -> Floats:
    """The share of each cause that is prevented, for each row of intervals. Tasks act independently.

    `barred` names, by task, the locations at which it earns no credit.
    """
    success = basis.table("effectiveness")
    causes = [cause for term in model.terms for cause in term.causes]
    warning = np.array([cause.warning_years for cause in causes])
    left = np.ones((len(intervals), len(causes)))
    for task, years in zip(tasks, intervals.T, strict=True):
        chances = [
            success.get(cause.mechanism.tasks.get(task) or "", 0)
            if cause.mechanism and cause.location not in barred.get(task, ())
            else 0
            for cause in causes
        ]
        left *= 1 - prevented_share(warning, years[:, None], np.array(chances))
    return 1 - left


def term_credit(
    basis: Basis,
    model: RateModel,
    tasks: Sequence[str],
    intervals: Floats,
    barred: Mapping[str, Sequence[str]],
) -> Floats:
    """The same, by term."""
    shares = np.array([cause.weight / term.weight for term in model.terms for cause in term.causes])
    starts = np.cumsum([0, *(len(term.causes) for term in model.terms[:-1])])
    return np.add.reduceat(cause_credit(basis, model, tasks, intervals, barred) * shares, starts, axis=1)
