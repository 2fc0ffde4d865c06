"""An adoption from a bureau's own two files. They are synthetic, in the awkward shapes that real ones have."""

from decimal import Decimal

import openpyxl
import pytest

import filing_gen
from filing_gen import FilingError

from .common import adoption

# A title, unheaded columns of cents, codes as text, a class that is referred, and a section's title among the rows.
CURRENT = [
    ["Synthetic rating values"],
    [None, None, None, None, "Experience plan"],
    ["Class", None, "Advisory loss cost", None, "Expected loss", "Hazard group", "Class description"],
    ["0005", 10000, 100, 4000, 40, "F", "TREES (OLD)"],
    ["0042", 20000, 200, 8000, 80, "D", "TEMPORARY STAFF"],
    ["Federal classes"],
    ["6872", 30000, 300, 9000, 90, "G", "SHIPS"],
    ["9985", 0, "A", 0, "A", 0, "RADIATION"],
]
# The next year has other columns, and its codes are numbers.
REVISED = [
    ["Synthetic rating values"],
    ["Class", "Advisory loss cost", "Minimum premium", "Class description"],
    [5, 110, 750, "TREES"],
    [77, 150, 750, "OFFICE STAFF"],
    [6872, 270, 1000, "SHIPS"],
    [6872, 270, 1000, "SHIPS, SEE ALSO BOATS"],
    ["* Minimum premiums are for the assigned risk plan."],
]
SETTINGS = """\
bureau_files:
  columns: {Class: Class, Loss cost: Advisory loss cost, Description: Class description}
  current: {file: Values 2020.xlsx}
  revised: {file: values21.xlsx}
"""
BOOK = "Policy,Class,Exposure\nP,5,10\nQ,0042,20\nR,6872,5\n"
MOVES = "Class,Moves to\n42,77\n"
# Rates are the loss costs times 1.400 and 1.397, rounded to the dollar.
PREMIUMS = 10 * 140 + 20 * 280 + 5 * 420, 10 * 154 + 20 * 210 + 5 * 377


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def as_sent(folder, more=SETTINGS, current=CURRENT, revised=REVISED, **tables):
    adoption(folder, more, **{"loss_costs": None, "book": BOOK, "withdrawn_classes": MOVES, **tables})
    workbook(folder / "Values 2020.xlsx", Values=current)
    workbook(folder / "values21.xlsx", Values=revised)
    return folder


def premiums(filing):
    return tuple(filing.figures[f"impact.{side}_premium"].value for side in ("written", "proposed"))


def listed(filing):
    return [
        [[str(cell) for cell in row.cells if cell is not None] for row in table.rows]
        for table in filing.outline.pages["new_and_withdrawn"].tables()
    ]


def refusal(folder, **overrides):
    with pytest.raises(FilingError) as raised:
        filing_gen.calculate(filing_gen.load(folder, overrides))
    return str(raised.value)


