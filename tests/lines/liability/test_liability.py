"""General liability on inputs that the circular never used. Every edited value here is synthetic."""

from datetime import date
from decimal import Decimal
from math import prod

import pytest
from click.testing import CliRunner

from filing_gen.cli import main
from filing_gen.figures import FilingError, date_to_serial
from tests.support.filings import STATES, calculate, copy_states, edit_cell, read_rows, sample, write_rows
from tests.support.reading import words
from tests.support.workbook import LiveWorkbook

NAME = "MT/GL-2020-BGL1"
SHARED = "multistate/GL-2020"
YEARS = (2016, 2017, 2018)


@pytest.fixture
def states(tmp_path):
    return copy_states(tmp_path)


def values(calculation):
    return {key: float(figure.value) for key, figure in calculation.figures.items()}


def manual(calculation):
    pages = (page for page in calculation.outline.pages.values() if page.kind == "manual")
    return {f.id: f.value for page in pages for table in page.tables() for f in table.figures()}


def moved_in_manual(calculation):
    before = manual(sample(NAME))
    return sum(value != before[key] for key, value in manual(calculation).items())


def test_the_headline_changes():
    figures = sample(NAME).figures
    sublines = ("mc", "olt", "products", "local")
    assert [str(figures[f"{key}.monoline.indicated"]) for key in sublines] == ["−4.1%", "+3.5%", "+5.3%", "+12.3%"]
    assert [str(figures[f"{key}.selected"]) for key in sublines] == ["−4.1%", "0.0%", "+5.3%", "+12.3%"]
    assert figures["statewide.indicated"].value == Decimal("0.025")
    assert figures["statewide.change"].value == Decimal("0.012")
    # The state's thin Completed Operations triangles have two ratios that a reviewer would query.
    assert [warning for warning in sample(NAME).warnings if "completed_ops_state" not in warning] == []


def test_a_later_trend_date_moves_losses_loss_costs_the_expected_ratio_and_the_manual():
    later = calculate(STATES / NAME, trend_date="2021-01-01")
    before, now = values(sample(NAME)), values(later)
    assert [now[f"mc.trend.years.{year}"] for year in YEARS] == [5.5, 4.5, 3.5]
    losses = 199274 * 2.481 * 1.085 * round(1.045**3.5, 3)
    assert now["mc.losses.full.bodily_injury.indemnity.2018.trended"] == pytest.approx(losses)
    exposure = round(0.23 * 1.013**3.5 + 0.77 * 1.022**3.5, 3)
    assert now["mc.loss_costs.monoline.2018.trended"] == round(1824594 * 1.022 * exposure)
    assert now["mc.indication.expected_ratio"] == round(1.026**1.5, 3)
    assert all(now[f"{key}.selected"] > before[f"{key}.selected"] for key in ("mc", "products", "local"))
    assert now["olt.selected"] == 0
    assert any("price indices end" in warning for warning in later.warnings)
    assert moved_in_manual(later) > 300


def test_an_earlier_trend_date_reads_the_index_of_an_earlier_quarter():
    now = values(calculate(STATES / NAME, multistate_trend_date="2020-01-01"))
    assert now["products.exposure_trend.sales.2016.change"] == round(1.087 / 1.030, 3)
    assert now["products.exposure_trend.sales.2016.annual_factor"] == round(1.055 ** (1 / 4.5), 3)
    assert now["mc.trend.years.2016"] == 5


def test_a_state_triangle_cell_reaches_the_credibility_the_factor_and_the_manual(states):
    edit_cell(states / NAME / "mc_state_pd_full.csv", "2017-12-31", "15", 600000)
    changed = calculate(states / NAME)
    before, now = values(sample(NAME)), values(changed)
    rows = read_rows(states / NAME / "mc_state_pd_full.csv")[-6:-1]
    ratios = sorted(round(int(row["27"]) / int(row["15"]), 3) for row in rows)
    volume = sum(int(row["15"]) for row in rows[-3:])
    z = round(volume / (volume + 3_100_000), 4)
    first = round(z * round(sum(ratios[1:4]) / 3, 3) + (1 - z) * 1.117, 3)
    key = "mc.development.weighted.property_damage"
    assert now[f"{key}.ratio.15"] == first != before[f"{key}.ratio.15"]
    later = prod(before[f"{key}.ratio.{age}"] for age in range(27, 243, 12))
    assert now[f"{key}.factor.2018"] == round(first * later * 1.004, 3)
    assert moved_in_manual(changed) > 0


