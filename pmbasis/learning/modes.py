"""Each failure mode as it is written, beside what this site's log shows of it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pmbasis.basis.knowledge import Basis, mechanism_name
from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.labels import Labels, split_by
from pmbasis.core.results import Result
from pmbasis.learning.expected import expected_in_log
from pmbasis.learning.history import History
from pmbasis.rates.beliefs import hazard_of
from pmbasis.rates.maintained import Maintained, MaintainedFleet
from pmbasis.rates.versions import Hazard, Versions

_MOST_GROUPS = 100  # those with most defects


class LearntMode(Result):
    """`observed` counts the rows that name the mode, and `expected` those that the knowledge as written would give it.

    `life_years` is the mean time from new to its first defect, with its 80% range. `warning_years` is the typical time
    for which a defect can be found, and is null where no task looks for it.
    """

    group: str
    mode: str
    name: str
    observed: int
    expected: float
    life_years: float | None
    life_lower: float | None
    life_upper: float | None
    written_life_years: float | None
    warning_years: float | None
    written_warning_years: float | None


def learnt_modes(
    written: MaintainedFleet, learnt: MaintainedFleet, history: History, groups: Labels, spells: Ints
) -> list[LearntMode]:
    """List the modes of each group. Their lives are those of its commonest model."""
    by_group = sorted(
        (spells[rows] for rows in split_by(groups.codes[spells])),
        key=lambda own: (-history.defects[own].sum(), groups.at(own[0])),
    )
    found = []
    for own in by_group[:_MOST_GROUPS]:
        observed = history.mode.take(np.isin(history.spell, own)).counts()
        expected: dict[str, float] = {}
        lives: dict[str, LearntMode] = {}
        for assets in sorted(written.cohorts(own), key=lambda assets: len(assets.index)):
            by_term = expected_in_log(assets, history, history.watched(assets.index), "industry")[0].sum(axis=0)
            for cause, count in zip(assets.upkeep.causes, (by_term @ assets.upkeep.shares).tolist(), strict=True):
                expected[cause.id] = expected.get(cause.id, 0) + count
            lives |= {mode.mode: mode for mode in _lives(written.draws.basis, assets, learnt.cohort(assets.index[:1]))}
        found += [
            mode.model_copy(
                update={"group": groups.at(own[0]), "observed": observed.get(name, 0), "expected": expected[name]}
            )
            for name, mode in sorted(
                lives.items(), key=lambda item: (-observed.get(item[0], 0), -round(expected[item[0]], 9), item[0])
            )
        ]
    return found


def _lives(basis: Basis, written: Maintained, learnt: Maintained) -> Iterator[LearntMode]:
    """A mechanism that both wears out and fails at random is shown by its wear-out, which comes last."""
    model, one = learnt.cohort.model, written.take(np.zeros(1, np.int64))
    if len(model.terms) != len(one.upkeep.modes):
        return
    multipliers = learnt.multiplied(with_own=False).factors[0]
    for at in np.argsort(model.wears, kind="stable").tolist():
        term, mode, drawn = model.terms[at], learnt.upkeep.modes[at], model.terms[at].drawn
        hazard = replace(hazard_of(basis, model.type, term, Versions.as_written(False)), early_share=0)
        as_written = one.cohort.weights("industry")[0, at] / hazard.weight
        as_learnt = learnt.cohort.weights("site")[0, at] / hazard.weight
        for place, (cause, share) in enumerate(zip(term.causes, mode.shares.tolist(), strict=True)):
            factor = share * as_learnt * multipliers[at] * mode.factor
            if drawn and drawn.hazard and drawn.hazard_multiplier is not None:
                lives = drawn.hazard.mean_life(drawn.hazard_multiplier) / factor
            else:
                lives = _mean_life(hazard, factor, term.behaviour.is_steady)
            lower, middle, upper = np.quantile(lives, [0.1, 0.5, 0.9]).tolist()
            is_inspected = any(task.kind.needs_warning and task.chance[place, 0] for task in mode.tasks)
            if cause.mechanism and as_written > 0:
                yield LearntMode(
                    group="",
                    mode=cause.id,
                    name=mechanism_name(cause.id, cause.mechanism),
                    observed=0,
                    expected=0,
                    life_years=middle,
                    life_lower=lower,
                    life_upper=upper,
                    written_life_years=_mean_life(
                        hazard, np.array([share * as_written]), term.behaviour.is_steady
                    ).item(),
                    warning_years=float(np.median(mode.warning_years[place])) if is_inspected else None,
                    written_warning_years=cause.warning_years if is_inspected else None,
                )


def _mean_life(hazard: Hazard, factor: Floats, is_steady: bool) -> Floats:
    factor = np.maximum(factor, 1e-12)
    return 1 / (factor * hazard.weight) if is_steady else hazard.mean_life(factor)
