"""Ultimate losses by several methods, and a selection among them for each year."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from filing_gen.figures import DOLLARS, PERCENT, Figure, Format, Scope, average, total
from filing_gen.inputs import AnyState, InputError, Measured, Share, Yearly, setting
from filing_gen.inputs.values.measures import Measure
from filing_gen.steps.adjusted_amounts import ByYear, name_years

from ..settings import OneOrMore
from .pattern import PatternSettings

Method = Literal[
    "chain-ladder",
    "bornhuetter-ferguson",
    "cape-cod",
    "expected",
    "paid-chain-ladder",
    "paid-bornhuetter-ferguson",
    "paid-cape-cod",
]
CHAIN_LADDER: Method = "chain-ladder"
EXPECTED_RATIO = Measure("rate", "an expected loss ratio", "65%", (0, 5), (0.2, 1.3), above_zero=True)
_NAMES = {
    "chain-ladder": "chain ladder",
    "bornhuetter-ferguson": "Bornhuetter-Ferguson",
    "cape-cod": "Cape Cod",
    "expected": "expected loss ratio",
}


def method_name(method: str) -> str:
    """A method in words."""
    return "paid " * method.startswith("paid-") + _NAMES[method.removeprefix("paid-")]


class UltimateSettings(PatternSettings):
    """The development of losses, and the methods that take them to ultimate."""

    losses: AnyState[Literal["reported", "paid"]] = Field("reported", description="What the loss triangle holds")
    method: AnyState[OneOrMore[Method]] = Field(
        [CHAIN_LADDER], min_length=1, description="Method of estimating ultimate losses; several are averaged"
    )
    by_year: Yearly[dict[int, Annotated[OneOrMore[Method], Field(min_length=1)]]] = Field(
        {}, description="Years that take another method, or the average of several"
    )
    compare: AnyState[OneOrMore[Method]] = Field([], description="Further methods, which are only shown")
    expected_loss_ratio: Yearly[Annotated[Figure, Measured(EXPECTED_RATIO)] | None] = Field(
        None, description="Loss ratio that the Bornhuetter-Ferguson and expected methods start from"
    )
    expected_at: AnyState[Literal["earned", "projected"]] = Field(
        "earned", description="Level of the expected loss ratio: each year's own, or that of the new rates"
    )
    decay: AnyState[Share | None] = Field(
        None, description="Weight in a Cape Cod ratio of a year that is one year away"
    )
    paid: PatternSettings = setting({}, "Where the paid triangle differs; it takes no tail or links from the other")
    counts: PatternSettings = setting({}, "Where the triangle of claim counts differs, likewise")
    reason: Yearly[str] = Field("", description="Why the development is selected so")

    @property
    def methods(self) -> list[Method]:
        """Every method that is used or shown."""
        return list(dict.fromkeys([*self.method, *(m for each in self.by_year.values() for m in each), *self.compare]))

    @property
    def needs_ratio(self) -> bool:
        """Whether any of them starts from an expected loss ratio that is given."""
        return any(method.endswith(("ferguson", "expected")) for method in self.methods)

    def for_other(self, own: PatternSettings) -> PatternSettings:
        """The settings of the paid or the count triangle, which inherit only the average."""
        shared = ("average", "years", "drop_high", "drop_low", "beside")
        return self.passed_on(PatternSettings, shared).under(own)

    def heirs(self) -> dict[str, PatternSettings]:
        """The settings of the other two triangles."""
        return {"paid": self.for_other(self.paid), "counts": self.for_other(self.counts)}

    def idle(self) -> Iterator[tuple[str, str]]:
        """The options that no method in use reads."""
        if self.tail_fit != "exponential":
            yield "tail_years", "it belongs to an exponential tail"


@dataclass(frozen=True)
class Emerged:
    """Each year's losses to date, which are reported or paid as `basis` says, and its factor to ultimate."""

    basis: str
    amounts: ByYear
    factors: ByYear


@dataclass(frozen=True)
class Estimate:
    """One method's `ultimates`. But for the chain ladder, losses are `expected` as `ratios` to a base.

    `to_come` is the share of them that has yet to emerge, and `used_up` is the base that Cape Cod takes to be spent.
    """

    name: str
    emerged: Emerged
    ultimates: ByYear
    ratios: ByYear = field(default_factory=dict)
    expected: ByYear = field(default_factory=dict)
    to_come: ByYear = field(default_factory=dict)
    used_up: ByYear = field(default_factory=dict)


