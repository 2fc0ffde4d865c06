"""What an adoption puts into an insurer's own manual, and what it leaves alone. The data is synthetic."""

from decimal import Decimal as D

import pytest

import filing_gen
from tests.lines.company.with_manuals import codes, written_and_read
from tests.support.manuals import premium, write_manual

from .common import adoption

USUAL = "{name: Base, start: loss_costs}, {name: LCM, times: 1.400}"
CONSTANT = "{name: Expense constant, plus: 100}"
TERMS = "  expense_constant: {fixed: {general: 4%}, average_loss_cost: 2000}\n  current_constant: 100\n"
REVISED = "Class,Current loss cost,Revised loss cost\nA,100,110\nB,200,{}\nC,300,300\n"


def calculate(tmp_path, steps=USUAL, policy="", more="", moves=None, **tables):
    """The multiplier goes from 1.400 to 1.397, or to 1.319 with an expense constant of 163."""
    folder = tmp_path / "f"
    costs = "Class,Loss cost|A,100|B,200|C,300"
    write_manual(folder / "current", f"steps: [{steps}]\npolicy: [{policy}]", loss_costs=costs, **tables)
    own = {"loss_costs": REVISED.format("" if moves else 200), "withdrawn_classes": moves}
    adoption(folder, "rating: {current: current}\n", book="Policy,Class\n1,A\n2,B\n3,C\n", **own)
    settings = folder / "filing.yaml"
    settings.write_text(settings.read_text().replace("rate_places: 0\n", more))
    return filing_gen.calculate(folder)


def test_a_step_that_happens_to_equal_what_is_filed_is_left_alone(tmp_path):
    steps = USUAL + ", {name: Surcharge, times: 1.4}, {name: Multiplier, times: 2}"
    found = calculate(tmp_path, steps, CONSTANT + ", {name: Waiver, plus: 100}", TERMS)
    assert [step.value.value for step in found.final_manual.all_steps[1:]] == [D("1.319"), D("1.4"), 2, 163, 100]


def test_named_tables_are_found_within_a_formula(tmp_path):
    found = calculate(tmp_path, '{name: Rate, start: "ROUND(loss_costs * lcm, 0)"}', lcm="Factor|1.400")
    assert premium(found.final_manual, Class="A") == 154


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"steps": "{name: Rate, start: loss_costs * 1.4}, {name: Other, times: 1.4}"}, "no place for the multiplier"),
        ({"more": "manual_places: {multiplier: Loading}\n"}, "found 'Loading'"),
        ({"policy": CONSTANT, "more": TERMS.replace("2000", "2000, per: exposure")}, "once on the policy"),
        (
            {"steps": USUAL + """, {name: S, times: 2, when: '[Class] = "B"'}""", "moves": "Class,Moves to\nB,A\n"},
            "tells b from a|tells B from A",
        ),
    ],
)
def test_a_manual_that_cannot_follow_the_filing_is_refused(tmp_path, given, message):
    with pytest.raises(filing_gen.FilingError, match=message):
        calculate(tmp_path, **given)


def test_an_expense_constant_that_the_settings_lack_is_warned_of_or_ended(tmp_path):
    assert "expense-charged-twice" in codes(calculate(tmp_path, policy=CONSTANT))
    ended = calculate(tmp_path, policy=CONSTANT, more="  current_constant: 100\n")
    assert ended.final_manual.policy[0].value.value == 0


@pytest.mark.parametrize("rows", ["B,0.5|All other,1", "A,0.5|All other,1", "A,0.8|B,0.5|C,1"])
def test_a_withdrawn_class_pays_what_its_successor_does(tmp_path, rows):
    steps = USUAL + ", {name: Deviation, times: deviations}"
    found = calculate(tmp_path, steps, moves="Class,Moves to\nB,A\n", deviations=f"Class,Factor|{rows}")
    final = written_and_read(found.final_manual, tmp_path / "final")
    assert premium(final, Class="B") == premium(final, Class="A")
    assert final.tables["loss_costs"].rows[1].description == "Withdrawn: rated as A"


def test_the_settings_revise_the_manuals_own_minimum(tmp_path):
    step, setting = "{name: Minimum premium, at_least: 500}", "minimum_premium: {{current: {}, proposed: 400}}\n"
    found = calculate(tmp_path, policy=step, more=setting.format(500))
    assert premium(found.final_manual, Class="A") == 400
    assert not {"two-minimums", "unused-setting"} & set(codes(found))
    assert "two-minimums" in codes(calculate(tmp_path, policy=step, more=setting.format(450)))
