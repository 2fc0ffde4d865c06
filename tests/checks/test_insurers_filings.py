"""The shared checks, on an insurer's filings."""

import shutil

import pytest

import filing_gen
from filing_gen.tools.init import init
from tests.checks.test_leftovers import as_before_the_record, leftovers
from tests.checks.test_meaning import new_warnings
from tests.support.filings import STATES, calculate, edit_cell, read_rows, sample, write_rows

AUTO, HOMES, COMPENSATION = "XX/AUTO-2017", "XX/HO-2017", "XX/WC-2017"
ADOPTION = "MT/SYNTHETIC-ADOPTION"


@pytest.mark.parametrize("name", [AUTO, HOMES, COMPENSATION, ADOPTION])
def test_the_samples_draw_no_warning(name):
    assert list(sample(name).warnings) == []


@pytest.mark.parametrize(
    ("name", "table", "row", "column", "value"),
    [
        (AUTO, "loss_triangle", "2015-12-31", "15", 7978660),
        (AUTO, "unallocated_expense", "2014", "Losses", 2902134100),
        (AUTO, "rate_history", "2013-10-01", "Change", "50%"),
        (AUTO, "rate_history", "2013-10-01", "Effective date", "2031-10-01"),
        (HOMES, "catastrophes", "2015", "Amount of insurance", 32081510),
        (COMPENSATION, "allocated_experience", "2016-12-31", "Losses", 933383680),
        (COMPENSATION, "medical_link_ratios", "1989-12-31", "324-336", "10.05"),
        (COMPENSATION, "medical_benefit_levels", "Projected", "Other change", "82%"),
    ],
)
def test_a_slip_is_traced_to_its_cell(tmp_path, name, table, row, column, value):
    edit_cell(shutil.copytree(STATES / name, tmp_path / name) / f"{table}.csv", row, column, value)
    assert any(f"{table}.csv, line" in line and column in line for line in new_warnings(tmp_path, name).splitlines())


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        (AUTO, "trend.projected.severity", "15%"),
        (HOMES, "in_force.exposures", "134780"),
        (HOMES, "in_force.premium", "123324200"),
        (HOMES, "credibility.pure_premium", "5857.50"),
        (HOMES, "catastrophes.modeled_pure_premium", "745.70"),
        (HOMES, "reinsurance.cost", "6732480"),
        (COMPENSATION, "premium.future_wage_change", "61%"),
        (ADOPTION, "multiplier.expenses.taxes", "30%"),
    ],
)
def test_a_slipped_setting_is_named(name, key, value):
    assert key in new_warnings(STATES, name, **{key: value})


def test_amounts_may_be_in_thousands_where_the_filing_says_so(tmp_path):
    folder = shutil.copytree(STATES / AUTO, tmp_path / "mine")
    path = folder / "loss_trend.csv"
    write_rows(path, [row | {"Losses": row["Losses"][:-3]} for row in read_rows(path)])
    path.write_text("Amounts in thousands\n" + path.read_text())
    assert "says 'in thousands'" in str(calculate(folder).warnings)
    assert "thousands" not in str(calculate(folder, amounts="thousands").warnings)


def test_a_setting_that_matches_a_samples_by_chance_is_no_leftover(tmp_path):
    folder = as_before_the_record(init(tmp_path / "id", AUTO, state="ID").folder)
    assert {"expense.profit", "rate_history"} <= leftovers(filing_gen.calculate(folder))
    for path in folder.glob("*.csv"):
        *rows, last = read_rows(path)
        column = list(last)[1 if path.stem != "expenses" else 2]
        write_rows(path, [*rows, last | {column: "1.0%" if "%" in last[column] else f"{last[column]}.5"}])
    assert leftovers(filing_gen.calculate(folder)) == set()


@pytest.mark.parametrize(
    ("name", "start"), [(HOMES, {"state": "ID"}), (HOMES, {"roll_forward": True}), (ADOPTION, {"roll_forward": True})]
)
def test_what_init_lists_is_named_and_keeps_the_filing_a_draft(tmp_path, name, start):
    started = init(tmp_path / "new", name, **start)
    with pytest.raises(filing_gen.FilingError, match="expected draft") as refusal:
        calculate(started.folder, status="filed")
    assert f": {', '.join(started.tables_to_replace)}." in str(refusal.value)
