"""Triangles from synthetic claim rows, against sums made claim by claim."""

import random
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import duckdb
import pytest

from filing_gen.inputs import InputError, read_triangle, schema, size_limits
from filing_gen.inputs.settings.triangle_source import TriangleRequest, TriangleSource
from filing_gen.inputs.tables.table_files import read_table
from tests.support.saving import write_workbook

HEADINGS = ["Claim number", "State", "Accident date", "Transaction date", "Amount"]
HEADING_LINE = ",".join(HEADINGS)


def transactions():
    chance = random.Random(1)
    for claim in range(500):
        accident, state = date(2018, 1, 1) + timedelta(chance.randrange(1461)), chance.choice(["MT", "WY"])
        for _ in range(4):
            if (day := accident + timedelta(chance.randrange(900))) <= date(2021, 12, 31):
                yield f"C{claim}", state, accident, day, Decimal(chance.randrange(-100_000, 500_000)) / 100


ROWS = list(transactions())


def by_claim(limit=10**9, states=("MT", "WY"), month=12):
    right = {}
    for year in range(2018, 2022):
        for valued in range(year, 2022):
            totals, end = Counter(), date(valued, month, 31)
            for claim, state, accident, day, amount in ROWS:
                if accident.year == year and day <= end and state in states:
                    totals[claim] += amount
            right[year, 12 * (valued - year) + month] = sum(min(total, limit) for total in totals.values())
    return right


def read(path, request=None, **source):
    table = read_table(path, path.name, schema.triangle("", ""))
    table = replace(table, request=request or TriangleRequest(TriangleSource(**source)))
    found = {(end.year, age): amount.value for end, row in read_triangle(table).items() for age, amount in row.items()}
    return found, table.remarks


def saved(folder, cells=lambda row: ",".join(map(str, row)), headings=HEADING_LINE, encoding="utf-8"):
    (folder / "t.csv").write_text("\n".join([headings, *map(cells, ROWS)]) + "\n", encoding=encoding)
    return folder / "t.csv"


@pytest.fixture(params=["whole", "large"])
def size(request, monkeypatch):
    if request.param == "large":
        monkeypatch.setattr(size_limits, "HELD_BYTES", 1000)


def test_transactions_are_summed_exactly_and_limited_by_claim(tmp_path, size):
    assert read(saved(tmp_path), sum_over="State") == (by_claim(), [])
    assert read(saved(tmp_path), limit="5,000", where={"State": "wy"})[0] == by_claim(5000, ["WY"])


def test_the_notation_of_any_table_holds(tmp_path, size):
    def american(row):
        amount = f"(${-row[4]:,})" if row[4] < 0 else f"${row[4]:,}"
        return f'{row[0]},é,{row[2]:%m/%d/%Y},{row[3]:%d%b%Y},"{amount}"'

    def european(row):
        return f"{row[0]};é;{row[2]:%d.%m.%Y};{row[3]:%d.%m.%Y};" + str(row[4]).replace(".", ",")

    assert read(saved(tmp_path, american, "Payments\n\n" + ",".join(HEADINGS), "cp1252"))[0] == by_claim()
    assert read(saved(tmp_path, european, ";".join(HEADINGS), "utf-16"))[0] == by_claim()


def test_parquet_and_workbooks(tmp_path, size):
    duckdb.read_csv(str(saved(tmp_path))).write_parquet(str(tmp_path / "t.parquet"))
    write_workbook(tmp_path / "t.xlsx", {"Data": [HEADINGS, *([*row[:4], float(row[4])] for row in ROWS)]})
    for name in ("t.parquet", "t.xlsx"):
        assert read(tmp_path / name, limit=4000)[0] == by_claim(4000)


def test_a_filing_values_whole_years_on_its_evaluation_date(tmp_path):
    request = TriangleRequest(setting="triangles.t", period="year", evaluation_date=date(2021, 3, 31))
    assert read(saved(tmp_path), request)[0] == {key: total for key, total in by_claim(month=3).items() if key[1] > 12}


def test_transactions_that_stop_in_march_are_not_a_whole_year(tmp_path):
    found, remarks = read(saved(tmp_path, lambda row: ",".join(map(str, row)) if row[3] < date(2021, 4, 1) else ""))
    assert found == by_claim(month=3)
    assert "taken as valued on 2021-03-31" in remarks[-1]


def test_an_extract_of_recent_transactions_is_queried(tmp_path):
    remarks = read(saved(tmp_path, lambda row: ",".join(map(str, row)) if row[3].year > 2019 else ""))[1]
    assert "accidents go back to the period ending 2018-12-31" in remarks[-1]


