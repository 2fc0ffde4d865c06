"""Rows set as lines, shared fonts and balanced sheets, on synthetic tables."""

import io
import os
import random
import shutil
import subprocess
import sys
from decimal import Decimal

import pdfplumber
import pikepdf
import pypdfium2
import pytest
from PIL import ImageChops

from filing_gen.document import (
    Column,
    Identity,
    Kind,
    Marked,
    Outline,
    Page,
    Prose,
    Redline,
    Section,
    Table,
    heading_row,
    total_row,
)
from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure
from filing_gen.inputs.bundled import TEMPLATES
from filing_gen.render.html.pages import PageWriter
from filing_gen.render.html.table_lines import RowSetting, gap, row_setting
from filing_gen.render.layout.table_columns import measure_column
from filing_gen.render.layout.table_layout import fit_table
from filing_gen.render.pdf import Press, write_pdf
from filing_gen.render.pdf.engine import import_weasyprint
from filing_gen.render.prose.environment import Templates
from tests.support.filings import ROOT

CELLS, LINES, DRAWN = RowSetting
IDENTITY = Identity("Synthetic Filer", "ZZ", "Synthetic", "Test line", "ZZ-1", "01/02/2020", "draft", False, False)


def outline_of(*tables):
    pages = [Page(f"page{at}", "Synthetic", [table]) for at, table in enumerate(tables)]
    return Outline(IDENTITY, (), [Section("A", "Tables", pages)])


def figure(value, format=FACTOR):
    return Figure(Decimal(value), format=format)


def long_table(count):
    rows = [[f"Row{n}", figure(n), figure(n * 1001, DOLLARS), figure(f"-0.{n + 1}", CHANGE)] for n in range(count)]
    return Table(["Class", "Factor", "Amount", "Change"], rows)


def mixed_table():
    chance = random.Random(1)
    rows = [
        [f"Row {n}", *(figure(chance.randint(0, 10 ** chance.randint(1, 6)), DOLLARS) for _ in range(5)), None]
        for n in range(12)
    ]
    rows += [
        heading_row("Awkward rows"),
        [
            "<b> & é AVATAR office",
            figure("1.5"),
            None,
            Marked(figure("2.25"), "*"),
            "n/a",
            figure("-0.05", CHANGE),
            "x",
        ],
        ["A label that is far too long to stay on one line of its column " * 3, *[figure(7)] * 5],
        ["Struck", figure(1), figure(2), figure(3), figure(4), figure(5), Redline(figure(8), figure(9))],
        ["See [[page0]]", figure(1), figure(2)],
        total_row("Total", *[figure(123456, DOLLARS)] * 5),
    ]
    return Table(["Name", *(Column(f"Amount {n}", ("All",), n, "(1) × 2") for n in range(5)), "Cost"], rows)


def part(outline, rows=DRAWN, balance=False, key="page0"):
    html = PageWriter(outline, outline.pages[key], Templates(), rows).document()
    return Press(Templates()).order(html, balance)()


def words(pdf):
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        return [word for page in document.pages for word in page.extract_words()]


def sheets(pdf):
    """Each sheet's lines, as pdfium reads them."""
    texts = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    return [[" ".join(line.split()) for line in text.splitlines()] for text in texts]


def user_templates(tmp_path, css):
    (tmp_path / "layout").mkdir()
    (tmp_path / "layout" / "custom.css").write_text(css)
    return Templates([tmp_path])


def test_any_gap_is_filled_to_within_a_hundredth_of_an_em():
    assert all(abs(gap(wanted)[1] - wanted) <= 10 for wanted in range(0, 12_000, 7))


def wide_table():
    return Table(["Year", *map(str, range(19))], [[f"Y{n}", *[figure(n)] * 19] for n in range(4)])


def wrapping_table():
    labels = [
        "Aggregate loss costs at current level",
        "Premises/Operations and non-owned",
        "Z",
        "",
        "Claims (all ages)",
    ]
    formulas = ["(1) × (2) ÷ ((3) + (4)) − (5) × (6)", "", "(7)"]
    columns = [Column(labels[n % 5], (), n, formulas[n % 3]) for n in range(8)]
    return Table(["Year ending", *columns, "The reason that is given"], [["2019", *[figure(1)] * 8, "None"]] * 2)


