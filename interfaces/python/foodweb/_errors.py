"""How mistakes and doubts reach the user."""

from __future__ import annotations

import inspect
import warnings


class FoodwebError(Exception):
    """A run failed, a file could not be written, or the program could not be run."""

    __module__ = "foodweb"


class InputError(FoodwebError, ValueError):
    """A mistake in the model, its data or the options."""

    __module__ = "foodweb"


class FoodwebWarning(UserWarning):
    """A doubt about the model or the numbers, or a failure of some of the runs."""

    __module__ = "foodweb"


def warn(text: str) -> None:
    """Warns at the user's own line, however deep in the package this is called."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, FoodwebWarning, stacklevel=level)
