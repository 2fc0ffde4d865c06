"""The modified Bondy method and additive development, on synthetic triangles."""

from datetime import date
from decimal import Decimal
from math import log

import pytest

from filing_gen.figures import CalculationError, Scope, constant
from filing_gen.methods.additive_development import emergence, still_to_emerge
from filing_gen.methods.bondy import bondy_tail, next_ratio
from filing_gen.steps.development import BondySettings
from filing_gen.steps.development.bondy import develop_by_bondy


def triangle(*rows):
    return {
        date(2010 + at, 12, 31): {15 + 12 * age: constant(amount) for age, amount in enumerate(row)}
        for at, row in enumerate(rows)
    }


@pytest.mark.parametrize(
    ("earlier", "last", "expected"),
    [
        ("1.21", "1.1", 1.1**0.5),
        ("0.81", "0.9", 0.9**0.5),
        ("1.1", "1.2", 1.2),
        ("1.1", "1.1", 1.1),
        ("0.9", "1.1", 1.1),
        ("1.1", "1", 1),
        ("0", "0.5", 0.5),
    ],
)
def test_a_ratio_decays_only_while_the_two_before_close_on_one(earlier, last, expected):
    assert float(next_ratio(constant(earlier), constant(last)).value) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("earlier", "last", "expected"),
    [
        ("1.21", "1.1", 1.1),
        ("0.81", "0.9", 0.9),
        ("1.05", "1.01", 1.01 ** (log(1.01) / log(1.05 / 1.01))),
        ("1.011", "1.01", 1.01**4),
        ("1", "1.01", 1.01**4),
        ("0.99", "1.01", 1.01**4),
        ("1.1", "1", 1),
    ],
)
def test_the_tail_is_the_sum_of_the_decay_and_at_most_a_fourth_power(earlier, last, expected):
    assert float(bondy_tail(constant(earlier), constant(last)).value) == pytest.approx(expected)


def test_estimates_fill_zeros_and_missing_years_but_stay_out_of_the_mean():
    rows = [100, 150, 180], [100, 0, 50], [100, 140, 154], [100, 130, 169], [100, 120], [100]
    links = develop_by_bondy(Scope(), triangle(*rows), BondySettings())
    assert links.pattern.links[15].value == Decimal("1.300")  # 1.5, 0, 1.4, 1.3, 1.2
    assert {(year.year, age) for year, age in links.estimated} == {(2011, 27), (2014, 27)}
    assert links.pattern.links[27].value == Decimal("1.267")  # 1.2, 1.3*, 1.1, 1.3, 1.3*
    assert links.means[27].value == Decimal("1.2")


def test_a_first_age_without_ratios_is_named():
    scope = Scope()
    links = develop_by_bondy(scope, triangle([0, 5, 5], [0, 5, 5], [0, 5, 5], [0, 5], [0]), BondySettings())
    assert links.pattern.from_age(15).value == 1
    assert "1.000 stands in" in scope.ledger.warnings[0]


def test_too_few_years_are_refused():
    with pytest.raises(CalculationError, match="five years"):
        develop_by_bondy(Scope(), triangle([1, 2, 3], [1, 2], [1]), BondySettings())


def test_additive_factors_sum_what_lies_ahead_and_skip_a_year_without_indemnity():
    amounts = triangle([10, 30, 35, 99], [0, 7, 7], [5, 45], [1])
    ultimates = dict(zip(amounts, map(constant, (100, 0, 100)), strict=False))
    found = emergence(Scope(), amounts, ultimates, last_age=39)
    factors = still_to_emerge(Scope(), found.averages, 39)
    assert {age: str(factor) for age, factor in factors.items()} == {15: "0.350", 27: "0.050", 39: "0.000"}
