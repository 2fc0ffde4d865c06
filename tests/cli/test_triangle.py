"""`filing-gen triangle` on synthetic triangles, and the averages against a plain calculation."""

import json
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from filing_gen.figures import Figure, Scope
from filing_gen.methods.averages import Average
from filing_gen.methods.development import factors_to_ultimate, link_ratios
from filing_gen.steps.conventions import adapt
from tests.support.saving import write_workbook

WIDE = "Year,12,24,36\n2016,100,150,165\n2017,200,260,273\n2018,100,190,\n2019,300,,\n"


@pytest.fixture
def triangle(run, tmp_path):
    def command(text, *options):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return run("triangle", "t.csv", *options)

    return command


@pytest.mark.parametrize(
    ("average", "factors"),
    [
        ("volume", [1.5, 438 / 410]),
        ("simple", [4.7 / 3, 1.075]),
        ("volume-2", [1.5, 438 / 410]),
        ("simple-1", [1.9, 1.05]),
        ("best-3-of-5", [4.7 / 3, 1.075]),
    ],
)
def test_each_average(triangle, average, factors):
    result = json.loads(triangle(WIDE, "--average", average, "--json").stdout)
    assert result == {"ages": [12, 24, 36], "factors": pytest.approx(factors, rel=1e-14)}


@pytest.mark.parametrize(
    "text",
    [
        WIDE.replace("Year", ""),
        WIDE.replace("12,24,36", "12 Months,24 Months,36 Months"),
        WIDE.replace("12,24,36", "1 year,2 years,3 years"),
        WIDE.replace(",\n", ",-\n").replace(",,", ",n/a,"),
        WIDE.replace("36\n", "36,48\n"),
        "Paid losses\n,Age in months,,\n" + WIDE + "Total,700,600,438\n",
        "36,AY,24,12\n,2019,,300\n,2018,190,100\n273,2017,260,200\n165,2016,150,100\n",
        "Paid,Age,Accident year\n100,12,2016\n150,24,2016\n165,36,2016\n200,12,2017\n260,24,2017\n273,36,2017\n"
        "100,12,2018\n190,24,2018\n300,12,2019\n",
        "Year ending,Valuation date,Paid\n6/30/16,6/30/16,100\n6/30/16,6/30/17,150\n6/30/16,6/30/18,165\n"
        "6/30/17,6/30/17,200\n6/30/17,6/30/18,260\n6/30/17,6/30/19,273\n6/30/18,6/30/18,100\n6/30/18,6/30/19,190\n",
    ],
)
def test_other_layouts_give_the_same_factors(triangle, text):
    assert triangle(text, "--json").stdout == triangle(WIDE, "--json").stdout != ""


def test_zero_is_not_blank(triangle):
    text = "Year,12,24\n2018,0,100\n2019,100,150\n"
    assert json.loads(triangle(text, "--average", "volume", "--json").stdout)["factors"] == [2.5]
    shown = triangle(text, "--average", "volume").stdout
    assert "2.500" in shown
    assert "n/a: the earlier amount is zero" in shown


def test_tied_ratios_lose_only_one_high_and_one_low(triangle):
    text = "Year,12,24\n" + "".join(f"{2015 + at},100,{end}\n" for at, end in enumerate((120, 120, 110, 100, 100)))
    assert json.loads(triangle(text, "--average", "best-3-of-5", "--json").stdout)["factors"] == [1.1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WIDE.replace("260", ""), "line 3, column 24: a hole in the triangle: expected an amount for 2017-12-31 at 24"),
        (WIDE.replace("2017,200", "2017,"), "expected an amount for 2017-12-31 at 12 months"),
        (WIDE.replace("190", ""), "expected an amount for 2018-12-31 at 24 months"),
        (WIDE.replace("36", "48"), "the age 36 is missing"),
        (WIDE.replace("2016", "2015"), "the year 2016 is missing"),
        (WIDE.replace("2018", "2017"), "line 4: this row repeats line 3"),
        (WIDE.replace("2019", "2019-06-30"), "expected years that end 12 months apart"),
        (WIDE.replace("36", "24 months"), "are for the same age"),
        (WIDE.replace("190,", "190,0").replace("300,,", "300,0,0"), "zeros below the latest diagonal"),
        (WIDE.replace("273", "27e"), "line 3, column 36: found '27e', expected a number"),
        ("Year,Age,Paid\n2018,12,1\n2018,24,2\n2018,12,3\n", "2018-12-31 at 12 months is given twice"),
        ("Year,Age,Paid,Incurred\n2018,12,1,2\n2018,24,2,3\n", "choose one with --amount"),
    ],
)
def test_a_fault_is_named(triangle, text, message):
    result = triangle(text)
    assert result.exit_code == 2
    assert message in result.stderr


def test_an_unknown_average_lists_the_names(triangle):
    result = triangle(WIDE, "--average", "median")
    assert result.exit_code == 2
    assert "best-3-of-5" in result.stderr


def test_a_mistyped_amount_is_queried_and_json_stays_clean(triangle):
    result = triangle(WIDE.replace("190", "1900"), "--json")
    assert "line 4, column 24: the link ratio 24:12 of the year ending 2018-12-31 is 19.000" in result.stderr
    assert json.loads(result.stdout)["factors"][0] == 2310 / 400
    assert triangle(WIDE).stderr == ""


def test_a_sheet_of_a_workbook(run, tmp_path):
    sheets = {name: [["Year", 12, 24], [2018, 100, end]] for name, end in (("paid", 150), ("incurred", 110))}
    write_workbook(tmp_path / "tables.xlsx", sheets)
    assert json.loads(run("triangle", "tables.xlsx", "--sheet", "Incurred", "--json").stdout)["factors"] == [1.1]


def plain_average(name, pairs):
    kind, _, count = name.partition("-")
    pairs = pairs[-(5 if kind == "best" else int(count or 99)) :]
    if kind == "volume":
        return Fraction(sum(end for _, end in pairs), sum(start for start, _ in pairs))
    ratios = [Fraction(end, start) for start, end in pairs]
    if kind == "best":
        ratios = sorted(ratios)[1:4] if len(ratios) == 5 else ratios[-3:]
    return sum(ratios) / len(ratios)


@settings(derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.lists(st.integers(1, 10**9), min_size=3, max_size=3), min_size=1, max_size=8),
    st.sampled_from(["volume", "simple", "volume-3", "simple-2", "best-3-of-5"]),
)
def test_averages_and_factors_agree_with_exact_fractions(rows, name):
    triangle = {
        date(2000 + at, 12, 31): {12 * n: Figure(Decimal(amount)) for n, amount in enumerate(row, 1)}
        for at, row in enumerate(rows)
    }
    scope = adapt(Scope(), unrounded=True)
    links = link_ratios(scope, triangle, Average.named(name))
    first, second = (plain_average(name, [row[at : at + 2] for row in rows]) for at in (0, 1))
    factors = factors_to_ultimate(scope, links.averages, 36, 1)
    assert [float(f.value) for f in factors.values()] == pytest.approx([first * second, second, 1], rel=1e-12)
