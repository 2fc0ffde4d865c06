"""The formula language: what it gives, what it refuses, and that no text can do anything else."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from filing_gen.figures import Figure, FilingError, FormulaWriter, Origin, Source
from filing_gen.formulas import FormulaError, as_figure, parse
from filing_gen.formulas.parsing import DEEPEST, LONGEST

VALUES = {
    "credit": "0.15",
    "statewide.change": "-0.062",
    "losses.2019": "1200",
    "[Coverage A]": "247000",
    "[Nothing]": "0",
    "[Territory]": "5",
}
TEXTS = {"[Construction]": "Frame", "[Alarm]": "Y", "[Pool]": "no", "[Zone]": "5A", "[Blank]": ""}


def value_of(reference):
    if str(reference) in TEXTS:
        return TEXTS[str(reference)]
    if str(reference) not in VALUES:
        raise FilingError(f"{reference} is unknown")
    return Figure(Decimal(VALUES[str(reference)]), origin=Origin.INPUT)


def figure(text):
    return as_figure(parse(text, Source("manual.yaml", 7)), value_of)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("=1 + 2 * 3", "7"),
        ("(1 + 2) * 3 - 4 / 8", "8.5"),
        ("10 - 2 - 3", "5"),
        ("-2^2", "4"),
        ("2^3^2", "64"),
        ("2^-1", "0.5"),
        ("5% * (1 - 21%)", "0.0395"),
        ("[Territory]%", "0.05"),
        ("2 × 3 − 8 ÷ 2", "2"),
        ("1 - min(25%, credit + 20%)", "0.75"),
        ("MAX(0,100-credit)", "99.85"),
        ("SUM(1, 2, losses.2019)", "1203"),
        ("ABS(statewide.change) <= 5%", "0"),
        ("ROUND(2.675, 2)", "2.68"),
        ("ROUND(-0.5, 0)", "-1"),
        ("ROUND([Coverage A], -4)", "250000"),
        ("ROUNDUP([ Coverage A ] / 10000, 0)", "25"),
        ("ROUNDDOWN(1.99, 1)", "1.9"),
        ("IF(credit>1,100,200)", "200"),
        ('IF([Construction] = "frame", 1.1, 1)', "1.1"),
        ('IF("Masonry" <> [Construction], 1.1, 1)', "1.1"),
        ('IF([Territory] = "05", 1, 2)', "1"),
        ("IF([Zone] = 5, 1, 2)", "2"),
        ('IF([Blank] = "", 1, 2)', "1"),
        ("IF(AND([Alarm], NOT([Pool]), credit), 1, 2)", "1"),
        ('IF(OR([Pool] = TRUE, [Alarm] <> "Yes"), 1, 2)', "2"),
        ("IF([Nothing] = 0, 1, 5 / [Nothing])", "1"),
        ("(credit > 0) + (credit > 1)", "1"),
        ("0.1 + 0.2 = 0.3", "1"),
    ],
)
def test_a_formula_gives_what_a_spreadsheet_would(text, expected):
    assert figure(text).value == Decimal(expected)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("1 - MIN(25%, credit)", "1-MIN(0.25,0.15)"),
        ("-credit^2", "(-0.15)^2"),
        ("SUM(credit > 0, 1)", "SUM(IF(0.15>0,1,0),1)"),
        ('IF([Construction] <> "Frame", 2, credit * 3)', "0.15*3"),
        ("IF([Nothing] > 0, 5 / [Nothing], 1)", "IF(NOT(0>0),1,NA())"),
    ],
)
def test_the_workbook_gets_a_formula_that_means_the_same(text, written):
    assert FormulaWriter().formula(figure(text)) == written


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "ends too soon"),
        ("MIN(1, 2", "ends too soon"),
        ("1 + * 2", r"from '\* 2', at character 5"),
        ("$50 * 2", "without its dollar sign"),
        ("1,000 * 2", "without commas"),
        ("MIN(credit, 1,500)", "has 1,500. Write a number without commas, or two numbers"),
        ("IF([Coverage A] > 250,000, 1, 2)", "has 250,000"),
        ("Coverage A / 1000", "goes in square brackets"),
        ("[Construction] = 'Frame'", "straight double quotes"),
        ("1 < credit < 2", "cannot be read"),
        ("VLOOKUP(1, 2)", "unknown function VLOOKUP"),
        ("IF(credit > 1, 2)", "gives IF 2 arguments, and it takes 3"),
        ("SUM()", "takes at least 1"),
        ("ROUND(1.5, credit)", "places as a whole number"),
        ('"5" + 1', "Text can only be compared"),
        ("[Construction] * 2", r"needs a number for \[Construction\], which is 'Frame'"),
        ("IF([Zone], 1, 2)", "needs Yes or No"),
        ("1 / [Nothing]", "divides by zero"),
        ("statewide.change ^ 0.5", "has no value"),
        ("9^9^9^9", "over 100 digits"),
        ("1" + "+1" * DEEPEST, "operations deep"),
        ("1" * (LONGEST + 1), "the most is 2,000"),
        ("__import__('os')", "cannot be read"),
        ("1; DROP TABLE book", "cannot be read"),
    ],
)
def test_a_bad_formula_is_refused_with_its_place(text, said):
    with pytest.raises(FormulaError, match=f"^manual.yaml, line 7: the formula '.*{said}"):
        figure(text)


PIECES = [*VALUES, *TEXTS, *'+-*/^%(),<>=" []', "IF(", "MIN(", "ROUND(", "AND(", "TRUE", "0", "9", "1e99", ".5", '"a"']


@settings(max_examples=1500, deadline=None, derandomize=True)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_a_value_or_a_clear_error(text):
    try:
        assert figure(text).value.is_finite()
    except FilingError as error:
        assert len(str(error)) < 400


@pytest.mark.parametrize("piece", ["(", "-", "ABS(", "IF(1,1,", "2^", "[", '"'])
def test_the_longest_nest_cannot_exhaust_the_stack(piece):
    times = (LONGEST - 1) // (len(piece) + 1)
    text = piece * times + "1" + ")" * times * piece.count("(")
    if piece == "(":
        assert figure(text).value == 1
    else:
        with pytest.raises(FormulaError):
            figure(text)


def _joined(parts):
    (left, a), sign, (right, b) = parts
    if sign in ("MIN", "MAX"):
        return f"{sign}({left}, {right})", min(a, b) if sign == "MIN" else max(a, b)
    if sign == "IF":
        return f"IF({left} < {right}, {right}, -({left}))", b if a < b else -a
    return f"({left} {sign} {right})", {"+": a + b, "-": a - b, "*": a * b}[sign]


SUMS = st.recursive(
    st.integers(0, 999).map(lambda number: (f"{number}%", Fraction(number, 100))),
    lambda inner: st.tuples(inner, st.sampled_from(["+", "-", "*", "MIN", "MAX", "IF"]), inner).map(_joined),
    max_leaves=6,
)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(SUMS)
def test_a_random_formula_equals_the_same_sum_in_fractions(case):
    text, expected = case
    assert Fraction(figure(text).value) == expected
