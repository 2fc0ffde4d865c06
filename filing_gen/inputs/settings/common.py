"""The settings that every filing has, and the types that a line builds its own from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, WithJsonSchema
from pydantic_core import core_schema

from filing_gen.figures import DATE, PERCENT, Figure, Format, Origin, Source, date_to_serial
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.values import measures
from filing_gen.inputs.values.dates import parse_date
from filing_gen.inputs.values.measures import Measure
from filing_gen.inputs.values.numbers import parse_number

from .explanations import Explains
from .forms import Form
from .letter import Letter
from .marks import Mark
from .objections import Objection
from .own_pages import OwnPage
from .requirements import Requirement
from .submission import Submission
from .triangle_source import TriangleSource
from .what_if import WhatIfExhibit

FORMAT_VERSION = 1
STATE_CODE = r"^[A-Za-z0-9]{2,8}$"


@dataclass(frozen=True)
class Measured:
    """Makes a setting a number of one meaning: `Annotated[Figure, Measured(measures.FACTOR.usually(1, 1.3))]`.

    A rate or a share prints as a percentage, unless it is kept `as_written`. `near` names a setting of the same group
    that is another version of the same number, and so of its size.
    """

    measure: Measure
    as_written: bool = False
    near: str = ""

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(_figure(self._parse, self._format))

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, str]:
        return {"type": "string", "format": "rate"} if self._is_percentage else {"type": "number"}

    @property
    def _is_percentage(self) -> bool:
        return self.measure.is_percentage and not self.as_written

    def _parse(self, text: str) -> Decimal:
        value = parse_number(text)
        # A table's 1 may be a share saved by Excel, but a typed 1 is as likely to mean 1%.
        if self._is_percentage and "%" not in text and abs(value) == 1:
            whole = f"{value:.0%}" if self.measure.allows(value) or value < 0 else "0% for a factor of 1"
            raise ValueError(f"found '{text}', expected {self.measure.noun}: write {text}% or {whole}")
        if problem := self.measure.problem(text, value):
            raise ValueError(problem)
        return value

    def _format(self, value: Decimal) -> Format:
        if self._is_percentage:
            return PERCENT.showing_all_of(value)
        return Format(max(0, -int(value.as_tuple().exponent)))


def _figure(parse: Callable[[str], Decimal], format: Callable[[Decimal], Format]) -> Callable[[object], Figure]:
    def validate(text: object) -> Figure:
        if isinstance(text, Figure):
            return text
        if not isinstance(text, str):
            raise ValueError("expected a single value")
        value = parse(text)
        source = getattr(text, "source", Source("default"))
        return Figure(value, origin=Origin.INPUT, source=source, format=format(value))

    return validate


# Number and Rate have no range. Prefer a type below that says what the setting means.
Number = Annotated[Figure, Measured(measures.NUMBER)]
Rate = Annotated[Figure, Measured(measures.RATE)]
Positive = Annotated[Figure, Measured(measures.POSITIVE)]
Amount = Annotated[Figure, Measured(measures.AMOUNT)]
Count = Annotated[Figure, Measured(measures.COUNT)]
Constant = Annotated[Figure, Measured(measures.CONSTANT)]
ClaimStandard = Annotated[Figure, Measured(measures.CLAIM_STANDARD)]
Months = Annotated[Figure, Measured(measures.MONTHS)]
Factor = Annotated[Figure, Measured(measures.FACTOR)]
Relativity = Annotated[Figure, Measured(measures.RELATIVITY)]
TailFactor = Annotated[Figure, Measured(measures.TAIL)]
DevelopmentFactor = Annotated[Figure, Measured(measures.TO_ULTIMATE)]
ExpenseFactor = Annotated[Figure, Measured(measures.LOADING)]
TrendRate = Annotated[Figure, Measured(measures.TREND)]
GrowthRate = Annotated[Figure, Measured(measures.GROWTH)]
ChangeRate = Annotated[Figure, Measured(measures.CHANGE)]
ExpenseRatio = Annotated[Figure, Measured(measures.EXPENSE_RATIO)]
Share = Annotated[Figure, Measured(measures.SHARE)]
Proportion = Annotated[Figure, Measured(measures.SHARE, as_written=True)]
"""A share that prints as a decimal, as a credibility does."""
Day = Annotated[
    Figure,
    PlainValidator(_figure(lambda text: date_to_serial(parse_date(text)), lambda _: DATE)),
    WithJsonSchema({"type": "string", "format": "date"}),
]


T = TypeVar("T")
AnyState = Annotated[T, Mark.ANY_STATE]
"""A setting, or a whole group, that may rightly be the same in every state: a method or a multistate selection."""
Yearly = Annotated[T, Mark.YEARLY]
"""A setting, or a whole group, that each year's review must renew or confirm."""
Printed = Annotated[T, Mark.PRINTED]
"""A number that is only printed or compared, so that it is not idle although nothing is calculated from it."""
CapRate = Printed[Annotated[Figure, Measured(measures.CAP)]]
Names = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


