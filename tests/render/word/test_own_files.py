"""A user's reference document, templates and pages in the Word files. All that is made here is synthetic."""

import io
import shutil
import zipfile

import docx
import pikepdf
import pytest
from docx.oxml.ns import qn
from docx.shared import Inches, RGBColor
from PIL import Image

import filing_gen
from filing_gen.document import Kind, Outline, Page, Prose
from filing_gen.figures import FilingError
from filing_gen.render.prose.environment import Templates
from filing_gen.render.word.writer import write_word
from tests.support import word
from tests.support.filings import STATES, sample
from tests.support.libreoffice import needs_libreoffice
from tests.support.manual import follow

SAMPLE = "SC/CA-2021-RZRLC"
SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="120" height="40"><rect width="120" height="40" fill="teal"/></svg>'
)
MEMORANDUM = f"""
{{% call topic("Storms") %}}
<p>The change is <b>{{{{ figures["statewide.change"] }}}}</b>.<!-- unsaid --> See [[own.study]] and
<a href="https://example.com/study">the study</a>.<span style="display: none">Unseen</span>
<ol start="3"><li>Hail<ul><li>Large<li>Small</ul><li><p>Ice</p><p>and snow</p></ol>
<table><caption>Counts</caption><tr><th rowspan="2">Storm<th colspan="2">Claims<tr><th>Open<th>Closed
<tr><td>January<td>12<td>1,040<tr><td>March<td>7</table>
<p style="text-align: center; color: #a00"><img src="map.png" alt="Map" width="96"> {SVG}</p>
<blockquote>A <marquee>quotation</marquee></blockquote><hr><pre>a  b
c</pre>
<p class="formula"><var>Z</var><sub>i</sub> = {{{{ fraction("claims", "claims + 500") }}}}</p>
{{% endcall %}}"""
PAGES = """
pages:
  storms: {section: B, title: The winter storms, memorandum: storms.html}
  study: {section: X, section_title: Outside studies, title: Study of closures, pdf: study.pdf}
"""


def picture():
    Image.new("RGB", (300, 100), "navy").save(saved := io.BytesIO(), "PNG")
    return saved


def stationery(path, name="Example Mutual, 1 Main Street"):
    """With the ids of a Word in another language."""
    document = docx.Document()
    document.add_paragraph("A confidential draft")
    document.core_properties.author = "Somebody"
    document.styles["Normal"].font.name = "Arial"
    document.styles["Heading 1"].font.color.rgb = RGBColor(0x80, 0, 0)
    section = document.sections[0]
    section.different_first_page_header_footer, section.top_margin = True, Inches(1.6)
    section.first_page_header.paragraphs[0].add_run().add_picture(picture(), height=Inches(0.4))
    section.first_page_header.add_paragraph(name)
    section.header.paragraphs[0].text = "Example Mutual, continuation"
    section.first_page_footer.paragraphs[0].text = "Licensed in every state"
    document.styles["Heading 1"].style_id = "berschrift1"
    document.styles["TOC Heading"].base_style = document.styles["Heading 1"]
    document.styles["Heading 1 Char"].element.find(qn("w:link")).set(qn("w:val"), "berschrift1")
    document.save(saved := io.BytesIO())
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as archive:
        for member, content in word.members(saved.getvalue()).items():
            if path.suffix == ".dotx":
                content = content.replace(b"document.main+xml", b"template.main+xml")
            archive.writestr(member, content)


def own_filing(folder):
    shutil.copytree(STATES / "multistate/CA-2021-zone-rated", folder / "multistate/CA-2021-zone-rated")
    return shutil.copytree(STATES / SAMPLE, folder / SAMPLE)


def letter(folder):
    outline = sample(SAMPLE).outline
    short = Outline(outline.identity, outline.front[:1], [], outline.back, outline.shared)
    return write_word(short, Templates([folder]), contents=False)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("own")
    folder = own_filing(root)
    templates = folder / "templates"
    stationery(templates / "word/letterhead.dotx")
    (templates / "layout").mkdir()
    (templates / "storms.html").write_text(MEMORANDUM, encoding="utf-8")
    (templates / "map.png").write_bytes(picture().getvalue())
    (templates / "layout/custom.css").write_text("h1 { color: red }")
    (templates / "layout/page.html").write_text(
        '{% extends "bundled/layout/page.html" %}{% block body %}{{ super() }}'
        '{% if page.kind == "summary" %}<p>Privileged</p>{% endif %}{% endblock %}'
    )
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.add_blank_page(page_size=(792, 612))
        pdf.save(folder / "study.pdf")
    with (folder / "filing.yaml").open("a", encoding="utf-8") as settings:
        settings.write(PAGES)
    return filing_gen.build(folder, root / "output", {"status": "draft"}, formats=["docx"])


def test_it_is_still_valid(built):
    assert word.faults(built.files[0]) == []