@pytest.mark.parametrize("rows", [LINES, DRAWN])
@pytest.mark.parametrize(
    "table",
    [mixed_table(), long_table(53), wide_table(), wrapping_table()],
    ids=["mixed", "tight", "close", "wrapping"],
)
def test_every_word_stands_where_cells_would_put_it(rows, table):
    outline = outline_of(table)
    as_lines, as_cells = (words(part(outline, setting, balance=True).pdf) for setting in (rows, CELLS))
    assert [word["text"] for word in as_lines] == [word["text"] for word in as_cells]
    for ours, plain in zip(as_lines, as_cells, strict=True):
        assert (ours["x1"], ours["top"]) == pytest.approx((plain["x1"], plain["top"]), abs=0.4), ours["text"]


def test_drawn_headings_have_the_style_sheets_type_and_read_as_phrases():
    def letters(pdf):
        with pdfplumber.open(io.BytesIO(pdf)) as document:
            found = [c for c in document.pages[0].chars if not c["text"].isspace()]
        return [(c["text"], c["fontname"], round(c["size"], 1), c["non_stroking_color"]) for c in found]

    outline = outline_of(wrapping_table())
    assert PageWriter(outline, outline.pages["page0"], Templates(), DRAWN).document().count("<th ") == 3
    assert letters(part(outline, DRAWN).pdf) == letters(part(outline, CELLS).pdf)
    assert "Aggregate loss costs at current level" in " ".join(sheets(part(outline, DRAWN).pdf)[0])


@pytest.mark.parametrize(
    "extra",
    [
        '<ol><li id="a">One</li><li>Two</li></ol><a href="#a">Back</a>',
        '<p>Text<span style="float: footnote">A note</span></p>',
        '<p style="width: 20vw">Words enough to wrap in a fifth of the sheet</p>',
        '<p style="margin-left: calc(2pt + 3em)">A</p><p style="margin-left: calc(2pt + 9em)">B</p>',
        f'<p style="text-align: justify">{"Some words " * 40}</p><p>{"Some words " * 40}<del>Some words</del></p>' * 2,
        '<p style="width: 40pt; overflow: hidden; white-space: nowrap; text-overflow: ellipsis">Far too long</p>',
    ],
    ids=["anchor", "footnote", "viewport", "calc", "prose", "ellipsis"],
)
def test_styles_and_lines_kept_from_earlier_parts_change_no_byte(monkeypatch, extra):
    import_weasyprint()
    outline = outline_of(mixed_table())
    upright = PageWriter(outline, outline.pages["page0"], Templates(), DRAWN).document().replace("</body>", extra)
    documents = [upright, upright.replace('<body class="', '<body class="landscape '), upright, upright]
    shared = [Press(Templates()).order(html)() for html in documents]
    monkeypatch.setattr("filing_gen.render.pdf.private_weasyprint.typesetter.may_share_styles", lambda css: False)
    assert shared == [Press(Templates()).order(html)() for html in documents]


@pytest.mark.parametrize("tested", ["versions.TESTED_WEASYPRINT", "()"], ids=["as installed", "untested"])
def test_no_copy_of_the_fonts_is_left_behind(tmp_path, tested):
    script = (
        f"from filing_gen.render import versions; versions.TESTED_WEASYPRINT = {tested};"
        "from tests.render.pdf.test_parts import *; part(outline_of(long_table(1)))"
    )
    ended = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, env=os.environ | {"TMPDIR": str(tmp_path)}, capture_output=True
    )
    assert (ended.returncode, ended.stderr, list(tmp_path.iterdir())) == (0, b"", [])


def test_the_bundled_fonts_need_neither_of_weasyprints_subsetters(monkeypatch):
    """Without libharfbuzz-subset it would fall back on fontTools, and take four times as long."""
    import_weasyprint()
    monkeypatch.setattr("weasyprint.pdf.fonts.Font.subset", lambda *_: pytest.fail("WeasyPrint subset a font"))
    assert len(write_pdf(outline_of(mixed_table()), Templates())) < 40_000


