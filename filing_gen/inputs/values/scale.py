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


def says_thousands(remark: str) -> bool:
    """Whether a remark is the advice about words that mean thousands."""
    words = re.search(re.escape(scale_advice("WORDS")).replace("WORDS", "(.*)"), remark)
    return words is not None and not re.search(r"mil|m\b|mm", words[1], re.IGNORECASE)
