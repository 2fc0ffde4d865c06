from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from filing_gen.inputs.values.dates import parse_date
from filing_gen.inputs.values.numbers import parse_number, parse_rate

seeded = settings(derandomize=True, deadline=None, database=None)

NUMBERS = {
    "$1,234": "1234",
    "(1,234)": "-1234",
    "($1,234.50)": "-1234.50",
    "$ (1,234)": "-1234",
    "-$5": "-5",
    "$-5": "-5",
    "−0.4": "-0.4",
    "5-": "-5",
    "+.5": "0.5",
    "5.9%": "0.059",
    "5.9 %": "0.059",
    "(5.9%)": "-0.059",
    "(5.9)%": "-0.059",
    "1 234 567": "1234567",
    "1.5E+06": "1500000",
    "$ -": "0",
}
NOT_NUMBERS = [
    "",
    "-",
    "n/a",
    "NaN",
    "inf",
    "1,23",
    "1,2345",
    "0,123",
    "1.2.3",
    "(5",
    "--5",
    "(-5)",
    "5%%",
    "1e99",
    "1 2",
]
DATES = [
    *("2019-03-31", "2019-3-31", "2019/03/31", "20190331", "2019-03-31 00:00:00", "2019-03-31T00:00:00Z"),
    *("3/31/2019", "03/31/19", "3-31-2019", "3/31/2019 12:00:00 AM", "43555", "43555.0"),
    *("March 31, 2019", "Mar. 31st, 2019", "31-Mar-19", "31 March 2019", "31MAR2019", "Sunday, March 31, 2019"),
]


@pytest.mark.parametrize("text", NUMBERS)
def test_numbers(text):
    assert parse_number(text) == Decimal(NUMBERS[text])


@pytest.mark.parametrize("text", NOT_NUMBERS)
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(ValueError, match="expected a number"):
        parse_number(text)


def test_a_rate_without_its_percent_sign_is_queried():
    assert parse_rate("0.059") == parse_rate("5.9%")
    with pytest.raises(ValueError, match=r"write 5\.9%"):
        parse_rate("5.9")


@pytest.mark.parametrize("text", DATES)
def test_dates(text):
    assert parse_date(text) == date(2019, 3, 31)


@pytest.mark.parametrize("text", ["2019", "Mar-19", "2/30/2019", "31/3/2019", "2019-13-01", "1/1/9999", "2019111", ""])
def test_what_is_not_a_whole_date_is_refused(text):
    with pytest.raises(ValueError, match="expected a date"):
        parse_date(text)


@seeded
@given(st.decimals(-(10**12), 10**12, places=3), st.booleans(), st.booleans(), st.sampled_from(".,"))
def test_any_amount_survives_its_dress(value, grouped, accounting, mark):
    text = format(abs(value), ",f" if grouped else "f")
    text = text.translate(str.maketrans(".,", ",.")) if mark == "," else text
    text = (f"(${text})" if accounting else f"-{text}") if value < 0 else text
    assert parse_number(text, mark) == value


@seeded
@given(st.dates(date(1950, 1, 1), date(2049, 12, 31)), st.sampled_from(["%Y-%m-%d", "%m/%d/%y", "%d-%b-%Y", "%Y%m%d"]))
def test_any_date_survives_its_spelling(day, spelling):
    assert parse_date(day.strftime(spelling)) == day


@seeded
@given(st.text("0123456789.,$%()-+eE /:", max_size=14) | st.text(max_size=14))
def test_any_text_gives_a_finite_number_or_a_message(text):
    try:
        assert parse_number(text).is_finite()
    except ValueError as error:
        assert str(error).startswith("found ")
