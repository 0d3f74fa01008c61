"""Calls foodweb in the output folder, and reads the results that it stores there."""

import json
import math
import shlex
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Curve = dict[float, float]


class RunFailed(Exception):
    pass


@dataclass(frozen=True)
class Row:
    species: str
    term: str
    mean: float
    sd: float = math.nan
    se: float = math.nan
    point: Mapping[str, float] = field(default_factory=dict)


def number(value: Any) -> float:
    return math.nan if value is None else float(value)


@dataclass(frozen=True)
class Result:
    """A stored result, in the JSON that docs/output.md describes."""

    name: str
    document: dict[str, Any]

    def rows(self, species: str | None = None, term: str | None = None) -> list[Row]:
        """Raises RunFailed if one has no value, so that no verdict rests on it. So do `row`, `mean` and `column`."""
        return [self._with_value(row) for row in self._rows(species, term)]

    def _with_value(self, row: Row) -> Row:
        if math.isnan(row.mean):
            raise RunFailed(f"results/{self.name}.json has no value for {row.species} {row.term} {row.point or ''}")
        return row

    def _rows(self, species: str | None, term: str | None) -> list[Row]:
        return [
            Row(
                row["species"], row["term"], number(row["mean"]), number(row["sd"]), number(row["se"]), self._point(row)
            )
            for row in self.document["results"]
            if species in (None, row["species"]) and term in (None, row["term"])
        ]

    def row(self, species: str, term: str, **point: float) -> Row:
        (found,) = (
            row
            for row in self._rows(species, term)
            if all(math.isclose(row.point[name], value) for name, value in point.items())
        )
        return self._with_value(found)

    def mean(self, species: str, term: str, **point: float) -> float:
        return self.row(species, term, **point).mean

    def curve(self, species: str, term: str) -> Curve:
        """The means along a sweep over one parameter. A gap, as where `boundary` finds no crossing, is NaN."""
        (parameter,) = self.document["varied"]
        return {row.point[parameter]: row.mean for row in self._rows(species, term)}

    def invaders(self) -> dict[tuple[float, ...], set[str]]:
        """At each point of a sweep, the species whose verdict is that they can invade."""
        found: dict[tuple[float, ...], set[str]] = {}
        for verdict in self.document["verdicts"]:
            here = found.setdefault(tuple(self._point(verdict).values()), set())
            if verdict["verdict"] == "can invade":
                here.add(verdict["species"])
        return found

    def column(self, name: str, since: float = -math.inf, until: float = math.inf) -> list[float]:
        """One quantity of a time series."""
        rows = [row for row in self.document["results"] if since <= row["t"] <= until]
        return [self._with_value(Row(name, f"at t = {row['t']}", number(row[name]))).mean for row in rows]

    def parameter(self, name: str) -> float:
        return number(self.document["parameters"][name])

    def _point(self, row: Mapping[str, Any]) -> dict[str, float]:
        return {name: number(row[name]) for name in self.document["varied"]}


@dataclass
class Record:
    """What went into one figure."""

    commands: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    images: list[tuple[str, str]] = field(default_factory=list)  # file and title


class Runner:
    def __init__(self, program: str, folder: Path) -> None:
        self.program = program
        self.folder = folder
        self.record = Record()
        self._results: dict[str, Result] = {}

    def run(self, name: str, command: str) -> Result:
        """Runs a command, unless an earlier figure did, and stores its result as results/NAME.json."""
        line = f"{command} --output results/{name}.json"
        if line not in self._results:
            self._call(line)
            text = (self.folder / "results" / f"{name}.json").read_text(encoding="utf-8")
            self._results[line] = Result(name, json.loads(text))
        result = self._results[line]
        self.record.commands.append(f"foodweb {line}")
        self.record.warnings += [f"{name}: {warning}" for warning in result.document["warnings"]]
        return result

    def draw(self, result: Result, title: str, options: str = "", name: str = "") -> None:
        self.draw_command(name or result.name, f"plot results/{result.name}.json {options}".strip(), title)

    def draw_command(self, name: str, command: str, title: str) -> None:
        line = f"{command} --title {shlex.quote(title)} --plot {name}.svg"
        self._call(line)
        self.record.commands.append(f"foodweb {line}")
        self.record.images.append((f"{name}.svg", title))

    def derive(self, name: str, source: Result, rows: Sequence[Row]) -> Result:
        """Stores rows gathered from other results, so that `foodweb plot` can draw them on the same axes."""

        def cell(value: float) -> float | None:
            return value if math.isfinite(value) else None

        varied = list(rows[0].point)
        document = source.document | {
            "command": "sweep" if varied else "decompose",
            "varied": varied,
            "each": False,
            "verdicts": [],
            "results": [
                {
                    **row.point,
                    "species": row.species,
                    "term": row.term,
                    "mean": cell(row.mean),
                    "sd": cell(row.sd),
                    "se": cell(row.se),
                    "replicates": source.document["replicates"],
                }
                for row in rows
            ],
        }
        document.pop("series", None)
        (self.folder / "results" / f"{name}.json").write_text(json.dumps(document), encoding="utf-8")
        self.record.commands.append(f"# results/{name}.json is put together from the results above")
        return Result(name, document)

    def _call(self, line: str) -> None:
        done = subprocess.run(
            [self.program, *shlex.split(line)], cwd=self.folder, capture_output=True, encoding="utf-8", check=False
        )
        if done.returncode != 0:
            raise RunFailed(f"foodweb {line}\ngave status {done.returncode}:\n{done.stderr}")


def lines(curves: Mapping[str, Curve], x: str, y: str) -> list[Row]:
    """Rows that `foodweb plot` draws as one panel, with a line for each curve."""
    return [Row(label, y, value, point={x: at}) for label, curve in curves.items() for at, value in curve.items()]


def listed(values: Iterable[float]) -> str:
    """Values for --vary."""
    return ",".join(f"{value:.6g}" for value in values)
