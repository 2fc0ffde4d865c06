"""`filing-gen init`."""

import csv
import re
import shutil
from itertools import pairwise

import openpyxl
import pytest

import filing_gen
from filing_gen.tools.init import init
from tests.support.filings import LONE_SAMPLES, SAMPLES, copy_states, sample
from tests.support.saving import Way, save_again

ORIGINALS = [name for name in SAMPLES if not name.endswith("-A1")]


def values(calculation):
    """A copy of an amendment has no original to compare with."""
    figures = {key: figure for key, figure in calculation.figures.items() if not key.startswith("original.")}
    return {key: (figure.value, str(figure), figure.origin) for key, figure in figures.items()}


@pytest.mark.parametrize("workbook", [False, True])
@pytest.mark.parametrize("name", LONE_SAMPLES)
def test_a_copy_stands_alone_and_gives_the_same_figures(name, workbook, tmp_path):
    init(tmp_path / "new", copy_states(tmp_path) / name, workbook=workbook)
    shutil.rmtree(tmp_path / "states")
    folder = (tmp_path / "new").rename(tmp_path / "moved")
    copy = filing_gen.calculate(folder)
    assert values(copy) == values(sample(name))
    assert len(copy.warnings) == len(sample(name).warnings)
    assert copy.filing.settings.status == "draft"
    if workbook:
        assert sorted(path.name for path in folder.iterdir() if path.is_file()) == ["filing.yaml", "tables.xlsx"]


def test_each_setting_has_a_comment_and_a_default_can_be_uncommented(mine):
    path = mine / "filing.yaml"
    lines = path.read_text(encoding="utf-8").splitlines()
    for above, line in pairwise(lines):
        if re.match(r" *\w+:", line):
            assert "  # " in line or above.lstrip().startswith("# "), line
    before = values(filing_gen.calculate(mine))
    # A group that is not given is uncommented with its members.
    text = re.sub(r"(?m)^# ([a-z_]+:.*\n +# [a-z_]+:)", r"\1", "\n".join(lines))
    path.write_text(re.sub(r"(?m)^( +)# ([a-z_]+:)", r"\1\2", text), encoding="utf-8")
    assert values(filing_gen.calculate(mine)) == before


@pytest.mark.parametrize("name", ORIGINALS)
def test_another_state_calculates_at_once_without_the_samples_selections(run, name, tmp_path):
    result = run("init", "wy", "--like", name, "--state", "wy", "--filing-id", "0074")
    assert result.exit_code == 0
    calculation = filing_gen.calculate(tmp_path / "wy")
    settings = calculation.filing.settings
    assert (settings.state, settings.state_name, settings.filing_id, settings.sample) == (
        "WY",
        "Wyoming",
        "0074",
        False,
    )
    assert not settings.selections.keys() & sample(name).filing.layers[-1].group("selections").keys()
    assert any(sample(name).filing.settings.state_name in warning for warning in calculation.warnings)


@pytest.mark.parametrize(("name", "workbook"), [*((name, False) for name in SAMPLES), ("MT/CA-2018-BRLA1", True)])
def test_next_years_filing_calculates_at_once_and_lists_what_needs_data(name, workbook, tmp_path):
    source = init(tmp_path / "this", name, workbook=True).folder if workbook else name
    started = init(tmp_path / "next", source, roll_forward=True)
    old, new = sample(name).filing.settings, filing_gen.calculate(started.folder).filing.settings
    assert new.trend_date.day == old.trend_date.day.replace(year=old.trend_date.day.year + 1)
    assert (new.selections, new.amendment, new.sample) == ({}, None, False)
    assert started.tables_to_replace


def test_the_amended_loss_costs_are_next_years_current_ones(tmp_path):
    old = sample("SC/CA-2021-RZRLC-A1").figures
    new = filing_gen.calculate(init(tmp_path / "next", "SC/CA-2021-RZRLC-A1", roll_forward=True).folder).figures
    revised = {key: figure.value for key, figure in old.items() if key.startswith("manual.zone_")}
    assert len(revised) > 100
    assert {key: new[f"current_{key}"].value for key in revised} == revised


def test_a_copy_of_untidy_tables_is_tidy(mine, tmp_path):
    clean = (mine / "multistate/otc_triangle.csv").read_bytes()
    save_again(mine, Way(delimiter=";", decimal_comma=True, long=True, title=True, encoding="utf-16"))
    copy = init(tmp_path / "copy", mine).folder
    assert (copy / "multistate/otc_triangle.csv").read_bytes() == clean
    assert values(filing_gen.calculate(copy)) == values(sample("SC/CA-2021-RZRLC"))


def test_text_that_looks_like_a_formula_is_copied_as_text(mine, tmp_path, edit):
    edit(mine / "multistate/zones.csv", "Atlanta", "=1+1")
    with (init(tmp_path / "a", mine).folder / "multistate/zones.csv").open(newline="") as file:
        assert list(csv.reader(file))[1][:2] == ["01", "'=1+1"]
    assert filing_gen.load(tmp_path / "a").table("zones").rows[0].text("Name") == "=1+1"
    sheet = openpyxl.load_workbook(init(tmp_path / "b", mine, workbook=True).folder / "tables.xlsx")["zones"]
    assert [(cell.value, cell.data_type) for cell in sheet[2][:2]] == [("01", "s"), ("=1+1", "s")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["mine", "--like", "SC/CA-2021-RZRLC"], "already exists"),
        (["new", "--like", "XX/none"], "one of the samples: MT/CA-2018-BRLA1"),
        (["new", "--like", "mine", "--state", "ZZ"], "--state-name"),
        (["new", "--like", "mine", "--state", "../x"], "expected a postal code"),
    ],
)
def test_refusals_write_nothing(run, mine, tmp_path, arguments, message):
    result = run("init", *arguments)
    assert result.exit_code == 2
    assert message in result.stderr
    assert list(tmp_path.iterdir()) == [mine]
