"""What the user gives arrives as it is."""

import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy
import pandas
import pytest

import foodweb

MODEL = """time discrete
param x = 1; param v = [1, 2]; param A = [[1, 2], [3, 4]]
species N { initial = 0.5; next = N * exp(1 - N) }
guild N
"""
RAINY = MODEL + 'data rain = series(file = "rain.csv", column = "mm, é")\n'
AWKWARD = [0.1 + 0.2, 1 / 3, -1e-300, 1.234, 123456789.12345679, 1e22]

pytestmark = pytest.mark.filterwarnings("ignore::foodweb.FoodwebWarning")


def parameters(**values):
    return foodweb.simulate(MODEL, steps=1, set=values).details["parameters"]


@pytest.mark.parametrize("number", [0.1 + 0.2, -1e-300, 7, True, numpy.float32(0.1), numpy.float64(1 / 3),
                                    numpy.int8(-3), numpy.bool_(False), numpy.array(2 / 3), Fraction(1, 7)], ids=repr)
def test_a_number_is_exact(number):
    assert parameters(x=number)["x"] == float(number)


@pytest.mark.parametrize("vector", [AWKWARD, (1 / 3,), range(3), numpy.array(AWKWARD, dtype="float32"),
                                    pandas.Series(AWKWARD, index=range(6, 0, -1)), pandas.array([1, 2], dtype="Int64")])
def test_a_vector_is_exact(vector):
    found = {name: value for name, value in parameters(v=vector).items() if name.startswith("v")}
    assert found == {f"v[{k}]": float(value) for k, value in enumerate(vector, 1)}


@pytest.mark.parametrize("kind", [list, numpy.array, numpy.asfortranarray, pandas.DataFrame])
def test_a_matrix_goes_row_by_row(kind):
    found = parameters(A=kind([AWKWARD[:3], AWKWARD[3:]]))
    assert [found[f"A[{i},{j}]"] for i in (1, 2) for j in (1, 2, 3)] == AWKWARD


def test_a_frames_row_sets_elements_and_formulas():
    found = foodweb.simulate(MODEL, steps=1, set=pandas.Series({"v[2]": 1 / 3, "x": "2 * v[2]"})).details["parameters"]
    assert (found["v[1]"], found["v[2]"], found["x"]) == (1, 1 / 3, 2 / 3)


def test_a_long_vector_passes_the_limit_on_a_command_line():
    values = numpy.linspace(0.1, 0.9, 10000)
    assert parameters(v=values)["v[9999]"] == values[-2]


@pytest.mark.parametrize("options", [
    {"vary": {"x": numpy.array(AWKWARD)}},
    {"vary": {"x": pandas.Series(AWKWARD)}},
    {"design": pandas.DataFrame({"site": 'a "b", c', "x": AWKWARD, "A[1,2]": 1}, index=range(10, 16))},
    {"design": pandas.DataFrame({"x": AWKWARD, "v[1]": 2}).set_index("x")},
    {"design": {"x": AWKWARD}},
])
def test_the_points_of_a_sweep_are_exact(options):
    assert [verdict.point["x"] for verdict in foodweb.sweep(MODEL, steps=100, **options).verdicts] == AWKWARD


@pytest.mark.parametrize("data", [
    {"rain": pandas.DataFrame({"day": pandas.date_range("2001", periods=6), "gaps": numpy.nan, "mm, é": AWKWARD})},
    {"rain.csv": pandas.Series(AWKWARD, name="mm, é")},
    {"rain": {"mm, é": numpy.array(AWKWARD)}},
    {"rain": Path("a=b.csv")},
])
def test_data_are_exact(data):
    pandas.DataFrame({"day": 1, "mm, é": AWKWARD}).to_csv("a=b.csv", index=False)
    assert foodweb.simulate(RAINY, steps=6, show="rain", data=data).frame.rain.tolist()[:6] == AWKWARD


def test_a_frame_with_numbered_columns_keeps_its_first_row():
    model = MODEL + 'data rain = series(file = "rain.csv", column = 2)\n'
    table = pandas.DataFrame(numpy.array([[5, 6.5], [7, 8.5]]))
    assert foodweb.simulate(model, steps=2, show="rain", data={"rain": table}).frame.rain.tolist()[:2] == [6.5, 8.5]


def test_a_checkpoint_accepts_the_same_frames_again():
    options = {"design": {"x": [1, 2]}, "data": {"rain": {"mm, é": [1, 2]}}, "checkpoint": "kept", "steps": 100}
    assert foodweb.sweep(RAINY, **options).frame.equals(foodweb.sweep(RAINY, **options).frame)
    with pytest.raises(foodweb.InputError, match="kept"):
        foodweb.sweep(RAINY, **{**options, "data": {"rain": {"mm, é": [1, 3]}}})


