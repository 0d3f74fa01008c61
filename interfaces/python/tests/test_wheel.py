"""The wheel is all that a user needs."""

import os
import platform
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[1]
ARCHIVE = Path(os.environ["FOODWEB_ARCHIVE_FOLDER"]).resolve() if "FOODWEB_ARCHIVE_FOLDER" in os.environ else None
MAIN_JOB = """
import foodweb
result = foodweb.decompose("diamond.fw", replicates=4, set={"sigma": 0.6})
assert result.verdicts[1].verdict == "can invade" and "<svg" in result._repr_html_()
assert "site-packages" in result.details["model_path"]
try:
    result.frame
except ImportError:
    print(foodweb.plot(result, format="csv"), end="")
"""


def output_of(*command, **environment):
    done = subprocess.run(command, capture_output=True, text=True, env=environment or None)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.skipif(ARCHIVE is None, reason="FOODWEB_ARCHIVE_FOLDER is not set")
def test_the_wheel_runs_the_main_job_in_a_new_environment(tmp_path):
    sources = set(SOURCE.rglob("*"))
    output_of(sys.executable, SOURCE / "make_wheel.py", ARCHIVE, "made")
    assert set(SOURCE.rglob("*")) == sources
    [wheel] = Path("made").iterdir()
    version = output_of(ARCHIVE / "bin/foodweb", "--version").split()[1]
    glibc = (ARCHIVE / "share/foodweb/glibc-needed").read_text().strip().replace(".", "_")
    assert wheel.name == f"foodweb-{version}-py3-none-manylinux_{glibc}_{platform.machine()}.whl"
    with zipfile.ZipFile(wheel) as contents:
        names = contents.namelist()
        assert "Requires-Dist: pandas" in contents.read(f"foodweb-{version}.dist-info/METADATA").decode()
    files = {str(file.relative_to(ARCHIVE)) for file in ARCHIVE.rglob("*") if file.is_file() and not file.is_symlink()}
    assert {name.removeprefix("foodweb/_bundle/") for name in names if "/_bundle/" in name} == files
    assert "foodweb/py.typed" in names

    scripts = tmp_path / "my 'é' env" / "bin"
    bare = {"PATH": "/nowhere", "LC_ALL": "C"}
    output_of(sys.executable, "-m", "venv", scripts.parent, **bare)
    output_of(scripts / "python", "-m", "pip", "install", "--no-index", "--no-deps", "--no-cache-dir", wheel, **bare)
    line = "decompose diamond.fw --replicates 4 --set sigma=0.6 --format csv".split()
    expected = output_of(ARCHIVE / "bin/foodweb", *line)
    assert "delta_P" in expected
    assert output_of(scripts / "python", "-c", MAIN_JOB, **bare) == expected
    assert output_of(scripts / "foodweb", *line, **bare) == expected
    assert output_of(scripts / "foodweb", *line, FOODWEB_PROGRAM=str(scripts / "foodweb")) == expected


def test_no_wheel_comes_from_a_folder_that_is_no_archive():
    Path("bin").mkdir()
    Path("bin/foodweb").write_text("#!/bin/sh\n")
    done = subprocess.run([sys.executable, SOURCE / "make_wheel.py", ".", "made"], capture_output=True, text=True)
    assert done.returncode == 1 and "bin/foodweb is not a Linux program" in done.stderr
    assert not Path("made").exists()
