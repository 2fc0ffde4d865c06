"""The multiplier and its variants, on synthetic filings."""

from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest

import filing_gen
from filing_gen import FilingError
from filing_gen.lines.adoption.constant import formula_constant
from tests.lines.adoption.common import adoption, premiums, rounded
from tests.support.filings import calculate
from tests.support.seeded_edits import try_edits

BY_COVERAGE = "Coverage,Class,Description,Current loss cost,Revised loss cost,Change\n" + (
    "Liability,A,Shops,100,120,20%\nLiability,B,Mills,200,220,10%\nDamage,A,Shops,50,45,-10%\nDamage,C,New,,70,\n"
)
GROUP_BOOK = "Policy,Company,Coverage,Class,Exposure\n" + (
    "1,east,Liability,A,3\n1,east,Damage,A,3\n2,east,Liability,B,1\n1,West Ins. Co.,Liability,B,2\n3,west,Damage,A,10\n"
)
GROUP = {
    "multiplier.coverages.damage.expenses.commission": "10%",
    "multiplier.companies.east.name": "East Mutual",
    "multiplier.companies.west.name": "West Ins. Co.",
    "multiplier.companies.west.current": "1.600",
    "multiplier.companies.west.modification": "1.100",
}
CONSTANT = {"multiplier.expense_constant.fixed.general": "4%", "multiplier.current_constant": "20"}


def printed(filing, *ids):
    return [str(filing.figures[id]) for id in ids]


def test_the_smallest_filing(tmp_path):
    filing = calculate(adoption(tmp_path))
    # At 1.400 and 1.397 the policies go from 728 to 758, from 998 to 955, and from 56 to 70.
    expected = {
        "multiplier.formula": "1.397",
        "multiplier.selected": "1.397",
        "impact.written_premium": "$1,782",
        "impact.premium_change": "+$1",
        "impact.policyholders_affected": "3",
        "impact.maximum": "+25.0%",
        "impact.minimum": "−4.3%",
        "statewide.change": "+0.1%",
    }
    assert printed(filing, *expected) == list(expected.values())
    assert not filing.warnings


def test_a_selected_multiplier_leaves_the_indication_at_the_formula(tmp_path):
    chosen = "selections:\n  multiplier.selected: {value: 1.350, reason: To stay competitive.}\n"
    filing = calculate(adoption(tmp_path, chosen))
    assert printed(filing, "multiplier.formula", "impact.indicated_change", "manual.01.a") == ["1.397", "+0.1%", "149"]
    assert filing.figures["statewide.change"].value < Decimal("-0.03")
    assert "We select 1.350 in place of 1.397. To stay competitive." in words(filing, "memorandum.multiplier")


def words(filing, page):
    return " ".join(" ".join(filing.describe()["pages"][page]["wording"]).split())


def test_the_constant_charges_the_average_risk_what_the_full_multiplier_would():
    """L × m ÷ V + (1 ÷ E − 1 ÷ V) × L × m = L × m ÷ E. With a plus sign it would not.

    Times E × V, both sides have degree one in each of L × m, E and V, so to agree on this grid is to be identical.
    """
    for modified, expected, variable in product(
        map(Fraction, (3, 7)), map(Fraction, ("3/5", "2/3")), map(Fraction, ("3/4", "4/5"))
    ):
        constant = formula_constant(expected, variable, modified)
        premium = modified / variable + constant
        assert premium == modified / expected
        assert constant * variable == (variable - expected) * premium


def test_an_expense_constant_from_the_book_collects_the_same_premium(tmp_path):
    folder = adoption(tmp_path)
    filing = calculate(folder, **CONSTANT)
    average = rounded((110 * Decimal("2.2") + 300 + 240 * Decimal("2.85") + 50) * Decimal("0.95") / 3, 2)
    constant = rounded((1 / Decimal("0.68") - 1 / Decimal("0.72")) * average)
    assert printed(filing, "multiplier.formula", "multiplier.constant.selected") == ["1.319", f"${constant}"]
    assert filing.figures["impact.written_premium"].value == 1782 + 3 * 20
    assert abs(filing.figures["impact.proposed_premium"].value - 1783) <= 4
    in_rates = calculate(folder, **CONSTANT, **{"multiplier.expense_constant.per": "exposure"})
    constant = in_rates.figures["multiplier.constant.selected"].value
    assert in_rates.figures["manual.01.a"].value == rounded(110 * Decimal("1.319") + constant)
    assert in_rates.figures["current.01.a"].value == 160


