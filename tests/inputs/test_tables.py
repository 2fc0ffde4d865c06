"""One table, in synthetic files that are saved well and badly."""

import csv
import io
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from filing_gen.inputs import InputError, size_limits
from filing_gen.inputs.schema import AMOUNT, DATE, FACTOR, NUMBER, RATE, TEXT, TableSpec, code
from filing_gen.inputs.tables.table_files import read_table
from tests.support.saving import write_workbook

COLUMNS = {
    "Class": code(4),
    "Name": TEXT,
    "Day": DATE,
    "Losses": AMOUNT,
    "Cost": NUMBER,
    "Factor": FACTOR,
    "Change": RATE,
}
SPEC = TableSpec("t", "", COLUMNS)


def read(tmp_path, content, spec=SPEC):
    path = tmp_path / "t.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(path, "t.csv", spec)


def numbers(table, column):
    return [str(row.number(column).value) for row in table.rows]


def test_codes_are_text_and_get_back_the_zeros_that_excel_drops(tmp_path):
    table = read(tmp_path, 'Class,Name\n0074,a\n010,b\nNO,c\n75,d\n76.0,e\n"=""0077""",f\n1E5,g\n')
    assert list(table.by_code("Class", 4)) == ["0074", "0010", "NO", "0075", "0076", "0077", "1E5"]
    assert table.rows[1].code("Class") == "010"


@pytest.mark.parametrize(
    ("content", "column", "expected"),
    [
        ("Class;Cost\n1;1,234\n2;0,5\n", "Cost", ["1.234", "0.5"]),
        ("Class;Cost\n1;1,234\n2;0.5\n", "Cost", ["1234", "0.5"]),
        ("Class;Cost\n1;1.234\n2;1.234,5\n", "Cost", ["1234", "1234.5"]),
        ("Class;Factor\n1;1,234\n2;1\n", "Factor", ["1.234", "1"]),
        ("Class;Factor\n1;1.234\n2;1\n", "Factor", ["1.234", "1"]),
        ("Class;Losses\n1;$1,234\n2;5\n", "Losses", ["1234", "5"]),
        ("Class\tLosses\n1\t1,234\n2\t5\n", "Losses", ["1234", "5"]),
        ("Class\tCost\n1\t1.234\n2\t5\n", "Cost", ["1.234", "5"]),
        ('Class,Cost\n1,"1,234"\n2,0.70\n', "Cost", ["1234", "0.7"]),
        ("sep=;\nClass;Cost\n1;2,5\n", "Cost", ["2.5"]),
        ('Class,Name,Cost\n1,"a; b; c",2\n2,"d; e",3\n', "Cost", ["2", "3"]),
        ("Class,Cost,\n1,2,checked\n2,3,\n\nSource: the statistical plan\n", "Cost", ["2", "3"]),
        ("Class,Cost,,\n1,2,,99\n2,3,,\n,5,,\n", "Cost", ["2", "3"]),
        ("Class,Cost\n1,2\nClass,Cost\n2,3\nGrand total,5\n", "Cost", ["2", "3"]),
        ("Class,Name,Cost\n1,Shops,2\n2,Total,3\n", "Cost", ["2", "3"]),
        ("Class,Name,Cost\n1,Shops,2\nAB,Note: closed,3\n", "Cost", ["2", "3"]),
        ("Class,Cost\n1,2\n".encode("utf-16-be"), "Cost", ["2"]),
        ("Class,Cost\r\r\n1,2\r\r\n\x1a", "Cost", ["2"]),
    ],
)
def test_what_can_be_read_one_way_is_read(tmp_path, content, column, expected):
    assert numbers(read(tmp_path, content), column) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Class;Cost\n1;1,234\n2;5\n", "line 2, Cost: found '1,234', which could be 1.234 or 1234"),
        ("Class;Cost\n1;1.234\n2;5\n", "which could be 1.234 or 1234"),
        ("Class;Cost\n1;1,5\n2;2,5\n3;3.5\n", "line 4, Cost: found '3.5', expected a number with a decimal comma"),
        ('Class,Cost\n1,1234\n2,"12,34"\n', "line 3, Cost: found '12,34', expected a number with a decimal point"),
        ("Class,Cost\n1,1,234\n", "line 2: found 3 cells under 2 headings"),
        ("Class,Cost,Name\n1,1,234,\n2,5,\n", "line 2: found 4 cells under 3 headings"),
        ('Class,Name,Cost\n1,"Shops,2\n2,Offices,3\n', "line 2: found a quotation mark that is never closed"),
        ("Class,Cost,cost\n1,2,3\n", "the heading 'cost' is given twice, in columns B and C"),
        ("Class,,Cost\n1,2,3\n", "line 2: found '2' in a column that has no heading"),
        ("Class,Costs\n1,2\n", "the column 'Cost' is missing. Is 'Costs' meant to be it?"),
        ("Class,Cost\n1,\n", "line 2, Cost: found an empty cell, expected a number"),
        ("Class,Cost\n", "expected a row of headings and at least one row of data"),
        ("", "expected a row of headings and at least one row of data"),
        ("Class,Name,Cost\n1,é,2\n".encode() + b"2,\xe9,3\n", "line 3: found a character that is not UTF-8"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "expected text saved as"),
        (b"PK\x03\x04 damaged", "not readable as a workbook"),
        (b"\xd0\xcf\x11\xe0 old", "not readable as a workbook"),
    ],
)
def test_what_is_unclear_gets_a_message_that_names_the_cause(tmp_path, content, message):
    with pytest.raises(InputError) as error:
        numbers(read(tmp_path, content), "Cost")
    assert message in str(error.value)


