"""Where a sample has two figures for one thing, or one that it infers, the filing says why."""

import re

from filing_gen.figures import weighted_average
from tests.support.filings import STATES, calculate, sample
from tests.support.reading import rounded, words

ZONE, AUTO, PROPERTY, LIABILITY = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"


def test_both_of_a_years_ultimates_lead_to_the_other():
    found = sample(LIABILITY)
    for experience, triangle in [("mc.alae.bodily_injury", "state"), ("products.alae.bodily_injury", "multistate")]:
        triangle = f"{experience}.{triangle}"
        there, here = (f"The one in Exhibit {found.outline.numbers[key]}" for key in (triangle, experience))
        assert f"{there} comes with the triangle" in words(found, experience)
        assert f"{here} comes with the experience" in words(found, triangle)
    assert "two estimates" not in words(found, "mc.alae.bodily_injury.multistate")


def test_the_average_for_hired_autos_is_set_beside_the_territory_exhibits_only_if_it_is_another():
    assert re.search(
        r"is the average for the whole class.*B13 , 115\.91, averages", words(sample(AUTO), "relativities")
    )
    same = calculate(STATES / AUTO, **{"manual.hired_autos.current_average": None})
    assert "the whole class" not in words(same, "relativities")


def test_the_calculated_changes_that_pins_replace_are_derived():
    found = sample(f"{ZONE}-A1")
    level = found.figures["amendment.level"]
    assert f"each increase multiplied by one factor, {level}." in words(found, "amendment")
    assert str(rounded(found.figures["liability.filed_change"].value * level.value, 3)) == "0.154"
    assert found.dataframe("amendment")["Calculated"][0] == 0.154


def test_the_measured_changes_have_columns_of_their_own_only_where_they_differ():
    assert "In this filing" not in words(sample(ZONE), "base_loss_costs")
    assert sample(ZONE).dataframe("base_loss_costs", -1)["In this filing: State change"][0] == 0.489
    assert "In this filing" in words(calculate(STATES / ZONE, trend_date="2023-04-01"), "base_loss_costs")


def test_an_inferred_map_of_zones_is_disclosed():
    assert "The region of each metropolitan zone is inferred" in words(sample(ZONE), "class_plan")
    assert "map of zones to regions is inferred" in words(sample(ZONE), "memorandum.loss_costs")


def test_autos_cover_names_the_classes_that_follow_the_reviewed_ones():
    assert "school and church buses; other buses; van pools; hired autos." in words(sample(AUTO), "cover_letter")


def test_the_circulars_effect_on_apartment_packages_is_the_average_of_the_uncapped_changes():
    figures = sample(PROPERTY).figures
    cells = (re.fullmatch(r"group_1\.cells\.policy_32\.(\w+)\.latest", id) for id in figures)
    weights = {cell[1]: figures[cell[0]] for cell in cells if cell}
    uncapped = weighted_average([figures[f"group_1.{group}.indicated"] for group in weights], weights.values())
    assert str(rounded(uncapped.value, 3)) == "0.120"  # Page 65 of the circular.
