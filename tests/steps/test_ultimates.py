"""The interface of the methods of estimating ultimate losses. The amounts are synthetic."""

from datetime import date

import pytest

from filing_gen.figures import FACTOR, Scope, constant
from filing_gen.methods.ultimates import METHODS, Emerged, Experience
from filing_gen.steps.development.ultimate_exhibits import ultimate_tables
from filing_gen.steps.development.ultimate_settings import UltimateSettings
from filing_gen.steps.development.ultimates import select_ultimates
from tests.support.filings import STATES, calculate
from tests.support.reading import words

# Premium of 1,000 a year, of which 1,000 ÷ 1.25 + 1,000 ÷ 2 = 1,300 is used up by losses of 780.
LATEST = {
    "chain-ladder": (300 * 2, "(1) × (2)"),
    "bornhuetter-ferguson": (300 + 700 / 2, "(1) + (7)"),
    "benktander": (300 + (300 + 700 / 2) / 2, "(1) + (6) × (8)"),
    "cape-cod": (300 + 1000 * 780 / 1300 / 2, "(1) + (8)"),
    "expected": (700, "(1) × (2)"),
}


def by_year(*values):
    named = [Scope().put("given", constant(value), "given", FACTOR) for value in values]
    return {date(2018 + at, 12, 31): figure for at, figure in enumerate(named)}


@pytest.mark.parametrize("method", [each for each in METHODS if each.key in LATEST], ids=lambda method: method.key)
def test_each_method_gives_its_ultimates_and_a_working_that_leads_to_them(method):
    emerged = Emerged("reported", by_year(480, 300), by_year("1.25", 2))
    experience = Experience(emerged, by_year(1000, 1000), "Premium", ratios=by_year("0.7", "0.7"))
    ultimates = select_ultimates(Scope(), UltimateSettings(method=method.key), experience)
    (table,) = ultimate_tables(ultimates)
    assert (ultimates.selected[date(2019, 12, 31)].value, table.columns[-1].formula) == LATEST[method.key]


def test_the_memorandum_explains_a_method_once_even_if_only_a_later_part_uses_it():
    overrides = {f"parts.{part}.development.method": "cape-cod" for part in ("medical", "allocated")}
    text = words(calculate(STATES / "XX/WC-2017", **overrides), "memorandum")
    assert text.count("The Cape Cod method adds to the losses so far") == 1
    assert "Bornhuetter" not in text
