"""`rate`, in Python and as a command. Every book here is synthetic."""

from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

import filing_gen
from filing_gen import FilingError
from filing_gen.cli import main
from filing_gen.inputs import size_limits
from tests.support.manuals import TEXTBOOK, write_manual

HOME = """\
    coverages: [fire, wind]
    values: {Territory: zips}
    steps:
      - {name: Base rate, start: base_rates}
      - {name: Territory, times: territories}
      - {name: Age, times: ages, round: 2}
      - {name: Jewelry, plus: "[Jewelry] / 100", only: [fire], when: "[Has jewelry]"}
    policy:
      - {name: Policy fee, plus: 50}
      - {name: Minimum premium, at_least: 240}
"""
TABLES = {
    "base_rates": "fire,wind|100,60",
    "zips": "ZIP,Territory|01001,1|01002,2|01003,9",
    "territories": "Territory,Factor|1,1.00|2,1.25",
    "ages": "Age,Factor|0 to 9,0.905|10 to 39,1|40+,1.1",
}
BOOK = "Policy,ZIP,Age,Has jewelry,Jewelry\nB,01002,14,Y,2500\nA,01001,3,N,\nB,01002,40,N,\n"
PREMIUMS = [["B", 287.5, 157.5, 495.0], ["A", 90.5, 54.3, 240.0]]


@pytest.fixture
def home(tmp_path):
    return write_manual(tmp_path / "home", HOME, **TABLES)


def book_file(tmp_path, text=BOOK):
    (tmp_path / "book.csv").write_text(text, encoding="utf-8")
    return tmp_path / "book.csv"


def refusal(manual, book):
    with pytest.raises(FilingError) as raised:
        filing_gen.rate(manual, book)
    return str(raised.value)


def run(*arguments):
    return CliRunner().invoke(main, ["rate", *map(str, arguments)])


def test_a_policy_has_one_row_with_each_coverage_and_its_premium(tmp_path, home):
    rated = filing_gen.rate(home, book_file(tmp_path))
    assert list(rated) == ["Policy", "fire", "wind", "Premium"]
    assert rated.values.tolist() == PREMIUMS


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype("category"),
        lambda frame: frame.astype(object).set_index("Policy"),
        lambda frame: frame.astype({"Age": np.float32, "ZIP": float}).rename(columns=str.upper),
        lambda frame: frame.astype({"Age": np.uint8}).assign(**{"Has jewelry": [True, False, False]}),
        lambda frame: frame.assign(Jewelry=[Decimal("2.5E+3"), None, None], ZIP=["01002", " 01001", "01002"]),
    ],
)
def test_a_dataframe_is_taken_whatever_its_types(tmp_path, home, change):
    assert filing_gen.rate(home, change(pd.read_csv(book_file(tmp_path)))).values.tolist() == PREMIUMS


def test_a_book_with_decimal_commas_and_a_total_is_read(tmp_path, home):
    text = BOOK.replace(",", ";").replace("2500", "2.500,00") + "Total;;;;2.500,00\n"
    assert filing_gen.rate(home, book_file(tmp_path, text)).values.tolist() == PREMIUMS


def test_one_column_of_amounts_shows_how_another_is_written(tmp_path):
    manual = write_manual(tmp_path / "m", "steps: [{name: Rate, start: '[Payroll] * [Mod]'}]")
    assert filing_gen.rate(manual, book_file(tmp_path, "Policy;Payroll;Mod\nA;2.000;0,5\n"))["Premium"][0] == 1000
    assert filing_gen.rate(manual, book_file(tmp_path, "Policy\tPayroll\tMod\nA\t2,000\t0.5\n"))["Premium"][0] == 1000
    assert "could be 2.000 or 2000" in refusal(manual, book_file(tmp_path, "Policy;Payroll;Mod\nA;2.000;1\n"))
    assert "absent.csv" in refusal(manual, tmp_path / "absent.csv")


def test_a_row_that_names_its_coverage_is_rated_for_that_alone(tmp_path, home):
    text = "Policy,Coverage,ZIP,Age,Has jewelry,Jewelry\nA,Fire,01002,14,N,\nA,wind,01001,14,N,\nB,wind,01001,14,N,\n"
    assert filing_gen.rate(home, book_file(tmp_path, text)).values.tolist() == [["A", 125, 60, 240], ["B", 0, 60, 240]]
    said = refusal(home, book_file(tmp_path, text + "C,theft,01001,14,N,\n"))
    assert "line 5, Coverage: found 'theft', expected one of the manual's coverages: fire; wind" in said
    with pytest.warns(UserWarning, match="names none of the manual's coverages"):
        filing_gen.rate(home, book_file(tmp_path, text.replace("Fire", "A").replace("wind", "C")))


@pytest.mark.parametrize("filler", [0, 60_000])
def test_a_risk_that_cannot_be_rated_is_refused_with_its_line_its_value_and_a_count(tmp_path, home, filler):
    bad = ["Q,99999,1,N,", "R,99999,1,N,", "Q,01003,1,N,", "Q,01001,-2,N,", "Q,01001,-3,N,", "Q,01001,,N,"]
    bad += ["Q,01001,1,Y,lots", "Q,01001,1,perhaps,", "S,99999,1,N,"]
    good = "".join(f"P{at},01001,{at % 50},N,\n" for at in range(filler))
    said, line = refusal(home, book_file(tmp_path, BOOK + good + "\n".join(bad))).splitlines(), 5 + filler
    assert said[0] == "7 problems:"
    assert f"line {line}, ZIP: in the table zips, found '99999'" in said[1] and "(2 more rows like it)" in said[1]
    assert f"line {line + 2}, Territory: in the table territories, found '9'" in said[2]
    assert f"line {line + 3}, Age: in the table ages, found '-2'" in said[3] and "like it" not in said[3]
    assert f"line {line + 4}, Age: in the table ages, found '-3'" in said[4]
    assert f"line {line + 5}, Age: in the table ages, found an empty cell" in said[5]
    assert f"line {line + 6}, Jewelry: found 'lots', expected a number" in said[6]
    assert f"line {line + 7}, Has jewelry: found 'perhaps', expected Yes or No" in said[7]


