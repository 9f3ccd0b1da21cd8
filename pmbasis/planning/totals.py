"""The fleet's rate today, broken down by group, type and mechanism."""

from collections import defaultdict

import numpy as np

from pmbasis.basis.graph import coverage
from pmbasis.core.arrays import Floats
from pmbasis.planning.decisions import Decisions
from pmbasis.planning.results import AgeProfile, GroupSummary, MechanismTotal, TypeTotal
from pmbasis.planning.study import Study
from pmbasis.rates.breakdown import rates_by_age
from pmbasis.rates.model import Cause

_PROFILES = 3


def group_totals(study: Study) -> list[GroupSummary]:
    found, rates = study.estimate, study.old.rates
    levels = np.zeros((2, len(study.register)))
    for model, index in rates.cohorts(study.active):
        curves = model.rates(study.age[index])
        levels[:, index] = [(rates.weights(index, level) * curves).sum(axis=1) for level in ("model", "industry")]
    groups = []
    for name, index in found.groups.groups():
        model_rate, industry = (None, None) if name in found.curves else levels[:, index].sum(axis=1)
        groups.append(
            GroupSummary(
                group=name,
                assets=int((study.years_left[index] > 0).sum()),
                model=model_rate,
                industry=industry,
                site=float(study.rate[index].sum()) if found.evidence else None,
                fitted_shape=found.curves[name].shape if name in found.curves else None,
                log=found.evidence.get(name),
            )
        )
    return groups


def type_totals(study: Study) -> list[TypeTotal]:
    totals = []
    for name, rows in study.register.type.take(study.active).groups():
        if kind := study.register.types.get(name):
            notes = [*kind.notes, *(f"Curve {key}: {c.description} ({c.source})" for key, c in kind.curves.values())]
            if kind.borrows_evidence and kind.evidence:
                notes.append(f"Our assumption: it borrows the survey evidence of {kind.evidence.description}.")
            rate = float(study.rate[study.active[rows]].sum())
            found = kind.definition
            totals.append(
                TypeTotal(
                    id=name,
                    description=found.description,
                    source=found.source,
                    assets=len(rows),
                    rate=rate,
                    notes=notes,
                )
            )
    return sorted(totals, key=lambda total: -total.rate)


def mechanism_totals(decisions: Decisions) -> list[MechanismTotal]:
    study, fleet = decisions.study, decisions.study.old
    sums: dict[str, Floats] = defaultdict(lambda: np.zeros(3))
    causes: dict[str, Cause] = {}
    gaps: dict[str, list[str]] = {}  # by type
    for model, index in fleet.rates.cohorts(study.active):
        kind = model.type
        if kind.id not in gaps:
            tasks = {task: study.basis.known.tasks[task] for task in (kind.template.intervals if kind.template else ())}
            gaps[kind.id] = coverage(kind.mechanisms, tasks)[1]
        by_term = fleet.rates.weights(index) * model.rates(study.age[index])
        for rows, credit, distinct, which in study.alike_in_credit(fleet, index, decisions.intervals[index]):
            rates = by_term[rows] @ credit.shares
            left = (rates * (1 - credit.by_cause(distinct))[which]).sum(axis=0)
            for cause, rate, after in zip(credit.causes, rates.sum(axis=0), left, strict=True):
                causes[cause.id] = cause
                sums[cause.id] += (rate, after, rate * (cause.id in gaps[kind.id] or not cause.mechanism))
    return sorted(
        (
            MechanismTotal(
                id=name,
                location=cause.location,
                effect=cause.mechanism.effect if cause.mechanism else "A fitted curve, with no mechanisms behind it",
                rate=sums[name][0],
                rate_after_pm=sums[name][1],
                uncovered=sums[name][2],
            )
            for name, cause in causes.items()
        ),
        key=lambda total: (-round(total.rate, 10), total.id),
    )


def age_profiles(study: Study) -> list[AgeProfile]:
    """For each of the types with most failures, its asset of middle rate."""
    kinds = study.register.type.fill(study.estimate.groups).take(study.active)
    leading = sorted(kinds.groups(), key=lambda found: -study.rate[study.active[found[1]]].sum())[:_PROFILES]
    profiles = []
    for name, rows in leading:
        index, ids = study.active[rows], study.register.table.labels("id")
        middle = np.sort(study.rate[index])[len(index) // 2]
        asset = min(index[study.rate[index] == middle].tolist(), key=ids.at)
        profiles.append(
            AgeProfile(
                asset=ids.at(asset),
                type=name,
                age=study.age[asset],
                by_age=rates_by_age(study.old.rates, asset, chart_ages(study, asset)),
            )
        )
    return profiles


def chart_ages(study: Study, asset: int) -> Floats:
    return np.arange(max(80, int(study.age[asset]) + study.site.horizon_years) + 1.0)
