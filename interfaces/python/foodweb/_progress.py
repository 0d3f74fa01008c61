"""One line of progress, in a terminal or a notebook."""

from __future__ import annotations

import sys
import time

SECONDS_BEFORE_SHOWING = 0.5
BAR_WIDTH = 30


class ProgressBar:
    def __init__(self) -> None:
        # A notebook's stream is no terminal, but it does honour a carriage return.
        self._is_watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._shown_from = time.monotonic() + SECONDS_BEFORE_SHOWING
        self._width = 0

    def update(self, stage: str, done: float) -> None:
        if self._is_watched and time.monotonic() >= self._shown_from:
            line = f"{stage} [{'#' * int(done * BAR_WIDTH):.<{BAR_WIDTH}}] {done:4.0%}".ljust(self._width)
            self._width = len(line)
            print("\r" + line, end="", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0
