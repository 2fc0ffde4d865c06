"""Amendments of every sample: caps, limits, pins, refusals, and what the circular then says."""

import random
import re
from decimal import Decimal

import pytest
from click.testing import CliRunner

import filing_gen
from filing_gen import FilingError
from filing_gen.cli import main
from filing_gen.tools.amend import amend
from tests.support.filings import SAMPLES, STATES, copy_states, edit_cell, sample
from tests.support.workbook import LiveWorkbook

SC, SC_AMENDED = "SC/CA-2021-RZRLC", "SC/CA-2021-RZRLC-A1"
FILED = [name for name in SAMPLES if "amends:" not in (STATES / name / "filing.yaml").read_text()]
# The bureaus' filings are the ones with several coverages, classes and territories.
BUREAU = [
    name for name in FILED if not re.search("line: (company|adoption)", (STATES / name / "filing.yaml").read_text())
]
RISING = [*BUREAU, "XX/WC-2017"]
SPREADS = ("proportional", "geometric", "ceiling")


def value(calculation, key):
    return calculation.figures[key].value


def wording(calculation, page):
    return " ".join(calculation.describe()["pages"][page]["wording"])


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_command_caps_south_carolina_at_twelve_percent_and_leaves_the_original(tmp_path):
    states = copy_states(tmp_path)
    before, target = files(states), tmp_path / "capped"
    result = CliRunner().invoke(main, ["amend", str(states / SC), "--cap", "12%", "--to", str(target)])
    assert result.exit_code == 0, result.output
    assert "+39.9%" in result.output
    assert Decimal("0.117") <= value(filing_gen.calculate(target), "statewide.change") <= Decimal("0.12")
    assert [path.name for path in target.iterdir()] == ["filing.yaml"]
    assert len((target / "filing.yaml").read_text().splitlines()) < 12
    assert files(states) == before


@pytest.mark.parametrize("spread", SPREADS)
@pytest.mark.parametrize("name", RISING)
def test_seeded_caps_are_approached_and_never_exceeded(name, spread, tmp_path):
    filed, chance = sample(name).revision, random.Random(f"{name} {spread}")
    for trial in range(12 if name == SC else 2):
        cap = round(filed.filed.achieved_change.value * Decimal(chance.randint(5, 90)) / 100, 4)
        revision = amend(STATES / name, tmp_path / str(trial), cap=cap, spread=spread).revision
        overall = max(change.value for change in revision.final.measures())
        assert cap - Decimal("0.002") <= overall <= cap
        for coverage in revision.coverages:
            was, now = coverage.filed.value, revision.changes[coverage.key].value
            assert now == was if was <= 0 else 0 <= now <= was


@pytest.mark.parametrize(
    ("spread", "rule"),
    [
        ("proportional", lambda change, level: change * level),
        ("geometric", lambda change, level: (1 + change) ** level - 1),
        ("ceiling", min),
    ],
)
def test_each_spread_follows_its_documented_rule_and_one_step_more_breaks_the_cap(spread, rule, tmp_path):
    amended = amend(STATES / SC, tmp_path / "a", cap="30%", spread=spread)
    level, coverages = value(amended, "amendment.level"), amended.revision.coverages
    for coverage in coverages:
        assert abs(amended.revision.changes[coverage.key].value - rule(coverage.filed.value, level)) <= 0.0005
    step = Decimal("0.001" if spread == "ceiling" else "0.0001")
    higher = {c.key: round(rule(c.filed.value, level + step), 3) for c in coverages}
    beyond = amend(STATES / SC, tmp_path / "b", pins=higher).revision.final
    assert max(change.value for change in beyond.measures()) > Decimal("0.3")


