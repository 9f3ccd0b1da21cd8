"""What a log holds of the failures that overhauls may have caused (ours).

An overhaul causes a failure with the chance q, within the quarter that follows it. So in that quarter it adds the
intensity q / ¼ a year.
"""

import numpy as np

from pmbasis.core.arrays import Floats
from pmbasis.learning.learners.weighing import HarmRecord
from pmbasis.learning.logbook import Logbook
from pmbasis.learning.timeline import NOTHING, Timeline

_QUARTER = 0.25


def harm_records(book: Logbook, line: Timeline) -> list[HarmRecord]:
    """Give a record for each task that any of a timeline's overhauls were."""
    ended = line.before_defects
    is_failure = ~book.history.found[line.defect[ended + 1]]
    records = []
    for task in np.unique(line.overhaul[line.overhaul != NOTHING]).tolist():
        name = book.tasks.names[task]
        mean = book.tasks.induced_failures.get(name, book.basis.number("overhaul_failure_chance"))
        is_known = name in book.tasks.induced_failures or not mean
        is_soon_after = line.years_since(task)[ended] + line.years[ended] <= _QUARTER
        records.append(
            HarmRecord(
                name=name,
                mean=mean,
                shape=np.inf if is_known else book.basis.number("overhaul_failure_shape"),
                overhauls=float(((line.overhaul == task) & line.is_watched).sum()),
                intensity=(is_soon_after & is_failure) / _QUARTER,
            )
        )
    return records


def share_of_harm(line: Timeline, task: int) -> Floats:
    """Give the share of the quarter after this task's last overhaul that lies in each stretch which the log watched."""
    since = np.minimum(line.years_since(task), _QUARTER)
    return np.asarray((np.minimum(since + line.years, _QUARTER) - since) / _QUARTER * line.is_watched)
