"""Numbers and rates as people write them. Each parser raises ValueError with what it found and expected."""

import re
from decimal import Decimal

from filing_gen.inputs.errors import quoted

POINT, COMMA = ".", ","
_PLAIN = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,20})?")
_DRESSED = re.compile(r"(\(?)([+-]?)(\(?)([0-9.,][0-9.,' ]*?)([eE][+-]?[0-9]{1,2})? ?(%?)(\)?)(%?)(-?)")
_DIGITS = {
    mark: re.compile(
        rf"([1-9][0-9]{{0,2}}(?P<gap>[{grouping}' ])[0-9]{{3}}((?P=gap)[0-9]{{3}})*|[0-9]+)"
        rf"(\{mark}[0-9]*)?|\{mark}[0-9]+"
    )
    for mark, grouping in ((POINT, COMMA), (COMMA, POINT))
}
_LOOKALIKES = str.maketrans("−–—’\xa0\u202f", "---'  ")
_CURRENCY = re.compile(r" ?(?:US)?\$ ?| ?USD ?")
_ACCOUNTING_ZERO = re.compile(r"\$ ?-")
_LARGEST = Decimal(10) ** 15
_MOST_CHARACTERS = 50


def parse_number(text: str, mark: str = POINT) -> Decimal:
    """The number that text gives, with the places that were written. `mark` is the decimal mark."""
    if mark == POINT and _PLAIN.fullmatch(text):
        return Decimal(text)
    value = _dressed_number(text, mark) if len(text) <= _MOST_CHARACTERS else None
    if value is None:
        raise ValueError(f"found {quoted(text)}, expected a number{_advice(text, mark)}")
    if abs(value) >= _LARGEST:
        raise ValueError(f"found {quoted(text)}, expected a number of at most 15 digits")
    return value


def _dressed_number(text: str, mark: str) -> Decimal | None:
    text = text.translate(_LOOKALIKES).strip().removeprefix("'")
    if _ACCOUNTING_ZERO.fullmatch(text):
        return Decimal(0)
    match = _DRESSED.fullmatch(re.sub(r"(?<=[(+-]) | (?=\))", "", _CURRENCY.sub("", text, count=1)))
    if not match:
        return None
    before, sign, after, digits, exponent, inner_percent, closed, outer_percent, trailing = match.groups("")
    signs, percent = before + sign + after + trailing, inner_percent + outer_percent
    if len(signs) > 1 or len(percent) > 1 or (signs == "(") != bool(closed) or not _DIGITS[mark].fullmatch(digits):
        return None
    value = Decimal(re.sub(rf"[^0-9\{mark}]", "", digits).replace(mark, POINT) + exponent)
    value = value.scaleb(-2) if percent else value
    return -value if signs in ("(", "-") else value


def _advice(text: str, mark: str) -> str:
    if mark == POINT and is_number(text, COMMA):
        return " with a decimal point"
    if mark == COMMA and is_number(text, POINT):
        return " with a decimal comma, as in the rest of this table"
    return " (write 0 for zero)" if text in ("-", "–", "—") else ""


def is_number(text: str, mark: str) -> bool:
    return len(text) <= _MOST_CHARACTERS and _dressed_number(text, mark) is not None


def parse_rate(text: str, mark: str = POINT) -> Decimal:
    """The rate in 5.9% or 0.059. A bare 5.9 could be either, so it is refused."""
    value = parse_number(text, mark)
    if "%" not in text and abs(value) > 1:
        raise ValueError(f"found {quoted(text)}, expected a rate: write {text}% if that is what you mean")
    return value


def plain(value: Decimal) -> Decimal:
    """A number without trailing zeros, which a workbook does not keep, so that 0.70 and 0.7 are the same input."""
    if value == (whole := int(value)):
        return Decimal(whole)
    return value.normalize()
