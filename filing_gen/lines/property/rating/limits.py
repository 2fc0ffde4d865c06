"""An amendment's limits on classes and territories, held after the loss costs are rounded."""

from collections.abc import Iterable
from dataclasses import dataclass

from filing_gen.figures import Figure, Format, Scope, maximum, minimum
from filing_gen.inputs import Limit
from filing_gen.methods.capping import limit_loss_cost

from ..terms import LOSS_COST


@dataclass(frozen=True)
class Room:
    """The factors by which all of a territory's loss costs could still move before its average passed a limit."""

    up: Figure | None = None
    down: Figure | None = None

    def hold(self, revised: Figure, current: Figure, change: Figure | int) -> Figure:
        """The revised loss cost, held so that its rounding uses up no more than the room."""
        cap = (1 + change) * self.up - 1 if self.up else None
        floor = (1 + change) * self.down - 1 if self.down else None
        return limit_loss_cost(revised, current, cap, floor, LOSS_COST.places)


def room_left(scope: Scope, means: Iterable[Figure | None], limit: Limit | None) -> Room:
    """The least room of the territories whose average changes are `means`."""
    known = [mean for mean in means if mean]
    if not limit or not known:
        return Room()
    up = down = None
    if limit.cap:
        up = scope.put("room_up", (1 + limit.cap) / (1 + maximum(*known)), "room under the cap", Format(5))
    if limit.floor:
        down = scope.put("room_down", (1 + limit.floor) / (1 + minimum(*known)), "room over the floor", Format(5))
    return Room(up, down)
