"""The changes before an amendment's terms: what they count, and what is said of them. The filings are synthetic."""

from decimal import Decimal as D

import pytest

from filing_gen import amend
from filing_gen.figures import CalculationError
from tests.lines.adoption.common import adoption
from tests.lines.company.priced import CLASS, TERRITORY, Priced, coverage
from tests.support.filings import calculate
from tests.support.reading import words

BASE_RATE = {"selections.auto.base_rate.proposed": "440"}
LATE = (
    "The selection of “Auto, base rate, proposed” acts in setting the rates, and so only the amended rates reflect it."
)


def company(tmp_path, more="", **own):
    coverages = {"auto": coverage(variables={"Territory": TERRITORY, "Class": CLASS}, **own), "towing": coverage("5%")}
    return Priced(tmp_path / "filed", coverages, more=more)


def notes(calculation, page):
    return [note for table in calculation.outline.pages[page].tables() for note in table.notes]


def test_a_selected_base_rate_is_not_said_to_leave_the_changes_as_filed(tmp_path):
    amended = amend(company(tmp_path).folder, tmp_path / "a", overrides=BASE_RATE)
    letter = words(amended, "cover_letter")
    assert LATE in letter
    assert "data or assumptions" not in letter
    assert "Effect of selections, limits and rounding" in amended.dataframe("amendment", 1).to_csv()


def test_other_revisions_are_said_to_be_measured_without_it(tmp_path):
    changes = BASE_RATE | {"selections.towing.filed_change": "12%"}
    letter = words(amend(company(tmp_path).folder, tmp_path / "a", overrides=changes), "cover_letter")
    assert f"{LATE} Without it, the revised data or assumptions give an increase of 12.0%." in letter


def test_a_move_that_no_printed_change_shows_is_not_called_a_recalculation(tmp_path):
    changes = {"selections.auto.relativity.class.youth.selected": "1.85"}
    amended = amend(company(tmp_path).folder, tmp_path / "a", cap="7%", overrides=changes)
    assert list(amended.revision.history) == ["Filed", "Amended"]
    assert "they leave each coverage's change as it was filed" in words(amended, "cover_letter")
    assert amended.revision.vocabulary.step == "limits and rounding"


def test_an_amendments_multiplier_is_told_once_and_not_as_filed(tmp_path):
    changes = {"selections.multiplier.selected": "1.45"}
    amended = amend(adoption(tmp_path / "filed"), tmp_path / "a", caps={"class": "5%"}, overrides=changes)
    [note] = [note for note in notes(amended, "amendment") if "rests on" in note]
    assert "1.450 in place of" in note
    assert "As filed" not in note
    assert "acts in setting the rates" not in words(amended, "cover_letter")


@pytest.mark.parametrize("term", ["cap", "limits.coverage.cap", "limits.class.cap"])
def test_a_total_cap_does_not_refuse_a_change_that_the_amendment_goes_on_to_cut(tmp_path, term):
    filing = company(tmp_path, caps={"Territory": "30%"})
    amend(filing.folder, tmp_path / "a", overrides={"selections.auto.filed_change": "35%", f"amendment.{term}": "12%"})
    amended = calculate(tmp_path / "a")
    assert str(amended.revision.filed.coverage_changes["auto"]) == "+35.0%"
    assert amended.figures["statewide.change"].value <= D("0.12")
    assert max(filing.by_level(amended, "Territory").values()) <= D("0.30")
    assert "each level of Territory is held to 30.0% or less" in words(amended, "auto.memorandum")


def test_a_final_change_above_a_total_cap_is_refused_by_name_and_blames_nothing_else(tmp_path):
    more = "leave_out: {2022: Synthetic}\nlast_review_date: 2024-01-01\ncredibility: {standard: 1082}"
    claims = {f"coverages.{key}.credibility.claims": "500" for key in ("auto", "towing")}
    with pytest.raises(CalculationError) as refusal:
        calculate(company(tmp_path, more, change="35%", caps={"Territory": "30%"}).folder, **claims)
    [finding] = refusal.value.findings
    assert "Auto cannot change by +35.0% while total_cap holds each level of Territory to 30.0%" in finding.text


def test_the_base_rate_says_when_its_average_premium_is_trended(tmp_path):
    folder = company(tmp_path, fees=(20, 30)).folder
    in_force = {"coverages.auto.in_force.premium": "130000", "coverages.auto.in_force.exposures": "260"}
    plain = calculate(folder, **in_force)
    assert not [note for note in notes(plain, "auto.base_rate") if "trended" in note]
    # A year and a half at 1%, from the evaluation date to the average date of writing.
    trended = calculate(folder, **in_force, **{"trend.premium": "1%"})
    note = "(2) The premium in force, $130,000 for 260 exposures, is trended to the period of the new rates"
    assert f"{note} by a factor of 1.015." in notes(trended, "auto.base_rate")
