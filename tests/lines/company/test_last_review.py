"""The last review's ultimate losses beside this one's, with the actual and the expected emergence."""

import shutil

import pytest
from pytest import approx

import filing_gen
from filing_gen import FilingError
from tests.support.reading import words
from tests.support.workbook import LiveWorkbook

HEADINGS = "Year ending,Ultimate losses,Losses,Development factor"
LAST = ("2015,500000,500000,1.00", "2016,650000,520000,1.25", "2017,900000,450000,2.00")


def test_the_last_reviews_own_factors_give_the_expected_emergence(small, tmp_path):
    found = small.table("last_ultimates", HEADINGS, *LAST).calculate()
    values = {id.removeprefix("last_review."): figure.value for id, figure in found.figures.items()}
    # Half of 2017 was to come, and three fifths of that within the year.
    assert (values["expected.2016"], values["expected.2017"], values["actual.2017"]) == (130_000, 270_000, 120_000)
    assert values["difference.2016"] == 560_000 * 102 // 100 - 650_000
    assert "have changed by $160,000, where $400,000 was expected to emerge" in words(found, "memorandum")
    assert found.warnings == []
    assert LiveWorkbook(found, tmp_path).differences() == []


def test_ultimates_alone_take_this_reviews_triangle_and_factors(small):
    found = small.table("last_ultimates", "Year ending,Ultimate losses", "2016,600000", "2017,640000").values()
    then, now = 1.02 * 560 / 520 * 1090 / 850, 1.02 * 560 / 520
    assert found["last_review.expected.2017"] == approx(190_000 * (1 / now - 1 / then) / (1 - 1 / then))


def test_factors_are_interpolated_for_a_review_of_half_a_year_ago(small):
    rows = ("2015,500000,490000,1.02", "2016,600000,540000,1.10", "2017,700000,500000,1.40")
    small.table("last_ultimates", f"{HEADINGS},Evaluation date", *(f"{row},2018-06-30" for row in rows))
    to_come = ((1 - 1 / 1.4) * (1 - 1 / 1.1)) ** 0.5
    assert small.values()["last_review.expected.2017"] == approx(200_000 * (1 - to_come / (1 - 1 / 1.4)))


def test_a_table_of_other_years_is_warned_of_and_a_later_date_is_refused(small):
    found = small.table("last_ultimates", HEADINGS, LAST[0]).calculate()
    assert [finding.code for finding in found.findings] == ["no-year-in-common"]
    small.table("last_ultimates", f"{HEADINGS},Evaluation date", f"{LAST[1]},2019-03-31")
    with pytest.raises(FilingError, match="not after this filing's"):
        small.calculate()


def test_rolling_forward_and_prior_filing_both_bring_last_years_ultimates(small, tmp_path):
    later = tmp_path / "next"
    filing_gen.init(later, like=small.path, roll_forward=True)
    rows = ("2016,400000,520000,560000,565000", "2017,450000,570000,610000", "2018,500000,650000", "2019,520000")
    (later / "loss_triangle.csv").write_text("\n".join(["Year ending,12,24,36,48", *rows]))
    (later / "experience.csv").write_text("Year ending,Earned premium\n2017,1100000\n2018,1200000\n2019,1250000")
    by_folder = shutil.copytree(later, tmp_path / "by_folder", ignore=shutil.ignore_patterns("last_*"))
    for folder, more in ((later, {}), (by_folder, {"prior_filing": str(small.path)})):
        figures = filing_gen.calculate(filing_gen.load(folder, {"evaluation_date": "2019-12-31", **more})).figures
        assert float(figures["last_review.expected.2018"].value) == approx(500_000 * (1090 / 850 - 1), abs=1)
        assert figures["last_review.actual.2018"].value == 150_000


def test_a_changed_cap_is_not_taken_for_emergence(small, tmp_path):
    later = tmp_path / "next"
    filing_gen.init(later, like=small.path, roll_forward=True)
    assert "Large loss limit" in (later / "last_ultimates.csv").read_text()
    small.table("large_claims", "Year ending,Claim,Amount", "2017,A,150000")
    small.table("last_ultimates", f"{HEADINGS},Large loss limit", *(f"{row},120000" for row in LAST))
    assert "last_review.actual.2017" in small.values({"large_losses.limit": "120000"})
    found = small.calculate({"large_losses.limit": "100000"})
    assert "last_review.actual.2017" not in found.figures
    assert "limit-changed" in [finding.code for finding in found.findings]
    assert "each claim up to $120,000, and this one counts it up to $100,000" in words(found, "memorandum")
