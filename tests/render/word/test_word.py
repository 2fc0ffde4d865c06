"""What the Word files are made of."""

import io
import os
import re
import subprocess
import sys
import uuid
from dataclasses import replace
from decimal import Decimal
from functools import cache

import docx
import openpyxl
import pytest
from docx.oxml.ns import qn
from fontTools.ttLib import TTFont

import filing_gen
from filing_gen.building.output import write_outputs
from filing_gen.document import Chart, Kind, Outline, Page, Prose, Redline, Series, Table, histogram, tornado
from filing_gen.figures import Figure, FilingError
from filing_gen.figures.formats import CHANGE, COUNT
from filing_gen.render.manual import clean_manual
from filing_gen.render.prose.environment import Templates
from filing_gen.render.word.writer import write_word
from filing_gen.render.wording import read_page
from tests.support import word
from tests.support.filings import ROOT, STATES, calculate, sample

ZONE_RATED, PROPERTY = "SC/CA-2021-RZRLC", "MT/CF-2020-RLA1"


@cache
def circular(name=ZONE_RATED):
    return write_word(sample(name).outline, Templates())


def alone(*blocks, kind=Kind.EXHIBIT, landscape=False, folders=()):
    page = Page("only", "Only", blocks, kind=kind, landscape=landscape)
    return write_word(Outline(sample(ZONE_RATED).outline.identity, [page], []), Templates(folders), contents=False)


def figure(value, format=COUNT):
    return Figure(Decimal(value), format=format)


def test_a_build_writes_three_valid_files_that_another_process_repeats(tmp_path):
    folder = STATES / "SC/SYNTHETIC-RZRLC-A1"
    built = filing_gen.build(folder, tmp_path / "here", formats=["docx"], cache=False)
    stem = "SC-SYNTHETIC-RZRLC-A1"
    names = [path.relative_to(built.folder).as_posix() for path in built.files]
    assert names == [f"{stem}.docx", f"{stem}-response.docx", f"manual/{stem}-manual.docx"]
    command = [sys.executable, "-m", "filing_gen", "build", folder, "-o", tmp_path, "--format", "docx", "--no-cache"]
    elsewhere = {**os.environ, "PYTHONHASHSEED": "1", "TZ": "Asia/Tokyo"}
    subprocess.run(command, cwd=ROOT, env=elsewhere, check=True, capture_output=True)
    for name, path in zip(names, built.files, strict=True):
        assert word.faults(path) == []
        is_same = path.read_bytes() == (tmp_path / "SC" / folder.name / name).read_bytes()
        assert is_same, name
        paths = [str(ROOT).encode(), str(tmp_path).encode(), b"file:"]
        assert [n for n, part in word.members(path.read_bytes()).items() if any(p in part for p in paths)] == []


@pytest.mark.skipif(sys.platform == "win32", reason="Windows itself refuses")
def test_a_file_that_is_open_in_word_is_not_replaced(tmp_path):
    write_outputs(tmp_path, {"SC-mine-manual.docx": b"old"})
    (tmp_path / "~$-mine-manual.docx").touch()
    with pytest.raises(FilingError, match="is open in"):
        write_outputs(tmp_path, {"SC-mine-manual.docx": b"new"})


def test_a_plain_build_writes_no_word_file():
    assert "docx" not in filing_gen.building.products.USUAL_FORMATS


def test_sections_and_pages_are_headings_in_words_own_styles():
    outline = sample(ZONE_RATED).outline
    document = docx.Document(io.BytesIO(circular()))
    headings = [(p.style.name, p.text) for p in document.paragraphs if p.style.name in ("Heading 1", "Heading 2")]
    inner = [
        heading
        for section in outline.sections
        for heading in [("Heading 1", section.name), *(("Heading 2", outline.name(page)) for page in section.pages)]
    ]
    assert headings == [("Heading 1", "Executive summary"), *inner, ("Heading 1", outline.back[0].title)]
    assert outline.identity.filing_id in document.core_properties.title


@pytest.mark.parametrize("name", [ZONE_RATED, PROPERTY])
def test_every_sentence_of_the_templates_is_there(name):
    def letters(text):
        return re.sub(r"[\W_]", "", text)

    outline, text = sample(name).outline, letters(word.text_of(word.part(circular(name))))
    said = [paragraph for page in outline.pages.values() for paragraph in read_page(outline, page, Templates())[0]]
    assert len(said) > 100
    assert [paragraph for paragraph in said if letters(paragraph) not in text] == []


