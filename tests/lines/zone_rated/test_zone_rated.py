"""The zone-rated line under inputs that the circular never used, checked by arithmetic done here.

Changed inputs, other states and zone distributions are synthetic.
"""

from datetime import date
from decimal import Decimal

import pytest

from filing_gen import FilingError
from filing_gen.figures import date_to_serial
from tests.support.filings import STATES, calculate, copy_states, edit_cell, read_rows, sample, write_rows
from tests.support.reading import printed, rounded, words
from tests.support.workbook import LiveWorkbook

FILED, AMENDED = "SC/CA-2021-RZRLC", "SC/CA-2021-RZRLC-A1"
SHARED = "multistate/CA-2021-zone-rated"
D = Decimal


def test_the_headlines():
    changes = [f"{coverage}.indicated_change" for coverage in ("liability", "other_than_collision", "collision")]
    assert printed(sample(FILED), *changes, "statewide.change") == ["+48.8%", "+25.0%", "+30.5%", "+39.9%"]
    bases = [f"{key}.base_loss_cost" for key in ("liability", "other_than_collision", "full_glass", "collision")]
    assert printed(sample(AMENDED), *bases, "statewide.change") == ["$1,080", "$193", "$212", "$248", "+11.9%"]


def test_only_the_amendment_speaks_of_one():
    assert not any("mended" in words(sample(FILED), key) for key in sample(FILED).outline.pages)
    assert "12.0%" in words(sample(AMENDED), "summary")
    assert "Change applied" in words(sample(AMENDED), "liability.indication")


def test_regional_zones_take_no_metro_factor():
    routes = [row for row in read_rows(STATES / SHARED / "zone_combinations.csv") if "47" in (row["From"], row["To"])]
    assert len(routes) == 10
    for row in routes:
        zone = row["To"] if row["From"] == "47" else row["From"]
        expected = rounded(1080 * D(row["Liability revised"]))
        assert sample(AMENDED).figures[f"manual.zone_{zone}.liability"].value == expected


def test_a_later_trend_date_moves_everything_together():
    later = calculate(STATES / FILED, trend_date="2023-04-01")
    # Developed losses and loss costs from pages 35 and 36 of the circular.
    injury = (12997688, 17006825, 19656943, 17720689, 13816304)
    damage = (7303126, 10823567, 10031451, 7851032, 5994720)
    loss_costs = (22243470, 22802690, 22952001, 20605406, 18827766)
    average = 0
    for at, weight in enumerate(("0.10", "0.15", "0.20", "0.25", "0.30")):
        factor = rounded(D("1.059") ** (D("8.75") - at), 3)
        ratio = rounded((rounded(injury[at] * factor) + rounded(damage[at] * factor)) / loss_costs[at], 3)
        average += rounded(ratio * D(weight), 3)
    indicated = rounded(D("0.75") * average + D("0.25") * rounded(D("1.059") ** D("4.75"), 3), 3)
    base = rounded(1002 * indicated * D("0.944"))

    figures = later.figures
    assert figures["liability.loss_period.2019"].value == D("4.75")
    assert figures["liability.indicated_change"].value == indicated - 1
    assert figures["liability.state_change"].value == rounded(D("1.489") * base / 1407 - 1, 3)
    assert figures["manual.zone_01.liability"].value == rounded(base * D("1.559") * D("0.956"))
    assert figures["statewide.change"].value > D("0.45")
    # The class plan has not changed, so neither may its off-balance.
    assert printed(later, "other_than_collision.off_balance.factor", "collision.off_balance.factor") == [
        "1.071",
        "0.949",
    ]
    summary = words(later, "summary")
    assert "April 1, 2023" in summary
    assert f"an increase of {str(figures['statewide.change'])[1:]}" in summary
    assert "39.9%" not in summary


def test_an_edited_triangle_cell_reaches_the_manual_in_the_workbook_as_in_a_build(tmp_path):
    states = copy_states(tmp_path)
    edit_cell(states / SHARED / "bodily_injury_triangle.csv", "2018-12-31", "27", 14_000_000)
    rebuilt = calculate(states / FILED)
    ratios = sorted(
        [
            D(9017615) / 5611198,
            D(9297457) / 6299103,
            D(11745624) / 8946254,
            D(12656211) / 10145951,
            D(14_000_000) / 9688554,
        ]
    )
    assert rebuilt.figures["bodily_injury.losses.development.2019"].value == rounded(
        sum(ratios[1:4]) / 3 * D("1.426"), 3
    )

    workbook = LiveWorkbook(sample(FILED), tmp_path)
    before = workbook.printed("manual.zone_01.liability")
    workbook.edit("bodily_injury.development.triangle.2018.27", 14_000_000)
    assert workbook.printed("manual.zone_01.liability") != before
    assert workbook.differences(rebuilt) == []


def test_the_workbook_follows_a_new_trend_date(tmp_path):
    workbook = LiveWorkbook(sample(FILED), tmp_path)
    workbook.edit("settings.trend_date", date_to_serial(date(2023, 1, 1)))
    assert workbook.differences(calculate(STATES / FILED, trend_date="2023-01-01")) == []


