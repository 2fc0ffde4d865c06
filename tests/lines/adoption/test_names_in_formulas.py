"""A multiplier's names in a user's formulas, and an adoption whose tables and date are shared by several states."""

import json
from decimal import Decimal

import pytest

import filing_gen
from filing_gen.amendment.exhibit import history_table, results_table
from tests.lines.adoption.common import SMALLEST, adoption
from tests.support.state_forms import workbook_form

COSTS = "Coverage,Territory,Current loss cost,Revised loss cost\nLiability,1,1000,1200\nCollision,1,500,510\n"
BOOK = "Policy,Coverage,Territory,Exposure\nA,Liability,1,2\nA,Collision,1,2\nB,Liability,1,1\n"


def with_lines(folder, more="", **formulas):
    lines = {key: {"label": key, "formula": formula} for key, formula in formulas.items()}
    pages = json.dumps({"mine": {"section": "B", "title": "Mine", "lines": lines}})
    return adoption(folder, f"pages: {pages}\n{more}", loss_costs=COSTS, book=BOOK)


def queries(calculation):
    return [finding.message for finding in calculation.findings if finding.code == "differs-by-coverage"]


def test_after_a_pin_the_one_multiplier_is_queried_and_each_coverage_has_its_own(tmp_path):
    more = (
        "forms: {lcm: {file: lcm.xlsx, cells: {Form!B9: multiplier.selected}}}\n"
        "requirements: [{says: It is low, holds: multiplier.change < 5%}]\n"
    )
    folder = with_lines(tmp_path / "f", more, one="multiplier.liability.selected", two="multiplier.collision.selected")
    (folder / "lcm.xlsx").write_bytes(workbook_form())
    assert not queries(filing_gen.calculate(folder))
    (tmp_path / "a").mkdir()
    pin = "selections: {liability.amended_change: {value: 8%, reason: Agreed.}}"
    (tmp_path / "a/filing.yaml").write_text(f"format: 1\namends: ../f\ndate: 2019-07-01\n{pin}\n")
    amended = filing_gen.calculate(tmp_path / "a")
    # 1.400 × 1.08 ÷ 1.2, and 0.950 ÷ 0.68.
    assert [str(amended.figures[f"own.mine.{key}"]) for key in ("one", "two")] == ["1.260", "1.397"]
    requirement, form = queries(amended)
    assert "multiplier.change gives" in requirement
    assert "multiplier.selected gives 1.397" in form and "multiplier.liability.selected is 1.260" in form


def test_what_the_coverages_share_keeps_its_name_when_only_the_current_multipliers_differ(tmp_path):
    def apart(folder):
        own = "  coverages: {Liability: {current: 1.292}, Collision: {current: 1.373}}\n"
        (folder / "filing.yaml").write_text((folder / "filing.yaml").read_text().replace("  current: 1.400\n", own))
        return filing_gen.calculate(folder)

    filed = apart(with_lines(tmp_path / "f", lcm="multiplier.selected", paid="multiplier.expense.commission"))
    assert [filed.figures[f"own.mine.{key}"].value for key in ("lcm", "paid")] == [Decimal("1.397"), Decimal("0.15")]
    assert not queries(filed)
    with pytest.raises(filing_gen.FilingError, match=r"differs by coverage: name multiplier\.liability\.current or"):
        apart(with_lines(tmp_path / "g", was="multiplier.current"))


def test_a_date_that_is_moved_by_days_prints_as_a_date(tmp_path):
    formulas = {"mail": "effective_date - 45", "days": "effective_date - date", "back": "days + date"}
    figures = filing_gen.calculate(with_lines(tmp_path / "f", **formulas)).figures
    assert [str(figures[f"own.mine.{key}"]) for key in formulas] == ["08/17/2019", "122", "10/01/2019"]


@pytest.fixture
def state(tmp_path):
    (tmp_path / "shared").mkdir()
    (tmp_path / "shared/settings.yaml").write_text("date: 2019-06-01\n")
    for name, table in (("loss_costs", COSTS), ("book", BOOK)):
        head, *rows = table.splitlines()
        lines = [f"State,{head}", *(f"{code},{row}" for code in ("MT", "WY") for row in rows)]
        (tmp_path / f"shared/{name}.csv").write_text("\n".join(lines))
    (tmp_path / "MT").mkdir()
    (tmp_path / "MT/filing.yaml").write_text(SMALLEST.replace("date: 2019-06-01\n", "shared_data: [../shared]\n"))
    return tmp_path / "MT"


def test_a_column_that_chose_the_states_rows_is_no_rating_key(state, tmp_path):
    shared, alone = map(filing_gen.calculate, [state, adoption(tmp_path / "f", loss_costs=COSTS, book=BOOK)])
    assert shared.warnings == alone.warnings
    for id in (id for id in alone.figures if id.startswith(("loss_cost.", "manual.", "impact."))):
        assert (shared.figures[id].label, shared.figures[id].value) == (
            alone.figures[id].label,
            alone.figures[id].value,
        )


def test_an_amendment_has_the_shared_date_and_speaks_of_no_minimum_that_the_filing_lacks(state, tmp_path):
    revision = filing_gen.amend(state, tmp_path / "a", cap="6%", date="2019-07-01").revision
    assert history_table(revision.amended.history).rows[0].cells[:2] == ("As first filed", "06/01/2019")
    assert not results_table(revision).notes
