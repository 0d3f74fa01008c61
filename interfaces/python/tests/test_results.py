"""Results hold what the runner gives."""

import csv
import math
import pickle
from pathlib import Path
from xml.etree import ElementTree

import pytest

import foodweb

SHORT = {"steps": 300, "burn_in": 100, "replicates": 4}
SHORT_LINE = " --steps 300 --burn-in 100 --replicates 4"
# Its parameters and species are named like the columns and keys of a result.
CLASHING = """time discrete
param sd = 1; param reason = 0; param withheld = 0
species term { initial = 0.5; next = term * exp(sd + reason + withheld - term - 0.5 * replicates) }
species replicates { initial = 0.5; next = replicates * exp(1 - replicates - 0.5 * term) }
let endless = -1 / (0 * t)
guild term, replicates
"""
SLOW = """species A { initial = 0.01; growth = 0.001 * (1 - A - 0.5 * B) }
species B { initial = 0.01; growth = 0.001 * (1 - B - 2 * A) }
guild A, B
"""

pytestmark = pytest.mark.filterwarnings("ignore::foodweb.FoodwebWarning")


@pytest.mark.parametrize("line, options", [
    ("decompose lottery.fw --set sigma=0.6", {"set": {"sigma": 0.6}}),
    ("decompose diamond.fw --option hold=fixed --each", {"option": {"hold": "fixed"}, "each": True}),
    ("invade lottery.fw --invader N[2] --seed 7", {"invader": ["N[2]"], "seed": 7, "each": False}),
    ("simulate diamond.fw --show M1,M2", {"show": ["M1", "M2"], "seed": None}),
    ("simulate clashing.fw --show endless", {"show": "endless"}),
    ("sweep lottery.fw --vary sigma=0.3,1 --vary rho=0:0.5:2", {"vary": {"sigma": (0.3, 1), "rho": "0:0.5:2"}}),
    ("sweep clashing.fw --vary sd=1,1.5", {"vary": {"sd": [1, 1.5]}}),
    ("boundary clashing.fw --solve sd=0.1:1", {"solve": {"sd": (0.1, 1)}}),
    ("search clashing.fw --vary sd=0.1:1 --require sd>0.7", {"vary": {"sd": (0.1, 1)}, "require": "sd>0.7"}),
    ("assemble three-levels.fw --among N", {"among": "N"}),
])
def test_the_frame_is_the_runners_csv_to_the_last_digit(runner, line, options):
    Path("clashing.fw").write_text(CLASHING)
    command, model = line.split()[:2]
    result = getattr(foodweb, command)(model, **SHORT, **options)
    header, *rows = csv.reader(runner(line + SHORT_LINE + " --format csv").splitlines())
    assert rows and list(result.frame.columns) == header
    for name, cells in zip(header, zip(*rows)):
        is_series = command == "simulate"
        if name in ("species", "term") and not is_series:
            expected = list(cells)
        elif name == "replicate" or (name == "replicates" and not is_series):
            expected = [int(cell) for cell in cells]
        else:
            expected = [math.nan if cell == "NA" else float(cell) for cell in cells]
        assert list(map(repr, result.frame[name].tolist())) == list(map(repr, expected)), name
    assert str(result) + "\n" == runner(line + SHORT_LINE + " --format table")


@pytest.mark.parametrize("line, options", [
    ("check diamond.fw", {}),
    ("equations diamond.fw --format latex", {"format": "latex"}),
    ("plugins", {}),
    ("commands --format bash", {"format": "bash"}),
])
def test_text_is_the_runners(runner, line, options):
    command, *operands = line.partition(" --")[0].split()
    text = getattr(foodweb, command)(*operands, **options)
    assert text == runner(line)
    assert repr(text) == text.rstrip("\n") and text._repr_svg_() is None


def test_a_new_model_can_be_drawn():
    model = foodweb.new("my pond")
    assert model == Path("my pond.fw")
    assert str(foodweb.graph(model, format="dot")).startswith("digraph")
    assert "Grazer" in foodweb.graph(model)._repr_svg_()
    with pytest.raises(foodweb.InputError, match="there already"):
        foodweb.new(model)


def test_verdicts_keep_their_points_apart_from_their_own_keys():
    result = foodweb.sweep(CLASHING, vary={"sd": [0.25, 1], "reason": 0.125, "withheld": 0.0625}, invader="term")
    assert [(one.verdict, one.reason) for one in result.verdicts] == [("cannot invade", ""), ("can invade", "")]
    assert result.verdicts[0].point == {"sd.1": 0.25, "reason": 0.125, "withheld": 0.0625}
    assert [one.rate for one in result.verdicts] == pytest.approx([-0.0625, 0.6875], abs=1e-9)
    frame = result.verdict_frame
    assert list(frame.columns) == ["sd.1", "reason", "withheld", "species", "verdict", "rate", "se", "reason.0"]
    assert frame[["sd.1", "verdict"]].values.tolist() == [[0.25, "cannot invade"], [1, "can invade"]]


def test_a_withheld_verdict_is_plain_everywhere():
    with pytest.warns(foodweb.FoodwebWarning):
        result = foodweb.invade(SLOW, steps=4000, invader="B")
    [verdict] = result.verdicts
    assert verdict.verdict == result.verdict_frame.verdict[0] == "no verdict"
    assert verdict.reason and result.warnings
    for shown in (str(result), repr(result), result._repr_html_()):
        assert "No verdict for B" in shown


def test_a_notebook_shows_the_programs_figure_with_the_calls_own_style():
    title = "<b>$(é) & \"co\"</b>"
    result = foodweb.decompose("lottery.fw", **SHORT, title=title, error_bars="se", plot="bars.svg")
    figure = Path("bars.svg").read_text("utf-8")
    assert result._repr_svg_() == figure == foodweb.plot(result, title=title, error_bars="se")._repr_svg_()
    assert foodweb.plot(result) != figure
    page = ElementTree.fromstring(result._repr_html_())
    assert title in [text.text for text in page.iter("{http://www.w3.org/2000/svg}text")]
    assert page.find("pre").text == repr(result)


def test_a_result_can_be_stored_and_opened():
    result = foodweb.invade("lottery.fw", **SHORT, output="result.json")
    assert "N[1]" in str(result)
    for again in (foodweb.Result(Path("result.json").read_text("utf-8")), pickle.loads(pickle.dumps(result))):
        assert again.frame.equals(result.frame) and repr(again) == repr(result)
    assert foodweb.plot("result.json", format="table").rstrip() == str(result)
    for text, complaint in (("result.json", "not the JSON"), ('{"format_version": 2}', "newer release")):
        with pytest.raises(foodweb.InputError, match=complaint):
            foodweb.Result(text).frame


def test_a_long_series_is_whole_in_the_frame_and_short_at_the_prompt():
    result = foodweb.simulate("lottery.fw", steps=30000, format="csv")
    assert len(str(result)) > 1_000_000
    assert result.frame.t.tolist() == list(range(30001))
    assert len(repr(result).splitlines()) < 30 and "all 30001 rows" in repr(result)
