"""Every command and option of the runner can be reached, and is typed."""

import inspect
import json
import subprocess
import sys
import typing
from pathlib import Path

import pytest

import foodweb
from foodweb import _options


@pytest.fixture
def registry(runner):
    commands = json.loads(runner("commands --format json"))["commands"]
    assert len(commands) >= 14
    return commands


def keyword_of(option):
    return option["name"].replace("-", "_")


def test_the_functions_and_their_keywords_are_the_registrys(registry):
    functions = {name for name in foodweb.__all__ if inspect.isfunction(getattr(foodweb, name))}
    assert functions == {command["name"] for command in registry}
    for command in registry:
        signature = inspect.signature(getattr(foodweb, command["name"]))
        keywords = {name for name, one in signature.parameters.items() if one.kind is one.KEYWORD_ONLY}
        assert keywords == set(map(keyword_of, command["options"])), command["name"]
        assert len(signature.parameters) - len(keywords) == bool(command["operand"])
        if command["name"] != "plot":
            assert (signature.return_annotation == "Result") == command["has_result"], command["name"]


def test_the_typed_formats_are_the_registrys(registry):
    for command in registry:
        if len(command["formats"]) > 1:
            typed = getattr(_options, command["name"].title() + "Options").__annotations__["format"]
            assert set(typing.get_args(typed)) == set(command["formats"]), command["name"]


def test_every_option_arrives_at_the_program(registry, program, stand_in):
    stand_in(f'tee request.json | "{program}" "$@"')
    for command in registry:
        given, expected = {}, []
        for option in command["options"]:
            name, text = option["name"], "--value of " + option["name"]
            texts = [text, text + " again"] if option["repeatable"] else [text]
            if not option["value"]:
                given[keyword_of(option)] = True
                expected.append([name])
            elif "=" in option["value"]:
                given[keyword_of(option)] = {f"x{k}": one for k, one in enumerate(texts)}
                expected += [[name, f"x{k}={one}"] for k, one in enumerate(texts)]
            else:
                given[keyword_of(option)] = texts if option["repeatable"] else text
                expected += [[name, one] for one in texts]
        operands = ["missing/file.fw"] if command["operand"] else []
        with pytest.raises(foodweb.FoodwebError):
            getattr(foodweb, command["name"])(*operands, **given)
        request = json.loads(Path("request.json").read_text())
        assert (request["command"], request["options"]) == (command["name"], expected)


USES = """\
import pathlib
import numpy
import foodweb
result = foodweb.decompose("lottery.fw", replicates=4, burn_in=10, set={"sigma": 0.6, "A": [[1, 2], [3, 4.5]]})
rate: float = result.verdicts[0].rate
values = {"sigma": 0.6}
foodweb.sweep(pathlib.Path("a.fw"), vary={"x": numpy.linspace(0, 1, 3)}, set=values, seed=numpy.int64(1), steps="auto")
foodweb.boundary("a.fw", solve={"x": (0, 1.5)}, invader=["A", "B"], data={"rain": {"mm": [1, 2]}}, design="d.csv")
text: str = foodweb.plot(result, format="csv")
foodweb.decompose("a.fw", burnin=10)  # wrong
foodweb.decompose("a.fw", replicates="4")  # wrong
foodweb.decompose("a.fw", solver="euler")  # wrong
foodweb.decompose("a.fw", set={"x": None})  # wrong
foodweb.simulate("a.fw", invader="A")  # wrong
print(result.verdicts[0].verdict == "withheld")  # wrong
"""


def test_mypy_accepts_right_calls_and_finds_wrong_ones():
    source = Path(foodweb.__file__).parents[1]
    Path("uses.py").write_text(USES)
    Path("foodweb").symlink_to(source / "foodweb")
    said = subprocess.run([sys.executable, "-m", "mypy", "--config-file", source / "pyproject.toml", "uses.py"],
                          capture_output=True, text=True)
    places = {line.split(": ")[0] for line in said.stdout.splitlines() if ": error: " in line}
    wrong = {f"uses.py:{k}" for k, line in enumerate(USES.splitlines(), 1) if line.endswith("# wrong")}
    assert places == wrong, said.stdout + said.stderr
