"""A latest year that stops early has the premium, dates, weight and development of its own months."""

import json
import pickle
import re
from datetime import date
from pathlib import Path

import pytest
from pytest import approx

import filing_gen
from filing_gen.figures import months_in, part_of
from tests.support.workbook import LiveWorkbook

from .conftest import memorandum_of
from .mid_year_book import TO_PAY, Book, month_end

JUNE = {"part_year": True, "evaluation_date": "2018-06-30", "date": "2018-09-01", "trend_date": "2018-12-01"}
PREMIUM = ["Year ending,Earned premium", "2016-12-31,1000000", "2017-12-31,1100000", "2018-06-30,600000"]
TRIANGLE = ["Year ending,6,18,30", "2016,150000,520000,560000", "2017,170000,570000", "2018,180000"]
FROM_6 = 1090 / 320 * 560 / 520 * 1.02


@pytest.fixture
def june(small):
    return small.table("experience", *PREMIUM).table("loss_triangle", *TRIANGLE)


def codes(calculation):
    return [finding.code for finding in calculation.findings]


@pytest.mark.parametrize("policy_years", [False, True])
@pytest.mark.parametrize("months", [3, 6, 9, 12])
def test_a_book_without_noise_gives_its_known_indication_at_each_quarter(small, months, policy_years):
    book = Book(months, policy_years=policy_years)
    found = small.values(book.write(small))
    assert found["indication.change"] == approx(book.change, abs=5e-4)
    assert found["indication.ratio.2018"] == approx(found["indication.ratio.2015"], rel=2e-4)
    assert found["current_premium"] == approx(1_320_000)


@pytest.mark.parametrize("months", [3, 6, 9])
@pytest.mark.parametrize(
    "development",
    [
        {"method": ["chain-ladder", "paid-chain-ladder"]},
        {"method": ["cape-cod", "paid-cape-cod"], "expected_at": "projected"},
        {"method": "bornhuetter-ferguson", "expected_at": "projected", "expected_loss_ratio": "92.15%"},
        {"method": "bornhuetter-ferguson", "expected_from": {"years": ["2015", "2016"], "trend": "6%"}},
        {"method": "benktander", "expected_from": {"cape_cod": ["reported", "paid"]}},
        {"method": "benktander", "expected_at": "projected", "expected_loss_ratio": "92.15%"},
    ],
)
def test_every_method_finds_the_ultimate_losses_of_the_part(small, months, development):
    book = Book(months)
    settings = book.write(small)
    small.table("paid_triangle", *book.triangle(range(months, book.cut + 1, 12), TO_PAY))
    found = small.values(settings | {f"development.{key}": value for key, value in development.items()})
    assert found["ultimate.selected.2018"] == approx(book.ultimate(2018), rel=5e-4)


@pytest.mark.parametrize("months", [3, 6, 9])
def test_a_last_diagonal_off_the_yearly_cycle_is_interpolated(small, months):
    book = Book(months)
    calculation = small.calculate(book.write(small, [*range(12, book.cut, 12), book.cut]))
    assert float(calculation.figures["indication.change"].value) == approx(book.change, abs=0.02)
    assert codes(calculation) == ["extrapolated-factor"]


def test_a_last_diagonal_under_the_next_year_ends_ages_takes_its_true_ones(june, tmp_path):
    june.table("loss_triangle", "Year ending,12,24,36,48", "2015-12-31,400,500,525,525", "2016-12-31,400,500,515")
    with (june.path / "loss_triangle.csv").open("a") as rows:
        rows.write("2017-12-31,400,460\n2018-06-30,100\n")
    calculation = june.calculate(JUNE | {"development.tail": "1"})
    found = {key: float(figure.value) for key, figure in calculation.figures.items()}
    at_12, at_24 = 1 - 400 / 525, 1 - 500 / 525
    assert found["losses.development.2018"] == approx(1 / (1 - at_12**0.5))
    assert found["losses.development.2017"] == approx(1 / (1 - (at_12 * at_24) ** 0.5))
    assert found["losses.development.2016"] == approx(1 / (1 - at_24 / 2))
    assert LiveWorkbook(calculation, tmp_path).differences() == []


