"""A synthetic edit to a table's cell that a build would refuse turns a check red."""

from decimal import Decimal
from functools import cache

import pytest

from filing_gen.figures import FACTOR, FilingError, Scope
from filing_gen.inputs import columns
from filing_gen.inputs.schema import TEXT, TableSpec
from filing_gen.inputs.tables.table_files import read_table
from tests.render.workbook.test_workbook import Synthetic
from tests.support.filings import calculate, copy_states, sample
from tests.support.seeded_edits import edited_files
from tests.support.workbook import LiveWorkbook

RANGE = "Each entry in a table is within its column's range"
AGREEMENT = "The entries of a table agree with one another"
ERROR = "No formula gives an error, such as a division by zero"
COMPANY, PROPERTY, AUTO = "XX/AUTO-2017", "MT/CF-2020-RLA1", "MT/CA-2018-BRLA1"


@pytest.fixture(scope="module")
def states(tmp_path_factory):
    return copy_states(tmp_path_factory.mktemp("edited"))


@pytest.fixture(scope="module")
def workbook_of(tmp_path_factory):
    return cache(lambda name: LiveWorkbook(sample(name), tmp_path_factory.mktemp("workbook")))


def where(figure):
    return f"{figure.source.file}, {figure.source.heading}"


def first_under(workbook, heading):
    inputs = (f for f in workbook.placement.homes if f.source and f.source.file.endswith(".csv") and f.source.line)
    return next(
        figure for figure in inputs if not figure.operands and where(figure).endswith((f"/{heading}", f", {heading}"))
    )


@pytest.mark.parametrize(
    ("name", "heading", "value", "check"),
    [
        (COMPANY, "Fixed share", "1.5", RANGE),
        (PROPERTY, "Multistate normal share", "1.01", RANGE),
        (PROPERTY, "Premium trend", "0.6", RANGE),
        (PROPERTY, "group_1_experience.csv, Buildings", "0.5", AGREEMENT),
        (PROPERTY, "Credibility", "1", RANGE),
        (AUTO, "Wind and water losses", "999999999", AGREEMENT),
    ],
)
def test_what_a_build_refuses_is_red(states, workbook_of, name, heading, value, check):
    workbook = workbook_of(name)
    figure = first_under(workbook, heading)
    with (
        edited_files(states, [(figure, Decimal(value))], sample(name).filing.tables_read.values()),
        pytest.raises(FilingError),
    ):
        calculate(states / name)
    workbook.edit(figure.id, value)
    failed = workbook.failed_checks()
    workbook.edit(figure.id, figure.value)
    assert check in failed
    assert workbook.failed_checks() == []


@pytest.mark.parametrize(
    ("name", "heading", "value"), [(COMPANY, "Fixed share", "1"), (PROPERTY, "External trend", "0.04")]
)
def test_a_value_that_a_table_repeats_has_one_cell_and_equals_a_rebuild(states, workbook_of, name, heading, value):
    workbook = workbook_of(name)
    figure = first_under(workbook, heading)
    with edited_files(states, [(figure, Decimal(value))], sample(name).filing.tables_read.values()):
        rebuilt = calculate(states / name)
    workbook.edit(figure.id, value)
    found = workbook.failed_checks(), workbook.differences(rebuilt), bool(workbook.differences())
    workbook.edit(figure.id, figure.value)
    assert found == ([], [], True)


def test_any_lines_schema_gives_the_checks_and_interleaved_columns_keep_their_own_ranges(tmp_path):
    kinds = {"Row": TEXT, "Group": TEXT, "Share": columns.same_for(columns.SHARE, "Group"), "Factor": columns.FACTOR}
    path = tmp_path / "mix.csv"
    path.write_text("Row,Group,Share,Factor\n1,A,40%,1.2\n2,A,40%,1.3\n3,B,10%,1.4\n", encoding="utf-8")
    table, scope = read_table(path, "mix.csv", TableSpec("mix", "Synthetic", kinds)), Scope()
    for at, row in enumerate(table.rows, 1):
        share, factor = (scope.put(f"{c.lower()}.{at}", row.number(c), c, FACTOR) for c in ("Share", "Factor"))
        scope.put(f"ratio.{at}", share / (factor - 1), "ratio", FACTOR)
    calculation = Synthetic(scope)
    calculation.tables_read = {"mix": table}
    workbook = LiveWorkbook(calculation, tmp_path)
    for key, value, failed in [
        ("factor.1", 5, []),
        ("share.3", 1, []),
        ("share.2", 0.5, [AGREEMENT]),
        ("share.1", 0.5, []),
        ("share.3", 1.5, [RANGE]),
    ]:
        workbook.edit(key, value)
        assert workbook.failed_checks() == failed
    workbook.edit("factor.2", 1)
    assert ERROR in workbook.failed_checks()
