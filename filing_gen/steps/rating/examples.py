"""Rating examples: chosen risks, rated step by step under the current manual and the final one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from filing_gen.document import Cell, Page, Table
from filing_gen.figures import CHANGE, Figure, Format, Scope
from filing_gen.filing.loss_costs import COVERAGE
from filing_gen.inputs import DataRow, Filing, FilingSettings
from filing_gen.inputs.errors import Problems
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.codes import code_ids
from filing_gen.rating.keys import amount_in
from filing_gen.rating.manual import Manual
from filing_gen.rating.pages.worksheets import worksheet_tables
from filing_gen.rating.table_reading import format_as_written
from filing_gen.rating.worksheet import PolicyWorksheet, Risk, rate_policy

from .example_table import DESCRIPTION, EXAMPLE, EXAMPLES


@dataclass(frozen=True)
class Example:
    """A policy to rate. Its figures are named in its `scope`."""

    key: str
    name: str
    description: str
    risks: Sequence[Risk]
    scope: Scope


def read_examples(scope: Scope, filing: Filing[FilingSettings], *manuals: Manual) -> list[Example]:
    """The filing's examples, with the columns that any of these manuals reads. Read them once in a calculation."""
    table = filing.optional_table(EXAMPLES.names)
    if table is None:
        return []
    headings = {heading_key(heading): heading for manual in manuals for heading in manual.columns}
    for heading in headings.values():
        if not table.has(heading):
            raise table.header.missing(heading)
    policies: dict[str, list[DataRow]] = {}
    for row in table.rows:
        policies.setdefault(row.code(EXAMPLE), []).append(row)
    examples = []
    for (name, rows), key in zip(policies.items(), code_ids(policies).values(), strict=True):
        own = scope(f"rating.examples.{key}", f"Rating example {name}")
        risks = [
            _risk(own(f"row_{number}", f"row {number}") if len(rows) > 1 else own, row, headings, manuals)
            for number, row in enumerate(rows, 1)
        ]
        descriptions = dict.fromkeys(row.text(DESCRIPTION) for row in rows if row.has(DESCRIPTION))
        examples.append(Example(key, name, "; ".join(descriptions), risks, own))
    return examples


def _risk(scope: Scope, row: DataRow, headings: Mapping[str, str], manuals: Sequence[Manual]) -> Risk:
    """A row of the table. `headings` are those that the manuals read, by their keys."""
    amounts = {heading_key(heading) for manual in manuals for heading in manual.amount_columns}
    ids, cells = code_ids(headings.values()), dict[str, str | Figure]()
    for key, heading in headings.items():
        is_amount = key in amounts and _is_amount(row.text(heading))
        cells[heading] = _amount(scope("facts"), ids[heading], row, heading) if is_amount else row.text(heading)
    is_for_one = row.has(COVERAGE) and heading_key(COVERAGE) not in headings and manuals[-1].coverages
    return Risk(cells, row.code(COVERAGE) if is_for_one else "", row.header.grid.source(row.line))


def _is_amount(text: str) -> bool:
    """Whether a cell is a number, and not a code such as 01."""
    return amount_in(text) is not None and not (text.startswith("0") and text[1:2].isdigit())


def _amount(scope: Scope, key: str, row: DataRow, heading: str) -> Figure:
    """An amount as one input, which both manuals rate in the workbook."""
    text = row.text(heading)
    format = format_as_written(row.header.notation.respelt(text), currency="$" in text)
    amount = row.number(heading)
    if amount.value % 1 == 0 and not format.percent:
        format = replace(format, places=0)
    # A year has no comma.
    return scope.put(key, amount, heading, replace(format, grouped="," in text or not 1800 <= amount.value < 2200))


def example_pages(examples: Sequence[Example], current: Manual, final: Manual, notes: Sequence[str] = ()) -> list[Page]:
    """A table of the examples' premiums, under which go the `notes`, and then each one's worksheet."""
    rated, problems = [], Problems()
    for example in examples:
        with problems.gathered():
            before = rate_policy(current, example.risks, example.scope("current", "current"))
            rated.append((example, before, rate_policy(final, example.risks, example.scope("proposed", "proposed"))))
    problems.raise_any()
    if not rated:
        return []
    is_described = any(example.description for example in examples)
    labels = [EXAMPLE, DESCRIPTION] if is_described else [EXAMPLE]
    rows = [[*[own.name, own.description][: len(labels)], *_change(own.scope, *both)] for own, *both in rated]
    columns = [*labels, "Current premium", "Proposed premium", "Change", "Percent change"]
    pages = [
        Page(f"rating_examples.{own.key}", _title(own), worksheet_tables(*both), own.description)
        for own, *both in rated
    ]
    return [Page("rating_examples", "Rating examples", [Table(columns, rows, notes=notes, stub=len(labels))]), *pages]


def _title(example: Example) -> str:
    is_number = len(example.name) < 4
    return f"Rating example {example.name}" if is_number else f"Rating example ({example.name})"


def _change(scope: Scope, current: PolicyWorksheet, proposed: PolicyWorksheet) -> list[Cell]:
    was, now = current.premium, proposed.premium
    places = max(premium.format.places for premium in (was, now) if premium.format)
    difference = scope.put("difference", now - was, "change in premium", Format(places, signed=True))
    change = scope.put("change", now / was - 1, "percent change", CHANGE) if was.value else "N/A"
    return [was, now, difference, change]
