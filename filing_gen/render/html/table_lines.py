"""Neighboring cells set as one line of text, spaced out with the font's own spaces.

The PDF engine spends its time per box, so a row of ten figures costs little more than one. The spacing is worked out
from the bundled font, and holds only while the style sheet leaves the tables' type and cells alone.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import combinations_with_replacement

from filing_gen.inputs.bundled import TEMPLATES

from .environment import Templates

STYLE_SHEET = "layout/style.css"
# In thousandths of an em. The font has the narrow ones, and the text shaper makes the wide ones from its plain space.
_EM_SPACE = "\u2003"
_SPACES = {"\u2002": 500, "\u2004": 333, "\u2005": 250, " ": 200, "\u202f": 120, "\u2009": 100, "\u200a": 20}
_TOLERANCE = 7

_CELL_SELECTOR = re.compile(r"\b(td|th|col|colgroup)\b|\.(text|indented|line)\b|\*|(^|[\s>+~,]):(?!root)")
_OUTSIDE_TABLES = re.compile(r"(.*[\s>+~])?(h\d|p|a|li|header|\.(note|filer|notice|signer|subtitle|letterhead))")
_SPACING_PROPERTY = re.compile(r"font|(letter|word|border)-spacing|text-|white-space|direction|table-|(min-)?width|all")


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
    widths = {_EM_SPACE: 1000, **_SPACES}
    runs: dict[int, str] = {}
    for length in range(6):
        for spaces in combinations_with_replacement(widths, length):
            if (width := sum(map(widths.__getitem__, spaces))) < 2010:
                runs.setdefault(width, "".join(spaces))
    return runs


def allows_lines(templates: Templates) -> bool:
    """Whether a user's templates leave lines where cells would be. If they may not, every cell gets its own box."""
    own = [folder for folder in templates.folders if folder != TEMPLATES]
    if not own:
        return True
    if any(any(folder.glob("fonts/SourceSans3-*")) for folder in own):
        return False
    return _is_harmless(str(templates.render(STYLE_SHEET)))


def has_own_style(html: str) -> bool:
    """A page with a style sheet of its own may count on a box for every cell."""
    return bool(re.search(r"<(style|link)\b", html, re.IGNORECASE))


@lru_cache(maxsize=8)
def _is_harmless(css: str) -> bool:
    changed = set(_declarations(css)) ^ set(_declarations(Templates().render(STYLE_SHEET)))
    return not any(
        name == "rule"
        or _CELL_SELECTOR.search(selector)
        or (_SPACING_PROPERTY.match(name) and not all(map(_OUTSIDE_TABLES.fullmatch, selector.split(","))))
        for selector, name, _ in changed
    )


def _declarations(css: str) -> Iterator[tuple[str, str, str]]:
    """Selector, property and value. What is not that simple, such as @font-face, comes whole as a "rule"."""
    import tinycss2

    for rule in tinycss2.parse_stylesheet(css, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            selector = re.sub(r"\s*,\s*", ",", tinycss2.serialize(rule.prelude).strip().lower())
            for item in tinycss2.parse_blocks_contents(rule.content, skip_comments=True, skip_whitespace=True):
                if item.type != "error":
                    yield selector, item.lower_name if item.type == "declaration" else "rule", item.serialize()
        elif rule.type == "at-rule" and rule.lower_at_keyword != "page":
            yield "", "rule", rule.serialize()
