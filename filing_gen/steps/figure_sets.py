"""Naming one figure for each of a set of like things, such as territories or classes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from filing_gen.figures import Figure, Format, Scope

K = TypeVar("K")


@dataclass(frozen=True)
class Each(Generic[K]):
    """A scope for each code of a set, which `place` makes below `scope`. Figures go in and come out by code.

    >>> from filing_gen.figures import FACTOR, constant
    >>> each = Each(Scope(), lambda scope, code: scope(f"territory_{code}", f"territory {code}"))
    >>> each.rounded("index", {"01": constant(2) / 3}, "index", FACTOR)["01"].id
    'territory_01.index'
    """

    scope: Scope
    place: Callable[[Scope, K], Scope]

    def __getitem__(self, code: K) -> Scope:
        return self.place(self.scope, code)

    def put(self, key: str, figures: Mapping[K, Figure | int], label: str, format: Format) -> dict[K, Figure]:
        """Name each code's figure, at full precision."""
        return {code: self[code].put(key, figure, label, format) for code, figure in figures.items()}

    def rounded(self, key: str, figures: Mapping[K, Figure], label: str, format: Format) -> dict[K, Figure]:
        """Name each code's figure, to be carried forward as it is printed."""
        return {code: self[code].rounded(key, figure, label, format) for code, figure in figures.items()}
