"""The settings of a trend that the user chooses: its rates, its steps, and the points that its fits take."""

from collections.abc import Callable
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from filing_gen.inputs import AnyState, Day, TrendRate, Yearly
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited

from .windows import Choice, PointsLeftOut, WindowSetting

Subject = Literal["loss", "premium", "exposure"]
_RATES: dict[Subject, tuple[str, ...]] = {
    "loss": ("loss", "frequency", "severity"),
    "premium": ("premium",),
    "exposure": ("exposure",),
}
# The settings that ask for a fit of each rate, besides `fit` itself.
_OWN_FITS = {
    "loss": ("frequency_fit", "severity_fit"),
    "frequency": ("frequency_fit",),
    "severity": ("severity_fit",),
    "premium": ("premium_fit",),
    "exposure": (),
}
_EXPLAINED = Explains(
    always=("fit", "premium_step"),
    if_given=(
        *("loss", "frequency", "severity", "premium", "exposure", "projected", "step_date"),
        *("data", "frequency_fit", "severity_fit", "premium_fit"),
        *("leave_out", "frequency_leave_out", "severity_leave_out", "premium_leave_out"),
    ),
    filled_by="fit",
)


class TrendRates(Inherited):
    """Annual trends. That of losses is given whole, or as frequency and severity."""

    alternatives: ClassVar = ((("loss",), ("frequency", "severity")),)

    loss: Yearly[TrendRate | None] = Field(None, description="Annual trend in losses for each exposure")
    frequency: Yearly[TrendRate | None] = Field(None, description="Annual trend in claim frequency")
    severity: Yearly[TrendRate | None] = Field(None, description="Annual trend in claim severity")
    premium: Yearly[TrendRate | None] = Field(None, description="Annual trend in average premium at current rates")
    exposure: Yearly[TrendRate | None] = Field(None, description="Annual trend in an exposure such as payroll")


class TrendSettings(TrendRates):
    """The trends of the experience period and, for a second step, those that are projected."""

    qualifiers: ClassVar = {"fit": ("frequency_fit", "severity_fit", "premium_fit")}

    projected: TrendRates | None = Field(None, description="Trends for a second step, from the step date on")
    step_date: Yearly[Day | None] = Field(
        None,
        title="Date at which the steps of trend meet",
        description="Where the steps meet, if not at the middle of the latest trend data or experience",
    )
    premium_step: AnyState[Literal["rate", "latest-average"]] = Field(
        "rate",
        title="First step of the premium trend",
        description="Whether premium first goes straight to the latest average written premium",
    )
    data: AnyState[Literal["table", "ultimates"]] = Field(
        "table",
        title="Data of the loss trend",
        description="What the loss trend is fitted to: the table loss_trend, or the filing's own ultimate losses",
    )
    windows: AnyState[list[WindowSetting]] = Field(
        [],
        title="Points in the trend fits that are shown",
        description="Fits to show: each a number of latest points, or a range such as 2012 to 2018",
    )
    fit: AnyState[WindowSetting | None] = Field(
        None,
        title="Points in the selected trend fit",
        description="Points, or range, of the fit that gives any trend not selected",
    )
    frequency_fit: AnyState[WindowSetting | None] = Field(
        None, title="Points in the selected fit of frequency", description="Points, or range, of frequency's own fit"
    )
    severity_fit: AnyState[WindowSetting | None] = Field(
        None, title="Points in the selected fit of severity", description="Points, or range, of severity's own fit"
    )
    premium_fit: AnyState[WindowSetting | None] = Field(
        None, title="Points in the selected fit of premium", description="Points, or range, of premium's own fit"
    )
    leave_out: PointsLeftOut = Field(
        {},
        title="Reason for leaving {} out of the loss trend",
        description="Points that no fit of the loss trend takes, by date or range, with the reason",
    )
    frequency_leave_out: PointsLeftOut = Field(
        {},
        title="Reason for leaving {} out of the frequency trend",
        description="Points that no fit of frequency takes, with the reason",
    )
    severity_leave_out: PointsLeftOut = Field(
        {},
        title="Reason for leaving {} out of the severity trend",
        description="Points that no fit of severity takes, with the reason",
    )
    premium_leave_out: PointsLeftOut = Field(
        {},
        title="Reason for leaving {} out of the premium trend",
        description="Points that no fit of premium takes, with the reason",
    )
    reason: Annotated[Yearly[str], _EXPLAINED] = Field(
        "", title="Reason for the trends", description="Why the trends are selected so"
    )

    @property
    def choices(self) -> dict[str, Choice]:
        """What is chosen of each series, by its heading. Losses go without what frequency or severity does."""
        both = {"leave_out": self.leave_out}
        frequency = {"frequency_leave_out": self.frequency_leave_out}
        severity = {"severity_leave_out": self.severity_leave_out}
        premium = {"premium_leave_out": self.premium_leave_out}
        has = {rate: self.is_selected(rate) for rate in _OWN_FITS}
        whole = Choice(self.fit, both | frequency | severity, has["loss"] or (has["frequency"] and has["severity"]))
        return {
            "Frequency": Choice(self.frequency_fit or self.fit, both | frequency, has["loss"] or has["frequency"]),
            "Severity": Choice(self.severity_fit or self.fit, both | severity, has["loss"] or has["severity"]),
            "Pure premium": whole,
            "Loss ratio": whole,
            "Average premium": Choice(self.premium_fit or self.fit, premium, has["premium"]),
            "Average exposure": Choice(self.fit, is_selected=has["exposure"]),
        }

    def prefers_fit(self, rate: str) -> bool:
        """Whether a fit overrules a selected rate, as it does where it is asked for and the rate is only inherited."""
        (related,) = (names for names in _RATES.values() if rate in names)
        for own in reversed(self.lineage[1:]):
            if not own.gives(rate) and any(map(own.gives, _OWN_FITS[rate])):
                return True
            if any(map(own.gives, related)):
                return False
            if own.gives("fit"):
                return True
        return False

    def is_selected(self, rate: str) -> bool:
        """Whether a rate, such as severity, is given and no fit is to take its place."""
        return getattr(self, rate) is not None and not self.prefers_fit(rate)

    @property
    def is_fitted_to_ultimates(self) -> bool:
        """Whether the loss trend waits for the ultimate losses, and is not merely shown beside their fits."""
        is_selected = self.is_selected("loss") or (self.is_selected("frequency") and self.is_selected("severity"))
        return self.data == "ultimates" and not is_selected

    def overruled(self, has_table: Callable[[str], bool]) -> list[str]:
        """The inherited trends that a fit to its own data takes the place of."""
        with_data = [s for s in _RATES if has_table(f"{s}_trend") or (s == "loss" and self.data == "ultimates")]
        return [rate for subject in with_data for rate in _RATES[subject] if self.prefers_fit(rate)]
