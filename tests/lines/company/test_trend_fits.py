"""Trends fitted over chosen windows, without chosen points, and to the filing's own ultimates."""

import numpy
import pytest
from pytest import approx

import filing_gen
from tests.support.workbook import LiveWorkbook

from .conftest import memorandum_of
from .mid_year_book import Book

YEARS = range(2011, 2019)
FREQUENCY = dict(zip(YEARS, (0.060, 0.058, 0.057, 0.055, 0.041, 0.052, 0.053, 0.050), strict=True))
SEVERITY = dict(zip(YEARS, (4000, 4300, 4450, 4700, 4900, 5300, 6900, 5800), strict=True))
FITTED = {"trend.loss": None}


def fit(series, years):
    return numpy.exp(numpy.polyfit(list(years), numpy.log([series[year] for year in years]), 1)[0]) - 1


@pytest.fixture
def data(small):
    return small.table(
        "loss_trend", "Year ending,Frequency,Severity", *(f"{y},{FREQUENCY[y]},{SEVERITY[y]}" for y in YEARS)
    )


@pytest.mark.parametrize("window", ["2012 to 2016", "2012-2016", "2012-12-31 to 2016-12-31", "2012Q4 to 2016Q4"])
def test_a_window_has_a_start_and_an_end(data, window):
    found = data.values(FITTED | {"trend.fit": window})
    assert found["loss_trend.severity_rate"] == approx(fit(SEVERITY, range(2012, 2017)))


def test_frequency_and_severity_have_their_own_windows_and_points(data, tmp_path):
    calculation = data.calculate(
        FITTED
        | {
            "trend.frequency_fit": "2011 to 2016",
            "trend.severity_fit": 5,
            "trend.frequency_leave_out": {2015: "A mild winter"},
            "trend.severity_leave_out": {"2017-12-31": "One fire"},
        }
    )
    figures = calculation.figures
    assert float(figures["loss_trend.frequency_rate"].value) == approx(fit(FREQUENCY, (2011, 2012, 2013, 2014, 2016)))
    assert float(figures["loss_trend.severity_rate"].value) == approx(fit(SEVERITY, (2014, 2015, 2016, 2018)))
    text = memorandum_of(calculation)
    assert "For frequency, an exponential fit to the years ending 12/31/2011 to 12/31/2016 gives" in text
    assert "The fits of severity leave out the year ending 12/31/2017. One fire." in text
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_one_of_them_may_be_selected_and_the_other_fitted(data):
    calculation = data.calculate(FITTED | {"trend.frequency": "0%", "trend.fit": 8})
    assert float(calculation.figures["loss_trend.rate"].value) == approx(fit(SEVERITY, YEARS))
    assert "The other trend is selected" in memorandum_of(calculation)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"trend.fit": "2005 to 2016"}, "do not give a fit to 2005 to 2016"),
        ({"trend.fit": "2016 to 2012"}, "the earlier end first"),
        ({"trend.fit": "soon"}, "a number of points"),
        ({"trend.fit": 5, "trend.leave_out": {2009: "Synthetic"}}, "one of the points"),
        ({"trend.fit": 3, "trend.leave_out": {"2016 to 2017": "Synthetic"}}, "under two points"),
        ({"trend.severity_fit": 5}, "trend.frequency is missing"),
        ({"trend.data": "ultimates"}, "Select it from the ultimate losses"),
        (
            {
                "trend.data": "ultimates",
                "trend.fit": 3,
                "development": {"method": "cape-cod", "expected_at": "projected"},
            },
            "themselves use the trend",
        ),
    ],
)
def test_what_cannot_be_fitted_is_refused(data, settings, message):
    with pytest.raises(filing_gen.FilingError, match=message):
        data.calculate(FITTED | settings)


@pytest.mark.parametrize("months", [6, 12])
def test_a_fit_to_the_ultimates_finds_the_trend_of_a_book_without_noise(small, months):
    book = Book(months)
    found = small.values(book.write(small) | FITTED | {"trend.data": "ultimates", "trend.fit": 3})
    assert found["loss_trend.rate"] == approx(0.06, abs=1e-6)
    assert found["indication.change"] == approx(book.change, abs=3e-3)


def test_a_premium_trend_is_not_counted_twice_in_a_fit_against_premium(small):
    own = FITTED | {"trend.data": "ultimates", "trend.fit": 3}
    flat, rising = small.values(own | {"trend.premium": "0%"}), small.values(own | {"trend.premium": "4%"})
    assert (1 + rising["loss_trend.rate"]) / 1.04 == approx(1 + flat["loss_trend.rate"])


def test_ultimate_claims_split_the_fit_into_frequency_and_severity(small, tmp_path):
    small.table("experience", "Year ending,Earned premium,Exposure", "2016,1000000,1000", "2017,1100000,1080")
    small.table("loss_triangle", "Year ending,12,24,36", "2015,1,1.25,1.25", "2016,400000,500000", "2017,480000")
    small.table("count_triangle", "Year ending,12,24,36", "2015,80,100,100", "2016,80,100", "2017,88")
    settings = FITTED | {"trend.data": "ultimates", "trend.fit": 2, "evaluation_date": "2017-12-31"}
    calculation = small.calculate(settings)
    assert float(calculation.figures["loss_trend.frequency_rate"].value) == approx(1.1 / 1.08 - 1)
    assert float(calculation.figures["loss_trend.severity_rate"].value) == approx(1.2 / 1.1 - 1)
    assert "ultimate losses and claims of this filing's own whole years, measured against exposure" in memorandum_of(
        calculation
    )
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_a_selected_trend_may_be_shown_beside_ultimates_that_use_it(small):
    settings = {"development.method": "cape-cod", "development.expected_at": "projected"}
    shown = small.values(settings | {"trend.data": "ultimates"})
    assert shown["indication.change"] == small.values(settings)["indication.change"]
    assert "loss_trend.data.loss_ratio.fit.3" in shown
