"""How a filing's workbook is laid out, and what it does with synthetic edits."""

import re
from decimal import Decimal
from functools import cache
from io import BytesIO

import openpyxl
import pytest

import filing_gen
from filing_gen.document import Identity, Outline, Page, Section, Table, histogram, tornado
from filing_gen.figures import FACTOR, Figure, Origin, Scope, Source, round_down, solved
from filing_gen.figures.solving import fitted, in_order_of_calculation, solved_from
from filing_gen.render.workbook.names import cell_name, sheet_name
from filing_gen.render.workbook.printing import SMALLEST_SCALE, fits_a_page
from tests.support.filings import STATES, copy_states, sample
from tests.support.seeded_edits import try_edits
from tests.support.workbook import LiveWorkbook, lay_out

ZONE, PROPERTY = "SC/CA-2021-RZRLC", "MT/CF-2020-RLA1"


@cache
def opened(name):
    content, placement = lay_out(sample(name))
    return openpyxl.load_workbook(BytesIO(content)), placement


def formulas(sheet):
    return [cell for row in sheet.iter_rows(values_only=True) for cell in row if str(cell).startswith("=")]


def given(scope, key, value):
    figure = Figure(Decimal(value), origin=Origin.INPUT, source=Source("synthetic.csv", 2, key, is_cell=True))
    return scope.put(key, figure, key, FACTOR)


class Synthetic:
    """As much of a calculation as a workbook needs: one exhibit of all the figures, and any charts."""

    def __init__(self, scope, *charts):
        self.figures, self.checks, self.setting_figures, self.filing = scope.ledger.figures, [], {}, self
        self.measure_of, self.tables_read = None, {}
        table = Table(["Figure", "Value"], [[key, figure] for key, figure in self.figures.items()])
        identity = Identity("Filer", "XX", "State", "Line", "1", "01/01/2020", "draft", amended=False, sample=False)
        self.outline = Outline(identity, [], [Section("A", "All", [Page("all", "Figures", [table, *charts])])])


def test_assumptions_are_names_that_formulas_use():
    book, placement = opened(ZONE)
    home = placement.homes[sample(ZONE).figures["settings.trend_date"]]
    assert book.defined_names["trend_date"].attr_text == f"Inputs!$B${home.row + 1}"
    used = [formula for sheet in book if sheet.title != "Checks" for formula in formulas(sheet)]
    assert any("trend_collision_severity" in formula for formula in used)
    settings = {
        placement.homes[f].row + 1 for f in sample(ZONE).filing.setting_figures.values() if f in placement.homes
    }
    assert not settings & {int(row) for formula in used for row in re.findall(r"Inputs!B(\d+)(?![\d:])", formula)}


@pytest.mark.parametrize("name", [ZONE, PROPERTY])
def test_no_calculation_draws_on_the_summary_and_workings_stand_beside_exhibits(name):
    book, placement = opened(name)
    summary = book.sheetnames[1]
    assert "summary" in summary
    assert [f for sheet in book if sheet.title != "Checks" for f in formulas(sheet) if summary in f] == []
    assert summary not in {home.sheet for home in placement.homes.values()}
    exhibits = [sheet for sheet in book if re.match(r"[A-Z]\d+ ", sheet.title)]
    assert [f for sheet in exhibits for f in formulas(sheet) if "Workings!" in f] == []


def test_a_column_of_data_is_edited_in_one_place():
    homes, figures = opened(ZONE)[1].homes, sample(ZONE).figures
    assert len({homes[figures[f"liability.loss_cost.{year}"]].sheet for year in range(2015, 2020)}) == 1


def test_sheets_print_legibly_and_carry_the_sample_notice():
    for sheet in opened(PROPERTY)[0]:
        if sheet.sheet_state == "visible":
            assert "not for rating" in sheet["A3"].value
            assert "not for rating" in sheet.oddFooter.left.text
            if sheet.sheet_properties.pageSetUpPr and sheet.sheet_properties.pageSetUpPr.fitToPage:
                last = openpyxl.utils.range_boundaries(sheet.print_area.rpartition("!")[2])[2]
                columns = [c for c in sheet.column_dimensions.values() for at in range(c.min, c.max + 1) if at <= last]
                assert fits_a_page([column.width - 1 for column in columns])
            else:
                assert sheet.page_setup.scale == SMALLEST_SCALE * 100


