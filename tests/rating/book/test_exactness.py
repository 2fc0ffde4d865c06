"""A book's premiums are those of exact decimal arithmetic, though they are worked out in floats."""

import random
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP
from decimal import Decimal as D

import numpy as np
import pandas as pd
import pytest

import filing_gen
from filing_gen.figures import round_decimal
from filing_gen.rating.book import rows
from filing_gen.rating.book.numbers import each_of
from filing_gen.rating.book.operations import divided, minus, times
from tests.support.manuals import write_manual
from tests.sweeps.rating import check_seed


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5, 8, 11, 14])
def test_a_seeded_manual_and_book_equal_a_plain_calculation(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(rows, "_ROWS_A_PART", 25)
    ties = check_seed(tmp_path, seed)
    assert ties or seed % 3 != 1


def test_fifty_factors_that_cancel_leave_a_premium_on_its_tie(tmp_path):
    # The running product has over 50 digits on the way, and the floats end a hair to either side.
    factors = ["1.25"] * 25 + ["0.8"] * 25
    steps = "".join(f"  - {{name: Factor {at}, times: {factor}}}\n" for at, factor in enumerate(factors))
    write_manual(tmp_path, f"steps:\n  - {{name: Base, start: '[Base]'}}\n{steps}  - {{name: Premium, round: 2}}")
    bases = [D(5 + 10 * at) / 1000 for at in range(2000)]
    rated = filing_gen.rate(tmp_path, pd.DataFrame({"Policy": range(2000), "Base": map(float, bases)}))
    assert rated["Premium"].tolist() == [float(base + D("0.005")) for base in bases]


@pytest.mark.parametrize("direction", [ROUND_HALF_UP, ROUND_DOWN, ROUND_UP])
@pytest.mark.parametrize("places", [-2, 0, 2, 10])
def test_each_rounding_is_that_of_decimals(direction, places):
    draw = random.Random(places)
    left, right = ([D(draw.randint(-4000, 4000) * 25) / 100 for _ in range(500)] for _ in range(2))
    third, a, b = each_of([D(3)]), each_of(left), each_of(right)
    results = {
        times(a, b): [x * y for x, y in zip(left, right, strict=True)],
        times(divided(times(a, b), third)[0], third): [x * y for x, y in zip(left, right, strict=True)],
        minus(times(a, each_of([D("1.1")])), times(a, each_of([D("0.1")]))): left,
    }
    for numbers, exact in results.items():
        expected = [round_decimal(value, places, direction) for value in exact]
        assert numbers.rounded(places, direction).decimals().tolist() == expected


def test_a_sum_by_policy_that_is_on_a_tie_is_rounded_up():
    thirds, _ = divided(each_of([D("0.005"), D("0.01"), D("7.1"), D("1.015")] * 3), each_of([D(3)]))
    sums = thirds.added_by(np.array([0, 1, 2, 3] * 3), 4)
    assert sums.units(2).tolist() == [1, 1, 710, 102]
