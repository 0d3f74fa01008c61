"""Why do the species of a food web coexist? Each command of the foodweb program is a function here.

    result = foodweb.decompose("lottery.fw", replicates=4, set={"sigma": 0.6})
    result.frame

A model is a path, the name of a shipped model, or the model's text. `--burn-in` is `burn_in=`, and so on.
"""

from ._commands import (
    assemble, boundary, check, commands, decompose, equations, graph, invade, new, plot, plugins, search, simulate,
    sweep,
)
from ._errors import FoodwebError, FoodwebWarning, InputError
from ._printout import Printout
from ._result import Result, Verdict

__all__ = [
    "assemble", "boundary", "check", "commands", "decompose", "equations", "graph", "invade", "new", "plot", "plugins",
    "search", "simulate", "sweep",
    "FoodwebError", "FoodwebWarning", "InputError", "Printout", "Result", "Verdict",
]
