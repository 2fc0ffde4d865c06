"""Two inputs that give one thing, and an input that another has left behind. All edits are synthetic."""

import pytest

import filing_gen
from filing_gen.figures import FilingError
from filing_gen.lines.auto.settings import AutoSettings
from filing_gen.lines.auto.state_groups import state_group_warnings
from tests.support.filings import STATES, calculate, copy_states, edit_cell, read_rows, sample, write_rows
from tests.support.reading import all_words
from tests.support.small_company import by_year, extract, incurred, plain_tables, write_company

AUTO, PROPERTY, LIABILITY = "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"


def said(calculation, code):
    return [finding.message for finding in calculation.findings if finding.code == code]


def company(tmp_path, tables=None, **settings):
    return calculate(write_company(tmp_path / "f", tables, **settings))


@pytest.mark.parametrize(("limit", "differs"), [(25_000, False), (100_000, True)])
def test_claims_are_capped_at_the_limit_that_the_memorandum_states(tmp_path, limit, differs):
    rows = [f"{year}{n},{year}-03-01,{year}-06-01,{9000 * n}" for year in range(2019, 2024) for n in range(1, 30)]
    tables = {"claims": "\n".join(["Claim,Accident date,Transaction date,Amount", *rows])}
    tables["experience"] = plain_tables()["experience"]
    source = {"loss_triangle": {"file": "claims.csv", "limit": 25_000, "valued": "2023-12-31"}}
    found = company(tmp_path, tables, triangles=source, large_losses={"limit": limit, "load": "6%"})
    words = "large_losses.limit is 100,000, but triangles.loss_triangle.limit is 25,000"
    assert [words in message for message in said(found, "limits-disagree")] == ([True] if differs else [])


def two_coverages(tmp_path, bi=None, **settings):
    coverages = {"bi": {"rates": {"base": 470, **(bi or {})}}, "pd": {"rates": {"base": 500}}}
    tables = plain_tables("bi_") | plain_tables("pd_")
    for key in coverages:
        tables[f"{key}_experience"] = by_year("Earned premium,Exposure", lambda _: "900000,1800")
    return company(tmp_path, tables, coverages=coverages, **settings)


@pytest.mark.parametrize("key", ["rates.proposed_fee", "rates.fee", "in_force.premium", "reinsurance.cost"])
def test_an_amount_is_not_inherited_by_several_coverages(tmp_path, key):
    group, name = key.split(".")
    with pytest.raises(FilingError, match=f"{key} would count in full for every coverage"):
        two_coverages(tmp_path, **{group: {name: 30}})


def test_an_amount_that_one_coverage_inherits_is_named_and_a_standard_is_not(tmp_path):
    credibility = {"standard": 1000, "volume": "exposure"}
    found = two_coverages(tmp_path, {"proposed_fee": 20}, rates={"proposed_fee": 30}, credibility=credibility)
    (message,) = said(found, "inherited-amount")
    assert "rates.proposed_fee" in message
    assert "coverages.pd" in message


@pytest.mark.parametrize(
    ("sizes", "differs"), [({}, False), ({2021: 1.3}, True), (dict.fromkeys(range(2024), 0.5), False)]
)
def test_losses_are_held_to_the_triangle_unless_it_is_wider_data(tmp_path, sizes, differs):
    experience = by_year("Earned premium,Losses", lambda y: f"900000,{incurred(y, 2024 - y, sizes.get(y, 1))}")
    found = said(company(tmp_path, plain_tables() | {"experience": experience}), "tables-disagree")
    assert ["for 2021. That is 130.0% of it." in message for message in found] == ([True] if differs else [])


def test_rating_variables_divide_the_same_business(tmp_path):
    rows = ["Zone,1,1.00,600", "Zone,2,1.20,400", "Class,A,1.00,500", "Class,B,1.10,200"]
    tables = plain_tables() | {"relativities": "\n".join(["Variable,Level,Current,Exposure", *rows])}
    (message,) = said(company(tmp_path, tables), "variables-disagree")
    assert "Exposure adds up to 1,000 by Zone, 700 by Class" in message


def test_a_states_code_name_and_rows_are_of_one_state(tmp_path):
    source = {"file": "extract.csv", "amount": "Incurred", "premium": "Premium", "where": {"State": "CO"}}
    found = company(tmp_path, {"extract": extract(CO=1, AZ=2)}, triangles={"loss_triangle": source}, state="AZ")
    assert "state is AZ, which is Arizona, but state_name is Colorado." in said(found, "state-disagrees")
    renamed = calculate(tmp_path / "f", state_name="Arizona")
    assert said(renamed, "state-disagrees") == [
        "triangles.loss_triangle.where takes the rows of CO, but the filing is for Arizona."
    ]