@pytest.mark.parametrize(
    ("title", "subtitle", "name"),
    [
        ("C12 Credibility of a state's claim cost trend", "", "C12 Credibility"),
        ("B2 Liability losses", "Multistate zone-rated risks", "B2 Liability losses"),
        ("E2 Developed and trended loss costs", "", "E2 Developed and trended loss"),
        ("A state's trend", "", "A state’s trend"),
    ],
)
def test_tabs_are_whole_words(title, subtitle, name):
    assert sheet_name(title, subtitle, set()) == name


def test_no_name_can_be_taken_for_a_cell():
    taken = set()
    keys = ("cap12", "r", "r1.share", "2019.weight", "a.b", "a_b", "tail")
    assert [cell_name(key, taken) for key in keys] == [
        "_cap12",
        "_r",
        "_r1_share",
        "_2019_weight",
        "a_b",
        "a_b_2",
        "tail",
    ]


def test_an_edit_that_lands_on_a_tie_rounds_as_a_build_does(tmp_path):
    scope = Scope()
    a, b = given(scope, "a", "1.2"), given(scope, "b", "1.1")
    scope.rounded("half", a - b, "half", FACTOR)
    scope.put("down", round_down(a - b, 3), "down", FACTOR)
    workbook = LiveWorkbook(Synthetic(scope), tmp_path)
    # In binary, both differences fall just short.
    assert 1.1005 - 1.1 < 0.0005 and 1.101 - 1.1 < 0.001
    workbook.edit("a", "1.1005")
    assert workbook.printed("half") == "0.001"
    workbook.edit("a", "1.101")
    assert workbook.printed("down") == "0.001"


def test_a_solved_value_rests_on_all_that_joins_it_and_a_fitted_one_on_its_data():
    scope = Scope()
    target, weight, other = (given(scope, key, "2") for key in ("target", "weight", "other"))
    level, fit = solved(Decimal(1), [target], "By trial."), fitted(Decimal(1), [target], "From its data.")
    result = level * weight + 1
    ordered = in_order_of_calculation([result, fit * other])
    assert set(solved_from([level], ordered)) == {target, weight, result}
    assert solved_from([fit], ordered) == [target]


def test_bar_charts_are_drawn_from_cells(tmp_path):
    scope = Scope()
    low, base, high = (given(scope, key, value) for key, value in (("low", "1"), ("base", "2"), ("high", "4")))
    charts = histogram("Counts", {"Few": low, "Many": high}), tornado("Swings", {"Trend": (low, high)}, base=base)
    sheet = openpyxl.load_workbook(LiveWorkbook(Synthetic(scope, *charts), tmp_path).path)["A1 Figures"]
    assert [(chart.barDir, len(chart.series)) for chart in sheet._charts] == [("col", 1), ("bar", 2)]


def test_a_weight_edited_under_a_solved_cap_turns_a_check_red(tmp_path):
    workbook = LiveWorkbook(filing_gen.amend(STATES / ZONE, tmp_path / "capped", cap="12%"), tmp_path)
    assert workbook.failed_checks() == []
    workbook.edit("settings.state_changes.collision.aggregate_loss_cost", 246_569)
    assert [label for label in workbook.failed_checks() if label.startswith("Level that meets the cap")]


def test_a_triangle_cell_edited_to_zero_is_no_error_and_turns_a_check_red(tmp_path):
    workbook = LiveWorkbook(sample(ZONE), tmp_path)
    workbook.edit("bodily_injury.development.triangle.2018.15", 0)
    assert workbook.errors() == []
    assert [label for label in workbook.failed_checks() if "zero" in label]


def test_a_setting_that_a_build_would_refuse_turns_a_check_red(tmp_path):
    workbook = LiveWorkbook(sample(ZONE), tmp_path)
    workbook.edit("settings.expense.physical_damage", "0.13")
    assert workbook.failed_checks() == ["Each setting is within the range that a build accepts"]


def test_a_table_cell_that_is_read_twice_is_edited_once(tmp_path):
    scope = Scope()
    first = given(scope, "first", "2")
    scope.put("again", Figure(first.value, origin=Origin.INPUT, source=first.source), "again", FACTOR)
    workbook = LiveWorkbook(Synthetic(scope), tmp_path)
    workbook.edit("first", 3)
    assert workbook.printed("again") == "3.000"


def test_seeded_edits_each_equal_a_rebuild_or_turn_a_check_red(tmp_path):
    states = copy_states(tmp_path)
    results = list(try_edits(states, states / ZONE, 16, seed=1))
    assert [edit for verdict, edit in results if verdict in ("wrong", "refused")] == []
    assert {"equal", "red"} <= {verdict for verdict, _ in results}