def test_a_multistate_triangle_rescales_the_supplied_average_factor(states):
    path = states / SHARED / "completed_ops_pd_full.csv"
    write_rows(
        path, [{**row, "15": round(int(row["15"]) * 0.8)} for row in read_rows(path)[:-1]] + read_rows(path)[-1:]
    )
    changed = calculate(states / NAME)
    before, now = values(sample(NAME)), values(changed)
    key = "local.losses.full.property_damage.indemnity.2018.development"
    assert now[key] == round(1.728 * now[f"{key}_benchmark"] / before[f"{key}_benchmark"], 3) > 2
    assert now["local.selected"] > before["local.selected"] + 0.03
    assert moved_in_manual(changed) > 100


def test_a_supplied_factor_without_a_benchmark_stays_and_the_figures_hold_one_to_copy(states):
    path, column = states / SHARED / "local_losses.csv", "Development factor benchmark"
    write_rows(path, [{**row, column: ""} for row in read_rows(path)])
    blank, key = calculate(states / NAME), "local.losses.full.property_damage.indemnity.2018.development"
    assert values(blank)[key] == 1.728
    assert values(blank)[f"{key}_benchmark"] == values(sample(NAME))[f"{key}_benchmark_then"]
    assert any("has no benchmark" in warning for warning in blank.warnings)


def test_a_misspelled_origin_does_not_pass_for_real_data(states):
    path = states / SHARED / "local_classes.csv"
    edit_cell(path, "16905", "Origin", "reconstucted")
    with pytest.raises(FilingError, match="found 'reconstucted'"):
        calculate(states / NAME)


def test_the_manual_prints_the_filings_basic_limit():
    changed = calculate(STATES / NAME, basic_limit="250000", basic_aggregate_limit="500000")
    (table,) = changed.outline.pages["manual.territory_001"].tables()
    assert "$250,000/$500,000 basic limit" in table.title


def test_a_class_cap_reaches_the_manual():
    assert moved_in_manual(calculate(STATES / NAME, **{"classes.caps.olt.upper": "3%"})) > 20


def test_a_selected_trend_moves_the_net_trend_and_medical_payments():
    now = values(calculate(STATES / NAME, **{"olt.severity_trend.bodily_injury": "6%", "olt.frequency_trend": "1%"}))
    assert now["olt.losses.full.medical_payments.indemnity.2016.trended"] == pytest.approx(
        206005 * 1.085 * round(1.06**5, 3) * round(1.01**5, 3)
    )
    assert 0.05 < now["olt.net_trend.severity"] < 0.06
    assert now["olt.indication.expected_ratio"] == round((1 + now["olt.net_trend.severity"]) * 1.01 / 1.003, 3)


def test_a_package_factor_moves_the_latest_average_and_the_supplied_ones(states):
    edit_cell(states / NAME / "package_factors.csv", "38", "M&C", "0.800")
    now = values(calculate(states / NAME))
    costs = (32802, 379384, 20900, 374182, 423012, 1783747)
    factors = (0.555, 1.017, 0.636, 0.796, 0.762, 0.8)
    latest = round(sum(costs) / sum(cost / factor for cost, factor in zip(costs, factors, strict=True)), 3)
    assert now["mc.loss_costs.multiline.2018.package_factor"] == latest
    assert now["mc.loss_costs.multiline.2016.package_factor"] == round(0.908 * latest / 0.905, 3)


