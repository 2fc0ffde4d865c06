"""Every row and column of a table is read, or is named as not read."""

import json
from decimal import Decimal

import pytest

import filing_gen
from filing_gen.inputs.tables.account.profile import CATEGORIES, DATES, NUMBERS, profile_of
from tests.support.filings import copy_states
from tests.support.review_page import Written
from tests.support.small_company import YEARS, incurred
from tests.sweeps import additions

COMMON = """format: 1
program: Synthetic
state: OH
state_name: Ohio
filing_id: T-1
filer: {name: Example Mutual}
date: 2024-06-01
"""
COMPANY = """line: company
evaluation_date: 2023-12-31
trend_date: 2025-01-01
trend: {loss: 0%}
expense: {variable: 25%, profit: 5%}
"""
RATES = "rates: {base: 500}\n"
ADOPTION = """line: adoption
effective_date: 2024-10-01
multiplier: {current: 1.400, modification: 1.000, expenses: {profit: 5%}}
"""
EXPERIENCE = """Year ending,Earned premium,Losses,Development factor
2021-12-31,1000000,700000,1.02
2022-12-31,1100000,720000,1.10
2023-12-31,1200000,660000,1.35
"""
LOSS_COSTS = "Class,Current loss cost,Revised loss cost,Exposure\n1010,4.10,4.45,900\n2020,7.25,7.60,1300\n"
LEVELS = "Variable,Level,Current,Exposure,Indicated\n"
TERRITORIES = "Territory,North,1.00,1000,1.00\nTerritory,South,1.50,1000,1.80\n"
USES = "Use,Pleasure,1.00,1500,1.00\nUse,Business,1.20,500,1.20\n"
HISTORY = "State,Effective date,Change\nOH,2021-07-01,4%\nKY,2022-03-01,12%\nOhio,2023-01-01,5%\nIN,2023-06-01,8%\n"


@pytest.fixture
def filing(tmp_path):
    def calculate(settings, **tables):
        (folder := tmp_path / f"filing{len(list(tmp_path.iterdir()))}").mkdir()
        (folder / "filing.yaml").write_text(COMMON + settings)
        for name, text in tables.items():
            (folder / f"{name}.csv").write_text(text)
        return filing_gen.calculate(folder)

    return calculate


@pytest.fixture
def company(filing):
    return lambda more="", **tables: filing(COMPANY + more, **{"experience": EXPERIENCE} | tables)


def codes(calculation):
    return [finding.code for finding in calculation.findings]


def left_out(calculation, table):
    return {rows.why: list(rows.lines) for rows in calculation.filing.files.accounts[table].left_out}


def expenses(shares):
    rows = [
        f"{category},{year},{premium * percent // 100},{premium}"
        for year, premium in ((2021, 1_000_000), (2022, 1_100_000), (2023, 1_200_000))
        for category, percent in shares.items()
    ]
    return "\n".join(["Category,Year,Expenses,Premium", *rows])


@pytest.mark.parametrize(
    ("heading", "cells", "holds"),
    [
        ("Experience mod", "0.9|1.1|", NUMBERS),
        ("Notes", "1.35|0.82", NUMBERS),
        ("Cancelled", "|3/1/2023|2023-04-01 10:30:00", DATES),
        ("Type", "Payment|Reserve|Payment", CATEGORIES),
        ("Transaction description", "Payment|Reserve|Payment", CATEGORIES),
        ("Description", "|".join(["Payment", "Reserve", "Recovery"] * 10), CATEGORIES),
        ("Proposed territory", "North|South|West", CATEGORIES),
        ("Program", "Standard|Preferred", CATEGORIES),
        ("InsuredName", "Acme|Acme|Birch|Birch", ""),
        ("Who", "Acme|Birch|Cedar", ""),
        ("Why", "as agreed with the department|as agreed with the department", ""),
        ("Obs", "1|2|3", ""),
        ("Unused", "NA|NA|-", ""),
    ],
)
def test_what_a_column_holds(heading, cells, holds):
    assert profile_of(heading, cells.split("|")).holds == holds


