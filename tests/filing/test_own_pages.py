"""Pages that filing.yaml adds, starting from the example in docs/own-pages.md. All their content is synthetic."""

import io
import re
import shlex
from datetime import date
from pathlib import Path

import openpyxl
import pdfplumber
import pikepdf
import pytest

import filing_gen
from filing_gen.document import cell_text
from filing_gen.render.pdf.engine import import_weasyprint
from tests.support.filings import ROOT

MANUAL = (ROOT / "docs/own-pages.md").read_text(encoding="utf-8")


def study(words="Roads were closed"):
    """Two sheets, the second shown on its side."""
    html = f'<p>{words}</p><p style="break-before: page">Second sheet</p>'
    made = io.BytesIO()
    with pikepdf.open(io.BytesIO(import_weasyprint().HTML(string=html).write_pdf())) as pdf:
        pdf.pages[1].obj.Rotate = 90
        pdf.save(made)
    return made.getvalue()


@pytest.fixture
def own(mine):
    for name, content in re.findall(r"`mine/([\w/.]+)`[^`]*?\n```\w+\n(.*?)```", MANUAL, re.DOTALL):
        (mine / name).parent.mkdir(exist_ok=True)
        with (mine / name).open("a", encoding="utf-8") as file:
            file.write(content)
    (mine / "study.pdf").write_bytes(study())
    return mine


def table_of(folder, **settings):
    overrides = {f"pages.large_losses.{key}": value for key, value in {"places": None, **settings}.items()}
    (table,) = filing_gen.calculate(filing_gen.load(folder, overrides)).outline.pages["own.large_losses"].tables()
    return table


def printed(table):
    return [[cell_text(cell) for cell in row.cells] for row in table.rows]


def test_the_manuals_example_is_numbered_linked_and_bound_in(run, own):
    (command,) = re.findall(r"^filing-gen (.*)", MANUAL, re.MULTILINE)
    result = run(*shlex.split(command), "--jobs", 1)
    assert result.exit_code == 0
    assert not re.search("large_losses|storms|study", result.stderr)
    number = filing_gen.calculate(own).outline.numbers["own.large_losses"]
    with pdfplumber.open("output/SC/mine/SC-mine-extract.pdf") as pdf:
        shared, first, second = (page.extract_text() for page in pdf.pages)
        assert [page.width > page.height for page in pdf.pages] == [False, False, True]
        assert len(pdf.pages[0].annots) == 3
    assert all(line in shared for line in ("A-17 2018 $412,000 61.5%", "Total $670,000 100.0%", "“The winter storms”"))
    assert f"claims of Exhibit {number}, the change is +39.9%. See also Exhibit X1." in shared
    assert all(line in first for line in ("Exhibit X1", "Study of road closures", "Roads were closed", "Page 2 of 3"))
    assert "Exhibit X1, continued" in second


def test_our_exhibits_keep_their_numbers_unless_a_page_is_put_among_them(own):
    def outline(overrides):
        return filing_gen.calculate(filing_gen.load(own, overrides)).outline

    plain = outline({"pages": None})
    assert plain.numbers.items() < outline({}).numbers.items()
    moved = outline({"pages.large_losses.after": "B1", "pages.storms.after": "B1"})
    keys = list(moved.pages)
    assert moved.numbers["own.large_losses"] == "B2"
    assert keys[keys.index("own.large_losses") + 1] == "own.storms"


def test_a_change_to_any_of_them_is_diffed_and_a_copy_has_none(own, tmp_path, edit):
    copy = filing_gen.init(tmp_path / "copy", own).folder
    assert [page.key for page in filing_gen.diff(own, copy).changed_pages if page.key.startswith("own.")] == []
    edit(copy / "large_losses.csv", "412,000", "413,000")
    edit(copy / "templates/storms.html", "With the", "Given the")
    (copy / "study.pdf").write_bytes(study("Roads were open"))
    changed = {page.key: page for page in filing_gen.diff(own, copy).changed_pages}
    assert [figure.id for figure in changed["own.large_losses"].figures] == ["own.large_losses.a_17.paid"]
    assert changed["own.storms"].wording[0].new.startswith("Effect: Given the")
    assert changed["own.study"].wording[0].new == "Sheet 1: Roads were open"


