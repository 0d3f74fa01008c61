"""Makes the wheel, with the program inside it, from an unpacked archive. It needs no network."""

from __future__ import annotations

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parent
PROJECT = SOURCE.parents[1]
ELF_MACHINES = {62: "x86_64", 183: "aarch64"}


def output_of(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}error: {command[0]} ended with status {done.returncode}")
    return done.stdout


def platform_tag(archive: Path) -> str:
    program, glibc_file = archive / "bin/foodweb", archive / "share/foodweb/glibc-needed"
    with program.open("rb") as file:
        header = file.read(20)
    machine = ELF_MACHINES.get(int.from_bytes(header[18:], "little"))
    if not header.startswith(b"\x7fELF") or machine is None:
        sys.exit(f"error: {program} is not a Linux program for {' or '.join(ELF_MACHINES.values())}")
    glibc = re.fullmatch(r"(\d+)\.(\d+)", glibc_file.read_text().strip())
    if glibc is None:
        sys.exit(f"error: {glibc_file} must hold a version, such as 2.34")
    return f"manylinux_{glibc[1]}_{glibc[2]}_{machine}"


def links_among(folder: str, names: list[str]) -> list[str]:
    return [name for name in names if Path(folder, name).is_symlink()]


def stage(archive: Path, folder: Path) -> None:
    """Lays out what setuptools needs, away from the source tree."""
    shutil.copytree(SOURCE / "foodweb", folder / "foodweb", ignore=shutil.ignore_patterns("__pycache__"))
    for file in (SOURCE / "pyproject.toml", PROJECT / "LICENSE", PROJECT / "docs/python.md"):
        shutil.copy(file, folder)
    # A wheel would hold a second copy for each link. Running the copy shows that the program needs none of them.
    bundle = folder / "foodweb/_bundle"
    shutil.copytree(archive, bundle, ignore=links_among)
    program = str(bundle / "bin/foodweb")
    output_of([program, "plugins"], folder)
    (folder / "VERSION").write_text(output_of([program, "--version"], folder).split()[-1])


def make_wheel(archive: Path, output: Path) -> Path:
    tag = platform_tag(archive)
    output.mkdir(parents=True, exist_ok=True)
    # Beside its final place, so that the wheel appears there whole or not at all.
    with tempfile.TemporaryDirectory(prefix=".wheel-", dir=output) as name:
        folder = Path(name).resolve()
        stage(archive, folder)
        (folder / "setup.cfg").write_text(f"[bdist_wheel]\nplat_name = {tag}\n")
        output_of([sys.executable, "-c", "from setuptools import build_meta; build_meta.build_wheel('dist')"], folder)
        [wheel] = (folder / "dist").iterdir()
        os.replace(wheel, output / wheel.name)
        return output / wheel.name


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path, help="the folder that holds bin/foodweb, lib and share")
    parser.add_argument("output", type=Path, help="the folder for the wheel")
    arguments = parser.parse_args()
    try:
        print(make_wheel(arguments.archive, arguments.output))
    except OSError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
