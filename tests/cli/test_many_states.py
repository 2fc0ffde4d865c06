"""Each command on a folder of synthetic states."""

import json
from pathlib import Path

import pytest

import filing_gen
from tests.support.many_states import write_review


@pytest.fixture(autouse=True)
def review(tmp_path):
    return write_review(tmp_path / "review")


@pytest.fixture
def broken(review, edit):
    edit(review / "KY" / "filing.yaml", '"2%"', '"two"')


def folders_in(folder):
    return sorted(path.name for path in Path(folder).iterdir() if path.is_dir())


def test_check_carries_on_past_a_problem_and_shows_its_progress(run, broken):
    result = run("check", "review")
    assert result.exit_code == 2
    assert "review: 3 filings, problems in review/KY" in result.stdout
    assert "$3,000,000" in result.stdout
    assert "Checking: review/OH (3 of 3)" in result.stderr
    findings = json.loads(run("check", "review", "--json").stdout)["findings"]
    assert [found["state"] for found in findings if found["severity"] != "warning"] == ["KY"]
    assert run("check", "review", "--state", "OH", "--state", "Indiana").exit_code == 0


@pytest.mark.parametrize("command", [["check"], ["build"], ["what-if", "--rank"], ["amend", "--cap=1%", "--to=new"]])
def test_a_state_that_the_folder_lacks_is_refused(run, command):
    result = run(*command, "review", "--state", "TX")
    assert result.exit_code == 2
    assert "found TX, expected the state of a filing there: IN, KY, OH" in result.stderr


def test_a_folder_of_amendments_holds_no_data_and_stands_for_every_state(run):
    assert run("amend", "review", "--state", "OH", "--cap", "5%", "--to", "review-A1").exit_code == 0
    assert sorted(path.name for path in Path("review-A1").rglob("*.*")) == ["amends.yaml", "filing.yaml"]
    assert run("amend", "review", "--state", "IN", "--cap", "6%", "--to", "review-A1").exit_code == 0
    assert run("amend", "review-A1", "--state", "OH", "--cap", "4%", "--to", "review-A2").exit_code == 0
    batch = filing_gen.build_all(["review", "review-A2"], formats=["json"])
    latest = {own.state: str(own.report.change) for own in batch.outcomes if own.is_latest}
    assert latest == {"IN": "+6.0%", "KY": "0.0%", "OH": "+4.0%"}
    assert folders_in("output/OH") == ["OH", "review-A1", "review-A2"]
    assert run("diff", "review-A2", "output").exit_code == 0


def test_an_amendment_is_built_beside_what_was_filed(run):
    run("build", "review/OH", "--format=json")
    filed = Path("output/OH/OH/figures.json").read_bytes()
    run("amend", "review", "--state", "OH", "--cap", "5%", "--to", "review-A1")
    assert "same-output" not in run("build", "review-A1/OH", "--format=xlsx").output
    assert Path("output/OH/review-A1/OH-review-A1.xlsx").is_file()
    assert Path("output/OH/OH/figures.json").read_bytes() == filed


def test_a_lone_amendment_that_is_named_as_its_filing_keeps_its_path_with_a_warning(run):
    run("amend", "review/OH", "--cap", "5%", "--to", "later/OH")
    assert "same-output" in run("build", "later/OH", "--format=json").output
    assert folders_in("output/OH") == ["OH"]


def test_one_states_amendment_within_the_folder_is_its_latest_revision(run):
    run("amend", "review", "--state", "OH", "--cap", "5%", "--to", "review/OH-A1")
    run("amend", "review", "--phase-in", "2", "--to", "phased")
    assert folders_in("phased") == ["IN", "KY", "OH"]
    assert str(filing_gen.calculate("phased/OH").figures["statewide.change"]) == "+5.0%"


def test_amend_carries_on_past_a_problem_and_leaves_nothing_if_all_fail(run, broken):
    result = run("amend", "review", "--cap", "5%", "--to", "review-A1")
    assert (result.exit_code, folders_in("review-A1")) == (2, ["IN", "OH"])
    assert run("amend", "review", "--cap", "lots", "--to", "none").exit_code == 2
    assert folders_in(".") == ["review", "review-A1"]
    assert "already exists" in run("amend", "review-A1", "--cap", "5%", "--to", "review").stderr


def test_diff_compares_each_state_with_itself(run):
    assert run("diff", "review", "review").exit_code == 0
    run("amend", "review", "--state", "IN", "--cap", "5%", "--to", "review-A1")
    result = run("diff", "review", "review-A1", "--json")
    states = json.loads(result.stdout)["states"]
    assert (result.exit_code, [state for state in states if not states[state]["same"]]) == (1, ["IN"])
    assert states["IN"]["attribution"]["points"] == "-3.0"
    assert "+8.0% -> +5.0%" in run("diff", "review/IN", "review-A1").stdout
    assert run("diff", "review", "review-A1", "--state", "OH").exit_code == 0


def test_diff_takes_a_builds_output_and_names_a_state_that_is_new(run):
    run("amend", "review/OH", "--cap", "5%", "--to", "review/OH-A1")
    run("build", "review", "--state", "OH,KY", "--format", "json", "-j1")
    differences = filing_gen.diff_all("output", "review")
    assert (differences.added, differences.same, differences["OH"].same) == (["IN"], False, True)
    assert (differences.removed, filing_gen.diff_all("review", "output/OH/OH-A1").same) == ([], True)


def test_what_if_weights_each_case_over_the_states(run):
    tried = filing_gen.what_if_all("review", {"liability.filed_change": iter(["0%", "10%"])})
    assert list(tried.dataframe().query("state == 'IN'")["change"]) == [0, 0.1]
    # Collision gives 20 of the 5,000 in premium, and liability has 3,100 of it.
    assert [total["change"] for total in tried.as_json()["totals"]] == ["0.043", "0.004", "0.066"]
    result = run("what-if", "review", "--vary", "collision.filed_change=0%")
    assert result.exit_code == 2
    assert "IN was not calculated" in result.stderr
    assert "All states" in result.stdout


def test_a_request_about_a_coverage_passes_over_the_states_that_lack_it(run):
    result = run("amend", "review", "--leave-out", "collision:2021=Hail.", "--to", "hail")
    assert (result.exit_code, folders_in("hail")) == (0, ["KY", "OH"])
    assert "IN does not file the coverage" in result.stderr
    assert run("amend", "review", "--pin", "collision=1%", "--cap", "5%", "--to", "pinned").exit_code == 0
    assert folders_in("pinned") == ["IN", "KY", "OH"]
    assert "no coverage 'colision'" in run("amend", "review", "--leave-out", "colision:2021", "--to", "slip").stderr