def test_a_list_for_a_schemes_option():
    result = foodweb.decompose("diamond.fw", steps=100, burn_in=50, replicates=2, scheme="factorial",
                               option={"channels": numpy.array(["predation", "environment"])})
    assert result.details["options"]["channels"] == "predation,environment"


@pytest.mark.parametrize("options, complaint", [
    ({"set": {"x": numpy.nan}}, r"set\['x'\] must be a finite number or text, not nan"),
    ({"set": {"x": None}}, r"set\['x'\] .* not None"),
    ({"set": {"A": [[1, 2], [numpy.inf, 4]]}}, r"set\['A'\]\[1\]\[0\] .* not inf"),
    ({"set": {"v": pandas.array([1, None], dtype="Int64")}}, r"set\['v'\]\[1\]"),
    ({"set": {"v": numpy.ma.array([1, 2], mask=[0, 1])}}, r"set\['v'\]\[1\]"),
    ({"set": {"v": numpy.array([1, 2], dtype="timedelta64[ns]")}}, r"set\['v'\]\[0\]"),
    ({"set": {"v": {1, 2}}}, r"set\['v'\]"),
    ({"set": {"x": 1j}}, r"set\['x'\]"),
    ({"set": "x=1"}, "set must be a dictionary"),
    ({"set": pandas.Series([1])}, "not a name"),
    ({"vary": {"x": []}}, r"vary\['x'\] has no values"),
    ({"vary": {"x": [[1, 2]]}}, "several values"),
    ({"solve": {"x": (0, 1, 2)}}, "two numbers"),
    ({"solve": {"x": (0, 1), "v[1]": (0, 1)}}, "solve takes one value, not 2"),
    ({"design": numpy.ones((2, 2))}, "named columns"),
    ({"design": {"x": [1, 2], "v[1]": [1]}}, "has 1 values, but the first has 2"),
    ({"design": {"x": [1, numpy.nan, 3]}}, "(?s)^design.*'x'"),
    ({"design": {"x": [1, numpy.inf]}}, "(?s)^design.*'x'"),
    ({"data": {"rain": {"mm, é": [1, 2, None]}}}, r"^data\['rain'\]"),
    ({"burnin": 1}, "no option 'burnin'. Did you mean 'burn_in'"),
    ({"quiet": "no"}, "True or False"),
    ({"replicates": False}, "needs a value"),
    ({"replicates": 2.5}, "whole number"),
    ({"invader": []}, "invader has no values"),
    ({"title": os.fsdecode(b"caf\xe9")}, "not valid UTF-8"),
])
def test_bad_values_are_refused_by_name(options, complaint):
    with pytest.raises(foodweb.InputError, match=complaint):
        foodweb.boundary(RAINY, **{"solve": {"v[2]": (0, 1)}, "data": {"rain": {"mm, é": [1]}}, **options})


def test_text_is_told_from_a_path():
    line = "species Lonely { initial = 1; growth = 1 - Lonely }"
    Path("{odd}").write_text(line)
    assert "Lonely" in foodweb.check(line) and "Lonely" in foodweb.check("{odd}")
    with pytest.raises(foodweb.InputError, match="{missing}.fw"):
        foodweb.check("{missing}.fw")
    with pytest.raises(foodweb.InputError, match="path of a .fw file or its text, not NoneType"):
        foodweb.check(None)


ODD_NAMES = r"""
import os, foodweb
label = "--Daphnia \u00e9 'x' $(touch run) `touch run`; *"
[folder] = os.listdir()
result = foodweb.graph(os.path.join(folder, "m.fw"), title=label, plot=label + ".svg")
assert result.details["web"]["species"][0]["label"] == label and label in str(result)
"""


@pytest.mark.parametrize("locale", [{"LC_ALL": "C.UTF-8"}, {"LC_ALL": "C", "PYTHONUTF8": "0"}])
def test_paths_and_labels_stay_text(locale):
    label = "--Daphnia é 'x' $(touch run) `touch run`; *"
    folder = Path('-my "été" $(touch run)')
    folder.mkdir()
    (folder / "m.fw").write_text(f'species N {{ label = "{label}"; initial = 1; growth = 1 - N }}', "utf-8")
    subprocess.run([sys.executable, "-c", ODD_NAMES], env={**os.environ, **locale}, check=True)
    assert sorted(os.listdir()) == [label + ".svg", folder.name]
    assert "Daphnia é" in Path(label + ".svg").read_text("utf-8")
