"""A table never rests silently on a selection, even one that no table prints."""

import re
from dataclasses import replace

import pytest

import filing_gen
from filing_gen.figures import Origin
from filing_gen.figures.ledger import Selection
from tests.support.filings import STATES, calculate, sample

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


@pytest.mark.parametrize("name", [ZONE_RATED, "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"])
def test_with_one_of_every_kind_selected_each_that_a_table_prints_or_uses_has_a_note(name, monkeypatch):
    monkeypatch.setattr("filing_gen.filing.pages.unprinted_selections._MOST_LISTED", 10_000)
    before = sample(name)
    calculated = (figure for figure in before.figures.values() if figure.origin is Origin.COMPUTED)
    kinds = {re.sub(r"\d+", "", f.id): f for f in calculated if not re.search(r"^settings|^prior|calculated$", f.id)}
    chosen = {f.id: Selection(f.value, f"Reason {f.id}.", written_as_percent=True) for f in kinds.values()}
    after = filing_gen.calculate(replace(before.filing, selections=chosen | before.filing.selections))
    tables = [table for key, page in after.outline.pages.items() if key != "record" for table in page.tables()]
    used = {own.id for table in tables for figure in table.figures() for own in (figure, *figure.operands)}
    notes = " ".join(note for table in tables for note in table.all_notes)
    assert len(chosen.keys() & used) > 100
    assert [id for id in chosen.keys() & used if f"Reason {id}." not in notes] == []


def test_a_selection_that_its_own_table_marks_is_not_told_again():
    assert told(ZONE_RATED, {"bodily_injury.trend.pure_premium": "3%"}) == {}
