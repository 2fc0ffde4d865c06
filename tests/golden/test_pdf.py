"""Each sample's PDF as PDFium reads it: against the circular, and as pages fit to send."""

import io
import os
import re
import subprocess
import sys
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import pikepdf
import pypdfium2
import pypdfium2.raw as pdfium
import pytest
from PIL import ImageOps

from filing_gen.document import Chart, Kind, cell_figures, cell_text
from filing_gen.render.layout.redlines import open_redlines
from filing_gen.render.pdf import write_pdf
from filing_gen.render.prose.environment import Templates
from filing_gen.render.wording import read_page
from tests.golden.scoring import GOLDEN, parse_printed, scores
from tests.support.filings import ROOT, SAMPLES, STATES, sample
from tests.support.workbook import lay_out

NUMBER = re.compile(r"[+−]?\$?(?:\d[\d,]*\.?\d*|\.\d+)%?")
SIDE, TOP, BOTTOM = 54, 68, 60


@cache
def pdf(name):
    return write_pdf(sample(name).outline, Templates())


class Sheet(NamedTuple):
    lines: list[str]
    turns_back: bool


class Letter(NamedTuple):
    """In points from the sheet's top left corner."""

    left: float
    right: float
    top: float
    text: str


def letters_of(page):
    """In the order that they are stored."""
    text, box, height = page.get_textpage(), pdfium.FS_RECTF(), page.get_height()
    for at in range(text.count_chars()):
        if not (letter := chr(pdfium.FPDFText_GetUnicode(text.raw, at))).isspace():
            pdfium.FPDFText_GetLooseCharBox(text.raw, at, box)
            # PDFium has a code of its own for a hyphen that ends a line.
            yield Letter(box.left, box.right, height - box.top, "-" if letter == "\x02" else letter)


def as_seen(letters):
    """The lines of text, by where each letter stands and not by the order that they are stored in."""
    rows = [[]]
    for letter in sorted(letters, key=lambda letter: letter.top):
        if rows[-1] and letter.top > rows[-1][-1].top + 3:
            rows.append([])
        rows[-1].append(letter)
    for row in map(sorted, rows):
        yield row[0].text + "".join(" " * (then.left > first.right + 1.2) + then.text for first, then in pairwise(row))


def turns_back(letters, height):
    """Whether the body's text, in the order it is stored, ever goes up and to the left."""
    body = [letter for letter in letters if TOP < letter.top < height - BOTTOM]
    return any(then.top < first.top - 8 and then.left < first.left for first, then in pairwise(body))


@cache
def read_sheets(name):
    read = ((list(letters_of(page)), page.get_height()) for page in pypdfium2.PdfDocument(pdf(name)))
    return [Sheet(list(as_seen(letters)), turns_back(letters, height)) for letters, height in read]


def lines(name):
    """The lines of text on each sheet."""
    return [sheet.lines for sheet in read_sheets(name)]


@cache
def spans(name):
    """The sheets of each page of the outline, by the bookmarks. One may end on the sheet where the next starts."""
    outline = sample(name).outline
    with pikepdf.open(io.BytesIO(pdf(name))) as document, document.open_outline() as bookmarks:
        leaves = [leaf for item in bookmarks.root for leaf in item.children or [item]]
        titles = [leaf.title for leaf in leaves]
        starts = [pikepdf.Page(leaf.destination[0]).index for leaf in leaves] + [len(document.pages)]
        part_way_down = [leaf.destination[1] == "/XYZ" for leaf in leaves]
    keys = list(outline.pages)
    keys.insert(len(outline.front), "contents")
    assert titles == [outline.name(outline.pages[key]) if key in outline.pages else "Contents" for key in keys]
    ends = [start + is_shared for start, is_shared in zip(starts[1:], [*part_way_down[1:], False], strict=True)]
    return {key: range(start, end) for key, start, end in zip(keys, starts, ends, strict=False)}


def is_in_order(wanted, line):
    found = iter(line)
    return all(value in found for value in wanted)


def rows_in(wanted, label, text, numbers):
    """Whether the row's values stand in order on one line or, for a continued table, on lines one after another."""
    if any(is_in_order(wanted, line) for line in numbers):
        return True
    for words, line in zip(text, numbers, strict=True):
        length = next((n for n in range(len(wanted), 0, -1) if is_in_order(wanted[:n], line)), 0)
        # A lone match is chance, except beside the row's own label.
        if length == len(wanted) or length > 1 or (label and words.startswith(label)):
            wanted = wanted[length:]
    return not wanted


