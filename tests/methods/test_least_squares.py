"""Synthetic cells."""

import itertools
import math
import random

import pytest

from filing_gen.figures import constant
from filing_gen.methods.least_squares import least_squares
from filing_gen.methods.minimum_bias import Observation


def solve(cells):
    observed = [Observation(levels, constant(weight), constant(f"{ratio:.8f}")) for levels, weight, ratio in cells]
    return [{level: float(f.value) for level, f in variable.items()} for variable in least_squares(observed, "Test")]


def fitted(solution, levels):
    return math.prod(variable[level] for variable, level in zip(solution, levels, strict=True))


def test_a_multiplicative_table_is_recovered():
    true = [{"a": 1.2, "b": 0.7}, {"x": 0.5, "y": 1.0, "z": 2.0}, {"n": 0.9, "s": 1.3}]
    cells = [(levels, 10 + at, fitted(true, levels)) for at, levels in enumerate(itertools.product(*true))]
    solution = solve(cells)
    assert [fitted(solution, levels) for levels, _, _ in cells] == pytest.approx([ratio for _, _, ratio in cells])


@pytest.mark.parametrize("seed", range(5))
def test_no_nudge_lowers_the_squared_error(seed):
    draw = random.Random(seed)
    cells = [(levels, draw.randint(1, 500), draw.uniform(0.3, 2)) for levels in itertools.product("abc", "wxyz")]
    solution = solve(cells)

    def error():
        return sum((weight * (ratio - fitted(solution, levels))) ** 2 for levels, weight, ratio in cells)

    least = error()
    for variable, step in itertools.product(solution, (0.001, -0.001)):
        for level in variable:
            variable[level] += step
            assert error() > least
            variable[level] -= step