def test_an_unread_column_of_numbers_is_a_warning_until_it_is_confirmed(company):
    levels = "Variable,Level,Current,Exposure,Proposed,Note\nTerritory,A,1,1200,1,ok\nTerritory,B,1.2,700,1.35,ok\n"
    (warning,) = company(RATES, relativities=levels).findings
    assert warning.code == "unused-column" and "'Proposed'" in warning.message and "Selected" in warning.message
    confirmed = company(f"{RATES}confirmed: [{warning.confirm}]", relativities=levels)
    assert not confirmed.findings
    assert confirmed.filing.files.accounts["relativities"].columns_unused == ["Proposed", "Note"]


def test_a_column_without_a_heading_is_named(company):
    history = "Effective date,Change,,\n2021-07-01,4%,,A\n2022-03-01,2%,,B\n2023-01-01,5%,,A\n"
    (warning,) = company(rate_history=history).warnings
    assert "the column 'D (no heading)' ('A', 'B') is not used" in warning


def test_only_the_filings_own_state_is_read(company):
    mixed = company(rate_history=HISTORY)
    assert round(mixed.figures["indication.change"].value, 6) == Decimal("-0.014995")
    assert left_out(mixed, "rate_history") == {"of other states, by the column 'State'": [3, 5]}
    assert not mixed.findings


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("KY", "All", "chosen-state"),
        ("KY", "KY/OH", "chosen-state"),
        ("KY", "", "rows-without-state"),
        ("KY", "NULL", "rows-without-state"),
        ("KY", "0H", "unknown-state"),
        ("State", "Carrier", "added-segments"),
        ("State", "Peril", "added-segments"),
    ],
)
def test_rows_that_may_or_may_not_be_the_filings_are_warned_of(company, old, new, code):
    assert codes(company(rate_history=HISTORY.replace(old, new))) == [code]


@pytest.mark.parametrize("missing", ["", "NULL", "NA", "."])
def test_a_row_with_no_state_is_read_with_a_warning_beside_the_states_own_alone(company, missing):
    read = company(rate_history=f"State,Effective date,Change\nOhio.,2021-07-01,4%\n{missing},2023-01-01,5%\n")
    assert round(read.figures["indication.change"].value, 6) == Decimal("-0.014995")
    assert codes(read) == ["rows-without-state"]


def test_an_error_under_state_is_refused(company):
    with pytest.raises(filing_gen.FilingError, match="line 3, State: found the Excel error #REF!"):
        company(rate_history=HISTORY.replace("KY", "#REF!"))


@pytest.mark.parametrize("label", ["Multistate", "TX"])
def test_a_sum_that_is_left_out_is_not_said_to_count(company, label):
    headings, *rows = EXPERIENCE.splitlines()
    lines = [f"State,{headings}"]
    for row in rows:
        day, premium, losses, factor = row.split(",")
        for state, times in (("OH", 1), ("KY", 2), (label, 3)):
            lines.append(f"{state},{day},{int(premium) * times},{int(losses) * times},{factor}")
    mixed = company(experience="\n".join(lines))
    assert mixed.figures["indication.change"].value == company().figures["indication.change"].value
    assert not any("counts beside them" in warning for warning in mixed.warnings)


def test_the_rows_of_another_state_alone_are_warned_of(company):
    assert codes(company(rate_history="State,Effective date,Change\nKY,2021-07-01,4%\n")) == ["another-state"]


def test_two_companies_years_are_refused_with_the_column_that_tells_them_apart(company):
    headings, *rows = EXPERIENCE.splitlines()
    both = "\n".join([f"Company,{headings}", *(f"{name},{row}" for name in "AB" for row in rows)])
    with pytest.raises(filing_gen.FilingError, match="The column 'Company' has several companies"):
        company(experience=both)


