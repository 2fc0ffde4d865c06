"""What a coverage, a part or an amendment keeps, loses and is told when it overrides a setting."""

import shutil
from datetime import date

import pytest

import filing_gen
from filing_gen import FilingError
from tests.support.reading import words

REASON = "Synthetic reason for the first value"
TWO = {"coverages.fire.name": "Fire", "coverages.theft.name": "Theft"}


@pytest.fixture
def two(small):
    """The small filing, with tables for the coverages of TWO."""
    for name in ("experience.csv", "loss_triangle.csv"):
        shutil.copy(small.path / name, small.path / f"fire_{name}")
        (small.path / name).rename(small.path / f"theft_{name}")
    return small


def warned(calculation, code):
    return [finding.text for finding in calculation.findings if finding.code == code]


def prose(calculation, start=""):
    keys = [key for key in calculation.outline.pages if "memorandum" in key and start in key]
    assert keys
    return " ".join(words(calculation, key) for key in keys)


def amended(folder, text):
    path = folder.path.parent / "amendment"
    path.mkdir()
    (path / "filing.yaml").write_text(f"format: 1\namends: ../{folder.path.name}\n{text}\n")
    return filing_gen.calculate(filing_gen.load(path))


def rewrite(folder, old, new):
    path = folder.path / "filing.yaml"
    path.write_text(path.read_text().replace(old, new))


def test_a_coverages_links_replace_the_filings_and_a_warning_names_those_left_out(two):
    links = {"development.links": {12: "1.31", 24: "1.09"}, "coverages.fire.development.links": {12: "1.25"}}
    found = two.calculate(TWO | links)
    assert float(found.figures["fire.development.to_ultimate.24"].value) == pytest.approx(56 / 52 * 1.02)
    assert float(found.figures["theft.development.to_ultimate.24"].value) == pytest.approx(1.09 * 1.02)
    (text,) = warned(found, "entries-not-inherited")
    assert text.startswith("coverages.fire.development.links replaces") and "leaves out 24." in text


@pytest.mark.parametrize("own", [{}, {12: "1.25", 24: "1.09"}])
def test_a_mapping_that_is_empty_or_whole_is_not_warned_of(two, own):
    links = {"development.links": {12: "1.31", 24: "1.09"}, "coverages.fire.development.links": own}
    assert not warned(two.calculate(TWO | links), "entries-not-inherited")


def test_entries_that_are_left_out_further_down_are_named(two):
    for coverage in ("fire", "theft"):
        two.table(f"{coverage}_relativities", "Variable,Level,Current", "Use,Home,1.00", "Use,Let,1.20")
    given = {"relativities.use": {"cap": "10%", "places": 3}, "coverages.fire.relativities.use.places": 2}
    (text,) = warned(two.calculate(TWO | given), "entries-not-inherited")
    assert "leaves out use.cap." in text


@pytest.mark.parametrize(
    ("filings", "own", "lapses"),
    [
        ({"trend.reason": REASON}, {"trend.loss": "3%"}, True),
        ({"trend.reason": REASON}, {"trend.frequency": "1%", "trend.severity": "2%"}, True),
        ({"trend.reason": REASON}, {"trend.loss": "5.0%"}, False),
        ({"development.reason": REASON}, {"development.years": "1"}, True),
        ({"development.reason": REASON}, {"development.beside": "simple"}, False),
        ({"weights_reason": REASON}, {"year_weights": ["20%", "30%", "50%"]}, True),
        (
            {"credibility": {"value": "50%", "change": "4%", "source": REASON}},
            {"credibility.change": "9%"},
            True,
        ),
        ({"credibility": {"value": "50%", "change": "4%", "source": REASON}}, {"credibility.value": "60%"}, False),
    ],
)
def test_a_coverage_inherits_an_explanation_only_with_its_values(two, filings, own, lapses):
    found = two.calculate(TWO | filings | {f"coverages.fire.{key}": value for key, value in own.items()})
    assert REASON in prose(found, "theft")
    assert (REASON not in prose(found, "fire")) == lapses
    assert bool(warned(found, "explanation-lapsed")) == lapses


