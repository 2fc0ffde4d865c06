"""Figures: rounding, formats, formulas and selections."""

import decimal
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from filing_gen.figures import (
    CHANGE,
    DOLLARS,
    FACTOR,
    PERCENT,
    CalculationError,
    Figure,
    Format,
    FormulaWriter,
    Operation,
    Origin,
    Scope,
    Selection,
    Source,
    add_months,
    all_of,
    apply,
    constant,
    date_figure,
    equal,
    greater,
    look_up,
    years_between,
)
from filing_gen.figures.formula import guard_ties


def given_figure(text):
    return Figure(Decimal(text), origin=Origin.INPUT, source=Source("synthetic.csv", 2, "Losses"))


@settings(derandomize=True)
@given(st.integers(0, 10**9), st.integers(0, 9999))
def test_a_rounded_product_is_half_up(amount, thousandths):
    exact = Fraction(amount * thousandths, 1000)
    assert (constant(amount) * Decimal(thousandths).scaleb(-3)).round(0).value == int(exact + Fraction(1, 2))


def test_a_half_reached_through_a_third_still_rounds_up():
    assert (constant(1) / 3 * Decimal("1.5")).round(0).value == 1


def test_a_callers_decimal_context_moves_nothing():
    with decimal.localcontext(prec=3):
        assert DOLLARS.text((constant(1234567) * Decimal("1.001")).value) == "$1,235,802"


@pytest.mark.parametrize(
    ("format", "value", "text"),
    [
        (CHANGE, "0.488", "+48.8%"),
        (CHANGE, "-0.0375", "−3.8%"),
        (CHANGE, "-0.0004", "0.0%"),
        (PERCENT, "0.075", "7.5%"),
        (DOLLARS, "-1234.5", "−$1,235"),
        (Format(3, leading_zero=False), "0.087", ".087"),
    ],
)
def test_formats(format, value, text):
    assert format.text(Decimal(value)) == text


def test_an_input_is_never_printed_as_another_number():
    assert str(Scope().put("trend", given_figure("0.0595"), "trend", CHANGE)) == "+5.95%"


def test_floats_are_refused():
    with pytest.raises(TypeError):
        constant(1) * 1.1


def test_dividing_by_zero_names_the_input():
    with pytest.raises(CalculationError, match=r"synthetic\.csv, line 2, Losses"):
        constant(1) / given_figure("0")


def test_formulas_keep_only_the_brackets_that_they_need():
    a, b, c = map(given_figure, "235")
    write = FormulaWriter().formula
    assert write(a - (b - c)) == "2-(3-5)"
    assert write(a / (b * c)) == "2/(3*5)"
    assert write((1 + a) ** b * c + a) == "(1+2)^3*5+2"
    assert write(-(a**b)) == "-(2^3)"


def test_look_up_takes_the_last_threshold_reached():
    assert [look_up(key, [0, 29, 115], [1, 2, 3]).value for key in (0, 28, 29, 999)] == [1, 1, 2, 3]


def test_periods_are_in_months_of_thirty_days():
    assert years_between(date_figure(date(2019, 7, 1)), date_figure(date(2023, 4, 1))).value == Decimal("3.75")
    assert add_months(date_figure(date(2020, 8, 31)), 6).day == date(2021, 2, 28)


def test_a_selection_replaces_a_figure_for_all_that_follows():
    scope = Scope(selections={"a.factor": Selection(Decimal("1.2"), "Judgment.")})
    factor = scope("a").rounded("factor", constant(7) / 6, "factor", FACTOR)
    assert (factor.origin, str(factor), str(factor.calculated)) == (Origin.SELECTED, "1.200", "1.167")
    assert (factor * 10).value == 12


def test_a_selection_that_lacks_its_percent_sign_is_queried():
    with pytest.raises(CalculationError, match=r"14\.2%"):
        Scope(selections={"change": Selection(Decimal("14.2"), "Judgment.")}).put("change", 0, "change", CHANGE)


def test_another_name_for_an_input_is_still_an_input():
    scope = Scope()
    first = scope.put("first", given_figure("5"), "first", FACTOR)
    assert scope.put("second", first, "second", FACTOR).origin is Origin.INPUT


def test_a_supplied_figure_is_named_when_its_assumption_moves():
    scope = Scope()
    assumes = {"a base of": (given_figure("100"), given_figure("110"))}
    scope.supplied("change", given_figure("0.1"), "change", CHANGE, basis="Synthetic.", assumes=assumes)
    assert scope.ledger.warnings == ["change is stale: it was supplied for a base of 100, which is now 110."]


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: bool(greater(1, 2)),
        lambda: not all_of([equal(1, 1)]),
        lambda: bool(Scope().put("again", Scope().put("test", greater(1, 2), "test", FACTOR), "again", FACTOR)),
        lambda: constant(0) == 0,
        lambda: Decimal(0) != constant(0),
        lambda: constant(1) in (1, 2),
        lambda: constant(1) < constant(2),
    ],
)
def test_a_figure_is_not_taken_for_a_bool_or_a_number(misuse):
    with pytest.raises(TypeError):
        misuse()


@pytest.mark.parametrize("name", ["round to nickel", "compare", "sum of products"])
def test_an_operations_name_does_not_change_its_formula(name):
    nickel = apply(Operation(name, lambda value: round(value * 20) / Decimal(20), "MROUND({0},0.05)"), constant("1.03"))
    assert (nickel.value, bool(nickel)) == (Decimal("1.05"), True)
    assert guard_ties(nickel, ["A1"]) == ["A1"]
