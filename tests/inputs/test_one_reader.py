"""A file means the same whatever its size or format. Every book and claim here is synthetic."""

import json
import os
import struct
import subprocess
import sys
import zipfile
from datetime import date
from pathlib import Path

import duckdb
import pytest
import xlsxwriter

from filing_gen import FilingError
from filing_gen.inputs import InputError, schema
from filing_gen.inputs.bundled import state_names
from filing_gen.inputs.files import text
from filing_gen.inputs.tables.table_files import read_table
from tests.lines.adoption.common import adoption
from tests.support.filings import calculate
from tests.support.libreoffice import needs_libreoffice
from tests.support.saving import write_workbook
from tests.sweeps import one_reader

HEADINGS = "Policy,Territory,Class,Exposure,Factor,Insured"
COUNT = 120
PREMIUM = COUNT * 280
"""Each row has two exposures at a rate of 140."""


@pytest.fixture(params=[False, True], ids=["small", "large"])
def size(request):
    with one_reader.sized(is_large=request.param):
        yield


def rows(count=COUNT):
    return [f"P{at},01,A,2,1,Name {at}" for at in range(count)]


def rated(folder, lines, headings=HEADINGS):
    """The written premium, and each warning by its code."""
    filing = calculate(adoption(folder, book="\n".join([headings, *lines]) + "\n"))
    return filing.figures["impact.written_premium"].value, {found.code: found.message for found in filing.findings}


@pytest.mark.parametrize("seed", range(4))
def test_a_messy_table_is_read_alike_at_each_size_and_in_each_format(tmp_path, seed):
    assert list(one_reader.differences(seed, tmp_path)) == []


def test_a_book_that_is_really_large(tmp_path):
    lines = [*rows(12_000), "Total,,,24000,,", "", "Source: the policy system"]
    assert rated(tmp_path, lines, HEADINGS.replace("Insured", '"Insured\nname"')) == (12_000 * 280, {})


def test_what_a_database_puts_around_its_rows_is_left_out(tmp_path, size):
    lines = ["------,---------,-----,--------,------,-------", *rows(), HEADINGS, "Q,01,A,2,1,", "(121 rows affected)"]
    assert rated(tmp_path, [*lines, "", "Completion time: 2019-05-01T10:00:00"]) == (PREMIUM + 280, {})


@pytest.mark.parametrize("closed", [71, 72, 110])
def test_rows_between_stray_quotation_marks_are_not_lost(tmp_path, size, closed):
    lines = rows()
    lines[70], lines[closed] = 'Q,01,A,2,1,"Bob', 'R,01,A,2,1,Pipes 12"'
    with pytest.raises(
        FilingError, match=f"line 72: found a quotation mark that is not closed until line {closed + 2}"
    ):
        rated(tmp_path, lines)


def test_an_address_on_several_lines_is_one_cell(tmp_path, size):
    lines = [f'P{at},01,A,2,1,"Lee, Bob\n{at} Main St, Flat 2, Rear\nHelena, MT, 59601"' for at in range(COUNT)]
    assert rated(tmp_path, lines) == (PREMIUM, {})
    with pytest.raises(FilingError, match=f"line {3 * COUNT + 2}, Exposure"):
        rated(tmp_path, [*lines, "Q,01,A,x,1,"])


def test_every_cell_has_a_say_in_the_decimal_mark(tmp_path, size):
    lines, headings = [line.replace(",", "\t") for line in rows()], HEADINGS.replace(",", "\t")
    lines[60] = "Q\t01\tA\t1,250\t1\t"
    with pytest.raises(FilingError, match=r"line 62, Exposure: found '1,250', which could be 1\.250 or 1250"):
        rated(tmp_path, lines, headings)
    lines[80] = "R\t01\tA\t2\t1,5\t"
    assert rated(tmp_path, lines, headings)[0] == PREMIUM - 105 + 140


@pytest.mark.parametrize(
    ("totals", "codes"),
    [
        ({COUNT: "Total,,,240,,"}, set()),
        ({COUNT: ",,,240,,"}, set()),
        ({0: "Example Mutual,,,240,,"}, set()),
        ({60: "Subtotal,,,120,,", COUNT + 1: "Subtotal,,,120,,", COUNT + 2: "Whole book,,,240,,"}, set()),
        ({60: "Territory 01 total,01,A,240,,"}, set()),
        ({60: "Total,,,900,,"}, {"doubtful-total"}),
        ({COUNT: "Total,,,900,,"}, {"doubtful-total"}),
    ],
)
def test_a_total_is_no_policy(tmp_path, size, totals, codes):
    lines = rows()
    for at, line in totals.items():
        lines.insert(at, line)
    premium, warnings = rated(tmp_path, lines)
    assert (premium, set(warnings)) == (PREMIUM, codes)


