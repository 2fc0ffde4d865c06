"""A derived expected loss ratio, the floor, paid factors without a triangle, and years that only support a review."""

import pytest
from pytest import approx

from filing_gen import FilingError
from tests.support.printed_formulas import work_formulas
from tests.support.reading import words
from tests.support.workbook import LiveWorkbook

FACTORS = (1.02, 1.02 * 560 / 520, 1.02 * 560 / 520 * 1090 / 850)
LOSSES, PREMIUM = (560_000, 570_000, 500_000), (1_000_000, 1_100_000, 1_200_000)
DEVELOPED = [amount * factor for amount, factor in zip(LOSSES, FACTORS, strict=True)]
PAID = ("Year ending,12,24,36", "2016,200000,400000,500000", "2017,220000,440000", "2018,260000")


def deriving(**expected_from):
    return {"development.by_year": {"2018": "bornhuetter-ferguson"}, "development.expected_from": expected_from}


@pytest.mark.parametrize("average", ["simple", "volume"])
def test_chosen_years_give_a_ratio_that_moves_with_its_own_trend_and_the_rates(small, average):
    small.table("rate_history", "Effective date,Change", "2017-01-01,10%")
    found = small.values(deriving(years=["2016", "2017"], trend="4%", average=average))
    losses, premium = (DEVELOPED[0] * 1.04, DEVELOPED[1]), (PREMIUM[0] * 1.05, PREMIUM[1])
    simple = (losses[0] / premium[0] + losses[1] / premium[1]) / 2
    ratio = (simple if average == "simple" else sum(losses) / sum(premium)) * 1.04 * 1.05 / 1.1
    assert found["ultimate.selected.2018"] == approx(LOSSES[2] + ratio * PREMIUM[2] * (1 - 1 / FACTORS[2]))


def test_without_its_own_trend_the_ratio_follows_the_filings_net_trend(small):
    found = small.values(deriving(years="2016"))
    assert found["ultimate.expected_from.ratio.2018"] == approx(DEVELOPED[0] / PREMIUM[0] * (1.05 / 1.02) ** 2)


def test_a_chosen_year_that_itself_needs_the_ratio_is_measured_by_the_chain_ladder(small):
    settings = {"development.method": "benktander", "development.expected_from": {"years": "2017", "trend": "0%"}}
    found = small.calculate(settings)
    assert float(found.figures["ultimate.expected_from.base"].value) == approx(DEVELOPED[1] / PREMIUM[1])
    assert "the losses of 2017 are those of the chain ladder method" in words(found, "memorandum")


def test_a_selected_ultimate_of_a_chosen_year_gives_the_ratio(small):
    selection = {"selections": {"ultimate.selected.2017": {"value": "660000", "reason": "One claim has settled"}}}
    assert small.values(deriving(years="2017", trend="0%") | selection)["ultimate.expected_from.base"] == approx(0.6)


@pytest.mark.parametrize("average", ["simple", "volume"])
def test_cape_cod_on_paid_and_reported_losses(small, average):
    small.table("paid_triangle", *PAID)
    found = small.values(deriving(cape_cod=["reported", "paid"], trend="0%", average=average))
    used, paid = (
        sum(p / f for p, f in zip(PREMIUM, FACTORS, strict=True)),
        1_000_000 + 1_100_000 / 1.25 + 1_200_000 / 2.5,
    )
    simple = (sum(LOSSES) / used + 1_200_000 / paid) / 2
    pooled = (sum(LOSSES) + 1_200_000) / (used + paid)
    assert found["ultimate.expected_from.ratio.2018"] == approx(simple if average == "simple" else pooled)


