"""The methods that take over from supplied figures when a user brings the data. All the added data is synthetic."""

import random
from datetime import date

import pytest

from tests.lines.property.common import D, copy_filing, rounded, values, words
from tests.support.filings import calculate, read_rows, write_rows
from tests.support.workbook import LiveWorkbook


@pytest.fixture
def folder(tmp_path):
    return copy_filing(tmp_path)[0]


def test_yearly_totals_alone(folder, tmp_path):
    (folder / "special_records.csv").unlink()
    (folder / "time_element_history.csv").unlink()
    calculation = calculate(folder, **{"special.expected_ratio": ""})
    own, year = values(calculation), "special.experience.2019"
    # Of the year to March 2019, (5/12)² ÷ 2 is earned at the level of November 2018.
    on_level = rounded(D("1.039") / (1 + D("0.039") * 25 / 288), 4)
    premium = rounded(D("0.816") * D("1.061") + D("0.177") * D("1.035") + D("0.007") * D("1.023"), 4)
    assert own[f"{year}.loss_costs"] == rounded(2_843_679 * on_level * premium, 0)
    assert calculation.figures[f"{year}.losses"].origin == "computed"
    # The published losses came from claim records, so they are an independent measure of the estimate.
    for row in read_rows(copy_filing(tmp_path / "again")[0] / "special_records.csv"):
        estimate = own[f"special.experience.{row['Year ending'][:4]}.losses"]
        assert float(estimate) == pytest.approx(int(row["Adjusted losses"]), rel=0.03)
    assert own["special.indication.expected_ratio"] == D("1.008")
    assert f"are derived in Exhibit {calculation.outline.numbers['estimates']}" in words(
        calculation, "special.indication"
    )
    assert "For Special Causes of Loss, each year's total" in words(calculation, "memorandum.indication")
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_records_without_a_basis_say_what_to_enter(folder):
    rows = read_rows(folder / "special_records.csv")
    bases = ", ".join(row.pop("Adjusted losses basis") for row in rows)
    write_rows(folder / "special_records.csv", rows)
    (warning,) = calculate(folder).warnings
    assert warning.endswith(f"enter {bases}.")


def test_large_losses_from_a_list_of_occurrences(folder, tmp_path):
    columns = ("Year ending", "Part", "Loss", "Construction", "Protection", "Amount of insurance")
    claims = [(f"{year}-03-31", "Contents", 200_000, 1, 3, 400_000) for year in range(2016, 2020)]
    claims.append(("2019-03-31", "Buildings", 3_000_000, 4, "8B", 3_500_000))
    write_rows(folder / "group_1_claims.csv", [dict(zip(columns, claim, strict=True)) for claim in claims])
    kept = ("Year ending", "Aggregate loss costs", "Aggregate loss costs basis")
    write_rows(
        folder / "group_1_records.csv", [{c: row[c] for c in kept} for row in read_rows(folder / "group_1_records.csv")]
    )
    calculation = calculate(folder, **{"group_1.large_losses.cost_factor": "1.6"})
    own, year = values(calculation), "group_1.experience.2019"
    small, large = 200_000 * own[f"{year}.severity.contents"], 3_000_000 * own[f"{year}.severity.buildings"]
    normal = 2_000_000 * (1 - 1_280_000 / (large + 1_200_000))
    assert own[f"{year}.normal"] == rounded(small + normal, 0)
    assert own[f"{year}.smoothed"] == rounded(small + normal * D("1.346"), 0)
    assert own["group_1.experience.2015.losses"] == 0
    assert any("group_1_claims" in warning and "add up to" in warning for warning in calculation.warnings)
    assert LiveWorkbook(calculation, tmp_path).differences() == []


@pytest.mark.parametrize(("key", "normal", "state"), [("group_2", 800_000, "0.333"), ("special", 750_000, "0.458")])
def test_excess_from_months(folder, key, normal, state):
    months = [
        {
            "Year": 2019,
            "Month": date(2018, month, 1),
            "Earned premium": 100_000,
            "Incurred losses": 750_000 if month == 6 else 50_000,
        }
        for month in range(1, 13)
    ]
    write_rows(folder / f"{key}_months.csv", months)
    own = calculate(folder).figures
    assert (own[f"{key}.excess.2019.normal"].value, own[f"{key}.excess.2019.normal"].origin) == (normal, "computed")
    assert own[f"{key}.excess.2019.state_ratio"].value == D(state)


