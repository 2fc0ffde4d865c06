"""Numbers that are well formed but mean something else, and tables that disagree, on every line."""

import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import filing_gen
from filing_gen.filing.line import find_line
from filing_gen.inputs import InputError
from filing_gen.inputs.columns import CLAIMS, LOSSES, STORM_LOSSES, VOLUME
from filing_gen.inputs.tables.outliers import standing_out
from filing_gen.inputs.values import measures
from tests.support.filings import STATES, calculate, copy_states, edit_cell, read_rows, sample, write_rows
from tests.sweeps import input_slips

ZONE, AUTO, PROPERTY, LIABILITY = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"
LINES = (ZONE, AUTO, PROPERTY, LIABILITY)
SLIPS = Path(__file__).parent / "slips"


@pytest.fixture
def states(tmp_path):
    return copy_states(tmp_path)


def new_warnings(states, name, **overrides):
    return "\n".join(w for w in calculate(states / name, **overrides).warnings if w not in sample(name).warnings)


def drop_rows(path, column, value):
    write_rows(path, [row for row in read_rows(path) if row[column] != value])


@pytest.mark.parametrize(
    ("name", "key", "text", "advice"),
    [
        (ZONE, "expense.physical_damage", "12.0%", "an expense factor such as 1.120"),
        (ZONE, "expense.physical_damage", "0.12", "write 1.120 for a change of 12.0%"),
        (ZONE, "full_glass.factor", "9.7%", "write 1.097"),
        (AUTO, "prior.classes.trucks.development.bodily_injury.15", "40.7%", "write 1.407"),
        (PROPERTY, "group_1.expected_ratio.value", "0.8%", "write 1.008"),
        *((name, "development.tail", "2%", "write 1.020 for a change of 2.0%") for name in LINES),
        (ZONE, "development.tail", "102", "write 1.020 for 102%"),
        (ZONE, "trend.collision.severity", "1.038", "write 3.8% for a factor of 1.038, or 1.038%"),
        (ZONE, "trend.collision.severity", "103.8%", "write 3.8% for a factor of 1.038"),
        (ZONE, "expense.bodily_injury", "1.075", "write 7.5% for a factor of 1.075"),
        (AUTO, "classes.trucks.collision.trend.frequency", "0.985", "write -1.5% for a factor of 0.985"),
        (PROPERTY, "group_2.adjustment_expense", "111.5%", "write 11.5%"),
        (LIABILITY, "mc.severity_trend.bodily_injury", "1.05", "write 5.0% for a factor of 1.05"),
        (LIABILITY, "olt.frequency_trend", "0.8", "0.8% if that is what you mean"),
        (LIABILITY, "mc.full_credibility", "65%", "a credibility standard"),
    ],
)
def test_a_factor_and_a_rate_are_not_taken_for_each_other(name, key, text, advice):
    with pytest.raises(InputError) as refusal:
        filing_gen.load(STATES / name, {key: text})
    assert str(refusal.value).startswith(f"--set {key}: found '{text}'")
    assert advice in str(refusal.value)


def test_a_factor_may_be_written_as_the_percentage_that_it_is():
    settings = filing_gen.load(STATES / ZONE, {"expense.physical_damage": "112%"}).settings
    assert settings.expense.physical_damage.value == Decimal("1.12")


@pytest.mark.parametrize("name", LINES)
def test_every_number_has_a_meaning(name):
    filing = filing_gen.load(STATES / name)
    numbers = [key for key, figure in filing.setting_figures.items() if not figure.format.is_date]
    assert [key for key in numbers if filing.measure_of(key) in (None, measures.NUMBER, measures.RATE)] == []
    # The tables that compare two reviews hold a different kind of number in each row.
    specs = [s for s in find_line(filing.settings.line).tables if s.names not in ("prior_review", "review_comparison")]
    kinds = [(s.names, kind) for s in specs for kind in (*s.columns.values(), *(s.others or ())[1:])]
    assert [names for names, kind in kinds if kind.is_numeric and not kind.measure] == []


@pytest.mark.parametrize("name", LINES)
def test_the_samples_are_queried_only_for_their_selections_and_link_ratios(name):
    assert [w for w in sample(name).warnings if "link ratio" not in w and "is selected at" not in w] == []