@pytest.mark.parametrize("name", [ZONE_RATED, PROPERTY])
def test_updating_the_fields_changes_no_cross_reference(name):
    xml = word.members(circular(name))["word/document.xml"].decode()
    marked = {
        start[2]: re.sub("<[^>]+>", "", xml[start.end() : xml.index(f'<w:bookmarkEnd w:id="{start[1]}"/>')])
        for start in re.finditer(r'<w:bookmarkStart w:id="(\d+)" w:name="(\w+)"/>', xml)
    }
    references = re.findall(r"> REF (\w+) .*?<w:t[ >].*?([^<>]*)</w:t>", xml)
    assert len(references) > 20
    assert [(mark, words) for mark, words in references if marked[mark] != words] == []
    assert set(re.findall(r'(?:w:anchor="|PAGEREF )(\w+)', xml)) <= marked.keys()
    assert r"TOC \o &quot;1-2&quot;" in xml
    assert xml.count('"begin"') == xml.count('"separate"') == xml.count('fldCharType="end"')


def test_heading_rows_repeat_and_a_wide_page_lies_on_its_side():
    content = alone(Table(["Year", "Claims"], [[str(year), figure(year)] for year in range(90)]), landscape=True)
    rows = list(word.part(content).iter(qn("w:tr")))
    assert [row.find(f"{qn('w:trPr')}/{qn('w:tblHeader')}") is not None for row in rows] == [True, *[False] * 90]
    (section,) = docx.Document(io.BytesIO(content)).sections
    assert (section.orientation.name, section.page_width.inches) == ("LANDSCAPE", 11)


def test_text_stays_text_and_a_power_is_raised():
    document = word.part(alone(Table(["Class", "1.05^(n ÷ 12)"], [["</w:t><b>x & \x07y", figure(1)]])))
    assert word.cells(document.find(f".//{qn('w:tbl')}")) == [["Class", "1.05n ÷ 12"], ["</w:t><b>x &  y", "1"]]
    raised = [word.text_of(mark.getparent().getparent()) for mark in document.iter(qn("w:vertAlign"))]
    assert raised == ["n ÷ 12"]


def test_a_selection_keeps_its_mark_and_its_reason():
    selection = {
        "selections": {"liability.indication.credibility": {"value": "0.5", "reason": "Judgment on thin data."}}
    }
    text = word.text_of(word.part(write_word(calculate(STATES / ZONE_RATED, **selection).outline, Templates())))
    assert re.search(r"50%?†.*† Selected: \S+ in place of the calculated \S+ Judgment on thin data\.", text)


def with_entries(outline, side):
    def block(table):
        rows = [[getattr(c, side) if isinstance(c, Redline) else c for c in row.cells] for row in table.rows]
        return replace(table, rows=[replace(row, cells=cells) for row, cells in zip(table.rows, rows, strict=True)])

    def page(page):
        return replace(page, blocks=[block(b) if isinstance(b, Table) else b for b in page.blocks])

    return replace(outline, sections=[replace(s, pages=list(map(page, s.pages))) for s in outline.sections])


@pytest.mark.parametrize("name", [ZONE_RATED, PROPERTY, "MT/SYNTHETIC-ADOPTION"])
@pytest.mark.parametrize("accept", [True, False])
def test_accepting_gives_the_clean_manual_and_rejecting_the_current_one(name, accept):
    def said(outline, settle=lambda document: document):
        return [
            text for _, text in word.paragraphs(settle(word.part(write_word(outline, Templates(), contents=False))))
        ]

    redlined = clean_manual(sample(name).outline, redlined=True)
    plain = clean_manual(sample(name).outline) if accept else with_entries(redlined, "current")
    assert said(redlined) != said(plain)
    assert said(redlined, lambda document: word.settled(document, accept=accept)) == said(plain)


