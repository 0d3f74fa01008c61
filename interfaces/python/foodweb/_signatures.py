"""Spells out a function's options for help() and for completion in a notebook, which read no type annotations."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import TypeVar

Function = TypeVar("Function", bound=Callable[..., object])


def with_keywords(function: Function) -> Function:
    signature = inspect.signature(function)
    *operands, options = signature.parameters.values()
    declared = function.__globals__[options.annotation.removeprefix("Unpack[").removesuffix("]")]
    keywords = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None)
                for name in sorted(declared.__annotations__)]
    setattr(function, "__signature__", signature.replace(parameters=[*operands, *keywords]))
    return function
