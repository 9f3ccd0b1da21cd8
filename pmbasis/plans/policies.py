"""The changes as a planner signs them: one policy for each class of like assets that changes."""

import math

import numpy as np

from pmbasis.basis.codes import every
from pmbasis.choices.options import NONE
from pmbasis.choices.score import chance_of_a_gain, saving_range
from pmbasis.core.arrays import Flags, Ints, any_in_row
from pmbasis.core.figures import counted
from pmbasis.core.labels import Labels, split_by
from pmbasis.core.names import in_a_sentence
from pmbasis.plans.results import Policy
from pmbasis.plans.stages import Stages


def policy_ids(stages: Stages) -> Labels:
    """Name each change's policy. P1 saves most, and a change that is not costed has none."""
    changes = stages.schedule.changes
    costed = changes.policy != NONE
    savings = np.bincount(changes.policy[costed], changes.saving[costed], len(changes.class_savings))
    rank = np.argsort(np.argsort(-savings, kind="stable"))
    return Labels(
        np.append(rank + 1, 0)[changes.policy].astype(np.int32), ["", *(f"P{at + 1}" for at in range(len(rank)))]
    )


def policies_of(stages: Stages, needs_evaluation: Flags) -> list[Policy]:
    """List the policies, the one that saves most first. `needs_evaluation` is by change."""
    changes, ids = stages.schedule.changes, policy_ids(stages)
    names = stages.records.register.ids.texts()
    lower, upper = saving_range(changes.class_savings)
    chance, is_on_cost = chance_of_a_gain(changes.class_savings_on_cost), any_in_row(changes.class_savings_on_cost != 0)
    policies = []
    for rows in split_by(ids.codes):
        if (number := changes.policy[rows[0]]) == NONE:
            continue
        assets, saving = np.unique(changes.asset[rows]), float(changes.saving[rows].sum())
        of_first = rows[changes.asset[rows] == assets[0]]
        of_first = of_first[np.argsort(-changes.saving[of_first], kind="stable")]
        change = _what(stages, of_first, needs_evaluation)
        policy = Policy(
            id=ids.at(rows[0]),
            description=f"{_who(stages, assets)}: {change}.",
            change=change,
            assets=names[assets].tolist(),
            saving_per_year=saving,
            saving_lower=min(lower[number], saving),
            saving_upper=max(upper[number], saving),
            probability_right=chance[number]
            if is_on_cost[number] and not stages.choices.unjudged[assets].any()
            else None,
            needs_evaluation=bool(needs_evaluation[of_first].any()),
        )
        policies.append(policy)
    return policies


def _who(stages: Stages, assets: Ints) -> str:
    register, first = stages.records.register, int(assets[0])
    importance = register.template_column.at(first).partition("-")[0]
    kind = register.types.ids.at(first) or register.groups.at(first)
    stressors = stages.records.stressors.at(first)
    words = f"{counted(len(assets), f'{importance} asset')} of the type {kind}"
    return f"{words}, under stressor {stressors}" if stressors else words


def _what(stages: Stages, rows: Ints, needs_evaluation: Flags) -> str:
    changes, records, phrases = stages.schedule.changes, stages.records, []
    all_wait = len(rows) > 1 and bool(needs_evaluation[rows].all())
    for row in rows.tolist():
        name = records.task_kinds[records.tasks[changes.task[row]]].name
        name = in_a_sentence(name)
        before, after = float(changes.from_years[row]), float(changes.to_years[row])
        if after == math.inf:
            phrase = f"stop {name}, now {_every(before)}"
        elif before == math.inf:
            phrase = f"start {name}, {_every(after)}"
        else:
            phrase = f"{name} {_every(after)}, not {_every(before)}"
        phrases.append(phrase + " (once an evaluation is signed)" * bool(needs_evaluation[row] and not all_wait))
    return "; ".join(phrases) + " (each once its evaluation is signed)" * all_wait


def _every(years: float) -> str:
    return "every " + every(years).removeprefix("1 ")
