"""The Montana filing, and synthetic changes to it, checked by arithmetic done here."""

import math
from datetime import date
from functools import cache
from pathlib import Path

import pytest

from filing_gen import FilingError
from filing_gen.figures import date_to_serial
from tests.lines.property.common import COVERAGES, MONTANA, NAME, D, copy_filing, rounded, values, words
from tests.support.filings import STATES, calculate, edit_cell, read_rows, sample, write_rows
from tests.support.workbook import LiveWorkbook


@cache
def filed():
    return values(sample(NAME))


def test_the_headlines():
    ids = ["group_1.indicated", "group_1.group_01.indicated", "group_1.group_01.change"]
    ids += [f"{key}.change" for key in (*COVERAGES, "statewide")]
    printed = [str(sample(NAME).figures[key]) for key in ids]
    assert printed == ["+2.3%", "+14.1%", "+10.0%", "+2.1%", "+4.2%", "+5.2%", "+3.4%"]
    assert sample(NAME).warnings == []


def test_exhibits_that_do_not_apply_drop_out():
    pages = sample(NAME).outline.pages
    assert not {"hurricane", "group_2.changes", "group_2.history", "estimates"} & set(pages)
    assert "Only the revised class loss costs are shown" in words(sample(NAME), "manual.group_1")


def test_the_reconstructed_class_loss_costs_give_back_the_published_ones():
    """This checks the reconstruction, not the method, so these figures are not among the golden ones."""
    published = read_rows(Path(__file__).with_name("published_class_loss_costs.csv"))
    assert len(published) == sum(key.startswith("manual.group_1") and key.endswith(".revised") for key in filed())
    # No loss cost rounds to 0.266 under our +3.3% for its group, which the circular has as +3.4%.
    different = {row["id"]: filed()[row["id"]] for row in published if filed()[row["id"]] != D(row["printed"])}
    assert different == {"manual.group_1.class_0545.building.masonry_non_combustible.revised": D("0.267")}


def test_the_effect_on_a_package_uses_the_capped_changes():
    other = D("0.999") * D("1.024") * D("1.038") - 1
    assert filed()["group_1.policy_32.effect"] == rounded((456_919 * D("0.1") + 156_875 * other) / 613_794)


def test_development_multiplies_the_rounded_averages():
    rows = [
        [int(cell) for cell in list(row.values())[1:] if cell]
        for row in read_rows(STATES / "multistate/CF-2020/group_2_triangle.csv")
    ]
    ratios = [[rounded(D(row[at + 1]) / row[at]) for row in rows if len(row) > at + 1] for at in range(4)]
    expected = rounded(math.prod(rounded(sum(column[-5:]) / 5) for column in ratios))
    assert filed()["group_2.experience.2019.development"] == expected


def test_a_later_trend_date_reaches_the_manual():
    calculation = calculate(MONTANA, trend_date="2022-10-01")
    later = values(calculation)
    year = "special.experience.2019"
    loss_trend = 0.816 * (1.0309 * 1.003) ** 2 + 0.177 * (1.0192 * 0.994) ** 2 + 0.007 * (1.007 * 1.026) ** 2
    premium_trend = 0.816 * 1.024**2 + 0.177 * 1.014**2 + 0.007 * 1.009**2
    assert float(later[f"{year}.losses"]) == pytest.approx(3_954_078 * loss_trend, rel=0.001)
    assert float(later[f"{year}.loss_costs"]) == pytest.approx(3_588_226 * premium_trend, rel=0.001)
    assert float(later["special.indication.expected_ratio"]) == pytest.approx(1.006 * 1.008**2, abs=0.001)
    for loss_cost in ("group_1.class_0702.building.frame", "group_2.division_c.building.b", "special.category_02"):
        assert later[f"manual.{loss_cost}.revised"] > filed()[f"manual.{loss_cost}.revised"]
    assert "October 1, 2023" in words(calculation, "memorandum.indication")
    assert f"are derived in Exhibit {calculation.outline.numbers['estimates']}" in words(
        calculation, "special.indication"
    )
    assert "Rescaled" in words(calculation, "record")
    assert any("special.experience.*.losses" in warning for warning in calculation.warnings)
    assert any("prior.special.trend_change is stale" in warning for warning in calculation.warnings)


