"""The rates of many assets, as arrays, with their uncertainty."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from pmbasis.core.arrays import Flags, Floats, Ints
from pmbasis.core.labels import split_by
from pmbasis.lifedata.counts import gamma_bounds
from pmbasis.rates.model import LENGTH, Doubt, RateModel

Level = Literal["model", "industry", "site", "asset"]
LEVELS: tuple[Level, ...] = ("model", "industry", "site", "asset")
_CHUNK = 20_000


@dataclass
class Multipliers:
    """Uncertain multipliers that assets share. Two that were learnt from one log are partners."""

    mean: list[float] = field(default_factory=list)
    spread: list[float] = field(default_factory=list)  # variance over mean²
    partner: list[int] = field(default_factory=list)
    covariance: list[float] = field(default_factory=list)  # with the partner, over both means

    def add(self, mean: float, spread: float, partner: int = -1, covariance: float = 0) -> int:
        self.mean.append(mean)
        self.spread.append(spread)
        self.partner.append(partner)
        self.covariance.append(covariance)
        return len(self.mean) - 1

    def variance(self, totals: Floats) -> Floats:
        """Of a sum whose mean is split by multiplier along the first axis."""
        return np.asarray(self.spread @ totals**2 + self.covariance @ (totals * totals[self.partner]))


class FleetRates:
    """Assets that share a model differ only in their weights on its terms."""

    def __init__(self, models: list[RateModel], model_of: Ints, sizes: Mapping[str, Floats]) -> None:
        self.models, self.model_of = models, model_of
        count, terms = len(model_of), max((len(model.terms) for model in models), default=0)
        self.multipliers = Multipliers()
        self.multiplier_of = np.zeros((count, terms), np.int32)
        self.own_multiplier, self.own_spread = np.ones(count), np.zeros(count)  # level 3
        self.random_multiplier: dict[str, int] = {}  # by group, once a log has been read
        self._weights = np.zeros((count, terms))
        doubts: dict[Doubt, int] = {}
        for model, index in self.cohorts():
            used = len(model.terms)
            self._weights[index, :used] = model.weights({k: v[index] for k, v in sizes.items()}, len(index))
            for doubt in (term.behaviour.doubt for term in model.terms):
                if doubt not in doubts:
                    doubts[doubt] = self.multipliers.add(1, 1 / doubt.gamma_shape)
            self.multiplier_of[index, :used] = [doubts[term.behaviour.doubt] for term in model.terms]

    def model(self, asset: int) -> RateModel:
        return self.models[int(self.model_of[asset])]

    @property
    def alike(self) -> Ints:
        """By asset: the first model with the same terms. A stressor that drives nothing makes no difference."""
        first: dict[tuple[object, ...], int] = {}
        keys = [
            (id(m.type), *((t.behaviour, *((c.id, c.weight) for c in t.causes)) for t in m.terms)) for m in self.models
        ]
        return np.array([first.setdefault(key, at) for at, key in enumerate(keys)], np.int64)[self.model_of]

    @property
    def has_length(self) -> Flags:
        return np.array([LENGTH in model.scales for model in self.models], bool)[self.model_of]

    def inherit(self, other: "FleetRates", index: Ints) -> None:
        """Take over the other's multipliers, for each term that these assets have in both fleets."""
        shift, theirs = len(self.multipliers.mean), other.multipliers
        for mean, spread, partner, covariance in zip(
            theirs.mean, theirs.spread, theirs.partner, theirs.covariance, strict=True
        ):
            self.multipliers.add(mean, spread, partner + shift if partner >= 0 else -1, covariance)
        for same in split_by(self.model_of[index], other.model_of[index]):
            rows = index[same]
            before = [term.behaviour for term in other.model(rows[0]).terms]
            for at, term in enumerate(self.model(rows[0]).terms):
                if term.behaviour in before:
                    self.multiplier_of[rows, at] = other.multiplier_of[rows, before.index(term.behaviour)] + shift

    def join_group(self, other: "FleetRates", group: str, index: Ints) -> None:
        """Give these assets the random multiplier that the other fleet's log gave a group."""
        learnt = other.random_multiplier[group]
        own = self.multipliers.add(other.multipliers.mean[learnt], other.multipliers.spread[learnt])
        for model, rows in self.cohorts(index):
            for at, term in enumerate(model.terms):
                if not term.behaviour.wears:
                    self.multiplier_of[rows, at] = own

    def cohorts(self, among: Ints | None = None) -> Iterator[tuple[RateModel, Ints]]:
        """Assets with one model, a few thousand at a time."""
        among = np.arange(len(self.model_of)) if among is None else among
        for same in split_by(self.model_of[among]):
            for start in range(0, len(same), _CHUNK):
                yield self.model(among[same[0]]), among[same[start : start + _CHUNK]]

    def weights(self, index: Ints, level: Level = "asset") -> Floats:
        """By asset and term, for assets that share a model."""
        model = self.model(index[0])
        weights = self._weights[index, : len(model.terms)]
        if level != "model":
            weights *= model.calibration
        if level in ("site", "asset") and set(self.multipliers.mean) != {1}:
            weights *= np.take(self.multipliers.mean, self.multiplier_of[index, : len(model.terms)])
        return weights * self.own_multiplier[index, None] if level == "asset" else weights

    def spread(self, index: Ints, by_term: Floats) -> Floats:
        """Variance over mean², of each asset's sum over terms."""
        table, which = self.multipliers, self.multiplier_of[index, : by_term.shape[1]]
        shares = by_term / np.maximum(by_term.sum(axis=1, keepdims=True), 1e-300)
        same = which[:, :, None] == which[:, None, :]
        partners = np.array(table.partner)[which][:, :, None] == which[:, None, :]
        between = same * np.array(table.spread)[which, None] + partners * np.array(table.covariance)[which, None]
        shared = np.einsum("ni,nij,nj->n", shares, between, shares)
        return np.asarray(np.maximum((1 + shared) * (1 + self.own_spread[index]) - 1, 1e-9))


def rate_bounds(mean: Floats, spread: Floats) -> tuple[Floats, Floats]:
    """The 80% interval of the gamma with this mean and spread: exact for one multiplier, matched for a sum."""
    distinct, codes = np.unique(np.log(spread).round(4 if len(spread) > 1000 else 12), return_inverse=True)
    lower, upper = gamma_bounds(1.0, np.exp(-distinct))
    return mean * lower[codes], mean * upper[codes]
