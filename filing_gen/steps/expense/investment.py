"""The funds that a dollar of premium gives an insurer to invest: unearned premium and loss reserves."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from filing_gen.figures import FACTOR, PERCENT, Figure, Scope, total
from filing_gen.inputs import Measured, Settings, Share, setting
from filing_gen.inputs.values.measures import Measure

YearlyReturn = Annotated[Figure, Measured(Measure("rate", "a yearly return", "4%", (0, 0.6), (0, 0.25)))]
_Leverage = Annotated[Figure, Measured(Measure("number", "a ratio", "1.50", (0, 20), (0.3, 4), above_zero=True))]
_Funds = Annotated[Figure, Measured(Measure("number", "a ratio", "0.90", (0, 20), (0, 5)))]
_OfPremium = Annotated[Figure, Measured(Measure("share", "a ratio to premium", "50%", (0, 3), (0, 0.8)))]
_LossRatio = Annotated[Figure, Measured(Measure("share", "a loss ratio", "65%", (0, 2), (0.3, 1), above_zero=True))]
_IN_PARTS = ("unearned_premium", "prepaid_expense", "uncollected_premium", "loss_ratio")
# Shares that were rounded for printing may miss their whole by this much.
_SLACK = Decimal("0.005")


class Investment(Settings):
    """What an insurer invests, and what it earns on that."""

    premium_to_surplus: _Leverage = Field(description="Ratio of premium to surplus")
    investment_yield: YearlyReturn = Field(description="Yield on invested assets, before tax")
    reserves_to_premium: _Funds | None = Field(
        None, description="Invested loss and premium reserves, for each dollar of premium"
    )
    unearned_premium: _OfPremium | None = Field(None, description="Mean unearned premium, as a ratio to premium")
    prepaid_expense: Share | None = Field(None, description="Share of unearned premium already spent on expense")
    uncollected_premium: _OfPremium | None = Field(None, description="Premium not yet collected, as a ratio to premium")
    reserves_to_losses: _Funds | None = Field(None, description="Mean loss reserves, as a ratio to a year's losses")
    payment_pattern: list[Share] = Field(
        [], max_length=60, description="Shares of an accident year's losses paid in each year, or paid by its end"
    )
    loss_ratio: _LossRatio | None = Field(
        None, description="Expected losses with their adjustment expense, if not what expense and profit leave"
    )
    tax_rate: Share = setting("21%", "Tax rate on underwriting profit")
    investment_tax_rate: Share | None = Field(None, description="Tax rate on investment income, if it is another")

    @model_validator(mode="after")
    def _reserves_are_given_one_way(self) -> Self:
        ways = [
            name for name in ("reserves_to_premium", "reserves_to_losses", "payment_pattern") if getattr(self, name)
        ]
        if len(ways) != 1:
            raise ValueError("expected one of reserves_to_premium, reserves_to_losses and payment_pattern")
        if self.reserves_to_premium and (idle := [name for name in _IN_PARTS if getattr(self, name)]):
            raise ValueError(f"found {idle[0]}, but reserves_to_premium stands for all the reserves")
        if not (self.reserves_to_premium or self.unearned_premium):
            raise ValueError("unearned_premium is missing: give it, even if 0%")
        if self.payment_pattern and not (_is_whole(self._paid) or self.is_cumulative):
            raise ValueError(
                f"payment_pattern adds up to {self._paid:.1%}: expected shares that add up to 100%, or that rise to it"
            )
        return self

    @property
    def _paid(self) -> Decimal:
        return sum((share.value for share in self.payment_pattern), Decimal(0))

    @property
    def is_cumulative(self) -> bool:
        """Whether the payment pattern gives what is paid by the end of each year, and not what is paid in it."""
        shares = [share.value for share in self.payment_pattern]
        is_rising = all(earlier <= later for earlier, later in pairwise(shares))
        return is_rising and not _is_whole(self._paid) and _is_whole(shares[-1])

    @property
    def net_yield(self) -> Figure:
        """The yield after tax, unnamed."""
        return self.investment_yield * (1 - (self.investment_tax_rate or self.tax_rate))


def _is_whole(share: Decimal) -> bool:
    return abs(share - 1) <= _SLACK


@dataclass(frozen=True)
class Reserves:
    """The invested part of `unearned` premium, as a ratio to premium, and loss reserves as a ratio `to_losses`.

    From a payment pattern, that is the sum of the shares `unpaid` at the end of each year.
    """

    unearned: Figure
    to_losses: Figure
    unpaid: dict[int, Figure]


def measure_reserves(scope: Scope, given: Investment) -> Reserves | None:
    """The reserves in their parts, unless given as one ratio. Ids are unearned_funds and reserves_to_losses."""
    if (funds := given.unearned_premium) is None:
        return None
    if given.prepaid_expense:
        funds *= 1 - given.prepaid_expense
    if given.uncollected_premium:
        funds -= given.uncollected_premium
    unpaid, pattern = {}, given.payment_pattern
    for year, share in enumerate(pattern, 1):
        left = 1 - share if given.is_cumulative else total(pattern[year:])
        unpaid[year] = scope.put(f"unpaid.{year}", left, f"share unpaid at the end of year {year}", PERCENT)
    held = given.reserves_to_losses or total(unpaid.values())
    return Reserves(
        scope.rounded("unearned_funds", funds, "invested unearned premium, as a ratio to premium", PERCENT),
        scope.put("reserves_to_losses", held, "loss reserves, as a ratio to a year's losses", FACTOR),
        unpaid,
    )