def test_the_loss_costs_of_several_states_or_companies_are_not_added(filing):
    rows = ",Class,Current loss cost,Revised loss cost,Exposure\nOH,1,4.00,4.40,900\nKY,1,2.00,4.00,700\n"
    own = filing(ADOPTION, loss_costs=f"State{rows}", expenses=expenses({"General": 21}))
    assert own.filing.files.accounts["loss_costs"].rows == 1 and not own.findings
    mixed = filing(ADOPTION, loss_costs=f"Carrier{rows}", expenses=expenses({"General": 21}))
    assert codes(mixed) == ["added-segments"]


@pytest.mark.parametrize(
    "shares",
    [
        {"Commission": 12, "General": 6, "Taxes": 3, "Total expenses": 21},
        {"Total": 21, "Commission": 12, "General": 6, "Taxes": 3},
        {"Commission": 12, "Other": 2, "Total acquisition": 14, "General": 4, "Taxes": 3, "Grand total": 21},
        {"Commission": 12, "General": 6, "Taxes": 3, "": 21},
        {"Total": 21},
    ],
)
def test_a_total_of_expenses_counts_once(filing, shares):
    adopted = filing(ADOPTION, loss_costs=LOSS_COSTS, expenses=expenses(shares))
    assert adopted.figures["multiplier.formula"].value == Decimal("1.351")  # 1 / (1 - 21% - 5%)
    assert adopted.filing.files.accounts["expenses"].rows % 3 == 0 and not adopted.findings


def test_a_total_that_does_not_add_up_is_left_out_and_queried(filing):
    adopted = filing(ADOPTION, loss_costs=LOSS_COSTS, expenses=expenses({"General": 18, "Taxes": 3, "Total": 25}))
    assert adopted.figures["multiplier.formula"].value == Decimal("1.351")
    assert codes(adopted) == ["doubtful-total"] * 3


def test_a_sum_under_a_name_of_its_own_is_queried(filing):
    shares = {"Commission": 12, "General": 6, "Taxes": 3, "Underwriting": 21}
    (warning,) = filing(ADOPTION, loss_costs=LOSS_COSTS, expenses=expenses(shares)).warnings
    assert "line 5: the row 'Underwriting' is the sum of other rows" in warning


@pytest.mark.parametrize(
    "shares",
    [
        {"Commission": 15, "General": 7, "Other": 2, "Taxes": 3, "Acquisition": 17},
        {"Acquisition": 17, "Commission": 11, "General": 8, "Other": 2, "Taxes": 1, "Brokerage": 4},
    ],
)
def test_the_sum_of_a_few_rows_is_queried_whatever_their_order(filing, shares):
    warnings = filing(ADOPTION, loss_costs=LOSS_COSTS, expenses=expenses(shares)).warnings
    assert any("the row 'Acquisition' is the sum of other rows" in warning for warning in warnings)


def test_round_amounts_that_add_up_in_one_year_alone_are_not_queried(filing):
    shares = expenses({"Commission": 15, "General": 7, "Other": 2, "Taxes": 3, "Fees": 1})
    shares = shares.replace("Fees,2022,11000", "Fees,2022,12500").replace("Fees,2023,12000", "Fees,2023,13700")
    assert not filing(ADOPTION, loss_costs=LOSS_COSTS, expenses=shares).warnings


@pytest.mark.parametrize(
    ("first", "second", "warned"),
    [
        ("Territory,Total,1.25,2000,1.25", "Use,Total,1.05,2000,1.05", 0),
        ("Territory Total,,,2000,", "Use Total,,,2000,\nGrand Total,,,4000,", 0),
        ("Territory,,1.25,2000,1.4", "Use,,1.05,2000,1.05", 0),
        ("Territory,All,1.25,2000,1.25", "Use,Combined,1.05,2000,1.05", 2),
    ],
)
def test_a_total_under_a_variables_levels_is_no_level(company, first, second, warned):
    rated = company(RATES, relativities=f"{LEVELS}{TERRITORIES}{first}\n{USES}{second}\n")
    assert rated.figures["base_rate.off_balance"].value == Decimal("1.12")  # (1.00 + 1.80) / (1.00 + 1.50)
    assert codes(rated) == ["doubtful-total"] * warned


