"""The exhibits and memoranda give the figure that was used, under a heading that is true of it."""

import re
from dataclasses import replace
from decimal import Decimal as D

import pytest

import filing_gen
from filing_gen.document.table import cell_text
from filing_gen.figures import Origin
from filing_gen.figures.ledger import Selection
from filing_gen.methods.averages import Average
from tests.support.filings import ROOT, STATES, calculate, sample
from tests.support.reading import words

ZONE, AUTO, PROPERTY, LIABILITY = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"


def selecting(name, id, value, **settings):
    return calculate(STATES / name, **{f"selections.{id}": value}, **settings)


def rows(table):
    return [[cell_text(cell) for cell in row.cells] for row in table.rows]


@pytest.mark.parametrize("id", ["special.indication.credibility", "special.credibility.used"])
def test_the_credibility_used_is_the_selected_one(id):
    found = selecting(PROPERTY, id, "0.27")
    (table,) = found.outline.pages["credibility"].tables()
    assert (rows(table)[-1][1], rows(table)[-1][-1]) == ("Credibility used", "0.270")
    assert "0.250 (we select 0.270 instead) for Special" in words(found, "memorandum.credibility")


@pytest.mark.parametrize("name", [ZONE, AUTO, PROPERTY, LIABILITY, "XX/HO-2017"])
def test_a_table_prints_what_a_selection_replaced_only_as_the_calculation_beside_it(name):
    before = sample(name)
    computed = (figure for figure in before.figures.values() if figure.origin is Origin.COMPUTED)
    kinds = {re.sub(r"\d+", "", f.id): f for f in computed if not re.search(r"^settings|^prior|calculated$", f.id)}
    chosen = {f.id: Selection(f.value, "Synthetic.", written_as_percent=True) for f in kinds.values()}
    after = filing_gen.calculate(replace(before.filing, selections=chosen | before.filing.selections))
    selection_of = {after.figures[id].calculated: after.figures[id] for id in chosen if id in after.figures}
    assert len(selection_of) > 50
    for page in after.outline.pages.values():
        printed = {figure for table in page.tables() for figure in table.figures()}
        alone = [figure.id for figure in printed & selection_of.keys() if selection_of[figure] not in printed]
        # The rows under Averages are the arithmetic, whether or not the age is used.
        assert [id for id in alone if not re.search(r"\.\d+\.calculated$", id) or "development" not in id] == []


@pytest.mark.parametrize(
    ("name", "id", "coverage"),
    [
        (ZONE, "liability.indication.expected", "liability"),
        (AUTO, "trucks.liability.indication.expected", "trucks_liability"),
        (PROPERTY, "group_1.indication.expected_ratio", "group_1"),
        (LIABILITY, "mc.indication.expected_ratio", "mc"),
    ],
)
def test_a_selected_expectation_is_told_before_and_after_its_shortfall(name, id, coverage):
    found = selecting(name, id, "1.25", shortfall={coverage: "10%"})
    assert re.search(r"\(we select 1\.250 instead\), [a-z ]+ 1\.375", words(found, "memorandum.indication"))
    assert "expected experience ratio, before the shortfall" in words(found, "record")


def test_years_that_are_left_out_are_not_counted_as_used():
    found = calculate(STATES / ZONE, leave_out={2018: "Synthetic.", 2019: "Synthetic."})
    text = words(found, "memorandum.credibility")
    assert "Of the latest two years we count none" in text
    assert "Of the latest three years we count one, with 1,671 claims a year." in text
    assert "the schedule of three years, of which we use one." in text
    outcomes = list(found.outline.pages["memorandum.credibility"].tables())[-1]
    assert [column.label for column in outcomes.columns[3:5]] == ["Years in the schedule", "Years used"]
    assert [row[3:5] for row in rows(outcomes)] == [["3", "1"], ["5", "3"], ["5", "3"]]
    assert "none of the latest 2 years is counted; 1,671 in the 1 that" in words(found, "liability.indication")


def test_a_last_ratio_of_one_or_less_is_repeated_too():
    found = calculate(STATES / PROPERTY, **{"development.tail_fit": "last-ratio"})
    for key in ("group_1", "group_2", "special"):
        assert found.figures[f"{key}.development.tail"].value == found.figures[f"{key}.development.average.51"].value
    assert found.figures["special.development.tail"].value == D("0.999")


def test_a_tail_that_takes_over_early_is_named_in_its_row():
    found = calculate(STATES / ZONE, **{"development.through": 39, "development.tail": "1.05"})
    table = list(found.outline.pages["development.liability"].tables())[1]
    assert (rows(table)[-2][0], rows(table)[-2][3]) == ("Selected, then the tail", "1.050")


@pytest.mark.parametrize(
    ("high", "low", "ending"), [(1, 1, "less high and low"), (2, 1, "less 2 high and 1 low"), (2, 0, "less 2 high")]
)
def test_an_averages_label_counts_what_it_drops(high, low, ending):
    assert Average(years=7, drop_high=high, drop_low=low).label == f"Simple, latest 7, {ending}"


def test_a_figure_that_departs_from_its_columns_formula_has_a_note():
    assert "(5) Rounded to 2 decimal places." in words(sample(AUTO), "trucks.development.liability")
    for key in ("group_2.excess", "special.excess"):
        assert "The total of (4) is therefore not total (3) ÷ total (1)." in words(sample(PROPERTY), key)


def test_no_template_types_the_number_of_a_column():
    templates = [path for path in (ROOT / "templates").rglob("*.html") if path.parent.name != "layout"]
    assert [path.name for path in templates if re.search(r"(?<!\w)\(\d+[a-z]?\)", path.read_text("utf-8"))] == []
    assert "(4) to (7) Loss costs" in words(sample(PROPERTY), "memorandum.credibility")
    assert "Column (6), index" in words(sample(LIABILITY), "class_credibility_method")
