"""What an amended adoption says of its steps and multipliers, against what its rates give."""

from decimal import Decimal as D

import pytest

import filing_gen
from filing_gen.render.layout.metrics import ems, tie_last_term, wrapped
from tests.lines.adoption.common import premiums, rounded
from tests.lines.adoption.test_limits import COSTS, amended, seeded_rows
from tests.lines.company.priced import Priced, coverage, seeded_book, words
from tests.support.workbook import LiveWorkbook

KEPT = "selections: {multiplier.selected: {value: 1.400, reason: We keep the current multiplier.}}\n"


def paid_in_step_one(calculation, rows, minimum):
    rates = {
        key: (rounded(cost * D("1.4")), calculation.figures[f"phase.1.manual.{'.'.join(key).lower()}"].value)
        for key, (cost, _) in COSTS.items()
    }
    was, now = map(sum, zip(*premiums(rows, rates, minimum=minimum).values(), strict=True))
    return now / was - 1


def codes(calculation):
    return {finding.code for finding in calculation.findings}


@pytest.mark.parametrize(
    ("cap", "minimum", "half"), [("0%", (900, 1400), "0"), ("4%", (900, 1400), "0.0199"), ("4%", (1400, 900), "0.0199")]
)
def test_a_step_is_solved_on_what_is_paid(tmp_path, cap, minimum, half):
    rows = seeded_rows()
    calculation = amended(tmp_path, rows, minimum, cap=cap, phase_in=2)
    assert D(half) - D("0.003") < paid_in_step_one(calculation, rows, minimum) <= D(half)
    assert "limit-does-not-hold" not in codes(calculation)
    assert f"are multiplied by {calculation.figures['phase.1.level']}" in words(calculation)["amendment"]
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_a_step_that_cannot_hold_the_cap_is_said_not_to(tmp_path):
    rows = seeded_rows()
    chosen = {f"selections.phase.1.{key}.applied": "6%" for key in ("fire", "theft")}
    calculation = amended(tmp_path, rows, cap="2%", phase_in=2, overrides=chosen)
    paid = paid_in_step_one(calculation, rows, (0, 0))
    said = f"The cap does not hold in step 1, where the overall change is {paid:+.1%}."
    assert said in words(calculation)["summary"]
    assert any("cap of 2.0% does not hold in step 1" in finding.message for finding in calculation.findings)


def test_a_step_that_cannot_hold_a_limit_is_said_not_to(tmp_path):
    chosen = {"selections.phase.1.manual.fire.north.a": "420"}
    calculation = amended(tmp_path, seeded_rows(), caps={"class": "10%"}, phase_in=2, overrides=chosen)
    text = words(calculation)["summary"]
    assert "The limit on each coverage's change for each class does not hold everywhere in step 1." in text
    assert "+50.0%" in text
    assert "limit-does-not-hold" in codes(calculation)


def test_a_companys_first_step_holds_the_cap_with_a_new_fee_and_minimum(tmp_path):
    coverages = {"auto": coverage("12%", fees=(20, 45))}
    filing = Priced(tmp_path / "f", coverages, seeded_book(coverages), minimum=(6000, 9000))
    calculation = filing.calculate(cap="0%", phase_in=2)
    assert D("-0.005") < calculation.figures["phase.1.statewide.change"].value <= 0
    assert "limit-does-not-hold" not in codes(calculation)


def test_a_limit_that_only_leaves_room_under_the_cap_is_not_said_to_be_made_up(tmp_path):
    calculation = amended(tmp_path, seeded_rows(), cap="10%", caps={"combined": "12%"})
    selected = calculation.figures["filed.multiplier.selected"].value
    for key, (_, cost) in COSTS.items():
        assert calculation.figures[f"manual.{'.'.join(key).lower()}"].value <= rounded(cost * selected)
    text = words(calculation)["amendment"]
    assert "made up" not in text
    assert "leaves room under the amendment's other terms" in text.replace("’", "'")


def test_coverages_with_multipliers_of_their_own_are_shown_with_them(tmp_path):
    calculation = amended(tmp_path, seeded_rows(), more=KEPT, cap="4%", pins={"Theft": "-5%"})
    summary = calculation.dataframe("summary").set_index("For")
    lines = calculation.dataframe("multiplier").set_index("Item")["Value"]
    for name in ("Fire", "Theft"):
        in_force = calculation.figures[f"rate_page.multiplier.{name.lower()}"].value
        change = float(rounded(in_force / D("1.4") - 1, 3))
        assert lines[f"{name}, amended multiplier"] == float(in_force) != 1.4
        assert lines[f"{name}, change in the multiplier"] == summary["Change"][name] == change
    text = " ".join(words(calculation).values()).replace("’", "'")
    assert "Before the amendment's terms, we select 1.400" in text
    assert "The amendment then sets the multipliers coverage by coverage" in text
    assert "the loss cost times the amended multiplier" in text
    assert "tested without" not in text
    assert "selection-outside-amendment" not in codes(calculation)
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_a_selected_multiplier_that_is_phased_in_draws_no_warning(tmp_path):
    amended(tmp_path, seeded_rows(), more=KEPT, cap="4%", pins={"Theft": "-5%"})
    calculation = filing_gen.amend(tmp_path / "amended", tmp_path / "phased", phase_in=2)
    assert calculation.figures["phase.1.rate_page.multiplier.fire"].value != D("1.4")
    assert not codes(calculation) & {"selection-not-phased", "selection-outside-amendment"}


def test_a_formula_keeps_its_closing_term_on_one_line():
    assert wrapped(tie_last_term("[1 + (1)] × 0.9156 − 1"), ems("[1 + (1)] × 0.9156 − "))[-1].split()[0] == "0.9156"
