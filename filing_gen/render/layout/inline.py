"""A table's words as HTML: true exponents, and a gap between a code and its name."""

import re
from html import escape

from filing_gen.document.powers import split_powers

# A code has no comma and a name starts with a capital, unlike "12 months" and "2019 to 2021".
# After a leading zero, which no count has, a name may start with a digit too.
_AFTER_CODE = re.compile(r"^(\d{2,}[A-Z]?(?= [A-Z][A-Za-z&,./'-])|0\d+(?= \d [A-Za-z])) ")
# An exponent that wrapped away from its base would read as another term.
_POWER = re.compile(r"[^\s>]+<sup>.*?</sup>")


def inline(text: str) -> str:
    """The text as HTML, with each exponent raised."""
    if "^" not in text:
        return escape(text)
    html = "".join(f"<sup>{escape(run)}</sup>" if raised else escape(run) for run, raised in split_powers(text))
    return _POWER.sub(r'<span style="white-space: nowrap">\g<0></span>', html)


def as_set(text: str) -> str:
    """The characters that `inline` prints, to measure by. An exponent does not wrap."""
    if "^" not in text:
        return text
    return "".join(run.replace(" ", "\u00a0") if raised else run for run, raised in split_powers(text))


def part_code(label: str) -> str:
    """Widen the space in a row's label such as "10 Monoline"."""
    return _AFTER_CODE.sub("\\1\u00a0\u00a0 ", label)
