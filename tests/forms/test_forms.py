"""A state's forms, filled from a small synthetic filing and read back."""

import io
import shutil
from datetime import datetime
from zipfile import ZipFile

import openpyxl
import pikepdf
import pypdfium2
import pytest
import xlsxwriter
from pikepdf import Dictionary, Name

import filing_gen
from filing_gen.building.sources import sources_digest
from filing_gen.building.watch import saves
from filing_gen.figures import FilingError
from tests.lines.adoption.common import adoption
from tests.support.filings import calculate
from tests.support.small_company import write_company, write_with_book
from tests.support.state_forms import MACROS, PdfSheet, pdf_form, workbook_form

COVERAGES = {"Form!A14": "coverage", "Form!B14": "coverage.weight", "Form!C14": "{coverage}.rate_change"}


def with_form(tmp_path, content, file="form.xlsx", **form):
    folder = write_company(tmp_path / "filing", forms={"summary": {"file": file, **form}})
    (folder / file).parent.mkdir(exist_ok=True)
    (folder / file).write_bytes(content)
    return folder


def filled(tmp_path, content, file="form.xlsx", **form):
    calculation = calculate(with_form(tmp_path, content, file, **form))
    return calculation, calculation.forms[file].content()


def cells_of(content, name="Form"):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=True)[name]


def codes(calculation):
    return [own.code for own in calculation.findings if own.code.startswith(("form", "unknown-table"))]


