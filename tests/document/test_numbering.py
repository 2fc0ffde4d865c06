"""Numbered columns and lines, and the formulas that are derived for them. All figures here are synthetic."""

from decimal import Decimal

import pytest

from filing_gen.document import heading_row, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import (
    FACTOR,
    PERCENT,
    Figure,
    Origin,
    Scope,
    Selection,
    choose,
    constant,
    greater,
    log,
    maximum,
    minimum,
    square_root,
    sum_product,
    total,
)

YEARS = (2020, 2021)


def given(value, format=FACTOR):
    return Scope().put("given", Figure(Decimal(value), origin=Origin.INPUT), "given", format)


def named(figure, selected=None):
    selections = {"result": Selection(Decimal(selected), "By judgment.")} if selected else {}
    return Scope(selections=selections).rounded("result", figure, "result", FACTOR)


def by_year(*values):
    return {year: given(value) for year, value in zip(YEARS, values, strict=True)}


def table_of(*columns):
    table = Columns(YEARS)
    for at, cells in enumerate(columns):
        table.add(f"given {at}", "Given", cells)
    return table


def printed(table, cells):
    table.add("result", "Result", cells, formula=True)
    return table.table().columns[-1].formula


A, B, C = by_year("1.2", "1.5"), by_year("0.4", "0.7"), by_year("2", "3")
LOAD = given("1.085")


@pytest.mark.parametrize(
    ("calculation", "formula"),
    [
        (lambda a, b, c: a * b / c, "(1) × (2) ÷ (3)"),
        (lambda a, b, c: a / (b * c), "(1) ÷ [(2) × (3)]"),
        (lambda a, b, c: a / (b / c), "(1) ÷ [(2) ÷ (3)]"),
        (lambda a, b, c: c * (b * a), "(1) × (2) × (3)"),
        (lambda a, b, c: a - (b + c), "(1) − (2) − (3)"),
        (lambda a, b, c: a - (b - c), "(1) − [(2) − (3)]"),
        (lambda a, b, c: (1 + a) ** (1 / c) - 1, "[1 + (1)]^[1 ÷ (3)] − 1"),
        (lambda a, b, c: b * a + (1 - b) * c, "(1) × (2) + (3) × [1 − (2)]"),
        (lambda a, b, c: minimum(1, square_root(a / c)), "√[(1) ÷ (3)], at most 1"),
        (lambda a, b, c: named(a * b).round(2) * c * 1000, "(1) × (2) × (3) × 1,000"),
        (lambda a, b, c: a * LOAD, "(1) × 1.085"),
        (lambda a, b, c: a / total(A.values()), "(1) ÷ sum of (1)"),
        (lambda a, b, c: a / maximum(c, 1), "(1) ÷ (3)"),
        (lambda a, b, c: a / maximum(b, constant("0.5")), "(1) ÷ [(2), at least 0.5]"),
        (lambda a, b, c: choose(greater(a, 0), a * b, c), "(1) × (2)"),
        (lambda a, b, c: choose(greater(c, 2), a * b, a), "(1) × (2) if (3) > 2, else (1)"),
        (lambda a, b, c: a * log(c), ""),
        (lambda a, b, c: a * given(b.value), ""),
        (lambda a, b, c: a * b if a is A[2020] else a / b, ""),
    ],
)
def test_a_formula_is_what_every_row_did_or_is_not_printed(calculation, formula):
    cells = {year: named(calculation(A[year], B[year], C[year])) for year in YEARS}
    assert printed(table_of(A, B, C), cells) == formula


def test_words_stand_only_where_there_is_no_formula():
    table = table_of(A)
    table.add("fit", "Fit", {year: named(log(A[year])) for year in YEARS}, formula=True, words="By least squares")
    assert table.table().columns[-1].formula == "By least squares"
    assert table.equation("fit") == ""


