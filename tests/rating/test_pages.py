"""A manual's pages: clean, redlined and side by side."""

import pytest

from filing_gen.document import Identity, Outline, Redline, Section, cell_text
from filing_gen.rating.pages.rules import edition_pages
from filing_gen.render.manual import clean_manual, side_by_side_manual
from filing_gen.render.prose.environment import Templates
from filing_gen.render.wording import read_page
from tests.support.manuals import manual_of

CURRENT = """
coverages: [fire, wind]
steps:
  - {name: Base rate, start: base}
  - {name: Protection, times: protection, only: fire, round: 2}
  - {name: Pool, times: pools}
policy: [{name: Fee, plus: 50}]
tables: {protection: {across: Construction}}
rules:
  10: {title: Protection, text: Use the class of the nearest station., tables: protection}
  30: {title: Pools, text: A pool must be fenced., tables: pools}
"""
PROPOSED = """
revises: ../current
steps:
  - {name: Base rate, start: base}
  - {name: Protection, times: protection, only: fire, round: 2}
  - {name: Credit, minus: "MIN(base_rate * 5%, 20)", when: '[Alarm] <> "None"'}
policy: [{name: Fee, plus: 60}]
rules:
  10: {text: Use the class of the responding station.}
  20: {title: Alarms, text: An alarm must be monitored.}
  30:
"""


@pytest.fixture(scope="module")
def outline(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editions")
    protection = "Class,Frame,Masonry,Log|1-4,1,0.9,2|5,1.2,1.1,2|6,1.3,1.2,2"
    tables = {"base": "fire,wind|100,50", "protection": protection, "pools": "Pool,Factor|Yes,1.2|No,1"}
    current = manual_of(folder / "current", CURRENT, **tables)
    proposed = manual_of(folder / "proposed", PROPOSED, protection="Class,Frame,Masonry|1 to 4,1,0.9|5+,1.25,1.1")
    identity = Identity("A", "XX", "State XX", "Homes", "1", "", "draft", False, True, manual="Homes manual")
    return Outline(identity, (), [Section("D", "Rates", edition_pages(current, proposed))])


def printed(outline, key):
    words, tables = read_page(outline, outline.pages[key], Templates(()))
    return words, [[[cell_text(cell) for cell in row.cells] for row in table.rows] for table in tables]


def test_clean_pages_are_the_proposed_manual_under_its_own_name(outline):
    clean = clean_manual(outline)
    assert [section.name for section in clean.sections] == ["Homes manual"]
    titles = [page.title for page in clean.pages.values()]
    assert titles == ["Order of calculation", "Rule 10. Protection", "Rule 20. Alarms", "Base"]
    assert printed(clean, "manual.rule_10") == (
        ["Use the class of the responding station."],
        [[["1 to 4", "1.00", "0.90"], ["5+", "1.25", "1.10"]]],
    )
    steps, policy = printed(clean, "manual.order")[1]
    assert [row[-1] for row in steps] == [
        "Start with the value from the “Base” table.",
        "Fire only. Multiply by the value from the “Protection” table, and round to the cent.",
        'If Alarm ≠ "None", subtract MIN(premium after “Base rate” × 5%, 20).',
    ]
    assert policy == [["4", "Fee", "Add the amount shown.", "60"]]


def test_a_redline_has_what_is_withdrawn_and_what_is_new(outline):
    redlined = clean_manual(outline, redlined=True)
    assert printed(redlined, "manual.rule_30")[0] == ["This rule is withdrawn.", "A pool must be fenced."]
    assert printed(redlined, "manual.table_base")[0] == ["No change."]
    text, table = redlined.pages["manual.rule_10"].blocks
    assert text.context["paragraphs"][0][1:3] == [("deleted", "nearest"), ("inserted", "responding")]
    frame = [(row.cells[0], str(row.cells[1].current), str(row.cells[1].revised)) for row in table.rows]
    assert frame == [
        ("1 to 4", "1.00", "1.00"),
        ("5", "1.20", "Withdrawn"),
        ("5+", "None", "1.25"),
        ("6", "1.30", "Withdrawn"),
    ]


def test_side_by_side_strikes_nothing_out(outline):
    paired = side_by_side_manual(outline)
    tables = [table for page in paired.pages.values() for table in page.tables()]
    assert not any(isinstance(cell, Redline) for table in tables for row in table.rows for cell in row.cells)
    assert printed(paired, "manual.rule_20")[1] == [[["None.", "An alarm must be monitored."]]]
    fee = list(paired.pages["manual.order"].tables())[-1].rows[0].cells
    assert [str(cell) for cell in fee[-2:]] == ["50", "60*"]
