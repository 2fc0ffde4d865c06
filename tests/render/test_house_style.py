"""Exponents, marks, charts and shared sheets, on synthetic pages."""

import io
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import pdfplumber
import pikepdf
import pytest
from PIL import ImageColor

from filing_gen.document import Chart, Column, Kind, Outline, Page, Section, Series, Table, histogram, tornado
from filing_gen.document.powers import split_powers
from filing_gen.figures import CHANGE, Figure, Format, Origin
from filing_gen.render.html.pages import PageWriter
from filing_gen.render.layout.bar_layout import lay_out_bars
from filing_gen.render.layout.inline import part_code
from filing_gen.render.manual import clean_manual
from filing_gen.render.pdf import write_pdf
from filing_gen.render.pdf.engine import import_weasyprint
from filing_gen.render.prose.environment import Templates
from tests.render.pdf.test_parts import IDENTITY, figure, long_table, outline_of, sheets, user_templates


def pdf_of(outline, templates=None, contents=False):
    return write_pdf(outline, templates or Templates(), contents=contents)


def characters(pdf):
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        return [char for page in document.pages for char in page.chars]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("(1) ^ (2)", "(1){(2)}"),
        ("(2) ^ [1 ÷ (1)] − 1", "(2){1 ÷ (1)} − 1"),
        ("1.05^n, and 1.1^2.5.", "1.05{n}, and 1.1{2.5}."),
        ("[1+(1)]^0.512−1", "[1+(1)]{0.512}−1"),
        ("x^−1 × y^(a + b)", "x{−1} × y{a + b}"),
        ("x^(never closed", "x^(never closed"),
        ("^ is a footnote's mark^", "^ is a footnote's mark^"),
    ],
)
def test_exponents_are_found(text, shown):
    assert "".join(f"{{{run}}}" if raised else run for run, raised in split_powers(text)) == shown


def test_powers_are_raised_wherever_they_stand_and_nothing_is_under_8_points():
    columns = [Column("Step"), Column("x^Q", ("x^Q",), formula="x^Q")]
    found = characters(pdf_of(outline_of(Table(columns, [["x^Q", figure(1)]], "x^Q", ["x^Q <b>"]))))
    pairs = [(base, power) for base, power in pairwise(found) if power["text"] == "Q"]
    assert [base["text"] for base, _ in pairs] == ["x"] * 6
    assert all(power["bottom"] < base["bottom"] - 2 for base, power in pairs)
    assert min(char["size"] for char in found) == pytest.approx(8, abs=0.01)


@pytest.mark.parametrize(
    ("label", "parted"),
    [("10 Monoline", True), ("0702 Stores", True), ("12 months", False), ("2019 Q1", False), ("5 Year total", False)],
)
def test_a_code_stands_apart_from_its_name(label, parted):
    assert (part_code(label) != label) is parted


@pytest.mark.parametrize("title", ["Title", ""])
@pytest.mark.parametrize("origin", Origin)
def test_only_a_table_with_a_stand_in_is_marked_and_never_in_the_appendix(origin, title):
    table = Table(["A", "B"], [["a", Figure(Decimal(1), origin=origin)]], title, explains_selections=True)
    alone = outline_of(table)
    whole = replace(alone, back=[Page("record", "The data", [table], kind=Kind.RECORD)])
    marked, appendix = (PageWriter(whole, page, Templates()).document() for page in whole.pages.values())
    is_stand_in = origin in (Origin.SUPPLIED, Origin.RECONSTRUCTED)
    assert (marked.count("‡"), 'href="page:record"' in marked) == (2 * is_stand_in, is_stand_in)
    assert "‡" not in appendix + PageWriter(alone, alone.pages["page0"], Templates()).document()


