"""The manual pages by themselves."""

import csv
import io
from decimal import Decimal

import pytest

from filing_gen.document import Kind, Redline
from filing_gen.render.manual import clean_manual, write_manual_csv
from tests.support.filings import LONE_SAMPLES, sample

# The company samples stop at an indication.
WITH_A_MANUAL = [name for name in LONE_SAMPLES if not name.startswith("XX/")]


def manual_rows(name):
    return list(csv.DictReader(io.StringIO(write_manual_csv(sample(name).outline).decode("utf-8-sig"))))


@pytest.mark.parametrize("name", WITH_A_MANUAL)
def test_the_clean_manual_has_the_manual_pages_and_nothing_struck_out(name):
    outline = sample(name).outline
    clean = clean_manual(outline).pages
    assert list(clean) == [key for key, page in outline.pages.items() if page.kind is Kind.MANUAL]
    cells = [cell for page in clean.values() for table in page.tables() for row in table.rows for cell in row.cells]
    assert cells
    assert not any(isinstance(cell, Redline) for cell in cells)


@pytest.mark.parametrize("name", WITH_A_MANUAL)
def test_the_csv_gives_each_loss_cost_unchanged_under_a_key_of_its_own(name):
    rows = [row for row in manual_rows(name) if row["figure_id"]]
    assert all(Decimal(row["value"]) == sample(name).figures[row["figure_id"]].value for row in rows)
    assert len({tuple(row.values())[:-2] for row in rows}) == len(rows) > 0


def test_the_csv_has_the_circulars_atlanta_row():
    rows = [row for row in manual_rows("SC/CA-2021-RZRLC-A1") if row["code"] == "01"]
    assert [row["value"] for row in rows] == ["1610", "55", "297", "213"]
