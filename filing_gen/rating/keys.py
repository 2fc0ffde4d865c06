"""A key in a manual's table: a code, a band such as "1 to 4", "All other", or "Each additional 1,000"."""

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from functools import lru_cache

from filing_gen.inputs.errors import quoted
from filing_gen.inputs.values.codes import plain_code, spelling_of
from filing_gen.inputs.values.numbers import parse_number

NO_END = Decimal("Infinity")
_LONGEST_SHORT_BAND = 30
_MULTIPLES = {"k": 1_000, "m": 1_000_000, "mm": 1_000_000, "million": 1_000_000}
_AMOUNT = r"[-+]?\$? ?(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+|(?=\.[0-9]))(?:\.[0-9]+)? ?(?:%|(?:k|mm|million|m)\b)?"
_UNIT = r"(?: ?(?:years?|yrs?|months?|days?|miles?|feet|ft|hours?|points?|claims?|units?|stories|sq ft)\.?(?: old)?)?"
_LOW, _HIGH = rf"(?P<low>{_AMOUNT}){_UNIT}", rf"(?P<high>{_AMOUNT}){_UNIT}"
_OVER = r"(?P<over>(?:over|above|more than|greater than|older than|after|later than|>) ?)"
_UNDER = r"(?P<under>(?:under|below|less than|fewer than|younger than|prior to|before|earlier than|<) ?)"
_BANDS = [
    re.compile(pattern)
    for pattern in (
        rf"(?:from |{_OVER})?{_LOW} ?(?:-|to|through|thru|up to|but(?= less| under)) ?{_UNDER}?{_HIGH}",
        rf"{_LOW} ?(?:\+|(?:or|and|&) (?:more|over|above|up|older|greater|higher|later|newer)){_UNIT}",
        rf"(?:at least|>=|≥) ?{_LOW}",
        rf"{_OVER}{_LOW}",
        rf"{_HIGH} ?(?:or|and|&) (?:less|under|below|fewer|younger|lower|earlier|prior){_UNIT}",
        rf"(?:up to(?: and including)?|at most|<=|≤) ?{_HIGH}",
        rf"{_UNDER}{_HIGH}",
        rf"(?:\[|(?P<over>\()){_LOW}, {_HIGH}(?:\]|(?P<under>\)))",
    )
]
_YEAR = r"((?:19|20)[0-9]{2})"
# Of years, the older ones are the lower. Each of these is put in words that the patterns above know.
_OF_YEARS = {
    rf"{_YEAR} ?(?:(?:or|and|&) (?:older|before)|(?:-|/) ?(?:prior|older|earlier))": r"up to \1",
    rf"{_YEAR} ?(?:(?:or|and|&) after|(?:-|/|to) ?(?:present|newer|later))": r"at least \1",
    rf"(?:older than |pre[- ]){_YEAR}": r"under \1",
    rf"(?:newer than |post[- ]){_YEAR}": r"over \1",
}
_FURTHER = re.compile(
    rf"(?:for )?each (?:additional|further|add'?l\.?)(?: (?P<unit>{_AMOUNT}))?(?: (?!or )[a-z]+)?"
    r"(?P<part>,? or (?:part|fraction)(?: thereof)?)?"
)


class KeyKind(Enum):
    """What a key is. Of those that fit a risk, the one that is listed first here wins."""

    CODE = 0
    BAND = 1
    ALL_OTHER = 2
    ANY = 3
    """As All other, but it takes an empty cell too."""
    EACH_FURTHER = 4


@dataclass(frozen=True)
class Band:
    """The numbers from `low` to `high`. An end is within the band, unless it is said to be `over` or `under` it."""

    low: Decimal = -NO_END
    high: Decimal = NO_END
    is_over: bool = False
    is_under: bool = False

    def holds(self, amount: Decimal) -> bool:
        above = amount > self.low if self.is_over else amount >= self.low
        return above and (amount < self.high if self.is_under else amount <= self.high)

    def ends_before(self, other: "Band") -> bool:
        """Whether all of it is below all of the other."""
        return self.high < other.low or (self.high == other.low and (self.is_under or other.is_over))

    def overlaps(self, other: "Band") -> bool:
        return not (self.ends_before(other) or other.ends_before(self))


