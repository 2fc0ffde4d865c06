"""Rolling forward, which must build on the old data."""

import pytest

from filing_gen.tools.init import init
from tests.lines.property.coastal import coastal_state
from tests.lines.property.common import COVERAGES, MONTANA, D, amend, values, words
from tests.support.filings import calculate


@pytest.mark.parametrize("coastal", [False, True])
def test_what_was_revised_becomes_current(coastal, tmp_path):
    old = amend(coastal_state(tmp_path), "{cap: 1%}") if coastal else MONTANA
    init(tmp_path / "next", like=old, roll_forward=True)
    calculation = calculate(tmp_path / "next")
    before, after = values(calculate(old)), values(calculation)
    revised = {key.replace(".revised", ".current"): value for key, value in before.items() if key.endswith(".revised")}
    assert all(after[key] == value for key, value in revised.items() if key.startswith("manual."))
    assert after["group_1.territory_01.current_multiplier"] == before["group_1.territory_01.multiplier"]
    for key in COVERAGES:
        assert after[f"{key}.history.2020_11_01.change"] == before[f"{key}.change"] == after[f"prior.{key}.change"]
        assert after[f"prior.{key}.weighted_experience_ratio"] == before[f"{key}.indication.weighted_ratio"]
        assert after[f"prior.{key}.trend_change"] == pytest.approx(D("0.03"), abs=D("0.01"))
    # The old experience is now measured at the revised level, a year's premium trend later.
    growth = after["special.experience.2019.loss_costs"] / before["special.experience.2019.loss_costs"]
    assert growth == pytest.approx((1 + before["special.change"]) * D("1.022"), abs=D("0.002"))
    assert "reconstructed" not in words(calculation, "manual.group_1")