@pytest.mark.parametrize("source", [{"years": ["2016", "2017"]}, {"cape_cod": ["reported", "paid"]}])
@pytest.mark.parametrize("trend", [{}, {"frequency": "1%", "severity": "3%"}])
def test_the_printed_formulas_and_the_workbook_give_the_derived_ratio(small, tmp_path, source, trend):
    small.table("paid_triangle", *PAID).table("rate_history", "Effective date,Change", "2017-01-01,10%")
    found = small.calculate(deriving(**source, **trend) | {"development.floor_at_reported": "true"})
    worked, _ = work_formulas([found.outline.pages["expected_ratio"]])
    assert worked
    assert [each for each in worked if not each.agrees] == []
    assert LiveWorkbook(found, tmp_path).differences() == []


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (deriving(trend="1%"), "expected_from.years is missing"),
        (deriving(years="2012"), "found 2012, expected a year from 2016 to 2018"),
        (deriving(years="2016", severity="1%"), "expected_from.frequency is missing"),
        (deriving(years="2016", method="benktander"), "needs the ratio that it is meant to give"),
        (deriving(years="2016") | {"development.expected_loss_ratio": "60%"}, "expected only one of them"),
        (deriving(years="2016") | {"development.expected_at": "projected"}, "Keep only one"),
        ({"development.floor_at_reported": "true", "development.losses": "paid"}, "needs reported losses"),
    ],
)
def test_what_cannot_be_meant_is_refused(small, settings, message):
    with pytest.raises(FilingError, match=message):
        small.calculate(settings)


def test_the_floor_raises_only_a_year_that_is_below_its_reported_losses(small):
    settings = {"method": "expected", "expected_loss_ratio": "55%", "floor_at_reported": "true"}
    found = small.calculate({f"development.{key}": value for key, value in settings.items()})
    assert [found.figures[f"ultimate.selected.{year}"].value for year in (2016, 2017)] == [560_000, 605_000]
    assert "and it raises 2016." in words(found, "memorandum")
    assert found.warnings == []


@pytest.mark.parametrize("way", ["column", "links", "table"])
def test_paid_factors_need_no_triangle(small, way):
    heading, factors = (",Paid development factor", (",1", ",1.25", ",2.5")) if way == "column" else ("", [""] * 3)
    rows = ("2016,1000000,500000", "2017,1100000,440000", "2018,1200000,260000")
    small.table("experience", f"Year ending,Earned premium,Paid losses{heading}", *map(str.__add__, rows, factors))
    settings = {"development.method": "paid-chain-ladder"}
    if way == "links":
        settings["development.paid.links"] = {"12": "2.0", "24": "1.25"}
    if way == "table":
        small.table("paid_link_ratios", "Year ending,12-24,24-36", "2016,2.0,1.25", "2017,2.0,")
        settings["development.paid.average"] = "simple"
    found = small.values(settings)
    assert [found[f"ultimate.selected.{year}"] for year in (2016, 2017, 2018)] == [500_000, 550_000, 650_000]


@pytest.mark.parametrize("more", [{}, {"year_weights": ["40%", "60%"]}, {"development.method": "cape-cod"}])
def test_years_before_experience_years_give_what_deleting_their_rows_gives(small, more):
    more = more | {"credibility": {"standard": "9000000", "volume": "premium", "change": "0%"}}
    found = small.calculate({"experience_years": "2", **more})
    text = words(found, "memorandum")
    assert "two accident years through 2018" in text
    assert "earlier experience, from 2016, which has no weight" in text
    small.table("experience", "Year ending,Earned premium", "2017,1100000", "2018,1200000")
    assert float(found.figures["statewide.change"].value) == approx(small.values(more)["statewide.change"])


def test_without_premium_the_derived_ratio_is_a_pure_premium(small):
    small.table("experience", "Year ending,Exposure", "2016,1000", "2017,1100", "2018,1200")
    settings = {"method": "pure-premium", "in_force.average": "1000", "trend": {"loss": "5%"}}
    found = small.calculate(deriving(years="2016") | settings)
    assert float(found.figures["ultimate.expected_from.ratio.2018"].value) == approx(DEVELOPED[0] / 1000 * 1.05**2)
    assert "We derive the expected pure premium" in words(found, "memorandum")
