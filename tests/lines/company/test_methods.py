"""Each method against chainladder or plain arithmetic. The textbook's examples are in tests/worked_examples/."""

import json
from pathlib import Path

import pytest
from pytest import approx

from filing_gen import FilingError

HERE = Path(__file__).parent
FACTORS = (1.02, 1.02 * 560 / 520, 1.02 * 560 / 520 * 1090 / 850)
LOSSES, PREMIUM = (560_000, 570_000, 500_000), (1_000_000, 1_100_000, 1_200_000)
ULTIMATES = [amount * factor for amount, factor in zip(LOSSES, FACTORS, strict=True)]
YEARS = (4.5, 3.5, 2.5)


def trended(amounts, rate):
    return [amount * (1 + rate) ** years for amount, years in zip(amounts, YEARS, strict=True)]


def loss_ratio(ultimates=ULTIMATES, premium=PREMIUM):
    return sum(trended(ultimates, 0.05)) * 1.08 / sum(trended(premium, 0.02))


def change(ratio):
    return (ratio + 0.10) / (1 - 0.25 - 0.05) - 1


def test_the_smallest_form_gives_its_formula_in_a_few_pages(small):
    found = small.calculate()
    assert float(found.figures["statewide.change"].value) == approx(change(loss_ratio()), abs=1e-12)
    assert found.warnings == []
    assert list(found.outline.numbers) == ["indication", "premium", "losses", "development"]


def test_the_expected_loss_ratio_applies_to_earned_premium_as_given(small):
    small.table("rate_history", "Effective date,Change", "2017-01-01,10%")
    found = small.values({"development.method": "bornhuetter-ferguson", "development.expected_loss_ratio": "65%"})
    ultimates = [loss + 0.65 * premium * (1 - 1 / f) for loss, premium, f in zip(LOSSES, PREMIUM, FACTORS, strict=True)]
    current = [PREMIUM[0] * 1.1, PREMIUM[1] * 1.1 / 1.05, PREMIUM[2]]
    assert found["statewide.change"] == approx(change(loss_ratio(ultimates, current)), abs=1e-12)


@pytest.fixture
def schedule_p(small):
    data = json.loads((HERE / "schedule_p.json").read_text())
    small.table("experience", "Year ending,Earned premium", *(f"{y},{p}" for y, p in data["premium"].items()))
    ages = ",".join(str(12 * n) for n in range(1, 11))
    small.table(
        "loss_triangle", f"Year ending,{ages}", *(",".join(map(str, [y, *row])) for y, row in data["paid"].items())
    )
    dates = {"evaluation_date": "1997-12-31", "date": "1998-06-01", "trend_date": "1999-01-01"}
    return data["results"], lambda more: small.values(dates | more)


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("chain-ladder", {"development.compare": "cape-cod"}),
        ("bornhuetter-ferguson", {"development.expected_loss_ratio": "65%"}),
        ("benktander", {"development.expected_loss_ratio": "65%"}),
        ("cape-cod", {}),
        (
            "cape-cod with decay and trend",
            {
                "development.decay": "75%",
                "development.expected_at": "projected",
                "trend": {"loss": "4%", "premium": "0%"},
            },
        ),
    ],
)
def test_ultimates_equal_chainladders_on_a_public_triangle(schedule_p, name, more):
    results, values = schedule_p
    found = values({"development.method": name.split()[0], **more})
    # chainladder counts a year as 365.25 days, which moves a trended result slightly.
    within = approx(results[name], rel=1e-4 if "trend" in name else 1e-8)
    assert [found[f"ultimate.selected.{year}"] for year in range(1988, 1998)] == within


def test_a_ratio_derived_by_cape_cod_at_its_own_trend_gives_chainladders_ultimates(schedule_p):
    results, values = schedule_p
    derived = {"cape_cod": "reported", "trend": "4%"}
    found = values({"development.method": "bornhuetter-ferguson", "development.expected_from": derived})
    ultimates = [found[f"ultimate.selected.{year}"] for year in range(1988, 1998)]
    assert ultimates == approx(results["cape-cod with trend"], rel=1e-4)


def test_the_exponential_tail_equals_chainladders(schedule_p):
    results, values = schedule_p
    found = values({"development.tail": None, "development.tail_fit": "exponential"})
    assert found["development.tail"] == approx(results["exponential tail"], abs=1e-7)


def test_each_year_takes_its_own_methods(small):
    small.table(
        "paid_triangle", "Year ending,12,24,36", "2016,200000,400000,500000", "2017,220000,440000", "2018,260000"
    )
    by_year = {"2017": ["chain-ladder", "paid-chain-ladder"], "2018": "expected"}
    found = small.values({"development": {"by_year": by_year, "expected_loss_ratio": "60%"}})
    expected = [ULTIMATES[0], (ULTIMATES[1] + 440_000 * 1.25) / 2, 720_000]
    assert found["statewide.change"] == approx(change(loss_ratio(expected)))


