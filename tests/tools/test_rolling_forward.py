"""What is in force when next year's revision starts is next year's current manual, on every line."""

from decimal import Decimal

import pytest

import filing_gen
from filing_gen.document import Kind, Marked, Redline
from filing_gen.figures import Figure
from tests.support.filings import STATES, calculate, copy_states, read_rows, write_rows
from tests.support.reading import words
from tests.support.small_company import by_year, plain_tables, write_company

ZONE, AUTO, PROPERTY, LIABILITY = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"
ADOPTED = {
    "line": "adoption",
    "circular": "Synthetic circular 1",
    "multiplier": {"current": "1.400", "expenses": {"commission": "20%", "general": "10%", "profit": "5%"}},
    "rate_places": 0,
    **dict.fromkeys(("evaluation_date", "trend_date", "trend", "expense", "development")),
}
ADOPTED_TABLES = {
    "loss_costs": "Class,Current loss cost,Revised loss cost\nA,100,130\nB,200,210\nC,300,360",
    "book": "Policy,Class,Exposure\n1,A,10\n2,B,10\n3,C,10",
}


def rolled(folder, tmp_path, **terms):
    amended = filing_gen.amend(folder, tmp_path / "amended", **terms)
    started = filing_gen.init(tmp_path / "next", tmp_path / "amended", roll_forward=True)
    return amended, calculate(started.folder), " ".join(started.tasks)


def printed(calculation, side, step=""):
    """One side of each entry on the manual's pages, or on those of one step."""
    pages = [p for p in calculation.outline.pages.values() if p.kind is Kind.MANUAL and p.key.endswith(step)]
    cells = [cell for page in pages for table in page.tables() for row in table.rows for cell in row.cells]
    entries = [getattr(cell, side) for cell in cells if isinstance(cell, Redline)]
    figures = [entry.figure if isinstance(entry, Marked) else entry for entry in entries]
    return [figure.value for figure in figures if isinstance(figure, Figure)]


def values(calculation, start):
    return {id.removeprefix(start): f.value for id, f in calculation.figures.items() if id.startswith(start)}


def pages_text(calculation):
    return " ".join(
        words(calculation, key) for key, p in calculation.outline.pages.items() if p.kind is not Kind.MANUAL
    )


def test_the_first_step_within_its_limits_becomes_current(tmp_path):
    amended, after, tasks = rolled(STATES / ZONE, tmp_path, phase_in=3, caps={"territory": "8%"})
    in_force = printed(amended, "revised", ".step_1")
    assert len(in_force) > 100
    assert printed(after, "current") == in_force
    assert f"Only the first, {amended.figures['phase.1.statewide.change']}, is taken as current" in tasks


def test_propertys_first_step_is_its_manual_and_its_history(tmp_path):
    amended, after, _ = rolled(STATES / PROPERTY, tmp_path, phase_in=2)
    step, now = values(amended, "phase.1."), values(after, "")
    in_force = {id.replace(".revised", ".current"): cost for id, cost in step.items() if id.endswith(".revised")}
    assert len(in_force) > 1000
    assert {id: now[id] for id in in_force} == in_force
    assert now["special.history.2020_11_01.change"] == step["special.change"]
    assert now["prior.special.change"] == amended.figures["special.change"].value


def test_autos_derived_loss_costs_stay_as_they_were_selected_or_held(tmp_path):
    chosen = {"selections.manual.territory_101.trucks.medical_payments_500": "9"}
    amended, after, _ = rolled(STATES / AUTO, tmp_path, phase_in=2, caps={"class": "6%"}, overrides=chosen)
    current = values(after, "current.territory_")
    in_force = {id: cost for id, cost in values(amended, "phase.1.manual.territory_").items() if "calculated" not in id}
    assert {id: current[id] for id in in_force} == in_force
    assert current["101.trucks.medical_payments_500"] == 9
    assert "idle-selection" not in {finding.code for finding in after.findings}


