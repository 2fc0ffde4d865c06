"""The workbook's short cut through XlsxWriter changes nothing in the file."""

from filing_gen.render.workbook import book


def written():
    made = book.Book("Synthetic")
    sheet = made.add_sheet("Cells")
    sheet.text(0, 0, "<a> & b", "title")
    for row, value in enumerate([0.0, -1e-9, 1 / 3, 1e21, 7, True, "x < y", ""], 1):
        sheet.value(row, 30, value, "total", formula='=IF(A1<>"<&>",1,2)')
        sheet.value(row, 1, value)
    sheet.cells.write_number(20, 0, 1.5)
    return made.content()


def test_cells_are_written_as_xlsxwriter_writes_them(monkeypatch):
    ours = written()
    monkeypatch.delattr(book._Worksheet, "_write_cell")
    assert ours == written()