@dataclass(frozen=True)
class Ultimates:
    """`chosen` are the methods that each year's `selected` losses average."""

    estimates: Mapping[Method, Estimate]
    base: ByYear
    chosen: Mapping[date, list[Method]]
    selected: ByYear
    decay: Figure | None
    levels: ByYear

    @property
    def years_by_choice(self) -> dict[str, list[int]]:
        """The years that take each method or average, which is given in words."""
        found: dict[str, list[int]] = {}
        for year, methods in self.chosen.items():
            *others, last = (self.estimates[method].name for method in methods)
            words = (
                f"the average of the {', '.join(others)} and {last} methods"
                if others
                else f"those of the {last} method"
            )
            found.setdefault(words, []).append(year.year)
        return found


def select_ultimates(
    scope: Scope,
    settings: UltimateSettings,
    *,
    losses: Emerged,
    paid: Emerged | None = None,
    base: ByYear,
    ratios: ByYear,
    levels: ByYear | None = None,
    leave_out: Collection[int] = (),
    format: Format = PERCENT,
) -> Ultimates:
    """`ratios` to the `base`, in `format`, are the expected losses. Years that are left out set no Cape Cod ratio.

    `levels` take each year's losses to a common level, at which the Cape Cod ratio is then measured.

    Ids are selected.<year>, and <method>.ultimate.<year> with the steps to it.
    """
    years = {year.year for year in losses.amounts}
    if unknown := sorted(settings.by_year.keys() - years):
        raise InputError(
            f"filing.yaml: development.by_year: found {unknown[0]}, expected a year from {min(years)} to {max(years)}"
        )
    estimates = {}
    for method in settings.methods:
        kind = method.removeprefix("paid-")
        emerged = paid if paid and kind != method else losses
        name = f"{emerged.basis} {_NAMES[kind]}" if paid and kind != "expected" else _NAMES[kind]
        at = scope(method.replace("-", "_"), name)
        if kind == CHAIN_LADDER:
            developed = {year: amount * emerged.factors[year] for year, amount in emerged.amounts.items()}
            estimates[method] = Estimate(name, emerged, name_years(at, "ultimate", developed, "ultimate", DOLLARS))
        elif kind == "cape-cod":
            spent = {year: base[year] / factor for year, factor in emerged.factors.items()}
            used_up = name_years(at, "used_up", spent, "used up", base[max(base)].format or DOLLARS)
            amounts, volumes = (
                {year: amount * levels[year] if levels else amount for year, amount in series.items()}
                for series in (emerged.amounts, used_up)
            )
            counted = {year: volume for year, volume in volumes.items() if year.year not in leave_out}
            own = _cape_cod_ratios(at, amounts, counted or volumes, settings.decay, format)
            estimates[method] = _from_expected(at, name, emerged, base=base, ratios=own, used_up=used_up)
        elif not ratios:
            raise InputError(f"filing.yaml: development.expected_loss_ratio is missing: the method {method} needs it")
        else:
            estimates[method] = _from_expected(at, name, emerged, base=base, ratios=ratios, alone=kind == "expected")
    chosen = {year: settings.by_year.get(year.year, settings.method) for year in losses.amounts}
    picked = {year: [estimates[method].ultimates[year] for method in each] for year, each in chosen.items()}
    means = {year: average(each) if each[1:] else each[0] for year, each in picked.items()}
    selected = name_years(scope, "selected", means, "selected ultimate losses", DOLLARS)
    return Ultimates(estimates, base, chosen, selected, settings.decay, levels or {})


def _cape_cod_ratios(at: Scope, amounts: ByYear, used_up: ByYear, decay: Figure | None, format: Format) -> ByYear:
    if decay is None:
        ratio = total(amounts[year] for year in used_up) / total(used_up.values())
        return dict.fromkeys(amounts, at.rounded("ratio", ratio, "expected ratio", format))

    def near(series: ByYear, year: date) -> Figure:
        return total(series[y] * decay ** abs(y.year - year.year) if y != year else series[y] for y in used_up)

    return name_years(at, "ratio", {y: near(amounts, y) / near(used_up, y) for y in amounts}, "expected ratio", format)


def _from_expected(
    at: Scope,
    name: str,
    emerged: Emerged,
    *,
    base: ByYear,
    ratios: ByYear,
    used_up: ByYear | None = None,
    alone: bool = False,
) -> Estimate:
    amounts = {year: base[year] * ratios[year] for year in emerged.amounts}
    if alone:
        return Estimate(name, emerged, name_years(at, "ultimate", amounts, "ultimate", DOLLARS), ratios)
    expected = name_years(at, "expected", amounts, "expected losses", DOLLARS)
    shares = {year: 1 - 1 / factor for year, factor in emerged.factors.items()}
    to_come = name_years(at, "to_come", shares, "share yet to emerge", PERCENT)
    ultimates = {year: amount + expected[year] * to_come[year] for year, amount in emerged.amounts.items()}
    named = name_years(at, "ultimate", ultimates, "ultimate", DOLLARS)
    return Estimate(name, emerged, named, ratios, expected, to_come, used_up or {})
