"""Stand-ins are discussed in the appendix and nowhere else, and no other page speaks of ids or files."""

import re
from functools import cache

import pytest

from filing_gen.document import Kind, Outline, Redline
from filing_gen.figures import Ledger, Origin
from filing_gen.filing.pages.record import record_page
from filing_gen.render.wording import read_page
from tests.support.filings import SAMPLES, STATES, calculate, sample

PROPERTY, LIABILITY = "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"
STAND_IN = re.compile(
    r"reconstruct|\bsupplied|worked back|stands?[ -]in\b|unnamed|rescal|not published|not hold|placeholder|\bstale",
    re.IGNORECASE,
)
FILE_OR_KEY = re.compile(r"\w\.(csv|xlsx|yaml|json|html|py)\b|\b[a-z0-9]+_[a-z0-9_]+\b")
DOTTED = re.compile(r"\b[a-z]\w*(?:\.\w+)+")
# A sheet holds about 4,500 characters of the appendix's tables, so this is within three.
MOST_CHARACTERS = 9000


def words_by_page(calculation):
    """Everything that is printed in words: titles, prose, headings, text cells and notes."""
    texts = {}
    for key, page in calculation.describe()["pages"].items():
        parts = [page["name"], *page["wording"]]
        for table in page["tables"]:
            parts += [table["title"], *table["notes"], *table["formulas"]]
            parts += [label for column in table["columns"] for label in column]
            parts += [cell for row in table["rows"] for cell in row if isinstance(cell, str)]
        texts[key] = "\n".join(parts)
    return texts


@cache
def sample_words(name):
    return words_by_page(sample(name))


def lines_with(pattern, texts):
    lines = {(key, line) for key, text in texts.items() if key != "record" for line in text.splitlines()}
    return sorted((key, line) for key, line in lines if pattern.search(line))


@pytest.mark.parametrize("name", SAMPLES)
def test_only_the_appendix_discusses_stand_ins(name):
    assert lines_with(STAND_IN, sample_words(name)) == []
    assert len(sample_words(name).get("record", "")) < MOST_CHARACTERS


@pytest.mark.parametrize("name", SAMPLES)
def test_no_other_page_names_a_figure_id_or_a_file(name):
    texts, figures = sample_words(name), sample(name).figures
    assert lines_with(FILE_OR_KEY, texts) == []
    dotted = {word for key, text in texts.items() if key != "record" for word in DOTTED.findall(text)}
    assert [word for word in dotted if word in figures or f"settings.{word}" in figures] == []


@pytest.mark.parametrize("name", SAMPLES)
def test_the_appendix_gives_the_basis_of_every_stand_in(name):
    figures = sample(name).figures.values()
    bases = {figure.note for figure in figures if figure.origin in (Origin.SUPPLIED, Origin.RECONSTRUCTED)}
    # An insurer's own filing has all of its data.
    assert bases or not sample(name).revision.vocabulary.is_advisory
    assert [basis for basis in bases if basis not in sample_words(name)["record"]] == []


def test_rescaled_and_stale_figures_are_also_left_to_the_appendix():
    moved = calculate(STATES / PROPERTY, trend_date="2021-04-01", **{"special.excess_cutoff": "1.5"})
    texts = words_by_page(moved)
    assert "estimates" in texts
    assert lines_with(STAND_IN, texts) == []
    assert "Figures that are out of date" in texts["record"]


def test_the_appendix_says_where_a_stand_in_is_shown_and_whether_the_change_rests_on_it():
    tables = sample(PROPERTY).describe()["pages"]["record"]["tables"]
    rows = {row[0]: row[2:] for table in tables for row in table["rows"]}
    assert rows["Expected experience ratio (3 figures)"] == ["B1–B3, supplement", "Yes"]
    assert rows["Prior review: change in the average loss trend (3 figures)"] == ["Supplement", "No"]


def test_a_filing_with_full_data_has_no_such_discussion():
    calculation = sample("SC/CA-2021-RZRLC")
    real = {key: f for key, f in calculation.figures.items() if f.origin in (Origin.INPUT, Origin.COMPUTED)}
    page = record_page(calculation.filing, Ledger(real), calculation.outline)
    outline = Outline(calculation.outline.identity, [page], [], shared=calculation.outline.shared)
    wording, tables = read_page(outline, page, calculation.templates)
    assert (page.title, len(wording), tables) == ("Appendix on selections", 1, [])


def test_an_insurers_filing_has_an_appendix_only_if_there_is_something_to_list():
    assert "record" not in sample("XX/HO-2017").outline.pages
    selection = {"statewide.change": {"value": "5%", "reason": "Synthetic."}}
    assert "record" in calculate(STATES / "XX/HO-2017", selections=selection).outline.pages


def test_the_property_manuals_groups_keep_their_released_names():
    *_, classes = sample(PROPERTY).outline.pages["manual.group_1"].tables()
    assert classes.rows[0].cells[0].startswith("0074 Boarding and Lodging Houses")


def struck_out(calculation):
    page = calculation.outline.pages["manual.group_1"]
    assert page.kind is Kind.MANUAL
    *_, classes = page.tables()
    return sum(isinstance(cell, Redline) for row in classes.rows for cell in row.cells)


def test_the_property_manual_strikes_out_only_loss_costs_that_were_in_force():
    assert struck_out(sample(PROPERTY)) == 0
    assert struck_out(calculate(STATES / PROPERTY, reconstructed=["cell_constants"])) == 1061


def test_states_without_names_are_listed_by_rank():
    _, states = sample(LIABILITY).outline.pages["local.states"].tables()
    assert [(str(row.cells[0]), row.cells[1]) for row in states.rows if row.cells[1]] == [("17", "Montana")]