def test_an_expense_selection_flows_through_the_indication_to_the_manual():
    changed = values(calculate(MONTANA, **{"group_2.adjustment_expense": "22.65%"}))
    rows = read_rows(MONTANA / "group_2_records.csv")
    ratios = [rounded(int(row["Adjusted losses"]) * D("1.1") / int(row["Aggregate loss costs"])) for row in rows]
    factor = rounded(D("0.27") * rounded(sum(ratios) / 10) + D("0.73") * D("1.009"))
    monoline = rounded(factor * D("0.9074"))
    assert changed["group_2.change"] == monoline - 1
    assert changed["manual.group_2.division_c.building.b.revised"] == rounded(D("0.160") * monoline)


def test_a_triangle_cell_rescales_the_supplied_losses(tmp_path):
    folder, shared = copy_filing(tmp_path)
    edit_cell(shared / "group_1_triangle.csv", "2018-03-31", "27", 1_560_000_000)
    changed = values(calculate(folder))
    factor = rounded(D("1.080") * D("0.987") * D("0.991") * D("0.994"))
    assert changed["group_1.experience.2019.development"] == factor
    assert abs(changed["group_1.experience.2019.losses"] - 11_290_944 * factor / D("0.953")) < 2
    assert changed["group_1.experience.2018.losses"] == 5_330_024
    assert changed["group_1.change"] > filed()["group_1.change"]


def test_a_cells_experience_moves_its_class(tmp_path):
    folder, _ = copy_filing(tmp_path)
    path = folder / "group_1_cells.csv"
    path.write_text(path.read_text().replace("35,06,385519,2016697,1.100", "35,06,385519,2016697,2.100"))
    changed = values(calculate(folder))
    own = [row for row in read_rows(path) if "31" <= row["Type of policy"] <= "35"]
    mean = sum(int(r["All years loss costs"]) * D(r["Experience ratio"]) for r in own) / sum(
        int(r["All years loss costs"]) for r in own
    )
    z = D(16) / 19 * 2_016_697 / (2_016_697 + 2_941_000) + D(3) / 19
    assert rounded(changed["group_1.cells.policy_35.group_06.weighted"], 9) == rounded(z * D("2.1") + (1 - z) * mean, 9)
    assert changed["group_1.group_06.change"] > filed()["group_1.group_06.change"]


@pytest.mark.parametrize(
    ("key", "policy"), [("group_1", "group_1.policy_33"), ("group_2", "group_2.relativity.policy_32")]
)
def test_a_package_factor_stops_at_its_cap_and_monoline_makes_up_for_it(key, policy):
    calculation = calculate(MONTANA, **{"package_caps.high": "0.950"})
    capped = values(calculation)
    assert capped[f"{policy}.indicated_factor"] == pytest.approx(D("0.950"), abs=D("0.001"))
    assert capped[f"{key}.indicated"] > filed()[f"{key}.indicated"]
    assert "At a cap" in words(calculation, f"{key}.relativities")


@pytest.mark.parametrize(
    "selected",
    [
        "selections.special.selected=-3%",
        "selections.special.category_02.indicated=-3%",
        "selections.special.category_02.change=-3%",
        "selections.special.indication.change=-3%",
        "selections.special.indication.credibility=0",
        "selections.special.relativity.category_02.balanced=0.9",
        "selections.special.excess.multiplier=1",
        "selections.special.development.to_ultimate.15=0.8",
        "selections.special.premium.buildings.selected=6%",
    ],
)
def test_a_selection_reaches_the_manual(selected):
    changed = values(calculate(MONTANA, **dict([selected.split("=")])))
    assert changed["manual.special.category_02.revised"] < filed()["manual.special.category_02.revised"]


@pytest.mark.parametrize(
    ("setting", "value", "named"),
    [
        ("group_1.large_losses.cutoff", "300000", "group_1.experience.*.smoothed is stale"),
        ("group_2.excess.cutoff", "3", "*.normal and *.state_ratio is stale"),
        ("group_2.policy_k", "1000000", "group_2.relativity.*.credibility is stale"),
        ("special.excess_cutoff", "1.5", "special.excess.*.normal is stale"),
        ("special.expected_ratio.basis", "", "enter 1.0080"),
    ],
)
def test_supplied_figures_that_cannot_follow_are_named(setting, value, named):
    assert any(named in warning for warning in calculate(MONTANA, **{setting: value}).warnings)