def test_a_selected_cell_keeps_its_formula_but_a_selection_that_is_not_shown_is_not_passed_through():
    selected = {year: named(A[year] * B[year], selected="0.5" if year == 2020 else None) for year in YEARS}
    assert printed(table_of(A, B), selected) == "(1) × (2)"
    assert printed(table_of(A, B, C), {year: named(selected[year] * C[year]) for year in YEARS}) == ""


def test_a_blank_factor_drops_out_but_a_factor_that_is_shown_does_not():
    cells = {2020: named(A[2020] * B[2020] * C[2020]), 2021: named(A[2021] * C[2021])}
    assert printed(table_of(A, {2020: B[2020]}, C), cells) == "(1) × (2) × (3)"
    assert printed(table_of(A, B, C), cells) == ""


def test_an_input_among_calculated_cells_is_owned_up_to():
    assert printed(table_of(A, B), {2020: named(A[2020] * B[2020]), 2021: given("9")}) == "(1) × (2), or as given"


def test_a_figure_in_no_column_takes_the_name_that_the_exhibit_gives_it():
    table = table_of(A)
    table.name("the class's factor", *B.values())
    table.add("result", "Result", {year: named(A[year] * B[year]) for year in YEARS})
    assert table.equation("result", ", rounded") == "(2) = (1) × the class's factor, rounded."


def test_a_product_is_not_called_a_sum_because_the_other_rows_are_zero():
    z = by_year("0.8", "0")
    cells = {year: named(A[year] * z[year] + B[year]) for year in YEARS}
    table = table_of(A, B, z)
    table.add("result", "Result", cells)
    assert table.formula("result", of=[cells[2020]]) == "(1) × (3) + (2)"


def test_ready_rows_take_formulas_for_their_ordinary_rows_and_may_refer_to_their_total():
    whole = named(sum_product(A.values(), B.values()))
    rows = [heading_row("All"), *([str(y), A[y], named(A[y] / whole)] for y in YEARS), total_row("Total", whole)]
    table = Columns.from_rows(["Year"], rows, totals="statewide")
    table.head("ratio", "Ratio", note="From the experience.")
    table.head("index", "Index", formula=True)
    assert table.table().columns[-1].formula == "(1) ÷ statewide (1)"
    assert table.table().notes == ("(1) From the experience.",)


def test_lines_carry_on_from_the_columns_above_and_a_selection_takes_two():
    years = Columns(YEARS)
    years.add("ratio", "Ratio", A)
    years.add("weight", "Weight", B)
    years.add("claims", "Claims", C, total=(claims := named(total(C.values()))))
    mean, standard = named(sum_product(A.values(), B.values()), selected="1.4"), given("20")
    z = Scope().rounded("z", minimum(1, square_root(claims / standard)), "credibility", PERCENT)
    sheet = Worksheet(above=[years])
    sheet.add("mean", "Mean", [mean], formula=True)
    sheet.add("absent", "Absent", [None], formula=True)
    sheet.add("standard", "Standard", [standard], formula=True)
    sheet.add("z", "Credibility", [z], formula=True)
    assert [[str(cell) for cell in row.cells] for row in sheet.table().rows] == [
        ["", "Mean, as calculated", "Sum of (1) × (2)", "1.530"],
        ["(4)", "Mean", "Selected", "1.400"],
        ["(5)", "Standard", "", "20.000"],
        ["(6)", "Credibility", "√[total (3) ÷ (5)], at most 100%", "50.0%"],
    ]


def test_a_sum_that_skips_a_row_is_printed_only_if_the_row_is_set_apart():
    def formula(apart):
        years = Columns(YEARS)
        years.set_apart(apart)
        years.add("losses", "Losses", A)
        years.add("base", "Base", C)
        sheet = Worksheet(above=[years])
        sheet.add("mean", "Mean", [named(total([A[2021]]) / total([C[2021]]))])
        return sheet.formula("mean")

    assert (formula([2020]), formula([])) == ("Sum of (1) ÷ sum of (2)", "")