def test_only_what_changes_is_tracked_and_the_new_edition_is_one_of_the_changes():
    entries = [Redline(figure(12), figure(10)), Redline(figure(7), figure(7)), Redline(figure(3), None)]
    content = alone(
        Table(["Class", "Cost"], [["A", cell] for cell in [*entries, Redline("(a)", figure(4))]]), kind=Kind.MANUAL
    )
    document, identity = word.part(content), sample(ZONE_RATED).outline.identity
    assert [word.text_of(change) for change in document.iter(qn("w:del"))] == ["10", "4"]
    assert [word.text_of(change) for change in document.iter(qn("w:ins"))] == ["12", "3", "(a)"]
    assert {change.get(qn("w:author")) for change in document.iter(qn("w:ins"))} == {identity.filer}
    assert identity.edition in word.text_of(word.settled(word.part(content, "word/footer1.xml"), accept=True))
    assert identity.edition not in word.text_of(word.settled(word.part(content, "word/footer1.xml"), accept=False))


def test_the_circular_tracks_its_manual_pages_too():
    manual = write_word(clean_manual(sample(ZONE_RATED).outline, redlined=True), Templates(), contents=False)
    deleted = [[word.text_of(change) for change in word.part(file).iter(qn("w:del"))] for file in (circular(), manual)]
    assert deleted[0] == deleted[1] != []


def test_charts_are_words_own_and_hold_their_data(tmp_path):
    short = Series("=Fit", [figure(2), figure(3)], fitted=True)
    lines = Chart("Trend", ["2019", "2020", "2021"], [Series("Actual", list(map(figure, "142"))), short])
    swings = {"Trend": (figure("-0.0125", CHANGE), figure("0.08", CHANGE))}
    bars = [histogram("Policies", {"Up": figure(9)}), tornado("Swings", swings, base=figure("0.03", CHANGE))]
    (path := tmp_path / "charts.docx").write_bytes(content := alone(lines, *bars))
    assert word.faults(path) == []
    sheet = openpyxl.load_workbook(io.BytesIO(word.members(content)["word/embeddings/chart1.xlsx"]))["Data"]
    assert list(sheet.values)[1:] == [("2019", 1, None), ("2020", 4, 2), ("2021", 2, 3)]
    assert sheet["C1"].data_type == "s"

    def plotted(number):
        caches = word.part(content, f"word/charts/chart{number}.xml").iter(qn("c:numCache"))
        return [{int(point.get("idx")): float(point[0].text) for point in c.iter(qn("c:pt"))} for c in caches]

    assert plotted(1) == [{0: 1, 1: 4, 2: 2}, {1: 2, 2: 3}]
    # As the table prints it, −1.3%.
    assert plotted(3) == [{0: -0.013}, {0: 0.08}]
    assert word.part(content, "word/charts/chart3.xml").find(f".//{qn('c:crossesAt')}").get("val") == "0.030"


def test_the_font_is_embedded_as_one_family():
    content = circular()
    faces = word.part(content, "word/fontTable.xml")[0][-3:]
    for number, (face, style) in enumerate(zip(faces, ("Regular", "Bold", "Italic"), strict=True), 1):
        stored, key = word.members(content)[f"word/fonts/font{number}.odttf"], uuid.UUID(face.get(qn("w:fontKey")))
        font = TTFont(io.BytesIO(bytes(b ^ key.bytes[15 - at % 16] for at, b in enumerate(stored[:32])) + stored[32:]))
        assert (font["name"].getBestFamilyName(), font["name"].getBestSubFamilyName()) == ("Circular Sans", style)


@pytest.mark.parametrize(
    ("formula", "in_one_line"),
    [
        ('{{ fraction("a", "b + c") }} − 1', "a ÷ (b + c) − 1"),
        ('{{ fraction("(1 + f) × (1 + s)", "1,200.5") }}', "[(1 + f) × (1 + s)] ÷ 1,200.5"),
        ('x ÷ {{ fraction("a", "b") }}', "x ÷ (a ÷ b)"),
        ('{{ fraction("a", fraction("b", "c")) }}', "a ÷ (b ÷ c)"),
        ('{{ fraction("a", "b") }}<sup>2</sup>', "(a ÷ b)2"),
    ],
)
def test_a_fraction_set_in_one_line_keeps_its_meaning(formula, in_one_line, tmp_path):
    (tmp_path / "formula.html").write_text(f"<p>{formula}</p>", encoding="utf-8")
    assert word.paragraphs(word.part(alone(Prose("formula.html"), folders=[tmp_path])))[-1][1] == in_one_line
