"""The diamond webs, from the equations of Shoemaker et al. (2020).

Fixed-step RK4 on log abundances, so it shares no method with foodweb.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from common import PREDATOR_TERMS, Array, Random, Value, advantage, compiled, means, predator_terms

SUBSTEPS = 8
STEPS, BURN_IN = 5000, 2500


class Web(NamedTuple):
    # For each competitor.
    uptake: Array
    half: Array
    mortality: Array
    # For each predator.
    intake: Array
    predator_half: Array
    predator_mortality: Array
    preference: Array


def web_of(competitors: list[list[float]], predators: list[list[float]], preference: list[list[float]]) -> Web:
    """A row for each species: intake, half-saturation and mortality. The last preference of each row is implied."""
    uptake, half, mortality = np.array([[0.8036, 0.16129, 0.4], [0.98 * 0.7, 0.9, 0.2], *competitors]).T.copy()
    intake, predator_half, predator_mortality = np.array([[0.4, 0.5, 0.08], *predators]).T.copy()
    shares = np.array([[*row, 1 - sum(row)] for row in preference])
    return Web(uptake, half, mortality, intake, predator_half, predator_mortality, shares)


def diamond(omega: float = 0.92) -> Web:
    return web_of([], [], [[omega]])


THIRD, THREE_PREFERENCES = [0.533164 * 0.862126, 0.227814, 0.262571], [0.881397, 0.065556]
THREE = web_of([THIRD], [], [THREE_PREFERENCES])
THREE_SECOND = web_of([[0.739087 * 0.335544, 0.204875, 0.149855]], [], [[0.869924, 0.079664]])
TWO_PREDATORS = web_of([THIRD], [[0.407796, 0.885837, 0.0700288]], [THREE_PREFERENCES, [0.398767, 0.129095]])


@compiled
def treatment(w: Web, mortality: Array, invader: int, held: Array, reset: bool) -> tuple[Array, Array]:
    """The mean growth rate of each competitor, and the mean of each predator. `held` is empty for free predators.

    A held predator is put back at each step if `reset`, and is constant otherwise.
    """
    n, predators = len(w.uptake), len(w.intake)
    size = 1 + n + predators
    x, abundance, slope = np.zeros(size), np.empty(size), np.zeros((5, size))  # x = log(R, competitors, predators)
    start, predator_sum = np.zeros(size), np.zeros(predators)
    for t in range(STEPS):
        for p in range(len(held)):
            x[1 + n + p] = np.log(held[p])
        if t == BURN_IN:
            start = x.copy()
        if t >= BURN_IN:
            predator_sum += np.exp(x[1 + n:])
        for _ in range(SUBSTEPS):
            for stage, fraction in enumerate((0.0, 0.5, 0.5, 1.0)):
                for v in range(size):
                    # The invader is vanishingly rare, and its x only adds up its growth.
                    abundance[v] = 0 if v == 1 + invader else np.exp(x[v] + fraction / SUBSTEPS * slope[stage, v])
                k = stage + 1
                slope[k, 0] = 1 - abundance[0]
                for j in range(n):
                    feeding = w.uptake[j] / (abundance[0] + w.half[j])
                    slope[k, 1 + j] = feeding * abundance[0] - mortality[t, j]
                    slope[k, 0] -= feeding * abundance[1 + j]
                for p in range(predators):
                    food = 0.0
                    for j in range(n):
                        food += w.preference[p, j] * abundance[1 + j]
                    attack = w.intake[p] / (food + w.predator_half[p])
                    slope[k, 1 + n + p] = 0 if len(held) and not reset else attack * food - w.predator_mortality[p]
                    for j in range(n):
                        slope[k, 1 + j] -= attack * w.preference[p, j] * abundance[1 + n + p]
            for v in range(size):
                x[v] += (slope[1, v] + 2 * slope[2, v] + 2 * slope[3, v] + slope[4, v]) / (6 * SUBSTEPS)
    return (x - start)[1:1 + n] / (STEPS - BURN_IN), predator_sum / (STEPS - BURN_IN)


FREE: Array = np.empty(0)


def decompose(w: Web, varying: Array, invader: int, reset: bool) -> list[float]:
    constant = np.tile(varying[BURN_IN:].mean(0), (STEPS, 1))
    rates, mean_predators = treatment(w, varying, invader, FREE, reset)
    held = np.maximum(mean_predators, 1e-300)
    others = (treatment(w, m, invader, h, reset)[0] for m, h in ((constant, held), (varying, held), (constant, FREE)))
    return predator_terms(*(advantage(r, invader) for r in (rates, *others)))


def mortalities(rng: Random, w: Web, replicates: int, sd: float = 0.55**2, correlation: float = 0) -> Iterator[Array]:
    n = len(w.mortality)
    factor = np.linalg.cholesky(np.full((n, n), correlation) + (1 - correlation) * np.eye(n))
    return (w.mortality * np.exp(sd * rng.standard_normal((STEPS, n)) @ factor.T) for _ in range(replicates))


class Case(NamedTuple):
    name: str
    web: Web
    invaders: tuple[int, ...]  # from 1
    replicates: int = 500
    sd: float = 0.55**2  # the published runs multiply standard normals by the covariance matrix
    correlation: float = 0
    reset: bool = True


CASES = [
    Case("shipped", diamond(), (1, 2)),
    Case("fixed predator", diamond(), (2,), reset=False),
    Case("rho 0.75", diamond(), (2,), sd=0.55**2 * 1.25, correlation=0.96),
    Case("cholesky", diamond(), (1, 2), sd=0.55),
    Case("sigma 0.1", diamond(0.9), (2,), sd=0.1**2),
    Case("sigma 0.7", diamond(0.9), (2,), sd=0.7**2),
    Case("three competitors", THREE, (1, 2, 3), 1000),
    Case("second set", THREE_SECOND, (2,)),
    Case("two predators", TWO_PREDATORS, (1, 2), 1000),
]


def values(rng: Random) -> Iterator[Value]:
    for case in CASES:
        for invader in case.invaders:
            drawn = mortalities(rng, case.web, case.replicates, case.sd, case.correlation)
            runs = [decompose(case.web, m, invader - 1, case.reset) for m in drawn]
            yield from means(case.name, f"C{invader}", PREDATOR_TERMS, runs)
    for omega in (0.5, 0.6, 0.8, 0.9):
        w = diamond(omega)
        for i in range(2):
            runs = [[treatment(w, m, i, FREE, True)[0][i]] for m in mortalities(rng, w, 200)]
            yield from means(f"omega {omega}", f"C{i + 1}", ("invader",), runs)
