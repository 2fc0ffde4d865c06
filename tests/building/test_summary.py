"""The summary of a folder of states. Expected totals are worked by hand from the synthetic premium and selections."""

import shutil
from decimal import Decimal

import ironcalc
import openpyxl
import pypdfium2
import pytest

import filing_gen
from filing_gen.building.results import results_of
from filing_gen.building.summary.tile_map import SHADES, shade_of, tile_map
from filing_gen.inputs.bundled import state_names
from tests.support.filings import sample
from tests.support.many_states import STATES, write_review
from tests.support.small_company import write_company


@pytest.fixture
def review(tmp_path):
    return write_review(tmp_path / "review")


def rows_of(summary):
    return summary.dataframe().set_index(["State", "Coverage"])


def test_totals_are_weighted_by_premium(review):
    rows = rows_of(filing_gen.summarize(review))
    assert list(rows.loc["OH", "Liability"][["Premium", "Filed", "Credibility"]]) == [900_000, 0.1, 0.5]
    # (90 + 24 + 80) / 3,100 and (44 - 24) / 1,900, and then all of them over 5,000.
    assert list(rows.loc["All states"]["Filed"]) == [0.063, 0.011, 0.043]
    assert list(rows.loc["All states"]["Premium"]) == [3_100_000, 1_900_000, 5_000_000]
    assert rows.loc["KY", "Collision"]["Filing number"] == "PA-KY"


def test_an_amended_state_counts_once_and_is_approved_only_when_its_status_says_so(review):
    filing_gen.amend(review / "IN", review / "IN-A1", cap="3%", overrides={"status": "approved"})
    batch = filing_gen.build_all(review, review.parent / "out", formats=["json"])
    whole = rows_of(batch.results).loc["All states", "All coverages"]
    assert list(whole[["Premium", "Filed", "Latest", "Approved"]]) == [5_000_000, 0.043, 0.033, 0.03]
    assert batch.results.dataframe(totals=False)["Approved"].count() == 1
    book = openpyxl.load_workbook(batch.summary)
    assert [row[0] for row in book["By state"].values] == ["State", "IN", "KY", "OH"]


def test_the_workbook_starts_with_the_sheets_of_earlier_releases(review):
    filing_gen.amend(review / "IN", review / "IN-A1", cap="3%")
    book = openpyxl.load_workbook(filing_gen.build_all(review, review.parent / "out", formats=["json"]).summary)
    assert [(sheet.title, *next(sheet.values)) for sheet in book.worksheets[:3]] == [
        ("Filings", "State", "Filing", "Line", "Status", "Statewide change", "Result"),
        ("Coverages", "State", "Filing", "Coverage", "As filed", "With any amendment"),
        ("Failures and warnings", "State", "Filing", "Kind", "Message"),
    ]
    assert [row[1] for row in book["Filings"].values] == ["Filing", "IN", "IN-A1", "KY", "OH"]
    last_rows = {row[1]: row[3:] for row in book["Coverages"].values}
    assert (last_rows["IN"], last_rows["IN-A1"]) == ((0.08, 0.08), (0.08, 0.03))


def test_the_workbooks_totals_follow_its_lists(review, tmp_path):
    filing_gen.amend(review / "IN", review / "IN-A1", cap="3%", overrides={"status": "approved"})
    (path,) = filing_gen.summarize(review).write(tmp_path / "out", pdf=False)
    book = openpyxl.load_workbook(path, data_only=True)
    totals, states = map(book.sheetnames.index, ("Totals", "By state"))
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    for cell in (cell for row in book["Totals"]["B2:F4"] for cell in row if cell.value is not None):
        assert model.get_cell_value(totals, cell.row, cell.column) == pytest.approx(cell.value)
    model.set_user_input(states, 2, 5, "0.13")  # Indiana's latest change, on a fifth of the premium.
    model.evaluate()
    assert model.get_cell_value(totals, 4, 5) == pytest.approx(0.053)


def test_a_state_whose_amendment_fails_is_not_counted_as_it_was_before(review):
    filing_gen.amend(review / "IN", review / "IN-A1", cap="3%", overrides={"trend.loss": "4%"})
    (review / "IN-A1" / "liability_experience.csv").write_text("Year ending,Earned premium\n2023-12-31,none\n")
    summary = filing_gen.build_all(review, review.parent / "out", formats=["json"]).results
    assert rows_of(summary).loc["All states", "All coverages"]["Premium"] == 4_000_000


def test_a_copy_of_a_filing_is_named_and_not_counted(review):
    shutil.copytree(review / "OH", review / "OH copy")
    summary = filing_gen.summarize(review)
    assert rows_of(summary).loc["All states", "All coverages"]["Premium"] == 5_000_000
    assert "is not counted" in summary.remarks[0]


def test_premium_in_thousands_is_added_in_dollars(tmp_path):
    write_company(tmp_path / "review" / "CO")
    write_company(tmp_path / "review" / "UT", state="UT", state_name="Utah", amounts="thousands")
    assert (
        rows_of(filing_gen.summarize(tmp_path / "review")).loc["All states", "All coverages"]["Premium"] == 900_900_000
    )


def test_the_movement_in_total_has_only_the_states_of_both_reviews(review, tmp_path):
    earlier = write_review(tmp_path / "earlier", {"OH": STATES["OH"], "IN": {"liability": (500_000, "20%")}})
    moves = filing_gen.summarize(review, since=earlier).movement().set_index(["State", "Coverage"])
    assert moves.loc["IN", "Liability"]["Latest change: Points"] == -12
    # (134 + 100) / 2,500 and (134 + 80) / 3,000.
    whole = moves.loc["All states", "All coverages"]
    assert list(whole[["Premium: Now", "Latest change: Earlier", "Latest change: Now"]]) == [3_000_000, 0.094, 0.071]


def test_the_pdf_has_the_map_the_totals_and_what_failed(review, run, edit):
    edit(review / "KY" / "filing.yaml", '"2%"', '"two"')
    result = run("summary", "review", "--since", "review")
    assert result.exit_code == 2
    text = " ".join(
        " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument("output/summary.pdf")).split()
    )
    assert "In two states, on premium of $3,000,000, the latest change is +7.1%" in text
    assert all(words in text for words in ("OH +6.7%", "KY Failed", "No total includes review/KY", "Movement since"))


def test_every_state_has_a_tile_of_its_own_and_the_shades_differ_in_gray():
    tiles = tile_map(dict.fromkeys(state_names(), Decimal(0))).tiles
    assert len({(tile.x, tile.y) for tile in tiles}) == len(state_names())
    grays = [0.3 * red + 0.59 * green + 0.11 * blue for red, green, blue in (bytes.fromhex(s.fill[1:]) for s in SHADES)]
    assert all(grays[at] - grays[at + 1] > 25 for at in range(len(grays) - 1))
    assert [shade_of(Decimal(change)).label for change in ("-0.001", "0.05")] == ["Decrease", "5% to under 10%"]


def test_a_bureaus_results_are_those_of_the_published_circulars():
    results = results_of(sample("SC/CA-2021-RZRLC-A1"))
    assert (results.statewide.filed, results.statewide.approved) == (Decimal("0.399"), Decimal("0.119"))
    liability = results.coverages["Liability"]
    assert (liability.premium, liability.indicated, liability.credibility) == (
        278_559,
        Decimal("0.488"),
        Decimal("0.75"),
    )