def test_the_regional_component_from_its_states(folder):
    columns = ("State", "Latest premium", "Normal ratios", "State excess ratios", "Regional excess ratios")
    states = [("One", 100, 30, 10, 8), ("Two", 300, 35, 5, 2)]
    write_rows(folder / "regional_excess.csv", [dict(zip(columns, state, strict=True)) for state in states])
    own = values(calculate(folder))
    assert own["group_2.excess.regional_component"] == rounded(D(1400) / 16000)
    assert own["group_2.excess.multiplier"] == rounded(D("1.353") * D("1.088"))
    assert abs(own["group_2.experience.2018.losses"] - 2_275_146 * own["group_2.excess.multiplier"] / D("1.530")) < 2


def test_wind_credibility_from_loss_costs(folder):
    rows = [{**row, "All years loss costs": 5_000_000} for row in read_rows(folder / "group_2_policies.csv")]
    write_rows(folder / "group_2_policies.csv", rows)
    own = values(calculate(folder))
    assert own["group_2.relativity.policy_10.credibility"] == D("0.1")
    assert own["group_2.relativity.multiline.credibility"] == rounded(D(40) / 85)


def test_the_cell_constant_from_yearly_cells(folder):
    path, draw = folder / "cell_constants.csv", random.Random(1)
    write_rows(path, [row for row in read_rows(path) if list(row.values())[:2] != ["Basic Group I", "Monoline"]])
    years, cells, within = [], [], 0
    for row in read_rows(folder / "group_1_cells.csv")[:18]:
        volume, ratio = int(row["All years loss costs"]), float(row["Experience ratio"])
        shares = [draw.random() for _ in range(5)]
        for year, share in enumerate(shares, 2015):
            losses = round(volume * ratio * share / sum(shares))
            place = {column: row[column] for column in ("Type of policy", "Rating group")}
            years.append({**place, "Year ending": f"{year}-03-31", "Loss costs": volume / 5, "Losses": losses})
            within += volume / 5 * (losses / (volume / 5) - ratio) ** 2 / (18 * 4)
        cells.append((volume, ratio))
    write_rows(folder / "group_1_cell_years.csv", years)
    whole = sum(volume for volume, _ in cells)
    mean = sum(volume * ratio for volume, ratio in cells) / whole
    between = (sum(v * (r - mean) ** 2 for v, r in cells) - 17 * within) / (
        whole - sum(v * v for v, _ in cells) / whole
    )
    assert float(values(calculate(folder))["group_1.cells.monoline.k"]) == pytest.approx(within / between, rel=1e-3)


def test_the_study_fits_its_own_quarters(folder):
    own = calculate(folder, **{"trend.study.index_trends": "", "trend.study.indices_through": "2019-12-31"}).figures
    assert (str(own["trend_study.buildings.annual_change"]), own["trend_study.buildings.annual_change"].origin) == (
        "+3.1%",
        "computed",
    )


def test_the_change_in_average_trend_from_the_prior_factor(folder):
    with (folder / "prior_review.csv").open("a") as file:
        file.write("Average trend factor,,1.2,\n")
    factors = [
        D(r["Trended losses"]) / D(e["Unadjusted losses"])
        for r, e in zip(*(read_rows(folder / f"group_2_{name}.csv") for name in ("records", "experience")), strict=True)
    ]
    assert values(calculate(folder))["prior.group_2.trend_change"] == rounded(sum(factors) / 12 - 1)


def test_a_filing_needs_none_of_the_background(tmp_path):
    folder, shared = copy_filing(tmp_path)
    for name in ("catastrophes", "protection_factors", "prior_revisions", "group_1_history", "special_history"):
        (folder / f"{name}.csv").unlink()
    for name in ("former_categories", "wind_regions"):
        (shared / f"{name}.csv").unlink()
    calculation = calculate(folder, prior_review="")
    assert [section.letter for section in calculation.outline.sections] == list("ABCDE")
    assert all(words(calculation, key) for key in calculation.outline.pages)
