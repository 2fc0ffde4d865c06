"""Any book rated under a manual, outside any filing."""

import io
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from filing_gen.figures import Finding, Source
from filing_gen.inputs import InputError
from filing_gen.inputs.errors import nearest, quoted
from filing_gen.inputs.tables.table_files import read_table
from filing_gen.rating.book.listing import policies_csv
from filing_gen.rating.book.loading import ANY_BOOK, open_book
from filing_gen.rating.book.numbers import Numbers
from filing_gen.rating.book.rater import by_policy, coverage_warnings, coverages_of_rows, rate_book
from filing_gen.rating.book.recipes import Floats
from filing_gen.rating.book.rows import COVERAGE, POLICY, Book
from filing_gen.rating.manual import Manual
from filing_gen.rating.reading import read_manual
from filing_gen.rating.worksheet import PolicyWorksheet, Risk, rate_policy

if TYPE_CHECKING:
    from pandas import DataFrame

PREMIUM = "Premium"
Folder = str | PathLike[str]
_MOST_PLACES, _ROWS_A_SHEET = 6, 1_048_576


def rate(manual: Folder, book: "str | PathLike[str] | DataFrame", *, beside: Sequence[Folder] = ()) -> "DataFrame":
    """Each policy's premium under the manual in a folder. `book` is a file or a DataFrame.

    The result has a row for each policy, in the book's order: Policy, each of the manual's coverages, and Premium. Each
    manual `beside` it adds a column of premiums under its own name. Doubts are given as Python warnings.
    """
    rating = BookToRate.read([manual, *beside], book)
    premiums = rating.premiums()
    for finding in (*rating.warnings, *premiums.warnings):
        warnings.warn(finding.message, stacklevel=2)
    return premiums.dataframe()


@dataclass(frozen=True)
class PremiumList:
    """The policies' `numbers` and `amounts`, by heading. `places` are each column's, or None if it is not rounded."""

    numbers: NDArray[Any]
    amounts: Mapping[str, Floats]
    places: Mapping[str, int | None]

    @property
    def warnings(self) -> list[Finding]:
        """A warning of premiums below zero. A single coverage's may rightly be, as a credit is."""
        below = np.flatnonzero(self.amounts[PREMIUM] < 0)
        if not len(below):
            return []
        first, more = str(self.numbers[below[0]]), f", as is that of {len(below) - 1:,} more" if below[1:].size else ""
        text = f"the premium of policy {quoted(first)} is below zero{more}. Is a credit too large?"
        return [Finding.warning(text, code="negative-premium", values=[first, len(below)])]

    def dataframe(self) -> "DataFrame":
        from pandas import DataFrame

        return DataFrame({POLICY: self.numbers.copy(), **self.amounts}, copy=False)

    def csv(self) -> bytes:
        return policies_csv({POLICY: self.numbers, **self.amounts}, self.places)

    def workbook(self) -> bytes:
        """An Excel workbook of one sheet, in which a policy's number stays text."""
        from xlsxwriter import Workbook

        if len(self.numbers) >= _ROWS_A_SHEET:
            text = f"a sheet cannot hold {len(self.numbers):,} policies: write them to a .csv file"
            raise InputError(text, code="too-large")
        with Workbook(content := io.BytesIO(), {"constant_memory": True}) as book:
            sheet = book.add_worksheet("Premiums")
            sheet.freeze_panes(1, 1)
            sheet.set_column(0, 0, 18)
            for at, (heading, places) in enumerate(self.places.items(), 1):
                shown = book.add_format({"num_format": "#,##0" if places == 0 else "#,##0.00"})
                sheet.set_column(at, at, max(len(heading) + 2, 13), shown)
            for at, heading in enumerate([POLICY, *self.amounts]):
                sheet.write_string(0, at, heading, book.add_format({"bold": True, "align": "right" if at else "left"}))
            for row, (number, *amounts) in enumerate(zip(self.numbers, *self.amounts.values(), strict=True), 1):
                sheet.write_string(row, 0, str(number))
                sheet.write_row(row, 1, amounts)
        return content.getvalue()


