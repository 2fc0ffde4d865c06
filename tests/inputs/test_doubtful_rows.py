"""Rows that would be merged, dropped or counted twice in silence, at each size. All data is synthetic."""

from datetime import date

import pytest

import filing_gen
from tests.checks.test_account import ADOPTION, COMMON, LOSS_COSTS
from tests.inputs.test_chosen_rows import SETTINGS, YEARS, save
from tests.lines.adoption.common import adoption
from tests.support.filings import calculate
from tests.sweeps import one_reader

BOOK = "Policy,Territory,Class,Exposure"
RATE = 140


@pytest.fixture(params=[False, True], ids=["small", "large"])
def folder(request, tmp_path):
    with one_reader.sized(is_large=request.param):
        yield tmp_path


def rated(folder, lines, further=""):
    """The written premium, and each warning by its code."""
    filing = calculate(adoption(folder, book="\n".join([BOOK + further, *lines]) + "\n"))
    return filing.figures["impact.written_premium"].value, {found.code: found.message for found in filing.findings}


def drawn(folder, claims, options):
    """A triangle's first amount and its warnings. Each claim, a number, state and coverage, has 100 at each age."""
    rows = [
        [number.replace("@", str(year)), state, coverage, f"{year}-03-15", f"{paid}-12-31", 100]
        for number, state, coverage in claims
        for year in YEARS
        for paid in range(year, 2024)
    ]
    headings = ["Claim number", "State", "Coverage", "Accident date", "Transaction date", "Paid"]
    save(folder / "claims.csv", [headings, *rows])
    save(folder / "experience.csv", [["Year ending", "Earned premium"], *([year, 900] for year in YEARS)])
    source = f"triangles:\n  loss_triangle: {{file: claims.csv, amount: Paid, {options}}}\n"
    (folder / "filing.yaml").write_text(SETTINGS + source)
    table = filing_gen.calculate(folder).filing.files.read["loss_triangle"]
    return table.amounts[date(2021, 12, 31)][12].value, {found.code: found.text for found in table.warnings}


@pytest.mark.parametrize(
    ("number", "found"), [("#N/A", "the Excel error #N/A"), ("#VALUE!", "the Excel error #VALUE!"), ("Null", "'Null'")]
)
def test_an_error_or_a_mark_is_no_policy_or_claim_number(folder, number, found):
    with pytest.raises(filing_gen.FilingError, match=f"line 3, Policy: found {found}.*1 more row like it"):
        rated(folder, ["#1,01,A,2", f"{number},01,A,3", f"{number},01,A,4"])
    (claims := folder / "claims").mkdir()
    with pytest.raises(filing_gen.FilingError, match=f"Claim number: found {found}"):
        drawn(claims, [("A@", "OH", "BI"), (number, "OH", "BI")], "limit: 150")


def test_a_claim_needs_no_number_without_a_limit(folder):
    assert drawn(folder, [("A@", "OH", "BI"), ("NULL", "OH", "BI")], "where: {Coverage: BI}") == (200, {})


@pytest.mark.parametrize(
    ("headings", "states", "exposure", "chosen_by"),
    [
        ("Rating state,State", "MT,MT MT,WY MT,WY", 7, "Rating state"),
        ("State,Risk St", "MT,MT MT,WY MT,MT", 5, "Risk St"),
        ("State,Rating state", "MT,MT MT,WY WY,MT", 5, "Rating state"),
        ("State,Jurisdiction", "MT,MT WY,MT WY,MT", 7, "Jurisdiction"),
        ("State,State name", "MT,Montana WY,Wyoming MT,Montana", 5, ""),
    ],
)
def test_two_columns_of_states(folder, headings, states, exposure, chosen_by):
    lines = [f"P{at},01,A,{2**at},{pair}" for at, pair in enumerate(states.split())]
    premium, warnings = rated(folder, lines, f",{headings}")
    assert premium == exposure * RATE
    assert list(warnings) == (["two-state-columns"] if chosen_by else [])
    for said in warnings.values():
        assert f"chosen by '{chosen_by}'" in said and all(f"'{own}'" in said for own in headings.split(","))


@pytest.mark.parametrize(
    ("label", "amount", "place", "is_queried"),
    [
        ("All expenses", 210_800, 3, True),
        ("All expenses", 201_700, 0, True),
        ("Underwriting", 214_300, 3, True),
        ("Underwriting", 214_300, 0, False),
        ("All expenses", 170_300, 3, False),
    ],
)
def test_a_row_that_is_nearly_the_sum_of_the_rest(tmp_path, label, amount, place, is_queried):
    amounts = [("Commission", 120_000), ("General", 61_000), ("Taxes", 29_000)]
    amounts.insert(place, (label, amount))
    rows = [[name, year, own, 2_000_000] for name, own in amounts for year in YEARS]
    save(tmp_path / "expenses.csv", [["Category", "Year", "Expenses", "Premium"], *rows])
    (tmp_path / "loss_costs.csv").write_text(LOSS_COSTS)
    (tmp_path / "filing.yaml").write_text(COMMON + ADOPTION)
    warnings = filing_gen.calculate(tmp_path).warnings
    assert any(f"the row '{label}' is nearly the sum" in warning for warning in warnings) is is_queried


def test_where_ignores_what_is_invisible_and_queries_punctuation(folder):
    claims = [("A@", "OH", "BI"), ("B@", "OH", "BI\u200b"), ("C@", "OH", "B.I."), ("D@", "OH", "PD")]
    amount, warnings = drawn(folder, claims, "where: {Coverage: BI}")
    assert amount == 200 and "the rows of 'B.I.' under 'Coverage' are left out" in warnings["look-alike-code"]


def test_a_sum_in_place_of_a_policy_number_is_no_policy(folder):
    lines = ["P1,01,A,3", "P2,02,A,7", "P3,01,B,5", "P4,02,A,11", "P5,01,B,8"]
    (plain := folder / "plain").mkdir()
    assert rated(folder, [*lines, "Class A sum,01,A,21", "Class B sum,01,B,13"]) == rated(plain, lines)


@pytest.mark.parametrize(("heading", "is_queried"), [("Record ID", True), ("Vehicle number", False)])
def test_a_records_id_does_not_tell_rows_apart(folder, heading, is_queried):
    premium, warnings = rated(folder, ["P1,01,A,2,R1", "P2,01,A,3,R2", "P1,01,A,2,R3"], f",{heading}")
    assert premium == 7 * RATE
    assert ("apart from 'Record ID', as line 4 does line 2" in warnings.get("repeated-rows", "")) is is_queried
    assert len(warnings) == int(is_queried)


@pytest.mark.parametrize(
    ("other", "options", "is_queried"),
    [("Ohio", "where: {State: OH}", True), ("Ohio", "limit: 900", True), ("KY", "where: {State: [OH, KY]}", False)],
)
def test_a_states_spelling_does_not_tell_rows_apart(folder, other, options, is_queried):
    amount, warnings = drawn(folder, [("A@", "OH", "BI"), ("A@", other, "BI")], options)
    assert amount == 200 and ("apart from 'State'" in warnings.get("repeated-rows", "")) is is_queried
