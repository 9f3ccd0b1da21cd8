"""Each asset's costs, from the register or else the site, and which assets have enough for advice."""

from dataclasses import dataclass

import numpy as np

from pmbasis.core.arrays import Flags, Floats
from pmbasis.planning.study import Study


@dataclass(frozen=True)
class AssetCosts:
    """NaN where a cost is not given."""

    failure: Floats
    replacement: Floats
    repair: Floats
    tasks_priced: Flags  # its repair and every one of its tasks has a cost
    warnings: list[str]

    @property
    def priced(self) -> Flags:
        return np.asarray(~np.isnan(self.failure + self.replacement))


def asset_costs(study: Study) -> AssetCosts:
    register, costs, rates = study.register, study.site.costs, study.old.rates
    importance = register.category("importance")
    by_importance = {str(key): cost for key, cost in costs.failure.items()}
    site_failure = np.array([by_importance.get(value, np.nan) for value in importance.values])[importance.codes]
    size = np.where(rates.has_length, register.length_m(study.basis) / study.basis.number("reference_length"), 1)
    site_replacement = np.maximum((costs.replacement or np.nan) * size, costs.replacement_minimum)

    failure = register.table.numbers("failure_cost", site_failure)
    replacement = register.table.numbers("replacement_cost", site_replacement)
    repair = register.table.numbers("repair_cost", np.nan if costs.repair is None else costs.repair)
    unpriced = study.old.has_task & np.array([task not in costs.tasks for task in study.tasks], bool)
    tasks_priced = ~unpriced.any(axis=1) & ~(np.isnan(repair) & study.old.has_task.any(axis=1))

    warnings = []
    priced = ~np.isnan(failure + replacement)[study.active]
    if not priced.all() and (costs != type(costs)() or not np.isnan(np.fmin(failure, replacement)).all()):
        warnings.append(
            f"{(~priced).sum():,} assets lack a failure cost or a replacement cost, so they follow the template "
            "with no economic advice. Give both, in the site file or the register."
        )
    if (lacking := study.active[priced & ~tasks_priced[study.active]]).size:
        missing = [task for task, absent in zip(study.tasks, unpriced[lacking].any(axis=0), strict=True) if absent]
        missing += ["repair"] * bool(np.isnan(repair[lacking]).any())
        warnings.append(
            f"No cost is given for {', '.join(missing)}. For {lacking.size:,} assets it counts as 0, the template's "
            "intervals are kept, and none runs to failure. Add it under costs in the site file."
        )
    return AssetCosts(failure, replacement, repair, tasks_priced, warnings)
