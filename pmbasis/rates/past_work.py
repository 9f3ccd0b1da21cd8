"""The overhauls and repairs that a fleet has had, and the age at which they have left each mode."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.rates.model import Restores
from pmbasis.tasks.age import Setbacks, ages_at, share_left


class Done(NamedTuple):
    """The times at which one piece of work was done, each as an asset and its age."""

    asset: Ints
    age: Floats


class LastSetback(NamedTuple):
    """By asset: its age when a mode was last set back, or 0; and the age at which that left the mode, by version."""

    at: Floats
    left: Floats


@dataclass(frozen=True, eq=False)
class PastWork:
    """What was done to `assets` assets. A recorded overhaul is taken to have worked."""

    assets: int = 0
    overhauls: Mapping[str, Done] = field(default_factory=dict)  # by task
    repairs: Mapping[str, Done] = field(default_factory=dict)  # by mechanism
    _known: dict[object, LastSetback] = field(default_factory=dict)

    def last_setback(
        self, restored_by: tuple[Restores, ...], repaired: str | None, depths: tuple[float, ...]
    ) -> LastSetback | None:
        """Follow one mode through its overhauls, and through the repairs of the mechanism `repaired`, which renew it.

        There is a version for each of the `depths`. The answer is None if nothing has ever set the mode back.
        """
        work = [(self.overhauls[own.task], own.leaves) for own in restored_by if own.task in self.overhauls]
        if not work and repaired not in self.repairs:
            return None
        key = restored_by, repaired, depths
        if key not in self._known:
            events = [(done, share_left(leaves, np.array(depths))) for done, leaves in work]
            if repaired is not None and repaired in self.repairs:
                events.append((self.repairs[repaired], np.zeros(len(depths))))
            self._known[key] = self._followed(events)
        return self._known[key]

    def _followed(self, events: list[tuple[Done, Floats]]) -> LastSetback:
        asset = np.concatenate([done.asset for done, _ in events])
        age = np.concatenate([done.age for done, _ in events])
        leaves = np.vstack([np.tile(left, (len(done.age), 1)) for done, left in events])
        in_order = np.lexsort((age, asset))
        asset = asset[in_order]
        age = age[in_order]
        after = ages_at(Setbacks(asset, age, leaves[in_order], counts=np.ones(len(age)))).after

        is_last = np.diff(asset, append=-1) != 0
        last = LastSetback(np.zeros(self.assets), np.zeros((self.assets, leaves.shape[1])))
        last.at[asset[is_last]] = age[is_last]
        last.left[asset[is_last]] = after[is_last]
        return last