def test_short_exhibits_share_a_sheet_with_their_links_and_page_numbers():
    def exhibit(key, rows, **options):
        return Page(key, key.title(), [replace(long_table(rows), notes=["See [[third]]."])], **options)

    first = [exhibit("first", 10), exhibit("second", 10), exhibit("third", 10), exhibit("long", 30)]
    manual = [exhibit(key, 2, kind=Kind.MANUAL) for key in ("rule", "next")]
    sections = [Section("A", "One", first), Section("B", "Two", [exhibit("other", 2), *manual])]
    pdf = pdf_of(Outline(IDENTITY, (), sections), contents=True)
    _, *read = sheets(pdf)
    titles = [[line for line in sheet if line.lower() in {p.key for s in sections for p in s.pages}] for sheet in read]
    assert titles == [["First", "Second", "Third"], ["Long"], ["Other"], ["Rule"], ["Next"]]
    with pdfplumber.open(io.BytesIO(pdf)) as plumbed, pikepdf.open(io.BytesIO(pdf)) as document:
        assert {"A3 Third 2", "A4 Long 3"} <= set(plumbed.pages[0].extract_text().splitlines())
        page, links = plumbed.pages[1], document.pages[1].Annots
        boxes = [(link["x0"], link["top"], link["x1"], link["bottom"]) for link in page.annots]
        assert [page.crop(box).extract_text().strip(" .") for box in boxes] == ["Exhibit A3"] * 3
        (title,) = page.search("Third")
        assert all(0 < title["top"] - (792 - link.Dest[3]) < 30 for link in links)


@pytest.mark.parametrize(("css", "count"), [("@page { background: ivory }", 1), ("body { break-before: page }", 2)])
def test_a_style_sheet_can_keep_each_exhibit_to_its_own_sheet(tmp_path, css, count):
    assert len(sheets(pdf_of(outline_of(long_table(3), long_table(3)), user_templates(tmp_path, css)))) == count


def test_every_sheet_of_the_manual_has_its_edition_and_the_file_its_fingerprint():
    pages = [Page("exhibit", "Exhibit", [long_table(3)]), Page("rule", "Rule", [long_table(90)], kind=Kind.MANUAL)]
    identity = replace(IDENTITY, edition="Edition 7-20", fingerprint="abc123")
    outline = Outline(identity, (), [Section("A", "Tables", pages)])
    whole, alone = pdf_of(outline), pdf_of(clean_manual(outline))
    assert ["Edition 7-20" in sheet for sheet in sheets(whole) + sheets(alone)] == [False, True, True, True, True]
    with pikepdf.open(io.BytesIO(whole)) as document:
        assert "abc123" in str(document.docinfo.Keywords)


def test_the_fonts_are_subset_without_harfbuzz_or_fonttools(monkeypatch):
    import_weasyprint()
    monkeypatch.delattr("weasyprint.pdf.fonts.Font.subset")
    assert len(pdf_of(outline_of(long_table(3)))) < 30_000


def test_neighboring_series_differ_in_gray():
    chart = Chart("Title", ["a"], [Series(str(n), [figure(n)]) for n in range(6)])
    grays = [ImageColor.getcolor(color, "L") for color in chart.colors()]
    assert len(set(chart.colors())) == 6
    assert all(abs(one - other) > 30 for one, other in pairwise(grays))


def test_a_histograms_bars_stand_on_zero_in_proportion():
    bins = {name: figure(count, Format(0)) for name, count in (("Down", 2), ("Level", 0), ("Up", 1))}
    chart = histogram("Policies", bins, x_title="Change")
    layout = lay_out_bars(chart, 504)
    down, level, up = layout.bars
    assert (down.height, level.height, down.y + down.height) == pytest.approx((2 * up.height, 0, up.y + up.height))
    assert [label.text for label in layout.labels if label.anchor == "end"] == ["0", "1", "2"]
    assert "Down" in " ".join(sheets(pdf_of(outline_of(chart)))[0])


def test_a_tornado_starts_from_its_base_with_the_widest_swing_first():
    ranges = {"Tail": ("0.11", "0.12"), "Trend": ("0.30", "-0.05")}
    cases = {label: tuple(figure(value, CHANGE) for value in values) for label, values in ranges.items()}
    chart = tornado("Sensitivity", cases, base=figure("0.1", CHANGE))
    assert chart.x_labels == ["Trend", "Tail"]
    low, high, near, _ = lay_out_bars(chart, 504).bars[:4]
    assert (high.x + high.width, near.x, low.width) == pytest.approx((low.x, low.x, 20 * near.width))
    assert "−5.0%" in "".join(char["text"] for char in characters(pdf_of(outline_of(chart))))