def test_each_policy_may_have_its_subtotal(tmp_path, size):
    lines = [line for at in range(60) for line in (f"P{at},01,A,1.5,1,", f"P{at},01,A,2.5,1,", f"P{at},,,4,,")]
    assert rated(tmp_path, lines) == (PREMIUM, {})


def test_a_row_that_may_be_true_is_kept_and_queried(tmp_path, size):
    premium, warnings = rated(tmp_path, [*rows(), "P999,01,A,240,1,"])
    assert premium == 2 * PREMIUM and "is the sum of" in warnings["doubtful-total"]
    assert rated(tmp_path, [*rows(), "Total Plumbing,01,A,3,1,"])[0] == PREMIUM + 420
    assert rated(tmp_path, ["A,01,A,2,1,", "Total Plumbing,01,A,2,1,", *rows()])[0] == PREMIUM + 560
    with pytest.raises(FilingError, match="line 4, Class: found an empty cell"):
        rated(tmp_path, [*rows(2), "P9,01,,4,1,", *rows()[2:]])
    with pytest.raises(FilingError, match="Policy: found an empty cell"):
        rated(tmp_path, [*rows(), ",01,A,4,1,"])


@pytest.mark.parametrize(
    ("heading", "cell", "code"),
    [
        ("Experience mod", lambda at: f"1.{at}", "unused-column"),
        ("Proposed territory", lambda at: "02" if at > 100 else "", "unused-column"),
        ("Writing company", lambda at: "West" if at > 100 else "East", "added-segments"),
    ],
)
def test_a_further_column_is_judged_by_all_its_rows(tmp_path, size, heading, cell, code):
    premium, warnings = rated(
        tmp_path, [f"{line},{cell(at)}" for at, line in enumerate(rows())], f"{HEADINGS},{heading}"
    )
    assert premium == PREMIUM and list(warnings) == [code] and heading in warnings[code]


def test_a_book_of_every_state_gives_the_filing_its_own(tmp_path, size):
    others = [f"P{state}{at},01,A,2,1,,{state}" for state in state_names() if state != "MT" for at in range(3)]
    assert rated(tmp_path, [*others, "P0,01,A,2,1,,MT"], f"{HEADINGS},State") == (280, {})


def test_a_policy_in_several_years_is_queried(tmp_path, size):
    lines = [f"{line},{year}" for year in (2017, 2018, 2019) for line in rows(50)]
    said = rated(tmp_path, lines, f"{HEADINGS},Year")[1]
    assert list(said) == ["several-terms"] and "'Year' ('2017', '2018', '2019')" in said["several-terms"]


def test_rows_exported_twice_are_queried_whatever_their_row_numbers(tmp_path, size):
    lines = [f"{at},{line}" for at, line in enumerate(rows() * 2)]
    said = rated(tmp_path, lines, f",{HEADINGS}")[1]["repeated-rows"]
    assert "120 of its 240 rows repeat" in said and "line 122 does line 2" in said


def test_a_round_policy_number_from_r_is_that_number(tmp_path, size):
    book = "\n".join([HEADINGS, *rows(), "1e+05,01,A,2,1,", "100000,01,B,1,1,"])
    assert calculate(adoption(tmp_path, book=book)).figures["impact.policyholders"].value == COUNT + 1


def book_with(folder, cell):
    lines = [HEADINGS.split(","), *([f"P{at}", "01", "A", 2, 1, ""] for at in range(COUNT))]
    lines[70][4] = cell
    write_workbook(adoption(folder, book=None) / "book.xlsx", {"Policies": lines, "Notes": [["As of June"]]})
    return folder


@pytest.mark.parametrize(("cell", "said"), [("=A1", "a formula with no stored value"), ((1.5, "0%"), "a percentage")])
def test_a_workbook_is_read_with_its_formulas_and_formats(tmp_path, size, cell, said):
    folder = book_with(tmp_path, 1)
    with xlsxwriter.Workbook(folder / "book.xlsx") as book:
        sheet = book.add_worksheet()
        for at, line in enumerate([HEADINGS, *rows()]):
            sheet.write_row(at, 0, line.split(","))
        sheet.write(70, 4, *([cell] if isinstance(cell, str) else [cell[0], book.add_format({"num_format": cell[1]})]))
    with pytest.raises(FilingError, match=f"cell E71, Factor: found {said}"):
        calculate(folder)


