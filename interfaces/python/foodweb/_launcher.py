"""Where the program is, and the `foodweb` command that pip installs."""

from __future__ import annotations

import os
import shutil
import sys

from ._errors import FoodwebError

BUNDLED_PROGRAM = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_bundle", "bin", "foodweb")


def find_program() -> str:
    chosen = os.environ.get("FOODWEB_PROGRAM")
    if chosen:
        found = shutil.which(chosen)
        if found is None:
            raise FoodwebError(f"FOODWEB_PROGRAM is '{chosen}', which is not a program that can be run")
    else:
        found = BUNDLED_PROGRAM if os.path.exists(BUNDLED_PROGRAM) else shutil.which("foodweb")
        if found is None:
            raise FoodwebError("the foodweb program was not found. Install the wheel, which holds it, or put it on the "
                               "PATH, or set FOODWEB_PROGRAM to its path")
    return os.path.abspath(found)


def main() -> None:
    # Always the wheel's own copy: FOODWEB_PROGRAM and the PATH may lead back to this very command.
    try:
        os.execv(BUNDLED_PROGRAM, [BUNDLED_PROGRAM, *sys.argv[1:]])
    except OSError as error:
        sys.exit(f"error: cannot run {BUNDLED_PROGRAM}: {error.strerror}. Install the wheel again")
