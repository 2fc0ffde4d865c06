"""The commercial auto line under inputs that the circular never used, checked by arithmetic done here.

Changed inputs are synthetic.
"""

from datetime import date
from decimal import Decimal

import pytest

from filing_gen import FilingError
from filing_gen.figures import date_to_serial
from tests.support.auto_state import SAMPLE, SHARED
from tests.support.filings import STATES, calculate, copy_states, edit_cell, read_rows, sample, write_rows
from tests.support.reading import printed, rounded, words
from tests.support.workbook import LiveWorkbook

D = Decimal
WEIGHTS = {5: [D(n) / 100 for n in (10, 15, 20, 25, 30)], 3: [D("0.2"), D("0.3"), D("0.5")], 2: [D("0.3"), D("0.7")]}
COVERAGES = ("liability", "other_than_collision", "collision")


def indication(calculation, key, parts, ocn, *, later=0, expected):
    """From the developed losses. `parts` gives each kind of loss its trend."""
    figures, vehicles = calculation.figures, key.split(".")[0]
    count = int(figures[f"{key}.indication.years"].value)
    average = 0
    for year, weight in zip(range(2017 - count, 2017), WEIGHTS[count], strict=True):
        period = 2019 - year + later
        losses = sum(
            rounded(figures[f"{vehicles}.{part}.losses.developed.{year}"].value * rounded((1 + trend) ** period, 3))
            for part, trend in parts.items()
        )
        loss_cost = rounded(figures[f"{key}.loss_cost.{year}"].value * rounded((1 + ocn) ** period, 3))
        average += rounded(rounded(losses / loss_cost, 3) * weight, 3)
    credibility = figures[f"{key}.indication.credibility"].value
    return rounded(credibility * average + (1 - credibility) * rounded(expected, 3), 3) - 1


def rescaled_experience(calculation):
    """Territory 106's supplied truck liability loss cost, moved as the state's five years of losses have."""
    years = range(2012, 2017)
    trended = sum(calculation.figures[f"trucks.liability.losses.{year}"].value for year in years)
    rows = read_rows(STATES / SAMPLE / "trucks_liability_experience.csv")
    reported = sum(D(row["Bodily injury"]) + D(row["Property damage"]) for row in rows)
    return rounded(D("71.97") * rounded(trended / reported, 4) / D("1.4432"), 2)


def test_the_headlines():
    filing = sample(SAMPLE)
    changes = [f"{vehicles}.{key}.indicated_change" for vehicles in ("trucks", "passenger") for key in COVERAGES]
    assert printed(filing, *changes) == ["+4.9%", "+9.6%", "−3.8%", "+6.6%", "+14.5%", "+3.0%"]
    assert printed(filing, "dealers.liability.indicated_change", "dealers.liability.change") == ["+1.6%", "−20.0%"]
    assert printed(filing, "statewide.change", "manual.hired_autos") == ["+3.5%", "0.187"]
    assert [warning for warning in filing.warnings if "dealers.liability.filed_change" not in warning] == []


def test_hired_autos_rests_on_the_territory_average_unless_another_is_given():
    assert sample(SAMPLE).figures["hired_autos.current_average"].origin == "reconstructed"
    plain = calculate(STATES / SAMPLE, **{"manual.hired_autos.current_average": ""})
    assert plain.figures["manual.hired_autos"].value == rounded(D("115.91") * D("1.049") * D("0.0015"), 3)


@pytest.mark.parametrize(
    ("key", "trend", "ocn"),
    [
        ("trucks.other_than_collision", "0.045", "0.009"),
        ("trucks.collision", "0.055", "0.011"),
        ("passenger.other_than_collision", "0.045", "0.008"),
        ("passenger.collision", "0.045", "0.005"),
    ],
)
def test_physical_damage_under_the_prior_trends(key, trend, ocn):
    parts, net = {key.split(".")[1]: D(trend)}, (1 + D(trend)) / (1 + D(ocn))
    expected = indication(sample(SAMPLE), key, parts, D(ocn), expected=net)
    assert sample(SAMPLE).figures[f"prior.{key}.indicated_change"].value == expected


