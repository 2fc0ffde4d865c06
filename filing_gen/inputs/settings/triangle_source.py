"""How a triangle is drawn from a long table or from claim transactions: a filing's settings, or a command's options."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, TypeAdapter

from filing_gen.inputs.values.dates import parse_date
from filing_gen.inputs.values.numbers import parse_number

READ_WITH_TABLES = ("state", "triangles", "triangle_period", "extracts", "evaluation_date", "part_year", "amounts")
"""The settings that bear on what is read from a table's file."""
PERIOD_MONTHS = {"year": 12, "half-year": 6, "quarter": 3}


def _dollars(text: object) -> int:
    value = parse_number(str(text))
    if value < 1 or value != int(value) or "%" in str(text):
        raise ValueError(f"found '{text}', expected a limit in whole dollars, such as 100,000")
    return int(value)


OneOrMore = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


class TriangleSource(BaseModel):
    """Where a triangle's amounts come from. None of this is a figure, since a workbook could not follow an edit."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    file: str = Field(default="", description="File or sheet that holds the rows, if it is not named for the triangle")
    amount: str = Field(default="", description="Column of amounts, where there are several")
    premium: str = Field(default="", description="Column of earned premium, which then gives the table experience")
    years: int = Field(default=5, ge=1, description="Latest years that go into that table")
    where: dict[str, OneOrMore] = Field(default={}, description="Rows to keep: for a column, its value or values")
    sum_over: OneOrMore = Field(default=[], description="Columns, such as the company, whose rows are added together")
    incremental: bool | None = Field(default=None, description="Whether each amount is only that of its own period")
    limit: Annotated[int, BeforeValidator(_dollars)] | None = Field(
        default=None, description="Most that one claim counts for"
    )
    valued: Annotated[str, BeforeValidator(lambda text: text and str(parse_date(str(text))))] = Field(
        default="", description="Date after which rows are left out"
    )
    origin: str = Field(default="", description="Column of accident periods or dates, if its heading is unusual")
    development: str = Field(
        default="", description="Column of ages, valuations or transaction dates, if it is unusual"
    )
    claim: str = Field(default="", description="Column of claim numbers, if its heading is unusual")


@dataclass(frozen=True)
class TriangleRequest:
    """A source, and what its surroundings add.

    `setting` is the source's key in a filing, and is empty on the command line. `period` is the length of the origin
    periods that are wanted; without it they stay as the file has them. With `part_year`, the latest year may have only
    begun, and the latest diagonal may be off the cycle of the others.
    """

    source: TriangleSource = field(default_factory=TriangleSource)
    setting: str = ""
    period: Literal["year", "half-year", "quarter"] | None = None
    evaluation_date: date | None = None
    part_year: bool = False

    @property
    def cut_off(self) -> date | None:
        """The date after which the user asks for rows to be left out."""
        return date.fromisoformat(self.source.valued) if self.source.valued else None

    def option(self, name: str, value: str = "") -> str:
        """One of the source's fields, as the user would write it."""
        if self.setting:
            return f"{self.setting}.{name}" + (f": {value}" if value else "")
        if value in ("true", "false"):
            return f"--{name}" if value == "true" else "--cumulative"
        return f"--{name.replace('_', '-')} {value}".strip()


def triangle_request(written: Mapping[str, Any], name: str) -> TriangleRequest:
    """How the settings say to read a triangle. Faulty ones are passed over here, and reported with the rest."""
    source, evaluated = TriangleSource(), None
    with suppress(ValueError, KeyError, TypeError):
        source = TriangleSource.model_validate(written["triangles"][name])
    with suppress(ValueError, KeyError):
        evaluated = parse_date(str(written["evaluation_date"]))
    for period in ("half-year", "quarter"):
        if written.get("triangle_period") == period:
            # A part year is then made of whole periods.
            return TriangleRequest(source, f"triangles.{name}", period, evaluated)
    return TriangleRequest(source, f"triangles.{name}", "year", evaluated, part_year=has_part_year(written))


def has_part_year(written: Mapping[str, Any]) -> bool:
    """Whether the settings, as they are written, let the latest year be a part."""
    with suppress(ValueError, KeyError):
        given = written["part_year"]
        return TypeAdapter(bool).validate_python(given)
    return False
