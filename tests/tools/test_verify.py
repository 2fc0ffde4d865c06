"""Filings checked against their own circulars, as they are and with one figure altered."""

import json
import random
import re

import pytest
from click.testing import CliRunner
from PIL import Image

from filing_gen import verify
from filing_gen.cli import main
from filing_gen.document import Kind, cell_figures, cell_text
from filing_gen.render.layout.redlines import open_redlines
from filing_gen.render.pdf import write_pdf
from filing_gen.render.prose.environment import Templates
from filing_gen.tools.verify.numbers import numbers_in
from filing_gen.tools.verify.printed import Printed
from filing_gen.tools.verify.verdicts import judge_page
from tests.support.filings import SAMPLES, STATES, calculate, sample

SC = "SC/CA-2021-RZRLC-A1"


def run(source, *options):
    return CliRunner().invoke(main, ["verify", str(STATES / SC), str(source), *options])


def as_text(table):
    return ["  ".join(cell_text(cell) for cell in row.cells) for row in table.rows]


def test_its_own_pdf_agrees_and_a_single_altered_figure_is_caught(tmp_path):
    # The altered loss cost is one that the same page prints for other zones.
    altered = calculate(STATES / SC)
    assert str(altered.figures["manual.zone_02.liability"]) == "1,654"
    altered.figures["manual.zone_01.liability"].value = altered.figures["manual.zone_02.liability"].value
    (source := tmp_path / "altered.pdf").write_bytes(write_pdf(altered.outline, Templates()))
    result = run(source)
    assert result.exit_code == 1
    # Once on the manual page, and once in the worked example.
    assert "1,654 differs: the filing has 1,610 (manual.zone_01.liability)" in result.output
    assert result.output.count("1,654 differs: the filing has") == 2
    assert "2 given differently, 0 not found" in result.output
    assert run(source, "--pages", "1-3,5").exit_code == 0


@pytest.mark.parametrize("name", SAMPLES)
def test_every_exhibit_agrees_and_seeded_alterations_are_caught(name):
    calculation, chance = sample(name), random.Random(name)
    printed = Printed(calculation)
    pages = [page for page in calculation.outline.pages.values() if page.kind in (Kind.EXHIBIT, Kind.MANUAL)]
    tables = [open_redlines(table).table for page in pages for table in page.tables() if 2 < len(table.rows) < 80]
    assert {judged.verdict for table in tables for judged in judge_page(printed, "\n".join(as_text(table)))} == {
        "agrees"
    }
    missed = []
    for table in chance.choices([table for table in tables if any(table.figures())], k=60):
        cells = [(r, c) for r, row in enumerate(table.rows) for c, cell in enumerate(row.cells) if cell_figures(cell)]
        r, c = chance.choice(cells)
        texts = [cell_text(cell) for cell in table.rows[r].cells]
        texts[c] = re.sub(r"\d(?=\D*$)", lambda digit: str((int(digit[0]) + 1) % 10), texts[c])
        lines = as_text(table)
        lines[r] = "  ".join(texts)
        if all(judged.verdict == "agrees" for judged in judge_page(printed, "\n".join(lines))):
            missed.append(lines[r])
    assert len(missed) <= 3, missed


SYNTHETIC = """=== page 7 ===
SYNTHETIC LAYOUT OF THE MANUAL
01 ATLANTA $ 1610 [was 1532] $ 55 [was 52] $ 297 [was 305] $ 213 [was 210]
02 BALTIMORE 1654 [was 1510] 57 [was 51] 362 [was 356] 205 [was 180]
=== page 9 ===
12/31/15 $22,243,470 $31,648,969 1.423 10% 1,370
12/31/16 $22,802,690 $40,966,337 1.798 15% 1,798
A study that this filing does not repeat found $123,456.78 a claim, as of 2018, under Rule 425.
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_in_another_layout_is_reported_by_source_page(encoding, tmp_path):
    (source := tmp_path / "circular.txt").write_text(SYNTHETIC, encoding=encoding)
    findings = json.loads(run(source, "--json").stdout)["findings"]
    assert [(f["page"], f["line"], f["printed"], f["verdict"], f["ours"]) for f in findings] == [
        (7, 3, "57", "differs", "56"),
        (9, 2, "1.798", "differs", "1.797"),
        (9, 3, "$123,456.78", "missing", ""),
    ]


def test_form_feeds_divide_pages_and_a_figure_in_a_sentence_is_checked(tmp_path):
    sentence = "The revised loss costs amount to an increase of {} for South Carolina as a whole."
    (source := tmp_path / "circular.txt").write_text("\f".join(map(sentence.format, ["11.9%", "14.3%"])))
    assert [(f.page, f.printed, f.ours) for f in verify(sample(SC), source).findings] == [(2, "14.3%", "11.9%")]


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("+48.8% −3.8% $ 1,002 .14 1.000†", ["48.8", "-3.8", "1002", "0.14", "1.000"]),
        ("12/31/2019 12/31/19 007 (3) Page 3 of 40", ["12/31/19", "12/31/19", "007", "(3)"]),
        ("CA-2021-RZRLC 4P +25.0%U", ["25.0"]),
    ],
)
def test_numbers_are_read_as_circulars_print_them(text, keys):
    assert [str(number.key) for number in numbers_in(text)] == keys


def test_a_scan_is_refused(tmp_path):
    Image.new("1", (600, 800), 1).save(source := tmp_path / "scan.pdf")
    result = run(source)
    assert (result.exit_code, "appears to be a scan" in result.output) == (2, True)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("cut.pdf", b"%PDF-1.7\n1 0 obj\n<<", "cannot be read as a PDF"),
        ("letter.docx", b"PK\x03\x04\x00\x00", "neither a PDF nor text"),
        ("words.txt", b"Only words here.", "no figures to check"),
    ],
)
def test_a_source_that_cannot_be_checked_is_refused(name, content, message, tmp_path):
    (source := tmp_path / name).write_bytes(content)
    result = run(source)
    assert (result.exit_code, message in result.output) == (2, True), result.output