def test_liability_takes_the_first_step_and_carries_the_rest_as_a_shortfall(tmp_path):
    amended, after, _ = rolled(STATES / LIABILITY, tmp_path, phase_in=2)
    step = {id: cost for id, cost in values(amended, "phase.1.").items() if id.endswith(".loss_cost")}
    current = {id: after.figures.get(id.removesuffix("loss_cost") + "current") for id in step}
    assert sum(map(bool, current.values())) > 1000
    assert all(figure.value == step[id] for id, figure in current.items() if figure)
    needed, taken = (amended.figures[id].value for id in ("mc.selected", "phase.1.mc.capped_change"))
    assert float(after.figures["settings.shortfall.mc"].value) == pytest.approx(
        float((1 + needed) / (1 + taken) - 1), abs=0.0005
    )


def test_an_adoptions_first_step_and_its_selected_rate_become_current(tmp_path):
    selections = {"manual.b": {"value": "300", "reason": "Synthetic."}}
    folder = write_company(tmp_path / "f", ADOPTED_TABLES, **ADOPTED, selections=selections)
    amended, after, _ = rolled(folder, tmp_path, phase_in=3, caps={"class": "30%"})
    assert after.figures["current.b"].value == 300
    assert after.figures["impact.written_premium"].value == amended.figures["phase.1.impact.proposed_premium"].value


def test_a_companys_first_step_is_its_rates_and_its_rate_history(tmp_path):
    tables = plain_tables() | {
        "experience": by_year("Earned premium", lambda _: 700_000),
        "relativities": "Variable,Level,Current,Premium,Selected\nZone,1,1.00,400000,1.00\nZone,2,1.20,300000,1.50",
    }
    folder = write_company(tmp_path / "f", tables, rates={"base": 500})
    amended, after, _ = rolled(folder, tmp_path, phase_in=2, caps={"territory": "40%"})
    assert printed(after, "current") == printed(amended, "revised", ".step_1")
    (change,) = read_rows(tmp_path / "next" / "rate_history.csv")
    assert change["Change"] == f"{amended.figures['phase.1.rate_change'].value:.2%}"


def test_propertys_detailed_histories_get_the_revision(tmp_path):
    folder = copy_states(tmp_path) / PROPERTY
    wind = {"Effective date": "2018-11-01", "Territory": "Division C", "Symbol": "AB", "Building": "9%", "Roof": "1%"}
    write_rows(folder / "group_2_history.csv", [wind])
    before, tasks = calculate(folder), filing_gen.init(tmp_path / "next", folder, roll_forward=True).tasks
    after = calculate(tmp_path / "next")
    for history, change in (
        ("group_1.history.2020_11_01.class.04", "group_1.group_04.change"),
        ("group_1.history.2020_11_01.specific.22", "group_1.group_22.change"),
        ("special.history.2020_11_01.14", "special.category_14.change"),
        ("group_2.history.2020_11_01.division_c.ab.building", "group_2.division_c.building.ab.change"),
    ):
        assert after.figures[history].value == before.figures[change].value
    assert [task.split()[1] for task in tasks if task.startswith("Complete")] == ["group_2_history"]


def test_a_step_with_a_multiplier_for_each_coverage_leaves_none_that_is_idle(tmp_path):
    tables = {
        "loss_costs": "Coverage,Current loss cost,Revised loss cost\nBI,100,130\nPD,200,210",
        "book": "Policy,Coverage,Exposure\n1,BI,10\n2,PD,10",
    }
    amended, after, _ = rolled(write_company(tmp_path / "f", tables, **ADOPTED), tmp_path, phase_in=2)
    assert values(after, "current.") == values(amended, "phase.1.manual.")
    assert "unused-setting" not in {finding.code for finding in after.findings}


@pytest.fixture(scope="module")
def auto_with_new_data(tmp_path_factory):
    """The auto sample, amended with a year left out, and the filing that follows."""
    folder = tmp_path_factory.mktemp("auto")
    amended, after, _ = rolled(STATES / AUTO, folder, leave_out=[2015], floors={"coverage": "-10%"})
    return amended, after, folder / "next"


def test_the_history_has_what_was_first_filed_and_not_its_recalculation(auto_with_new_data):
    amended, _, folder = auto_with_new_data
    first, row = calculate(STATES / AUTO).figures, read_rows(folder / "prior_revisions.csv")[0]
    assert first["statewide.change"].value != amended.figures["filed.statewide.change"].value
    stages = (first["statewide.indicated_change"], first["statewide.change"], amended.figures["statewide.change"])
    assert [row[stage] for stage in ("Indicated", "Filed", "Implemented")] == [f"{c.value:.1%}" for c in stages]


