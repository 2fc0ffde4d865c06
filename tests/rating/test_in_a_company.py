"""A company's filing with rating manuals: its examples, its outputs, and what follows an edit to a manual."""

from decimal import Decimal

import pytest

import filing_gen
from filing_gen.building.products import products
from filing_gen.building.sources import sources_digest
from filing_gen.checks.accounts import table_accounts
from filing_gen.comparison import revised_inputs
from filing_gen.comparison.listing import lines_of
from filing_gen.render.manual import clean_manual
from filing_gen.render.word.writer import write_word
from tests.support import word
from tests.support.manuals import write_manual
from tests.support.small_company import plain_tables, write_company
from tests.support.workbook import LiveWorkbook

STEPS = """
coverages: [fire, wind]
values: {Territory: zips}
steps:
  - {name: Base rate, start: base}
  - {name: Territory, times: territories, round: 2}
  - {name: Amount, times: amounts, round: 2}
  - {name: Large home, times: 0.9, when: "[Coverage A] > 250000", round: 2}
policy: [{name: Fee, plus: 50, round: 0}]
tables: {amounts: {interpolate: Coverage A}}
rules: {1: {title: Territory, text: Use the mailing address., tables: zips}}
"""
RISKS = "ZIP,Coverage A\n{}1,43001,247000\n{}2,43002,150000"


def write_filing(root):
    tables = {"base": "fire,wind|300,200", "amounts": "Coverage A,Factor|100000,0.5|200000,1|300000,1.4"}
    territories = "Territory,fire,wind|A,1,1.2|B,0.9,1"
    write_manual(root / "current", STEPS, zips="ZIP,Territory|43001,A|43002,B", territories=territories, **tables)
    rules = "rules: {1: {text: Use the street address.}}"
    write_manual(root / "proposed", f"revises: ../current\n{rules}", zips="ZIP,Territory|43001,B|43002,B")
    risks = {"book": "Policy," + RISKS.format("P", "P"), "rating_examples": "Example," + RISKS.format("", "")}
    rating = {"current": "../current", "proposed": "../proposed"}
    return write_company(root / "filing", plain_tables() | risks, rating=rating)


@pytest.fixture(scope="module")
def calculation(tmp_path_factory):
    return filing_gen.calculate(write_filing(tmp_path_factory.mktemp("company")))


def test_examples_are_rated_under_the_current_manual_and_the_final_one(calculation):
    figures = calculation.figures
    # 300 x 1.188 + 200 x 1.2 x 1.188 + 50
    assert figures["rating.examples.1.current.premium"].value == 692
    base = sum(figures[f"rating.final.base.{name}"].value * Decimal(by) for name, by in (("fire", "0.9"), ("wind", 1)))
    assert abs(figures["rating.examples.1.proposed.premium"].value - base * Decimal("1.188") - 50) <= Decimal("0.52")


def test_examples_are_live_in_the_workbook(calculation, tmp_path):
    workbook = LiveWorkbook(calculation, tmp_path)
    assert (workbook.differences(), workbook.failed_checks()) == ([], [])
    workbook.edit("rating.examples.1.facts.coverage_a", 275000)
    # (300 + 240) x 1.3 x 0.9 + 50
    assert (workbook.printed("rating.examples.1.current.premium"), workbook.failed_checks()) == ("682", [])
    workbook.edit("rating.examples.1.facts.coverage_a", 150000)
    assert any("still in the row" in label for label in workbook.failed_checks())


def test_three_editions_of_the_pages_are_built(calculation):
    names = [own.name.partition("-filing-")[2] for own in products(calculation.filing) if own.due and own.is_manual]
    assert {"manual.pdf", "manual-redline.pdf", "manual-side-by-side.pdf"} <= set(names)


def test_word_tracks_a_rules_words(calculation):
    content = write_word(clean_manual(calculation.outline, redlined=True), calculation.templates, contents=False)
    for accept, place in ((True, "street"), (False, "mailing")):
        assert f"Use the {place} address." in word.text_of(word.settled(word.part(content), accept=accept))


def test_a_manuals_tables_are_in_the_account(calculation):
    rows = {account.file: account.rows for account in table_accounts(calculation.filing)}
    assert (rows["current/amounts.csv"], rows["current/zips.csv"], rows["proposed/zips.csv"]) == (3, 2, 2)


def test_an_edit_to_a_revised_edition_changes_the_digest(tmp_path):
    filing = filing_gen.load(write_filing(tmp_path), {"rating.current": "../proposed"})
    before = sources_digest(filing, {}, ())
    (tmp_path / "current" / "base.csv").write_text("fire,wind\n301,200\n")
    assert sources_digest(filing, {}, ()) != before


def test_an_amendment_lists_what_its_edition_changes(tmp_path, monkeypatch):
    folder = write_filing(tmp_path)
    settings = "revises: ../../proposed\npolicy: [{name: Fee, plus: 40, round: 0}]"
    write_manual(tmp_path / "editions" / "second", settings, zips="ZIP,Territory|43001,B|43002,A")
    monkeypatch.chdir(tmp_path)
    amended = filing_gen.amend(folder, tmp_path / "A1", overrides={"rating.proposed": "editions/second"})
    lines = [line.cells for line in lines_of(revised_inputs(filing_gen.load(folder), amended.filing))]
    assert ["Table of zips in the proposed manual: Territory for 43002", "B", "A"] in lines
    assert ["Table of steps and rules of the proposed manual: Value for the policy step “Fee”", "50", "40"] in lines
    assert ["the proposed manual"] in [step.inputs for step in filing_gen.diff(folder, tmp_path / "A1").attribution]


def test_init_copies_the_manuals(calculation, tmp_path):
    started = filing_gen.init(tmp_path / "copy", calculation.filing.folder)
    assert (started.folder / "manuals" / "current" / "amounts.csv").exists()
    assert filing_gen.calculate(started.folder).figures["rating.examples.1.current.premium"].value == 692


def test_an_example_that_cannot_be_rated_is_refused(tmp_path):
    folder = write_filing(tmp_path)
    (folder / "rating_examples.csv").write_text("Example,ZIP,Coverage A\n1,43001,247000\n2,99999,247000\n")
    with pytest.raises(filing_gen.FilingError, match=r"examples.csv, line 3, ZIP: in the table zips, found '99999'"):
        filing_gen.calculate(folder)


def test_any_filing_may_ask_for_its_pages_side_by_side(tmp_path):
    folder = write_company(tmp_path / "plain")
    for asked, count in ((None, 0), ("true", 1)):
        due = [own.name for own in products(filing_gen.load(folder, {"letter.side_by_side": asked})) if own.due]
        assert sum(name.endswith("side-by-side.pdf") for name in due) == count


def test_a_phase_in_changes_a_rules_words_at_its_first_step(tmp_path):
    pages = filing_gen.amend(write_filing(tmp_path), tmp_path / "A1", phase_in=2).outline.pages
    first, second = (pages[key].blocks[0].current for key in ("manual.rule_1.step_1", "manual.rule_1"))
    assert (first, second) == (("Use the mailing address.",), ("Use the street address.",))