def test_a_sheet_of_notes_may_stand_beside_the_book(tmp_path, size):
    assert calculate(book_with(tmp_path, 2)).figures["impact.written_premium"].value == PREMIUM + 280


@needs_libreoffice
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_a_failed_lookup_is_seen_in_any_workbook(tmp_path, suffix):
    (saved := tmp_path / "book.csv").write_text("\n".join([HEADINGS, *rows(3), "", "Q,01,A,2,=NA(),"]))
    folder = adoption(tmp_path / "filing", book=None)
    start = ["soffice", "--headless", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"]
    subprocess.run([*start, "--convert-to", suffix, "--outdir", folder, saved], check=True, capture_output=True)
    with pytest.raises(FilingError, match="cell E6, Factor: found the Excel error #N/A"):
        calculate(folder)


def test_an_error_is_seen_in_a_binary_workbook(tmp_path):
    """The record of the heading in B1 gives way to that of an error."""
    heading, error = struct.pack("<BBII", 7, 12, 1, 0), struct.pack("<BBIIB", 3, 9, 1, 0, 42)
    with zipfile.ZipFile(Path(__file__).parent / "forms" / "synthetic.xlsb") as old:
        parts = {name: old.read(name) for name in old.namelist()}
    sheet = parts["xl/worksheets/sheet1.bin"]
    at = sheet.index(heading[:6])
    parts["xl/worksheets/sheet1.bin"] = sheet[:at] + error + sheet[at + 14 :]
    with zipfile.ZipFile(tmp_path / "t.xlsb", "w") as new:
        for name, content in parts.items():
            new.writestr(name, content)
    with pytest.raises(InputError, match="cell B1: found the Excel error #N/A"):
        read_table(tmp_path / "t.xlsb", "t.xlsb", schema.triangle("", ""))


def test_a_bare_date_follows_the_workbooks_date_system(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx", {"date_1904": True, "default_date_format": "m/d/yy"}) as book:
        book.add_worksheet().write_column(0, 0, ["Effective date", date(2020, 1, 1), 42916])
    table = read_table(tmp_path / "t.xlsx", "t.xlsx")
    assert (table.rows[0].date("Effective date"), table.remarks) == (date(2020, 1, 1), [])
    assert table.rows[1].date("Effective date") == date(2021, 7, 1) and "1904" in table.remarks[0]


def stamped(path, moment, notes=""):
    with duckdb.connect() as connection:
        connection.execute(
            f"COPY (SELECT TIMESTAMPTZ '{moment}' AS Paid, 5 AS Amount) TO '{path}' (FORMAT parquet{notes})"
        )
    return path


def test_a_parquet_moment_does_not_move_with_the_machine(tmp_path):
    script = (
        "import sys, pathlib; from filing_gen.inputs.tables.table_files import read_table as read; "
        "print(*(read(pathlib.Path(path), 't').rows[0].date('Paid') for path in sys.argv[1:]))"
    )
    paths = (
        stamped(tmp_path / "a.parquet", "2021-01-01 00:00:00Z"),
        stamped(tmp_path / "b.parquet", "2021-12-31 23:00:00Z"),
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *paths],
        env=os.environ | {"TZ": "America/Chicago"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert done.stdout == "2021-01-01 2021-12-31\n"


def test_a_parquet_moment_is_read_in_its_own_zone_or_queried(tmp_path):
    table = read_table(stamped(tmp_path / "t.parquet", "2021-12-31 23:00:00Z"), "t")
    assert table.rows[0].date("Paid") == date(2021, 12, 31) and "UTC" in table.remarks[0]
    note = json.dumps({"columns": [{"name": "Paid", "metadata": {"timezone": "Europe/Berlin"}}]})
    table = read_table(
        stamped(tmp_path / "t.parquet", "2021-12-31 23:00:00Z", f", KV_METADATA {{pandas: '{note}'}}"), "t"
    )
    assert (table.rows[0].date("Paid"), table.remarks) == (date(2022, 1, 1), [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_text_is_the_same_wherever_its_parts_end(monkeypatch, encoding):
    for size in range(1, 9):
        monkeypatch.setattr(text, "PART_BYTES", size)
        assert text.decode("é\r\nb\r\r\nc\rd\n\né\x1a".encode(encoding), "t") == "é\nb\nc\nd\n\né"