def test_a_reason_stands_beside_the_part_that_keeps_its_value(small):
    for part in ("building", "contents"):
        shutil.copy(small.path / "loss_triangle.csv", small.path / f"{part}_loss_triangle.csv")
    (small.path / "loss_triangle.csv").unlink()
    text = prose(small.calculate({"trend.reason": REASON, "parts.building": {}, "parts.contents.trend.loss": "1%"}))
    assert text.count(REASON) == 1
    assert text.index(REASON) < text.rindex("Contents.")


@pytest.mark.parametrize(
    ("change", "lapses"),
    [
        ("trend: {loss: 3%}", True),
        ("trend: {loss: 5.0%}", False),
        (f"trend: {{loss: 3%, reason: {REASON}}}", False),
        ("expense: {profit: 4%}", False),
    ],
)
def test_an_amendment_keeps_a_reason_only_with_its_values(small, change, lapses):
    rewrite(small, "premium: 2%", f"premium: 2%, reason: {REASON}")
    found = amended(small, change)
    everything = " ".join(words(found, key) for key in found.outline.pages)
    assert (REASON not in everything) == lapses
    assert bool(warned(found, "explanation-lapsed")) == lapses


def test_a_reason_that_lapsed_is_no_cause_of_a_move(small, run):
    rewrite(small, "premium: 2%", f"premium: 2%, reason: {REASON}")
    amended(small, "trend: {loss: 3%}")
    told = run("diff", small.path, small.path.parent / "amendment").stdout
    causes = told.partition("Causes of the move")[2].partition("\nInputs\n")[0]
    assert "Annual trend in losses" in causes and "Reason" not in causes


def test_an_amended_selection_does_not_keep_the_reason_for_the_old_value(small):
    rewrite(small, "policy_term: 12", f"selections: {{filed_change: {{value: 5%, reason: {REASON}}}}}")
    found = amended(small, "selections: {filed_change: {value: 3%}}")
    assert found.figures["filed_change"].note == "Selected by judgment."
    assert warned(found, "explanation-lapsed")


def test_a_value_that_is_set_for_one_run_loses_its_reason_without_a_warning(small):
    rewrite(small, "premium: 2%", f"premium: 2%, reason: {REASON}")
    found = small.calculate({"trend.loss": "3%"})
    assert REASON not in prose(found)
    assert not warned(found, "explanation-lapsed")


@pytest.mark.parametrize("key", ["trend.loss", "expense.profit", "expense.variable"])
def test_a_missing_setting_is_asked_of_the_coverage_that_lacks_it(two, key):
    with pytest.raises(FilingError, match=rf"coverages\.theft: {key} is missing.*It goes under coverages\.theft\.$"):
        two.calculate(TWO | {key: None, f"coverages.fire.{key}": "5%"})


def test_a_trend_that_a_column_replaces_is_not_said_to_be_missing(two):
    rows = [f"{year},1000000,1.1" for year in (2016, 2017, 2018)]
    two.table("theft_experience", "Year ending,Earned premium,Loss trend factor", *rows)
    with pytest.raises(FilingError, match=r"coverages\.theft: the present rates need an annual trend") as refusal:
        two.calculate(TWO | {"credibility.value": "50%", "last_review_date": "2018-01-01"})
    assert "missing" not in str(refusal.value)


def test_past_dates_of_writing_follow_the_term_of_past_policies(small):
    found = small.calculate({"on_level_term": "6"})
    assert found.figures["premium_trend.start.2018"].day == date(2018, 4, 1)
    assert found.figures["loss_trend.end"].day == date(2021, 1, 1)
    assert "The policies of the experience ran for 6 months." in prose(found)


def test_a_policy_years_accidents_follow_the_term_of_past_policies(small):
    found = small.calculate({"on_level_term": "6", "years": "policy"})
    assert found.figures["loss_trend.start.2018"].day == date(2018, 10, 1)


def test_a_past_term_that_nothing_reads_is_warned_of(small):
    found = small.calculate({"on_level_term": "6", "trend.premium": None})
    assert any(text.startswith("on_level_term has no effect") for text in warned(found, "unused-setting"))
