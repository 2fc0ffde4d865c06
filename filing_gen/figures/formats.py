"""How a figure is printed, in the PDF and in the workbook alike."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache, cached_property

MINUS = "−"
_EXCEL_EPOCH = date(1899, 12, 30)
# Thirds and powers are cut at 28 digits; dropping the last few lets a true half round as a half.
_GUARD = Context(prec=22)
_WIDE = Context(prec=60)
_MOST_PLACES = 6


def round_decimal(value: Decimal, places: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """The value rounded, half up unless told otherwise, and never to a negative zero."""
    rounded = _GUARD.plus(value).quantize(_unit(places), rounding, _WIDE)
    return rounded if rounded else rounded.copy_abs()


@cache
def _unit(places: int) -> Decimal:
    return Decimal((0, (1,), -places))


def date_to_serial(day: date) -> Decimal:
    """A date as Excel's serial number. Dates are held so, to keep periods live in the workbook."""
    return Decimal((day - _EXCEL_EPOCH).days)


def serial_to_date(serial: Decimal) -> date:
    return _EXCEL_EPOCH + timedelta(days=int(serial))


@dataclass(frozen=True)
class Format:
    """How a figure is printed. `places` counts those that are seen.

    >>> Format(1, percent=True, signed=True).text(Decimal("0.3985"))
    '+39.9%'
    """

    places: int = 0
    percent: bool = False
    signed: bool = False
    currency: bool = False
    grouped: bool = True
    leading_zero: bool = True
    is_date: bool = False
    is_trend: bool = field(default=False, compare=False, repr=False)
    """Whether the figure is an annual rate of trend. It prints as any other percentage does."""

    @cached_property
    def decimals(self) -> int:
        """The places of the underlying value that are shown: 3 for 48.8%."""
        return self.places + 2 if self.percent else self.places

    def text(self, value: Decimal) -> str:
        if self.is_date:
            return f"{serial_to_date(value):%m/%d/%Y}"
        shown = round_decimal(value, self.decimals)
        digits = format(shown.scaleb(2, _WIDE) if self.percent else shown, ",f" if self.grouped else "f")
        if digits[0] == "-":
            sign, digits = MINUS, digits[1:]
        else:
            sign = "+" if self.signed and shown else ""
        if not self.leading_zero and digits.startswith("0."):
            digits = digits[1:]
        return f"{sign}{'$' if self.currency else ''}{digits}{'%' if self.percent else ''}"

    def excel(self, value: Decimal) -> str:
        """The number format under which a spreadsheet shows `value` as `text` does."""
        if self.is_date:
            return "mm/dd/yyyy"
        digits = self._excel_digits
        plus = "+" if self.signed else ""
        if value and value.adjusted() < -self.decimals and not round_decimal(value, self.decimals):
            # A value that rounds to nothing would otherwise keep its sign.
            half = Decimal(5).scaleb(-self.decimals - 1)
            return f"[>={half:f}]{plus}{digits};[<=-{half:f}]-{digits};{digits}"
        return f"{plus}{digits};-{digits};{digits}" if self.signed else digits

    @cached_property
    def _excel_digits(self) -> str:
        whole = ("#,##" if self.grouped else "") + ("0" if self.leading_zero or not self.places else "#")
        dollar_sign = '"$"' if self.currency else ""
        places = "." + "0" * self.places if self.places else ""
        return dollar_sign + whole + places + ("%" if self.percent else "")

    def showing_all_of(self, value: Decimal) -> "Format":
        """The format, widened so that a rate or factor given to more places is not printed as a different one."""
        if self.is_date or abs(value) >= 100:
            return self
        given = -int(round_decimal(value, _MOST_PLACES).normalize().as_tuple().exponent)
        return replace(self, places=self.places + given - self.decimals) if given > self.decimals else self


COUNT = Format()
DOLLARS = Format(currency=True)
CENTS = Format(2)
FACTOR = Format(3)
PERCENT = Format(1, percent=True)
WHOLE_PERCENT = Format(percent=True)
CHANGE = Format(1, percent=True, signed=True)
ANNUAL_TREND = replace(CHANGE, is_trend=True)
DATE = Format(is_date=True)