def test_the_order_of_day_and_month_is_the_tables_own(tmp_path):
    assert read(tmp_path, "Day,Cost\n4/1/2020,1\n").rows[0].date("Day") == date(2020, 4, 1)
    table = read(tmp_path, "Day,Cost\n4/1/2020,1\n31/12/2020,1\n")
    assert table.rows[0].date("Day") == date(2020, 1, 4)
    assert "day first" in table.remarks[0]
    with pytest.raises(InputError, match="its day or its month first"):
        read(tmp_path, "Day;Cost\n04.01.2020;1\n").rows[0].date("Day")


def test_a_title_that_says_thousands_is_queried(tmp_path):
    assert "in thousands" in read(tmp_path, "Losses in thousands\nClass,Losses\n1,2\n").remarks[0]


def test_every_repeated_row_is_named(tmp_path):
    with pytest.raises(InputError) as error:
        read(tmp_path, "Class,Cost\n0074,1\n74,2\n80,3\n80,4\n").by_code("Class", 4)
    assert error.value.problems == (
        "t.csv, line 3: this row repeats line 2: 0074 is given twice",
        "t.csv, line 5: this row repeats line 4: 0080 is given twice",
    )


def test_a_workbooks_cells_are_read_as_they_are_shown(tmp_path):
    rows = [["Change", "Cost", "Class"], [(0.059, "0.0%"), 0.1 + 0.2, (74, "0000")], [(5.9, '0.0"%"'), 2.0, 75]]
    write_workbook(tmp_path / "t.xlsx", {"Notes": [["Checked by the unit"]], "Data": rows})
    table = read_table(tmp_path / "t.xlsx", "t.xlsx", SPEC)
    assert [row.rate("Change").value for row in table.rows] == [Decimal("0.059")] * 2
    assert numbers(table, "Cost") == ["0.3", "2"]
    assert table.rows[0].code("Class") == "0074"
    assert str(table.rows[1].source("Cost")) == "t.xlsx, sheet Data, cell B3, Cost"


def test_two_sheets_that_could_be_the_table_are_ambiguous(tmp_path):
    write_workbook(tmp_path / "t.xlsx", {name: [["Class", "Cost"], [1, 2]] for name in ("Old", "New")})
    with pytest.raises(InputError, match="found the sheets Old, New, expected one named t"):
        read_table(tmp_path / "t.xlsx", "t.xlsx", SPEC)


@pytest.mark.parametrize(("cell", "message"), [("=1+1", "a formula with no stored value"), ("#REF!", "error #REF!")])
def test_a_cell_without_a_value_is_named(tmp_path, cell, message):
    book = openpyxl.Workbook()
    for row in (["Class", "Cost"], [1, 2], [2, cell]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match=f"sheet Sheet, cell B3, Cost: found .*{message}"):
        numbers(read_table(tmp_path / "t.xlsx", "t.xlsx", SPEC), "Cost")


def test_a_formulas_stored_value_is_used_but_not_a_writers_stand_in_zero(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Cost", "Losses"])
        sheet.write_formula(1, 0, "=1+1", None, 2)
        sheet.write_formula(1, 1, "=1+1")
    table = read_table(tmp_path / "t.xlsx", "t.xlsx", SPEC)
    assert numbers(table, "Cost") == ["2"]
    with pytest.raises(InputError, match="cell B2, Losses: found a formula with no stored value"):
        numbers(table, "Losses")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: "Class,Cost\n" + "1,2\n" * size_limits.ROWS, "at most 200,000 rows"),
        (lambda: "a," * (size_limits.COLUMNS + 1) + "\n1\n", "at most 500 columns"),
        (lambda: "," * (size_limits.CELLS + 1), "at most 5,000,000 cells"),
        (lambda: "Class,Name\n1," + "x" * (size_limits.CELL_CHARACTERS + 1), "at most 10,000 characters"),
    ],
)
def test_a_table_beyond_a_limit_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content())


def test_a_file_that_is_too_large_is_not_opened(tmp_path):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(size_limits.TABLE_BYTES + 1)
    with pytest.raises(InputError, match="expected at most 51,200 KB"):
        read_table(tmp_path / "t.csv", "t.csv")


def zipped(chunks):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book, book.open("a.xml", "w") as part:
        part.writelines(chunks)
    return content.getvalue()


def test_a_workbook_that_swells_when_opened_is_refused(tmp_path):
    with pytest.raises(InputError, match="at most 200 MB unzipped"):
        read(tmp_path, zipped([bytes(size_limits.MEGABYTE)] * 201))
    with pytest.raises(InputError, match="XML entity definitions"):
        read(tmp_path, zipped([b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>']))


@settings(derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.tuples(st.text('abé ,;"|', min_size=1, max_size=8), st.integers(-(10**9), 10**9)), min_size=1),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_any_table_survives_any_dialect(tmp_path_factory, rows, delimiter, encoding, newline):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=newline).writerows([("Name", "Losses"), *rows])
    table = read(tmp_path_factory.getbasetemp(), text.getvalue().encode(encoding))
    assert [(row.text("Name"), row.number("Losses").value) for row in table.rows] == [
        (" ".join(name.split()), losses) for name, losses in rows
    ]


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.binary(max_size=40) | st.text('1,.;"\n\t Cost', max_size=40).map(str.encode))
def test_any_bytes_give_a_table_or_a_message(tmp_path_factory, content):
    try:
        assert numbers(read(tmp_path_factory.getbasetemp(), b"Cost" + content), "Cost")
    except InputError as error:
        assert all(problem.startswith("t.csv") for problem in error.problems)
