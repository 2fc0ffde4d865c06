"""A filing as figures.json describes it. A filing folder and a built folder both come to this, and so compare alike."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel, ValidationError, model_validator

from filing_gen.calculation import Calculation
from filing_gen.comparison import Inputs, Role, Stated
from filing_gen.document import Kind
from filing_gen.figures import Figure, Format, Origin, Source
from filing_gen.inputs import InputError
from filing_gen.render.figures_json import FORMAT_VERSION

StoredCell = str | list[str]
"""Text, or a figure's id and any mark after it."""

_DATE = re.compile(r"\d\d/\d\d/\d{4}")


class StoredFigure(BaseModel):
    """A figure as figures.json holds it. `same_as` is the id of one that it only repeats."""

    value: Decimal
    origin: Origin = Origin.COMPUTED
    label: str = ""
    printed: str = ""
    source: str = ""
    same_as: str = ""
    note: str = ""

    @property
    def text(self) -> str:
        """The value as it was printed."""
        return self.printed or f"{self.value:f}"

    @property
    def format(self) -> Format:
        """The one under which the value prints as it did."""
        text = self.text
        return Format(
            places=len(text.rstrip("%").partition(".")[2]),
            percent=text.endswith("%"),
            signed=text.startswith("+"),
            currency="$" in text,
            grouped="," in text,
            leading_zero=not text.lstrip("+−$").startswith("."),
            is_date=bool(_DATE.fullmatch(text)),
        )

    @property
    def figure(self) -> Figure:
        """The value as a Figure, for a table that prints it again."""
        return Figure(self.value, format=self.format)


class StoredInput(BaseModel):
    """A setting in effect, or a selection, as figures.json holds it. The fields are those of `Stated`."""

    label: str
    text: str
    values: list[str]
    numbers: list[Decimal] = []
    role: Role = Role.ASSUMPTION
    kind: str = ""
    is_list: bool = False
    is_written: bool = True
    part_of: str = ""
    heir: str = ""
    heir_has_own: bool = False
    inherits: tuple[str, ...] = ()
    is_default: bool = False

    def stated(self, id: str) -> Stated:
        """The same, in the form in which it is compared."""
        figures = [
            StoredFigure(value=number, printed=text).figure
            for number, text in zip(self.numbers, self.values, strict=False)
        ]
        values = figures if len(figures) == len(self.values) else self.values
        return Stated(id, values=tuple(values), **self.model_dump(exclude={"values", "numbers"}))


class StoredTable(BaseModel):
    """A table in a figures.json.

    A column is its headings, outermost first. `styles` has the rows that are totals or headings.
    """

    title: str
    columns: list[list[str]]
    numbers: list[str]
    formulas: list[str]
    stub: int
    panels: int
    rows: list[list[StoredCell]]
    styles: dict[int, Literal["total", "heading"]]
    notes: list[str]

    @model_validator(mode="after")
    def _is_square(self) -> Self:
        lengths = {len(self.columns), len(self.numbers), len(self.formulas), *map(len, self.rows)}
        if len(lengths) > 1 or any([] in row for row in self.rows):
            raise ValueError("a row does not have one entry for each column")
        return self

    def ids(self) -> Iterator[str]:
        """The ids of the figures that it shows."""
        return (cell[0] for row in self.rows for cell in row if not isinstance(cell, str))


class StoredPage(BaseModel):
    """A page as figures.json holds it. `also_shows` are the figures in charts, and those struck out."""

    name: str
    kind: Kind
    section: str
    wording: list[str]
    tables: list[StoredTable]
    also_shows: list[str]

    def ids(self) -> list[str]:
        """The ids of the figures that it shows."""
        return list(dict.fromkeys([*(key for table in self.tables for key in table.ids()), *self.also_shows]))


class StoredIdentity(BaseModel):
    """Which filing a figures.json is of."""

    filer: str = ""
    state: str = ""
    state_name: str = ""
    line: str = ""
    filing_id: str = ""
    date: str = ""
    status: str = ""
    amended: bool = False
    sample: bool = False


class Snapshot(BaseModel):
    """A figures.json as it is read. Only `figures` is required."""

    filing: StoredIdentity = StoredIdentity()
    headline: dict[str, str] = {}
    options: dict[str, str] = {}
    inputs: dict[str, StoredInput] = {}
    figures: dict[str, StoredFigure]
    pages: dict[str, StoredPage] = {}

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        for key in (*self.headline.values(), *(key for page in self.pages.values() for key in page.ids())):
            if key not in self.figures:
                raise ValueError(f"the figure {key} is missing")
        return self

    def stated(self, selected: Iterable[str]) -> Inputs:
        """Its settings and selections, with the figures that are `selected` in it or in another revision."""
        figures = {id: replace(entry.figure, label=entry.label) for id in selected if (entry := self.figures.get(id))}
        return Inputs({id: entry.stated(id) for id, entry in self.inputs.items()}, figures=figures)

    def text(self, cell: StoredCell) -> str:
        """A cell as it is printed."""
        return cell if isinstance(cell, str) else self.figures[cell[0]].text + "".join(cell[1:])


def snapshot_of(calculation: Calculation) -> Snapshot:
    """What a build would write to figures.json."""
    return Snapshot.model_validate(calculation.describe())


def read_snapshot(path: Path) -> Snapshot:
    """Refuses a file that is not a figures.json."""
    try:
        stored = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(
            f"cannot be read: {error.strerror}", code="unreadable-file", source=Source(str(path))
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"not readable as JSON: {error}", code="unreadable-file", source=Source(str(path))) from None
    found = stored.get("format") if isinstance(stored, dict) else None
    if found != FORMAT_VERSION:
        raise InputError(
            f"found format {found}, expected a figures.json of format {FORMAT_VERSION}",
            code="unknown-format",
            source=Source(str(path)),
        )
    try:
        return Snapshot.model_validate(stored)
    except ValidationError as error:
        first = error.errors()[0]
        problem = ": ".join(
            filter(None, [".".join(map(str, first["loc"])), first["msg"].removeprefix("Value error, ")])
        )
        raise InputError(
            f"{path} is not as a build writes it: {problem}", code="unreadable-file", about=Source(str(path))
        ) from None