def test_a_filing_names_a_faulty_source(run, mine):
    key = "triangles.otc_triangle"
    assert "expected a limit in whole dollars" in run("check", mine, "--set", f"{key}.limit=5%").stderr
    assert f"{key}.file: no folder of the filing has" in run("check", mine, "--set", f"{key}.file=x.csv").stderr
    assert "Is it otc_triangle?" in run("check", mine, "--set", "triangles.otc_triangel.incremental=true").stderr


def test_totals_of_each_claim_at_each_valuation(tmp_path):
    text = "Claim,Accident year,Valuation date,Incurred\n1,2020,2020-12-31,50\n1,2020,2021-12-31,150\n"
    (path := tmp_path / "t.csv").write_text(text + "2,2020,2021-12-31,30\n3,2021,2021-12-31,120\n")
    assert read(path, limit=100)[0] == {(2020, 12): 50, (2020, 24): 130, (2021, 12): 100}
    path.write_text(text + "2,2020,2020-12-31,30\n")
    with pytest.raises(InputError, match="the claim '2' is missing from a later"):
        read(path)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("C1,MT,2020-02-30,2020-05-01,5", "Accident date: found '2020-02-30', expected a date that exists"),
        ("CX,MT,2020-06-01,2020-05-01,5", "Transaction date: found a date before the accident's"),
        ("CX,MT,2020-02-01,2020-05-01,5O", "Amount: found '5O', expected a number"),
        ("CX,MT,2020-02-01,2020-05-01,", "Amount: found an empty cell"),
        (",MT,2020-02-01,2020-05-01,5", "Claim number: found an empty cell"),
        ("1.2E+11,MT,2020-02-01,2020-05-01,5", "a spreadsheet has shortened"),
        ("C1,MT,2017-02-01,2020-05-01,5", "the claim 'C1' is in two accident periods"),
        ("CX,MT,2020-02-01,2020-05-01,5,000", "quotation marks"),
    ],
)
def test_a_bad_row_is_named(tmp_path, size, row, message):
    with (path := saved(tmp_path)).open("a") as file:
        file.write(row + "\n")
    with pytest.raises(InputError, match=f"line {len(ROWS) + 2}.*{message}"):
        read(path, limit=100)


def test_rows_of_several_states_or_kinds_are_not_added_in_silence(run, tmp_path, size):
    assert "'State' has several states ('MT', 'WY')" in read(saved(tmp_path))[1][0]
    kinds = {"MT": "Payment", "WY": "Reserve"}
    saved(tmp_path, lambda row: ",".join(map(str, [*row, kinds[row[1]]])), f"{HEADING_LINE},Type")
    assert "'Type' ('Payment', 'Reserve') is not used" in run("triangle", "t.csv", "--sum-over", "State").stderr


def test_a_filing_takes_its_own_states_claims(tmp_path, size):
    table = read_table(saved(tmp_path), "t.csv", schema.triangle("", ""))
    table.account.state = ("WY", "Wyoming")
    found = {(end.year, age): own.value for end, row in read_triangle(table).items() for age, own in row.items()}
    assert found == by_claim(states=["WY"]) and [warning.code for warning in table.warnings] == ["chosen-state"]


def test_a_total_under_a_further_column_is_left_out_only_if_it_adds_up(tmp_path, size):
    def with_its_total(row):
        parts = {"Loss": row[4] - 10, "Expense": 10, "Total": row[4]}
        return "\n".join(",".join(map(str, [*row[:4], amount, part])) for part, amount in parts.items())

    assert read(saved(tmp_path, with_its_total, f"{HEADING_LINE},Part"))[0] == by_claim()
    damage = {"MT": "Total", "WY": "Partial"}
    path = saved(tmp_path, lambda row: ",".join(map(str, [*row, damage[row[1]]])), f"{HEADING_LINE},Damage")
    assert read(path)[0] == by_claim()


def test_where_keeps_look_alike_codes_apart(tmp_path, size):
    path = saved(tmp_path, lambda row: ",".join(map(str, row)).replace("MT", "01").replace("WY", "1"))
    found, remarks = read(path, where={"State": "01"})
    assert found == by_claim(states=["MT"]) and "the rows of '1' under 'State' are left out" in remarks[0]


def test_one_triangles_choice_does_not_answer_for_another_from_the_same_file(tmp_path):
    table = read_table(saved(tmp_path), "t.csv", schema.triangle("", ""))
    read_triangle(replace(table, request=TriangleRequest(TriangleSource(where={"State": "MT"}))))
    read_triangle(table)
    assert [warning.code for warning in table.warnings] == ["added-segments"]
