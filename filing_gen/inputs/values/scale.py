"""Words which say that a table's amounts are in thousands or millions."""

import re

_SCALED = re.compile(
    r"\b(in|as|are|units?:?) (\$ ?|usd )?(thousands|millions)\b|\b(thousands|millions) of (us ?)?(dollars|\$|d\b)"
    r"|\bin (thousand|million) dollars|\bin (mil|k)\b|\b(k|mm) ?(usd\b|\$)|\bin ['’]?000\b|\bx ?\$?1,?000\b(?![,.]\d)"
    r"|\b(in|units?:|units of) \$?1,?000(?=[).]?$)|\b(amounts|dollars|losses) ?(/|÷|divided by) ?1,?000\b(?! ?[\w,])"
    r"|(^|[($] ?)(thousands|millions)\b(?! of)|(?<![\d,.])000['’]?s\b|(\(|\$ ?|_|usd ?)['’]?000\b(?![,.]\d)"
    r"|\b000 omitted|\$ ?(k|mm?)\b|\bin \$?1,?000['’]?s\b",
    re.IGNORECASE,
)


def scale_in(text: str) -> str:
    """The words, such as "in thousands" or "$000", or nothing."""
    match = _SCALED.search(text)
    return match[0].strip("(_ ") if match else ""


def scale_advice(words: str) -> str:
    """What to say of a table that has such words."""
    return f"says '{words}', but amounts are read as they stand, not as thousands or millions"


def means_millions(words: str) -> bool:
    """Whether the words that `scale_in` found say millions, and not thousands."""
    return bool(re.search(r"mil|m\b|mm", words, re.IGNORECASE))
