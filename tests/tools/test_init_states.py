"""Starting a folder of states, and rolling one forward. A filing that is rolled forward alone says what to expect."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest
from ruamel.yaml import YAML

import filing_gen
from filing_gen.figures import Ledger, Scope
from filing_gen.filing.pages.background import background
from filing_gen.tools.init.setting_changes import edited_text
from tests.support.filings import sample
from tests.support.many_states import write_review
from tests.support.small_company import extract, write_company


def results(filing):
    """The value of every figure, by its id."""
    figures = (filing if isinstance(filing, filing_gen.Calculation) else filing_gen.calculate(filing)).figures
    return {key: figure.value for key, figure in figures.items()}


def files_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file())


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture
def review(tmp_path):
    """Ohio and Kentucky share a rate history, and the table of states has their dates."""
    folder = write_review(tmp_path / "review")
    (folder / "shared/rate_history.csv").write_text(
        "State,Effective date,Change\nOH,2021-01-01,3%\nKY,2022-01-01,2%\nIN,2022-07-01,1%\n"
    )
    (folder / "shared/states.csv").write_text("State,effective_date,Notes\nOH,2025-02-01,Prior approval\nKY,,\n")
    settings = json.loads((folder / "shared/settings.yaml").read_text())
    lines = [f"{key}: {json.dumps(value)}  # On {key}." for key, value in settings.items()]
    (folder / "shared/settings.yaml").write_text("\n".join(lines))
    return folder


@pytest.mark.parametrize(
    "name", ["SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "XX/AUTO-2017", "MT/SYNTHETIC-ADOPTION"]
)
def test_each_lines_states_start_and_roll_forward_as_one_filing_does(name, tmp_path):
    state, review, after = name[:2], tmp_path / "review", tmp_path / "next"
    filing_gen.init(review, name, states=[state, "KY"])
    assert {*files_in(review / "KY")} == {"filing.yaml"}
    assert results(review / state) == results(sample(name))
    assert any(found.code == "leftover-settings" for found in filing_gen.calculate(review / "KY").findings)

    started = filing_gen.init(after, review, roll_forward=True)
    assert not started.failures
    assert all((after / file).is_file() for file in started.tables_to_replace)
    alone = filing_gen.calculate(filing_gen.init(tmp_path / "alone", name, roll_forward=True).folder)
    shared = filing_gen.calculate(after / state)
    assert results(shared) == results(alone)
    assert [found.code for found in shared.findings] == [found.code for found in alone.findings]
    assert not {*files_in(after / state)} & {*files_in(review / "shared")}


def test_the_largest_insurers_and_the_other_states_relativities_are_shared(tmp_path):
    review, name = tmp_path / "review", "MT/GL-2020-BGL1"
    filing_gen.init(review, name, states=["MT", "KY"])
    assert files_in(review / "MT") == files_in(review / "KY") == ["filing.yaml"]
    assert {row["State"] for row in rows_of(review / "shared/largest_insurers.csv")} == {"MT", "KY"}
    assert (review / "shared/local_other_states.csv").is_file()


def test_the_shared_largest_insurers_print_as_a_states_own_do_and_are_named_as_left_over(tmp_path):
    def printed(calculation):
        table = background(calculation.filing, Scope(Ledger()))["largest_insurers"]
        return table.columns, table.rows

    review, name = tmp_path / "review", "MT/CF-2020-RLA1"
    filing_gen.init(review, name, states=["MT", "KY"])
    kentucky = filing_gen.calculate(review / "KY")
    assert printed(kentucky) == printed(sample(name))
    assert any("largest_insurers" in warning for warning in kentucky.warnings)


def test_each_change_goes_where_the_setting_or_the_table_was(review, tmp_path):
    filing_gen.amend(review / "OH", review / "OH-A1", cap="5%")
    after = filing_gen.init(tmp_path / "next", review, roll_forward=True, filing_id="PA-2-{state}").folder
    assert sorted(path.name for path in after.iterdir()) == ["IN", "KY", "OH", "shared"]
    assert "trend_date: 2026-01-01" in (settings := (after / "shared/settings.yaml").read_text())
    assert "# On trend_date." in settings
    assert rows_of(after / "shared/states.csv")[0] == {
        "State": "OH",
        "effective_date": "2026-02-01",
        "Notes": "Prior approval",
    }
    assert "effective_date" not in (after / "OH/filing.yaml").read_text()
    history = [list(row.values()) for row in rows_of(after / "shared/rate_history.csv")]
    assert ["KY", "collision", "2025-01-01", "-3.00%"] in history
    for state, folder in (("OH", "OH-A1"), ("KY", "KY"), ("IN", "IN")):
        alone = filing_gen.init(tmp_path / state, review / folder, roll_forward=True).folder
        assert results(after / state) == results(alone)
    assert filing_gen.load(after / "KY").settings.filing_id == "PA-2-KY"


def test_the_rows_of_the_states_that_are_left_behind_are_kept(review, run):
    assert run("init", "next", "--like", "review", "--roll-forward", "--state", "OH").exit_code == 0
    assert ["KY", "All", "2022-01-01", "2%"] in [list(row.values()) for row in rows_of("next/shared/rate_history.csv")]
    assert sorted(path.name for path in Path("next").iterdir()) == ["OH", "shared"]


def test_it_carries_on_past_a_problem_and_names_amendments_that_it_was_not_given(review, run, edit):
    run("amend", "review", "--state", "OH", "--cap", "5%", "--to", "review-A1")
    edit(review / "KY/filing.yaml", '"2%"', '"two"')
    result = run("init", "next", "--like", "review", "--roll-forward")
    assert result.exit_code == 2
    assert "KY was not started" in result.stderr
    assert all(text in result.stdout for text in ("Started next, with IN, OH.", "review-A1 amends review"))
    run("init", "capped", "--like", "review-A1", "--roll-forward")
    changes = [row["Change"] for row in rows_of("capped/shared/rate_history.csv") if row["State"] == "OH"]
    assert "10.00%" not in changes


def test_a_copy_has_the_same_files_and_figures(review, tmp_path):
    (tmp_path / "copy").mkdir()
    filing_gen.init(tmp_path / "copy", review)
    assert files_in(tmp_path / "copy") == files_in(review)
    assert filing_gen.diff_all(review, tmp_path / "copy").same


def test_a_workbook_of_tables_gives_up_only_the_sheet_that_changed(review, tmp_path):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for path in sorted((review / "shared").glob("*.csv")):
        sheet = book.create_sheet(path.stem)
        for row in csv.reader(path.read_text().splitlines()):
            sheet.append(row)
        path.unlink()
    book.save(review / "shared/tables.xlsx")
    after = filing_gen.init(tmp_path / "next", review, roll_forward=True).folder
    assert results(after / "OH") == results(
        filing_gen.init(tmp_path / "alone", review / "OH", roll_forward=True).folder
    )


def test_new_states_get_their_own_rows_of_the_filings_extract(tmp_path):
    triangles = {
        "loss_triangle": {"file": "claims.csv", "amount": "Incurred", "premium": "Premium", "where": {"State": "CO"}}
    }
    write_company(tmp_path / "mine", {"claims": extract(CO=1, UT=3)}, triangles=triangles)
    review = filing_gen.init(tmp_path / "review", tmp_path / "mine", states="CO, Utah", workbook=True).folder
    assert files_in(review / "shared") == ["settings.yaml", "tables.xlsx"]
    assert [results(review / state)["statewide.premium"] for state in ("CO", "UT")] == [900_000, 2_700_000]


def test_only_the_tables_of_the_coverages_that_are_filed_need_new_data(tmp_path):
    mine = filing_gen.init(tmp_path / "mine", "MT/CA-2018-BRLA1").folder
    settings = YAML().load(mine / "filing.yaml")
    del settings["selections"], settings["coverages"]["trucks"][1:]
    YAML().dump(settings, mine / "filing.yaml")
    listed = filing_gen.init(tmp_path / "next", mine, roll_forward=True).tables_to_replace
    assert "trucks_liability_experience" in listed
    assert "trucks_collision_experience" not in listed


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        (["review/next", "--like", "review"], "is inside review"),
        (["next", "--like", "review", "--state", "TX"], "found TX"),
    ],
)
def test_what_cannot_be_right_is_refused_and_leaves_nothing(review, run, options, problem):
    assert problem in run("init", *options).stderr
    assert [path.name for path in Path().iterdir()] == ["review"]


def test_editing_the_shared_settings_leaves_every_other_line():
    text = "a: 1  # One.\nb:\n  c: [2,\n    3]\n  d: >\n    Words.\n# On e.\ne: {f: 4, g: 5}\nh:\n  - 6\n# The end.\n"
    written = {"a": "1", "b": {"c": ["2", "3"], "d": "Words."}, "e": {"f": "4", "g": "5"}, "h": ["6"]}
    changes = {("a",): "7%", ("b", "d"): None, ("e", "g"): None, ("h",): ["8"]}
    assert (
        edited_text(text, written, changes)
        == "a: 7%  # One.\nb:\n  c: [2,\n    3]\n# On e.\ne: {f: 4}\nh: [8]\n# The end.\n"
    )


def test_a_file_of_many_states_and_coverages_is_brought_to_the_new_level_row_by_row(review, tmp_path):
    rows = ["State,Peril,Year ending,Premium at current rates"]
    for path in sorted(review.glob("*/*_experience.csv")):
        rows += [f"{path.parent.name},{path.stem.split('_')[0]},{row}" for row in path.read_text().splitlines()[1:]]
        path.unlink()
    (review / "shared/experience.csv").write_text("\n".join(rows))
    after = filing_gen.init(tmp_path / "next", review, roll_forward=True, states=["OH", "KY"]).folder
    premium = {
        (row["State"], row["Peril"]): row["Premium at current rates"]
        for row in rows_of(after / "shared/experience.csv")
    }
    assert premium == {
        ("OH", "liability"): "990000",
        ("OH", "collision"): "1144000",
        ("KY", "liability"): "1224000",
        ("KY", "collision"): "776000",
        ("IN", "liability"): "1000000",
    }


def test_a_states_first_rate_change_joins_the_shared_history(review, tmp_path, edit):
    edit(review / "shared/rate_history.csv", "IN,2022-07-01,1%\n", "")
    after = filing_gen.init(tmp_path / "next", review, roll_forward=True).folder
    assert ["IN", "liability", "2025-01-01", "8.00%"] in [
        list(row.values()) for row in rows_of(after / "shared/rate_history.csv")
    ]
    alone = filing_gen.init(tmp_path / "alone", review / "KY", roll_forward=True).folder
    assert [row["State"] for row in rows_of(alone / "collision_rate_history.csv")] == ["KY", "KY"]


def test_extracts_stay_extracts_and_a_state_that_they_lack_is_named(tmp_path):
    started = filing_gen.init(tmp_path / "review", "SYNTHETIC-AUTO/OH", states=["OH", "TX"])
    assert {"premium.csv", "losses.csv"} <= {*files_in(started.folder / "shared")}
    assert {"Add the rows of TX to premium.csv.", "Add the rows of TX to losses.csv."} <= {*started.tasks}