@pytest.mark.parametrize(("step", "within"), [(3, 1e-4), (12, 0.01)])
def test_losses_valued_after_the_part_stops_are_developed_without_the_later_accidents(small, step, within):
    book = Book(6)
    valued = book.cut + 3
    settings = book.write(small, range(valued, 0, -step)) | {"evaluation_date": month_end(valued)}
    with pytest.raises(filing_gen.FilingError, match="takes in more than the 6 months"):
        small.calculate(settings)
    rows = [
        f"{d},{book.premium(y)},{book.losses(y, valued, until=book.cut)}" for y, d in ((2017, 2017), (2018, "2018Q2"))
    ]
    small.table("experience", "Year ending,Earned premium,Losses", *rows)
    found = small.values(settings)
    assert found["experience.losses.2018"] * found["losses.development.2018"] == approx(book.ultimate(2018), rel=within)
    assert "tables-disagree" not in codes(small.calculate(settings))


def test_a_part_year_agrees_with_chainladder_on_a_public_triangle(small):
    data = json.loads(Path(__file__).with_name("part_year.json").read_text())
    ages = ",".join(str(age) for age in range(3, 136, 3))
    small.table("loss_triangle", f"Year ending,{ages}", *(",".join(map(str, [y, *r])) for y, r in data["paid"].items()))
    small.table("experience", PREMIUM[0], *(f"{year},2000" for year in range(1995, 2006)), "2006-03-31,500")
    dates = {"evaluation_date": "2006-03-31", "date": "2006-06-01", "trend_date": "2007-01-01"}
    found = small.values(JUNE | dates | {"trend.loss": "0%", "development.tail": "1"})
    expected = data["ultimates"] | {"2006": data["ultimates"]["2006"] * 3 / 12}
    assert {year: found[f"losses.projected.{year}"] / 1.08 for year in expected} == approx(expected, rel=1e-9)


@pytest.mark.parametrize("last", ["2018-06-30", "2018", "2018Q2", "Jun-18"])
@pytest.mark.parametrize("row", ["2018", "2018-06-30"])
def test_the_part_has_its_own_dates_and_factor_however_it_is_labeled(june, last, row):
    june.table("experience", *PREMIUM[:-1], f"{last},600000").table("loss_triangle", *TRIANGLE[:-1], f"{row},180000")
    calculation = june.calculate(JUNE)
    figures = calculation.figures
    assert figures["loss_trend.start.2018"].day == date(2018, 4, 1)
    assert figures["premium_trend.start.2018"].day == date(2017, 10, 1)
    assert float(figures["losses.development.2018"].value) == approx(FROM_6 / 2 / 1.05**0.25)
    assert figures["current_premium"].value == 1_200_000
    assert codes(calculation) == ["part-year-growth"]


def test_a_part_may_end_in_the_calendar_year_in_which_the_last_whole_one_does(small):
    small.table("experience", PREMIUM[0] + ",Losses", "2017-06-30,1000000,560000", "2018-06-30,1100000,570000")
    with (small.path / "experience.csv").open("a") as rows:
        rows.write("2018-12-31,600000,180000\n")
    small.table("loss_triangle", TRIANGLE[0], "2017,150000,520000,560000", "2018,170000,570000", "2019,180000")
    calculation = small.calculate({"part_year": True, "trend.loss": "0%"})
    assert calculation.figures["loss_trend.start.2019"].day == date(2018, 10, 1)
    assert float(calculation.figures["losses.development.2019"].value) == approx(FROM_6 / 2)
    assert codes(calculation) == ["part-year-growth"]


def test_the_on_level_factor_is_that_of_the_months_earned(june):
    june.table("rate_history", "Effective date,Change,Applies to", "2018-01-01,10%,", "2018-04-01,5%,all")
    # A quarter of the half-year's premium was written in it, and three quarters of that was earned after April 1.
    level = 7 / 16 + 1 / 16 * 1.1 + 5 / 16 * 1.05 + 3 / 16 * 1.155
    assert june.values(JUNE)["premium.on_level.2018"] == approx(1.155 / level)


def test_reinsurance_and_large_claims_allow_for_the_part(june):
    june.table("large_claims", "Year ending,Claim,Amount", "2018-06-30,A,130000", "2017,B,150000")
    found = june.values(
        JUNE | {"reinsurance": {"cost": "90000", "recoveries": "30000"}, "large_losses.limit": "100000"}
    )
    assert found["reinsurance.provision"] == approx(60_000 / (2 * found["premium.projected.2018"]))
    assert found["large_losses.excess.2018"] == 30_000


