"""The search for a build-back factor, against trying every step."""

from decimal import Decimal

import pytest

from filing_gen.methods.build_back import STEP, build_back_factor, first_to_pass

D = Decimal
FACTORS = [D("0.7"), D("0.95"), D(1), D("1.05"), D("1.3")]


def capped_average(selected, lower, upper):
    def achieved(factor):
        return sum(min(max(own * (1 + selected) * factor - 1, lower), upper) for own in FACTORS) / len(FACTORS)

    return achieved


@pytest.mark.parametrize("selected", ["-0.15", "-0.04", "0", "0.123", "0.24"])
def test_the_factor_is_the_closest_step(selected):
    achieved = capped_average(D(selected), D("-0.2"), D("0.25"))
    best = min(abs(achieved(step * STEP) - D(selected)) for step in range(500, 2001))
    assert abs(achieved(build_back_factor(achieved, D(selected))) - D(selected)) == best


def test_without_caps_nothing_is_built_back():
    assert build_back_factor(capped_average(D("0.1"), D(-1), D(9)), D("0.1")) == 1


def test_a_change_out_of_reach_stops_where_every_class_is_capped():
    achieved = capped_average(D("0.3"), D("-0.2"), D("0.1"))
    factor = build_back_factor(achieved, D("0.3"))
    assert round(achieved(factor), 3) == D("0.1") > round(achieved(factor - STEP), 3)


@pytest.mark.parametrize("guess", ["0.2", "1", "1.234", "1.5", "7"])
def test_any_guess_finds_the_same_step(guess):
    assert first_to_pass(lambda x: x >= D("1.234"), D(1), D(2), D(guess)) == D("1.234")
    assert first_to_pass(lambda x: x <= D("0.9"), D(1), D("0.5"), D(guess)) == D("0.9")
    assert first_to_pass(lambda x: x > 2, D(1), D(2), D(guess)) is None