@pytest.mark.parametrize("name", BUREAU)
def test_coverage_limits_hold_on_the_states_changes(name, tmp_path):
    filed = [change.value for change in sample(name).revision.filed.coverage_changes.values()]
    low, high = (round(min(filed) + (max(filed) - min(filed)) * Decimal(share), 3) for share in ("0.2", "0.7"))
    final = amend(STATES / name, tmp_path / "a", caps={"coverage": high}, floors={"coverage": low}).revision.final
    changes = [change.value for key in final.coverage_changes for change in final.measures(key)]
    assert low <= min(changes) < low + Decimal("0.01")
    assert high - Decimal("0.01") < max(changes) <= high


def test_a_floor_holds_on_a_coverage_whose_loss_costs_follow_anothers(tmp_path):
    terms = {"cap": "2%", "floors": {"coverage": "-10%"}, "pins": {"trucks.liability": "3%"}}
    final = amend(STATES / "MT/CA-2018-BRLA1", tmp_path / "a", **terms).revision.final
    assert Decimal("-0.1") <= min(change.value for change in final.measures("dealers.liability")) < Decimal("-0.095")


def test_a_floor_holds_while_the_overall_cap_is_spread(tmp_path):
    final = amend(STATES / SC, tmp_path / "a", cap="12%", floors={"coverage": "10%"}).revision.final
    assert min(change.value for change in final.coverage_changes.values()) >= Decimal("0.1")
    assert Decimal("0.118") <= final.statewide_change.value <= Decimal("0.12")


@pytest.mark.parametrize("level", ["territory", "class"])
@pytest.mark.parametrize("name", BUREAU)
def test_a_finer_limit_restates_the_overall_change(name, level, tmp_path):
    filed = sample(name)
    amended = amend(STATES / name, tmp_path / "a", caps={level: "2%"})
    assert value(amended, "statewide.change") < value(filed, "statewide.change")
    noun = "zone" if (name, level) == (SC, "territory") else level
    assert f"each {noun} is held to 2.0% or less" in wording(amended, "cover_letter")


@pytest.mark.parametrize("name", RISING)
def test_the_workbook_recalculates_the_amendment_exhibit(name, tmp_path):
    filed = sample(name).revision
    largest = max(change.value for change in filed.filed.coverage_changes.values())
    cap, limit = round(filed.filed.statewide_change.value / 2, 3), round(largest * Decimal("0.6"), 3)
    amended = amend(STATES / name, tmp_path / "a", cap=cap, caps={"coverage": limit})
    workbook = LiveWorkbook(amended, tmp_path)
    shown = [figure for table in amended.outline.pages["amendment"].tables() for figure in table.figures()]
    assert [workbook.printed(figure.id) for figure in shown] == [str(figure) for figure in shown]
    assert workbook.checks() == ["OK"] * len(amended.checks)


def test_a_pin_stays_and_the_rest_are_solved(tmp_path):
    amended = amend(STATES / SC, tmp_path / "a", cap="12%", pins={"Other than collision": "20%"})
    assert value(amended, "other_than_collision.amended_change") == Decimal("0.2")
    assert Decimal("0.118") <= value(amended, "statewide.change") <= Decimal("0.12")
    applied = amended.dataframe("amendment", "Changes applied to the loss costs").set_index("Coverage")
    assert applied.loc["Other than collision", "Calculated"] < applied.loc["Other than collision", "Change applied"]


def test_the_cap_still_holds_when_the_originals_data_changes(tmp_path):
    states = copy_states(tmp_path)
    before = amend(states / SC, tmp_path / "a", cap="12%")
    source = before.figures["liability.claims.2019"].source
    edit_cell(states / "multistate" / source.file, "2019-12-31", source.cell, 9000)
    after = filing_gen.calculate(tmp_path / "a")
    assert value(after, "filed.statewide.change") > value(before, "filed.statewide.change")
    assert Decimal("0.118") <= value(after, "statewide.change") <= Decimal("0.12")
    assert after.revision.filed_heading == "Filed"