def test_two_files_become_an_adoption_with_no_cell_retyped(tmp_path):
    filing = filing_gen.calculate(as_sent(tmp_path))
    assert (premiums(filing), filing.warnings) == (PREMIUMS, [])
    assert "Values 2020.xlsx, sheet Values, cell C4" in str(filing.figures["loss_cost.0005.current"].source)
    assert listed(filing) == [
        [["0042", "TEMPORARY STAFF", "200", "0077", "150"], ["9985", "RADIATION", "(a)"]],
        [["0077", "OFFICE STAFF", "150"]],
    ]
    assert "0042,200,–,1.400,1.397,280,See 0077," in filing.listings["rates"]().decode().splitlines()
    assert "adds 1 class and withdraws 2 classes" in filing.figures_json().decode()
    account = filing.filing.files.accounts["current_loss_costs"]
    assert (account.rows, [each.lines for each in account.left_out]) == (4, [(1, 2), (6,)])
    assert "Hazard group" in [column.heading for column in account.unused]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Title\n,Voluntary,Assigned risk\nClass,loss,loss\ncode,cost,cost\n5,110,1\n77,150,2\n6872,270,3\n", None),
        ("5,110\n77,150\n6872,270\n", "{Class: column A, Loss cost: column b}"),
        (
            "Title 2021\nCode;Value\n5;110,00\n77;150,00\nCode;Value\n6872;270,00\n",
            "{Class: column A, Loss cost: column B}",
        ),
        ("State,Code,LC\nMT,5,110\nID,5,999\nMT,77,150\nMT,6872,270\n", "{Class: Code, Loss cost: LC}"),
    ],
    ids=["headings over three rows", "no headings", "headings on every page", "several states"],
)
def test_other_layouts(tmp_path, text, columns):
    columns = columns or "{Class: Class code, Loss cost: Voluntary loss cost}"
    more = SETTINGS.replace(", Description: Class description", "")
    as_sent(tmp_path, more.replace("{file: values21.xlsx}", f"{{file: sent.csv, columns: {columns}}}"), sent=text)
    assert premiums(filing_gen.calculate(tmp_path)) == PREMIUMS


def test_both_lists_may_be_sheets_of_one_file(tmp_path):
    more = SETTINGS.replace("Values 2020.xlsx", "both.xlsx, sheet: Old").replace(
        "values21.xlsx", "both.xlsx, sheet: New"
    )
    adoption(tmp_path, more, loss_costs=None, book=BOOK, withdrawn_classes=MOVES)
    workbook(tmp_path / "both.xlsx", Old=CURRENT, New=REVISED)
    assert premiums(filing_gen.calculate(tmp_path)) == PREMIUMS


def test_a_class_moves_within_each_territory(tmp_path):
    head = "Territory,Class,Loss cost\n"
    lists = {
        "current_loss_costs": head + "01,A,100\n02,A,200\n01,B,50\n",
        "revised_loss_costs": head + "1,B,55\n1,C,110\n2,C,220\n",
    }
    book = "Policy,Territory,Class,Exposure\nP,1,A,1\nQ,2,A,1\n"
    adoption(tmp_path, loss_costs=None, book=book, withdrawn_classes="Class,Moves to\nA,C\n", **lists)
    assert premiums(filing_gen.calculate(tmp_path)) == (140 + 280, 154 + 307)


def test_a_suffix_that_comes_or_goes_is_the_same_class(tmp_path):
    revised = [["6872F", *row[1:]] if row[0] == 6872 else row for row in REVISED]
    filing = filing_gen.calculate(as_sent(tmp_path, revised=revised))
    assert premiums(filing) == PREMIUMS
    assert [finding.code for finding in filing.findings] == ["changed-suffix"]


def test_a_column_of_cents_is_queried(tmp_path):
    filing = filing_gen.load(as_sent(tmp_path), {"bureau_files.current.columns": {"Loss cost": "column B"}})
    assert "110 is far from the current loss cost of class 0005, 10000" in filing_gen.calculate(filing).warnings[0]


