"""Finding the program, and what the user sees of it while it runs."""

import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import foodweb
from foodweb import _launcher, _progress

# A replicate fails if it draws 1.
FRAGILE = """time discrete
param p = 0.05
noise z ~ bernoulli(p = p)
species N { initial = 1; next = N - 2 * z }
"""
ENDLESS = 'import foodweb; foodweb.decompose("lottery.fw", replicates=1000000, threads=1, output="out.csv")'


def test_a_mistake_has_the_caret_and_the_hint():
    with pytest.raises(foodweb.InputError) as caught:
        foodweb.check("param rate = 1\nspecies N { initial = 1; growth = ratte - N }")
    lines = str(caught.value).splitlines()
    assert lines[0].startswith("model.fw:2:35")
    assert lines[2].index("^") == lines[1].index("ratte")
    assert "'rate'" in lines[3]


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(foodweb.FoodwebWarning, match="spare") as caught:
        foodweb.check("param spare = 1\nspecies N { initial = 1; growth = 1 - N }")
    assert [warning.filename for warning in caught] == [__file__]


def test_notes_are_shown_unless_quiet(capsys):
    foodweb.check("lottery.fw")
    assert capsys.readouterr().err.startswith("note: using ")
    foodweb.check("lottery.fw", quiet=True)
    assert capsys.readouterr().err == ""


def test_partly_failed_runs_give_the_rest_with_a_warning():
    with pytest.warns(foodweb.FoodwebWarning, match="some runs failed"):
        result = foodweb.simulate(FRAGILE, steps=10, replicates=16)
    assert 0 < result.frame.replicate.nunique() < 16
    assert result.errors and "in .errors" in repr(result)


def test_wholly_failed_runs_raise():
    with pytest.raises(foodweb.FoodwebError, match="negative") as caught:
        foodweb.simulate(FRAGILE, steps=10, set={"p": 1})
    assert not isinstance(caught.value, foodweb.InputError)


def test_a_file_that_cannot_be_written_raises():
    with pytest.raises(foodweb.FoodwebError, match="/dev/full"):
        foodweb.simulate("lottery.fw", steps=10, output="/dev/full")


@pytest.mark.parametrize("is_notebook", [True, False])
def test_progress_shows_in_a_notebook_but_not_in_a_log(is_notebook, program, stand_in, monkeypatch, capsys):
    stand_in(f"""echo '{{"stage": "scan", "done": 0.5}}' >&2; exec "{program}" "$@" """)
    monkeypatch.setattr(_progress, "SECONDS_BEFORE_SHOWING", 0)
    if is_notebook:
        monkeypatch.setitem(sys.modules, "ipykernel", sys)
    foodweb.plugins()
    shown = capsys.readouterr().err
    assert re.fullmatch(r"(\rscan \[#{15}\.{15}\]  50%\r {42}\r)+" if is_notebook else "", shown)


def test_progress_shows_in_a_terminal_and_an_interrupt_ends_the_program(program, stand_in, tmp_path):
    stand_in(f'echo $$ > pid; exec "{program}" "$@"')
    Path("temporary").mkdir()
    screen, terminal = os.openpty()
    os.set_blocking(screen, False)
    python = subprocess.Popen([sys.executable, "-c", ENDLESS], stderr=terminal, start_new_session=True,
                              env={**os.environ, "TMPDIR": str(tmp_path / "temporary")},
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    try:
        with open(screen, "rb", buffering=0) as seen, open(terminal, "wb"):
            shown, deadline = b"", time.monotonic() + 60
            while not re.search(rb"\r.+ \[[#.]{30}\] +\d+%", shown):
                assert time.monotonic() < deadline and python.poll() is None, shown
                time.sleep(0.05)
                shown += seen.read(4096) or b""
            python.send_signal(signal.SIGINT)  # to Python alone, so that the package has to pass it on
            assert python.wait(30) == -signal.SIGINT
        with pytest.raises(ProcessLookupError):
            os.kill(int(Path("pid").read_text()), 0)
    finally:
        try:
            os.killpg(python.pid, signal.SIGKILL)
        except ProcessLookupError:
            pass
    assert sorted(os.listdir()) == ["pid", "stand-in", "temporary"] and os.listdir("temporary") == []


def test_much_plain_text_is_passed_on_and_blocks_nothing(program, stand_in, capsys):
    stand_in(f'seq 40000 >&2; exec "{program}" "$@"')
    assert "Lonely" in foodweb.check("# padding\n" * 40000 + "species Lonely { initial = 1; growth = 1 - Lonely }")
    assert capsys.readouterr().err.split() == [str(k) for k in range(1, 40001)]


@pytest.mark.parametrize("script, complaint", [
    ("echo 'error: no command --stdio' >&2; exit 2", "too old"),
    ("echo 'libfoodweb.so: not found' >&2; exit 127", "status 127\nlibfoodweb.so: not found"),
    ("kill -9 $$", "signal 9"),
    ("echo hello", "does not answer as the foodweb program"),
    ("""echo '{"commands": []}'""", "too old .* no command 'check'"),
])
def test_a_program_that_is_old_or_broken(stand_in, script, complaint):
    stand_in(script)
    with pytest.raises(foodweb.FoodwebError, match=complaint):
        foodweb.check("lottery.fw")


def test_the_program_is_the_variables_then_the_wheels_then_the_paths(program, stand_in, monkeypatch):
    on_path = stand_in("")
    monkeypatch.setenv("PATH", str(on_path.parent))
    monkeypatch.setattr(_launcher, "BUNDLED_PROGRAM", os.path.abspath("bundled"))
    Path("bundled").touch()
    monkeypatch.setenv("FOODWEB_PROGRAM", program)
    assert _launcher.find_program() == program
    monkeypatch.setenv("FOODWEB_PROGRAM", "/no/such/foodweb")
    with pytest.raises(foodweb.FoodwebError, match="FOODWEB_PROGRAM is '/no/such/foodweb'"):
        foodweb.plugins()
    monkeypatch.delenv("FOODWEB_PROGRAM")
    assert _launcher.find_program() == os.path.abspath("bundled")
    os.remove("bundled")
    assert _launcher.find_program() == str(on_path)
    on_path.unlink()
    with pytest.raises(foodweb.FoodwebError, match="not found"):
        foodweb.plugins()