def test_detail_tables_take_over_from_supplied_figures(states):
    part = {"Coverage": "Bodily injury", "Basis": "Full", "Year ending": "2018-12-31"}
    losses = [{"Part": p, **part, "Indemnity": a, "Development factor": f} for p, a, f in (("A", 3, 2), ("B", 1, 4))]
    write_rows(states / SHARED / "local_loss_detail.csv", losses)
    part = {"Policy": "Multiline", "Year ending": "2016-12-31"}
    costs = [{"Part": p, **part, "Loss costs": a, "Package factor": f} for p, a, f in (("33", 1, 0.5), ("38", 4, 1))]
    write_rows(states / NAME / "mc_loss_cost_detail.csv", costs)
    path = states / SHARED / "products_alae.csv"
    rows = read_rows(path)
    more = [{**row, "Basis": "Deductible", "Reported ALAE": 1000, "Ultimate indemnity": 10000} for row in rows[:3]]
    write_rows(path, rows + more)
    figures = calculate(states / NAME).figures
    expected = {
        "local.losses.full.bodily_injury.indemnity.2018.development": 2.5,
        "mc.loss_costs.multiline.2016.package_factor": 0.9,
        "products.losses.deductible.bodily_injury.alae.2018.amount": round((1000 + 5300) * 1.114),
    }
    assert {key: float(figures[key].value) for key in expected} == expected
    assert {figures[key].origin for key in expected} == {"computed"}


def test_a_short_state_triangle_takes_the_multistate_ratios_beyond_its_end(states):
    for name in ("olt_state_bi_full", "olt_state_bi_alae"):
        path = states / NAME / f"{name}.csv"
        write_rows(path, [dict(list(row.items())[:9]) for row in read_rows(path)[-8:]])
    now = values(calculate(states / NAME))
    weighted, multistate = "olt.development.weighted.bodily_injury", "olt.development.multistate.bodily_injury.full"
    assert f"{weighted}.ratio.87" in now
    assert f"{weighted}.ratio.99" not in now
    steps = [now.get(f"{weighted}.ratio.{age}", now[f"{multistate}.average.{age}"]) for age in range(15, 243, 12)]
    assert now[f"{weighted}.factor.2018"] == round(prod(steps) * now[f"{multistate}.tail"], 3)


def test_premises_may_use_fiscal_years_and_the_optional_tables_may_go(states):
    for path in [*(states / NAME).glob("*.csv"), *(states / SHARED).glob("*.csv")]:
        if path.stem.startswith(("mc_", "olt_")) and "severity" not in path.stem:
            path.write_text(path.read_text().replace("-12-31", "-06-30"))
    for name in ("review_comparison", "prior_revisions", "largest_insurers", "market_shares"):
        (states / NAME / f"{name}.csv").unlink()
    changed = calculate(states / NAME)
    now = values(changed)
    assert (now["mc.trend.years.2018"], now["products.trend.years.2018"]) == (3.5, 3)
    assert now["mc.exposure_trend.payroll.2018.change"] == round(29.627 / 27.193, 3)
    assert str(changed.figures["mc.evaluation_date"]) == "09/30/2018"
    assert "supplement" not in changed.outline.pages


def drop_latest_valuation(path):
    rows = read_rows(path)
    for row in rows:
        row[[age for age, amount in row.items() if amount][-1]] = ""
    write_rows(path, [dict(list(row.items())[:-1]) for row in rows[:-1]])


def replace(old, new):
    return lambda path: path.write_text(path.read_text().replace(old, new, 1))


