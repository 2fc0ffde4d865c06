"""Every list of what changed comes from one comparison, and so is whole and true."""

import json
import shutil
from pathlib import Path

import pytest

import filing_gen
from filing_gen import amend, init
from filing_gen.comparison import revised_inputs
from tests.support.filings import calculate, edit_cell, read_rows, write_rows
from tests.support.reading import words
from tests.sweeps.revised_inputs import FILINGS, two_rounds, unlisted_settings

COMPANY, ZONE_RATED = FILINGS["company"], FILINGS["zone_rated"]


def lines(folder, old, new):
    revised = revised_inputs(filing_gen.load(folder, old), filing_gen.load(folder, {**old, **new}))
    return [given.cells for given in revised]


@pytest.mark.parametrize("line", FILINGS)
def test_any_setting_of_the_schema_is_listed_when_it_differs(line):
    tried, missed = unlisted_settings(FILINGS[line], count=15)
    assert len(tried) > 5
    assert missed == []


def test_every_input_of_two_seeded_amendments_is_in_every_list(tmp_path):
    assert two_rounds("zone_rated", tmp_path, seed=0) == []


def test_an_inherited_setting_is_listed_once_and_names_those_that_do_not_follow_it():
    assert lines(COMPANY, {}, {"expense.unallocated": "8%"}) == [
        ["Unallocated adjustment expense, as a ratio to losses", "9.0%", "8.0%"]
    ]
    assert lines(COMPANY, {"coverages.property.expense.unallocated": "5%"}, {"expense.unallocated": "8%"}) == [
        ["Unallocated adjustment expense, as a ratio to losses (except Property)", "9.0%", "8.0%"]
    ]


def test_a_coverage_that_fits_its_own_trend_does_not_follow_the_filings():
    [(label, *_)] = lines(COMPANY, {"coverages.property.trend.loss": None, "trend.loss": "4%"}, {"trend.loss": "6%"})
    assert label == "Annual trend in losses for each exposure (except Injury)"


def test_a_coverage_goes_by_its_name_and_from_the_value_that_it_inherited():
    old = {"trend.loss": "6%", "coverages.property.trend.loss": None, "coverages.property.name": "UM/UIM"}
    assert lines(COMPANY, old, {"coverages.property.trend.loss": "3%"}) == [
        ["Annual trend in losses for each exposure (UM/UIM)", "6.0%", "3.0%"]
    ]
    assert lines(COMPANY, old, {"coverages.property.trend.loss": "0.06"}) == []


def test_a_companys_own_multiplier_is_an_exception_to_the_groups():
    group = {"multiplier.companies.a.name": "First Mutual", "multiplier.companies.b.modification": "0.9"}
    [(label, was, now)] = lines(FILINGS["adoption"], group, {"multiplier.modification": "0.970"})
    assert (label, was, now) == ("Loss cost modification (multiplier; except b)", "0.950", "0.970")


def test_a_restated_reason_is_listed_but_moves_no_figure_and_a_lapsed_one_is_not_listed(tmp_path):
    folder = FILINGS["zone_rated"].parents[1] / "XX/AUTO-2017"
    amended = amend(folder, tmp_path / "a", overrides={"trend.reason": "The fits agree."})
    [reason] = amended.revision.amended.inputs
    assert (reason.label, reason.can_move_figures) == ("Reason for the trends", False)
    assert "revises data" not in words(amended, "cover_letter")
    assert [label for label, *_ in lines(folder, {}, {"trend.severity": "1%"})] == ["Annual trend in claim severity"]


def test_a_table_is_listed_by_its_cells(tmp_path):
    amend(COMPANY, tmp_path / "a", cap="1%")
    table = Path(shutil.copy(COMPANY / "injury_loss_triangle.csv", tmp_path / "a"))
    first = list(read_rows(table)[0].values())
    edit_cell(table, first[0], "12", int(first[1]) + 1)
    [(label, was, now)] = filing_gen.calculate(tmp_path / "a").dataframe("amendment").values.tolist()
    assert label.startswith("Table of injury loss triangle: 12 months for 12/31/")
    assert (was, now) == (f"{int(first[1]):,}", f"{int(first[1]) + 1:,}")


@pytest.fixture(scope="module")
def third(tmp_path_factory):
    folder, selection = tmp_path_factory.mktemp("rounds"), "selections.bodily_injury.trend.pure_premium"
    first = {"trend.collision.severity": "3%", selection: "3%"}
    amend(ZONE_RATED, folder / "1", cap="20%", caps={"zone": "25%"}, phase_in=2, overrides=first, leave_out=[2015])
    second = {"trend.collision.severity": "2%", selection: None}
    amend(folder / "1", folder / "2", caps={"zone": "none"}, phase_in=1, overrides=second)
    return amend(folder / "2", folder / "3", overrides={"expense.bodily_injury": "7%"})


