"""What an amendment's pages say, against what its manual gives. All the amendments are synthetic."""

import re
from dataclasses import replace
from decimal import Decimal as D

import pytest

import filing_gen
from filing_gen import amend
from tests.lines.property.coastal import coastal_state
from tests.response.test_objections import letter, written
from tests.support.filings import STATES, calculate
from tests.support.workbook import LiveWorkbook
from tests.sweeps import amendments, claims, manuals
from tests.tools.test_amend import SC, value

AUTO, PROPERTY = STATES / "MT/CA-2018-BRLA1", STATES / "MT/CF-2020-RLA1"
SEEDS = {"zone-rated": 2, "auto": 3, "property": 3, "liability": 5, "company": 1, "adoption": 4}


def costs(calculation):
    return manuals.by_id(manuals.manual_steps(calculation)[-1])


@pytest.mark.parametrize(("name", "seed"), SEEDS.items())
def test_seeded_amendments_say_only_what_the_manual_gives(name, seed, tmp_path):
    rounds, untrue = amendments.trial(name, seed, tmp_path)
    assert rounds
    assert untrue == []


def test_the_sweep_finds_a_manual_that_is_not_as_it_is_said_to_be(tmp_path):
    folder = manuals.zone_rated_state(tmp_path)
    amended = amend(folder, tmp_path / "a", cap="12%", caps={"territory": "20%"})

    def higher(folder, calculation, rows):
        rows = [row | {"value": D(row["value"]) * D("1.02")} if row["figure_id"] else row for row in rows]
        return manuals.zone_rated(folder, calculation, rows)

    untrue = " ".join(amendments.untrue_statements(folder, amended, higher))
    assert "the overall change is capped at 12.0%, and is" in untrue
    assert "the change for liability is stated as" in untrue
    assert "each zone is held to 20.0% or less, before the factors for size and fleet. ” is not so" in untrue
    applied_as_final = replace(amended.revision.final, coverage_changes=amended.revision.changes)
    mislabeled = replace(amended.revision, final=applied_as_final)
    assert list(claims.labels_with_two_values(with_revision(amended, mislabeled), []))


def with_revision(calculation, revision):
    return type("Altered", (), {"revision": revision, "outline": calculation.outline})


def test_what_a_limit_takes_is_said_to_be_made_up_when_a_cap_binds(tmp_path):
    alone = amend(AUTO, tmp_path / "a", cap="2%")
    both = amend(AUTO, tmp_path / "b", cap="2%", caps={"territory": "8%"})
    before = costs(alone)
    assert any(cost > before[key] for key, cost in costs(both).items())
    text = claims.wording(both)["amendment"]
    assert "What is taken from one loss cost is made up on others" in text
    assert "The changes applied are solved with it in place" in text
    assert value(both, "amendment.without_limits.change") == value(alone, "statewide.change")
    assert LiveWorkbook(both, tmp_path).differences() == []


def test_nothing_is_said_to_be_made_up_only_where_no_loss_cost_rises(tmp_path):
    limited = amend(STATES / SC, tmp_path / "a", caps={"territory": "20%"})
    before = costs(calculate(STATES / SC))
    assert all(cost <= before[key] for key, cost in costs(limited).items())
    assert "so nothing is made up elsewhere" in claims.wording(limited)["amendment"]
    floored = amend(STATES / SC, tmp_path / "b", caps={"territory": "20%"}, floors={"territory": "10%"})
    assert "made up" not in claims.wording(floored)["amendment"]
    # Auto dealers follow the pattern of another class's loss costs, so that holding one of those raises some of theirs.
    followed = amend(AUTO, tmp_path / "c", caps={"territory": "8%"})
    before = costs(calculate(AUTO))
    assert any(cost > before[key] for key, cost in costs(followed).items())
    assert "is made up on others" in claims.wording(followed)["amendment"]


