"""A manual's steps, values and editions."""

from decimal import Decimal

import pytest

from filing_gen.inputs import InputError
from filing_gen.rating.reading import read_manual
from tests.support.manuals import manual_of, premium, write_manual

PERILS = {"base": "fire,wind|100,50"}


def test_every_kind_of_step(tmp_path):
    manual = manual_of(
        tmp_path,
        """
        coverages: [fire, wind]
        steps:
          - {name: Base rate, start: base}
          - {name: Base premium, times: [Units]}
          - {name: Credit, times: 0.333, round: 1}
          - {name: Ordinance, plus: 10% * base_premium, only: [fire]}
          - {name: Shutters, minus: 5, only: wind, when: '[Shutters] = "Storm"'}
        risk:
          - {name: Wind load, plus: wind, round_down: 0}
          - {name: Most, at_most: 400}
        policy:
          - {name: Fee, plus: 1% * base_premium, round_up: 0}
          - {name: Minimum, at_least: $100}
        """,
        **PERILS,
    )
    assert manual.columns == ("Units", "Shutters")
    # Fire 66.6 + 20, wind 33.3 - 5, wind again: 143.2. Then 1% of 300.
    assert premium(manual, Units=2, Shutters="storm") == 146
    assert premium(manual, Units=1, Shutters="") == 100
    assert premium(manual, {"Units": 2, "Shutters": "Storm"}, {"Units": 20, "Shutters": ""}) == 143 + 400 + 33


def test_a_coverage_that_is_not_carried_is_not_looked_up(tmp_path):
    manual = manual_of(
        tmp_path,
        """
        coverages: [fire, wind]
        steps:
          - {name: Base, start: base, only: fire, when: "[Fire]"}
          - {name: Base, start: base, only: wind, when: '[Wind deductible] <> ""'}
          - {name: Deductible, times: deductibles, only: wind}
          - {name: Constant, plus: 1}
        """,
        deductibles="Wind deductible,Factor|2%,0.8",
        **PERILS,
    )
    assert premium(manual, {"Fire": "Y", "Wind deductible": ""}) == 101
    assert premium(manual, {"Fire": "N", "Wind deductible": "2%"}) == 41
    with pytest.raises(InputError, match="carries no coverage"):
        premium(manual, {"Fire": "N", "Wind deductible": ""})


def test_a_table_with_a_row_for_each_coverage(tmp_path):
    steps = "coverages: [fire, wind]\nsteps: [{name: Base, start: base}]"
    manual = manual_of(tmp_path, steps, base="Peril,Age,Rate|Fire,0 to 9,1|Fire,10+,2|Wind,0 to 19,30|Wind,20+,40")
    assert (manual.columns, premium(manual, Age=15)) == (("Age",), 32)


def test_a_policy_step_needs_its_rows_to_agree(tmp_path):
    manual = manual_of(tmp_path, "steps: [{name: A, start: 1}]\npolicy: [{name: B, times: [Mod]}]")
    assert premium(manual, {"Mod": "0.9"}, {"Mod": "0.90"}) == Decimal("1.8")
    with pytest.raises(InputError, match="Mod: found both '1' and '2'"):
        premium(manual, {"Mod": 1}, {"Mod": 2})


def test_a_new_edition_redraws_territories(tmp_path):
    current = write_manual(
        tmp_path / "current",
        """
        edition: 01 26
        values: {Territory: zips, Age: "2027 - [Year built]"}
        steps: [{name: Base, start: territories}, {name: Age, times: ages}]
        rules: {10: {title: Territories, tables: zips}, 20: {title: Old}}
        """,
        zips="ZIP,Territory|43001 to 43099,A|43050,B",
        territories="Territory,Rate|A,100|B,200",
        ages="Age,Factor|0 to 9,1|10 to 39,1.5",
    )
    rules = "rules: [{number: 9, title: New}]"
    proposed = manual_of(tmp_path / "proposed", f"revises: ../current\n{rules}", zips="ZIP,Territory|43001 to 43099,B")
    home = {"ZIP": 43002, "Year built": 2013, "Territory": "ignored"}
    assert (premium(read_manual(current), home), premium(proposed, home)) == (150, 300)
    assert (proposed.name, proposed.edition, proposed.columns) == ("Synthetic", "", ("ZIP", "Year built"))
    assert [rule.number for rule in proposed.rules] == ["9", "10", "20"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("steps: [{name: A, start: bass}]", r"line 3: steps.1.start: .* Is it base\?"),
        ("steps: [{name: A, start: b}, {name: B, plus: 1}]", "would make a circle"),
        ("values: {X: '[Y]', Y: '[X] + 1'}\nsteps: [{name: A, start: [X]}]", "circle: . needs . needs ."),
        ("steps: [{name: A, times: 2}]", "before any step that starts"),
        ("steps: [{name: A, start: 2, times: 3}]", "a step of its own"),
        ("steps: [{name: A, strat: 2}]", "Did you mean start"),
        ("steps: [{name: A, start: '1 +'}]", "ends too soon"),
        ("coverages: [fire]\nsteps: [{name: A, start: 1, only: fyre}]", "expected one of the manual's coverages"),
        ("coverages: [fire, wind, hail]\nsteps: [{name: A, start: base}]", r"no values for hail.*only: \[fire, wind\]"),
        ("coverages: [fire, wind]\nsteps: [{name: A, start: 1}]\npolicy: [{name: B, plus: base}]", "by coverage"),
        ("steps: [{name: A, start: 1}]\nrules: {1: {title: A, tables: none}}", "no table 'none'"),
        ("revises: .", "form a circle"),
    ],
)
def test_manuals_that_are_refused(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        manual_of(tmp_path, settings, **PERILS)


def test_doubts(tmp_path):
    manual = manual_of(
        tmp_path,
        "values: {Spare: '1 + 1'}\nsteps: [{name: A, start: 1}, {name: B, times: uses}]",
        uses="Use,Factor|A,1|B,1.1|C,105|D,",
        forgotten="Value|1",
    )
    assert [own.code for own in manual.warnings] == ["unused-table", "unused-value", "empty-cell", "unusual-factor"]