def plain_form(formats=None, cells=None, **options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        sheet = book.add_worksheet("Form")
        sheet.set_column("E:F", 12, book.add_format({"num_format": "0.0%"}))
        for cell, shown in (formats or {}).items():
            sheet.write_blank(cell, None, book.add_format({"num_format": shown}))
        for cell, value in (cells or {}).items():
            sheet.write(cell, value, None, *([999] if str(value)[0] in "={" else []))
    return content.getvalue()


def test_a_macro_workbook_with_a_chart_validation_and_protection_comes_back_whole(tmp_path):
    blank = workbook_form(macros=True)
    cells = {"Form!B4": "filer.name", "Overall": "statewide.change", "'Form'!$B$8": "renewal_date"}
    rows = {"for_each": "coverage", "room": 5, "cells": COVERAGES}
    calculation, content = filled(tmp_path, blank, "form.xlsm", cells=cells, rows=rows, agrees={"C19": "rate_change"})
    before, after = ZipFile(io.BytesIO(blank)), ZipFile(io.BytesIO(content))
    assert after.namelist() == before.namelist()
    changed = {name for name in before.namelist() if before.read(name) != after.read(name)}
    assert changed == {"xl/workbook.xml", "xl/worksheets/sheet1.xml"}
    assert after.read("xl/vbaProject.bin") == MACROS
    ends = [archive.read("xl/worksheets/sheet1.xml").partition(b"</sheetData>")[2] for archive in (before, after)]
    assert ends[0] == ends[1]
    assert all(part in ends[1] for part in (b"<sheetProtection", b"<dataValidation ", b"<drawing"))
    sheet, change = cells_of(content), float(calculation.figures["statewide.change"].value)
    assert (sheet["B4"].value, sheet["B8"].value) == ("Example Mutual", datetime(2025, 1, 1))
    assert [sheet["B9"].value, sheet["C19"].value] == pytest.approx([change, change])
    assert codes(calculation) == []


@pytest.mark.parametrize(
    ("shown", "formula", "held", "is_queried"),
    [
        ("0.0%", "expense.variable", 0.25, False),
        ('0.0"%"', "expense.variable", 25, False),
        ('0.0"%"', "expense.variable * 100", 25, False),
        ("0.0", "expense.variable * 100", 25, False),
        ("@", "expense.variable", "25.0%", False),
        ("0.00", {"formula": "expense.variable", "format": "factor"}, 0.25, False),
        ("0.00", {"formula": "expense.variable / 3", "places": 2}, 0.08, False),
        ("0.0", "expense.variable", 0.25, True),
        ("General", "expense.variable + expense.profit", 0.3, True),
        ("0.0%", "expense.profit * 100", 5, True),
        ("0.00", "effective_date", 45658, True),
        ("General", "effective_date + 30", datetime(2025, 1, 31), False),
        ("General", "effective_date - date", 214, False),
        ("General", '"Expense is " & expense.variable & IF(state = "CO", " here", "")', "Expense is 25.0% here", False),
        ("General", "expense.profit > 1%", "Yes", False),
        ("General", "sample", "No", False),
        ("General", {"text": "=1 & <two>"}, "=1 & <two>", False),
        ("General", {"formula": "last_change.change", "otherwise": "None"}, "None", False),
    ],
)
def test_a_value_arrives_as_its_cell_expects_or_is_queried(tmp_path, shown, formula, held, is_queried):
    calculation, content = filled(tmp_path, plain_form({"B2": shown}), cells={"Form!B2": formula})
    assert cells_of(content)["B2"].value == held
    assert codes(calculation) == (["form-format"] if is_queried else [])


def test_a_new_cell_takes_its_columns_format_and_dates_follow_the_workbooks_calendar(tmp_path):
    blank = plain_form(cells={"G9": "End", "IV65536": "Stray"}, date_1904=True)
    calculation, content = filled(tmp_path, blank, cells={"F9": "expense.profit", "H12": "date", "A1": "state"})
    sheet = cells_of(content)
    assert (sheet["F9"].number_format, sheet["H12"].value, sheet["A1"].value) == ("0.0%", datetime(2024, 6, 1), "CO")
    assert codes(calculation) == []


def test_no_formula_keeps_its_old_result(tmp_path):
    formulas = {
        "A1": '=IF(E1="","",ROUND(1/(1-SUM(E1:E3)),3))',
        "A2": "=VLOOKUP(E1,E1:F2,2)",
        "A3": "=A2+1",
        "A4": "{=SUM(E1:E2*2)}",
        "A5": '=IF(F1="","None",F1)',
        "A6": "=AVERAGE(E1:E3)",
    }
    cells = {"E1": "expense.variable", "E2": "expense.profit"}
    agrees = {"A1": "1 / expense.permissible", "A3": "1", "A6": "expense.variable"}
    calculation, content = filled(tmp_path, plain_form(cells=formulas), cells=cells, agrees=agrees)
    assert [cells_of(content)[cell].value for cell in formulas] == [1.429, None, None, None, "None", 0.15]
    assert codes(calculation) == ["form-result-unchecked", "form-disagrees"]
    assert "comes to 15.0%, but the filing has 25.0%" in calculation.warnings[-1]


def test_rows_for_years_run_down_or_across_and_spare_ones_are_emptied(tmp_path):
    premium = "experience.earned_premium.{year}"
    rows = [
        {"for_each": "year", "room": 6, "cells": {"A1": "year", "B1": premium}},
        {
            "for_each": "year",
            "latest": 2,
            "latest_first": True,
            "across": True,
            "cells": {"A9": "year", "A10": premium},
        },
    ]
    _, content = filled(tmp_path, plain_form(cells={"B6": 123}), rows=rows)
    sheet = cells_of(content)
    assert [cell.value for cell in sheet["A"][:6]] == [2019, 2020, 2021, 2022, 2023, None]
    assert [cell.value for cell in sheet["B"][4:6]] == [900_000, None]
    assert [cell.value for cell in sheet[9]] == [2023, 2022]


YEARS = {"for_each": "year", "cells": {"Form!A16": "experience.earned_premium.{year}"}}


@pytest.mark.parametrize(
    ("form", "code", "words"),
    [
        ({"cells": {"Form!C19": "1"}}, "form-has-formula", "Form!C19 of form.xlsx has a formula, =IF(B19=0"),
        ({"cells": {"Forms!C7": "1"}}, "missing-cell", "has no sheet 'Forms'. Its sheets are Form"),
        ({"cells": {"Overal": "1"}}, "missing-cell", "Is it Overall?"),
        ({"cells": {"Form!C4": "1"}}, "missing-cell", "is merged into B4"),
        ({"cells": {"Form!B9": "1", "Overall": "1"}}, "form-filled-twice", "Form!B9"),
        ({"cells": {"Form!B9": "statewide.chang"}}, "unknown-figure", "Did you mean statewide.change"),
        ({"cells": {"Form!B9": "last_change.change"}}, "unknown-figure", "give the setting last_change"),
        ({"rows": YEARS}, "form-has-no-room", "Form!A19 of form.xlsx, which has 'All coverages'"),
        ({"rows": YEARS | {"room": 3}}, "form-has-no-room", "add latest: 3"),
        ({"states": ["Colorad"]}, "unknown-state", "Colorad"),
    ],
)
def test_a_fault_is_refused_when_the_filing_is_calculated(tmp_path, form, code, words):
    with pytest.raises(FilingError) as refusal:
        calculate(with_form(tmp_path, workbook_form(), **form))
    assert [finding.code for finding in refusal.value.findings] == [code]
    assert words in str(refusal.value)
    assert "forms.summary" in str(refusal.value)


@pytest.mark.parametrize("file", ["form.xlsx", "form.pdf", "form.xls"])
def test_a_file_that_is_no_form_is_refused(tmp_path, file):
    with pytest.raises(FilingError) as refusal:
        calculate(with_form(tmp_path, b"Not a form", file))
    assert refusal.value.findings[0].code == "unreadable-file"


def test_what_excel_would_not_let_one_type_is_queried(tmp_path):
    cells = {"B7": {"text": "Up"}, "B9": "2", "A3": "state"}
    calculation, _ = filled(tmp_path, workbook_form(), cells=cells)
    assert codes(calculation) == ["form-validation", "form-validation", "form-cell-locked"]


def test_a_form_is_only_for_its_states_and_may_be_named_after_one(tmp_path):
    folder = with_form(tmp_path, workbook_form(), "CO.xlsx")
    shutil.copy(folder / "CO.xlsx", folder / "UT.xlsx")
    own = calculate(folder, **{"forms.summary.file": "{state}.xlsx", "forms.summary.states": "Colorado"})
    assert (list(own.forms), codes(own)) == (["CO.xlsx"], [])
    assert not calculate(folder, **{"forms.summary.states": "UT"}).forms
    assert not calculate(folder, **{"forms.summary.when": "statewide.change > 500%"}).forms


def test_a_form_is_inherited_by_an_amendment_copied_by_init_and_digested(tmp_path):
    folder = with_form(tmp_path, workbook_form(), "forms/form.xlsx", cells={"Form!B9": "statewide.change"})
    filing_gen.amend(folder, tmp_path / "amended", cap="1%")
    assert cells_of(calculate(tmp_path / "amended").forms["form.xlsx"].content())["B9"].value == pytest.approx(0.01)
    filing_gen.init(tmp_path / "copy", like=folder)
    assert list(calculate(tmp_path / "copy").forms) == ["form.xlsx"]
    before = sources_digest(filing_gen.load(folder), {}, [])
    (folder / "forms/form.xlsx").write_bytes(plain_form())
    assert sources_digest(filing_gen.load(folder), {}, []) != before


def test_a_group_has_a_row_for_each_company(tmp_path):
    costs = "Class,Current loss cost,Revised loss cost\nA,100,110\n"
    folder = adoption(tmp_path, loss_costs=costs, book="Policy,Company,Class,Exposure\n1,east,A,3\n2,west,A,10\n")
    (folder / "form.xlsx").write_bytes(plain_form())
    group = {
        "multiplier.companies": {"east": {"name": "East Mutual"}, "west": {"name": "West Co.", "current": "1.600"}}
    }
    cells = {
        "A1": "company",
        "B1": "impact.company.{company}.written_premium",
        "C1": "impact.company.{company}.premium_change",
    }
    rows = {"for_each": "company", "cells": cells}
    calculation = calculate(folder, forms={"summary": {"file": "form.xlsx", "rows": [rows]}}, **group)
    # The rates go from 140 and from 160 to 110 times 1.397, which is 154.
    found = list(cells_of(calculation.forms["form.xlsx"].content()).values)
    assert found == [("East Mutual", 420, 42), ("West Co.", 1600, -60)]
    with pytest.raises(FilingError, match="the form has room for 1"):
        calculate(folder, forms={"summary": {"file": "form.xlsx", "rows": [rows | {"room": 1}]}}, **group)


def test_with_a_book_a_coverages_weight_is_the_books_premium(tmp_path):
    rows = {"for_each": "coverage", "cells": {"A1": "coverage.weight", "B1": "{coverage}.current_premium"}}
    folder = write_with_book(tmp_path / "f", forms={"summary": {"file": "form.xlsx", "rows": [rows]}})
    (folder / "form.xlsx").write_bytes(plain_form())
    assert list(cells_of(calculate(folder).forms["form.xlsx"].content()).values) == [(950_000, 900_000)]


@pytest.mark.parametrize(("held", "expected"), [("State:", ["form-text-replaced"]), ("CO", []), (0, [])])
def test_a_label_that_is_typed_over_is_queried(tmp_path, held, expected):
    calculation, _ = filled(tmp_path, plain_form(cells={"A1": held}), cells={"A1": "state"})
    assert codes(calculation) == expected


def test_a_form_in_a_subfolder_is_watched(tmp_path):
    folder = with_form(tmp_path, plain_form(), "forms/form.xlsx", cells={"A1": "state"})
    watch = saves([folder], seconds=0.01)
    next(watch)
    (folder / "forms/form.xlsx").write_bytes(plain_form(cells={"C1": "New"}))
    (folder / "notes.txt").write_text("So that the watch ends either way.")
    assert "form.xlsx" in [path.name for path in next(watch)]


def stored(content):
    with pikepdf.open(io.BytesIO(content)) as pdf:
        return {field.fully_qualified_name: str(field.value) for field in pdf.acroform.fields}


def shown(content):
    """The page's text once the fields' stored drawings are made part of it."""
    flat = io.BytesIO()
    with pikepdf.open(io.BytesIO(content)) as pdf:
        pdf.flatten_annotations()
        pdf.pages[0].Annots = pikepdf.Array()
        pdf.save(flat)
    return " ".join(pypdfium2.PdfDocument(flat.getvalue())[0].get_textpage().get_text_range().split())


def test_every_kind_of_pdf_field_is_stored_and_drawn(tmp_path):
    fields = {
        "company": "filer.name",
        "kind": {"text": "rate"},
        "start": "effective_date",
        "change": "-expense.profit",
        "direction": {"text": "Decrease"},
        "flex": "expense.profit <= 5%",
    }
    rows = {"for_each": "year", "fields": {"coverage{row}": "year", "change{row}": "experience.earned_premium.{year}"}}
    calculation, content = filled(tmp_path, pdf_form(), "form.pdf", fields=fields, rows=rows)
    values = stored(content)
    assert [values[name] for name in fields] == ["Example Mutual", "R", "01/01/2025", "-5.0%", "/Decrease", "/Yes"]
    assert all(text in shown(content) for text in ("Example Mutual", "01/01/2025", "-5.0%", "2023", "$900,000"))
    assert codes(calculation) == []


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"compny": "state"}, "form.pdf has no field 'compny'. Is it company?"),
        ({"state": "state_name"}, "holds 2 characters"),
        ({"kind": "state"}, "expected one of Rate, Rule"),
        ({"direction": "state"}, "expected Increase or Decrease"),
        ({"flex": "state"}, "expected a test, Yes or No"),
        ({"start": {"text": "many words " * 20}}, "is too small to show"),
        ({"start": {"text": "≤ 5"}}, "cannot show the character ≤"),
    ],
)
def test_what_a_pdf_cannot_hold_is_refused(tmp_path, fields, words):
    with pytest.raises(FilingError) as refusal:
        calculate(with_form(tmp_path, pdf_form(), "form.pdf", fields=fields))
    assert words in str(refusal.value)


def test_a_restricted_pdf_with_scripts_and_xfa_says_what_it_loses(tmp_path):
    sheet = PdfSheet()
    sheet.field("share", "Share", AA=Dictionary(F=Dictionary(S=Name.JavaScript, JS="AFPercent_Format(1, 0);")))
    sheet.field("total", "Total", V="999", AA=Dictionary(C=Dictionary(S=Name.JavaScript, JS="event.value = 1;")))
    sheet.pdf.Root.AcroForm.XFA = sheet.pdf.make_stream(b"<xdp/>")
    blank = sheet.content(encryption=pikepdf.Encryption(owner="synthetic"))
    calculation, content = filled(tmp_path, blank, "form.pdf", fields={"share": "expense.variable"})
    assert stored(content) == {"share": "0.25", "total": ""}
    assert "25.0%" in shown(content)
    assert codes(calculation) == ["form-loses-part"] * 2


def test_a_form_that_is_only_xfa_is_refused(tmp_path):
    sheet = PdfSheet()
    sheet.pdf.Root.AcroForm.XFA = sheet.pdf.make_stream(b"<xdp/>")
    with pytest.raises(FilingError, match="is an XFA form"):
        calculate(with_form(tmp_path, sheet.content(), "form.pdf"))