@pytest.mark.parametrize("name", SAMPLES)
def test_every_row_is_printed_whole_with_the_circulars_figures(name):
    golden = (
        {score.id: parse_printed(score.printed) for score in scores(name) if not score.units} if name in GOLDEN else {}
    )

    def expected(figure):
        ours, theirs = parse_printed(str(figure)), golden.get(figure.id)
        same_places = theirs is not None and theirs.as_tuple().exponent == ours.as_tuple().exponent
        return theirs if same_places else ours

    outline, missing, shown = sample(name).outline, [], set()
    for key, page in outline.pages.items():
        text = [line for sheet in spans(name)[key] for line in lines(name)[sheet]]
        numbers = [[parse_printed(n.rstrip(",")) for n in NUMBER.findall(line)] for line in text]
        # A letter is offered the headline table, and may put it in words instead.
        for table in read_page(outline, page, Templates())[1] if page.kind is Kind.LETTER else page.tables():
            for row in open_redlines(table).table.rows:
                figures = [f for cell in row.cells for f in cell_figures(cell) if not f.format.is_date]
                shown.update(figure.id for figure in figures)
                if figures and not rows_in(
                    [expected(figure) for figure in figures], cell_text(row.cells[0]), text, numbers
                ):
                    missing.append((key, [str(figure) for figure in figures]))
    assert missing == []
    # The few others are in sentences, or on another name for the same figure.
    assert len(golden.keys() - shown) <= 0.02 * len(golden)


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sheet_says_what_it_belongs_to(name):
    identity = sample(name).outline.identity
    for number, sheet in enumerate(lines(name), 1):
        text = " ".join(sheet)
        for part in (identity.filer, identity.state_name, identity.line, identity.filing_label, identity.date):
            assert part in text, number
        assert f"Page {number} of {len(lines(name))}" in text
        assert "not for rating" in text
        assert not re.search(r"\[\[|\{\{|\bNone\b(?![.:, ])|<Figure", text), number


@pytest.mark.parametrize("name", SAMPLES)
def test_text_is_stored_in_reading_order(name):
    # A chart's axis is labeled from the bottom up.
    charted = {
        sheet
        for key, page in sample(name).outline.pages.items()
        if any(isinstance(block, Chart) for block in page.contents())
        for sheet in spans(name)[key]
    }
    assert [at + 1 for at, sheet in enumerate(read_sheets(name)) if sheet.turns_back and at not in charted] == []


@pytest.mark.parametrize("name", SAMPLES)
def test_contents_and_references_lead_to_the_right_sheets(name):
    outline, starts = sample(name).outline, {key: sheets[0] for key, sheets in spans(name).items()}
    exhibits = {number: starts[key] for key, number in outline.numbers.items()}
    for number, sheet in exhibits.items():
        assert f"Exhibit {number}" in lines(name)[sheet]
    text, listed, references = pypdfium2.PdfDocument(pdf(name)), set(), 0
    with pikepdf.open(io.BytesIO(pdf(name))) as document:
        for at, page in enumerate(document.pages):
            words = text[at].get_textpage()
            for link in page.obj.get("/Annots", []):
                target = pikepdf.Page(link.Dest[0]).index
                (left, right), (low, high) = (sorted(map(float, list(link.Rect)[axis::2])) for axis in (0, 1))
                label = words.get_text_bounded(left + 1, low + 3, right - 1, high - 3).strip()
                assert target in starts.values()
                if at in spans(name)["contents"]:
                    # An entry's number, title and page are each a link.
                    if re.search(rf"(?<!\d){target + 1}$", label):
                        listed.add(target)
                elif match := re.fullmatch(r"Exhibit ([A-Z]\d+)", label):
                    references += 1
                    assert target == exhibits[match[1]]
    assert listed == {start for key, start in starts.items() if key != "contents"}
    assert references > min(10, len(exhibits) // 2)


@pytest.mark.parametrize("name", SAMPLES)
def test_ink_stays_inside_the_margins_and_no_sheet_is_near_empty(name):
    faults = []
    for number, page in enumerate(pypdfium2.PdfDocument(pdf(name)), 1):
        ink = ImageOps.invert(page.render(scale=1, grayscale=True).to_pil().convert("L")).point(lambda v: v > 24)
        left, top, right, bottom = ink.getbbox()
        if left < SIDE - 2 or right > ink.width - SIDE + 2 or top < 20 or bottom > ink.height - 20:
            faults.append((number, "ink in the margins"))
        if ink.crop((0, ink.height - BOTTOM + 3, ink.width, ink.height - BOTTOM + 8)).getbbox():
            faults.append((number, "runs into the foot"))
        body = ink.crop((0, TOP, ink.width, ink.height - BOTTOM))
        if (body.getbbox() or [0] * 4)[3] < 0.15 * body.height:
            faults.append((number, "near empty"))
    assert faults == []


@pytest.mark.parametrize("name", SAMPLES)
def test_the_file_is_fit_to_file(name):
    assert len(pdf(name)) <= 5_000_000
    with pikepdf.open(io.BytesIO(pdf(name))) as document:
        assert not document.is_encrypted
        assert document.Root.Lang == "en-US"
        assert sample(name).filing.settings.filing_id in str(document.docinfo.Title)
        fonts = [
            o for o in document.objects if isinstance(o, pikepdf.Dictionary) and o.get("/Type") == "/FontDescriptor"
        ]
        assert fonts
        # A character that the bundled font lacks would bring in one of the machine's own.
        assert all("/FontFile2" in font and "Circular" in str(font.FontName) for font in fonts)


@pytest.mark.parametrize("name", SAMPLES)
def test_another_process_writes_the_same_bytes(name, tmp_path):
    command = [sys.executable, "-m", "filing_gen", "build", STATES / name, "-o", tmp_path, "--no-cache"]
    subprocess.run(command, cwd=ROOT, env={**os.environ, "PYTHONHASHSEED": "1"}, check=True, capture_output=True)
    calculation = sample(name)
    state, folder = calculation.filing.settings.state, name.rpartition("/")[2]
    stem = tmp_path / state / folder / f"{state}-{folder}"
    workbook, _ = lay_out(calculation)
    # Compared apart from the assertion, which would otherwise print a difference of megabytes.
    ours = {"pdf": pdf(name), "xlsx": workbook}
    differing = [kind for kind, content in ours.items() if stem.with_suffix(f".{kind}").read_bytes() != content]
    assert differing == []