def test_an_amendment_keeps_them_under_the_same_numbers_and_can_replace_or_drop_one(run, own):
    assert run("amend", own, "--to", "amended", "--cap", "12%").exit_code == 0
    filed, amended = filing_gen.calculate(own).outline, filing_gen.calculate("amended").outline
    assert filed.numbers.items() < amended.numbers.items()
    assert amended.pages["own.study"].attachment == filed.pages["own.study"].attachment
    Path("amended/large_losses.csv").write_text("Claim,Share\nC-03,100%\n")
    with Path("amended/filing.yaml").open("a", encoding="utf-8") as file:
        file.write("pages:\n  large_losses: {notes: Restated.}\n  storms:\n")
    changed = filing_gen.calculate("amended").outline
    assert "own.storms" not in changed.pages
    assert printed(*changed.pages["own.large_losses"].tables()) == [["C-03", "100.0%"]]


def test_a_worksheet_keeps_its_title_totals_notes_dates_and_codes(own):
    (own / "large_losses.csv").unlink()
    book = openpyxl.Workbook()
    for row in (
        ["Amounts in thousands"],
        ["Claim", "Class code", "Closed", "Paid ($)", "Factor", "Ratio"],
        ["Open claims"],
        ["A", 10010, date(2019, 3, 14), 1234567, 1.2, 2 / 3],
        ["A", 702, None, -2000, 1.125, "n/a"],
        ["Total", None, None, 1232567],
        [],
        ["Source: made up for this test"],
    ):
        book.active.append(row)
    book.save(own / "large_losses.xlsx")
    table = table_of(own)
    assert (table.title, table.notes[0]) == ("Amounts in thousands", "Source: made up for this test")
    assert [row.style for row in table.rows] == ["heading", "body", "body", "total"]
    assert printed(table)[1:] == [
        ["A", "10010", "03/14/2019", "1,234,567", "1.200", "0.667"],
        ["A", "702", "", "−2,000", "1.125", "n/a"],
        ["Total", "", "", "1,232,567", "", ""],
    ]


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("Item;A;B\nx;1,234;1.234\n", ["1,234", "1.234"]),
        ('Item,A,B,C,D\nx,(5),007,"1,23",+.5%\n', ["(5)", "007", "1,23", "+0.5%"]),
    ],
)
def test_a_number_that_might_be_misread_prints_as_it_was_written(own, text, cells):
    (own / "large_losses.csv").write_text(text)
    table = table_of(own)
    assert printed(table) == [["x", *cells]]
    assert len(list(table.figures())) == cells.count("+0.5%")


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("storms.section", "Q", "or a section_title"),
        ("storms.section_title", "Mine", "Choose another letter"),
        ("storms.after", "A1", "expected a page of Section B: B1"),
        ("storms.pdf", "study.pdf", "expected either pdf"),
        ("storms.notes", "A note.", "only for a page with a table"),
        ("large_losses.table", "large_loses", "Is mine/large_losses.csv meant"),
        ("large_losses.places.Shares", "2", "expected one of the table's headings"),
        ("study.pdf", "../mine/study.pdf", "directly in the filing's folder"),
        ("study.pdf", "filing.yaml", "not readable as a PDF"),
        ("storms.memorandum", "storm.html", "storm.html is not in a template folder"),
    ],
)
def test_a_mistake_is_named(own, key, value, message):
    with pytest.raises(filing_gen.FilingError, match=re.escape(message)):
        filing_gen.calculate(filing_gen.load(own, {f"pages.{key}": value})).describe()


def test_a_protected_pdf_is_refused(own):
    with pikepdf.open(io.BytesIO(study())) as pdf:
        pdf.save(Path(own, "study.pdf"), encryption=pikepdf.Encryption(owner="synthetic", user=""))
    with pytest.raises(filing_gen.FilingError, match=r"line \d+: pages.study.pdf: .* is protected"):
        filing_gen.calculate(own)
