"""The profit provision with its support, on a synthetic insurer."""

from decimal import Decimal

import pytest

import filing_gen
from filing_gen import FilingError
from tests.support.small_company import write_company

FUNDS = {
    "premium_to_surplus": "2.0",
    "investment_yield": "4%",
    "investment_tax_rate": "15%",
    "unearned_premium": "50%",
    "prepaid_expense": "20%",
    "uncollected_premium": "10%",
}


def calculate(folder, **expense):
    return filing_gen.calculate(write_company(folder / "f", expense={"variable": "20%", "fixed": "10%", **expense}))


def values(calculation, *keys):
    return [calculation.figures[f"expense.{key}"].value for key in keys]


@pytest.mark.parametrize(
    "reserves",
    [{"reserves_to_losses": "0.8"}, {"payment_pattern": [0.5, 0.2, 0.3]}, {"payment_pattern": [0.5, 0.7, "100%"]}],
)
def test_a_given_profit_is_carried_through_to_the_return_on_surplus(tmp_path, reserves):
    found = calculate(tmp_path, profit="5%", investment=FUNDS | reserves)
    # (0.5 × 0.8 − 0.1 + 0.8 × 0.65 + 0.5) × 4% × 0.85, and then (5% × 0.79 + that) × 2.
    assert values(found, "funds", "investment_income", "return_on_surplus") == [
        Decimal("0.82"),
        Decimal("0.04488"),
        Decimal("0.16876"),
    ]
    assert "it gives a return on surplus of 16.9% after tax" in found.figures_json().decode()


@pytest.mark.parametrize("risk_load", ["0%", "2%"])
def test_a_derived_profit_earns_the_target_at_the_loss_ratio_that_it_leaves(tmp_path, risk_load):
    target = FUNDS | {"on_equity": "12%", "reserves_to_losses": "1.5", "risk_load": risk_load}
    profit, loss_ratio, earned = values(
        calculate(tmp_path, target_return=target), "profit", "funds_loss_ratio", "return_on_surplus"
    )
    assert profit + loss_ratio == pytest.approx(Decimal("0.7"))
    assert earned == pytest.approx(Decimal("0.12") + Decimal(risk_load[0]) / 100 * Decimal("0.79") * 2)


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({}, "expected one of reserves_to_premium"),
        ({"payment_pattern": [0.5, 0.3]}, "adds up to 80.0%"),
        ({"reserves_to_premium": 0.9}, "stands for all the reserves"),
    ],
)
def test_reserves_must_be_given_one_way(tmp_path, given, said):
    with pytest.raises(FilingError, match=said):
        calculate(tmp_path, profit="5%", investment=FUNDS | given)


def test_adjustment_expense_on_premium_is_reserved_with_the_losses(tmp_path):
    funds = FUNDS | {"reserves_to_losses": "0.8"}
    found = calculate(tmp_path, profit="5%", investment=funds, allocated_to_premium="15%")
    assert values(found, "funds_loss_ratio", "permissible") == [Decimal("0.65"), Decimal("0.6")]


def test_a_profit_selected_over_a_target_earns_what_the_same_given_profit_does(tmp_path):
    target = FUNDS | {"on_equity": "12%", "reserves_to_losses": "0.8"}
    expense = {"variable": "20%", "fixed": "10%", "target_return": target}
    selections = {"expense.profit": {"value": "5%", "reason": "Judgment."}}
    found = filing_gen.calculate(write_company(tmp_path / "f", expense=expense, selections=selections))
    assert values(found, "return_on_surplus") == [Decimal("0.16876")]
    assert "The provision that we select gives a return of 16.9%" in found.figures_json().decode()
