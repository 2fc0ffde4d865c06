from decimal import Decimal

import pytest

from filing_gen.figures import constant
from filing_gen.methods.excess import normal_loss, normal_losses, state_excess_losses


@pytest.mark.parametrize("loss", [0, 100_000, 250_000, 250_001, 1_250_000, 10**9])
def test_the_normal_part_of_a_large_loss(loss):
    expected = loss if loss <= 250_000 else 1_250_000 * (1 - 800_000 / (loss + 750_000))
    assert float(normal_loss(*map(constant, (loss, 250_000, 1_250_000))).value) == pytest.approx(expected)


@pytest.mark.parametrize(("losses", "normal", "kept"), [(0, 0, 0), (250, 250, 0), (750, 250, 400), (2250, 250, 1000)])
def test_a_month_is_split_at_its_loss_ratio(losses, normal, kept):
    month = constant(losses), constant(100), constant(Decimal("2.5"))
    assert normal_losses(*month).value == normal
    assert state_excess_losses(*month, constant(20)).value == kept