def test_the_references_styles_replace_ours_and_its_text_is_left_behind(built):
    document = docx.Document(built.files[0])
    (summary,) = [p for p in document.paragraphs if p.text == "Executive summary"]
    assert (summary.style.style_id, summary.style.font.color.rgb) == ("berschrift1", RGBColor(0x80, 0, 0))
    assert document.styles["Table Text"].base_style.font.name == "Arial"
    parts = word.members(built.files[0].read_bytes())
    assert [name for name, content in parts.items() if b"confidential" in content or b"Somebody" in content] == []


@needs_libreoffice
def test_the_letter_is_on_the_stationery_and_still_says_that_it_is_a_draft(built, tmp_path):
    (sheets,) = word.printed({"": built.files[0].read_bytes()}, tmp_path).values()
    first, others = " ".join(sheets[0]), " ".join(line for lines in sheets[1:] for line in lines)
    for words in ("Example Mutual, 1 Main Street", "Licensed in every state"):
        assert words in first
        assert words not in others
    assert ["Example Mutual, continuation" in lines for lines in sheets] == [False, *[True] * (len(sheets) - 1)]
    assert "Sample Advisory Organization" not in sheets[0]
    assert all("DRAFT" in lines and f"Page {n} of" in " ".join(lines) for n, lines in enumerate(sheets, 1))
    assert "Zi = claims ÷ (claims + 500)" in others


def test_a_memorandum_in_everyday_html_comes_through(built):
    document = word.part(built.files[0].read_bytes())
    said = [(style.removesuffix("Tight"), text) for style, text in word.paragraphs(document)]
    start = said.index(("Heading3", "Storms"))
    assert said[start + 1 : start + 8] == [
        ("BodyText", "The change is +39.9%. See Exhibit X1 and the study."),
        ("ListNumber", "Hail"),
        ("ListBullet", "Large"),
        ("ListBullet", "Small"),
        ("ListNumber", "Ice"),
        ("BodyText", "and snow"),
        ("Caption", "Counts"),
    ]
    assert {("Quote", "A quotation"), ("BodyText", "Privileged")} <= set(said)
    table = [["Storm", "Claims"], ["", "Open", "Closed"], ["January", "12", "1,040"], ["March", "7", ""]]
    assert table in map(word.cells, document.iter(qn("w:tbl")))
    halves = [["".join(t.text for t in half.iter(qn("m:t"))) for half in f] for f in document.iter(qn("m:f"))]
    assert ["claims", "claims + 500"] in halves
    sizes = [shape.width.pt for shape in docx.Document(built.files[0]).inline_shapes if shape.type.name == "PICTURE"]
    assert sizes[:2] == pytest.approx([72, 90], abs=1)
    # The attached PDF's two sheets.
    assert len(sizes) == 4


def test_what_cannot_come_through_is_named(built):
    assert "templates/layout/custom.css is not used in the Word files." in " ".join(built.report.warnings)


def test_a_changed_reference_is_not_answered_from_the_cache(tmp_path):
    folder = own_filing(tmp_path)
    for name in ("First Mutual", "Second Mutual"):
        stationery(folder / "templates/word/reference.docx", name)
        path = filing_gen.build(folder, tmp_path / "output", formats=["docx"]).files[0]
        assert docx.Document(path).sections[0].first_page_header.paragraphs[1].text == name


def test_one_of_our_own_files_as_the_reference_brings_no_running_head_of_its_filing(tmp_path):
    (tmp_path / "word").mkdir()
    other = sample("MT/CA-2018-BRLA1").outline
    page = Page("letter", "Letter", [Prose("layout/own_text.html", {"paragraphs": ["Text"]})], kind=Kind.LETTER)
    (tmp_path / "word/ours.docx").write_bytes(write_word(Outline(other.identity, [page], []), Templates()))
    parts = word.members(letter(tmp_path))
    assert [name for name, content in parts.items() if b"Montana" in content] == []
    assert "word/fonts/font1.odttf" in parts


def test_a_reference_that_cannot_be_used_is_refused(tmp_path):
    (tmp_path / "word").mkdir()
    (tmp_path / "word/a.docx").write_bytes(b"Not a Word file")
    (tmp_path / "word/~$a.docx").touch()
    with pytest.raises(FilingError, match=r"word/a\.docx is not readable as a Word document"):
        letter(tmp_path)
    stationery(tmp_path / "word/b.docx")
    with pytest.raises(FilingError, match=r"found a\.docx and b\.docx, expected one reference document"):
        letter(tmp_path)


def test_a_picture_outside_the_template_folders_is_refused(tmp_path):
    (tmp_path / "templates/shared").mkdir(parents=True)
    (tmp_path / "outside.png").write_bytes(picture().getvalue())
    (tmp_path / "templates/shared/letterhead.html").write_text('<img src="../outside.png">')
    with pytest.raises(FilingError, match="not a file in a template folder"):
        letter(tmp_path / "templates")


def test_the_manuals_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("docs/word.md")
    assert len(list(tmp_path.glob("output/**/*.docx"))) == 2