@pytest.mark.parametrize(
    ("figure", "typed", "setting", "value"),
    [
        ("settings.trend_date", date_to_serial(date(2021, 7, 1)), "trend_date", "2021-07-01"),
        ("settings.group_1.limit.cap", "0.05", "group_1.limit.cap", "5%"),
        ("settings.package_caps.high", "0.95", "package_caps.high", "0.95"),
        ("settings.minimum_credibility", "0.5", "minimum_credibility", "50%"),
    ],
)
def test_the_workbook_follows_an_edited_setting(figure, typed, setting, value, tmp_path):
    workbook = LiveWorkbook(sample(NAME), tmp_path)
    workbook.edit(figure, typed)
    changed = calculate(MONTANA, **{setting: value})
    assert changed.figures["statewide.change"].value != filed()["statewide.change"]
    assert workbook.differences(changed) == []


def test_the_workbook_follows_a_triangle_cell_and_says_when_the_fit_is_stale(tmp_path):
    folder, shared = copy_filing(tmp_path)
    edit_cell(shared / "special_triangle.csv", "2018-03-31", "27", 900_000_000)
    workbook = LiveWorkbook(sample(NAME), tmp_path)
    workbook.edit("special.development.triangle.2018.27", 900_000_000)
    assert workbook.differences(calculate(folder)) == []
    assert set(workbook.checks()) == {"OK"}
    workbook.edit("special.cells.policy_10.category_01.ratio", 2)
    assert workbook.failed_checks()
    assert all(label.startswith("Special") for label in workbook.failed_checks())


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("group_1_cells", "10,01,", "10,99,", "line 2, Rating group: found '99', expected one"),
        ("group_1_cells", "10,02,", "10,01,", "repeats line 2"),
        ("special_cells", "31,01,", "41,01,", "'41', expected one that is in the table policy_types"),
        ("class_loss_costs", "0074,Building", "0001,Building", "'0001', expected one that is in the table classes"),
        ("special_loss_costs", "14,0.158", "", "expected a row for category 14"),
        ("group_1_experience", "88.6%", "68.6%", "add up to 80.0%"),
        ("group_2_experience", "2012-03-31", "2002-03-31", "evenly spaced"),
        ("special_records", "2017-03-31", "2007-03-31", "expected a row for the year ending 2017-03-31"),
        ("special_excess", "2019,5115565,3427584", "2019,5115565,1", "no more than the incurred losses"),
        ("group_2_excess", "2019,", "2020,", "expected a row for 2019"),
        ("group_2_policies", "10,1036359,0.880,0.172", "10,1036359,0.880,1.000", "line 2, Credibility"),
        ("cell_constants", "Basic Group I,Premises,2941000", "", "expected a row in cell_constants"),
    ],
)
def test_bad_data_is_named(table, old, new, message, tmp_path):
    path = copy_filing(tmp_path)[0] / f"{table}.csv"
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(FilingError) as error:
        calculate(path.parent)
    assert message in str(error.value)


def test_a_year_without_losses_is_not_missing(tmp_path):
    folder, _ = copy_filing(tmp_path)
    rows = read_rows(folder / "group_2_excess.csv")
    rows[-2] |= {"Incurred losses": 0, "Normal losses": 0}
    write_rows(folder / "group_2_excess.csv", rows)
    edit_cell(folder / "group_2_experience.csv", "2018-03-31", "Unadjusted losses", 0)
    assert values(calculate(folder))["group_2.experience.2018.ratio"] == 0


def test_a_class_without_any_losses_is_not_priced_at_nothing(tmp_path):
    folder, shared = copy_filing(tmp_path)
    edit_cell(shared / "policy_types.csv", "31", "Credibility group", "Alone")
    with (folder / "cell_constants.csv").open("a") as file:
        file.write("Basic Group I,Alone,1000000\nSpecial Causes of Loss,Alone,1000000\n")
    with (folder / "group_1_cells.csv").open("a") as file:
        file.write("31,19,5000,200000,0.000\n")
    with pytest.raises(FilingError, match=r"group_1\.relativity\.group_19\.formula is zero"):
        calculate(folder)
    selected = values(calculate(folder, **{"selections.group_1.relativity.group_19.formula": "0.5"}))
    assert abs(selected["group_1.group_19.change"]) < D("0.1")


def test_a_credibility_prints_one_way():
    figures = sample(NAME).figures
    keys = ("group_1.credibility.formula", "group_1.credibility.used", "group_1.indication.credibility")
    assert [str(figures[key]) for key in (*keys, "settings.minimum_credibility")] == ["0.188", "0.250", "0.250", "0.25"]
