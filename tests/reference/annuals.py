"""Annual plants with a seed bank and a seed predator, from the equations of Kuang & Chesson (2009)."""

from collections.abc import Iterator

import numpy as np

from common import COMPETITION_TERMS, Array, Random, Value, advantage, compiled, competition_terms, means

SEED_SURVIVAL, PREDATOR_SURVIVAL, ATTACK = 0.8, 0.8, 0.05
STEPS, BURN_IN = 12_000, 2000


@compiled
def simulate(g: Array, y: Array, absent: int, predator: float) -> tuple[Array, Array]:
    """The density of seedlings and of predators in each measured step, from germination g and yields y."""
    bank, c, p = np.ones(len(y)), np.zeros(STEPS), np.empty(STEPS + 1)
    p[0] = predator
    if absent >= 0:
        bank[absent] = 0
    for t in range(STEPS):
        for j in range(len(y)):
            c[t] += g[t, j] * bank[j]
        p[t + 1] = PREDATOR_SURVIVAL * p[t]
        for j in range(len(y)):
            seeds = g[t, j] * y[j] * bank[j] * np.exp(-c[t])
            bank[j] = SEED_SURVIVAL * (1 - g[t, j]) * bank[j] + seeds * np.exp(-ATTACK * p[t])
            p[t + 1] -= seeds * np.expm1(-ATTACK * p[t])
    return c[BURN_IN:], p[BURN_IN:STEPS]


def decompose(g: Array, y: Array, invader: int, predator: float) -> list[float]:
    """Germination against the limiting factor C + a P."""

    def rate(germination: Array, limit: Array) -> Array:
        growth: Array = np.log(SEED_SURVIVAL * (1 - germination) + germination * y * np.exp(-limit))
        return growth

    c, p = simulate(g, y, invader, predator)
    limit = (c + ATTACK * p).reshape(-1, 1)
    return competition_terms(rate, g[BURN_IN:], limit, limit.mean(0), invader)


def small_variance(g: Array, y: Array, invader: int) -> list[float]:
    """Fitness and storage by the paper's Table 2, for each year and not each generation, and the exact total."""
    c, _ = simulate(g, y, invader, 0.0)
    covariance = np.array([np.cov(np.log(column), c)[0, 1] for column in g[BURN_IN:].T])
    loss = 1 - SEED_SURVIVAL * (1 - 0.5)
    storage = -loss * SEED_SURVIVAL * advantage(covariance, invader)
    return [loss * advantage(np.log(y), invader), storage, decompose(g, y, invader, 0.0)[0]]


def predator_invading(g: Array, y: float) -> list[float]:
    c, _ = simulate(g, np.array([y]), -1, 0.0)
    return [np.log(PREDATOR_SURVIVAL + ATTACK * y * c * np.exp(-c)).mean()]


def values(rng: Random) -> Iterator[Value]:
    def germination(shape: float, plants: int, replicates: int) -> Iterator[Array]:
        return (rng.beta(shape, shape, (STEPS, plants)) for _ in range(replicates))

    for case, predator in (("without the predator", 0.0), ("shipped", 1.0)):
        for i in range(2):
            runs = [decompose(g, np.array([45.0, 50.0]), i, predator) for g in germination(0.5, 2, 2000)]
            yield from means(case, f"N[{i + 1}]", COMPETITION_TERMS, runs)
    runs = [small_variance(g, np.array([10, 10.05]), 0) for g in germination(50, 2, 400)]
    yield from means("small variance", "N[1]", ("fitness", "storage", "total"), runs)
    for y in (32.0, 33.0):
        runs = [predator_invading(g, y) for g in germination(0.5, 1, 2000)]
        yield from means(f"one plant of yield {y:.0f}", "P", ("invader",), runs)
