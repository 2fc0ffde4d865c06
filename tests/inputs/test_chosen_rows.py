"""The columns that choose rows, at every size and in every format. All data is synthetic."""

import csv
from datetime import date

import openpyxl
import pytest

import filing_gen
from filing_gen.inputs import size_limits
from filing_gen.lines.auto.table_specs import TABLES as AUTO
from filing_gen.lines.liability.table_specs import TABLES as LIABILITY
from filing_gen.lines.property.table_specs import TABLES as PROPERTY
from filing_gen.lines.zone_rated.table_specs import TABLES as ZONE_RATED
from tests.support.filings import copy_states, read_rows, sample, write_rows

SETTINGS = """format: 1
program: Synthetic
state: OH
state_name: Ohio
filing_id: T-1
filer: {name: Example Mutual}
date: 2024-06-01
line: company
evaluation_date: 2023-12-31
trend_date: 2025-01-01
trend: {loss: 0%}
expense: {variable: 25%, profit: 5%}
development: {tail: 1.0, losses: paid}
"""
YEARS = (2021, 2022, 2023)
ZONE_SAMPLE, ZONE_EXPERIENCE = "SC/CA-2021-RZRLC", "multistate/CA-2021-zone-rated/liability_experience.csv"


def save(path, rows):
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            return csv.writer(file).writerows(rows)
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book.save(path)


@pytest.fixture(params=["csv", "large csv", "xlsx"])
def drawn(request, tmp_path, monkeypatch):
    """The first amount of a triangle, and the warnings about its file. Each label has 100 at the first age."""
    if request.param == "large csv":
        monkeypatch.setattr(size_limits, "HELD_BYTES", 0)
    file = f"extract.{request.param.split()[-1]}"

    def draw(heading, labels, where="", are_claims=True, foot=()):
        headings = ["Accident date", "Transaction date"] if are_claims else ["Year ending", "Valuation date"]
        rows = [
            [f"{year}-03-{day}" if are_claims else f"{year}-12-31", f"{paid}-12-31", 100 + 10 * (paid - year), label]
            for day, label in enumerate(labels, 15)
            for year in YEARS
            for paid in range(year, 2024)
        ]
        save(tmp_path / file, [[*headings, "Paid", heading], *rows, *foot])
        save(tmp_path / "experience.csv", [["Year ending", "Earned premium"], *([year, 900] for year in YEARS)])
        source = f"triangles:\n  loss_triangle: {{file: {file}, amount: Paid, where: {{{where}}}}}\n"
        (tmp_path / "filing.yaml").write_text(SETTINGS + source)
        table = filing_gen.calculate(tmp_path).filing.files.read["loss_triangle"]
        return table.amounts[date(2021, 12, 31)][12].value, [warning.code for warning in table.warnings]

    return draw


@pytest.mark.parametrize("are_claims", [True, False])
@pytest.mark.parametrize(
    ("heading", "labels", "where", "expected"),
    [
        ("State", ["OH", "Ohio", "KY"], "State: OH", (200, [])),
        ("Garaged in", ["OH", "Ohio", "KY"], "Garaged in: Ohio", (200, [])),
        ("State", ["OH", ""], "State: OH", (100, ["blank-not-chosen"])),
        ("Coverage", ["BI", "NULL", "PD"], "Coverage: BI", (100, ["blank-not-chosen"])),
        ("State", ["OH", "0H", "KY"], "State: OH", (100, ["unknown-state"])),
    ],
)
def test_where_drops_no_row_in_silence_that_may_be_wanted(drawn, are_claims, heading, labels, where, expected):
    assert drawn(heading, labels, where, are_claims) == expected


def test_a_total_has_no_need_of_a_value_for_where(drawn):
    assert drawn("Coverage", ["BI", "PD"], "Coverage: BI", foot=[["Total", "", 1280, ""]]) == (100, [])


@pytest.mark.parametrize(
    ("heading", "where", "are_claims"),
    [("State", "", True), ("Coverage", "Coverage: OH", True), ("Coverage", "Coverage: OH", False)],
)
def test_an_error_in_a_column_that_chooses_rows_is_refused(drawn, heading, where, are_claims):
    with pytest.raises(filing_gen.FilingError, match=f"{heading}: found the Excel error #N/A"):
        drawn(heading, ["OH", "#N/A"], where, are_claims)


@pytest.mark.parametrize("missing", ["", "NULL", "NA", "."])
def test_claims_with_no_state_are_read_with_a_warning(drawn, missing):
    assert drawn("State", ["OH", missing]) == (200, ["rows-without-state"])
    assert drawn("State", ["OH", missing, "KY"]) == (200, ["rows-without-state", "chosen-state"])


@pytest.mark.parametrize(
    ("specs", "multistate", "own"),
    [
        (ZONE_RATED, "otc_experience bodily_injury_triangle physical_damage_expense", "zone_distribution"),
        (AUTO, "trucks_pd_triangle liability_claim_cost", "trucks_pd_state_triangle trucks_otc_experience"),
        (PROPERTY, "group_1_triangle adjustment_expense claim_trends", "group_1_experience"),
        (LIABILITY, "mc_bi_full products_losses olt_severity", "mc_state_bi_full mc_losses local_state_premium"),
    ],
)
def test_each_line_says_which_of_its_tables_are_multistate(specs, multistate, own):
    marks = {name: spec.is_multistate(name) for spec in specs for name in spec.tables}
    assert all(marks[name] for name in multistate.split()) and not any(marks[name] for name in own.split())


def by_state(tmp_path, **shares):
    """The zone-rated sample, with a share of its multistate claims and bodily injury losses under each label."""
    states = copy_states(tmp_path)
    rows = [
        {"State": state} | row | {column: int(int(row[column]) * share) for column in ("Bodily injury", "Claims")}
        for state, share in shares.items()
        for row in read_rows(states / ZONE_EXPERIENCE)
    ]
    write_rows(states / ZONE_EXPERIENCE, rows)
    return filing_gen.calculate(states / ZONE_SAMPLE)


def test_a_multistate_table_is_not_cut_to_the_filings_state(tmp_path):
    with pytest.raises(filing_gen.FilingError, match="this table is of all together: give their total"):
        by_state(tmp_path, SC=0.4, Elsewhere=0.6)


@pytest.mark.parametrize("label", ["Multistate", "Total"])
def test_a_multistate_table_is_read_from_the_total_of_its_states(tmp_path, label):
    found, expected = by_state(tmp_path, SC=0.4, NC=0.6, **{label: 1}), sample(ZONE_SAMPLE)
    assert found.figures["statewide.change"].value == expected.figures["statewide.change"].value
    assert found.warnings == expected.warnings


def test_a_multistate_table_of_one_state_is_warned_of(tmp_path):
    assert any("'SC', but the rows are read for several states" in text for text in by_state(tmp_path, SC=1).warnings)
