"""What a number means: its kind, the range outside which it cannot be right, and the range in which it usually is."""

from dataclasses import dataclass, replace
from decimal import Decimal
from math import inf
from typing import Literal, Self

from filing_gen.inputs.errors import quoted

Span = tuple[float, float]
_ANY: Span = (-inf, inf)


@dataclass(frozen=True)
class Measure:
    """The meaning of a setting or a column. A value outside `possible` is refused; one outside `usual` is warned of.

    Both ranges include their ends, except that `above_zero` refuses zero. `noun`, `example` and `unit` are
    for messages. `is_trend` marks an annual trend that an amendment can revise by name, and `is_modelled` a
    factor that may come from a model with a log link.
    """

    kind: Literal["factor", "rate", "share", "amount", "number"]
    noun: str
    example: str = ""
    possible: Span = _ANY
    usual: Span = _ANY
    above_zero: bool = False
    unit: str = ""
    is_trend: bool = False
    is_modelled: bool = False

    def usually(self, low: float, high: float) -> Self:
        """The same kind of number with another usual range."""
        return replace(self, usual=(low, high))

    def between(self, low: float, high: float) -> Self:
        """The same kind of number with another possible range."""
        return replace(self, possible=(low, high))

    @property
    def is_percentage(self) -> bool:
        """Whether people write it with a % sign."""
        return self.kind in ("rate", "share")

    @property
    def has_usual_range(self) -> bool:
        """Whether some possible values are unusual."""
        return self.usual != _ANY

    def allows(self, value: Decimal) -> bool:
        """Whether the value can be right."""
        return self.possible[0] <= float(value) <= self.possible[1] and not (self.above_zero and value <= 0)

    def expects(self, value: Decimal) -> bool:
        """Whether the value is in the usual range."""
        return self.allows(value) and self.usual[0] <= float(value) <= self.usual[1]

    def problem(self, text: str, value: Decimal) -> str:
        """Why `text`, which reads as `value`, cannot be right; empty if it can."""
        has_percent = "%" in text
        if self.is_percentage and not has_percent and abs(value) > 1:
            return f"found {quoted(text)}, expected {self.noun}{self._advice(text, value) or ' with its % sign'}"
        is_misplaced_percent = has_percent and (
            self.kind == "amount" or (self.kind == "factor" and value < Decimal("0.5") and not self.expects(value))
        )
        if self.allows(value) and not is_misplaced_percent:
            return ""
        such_as = f" such as {self.example}" if self.example else ""
        limits = "" if self.allows(value) else f", {self.describe(self.possible)}"
        return f"found {quoted(text)}, expected {self.noun}{such_as}{limits}{self._advice(text, value)}"

    def doubt(self, text: str, value: Decimal) -> str:
        """A possible but unusual value, with what is usual and what may have been meant."""
        shown = _percent(value) if self.is_percentage else text
        return f"{shown}{self.unit}, but {self.noun} is mostly {self.describe(self.usual)}{self._advice(text, value)}."

    def describe(self, span: Span) -> str:
        """A range in words."""
        low, high = (self._show(end) for end in span)
        if span[1] == inf:
            return "more than zero" if self.above_zero and span[0] <= 0 else f"at least {low}"
        if self.above_zero and span[0] <= 0:
            return f"more than zero and at most {high}"
        return f"at most {high}" if span[0] == -inf else f"from {low} to {high}"

    def _show(self, end: float) -> str:
        return f"{end * 100:,.10g}%" if self.is_percentage else f"{end:,.12g}"

    def _advice(self, text: str, value: Decimal) -> str:
        """The readings of a slip that would be usual, the likeliest first."""
        if self.is_modelled and -5 < value <= 0 and "%" not in text:
            return (
                ". A model's coefficient is the logarithm of a relativity: "
                f"if these are coefficients, give EXP of each, here {value.exp():.3f}"
            )
        readings: list[tuple[Decimal, str]] = []
        if self.kind == "factor" and abs(value) < Decimal("0.5") and value:
            readings.append((1 + value, f"{1 + value:.3f} for a change of {_percent(value)}"))
        elif self.kind == "factor" and "%" not in text:
            readings.append((value / 100, f"{value / 100:.3f} for {text}%"))
        elif self.is_percentage:
            if Decimal("0.75") <= value < Decimal("1.5") and (self.kind == "rate" or value > 1):
                readings.append((value - 1, f"{_percent(value - 1)} for a factor of {value}"))
            if "%" not in text:
                readings.append((value / 100, f"{text}% if that is what you mean"))
        offered = [words for meant, words in readings if self.expects(meant)]
        return f": write {', or '.join(offered)}" if offered else ""


def _percent(value: Decimal) -> str:
    percent = value.scaleb(2)
    return f"{percent:.{max(1, -int(percent.normalize().as_tuple().exponent))}f}%"


NUMBER = Measure("number", "a number")
POSITIVE = Measure("number", "a number", possible=(0, inf), above_zero=True)
CONSTANT = Measure("amount", "a credibility constant", possible=(0, inf))
"""The K of a credibility formula. Zero gives full credibility."""
AMOUNT = Measure("amount", "an amount", possible=(0, inf), above_zero=True)
"""Dollars, claims or exposures that cannot be nil."""
COUNT = Measure("amount", "an amount", possible=(0, inf))
"""Dollars, claims or exposures that may be nil."""
LOSSES = Measure("amount", "losses")
CLAIMS = Measure("amount", "a count of claims")
LOSS_COST = Measure("amount", "a loss cost", possible=(0, inf))
LOSS_RATIO = Measure("number", "a loss ratio", "0.650", (0, inf))
CLAIM_STANDARD = Measure("amount", "a credibility standard", "1,082", (1, inf), (100, 50_000))
MONTHS = Measure("number", "a number of months", "12", (0, 120), (1, 36), above_zero=True)

FACTOR = Measure("factor", "a factor", "1.050", (0, 1000), (0.5, 2), above_zero=True)
"""A multiplier near 1."""
RELATIVITY = Measure("factor", "a relativity", "1.250", (0, 1000), (0.01, 50))
"""A multiplier that may be far from 1."""
TAIL = Measure("factor", "a tail factor", "1.020", (0.5, 10), (0.95, 1.25))
TO_ULTIMATE = Measure("factor", "a development factor", "1.250", (0.3, 1000), (0.7, 30))
LOADING = Measure("factor", "an expense factor", "1.120", (1, 5), (1, 1.35))

RATE = Measure("rate", "a rate")
TREND = Measure("rate", "an annual trend", "3.5%", (-0.5, 0.5), (-0.08, 0.15), unit=" a year", is_trend=True)
GROWTH = replace(TREND, is_trend=False)
"""Of an index or of exposures, which only feeds a trend or a load."""
CHANGE = Measure("rate", "a change", "5.0%", (-0.9999, inf), (-0.6, 0.9))
PAST_CHANGE = replace(CHANGE, noun="a past change", usual=(-0.35, 0.35))
INFLATION = replace(CHANGE, noun="a change in wages or prices", usual=(-0.1, 0.25))
"""Over as much as a few years."""
CAP = Measure("rate", "a limit on a change", "15%", (-1, inf))
SHARE = Measure("share", "a share", "25%", (0, 1))
EXPENSE_RATIO = Measure("share", "an expense ratio", "8.5%", (0, 1), (0.01, 0.3))

FITTED_TREND = Measure("rate", "a fitted annual trend", usual=(-0.2, 0.25))
EXPERIENCE_RATIO = Measure("factor", "an experience ratio", "1.050", (0, inf), (0.15, 4))
"""Of one year of a coverage, at ultimate and trended."""