def setting(written: object, description: str, **constraints: Any) -> Any:
    """A field whose default is given as a user would write it: "5%", or {} for a group's own defaults."""
    return Field(written, description=description, **constraints)


class Settings(BaseModel):
    """A group of settings. Give each field a description: it labels the figure and documents the setting."""

    model_config = ConfigDict(extra="forbid", frozen=True, validate_default=True, defer_build=True)

    def idle(self) -> Iterator[tuple[str, str]]:
        """Options of this group that its other settings leave without effect, each with the reason.

        Numbers need no entry: one that nothing is calculated from is found anyway.
        """
        yield from ()


class Limit(Settings):
    cap: CapRate | None = Field(None, description="Largest change allowed")
    floor: CapRate | None = Field(None, description="Smallest change allowed")

    def bound(self, *, is_cap: bool) -> Figure | None:
        """The cap, or else the floor."""
        return self.cap if is_cap else self.floor


class Limits(Settings):
    coverage: Limit | None = Field(None, description="Limit on each coverage's change")
    territory: Limit | None = Field(None, description="Limit on each territory's change")
    classes: Limit | None = Field(None, alias="class", description="Limit on each class's change")
    combined: Limit | None = Field(None, description="Limit on the change for any one class in any one territory")
    make_up: bool = Field(
        False,
        title="Making up elsewhere what the limits take",
        description="Whether an insurer makes up on its other rates what the limits on territories and classes take",
    )

    def idle(self) -> Iterator[tuple[str, str]]:
        """`make_up`, where there is nothing for it to make up."""
        if self.make_up and not (self.territory or self.classes or self.combined):
            yield "make_up", "no territory or class is limited"


class Amendment(Settings):
    requested_by: str = Field("", description="Who asked for the amendment")
    reason: str = Field("", description="Why the filing is amended, as a sentence")
    cap: CapRate | None = Field(None, description="Cap on the statewide overall change")
    spread: Literal["proportional", "geometric", "ceiling"] = Field(
        "proportional", title="Rule for spreading the cap", description="How the cap is spread over the coverages"
    )
    limits: Limits = Field(default_factory=Limits.model_construct, description="Caps and floors below the overall")
    phase_in: int = Field(1, ge=1, le=10, description="Number of yearly steps in which the change is made")


class SelectionSetting(Settings):
    value: Number = Field(description="The value to use")
    reason: Annotated[str, Explains(always=("value",), stand_in="Selected by judgment.")] = Field(
        min_length=1, description="Why, as the exhibit will print it"
    )
    amended: bool = Field(False, description="Whether it belongs to the amendment, in a filing that has no amends")


class PastChange(Settings):
    change: Printed[ChangeRate] = Field(description="Overall change")
    date: Day = Field(description="Date on which it took effect")