def test_a_second_amendment_has_one_amended_change_and_shows_the_step_from_the_change_applied(tmp_path):
    amend(AUTO, tmp_path / "a", cap="3%")
    second = amend(tmp_path / "a", tmp_path / "b", caps={"class": "6%"})
    key = second.revision.coverages[4].key
    applied, amended = value(second, f"{key}.amended_change"), value(second, f"{key}.change")
    assert applied > D("0.1")
    assert amended < D("0.06")
    row = second.dataframe("amendment", exact=True).set_index("Coverage").iloc[4]
    assert (row["Change applied"], row["Amended change"]) == (applied, amended)
    assert abs((1 + applied) * row["Effect of limits and rounding"] - 1 - amended) < D("1e-9")
    tables = second.outline.pages[key.replace("other_than_collision", "physical_damage.indication")].tables()
    lines = {row.cells[1]: row.cells for row in list(tables)[-1].rows}
    assert second.figures[f"{key}.amended_change"] in lines["Change applied"]
    assert second.figures[f"{key}.change"] in lines["Amended change"]
    assert list(claims.labels_with_two_values(second, [])) == []


def test_the_former_heading_of_the_changes_applied_still_answers_on_every_line(tmp_path):
    amended = amend(PROPERTY, tmp_path / "a", caps={"class": "3%"})
    frame = amended.dataframe("amendment")
    assert list(frame["Amended"]) == list(frame["Change applied"]) != list(frame["Amended change"])


def test_a_selected_loss_cost_leaves_one_filed_change(tmp_path):
    figures = calculate(AUTO).figures
    key = next(key for key in figures if re.fullmatch(r"trucks\.liability\.territory_\w+\.revised", key))
    selected = calculate(AUTO, **{f"selections.{key}": str(2 * figures[key].value)})
    table = list(selected.outline.pages["trucks.liability.indication"].tables())[-1]
    lines = {row.cells[1]: row.cells[-1] for row in table.rows}
    assert lines["Filed change"].value == value(selected, "trucks.liability.change") > D("0.06")
    assert lines["Change before selected loss costs"].value == D("0.049")


def test_steps_are_called_equal_only_where_they_are(tmp_path):
    even = amend(STATES / SC, tmp_path / "a", cap="12%", phase_in=2)
    assert "two steps of equal proportion, as nearly as rounding allows" in claims.wording(even)["amendment"]
    uneven = amend(STATES / SC, tmp_path / "b", caps={"territory": "18%", "class": "16%"}, phase_in=2)
    first, second = (value(uneven, f"phase.{number}.other_than_collision.step") for number in (1, 2))
    assert second - first > D("0.02")
    assert "leave them unequal" in claims.wording(uneven)["amendment"]


def test_a_response_reports_a_limit_on_the_rates_that_its_last_answer_leaves(tmp_path):
    objections = """objections:
  - {asks: Limit each zone., answer: Done., set: {amendment.limits.territory.cap: 45%}}
  - {asks: Cap the whole., answer: Done., set: {amendment.cap: 5%}}
"""
    amended = filing_gen.calculate(written(tmp_path, objections))
    largest = amended.figures["amendment.territory.largest"]
    assert largest.value < D("0.4")
    assert f"The largest is {largest} (" in letter(amended)[0]


def test_a_propertys_own_limit_is_told_with_what_the_manual_gives(tmp_path):
    folder = coastal_state(tmp_path)
    coastal = filing_gen.calculate(folder)
    text = claims.wording(coastal)["summary"]
    assert "at least −4.0% and at most +10.0%, before the territory relativities" in text
    moves = manuals.commercial_property(folder, coastal, manuals.manual_steps(coastal)[-1]).levels["combined"]
    low, high = re.search(rf"single loss costs change by ({claims.RATE}) to ({claims.RATE})", text).groups()
    assert claims.rate(low) < D("-0.04")
    assert all(any(claims.is_near(claims.rate(end), move) for move in moves) for end in (low, high))


def test_a_floor_that_lifts_a_class_past_the_filings_own_cap_is_owned_up_to(tmp_path):
    amended = amend(PROPERTY, tmp_path / "a", floors={"class": "12%"})
    assert any("cap of 10.0% on each rating group of Basic Group I does not hold" in w for w in amended.warnings)
    # Each loss cost is rounded up to reach the floor, so a group's come to more than the 12% that is applied.
    assert "beyond that, the furthest at +13.2% (Buildings under construction)" in claims.wording(amended)["summary"]