def test_the_multiplier_may_differ_by_coverage_and_company(tmp_path):
    filing = calculate(adoption(tmp_path, loss_costs=BY_COVERAGE, book=GROUP_BOOK), **GROUP)
    ids = [f"multiplier.{group}.selected" for group in ("east", "east.damage", "west", "west.damage")]
    assert printed(filing, *ids) == ["1.397", "1.301", "1.618", "1.507"]
    rates = {"EA": (140, 168), "EB": (280, 307), "ED": (70, 59), "WB": (320, 356), "WD": (80, 68)}
    rows = [("E1", "EA", 3), ("E1", "ED", 3), ("E2", "EB", 1), ("W1", "WB", 2), ("W3", "WD", 10)]
    plain = premiums([(*row, (1, 1)) for row in rows], rates)
    for name, letter in (("east_mutual", "E"), ("west_ins_co", "W")):
        own = [both for policy, both in plain.items() if policy[0] == letter]
        found = [filing.figures[f"impact.company.{name}.{id}"].value for id in ("written_premium", "premium_change")]
        assert found == [sum(was for was, _ in own), sum(now - was for was, now in own)]
    assert printed(filing, "impact.policyholders", "manual.west.damage.c") == ["4", "105"]
    assert not filing.warnings
    assert "West Ins. Co., Damage: 1.100" in words(filing, "memorandum.multiplier")


def test_provisions_may_come_from_the_years_expenses(tmp_path):
    expenses = "Category,Year,Expenses,Premium,Fixed share\n" + (
        "Commission,2017,150,1000,0%\nCommission,2018,330,2000,0%\nGeneral,2017,100,1000,50%\nGeneral,2018,200,2000,50%\n"
    )
    folder = adoption(tmp_path, expenses=expenses)
    with pytest.raises(FilingError, match="commission is given too"):
        calculate(folder)
    unset = {f"multiplier.expenses.{key}": None for key in ("commission", "other_acquisition", "general", "taxes")}
    assert printed(calculate(folder, **unset), "multiplier.expected_loss_ratio", "multiplier.formula") == [
        "69.0%",
        "1.377",
    ]
    filing = calculate(folder, **unset, **{"multiplier.expense_constant.per": "policy"})
    assert printed(filing, "multiplier.variable_loss_ratio") == ["74.0%"]
    assert "derives the expense provisions" in words(filing, "memorandum.multiplier")


@pytest.mark.parametrize(
    ("tables", "change", "weighted_by", "warnings"),
    [
        # Current rates are 140, 280 and 70; proposed ones 168, 307 and 63.
        ({}, Decimal(538) / 490, "one unit of exposure at each rate", 1),
        (
            {"premium": "Coverage,Written premium\nLiability,1000\nDamage,3000\n"},
            (Decimal(475) / 420 + Decimal("2.7")) / 4,
            "our written premium",
            1,
        ),
        (
            {"loss_costs": "Class,Current loss cost,Revised loss cost,Exposure\nA,100,120,9\nB,200,220,1\n"},
            Decimal(1819) / 1540,
            "the exposures at each rate",
            0,
        ),
    ],
)
def test_without_a_book_the_filing_says_what_the_impact_is_weighted_by(tmp_path, tables, change, weighted_by, warnings):
    filing = calculate(adoption(tmp_path, **{"loss_costs": BY_COVERAGE, "book": None} | tables))
    assert filing.figures["statewide.change"].value == rounded(change - 1, 3)
    assert all(f"weighted by {weighted_by}" in words(filing, page) for page in ("summary", "impact"))
    assert len(filing.warnings) == warnings


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"multiplier.current": None}, "multiplier.current is missing"),
        ({"multiplier.expenses.profit": None}, "profit is missing"),
        ({"multiplier.modification": "-5%"}, "write 0.950"),
        ({"multiplier.expenses.commission": "90%"}, "leave no premium for losses"),
        ({"multiplier.coverages.Liabilty.current": "1.5"}, "Is it 'Liability'?"),
        ({"multiplier.expense_constant.fixed.general": "7%"}, "at most the whole provision"),
        ({"renewal_limit.floor": "10%"}, "a floor on a decrease"),
        (
            GROUP | {"multiplier.coverages.damage.modification": "0.9"},
            "given for both the company west and the coverage",
        ),
        (GROUP | CONSTANT, "needs one multiplier for all of a company's coverages"),
    ],
)
def test_a_bad_setting_is_refused(tmp_path, settings, said):
    with pytest.raises(FilingError) as raised:
        calculate(adoption(tmp_path, loss_costs=BY_COVERAGE, book=GROUP_BOOK), **settings)
    assert said in str(raised.value)


def test_coarse_rounding_and_a_missing_provision_are_queried(tmp_path):
    folder = adoption(
        tmp_path,
        loss_costs="Territory,Class,Current loss cost,Revised loss cost\n1,A,0.2,0.3\n1,B,9,9\n2,A,9,9\n2,B,9,9\n",
    )
    warnings = " ".join(calculate(folder, **{"multiplier.expenses.taxes": None}).warnings)
    assert "goes from 0.28 to 0" in warnings and "has no taxes" in warnings
    assert printed(calculate(folder, rate_places=None), "manual.1.a") == ["0.42"]


def amended(folder, **terms):
    return filing_gen.amend(folder, folder.with_name(folder.name + "-A"), date="2019-07-01", **terms)