def test_a_selected_indication_does_not_hide_the_effect_of_trend():
    selected = calculate(STATES / SAMPLE, **{"selections.trucks.liability.indicated_change": "9.0%"})
    assert printed(selected, "trucks.liability.change", "prior.trucks.liability.indicated_change") == ["+9.0%", "+2.8%"]


def test_a_selection_that_no_trend_leads_to_holds_under_the_prior_trends():
    selected = calculate(STATES / SAMPLE, **{"selections.trucks.liability.indication.average_claims.2": "99999"})
    assert printed(selected, "trucks.liability.indication.years", "prior.trucks.liability.indication.years") == [
        "2",
        "2",
    ]


def test_two_tested_schedules_of_one_length_are_refused():
    with pytest.raises(FilingError, match="both have 2 year weights, expected a different number") as refused:
        calculate(STATES / SAMPLE, **{"credibility.weights.middle": ["40%", "60%"]})
    assert refused.value.findings[0].code == "schedules-of-one-length"
    assert "credibility.weights.middle" in refused.value.findings[0].message


def test_selected_years_take_the_schedule_of_that_length_in_whatever_order_the_schedules_are():
    settings = {
        "credibility.weights.most_claims": ["10%", "20%", "30%", "40%"],
        "selections.trucks.liability.indication.years": "3",
    }
    weights = [f"trucks.liability.indication.weight.{year}" for year in range(2013, 2017)]
    assert printed(calculate(STATES / SAMPLE, **settings), *weights) == ["0%", "20%", "30%", "50%"]


def test_a_later_trend_date_reaches_the_manual_and_the_prose():
    later = calculate(STATES / SAMPLE, trend_date="2019-07-01")
    trends = {"bodily_injury": D("0.027"), "property_damage": D("0.056")}
    change = indication(later, "trucks.liability", trends, D(0), later=1, expected=D("1.043") ** 2)
    assert later.figures["trucks.liability.change"].value == change > D("0.09")
    assert later.figures["trucks.liability.territory_106.experience"].value == rescaled_experience(later)
    base = rounded(68 * later.figures["trucks.liability.territory_106.index"].value * (1 + change))
    taxis = rounded(base * D("6.2"))
    assert later.figures["manual.territory_106.taxis.medical_payments_5000"].value == rounded(taxis * D("0.107"))
    assert "July 1, 2019" in words(later, "summary")
    assert str(later.figures["statewide.change"]).lstrip("+") in words(later, "summary")


@pytest.mark.parametrize(
    "override",
    [
        {"classes.trucks.liability.frequency.bodily_injury": "5.0%"},
        {"selections.trucks.bodily_injury.development.weighted.15": "1.500"},
        {"expense.property_damage": "20%"},
    ],
)
def test_supplied_territory_loss_costs_follow_trend_development_and_expense(override):
    changed = calculate(STATES / SAMPLE, **override)
    loss_cost = changed.figures["trucks.liability.territory_106.experience"]
    assert loss_cost.value == rescaled_experience(changed) > D("72.5")
    assert any("trucks_liability_territories.csv" in w and "are rescaled" in w for w in changed.warnings)
    assert "in proportion" in words(changed, "record")


def test_supplied_underlying_loss_costs_follow_the_ocn_trend():
    changed = calculate(STATES / SAMPLE, **{"classes.trucks.collision.trend.original_cost_new": "4.0%"})
    expected = rounded(D("142.42") * rounded(D("1.04") ** 3, 3) / D("1.040"), 2)
    assert changed.figures["trucks.collision.territory_101.underlying"].value == expected


def test_territory_loss_costs_without_a_benchmark_stay_and_the_build_offers_one(tmp_path):
    path = copy_states(tmp_path) / SAMPLE / "trucks_liability_territories.csv"
    write_rows(path, [{**row, "Experience benchmark": ""} for row in read_rows(path)])
    assert any("go stale" in warning and "enter 1.4432" in warning for warning in calculate(path.parent).warnings)
    later = calculate(path.parent, trend_date="2019-07-01")
    assert printed(later, "trucks.liability.territory_106.experience") == ["71.97"]