@pytest.mark.parametrize(
    ("claims", "weights", "credibility", "years"),
    [
        (1102, [10, 15, 20, 25, 30], "0.75", "five"),
        (1103, [0, 0, 20, 30, 50], "0.60", "three"),
        (22000, [0, 0, 0, 30, 70], "1.00", "two"),
    ],
)
def test_more_claims_call_for_fewer_years(tmp_path, claims, weights, credibility, years):
    states = copy_states(tmp_path)
    edit_cell(states / SHARED / "liability_experience.csv", "2019-12-31", "Claims", claims)
    rebuilt = calculate(states / FILED)
    assert [rebuilt.figures[f"liability.indication.weight.{year}"].value * 100 for year in range(2015, 2020)] == weights
    assert printed(rebuilt, "liability.indication.credibility") == [credibility]
    assert f"Liability: the {years} years have an average" in words(rebuilt, "memorandum.indication")
    workbook = LiveWorkbook(sample(FILED), tmp_path)
    workbook.edit("liability.claims.2019", claims)
    assert workbook.differences(rebuilt) == []


def test_a_selection_flows_on_and_its_exhibit_shows_both_values():
    chosen = {"selections.liability.filed_change": "-40%", "selections.liability.filed_change.reason": "Synthetic."}
    calculation = calculate(STATES / FILED, **chosen)
    assert calculation.figures["liability.base_loss_cost"].value == rounded(1002 * D("0.6") * D("0.944"))
    assert "−40.0% in place of the calculated +48.8%. Synthetic." in words(calculation, "liability.indication")
    assert "a decrease of" in words(calculation, "summary")


def test_a_selection_of_no_figure_is_refused_with_a_suggestion():
    with pytest.raises(FilingError, match=r"liability\.filed_change"):
        calculate(STATES / FILED, **{"selections.liability.filed_chnage": "5%"})


def test_a_changed_class_plan_makes_the_supplied_changes_stale(tmp_path):
    assert not any("stale" in warning for warning in sample(FILED).warnings)
    states = copy_states(tmp_path)
    edit_cell(states / SHARED / "fleet_factors.csv", "Fleet", "Liability revised", "0.80")
    changed = calculate(states / FILED)
    assert any("liability.measured_change is stale" in warning for warning in changed.warnings)
    assert "liability.measured_change is stale" in words(changed, "record")


def test_the_fingerprint_follows_the_method_but_not_the_status():
    def fingerprint(**overrides):
        return calculate(STATES / FILED, **overrides).outline.identity.fingerprint

    assert fingerprint(status="draft") == fingerprint() != fingerprint(**{"development.average": "volume"})


def test_a_state_of_two_zones_with_its_own_distribution(tmp_path):
    states = copy_states(tmp_path)
    settings = states / FILED / "filing.yaml"
    settings.write_text(settings.read_text().replace("zones: [47]", "zones: [47, 01]"))
    columns = ("Garaging zone", "Zone", "Class", "Fleet", "Liability", "Other than collision", "Collision")
    rows = [("47", "48", "Heavy", "Fleet", 3000, 100, 200), ("01", "03", "Medium", "Non-fleet", 1000, 300, 200)]
    write_rows(states / FILED / "zone_distribution.csv", [dict(zip(columns, row, strict=True)) for row in rows])
    calculation = calculate(states / FILED)

    eastern = rounded(1407 * D("1.602")) / rounded(1002 * D("1.546")) * D("0.74") / D("0.70")
    boston = rounded(1407 * D("1.657") * D("0.937"))
    metropolitan = boston / rounded(1002 * D("1.652") * D("0.950")) * D("0.82") / D("0.85")
    change = calculation.figures["liability.state_change"]
    assert (change.value, change.origin) == (rounded((3 * eastern + metropolitan) / 4 - 1, 3), "computed")
    assert calculation.figures["manual.from_01.zone_03.liability"].value == boston
    assert [key for key in calculation.outline.pages if key.startswith("manual")] == [
        "manual.zone_47",
        "manual.zone_01",
    ]
    assert all(words(calculation, key) for key in calculation.outline.pages)
    assert LiveWorkbook(calculation, tmp_path).differences() == []


def test_a_state_with_no_full_glass_and_no_new_class_plan():
    removed = {f"base.{key}.off_balance": "" for key in ("liability", "other_than_collision", "collision")}
    calculation = calculate(STATES / FILED, full_glass="", **removed)
    assert calculation.figures["manual.zone_47.comprehensive"].value == rounded(rounded(167 * D("1.25")) * D("1.023"))
    assert not any("ull glass" in words(calculation, key) for key in calculation.outline.pages)


def test_a_supplied_change_allows_for_a_new_current_base():
    lower = calculate(STATES / FILED, **{"base.liability.current": "900"}).figures
    move = lower["liability.base_loss_cost"].value / 900
    assert lower["liability.state_change"].value == rounded(D("1.489") * move / (D(1407) / 1002) - 1, 3)