def test_drawn_rows_have_the_style_sheets_stripes():
    def shapes(rows):
        with pdfplumber.open(io.BytesIO(part(outline_of(mixed_table()), rows).pdf)) as document:
            found = document.pages[0].rects
        boxes = sorted((round(r["top"]), r["top"], r["width"], r["height"], *r["non_stroking_color"]) for r in found)
        return [number for box in boxes for number in box]

    assert shapes(DRAWN) == pytest.approx(shapes(LINES), abs=0.015)


@pytest.mark.parametrize(("rows", "boxes"), [(CELLS, 40), (LINES, 10), (DRAWN, 1)])
def test_plain_rows_need_few_boxes(rows, boxes):
    outline = outline_of(long_table(10))
    assert PageWriter(outline, outline.pages["page0"], Templates(), rows).document().count("<td") == boxes


def test_a_table_that_does_not_fit_leaves_the_one_before_it_in_place():
    page = Page("page0", "Synthetic", [long_table(22)] * 3)
    read = sheets(part(Outline(IDENTITY, (), [Section("A", "Tables", [page])])).pdf)
    assert [sum(line.startswith("Row") for line in sheet) for sheet in read] == [44, 22]


def test_a_long_table_reads_row_by_row_under_repeated_headings():
    table = long_table(170)
    pdf = write_pdf(outline_of(table), Templates(), contents=False)
    read = sheets(pdf)
    assert len(read) > 2
    assert all("Class Factor Amount Change" in sheet for sheet in read)
    printed = [line for sheet in read for line in sheet if line.startswith("Row")]
    assert printed == [" ".join(map(str, row.cells)) for row in table.rows]
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        assert {char["text"] for char in document.pages[0].chars if char["text"].isspace()} == {" "}


@pytest.mark.parametrize("count", range(46, 62, 3))
def test_no_sheet_is_left_with_a_few_rows(count):
    read = sheets(part(outline_of(long_table(count)), balance=True).pdf)
    rows = [sum(line.startswith("Row") for line in sheet) for sheet in read]
    assert sum(rows) == count
    assert min(rows) >= 8


def test_a_table_that_spills_is_set_tighter():
    outline = outline_of(long_table(53))
    assert [len(part(outline, balance=balance).landscape) for balance in (False, True)] == [2, 1]


@pytest.mark.parametrize("above", range(625, 660, 7))
def test_a_side_heading_is_never_split_between_sheets(tmp_path, above):
    (tmp_path / "memo.html").write_text(
        f'<div style="height: {above}pt">Above</div>'
        '{% call topic("Alpha extraordinarily extraordinarily Omega") %}<p>Start {{ "word " * 70 }}</p>{% endcall %}'
    )
    outline = Outline(IDENTITY, [Page("memo", "Memo", [Prose("memo.html")], kind=Kind.LETTER)], [])
    templates = Templates([tmp_path])
    read = sheets(Press(templates).order(PageWriter(outline, outline.front[0], templates).document())().pdf)
    counts = [[" ".join(sheet).count(word) for word in ("Alpha", "Omega", "Start")] for sheet in read]
    assert counts == [[0, 0, 0], [1, 1, 1]]


def test_text_stands_clear_of_the_figures_before_it():
    outline = outline_of(Table(["Name", "Value", "Reason"], [["Row", figure(1), "Because"]]))
    for rows in RowSetting:
        found = {word["text"]: word for word in words(part(outline, rows).pdf)}
        assert found["Because"]["x0"] - found["1.000"]["x1"] == pytest.approx(17, abs=0.3)
        assert found["Because"]["x0"] == pytest.approx(found["Reason"]["x0"], abs=0.3)


@pytest.mark.parametrize("count", [10, 112, 113, 1000])
def test_the_longer_panels_come_first(count):
    table = Table(["Class", "Factor"], [[str(n), figure(n)] for n in range(count)], panels=3)
    for band in fit_table(table, 504, 664).bands:
        lengths = [len(piece.rows) for piece in band]
        assert lengths == sorted(lengths, reverse=True)
        assert lengths[0] - lengths[-1] <= 1


