"""Naming one figure for each of a set of like things, such as territories or classes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from filing_gen.figures import Figure, Format, Scope


@dataclass(frozen=True)
class Each:
    """`place` gives a code's own scope below `scope`. Figures go in and come out by code.

    >>> from filing_gen.figures import FACTOR, constant
    >>> each = Each(Scope(), lambda scope, code: scope(f"territory_{code}", f"territory {code}"))
    >>> each.rounded("index", {"01": constant(2) / 3}, "index", FACTOR)["01"].id
    'territory_01.index'
    """

    scope: Scope
    place: Callable[[Scope, str], Scope]

    def __getitem__(self, code: str) -> Scope:
        return self.place(self.scope, code)

    def put(self, key: str, figures: Mapping[str, Figure | int], label: str, format: Format) -> dict[str, Figure]:
        """As `Scope.put`."""
        return {code: self[code].put(key, figure, label, format) for code, figure in figures.items()}

    def rounded(self, key: str, figures: Mapping[str, Figure], label: str, format: Format) -> dict[str, Figure]:
        """As `Scope.rounded`."""
        return {code: self[code].rounded(key, figure, label, format) for code, figure in figures.items()}
