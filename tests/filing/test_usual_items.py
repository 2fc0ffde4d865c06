"""What the usual forms ask: the date for renewals, past changes, who is affected, and an adoption's statements."""

import pytest

import filing_gen
from filing_gen.figures import FilingError
from tests.support.filings import STATES, calculate, sample
from tests.support.reading import printed, words
from tests.support.small_company import by_year, plain_tables, write_company

ADOPTION = STATES / "MT/SYNTHETIC-ADOPTION"
PAST = ("last_change.change", "last_change.date", "twelve_months.change")
FOUR_PERCENT = {"selections": {"filed_change": {"value": "4%", "reason": "Judgment."}}}


def history(*rows):
    return "\n".join(["Effective date,Change", *rows])


def summary(calculation):
    return words(calculation, calculation.outline.front[1].key)


def test_twelve_months_compound_the_changes_since_the_same_day_a_year_ago(tmp_path):
    tables = plain_tables() | {"rate_history": history("2024-01-01,9%", "2024-02-01,2%", "2024-05-01,3%")}
    band = [{"says": "Within the band", "holds": "twelve_months.change <= 5%"}]
    calculation = calculate(write_company(tmp_path / "f", tables, requirements=band, **FOUR_PERCENT))
    assert printed(calculation, *PAST) == ["+3.0%", "05/01/2024", "+9.3%"]  # 1.02 × 1.03 × 1.04
    assert "requirement-not-met" in [finding.code for finding in calculation.findings]
    assert "last changed on May 1, 2024, by +3.0% overall. With this one, the changes" in summary(calculation)


def test_coverages_changes_are_weighted_by_their_premium_before_the_change(tmp_path):
    tables = plain_tables("a_") | plain_tables("b_")
    tables |= {"a_rate_history": history("2024-03-01,20%"), "b_rate_history": history("2010-01-01,5%")}
    calculation = calculate(write_company(tmp_path / "f", tables, coverages={"a": {"name": "A"}, "b": {"name": "B"}}))
    assert printed(calculation, *PAST[:2]) == ["+10.0%", "03/01/2024"]


def test_a_bureaus_last_change_is_that_of_its_latest_revision():
    assert printed(sample("MT/CF-2020-RLA1"), *PAST[:2]) == ["+4.8%", "11/01/2018"]


def test_the_settings_replace_a_history_and_what_they_leave_out_is_queried(tmp_path):
    tables = plain_tables() | {"rate_history": history("2024-05-01,3%")}
    folder = write_company(tmp_path / "f", tables, last_change={"change": "2%", "date": "2023-06-01"}, **FOUR_PERCENT)
    calculation = calculate(folder)
    assert printed(calculation, *PAST) == ["+2.0%", "06/01/2023", "+4.0%"]
    assert "past-change-left-out" in [finding.code for finding in calculation.findings]
    assert "twelve months" not in summary(calculation)
    with pytest.raises(FilingError, match="before this revision starts"):
        calculate(folder, **{"last_change.date": "2025-01-01"})


@pytest.mark.parametrize("column", ["Earned premium", "Premium at current rates"])
def test_rolling_forward_keeps_up_the_last_change_and_the_date_for_renewals(tmp_path, column):
    tables = plain_tables() | {"experience": by_year(column, lambda _: 900_000)}
    folder = write_company(tmp_path / "f", tables, renewal_date="2025-02-15", **FOUR_PERCENT)
    filing_gen.init(tmp_path / "next", like=folder, roll_forward=True)
    calculation = calculate(tmp_path / "next")
    assert printed(calculation, *PAST[:2], "settings.renewal_date") == ["+4.0%", "01/01/2025", "02/15/2026"]


def test_renewals_have_their_own_date_which_an_amendment_moves(tmp_path):
    folder = write_company(tmp_path / "f", renewal_date="2025-02-15")
    applies = "to new policies written on or after January 1, 2025, and to renewals on or after February 15, 2025."
    assert applies in words(calculate(folder), "cover_letter")
    filing_gen.amend(folder, tmp_path / "amended", effective_date="2025-03-01")
    letter = words(calculate(tmp_path / "amended"), "cover_letter")
    assert "The date for renewals moves from February 15, 2025 to April 15, 2025." in letter
    assert "unusual-renewal-date" in [own.code for own in calculate(folder, renewal_date="2024-02-15").findings]


def test_an_adoption_makes_its_statements_and_says_who_counts_as_affected():
    usual = sample("MT/SYNTHETIC-ADOPTION")
    assert "affected are those whose premium changes" in summary(usual)
    assert "Statements" not in summary(usual)
    given = {"bureau_standing": "subscriber", "future_revisions": "false", "investment_income": "It lowers profit."}
    calculation = calculate(ADOPTION, policyholders_affected="all", **given)
    ids = ("impact.policyholders", "impact.policyholders_affected")
    assert printed(calculation, ids[1], "impact.policyholders_changed") == printed(usual, *ids)
    for said in (
        "subscriber to the advisory",
        "only to these loss costs",
        "It lowers profit.",
        "All policyholders are",
    ):
        assert said in summary(calculation)
