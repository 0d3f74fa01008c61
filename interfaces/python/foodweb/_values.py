"""Python's numbers, vectors and matrices as the program's text, with no digit lost.

numpy and pandas are recognised by their methods, so that neither has to be imported.
"""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from ._errors import InputError


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_numpy")


def plain(value: Any) -> object:
    """A list for any kind of vector or matrix, a built-in number for numpy's, and text for a path."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if is_frame(value):
        return value.to_numpy(dtype=object).tolist()
    if getattr(getattr(value, "dtype", None), "kind", None) in ("m", "M"):
        # tolist() would make counts of nanoseconds of dates and durations.
        return list(value) if value.ndim else value
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, Sequence) and not isinstance(value, (str, bytes)) else value


def digits(value: object) -> str | None:
    """The shortest text that reads back as this number, or None for what is not a finite number."""
    if hasattr(value, "dtype") and value.dtype.kind == "m":  # numpy counts its durations among the integers
        return None
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, (numbers.Real, Decimal)) and math.isfinite(value):
        return repr(float(value))
    return None


def word(value: object, place: str) -> str:
    """One number, text or path."""
    value = plain(value)
    text = value if isinstance(value, str) else digits(value)
    if text is None:
        found = "several values" if isinstance(value, list) else repr(value)
        raise InputError(f"{place} must be a finite number or text, not {found}")
    return text


def words(value: object, place: str) -> list[str]:
    """One or several of them."""
    value = plain(value)
    if not isinstance(value, list):
        return [word(value, place)]
    return [word(item, f"{place}[{k}]") for k, item in enumerate(value)]


def formula(value: object, place: str) -> str:
    """A number, vector or matrix in the model language. Text is a formula already."""
    value = plain(value)
    if not isinstance(value, list):
        return word(value, place)
    return "[" + ",".join(formula(item, f"{place}[{k}]") for k, item in enumerate(value)) + "]"


def listing(value: object, place: str) -> str:
    items = words(value, place)
    if not items:
        raise InputError(f"{place} has no values")
    return ",".join(items)


def interval(value: object, place: str) -> str:
    ends = words(value, place)
    if len(ends) != 2 and not isinstance(value, str):
        raise InputError(f"{place} must be a range of two numbers, such as (0, 1)")
    return ":".join(ends)


def named_values(value: Any, place: str) -> list[tuple[str, object]]:
    """The entries of a dictionary, or of a Series such as one row of a frame."""
    if not isinstance(value, Mapping) and not hasattr(value, "items"):
        raise InputError(f"{place} must be a dictionary, such as {{'name': value}}, not {type(value).__name__}")
    entries = list(value.items())
    for name, _ in entries:
        if not isinstance(name, str) or not name or "=" in name:
            raise InputError(f"{place} has the key {name!r}, which is not a name")
    return entries
