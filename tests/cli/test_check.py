"""`filing-gen check` on a sample with faults put in."""

import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

import filing_gen
from filing_gen.checks.every_filing import prepare_checked
from filing_gen.figures import Scope
from filing_gen.filing.line import find_line
from filing_gen.tools.init import init
from tests.support.filings import LONE_SAMPLES, ROOT, SAMPLES, STATES, sample
from tests.support.saving import Way, save_again, write_workbook


def test_every_problem_is_reported_at_once(run, mine, edit):
    edit(mine / "filing.yaml", "trend_date:", "trend_dte:")
    edit(mine / "filing.yaml", "severity: 6.5%", "severity: 6.5")
    edit(mine / "filing.yaml", "status: draft", "status: draft\nstatus: filed")
    tables = mine / "multistate"
    edit(tables / "liability_experience.csv", "22243470", "22,243,470")
    edit(tables / "collision_experience.csv", "7164151", "lots")
    edit(tables / "collision_experience.csv", "2016-12-31", "2016-12-32")
    edit(tables / "otc_triangle.csv", "2733153", "")
    edit(tables / "zones.csv", "01,Atlanta,47", "01,Atlanta,77")
    edit(tables / "ocn_relativities.csv", "Collision", "Colision")
    edit(tables / "fleet_factors.csv", "Fleet,", "Fleet,1,1,1,1,1,1\nFleet,")
    (tables / "metro_factors.csv").rename(tables / "metro_factor.csv")
    result = run("check", mine)
    assert result.exit_code == 2
    for message in (
        "11 problems",
        "trend_dte: there is no such setting. Did you mean trend_date?",
        "trend.other_than_collision.severity: found '6.5', expected an annual trend: write 6.5%",
        "'status' is given twice",
        "liability_experience.csv, line 2: found 7 cells under 5 headings",
        "collision_experience.csv, line 2, Aggregate loss cost: found 'lots', expected a number",
        "collision_experience.csv, line 3, Year ending: found '2016-12-32'",
        "otc_triangle.csv, line 2, column 27: a hole in the triangle",
        "zones.csv, line 2, Region: found '77', expected one that is in the table zones",
        "the column 'Collision' is missing. Is 'Colision' meant to be it?",
        "fleet_factors.csv, line 3: this row repeats line 2",
        "Is multistate/metro_factor.csv meant to be it?",
    ):
        assert message in result.stderr
    assert run("build", mine).stderr.count("line 2") == result.stderr.count("line 2")


def test_a_problem_that_the_calculation_finds_joins_those_of_the_tables(run, mine, edit):
    edit(mine / "multistate/bodywork_price_index.csv", "2.913", "?")
    result = run("check", mine, "--set", "zones=[99]")
    assert "bodywork_price_index.csv, line 2" in result.stderr
    assert "zones: found 99" in result.stderr


def test_a_territory_in_one_table_and_not_another_is_named(run, tmp_path, edit):
    folder = init(tmp_path / "auto", "MT/CA-2018-BRLA1").folder
    edit(folder / "trucks_collision_territories.csv", "105,", "104,")
    result = run("check", folder)
    assert result.exit_code == 2
    assert "trucks_collision_territories.csv" in result.stderr
    assert "104" in result.stderr


def test_a_class_code_that_excel_turned_into_a_number_finds_its_class(tmp_path, edit):
    folder = init(tmp_path / "property", "MT/CF-2020-RLA1").folder
    edit(folder / "class_loss_costs.csv", "\n0074,", "\n74,")
    figures, expected = filing_gen.calculate(folder).figures, sample("MT/CF-2020-RLA1").figures
    of_class = [key for key in expected if "class_0074" in key]
    assert of_class
    assert [figures[key].value for key in of_class] == [expected[key].value for key in of_class]


def test_a_range_that_excel_turned_into_a_date_is_named(run, tmp_path, edit):
    folder = init(tmp_path / "property", "MT/CF-2020-RLA1").folder
    edit(folder / "multistate/excess_factors.csv", "\n1-3,", "\n3-Jan,")
    assert "line 2, Construction: found '3-Jan'" in run("check", folder).stderr


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("trend_date=2018-01-01", "trend_date: found 2018-01-01, expected a date after the data"),
        ("evaluation_date=2030-01-01", "evaluation_date: found 2030-01-01, expected a date no later than"),
        ("last_revision_date=2030-01-01", "after trend_date"),
        ("trend_date=", "trend_date: this setting is missing"),
        ("trend.collision.severity=1", "write 1% or 0% for a factor of 1"),
        ("trend.collision=5%", "expected a group of settings"),
        ("development.average=median", "expected volume, simple, geometric or ex-high-low"),
        ("status=final", "found 'final', expected 'draft', 'filed', 'amended', 'approved' or 'to be implemented'"),
        ("state=../x", "expected a postal code"),
        ("line=boats", "found 'boats', expected one of"),
        ("selections=x", "expected a group of settings"),
        ("amendment=x", "expected a group of settings"),
        ("shared_data=x", "only in filing.yaml"),
        ("filer.logo=missing.png", "expected a file in the filing's folder"),
    ],
)
def test_a_bad_setting_is_named(run, mine, setting, message):
    result = run("check", mine, "--set", setting)
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("selections.collision.filed_change=-30%", "collision.filed_change is selected at −30.0%, far from"),
        ("credibility.weights.middle=[20%, 30%, 40%]", "weights add to 90%, not 100%"),
        ("trend.collision.severity=0.5", "trend.collision.severity is 50.0% a year"),
        ("state_changes.factor_total=100", "is stale"),
        ("effective_date=2021-01-01", "is before the filing's date"),
        ("trend_date=2032-04-01", "over 5 years after the latest data"),
    ],
)
def test_what_a_reviewer_would_query_is_a_warning(run, mine, setting, message):
    result = run("check", mine, "--set", setting)
    assert result.exit_code == 0
    assert message in result.stderr


