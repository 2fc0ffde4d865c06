"""The settings of a company's filing. A coverage inherits them, and a part of its losses inherits from the coverage."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import PureWindowsPath
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from filing_gen.figures import Figure, slug
from filing_gen.figures.names import capitalized
from filing_gen.inputs import (
    Amount,
    AnyState,
    Count,
    Day,
    Factor,
    Measured,
    Months,
    Settings,
    TableSpec,
    Yearly,
    setting,
)
from filing_gen.inputs.settings.common import Names
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.extracts import Extracts
from filing_gen.inputs.settings.fields import meaning_at
from filing_gen.inputs.settings.groups import groups_of, value_at
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.settings.marks import Mark
from filing_gen.inputs.values import measures
from filing_gen.steps.book import BookSettings
from filing_gen.steps.countrywide.settings import CountrywideSettings
from filing_gen.steps.development.ultimate_settings import UltimateSettings
from filing_gen.steps.expense.selected import ExpenseSettings
from filing_gen.steps.indication import Weight
from filing_gen.steps.indication.settings import CredibilitySettings
from filing_gen.steps.loads.catastrophes import CatastropheSettings
from filing_gen.steps.loads.large_losses import LargeLossSettings
from filing_gen.steps.loads.reinsurance import ReinsuranceSettings
from filing_gen.steps.relativities import VariableSettings
from filing_gen.steps.rounding import Rounding
from filing_gen.steps.settings import OneOrMore, Reason, ReviewSettings
from filing_gen.steps.trend.settings import TrendSettings

from .multiplier import MultiplierSettings
from .table_specs import ALLOCATED, tables_for

PROGRAM = "program"
"""The key of the one coverage of a filing that names none."""
# These start the ids of figures that belong to the whole filing.
_RESERVED = (
    "settings",
    "statewide",
    "amendment",
    "filed",
    "phase",
    "expense",
    "impact",
    "original",
    "what_if",
    "book",
    "rate",
    "in_force",
)
_WEIGHTS = Explains(always=("year_weights",))


def _as_key(name: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", name) or name in _RESERVED:
        advice = slug(name) if slug(name)[:1].isalpha() and name not in _RESERVED else "bodily_injury"
        raise ValueError(f"found '{name}', expected a key that can start a table's name, such as {advice}")
    return name


Key = Annotated[str, AfterValidator(_as_key)]


class PremiumSettings(Inherited):
    """The settings of premium that is on-leveled by its price, or moves with wages and with experience rating."""

    on_level: AnyState[Literal["rate-history", "average-price"]] = Field(
        "rate-history",
        title="Method of bringing premium to current rates",
        description="How premium is brought to current rates; average-price needs Average price or Exposure",
    )
    current_price: Yearly[Amount | None] = Field(
        None, title="Current average price", description="Average price at current rates, if not the latest year's"
    )
    show_next_year: AnyState[bool] = Field(
        False,
        title="Rate level shown for the year after the experience",
        description="Whether the table of rate levels goes on to the year after the experience",
    )
    future_wage_change: Yearly[Annotated[Figure, Measured(measures.INFLATION)] | None] = Field(
        None, description="Change in wages from the latest year to the new rates, in all"
    )
    expected_modification: Yearly[Factor | None] = Field(None, description="Average experience modification to come")

    @property
    def is_by_price(self) -> bool:
        """Whether premium is on-leveled by its average price. To give the current one is to ask for that."""
        return self.on_level == "average-price" or self.current_price is not None


class InForce(Inherited):
    """The business that the change will apply to."""

    alternatives: ClassVar = ((("exposures",), ("average",)),)

    premium: Amount | None = Field(
        None,
        title="Premium at current rates",
        description="A year's premium at current rates, which weights the change",
    )
    exposures: Amount | None = Field(None, title="Exposures", description="The exposures that pay it")
    average: Amount | None = Field(
        None, title="Average premium for an exposure", description="Or the average premium for an exposure"
    )


class RateSettings(Inherited):
    """The parts of a rate, which is the base rate times a relativity for each variable, plus any fee."""

    base: Amount | None = Field(None, description="Current base rate")
    fee: Count | None = Field(None, description="Current expense fee for each exposure")
    proposed_fee: Count | None = Field(None, description="Proposed fee, if it changes")
    places: AnyState[int] = Field(2, ge=0, le=6, description="Decimal places of the base rate")
    coverages: AnyState[OneOrMore[str]] = Field(
        [],
        title="Coverages of the manual that take the change",
        description="Under `rating`, the manual's coverages that take this change, if not the one of the same name",
    )
    unit: AnyState[str] = Field("", title="Unit of exposure", description="What a rate is for, such as: per car year")


class PartSettings(Settings):
    """A kind of loss that is developed and trended on its own."""

    name: AnyState[str] = Field("", title="Name in the exhibits", description="Its name in the exhibits")
    development: UltimateSettings = setting({}, "Where its development differs from the coverage's")
    trend: TrendSettings = setting({}, "Where its trend differs")


class Assumptions(Inherited):
    """What the filing sets for all its coverages, and each of them may set for itself."""

    method: AnyState[Literal["loss-ratio", "pure-premium"]] = Field(
        "loss-ratio", description="Method of the indication"
    )
    experience_years: AnyState[int | None] = Field(
        None,
        ge=1,
        title="Years in the indication",
        description="Latest years that the indication rests on, if earlier ones only support its ultimates and trend",
    )
    year_weights: AnyState[list[Weight]] = Field([], description="Weights of the latest years, oldest first; or pooled")
    weights_reason: Annotated[str, _WEIGHTS] = Field(
        "", title="Reason for the year weights", description="Why the years are weighted so"
    )
    development: UltimateSettings = setting({}, "Development of losses to ultimate")
    trend: TrendSettings = setting({}, "Annual trends")
    premium: PremiumSettings = setting({}, "Average price, wage level and experience rating")
    parts: dict[Key, PartSettings] = Field(
        {}, description=f"Kinds of loss with tables of their own. One named {ALLOCATED} gives that expense's load"
    )
    large_losses: LargeLossSettings = setting({}, "Capping of large losses")
    catastrophes: CatastropheSettings = setting({}, "Provision for catastrophes")
    reinsurance: ReinsuranceSettings = setting({}, "Net cost of reinsurance")
    expense: ExpenseSettings = setting({}, "Provisions for expense and profit")
    credibility: CredibilitySettings = setting({}, "Credibility and its complement")
    countrywide: CountrywideSettings = setting({}, "Development and trend from all the states together")
    in_force: Yearly[InForce] = setting({}, "Premium in force, if not the latest year's at current rates")
    rates: RateSettings = setting({}, "The base rate, for rate pages")
    multiplier: MultiplierSettings = setting({}, "The loss cost multiplier that the indication supports")
    relativities: dict[str, VariableSettings] = Field({}, description="How each rating variable is reviewed")

    def years_indicated(self, years: list[date]) -> list[date]:
        """Those of the experience's years that the indication rests on."""
        return years[-self.experience_years :] if self.experience_years else years

    @property
    def uses_countrywide(self) -> bool:
        """Whether anything is taken from the countrywide experience."""
        return self.credibility.is_countrywide or self.countrywide.gives_development or self.countrywide.gives_trend

    def heirs(self) -> dict[str, Inherited]:
        """The development and the trend of each part of the losses."""
        found: dict[str, Inherited] = {}
        for key, part in self.parts.items():
            found[f"parts.{key}.development"] = self.development.under(part.development)
            found[f"parts.{key}.trend"] = self.trend.under(part.trend)
        return found