@pytest.mark.parametrize(
    ("case", "name", "table", "warning"),
    [
        ("bare-rate", PROPERTY, "MT/CF-2020-RLA1/loss_cost_history.csv", "line 3, Basic Group I: found 80.0%, but"),
        (
            "slipped-digit",
            ZONE,
            "multistate/CA-2021-zone-rated/liability_claim_cost.csv",
            "line 13, Bodily injury: 2394 stands out",
        ),
    ],
)
def test_a_slip_is_named_and_its_clean_twin_is_not(states, case, name, table, warning):
    shutil.copy(SLIPS / f"{case}-a.csv", states / table)
    assert f"{Path(table).name}, {warning}" in new_warnings(states, name)
    shutil.copy(SLIPS / f"{case}-a.clean.csv", states / table)
    assert Path(table).name not in new_warnings(states, name)


@pytest.mark.parametrize(
    ("name", "slips"),
    [
        (
            ZONE,
            [
                ("multistate/CA-2021-zone-rated/liability_experience", "2019-12-31", "Bodily injury", 66974340),
                ("multistate/CA-2021-zone-rated/otc_experience", "2015-12-31", "Aggregate loss cost", 255287),
                ("multistate/CA-2021-zone-rated/collision_deductibles", "100", "Share of losses", "0.2"),
                ("multistate/CA-2021-zone-rated/fleet_factors", "Fleet", "Liability revised", "7.4"),
            ],
        ),
        (
            AUTO,
            [
                (f"{AUTO}/state_claim_cost", "2016-12-31", "Property damage", "41191.6"),
                (f"{AUTO}/trucks_collision_experience", "2016-12-31", "Claims", 5730),
            ],
        ),
        (
            PROPERTY,
            [
                ("multistate/CF-2020/quarterly_indices", "2019-12-31", "Buildings", "1230"),
                (f"{PROPERTY}/special_experience", "2019-03-31", "Unadjusted losses", 34275840),
            ],
        ),
        (
            LIABILITY,
            [
                (f"{LIABILITY}/mc_occurrences", "2018-12-31", "Occurrences", 1600),
                ("multistate/GL-2020/olt_severity", "2018-12-31", "Bodily injury losses", 79512386),
                (f"{LIABILITY}/package_factors", "38", "M&C", "9.70"),
            ],
        ),
    ],
)
def test_a_slipped_digit_is_traced_to_its_table_and_column(states, name, slips):
    for table, row, column, value in slips:
        edit_cell(states / f"{table}.csv", row, column, value)
    warnings = new_warnings(states, name).splitlines()
    for table, _, column, _ in slips:
        assert any(f"{Path(table).name}.csv" in warning and column in warning for warning in warnings), table


@pytest.mark.parametrize(
    ("kind", "values", "position"),
    [
        (VOLUME, [1e6, 1.1e6, 12e6], 2),
        (VOLUME, [1e6, 0, 1.2e6, 1.3e6], 1),
        (VOLUME, [1e6, 1.4e6, 2e6, 2.8e6, 4e6], None),
        (LOSSES, [190e3, 33e3, 240e3, 8e3, 120e3], None),
        (LOSSES, [9e6, 1e6, 1.1e6, 0.9e6, 11e6, 1e6], 4),
        (STORM_LOSSES, [9e6, 12e6, 1e6, 14e6, 6e6], None),
        (LOSSES, [350e6, 336e6, 201e6, 156e6, 933e6], 4),
        (LOSSES, [350e6, 336e6, 201e6, 156e6, 93e6], None),
        (CLAIMS, [25, 3, 11, 40], None),
        (LOSSES, [41e3, 44e3, 39e3, 430e3, 47e3], 3),
        (LOSSES, [41e3, 90e3, 22e3, 430e3, 47e3], None),
    ],
)
def test_growth_and_thin_data_do_not_stand_out(kind, values, position):
    assert (standing_out(values, kind.steady) or [None])[0] == position


def test_a_percentage_in_a_column_of_factors_is_refused(states):
    edit_cell(states / PROPERTY / "package_factors.csv", "31", "Basic Group I", "3.7%")
    with pytest.raises(InputError, match=r"package_factors.csv, line 2, Basic Group I: found '3.7%'.*write 1.037"):
        filing_gen.calculate(states / PROPERTY)


