"""Text that the program printed."""

from __future__ import annotations


class Printout(str):
    """A string that shows at the prompt as the program printed it, and in a notebook as a figure if it is SVG."""

    __module__ = "foodweb"

    def __repr__(self) -> str:
        return self.rstrip("\n")

    def _repr_svg_(self) -> str | None:
        return str(self) if self.startswith(("<svg", "<?xml")) else None
