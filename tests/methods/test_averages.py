"""Averages of link ratios, against sorting them by hand. The amounts are synthetic."""

import random
from fractions import Fraction

import pytest
from pydantic import ValidationError

from filing_gen.figures import constant
from filing_gen.methods.averages import Average
from filing_gen.steps.development import Development


def calculated(average, amounts):
    pairs = [(constant(start), constant(end)) for start, end in amounts]
    return average.of(pairs, [end / start if start.value else None for start, end in pairs])


def by_hand(amounts, by_volume, years, high, low):
    latest = amounts[-years:] if years else amounts
    ranked = sorted((pair for pair in latest if pair[0]), key=lambda pair: Fraction(pair[1], pair[0]))
    if len(ranked) > high + low:
        ranked = ranked[low : len(ranked) - high]
    if not ranked:
        return None
    if by_volume:
        return (sum(end for _, end in ranked) + sum(end for start, end in latest if not start)) / sum(
            s for s, _ in ranked
        )
    return sum(end / start for start, end in ranked) / len(ranked)


def test_seeded_columns_with_zeros_and_ties():
    draw = random.Random(7)
    for _ in range(400):
        amounts = [(draw.choice([0, 10, 10, 20, 40]), draw.choice([10, 20, 30, 45])) for _ in range(draw.randint(1, 8))]
        options = draw.random() < 0.5, draw.choice([None, 3, 5]), draw.randint(0, 2), draw.randint(0, 2)
        found, expected = calculated(Average(*options), amounts), by_hand(amounts, *options)
        assert (found and float(found.value)) == (expected and pytest.approx(expected)), (amounts, options)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, 1.5),
        ({"trim_four": "true"}, 1.25),
        ({"drop_from": "4"}, 1.25),
        ({"average": "simple", "drop_high": "1", "drop_low": "1"}, 1.25),
        ({"average": "simple", "drop_high": "1", "drop_from": "5"}, 1.375),
        ({"average": "simple-2"}, 1.65),
        ({"average": "simple", "years": "2"}, 1.65),
    ],
)
def test_former_and_general_options_on_four_ratios(settings, expected):
    amounts = [(10, 10), (10, 12), (10, 13), (10, 20)]
    assert float(calculated(Development(**settings).method, amounts).value) == expected


@pytest.mark.parametrize(
    "settings",
    [{"years": "7"}, {"average": "volume-3", "years": "5"}, {"average": "simple-2", "drop_high": "1", "drop_low": "1"}],
)
def test_options_that_contradict_each_other_are_refused(settings):
    with pytest.raises(ValidationError):
        Development(**settings)
