"""The width of text in the bundled font, so that tables are fitted before they are drawn."""

import re
from functools import cache, lru_cache
from itertools import repeat
from unicodedata import combining

from filing_gen.inputs.bundled import TEMPLATES

_MAY_BREAK = re.compile(r"(?<= )(?![/),;:])|(?<=\w[/-])(?=[A-Za-z])")


@cache
def _advances(bold: bool) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(TEMPLATES / "fonts" / f"SourceSans3-{'Semibold' if bold else 'Regular'}.ttf", lazy=True) as font:
        widths, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): widths[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@lru_cache(maxsize=8192)
def ems(text: str, bold: bool = False) -> float:
    """The text's width in ems. A character that the font lacks comes from another, and is given a whole em."""
    advances = _advances(bold)
    return sum(map(advances.get, text, repeat(1.0)), 0.0)


@lru_cache(maxsize=8192)
def has_glyphs(text: str) -> bool:
    """Whether the text is all in the bundled font, a glyph to a character, so that `ems` is exact."""
    return (
        text.replace("\u00a0", " ").isprintable()
        and _advances(False).keys() >= set(text)
        and not any(map(combining, text))
    )


def lacks_glyph(character: str) -> bool:
    """Whether the bundled font cannot draw a character."""
    return character not in _advances(False)


def tie_numerals(heading: str) -> str:
    """The heading with a no-break space before each Roman numeral, so that "Group II" stays on one line."""
    return re.sub(r"(?<=\w) (?=[IVX]{1,3}\b)", "\u00a0", heading)


def tie_last_term(formula: str) -> str:
    """The formula with no-break spaces around a closing "− 1", so that the 1 is never left on a line of its own."""
    return re.sub(r" ([−+]) 1$", "\u00a0\\1\u00a01", formula)


def wrapped(text: str, room: float, bold: bool = False) -> list[str]:
    """The text's lines within `room` ems. A line ends at a space, or after a slash or hyphen between words."""
    lines: list[str] = []
    for piece in _MAY_BREAK.split(" ".join(filter(None, text.split(" ")))):
        if lines and ems((lines[-1] + piece).rstrip(" "), bold) <= room:
            lines[-1] += piece
        else:
            lines.append(piece)
    return [line.rstrip(" ") for line in lines]


def longest_word(text: str, bold: bool = False) -> float:
    """The width below which the text cannot wrap."""
    return max((ems(word, bold) for word in text.split(" ")), default=0.0)
