"""What the reference programs share."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import numba  # type: ignore[import]
import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Random = np.random.Generator
Function = TypeVar("Function", bound=Callable[..., Any])

PREDATOR_TERMS = ("total", "delta_0", "delta_E", "delta_P", "delta_EP")
COMPETITION_TERMS = ("total", "delta_0", "delta_E", "delta_C", "delta_EC_independent", "delta_EC_covariance")


@dataclass(frozen=True)
class Value:
    """The standard error of `value` is sd / sqrt(replicates)."""

    case: str
    species: str
    term: str
    value: float
    sd: float
    replicates: int


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(function))


def means(case: str, species: str, terms: Sequence[str], runs: ArrayLike) -> Iterator[Value]:
    """`runs` has a row for each replicate, and a column for each term."""
    for term, column in zip(terms, np.transpose(runs), strict=True):
        yield Value(case, species, term, column.mean(), column.std(ddof=1) if len(column) > 1 else 0, len(column))


def medians(case: str, species: str, terms: Sequence[str], runs: ArrayLike, rng: Random) -> Iterator[Value]:
    """As `means`, with the errors from a bootstrap."""
    for term, column in zip(terms, np.transpose(runs), strict=True):
        error = np.median(rng.choice(column, (1000, len(column))), axis=1).std()
        yield Value(case, species, term, float(np.median(column)), error * np.sqrt(len(column)), len(column))


def advantage(rates: Array, invader: int) -> float:
    return float(rates[invader] - np.delete(rates, invader).mean())


def predator_terms(total: float, neither: float, environment: float, predators: float) -> list[float]:
    """From the invader's advantage when both, neither or one of the two fluctuate."""
    return [total, neither, environment - neither, predators - neither, total - environment - predators + neither]


def competition_terms(
    rate: Callable[[Array, Array], Array], e: Array, c: Array, mean_c: Array, invader: int
) -> list[float]:
    """`rate` gives the log growth of each species (columns) in each step (rows), from environment and competition."""
    mean_e, unrelated_e = e.mean(0, keepdims=True), np.roll(e, len(e) // 2, axis=0)
    pairs = ((e, c), (mean_e, mean_c), (e, mean_c), (mean_e, c), (unrelated_e, c))
    total, neither, only_e, only_c, apart = (advantage(rate(*pair).mean(0), invader) for pair in pairs)
    return [total, neither, only_e - neither, only_c - neither, apart - only_e - only_c + neither, total - apart]