@pytest.mark.parametrize("years", ["accident", "policy"])
@pytest.mark.parametrize("term", [3, 12, 36])
def test_the_parallelogram_equals_a_sum_over_policies_and_days(small, years, term):
    changes = ((2015.25, 0.08, False), (2016.5, -0.1, True), (2016.75, 0.2, False), (2017.25, 0.05, True))
    rows = [f"{int(at)}-{int(at % 1 * 12) + 1:02}-01,{by},{'all' * law}" for at, by, law in changes]
    found = small.table("rate_history", "Effective date,Change,Applies to", *rows).values(
        {"years": years, "policy_term": term}
    )

    def level(written, earned):
        index = 1
        for at, by, law in changes:
            index *= 1 + by * ((earned if law else written) >= at)
        return index

    cells = [((i + 0.5) / 96, (j + 0.5) / 97 * term / 12) for i in range(96) for j in range(97)]
    for year in (2016, 2017):
        times = [(year + t, year + t + age) if years == "policy" else (year + t - age, year + t) for t, age in cells]
        mean = sum(level(*pair) for pair in times) / len(times)
        assert found[f"premium.on_level.{year}"] == approx(level(2020, 2020) / mean, abs=3e-4)


def test_a_models_relativities_are_rebased_capped_and_offset(small):
    small.table(
        "relativities", "Variable,Level,Current,Exposure,Indicated", "Age,<25,1.50,100,4.0", "Age,25+,1.00,300,2.0"
    )
    found = small.values({"relativities.age.cap": "20%", "rates.base": "500"})
    assert found["relativity.age.under_25.selected"] == 1.8
    assert found["base_rate.proposed"] == round(500 * (1 + round(change(loss_ratio()), 3)) * 450 / 480, 2)
    assert found["statewide.change"] == approx(found["base_rate.proposed"] * 480 / (500 * 450) - 1)


def test_large_losses_and_catastrophes_are_taken_out_and_loaded_back(small):
    small.table(
        "experience",
        "Year ending,Earned premium,Catastrophe losses",
        "2016,1000000,",
        "2017,1100000,70000",
        "2018,1200000,",
    )
    small.table("large_claims", "Year ending,Claim,Amount", "2016,A,160000", "2018,B,90000")
    small.table("catastrophes", "Year,Catastrophe losses,Other losses", "2016,0,500000", "2017,70000,500000")
    found = small.values(
        {"large_losses.limit": "100,000", "catastrophes.modeled_loss_ratio": "3%", "reinsurance.net_ratio": "2%"}
    )
    counted = [amount * factor for amount, factor in zip((500_000, 500_000, 500_000), FACTORS, strict=True)]
    assert found["statewide.change"] == approx(change(loss_ratio(counted) * 1.04 * 1.07 + 0.03 + 0.02))


def test_the_pure_premium_method_agrees_with_the_loss_ratio_method(small):
    small.table(
        "experience",
        "Year ending,Earned premium,Exposure",
        "2016,1000000,1000",
        "2017,1100000,1100",
        "2018,1200000,1200",
    )
    level = {"trend.premium": None}
    assert small.values({**level, "method": "pure-premium"})["statewide.change"] == approx(
        small.values(level)["statewide.change"]
    )


@pytest.mark.parametrize(
    ("complement", "expected"),
    [
        ({"credibility.change": "4%"}, 0.5 * change(loss_ratio()) + 0.5 * 0.04),
        ({"credibility.loss_ratio": "55%"}, change(0.5 * loss_ratio() + 0.5 * 0.55)),
        (
            {"last_review_date": "2018-01-01", "shortfall.program": "3%"},
            0.5 * change(loss_ratio()) + 0.5 * (1.03 * (1.05 / 1.02) ** 2 - 1),
        ),
    ],
)
def test_each_complement(small, complement, expected):
    assert small.values({"credibility": {"standard": 1000, "claims": 250}, **complement})["statewide.change"] == approx(
        expected
    )


def test_a_year_that_is_left_out_has_no_weight_and_earns_no_credibility(small):
    small.table(
        "experience", "Year ending,Earned premium,Claims", "2016,1000000,100", "2017,1100000,110", "2018,1200000,150"
    )
    more = {
        "year_weights": ["20%", "30%", "50%"],
        "leave_out.2017": "A strike",
        "credibility": {"standard": 1000, "change": "0%"},
    }
    ratios = [
        loss * 1.08 / premium for loss, premium in zip(trended(ULTIMATES, 0.05), trended(PREMIUM, 0.02), strict=True)
    ]
    assert small.values(more)["statewide.change"] == approx(0.5 * change((2 * ratios[0] + 5 * ratios[2]) / 7))


