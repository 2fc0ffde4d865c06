"""What an amendment states against what its manual achieves, and the limits below the coverage. All are synthetic."""

from decimal import Decimal as D

import pytest
from click.testing import CliRunner

import filing_gen
from filing_gen import amend
from filing_gen.cli import main
from tests.lines.property.coastal import coastal_state
from tests.support.filings import STATES, sample
from tests.support.workbook import LiveWorkbook
from tests.sweeps import manuals
from tests.tools.test_amend import SC, SC_AMENDED, value, wording


def test_a_tight_class_limit_states_what_rounding_leaves(tmp_path):
    amended = amend(STATES / "MT/CF-2020-RLA1", tmp_path / "a", caps={"class": "1%"}, floors={"class": "0%"})
    assert [str(amended.figures[key]) for key in ("statewide.change", "special.change")] == ["+0.4%", "+0.1%"]


def largest_combined_change(amended):
    figures = amended.figures
    stems = [key[:-8] for key in figures if key.startswith("manual.group_1.class") and key.endswith(".revised")]
    own = max(figures[f"{stem}.revised"].value / figures[f"{stem}.current"].value for stem in stems)
    places = [f"group_1.territory_{code}" for code in ("01", "02", "09")]
    return (
        own * max(value(amended, f"{at}.multiplier") / value(amended, f"{at}.current_multiplier") for at in places) - 1
    )


def test_a_class_cap_is_said_to_be_before_the_multiplier_and_a_combined_cap_holds_both(tmp_path):
    folder = coastal_state(tmp_path)
    by_class = amend(folder, tmp_path / "a", caps={"class": "15%"})
    largest = largest_combined_change(by_class)
    assert largest > D("0.3")
    assert "15.0% or less, before the territory multiplier" in wording(by_class, "cover_letter")
    assert f"for one class in one territory, is {largest:+.1%}" in wording(by_class, "cover_letter")
    combined = amend(folder, tmp_path / "b", caps={"combined": "15%"})
    assert D("0.14") < largest_combined_change(combined) <= D("0.15")
    assert "each class in each territory is held to 15.0% or less" in wording(combined, "cover_letter")


def test_a_limit_that_rounding_breaks_is_owned_up_to(tmp_path):
    amended = amend(STATES / "MT/CA-2018-BRLA1", tmp_path / "a", caps={"class": "2%"}, floors={"class": "1%"})
    assert any("1.0% on each coverage's change for each class does not hold" in warning for warning in amended.warnings)
    assert "leaves some changes beyond that, the furthest at 0.0%" in wording(amended, "cover_letter")


def zone_changes(amended):
    cells = [key for key in amended.figures if key.startswith("manual.zone_")]
    return [value(amended, key) / value(amended, f"current_{key}") - 1 for key in cells]


def test_a_zone_limit_holds_every_loss_cost_and_says_that_its_effect_is_estimated(tmp_path):
    arguments = ["amend", str(STATES / SC), "--zone-cap", "20%", "--zone-floor", "10%", "--to", str(tmp_path / "a")]
    result = CliRunner().invoke(main, arguments)
    assert "is an estimate" in result.output
    amended = filing_gen.calculate(tmp_path / "a")
    assert D("0.1") <= min(zone_changes(amended)) <= max(zone_changes(amended)) <= D("0.2")
    assert "each zone is held between 10.0% and 20.0%" in wording(amended, "cover_letter")


def test_class_and_combined_limits_hold_on_a_zone_rated_manual_and_its_workbook(tmp_path):
    folder = manuals.zone_rated_state(tmp_path)
    amended = amend(folder, tmp_path / "a", caps={"class": "25%", "combined": "28%"})
    assert "manual.class_factors" in amended.outline.pages
    factors = [key[:-8] for key in amended.figures if key.startswith("class_factor") and key.endswith("y.revised")]
    steepest = max(value(amended, f"{key}.revised") / value(amended, f"{key}.current") for key in factors)
    cells = [key for key in amended.figures if key.startswith("manual.zone_") and key.endswith(".liability")]
    zone = max(value(amended, key) / value(amended, f"current_{key}") for key in cells)
    assert D("1.27") < steepest * zone <= D("1.28")
    assert value(amended, "liability.state_change") <= D("0.25")
    assert LiveWorkbook(amended, tmp_path).differences() == []


def test_a_companys_limits_hold_on_its_rate_pages_and_in_its_workbook(tmp_path):
    folder = manuals.company_state(tmp_path)
    amended = amend(folder, tmp_path / "a", caps={"class": "20%", "territory": "18%"})
    base, moves = manuals.company_moves(folder, amended)
    for own, other, cap in (("Class", "Territory", "1.20"), ("Territory", "Class", "1.18")):
        assert D("1.1") < base * manuals.mean(moves[other]) * max(moves[own])[0] <= D(cap)
    assert "20.0% or less, on average over the other rating variables" in wording(amended, "cover_letter")
    assert LiveWorkbook(amended, tmp_path).differences() == []
    base, moves = manuals.company_moves(folder, amend(folder, tmp_path / "b", caps={"combined": "20%"}))
    assert D("1.19") < base * max(moves["Class"])[0] * max(moves["Territory"])[0] <= D("1.20")
    with pytest.raises(filing_gen.FilingError, match="no relativities by class"):
        amend(STATES / "XX/WC-2017", tmp_path / "c", caps={"class": "5%"})


def test_a_variable_comes_under_the_limit_that_its_settings_name(tmp_path):
    folder = manuals.company_state(tmp_path)
    settings = {"relativities.class.limited_as": "territory", "relativities.territory.limited_as": "class"}
    settings |= {"amendment.limits.class.cap": "18%", "amendment.limits.territory.cap": "20%"}
    usual = amend(folder, tmp_path / "a", caps={"class": "20%", "territory": "18%"})
    swapped = filing_gen.calculate(filing_gen.load(tmp_path / "a", settings))
    assert manuals.company_moves(folder, swapped) == manuals.company_moves(folder, usual)


def test_the_approved_changes_are_taken_as_supplied_and_the_factor_is_only_for_comparison():
    amended = sample(SC_AMENDED)
    changes = amended.revision.final.coverage_changes.values()
    assert [(str(c), c.origin) for c in changes] == [(text, "supplied") for text in ("+14.3%", "+8.4%", "+8.3%")]
    page = amended.describe()["pages"]["amendment"]
    with_factor = [text for text in page["wording"] if str(amended.figures["amendment.level"]) in text]
    assert [text.partition(",")[0] for text in with_factor] == ["For comparison"]
    assert "revises data" not in " ".join(page["wording"])


def test_revised_inputs_have_labels_and_formats(tmp_path):
    changed = {"selections.bodily_injury.trend.pure_premium": "0.03", "zones": "[40, 47]"}
    amended = amend(STATES / SC, tmp_path / "a", overrides=changed)
    assert amended.dataframe("amendment").values.tolist() == [
        ["Zones in which the state's vehicles are garaged", "47", "40, 47"],
        ["Bodily injury, pure premium trend, now selected", "+5.9%", "+3.0%"],
    ]