def test_an_outlying_link_ratio_names_its_cell_in_a_workbook(run, mine, edit):
    edit(mine / "multistate/otc_triangle.csv", "2804313,2804313\n", "2804313,28043130\n")
    save_again(mine, Way(file="book"))
    assert "tables.xlsx, sheet otc_triangle, cell K2, column 123: the link ratio 123:111" in run("check", mine).stderr


def test_a_missing_year_and_a_negative_amount_are_warnings(run, mine, edit):
    path = mine / "multistate/liability_experience.csv"
    edit(path, "11935708", "(11935708)")
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for line in lines if not line.startswith("2018")))
    warnings = run("check", mine).stderr
    assert "liability_experience.csv: there is a gap between 2017-12-31 and 2019-12-31" in warnings
    assert "line 2, Bodily injury: the amount -11935708 is negative" in warnings


def test_a_table_that_nothing_reads_is_a_warning(run, mine):
    (mine / "zone_distributon.csv").write_text("a,b\n1,2\n")
    (mine / "~$zones.xlsx").write_text("Excel's own")
    (mine / "minutes.txt").write_text("Not a table.")
    result = run("check", mine)
    assert result.stderr.splitlines() == [
        "Warning: mine/zone_distributon.csv is not a table of this line, so it is not used. Is it zone_distribution? "
        "[unknown-table-86bd0cbf85]",
        "If a warning is true and meant, list the text in its [brackets] under confirmed in filing.yaml.",
    ]


@pytest.mark.parametrize("file", ["zones.xlsx", "tables.xlsx"])
def test_a_table_given_twice_in_one_folder_is_ambiguous(run, mine, file):
    write_workbook(mine / "multistate" / file, {"zones": [["Zone", "Name", "Region"], [40, "Pacific", 40]]})
    result = run("check", mine)
    assert result.exit_code == 2
    assert "the table 'zones' is also in" in result.stderr


def test_a_filings_own_table_replaces_the_shared_one_whatever_its_name_is_spelt_like(run, mine, edit):
    before = run("check", mine).stdout
    shutil.copy(mine / "multistate/collision_experience.csv", mine / "Collision Experience.CSV")
    assert run("check", mine).stdout == before
    edit(mine / "Collision Experience.CSV", "7074365", "70743650")
    assert run("check", mine).stdout != before


def test_sample_data_left_in_another_state_is_named_however_it_is_saved(run, tmp_path, edit):
    folder = init(tmp_path / "wy", "MT/CA-2018-BRLA1", state="WY", filer="Synthetic Bureau").folder
    edit(folder / "current_loss_costs.csv", "101,183", "101,184")
    save_again(folder, Way(file="xlsx", shuffled=True))
    warnings = run("check", folder).stderr
    assert "still hold the Montana sample's data: dealers_liability_experience," in warnings
    assert "current_loss_costs" not in warnings
    assert "classes.trucks.liability.total_limits_loss_cost" in warnings


def test_a_fault_that_no_check_foresaw_still_gets_a_message(mine):
    line = replace(find_line("zone_rated"), prepare=lambda filing, scope: {}["2014"])
    with pytest.raises(filing_gen.FilingError, match=r"stopped at KeyError\('2014'\) in test_check\.py"):
        prepare_checked(line, filing_gen.load(mine), Scope())


@pytest.mark.parametrize("name", SAMPLES)
def test_each_table_that_a_sample_asks_for_is_described(name):
    files = sample(name).filing.files
    assert files.asked <= files.specs.keys()
    assert files.problems == []


def test_check_starts_light_and_writes_nothing(tmp_path):
    script = (
        "import sys; from filing_gen.cli import main; main(['check', sys.argv[1]], standalone_mode=False); "
        "print([m for m in ('pandas', 'openpyxl', 'weasyprint', 'xlsxwriter') if m in sys.modules])"
    )
    name = LONE_SAMPLES[-1]  # A filing that has forms opens them.
    command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(ROOT)!r}); {script}", STATES / name]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout.endswith("[]\n")
    assert not list(tmp_path.iterdir())
