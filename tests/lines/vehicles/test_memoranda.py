"""The two auto lines' prose stays true under selections, other options and a roll-forward."""

import json
import re
import sys
from pathlib import Path

import pytest

import filing_gen
from filing_gen.figures import Figure, Origin
from filing_gen.render.wording import read_page
from tests.support.filings import STATES, calculate, sample
from tests.support.reading import words

ZONE_RATED, AUTO = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1"


def selecting(name, values):
    return calculate(STATES / name, selections={id: {"value": v, "reason": "Synthetic."} for id, v in values.items()})


def prose(calculation):
    pages = (page for key, page in calculation.outline.pages.items() if key != "record")
    return [text for page in pages for text in read_page(calculation.outline, page, calculation.templates)[0]]


def printed_bare(calculation, monkeypatch):
    """The calculated figures that prose prints without the macros that word a selection."""
    bare, text_of = set(), Figure.__str__

    def watched(figure):
        frame, files = sys._getframe(), set()
        while frame := frame.f_back:
            files.add(Path(frame.f_code.co_filename).name)
        if figure.origin is Origin.COMPUTED and figure.id and files.isdisjoint(["selected.html", "exceptions.html"]):
            bare.add(figure.id)
        return text_of(figure)

    with monkeypatch.context() as patch:
        patch.setattr(Figure, "__str__", watched)
        prose(calculation)
    return bare


@pytest.mark.parametrize("name", [ZONE_RATED, AUTO])
def test_no_sentence_prints_a_calculated_figure_in_a_way_that_would_hide_its_selection(name, monkeypatch):
    assert printed_bare(sample(name), monkeypatch) == set()


@pytest.mark.parametrize(
    ("id", "value", "page", "sentence"),
    [
        (
            "bodily_injury.trend.pure_premium",
            "3%",
            "memorandum.trend",
            "makes the pure premium trend +5.9% (we select +3.0% instead) for bodily injury",
        ),
        ("bodily_injury.trend.pure_premium", "3%", "memorandum.indication", "A trend of +3.0% a year (selected) over"),
        ("liability.base_loss_cost", "1300", "memorandum.loss_costs", "= $1,407 (we select $1,300 instead)"),
        ("liability.indication.credibility", "0.5", "memorandum.credibility", "earn 0.75 (we select 0.50 instead)"),
        ("liability.indication.years", "3", "memorandum.credibility", "for five years (we select three instead)"),
        ("statewide.change", "35%", "cover_letter", "an increase of 39.9% (we select an increase of 35.0% instead)"),
        ("collision.development.to_ultimate.123", "1.01", "memorandum.development", "except where an exhibit shows"),
    ],
)
def test_a_sentence_gives_the_arithmetic_and_then_the_selection(id, value, page, sentence):
    assert sentence in words(selecting(ZONE_RATED, {id: value}), page)


def test_a_departure_from_the_indication_is_supported_by_the_experience():
    summary = words(sample(AUTO), "summary")
    assert "The indication is an increase of 1.6%; we select a decrease of 20.0%." in summary
    assert "None of the five years used has a ratio above 1. The 78 claims earn a credibility of 0.05" in summary
    assert "lies between the indication and that experience" in summary
    away = words(selecting(ZONE_RATED, {"liability.filed_change": "10%"}), "summary")
    assert "we select an increase of 10.0%. Synthetic." in away
    assert "lies between" not in away


@pytest.mark.parametrize(
    ("weights", "favored"),
    [(["10%", "15%", "20%", "25%", "30%"], True), (["25%"] * 4 + ["0%"], False), (["20%"] * 5, False)],
)
def test_weights_are_said_to_favor_the_latest_year_only_if_they_do(weights, favored):
    calculation = calculate(STATES / ZONE_RATED, **{"credibility.weights.fewest_claims": weights})
    assert ("favor the latest" in words(calculation, "memorandum.indication")) == favored


def test_a_rolled_forward_filing_does_not_say_that_its_changes_were_measured(tmp_path):
    calculation = calculate(filing_gen.init(tmp_path / "next", ZONE_RATED, roll_forward=True).folder)
    assert "the change in the base is taken as" in words(calculation, "memorandum.loss_costs")
    for page in ("memorandum.loss_costs", "base_loss_costs", "record"):
        assert "measured" not in words(calculation, page).lower()


def test_a_territory_limit_is_given_wherever_it_is_mentioned():
    held = calculate(STATES / AUTO, **{"amendment.limits.territory.cap": "10%"})
    for page in ("memorandum.territories", "base.liability", "trucks.territories.liability"):
        assert "to 10.0% or less" in words(held, page)
    assert "Every base loss cost is revised to its indicated value" not in words(held, "memorandum.territories")


@pytest.mark.parametrize("name", [ZONE_RATED, AUTO])
def test_no_sentence_runs_into_the_next(name):
    assert [text for text in prose(sample(name)) if re.search(r"[a-z0-9%)]\.[A-Z][a-z]| [.,;]( |$)", text)] == []


def test_the_memoranda_describe_the_options_in_use():
    options = {
        "leave_out.2019": "synthetic reason",
        "policy_term": "6",
        "months_in_force": "18",
        "shortfall.liability": "4%",
        "development.tail": "1.02",
        "development.average": "volume-3",
    }
    calculation = calculate(STATES / ZONE_RATED, **options)
    text = " ".join(prose(calculation))
    for sentence in (
        "The accident year 2019 is left out of the indications. Synthetic reason.",
        "take liability in the year ending 12/31/2018",
        "Collision: the four years have",
        "Policies of six months are assumed to be written evenly through the 18 months from April 1, 2022",
        "their average accident date is April 1, 2023",
        "Liability has a shortfall of +4.0%. The other coverages have none.",
        "A tail factor of 1.02 provides",
        "the volume-weighted average of the latest 3 years",
    ):
        assert sentence in text
    assert "favor the latest" not in text
    assert "adequate when they were set" not in text


def test_a_loss_cost_that_a_limit_holds_is_not_given_as_the_product_of_its_factors():
    held = calculate(STATES / ZONE_RATED, **{"amendment.limits.territory.cap": "10%"})
    assert "Between zone 47" not in words(held, "memorandum.loss_costs")
    assert "The limits of Exhibit A4 are then applied" in words(held, "memorandum.loss_costs")
    assert "estimated effect of the limits" in words(held, "base_loss_costs")
    assert "Between zone 47" in words(sample(ZONE_RATED), "memorandum.loss_costs")


def test_the_states_amended_changes_stand_beside_the_bases_that_they_were_measured_at():
    assert words(sample(f"{ZONE_RATED}-A1"), "base_loss_costs").count("$167 $193 +8.4%") == 1


@pytest.mark.parametrize("name", [ZONE_RATED, AUTO])
def test_a_recalculated_change_is_not_said_to_be_filed_at_its_indication(name, tmp_path):
    assert "is filed at its indication" in words(sample(name), "summary")
    amendment = {"format": 1, "amends": str(STATES / name), "amendment": {"cap": "60%"}, "trend_date": "2023-04-01"}
    (tmp_path / "filing.yaml").write_text(json.dumps(amendment))
    text = words(calculate(tmp_path), "summary")
    assert "recalculated change is its indication" in text
    assert "is filed at its indication" not in text
