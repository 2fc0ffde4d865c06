"""How a sheet prints: never too small to read, and broken between its tables and charts. Lengths are in points."""

from collections.abc import Callable, Sequence

from .sheets import BookSheet

# Letter paper inside our margins.
_MARGINS = {"left": 0.5, "right": 0.5, "top": 0.75, "bottom": 0.75}
_PORTRAIT, _LANDSCAPE = (540.0, 684.0), (720.0, 504.0)
SMALLEST_SCALE = 0.8
"""At which text prints at 8 points."""
_SMALLEST_UPRIGHT_SCALE = 0.87
# Programs differ a little in their column widths, and so in the scale.
_SURE_SHARE = 0.93
_MOST_BREAKS = 1023


def set_up_printing(sheet: BookSheet, widths: Sequence[float], *, rows: int, stub: int = 1) -> None:
    """Prints the first `rows` of the columns that have these `widths`.

    What is a little too long for one page shrinks to it. What is too wide goes on to another, with its first
    `stub` columns repeated.
    """
    width = printed_width(widths)
    sheet.cells.set_paper(1)
    sheet.cells.set_margins(**_MARGINS)
    sheet.cells.print_area(0, 0, rows - 1, len(widths) - 1)
    if _is_wide(width):
        sheet.cells.set_landscape()
    if fits_a_page(widths):
        sheet.cells.fit_to_pages(1, int(_is_one_page(sum(map(sheet.height_of, range(rows))), width)))
    else:
        sheet.cells.set_print_scale(round(SMALLEST_SCALE * 100))
        if stub and printed_width(widths[:stub]) < _LANDSCAPE[0] / 2:
            sheet.cells.repeat_columns(0, stub - 1)


def fits_a_page(widths: Sequence[float]) -> bool:
    """Whether columns of these widths print on one page, at a size that can be read."""
    return printed_width(widths) * SMALLEST_SCALE <= _LANDSCAPE[0]


def printed_width(widths: Sequence[float]) -> float:
    """The width of columns on paper, in points. Their `widths` are in digits, of 7.42 pixels each."""
    return sum(7.42 * width + 5.3 for width in widths) * 0.75


def _is_wide(width: float) -> bool:
    return width * _SMALLEST_UPRIGHT_SCALE > _PORTRAIT[0]


def _is_one_page(height: float, width: float) -> bool:
    return height * SMALLEST_SCALE <= (_LANDSCAPE if _is_wide(width) else _PORTRAIT)[1] * _SURE_SHARE


def page_breaks(blocks: Sequence[range], height_of: Callable[[int], float], width: float) -> list[int]:
    """The rows that start a page, given the rows of each table or chart. One that is too long breaks by itself."""
    if width * SMALLEST_SCALE <= _LANDSCAPE[0] and _is_one_page(sum(map(height_of, range(blocks[-1].stop))), width):
        return []
    paper_width, paper_height = _LANDSCAPE if _is_wide(width) else _PORTRAIT
    room = paper_height / max(SMALLEST_SCALE, min(1.0, paper_width / width)) * _SURE_SHARE
    breaks, filled = [], sum(map(height_of, range(blocks[0].stop)))
    for rows in blocks[1:]:
        height = sum(map(height_of, range(rows.start - 1, rows.stop)))
        if filled + height > room:
            breaks.append(rows.start)
            filled = 0.0
        filled += height
    return breaks[:_MOST_BREAKS]
