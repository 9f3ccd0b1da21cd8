"""Named covariates as columns of a regression, and what each was found to do."""

from dataclasses import dataclass

import numpy as np

from pmbasis.core.arrays import Floats, Ints
from pmbasis.core.figures import figure
from pmbasis.core.results import Result
from pmbasis.lifedata.bounds import normal_score
from pmbasis.lifedata.fleet_regression import Fit, Prior
from pmbasis.records.covariates import CovariateColumns

_NUMBER_SD, _LABEL_SD, _BEND_SD = 0.5, 0.3, 0.15
_MOST_BANDS = 40


class CovariateEffect(Result):
    """A factor on the rate, with its 80% interval. A label's is against the average asset; a number's is for its 90th
    percentile against its 10th."""

    column: str
    value: str
    assets: int
    factor: float
    lower: float
    upper: float


@dataclass(frozen=True)
class CovariateBlocks:
    columns: Floats  # by asset and coefficient
    priors: list[Prior]
    contrasts: list[tuple[str, str, int, Floats]]  # a column, a value, its assets, and its weights on the coefficients

    @classmethod
    def of(cls, covariates: CovariateColumns, asset: Ints) -> "CovariateBlocks":
        blocks, priors = [np.empty((len(asset), 0))], list[Prior]()
        contrasts: list[tuple[str, str, int, Floats]] = []

        def add(block: Floats, prior: Prior, name: str, values: list[tuple[str, int, Floats]]) -> None:
            start = sum(found.size for found in priors)
            contrasts.extend(
                (name, value, count, np.append(np.zeros(start), weights)) for value, count, weights in values
            )
            blocks.append(block)
            priors.append(prior)

        for name, labels in covariates.labels.items():
            own = labels.take(asset).used()
            levels, counts = np.eye(len(own.values)), np.bincount(own.codes)
            values = [
                (text or "blank", int(counts[at]), levels[at] - counts / len(asset))
                for at, text in enumerate(own.values)
            ]
            add(levels[own.codes], Prior(len(levels), _LABEL_SD, learnt=True), name, sorted(values, key=lambda v: v[0]))
        for name, numbers in covariates.numbers.items():
            given = numbers[asset][~np.isnan(numbers[asset])]
            if len(np.unique(given)) > 1:
                ends = np.quantile(given, [0.1, 0.9], method="nearest")
                ends = ends if ends[0] < ends[1] else np.array([given.min(), given.max()])
                words, step = f"{figure(ends[1])} against {figure(ends[0])}", np.diff(_standardised(ends, given))
                column = np.nan_to_num(_standardised(numbers[asset], given))[:, None]
                # The line in its log may bend: each band of values has a departure of its own.
                distinct = np.unique(given)
                edges = (
                    distinct if len(distinct) <= _MOST_BANDS else np.unique(np.quantile(given, np.arange(1, 13) / 12))
                )
                bands = np.eye(len(edges) + 1)[:, :-1]  # a blank has none
                at_ends = np.diff(bands[np.searchsorted(edges, ends)], axis=0)[0]
                add(column, Prior(1, _NUMBER_SD), name, [(words, len(given), np.append(step, at_ends))])
                add(bands[np.searchsorted(edges, numbers[asset])], Prior(len(edges), _BEND_SD, learnt=True), name, [])
        return cls(np.hstack(blocks), priors, contrasts)

    def effects(self, fit: Fit, start: int) -> list[CovariateEffect]:
        """The blocks' coefficients begin at `start`."""
        effects = []
        for column, value, assets, weights in self.contrasts:
            own = slice(start, start + len(weights))
            log, error = weights @ fit.shared[own], np.sqrt(weights @ fit.covariance[own, own] @ weights)
            factor, lower, upper = np.exp(log + normal_score(0.8) * error * np.array([0, -1, 1]))
            effects.append(
                CovariateEffect(column=column, value=value, assets=assets, factor=factor, lower=lower, upper=upper)
            )
        return effects


def _standardised(values: Floats, given: Floats) -> Floats:
    """Of the logs; of ln(1 + x) where some are 0; and of the values themselves where some are negative."""
    scale = np.log if given.min() > 0 else np.log1p if given.min() == 0 else np.asarray
    return np.asarray((scale(values) - scale(given).mean()) / scale(given).std())