@pytest.mark.parametrize("name", FILED)
def test_a_cap_that_does_not_bind_says_so_and_changes_nothing(name, tmp_path):
    amended = amend(STATES / name, tmp_path / "a", cap="60%")
    assert any("does not bind" in warning for warning in amended.warnings)
    assert "does not bind" in wording(amended, "cover_letter")
    filed = {key: figure.value for key, figure in sample(name).figures.items() if key != "settings.date"}
    assert {key: value(amended, key) for key in filed if key in amended.figures}.items() <= filed.items()


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"cap": "-5%"}, "cannot be met"),
        ({"cap": "12%", "pins": {"liability": "30%"}}, "lower a pinned change"),
        ({"cap": "12%", "floors": {"coverage": "15%"}}, "lower the floor"),
        ({"caps": {"coverage": "12%"}, "pins": {"liability": "30%"}}, "Liability changes by"),
        ({"cap": "12%", "pins": dict.fromkeys(["liability", "collision", "other_than_collision"], "20%")}, "selected"),
        ({"cap": "12%", "overrides": {"selections.liability.base_loss_cost": "1400"}}, "liability.base_loss_cost"),
        ({"cap": "12%", "overrides": {"selections.amendment.level": "0.4"}}, "cannot move: amendment.level"),
        ({"caps": {"coverage": "5%"}, "floors": {"coverage": "6%"}}, "above its cap"),
        ({"cap": "12"}, "write 12%"),
        ({"cap": "1"}, "1% or 100%"),
        ({"cap": "-100%"}, "above -100%"),
        ({"cap": "12%", "pins": {"colision": "5%"}}, "Did you mean collision"),
        ({"spread": "ceiling"}, "there is no cap"),
        ({"overrides": {"trend_dat": "2023-01-01"}}, "trend_dat"),
        ({}, "nothing to amend"),
    ],
)
def test_terms_that_cannot_stand_are_refused_and_nothing_is_written(terms, message, tmp_path):
    with pytest.raises(FilingError, match=message):
        amend(STATES / SC, tmp_path / "new" / "a", **terms)
    assert list(tmp_path.iterdir()) == []


def test_an_existing_folder_or_one_inside_the_original_is_refused(tmp_path):
    states = copy_states(tmp_path)
    before = files(states)
    for target, message in ((states / SC_AMENDED, "already exists"), (states / SC / "A2", "is inside")):
        result = CliRunner().invoke(main, ["amend", str(states / SC), "--cap", "9%", "--to", str(target)])
        assert (result.exit_code, message in result.output) == (2, True)
    assert files(states) == before


def test_a_circle_of_amendments_is_refused(tmp_path):
    for name, other in ("ab", "ba"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "filing.yaml").write_text(f"format: 1\namends: ../{other}\n")
    with pytest.raises(FilingError, match="circle"):
        amend(tmp_path / "a", tmp_path / "c", cap="5%")
    assert not (tmp_path / "c").exists()


def test_a_selected_state_change_cannot_hide_loss_costs_above_the_cap(tmp_path):
    honest = amend(STATES / SC, tmp_path / "a", cap="12%")
    masked = amend(STATES / SC, tmp_path / "b", cap="12%", overrides={"selections.liability.state_change": "0%"})
    assert value(masked, "amendment.achieved") <= Decimal("0.12")
    assert value(masked, "liability.base_loss_cost") <= value(honest, "liability.base_loss_cost") + 1
    assert any("liability.state_change is selected" in warning for warning in masked.warnings)


def test_a_selected_loss_cost_that_the_cap_cannot_see_is_named(tmp_path):
    amended = amend(STATES / SC, tmp_path / "a", cap="12%", overrides={"selections.manual.zone_01.liability": "2500"})
    assert any("manual.zone_01.liability is selected at 2,500" in warning for warning in amended.warnings)
    assert "tested without them" in wording(amended, "amendment")


def test_a_cap_that_rests_on_a_stale_supplied_change_says_so(tmp_path):
    amended = amend(STATES / SC, tmp_path / "a", cap="12%", overrides={"state_changes.factor_total": "100"})
    assert any("may be exceeded" in warning for warning in amended.warnings)
    assert "may be beyond the amendment's terms" in wording(amended, "amendment")


