"""The shared steps' settings and checks, on each line that is composed of them."""

from datetime import date
from decimal import Decimal as D
from functools import cache

import pytest

from filing_gen import FilingError
from tests.support.filings import STATES, calculate, copy_states, edit_cell, read_rows, sample, write_rows
from tests.support.reading import printed, rounded, words
from tests.support.workbook import LiveWorkbook

ZONE, AUTO, PROPERTY, LIABILITY = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"
ZONE_DATA = "multistate/CA-2021-zone-rated"
REASON = "A synthetic reason"
# For each line: a coverage's key, the year to leave out, and the page of its indication.
CASES = {
    ZONE: ("liability", 2018, "liability.indication"),
    AUTO: ("trucks.liability", 2015, "trucks.liability.indication"),
    PROPERTY: ("group_1", 2018, "group_1.indication"),
    LIABILITY: ("mc", 2017, "mc.indication"),
}


@cache
def changed(name):
    """One calculation a line, under all the general settings that can be told apart in it."""
    key, year, _ = CASES[name]
    overrides = {f"leave_out.{year}": REASON, f"shortfall.{key.replace('.', '_')}": "10%", "development.tail": "1.020"}
    return calculate(STATES / name, **overrides, policy_term="6", months_in_force="9")


def values(calculation):
    return {id: figure.value for id, figure in calculation.figures.items()}


def test_a_year_weighted_nothing_earns_no_credibility():
    weights = {"credibility.weights.fewest_claims": ["15%", "20%", "30%", "35%", "0%"]}
    found = calculate(STATES / ZONE, **weights)
    ids = "liability.indication.claims", "liability.indication.credibility", "liability.indicated_change"
    assert printed(found, *ids) == ["6,206", "0.70", "+54.9%"]


@pytest.mark.parametrize("name", [ZONE, AUTO])
def test_an_auto_year_that_is_left_out_takes_its_weight_and_claims_with_it(name):
    (key, year, _), then, now = CASES[name], values(sample(name)), values(changed(name))
    gone = then[f"{key}.indication.weight.{year}"]
    assert gone > 0 == now[f"{key}.indication.weight.{year}"]
    assert now[f"{key}.indication.weight.{year + 1}"] == then[f"{key}.indication.weight.{year + 1}"] / (1 - gone)
    assert now[f"{key}.indication.claims"] == then[f"{key}.indication.claims"] - then[f"{key}.claims.{year}"]


def test_a_property_year_that_is_left_out_takes_its_loss_costs_from_the_credibility():
    now = values(changed(PROPERTY))
    counted = now["group_1.credibility.loss_costs"] - now["group_1.experience.2018.loss_costs"]
    assert now["group_1.credibility.formula"] == rounded((counted / now["group_1.credibility.standard"]).sqrt(), 3)
    assert now["group_1.indication.weight.2018"] == 0


def test_a_liability_year_that_is_left_out_takes_its_occurrences_with_it():
    now = values(changed(LIABILITY))
    first, last = ({k: now[f"mc.indication.{year}.{k}"] for k in ("ratio", "occurrences")} for year in (2016, 2018))
    assert now["mc.indication.occurrences"] == first["occurrences"] + last["occurrences"]
    assert now["mc.indication.weighted_ratio"] == rounded((2 * first["ratio"] + 5 * last["ratio"]) / 7, 3)


@pytest.mark.parametrize(
    ("name", "expected", "average", "blend"),
    [
        (ZONE, "expected", "average", "credibility_weighted"),
        (AUTO, "expected", "average", "credibility_weighted"),
        (PROPERTY, "expected_ratio", "weighted_ratio", "credibility_weighted"),
        (LIABILITY, "expected_ratio", "weighted_ratio", "credibility_weighted_ratio"),
    ],
)
def test_the_complement_carries_the_shortfall_and_the_exhibit_says_so(name, expected, average, blend):
    key, year, page = CASES[name]
    now = {id.removeprefix(f"{key}.indication."): value for id, value in values(changed(name)).items()}
    complement, z = rounded(now[expected] * D("1.1"), 3), now["credibility"]
    assert z < 1
    assert now[blend] == rounded(z * now[average] + (1 - z) * complement, 3)
    text = words(changed(name), page)
    assert "Indicated or selected at the last review, but not taken +10.0%" in text
    assert f"{year} is left out, and earns no credibility. {REASON}." in text


