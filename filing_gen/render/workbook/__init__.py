"""The circular as a live workbook: every computed cell is a formula, with its value stored."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from filing_gen.document import Outline
from filing_gen.figures import Check, Figure
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.figures.solving import in_order_of_calculation
from filing_gen.inputs import DataTable
from filing_gen.inputs.values.measures import Measure

from .as_built import write_as_built
from .book import Book
from .charts import draw_chart
from .checks import CheckWriter, LiveCheck
from .contents import frame_checks, write_contents
from .exhibit_sheet import write_exhibit, write_list
from .formulas import FAILED_CHECKS, CellFormulas
from .placement import CHECKS, CONTENTS, INPUTS, WORKINGS, Placement, place_sheets

MeasureOf = Callable[[str], Measure | None]
_LISTS = {INPUTS: "Settings, and inputs that no exhibit shows", WORKINGS: "Steps for the summary and the checks"}
_CHECKS_TITLE = "What the checks measure"


def write_workbook(
    outline: Outline,
    settings: Mapping[str, Figure],
    checks: Sequence[Check],
    only: Collection[str] | None = None,
    *,
    measure_of: MeasureOf | None = None,
    tables: Iterable[DataTable] = (),
) -> bytes:
    """The file. `only` keeps the pages with those keys, and what they rest on.

    `measure_of` gives a setting's range by its id, and `tables` have the rules for their cells, both for the checks.
    """
    return lay_out_workbook(outline, settings, checks, only, measure_of=measure_of, tables=tables)[0]


@collector_paused()
def lay_out_workbook(
    outline: Outline,
    settings: Mapping[str, Figure],
    checks: Sequence[Check],
    only: Collection[str] | None = None,
    *,
    measure_of: MeasureOf | None = None,
    tables: Iterable[DataTable] = (),
) -> tuple[bytes, Placement]:
    """The workbook, and where each figure is in it."""
    identity = outline.identity
    placed = [sheet for sheet in place_sheets(outline) if only is None or sheet.page.key in only]
    placement = Placement(placed)
    charted = (point for sheet in placed for _, chart in sheet.charts for s in chart.series for point in s.points)
    ordered = in_order_of_calculation([*placement.shown, *charted, *(check.holds for check in checks)])
    formulas = CellFormulas(placement, placed, ordered)
    formulas.name_assumptions(settings)
    formulas.work_out()

    title = f"{identity.state_name} {identity.line}, filing {identity.filing_label}"
    fingerprint = f"Fingerprint of the inputs: {identity.fingerprint}" * bool(identity.fingerprint)
    book = Book(title, author=identity.filer, date=identity.date, comments=fingerprint)
    contents = book.add_sheet(CONTENTS)
    for exhibit in placed:
        sheet, beside = book.add_sheet(exhibit.name), WORKINGS if exhibit.only_repeats else exhibit.name
        for row, chart in exhibit.charts:
            points = [formulas.chart_series(beside, series.points, chart.x_labels) for series in chart.series]
            sheet.cells.insert_chart(row, 0, draw_chart(book, chart, points))
    live = [LiveCheck(c.label, formulas.test(c.holds, CONTENTS, c.label), bool(c.holds.value)) for c in checks]

    titles = {exhibit.name: outline.name(exhibit.page) for exhibit in placed}
    for exhibit in placed:
        write_exhibit(book.sheets[exhibit.name], exhibit, outline, formulas)
    for name in filter(formulas.listed.get, _LISTS):
        titles[name] = _LISTS[name]
        write_list(book.add_sheet(name), titles[name], identity, formulas)
    visible = {name: sheet.width for name, sheet in book.sheets.items()}

    measures = book.add_sheet(CHECKS)
    writer = CheckWriter(book.sheets, placement.homes, ordered)
    named = {name: figure for figure, name in formulas.names.items() if figure.id in settings}
    ranges = {name: measure for name, figure in named.items() if measure_of and (measure := measure_of(figure.id))}
    live += writer.write(placed, ranges, tables)
    frame_checks(measures, _CHECKS_TITLE, identity, rows=writer.row)
    failed = write_contents(contents, identity, live, titles | {CHECKS: _CHECKS_TITLE})
    names = {name: placement.homes[figure].fixed for figure, name in formulas.names.items()}
    names[FAILED_CHECKS] = failed.fixed
    for name, cell in names.items():
        book.writer.define_name(name, cell)
    write_as_built(book, identity, visible | {CONTENTS: contents.width, CHECKS: measures.width}, names)
    return book.content(), placement
