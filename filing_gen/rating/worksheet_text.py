"""A policy's worksheet in plain text, for the terminal."""

from collections.abc import Iterator, Sequence

from .pages.words import SIGNS, rounding_words
from .worksheet import Line, PolicyWorksheet, RowWorksheet

_Entry = tuple[str, str, str, str]


def worksheet_text(worksheet: PolicyWorksheet) -> str:
    """Each step with its factor or amount, the premium after it, and what it was looked up by."""
    entries = list(_entries(worksheet))
    widths = [max(len(entry[at]) for entry in entries if entry[2]) for at in range(3)]
    return "\n".join(
        f"{name:<{widths[0]}}  {value:>{widths[1]}}  {premium:>{widths[2]}}  {basis}".rstrip() if premium else name
        for name, value, premium, basis in entries
    )


def _entries(worksheet: PolicyWorksheet) -> Iterator[_Entry]:
    for number, row in enumerate(worksheet.rows, 1):
        if len(worksheet.rows) > 1:
            yield f"Row {number}", "", "", ""
        yield from _row_entries(worksheet, row)
    if len(worksheet.rows) > 1:
        yield "Sum of the rows", "", str(worksheet.total), ""
    yield from _step_entries(worksheet.lines)
    yield "Policy premium", "", str(worksheet.premium), ""


def _row_entries(worksheet: PolicyWorksheet, row: RowWorksheet) -> Iterator[_Entry]:
    manual = worksheet.manual
    for heading, fact in row.facts.items():
        if manual.value_named(heading) is not None:
            yield f"{heading} is {fact}, by the manual", "", "", ""
    for coverage in row.coverages:
        if coverage:
            yield coverage, "", "", ""
        yield from _step_entries([own for own in row.lines if own.coverage == coverage and own.step in manual.steps])
    if len(row.coverages) > 1:
        yield "Sum of the coverages", "", str(row.total), ""
    yield from _step_entries([line for line in row.lines if line.step in manual.risk])


def _step_entries(lines: Sequence[Line]) -> Iterator[_Entry]:
    for line in lines:
        value = f"{SIGNS[line.step.action]} {line.value}".strip() if line.value else ""
        rounding = f"rounded {rounding_words(line.step)}" if line.step.places is not None else ""
        notes = "; ".join(filter(None, (line.basis, rounding))) if line.applies else "does not apply"
        yield f"  {line.step.name}", value, str(line.premium), notes
