"""Each sample's Word files as LibreOffice prints them, against the circular."""

import re
from functools import cache

import pytest

from filing_gen.document import Kind, Redline, cell_figures, cell_text
from filing_gen.render.manual import clean_manual
from filing_gen.render.prose.environment import Templates
from filing_gen.render.word.writer import write_word
from filing_gen.response import response_outline
from tests.golden.scoring import GOLDEN, parse_printed, scores
from tests.golden.test_pdf import NUMBER, rows_in
from tests.support import word
from tests.support.filings import SAMPLES, sample
from tests.support.libreoffice import needs_libreoffice

pytestmark = needs_libreoffice


def outlines(name):
    calculation = sample(name)
    manual = clean_manual(calculation.outline, redlined=True)
    every = {"circular": calculation.outline, "manual": manual, "response": response_outline(calculation)}
    return {kind: outline for kind, outline in every.items() if outline and outline.pages}


@pytest.fixture(scope="module", params=SAMPLES)
def edition(request, tmp_path_factory):
    """A sample's name, and each of its files' outline and sheets."""
    own = outlines(request.param)
    files = {kind: write_word(outline, Templates(), contents=kind == "circular") for kind, outline in own.items()}
    sheets = word.printed(files, tmp_path_factory.getbasetemp() / "word")
    return request.param, {kind: (own[kind], sheets[kind]) for kind in own}


def squeezed(lines):
    return re.sub(r"\s", "", "".join(lines))


def starts(outline, sheets):
    """The sheet that the contents give for each page, from 0."""
    first = next(at for at, lines in enumerate(sheets) if "Contents" in lines)
    listing, found = "".join(f"{line}|" for lines in sheets[first : first + 6] for line in lines), {}
    listing, at = re.sub(r"\s|(?<!\.\d)(?<!\.\d\d)(?<!\.\d\d\d)\|", "", re.sub(r"\.\s+(?=\d)", ".", listing)), 0
    for key, page in outline.pages.items():
        if page.kind is not Kind.LETTER:
            entry = re.compile(rf"{re.escape(squeezed(outline.name(page)))}\.+(\d+)\|").search(listing, at)
            assert entry, key
            found[key], at = int(entry[1]) - 1, entry.end()
    return found


def in_print(cell):
    """A tracked change has the current entry first, and an entry that stays is there once."""
    if isinstance(cell, Redline):
        return cell_figures(cell)[:1] if str(cell.current) == str(cell.revised) else cell_figures(cell)[::-1]
    return cell_figures(cell)


@cache
def golden(name):
    return {s.id: parse_printed(s.printed) for s in scores(name) if not s.units} if name in GOLDEN else {}


def missing_rows(name, page, sheets):
    def expected(figure):
        ours, theirs = parse_printed(str(figure)), golden(name).get(figure.id)
        return theirs if theirs is not None and theirs.as_tuple().exponent == ours.as_tuple().exponent else ours

    text = [line for lines in sheets for line in lines]
    numbers = [[parse_printed(n.rstrip(",")) for n in NUMBER.findall(line)] for line in text]
    # A cell that wraps puts the rest of its row on the following lines.
    numbers += [[n for line in numbers[at : at + 4] for n in line] for at in range(len(numbers))]
    missing = []
    for row in (row for table in page.tables() for row in table.rows):
        figures = [f for cell in row.cells for f in in_print(cell) if not f.format.is_date]
        if figures and not rows_in(list(map(expected, figures)), cell_text(row.cells[0]), text * 2, numbers):
            missing.append((page.key, list(map(str, figures))))
    return missing


def test_the_contents_give_the_sheet_that_each_heading_is_on(edition):
    outline, sheets = edition[1]["circular"]
    found = starts(outline, sheets)
    assert [k for k, at in found.items() if squeezed(outline.name(outline.pages[k])) not in squeezed(sheets[at])] == []


def test_every_row_is_printed_whole_with_the_circulars_figures(edition):
    name, files = edition
    outline, sheets = files["circular"]
    found = starts(outline, sheets)
    firsts = [found.get(key, 0) for key in outline.pages]
    missing = []
    for page, first, following in zip(outline.pages.values(), firsts, [*firsts[1:], len(sheets)], strict=True):
        missing += missing_rows(name, page, sheets[first : following + 1])
    for kind in files.keys() - {"circular"}:
        missing += [row for page in files[kind][0].pages.values() for row in missing_rows(name, page, files[kind][1])]
    assert missing == []
    shown = {figure.id for page in outline.pages.values() for table in page.tables() for figure in table.figures()}
    # The few others are in sentences, or on another name for the same figure.
    assert len(golden(name).keys() - shown) <= 0.02 * len(golden(name))


def test_every_sheet_says_what_it_belongs_to_and_none_is_blank(edition):
    for outline, sheets in edition[1].values():
        identity = outline.identity
        for number, lines in enumerate(sheets, 1):
            text = " ".join(lines)
            for part in (identity.filer, identity.state_name, identity.line, identity.filing_label, identity.date):
                assert part in text, number
            assert f"Page {number} of {len(sheets)}" in text
            assert not re.search(r"\[\[|\{\{|<Figure|Error: Reference", text), number
            assert len(lines) > 5, number
