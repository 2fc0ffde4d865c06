"""Ultimate losses by several methods, and a selection among them for each year."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from filing_gen.figures import DOLLARS, Figure, Scope, average
from filing_gen.inputs import AnyState, InputError, Measured, Share, Yearly, setting
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.values.measures import Measure
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.ultimates import METHODS, ChainLadder, Emerged, Estimate, Experience, Method

from ..settings import IN_SETTINGS, OneOrMore
from .settings import DevelopmentSettings

EXPECTED_RATIO = Measure("rate", "an expected loss ratio", "65%", (0, 5), (0.2, 1.3), above_zero=True)
# Where the pattern itself runs downward, as salvage makes it, an ultimate this share of the losses to date is usual.
_LEAST_AFTER_RECOVERIES = Decimal("0.9")
_EXPLAINED = Explains(
    always=("average", "years", "drop_high", "drop_low", "drop_from", "losses", "method"),
    if_given=("links", "through", "tail", "tail_fit", "by_year", "expected_loss_ratio", "decay", "paid", "counts"),
)


@dataclass(frozen=True)
class Choice:
    """A method that a filing can name, on its own losses or `on_paid` ones from a second triangle."""

    method: Method
    on_paid: bool = False

    @property
    def name(self) -> str:
        """The choice in words."""
        return f"paid {self.method.name}" if self.on_paid else self.method.name


CHOICES = {method.key: Choice(method) for method in METHODS} | {
    f"paid-{method.key}": Choice(method, on_paid=True) for method in METHODS if method.develops_losses
}
"""The choices by their names in filing.yaml."""
if TYPE_CHECKING:
    MethodName = str
else:
    MethodName = Literal[tuple(CHOICES)]


class UltimateSettings(DevelopmentSettings):
    """The development of losses, and the methods that take them to ultimate."""

    losses: AnyState[Literal["reported", "paid"]] = Field(
        "reported", title="Losses in the triangle", description="What the loss triangle holds"
    )
    method: AnyState[OneOrMore[MethodName]] = Field(
        [ChainLadder.key], min_length=1, description="Method of estimating ultimate losses; several are averaged"
    )
    by_year: Yearly[dict[int, Annotated[OneOrMore[MethodName], Field(min_length=1)]]] = Field(
        {},
        title="Method of estimating ultimate losses for {}",
        description="Years that take another method, or the average of several",
    )
    compare: AnyState[OneOrMore[MethodName]] = Field(
        [], title="Methods shown for comparison", description="Further methods, which are only shown"
    )
    expected_loss_ratio: Yearly[Annotated[Figure, Measured(EXPECTED_RATIO)] | None] = Field(
        None,
        title="Expected loss ratio",
        description="Loss ratio that the Bornhuetter-Ferguson and expected methods start from",
    )
    expected_at: AnyState[Literal["earned", "projected"]] = Field(
        "earned",
        title="Level of the expected loss ratio",
        description="Level of the expected loss ratio: each year's own, or that of the new rates",
    )
    decay: AnyState[Share | None] = Field(
        None, description="Weight in a Cape Cod ratio of a year that is one year away"
    )
    paid: DevelopmentSettings = setting(
        {}, "Where the paid triangle differs; it takes no tail or links from the other", title="paid triangle"
    )
    counts: DevelopmentSettings = setting(
        {}, "Where the triangle of claim counts differs, likewise", title="claim count triangle"
    )
    reason: Annotated[Yearly[str], _EXPLAINED] = Field(
        "", title="Reason for the selections in development", description="Why the development is selected so"
    )

    @property
    def methods_used(self) -> list[str]:
        """Every method that some year takes."""
        return list(dict.fromkeys([*self.method, *(name for names in self.by_year.values() for name in names)]))

    @property
    def methods(self) -> list[str]:
        """Every method that is used or shown."""
        return list(dict.fromkeys([*self.methods_used, *self.compare]))

    @property
    def is_chain_ladder_alone(self) -> bool:
        """Whether losses are simply multiplied by their factors, so that there is nothing to select among."""
        return self.methods == [ChainLadder.key]

    @property
    def needs_ratio(self) -> bool:
        """Whether any method starts from an expected loss ratio that is given."""
        return any(CHOICES[name].method.needs_ratio for name in self.methods)

    @property
    def needs_paid(self) -> bool:
        """Whether any method is applied to a second triangle, of paid losses."""
        return any(CHOICES[name].on_paid for name in self.methods)

    @property
    def rounds_itself(self) -> bool:
        """Whether any of its triangles has a `precision` that rounds something, whatever the filing's `rounding`."""
        return any(each.precision not in (None, "full") for each in (self, self.paid, self.counts))

    def for_other(self, own: DevelopmentSettings) -> DevelopmentSettings:
        """The settings of the paid or the count triangle, which inherit only the averages and their precision."""
        shared = ("average", *self.qualifiers["average"], "beside", "precision")
        return self.passed_on(DevelopmentSettings, shared).under(own)

    def heirs(self) -> dict[str, DevelopmentSettings]:
        """The settings of the other two triangles."""
        return {"paid": self.for_other(self.paid), "counts": self.for_other(self.counts)}