@pytest.mark.parametrize(
    ("file", "edit", "message"),
    [
        (f"{NAME}/mc_state_bi_full.csv", replace(",348670,", ",,"), "mc_state_bi_full.csv, line 2"),
        (f"{NAME}/mc_state_bi_full.csv", drop_latest_valuation, "12/31/2018"),
        (f"{NAME}/mc_losses.csv", replace("Fringe,Full", "Fringes,Full"), "found 'Fringes'"),
        (f"{NAME}/mc_losses.csv", replace("Fringe,Full", "Fringe,Deductible"), "full coverage only"),
        (f"{NAME}/olt_losses.csv", replace("2017-12-31", "2015-12-31"), "a row is missing"),
        (f"{NAME}/mc_loss_costs.csv", replace("22%", "42%"), "at most 100%"),
        (f"{SHARED}/mc_constants.csv", replace("15,1400000", "15,0"), "above zero"),
        (f"{NAME}/filing.yaml", replace("trend_date: 2020", "trend_date: 2018"), "trend_date"),
    ],
)
def test_bad_input_is_named(states, file, edit, message):
    edit(states / file)
    with pytest.raises(FilingError, match=message):
        calculate(states / NAME)


def test_weights_that_miss_a_whole_are_scaled_with_a_warning():
    changed = calculate(STATES / NAME, year_weights=["20%", "30%", "40%"])
    assert any("add to 90" in warning and "so they are scaled" in warning for warning in changed.warnings)
    # (0.799 × 20% + 1.022 × 30% + 0.713 × 40%) ÷ 90%
    assert "Average experience ratio Sum of (3) × (4) 0.835" in words(changed, "mc.indication")


def test_an_amendment_caps_the_statewide_change_and_keeps_the_filed_one(states):
    folder = states / "MT" / "amended"
    folder.mkdir()
    (folder / "filing.yaml").write_text("format: 1\namends: ../GL-2020-BGL1\namendment: {cap: 0.5%}\n")
    amended = calculate(folder)
    now = values(amended)
    assert now["filed.statewide.change"] == 0.012
    assert 0.003 <= now["statewide.change"] <= 0.005
    assert now["mc.amended_change"] == -0.041
    assert now["local.amended_change"] / 0.123 == pytest.approx(now["products.amended_change"] / 0.053, abs=0.02)
    assert moved_in_manual(amended) > 200
    steps = list(amended.outline.pages["local.indication"].tables())[-1]
    assert steps.rows[-1].cells[-1] is amended.revision.final.coverage_changes["local"]


def test_the_workbook_follows_edits_to_triangles_a_zero_and_the_trend_date(states, tmp_path):
    workbook = LiveWorkbook(sample(NAME), tmp_path)
    for folder, table, key, year, age, amount in (
        (NAME, "mc_state_pd_full", "mc.development.state.property_damage.full", 2017, 15, 600000),
        (NAME, "completed_ops_state_bi_full", "completed_ops.development.state.bodily_injury.full", 2012, 27, 20000),
        (SHARED, "products_bi_alae", "products.alae.bodily_injury.multistate", 2001, 219, 22000000),
    ):
        edit_cell(states / folder / f"{table}.csv", f"{year}-12-31", str(age), amount)
        workbook.edit(f"{key}.triangle.{year}.{age}", amount)
    workbook.edit("settings.trend_date", date_to_serial(date(2020, 4, 1)))
    rebuilt = calculate(states / NAME, trend_date="2020-04-01")
    # Class loss costs rest on the solved build-back, which the workbook's checks watch instead.
    parts = (".development.", ".alae.", ".losses.", ".loss_costs.", "trend.", ".indication.", "monoline.indicated")
    assert [d for d in workbook.differences(rebuilt) if any(part in d[0] for part in parts)] == []
    assert workbook.printed("mc.selected") == str(rebuilt.figures["mc.selected"]) != "−4.1%"


def test_rolled_forward_this_review_becomes_the_last_one(tmp_path):
    folder = tmp_path / "next"
    assert CliRunner().invoke(main, ["init", str(folder), "--like", NAME, "--roll-forward"]).exit_code == 0
    now = values(calculate(folder))
    assert (now["mc.indication.years"], now["mc.trend.years.2018"]) == (1, 4)
    assert now["last_review.products.prior_property_damage_severity"] == 0.06
    assert now["prior_revision.gl_2020_bgl1.general_liability_overall.implemented"] == 0.012
    assert read_rows(folder / "prior_revisions.csv")[0]["Filing"] == "GL-2020-BGL1"
