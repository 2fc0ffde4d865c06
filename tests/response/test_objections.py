"""Objections and their letter, the usual requests, and phasing in. Every objection here is synthetic."""

import random
from decimal import Decimal as D
from math import prod

import pytest

import filing_gen
from filing_gen import FilingError, amend
from filing_gen.document import cell_text
from filing_gen.render.wording import read_page
from filing_gen.response import response_outline
from tests.support.filings import STATES, calculate, edit_cell, sample
from tests.sweeps import amendments, claims, manuals
from tests.tools.test_amend import SC, value, wording

SYNTHETIC = "SC/SYNTHETIC-RZRLC-A1"


def letter(calculation):
    """The response's words, and its tables as rows of text."""
    outline = response_outline(calculation)
    paragraphs, tables = read_page(outline, outline.pages["response"], calculation.templates)
    return " ".join(paragraphs), [[[cell_text(cell) for cell in row.cells] for row in table.rows] for table in tables]


def written(tmp_path, text, amends=STATES / SC):
    folder = tmp_path / "a"
    folder.mkdir()
    (folder / "filing.yaml").write_text(f"format: 1\namends: {amends}\ndate: 2021-07-01\n{text}", encoding="utf-8")
    return folder


def change(**overrides):
    return str(calculate(STATES / SC, **overrides).figures["statewide.change"])


def test_the_effects_add_up_and_equal_plain_rebuilds():
    words, (effects, tried, *_) = letter(sample(SYNTHETIC))
    first = {"trend.collision.severity": "3%"}
    third = change(**first, **{"development.average": "volume-5"})
    assert [row[2] for row in effects] == ["+39.9%", change(**first), change(**first), third, "+20.0%", "+20.0%"]
    *points, whole = [D(row[1].replace("−", "-")) for row in effects[1:]]
    assert sum(points) == whole == D("-19.9")
    assert tried[0][-1] == change(**first, **{"selections.bodily_injury.trend.pure_premium": "4%"})
    assert "“Support the collision severity trend, or use 3%.”" in words
    assert "collision from +30.5% to +21.5%. With our third answer too, Exhibit B3 now shows +22.0%." in words
    assert (tried[-1][0], tried[-1][-1]) == ("As it stands", change(**first))
    assert "Exhibits A1, B3, B4 and C7 change" in words
    assert "synthetic" in words


def test_a_table_belongs_to_its_objection_and_the_rest_is_other_changes(tmp_path):
    folder = written(
        tmp_path,
        "amendment: {cap: 30%}\nobjections:\n"
        "  - {asks: Explain., answer: We have.}\n"
        "  - {asks: Correct the claims., answer: Corrected., tables: liability_experience.csv}\n",
    )
    source = sample(SC).figures["liability.claims.2019"].source
    table = folder / "liability_experience.csv"
    table.write_bytes((STATES / "multistate" / source.file).read_bytes())
    edit_cell(table, "2019-12-31", source.cell, 9000)
    amended = filing_gen.calculate(folder)
    words, (effects, *_) = letter(amended)
    recalculated, final = (str(amended.figures[key]) for key in ("filed.statewide.change", "statewide.change"))
    assert recalculated != "+39.9%"
    assert [row[2] for row in effects[1:4]] == ["+39.9%", recalculated, final]
    assert effects[3][0] == "Other changes"
    assert "This answer changes no figure" in words


def test_an_answer_that_only_adds_a_page_names_it(tmp_path):
    page = "{pages.support: {section: B, title: Support, text: More.}}"
    words, _ = letter(filing_gen.calculate(written(tmp_path, f"objections: [{{asks: Why, answer: So., set: {page}}}]")))
    assert "changes no figure in the filing. It adds or revises “Support”." in words


def test_a_selected_change_that_outlasts_a_revised_indication_is_told_of(tmp_path):
    amended = amend(
        STATES / "MT/CA-2018-BRLA1",
        tmp_path / "a",
        trends={"trucks bodily injury frequency": "2%"},
        effective_date="2019-07-01",
        move_trend_date=True,
    )
    assert [coverage.key for coverage in amended.revision.amended.standing] == ["dealers.liability"]
    assert any("dealers.liability.filed_change stays as it was selected" in text for text in amended.warnings)
    words = wording(amended, "cover_letter")
    assert "The bodily injury trend (Trucks, tractors and trailers, liability, frequency trend) is" in words
    assert "that selection of −20.0% stands" in words


def test_an_answer_that_cannot_stand_alone_is_counted_with_the_next(tmp_path):
    folder = written(
        tmp_path,
        "objections:\n"
        "  - {asks: Cap it., answer: Done., set: {amendment.cap: -3%}}\n"
        "  - {asks: Lower liability., answer: Done., set: {selections.liability.amended_change: -10%}}\n",
    )
    words, (effects, *_) = letter(filing_gen.calculate(folder))
    assert effects[1][1:] == ["–", "–"]
    assert effects[2][1:] == effects[3][1:]
    assert "counted with the next" in words


