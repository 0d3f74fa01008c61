"""The lottery model, with the birth rates as the environment and the juveniles for each open site as competition."""

from collections.abc import Iterator

import numpy as np

from common import COMPETITION_TERMS, Array, Random, Value, competition_terms, means

DEATH, LOG_BIRTHS, SD, CORRELATION = 0.25, [0.7, 0.5], 0.8, 0.5
MEASURED_STEPS = 10_000


def rate(births: Array, competition: Array) -> Array:
    growth: Array = np.log(1 - DEATH + births / competition)
    return growth


def decompose(rng: Random, invader: int) -> list[float]:
    covariance = SD**2 * np.array([[1, CORRELATION], [CORRELATION, 1]])
    births = np.exp(rng.multivariate_normal(LOG_BIRTHS, covariance, MEASURED_STEPS))
    competition = births[:, [1 - invader]] / DEATH  # the resident holds every site
    return competition_terms(rate, births, competition, competition.mean(0), invader)


def values(rng: Random) -> Iterator[Value]:
    for i in range(2):
        yield from means("shipped", f"N[{i + 1}]", COMPETITION_TERMS, [decompose(rng, i) for _ in range(2000)])