@pytest.mark.parametrize(
    ("tables", "overrides", "words"),
    [
        ({"withdrawn_classes": None}, {}, "line 3: there is no loss cost for class 0042. It is withdrawn"),
        ({"withdrawn_classes": MOVES + "5,77\n"}, {}, "line 3, Class: found '5', expected a code that the current"),
        ({"withdrawn_classes": MOVES + "0042,5\n"}, {}, "can move to only one other"),
        ({"withdrawn_classes": "Class,Moves to\n42,9985\n"}, {}, "there is no revised loss cost for class 9985"),
        ({"book": BOOK + "S,77,1\n"}, {}, "It is new"),
        ({"revised": [*REVISED[:-1], [5, 111]]}, {}, "5 is given twice"),
        ({"revised": [*REVISED[:-1], [None, 111]]}, {}, "cell A7, Class: found an empty cell"),
        ({"revised": [[*row, *row] for row in REVISED[1:-1]]}, {}, "is in columns A and E"),
        ({"loss_costs": "Class,Current loss cost,Revised loss cost\n5,1,2\n"}, {}, "Keep only the one"),
        ({}, {"bureau_files.columns.Loss cost": "Advisory loss costs!s"}, "Is it 'Advisory loss cost'?"),
        ({}, {"bureau_files.revised.file": "absent.xlsx"}, "bureau_files.revised.file: no folder of the filing has"),
        ({}, {"bureau_files.columns": None}, "expected the columns to use"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, tables, overrides, words):
    assert words in refusal(as_sent(tmp_path, **tables), **overrides)


def test_other_rating_values_beside_the_loss_costs_are_no_keys(tmp_path):
    table = "Class,Current loss cost,Revised loss cost,ELR,Hazard group\n5,100,110,2.05,A\n42,200,150,3.31,B\n"
    book = "Policy,Class,Exposure\nP,5,10\nQ,42,20\n"
    filing = filing_gen.calculate(adoption(tmp_path, loss_costs=table, book=book))
    assert premiums(filing) == (1400 + 5600, 1540 + 4200)
    assert any("'ELR' is not used" in warning for warning in filing.warnings)


def test_a_copy_and_next_year_need_no_file_of_the_bureaus(tmp_path):
    old = as_sent(tmp_path / "old")
    filing_gen.init(tmp_path / "copy", like=old)
    assert premiums(filing_gen.calculate(tmp_path / "copy")) == PREMIUMS
    filing_gen.init(tmp_path / "next", like=old, roll_forward=True)
    assert premiums(filing_gen.calculate(tmp_path / "next")) == (PREMIUMS[1], PREMIUMS[1])


def test_a_cap_holds_with_a_class_that_moves(tmp_path):
    amended = filing_gen.amend(as_sent(tmp_path / "old"), tmp_path / "new", cap="-20%")
    was, now = premiums(amended)
    assert was == PREMIUMS[0] and Decimal("-0.205") < now / was - 1 <= Decimal("-0.2")


def test_a_limit_on_classes_says_that_it_cannot_hold_a_class_that_moves(tmp_path):
    amended = filing_gen.amend(as_sent(tmp_path / "old"), tmp_path / "new", floors={"class": "-15%"})
    assert premiums(amended) == PREMIUMS
    assert any("class 0042" in warning for warning in amended.warnings)


def test_a_case_does_not_take_the_bureaus_files_for_unused_ones(tmp_path):
    result = filing_gen.what_if(as_sent(tmp_path), {"multiplier.current": ["1.300"]})
    assert [case.warnings for case in result.cases if case.warnings or case.refused] == []


def test_an_edit_in_the_workbook_amends_a_filed_adoption(tmp_path):
    old = as_sent(tmp_path / "old", SETTINGS + "status: filed\n")
    filing_gen.build(old, tmp_path / "output", formats=["xlsx"])
    (path,) = (tmp_path / "output").rglob("*.xlsx")
    book = openpyxl.load_workbook(path)
    (cell,) = (cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value == 110)
    cell.value = 120
    book.save(path)
    filing_gen.amend_from_workbook(old, tmp_path / "new", path)
    assert premiums(filing_gen.calculate(tmp_path / "new")) == (PREMIUMS[0], PREMIUMS[1] + 10 * (168 - 154))


def test_headings_over_two_rows_may_start_alike(tmp_path):
    headings = [["Class", "Advisory", "Minimum", "Class"], ["code", "loss cost", "premium", "description"]]
    settings = SETTINGS.replace("{file: values21.xlsx}", "{file: values21.xlsx, columns: {Class: Class code}}")
    folder = as_sent(tmp_path, settings, revised=[*headings, *REVISED[2:]])
    assert filing_gen.calculate(folder).figures["impact.premium_change"].value == PREMIUMS[1] - PREMIUMS[0]