def test_a_second_round_continues_the_first(tmp_path):
    second = amend(STATES / SYNTHETIC, tmp_path / "b", cap="15%", objection="Lower.", answer="Yes.", date="2021-08-02")
    words, (effects, *_) = letter(second)
    assert [row[0] for row in effects] == ["Before this response", "Objection 5", "As now amended"]
    assert effects[0][2] == "+20.0%"
    assert "our letter of July 20, 2021" in words
    history = list(second.outline.pages["amendment"].tables())
    rows = [[cell_text(cell) for cell in row.cells] for table in history for row in table.rows]
    assert ["Amendment 1", "07/20/2021", "1 to 4", "+20.0%"] in rows
    assert ["Amendment 2", "08/02/2021", "5", str(second.figures["statewide.change"])] in rows
    assert response_outline(amend(tmp_path / "b", tmp_path / "c", cap="14%")) is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("objections: [{asks: Why, answer: 'It is {statewide.chnge}.'}]", "Did you mean statewide.change"),
        ("objections: [{asks: Why, answer: 'See [[nowhere]].'}]", "no such page"),
        ("objections: [{asks: Why, answer: So., tables: [zones]}]", "has no table 'zones'"),
        ("objections: [{asks: Why}]", "answer"),
        ("objections: [{asks: Why, answer: So., set: {trend_dat: 2023-01-01}}]", "line 4.*trend_dat"),
        ("objections: [{asks: Why, answer: So., set: {amends: ..}}]", "cannot change"),
        ("amendment: {cap: 9%}\nobjections: [{asks: Why, answer: So., set: {amendment.cap: 8%}}]", "Keep one"),
    ],
)
def test_an_objection_that_cannot_stand_is_refused(text, message, tmp_path):
    with pytest.raises(FilingError, match=message):
        filing_gen.calculate(written(tmp_path, text))


@pytest.mark.parametrize(
    ("asked", "same_as", "sentence"),
    [
        (
            {"trends": {"collision severity": "3%"}},
            {"trend.collision.severity": "3%"},
            "severity trend (collision) is revised from 4.5% to 3.0%.",
        ),
        (
            {"trends": {"bodily injury pure premium": "3%"}},
            {"selections.bodily_injury.trend.pure_premium": "3%"},
            "The bodily injury pure premium trend is revised from +5.9% to +3.0%.",
        ),
        ({"development_average": "volume"}, {"development.average": "volume"}, "now developed with the volume"),
        ({"leave_out": [2018]}, {"leave_out.2018": "Odd."}, "Experience year 2018 is left out"),
        ({"effective_date": "2022-10-01"}, {}, "is set at October 1, 2022; the trend date stays at April 1, 2022."),
        (
            {"effective_date": "2022-10-01", "move_trend_date": True},
            {"trend_date": "2022-10-01"},
            "The trend date moves from April 1, 2022 to October 1, 2022.",
        ),
    ],
)
def test_each_usual_request_is_one_option_with_its_own_sentence(asked, same_as, sentence, tmp_path):
    amended = amend(STATES / SC, tmp_path / "a", **asked)
    assert str(amended.figures["statewide.change"]) == change(**same_as)
    assert sentence in wording(amended, "cover_letter")
    assert any("trend date stays" in warning for warning in amended.warnings) == (not same_as)


def test_an_unclear_trend_lists_the_choices(tmp_path):
    with pytest.raises(FilingError, match=r"any of these:\s+trend\.collision\.severity, now 4\.5%"):
        amend(STATES / SC, tmp_path / "a", trends={"severity": "3%"})


def test_a_selected_loss_cost_is_said_not_to_be_phased_in(tmp_path):
    selected = {"selections.liability.base_loss_cost": "1400"}
    whole = amend(STATES / SC, tmp_path / "a", phase_in=2, overrides=selected)
    assert any("select phase.1.liability.base_loss_cost too" in warning for warning in whole.warnings)
    selected["selections.phase.1.liability.base_loss_cost"] = "1150"
    phased = amend(STATES / SC, tmp_path / "b", phase_in=2, overrides=selected)
    assert value(phased, "phase.1.liability.base_loss_cost") == 1150
    assert not any("not phased in" in warning for warning in phased.warnings)


@pytest.mark.parametrize("name", ["zone-rated", "auto", "coastal property", "liability", "adoption"])
def test_each_step_of_a_phase_in_states_what_its_own_manual_pages_give(name, tmp_path):
    make, recalculate = amendments.STATES[name]
    folder = make(tmp_path, random.Random(5))
    amended = amend(folder, tmp_path / "a", phase_in=2)
    steps = [1 + value(amended, f"phase.{number}.change") for number in (1, 2)]
    assert abs(prod(steps) - 1 - value(amended, "statewide.change")) < D("0.002")
    assert abs(steps[0] - steps[1]) < D("0.006")
    first = recalculate(folder, amended, manuals.manual_steps(amended)[0])
    for key, own in first.coverages.items():
        assert claims.is_near(value(amended, f"phase.1.{key}.step"), own)
    pages = [page for page in amended.outline.pages.values() if page.key.endswith(".step_1")]
    assert pages
    for page in pages:
        assert any(figure.id.startswith("phase.1.") for table in page.tables() for figure in table.figures())
    assert "phased in over two years" in wording(amended, "cover_letter")