@pytest.mark.parametrize("cap", ["5%", "7.25%", "0%", "-12%"])
def test_a_cap_gives_the_highest_multiplier_that_holds_after_rounding(tmp_path, cap):
    book = "Policy,Coverage,Class,Exposure\n1,Liability,A,3\n1,Damage,A,1\n2,Liability,B,7\n3,Damage,A,1\n"
    more = "minimum_premium: {current: 100, proposed: 150}\n"
    folder = adoption(tmp_path / "f", more, loss_costs=BY_COVERAGE, book=book)
    filing, limit = amended(folder, cap=cap), Decimal(cap[:-1]) / 100
    solved = filing.figures["multiplier.selected"].value

    def change(multiplier):
        costs = {"LA": (100, 120), "LB": (200, 220), "DA": (50, 45)}
        rates = {key: (rounded(was * Decimal("1.4")), rounded(now * multiplier)) for key, (was, now) in costs.items()}
        rows = [(1, "LA", 3, (1, 1)), (1, "DA", 1, (1, 1)), (2, "LB", 7, (1, 1)), (3, "DA", 1, (1, 1))]
        was, now = map(sum, zip(*premiums(rows, rates, minimum=(100, 150)).values(), strict=True))
        return max(now / was - 1, rounded(now / was - 1, 3))

    assert change(solved) <= limit < change(solved + Decimal("0.001"))
    assert filing.figures["statewide.change"].value == rounded(change(solved), 3)
    assert filing.figures["manual.damage.c"].value == rounded(70 * solved)
    assert printed(filing, "impact.indicated_change") == printed(calculate(folder), "statewide.change")
    assert "multiplying every loss cost multiplier by one factor" in words(filing, "amendment")


def test_a_cap_lowers_a_multiplier_that_was_selected(tmp_path):
    folder = adoption(tmp_path / "f", "selections:\n  multiplier.selected: {value: 1.500, reason: Judgment.}\n")
    filing = amended(folder, cap="3%")
    assert printed(filing, "filed.multiplier.selected") == ["1.500"]
    assert Decimal("0.02") < filing.figures["statewide.change"].value <= Decimal("0.03")
    answered = filing_gen.amend(folder, tmp_path / "B", overrides={"selections.multiplier.selected": "1.450"})
    assert printed(answered, "multiplier.selected", "original.statewide.change") == [
        "1.450",
        *printed(filing, "filed.statewide.change"),
    ]
    assert amended(tmp_path / "B", cap="1%").figures["statewide.change"].value <= Decimal("0.01")


def test_a_cap_that_minimum_premiums_break_is_refused(tmp_path):
    with pytest.raises(FilingError, match="cannot be met"):
        amended(adoption(tmp_path / "f", "minimum_premium: {current: 1000}\n"), cap="-5%")


@pytest.mark.parametrize(
    "terms",
    [
        {"caps": {"coverage": "8%"}},
        {"pins": {"Liability": "8%"}},
        {"caps": {"class": "8%"}},
        {"cap": "3%", "phase_in": 2},
    ],
)
def test_other_terms_hold_and_roll_forward(tmp_path, terms):
    book = "Policy,Coverage,Class,Exposure\n1,Liability,A,3\n1,Damage,A,4\n2,Liability,B,7\n"
    filing = amended(adoption(tmp_path / "f", loss_costs=BY_COVERAGE, book=book), **terms)
    assert Decimal("0.04") < filing.figures["coverage.liability.change"].value <= Decimal("0.082")
    assert "phase_in" in terms or printed(filing, "manual.damage.a") == ["63"]
    assert words(filing, "memorandum.multiplier")
    filing_gen.init(tmp_path / "next", tmp_path / "f-A", roll_forward=True)
    following, in_force = calculate(tmp_path / "next"), "phase.1.manual" if "phase_in" in terms else "manual"
    for key in ("liability.a", "liability.b", "damage.a", "damage.c"):
        assert following.figures[f"current.{key}"].value == filing.figures[f"{in_force}.{key}"].value


def test_an_edit_in_the_workbook_equals_a_rebuild_or_is_flagged(tmp_path):
    states = tmp_path / "states"
    for name, tables in (("with", {}), ("without", {"book": None})):
        folder = adoption(states / "MT" / name, "minimum_premium: {current: 60}\n" * (not tables), **tables)
        assert [edit for verdict, edit in try_edits(states, folder, 14, seed=1) if verdict == "wrong"] == []


def test_support_is_inherited_only_with_its_modification(tmp_path):
    folder = adoption(tmp_path / "group", loss_costs=BY_COVERAGE, book=None)
    given = {
        "multiplier.support": "Synthetic support for 0.950",
        "multiplier.coverages.damage.modification": "1.100",
        "multiplier.coverages.liability.current": "1.500",
    }
    found = calculate(folder, **given)
    text = " ".join(words(found, key) for key in found.outline.pages)
    assert "Liability: 0.950. Synthetic support" in text
    assert text.count("Synthetic support") == 1
    assert "explanation-lapsed" in [finding.code for finding in found.findings]