def test_a_state_triangle_cell_reaches_the_manual_in_the_build_and_the_workbook(tmp_path):
    folder = copy_states(tmp_path) / SAMPLE
    edit_cell(folder / "trucks_bi_state_triangle.csv", "2013-12-31", "39", 3200000)
    edited = calculate(folder)
    # 1.293 is now the highest of 1.140, 0.980, 1.194, 1.293 and 1.110.
    own = rounded((D("1.140") + D("1.194") + D("1.110")) / 3, 3)
    weighted = rounded(D("0.4") * own + D("0.6") * D("1.109"), 3)
    factor = rounded(D("1.220") * rounded(weighted * D("1.073"), 3), 3)
    assert edited.figures["trucks.bodily_injury.losses.development.2016"].value == factor
    assert printed(edited, "manual.territory_107.taxis.liability") != ["1,401"]
    workbook = LiveWorkbook(sample(SAMPLE), tmp_path)
    workbook.edit("trucks.bodily_injury.development.state.triangle.2013.39", 3200000)
    assert workbook.differences(edited) == []


@pytest.mark.parametrize(
    ("setting", "value", "typed"),
    [
        ("trend_date", "2019-10-01", date_to_serial(date(2019, 10, 1))),
        ("classes.trucks.collision.trend.severity", "9.0%", D("0.09")),
        ("trend.bodily_injury.state_claims", "5000", 5000),
    ],
)
def test_the_workbook_follows_a_setting_as_the_build_does(setting, value, typed, tmp_path):
    rebuilt = calculate(STATES / SAMPLE, **{setting: value})
    workbook = LiveWorkbook(sample(SAMPLE), tmp_path)
    assert any(key.startswith("manual.") for key, *_ in workbook.differences(rebuilt))
    workbook.edit(f"settings.{setting}", typed)
    assert workbook.differences(rebuilt) == []


def test_a_storm_long_ago_raises_the_normal_ratio(tmp_path):
    folder = copy_states(tmp_path) / SAMPLE
    edit_cell(folder / "passenger_wind_water.csv", "1990-12-31", "Wind and water losses", 600000)
    rows = [
        (D(row["Wind and water losses"]), D(row["Paid losses"]))
        for row in read_rows(folder / "passenger_wind_water.csv")
    ]
    ratios = [rounded(wind / (losses - wind), 3) for wind, losses in rows]
    wind, losses = rows[-1]
    adjusted = losses + rounded((losses - wind) * (rounded(sum(ratios) / 30, 3) - ratios[-1]))
    figures = calculate(folder).figures
    assert figures["passenger.other_than_collision.losses.developed.2016"].value == rounded(
        adjusted * D("1.009") * D("1.15")
    )
    assert figures["manual.territory_101.passenger.comprehensive"].value > 160


def test_more_claims_take_fewer_years(tmp_path):
    folder = copy_states(tmp_path) / SAMPLE
    edit_cell(folder / "passenger_collision_experience.csv", "2016-12-31", "Claims", 7000)
    edited = calculate(folder)
    change = rounded(D("0.985") * D("0.3"), 3) + rounded(D("0.852") * D("0.7"), 3) - 1
    assert edited.figures["passenger.collision.change"].value == change
    assert "Years used: 2." in words(edited, "passenger.physical_damage.indication")


def test_a_selected_territory_restates_its_coverage():
    selected = calculate(STATES / SAMPLE, **{"selections.trucks.liability.territory_106.revised": "70"})
    weights = [10565 * D("186.57"), 26994 * D("130.57"), 27592 * D("52.13"), 7143 * D("202.41")]
    moves = [D(187) / 183, D(146) / 143, D(70) / 68, D(226) / 211]
    average = sum(weight * move for weight, move in zip(weights, moves, strict=True)) / sum(weights)
    assert selected.figures["trucks.liability.change"].value == rounded(average - 1, 3)
    assert printed(selected, "manual.territory_106.van_pools.liability") == ["105"]
    assert "limited or selected" in words(selected, "statewide")