class Signer(Settings):
    name: str = Field(description="Name, with credentials")
    title: str = Field("", description="Position")


class Filer(Settings):
    name: str = Field(description="Organization that makes the filing")
    logo: str = Field("", description="PNG, JPEG or SVG file in the filing's folder, for the letterhead")
    signers: list[Signer] = Field([], description="Actuaries who sign the acknowledgment")


class Start(Settings):
    """What `init` copied, by fingerprints, so that `check` can tell what has not been replaced."""

    state: str = Field(description="State of the filing that was copied")
    state_name: str = Field(description="That state's name")
    states_own: str = Field("", description="Fingerprints of what another state must replace")
    last_years: str = Field("", description="Fingerprints of what a new review must renew")


class FilingSettings(Settings):
    """The settings that every line has."""

    @classmethod
    def table_specs(cls, written: Mapping[str, Any], usual: Sequence[TableSpec]) -> Sequence[TableSpec]:
        """The tables of one filing, from its settings as written. They are the line's, unless settings name more."""
        return usual

    format: AnyState[int] = Field(description="Version of the filing folder's format")
    line: AnyState[str] = Field(description="Line of business")
    state: str = Field(pattern=STATE_CODE, description="State's postal code")
    state_name: str = Field(min_length=1, description="State's name, which follows from a postal code")
    filing_id: Yearly[str] = Field(min_length=1, description="Filing number")
    filer: AnyState[Filer] = Field(description="Who files")
    date: Day = Field(description="Date of the filing")
    status: AnyState[Literal["draft", "filed", "amended", "approved", "to be implemented"]] = Field(
        "draft", description="Where the filing stands"
    )
    trend_date: Day = Field(description="Implementation date assumed for trending")
    effective_date: Day | None = Field(None, description="Date on which the revision takes effect, if one is set")
    renewal_date: Day | None = Field(None, description="Date for renewals, if effective_date is only for new business")
    last_change: PastChange | None = Field(None, description="The last rate change, if no table of the filing shows it")
    earlier_changes: list[PastChange] = Field([], description="Any other changes in the twelve months before this one")
    letter: AnyState[Letter] = setting({}, "Blocks of the cover letter")
    pages: Yearly[dict[str, OwnPage]] = Field({}, description="Your own memoranda, exhibits and PDFs, by name")
    requirements: AnyState[list[Requirement]] = Field([], description="What the state requires, each with its test")
    confidential: AnyState[Names] = Field([], description="Confidential pages, by key, title, number or section")
    submission: AnyState[Submission] = setting({}, "What the regulator's system accepts")
    forms: AnyState[dict[str, Form]] = Field({}, description="The state's forms that are filled in, by name")
    what_if: AnyState[WhatIfExhibit | None] = Field(
        None, description="An exhibit of the change under other assumptions"
    )
    sample: AnyState[bool] = Field(False, description="Marks a filing as a sample, which is not for rating")
    synthetic: AnyState[bool] = Field(False, description="Whether a sample's data is made up, and is from no book")
    shared_data: AnyState[Names] = Field([], description="Folders of multistate tables and settings")
    all_states: AnyState[Names] = Field([], description="Shared tables that are about all states, and not this one")
    templates: AnyState[Names] = Field([], description="Folders of your own templates, besides one named templates")
    triangles: AnyState[dict[str, TriangleSource]] = Field(
        {}, description="How triangles are drawn from long tables, by name"
    )
    amends: AnyState[str] = Field("", description="Folder of the filing that this one amends")
    amendment: Amendment | None = Field(None, description="What the amendment asks for")
    objections: list[Objection] = Field([], description="Regulator's objections that this amendment answers")
    confirmed: Names = Field([], description="Warnings that are accepted, and copied values that are meant to stay")
    started_from: Start | None = Field(None, description="Written by init, for check to find leftovers; leave it as is")
    selections: dict[str, SelectionSetting] = Field({}, description="Overrides of calculated figures, by figure id")