@pytest.mark.parametrize("name", BUREAU)
def test_an_amendment_with_its_own_settings_gives_what_was_really_filed(name, tmp_path):
    filed = sample(name)
    later = filed.filing.settings.trend_date.day.replace(year=filed.filing.settings.trend_date.day.year + 1)
    amended = amend(STATES / name, tmp_path / "a", overrides={"trend_date": later})
    assert value(amended, "original.statewide.change") == value(filed, "statewide.change")
    assert list(amended.revision.outcomes) == ["Recalculated", "Amended"]
    really = str(filed.figures["statewide.change"]).lstrip("+")
    for page in ("cover_letter", "amendment"):
        assert f"As filed, the revision came to an increase of {really}" in wording(amended, page)
        assert "recalculated" in wording(amended, page)
    (revised,) = amended.dataframe("amendment").values.tolist()
    assert revised[1:] == [str(filed.filing.settings.trend_date), f"{later:%m/%d/%Y}"]
    assert list(amended.dataframe("amendment", "Resulting changes in the state"))[2:] == [
        "Filed",
        "Recalculated",
        "Amended",
    ]


def test_an_amendment_with_its_own_table_gives_what_was_really_filed(tmp_path):
    source = amend(STATES / SC, tmp_path / "a", cap="12%").figures["liability.claims.2019"].source
    own = tmp_path / "a" / source.file.rpartition("/")[2]
    own.write_bytes((STATES / "multistate" / source.file).read_bytes())
    assert filing_gen.calculate(tmp_path / "a").revision.amended.inputs == []
    edit_cell(own, "2019-12-31", source.cell, 9000)
    amended = filing_gen.calculate(tmp_path / "a")
    assert value(amended, "original.statewide.change") == Decimal("0.399") < value(amended, "filed.statewide.change")


def test_a_second_amendment_keeps_the_terms_that_it_does_not_restate(tmp_path):
    amend(STATES / SC, tmp_path / "a", cap="12%", spread="ceiling", requested_by="the regulator", reason="First.")
    second = amend(tmp_path / "a", tmp_path / "b", floors={"coverage": "11%"})
    terms = second.revision.amendment
    assert (terms.cap.value, terms.spread, terms.requested_by, terms.reason) == (Decimal("0.12"), "ceiling", "", "")
    assert "amended again" in wording(second, "cover_letter")
    lifted = amend(tmp_path / "b", tmp_path / "c", cap="none", floors={"coverage": "none"})
    assert value(lifted, "statewide.change") == Decimal("0.399")


def test_earlier_pins_lapse_with_new_terms_and_stand_otherwise(tmp_path):
    recapped = amend(STATES / SC_AMENDED, tmp_path / "a", cap="8%")
    assert recapped.revision.pinned == []
    assert Decimal("0.078") <= value(recapped, "statewide.change") <= Decimal("0.08")
    repinned = amend(STATES / SC_AMENDED, tmp_path / "b", pins={"liability": "none", "collision": "5%"})
    pinned = {c.key: str(repinned.revision.changes[c.key]) for c in repinned.revision.pinned}
    assert pinned == {"other_than_collision": "+8.0%", "collision": "+5.0%"}


@pytest.mark.parametrize(
    ("given", "printed"),
    [
        ("the regulator", "the regulator"),
        ("The Commissioner", "the Commissioner"),
        ("Ohio Department of Insurance", "the Ohio Department of Insurance"),
        ("Commissioner of Securities and Insurance", "the Commissioner of Securities and Insurance"),
        ("Synthetic Mutual", "Synthetic Mutual"),
        ("Ohio's regulator", "Ohio's regulator"),
    ],
)
def test_the_request_reads_well_whoever_made_it(given, printed, tmp_path):
    amended = amend(STATES / SC, tmp_path / "a", cap="12%", requested_by=given, reason='cost: "high" # <b> {{ x }}')
    expected = f'at the request of {printed} to cap the overall change at 12.0%. Cost: "high" # <b> {{{{ x }}}}. As'
    assert expected in wording(amended, "cover_letter")
