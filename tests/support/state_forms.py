"""Synthetic blank forms, of no real state. `python -m tests.support.state_forms` writes the sample's again."""

import io
from datetime import datetime

import pikepdf
import xlsxwriter
from pikepdf import Array, Dictionary, Name

from tests.support.filings import STATES

SAMPLE_FORMS = STATES / "multistate" / "SYNTHETIC-AUTO" / "shared" / "forms"
MACROS = b"Synthetic bytes that stand for a VBA project"
_CHANGE, _DOLLARS, _DATE = "+0.0%;-0.0%;0.0%", "$#,##0;-$#,##0", "mm/dd/yyyy"
_NOTICE = "Synthetic example. It is the form of no real state."


def workbook_form(*, macros=False):
    """A protected sheet with a chart, a text box, validation, a defined name and formulas of its own."""
    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"created": datetime(2026, 1, 1)})
    sheet, bold = book.add_worksheet("Form"), book.add_format({"bold": True})

    def entry(shown="General"):
        return book.add_format({"num_format": shown, "locked": False, "border": 1, "bg_color": "#FFF9E5"})

    sheet.set_column("A:A", 34)
    sheet.set_column("B:C", 19)
    sheet.fit_to_pages(1, 1)
    sheet.write("A1", "Summary of a rate filing", book.add_format({"bold": True, "font_size": 14}))
    sheet.insert_textbox("A2", _NOTICE, {"width": 500, "height": 28})
    for row, label in enumerate(["Company", "State", "Filing number", "Kind of change"], 3):
        sheet.write(row, 0, label)
        sheet.merge_range(row, 1, row, 2, "", entry())
    items = {"Rates start on": _DATE, "Overall change": _CHANGE, "Last change": _CHANGE, "Date of last change": _DATE}
    for row, (label, shown) in enumerate(items.items(), 7):
        sheet.write(row, 0, label)
        sheet.write_blank(row, 1, None, entry(shown))
    sheet.data_validation("B7", {"validate": "list", "source": ["Increase", "Decrease", "No change"]})
    sheet.data_validation("B9", {"validate": "decimal", "criteria": "between", "minimum": -1, "maximum": 1})
    book.define_name("Overall", "=Form!$B$9")
    sheet.write("A13", "Coverage", bold)
    sheet.write_row("B13", ["Premium", "Change"], book.add_format({"bold": True, "align": "right"}))
    for row in range(13, 18):
        for column, shown in enumerate(["General", _DOLLARS, _CHANGE]):
            sheet.write_blank(row, column, None, entry(shown))
    sheet.write("A19", "All coverages", bold)
    sheet.write_formula("B19", "=SUM(B14:B18)", book.add_format({"bold": True, "num_format": _DOLLARS}), 0)
    average = '=IF(B19=0,"",SUMPRODUCT(B14:B18,C14:C18)/B19)'
    sheet.write_formula("C19", average, book.add_format({"bold": True, "num_format": _CHANGE}), "")
    chart = book.add_chart({"type": "column"})
    chart.add_series({"name": "Change by coverage", "categories": "=Form!$A$14:$A$18", "values": "=Form!$C$14:$C$18"})
    chart.set_legend({"none": True})
    chart.set_x_axis({"label_position": "low"})
    chart.set_y_axis({"num_format": "0%"})
    sheet.insert_chart("A21", chart)
    sheet.protect()
    if macros:
        book.add_vba_project(io.BytesIO(MACROS), is_stream=True)
    book.close()
    return content.getvalue()


class PdfSheet:
    """A page of labels, each with a field beside it."""

    def __init__(self, title="Transmittal of a rate filing"):
        self.pdf = pikepdf.new()
        self.page = self.pdf.add_blank_page()
        font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica, Encoding=Name.WinAnsiEncoding)
        self.page.Resources, self.page.Annots = Dictionary(Font=Dictionary(Helv=font)), Array()
        self.pdf.Root.AcroForm = Dictionary(Fields=Array(), DA="/Helv 10 Tf 0 g", DR=self.page.Resources)
        self.marks, self.y = [], 730
        self.label(title, size=16)
        self.y -= 18
        self.label(_NOTICE)
        self.y -= 14

    def label(self, text, x=72, size=10):
        self.marks.append(f"BT /Helv {size} Tf {x} {self.y + 5} Td ({text}) Tj ET")

    def widget(self, x, width, height=18, **keys):
        box = [x, self.y, x + width, self.y + height]
        widget = Dictionary(Type=Name.Annot, Subtype=Name.Widget, Rect=box, F=4, MK=Dictionary(BC=[0.5]), **keys)
        self.page.Annots.append(widget := self.pdf.make_indirect(widget))
        return widget

    def field(self, name, label="", kind="/Tx", x=260, width=280, height=18, **keys):
        if label:
            self.y -= height + 8
            self.label(label)
        self.pdf.Root.AcroForm.Fields.append(self.widget(x, width, height, T=name, FT=Name(kind), **keys))

    def options(self, name, label, choices):
        self.y -= 26
        self.label(label)
        group = self.pdf.make_indirect(Dictionary(T=name, FT=Name.Btn, Ff=1 << 15, Kids=Array()))
        for at, choice in enumerate(choices):
            self.label(choice, x=284 + 90 * at)
            frame, box = b"0.5 G 0.5 0.5 17 17 re S", {"Subtype": Name.Form, "BBox": [0, 0, 18, 18]}
            looks = {f"/{choice}": frame + b" 5 5 8 8 re f", "/Off": frame}
            drawn = Dictionary({state: self.pdf.make_stream(marks, **box) for state, marks in looks.items()})
            group.Kids.append(self.widget(260 + 90 * at, 18, Parent=group, AS=Name.Off, AP=Dictionary(N=drawn)))
        self.pdf.Root.AcroForm.Fields.append(group)

    def content(self, **saving):
        self.page.Contents = self.pdf.make_stream("\n".join(self.marks).encode())
        content = io.BytesIO()
        self.pdf.save(content, **(saving or {"deterministic_id": True}))
        return content.getvalue()


def pdf_form():
    """Text fields, a comb, a list, option buttons, a check box, a paragraph and numbered rows."""
    sheet = PdfSheet()
    sheet.field("company", "Company")
    sheet.field("state", "State", width=36, MaxLen=2, Ff=1 << 24)
    sheet.field("kind", "Kind of filing", "/Ch", width=120, Ff=1 << 17, Opt=[["R", "Rate"], ["U", "Rule"]])
    sheet.field("start", "Rates start on", width=120, Q=2)
    sheet.field("change", "Overall change", width=120, Q=2)
    sheet.options("direction", "Direction", ["Increase", "Decrease"])
    sheet.field("flex", "Twelve months' changes are within 5%", "/Btn", width=18)
    sheet.field("remarks", "Description", height=44, Ff=1 << 12)
    for row in range(1, 6):
        sheet.field(f"coverage{row}", f"Coverage {row}, and its change", width=190)
        sheet.field(f"change{row}", x=460, width=80, Q=2)
    return sheet.content()


if __name__ == "__main__":
    SAMPLE_FORMS.mkdir(exist_ok=True)
    (SAMPLE_FORMS / "rate-summary.xlsx").write_bytes(workbook_form())
    (SAMPLE_FORMS / "transmittal.pdf").write_bytes(pdf_form())