def test_a_triangle_from_transactions_keeps_the_part(june):
    paid = {"2016-02-01": ("2016-03-01", "2017-01-05", "2018-02-01"), "2016-09-01": ("2017-02-01",)}
    paid |= {"2017-03-01": ("2017-05-01", "2018-03-01"), "2018-01-15": ("2018-06-28",)}
    rows = [f"{accident},{day},100000" for accident, days in paid.items() for day in days]
    june.table("loss_triangle", "Accident date,Transaction date,Amount", *rows)
    found = june.values(JUNE | {"trend.loss": "0%", "development.tail": "1"})
    assert found["losses.development.2018"] == approx(5 / 2 * 4 / 3 / 2)


def test_without_the_setting_the_refusal_names_it(june):
    with pytest.raises(filing_gen.FilingError, match="part_year: true"):
        june.calculate(JUNE | {"part_year": False})


@pytest.mark.parametrize(("last", "message"), [("2018-06-15", "whole months"), ("2018-08-31", "evaluation_date")])
def test_a_part_that_cannot_be_is_refused(june, last, message):
    june.table("experience", *PREMIUM[:-1], f"{last},600000")
    with pytest.raises(filing_gen.FilingError, match=message):
        june.calculate(JUNE)


def test_a_part_with_a_whole_years_volume_or_weight_is_queried(june):
    assert "part-year-weight" in codes(june.calculate(JUNE | {"year_weights": ["20%", "30%", "50%"]}))
    june.table("experience", *PREMIUM[:-1], "2018-06-30,1200000")
    assert "part-year-volume" in codes(june.calculate(JUNE))


def test_the_pages_and_the_workbook_say_what_was_done(june, tmp_path):
    calculation = june.calculate(JUNE)
    text = memorandum_of(calculation)
    assert "two accident years through 2017 and the first six months of accident year 2018" in text
    assert "allows for accidents that have not happened. The part year's share of its year is 49.4%" in text
    workbook = LiveWorkbook(calculation, tmp_path)
    workbook.edit("settings.trend.loss", 0.09)
    assert workbook.differences(june.calculate(JUNE | {"trend.loss": "9%"})) == []


def test_a_part_year_keeps_its_months_on_the_way_to_another_process():
    assert months_in(pickle.loads(pickle.dumps(part_of(date(2018, 12, 31), 9)))) == 9


def test_a_given_factor_that_looks_like_a_whole_years_is_queried(june):
    def found(factor):
        rows = ["2017-12-31,1100000,570000,1.1", f"2018-06-30,600000,180000,{factor}"]
        june.table("experience", "Year ending,Earned premium,Losses,Development factor", *rows)
        return codes(june.calculate(JUNE))

    assert "part-year-factor" in found(3.74)
    assert "part-year-factor" not in found(1.85)


def test_losses_that_never_develop_need_no_pattern_for_the_part(june):
    june.table("loss_triangle", "Year ending,12,24", "2016,500000,500000", "2017,500000")
    june.table("experience", "Year ending,Earned premium,Losses", "2017,1000000,500000", "2018-06-30,500000,250000")
    assert june.values(JUNE | {"development.tail": "1"})["losses.development.2018"] == 1


def test_the_workbook_follows_a_tail_that_changes_how_factors_are_interpolated(small, tmp_path):
    book = Book(6)
    settings = book.write(small, [*range(12, book.cut, 12), book.cut])
    workbook = LiveWorkbook(small.calculate(settings), tmp_path)
    workbook.edit("settings.development.tail", 1.05)
    assert workbook.differences(small.calculate(settings | {"development.tail": "1.05"})) == []


def test_premium_is_drawn_from_an_extract_that_stops_in_mid_year(june):
    (june.path / "experience.csv").unlink()
    cells = {2016: (150000, 520000, 560000), 2017: (170000, 570000), 2018: (180000,)}
    premium = {2016: 1000000, 2017: 1100000, 2018: 600000}
    rows = [f"{y},{6 + 12 * n},{amount},{premium[y]}" for y, row in cells.items() for n, amount in enumerate(row)]
    june.table("loss_triangle", "Accident year,Age,Losses,Premium", *rows)
    found = june.values(JUNE | {"triangles.loss_triangle": {"amount": "Losses", "premium": "Premium"}})
    assert (found["current_premium"], found["losses.development.2018"]) == approx((1_200_000, FROM_6 / 2 / 1.05**0.25))