@pytest.mark.parametrize(
    ("name", "tail", "accident"),
    [
        (ZONE, "collision.development.to_ultimate.123", "liability.loss_period.end"),
        (PROPERTY, "group_1.development.to_ultimate.63", "index.accident_date"),
        (LIABILITY, "mc.development.multistate.bodily_injury.full.tail", "mc.trend.future_date"),
    ],
)
def test_every_line_takes_a_tail_a_policy_term_and_months_in_force(name, tail, accident):
    found = changed(name)
    assert found.figures[tail].value == D("1.020")
    start = found.filing.settings.trend_date.day
    year, month = divmod(start.year * 12 + start.month - 1 + 7, 12)
    assert found.figures[accident].day == date(year, month + 1, 16)  # (6 + 9) ÷ 2 months on


@pytest.mark.parametrize(
    ("name", "key", "weights", "whole"),
    [
        (ZONE, "credibility.weights.fewest_claims", ["5%", "7.5%", "10%", "12.5%", "15%"], "50%"),
        (PROPERTY, "group_1.year_weights", ["0.2", "0.3", "0.4", "0.5", "0.6"], "200%"),
        (LIABILITY, "year_weights", ["18%", "27%", "45%"], "90%"),
    ],
)
def test_weights_that_miss_a_whole_keep_their_proportions_with_a_warning(name, key, weights, whole):
    found = calculate(STATES / name, **{key: weights})
    assert found.figures["statewide.change"].value == sample(name).figures["statewide.change"].value
    assert [w for w in found.warnings if f"add to {whole}, not 100%, so they are scaled" in w]


def test_the_workbook_follows_an_edit_to_the_weights_and_the_general_average(tmp_path):
    options = {"development.average": "volume", "development.drop_high": "2", "development.trim_four": "false"}
    options |= {"months_in_force": "9", "shortfall.collision": "5%"}
    book = LiveWorkbook(calculate(STATES / ZONE, **options), tmp_path)
    assert book.differences() == []
    book.edit("settings.credibility.weights.fewest_claims.5", 0)
    weights = {"credibility.weights.fewest_claims": ["10%", "15%", "20%", "25%", "0%"]}
    assert book.differences(calculate(STATES / ZONE, **options, **weights)) == []


def test_a_triangle_cell_edited_to_zero_gives_no_error_but_a_red_check(tmp_path):
    book = LiveWorkbook(sample(ZONE), tmp_path)
    book.edit("collision.development.triangle.2017.15", 0)
    assert book.errors() == []
    assert book.failed_checks()


@pytest.mark.parametrize("name", ["last_review_date", "last_revision_date"])
def test_the_last_review_has_one_date_under_either_name(name):
    found = calculate(STATES / ZONE, **{name: "2020-04-01"})
    assert found.figures["liability.indication.expected_years"].value == 2
    assert found.figures["settings.last_revision_date"].day == date(2020, 4, 1)


def test_both_names_in_one_file_are_refused(tmp_path):
    path = copy_states(tmp_path) / ZONE / "filing.yaml"
    path.write_text(path.read_text() + "last_revision_date: 2020-04-01\nlast_review_date: 2019-04-01\n")
    with pytest.raises(FilingError, match="former name of last_review_date"):
        calculate(path.parent)


@pytest.mark.parametrize(
    ("name", "overrides", "message"),
    [
        (ZONE, {"leave_out.2009": REASON}, "expected a year from 2015 to 2019"),
        (ZONE, {"leave_out": dict.fromkeys(range(2015, 2020), REASON)}, "no year has any weight"),
        (ZONE, {"shortfall.colision": "5%"}, "Expected one of liability, other_than_collision, collision"),
        (AUTO, {"classes.trucks.liability.development_constants.tort.15": "0"}, "above zero|more than zero"),
    ],
)
def test_settings_that_cannot_be_right_are_refused(name, overrides, message):
    with pytest.raises(FilingError, match=message):
        calculate(STATES / name, **overrides)


def test_experience_that_ends_a_year_early_is_named_with_what_it_disagrees_with(tmp_path):
    states = copy_states(tmp_path)
    path = states / ZONE_DATA / "collision_experience.csv"
    rows = read_rows(path)
    write_rows(path, [{**rows[0], "Year ending": "2014-12-31"}, *rows[:-1]])
    warnings = [w for w in calculate(states / ZONE).warnings if "ends with the year ending 2018-12-31" in w]
    assert all("collision_experience" in warning for warning in warnings)
    assert sorted(("liability_experience" in w, "triangle" in w) for w in warnings) == [(False, True), (True, False)]


def test_an_implausible_experience_ratio_names_its_file(tmp_path):
    states = copy_states(tmp_path)
    edit_cell(states / ZONE_DATA / "collision_experience.csv", "2016-12-31", "Paid losses", 88396910)
    warnings = calculate(states / ZONE).warnings
    assert [w for w in warnings if "experience ratio, 2016" in w and "collision_experience" in w]
