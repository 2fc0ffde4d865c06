"""A user's calculated exhibit, and the state's requirements. All the rules here are synthetic."""

from decimal import Decimal

import pytest

import filing_gen
from filing_gen import FilingError
from filing_gen.response import response_outline
from tests.support.small_company import plain_tables, write_company, write_with_book

LINES = {
    "change": {"label": "Overall change", "formula": "statewide.change"},
    "tax": {"label": "Tax rate", "formula": "21%"},
    "profit": {"label": "Profit after tax", "formula": "=expense.profit*(1-tax)", "format": "percent", "places": 2},
    "total": {"label": "Operating ratio", "formula": "profit + 1.2% + MIN(0, -change)", "format": "percent"},
}
FLEX = {"says": "The change is within the flex band", "holds": "ABS(statewide.change) <= 5%", "source": "Rule 1"}


def pages(**lines):
    return {"ratio": {"section": "B", "title": "Operating ratio", "lines": LINES | lines}}


def test_lines_are_figures_with_their_formulas_printed(tmp_path):
    found = filing_gen.calculate(write_company(tmp_path / "f", pages=pages()))
    assert found.figures["own.ratio.total"].value == Decimal("0.0515") - found.figures["statewide.change"].value
    printed = found.dataframe("own.ratio")
    assert list(printed["Calculation"].fillna(""))[1:] == ["", "(a) × (1 − (2))", "(3) + 1.2% + MIN(0, −(1))"]
    assert [str(found.figures[f"own.ratio.{key}"]) for key in ("tax", "profit")] == ["21.0%", "3.95%"]
    assert list(found.dataframe("own.ratio", 1)["Value"]) == [0.05]


def test_lines_follow_an_amendment_and_a_selection(tmp_path):
    chosen = {"own.ratio.profit": {"value": "4%", "reason": "Rounded."}}
    folder = write_company(tmp_path / "f", pages=pages(), selections=chosen)
    filing_gen.amend(folder, tmp_path / "a", cap="3%")
    assert filing_gen.calculate(tmp_path / "a").figures["own.ratio.total"].value == Decimal("0.022")
    assert "own.ratio.total" in str(filing_gen.diff(folder, tmp_path / "a").as_json())
    assert filing_gen.what_if(folder, vary={"trend.loss": ["4%"]}).cases[0].change


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("statewide.chnage", "Did you mean statewide.change"),
        ("IF(1 > 0, 1, nothing)", "has nothing, which is no earlier line"),
        ("late + 1", "has late"),
        ("state * 2", "needs a number for state"),
    ],
)
def test_a_formula_that_names_nothing_is_refused_with_its_line(tmp_path, formula, said):
    folder = write_company(tmp_path / "f", pages=pages(late={"label": "Late", "formula": formula}))
    with pytest.raises(FilingError, match=f"line 1: pages.ratio.lines.late.formula: .*{said}"):
        filing_gen.calculate(folder)


def results(calculation):
    table = calculation.dataframe("checklist").dropna(subset=["Result"])
    return [result for result in table["Result"] if result]


def test_a_failing_requirement_is_a_warning_until_an_amendment_meets_it(tmp_path):
    requirements = [
        FLEX,
        {"says": "Notice", "holds": 'AND(effective_date - evaluation_date >= 30, state = "co")'},
        {"says": "A histogram", "when": "statewide.change > 5%", "exhibit": "impact"},
        {"says": "Development", "exhibit": "Loss development"},
    ]
    folder = write_company(tmp_path / "f", requirements=requirements)
    found = filing_gen.calculate(folder)
    assert results(found) == ["Not met", "Met", "Not met", "Met"]
    assert [finding.code for finding in found.findings] == ["requirement-not-met"] * 2
    assert f"Overall rate change: {found.figures['statewide.change']}" in found.warnings[0]
    assert "2 are not met" in found.figures_json().decode()
    filing_gen.amend(folder, tmp_path / "a", cap="5%")
    amended = filing_gen.calculate(tmp_path / "a")
    assert results(amended) == ["Met", "Met", "Does not apply", "Met"]
    assert "requirement-not-met" not in [finding.code for finding in amended.findings]


def test_a_table_holds_the_requirements_of_every_state(tmp_path):
    table = (
        "State,Says,Holds,Checked\n,Notice,effective_date - date >= 30,2024-01-01\nOH,Band,statewide.change < 0,\n"
        "All,Dated,date > evaluation_date,\nCO,Band,statewide.change > 0,2022-01-01"
    )
    found = filing_gen.calculate(write_company(tmp_path / "f", plain_tables() | {"requirements": table}))
    assert results(found) == ["Met"] * 3
    assert [finding.code for finding in found.findings] == ["requirement-unchecked"]


def test_an_amount_is_no_test(tmp_path):
    with pytest.raises(FilingError, match="is an amount, and no test"):
        filing_gen.calculate(write_company(tmp_path / "f", requirements=[FLEX | {"holds": "statewide.change"}]))


def checklist(calculation):
    (table,) = calculation.outline.pages["checklist"].tables()
    return [row.cells for row in table.rows]


@pytest.mark.parametrize(
    ("write", "result", "page"), [(write_with_book, "Met", "[[impact.distribution]]"), (write_company, "Not met", "")]
)
def test_a_large_increase_needs_the_histogram_that_only_a_book_gives(tmp_path, write, result, page):
    rule = {"says": "A histogram", "when": "statewide.change > 10%", "exhibit": "Policies by size of change"}
    found = filing_gen.calculate(write(tmp_path / "f", trend={"loss": "12%"}, requirements=[rule]))
    ((_, _, said, see, *_),) = checklist(found)
    assert said == result and (see == page or not page)
    assert ("requirement-not-met" in [own.code for own in found.findings]) == (result == "Not met")


def test_the_checklist_names_settings_plainly_and_cites_no_page_that_only_uses_a_figure(tmp_path):
    rule = {"says": "Notice", "holds": "AND(renewal_date > effective_date, statewide.change < 50%)"}
    own = {"r": {"section": "A", "title": "Ratio", "lines": {"x": {"label": "X", "formula": "1 + statewide.change"}}}}
    rows = checklist(
        filing_gen.calculate(write_company(tmp_path / "f", renewal_date="2025-02-01", requirements=[rule], pages=own))
    )
    assert [row[4] for row in rows[:2]] == ["Renewal date", "Effective date"]
    assert rows[0][3] and "own.r" not in rows[0][3]


def test_the_changes_of_twelve_months_can_be_used_in_an_amendment_that_answers_an_objection(tmp_path):
    folder = write_company(
        tmp_path / "f",
        trend={"loss": "12%"},
        last_change={"change": "3%", "date": "2024-05-01"},
        requirements=[{"says": "Flex", "holds": "twelve_months.change <= 8%"}],
        pages=pages(year={"label": "Twelve months", "formula": "twelve_months.change"}),
    )
    found = filing_gen.amend(
        folder, tmp_path / "a", cap="4%", objection="Cap it.", answer="{after.twelve_months.change}"
    )
    assert checklist(found)[0][2] == "Met"
    assert response_outline(found).pages["response"].blocks[1].context["answer"] == ["+7.1%"]
