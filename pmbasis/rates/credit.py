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
    gone = -np.expm1(-ratio)
    return np.asarray(gone / ratio * success / (1 - (1 - success) * (1 - gone)))


def template_intervals(basis: Basis, kind: ResolvedType, column: str) -> dict[str, float]:
    """The years between each PM task in one column; infinite for as required. NA tasks are left out."""
    codes = {task: columns[column] for task, columns in kind.template.by_task.items()} if kind.template else {}
    return {
        task: parse_interval(code)
        for task, code in codes.items()
        if code != "NA" and not basis.known.tasks[task].renews
    }


class Credit:
    """What these tasks do for one model. They act independently.

    `barred` names, by task, the locations at which it earns no credit. Intervals have a column for each task.
    """

    def __init__(
        self, basis: Basis, model: RateModel, tasks: Sequence[str], barred: Mapping[str, Sequence[str]]
    ) -> None:
        success = basis.table("effectiveness")
        self.causes = [cause for term in model.terms for cause in term.causes]
        self._warning = np.clip([cause.warning_years for cause in self.causes], 1e-9, 1e9)
        self._success = np.zeros((len(tasks), len(self.causes)))
        for row, task in zip(self._success, tasks, strict=True):
            row[:] = [
                success.get(cause.mechanism.tasks.get(task) or "", 0)
                if cause.mechanism and cause.location not in barred.get(task, ())
                else 0
                for cause in self.causes
            ]
        weights = np.eye(len(model.terms)).repeat([len(term.causes) for term in model.terms], axis=1) * [
            cause.weight for cause in self.causes
        ]
        self.shares: Floats = weights / weights.sum(axis=1, keepdims=True)  # of each term, by cause

    def by_cause(self, intervals: Floats) -> Floats:
        """The share that is prevented, for each row of intervals."""
        return np.asarray(1 - (1 - prevented_share(self._warning, intervals[:, :, None], self._success)).prod(axis=1))

    def by_term(self, intervals: Floats) -> Floats:
        return self.by_cause(intervals) @ self.shares.T
