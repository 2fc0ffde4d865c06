"""A reader who works a printed formula from the printed numbers gets the printed result."""

import re
from dataclasses import replace

import pytest

from filing_gen.document import Page, Table
from tests.support.filings import SAMPLES, STATES, calculate, sample
from tests.support.printed_formulas import work_formulas

# What a formula may say besides numbers and signs. Each stands for a figure that is in no cell of its table.
WORDS = re.compile(
    r"^(Growth of the fit in a year|as selected|from the (loss costs|rates))$|latest \(3\)|the monoline|occurrences"
    r"|^P ÷|the (balancing factor|loss projection factor|months of trend|mean of the cell's group|class group's)"
    r"|^(From )?\[\[[\w.]+\]\]$|\(a\)"
)


def worked_in(calculation):
    worked, in_words = work_formulas(calculation.outline.pages.values())
    assert [each for each in worked if not each.agrees] == []
    assert [formula for formula in in_words if not WORDS.search(formula)] == []
    return worked


def formulas_at(worked, place):
    return {each.formula for each in worked if place in each.where}


@pytest.mark.parametrize("name", SAMPLES)
def test_each_formula_gives_its_cell(name):
    assert len(worked_in(sample(name))) > 10


def test_an_untrue_formula_would_be_caught():
    table = next(sample("MT/CF-2020-RLA1").outline.pages["group_1.indication"].tables())
    columns = [replace(column, formula="(1) ÷ (2)") if column.formula else column for column in table.columns]
    worked, _ = work_formulas([Page("wrong", "Wrong", [Table(columns, table.rows)])])
    assert worked
    assert not any(each.agrees for each in worked)


def test_the_formula_follows_the_choice_of_credibility():
    by_root = worked_in(sample("XX/HO-2017"))
    settings = {"credibility.standard": None, "credibility.constant": 500}
    by_constant = worked_in(calculate(STATES / "XX/HO-2017", **settings))
    assert formulas_at(by_root, "credibility, table 0") == {"√[(1) ÷ (2)], at most 100%"}
    assert formulas_at(by_constant, "credibility, table 0") == {"(1) ÷ [(1) + (2)]"}


def test_a_cap_that_spares_falling_coverages_says_so():
    terms = {"amendment.cap": "0.5%", "amendment.spread": "proportional", "amendment.reason": "A synthetic request."}
    formulas = formulas_at(worked_in(calculate(STATES / "MT/CA-2018-BRLA1", **terms)), "amendment, table")
    assert any(re.fullmatch(r"\(1\) × 0\.\d{4} if \(1\) > 0, else \(1\)", formula) for formula in formulas)


def test_a_supplied_amount_shows_how_it_was_rescaled():
    worked = worked_in(calculate(STATES / "MT/CF-2020-RLA1", trend_date="2021-06-01"))
    assert formulas_at(worked, "estimates, table 0") == {"(1) × (2) × (3)", "(4) × (5) ÷ (6)"}
