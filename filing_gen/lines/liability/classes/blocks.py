"""A class group in one territory, ready to be priced. Its three kinds differ in how a loss cost is indicated."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import FACTOR, Figure, Format, Scope, average, maximum, minimum, weighted_average

from .rounding import LossCostBounds

BASE_LOSS_COST = Format(6)


@dataclass(frozen=True)
class RatedClass:
    """A class to be priced: its current loss cost, its relativity and its caps.

    `relativity` is its differential, index or multistate loss cost, according to its kind of block. `weight` is its
    aggregate loss costs, where any are known, and `exception` marks one whose caps are its own. Only a base loss cost
    needs the `exposure`.
    """

    code: str
    current: Figure
    relativity: Figure
    weight: Figure | None
    bounds: LossCostBounds
    exception: str
    exposure: Figure | None = None


@dataclass(frozen=True)
class IndicatedLossCosts:
    """Unrounded loss costs by class, with the figures that the exhibits show on the way to them."""

    loss_costs: Sequence[Figure]
    factors: Sequence[Figure] | None = None
    base: Figure | None = None


@dataclass(frozen=True)
class ClassBlock(ABC):
    """The classes of one group in one territory.

    `mix` turns the average over the classes' stand-in weights into the average over their true ones.
    """

    group: str
    weight: Figure
    mix: Figure | None
    classes: Sequence[RatedClass]

    @abstractmethod
    def indicate(self, scope: Scope, places: Sequence[Scope], level: Figure) -> IndicatedLossCosts:
        """The classes' unrounded loss costs.

        `level` is 1 + the selected change, built back. `scope` is the group's, and `places` are its classes'.
        """

    def average_change(self, changes: Sequence[Figure]) -> Figure:
        """The group's change, from one for each class."""
        if self.mix is None:
            return self._mean(changes)
        # No mix of classes can average beyond the classes themselves, as it might seem to under a tight cap.
        return maximum(minimum((1 + self._mean(changes)) * self.mix - 1, maximum(*changes)), minimum(*changes))

    def average_relativity(self) -> Figure:
        mean = self._mean([rated.relativity for rated in self.classes])
        return mean if self.mix is None else mean * self.mix

    def _multiples_of(self, figure: Figure, places: Sequence[Scope]) -> list[Figure]:
        """Each class's relativity times the figure.

        Each is named, since the formula that rounds it refers to it four times.
        """
        return [
            at.put("unrounded", rated.relativity * figure, "loss cost before rounding and capping", BASE_LOSS_COST)
            for at, rated in zip(places, self.classes, strict=True)
        ]

    def _mean(self, figures: Sequence[Figure]) -> Figure:
        weights = [rated.weight for rated in self.classes if rated.weight is not None]
        return weighted_average(figures, weights) if any(weight.value for weight in weights) else average(figures)


@dataclass(frozen=True)
class DifferentialBlock(ClassBlock):
    """A premises/operations block, whose loss costs are each class's differential × the proposed base loss cost.

    `base_adjustment` does for the current base, in which it is included, what `mix` does for the change.
    """

    current_base: Figure
    relative_change: Figure
    base_adjustment: Figure | None

    def indicate(self, scope: Scope, places: Sequence[Scope], level: Figure) -> IndicatedLossCosts:
        proposed = self.current_base * self.relative_change * level
        base = scope.put("proposed_base", proposed, "proposed base loss cost", BASE_LOSS_COST)
        return IndicatedLossCosts(self._multiples_of(base, places), base=base)


@dataclass(frozen=True)
class IndexedBlock(ClassBlock):
    """A block whose loss costs are the current ones × a change factor.

    That factor is the class's index × its group's relative change × the level.
    """

    relative_change: Figure

    def indicate(self, scope: Scope, places: Sequence[Scope], level: Figure) -> IndicatedLossCosts:
        factors = [
            at.rounded("factor", rated.relativity * self.relative_change * level, "change factor", FACTOR)
            for at, rated in zip(places, self.classes, strict=True)
        ]
        return IndicatedLossCosts(
            [rated.current * factor for rated, factor in zip(self.classes, factors, strict=True)], factors
        )


@dataclass(frozen=True)
class AdoptedBlock(ClassBlock):
    """A block of Products in a state, which adopts the multistate loss costs.

    Its level is 1 unless the state departs from its indication.
    """

    def indicate(self, scope: Scope, places: Sequence[Scope], level: Figure) -> IndicatedLossCosts:
        return IndicatedLossCosts(self._multiples_of(level, places))


@dataclass(frozen=True)
class TerritoryBlocks:
    """A territory's blocks of classes, with its weight in the subline."""

    weight: Figure
    blocks: Sequence[ClassBlock]


Territories = Mapping[str, TerritoryBlocks]