def without_row(path, label):
    write_rows(path, [row for row in read_rows(path) if next(iter(row.values())) != label])


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        (f"{SAMPLE}/trucks_otc_territories", ("105",), "no row for territory 105"),
        (f"{SAMPLE}/dealers_liability_territories", ("105", "Territory", "999"), "found 999, which is not in"),
        (f"{SAMPLE}/current_loss_costs", ("105", "Trucks collision", "0"), "expected a loss cost above zero"),
        (f"{SAMPLE}/trucks_wind_water", ("2015-12-31",), "has no year ending 12/31/2015"),
        (f"{SAMPLE}/trucks_wind_water", ("1990-12-31", "Paid losses", "5"), "expected less than all paid losses"),
        (f"{SAMPLE}/trucks_pd_state_triangle", ("2016-12-31",), "but the multistate triangle's on 12/31/2016"),
        (f"{SAMPLE}/trucks_collision_experience", ("2016-12-31", "Claims", "9"), "call for 5 years, but 3 are given"),
        (f"{SHARED}/minor_classes", ("Taxis", "Based on", "Lorries"), "found 'lorries'"),
        (f"{SHARED}/medical_payments", ("Taxis", "Class", "Cabs"), "found 'cabs'"),
    ],
)
def test_tables_that_disagree_are_named(table, change, message, tmp_path):
    states = copy_states(tmp_path)
    (edit_cell if len(change) > 1 else without_row)(states / f"{table}.csv", *change)
    with pytest.raises(FilingError, match=message):
        calculate(states / SAMPLE)


@pytest.mark.parametrize(
    ("setting", "value", "message"),
    [
        ("coverages.trucks", "", "'trucks' has no liability review by territory"),
        ("classes.dealers.liability.frequency_from", "", "classes.dealers.liability.frequency is needed"),
        ("classes.trucks.liability.total_limits_loss_cost", "", "total_limits_loss_cost is needed"),
        ("prior.classes.trucks.collision", "", "prior.classes.trucks.collision is needed"),
        ("liability_law", "no_fault", "trucks_bi_no_fault_triangle"),
    ],
)
def test_settings_that_disagree_are_named(setting, value, message):
    with pytest.raises(FilingError, match=message):
        calculate(STATES / SAMPLE, **{setting: value})


def test_territories_that_do_not_add_up_to_the_state_are_queried(tmp_path):
    folder = copy_states(tmp_path) / SAMPLE
    edit_cell(folder / "trucks_liability_territories.csv", "105", "Earned car years", 2699)
    assert any("the territories' aggregate loss costs come to" in warning for warning in calculate(folder).warnings)


def test_a_base_selected_on_the_manual_page_is_sent_to_its_exhibit():
    selected = calculate(STATES / SAMPLE, **{"selections.manual.territory_106.trucks.liability": "70"})
    assert any("select trucks.liability.territory_106.revised" in warning for warning in selected.warnings)


def test_a_territory_with_no_exposures_moves_with_the_state(tmp_path):
    path = copy_states(tmp_path) / SAMPLE / "passenger_collision_territories.csv"
    for column in ("Earned car years", "Underlying loss cost", "Experience loss cost", "Claims"):
        edit_cell(path, "107", column, 0)
    figures = calculate(path.parent).figures
    assert (
        figures["passenger.collision.territory_107.formula"].value
        == figures["passenger.collision.statewide.ratio"].value
    )
    assert abs(figures["manual.territory_107.passenger.collision"].value - 276 * D("1.03")) < 1


def test_the_workbook_says_when_an_edit_calls_for_years_that_it_lacks(tmp_path):
    workbook = LiveWorkbook(sample(SAMPLE), tmp_path)
    workbook.edit("trucks.collision.claims.2016", 9)
    assert any(check != "OK" for check in workbook.checks())