def test_the_exhibit_says_which_round_made_each_change(third):
    assert third.dataframe("amendment").values.tolist() == [
        ["Experience year 2015", "Included", "Left out. The amendment calls for it.", "Amendment 1"],
        ["Selected unallocated expense ratio, bodily injury", "7.5%", "7.0%", "Amendment 3"],
        ["Selected annual severity trend (collision)", "4.5%", "2.0%", "Amendments 1 and 2"],
    ]
    rounds = third.dataframe("amendment", "What each amendment changed").values.tolist()
    assert [row[1:] for row in rounds if row[0] == "Amendment 2"] == [
        ["Selected annual severity trend (collision)", "3.0%", "2.0%"],
        ["Bodily injury, pure premium trend, no longer selected", "+3.0%", "As calculated"],
        ["Phase-in", "2 years", "None"],
        ["Limit on each zone", "At most 25.0%", "None"],
    ]


def test_a_later_letter_does_not_claim_an_earlier_rounds_cap(third):
    letter = words(third, "cover_letter")
    assert "The filing is amended again. The overall change stays capped at 20.0%." in letter
    assert "unallocated expense ratio, bodily injury, from 7.5% to 7.0%." in letter
    assert "These revisions of amendment 1 stand. Experience year 2015 is left out" in letter
    assert "of amendment 2 stand. The annual severity trend (collision) is revised from 3.0% to 2.0%." in letter


def test_diff_across_several_rounds_names_each(third):
    changes = {change.id: change for change in filing_gen.diff(ZONE_RATED, third, attribution=False).inputs}
    assert changes["settings.trend.collision.severity"].changed_in == "Amendments 1 and 2"
    assert changes["settings.amendment.cap"].changed_in == "Amendment 1"


def test_diff_gives_an_inherited_value_from_a_built_folder_and_still_reads_one_without_inputs(tmp_path):
    old = calculate(COMPANY)
    new = calculate(COMPANY, **{"coverages.injury.expense.unallocated": "8%"})
    stored = json.loads(old.figures_json())
    for name, content in (("today", stored), ("released", {**stored, "inputs": {}})):
        (tmp_path / name).write_text(json.dumps(content))
    [today], [released] = (filing_gen.diff(tmp_path / name, new).inputs for name in ("today", "released"))
    assert (today.id, today.old, today.new) == ("settings.coverages.injury.expense.unallocated", "9.0%", "8.0%")
    assert (released.id, released.new) == (today.id, "8.0%")


def test_the_comparison_with_the_last_filing_is_whole_or_says_that_it_is_not(tmp_path):
    folder = init(tmp_path / "next", COMPANY, roll_forward=True).folder
    table = folder / "property_experience.csv"
    write_rows(table, [{**row, "Loss adjustment": "1.20"} for row in read_rows(table)])
    changes = {
        "coverages.injury.development.paid.tail": "1.020",
        "coverages.injury.development.links.12": "1.380",
        "coverages.injury.development.expected_at": "projected",
        "coverages.injury.relativities.territory.total_cap": None,
    }
    listed = calculate(folder, **changes).dataframe("memorandum.changes", 1).values.tolist()
    for line in (
        ["Table of property experience: Loss adjustment, in 5 rows", "Blank", "1.20"],
        ["Tail factor (Injury, development, paid triangle)", "1.010", "1.020"],
        ["Link ratio selected at 12 months (Injury, development)", "1.390", "1.380"],
        ["Level of the expected loss ratio (Injury, development)", "Earned", "Projected"],
        ["Largest whole change for a level (Injury, territory)", "10.0%", "None"],
    ):
        assert line in listed
    (folder / "last_inputs.csv").unlink()
    page = words(calculate(folder, **changes), "memorandum.changes")
    assert "does not cover every setting" in page
    assert "lists each" not in page


def test_next_year_lists_the_row_that_a_split_rate_history_gained_and_nothing_of_a_pin(tmp_path):
    amend(COMPANY, tmp_path / "amended", pins={"property": "0%"})
    folder = init(tmp_path / "next", tmp_path / "amended", roll_forward=True).folder
    listed = calculate(folder).dataframe("memorandum.changes", 1).values.tolist()
    assert [line for line in listed if "rate history" in line[0] or "Reason for the selection" in line[0]] == [
        ["Table of injury rate history: row for 10/01/2024", "None", "Added"],
        ["Table of property rate history: row for 10/01/2024", "None", "Added"],
    ]


def test_a_coverages_own_table_is_compared_with_the_shared_one_that_it_replaces(tmp_path):
    amend(COMPANY, tmp_path / "amended", cap="50%")
    first, *others = read_rows(Path(COMPANY) / "rate_history.csv")
    write_rows(tmp_path / "amended/injury_rate_history.csv", [{**first, "Change": "9.9%"}, *others])
    revised = revised_inputs(filing_gen.load(COMPANY), filing_gen.load(tmp_path / "amended"))
    assert [(given.label, given.now) for given in revised if given.is_table] == [
        ("Table of injury rate history", "Replaced, with 1 entry changed under Change")
    ]


def test_a_default_in_a_group_that_one_filing_lacks_is_no_revision():
    key = "coverages.injury.relativities.use"
    without, capped = {key: None}, {key: {"cap": "5%"}}
    assert [cells[1:] for cells in lines(COMPANY, without, capped)] == [["None", "5.0%"]]
    assert [cells[1:] for cells in lines(COMPANY, capped, without)] == [["5.0%", "None"]]
    assert [cells[1:] for cells in lines(COMPANY, {}, {f"{key}.places": "3"})] == [["2", "3"]]