@dataclass(frozen=True)
class BookToRate:
    """A book, with the columns that some `manuals` use. The first is the one to rate by, and the rest go beside it."""

    manuals: Mapping[str, Manual]
    book: Book

    @classmethod
    def read(cls, folders: Sequence[Folder], book: "str | PathLike[str] | DataFrame") -> "BookToRate":
        """The manuals are read first, so that their faults are found before any book is."""
        manuals = [read_manual(folder) for folder in folders]
        headings = [heading for manual in manuals for heading in manual.columns]
        if isinstance(book, str | PathLike):
            amounts = [heading for manual in manuals for heading in manual.amount_columns]
            rows = open_book(read_table(Path(book), Path(book).name, ANY_BOOK), headings, [COVERAGE], amounts)
        else:
            from filing_gen.rating.book.frames import book_from_frame

            rows = book_from_frame(book, headings, [COVERAGE])
        return cls(_by_heading(manuals, folders), rows)

    @property
    def warnings(self) -> list[Finding]:
        manuals = list(self.manuals.values())
        found = [*(warning for manual in manuals for warning in manual.warnings), *self.book.warnings]
        return list({own.message: own for own in (*found, *coverage_warnings(manuals, self.book))}.values())

    def premiums(self) -> PremiumList:
        """Every policy's premium. Rows that cannot be rated are refused."""
        amounts: dict[str, Floats] = {}
        places: dict[str, list[int | None]] = {}
        for heading, manual in self.manuals.items():
            whose = "" if heading == PREMIUM else heading
            for rated in rate_book(manual, self.book, whose):
                columns: dict[str, Numbers] = {}
                for coverage in manual.coverages if heading == PREMIUM else ():
                    name = f"{coverage} coverage" if coverage in (POLICY, PREMIUM) else coverage
                    columns[name] = by_policy(rated.part, rated.coverages[coverage])
                for name, own in {**columns, heading: rated.premium}.items():
                    if name not in amounts:
                        amounts[name], places[name] = np.zeros(len(self.book.numbers)), []
                    amounts[name][rated.part.policies] = own.nearest_floats()
                    places[name].append(own.clear_places)
        return PremiumList(self.book.numbers, amounts, {name: _places_of(own) for name, own in places.items()})

    def worksheet(self, manual: Manual, number: str) -> PolicyWorksheet:
        """One policy's worksheet. The other policies need not have a rate."""
        book, coverages = self.book, coverages_of_rows(manual, self.book)
        found = np.flatnonzero(book.numbers == number.strip())
        if not len(found):
            near = nearest(number, book.numbers[:10_000].tolist(), cutoff=0.85)
            hint = f". Is it '{near}'?" if near else f". Its first is '{book.numbers[0]}'"
            source = Source(book.source(0, "").file)
            raise InputError(f"there is no policy {quoted(number)}{hint}", code="unknown-policy", source=source)
        risks = [
            Risk(
                {column.heading: column.of_row(row) for column in book.columns.values()},
                (coverages.of_row(row) or "(blank)") if coverages else "",
                book.source(row, ""),
            )
            for row in np.flatnonzero(book.policies == found[0]).tolist()
        ]
        return rate_policy(manual, risks)


def _by_heading(manuals: Sequence[Manual], folders: Sequence[Folder]) -> dict[str, Manual]:
    """The first manual under Premium, and each other under its name, with its folder's if that is needed."""
    found, names = {PREMIUM: manuals[0]}, [POLICY, PREMIUM, *manuals[0].coverages, *(own.name for own in manuals)]
    for manual, folder in zip(manuals[1:], folders[1:], strict=True):
        heading = manual.name if names.count(manual.name) == 1 else f"{manual.name} ({Path(folder).resolve().name})"
        found[f"{heading} {len(found)}" if heading in found else heading] = manual
    return found


def _places_of(each: Sequence[int | None]) -> int | None:
    """The places that show a whole column, from those of its parts. Cents are shown whole."""
    known = [places for places in each if places is not None and places <= _MOST_PLACES]
    if len(known) < len(each):
        return None
    return max(*known, 2) if any(known) else 0
