"""Which filings a folder of states holds. All of them are synthetic, and none is calculated."""

from pathlib import Path

import pytest

from filing_gen import FilingError
from filing_gen.inputs.many_states import latest_revisions, states_beside


def write(folder, text, name="filing.yaml"):
    Path(folder).mkdir(parents=True, exist_ok=True)
    Path(folder, name).write_text(f"format: 1\n{text}\n")


def latest(*arguments):
    return [(filing.state, filing.folder.as_posix()) for filing in latest_revisions(*arguments)]


@pytest.fixture(autouse=True)
def _review(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("review/shared").mkdir(parents=True)
    for state in ("OH", "KY"):
        write(f"review/{state}", f"state: {state}\nshared_data: [../shared]")


def test_an_amendment_takes_the_place_of_what_it_amends():
    write("review/OH-A1", "amends: ../OH")
    write("review/later/again", "amends: ../../OH-A1")
    assert latest("review") == [("KY", "review/KY"), ("OH", "review/later/again")]


def test_of_two_amendments_of_one_filing_the_later_counts_and_the_other_is_named():
    write("review/OH-A1", "amends: ../OH\ndate: 2026-05-01")
    write("review/OH-trial", "amends: ../OH\ndate: 2026-04-01")
    (ohio,) = latest_revisions("review", ["OH"])
    assert ohio.folder.name == "OH-A1"
    assert "review/OH-trial" in ohio.doubt


def test_a_folder_of_amendments_stands_for_the_states_that_it_leaves_too():
    write("review-A1/OH", "amends: ../../review/OH")
    write("review-A1", "amends: ../review", "amends.yaml")
    assert latest("review-A1") == latest(["review", "review-A1"]) == [("KY", "review/KY"), ("OH", "review-A1/OH")]
    assert latest("review") == [("KY", "review/KY"), ("OH", "review/OH")]


def test_states_are_chosen_by_code_or_name_and_an_absent_one_is_refused():
    assert latest("review", ["ohio"]) == [("OH", "review/OH")]
    assert len(latest("review", ["oh, KY"])) == 2
    with pytest.raises(FilingError, match="found IN, expected the state of a filing there: KY, OH"):
        latest("review", ["IN"])


def test_a_filing_that_cannot_be_read_is_still_found_and_an_unfinished_one_is_not():
    write("review/IN", "state: [")
    write("review/.unfinished-next-0000/OH", "state: OH")
    assert [state for state, _ in latest("review")] == ["IN", "KY", "OH"]


def test_the_states_beside_an_amendment_are_the_filings_as_first_made():
    write("elsewhere/OH", "amends: ../../review/OH")
    write("review/KY-A1", "amends: ../KY")
    write("review/IN", "state: IN")
    assert [filing.folder.name for filing in states_beside(Path("elsewhere/OH"), Path("review/shared"))] == ["KY", "OH"]
