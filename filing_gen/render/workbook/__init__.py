"""The circular as a live workbook: every computed cell is a formula, with its value stored."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from filing_gen.document import Identity, Outline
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
from .placement import CHECKS, CONTENTS, INPUTS, WORKINGS, PlacedSheet, Placement, place_sheets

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
    """The workbook as a file. `only` keeps the pages with those keys, and what they rest on.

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
    ordered = in_order_of_calculation([*placement.shown, *_charted(placed), *(check.holds for check in checks)])
    formulas = CellFormulas(placement, placed, ordered)
    formulas.name_assumptions(settings)
    formulas.work_out()

    book = _empty_book(identity)
    contents = book.add_sheet(CONTENTS)
    # Charts and checks can add rows to the workings, so they come before any sheet is written.
    for exhibit in placed:
        _add_sheet_with_charts(book, exhibit, formulas)
    live = [LiveCheck(c.label, formulas.test(c.holds, CONTENTS, c.label), bool(c.holds.value)) for c in checks]
    titles = _write_figures(book, placed, outline, formulas)
    visible = {name: sheet.width for name, sheet in book.sheets.items()}

    measures = book.add_sheet(CHECKS)
    writer = CheckWriter(book.sheets, placement.homes, ordered)
    live += writer.write(placed, _ranges_of_settings(formulas.names, settings, measure_of), tables)
    frame_checks(measures, _CHECKS_TITLE, identity, rows=writer.row)
    failed = write_contents(contents, identity, live, titles | {CHECKS: _CHECKS_TITLE})
    names = {name: placement.homes[figure].fixed for figure, name in formulas.names.items()}
    names[FAILED_CHECKS] = failed.fixed
    for name, cell in names.items():
        book.writer.define_name(name, cell)
    write_as_built(book, identity, visible | {CONTENTS: contents.width, CHECKS: measures.width}, names)
    return book.content(), placement


def _charted(placed: Sequence[PlacedSheet]) -> list[Figure]:
    charts = [chart for sheet in placed for _, chart in sheet.charts]
    return [point for chart in charts for series in chart.series for point in series.points]


def _empty_book(identity: Identity) -> Book:
    title = f"{identity.state_name} {identity.line}, filing {identity.filing_label}"
    fingerprint = f"Fingerprint of the inputs: {identity.fingerprint}" if identity.fingerprint else ""
    return Book(title, author=identity.filer, date=identity.date, comments=fingerprint)


def _add_sheet_with_charts(book: Book, exhibit: PlacedSheet, formulas: CellFormulas) -> None:
    sheet = book.add_sheet(exhibit.name)
    beside = WORKINGS if exhibit.only_repeats else exhibit.name
    for row, chart in exhibit.charts:
        points = [formulas.chart_series(beside, series.points, chart.x_labels) for series in chart.series]
        sheet.cells.insert_chart(row, 0, draw_chart(book, chart, points))


def _write_figures(
    book: Book, placed: Sequence[PlacedSheet], outline: Outline, formulas: CellFormulas
) -> dict[str, str]:
    """Writes the exhibits, and the lists of inputs and workings. Gives each sheet's title by its name."""
    titles = {}
    for exhibit in placed:
        titles[exhibit.name] = outline.name(exhibit.page)
        write_exhibit(book.sheets[exhibit.name], exhibit, outline, formulas)
    for name, title in _LISTS.items():
        if formulas.listed.get(name):
            titles[name] = title
            write_list(book.add_sheet(name), title, outline.identity, formulas)
    return titles


def _ranges_of_settings(
    names: Mapping[Figure, str], settings: Mapping[str, Figure], measure_of: MeasureOf | None
) -> dict[str, Measure]:
    """The range of each setting that has one, by the setting's name in Excel."""
    if measure_of is None:
        return {}
    return {
        name: measure for figure, name in names.items() if figure.id in settings and (measure := measure_of(figure.id))
    }
