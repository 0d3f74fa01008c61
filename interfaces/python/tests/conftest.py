import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[1]
sys.dont_write_bytecode = True


def pytest_configure():
    # pytest compiles this one file before it runs the line above.
    shutil.rmtree(SOURCE / "tests/__pycache__", ignore_errors=True)


@pytest.fixture(scope="session")
def program():
    path = os.environ.get("FOODWEB_PROGRAM", "")
    assert os.path.isfile(path), "FOODWEB_PROGRAM must name the foodweb program"
    return os.path.abspath(path)


@pytest.fixture(autouse=True)
def own_folder(program, tmp_path, monkeypatch):
    monkeypatch.setenv("FOODWEB_PROGRAM", program)
    monkeypatch.setenv("PYTHONPATH", str(SOURCE))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def runner(program):
    """What the program prints for a command line."""
    return lambda line: subprocess.run([program, *line.split()], capture_output=True, check=True, text=True).stdout


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a shell script in the program's place."""
    def install(script):
        file = tmp_path / "stand-in" / "foodweb"
        file.parent.mkdir()
        file.write_text(f"#!/bin/sh\n{script}\n")
        file.chmod(0o755)
        monkeypatch.setenv("FOODWEB_PROGRAM", str(file))
        return file
    return install