@dataclass(frozen=True)
class Ultimates:
    """Each method's estimate, and the `selected` losses: each year's average of its `chosen` methods."""

    estimates: Mapping[str, Estimate]
    base: ByYear
    chosen: Mapping[date, list[str]]
    selected: ByYear
    decay: Figure | None
    levels: ByYear

    @property
    def methods(self) -> list[Method]:
        """The methods that are used or shown, each once."""
        return list(dict.fromkeys(CHOICES[name].method for name in self.estimates))

    @property
    def years_by_choice(self) -> dict[str, list[int]]:
        """The years that take each method or average, which is given in words. A selected ultimate takes none."""
        found: dict[str, list[int]] = {}
        for year, methods in self.chosen.items():
            if self.selected[year].calculated:
                continue
            *others, last = (self.estimates[method].name for method in methods)
            words = (
                f"the average of the {', '.join(others)} and {last} methods"
                if others
                else f"those of the {last} method"
            )
            found.setdefault(words, []).append(year.year)
        return found


def select_ultimates(
    scope: Scope, settings: UltimateSettings, experience: Experience, *, paid: Emerged | None = None
) -> Ultimates:
    """Estimate by every method that the settings name, and select. `paid` are the losses of the second triangle.

    Ids are selected.<year>, and <method>.ultimate.<year> with the steps to it.
    """
    years = list(experience.emerged.amounts)
    if unknown := sorted(settings.by_year.keys() - {year.year for year in years}):
        raise InputError(
            f"found {unknown[0]}, expected a year from {min(years).year} to {max(years).year} "
            f"({scope.prefix.removesuffix('.')})",
            code="unknown-year",
            source=IN_SETTINGS,
            key="development.by_year",
        )
    estimates = {name: _estimate(scope, name, experience, paid) for name in settings.methods}
    chosen = {year: settings.by_year.get(year.year, settings.method) for year in years}
    picked = {year: [estimates[name].ultimates[year] for name in names] for year, names in chosen.items()}
    means = {year: average(each) if len(each) > 1 else each[0] for year, each in picked.items()}
    selected = name_years(scope, "selected", means, "selected ultimate losses", DOLLARS)
    return Ultimates(estimates, experience.base, chosen, selected, experience.decay, experience.levels)


def warn_of_low_ultimates(scope: Scope, emerged: Emerged, ultimates: ByYear) -> None:
    """Warn of each year whose ultimate losses are less than those that have emerged already."""
    for year, ultimate in ultimates.items():
        to_date, factor = emerged.amounts[year], emerged.factors[year]
        share = _LEAST_AFTER_RECOVERIES if (factor.calculated or factor).value < 1 else 1
        if to_date.value > 0 and round(ultimate.value) < round(to_date.value * share):
            low, given = DOLLARS.text(ultimate.value), DOLLARS.text(to_date.value)
            lead = f"{scope.title}: the" if scope.title else "The"
            scope.warn(
                f"{lead} ultimate losses of {year.year}, {low}, are below the {given} {emerged.basis} so far.",
                code="ultimate-below-reported",
                source=ultimate.source,
                values=[low, given, year.year],
            )


def _estimate(scope: Scope, key: str, experience: Experience, paid: Emerged | None) -> Estimate:
    choice = CHOICES[key]
    method = choice.method
    if method.needs_ratio and not experience.ratios:
        raise InputError(
            f"development.expected_loss_ratio is missing: the method {key} needs it",
            code="missing-setting",
            source=IN_SETTINGS,
        )
    if paid and choice.on_paid:
        experience = replace(experience, emerged=paid)
    # With two triangles, the name must say which one it is.
    name = f"{experience.emerged.basis} {method.name}" if paid and method.develops_losses else method.name
    return method.estimate(scope(key.replace("-", "_"), name), name, experience)
