"""How a manual's keys and a risk's cells are read and printed. The data is synthetic."""

import pytest

import filing_gen
from filing_gen.rating.pages.redrawn import redrawn_remark
from filing_gen.rating.pages.tables import printed_tables
from filing_gen.rating.worksheet import Risk, rate_policy
from filing_gen.rating.worksheet_text import worksheet_text
from tests.support.manuals import manual_of, premium

BY_AGE = "steps: [{name: Base, start: ages}]"
BY_ZIP = "values: {Territory: zip_codes}\nsteps: [{name: Base, start: rates}]"
RATES = "Territory,Rate|A,100|B,110|C,120|D,130"


@pytest.mark.parametrize("cell", ["n/a", "#N/A", "unknown", "1O", "5-20"])
def test_words_in_a_column_of_bands_are_not_all_other(tmp_path, cell):
    manual = manual_of(tmp_path / "m", BY_AGE, ages="Age,Rate|0 to 9,100|New,90|All other,150")
    assert [premium(manual, Age=age) for age in (5, 40, "new", "0-9")] == [100, 150, 90, 100]
    with pytest.raises(filing_gen.FilingError, match="expected a number"):
        premium(manual, Age=cell)
    (tmp_path / "book.csv").write_text(f"Policy,Age\nP1,40\nP2,{cell}\n")
    with pytest.raises(filing_gen.FilingError, match=r"line 3.*expected a number"):
        filing_gen.rate(tmp_path / "m", tmp_path / "book.csv")


def test_any_takes_words_and_all_other_takes_a_code_like_the_tables_own(tmp_path):
    assert premium(manual_of(tmp_path / "a", BY_AGE, ages="Age,Rate|0 to 9,100|Any,150"), Age="n/a") == 150
    manual = manual_of(tmp_path / "b", BY_AGE, ages="Class,Rate|1 to 8,100|8B,120|All other,150")
    assert premium(manual, Class="9X") == 150
    with pytest.raises(filing_gen.FilingError):
        premium(manual, Class="n/a")


def test_a_worksheet_gives_each_column_that_a_step_reads_in_the_manuals_words(tmp_path):
    steps = """
    values: {Territory: zips}
    steps:
      - {name: Base, start: rates}
      - {name: Credit, times: "1 - IF([Auto], 12%, 0)"}
      - {name: Jewelry, plus: "[Jewelry] / 100"}
      - {name: Backup, plus: backup}
    """
    tables = {"zips": "ZIP,Territory|01100 to 01199,A", "rates": "Territory,Form,Rate|A,HO-3,100"}
    manual = manual_of(tmp_path, steps, **tables, backup='Limit,Charge|5000,45|"Each additional 5,000",20')
    risk = Risk({"ZIP": "1120", "Form": "ho-3", "Auto": "1", "Jewelry": "5000", "Limit": "10000"})
    sheet = rate_policy(manual, [risk])
    text = worksheet_text(sheet)
    assert "Auto Yes" in text
    assert "Jewelry 5000" in text
    assert "+ 65 " in text
    assert [sheet.rows[0].printed_facts[heading] for heading in ("ZIP", "Form", "Auto")] == ["01120", "HO-3", "Yes"]


@pytest.mark.parametrize(
    ("keys", "printed"),
    [("0 5000 10000", "0 5,000 10,000"), ("100000 300000", "100,000 300,000"), ("1000 8800", "1000 8800")],
)
def test_round_amounts_have_commas_and_codes_do_not(tmp_path, keys, printed):
    manual = manual_of(tmp_path, BY_AGE, ages="Key,Rate|" + "|".join(f"{key},100" for key in keys.split()))
    assert [row.cells[0] for row in printed_tables(None, manual.tables["ages"])[0].rows] == printed.split()


def test_redrawn_bands_are_in_order_and_say_which_numbers_move(tmp_path):
    was = "ZIP,Territory|01001 to 01099,A|01050,C|01100-01199,B|02501 to 02599,C|All other,D"
    now = "ZIP,Territory|01001 to 01079,A|01050,C|01080-01199,B|02501 to 02549,C|02550 to 02599,A|All other,D"
    tables = [
        manual_of(tmp_path / name, BY_ZIP, ZIP_codes=zips, rates=RATES).tables["zip_codes"]
        for name, zips in (("was", was), ("now", now))
    ]
    starts = [row.cells[0][:5] for row in printed_tables(*tables)[0].rows]
    assert starts == sorted(starts)
    assert redrawn_remark(*tables) == (
        "Territory changes only for ZIP 01080 to 01099, from A to B; 02550 to 02599, from C to A."
    )
    assert tables[1].title == "ZIP codes"