@pytest.mark.parametrize("size", [1, 1.31])
def test_a_territory_detail_adds_up_to_the_states_experience(tmp_path, size):
    folder = copy_states(tmp_path) / AUTO
    codes = [row["Territory"] for row in read_rows(folder / "current_loss_costs.csv")]
    detail = [
        {
            "Territory": code,
            "Year ending": year["Year ending"],
            "Earned car years": 9000,
            "Aggregate loss cost": int(year["Aggregate loss cost"]) // 4,
            "Claims": int(year["Claims"]) // 4,
            "Bodily injury": round(int(year["Bodily injury"]) * size / 4),
            "Property damage": int(year["Property damage"]) // 4,
        }
        for code in codes
        for year in read_rows(folder / "trucks_liability_experience.csv")
    ]
    write_rows(folder / "trucks_liability_detail.csv", detail)
    found = said(calculate(folder), "tables-disagree")
    assert len(found) == (size != 1)
    assert all("Bodily injury adds up to" in text and "131.0% of it. They differ in 5" in text for text in found)


def test_the_territories_claims_are_the_states(tmp_path):
    folder = copy_states(tmp_path) / AUTO
    edit_cell(folder / "trucks_liability_territories.csv", "101", "Claims", 9000)
    (message,) = said(calculate(folder), "territories-do-not-add")
    assert "has 4,804 in the latest 5 years" in message


def test_liabilitys_detail_adds_up_to_its_loss_costs(tmp_path):
    folder = copy_states(tmp_path) / LIABILITY
    whole = next(row for row in read_rows(folder / "mc_loss_costs.csv") if row["Policy"].lower() == "multiline")
    part = {"Policy": whole["Policy"], "Year ending": whole["Year ending"], "Loss costs": whole["Loss costs"]}
    write_rows(folder / "mc_loss_cost_detail.csv", [{"Part": code, **part, "Package factor": 1} for code in (33, 38)])
    (message,) = said(calculate(folder), "tables-disagree")
    assert "multiline. That is 200.0% of it." in message


def test_propertys_histories_reach_as_far_as_its_other_tables(tmp_path):
    folder = copy_states(tmp_path) / PROPERTY
    write_rows(folder / "special_history.csv", read_rows(folder / "special_history.csv")[:-1])
    (detail,) = said(calculate(folder), "history-ends-early")
    assert "ends with the revision of 01/01/2017, but loss_cost_history goes on to 11/01/2018" in detail


@pytest.mark.parametrize(
    ("state", "law", "differs"),
    [
        ("Florida", "tort", True),
        ("Florida", "no_fault", False),
        ("Wyoming", "no_fault", True),
        ("Arkansas", "tort", False),
        ("South Dakota", "tort", False),
        ("Puerto Rico", "no_fault", True),
    ],
)
def test_a_state_is_in_the_group_that_the_footnote_lists_it_in(state, law, differs):
    settings: AutoSettings = sample(AUTO).filing.settings.model_copy(update={"state_name": state, "liability_law": law})
    assert len(list(state_group_warnings(settings))) == differs


def test_a_no_fault_state_that_is_filed_as_tort_is_warned_of():
    (message,) = said(calculate(STATES / AUTO, state="KS", state_name="Kansas"), "state-group-disagrees")
    assert "state_groups.tort leaves Kansas out of the tort group" in message


@pytest.mark.parametrize("complement", [{"loss_ratio": "70%"}, {"change": "4%"}])
def test_a_given_complement_is_stale_once_an_amendment_moves_the_trend_date(tmp_path, complement):
    folder = write_company(tmp_path / "f", credibility={"value": "50%", **complement})
    ((name, value),) = complement.items()
    later = {"effective_date": "2025-07-01", "move_trend_date": True}
    moved = filing_gen.amend(folder, tmp_path / "a", **later)
    dates = "an average accident on 01/01/2026, which is now 07/01/2026"
    words = f"credibility.{name} is stale: it was supplied for {dates}."
    assert said(moved, "stale-figure") == [words]
    assert words in all_words(moved)
    renewed = filing_gen.amend(folder, tmp_path / "b", **later, overrides={f"credibility.{name}": value})
    assert not said(renewed, "stale-figure")
    assert not said(filing_gen.amend(folder, tmp_path / "c", effective_date="2025-07-01"), "stale-figure")


def test_a_complement_that_has_no_weight_is_not_stale(tmp_path):
    folder = write_company(tmp_path / "f", credibility={"value": "100%", "loss_ratio": "70%"})
    assert not said(calculate(folder, trend_date="2025-03-01"), "stale-figure")


def test_a_coverages_years_left_out_join_the_filings_without_a_warning(tmp_path):
    coverages = {"bi": {"leave_out": {"2020": "Hail."}}, "pd": {}}
    tables = plain_tables("bi_") | plain_tables("pd_")
    found = company(tmp_path, tables, coverages=coverages, leave_out={"2019": "A strike."})
    assert set(found.filing.settings.of_coverages()["bi"].leave_out) == {2019, 2020}
    assert not said(found, "entries-not-inherited")
