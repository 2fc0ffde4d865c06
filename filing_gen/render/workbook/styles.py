"""The workbook's cell styles."""

from typing import Any

from filing_gen.figures import Figure, Origin
from filing_gen.figures.solving import is_iterated

FONT = {"font_name": "Arial", "font_size": 10}
"""Every system has it or one of the same widths, so sheets print at the size that we work out."""
_INK = "#1F3552"
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14, "font_color": _INK, "text_wrap": True},
    "identity": {"font_color": "#555555"},
    "caption": {"bold": True, "font_color": _INK},
    "header": {"bold": True, "text_wrap": True, "valign": "bottom", "bottom": 1, "bg_color": "#E9EDF3"},
    "spanner": {"bold": True, "text_wrap": True, "align": "center", "bottom": 4, "bg_color": "#E9EDF3"},
    "left": {"align": "left"},
    # The indent keeps a heading that fills its column apart from the one before.
    "right": {"align": "right", "indent": 1},
    "indented": {"align": "left", "indent": 1},
    "wrap": {"text_wrap": True},
    "note": {"text_wrap": True, "font_color": "#444444"},
    "total": {"bold": True, "top": 1},
    "heading": {"bold": True},
    "struck": {"font_strikeout": True, "font_color": "#666666"},
    "link": {"font_color": "#0B57A4", "underline": 1},
    "stale": {"font_color": "#9C0006", "bg_color": "#FFC7CE"},
    "alert": {"bold": True, "font_color": "#9C0006"},
    "old": {"font_strikeout": True, "font_color": "#A01515", "bg_color": "#FDE9E7"},
    "new": {"font_color": "#0B5A2A", "bg_color": "#DFF2E1"},
    "input": {"font_color": "#0000FF", "bg_color": "#FFFBE6"},
    "selected": {"font_color": "#0000FF", "bg_color": "#FCE4D6"},
    "supplied": {"font_color": "#0000FF", "bg_color": "#E2EFDA"},
    "reconstructed": {"font_color": "#0000FF", "bg_color": "#E8E0F0"},
    "solved": {"italic": True, "bg_color": "#E4E4E4"},
    "computed": {},
}
KEY = {
    "input": "Data or an assumption. Change it, and everything that depends on it follows.",
    "computed": "A live formula, or a link to the cell that holds the figure.",
    "selected": "The actuary's value in place of a calculated one. It stays when the data changes.",
    "supplied": "Stands in for a calculation whose data the filing does not have.",
    "reconstructed": "An input worked back from published results.",
    "solved": "Found in the build, by iteration or from a book of policies. A check shows when it is stale.",
}


def origin_style(figure: Figure) -> str:
    """The name of the style that shows where a figure comes from, for the cell that holds its value."""
    return "solved" if is_iterated(figure) and figure.origin is Origin.COMPUTED else figure.origin.value


class Styles:
    """The workbook's formats. Called with the names of styles, it gives the one format that has them all."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._made: dict[tuple[str, ...], Any] = {}

    def __call__(self, *names: str, number_format: str = "General") -> Any:
        key = (number_format, *names)
        if key not in self._made:
            properties: dict[str, object] = {"num_format": number_format, "valign": "top"}
            for name in filter(None, names):
                properties |= _STYLES[name]
            self._made[key] = self._book.add_format(properties)
        return self._made[key]
