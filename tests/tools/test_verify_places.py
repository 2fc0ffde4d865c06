"""A figure that is right for another row, column or page is wrong in its place."""

import re

import pytest

import filing_gen
from filing_gen.document import cell_text
from filing_gen.tools.verify.source import read_source
from tests.support.filings import STATES, copy_states, edit_cell, sample
from tests.support.manual import follow
from tests.sweeps.wrong_sources import FAULTS, Trial, swap_rows

SC, MT = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1"


def printed(name, folder, format):
    filing_gen.build(STATES / name, folder, formats=[format])
    (path,) = folder.rglob("*.pdf")
    return read_source(path)


def verify(filing, texts, tmp_path):
    (source := tmp_path / "source.txt").write_text("\f".join(texts), encoding="utf-8")
    return filing_gen.verify(filing, source).findings


@pytest.fixture(scope="module")
def circular(tmp_path_factory):
    return printed(SC, tmp_path_factory.mktemp("sc"), "pdf")


@pytest.fixture(scope="module")
def trial(circular):
    return Trial(sample(SC), circular)


def test_a_true_copy_is_not_faulted(trial):
    assert [finding for findings in trial.findings.values() for finding in findings] == []


def test_nor_are_the_clean_manual_pages(tmp_path):
    assert verify(sample(SC), printed(SC, tmp_path / "out", "manual").values(), tmp_path) == []


@pytest.mark.parametrize("fault", FAULTS)
def test_seeded_faults_are_caught(trial, fault):
    assert trial.misses(fault, 50) == []


def test_a_zone_moved_to_another_region_differs_in_all_eight_figures(circular, tmp_path):
    states = copy_states(tmp_path)
    edit_cell(states / "multistate/CA-2021-zone-rated/zones.csv", "01", "Region", "44")
    findings = [f for f in verify(states / SC, circular.values(), tmp_path) if f.context.startswith("01 Atlanta")]
    assert len(findings) == 8
    assert ("2,097", "1,848") in [(finding.printed.lstrip("$"), finding.ours.lstrip("$")) for finding in findings]


def test_two_territories_swapped_differ_under_their_titles(tmp_path):
    states = copy_states(tmp_path)
    for table in (states / MT).glob("*.csv"):
        swapped = re.sub(r"(?m)^(101|106),", lambda code: f"{207 - int(code[1])},", table.read_text("utf-8"))
        table.write_text(swapped, "utf-8")
    ours, theirs = filing_gen.calculate(states / MT).figures, sample(MT).figures
    moved = {id for id in ours if re.match(r"manual\.territory_10[16]\.", id) and ours[id].value != theirs[id].value}
    findings = verify(states / MT, printed(MT, tmp_path / "out", "manual").values(), tmp_path)
    assert {finding.figure.id for finding in findings} == moved != set()


@pytest.mark.parametrize(
    ("pattern", "swapped"),
    [("Current (Revised|Proposed)", r"\1 Current"), (r" (\S*\d) (\S*\d)(?=(?: \S*\d \S*\d)*$)", r" \2 \1")],
    ids=["headings", "figures"],
)
def test_current_and_revised_swapped_differ(circular, pattern, swapped, tmp_path):
    page = [text for text in circular.values() if "01 Atlanta" in text][-1]
    findings = verify(sample(SC), [re.sub(pattern, swapped, page, flags=re.MULTILINE)], tmp_path)
    assert sum(finding.context.startswith("01 Atlanta") for finding in findings) == 8


@pytest.mark.parametrize(
    ("given", "wrong"),
    [({}, []), ({2: 1}, [2]), ({1: 2, 2: 1}, [1, 2])],
    ids=["true", "copied", "swapped"],
)
def test_rows_in_another_layout_are_known_by_their_codes(given, wrong, tmp_path):
    """A synthetic layout: capitals, no current loss costs, and the columns in another order."""
    figures = sample(SC).figures
    lines = []
    for zone in range(1, 9):
        values = [figures[f"manual.zone_{given.get(zone, zone):02}.{key}"].value for key in ("collision", "liability")]
        lines.append(f"{zone:02} ZONE  $ {values[0]}  $ {values[1]}")
    assert sorted({finding.line for finding in verify(sample(SC), ["\n".join(lines)], tmp_path)}) == wrong


def test_a_draft_is_followed_onto_an_exhibits_later_sheets(tmp_path):
    trial = Trial(sample("XX/HO-2017"), printed("XX/HO-2017", tmp_path, "pdf"))
    assert trial.misses(swap_rows, 100) == []


def test_rows_of_words_and_a_table_under_panels_are_not_faulted(tmp_path):
    name = "MT/GL-2020-BGL1"
    pages = sample(name).outline.pages
    exceptions = next(key for key, page in pages.items() if any(t.title == "State exceptions" for t in page.tables()))
    filing_gen.build(STATES / name, tmp_path, only=["mc.exposure_trend", exceptions])
    assert filing_gen.verify(sample(name), next(tmp_path.rglob("*.pdf"))).findings == []


@pytest.mark.parametrize(
    ("name", "words"), [(f"{SC}-A1", "Changes applied to the loss costs"), ("MT/CF-2020-RLA1", "1 Family Dwellings")]
)
def test_swaps_are_caught_beside_a_side_heading_and_under_headings_with_numbers(name, words, tmp_path):
    sheets = printed(name, tmp_path, "pdf" if name.startswith("SC") else "manual")
    first = next(number for number, text in sheets.items() if words in text)
    assert Trial(sample(name), {first: sheets[first]}).misses(swap_rows, 40) == []


def test_two_columns_codes_swapped_differ(tmp_path):
    name = "MT/CF-2020-RLA1"
    pages = sample(name).outline.pages.items()
    key = next(k for k, page in pages if any({"17", "18"} <= {c.label for c in t.columns} for t in page.tables()))
    filing_gen.build(STATES / name, tmp_path, only=[key])
    sheets = read_source(next(tmp_path.rglob("*.pdf"))).values()
    findings = verify(sample(name), [text.replace(" 15 17 18 ", " 15 18 17 ") for text in sheets], tmp_path)
    assert {(finding.printed, finding.ours) for finding in findings} == {("18", "17"), ("17", "18")}


def test_a_year_stands_for_a_rows_date(tmp_path):
    table = next(iter(sample(SC).outline.pages["development.liability"].tables()))
    rows = [[cell_text(cell) for cell in row.cells if cell is not None] for row in table.rows[:6]]
    rows[1][1:], rows[2][1:] = rows[2][1:3] + rows[1][3:], rows[1][1:3] + rows[2][3:]
    text = "\n".join(" ".join([date[-4:], *amounts]) for date, *amounts in rows)
    assert sorted(finding.line for finding in verify(sample(SC), [text], tmp_path)) == [2, 2, 3, 3]


def test_the_manuals_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("docs/verify.md")