@dataclass(frozen=True)
class Key:
    """One key of a table's row, with its `text` as it was written.

    `band` is a band's numbers, or the one number that a code is. A key for each further amount has that amount as its
    `unit`, and `counts_parts` if a part of a unit is charged as a whole one.
    """

    text: str
    kind: KeyKind = KeyKind.CODE
    band: Band | None = None
    unit: Decimal = Decimal(1)
    counts_parts: bool = False

    @property
    def meaning(self) -> object:
        """A value that is equal for two ways to write one key, such as "1-4" and "1 to 4"."""
        if self.kind is KeyKind.CODE:
            return plain_code(self.text)
        return self.band if self.kind is KeyKind.BAND else self.kind


@lru_cache(maxsize=65536)
def amount_in(cell: str) -> Decimal | None:
    """The number that a cell holds, such as $247,000 or 2%, or None if it holds something else."""
    with suppress(ValueError):
        return parse_number(cell.strip())
    return None


def amount_named(text: str) -> Decimal | None:
    """The amount that a limit's name gives, such as 250000, $250K or 1M, or None if it gives none."""
    words = spelling_of(text)
    return _amount(words) if re.fullmatch(_AMOUNT, words) else None


def code_key(text: str) -> Key:
    """A key that is a code, however much it looks like a band."""
    amount = amount_in(text)
    return Key(text, band=None if amount is None else Band(amount, amount))


def read_key(text: str, heading: str = "") -> Key:
    """The key that a cell holds. Under Class, "All other classes" is All other, and "All other perils" is a code.

    >>> read_key("10 to 39").band.holds(Decimal(14)), read_key("under 25").band.holds(Decimal(25))
    (True, False)
    """
    words = spelling_of(text)
    if words == "any":
        return Key(text, KeyKind.ANY)
    if other := re.fullmatch(r"(?:all|any) others?(?: (.+))?", words):
        stem = spelling_of(heading).removesuffix("y")
        if not other[1] or (stem and re.fullmatch(rf"{re.escape(stem)}(y|ies|e?s)?( codes)?", other[1])):
            return Key(text, KeyKind.ALL_OTHER)
    if further := _FURTHER.fullmatch(words):
        unit = _amount(further["unit"] or "1")
        if unit <= 0:
            raise ValueError(f"found {quoted(text)}, expected a further amount of more than zero")
        return Key(text, KeyKind.EACH_FURTHER, unit=unit, counts_parts=bool(further["part"]))
    band = _band_in(_years_spelt_out(words))
    return Key(text, KeyKind.BAND, band) if band else code_key(text)


def _years_spelt_out(words: str) -> str:
    """A band of years as any other band is written: 2015-23 and 2023-2015 are both 2015 to 2023."""
    for pattern, plain in _OF_YEARS.items():
        if match := re.fullmatch(pattern, words):
            return match.expand(plain)
    if match := re.fullmatch(rf"{_YEAR} ?(?:-|to|through|thru) ?{_YEAR}", words):
        return " to ".join(sorted(match.groups()))
    if match := re.fullmatch(rf"{_YEAR} ?- ?([0-9]{{2}})", words):
        first = int(match[1])
        years = (int(match[2]) - first) % 100
        # 2015-03 is more likely a month than 88 years.
        return f"{first} to {first + years}" if 0 < years <= _LONGEST_SHORT_BAND else words
    return words


def _band_in(words: str) -> Band | None:
    """The band that some words give. Numbers that fall, as those of a ZIP+4 may, are no band."""
    for pattern in _BANDS:
        if match := pattern.fullmatch(words):
            ends = match.groupdict()
            low = _amount(ends["low"]) if "low" in ends else -NO_END
            high = _amount(ends["high"]) if "high" in ends else NO_END
            return Band(low, high, bool(ends.get("over")), bool(ends.get("under"))) if low <= high else None
    return None


def _amount(text: str) -> Decimal:
    digits = text.rstrip("abcdefghijklmnopqrstuvwxyz ")
    return parse_number(digits) * _MULTIPLES.get(text.removeprefix(digits).strip(), 1)
