"""What is known of a subline before its change is selected."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from filing_gen.figures import Figure

from .blocks import Territories
from .cells import STATE
from .indices import IndexedGroup
from .monoline import GroupChanges
from .pricing import PricedSubline
from .relativities import CellRelativity, Relativities


@dataclass(frozen=True)
class SublineAnalysis:
    """A subline's relativities, indicated changes and blocks of classes.

    `changes` are the state's indicated monoline changes, and `weights` its aggregate loss costs by class group.
    `fitted` goes with the cells that are printed for the state, or for all the states where only those are printed.
    """

    key: str
    coverage_factor: Figure
    relativities: Relativities
    fitted: Mapping[tuple[str, ...], CellRelativity]
    changes: GroupChanges
    weights: Mapping[str, Figure]
    weight: Figure
    territories: Territories
    territory_changes: Mapping[str, Figure] = field(default_factory=dict)
    multistate_changes: GroupChanges | None = None
    indices: Mapping[str, IndexedGroup] = field(default_factory=dict)
    multistate_loss_costs: PricedSubline | None = None
    state: str = ""
    rank: Figure | None = None

    @property
    def indicated(self) -> Figure:
        return self.changes.overall

    @property
    def multistate(self) -> Figure | None:
        return self.multistate_changes.overall if self.multistate_changes else None

    @property
    def states(self) -> list[str]:
        """The states, from the highest balanced relativity down."""
        by_state = self.relativities.get(STATE, {})
        return sorted(by_state, key=lambda state: -by_state[state].balanced.value)

    @property
    def state_relativity(self) -> Figure:
        return self.relativities[STATE][self.state].balanced

    @property
    def state_rank(self) -> int:
        """The state's rank, which is 1 if it has the highest balanced relativity."""
        assert self.rank is not None
        return int(self.rank.value)

    @property
    def state_count(self) -> int:
        return len(self.states)
