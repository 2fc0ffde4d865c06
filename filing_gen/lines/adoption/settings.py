"""The keys of an adoption's filing.yaml."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import PureWindowsPath
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, Field

from filing_gen.figures import Figure
from filing_gen.inputs import (
    Amount,
    AnyState,
    ClaimStandard,
    Count,
    Day,
    Filing,
    FilingSettings,
    Settings,
    TableSpec,
    Yearly,
    setting,
)
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.values.codes import spelt_out
from filing_gen.steps.book import BookSettings
from filing_gen.steps.expense.investment import Investment
from filing_gen.steps.expense.multiplier import Expenses, Modification, MultiplierValue, Provision
from filing_gen.steps.expense.profit import TargetReturn
from filing_gen.steps.expense.provisions import YearAverage

from .bureau_files import BureauFiles, as_the_bureau_sent
from .table_specs import TABLES

_MODIFICATION = Explains(if_given=("modification",))


def _without_dots(name: str) -> str:
    if "." in name:
        raise ValueError("expected a short key without periods. A company's full name goes under name")
    return name


_Places = Annotated[int, Field(ge=0, le=6)]
_Key = Annotated[str, AfterValidator(_without_dots)]
# Pages and comparisons name a folder, and never say where it is kept. The path is read from the settings as written.
_Folder = Annotated[str, AfterValidator(lambda path: PureWindowsPath(path).name or path)]


class ExpenseConstant(Settings):
    """A flat charge for fixed expense, which the multiplier then leaves out."""

    fixed: dict[str, Provision] = Field({}, description="Part of each provision that is fixed, as a ratio to premium")
    per: Literal["policy", "exposure"] = Field(
        "policy", title="Basis of the expense constant", description="What the expense constant is charged on"
    )
    average_loss_cost: Amount | None = Field(
        None, description="Average loss cost after the modification, if it is not to come from the book"
    )


class MultiplierTerms(Inherited):
    """What a multiplier is made of. A coverage or a company gives only what differs."""

    current: MultiplierValue | None = Field(None, description="Current loss cost multiplier")
    modification: Modification | None = Field(None, description="Loss cost modification; 1.000 unless set")
    support: Annotated[str, _MODIFICATION] = Field(
        "",
        title="Support for the loss cost modification",
        description="Why the loss costs are modified, in your own words",
    )
    expenses: Expenses = setting({}, "Provisions for expense and profit")
    current_constant: Count | None = Field(None, description="Current expense constant")


class CompanyTerms(MultiplierTerms):
    """One company of a group."""

    name: str = Field("", title="Name of the company", description="The company's name, if it is not the key")
    coverages: dict[_Key, MultiplierTerms] = Field({}, description="What differs for a coverage in this company")


class MultiplierSettings(MultiplierTerms):
    """The multiplier for every coverage and company that has none of its own."""

    alternatives: ClassVar = ((("target_return",), ("investment",)),)

    investment: Investment | None = Field(None, description="What shows the return on surplus that the profit gives")
    target_return: TargetReturn | None = Field(None, description="What to derive the profit provision from")
    expense_average: AnyState[YearAverage] = Field(
        "volume", title="Average of the expense ratios", description="How the years of expenses are averaged"
    )
    credibility_standard: AnyState[ClaimStandard] = setting("1082", "Claims for full credibility of own experience")
    round_expense_multiplier: AnyState[bool] = Field(
        False,
        title="Expense multiplier rounded before the modification",
        description="Whether 1 ÷ expected loss ratio is rounded to three places before the modification",
    )
    expense_constant: ExpenseConstant | None = Field(None, description="An expense constant")
    coverages: dict[_Key, MultiplierTerms] = Field({}, description="What differs for a coverage")
    companies: dict[_Key, CompanyTerms] = Field({}, description="The companies of a group, with what differs for each")

    def terms_under(self, *owns: MultiplierTerms) -> MultiplierTerms:
        """The filing's terms, with those of a company or a coverage in their place, the most particular last."""
        terms = self.passed_on(MultiplierTerms, MultiplierTerms.model_fields)
        for own in owns:
            terms = terms.under(own)
        return terms

    def heirs(self) -> dict[str, MultiplierTerms]:
        """The coverages, the companies, and each company's coverages."""
        found = {f"coverages.{key}": self.terms_under(own) for key, own in self.coverages.items()}
        for name, company in self.companies.items():
            found[f"companies.{name}"] = self.terms_under(company)
            for key, own in {**self.coverages, **company.coverages}.items():
                in_all = [terms for other, terms in self.coverages.items() if spelt_out(other) == spelt_out(key)]
                found[f"companies.{name}.coverages.{key}"] = self.terms_under(company, *in_all, own)
        return found


class ManualPlaces(Settings):
    """What the insurer's own manual calls the things that an adoption files, where it does not use the usual names."""

    loss_costs: str = Field("", title="Table of loss costs", description="Its table of loss costs")
    multiplier: str = Field("", title="Step or table of the multiplier", description="Its multiplier's step or table")
    rates: str = Field("", title="Table of rates", description="Its table of rates, if it has no multiplier")
    expense_constant: str = Field(
        "", title="Step or table of the expense constant", description="Its expense constant's step or table"
    )


class AdoptionSettings(BookSettings, FilingSettings):
    """An adoption's filing.yaml. It trends nothing, so its one date for new rates is the effective date."""

    trend_date: ClassVar[Figure] = property(lambda self: self.effective_date)  # type: ignore[assignment,misc]

    effective_date: Day = Field(description="Date on which the rates take effect")
    program: AnyState[str] = Field(min_length=1, title="Program", description="The program that the rates are for")
    adopts: Yearly[_Folder] = Field("", description="Filing adopted")
    step: int | None = Field(None, ge=1, le=10, description="Step adopted, of a filing that is phased in")
    circular: Yearly[str] = Field(
        "", title="Source of the loss costs", description="Whose loss costs the tables hold, and their reference"
    )
    bureau_files: BureauFiles | None = Field(None, description="The loss costs in the bureau's own files")
    multiplier: MultiplierSettings = Field(description="The loss cost multiplier")
    future_revisions: bool | None = Field(
        None, description="Whether the multiplier also applies to the bureau's future revisions"
    )
    bureau_standing: Literal["member", "subscriber", "service purchaser"] | None = Field(
        None, description="The insurer's standing with the bureau"
    )
    investment_income: AnyState[str] = Field("", description="How investment income is treated, in your own words")
    rate_places: AnyState[_Places | None] = Field(
        None, description="Decimal places of rates; those of each coverage's loss costs unless set"
    )
    coverage_places: AnyState[dict[_Key, _Places]] = Field({}, description="Decimal places of a coverage's rates")
    manual_places: AnyState[ManualPlaces] = setting({}, "Under `rating`, the manual's own names for what is filed")

    @classmethod
    def table_specs(cls, written: Mapping[str, Any], usual: Sequence[TableSpec]) -> Sequence[TableSpec]:
        """The filing's tables, two of which may be in a bureau's files."""
        return [as_the_bureau_sent(spec, written) for spec in TABLES]

    def idle(self) -> Iterator[tuple[str, str]]:
        """The settings that have no effect, since they belong to the other source of loss costs."""
        yield ("circular", "the adopted filing names itself") if self.adopts else ("step", "no filing is adopted")


AdoptionFiling = Filing[AdoptionSettings]
