"""Reading a log: each spell goes to its learner, and their lessons are joined."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pmbasis.core.arrays import Ints
from pmbasis.learning.bands import Bands
from pmbasis.learning.check import Checked, check_model
from pmbasis.learning.covariates import learn_covariates
from pmbasis.learning.evidence import Findings
from pmbasis.learning.history import History
from pmbasis.learning.history_of_log import history_of, tasks_in_force
from pmbasis.learning.learners.as_written import AsWritten
from pmbasis.learning.learners.fitted import Fitted
from pmbasis.learning.learners.published import Published
from pmbasis.learning.learners.versions import ByVersions
from pmbasis.learning.lesson import Lesson
from pmbasis.learning.logbook import Learner, Logbook
from pmbasis.learning.modelled import laws_before_the_log, rates_by_spell
from pmbasis.learning.modes import LearntMode, learnt_modes
from pmbasis.learning.readings.condition import Condition
from pmbasis.rates.draws import Draws
from pmbasis.rates.fleet import COVARIATES
from pmbasis.rates.maintained import MaintainedFleet
from pmbasis.records.failure_log import FailureLog
from pmbasis.records.pm_history import PmHistory
from pmbasis.records.records import Records

FITTED_TO_THE_LOG: Learner = Fitted()
OF_MODELS: tuple[Learner, ...] = (AsWritten(), Published(), ByVersions())


@dataclass(frozen=True)
class Learnt:
    """A lesson, with the history from which it came and the rates that follow from it. `fleet` is by spell."""

    lesson: Lesson
    history: History
    fleet: MaintainedFleet
    checked: Checked
    condition: Condition | None
    learnt_modes: Callable[[], list[LearntMode]]  # which are worked out only for a plan's summary


def learn_from_log(draws: Draws, records: Records, log: FailureLog, past: PmHistory) -> Learnt:
    """Read the log under the PM that was in force.

    What the readings mean is learnt first, and then the covariates. The learners then read the log with both of those
    in place, so that nothing is counted twice.
    """
    basis = draws.basis
    history = history_of(basis, records, log, past)
    prior = rates_by_spell(basis, records, log, laws_before_the_log(records))
    register = records.register
    asset = log.spells.asset
    bands = Bands.of(history, register.types.ids.take(asset), register.groups.take(asset), log.spells.undated)
    book = Logbook(draws, records, log, history, bands, tasks_in_force(basis, records, log, past), prior)
    is_fitted = FITTED_TO_THE_LOG.takes(book)
    fitted = np.flatnonzero(is_fitted)
    modelled = np.flatnonzero(~is_fitted)

    book = replace(book, condition=_learnt_condition(book, fitted, modelled))
    fit = _lesson_of(FITTED_TO_THE_LOG, book, fitted)
    of_places = learn_covariates(book, modelled)
    in_the_log = book.after(Lesson.joined([of_places, _readings_in_the_log(book, modelled)]))
    of_models = [_lesson_of(learner, in_the_log, modelled[learner.takes(book)[modelled]]) for learner in OF_MODELS]
    of_readings = Findings(effects=tuple(book.condition.covariate_effects() if book.condition else ()))
    lesson = Lesson.joined([fit, of_places, *of_models, Lesson(findings=of_readings)])

    rates = book.after(lesson).prior
    if book.condition:
        rates = book.condition.on(rates)
    fleet = book.maintained(rates)

    def modes() -> list[LearntMode]:
        return learnt_modes(book.as_written(in_the_log.prior, modelled), fleet, history, book.groups, modelled)

    checked = check_model(book, np.broadcast_to(lesson.expected, len(bands)))
    return Learnt(lesson, history, fleet, checked, book.condition, modes)


def _lesson_of(learner: Learner, book: Logbook, spells: Ints) -> Lesson:
    return learner.learn(book, spells) if len(spells) else Lesson()


def _learnt_condition(book: Logbook, fitted: Ints, modelled: Ints) -> Condition | None:
    """Learn what the readings mean, against the rates that the fit and the covariates give without them."""
    as_stated = Condition.as_stated(book.basis, book.records, book.log)
    if as_stated is None:
        return None
    without = Lesson.joined([_lesson_of(FITTED_TO_THE_LOG, book, fitted), learn_covariates(book, modelled)])
    return as_stated.learnt(book.basis, book.records, book.log, book.history, book.after(without).fleet)


def _readings_in_the_log(book: Logbook, spells: Ints) -> Lesson:
    """Give each spell the mean multiplier of its readings over the time that the log watched it."""
    if book.condition is None:
        return Lesson()
    factor = np.ones(len(book))
    factor[spells] = book.condition.mean_multiplier(book.history, spells, book.history.watched(spells).T)[:, 0]
    return Lesson(factors={COVARIATES: factor})
