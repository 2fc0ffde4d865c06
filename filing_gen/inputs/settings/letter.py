"""The cover letter's settings. Each block has standard wording, which a filing can replace or leave out."""

from datetime import date
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, WithJsonSchema

from filing_gen.figures import DATE, Figure, date_to_serial
from filing_gen.inputs.values.dates import parse_date

from .marks import Attested

Block = Literal[
    "background",
    "status",
    "effective_date",
    "binds",
    "company_action",
    "caution",
    "multiplier_reporting",
    "rating_software",
    "policyholder_notice",
    "manual",
    "related_filings",
    "references",
    "enclosures",
    "data_quality",
    "acknowledgment",
    "contacts",
]
# What is true of one circular only, so that neither its amendment nor next year's filing inherits it.
OF_ONE_CIRCULAR = ("number", "background")
OF_ONE_REVISION = (*OF_ONE_CIRCULAR, "notes", "references", "related_filings", "edition", "multiplier_date")
_LEFT_OUT = ("false", "no", "none", "off")


def _parse_date(text: object) -> date:
    if not isinstance(text, str):
        raise ValueError("expected a single date")
    return parse_date(text)


# Not a figure: nothing is calculated from the letter's dates.
PlainDate = Annotated[date, PlainValidator(_parse_date), WithJsonSchema({"type": "string", "format": "date"})]
_Blocks = Annotated[list[Block], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


class _Group(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, validate_default=True, defer_build=True)


class Contact(_Group):
    """Whom to ask about the filing."""

    name: str = Field(min_length=1, description="Person or department")
    topic: str = Field("", description="What to ask them about")
    email: str = Field("", description="Email address")
    phone: str = Field("", description="Telephone number")


class Reference(_Group):
    """An earlier or related circular."""

    number: str = Field(min_length=1, description="The circular's number")
    date: PlainDate | None = Field(None, description="The circular's date")
    title: str = Field(min_length=1, description="What the circular is about")


class Letter(_Group):
    """What the cover letter says besides the changes."""

    number: str = Field("", description="This circular's own number")
    background: str = Field("", description="What led to this circular")
    applies_to: str = Field("policies written", min_length=1, description="What the effective date applies to")
    binds: str = Field("", description="Your own words on which insurers the effective date binds")
    company_action: str = Field("", description="Your own words on what an insurer must file or keep")
    caution: str = Field("", description="Your own words on the loss costs that are not revised")
    multiplier_date: PlainDate | None = Field(
        None, description="Date from which multipliers are reported on these loss costs, if not the effective date"
    )
    multiplier_reporting: str = Field("", description="Your own words on reporting the loss cost multiplier")
    rating_software: str = Field("", description="Your own words on the effect on rating software")
    policyholder_notice: str = Field("", description="Your own words on notice to policyholders")
    edition: str = Field("", description="The manual pages' edition, if not the month and year that they take effect")
    manual_name: str = Field("", description="The manual's name, which heads its pages where they stand alone")
    side_by_side: bool | None = Field(
        None, description="Whether the manual pages are also built redlined and side by side; with `rating` they are"
    )
    manual: str = Field("", description="Your own words on how the manual pages are issued")
    related_filings: str = Field("", description="Your own words on the filings that go with this one")
    references: list[Reference] = Field([], description="Earlier and related circulars")
    enclosures: str = Field("", description="Your own words on what is enclosed")
    data_quality: Attested[str] = Field("", description="Your own words on how the data was checked")
    acknowledgment: str = Field("", description="Your own words for the statement that the actuaries sign")
    contacts: list[Contact] = Field([], description="Whom to ask about the filing")
    notes: dict[str, str] = Field({}, description="Further blocks, each under its heading")
    leave_out: _Blocks = Field([], description="Blocks that the letter does without")

    def has(self, block: str) -> bool:
        """Whether the letter has a block. Writing false for a block's words also leaves it out."""
        words = getattr(self, block, "")
        return block not in self.leave_out and not (isinstance(words, str) and words.strip().lower() in _LEFT_OUT)

    def reported_from(self, start: Figure) -> Figure:
        """The date from which multipliers are reported on loss costs that come into use at `start`."""
        return Figure(date_to_serial(self.multiplier_date), format=DATE) if self.multiplier_date else start

    def edition_for(self, start: Figure) -> str:
        """The edition of manual pages that come into use at `start`: 7-20 for July 2020."""
        return self.edition or f"{start.day.month}-{start.day:%y}"
