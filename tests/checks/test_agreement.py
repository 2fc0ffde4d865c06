"""Tables and settings that are each in order, yet do not fit together."""

import shutil

import pytest

from tests.checks.test_meaning import AUTO, PROPERTY, ZONE, new_warnings
from tests.support.filings import STATES, copy_states, edit_cell, read_rows, write_rows

SHARED = "multistate/CA-2021-zone-rated"


@pytest.fixture
def states(tmp_path):
    return copy_states(tmp_path)


@pytest.mark.parametrize(
    ("name", "key", "value", "words"),
    [
        (ZONE, "trend_date", "2023-04-01", "is 22 months after the filing's date"),
        (AUTO, "effective_date", "2019-07-01", "is 12 months before effective_date"),
        (ZONE, "state_changes.collision.aggregate_loss_cost", "1465690", "far from the other coverages' shares"),
        (ZONE, "state_changes.liability.change", "4.9%", "far from the multistate change of +48.7%"),
        (ZONE, "base.liability.current", "10020", "far from state_changes.liability.from_base, 1,002"),
        (ZONE, "full_glass.current_base", "2120", "far from base.other_than_collision.current, 167"),
        (ZONE, "trend.collision.original_cost_new", "15%", "mostly from -3% to 7%"),
        (ZONE, "credibility.standards.liability.full", "115000", "mostly from 100 to 50,000"),
        (AUTO, "classes.dealers.liability.total_limits_loss_cost", "12349080", "over 5 times that at the basic limit"),
        (PROPERTY, "group_2.credibility.earned_risks", "3223060", "far from the other coverages'"),
        (PROPERTY, "package_caps.high", "0.5", "mostly from 1 to 3"),
    ],
)
def test_a_setting_that_does_not_fit_the_rest_is_named(name, key, value, words):
    assert any(key in line and words in line for line in new_warnings(STATES, name, **{key: value}).splitlines())


def test_one_column_in_thousands_is_told_by_its_claims(states):
    path = states / SHARED / "liability_experience.csv"
    write_rows(path, [row | {"Property damage": row["Property damage"][:-3]} for row in read_rows(path)])
    assert "liability_experience.csv: the amounts under Property damage come to under $25" in new_warnings(states, ZONE)


def test_a_triangle_pasted_over_another_is_named_until_it_is_confirmed(states):
    shutil.copy(states / SHARED / "bodily_injury_triangle.csv", states / SHARED / "property_damage_triangle.csv")
    assert "property_damage_triangle.csv has the same amounts as" in new_warnings(states, ZONE)
    assert new_warnings(states, ZONE, confirmed="property_damage_triangle") == ""


def test_experience_that_stops_before_its_triangle_names_both(states):
    edit_cell(states / SHARED / "collision_experience.csv", "2019-12-31", "Year ending", "2014-12-31")
    assert "2018-12-31, but CA-2021-zone-rated/collision_triangle.csv goes on to 2019" in new_warnings(states, ZONE)


def test_storm_losses_are_held_to_the_excess_history(states):
    edit_cell(states / PROPERTY / "group_2_experience.csv", "2019-03-31", "Unadjusted losses", 62276810)
    assert "found 62,276,810, but CF-2020-RLA1/group_2_excess.csv, line 70" in new_warnings(states, PROPERTY)
