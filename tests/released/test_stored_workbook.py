"""A workbook that a release built, edited and brought back by today's code."""

from decimal import Decimal

import openpyxl
import pytest

import filing_gen
from tests.released.record import SMALLEST
from tests.released.stored import HERE

WORKBOOKS = sorted(HERE.glob("*/workbook.xlsx"))


def named_cell(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address]


@pytest.mark.parametrize("workbook", WORKBOOKS, ids=lambda path: path.parent.name)
def test_an_edit_to_a_releases_workbook_is_brought_back(workbook, unpacked, tmp_path):
    folder = unpacked[workbook.parent.name] / "states" / SMALLEST
    book = openpyxl.load_workbook(workbook)
    named_cell(book, "expense_bodily_injury").value = 0.12
    book.save(tmp_path / "edited.xlsx")

    back = filing_gen.amend_from_workbook(folder, tmp_path / "new", tmp_path / "edited.xlsx", reason="Synthetic.")

    assert [(edit.into, edit.new.value) for edit in back.carried] == [("expense.bodily_injury", Decimal("0.12"))]
    assert list(back.left) == []
    as_set = filing_gen.calculate(filing_gen.load(folder, {"expense.bodily_injury": "0.12"}))
    change = back.calculation.revision.final.statewide_change.value
    assert change == as_set.revision.final.statewide_change.value
    assert change != filing_gen.calculate(folder).revision.final.statewide_change.value
