"""The bureau memoranda stay true under selections and other options."""

import re
from dataclasses import replace

import pytest

import filing_gen
from filing_gen.document import Kind, Prose
from filing_gen.figures import Figure, Origin
from filing_gen.figures.ledger import Selection
from filing_gen.render.wording import read_page
from tests.support.filings import STATES, calculate, sample

ZONE, AUTO, PROPERTY, LIABILITY = "SC/CA-2021-RZRLC", "MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1"


def prose(calculation, *keys):
    """The paragraphs of the pages, or of every page whose words are the line's own."""
    outline = calculation.outline
    pages = [outline.pages[key] for key in keys] or [
        page
        for page in outline.pages.values()
        if page.kind not in (Kind.LETTER, Kind.RECORD) and any(isinstance(block, Prose) for block in page.blocks)
    ]
    return "\n".join(text for page in pages for text in read_page(outline, page, calculation.templates)[0])


@pytest.mark.parametrize(
    "name", [ZONE, AUTO, PROPERTY, LIABILITY, "MT/SYNTHETIC-ADOPTION", "XX/AUTO-2017", "XX/HO-2017"]
)
def test_every_figure_in_a_sentence_is_called_a_selection_once_it_is_one(name, monkeypatch):
    printed, plain = set(), Figure.__str__
    before = sample(name)
    with monkeypatch.context() as patch:
        patch.setattr(Figure, "__str__", lambda figure: printed.add(figure) or plain(figure))
        prose(replace(before))  # A copy has templates of its own, which have written no page yet.
    cited = {f.id: f.value for f in printed if f.id and f.origin is Origin.COMPUTED and f.id != "statewide.change"}
    cited = {key: value for key, value in cited.items() if not re.search("^settings|calculated$", key)}
    assert len(cited) > 10
    selections = {key: Selection(value, "Judgment.", written_as_percent=True) for key, value in cited.items()}
    after = filing_gen.calculate(replace(before.filing, selections={**selections, **before.filing.selections}))
    monkeypatch.setattr(Figure, "__str__", lambda f: f"«{f.id}»" if f.origin is Origin.SELECTED else plain(f))
    marked, chosen = (
        r"( \w+){0,2} (\(selected\)|instead\))",
        r"([Ww]e (also )?(select|propose)|selecting) (an? \w+ of )?",
    )
    text = re.sub(rf"«[\w.]+»{marked}|{chosen}«[\w.]+»", "", prose(after))
    assert re.findall(r".{0,60}«.{0,60}", text) == []


def test_a_selected_step_is_given_beside_what_the_formula_gives():
    chosen = Selection(sample(PROPERTY).figures["settings.package_caps.high"].value, "Judgment.")
    filing = replace(sample(PROPERTY).filing, selections={"special.excess.multiplier": chosen})
    assert "a multiplier of 1.135 (we select 1.500 instead)" in prose(filing_gen.calculate(filing), "memorandum.losses")


@pytest.mark.parametrize(
    ("name", "page"),
    [(ZONE, "development"), (AUTO, "development"), (PROPERTY, "losses"), (LIABILITY, "development")],
)
def test_the_average_is_named_as_it_was_applied(name, page):
    never_drops = {"average": "simple", "years": 3, "drop_high": 1, "drop_low": 1, "drop_from": 5}
    found = calculate(STATES / name, **{f"development.{key}": value for key, value in never_drops.items()})
    assert "the simple average of the latest 3 years." in prose(found, f"memorandum.{page}")
    assert not re.search("latest 3 years, without|Dropping the extremes|none is dropped", prose(found))


def test_the_table_of_constants_gives_a_selected_one():
    found = calculate(STATES / AUTO, **{"selections.trucks.bodily_injury.development.constant.15": "1234567"})
    (table,) = found.outline.pages["memorandum.development"].tables()
    assert found.figures["trucks.bodily_injury.development.constant.15"] in list(table.figures())
    assert "1,234,567 in place of" in table.all_notes[0]


def test_weights_are_said_to_favor_recent_years_only_if_they_do():
    favored = r"For ([\w ]+) the weights, [^.]*, which favors recent experience"
    usual = prose(sample(PROPERTY), "memorandum.indication")
    assert re.findall(favored, usual) == ["Basic Group I and Special Causes of Loss"]
    changed = calculate(STATES / PROPERTY, **{"group_1.year_weights": ["10%", "20%", "30%", "40%", "0%"]})
    assert re.findall(favored, prose(changed, "memorandum.indication")) == ["Special Causes of Loss"]


def test_the_property_summary_gives_the_limit_that_holds_a_rating_group():
    text = prose(sample(PROPERTY), "summary")
    assert "at most +10.0%, before its loss costs are rounded" in text
    assert "The indication is beyond that limit for apartments (+14.1%)" in text


def test_the_property_memorandum_says_how_far_yearly_totals_fall_short():
    assert "66% of column (1) for Basic Group I" in prose(sample(PROPERTY), "memorandum.indication")


@pytest.mark.parametrize(("name", "coverage"), [(PROPERTY, "group_1"), (LIABILITY, "mc")])
def test_the_memoranda_describe_options_only_when_they_are_in_use(name, coverage):
    options = {
        "leave_out.2018": "The year is distorted",
        f"shortfall.{coverage}": "1.2%",
        "policy_term": 6,
        "development.tail": "1.012",
    }
    phrases = [
        "We leave out 2018. The year is distorted.",
        "remained, which is +1.2% for",
        "6-month",
        "factor of 1.012",
    ]
    usual, changed = prose(sample(name)), prose(calculate(STATES / name, **options))
    assert [(phrase in usual, phrase in changed) for phrase in phrases] == [(False, True)] * len(phrases)


def test_the_property_memorandum_numbers_its_columns_as_the_exhibit_does():
    experience, *_ = sample(PROPERTY).outline.pages["group_1.indication"].tables()
    numbers = {column.label.split()[0]: column.number for column in experience.columns}
    text = prose(sample(PROPERTY), "memorandum.indication")
    assert f"({numbers['Aggregate']}) Aggregate loss costs:" in text
    assert f"({numbers['Adjusted']}) Adjusted losses:" in text
