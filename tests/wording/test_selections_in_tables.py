"""A table never rests silently on a selection, even one that no table prints."""

import pytest

from tests.support.filings import STATES, calculate

ZONE_RATED = "SC/CA-2021-RZRLC"


def told(name, values):
    """By page, the notes that tell of selections which their tables do not show."""
    selections = {id: {"value": value, "reason": "Synthetic."} for id, value in values.items()}
    pages = calculate(STATES / name, selections=selections).outline.pages
    notes = {key: [n for table in page.tables() for n in table.notes if "rests on" in n] for key, page in pages.items()}
    return {key: " ".join(own) for key, own in notes.items() if own}


@pytest.mark.parametrize(
    ("name", "id", "value", "page", "words"),
    [
        (ZONE_RATED, "liability.indication.average_claims.3", "2000", "liability.indication", "2,000 in place of"),
        ("MT/CA-2018-BRLA1", "passenger.collision.territory_107.weight", "1", "passenger.territories.collision", "1"),
        ("MT/CF-2020-RLA1", "special.relativity.joint_balance", "1.1", "special.relativities", "1.1"),
        ("MT/GL-2020-BGL1", "local.monoline.factor", "1.05", "local.relativities", "1.05"),
    ],
)
def test_it_is_told_under_a_table_that_rests_on_it(name, id, value, page, words):
    note = told(name, {id: value})[page]
    assert f": {words}" in note
    assert "in place of the calculated" in note
    assert note.endswith("Synthetic.")


def test_a_selection_that_its_own_table_marks_is_not_told_again():
    assert told(ZONE_RATED, {"bodily_injury.trend.pure_premium": "3%"}) == {}