def test_amounts_among_factors_are_set_flush_right():
    def hangs(*cells):
        return measure_column(Table(["Value"], [[cell] for cell in cells]), 0).hangs

    assert hangs(figure(1234, DOLLARS), figure("1.5")) == [0, 0]
    assert hangs(figure("0.5", CHANGE), figure("1.5")) != [0, 0]


def test_letters_that_the_font_lacks_keep_their_row_whole():
    rows = [[label, figure(1), figure(2)] for label in ("שלום", "漢字", "☃ 🚚", "\ue000", "tab\there")]
    (sheet,) = sheets(write_pdf(outline_of(Table(["Name", "A", "B"], rows)), Templates(), contents=False))
    assert sum("1.000" in line and "2.000" in line for line in sheet) == len(rows)


def test_shared_fonts_draw_what_each_parts_own_did():
    """Letters such as i, y and é are built from pieces, which each subset numbers differently."""
    labels = ["aij", "xyz", "é ñ ü", "ABC † √ − ×", "Åžő 0123456789"]
    tables = [Table([label, ""], [[label, "x"], total_row(label)]) for label in labels]
    outline = Outline(IDENTITY, [Page(f"page{at}", "Synthetic", [table]) for at, table in enumerate(tables)], ())
    joined = write_pdf(outline, Templates(), contents=False)
    for key, sheet in zip(outline.pages, pypdfium2.PdfDocument(joined), strict=True):
        alone = pypdfium2.PdfDocument(part(outline, key=key).pdf)[0]
        ours, theirs = (page.render(scale=2, crop=(0, 60, 0, 60)).to_pil() for page in (sheet, alone))
        assert ImageChops.difference(ours, theirs).getbbox() is None, key
    assert all(label in sheet for label, sheet in zip(labels, sheets(joined), strict=True))
    with pikepdf.open(io.BytesIO(joined)) as document:
        assert sum(isinstance(o, pikepdf.Dictionary) and "/FontFile2" in o for o in document.objects) == 2


@pytest.mark.parametrize(
    ("css", "allowed"),
    [
        ("h1, header h2 { font-family: serif; font-size: 20pt }", DRAWN),
        ("table { color: navy } tbody tr:nth-child(even) { background: none }", LINES),
        (":root { color: navy } @page { background: ivory }", DRAWN),
        (".struck { color: red }", LINES),
        ("table { line-height: 2 }", LINES),
        ("html { font-family: serif }", CELLS),
        ("h1, tr { font-weight: 600 }", CELLS),
        ("table { letter-spacing: 1pt }", CELLS),
        ("td { border: 1pt solid }", CELLS),
        ("tr > :first-child { color: red }", CELLS),
        (".text { color: red }", CELLS),
        ("@media print { td { padding: 0 } }", CELLS),
        ("tr { & td { padding: 0 } }", CELLS),
    ],
)
def test_lines_give_way_to_a_style_sheet_that_could_move_the_columns(tmp_path, css, allowed):
    assert row_setting(user_templates(tmp_path, css)) is allowed


def test_lines_give_way_to_another_font_under_our_name(tmp_path):
    (tmp_path / "fonts").mkdir()
    shutil.copy(TEMPLATES / "fonts" / "SourceSans3-It.ttf", tmp_path / "fonts" / "SourceSans3-Regular.ttf")
    assert row_setting(Templates([tmp_path])) is CELLS


@pytest.mark.parametrize(
    ("css", "red"),
    [("tbody { color: red }", {"Row0", "0.000", "$0", "−10.0%"}), ("td:nth-child(3) { color: red }", {"$0"})],
)
def test_a_users_style_sheet_restyles_the_cells(tmp_path, css, red):
    pdf = write_pdf(outline_of(long_table(1)), user_templates(tmp_path, css), contents=False)
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        found = document.pages[0].extract_words(extra_attrs=["non_stroking_color"])
    assert {word["text"] for word in found if tuple(word["non_stroking_color"]) == (1, 0, 0)} == red
