"""A baseline with changes, and the effects of changes that are applied in turn."""

from itertools import pairwise
from pathlib import Path

import pytest

from filing_gen import FilingError, calculate, load
from filing_gen.variations.variation import Overrides, Variation, apply_in_turn

FOLDER = Path(__file__).parents[2] / "states/XX/AUTO-2017"
PROFIT = Overrides({"expense.profit": "8%"})
# A trend in losses cannot stand beside those in frequency and severity.
WHOLE_TREND = Overrides({"trend.loss": "4%"})
NO_PARTS = Overrides({"trend.frequency": None, "trend.severity": None})


def statewide(result):
    return result.ledger.figures["statewide.change"].value


def rebuilt(*changes):
    overrides = {key: value for change in changes for key, value in change.values.items()}
    return calculate(load(FOLDER, overrides)).figures["statewide.change"].value


def test_a_variation_gives_what_a_rebuild_does_and_leaves_its_baseline_alone():
    baseline = Variation(load(FOLDER))
    before = statewide(baseline.calculate())
    assert statewide(baseline.with_changes([PROFIT]).calculate()) == rebuilt(PROFIT) != before
    assert statewide(baseline.calculate()) == before


def test_only_a_strict_variation_refuses_a_selection_that_acts_on_nothing():
    changes = [Overrides({"selections.no.such.figure": "1"})]
    with pytest.raises(FilingError, match="no figure has the id"):
        Variation(load(FOLDER), changes).calculate()
    assert statewide(Variation(load(FOLDER), changes, strict=False).calculate()) == rebuilt()


@pytest.mark.parametrize(
    ("keep_order", "groups"),
    [(False, [[PROFIT], [WHOLE_TREND, NO_PARTS]]), (True, [[WHOLE_TREND, PROFIT, NO_PARTS]])],
)
def test_a_change_that_cannot_be_calculated_alone_waits_for_those_that_it_needs(keep_order, groups):
    changes = [WHOLE_TREND, PROFIT, NO_PARTS]
    effects = apply_in_turn(Variation(load(FOLDER)), changes, statewide, start=rebuilt(), keep_order=keep_order)
    assert [effect.changes for effect in effects] == groups
    assert (effects[0].before, effects[-1].after) == (rebuilt(), rebuilt(*changes))
    assert all(earlier.after == later.before for earlier, later in pairwise(effects))


def test_a_waiting_change_is_made_as_soon_as_it_can_be():
    effects = apply_in_turn(Variation(load(FOLDER)), [WHOLE_TREND, NO_PARTS, PROFIT], statewide, start=rebuilt())
    assert effects[-1].changes == [PROFIT]
    assert effects[-1].before == rebuilt(WHOLE_TREND, NO_PARTS)


def test_a_change_that_never_can_be_calculated_has_no_effect():
    effects = apply_in_turn(Variation(load(FOLDER)), [WHOLE_TREND, PROFIT], statewide, start=rebuilt())
    assert [(effect.changes, effect.after) for effect in effects] == [([PROFIT], rebuilt(PROFIT))]
