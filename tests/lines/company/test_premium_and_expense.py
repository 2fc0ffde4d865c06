"""Premium on-leveled by its average price, adjustment expense on premium, and expenses with years of their own."""

import pytest
from pytest import approx

import filing_gen
from tests.support.workbook import LiveWorkbook

from .conftest import memorandum_of

PRICED = ["Year ending,Earned premium,Average price", "2016,1000000,800", "2017,1100000,880", "2018,1200000,960"]
EXPOSED = ["Year ending,Earned premium,Exposure", "2016,1000000,1250", "2017,1100000,1250", "2018,1200000,1250"]
BY_PRICE = {"premium.on_level": "average-price", "trend.premium": "0%"}
EXPENSES = [
    "Category,Year,Expenses,Premium,Fixed share,Exposure",
    "General,2016,90000,1000000,50%,1000",
    "General,2017,110000,1100000,50%,1000",
    "General,2018,130000,1200000,50%,1000",
    "Commission,2018,180000,1200000,10%,1000",
]
FROM_TABLE = {"expense.variable": None, "expense.fixed": None}


def codes(calculation):
    return [finding.code for finding in calculation.findings]


@pytest.mark.parametrize("experience", [PRICED, EXPOSED])
@pytest.mark.parametrize(("given", "price"), [({}, 960), ({"premium.current_price": "1000"}, 1000)])
def test_premium_is_brought_to_the_current_average_price(small, tmp_path, experience, given, price):
    calculation = small.table("experience", *experience).calculate(BY_PRICE | given)
    assert [calculation.figures[f"premium.current.{y}"].value for y in (2016, 2018)] == approx([1250 * price] * 2)
    assert "by the ratio of the current average price to each year's" in memorandum_of(calculation)
    assert codes(calculation) == []
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_a_rate_history_brings_the_latest_price_up_to_date(small):
    small.table("experience", *PRICED).table("rate_history", "Effective date,Change", "2018-01-01,10%")
    assert small.values(BY_PRICE)["premium.current_price"] == approx(960 * 1.1 / 1.05)


@pytest.mark.parametrize("given", ["", ", current_price: 960"])
def test_next_years_price_has_this_years_change(small, tmp_path, given):
    small.table("experience", *PRICED)
    with (small.path / "filing.yaml").open("a") as settings:
        settings.write(f"premium: {{on_level: average-price{given}}}\n")
    change = small.values()["rate_change"]
    filing_gen.init(tmp_path / "next", like=small.path, roll_forward=True)
    dates = {"date": "2020-06-01", "trend_date": "2021-01-01", "filing_id": "HO-2"}
    figures = filing_gen.calculate(filing_gen.load(tmp_path / "next", dates)).figures
    assert float(figures["premium.current_price"].value) == approx(960 * (1 + round(change, 4)))


def test_a_drift_that_the_prices_hold_is_not_trended_again_in_silence(small):
    small.table("experience", *EXPOSED)
    assert codes(small.calculate({"premium.on_level": "average-price"})) == ["trended-twice"]


@pytest.mark.parametrize("selected", [None, "3%"])
def test_adjustment_expense_on_premium_is_variable_expense(small, tmp_path, selected):
    small.table("unallocated_expense", "Year,Premium,Unallocated expense", "2017,1000000,20000", "2018,1000000,40000")
    shares = {"expense.unallocated_to_premium": selected, "expense.allocated_to_premium": "4%"}
    calculation = small.calculate({"expense.unallocated": None, **shares})
    assert "has been 3.0% of premium" in memorandum_of(calculation)
    assert "25.0% of premium, or 32.0% with adjustment expense" in memorandum_of(calculation)
    assert LiveWorkbook(calculation, tmp_path).differences() == []
    (small.path / "unallocated_expense.csv").unlink()
    plain = small.values({"expense.unallocated": None, "expense.variable": "32%"})
    assert float(calculation.figures["indication.change"].value) == approx(plain["indication.change"])


def test_each_category_of_expense_is_measured_over_its_own_years(small, tmp_path):
    calculation = small.table("expenses", *(row.rpartition(",")[0] for row in EXPENSES)).calculate(FROM_TABLE)
    assert float(calculation.figures["expense.variable"].value) == approx(0.05 + 0.135)
    assert "each is measured over its own" in memorandum_of(calculation)
    assert codes(calculation) == []
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_fixed_expense_per_exposure_is_from_the_latest_year_that_all_categories_have(small):
    small.table("experience", *EXPOSED).table("expenses", *EXPENSES[:-1], "Commission,2017,165000,1100000,10%,1000")
    calculation = small.calculate(FROM_TABLE | {"expense.trend": "0%"})
    assert float(calculation.figures["expense.fixed_per_exposure"].value) == approx(55 + 16.5)
    assert "The fixed expense of 2017" in memorandum_of(calculation)
    assert codes(calculation) == ["missing-year"]


def test_a_price_is_in_dollars_where_premium_is_in_thousands(small):
    small.table("experience", *EXPOSED)
    assert small.values(BY_PRICE | {"amounts": "thousands"})["premium.current_price"] == approx(960_000)


def test_allocated_expense_is_not_both_a_part_and_a_share_of_premium(small):
    small.table("allocated_loss_triangle", "Year,12,24,36", "2016,50,60,60", "2017,50,60,", "2018,50,,")
    with pytest.raises(filing_gen.FilingError, match="would count twice"):
        small.calculate({"parts.allocated.name": "Defense", "expense.allocated_to_premium": "4%"})