@pytest.mark.parametrize("own", [{}, {"triangle_period": "quarter"}])
def test_accident_quarters_are_added_into_the_part(june, own):
    quarters = [(year, n) for year in (2016, 2017, 2018) for n in (1, 2, 3, 4)][:10]
    rows = [f"{y}Q{n}," + ",".join(["60", *["100"] * (9 - at)]) for at, (y, n) in enumerate(quarters)]
    june.table("loss_triangle", "Accident quarter," + ",".join(str(age) for age in range(3, 31, 3)), *rows)
    found = june.values(JUNE | {"trend.loss": "0%", "development.tail": "1"} | own)
    assert found["losses.projected.2018"] == approx(200 * 1.08)


def test_parts_and_printed_rounding_take_the_part_years_factor(june):
    (june.path / "loss_triangle.csv").unlink()
    june.table("medical_loss_triangle", *TRIANGLE)
    june.table("indemnity_experience", "Year ending,Losses", "2016,5000", "2017,4000", "2018-06-30,1000")
    parts = {"medical": {}, "indemnity": {"development": {"links": {"6": "4", "18": "1.25"}, "tail": "1"}}}
    found = june.values(JUNE | {"parts": parts, "trend.loss": "0%", "rounding.carry": "printed"})
    assert found["indemnity.losses.development.2018"] == 2.5
    assert found["medical.losses.development.2018"] == approx(FROM_6 / 2, abs=2e-3)


def test_frequency_and_severity_take_the_parts_share_only_once(small):
    book, valuations = Book(6, trend=0), range(6, 79, 12)
    settings = book.write(small, valuations)
    heading, *rows = book.triangle(valuations, 15)
    counts = [f"{row.rpartition(',')[0]},{float(row.rpartition(',')[2]) / 100:.0f}" for row in rows]
    small.table("count_triangle", heading, *counts)
    found = small.values(settings | {"development.method": "frequency-severity"})
    assert found["ultimate.selected.2018"] == approx(book.ultimate(2018), rel=0.01)


@pytest.mark.parametrize("valuations", [range(6, 79, 12), [*range(12, 73, 12), 78]], ids=["on cycle", "off cycle"])
def test_restating_reserves_that_have_kept_their_level_changes_nothing_in_mid_year(small, valuations):
    book = Book(6)
    settings = book.write(small)
    reported = book.triangle(valuations)
    small.table("loss_triangle", *reported).table("paid_triangle", *book.triangle(valuations, TO_PAY))
    small.table("open_count_triangle", reported[0], *(f"{row.rpartition(',')[0]},10" for row in reported[1:]))
    restating = {"development.compare": "berquist-sherman", "development.case_trend": "6%"}
    found = small.values(settings | restating)
    assert found["ultimate.berquist_sherman.ultimate.2018"] == approx(found["ultimate.selected.2018"], rel=1e-3)
    calculation, is_off_cycle = small.calculate(settings | restating), valuations[0] == 12
    assert ("restated-to-earlier-level" in codes(calculation)) == is_off_cycle
    assert ("at the latest level of adequacy" in memorandum_of(calculation)) != is_off_cycle
    if not is_off_cycle:
        restating["development.compare"] = ["berquist-sherman", "paid-chain-ladder"]
        found = small.values(settings | restating | share_of("45%"))
        for method in ("berquist_sherman", "paid_chain_ladder"):
            assert found[f"ultimate.{method}.ultimate.2018"] == approx(found["ultimate.selected.2018"], rel=1e-3)


def share_of(value):
    return {"selections": {"losses.part_share": {"value": value, "reason": "The book is growing."}}}


@pytest.mark.parametrize("months", [3, 6, 9])
def test_a_growing_book_is_warned_of_with_the_share_that_gives_its_known_indication(small, months):
    book = Book(months, growth=0.1)
    settings = book.write(small)
    (warning,) = [each for each in small.calculate(settings).findings if each.code == "part-year-growth"]
    calculation = small.calculate(settings | share_of(re.search(r"select (\S+%)", str(warning))[1]))
    assert float(calculation.figures["indication.change"].value) == approx(book.change, abs=1e-3)
    assert "part-year-growth" not in codes(calculation)


def test_an_interpolated_factor_for_part_of_a_policy_year_is_warned_of(small):
    book = Book(6)
    settings = book.write(small, range(book.cut + 3, 0, -12)) | {"evaluation_date": month_end(book.cut + 3)}
    small.table("experience", "Year ending,Earned premium,Losses", "2017,1000000,500000", "2018Q2,500000,100000")
    assert "rough-factor" in codes(small.calculate(settings | {"years": "policy"}))