def test_a_group_that_the_amendment_holds_is_neither_beyond_the_cap_nor_unphased(tmp_path):
    selection = {"selections.group_1.group_02.change": "14%"}
    held = amend(PROPERTY, tmp_path / "a", caps={"class": "8%"}, phase_in=2, overrides=selection)
    assert not {"limit-does-not-hold", "selection-not-phased"} & {finding.code for finding in held.findings}
    assert "beyond that, the furthest" not in claims.wording(held)["summary"]
    free = amend(PROPERTY, tmp_path / "b", floors={"class": "-20%"}, phase_in=2, overrides=selection)
    assert any("is selected at +14.0%, and so is not phased in: " in warning for warning in free.warnings)
    assert any("leaves Other habitational at +13.9%" in warning for warning in free.warnings)


def test_a_group_that_rounding_takes_past_the_filings_own_cap_is_owned_up_to():
    # Churches' loss costs come to +10.12% in all. Those of Apartments come to +10.04%, which prints as the cap.
    rounded = calculate(PROPERTY, **{"selections.group_1.group_06.change": "10%"})
    assert any("leaves Churches at +10.1%" in warning for warning in rounded.warnings)
    assert "the furthest at +10.1% (Churches)" in claims.wording(rounded)["summary"]
    (table,) = rounded.outline.pages["group_1.changes"].tables()
    assert "before the loss costs are rounded. On the final loss costs" in " ".join(table.notes)
    assert not calculate(PROPERTY).warnings


def test_limits_that_cannot_both_be_met_are_named_and_nothing_else_is(tmp_path):
    with pytest.raises(filing_gen.FilingError) as refusal:
        amend(PROPERTY, tmp_path / "a", floors={"coverage": "4%"}, caps={"territory": "4.2%"}, leave_out=[2017])
    (finding,) = refusal.value.findings
    assert (
        "floor of 4.0% on each coverage cannot be met together with the cap of 4.2% on each coverage's" in finding.text
    )


def test_recalculated_changes_are_not_called_filed(tmp_path):
    amended = amend(AUTO, tmp_path / "a", cap="2%", development_average="simple-3")
    assert amended.revision.is_recalculated
    words = " ".join(claims.wording(amended).values())
    assert "and the changes recalculated with the amendment's data and assumptions to" in words.replace("’", "'")
    assert amended.figures["filed.statewide.change"].label.startswith("Before the amendment's terms")


def test_propertys_supplement_says_whether_it_has_the_amendments_data(tmp_path):
    filed = calculate(PROPERTY).figures["statewide.change"]
    revised = claims.wording(amend(PROPERTY, tmp_path / "a", leave_out=[2017]))["memorandum.comparison"]
    assert "as it stood before" not in revised
    assert f"As filed, it came to an increase of {filed.value:.1%}" in revised
    capped = claims.wording(amend(PROPERTY, tmp_path / "b", cap="2%"))["memorandum.comparison"]
    assert "as it stood before the amendment" in capped


def test_an_answer_beneath_a_cap_is_told_with_its_effect_before_the_cap(tmp_path):
    answers = """objections:
  - {asks: Cap it., answer: Done., set: {amendment.cap: 12%}}
  - {asks: Use five years., answer: Done., set: {development.average: volume-5}}
"""
    amended = calculate(written(tmp_path, answers))
    was, now = (calculate(STATES / SC, **given) for given in ({}, {"development.average": "volume-5"}))
    moves = f"terms, it moves from {was.figures['statewide.change']} to {now.figures['statewide.change']}."
    assert letter(amended)[0].count(moves) == 1


def test_an_entry_selected_on_a_liability_manual_page_counts_against_the_caps_and_the_limit(tmp_path):
    selection = {"selections.manual.territory_001.class_10010": "9"}
    amended = amend(manuals.liability_state(tmp_path), tmp_path / "a", caps={"combined": "10%"}, overrides=selection)
    pages = claims.wording(amended)
    assert "but that limit does not hold everywhere" in pages["cover_letter"]
    assert pages["summary"].count("territory 001, class 10010)") == 2
    assert "The build-back factor makes no allowance for these limits" in pages["class_method"]
