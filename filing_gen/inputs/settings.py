"""The settings that every filing has, and the types that a line builds its own from."""

from collections.abc import Callable
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, WithJsonSchema

from filing_gen.figures import DATE, PERCENT, Figure, Format, Origin, Source, date_to_serial

from .dates import parse_date
from .values import parse_number, parse_rate

FORMAT_VERSION = 1
STATE_CODE = r"^[A-Za-z0-9]{2,8}$"


def _as_written(value: Decimal) -> Format:
    return Format(max(0, -int(value.as_tuple().exponent)))


def _figure(parse: Callable[[str], Decimal], format: Callable[[Decimal], Format]) -> PlainValidator:
    def validate(text: object) -> Figure:
        if isinstance(text, Figure):
            return text
        if not isinstance(text, str):
            raise ValueError("expected a single value")
        value = parse(text)
        source = getattr(text, "source", Source("default"))
        return Figure(value, origin=Origin.INPUT, source=source, format=format(value))

    return PlainValidator(validate)


def _parse_rate(text: str) -> Decimal:
    """A table's 1 may be a share saved by Excel, but a typed 1 is as likely to mean 1%."""
    if "%" not in text and abs(parse_number(text)) == 1:
        raise ValueError(f"found '{text}', expected a rate: write {text}% or {parse_number(text):.0%}")
    return parse_rate(text)


Number = Annotated[Figure, _figure(parse_number, _as_written), WithJsonSchema({"type": "number"})]
Rate = Annotated[
    Figure, _figure(_parse_rate, PERCENT.showing_all_of), WithJsonSchema({"type": "string", "format": "rate"})
]
Day = Annotated[
    Figure,
    _figure(lambda text: date_to_serial(parse_date(text)), lambda _: DATE),
    WithJsonSchema({"type": "string", "format": "date"}),
]
Folders = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


def setting(written: object, description: str, **constraints: Any) -> Any:
    """A field whose default is given as a user would write it: "5%", or {} for a group's own defaults."""
    return Field(written, description=description, **constraints)


class Settings(BaseModel):
    """A group of settings. Give each field a description: it labels the figure and documents the setting."""

    model_config = ConfigDict(extra="forbid", frozen=True, validate_default=True, defer_build=True)


class Limit(Settings):
    cap: Rate | None = Field(None, description="Largest change allowed")
    floor: Rate | None = Field(None, description="Smallest change allowed")


class Limits(Settings):
    coverage: Limit | None = Field(None, description="Limit on each coverage's change")
    territory: Limit | None = Field(None, description="Limit on each territory's change")
    classes: Limit | None = Field(None, alias="class", description="Limit on each class's change")


class Amendment(Settings):
    requested_by: str = Field("", description="Who asked for the amendment")
    reason: str = Field("", description="Why the filing is amended, as a sentence")
    cap: Rate | None = Field(None, description="Cap on the statewide overall change")
    spread: Literal["proportional", "geometric", "ceiling"] = Field(
        "proportional", description="How the cap is spread over the coverages"
    )
    limits: Limits = Field(default_factory=Limits.model_construct, description="Caps and floors below the overall")


class SelectionSetting(Settings):
    value: Number = Field(description="The value to use")
    reason: str = Field(min_length=1, description="Why, as the exhibit will print it")
    amended: bool = Field(False, description="Whether it belongs to the amendment, in a filing that has no amends")


class Signer(Settings):
    name: str = Field(description="Name, with credentials")
    title: str = Field("", description="Position")


class Filer(Settings):
    name: str = Field(description="Organization that makes the filing")
    logo: str = Field("", description="PNG, JPEG or SVG file in the filing's folder, for the letterhead")
    signers: list[Signer] = Field([], description="Actuaries who sign the acknowledgment")


class FilingSettings(Settings):
    format: int = Field(description="Version of the filing folder's format")
    line: str = Field(description="Line of business")
    state: str = Field(pattern=STATE_CODE, description="State's postal code")
    state_name: str = Field(min_length=1, description="State's name")
    filing_id: str = Field(min_length=1, description="Filing number")
    filer: Filer = Field(description="Who files")
    date: Day = Field(description="Date of the filing")
    status: Literal["draft", "filed", "amended", "approved"] = Field("draft", description="Where the filing stands")
    trend_date: Day = Field(description="Implementation date assumed for trending")
    effective_date: Day | None = Field(None, description="Date on which the loss costs take effect, if one is set")
    sample: bool = Field(False, description="Marks a filing that reproduces published figures and is not for rating")
    shared_data: Folders = Field([], description="Folders of multistate tables and settings")
    templates: Folders = Field([], description="Folders of your own templates, besides one named templates")
    amends: str = Field("", description="Folder of the filing that this one amends")
    amendment: Amendment | None = Field(None, description="What the amendment asks for")
    selections: dict[str, SelectionSetting] = Field({}, description="Overrides of calculated figures, by figure id")