def test_a_dataframes_problems_name_its_rows(tmp_path, home):
    frame = pd.read_csv(book_file(tmp_path))
    assert "row 1, Age: in the table ages, found an empty cell" in refusal(home, frame.assign(Age=[1, None, 2]))
    assert "row 2, Policy: found an empty cell" in refusal(home, frame.assign(Policy=["A", "B", None]))
    assert "the column 'Age' is missing. Is 'Ages' meant" in refusal(home, frame.rename(columns={"Age": "Ages"}))
    assert "at least one policy" in refusal(home, frame[:0])
    many = pd.DataFrame({"Policy": range(30), "ZIP": range(30), "Age": 1, "Has jewelry": "N", "Jewelry": 0})
    assert refusal(home, many).endswith("20 more rows cannot be rated")


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("steps: [{name: Rate, start: '1 / [Units]'}]", "line 3: the formula '1 / [Units]' divides by zero"),
        ("steps: [{name: Rate, start: '([Units] - 1) ^ 0.5'}]", "line 3: the formula '([Units] - 1) ^ 0.5' has no"),
        ("steps: [{name: Rate, start: '10 ^ 70 * [Units]', round: 2}]", "line 2: the premium comes to a trillion"),
        ("steps: [{name: Rate, start: 5, when: '[Units]'}]", "line 3: the row carries no coverage"),
        (
            "steps: [{name: Rate, start: 5}]\npolicy: [{name: Fee, plus: '[Units]'}]",
            "line 2, Units: found '2', but another of the policy's rows has something else",
        ),
    ],
)
def test_a_formula_that_has_no_value_for_a_row_is_refused(tmp_path, step, words):
    assert words in refusal(write_manual(tmp_path / "m", step), book_file(tmp_path, "Policy,Units\nA,2\nA,0\n"))


def test_the_textbooks_workers_compensation_policy(tmp_path):
    payrolls = {8810: 35000, 8825: 75000, 8824: 100000, 8826: 25000}
    rows = "".join(f"1,{code},{payroll},-17.5%,Y,N,N\n" for code, payroll in payrolls.items())
    book = book_file(tmp_path, f"Policy,Class,Payroll,Schedule,Drug screening,Assistance,Return to work\n{rows}")
    assert filing_gen.rate(TEXTBOOK / "workers_compensation", book).values.tolist() == [["1", 5782]]


def test_other_manuals_stand_beside_the_first(tmp_path, home):
    other = write_manual(tmp_path / "other", "steps: [{name: Rate, start: '100 + [Age]'}]")
    rated = filing_gen.rate(home, book_file(tmp_path), beside=[other])
    assert rated[["Premium", "Synthetic (other)"]].values.tolist() == [[495, 254], [240, 103]]


def test_the_command_prints_or_writes_the_premiums(tmp_path, home):
    book, text = book_file(tmp_path, BOOK.replace("\nA,", "\n=A,")), "B,287.50,157.50,495.00\n'=A,90.50,54.30,240.00\n"
    assert run(home, book).stdout == f"Policy,fire,wind,Premium\n{text}"
    assert "2 policies, with premium of $735.00." in run(home, book, "-o", tmp_path / "out.csv").stdout
    assert (tmp_path / "out.csv").read_text().endswith(text)
    run(home, book, "-o", tmp_path / "out.xlsx")
    *_, last = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [cell.value for cell in last] == ["=A", 90.5, 54.3, 240] and last[0].data_type == "s"
    assert run(home, book, "-o", book).exit_code == 2


def test_the_command_explains_one_policy_though_another_has_no_rate(tmp_path, home):
    book = book_file(tmp_path, BOOK + "C,99999,1,N,\n")
    said = " ".join(run(home, book, "--explain", "A").stdout.split())
    assert "Age × 0.905 90.50 Age 3" in said and said.endswith("Policy premium 240.00")
    assert "there is no policy 'Z'" in run(home, book, "--explain", "Z").stderr
    refused = run(home, book, "-o", tmp_path / "out.csv")
    assert refused.exit_code == 2 and not (tmp_path / "out.csv").exists()


def test_a_book_that_is_kept_on_disk_gives_the_same_premiums(tmp_path, home, monkeypatch):
    in_memory = filing_gen.rate(home, book_file(tmp_path))
    monkeypatch.setattr(size_limits, "HELD_BOOK_BYTES", 0)
    monkeypatch.setattr(size_limits, "ON_DISK_BYTES", 0)
    pd.testing.assert_frame_equal(filing_gen.rate(home, book_file(tmp_path)), in_memory)


def test_a_premium_below_zero_is_warned_of(tmp_path):
    manual = write_manual(tmp_path / "m", "steps: [{name: Rate, start: 5}, {name: Credit, minus: '[Units]'}]")
    with pytest.warns(UserWarning, match="the premium of policy 'B' is below zero"):
        filing_gen.rate(manual, book_file(tmp_path, "Policy,Units\nA,2\nB,9\n"))
