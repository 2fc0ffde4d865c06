"""The sheets of a filing's workbook that hold figures: each exhibit with its workings, and the lists."""

from collections.abc import Sequence

from filing_gen.document import Identity, Outline
from filing_gen.figures import Figure

from .formulas import FAILED_CHECKS, CellFormulas
from .placement import CONTENTS, INPUTS, TITLE_ROWS, Address, PlacedSheet
from .printing import page_breaks, printed_width, set_up_printing
from .sheets import BookSheet, lines_needed
from .styles import origin_style
from .tables import keep_headings_in_view, note_columns, write_table

SAMPLE_NOTICE = "Sample filing, not for rating. It is no bureau's, insurer's or publisher's own document."
_ALARM = "A check has failed. See the Contents sheet before you rely on these figures."
_WIDER_THAN_A_SCREEN = 230
_GAP, _VALUE_WIDTH, _ID_WIDTH = 3, 16, 55
_LABEL_WIDTH, _WIDEST_LABEL = 66, 110


def write_head(sheet: BookSheet, title: str, identity: Identity, widths: Sequence[float], *, edition: str = "") -> None:
    """The rows above the content, with a warning that shows once any check fails, and the printed header and footer."""
    line = " · ".join(filter(None, [identity.state_name, identity.line, identity.filing_label, identity.date, edition]))
    notice = _notice(identity)
    noted = note_columns(widths)
    sheet.title(title, noted)
    sheet.across(1, 0, len(noted) - 1, line, "identity", "wrap")
    sheet.fit_row(1, lines_needed(line, sum(noted)))
    if notice:
        sheet.text(2, 0, notice, "identity")
    if sheet.name != CONTENTS:
        sheet.link(3, 0, CONTENTS, "Back to contents")
        sheet.value(3, 1 if widths[0] > 16 else 2, "", "alert", formula=f'=IF({FAILED_CHECKS}>0,"{_ALARM}","")')
    sheet.set_height(3, 24)
    # An ampersand starts a code in a header, and a header holds 255 characters.
    sheet.cells.set_header("&L" + identity.filer[:100].replace("&", "&&") + "&R&A")
    named = " · ".join([identity.state_name, identity.filing_label])[:70].replace("&", "&&")
    sheet.cells.set_footer("&L" + "\n".join(filter(None, [named, notice])) + "&RPage &P of &N")


def _notice(identity: Identity) -> str:
    if identity.sample:
        return SAMPLE_NOTICE
    return "Draft" if identity.status == "draft" else ""


def write_exhibit(sheet: BookSheet, placed: PlacedSheet, outline: Outline, formulas: CellFormulas) -> None:
    """Writes an exhibit's tables, and its workings to the right of them. Only the tables print."""

    def write_figure(row: int, column: int, figure: Figure, *styles: str, mark: str = "") -> None:
        _write_live(sheet, Address(sheet.name, row, column), figure, formulas, styles, mark)

    widths, identity = placed.widths, outline.identity
    sheet.add_columns(widths)
    write_head(sheet, outline.name(placed.page), identity, widths, edition=outline.legend(placed.page))
    for table in placed.tables:
        write_table(sheet, table, widths, write_figure=write_figure, resolve=outline.resolve)
    if listed := formulas.listed[sheet.name]:
        longest = max(len(row.label) for row in listed)
        sheet.add_columns([_GAP, min(max(longest, 12), _WIDEST_LABEL), _VALUE_WIDTH, _ID_WIDTH])
        _write_listed(sheet, formulas, "Workings")
    if placed.only_table:
        keep_headings_in_view(sheet, placed.only_table)
    else:
        sheet.cells.freeze_panes(TITLE_ROWS, 1 if sum(widths) > _WIDER_THAN_A_SCREEN else 0)
        sheet.cells.set_h_pagebreaks(page_breaks(placed.blocks(), sheet.height_of, printed_width(widths)))
    stub = min((table.table.stub for table in placed.tables), default=0)
    set_up_printing(sheet, widths, rows=placed.blocks()[-1].stop, stub=stub)


def write_list(sheet: BookSheet, title: str, identity: Identity, formulas: CellFormulas) -> None:
    """The Inputs or Workings sheet. Its labels, values and ids print, and not its sources."""
    widths = [_LABEL_WIDTH, _VALUE_WIDTH, _ID_WIDTH]
    sheet.add_columns(widths)
    write_head(sheet, title, identity, widths)
    listed = formulas.listed[sheet.name]
    _write_listed(sheet, formulas, "Figure", "wrap")
    for label, _, address in listed:
        sheet.fit_row(address.row, lines_needed(label, _LABEL_WIDTH))
    if sheet.name == INPUTS:
        sheet.add_columns([_ID_WIDTH, _ID_WIDTH])
        sheet.text(TITLE_ROWS, 3, "Source", "header")
        sheet.text(TITLE_ROWS, 4, "Name in formulas", "header")
        for _, figure, address in listed:
            if figure is not None:
                sheet.text(address.row, 3, str(figure.source or ""), "identity")
                sheet.text(address.row, 4, formulas.names.get(figure, ""), "identity")
    sheet.cells.freeze_panes(TITLE_ROWS + 1, 0)
    sheet.cells.repeat_rows(TITLE_ROWS)
    set_up_printing(sheet, widths, rows=TITLE_ROWS + 1 + len(listed))


def _write_listed(sheet: BookSheet, formulas: CellFormulas, heading: str, *label_styles: str) -> None:
    listed = formulas.listed[sheet.name]
    _, top, column = listed[0].address if listed else Address(sheet.name, TITLE_ROWS + 1, 1)
    for at, (text, side) in enumerate(((heading, ""), ("Value", "right"), ("Id", "indented")), column - 1):
        sheet.text(top - 1, at, text, "header", side)
    for label, figure, address in listed:
        sheet.text(address.row, column - 1, label, *label_styles)
        if figure is not None:
            _write_live(sheet, address, figure, formulas)
            if figure.id:
                sheet.text(address.row, column + 1, figure.id, "identity", "indented")


def _write_live(
    sheet: BookSheet,
    address: Address,
    figure: Figure,
    formulas: CellFormulas,
    styles: Sequence[str] = (),
    mark: str = "",
) -> None:
    formula = formulas.content(figure, address)
    origin = "" if formula else origin_style(figure)
    sheet.figure(address.row, address.column, figure, origin, *styles, mark=mark, formula=formula)
