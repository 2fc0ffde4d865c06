"""The calculation and the workbook against the circulars."""

import openpyxl
import pytest

from filing_gen.figures import walk
from tests.golden.scoring import GOLDEN, causes, scores, share_exact, units_off
from tests.support.filings import SAMPLES, sample
from tests.support.workbook import LiveWorkbook

LEAST_EXACT = {"zone_rated": 0.99, "auto": 0.97, "property": 0.97, "liability": 0.986, "company": 0.99}


@pytest.mark.parametrize("name", GOLDEN)
def test_enough_computed_figures_are_exact(name):
    assert share_exact(scores(name)) >= LEAST_EXACT[sample(name).filing.settings.line]


@pytest.mark.parametrize("name", GOLDEN)
def test_each_inexact_figure_is_listed_under_a_cause_that_pins_its_count_and_size(name):
    assert [(s.page, s.id, s.printed) for s in scores(name) if s.units and not s.cause] == []
    for cause in causes(name):
        explained = [score for score in scores(name) if score.cause is cause]
        assert {score.id for score in explained} == set(cause.figures), cause.cause
        assert (len(explained), max(s.units for s in explained)) == (cause.count, cause.largest_error), cause.cause


def test_a_figure_is_independent_unless_a_stand_in_is_among_what_it_rests_on():
    independent = {score.id: score.independent for score in scores("SC/CA-2021-RZRLC-A1")}
    assert independent["bodily_injury.losses.trended.2019"]
    assert not independent["statewide.change"]


@pytest.mark.parametrize("name", GOLDEN)
def test_few_figures_are_selections(name):
    assert sum(score.verdict == "selected" for score in scores(name)) <= len(scores(name)) / 100


@pytest.mark.parametrize("name", SAMPLES)
def test_every_input_and_every_printed_figure_has_an_id(name):
    calculation = sample(name)
    printed = [f for page in calculation.outline.pages.values() for table in page.tables() for f in table.figures()]
    assert [f for f in printed if calculation.figures.get(f.id) is not f] == []
    assert [f.source for f in walk(calculation.figures.values()) if f.source and not f.id] == []


@pytest.mark.parametrize("name", SAMPLES)
def test_the_recalculated_workbook_equals_the_pdf(name, tmp_path):
    workbook = LiveWorkbook(sample(name), tmp_path)
    assert workbook.differences() == []
    assert workbook.checks() == ["OK"] * len(sample(name).checks)


@pytest.mark.parametrize("name", GOLDEN)
def test_the_workbook_stores_the_circulars_figures_under_live_formulas(name, tmp_path):
    workbook = LiveWorkbook(sample(name), tmp_path)
    values, formulas = (openpyxl.load_workbook(workbook.path, data_only=stored) for stored in (True, False))
    exact = [(s, workbook.figures[s.id]) for s in scores(name) if not s.units]
    placed = [(s, f, workbook.placement.homes[f]) for s, f in exact if f in workbook.placement.homes]
    assert len(placed) > 0.98 * len(exact)
    for score, figure, (sheet, row, column) in placed:
        stored = values[sheet].cell(row + 1, column + 1).value
        assert units_off(type(figure.value)(f"{stored:.15g}"), score.printed) == 0, score
        is_formula = formulas[sheet].cell(row + 1, column + 1).data_type == "f"
        assert is_formula == bool(figure.operation and figure.operation.template), score