class CoverageSettings(Assumptions):
    """One coverage. It takes from the filing whatever it does not set."""

    added_to: ClassVar = ("leave_out",)

    name: AnyState[str] = Field("", title="Name in the exhibits", description="Its name in the exhibits")
    codes: AnyState[Names] = Field([], description="Its labels under Coverage in your tables, besides its key and name")
    leave_out: Yearly[dict[int, Reason]] = Field({}, description="Further years that get no weight, with the reason")


class CompanySettings(Assumptions, BookSettings, ReviewSettings):
    """The keys of filing.yaml, besides those that every filing has."""

    program: AnyState[str] = Field(
        min_length=1, title="Program", description="Line of business or program, as the pages name it"
    )
    evaluation_date: Yearly[Day] = Field(description="Date at which the losses are valued")
    extracts: AnyState[Extracts | None] = Field(
        None, description="Premium and loss extracts, which give the experience, triangles and trend data"
    )
    years: AnyState[Literal["accident", "policy"]] = Field(
        "accident",
        title="Kind of experience year",
        description="Whether the experience is by calendar and accident year, or by policy year",
    )
    part_year: AnyState[bool] = Field(
        False,
        title="Latest year may be a part",
        description="Whether the last row of experience ends early, on its date",
    )
    triangle_period: AnyState[Literal["year", "half-year", "quarter"]] = Field(
        "year",
        title="Period of the triangles' rows",
        description="Periods that are developed one by one, and then added into years",
    )
    on_level_term: AnyState[Months] | None = Field(
        None, description="Months for which past policies ran, if not the policy term"
    )
    amounts: AnyState[Literal["dollars", "thousands"]] = Field(
        "dollars",
        title="Unit of premium and losses",
        description="Unit of all premium and losses, which the exhibits state",
    )
    data: str = Field(
        "",
        title="Description of the data",
        description="Where the data comes from and what it covers, for the memorandum",
    )
    # Pages and comparisons never say where a folder is kept. Its path is read from the settings as written.
    prior_filing: Annotated[str, AfterValidator(lambda path: PureWindowsPath(path).name or path)] = Field(
        "", title="Last filing", description="Folder of the last filing, to show what has changed since"
    )
    rounding: AnyState[Rounding] = setting({}, "How figures are carried from step to step")
    coverages: dict[Key, CoverageSettings] = Field({}, description="Coverages that are indicated apart, by key")

    @classmethod
    def table_specs(cls, written: Mapping[str, Any], usual: Sequence[TableSpec]) -> Sequence[TableSpec]:
        """The filing's tables. Each coverage and each part of its losses has its own."""
        return tables_for(written)

    @model_validator(mode="after")
    def _amounts_are_each_coverages_own(self) -> Self:
        for key, heirs in self.inherited_amounts().items():
            if len(heirs) > 1:
                raise ValueError(f"{key} would count in full for every coverage: give it under each of coverages")
        return self

    @model_validator(mode="after")
    def _extracts_are_of_accident_years(self) -> Self:
        if self.extracts and self.years == "policy":
            raise ValueError("extracts give calendar and accident years: for policy years, give the tables themselves")
        return self

    def inherited_amounts(self) -> dict[str, list[str]]:
        """The amounts that the filing gives for several coverages, by dotted key, with the coverages that take each.

        A standard that any state may share, or a limit that is only compared, is the same for each and is not listed.
        """
        coverages, found = self.of_coverages(), {}
        for path, given in groups_of(self) if len(coverages) > 1 else ():
            if isinstance(given, Figure) and given.value and path[0] in Assumptions.model_fields:
                meaning = meaning_at(type(self), path)
                is_amount = meaning.measure is not None and meaning.measure.kind == "amount"
                if is_amount and not meaning.marks & {Mark.ANY_STATE, Mark.PRINTED}:
                    found[".".join(path)] = [key for key, own in coverages.items() if value_at(own, path) is given]
        return found

    @property
    def past_term(self) -> Figure:
        """The months for which the policies of the experience ran."""
        return self.on_level_term or self.policy_term

    def of_coverages(self) -> dict[str, CoverageSettings]:
        """Each coverage's settings, with what it inherits, by its key."""
        whole = self.passed_on(CoverageSettings, [*Assumptions.model_fields, "leave_out"])
        each = {
            key: whole.under(own).model_copy(update={"name": own.name or name_of(key)})
            for key, own in self.coverages.items()
        }
        return each or {PROGRAM: whole.model_copy(update={"name": self.program})}

    def path_of(self, coverage: str, part: str = "") -> str:
        """The dotted key under which a coverage, or a part of its losses, gives its own settings."""
        if not self.coverages:
            return f"parts.{part}" if part else ""
        # A part that the coverage inherits has no place of its own there.
        is_own_part = part and self.coverages[coverage].gives("parts")
        return f"coverages.{coverage}.parts.{part}" if is_own_part else f"coverages.{coverage}"

    def heirs(self) -> dict[str, Inherited]:
        """The coverages, and the parts of the losses."""
        coverages = self.of_coverages() if self.coverages else {}
        return super().heirs() | {f"coverages.{key}": own for key, own in coverages.items()}


def name_of(key: str) -> str:
    """A key in words, for a coverage or a part that is given no name."""
    return "Allocated expense" if key == ALLOCATED else capitalized(key.replace("_", " "))