def test_a_large_cell_with_a_slipped_ratio_is_named(states, edit):
    edit(states / "multistate/GL-2020/local_cells.csv", ",1.178,", ",11.78,")
    assert "local_cells.csv, line 20, Experience ratio: 11.78 is on a large part" in new_warnings(states, LIABILITY)


def test_a_calculation_that_stops_names_the_doubtful_inputs():
    with pytest.raises(filing_gen.FilingError, match=r"(?s)cannot be met.*revised_plan is 19,940,219, far from"):
        calculate(STATES / f"{ZONE}-A1", **{"base.liability.off_balance.current_plan": "188277660"})


def test_a_missing_package_factor_names_both_tables(states):
    drop_rows(states / LIABILITY / "package_factors.csv", "Type of policy", "38")
    message = "package_factors.csv has nothing under M&C for type of policy 38, which GL-2020-BGL1/mc_cells.csv uses"
    assert message in new_warnings(states, LIABILITY)


def test_a_rating_group_with_classes_but_no_cells_names_both_tables(states):
    drop_rows(states / PROPERTY / "group_1_cells.csv", "Rating group", "06")
    assert "group_1_cells.csv has no row for rating group 06, which CF-2020/classes.csv" in new_warnings(
        states, PROPERTY
    )


@pytest.mark.parametrize("year", ["2015-12-31", "2019-12-31"])
def test_experience_that_is_a_year_short_is_named(run, mine, year):
    drop_rows(mine / "multistate/collision_experience.csv", "Year ending", year)
    assert "collision_experience.csv" in run("check", mine).stderr


@pytest.mark.parametrize(("name", "day"), [(ZONE, "2019-03-31"), (AUTO, "2016-03-31"), (PROPERTY, "2018-06-30")])
def test_losses_cannot_be_valued_before_their_years_end(name, day):
    with pytest.raises(InputError, match=rf"evaluation_date: found {day}, expected a date after the data: .*\.csv"):
        calculate(STATES / name, evaluation_date=day)


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        (AUTO, "territories.wind_cap", "8"),
        (AUTO, "classes.trucks.liability.frequency_from", "passenger"),
        (PROPERTY, "group_1.territory_k", "1000000"),
    ],
)
def test_a_setting_that_nothing_reads_is_named(name, key, value):
    assert f"{key} has no effect" in new_warnings(STATES, name, **{key: value})


def test_a_template_that_nothing_uses_is_named(mine):
    files = {
        "shared/letterhead.html": '{% include "ours/address.html" %}',
        "ours/address.html": "1 Main Street",
        "ours/cover.html": "Never included",
        "property/summary.html": "Of another line",
    }
    for name, text in files.items():
        (mine / "templates" / name).parent.mkdir(parents=True, exist_ok=True)
        (mine / "templates" / name).write_text(text)
    named = [warning.split()[0] for warning in filing_gen.calculate(mine).warnings]
    assert named == ["templates/ours/cover.html", "templates/property/summary.html"]


def test_check_refuses_a_template_that_build_would(run, mine):
    (mine / "templates/shared").mkdir(parents=True)
    (mine / "templates/shared/letterhead.html").write_text("{{ settings.no_such_thing }}")
    result = run("check", mine)
    assert result.exit_code == 2
    assert "Template shared/letterhead.html, line 1" in result.stderr


@pytest.mark.parametrize("command", [("check",), ("build", "--format", "json")])
def test_strict_makes_a_warning_an_error(run, mine, tmp_path, command):
    result = run(*command, mine, "--strict", "--set", "trend.collision.severity=30%")
    assert result.exit_code == 2
    assert "trend.collision.severity is 30.0% a year" in result.stderr
    assert not (tmp_path / "output").exists()
    assert run(*command, mine, "--strict").exit_code == 0


def test_a_slice_of_the_sweep_misses_nothing(states):
    results = [result for _, _, result in input_slips.sweep(states, [ZONE], seed=1, count=16)]
    assert {"refused", "warned"} <= set(results) <= {"refused", "warned", "harmless"}


def test_a_likely_rate_with_no_sign_among_others_that_have_one_is_named(states):
    path = states / "MT/CF-2020-RLA1/loss_cost_history.csv"
    rows = read_rows(path)
    write_rows(path, [rows[0], {**rows[1], "Basic Group I": "0.2"}, *rows[2:]])
    assert "line 3, Basic Group I: 0.2 has no % sign" in new_warnings(states, PROPERTY)
