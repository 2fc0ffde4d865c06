"""The way from one manual to another, a step at a time. Every manual and book here is synthetic."""

from fractions import Fraction

import pandas as pd
import pytest

from filing_gen.rating.book.by_step import StepByStep
from filing_gen.rating.book.cents import cents_of
from filing_gen.rating.book.frames import book_from_frame
from filing_gen.rating.reading import read_manual
from tests.support.manuals import manual_of
from tests.sweeps.rating import rounded, seeded_book, seeded_manual

STEPS = """\
values: {Territory: zips}
steps:
  - {name: Base rate, start: 100}
  - {name: Territory, times: territories}
  - {name: Alarm, times: 0.9, when: "[Alarm]"}
  - {name: Surcharge, plus: 10% * territory}
policy:
  - {name: Fee, plus: 20}
"""
TABLES = {"zips": "ZIP,Territory|1,A|2,B", "territories": "Territory,Factor|A,1|B,2"}
BOOK = pd.DataFrame({"Policy": ["P", "Q"], "ZIP": [1, 2], "Alarm": ["Y", "N"]})


def moves(current, proposed, frame=BOOK):
    """The dollars that each change adds to the book."""
    book = book_from_frame(frame, [*current.columns, *proposed.columns])
    way = StepByStep(current, proposed, book)
    path = [cents_of(current, book).policies.sum(), *way.totals(), cents_of(proposed, book).policies.sum()]
    return [(change.name, (path[at + 1] - path[at]) / 100) for at, change in enumerate(way.changes)]


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ({}, []),
        ({"name: Alarm": "name: Device", "name: Base rate": "name: Key premium"}, []),
        # The surcharge follows the premium that it rests on, and the fee does not grow.
        ({"start: 100": "start: 110", "plus: 20": "plus: 25"}, [("Base rate", 32), ("Fee", 10)]),
        ({"times: 0.9": "times: 0.8", "10% *": "20% *"}, [("Alarm", -10), ("Surcharge", 30)]),
        (
            {'  - {name: Alarm, times: 0.9, when: "[Alarm]"}': "  - {name: Load, times: 2}"},
            [("Alarm", 10), ("Load", 300)],
        ),
        (
            {"  - {name: Territory, times: territories}\n": "", "10% * territory": "5"},
            [("Territory", -110), ("Surcharge", -10)],
        ),
    ],
)
def test_each_step_that_differs_has_its_own_effect(tmp_path, edits, expected):
    text = STEPS
    for old, new in edits.items():
        text = text.replace(old, new)
    found = moves(manual_of(tmp_path / "current", STEPS, **TABLES), manual_of(tmp_path / "proposed", text, **TABLES))
    assert found == expected


def test_a_redrawn_territory_needs_no_code_that_both_manuals_have(tmp_path):
    current = manual_of(tmp_path / "current", STEPS, **TABLES)
    tables = {"zips": "ZIP,Territory|1,X|2,X", "territories": "Territory,Factor|X,1.6"}
    proposed = manual_of(tmp_path / "proposed", STEPS.replace("plus: 20", "plus: 21"), **tables)
    assert moves(current, proposed) == [("Territory", 60 - 44), ("Fee", 2)]
    way = StepByStep(current, proposed, book_from_frame(BOOK, current.columns))
    assert way.changes[0].redrawn == ["Territory"]
    assert way.place_words(way.changes[0], 1) == ["territory X, was B"]


def test_coverages_that_go_come_first_and_those_that_are_new_come_last(tmp_path):
    steps = "steps: [{name: Base rate, start: bases}, {name: Load, times: %s}]"
    current = manual_of(tmp_path / "current", f"coverages: [a, b]\n{steps % 1}", bases="a,b|10,20")
    proposed = manual_of(tmp_path / "proposed", f"coverages: [b, c]\n{steps % 2}", bases="b,c|20,7")
    assert moves(current, proposed) == [("Coverages removed", -20), ("Load", 40), ("Coverages added", 28)]


@pytest.mark.parametrize("seed", [1, 2, 5, 8])
def test_each_stage_equals_a_plain_calculation_with_the_first_steps_changed(tmp_path, seed):
    plain, rows = seeded_manual(seed), seeded_book(seed, 20)
    current = read_manual(plain.write(tmp_path / "current"))

    def total():
        return float(sum(rounded(own[-1], 2) for own in plain.premiums(rows).values()) * 100)

    expected = []
    for at in [at for at, step in enumerate(plain.steps) if step[2] == "times"][::2][:6]:
        text, name, action, value, *rest = plain.steps[at]
        raised = lambda *given, value=value: Fraction(11, 10) * value(*given)  # noqa: E731
        before, _, after = text.partition("times: '")
        plain.steps[at] = (f"{before}times: '1.1 * (" + after.replace("'", ")'", 1), name, action, raised, *rest)
        expected.append(total())
    proposed = read_manual(plain.write(tmp_path / "proposed"))
    way = StepByStep(current, proposed, book_from_frame(pd.DataFrame(rows), current.columns))
    assert way.totals() == expected[:-1] and len(expected) > 1
