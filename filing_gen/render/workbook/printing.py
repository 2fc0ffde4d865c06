"""How a sheet prints: one page wide, and broken between its tables and charts. Lengths are in points."""

from collections.abc import Callable, Sequence

# Letter paper inside Excel's default margins.
_PORTRAIT, _LANDSCAPE = (511.0, 684.0), (691.0, 504.0)
_SMALLEST_UPRIGHT_SCALE = 0.65
# Programs differ a little in their column widths, and so in the scale.
_SURE_SHARE = 0.93
_MOST_BREAKS = 1023


def printed_width(widths: Sequence[float]) -> float:
    """Column widths are in characters of seven pixels."""
    return sum(7 * width + 5 for width in widths) * 0.75


def is_wide(width: float) -> bool:
    return width * _SMALLEST_UPRIGHT_SCALE > _PORTRAIT[0]


def page_breaks(blocks: Sequence[range], height_of: Callable[[int], float], width: float) -> list[int]:
    """The rows that start a page, given the rows of each table or chart. One that is too long breaks by itself."""
    paper_width, paper_height = _LANDSCAPE if is_wide(width) else _PORTRAIT
    room = paper_height * max(1.0, width / paper_width) * _SURE_SHARE
    breaks, filled = [], sum(map(height_of, range(blocks[0].stop)))
    for rows in blocks[1:]:
        height = sum(map(height_of, range(rows.start - 1, rows.stop)))
        if filled + height > room:
            breaks.append(rows.start)
            filled = 0.0
        filled += height
    return breaks[:_MOST_BREAKS]
