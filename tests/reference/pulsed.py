"""Two plants with dormant and live stages on one resource, from the equations of Tredennick et al. (2014)."""

from collections.abc import Iterator

import numpy as np

from common import COMPETITION_TERMS, Array, Random, Value, compiled, competition_terms, means

STEPS, BURN_IN = 2000, 1000
DORMANT_MORTALITY, LIVE_MORTALITY = 0.0001, 0.1
# Each plant's maximum uptake r, and its half-saturation k.
ALIKE, UNLIKE = np.array([[2.2, 2.0], [0.1, 0.1]]), np.array([[2.0, 0.2], [3.5, 0.1]])


@compiled
def seasons(r: Array, k: Array, g: Array, supply: Array, invader: int) -> tuple[Array, Array]:
    """The factor by which each plant's live stage grows in each season, and each season's mean resource level."""
    total, resource = np.full(2, 50.0), 1.0
    feeds = np.array([0.0 if j == invader else 1.0 for j in range(2)])
    gain, level = np.empty((STEPS, 2)), np.zeros(STEPS)
    for t in range(STEPS):
        total[invader] = 1.0
        live = total * g[t]
        substeps = int(50 + 1.5 * (feeds * live * r / k).sum())  # RK4 is stable at this step
        h, y, slope = 1 / substeps, np.array([live[0], live[1], resource]), np.zeros((5, 3))
        for _ in range(substeps):
            for stage, fraction in enumerate((0.0, 0.5, 0.5, 1.0)):
                x = y[2] + h * fraction * slope[stage, 2]
                slope[stage + 1, 2] = 0.5 * (supply[t] - x)
                for j in range(2):
                    n, f = y[j] + h * fraction * slope[stage, j], r[j] * x / (k[j] + x)
                    slope[stage + 1, j] = n * (f - LIVE_MORTALITY)
                    slope[stage + 1, 2] -= feeds[j] * n * f
            level[t] += h * (y[2] + h / 6 * (slope[1, 2] + slope[2, 2] + slope[3, 2]))
            for v in range(3):
                y[v] += h / 6 * (slope[1, v] + 2 * slope[2, v] + 2 * slope[3, v] + slope[4, v])
        gain[t] = y[:2] / live
        total, resource = total * (1 - g[t]) * np.exp(-DORMANT_MORTALITY) + y[:2], y[2]
    return gain[BURN_IN:], level[BURN_IN:]


def rate(g: Array, gain: Array) -> Array:
    growth: Array = np.log((1 - g) * np.exp(-DORMANT_MORTALITY) + g * gain)
    return growth


def decompose(plants: Array, g: Array, supply: Array, invader: int) -> list[float]:
    """The environment is the share g that is live, and competition is the resource, which acts through the gain."""
    r, k = plants
    gain, level = seasons(r, k, g, supply, invader)
    gain_at_mean = np.exp(r * level.mean() / (k + level.mean()) - LIVE_MORTALITY)
    return competition_terms(rate, g[BURN_IN:], gain, gain_at_mean, invader)


def values(rng: Random) -> Iterator[Value]:
    def cued() -> Array:
        return 1 / (1 + np.exp(np.outer(rng.standard_normal(STEPS), [-1, 1])))

    def all_live() -> Array:
        return np.ones((STEPS, 2))

    def half_live() -> Array:
        return np.full((STEPS, 2), 0.5)

    def mild() -> Array:
        return np.maximum(0, rng.normal(10, 1, STEPS))

    def bursts() -> Array:
        return rng.lognormal(np.log(10) - 0.5, 1, STEPS)

    def steady() -> Array:
        return np.full(STEPS, 10.0)

    for case, plants, live, supply, invaders, replicates in (
        ("shipped", ALIKE, cued, mild, (0, 1), 200),
        ("nonlinearity", UNLIKE, all_live, bursts, (0, 1), 2000),
        ("both", UNLIKE, cued, bursts, (1,), 2000),
        ("shipped without noise", ALIKE, half_live, steady, (1,), 1),
        ("nonlinearity without noise", UNLIKE, all_live, steady, (0,), 1),
    ):
        for i in invaders:
            runs = [decompose(plants, live(), supply(), i) for _ in range(replicates)]
            yield from means(case, f"Plant[{i + 1}]", COMPETITION_TERMS, runs)
