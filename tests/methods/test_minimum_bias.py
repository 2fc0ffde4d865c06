"""Minimum bias, and the weighting and balancing of its results, on synthetic cells."""

import random
from decimal import Decimal
from itertools import product
from math import prod

import pytest

from filing_gen.figures import CalculationError, constant
from filing_gen.methods.minimum_bias import Observation, minimum_bias
from filing_gen.methods.relativities import credibility_weighted_relativity, off_balance


def cells(rows):
    return [Observation(tuple(levels), constant(str(weight)), constant(str(ratio))) for levels, weight, ratio in rows]


def fitted(solution, cell):
    return prod(by_level[level].value for by_level, level in zip(solution, cell.levels, strict=True))


def test_cells_that_are_products_are_fitted_exactly():
    true = [{"a": "0.8", "b": "1.25"}, {"x": "0.5", "y": "1", "z": "2"}]
    given = cells(
        (k, 10 + 7 * n, Decimal(true[0][k[0]]) * Decimal(true[1][k[1]])) for n, k in enumerate(product(*true))
    )
    solution = minimum_bias(given, "Synthetic")
    assert [round(fitted(solution, cell), 6) for cell in given] == [cell.relativity.value for cell in given]


@pytest.mark.parametrize("seed", range(5))
def test_fitted_and_observed_totals_agree_at_every_level(seed):
    draw = random.Random(seed)
    keys = [key for key in product("abcd", "uvwxyz", "123") if draw.random() < 0.7]
    given = cells((key, draw.randint(1, 1000), draw.randint(0, 3000) / 1000) for key in keys)
    solution = minimum_bias(given, "Synthetic")
    for at, by_level in enumerate(solution):
        for level in by_level:
            own = [cell for cell in given if cell.levels[at] == level]
            observed = sum(cell.weight.value * cell.relativity.value for cell in own)
            assert sum(cell.weight.value * fitted(solution, cell) for cell in own) == pytest.approx(
                observed, rel=Decimal("1e-6")
            )


def test_a_level_without_losses_is_zero_and_one_without_weight_is_one():
    solution = minimum_bias(cells([("ax", 5, 1.2), ("ay", 5, 0), ("az", 0, 3), ("bx", 5, 0.9)]), "Synthetic")
    assert (solution[1]["y"].value, solution[1]["z"].value) == (0, 1)


def test_no_convergence_is_an_error():
    # Only a product of zero fits "ay", though both of its levels have losses: the relativities drift apart forever.
    with pytest.raises(CalculationError, match=r"Synthetic: .* did not converge"):
        minimum_bias(cells([("ax", 1, 1), ("ay", 1, 0), ("by", 1, 1)]), "Synthetic")


@pytest.mark.parametrize(
    ("relativity", "z", "expected"), [("4", "0.5", 2), ("4", "0", 1), ("0", "0", 1), ("4", "1", 4)]
)
def test_credibility_draws_a_relativity_toward_one(relativity, z, expected):
    assert credibility_weighted_relativity(constant(relativity), constant(z)).value == expected


def test_the_off_balance_pairs_weights_by_key():
    relativities, weights = {"a": constant(2), "b": constant(1)}, {"b": constant(3), "a": constant(1)}
    assert off_balance(relativities, weights).value == Decimal("1.25")