def test_factors_from_elsewhere_need_no_triangle(small):
    (small.path / "loss_triangle.csv").unlink()
    small.table(
        "experience", "Year ending,Earned premium,Losses", *(f"{2016 + n},{PREMIUM[n]},{LOSSES[n]}" for n in range(3))
    )
    found = small.values({"development.links": {"12": "1.25", "24": "1.10"}})
    assert found["statewide.change"] == approx(change(loss_ratio([560_000 * 1.02, 570_000 * 1.122, 500_000 * 1.4025])))


def test_an_exposure_trend_compounds_with_the_premium_trend(small):
    found = small.values({"trend.exposure": "3%"})
    assert found["statewide.change"] == approx(change(loss_ratio(premium=trended(PREMIUM, 0.03))))


def test_a_target_return_gives_the_profit_provision(small):
    target = {"on_equity": "12%", "premium_to_surplus": "2", "investment_yield": "4%", "reserves_to_premium": "1"}
    found = small.values({"expense.profit": None, "expense.target_return": target})
    assert (found["expense.profit"] * 0.79 + 1.5 * 0.04 * 0.79) * 2 == approx(0.12)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"trend.loss": None}, "trend.loss is missing"),
        ({"trend": {"loss": None, "frequency": "1%"}}, "trend.severity is missing"),
        ({"trend.frequency": "1%"}, "found both loss and frequency"),
        ({"trend.loss": "1.05"}, "write 5.0%"),
        ({"development.tail": "2%"}, "write 1.020"),
        ({"development.method": "bornhuetter-ferguson"}, "expected_loss_ratio is missing"),
        ({"development.links.18": "1.1"}, "expected one of 12, 24"),
        ({"development.by_year.2010": "cape-cod"}, "expected a year from 2016 to 2018"),
        ({"expense.variable": "96%"}, "leave no premium for losses"),
        ({"expense.profit": None}, "expense.profit is missing"),
        ({"method": "pure-premium"}, "'Exposure' is missing"),
        ({"credibility.standard": "1082"}, "a column must give the claims"),
        ({"credibility.value": "50%"}, "last_review_date is missing"),
        ({"large_losses.limit": "100000"}, "needs large_losses.load"),
        ({"leave_out.2012": "Old"}, "expected a year from 2016 to 2018"),
        ({"coverages": {"a": {}, "b": {}}, "in_force.premium": "5"}, "would count in full for every coverage"),
    ],
)
def test_what_cannot_be_right_is_refused(small, overrides, message):
    with pytest.raises(FilingError, match=message):
        small.calculate(overrides)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["Year ending,Earned premium", "2016,1000", "2017,1100", "2018,1200"], "projected loss ratio is mostly"),
        (["Year ending,Earned premium", "2016,1000000", "2017,1100000"], "which is not counted"),
        (["Year ending,Earned premium,Expected loss ratio", "2018,1200000,60%"], "'Expected loss ratio' is not used"),
    ],
)
def test_what_may_be_wrong_is_warned_of(small, rows, message):
    assert message in " ".join(small.table("experience", *rows).calculate().warnings)


def test_typed_claims_cannot_follow_a_year_that_is_left_out(small):
    credibility = {"standard": 1082, "claims": 500, "change": "5%"}
    (warning,) = small.calculate({"credibility": credibility, "leave_out.2016": "A strike"}).warnings
    assert "counts in full" in warning


def test_a_limit_that_caps_nothing_is_warned_of(small):
    (warning,) = small.calculate({"large_losses": {"limit": "100000", "load": "5%"}}).warnings
    assert "caps nothing" in warning


def test_coverages_inherit_settings_and_are_combined_by_premium(small):
    for name in ("experience", "loss_triangle"):
        (small.path / f"b_{name}.csv").write_text((small.path / f"{name}.csv").read_text())
        (small.path / f"{name}.csv").rename(small.path / f"a_{name}.csv")
    own = {"development": {"average": "volume"}, "in_force": {"premium": "2400000"}}
    found = small.values({"development.years": 1, "coverages": {"a": {"name": "Dwelling"}, "b": own}})
    latest = change(loss_ratio([*ULTIMATES[:2], 500_000 * FACTORS[1] * 570 / 450]))
    assert found["a.indication.change"] == approx(latest)
    assert found["statewide.change"] == approx((latest + 2 * change(loss_ratio())) / 3)


def test_catastrophes_cannot_be_taken_out_and_never_put_back(small):
    small.table("experience", "Year ending,Earned premium,Catastrophe losses", "2018,1200000,50000")
    with pytest.raises(FilingError, match="nothing under catastrophes provides for them"):
        small.calculate()
