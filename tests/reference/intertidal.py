"""The rocky shore of Shoemaker et al. (2020). The state is Balanus, Chthamalus, limpets, whelks and sea stars."""

from collections.abc import Iterator

import numpy as np

from common import PREDATOR_TERMS, Array, Random, Value, advantage, compiled, means, medians, predator_terms

# The means and variances of the larvae of Balanus, Chthamalus, limpets and sea stars.
SUPPLY = {
    "high": ([90000.0, 70000, 3000, 6873], [4.6e9, 2.75e9, 3.8e6, 3.02e7]),
    "low": ([6000.0, 6000, 200, 727], [2.025e7, 2.025e7, 16900, 3.4e5]),
}
START, SIZE = np.array([4100.0, 4100, 239, 93, 1]), np.array([98e-6, 32e-6, 80e-6])
FREE: Array = np.empty(0)


@compiled
def step(x: Array, before: Array, t: int, larvae: Array, absent: int, area: float, y: Array) -> None:
    """Puts the next state in y."""
    free = min(1.0, max(0.0, area - x[0] * SIZE[0] - x[1] * SIZE[1] - x[2] * SIZE[2]))
    for j in range(3):
        recruits = 1.44 * free * free / SIZE[j] * (1 - np.exp(-3e-6 * larvae[j] / free)) if free > 0 else 0.0
        if j == absent:
            y[j] = 0
        elif j < 2:
            y[j] = max(0.0, 0.7 * x[j] * (1 - 0.02 * (x[3] + x[4])) + 0.7 * recruits)
        else:
            y[j] = 0.97 * x[j] + 0.88 * recruits * np.exp(-0.02 * x[j])
    eggs = (y[:2] + x[:2] + before[:2]).sum() * 0.01 * x[3] * 0.88 * 0.02 * y[:2].sum() if t % 12 == 1 else 0.0
    y[3] = 0.94 * x[3] + eggs * eggs / 90 * np.exp(0.3 * (1 - eggs / 90))
    pool = 0.992 * x[4] + 0.001 * larvae[3]
    y[4] = pool * pool / 6 * np.exp(1 - pool / 6)


@compiled
def simulate(x: Array, larvae: Array, absent: int, held: Array, area: float) -> Array:
    """`absent` is -1 for the whole community, and `held` is empty for free predators."""
    path = np.empty((len(larvae) + 1, 5))
    path[0] = x
    if absent >= 0:
        path[0, absent] = 0
    for t in range(len(larvae) + 1):
        for p in range(len(held)):
            path[t, 3 + p] = held[p]
        if t < len(larvae):
            step(path[t], path[max(t - 1, 0)], t, larvae[t], absent, area, path[t + 1])
    return path


@compiled
def probe(path: Array, larvae: Array, invader: int) -> Array:
    """Mean log growth: the invader's from one individual, a resident's between its first and last non-zero counts."""
    growth, after = np.zeros(3), np.empty(5)
    for t in range(600, 1200):
        x = path[t].copy()
        x[invader] = 1
        step(x, path[t - 1], t, larvae[t], -1, 1.0, after)
        growth[invader] += np.log(after[invader]) / 600
    for j in range(3):
        if j != invader:
            present = path[600:, j][path[600:, j] > 0]
            growth[j] = np.log(present[-1] / present[0]) / 600
    return growth


def draw(rng: Random, level: str, steps: int) -> Array:
    mean, variance = (np.array(moments) for moments in SUPPLY[level])
    shape = np.log(1 + variance / mean**2)
    return rng.lognormal(np.log(mean) - shape / 2, np.sqrt(shape), (steps, 4))


def decompose(larvae: Array, i: int) -> list[float]:
    calm = larvae.copy()
    calm[:, :3] = larvae[600:, :3].mean(0)
    held = simulate(START, larvae, i, FREE, 1.0)[600:1200, 3:].mean(0)
    treatments = ((larvae, FREE), (calm, held), (larvae, held), (calm, FREE))
    return predator_terms(*(advantage(probe(simulate(START, m, i, h, 1.0), m, i), i) for m, h in treatments))


def release(before: Array, after: Array, i: int, held: Array) -> float:
    """The published script's measure: release one individual, follow it, and average N(t+1)/N(t)."""
    x = simulate(START, before, i, held, 1.0)[-6:].mean(0)
    area = 1 - (x[:3] * SIZE).sum()
    x[i] = 1
    path = simulate(x, after, -1, held, area)[:, :3]
    ratio = np.where(path[:-1] > 0, path[1:] / np.maximum(path[:-1], 1e-300), np.where(path[1:] > 0, 0, np.nan))
    return advantage(np.nanmean(ratio, 0), i)


def released(rng: Random, level: str, i: int) -> list[float]:
    """The five bars as the published script draws them: the main effects are not net of delta_0."""
    larvae = draw(rng, level, 1199)
    held = simulate(START, larvae, -1, FREE, 1.0)[:, 3:].mean(0)

    noisy = [draw(rng, level, 599) for _ in range(2)]  # before and after the release, the same in each treatment
    calm = [np.where([True, True, True, False], larvae.mean(0), supply) for supply in noisy]
    treatments = ((noisy, FREE), (calm, held), (noisy, held), (calm, FREE))
    total, base, e, p = (release(before, after, i, h) for (before, after), h in treatments)
    return [total, base, e, p, total - base - e - p]


def values(rng: Random) -> Iterator[Value]:
    for level in SUPPLY:
        for i, species in enumerate("BCL"):
            runs = [decompose(draw(rng, level, 1200), i) for _ in range(4000)]
            yield from means(f"{level} supply", species, PREDATOR_TERMS, runs)
            runs = [released(rng, level, i) for _ in range(8000)]
            yield from medians(f"release at {level} supply", species, PREDATOR_TERMS, runs, rng)
