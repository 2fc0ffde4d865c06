"""An indication and the loss cost multiplier that it supports, in one filing."""

from decimal import Decimal

import pytest

import filing_gen
from filing_gen import FilingError
from tests.support.filings import ROOT
from tests.support.small_company import write_company

OF_RATES = {"current": "1.500", "loss_cost_change": "-4%"}
# Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), Appendix D.
TEXTBOOK = {
    "multiplier.indication_of": "loss-costs",
    "multiplier.current": "1.400",
    "multiplier.modification": "0.950",
    "multiplier.round_expense_multiplier": True,
    "multiplier.expenses.general": "10%",
    "multiplier.expenses.other_acquisition": "8%",
    "multiplier.expenses.taxes": "2.5%",
    "multiplier.expenses.commission": "8%",
    "multiplier.expenses.profit": "1.5%",
}


def test_the_textbooks_loss_costs_and_multiplier_come_from_one_filing():
    found = filing_gen.calculate(filing_gen.load(ROOT / "states/XX/WC-2017", TEXTBOOK))
    ids = ("indication.change", "multiplier.expense_multiplier", "multiplier.selected", "statewide.change")
    assert [str(found.figures[id]) for id in ids] == ["+10.8%", "1.429", "1.358", "+7.5%"]
    assert str(found.figures["statewide.indicated"]) == "+7.5%"
    alone = filing_gen.calculate(ROOT / "states/XX/WC-2017")
    assert found.figures["statewide.premium"].value == alone.figures["statewide.premium"].value * Decimal("1.4")
    assert "an increase of 10.8% in loss costs" in found.figures_json().decode()


def test_the_multiplier_gives_the_indicated_change_on_top_of_the_loss_costs(tmp_path):
    figures = filing_gen.calculate(write_company(tmp_path / "f", multiplier=OF_RATES)).figures
    selected = figures["multiplier.selected"].value
    assert selected == round(Decimal("1.5") * (1 + figures["indication.change"].value) / Decimal("0.96"), 3)
    assert figures["statewide.change"].value == pytest.approx(Decimal("0.96") * selected / Decimal("1.5") - 1)
    assert figures["multiplier.implied_modification"].value == selected * Decimal("0.7")


def test_a_selected_multiplier_moves_the_change(tmp_path):
    chosen = {"multiplier.selected": {"value": "1.600", "reason": "To stay competitive."}}
    found = filing_gen.calculate(write_company(tmp_path / "f", multiplier=OF_RATES, selections=chosen))
    assert found.figures["statewide.change"].value == Decimal("0.024")


def test_a_cap_holds_on_the_rounded_multiplier_which_is_current_next_year(tmp_path):
    folder = write_company(tmp_path / "f", multiplier=OF_RATES)
    filing_gen.amend(folder, tmp_path / "a", cap="2%")
    figures = filing_gen.calculate(tmp_path / "a").figures
    assert Decimal("0.018") < figures["statewide.change"].value <= Decimal("0.02")
    filing_gen.init(tmp_path / "next", like=tmp_path / "a", roll_forward=True)
    assert filing_gen.load(tmp_path / "next").settings.multiplier.current.value == figures["multiplier.selected"].value


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"multiplier": {"current": "1.5"}}, "loss_cost_change is missing"),
        ({"multiplier": OF_RATES | {"modification": "0.9"}}, "modification has no effect"),
        ({"multiplier": OF_RATES, "rates": {"base": 100}}, "give the multiplier to an adoption"),
        ({"multiplier": {"current": "1.5", "indication_of": "loss-costs"}}, "provides for no underwriting expense"),
    ],
)
def test_what_would_count_twice_or_not_at_all_is_refused(tmp_path, settings, said):
    with pytest.raises(FilingError, match=said):
        filing_gen.calculate(write_company(tmp_path / "f", **settings))


def test_adjustment_expense_on_premium_is_part_of_the_loss_costs(tmp_path):
    expense = {"variable": "25%", "profit": "5%", "unallocated_to_premium": "8%"}
    figures = filing_gen.calculate(write_company(tmp_path / "f", multiplier=OF_RATES, expense=expense)).figures
    assert figures["multiplier.expected_loss_ratio"].value == Decimal("0.7")
