"""The numbers and words in a line of print."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

Key = Decimal | str
"""What two prints of a number have in common: 48.8 for +48.8%, and "12/31/19" for a date."""

_NUMBER = re.compile(r"([+-]?)\$?(-?)((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?|\.\d+)(%?)(?:[*@#†‡§◊°]*|[A-Z])")
_DATE = re.compile(r"(\d\d?)/(\d\d?)/(?:\d\d)?(\d\d)")
_YEAR = re.compile(r"(19|20)\d\d")
_PAGE_NUMBER = re.compile(r"\bpage \d+( of \d+)?", re.IGNORECASE)
_LOOSE_SIGN = re.compile(r"(?<!\S)([$+]) +(?=[-.]?\d)|(?<=\d) (%)")
_OPEN_SIGN = re.compile(r"(?<!\S)(?:\((?=\S+\))|- +)(\$?[\d,]*\.?\d+%?)")
_TOKEN = re.compile(r"\(\d\d?\)|[^\s()\[\]=×^;:“”\"]+")
_DISTINCTIVE_DIGITS = 5
_WORD = re.compile(r"[a-z]{2,}")
_ANY_WORD = re.compile(r"[a-z0-9]+")
REDLINE = re.compile(r"(\S+) +\[was +([^\]]+)\]")


@dataclass(frozen=True)
class Number:
    """A number in print.

    A label, such as a date, a year, a code or a row's number, says where figures stand and is not one itself.
    """

    text: str
    key: Key
    places: int = 0
    percent: bool = False
    is_label: bool = False
    is_bare: bool = False
    """A whole number with nothing to mark it as an amount."""
    sign_is_open: bool = False
    """In brackets or after a loose dash, either of which may be a minus sign."""

    @property
    def digits(self) -> int:
        return len(self.key.as_tuple().digits) if isinstance(self.key, Decimal) else 0

    @property
    def is_small(self) -> bool:
        """Whether it could as well be a quarter, a zone or an age."""
        return self.is_bare and self.digits < 3

    @property
    def is_distinctive(self) -> bool:
        """Whether finding it in the filing could hardly be chance."""
        return isinstance(self.key, Decimal) and len(self.key.normalize().as_tuple().digits) >= _DISTINCTIVE_DIGITS

    @property
    def keys(self) -> tuple[Key, ...]:
        """Each way that it can be read."""
        return (
            (self.key, -self.key) if self.sign_is_open and isinstance(self.key, Decimal) and self.key else (self.key,)
        )

    def gap(self, other: "Number") -> Decimal:
        """How far apart the two are in size, from 0 to 1."""
        if isinstance(self.key, str) or isinstance(other.key, str):
            return Decimal(1)
        return abs(abs(self.key) - abs(other.key)) / (max(abs(self.key), abs(other.key)) or 1)

    def is_written_like(self, other: "Number") -> bool:
        """Whether the two are of one form. A column of percentages may give the sign only in its heading."""
        is_amount = not self.is_label and isinstance(other.key, Decimal)
        return is_amount and self.places == other.places and self.percent <= other.percent


Token = Number | str


def tokens_in(text: str) -> list[Token]:
    """The numbers and lower-case words, in order. A redline, "1610 [was 1532]", reads as current and then revised."""
    text = _LOOSE_SIGN.sub(r"\1\2", _PAGE_NUMBER.sub("", text.replace("−", "-").replace("–", "-")))
    text = REDLINE.sub(r"\2 \1", text) if "[was" in text else text
    open_signs = set(_OPEN_SIGN.findall(text))
    tokens: list[Token] = []
    for token in _TOKEN.findall(text):
        number = _number(token.rstrip(".,"), token in open_signs)
        tokens += [number] if number else _ANY_WORD.findall(token.lower())
    return tokens


def numbers_in(text: str) -> list[Number]:
    return [token for token in tokens_in(text) if isinstance(token, Number)]


def keys_of(tokens: Iterable[Token]) -> tuple[Key, ...]:
    """The tokens as keys, by which labels and titles are compared."""
    return tuple(token if isinstance(token, str) else token.key for token in tokens)


def _number(token: str, sign_is_open: bool) -> Number | None:
    if token.startswith("("):
        return Number(token, token, is_label=True)
    if day := _DATE.fullmatch(token):
        return Number(token, f"{int(day[1])}/{int(day[2])}/{day[3]}", is_label=True)
    match = _NUMBER.fullmatch(token)
    if not match:
        return None
    digits, is_bare = match[3], token.isdigit()
    if is_bare and len(token) > 1 and token.startswith("0"):
        return Number(token, token, is_label=True, is_bare=True)
    if token[-1].isalpha() and "." not in digits:
        return None
    value = Decimal(digits.replace(",", ""))
    key = -value if "-" in (match[1], match[2]) else value
    is_year = is_bare and bool(_YEAR.fullmatch(token))
    return Number(token, key, len(digits.partition(".")[2]), bool(match[4]), is_year, is_bare, sign_is_open)


def words_in(text: str) -> list[str]:
    return _WORD.findall(text.lower())
