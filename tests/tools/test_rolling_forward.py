"""What is in force when next year's revision starts is next year's current manual, on every line."""

import pytest

import filing_gen
from filing_gen.document import Kind, Marked, Redline
from filing_gen.figures import Figure
from tests.support.filings import STATES, calculate, copy_states, read_rows, write_rows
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
