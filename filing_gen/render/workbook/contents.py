"""The Contents sheet, with the key and the live checks, and the frame of the Checks sheet."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Identity

from .checks import CHECK_WIDTHS, LiveCheck
from .exhibit_sheet import write_head
from .placement import CONTENTS, TITLE_ROWS, Address
from .printing import page_breaks, printed_width, set_up_printing
from .sheets import BookSheet, lines_needed
from .styles import KEY

_WIDTHS = (31, 69)
_ADVICE = (
    "Titles and notes are text as built: build the filing again to bring them up to date.",
    "To keep your edits, run: filing-gen amend FILING --from-workbook THIS_FILE --to NEW_FOLDER",
    "Hidden rows and columns, and one hidden sheet, serve that command and the checks. Leave them in place.",
)


def write_contents(
    sheet: BookSheet, identity: Identity, checks: Sequence[LiveCheck], titles: Mapping[str, str]
) -> Address:
    """Writes the Contents sheet, and gives the cell that counts the failed checks. `titles` are by sheet."""

    def explain(row: int, text: str) -> None:
        sheet.text(row, 1, text, "wrap", "indented")
        sheet.fit_row(row, lines_needed(text, _WIDTHS[1]))

    sheet.add_columns(_WIDTHS)
    write_head(sheet, "Contents", identity, _WIDTHS)
    sheet.text(TITLE_ROWS, 0, "Cell styles", "caption")
    for row, (style, meaning) in enumerate(KEY.items(), TITLE_ROWS + 1):
        sheet.text(row, 0, style.capitalize(), style)
        explain(row, meaning)
    for row, advice in enumerate(_ADVICE, TITLE_ROWS + 1 + len(KEY)):
        explain(row, advice)

    first = row + 3
    last = first + len(checks) - 1
    sheet.text(first - 1, 0, "Checks", "caption")
    stale = {"type": "text", "criteria": "begins with", "value": "STALE", "format": sheet.styles("stale")}
    sheet.cells.conditional_format(first, 0, last, 0, stale)
    for row, check in enumerate(checks, first):
        formula = f'=IF(IFERROR({check.test},FALSE),"OK","{check.alarm}")'
        sheet.value(row, 0, "OK" if check.holds else check.alarm, formula=formula)
        explain(row, check.label[:1].upper() + check.label[1:])
    failed = Address(CONTENTS, last + 1, 0)
    count = f'=COUNTIF(A{first + 1}:A{last + 1},"<>OK")' if checks else ""
    sheet.value(failed.row, 0, float(sum(not check.holds for check in checks)), "left", formula=count)
    explain(failed.row, "Checks that fail")

    sheet.text(last + 3, 0, "Sheets", "caption")
    for row, (name, title) in enumerate(titles.items(), last + 4):
        sheet.link(row, 0, name, name)
        explain(row, title)
    blocks = [range(last + 2), range(last + 3, row + 1)]
    sheet.cells.set_h_pagebreaks(page_breaks(blocks, sheet.height_of, printed_width(_WIDTHS)))
    set_up_printing(sheet, _WIDTHS, rows=row + 1)
    return failed


def frame_checks(sheet: BookSheet, title: str, identity: Identity, *, rows: int) -> None:
    """The title and headings of the Checks sheet."""
    sheet.add_columns(CHECK_WIDTHS)
    write_head(sheet, title, identity, CHECK_WIDTHS)
    for column, heading in enumerate(("Cells", "Now", "As built", "Result")):
        sheet.text(TITLE_ROWS, column, heading, "header", "right" if column > 0 else "")
    moved = {"type": "cell", "criteria": "==", "value": '"Moved"', "format": sheet.styles("stale")}
    sheet.cells.conditional_format(TITLE_ROWS + 1, 3, rows, 3, moved)
    sheet.cells.freeze_panes(TITLE_ROWS + 1, 0)
    sheet.cells.repeat_rows(TITLE_ROWS)
    set_up_printing(sheet, CHECK_WIDTHS, rows=rows)
