"""Names that Excel accepts, for sheets and for cells."""

import re

LONGEST_SHEET_NAME = 31
_LONGEST_CELL_NAME = 240
_JOINING_WORDS = "of|and|or|the|an?|by|for|to|in|at|on|with|from|is|are|as|its|their"
_LOOSE_END = re.compile(rf"([ ,;–-]+({_JOINING_WORDS}))*[ ,;–-]*$")
_NEW_PHRASE = re.compile(r"[,;] | \(| (?:of|by|for|to|in|at|on|with|from|over|under|and) ")
_LIKE_A_CELL = re.compile(r"([a-z]{1,3}\d+|[rc]|rc|true|false)$|\d|(r|c|rc)\d", re.IGNORECASE)


def sheet_name(title: str, subtitle: str, taken: set[str]) -> str:
    """A sheet's name, cut at the end of a phrase or else of a word. It is new to `taken`, and is added to it.

    >>> sheet_name("C12 Credibility of a state's own experience", "", set())
    'C12 Credibility'
    """
    name, count = cut_name(f"{title}, {subtitle}", LONGEST_SHEET_NAME), 1
    stem = name
    while name.lower() in taken:
        count += 1
        name = f"{cut_name(stem, LONGEST_SHEET_NAME - len(str(count)) - 3)} ({count})"
    taken.add(name.lower())
    return name


def cut_name(text: str, length: int) -> str:
    """Whole words, within `length`, and without the marks that a sheet's name cannot have."""
    text = re.sub(r"(?<=\w)'(?=\w)", "’", text).replace(": ", ", ")
    text = " ".join(re.sub(r"[\[\]:*?/\\'\"!\x00-\x1f]", " ", text).split()).rstrip(",")
    if len(text) > length:
        starts = (phrase for phrase in _NEW_PHRASE.finditer(text) if 8 <= phrase.start() <= length)
        # "Developed and trended" is one phrase.
        ends = [at.start() for at in starts if at[0] != " and " or re.search("[a-z] ", text[: at.start()])]
        text = text[: ends[-1]] if ends else text[: length + 1].rsplit(" ", 1)[0][:length]
    return _LOOSE_END.sub("", text) or "Sheet"


def cell_name(key: str, taken: set[str]) -> str:
    """A setting's key or a figure's id as an Excel name. It is not among those `taken`, to which it is added.

    >>> cell_name("trend.collision.severity", set()), cell_name("k1", set())
    ('trend_collision_severity', '_k1')
    """
    stem = re.sub(r"[^a-z0-9]+", "_", key.lower())[:_LONGEST_CELL_NAME]
    if _LIKE_A_CELL.match(stem):
        stem = f"_{stem}"
    name, count = stem, 1
    while name in taken:
        count += 1
        name = f"{stem}_{count}"
    taken.add(name)
    return name
