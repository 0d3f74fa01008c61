"""A paper's claims, and the verdicts that our results give on them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from runner import Result, Row, Runner

ROUNDING = 1e-9


@dataclass(frozen=True)
class Claim:
    text: str
    holds: bool
    evidence: str
    is_ours: bool = False  # a check that the paper does not make


@dataclass(frozen=True)
class Figure:
    number: str
    title: str
    make: Callable[[Runner], list[Claim]]
    remark: str = ""


@dataclass(frozen=True)
class Paper:
    key: str
    name: str
    citation: str
    figures: Sequence[Figure]


def tally(claims: Sequence[Claim]) -> str:
    verdicts = [claim.holds for claim in claims if not claim.is_ours]
    return f"{sum(verdicts)} of {len(verdicts)} borne out"


def shown(value: float) -> str:
    return f"{value:.3g}".replace("-", "−")


def chain(values: Iterable[float]) -> str:
    return " → ".join(map(shown, values))


def named(values: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {shown(value)}" for name, value in values.items())


def rises(values: Iterable[float]) -> bool:
    series = list(values)
    return len(series) > 1 and all(before < after for before, after in zip(series, series[1:]))


def falls(values: Iterable[float]) -> bool:
    return rises(-value for value in values)


def sign(row: Row) -> int:
    """0 within two standard errors of zero, or within rounding error of it."""
    margin = max(ROUNDING, 2 * row.se if row.se > 0 else 0)
    return int(row.mean > margin) - int(row.mean < -margin)


def difference(first: Sequence[Row], second: Sequence[Row]) -> Row:
    """From the rows of --each. Rows of one replicate share their noise, so their errors are not independent."""
    pairs = [one.mean - other.mean for one, other in zip(first, second, strict=True)]
    term = "change" if first[0].term == second[0].term else f"{first[0].term} − {second[0].term}"
    return Row(first[0].species, term, fmean(pairs), stdev(pairs), stdev(pairs) / math.sqrt(len(pairs)))


def described(row: Row) -> str:
    error = f" (se {row.se:.1g})" if row.se > ROUNDING else ""
    return f"{row.species} {row.term} = {shown(0 if abs(row.mean) < ROUNDING else row.mean)}{error}"


def signs(text: str, *expected: tuple[Row, int]) -> Claim:
    """The claim that each row has the sign beside it."""
    return Claim(
        text, all(sign(row) == wanted for row, wanted in expected), "; ".join(described(row) for row, _ in expected)
    )


def all_invade(text: str, result: Result, species: Iterable[str]) -> Claim:
    return signs(text, *((result.row(name, "invader"), 1) for name in species))
