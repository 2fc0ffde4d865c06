"""Neighboring cells set as one line of text, spaced out with the font's own spaces.

The PDF engine spends its time per box, so a row of ten figures costs little more than one. The spacing is worked out
from the bundled font, and holds only while the style sheet leaves the tables' type and cells alone.
"""

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import cache, lru_cache
from itertools import combinations_with_replacement

from filing_gen.inputs.bundled import TEMPLATES
from filing_gen.render.prose.environment import Templates

STYLE_SHEET = "layout/style.css"
# In thousandths of an em. The font has the narrow ones, and the text shaper makes the wide ones from its plain space.
_EM_SPACE = "\u2003"
SPACES = {
    _EM_SPACE: 1000,
    "\u2002": 500,
    "\u2004": 333,
    "\u2005": 250,
    " ": 200,
    "\u202f": 120,
    "\u2009": 100,
    "\u200a": 20,
}
_TOLERANCE = 7

_CELL_SELECTOR = re.compile(r"\b(td|th|col|colgroup)\b|\.(text|indented|line)\b|\*|(^|[\s>+~,]):(?!root)")
_OUTSIDE_TABLES = re.compile(r"(.*[\s>+~])?(h\d|p|a|li|header|\.(note|filer|notice|signer|subtitle|letterhead))")
_SPACING_PROPERTY = re.compile(r"font|(letter|word|border)-spacing|text-|white-space|direction|table-|(min-)?width|all")
_AROUND_ROWS = re.compile(r"html|:root|body|table|thead|tbody")


class RowSetting(IntEnum):
    """How a table's rows reach the page. Each is faster than the one before, and follows less of a style sheet."""

    CELLS = 0
    LINES = 1
    DRAWN = 2
    """Runs of plain rows are drawn without the PDF engine's layout (render/pdf/rows.py)."""


@cache
def gap(thousandths: int) -> tuple[str, int]:
    """A short run of spaces of about this width, and its true width."""
    whole = max(0, thousandths // 1000 - 1)
    rest = thousandths - 1000 * whole
    runs = _runs()
    near = [width for width in range(rest - _TOLERANCE, rest + _TOLERANCE + 1) if width in runs]
    width = min(near, key=lambda width: len(runs[width])) if near else min(runs, key=lambda width: abs(width - rest))
    return _EM_SPACE * whole + runs[width], 1000 * whole + width


@cache
def _runs() -> dict[int, str]:
    runs: dict[int, str] = {}
    for length in range(6):
        for spaces in combinations_with_replacement(SPACES, length):
            if (width := sum(map(SPACES.__getitem__, spaces))) < 2010:
                runs.setdefault(width, "".join(spaces))
    return runs


def row_setting(templates: Templates) -> RowSetting:
    """The fastest setting of rows that is sure to look like plain cells, under a user's style sheet and fonts."""
    own = [folder for folder in templates.folders if folder != TEMPLATES]
    if not own:
        return RowSetting.DRAWN
    if any(any(folder.glob("fonts/SourceSans3-*")) for folder in own):
        return RowSetting.CELLS
    return _setting_for(str(templates.render(STYLE_SHEET)))


def has_own_style(html: str) -> bool:
    """Whether a page has a style sheet of its own, which may count on a box for every cell."""
    return bool(re.search(r"<(style|link)\b", html, re.IGNORECASE))


@lru_cache(maxsize=8)
def _setting_for(css: str) -> RowSetting:
    changed = set(_declarations(css)) ^ set(_declarations(Templates().render(STYLE_SHEET)))
    return min((_setting_under(selector, name) for selector, name, _ in changed), default=RowSetting.DRAWN)


def _setting_under(selector: str, name: str) -> RowSetting:
    if name == "rule" or _CELL_SELECTOR.search(selector):
        return RowSetting.CELLS
    inside = [one for one in selector.split(",") if not _OUTSIDE_TABLES.fullmatch(one)]
    if not inside or (name == "color" and all(map(_AROUND_ROWS.fullmatch, inside))):
        return RowSetting.DRAWN
    return RowSetting.CELLS if _SPACING_PROPERTY.match(name) else RowSetting.LINES


def _declarations(css: str) -> Iterator[tuple[str, str, str]]:
    """A style sheet's declarations, each as selector, property and value.

    What is not that simple, such as @font-face, comes whole as a "rule".
    """
    import tinycss2

    for rule in tinycss2.parse_stylesheet(css, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            selector = re.sub(r"\s*,\s*", ",", tinycss2.serialize(rule.prelude).strip().lower())
            for item in tinycss2.parse_blocks_contents(rule.content, skip_comments=True, skip_whitespace=True):
                if item.type != "error":
                    yield selector, item.lower_name if item.type == "declaration" else "rule", item.serialize()
        elif rule.type == "at-rule" and rule.lower_at_keyword != "page":
            yield "", "rule", rule.serialize()