def test_liabilitys_history_has_what_was_first_indicated_and_selected(tmp_path):
    first = calculate(STATES / LIABILITY).figures
    amended = filing_gen.amend(STATES / LIABILITY, tmp_path / "amended", leave_out=[2018])
    folder = filing_gen.init(tmp_path / "next", tmp_path / "amended", roll_forward=True).folder
    assert first["mc.capped_change"].value != amended.figures["mc.capped_change"].value
    stages = (first["mc.monoline.indicated"], first["mc.capped_change"], amended.figures["mc.capped_change"])
    row = read_rows(folder / "prior_revisions.csv")[0]
    assert [row[stage] for stage in ("Indicated", "Selected", "Implemented")] == [f"{c.value:.1%}" for c in stages]


def test_a_shortfall_is_from_the_selected_change_and_the_pages_say_so(auto_with_new_data):
    amended, after, _ = auto_with_new_data
    taken = amended.figures["dealers.liability.change"].value
    assert after.figures["settings.shortfall.dealers_liability"].value == round(Decimal("0.8") / (1 + taken) - 1, 3)
    text = pages_text(after)
    assert "its indication, or the change selected in its place" in text
    assert "Indicated at the last review" not in text


def test_nothing_that_is_carried_reads_as_last_years(auto_with_new_data):
    _, after, _ = auto_with_new_data
    assert after.filing.settings.leave_out == {2015: "It was left out when filing CA-2018-BRLA1 was amended."}
    assert "manual.hired_autos.current_average" not in after.filing.settings.reconstructed
    factors = [value for id, value in values(after, "settings.prior.").items() if ".development." in id]
    assert factors
    assert all(factor == round(factor, 3) for factor in factors)


def test_propertys_prior_indication_multiplies_out_and_its_histories_are_as_printed(tmp_path):
    amended, after, _ = rolled(STATES / PROPERTY, tmp_path, cap="1%", phase_in=2, caps={"class": "3%"})
    for key in ("group_1", "group_2", "special"):
        prior = values(after, f"prior.{key}.")
        product = prior["coverage_change"] * prior["monoline_relativity"]
        assert prior["monoline_change"] == pytest.approx(product, abs=Decimal("0.001"))
        assert prior["change"] == amended.figures[f"{key}.change"].value
    assert "compare the two reviews' indications" in words(after, "memorandum.comparison")
    last = read_rows(tmp_path / "next" / "special_history.csv")[-1]
    assert last["01"] == f"{amended.figures['phase.1.special.category_01.achieved'].value:.1%}"


def test_the_states_change_is_from_the_loss_costs_that_a_limit_held(tmp_path):
    folder = copy_states(tmp_path) / ZONE
    amounts = {"01": 1000, "40": 3000, "47": 2000, "48": 4000}
    columns = ("Liability", "Collision", "Other than collision")
    rows = [{"Garaging zone": "47", "Zone": zone, **dict.fromkeys(columns, own)} for zone, own in amounts.items()]
    write_rows(folder / "zone_distribution.csv", rows)
    _, after, _ = rolled(folder, tmp_path, caps={"territory": "5%"})
    current, revised = values(after, "current_manual.zone_"), values(after, "manual.zone_")
    for key, item in (("liability",) * 2, ("collision",) * 2, ("other_than_collision", "comprehensive")):
        rerated = sum(own * revised[f"{zone}.{item}"] / current[f"{zone}.{item}"] for zone, own in amounts.items())
        assert after.figures[f"{key}.state_change"].value == round(rerated / 10_000 - 1, 3)
    assert "change-not-reached" not in {finding.code for finding in after.findings}
    assert "left out of both sides" not in pages_text(after)


def test_with_no_distribution_the_held_loss_costs_are_allowed_for_evenly(tmp_path):
    _, after, _ = rolled(STATES / ZONE, tmp_path, caps={"territory": "5%"})
    current, revised = (
        sum(cost for id, cost in values(after, side).items() if id.endswith(".liability"))
        for side in ("current_manual.zone_", "manual.zone_")
    )
    assert after.figures["liability.state_change"].value == pytest.approx(revised / current - 1, abs=Decimal("0.001"))
    assert "We estimate their effect with equal weight on each zone" in pages_text(after)
