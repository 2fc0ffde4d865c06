"""Numbers, rates and dates as people write them. Each parser raises ValueError with what it expected."""

import re
from datetime import date, datetime
from decimal import Decimal

_NUMBER = re.compile(r"([+-]?)\$?((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(%?)")


def parse_number(text: str) -> Decimal:
    match = _NUMBER.fullmatch(text.strip().replace("−", "-"))
    if not match:
        raise ValueError(f"found '{text}', expected a number")
    value = Decimal(match[1] + match[2].replace(",", ""))
    return value.scaleb(-2) if match[3] else value


def parse_rate(text: str) -> Decimal:
    value = parse_number(text)
    if "%" not in text and abs(value) > 1:
        raise ValueError(f"found '{text}', expected a rate: write {text}% if that is what you mean")
    return value


def parse_date(text: str) -> date:
    for spelling in ("%Y-%m-%d", "%m/%d/%Y"):
        try:
            return datetime.strptime(text.strip(), spelling).date()
        except ValueError:
            continue
    raise ValueError(f"found '{text}', expected a date such as 2022-04-01")
