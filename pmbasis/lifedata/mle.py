"""The bare Weibull fit, for programs that fit many samples or large ones."""

import math

from numpy.typing import ArrayLike

from pmbasis.core.results import Result
from pmbasis.lifedata.bounds import normal_score, scale_covariance
from pmbasis.lifedata.likelihood import Likelihood
from pmbasis.lifedata.sample import Sample


class WeibullMle(Result):
    shape: float
    scale: float
    loglik: float
    shape_se: float
    scale_se: float
    shape_lower: float
    shape_upper: float
    scale_lower: float
    scale_upper: float


def weibull_mle(
    age: ArrayLike,
    failed: ArrayLike | None = None,
    *,
    count: ArrayLike | None = None,
    entry_age: ArrayLike | None = None,
    age_lower: ArrayLike | None = None,
    confidence: float = 0.8,
) -> WeibullMle:
    """Two parameters by maximum likelihood, with Wald bounds. Raises InputError unless the maximum is verified."""
    likelihood = Likelihood(Sample.of(age, failed, count, entry_age, age_lower))
    found = likelihood.maximum()
    score, variances = normal_score(confidence), scale_covariance(found).diagonal().tolist()
    logs = math.log(found.shape), likelihood.log_oldest - found.level / found.shape
    values: dict[str, float] = {}
    for name, log, variance in zip(("shape", "scale"), logs, variances, strict=True):
        error = math.sqrt(variance)
        value, lower, upper = (
            math.exp(x) if x < 700 else math.inf for x in (log, log - score * error, log + score * error)
        )
        values |= {name: value, f"{name}_se": value * error, f"{name}_lower": lower, f"{name}_upper": upper}
    return WeibullMle(loglik=found.loglik, **values)
