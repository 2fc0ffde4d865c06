"""A map of the states as equal tiles, each with its change. The shades differ in darkness, and so print in gray."""

import csv
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.inputs.bundled import SAMPLES

from .tables import change_cell

# In points. Eleven columns fill the width of a page.
_WIDTH, _HEIGHT, _GAP = 43, 33, 3
_KEY_SPACING, _KEY_HEIGHT = 84, 22
_DARK_INK, _LIGHT_INK = "#111111", "#ffffff"


@dataclass(frozen=True)
class Shade:
    """How the changes from `lowest` up to the next shade's are drawn. `edge` is the width of the outline."""

    label: str
    lowest: Decimal
    fill: str
    ink: str = _DARK_INK
    edge: float = 0
    edge_color: str = _DARK_INK


SHADES = (
    Shade("Decrease", Decimal("-Infinity"), "#ffffff", edge=1.4),
    Shade("0% to under 5%", Decimal(0), "#dde5f0"),
    Shade("5% to under 10%", Decimal("0.05"), "#a0b5d2"),
    Shade("10% to under 20%", Decimal("0.10"), "#4a6c9b", _LIGHT_INK),
    Shade("20% or more", Decimal("0.20"), "#14284b", _LIGHT_INK),
)
_NO_RESULT = Shade("No result", Decimal(0), "#ffffff", "#6b7480", edge=0.5, edge_color="#d0d5dc")


@dataclass(frozen=True)
class Tile:
    """A state, or an entry of the key, with its top left corner."""

    x: float
    y: float
    name: str
    text: str
    shade: Shade


@dataclass(frozen=True)
class TileMap:
    """The tiles and the key under them. `elsewhere` are the states that have a change, and no place on the map."""

    tiles: Sequence[Tile]
    key: Sequence[Tile]
    width: float
    height: float
    elsewhere: Sequence[str]
    tile_width: float = _WIDTH
    tile_height: float = _HEIGHT


def tile_map(changes: Mapping[str, Decimal], failed: Collection[str] = ()) -> TileMap | None:
    """The map of these changes, which are by postal code. There is none unless two of the states are on it."""
    with (SAMPLES / "state_tiles.csv").open(encoding="utf-8", newline="") as file:
        places = {row["State"]: (int(row["Column"]) - 1, int(row["Row"]) - 1) for row in csv.DictReader(file)}
    if len(changes.keys() & places.keys()) < 2:
        return None
    tiles = []
    for state, (column, row) in places.items():
        x, y = 1 + column * (_WIDTH + _GAP), 1 + row * (_HEIGHT + _GAP)
        if state in changes:
            tiles.append(Tile(x, y, state, str(change_cell(changes[state])), shade_of(changes[state])))
        else:
            tiles.append(Tile(x, y, state, "Failed" if state in failed else "", _NO_RESULT))
    right, foot = max(tile.x for tile in tiles) + _WIDTH + 1, max(tile.y for tile in tiles) + _HEIGHT
    key = [Tile(1 + at * _KEY_SPACING, foot + 10, "", one.label, one) for at, one in enumerate([*SHADES, _NO_RESULT])]
    return TileMap(tiles, key, right, foot + _KEY_HEIGHT, sorted(changes.keys() - places.keys()))


def shade_of(change: Decimal) -> Shade:
    """The shade of the band that a change falls in."""
    return [shade for shade in SHADES if change >= shade.lowest][-1]
