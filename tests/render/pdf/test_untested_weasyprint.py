"""WeasyPrint's private parts are used only on tested versions, and any other sets the same pages without them."""

import ast
import json
import os
import subprocess
import sys
from dataclasses import replace

import pdfplumber
import pikepdf
import pytest

from filing_gen.document import Kind, Outline, Page, Prose, Section
from filing_gen.render import versions
from filing_gen.render.cache import Cache
from filing_gen.render.pdf import PdfJob, Press
from filing_gen.render.prose.environment import Templates
from tests.render.pdf.test_parts import IDENTITY, long_table, mixed_table, wide_table, wrapping_table
from tests.support.filings import ROOT

PRIVATE = "filing_gen.render.pdf.private_weasyprint"
DOCUMENTED = {"weasyprint", "weasyprint.text.fonts", "weasyprint.urls"}
ELSEWHERE = """
import json, sys
from pathlib import Path
from tests.render.pdf.test_untested_weasyprint import print_outline

print_outline(*map(Path, sys.argv[1:]))
print(json.dumps(list(sys.modules)))
"""


def synthetic_outline():
    short = Page("short", "Short", [long_table(3)])
    pages = [
        Page("hanging", "A side heading below its text", [Prose("hanging.html")], kind=Kind.MEMORANDUM),
        short,
        Page("wrapping", "Wrapped headings", [wrapping_table()]),
        Page("alone", "Kept to itself by its own style", [Prose("alone.html")]),
        Page("page0", "Awkward rows", [mixed_table()]),
        Page("tight", "Set tighter", [long_table(53)]),
        Page("long", "Over several sheets", [long_table(125)]),
        replace(short, key="below"),
        Page("wide", "Landscape", [wide_table()], landscape=True),
        replace(short, key="beside", landscape=True),
    ]
    return Outline(IDENTITY, (), [Section("A", "Tables", pages)])


def print_outline(templates, cache, file):
    file.write_bytes(PdfJob(synthetic_outline(), Press(Templates([templates]), Cache(cache))).finish())


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    """The PDF as it is set here and by a WeasyPrint that gives another version, and the modules that the second loads.

    They share a cache, which the first fills.
    """
    if not versions.weasyprint_is_tested():
        pytest.skip("add this version to TESTED_WEASYPRINT to compare the two typesetters")
    folder = tmp_path_factory.mktemp("both")
    templates, cache, fast, public = (folder / name for name in ("templates", "cache", "fast.pdf", "public.pdf"))
    templates.mkdir()
    (templates / "hanging.html").write_text('{% call topic("Heading " * 9) %}<p>See [[long]].</p>{% endcall %}')
    (templates / "alone.html").write_text("<style>body { break-before: page }</style><p>Alone</p>")
    print_outline(templates, cache, fast)

    (folder / "weasyprint-999.dist-info").mkdir()
    (folder / "weasyprint-999.dist-info" / "METADATA").write_text("Name: weasyprint\nVersion: 999\n")
    path = os.pathsep.join([str(folder), str(ROOT), os.environ.get("PYTHONPATH", "")])
    command = [sys.executable, "-c", ELSEWHERE, templates, cache, public]
    ended = subprocess.run(command, env=os.environ | {"PYTHONPATH": path}, capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (0, "")
    return fast, public, json.loads(ended.stdout)


def test_an_untested_version_imports_no_private_part_and_takes_no_cached_one(both):
    _, _, modules = both
    assert "weasyprint" in modules  # Parts from the cache would not have needed it.
    assert [name for name in modules if name.startswith(PRIVATE)] == []


def test_both_set_the_same_letters_in_the_same_places(both):
    def letters(page):
        return [letter for letter in page.chars if not letter["text"].isspace()]

    def look(letter):
        return letter["text"], letter["fontname"].partition("+")[2], letter["non_stroking_color"]

    def places(found):
        return [letter[key] for letter in found for key in ("x0", "top", "size")]

    with pdfplumber.open(both[0]) as fast, pdfplumber.open(both[1]) as public:
        assert len(fast.pages) == len(public.pages) == 9
        for one, other in zip(map(letters, fast.pages), map(letters, public.pages), strict=True):
            assert list(map(look, one)) == list(map(look, other))
            assert places(one) == pytest.approx(places(other), abs=0.25)


def test_both_draw_the_same_stripes_and_rules(both):
    def shapes(path):
        with pdfplumber.open(path) as pdf:
            found = [(r["page_number"], r["top"], r["x0"], r["width"], r["height"]) for r in pdf.rects]
        in_order = sorted(found, key=lambda shape: [round(number) for number in shape])
        return [number for shape in in_order for number in shape]

    assert len(shapes(both[0])) > 500
    assert shapes(both[0]) == pytest.approx(shapes(both[1]), abs=0.05)


def test_both_have_the_same_links_and_bookmarks(both):
    def targets(path):
        with pikepdf.open(path) as pdf:

            def place(destination):
                return pdf.pages.index(pikepdf.Page(destination[0])), *map(str, list(destination)[1:])

            links = [
                (number, [round(float(edge), 1) for edge in link.Rect], place(link.Dest))
                for number, page in enumerate(pdf.pages)
                for link in page.obj.get("/Annots", [])
            ]
            marks = [mark for top in pdf.open_outline().root for mark in (top, *top.children)]
            return links, [(mark.title, place(mark.destination)) for mark in marks]

    links, bookmarks = targets(both[0])
    assert (len({target for _, _, target in links}), len(bookmarks)) == (10, 12)
    assert (links, bookmarks) == targets(both[1])


def test_undocumented_modules_and_attributes_are_used_in_one_folder():
    for path in (ROOT / "filing_gen").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        if path.parent.name == "private_weasyprint":
            continue
        assert "_page_box" not in source, path
        if "weasyprint" in source:
            imports = (node.module or "" for node in ast.walk(ast.parse(source)) if isinstance(node, ast.ImportFrom))
            assert {name for name in imports if name.startswith("weasyprint")} <= DOCUMENTED, path