@pytest.mark.parametrize(
    ("levels", "warned"),
    [
        ({"North": 500, "South": 300, "West": 200}, False),
        ({"Low": 250, "Average": 500, "High": 250}, False),
        ({"Named": 250, "All risk": 500, "Basic": 250}, False),
        ({"North": 300, "South": 200, "West": 500}, True),
        ({"Partial": 700, "Total loss": 100, "None": 300}, True),
    ],
)
def test_a_true_level_stays_though_it_looks_like_a_total(company, levels, warned):
    rows = "".join(f"Tier,{level},1.00,{exposure},1.00\n" for level, exposure in levels.items())
    rated = company(RATES, relativities=LEVELS + rows)
    assert rated.filing.files.accounts["relativities"].rows == 3
    assert ("doubtful-total" in codes(rated)) is warned


def test_a_row_of_all_years_is_known_by_its_sum(company):
    summed = company(experience=f"Synthetic experience\n{EXPERIENCE}2021 to 2023,3300000,2080000,\n")
    assert summed.figures["indication.change"].value == company().figures["indication.change"].value
    assert left_out(summed, "experience") == {"above the headings": [1], "totals of other rows": [6]}


def long_triangle(**sizes):
    cells = [(year, age) for year in YEARS for age in range(1, 2025 - year)]
    rows = [
        f"{name},{year},{12 * age},{size * incurred(year, age)}" for name, size in sizes.items() for year, age in cells
    ]
    return "\n".join(["Company,Accident year,Age,Losses", *rows])


@pytest.mark.parametrize(("label", "times", "warnings"), [("Total", 3, []), ("Group", 6, ["doubtful-total"])])
def test_a_total_among_the_companies_of_a_triangle(company, label, times, warnings):
    developed = company(
        "development: {tail: 1.000}\ntriangles: {loss_triangle: {sum_over: Company}}",
        experience=f"Year ending,Earned premium\n2022,{times * 900_000}\n2023,{times * 900_000}",
        loss_triangle=long_triangle(A=1, B=2, **{label: 3}),
    )
    latest = developed.filing.tables_read["loss_triangle"].amounts
    assert latest[max(latest)][12].value == times * incurred(2023, 1)
    assert codes(developed) == warnings


def test_check_and_the_review_page_give_the_account(company, run):
    calculation = company(rate_history=HISTORY.replace("Change", "Change,Note").replace("%", "%,ok"), notes="a,b\n1,2")
    folder = calculation.filing.folder
    said = run("check", folder, "--verbose").stdout
    assert "experience.csv: 3 rows read, and every column." in said and "notes.csv: not used." in said
    assert "Rows left out, of other states, by the column 'State': 2 (lines 3, 5).\n  Columns unused: Note." in said
    assert "rows read" not in run("check", folder).stdout
    tables = {
        table["table"]: table for table in json.loads(run("check", folder, "--json", "--verbose").stdout)["tables"]
    }
    assert (tables["rate_history"]["rows_read"], tables["rate_history"]["columns_unused"]) == (2, ["Note"])
    page = Written(calculation).pages["review:tables"]
    assert "2 (lines 3, 5)" in page and ">Note<" in page and "notes.csv" in page


def test_rows_that_the_line_passes_over_are_named(tmp_path):
    folder = copy_states(tmp_path) / "MT/CF-2020-RLA1"
    headings, first, *rest = (folder / "group_1_experience.csv").read_text().splitlines()
    (folder / "group_1_experience.csv").write_text("\n".join([headings, f"2014{first[4:]}", first, *rest]))
    assert left_out(filing_gen.calculate(folder), "group_1_experience") == {"not called for by the calculation": [2]}


def test_no_addition_to_a_samples_table_passes_in_silence(tmp_path):
    results = list(additions.sweep(copy_states(tmp_path), ["SC/CA-2021-RZRLC", "XX/HO-2017"], seed=7, most=5))
    assert len(results) > 60
    assert [(edit.table, edit.what, result) for *_, edit, result in results if result.startswith("MISSED")] == []
