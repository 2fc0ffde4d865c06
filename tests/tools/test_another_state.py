"""What `init --state` takes from one state's filing, and what it must not pass off as the next state's."""

import re

import pytest

import filing_gen
from tests.support.auto_state import synthetic_state
from tests.support.filings import STATES, calculate
from tests.support.reading import all_words, words
from tests.support.small_company import extract, incurred, triangle, write_company

ZONE = "SC/CA-2021-RZRLC"


def from_extract(tmp_path, where, *, is_shared):
    source = {"loss_triangle": {"file": "extract.csv", "amount": "Incurred", "premium": "Premium", "where": where}}
    (tmp_path / "shared").mkdir()
    folder = write_company(tmp_path / "co", {}, triangles=source, shared_data=["../shared"])
    ((tmp_path / "shared" if is_shared else folder) / "extract.csv").write_text(extract(CO=1, AZ=2))
    return folder


def left_over(calculation):
    return " ".join(finding.message for finding in calculation.findings if finding.code.startswith("leftover"))


@pytest.mark.parametrize("is_shared", [True, False])
def test_the_new_state_gets_its_own_rows_of_an_extract(tmp_path, is_shared):
    started = filing_gen.init(tmp_path / "az", from_extract(tmp_path, {"State": "CO"}, is_shared=is_shared), state="AZ")
    new = calculate(started.folder)
    assert new.figures["development.triangle.2023.12"].value == incurred(2023, 1, size=2)
    assert new.figures["experience.earned_premium.2023"].value == 1_800_000
    assert not started.tables_to_replace
    assert "These tables" not in left_over(new)


@pytest.mark.parametrize("where", [{"State": "CO"}, {"State": ["CO", "AZ"]}])
def test_a_state_that_the_extract_lacks_is_told_whose_data_it_has(tmp_path, where):
    started = filing_gen.init(tmp_path / "ut", from_extract(tmp_path, where, is_shared=True), state="UT")
    assert started.tables_to_replace == ["experience", "loss_triangle"]
    assert (started.folder / "loss_triangle.csv").exists()
    assert "These tables still hold Colorado's data: experience, loss_triangle." in left_over(calculate(started.folder))


@pytest.mark.parametrize(("state", "premium", "stale"), [("AZ", 700_000, []), ("UT", 900_000, ["experience"])])
def test_a_shared_table_with_a_state_column_is_the_states_own(tmp_path, state, premium, stale):
    rows = [
        f"{own},{year},{amount}" for own, amount in (("CO", 900_000), ("AZ", 700_000)) for year in range(2019, 2024)
    ]
    (tmp_path / "shared").mkdir()
    (tmp_path / "shared" / "experience.csv").write_text("\n".join(["State,Year ending,Earned premium", *rows]))
    (tmp_path / "shared" / "loss_triangle.csv").write_text(triangle())
    started = filing_gen.init(
        tmp_path / "new", write_company(tmp_path / "co", {}, shared_data=["../shared"]), state=state
    )
    assert started.tables_to_replace == stale
    assert calculate(started.folder).figures["experience.earned_premium.2023"].value == premium


def test_the_samples_statement_on_its_data_is_not_copied_to_another_state(tmp_path):
    started = filing_gen.init(tmp_path / "ga", ZONE, state="GA")
    assert "automated checks" in all_words(calculate(STATES / ZONE))
    assert "automated checks" not in all_words(calculate(started.folder))
    assert any("letter.data_quality" in task for task in started.tasks)


def test_the_samples_statement_is_flagged_above_a_signers_name():
    signed = {"filer.signers": [{"name": "Synthetic Signer"}]}
    assert "letter.data_quality is still the sample's" in left_over(calculate(STATES / ZONE, **signed))
    assert not left_over(calculate(STATES / ZONE, **signed, **{"letter.data_quality": "We reconciled it."}))
    assert not left_over(calculate(STATES / ZONE, **signed, **{"letter.leave_out": "[data_quality]"}))


@pytest.mark.parametrize("move", [{"state": "AZ"}, {"roll_forward": True}])
def test_a_filers_own_statement_is_a_leftover_for_other_data(tmp_path, move):
    folder = write_company(tmp_path / "co", letter={"data_quality": "Three claims were recoded."})
    assert "letter.data_quality" in left_over(calculate(filing_gen.init(tmp_path / "new", folder, **move).folder))


def test_a_state_of_one_territory_has_one_page_on_its_base_loss_costs(tmp_path):
    state = calculate(synthetic_state(tmp_path, territories=1))
    assert [key for key in state.outline.pages if "territories" in key or "wind.example" in key] == [
        "memorandum.territories"
    ]
    text = words(state, "memorandum.territories")
    assert "is one rating territory" in text
    prose = " ".join(words(state, key) for key in state.outline.pages if key != "record")
    assert not re.search("each territory|over the territories", prose)
    at = "trucks.liability"
    current, change = (state.figures[id].value for id in ("current.territory_001." + at, f"{at}.filed_change"))
    assert state.figures[f"manual.territory_001.{at}"].value == round(current * (1 + change))


def test_the_exhibits_that_one_territory_does_not_print_can_still_be_cited_and_read(tmp_path):
    state = calculate(synthetic_state(tmp_path, territories=1))
    assert state.outline.resolve("See [[trucks.territories.liability]].") == "See “Base loss costs”."
    proposed = state.dataframe("trucks.territories.liability", 1)["Proposed ($)"][0]
    assert proposed == state.figures["manual.territory_001.trucks.liability"].value
