from datetime import date, timedelta
from decimal import Decimal

import pytest

from filing_gen.figures import Scope, constant
from filing_gen.methods.on_level import earning_factors, level_indices, rest_of_year
from filing_gen.steps.on_level import Earning, LevelChange, factor_by_change

CHANGES = {date(2010, 7, 1): "0.05", date(2011, 1, 1): "0.10", date(2012, 4, 1): "-0.01"}


def factor(changes, year_ending, term):
    levels = {day: LevelChange(constant(change), None, None, None) for day, change in changes.items()}
    return factor_by_change(Scope(), levels, year_ending, Earning(term))


@pytest.mark.parametrize(
    ("term", "expected"), [(12, ["1.136348", "1.043056", "0.992792"]), (6, ["1.129333", "1.013023", "0.994975"])]
)
def test_earned_factors(term, expected):
    assert [str(factor(CHANGES, date(year, 12, 31), term)) for year in (2010, 2011, 2012)] == expected


@pytest.mark.parametrize("term", [1, 6, 12, 18, 36])
@pytest.mark.parametrize("year_ending", [date(2011, 3, 31), date(2012, 9, 30)])
def test_earned_factors_agree_with_a_policy_written_every_day(term, year_ending):
    changes = {date(2009, 2, 17): "0.2", date(2010, 11, 9): "-0.15", date(2012, 5, 23): "0.3"}
    end, length = year_ending + timedelta(1), timedelta(round(term * 365.25 / 12))
    start = end.replace(year=end.year - 1)
    earned = at_level = 0
    for written in (start - length + timedelta(n) for n in range((end - start + length).days)):
        days = (min(written + length, end) - max(written, start)).days
        level = 1
        for day, change in changes.items():
            level *= 1 + float(change) * (written >= day)
        earned, at_level = earned + days, at_level + days * level
    expected = 1.2 * 0.85 * 1.3 * earned / at_level
    assert float(factor(changes, year_ending, term).value) == pytest.approx(expected, abs=0.002)


def test_no_history_needs_no_adjustment():
    assert factor({}, date(2012, 12, 31), 12).value == 1


def test_indices_compound_in_date_order():
    indices = level_indices({day: constant(change) for day, change in reversed(CHANGES.items())})
    assert [index.value for index in indices.values()] == [Decimal("1.05"), Decimal("1.155"), Decimal("1.14345")]


@pytest.mark.parametrize(("day", "days", "of"), [(date(2012, 4, 1), 275, 366), (date(2013, 1, 1), 365, 365)])
def test_rest_of_year(day, days, of):
    assert rest_of_year(day).value == Decimal(days) / of


@pytest.mark.parametrize(("months", "in_32nds"), [(9, [1, 22, 9]), (3, [9, 22, 1]), (12, [0, 16, 16])])
def test_earning_factors(months, in_32nds):
    assert [share.value * 32 for share in earning_factors(constant(months))] == in_32nds
