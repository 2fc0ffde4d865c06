"""Each column of a release's DataFrames is found by its heading then, or docs/upgrading.md says where it went.

After renaming a heading, a row or a table, run: python -m tests.released.former_labels
"""

import re
from fnmatch import fnmatchcase

import pytest

from tests.released.former_labels import number, numbers
from tests.released.record import as_text, every_frame
from tests.released.stored import HERE, results

# How many columns the guide accounts for, so that an exhibit which it lists cannot lose more unnoticed.
MOVED = {
    ("0.1", "MT/CA-2018-BRLA1"): 109,
    ("0.1", "MT/CF-2020-RLA1"): 28,
    ("0.1", "MT/GL-2020-BGL1"): 94,
    ("0.1", "SC/CA-2021-RZRLC"): 54,
    ("0.1", "SC/CA-2021-RZRLC-A1"): 54,
}


@pytest.fixture(scope="session")
def frames(calculation):
    return every_frame(calculation)


def listed_exhibits(line):
    guide = (HERE.parents[1] / "docs" / "upgrading.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| ([\w, ]+) \| (`.+?`) \|", guide, re.MULTILINE)
    return [key for lines, keys in rows if line in lines.split(", ") for key in re.findall(r"`(.+?)`", keys)]


def is_found(frame, heading, then):
    """Whether the heading gives the same numbers in the same rows. Text may be reworded."""
    if heading not in frame or len(frame) != len(then):
        return False
    return not numbers(then) or list(map(number, as_text(frame[heading]))) == list(map(number, then))


def test_every_column_is_found_or_the_guide_says_where_it_went(release, sample, calculation, frames):
    moved = []
    for key, tables in results(release, sample)["frames"].items():
        for table, frame in zip(tables, frames[key][: len(tables)], strict=True):
            moved += [(key, name) for name, then in table["columns"].items() if not is_found(frame, name, then)]
    listed = listed_exhibits(calculation.filing.settings.line)
    assert [column for column in moved if not any(fnmatchcase(column[0], key) for key in listed)] == []
    assert len(moved) == MOVED.get((release, sample), 0)


def test_a_former_row_label_never_gives_another_rows_number(release, sample, frames):
    wrong = []
    for key, tables in results(release, sample)["frames"].items():
        for table, frame in zip(tables, frames[key], strict=False):
            wrong += [(key, *cell) for cell in wrong_cells(table["columns"], frame)]
    assert wrong[:20] == []


def wrong_cells(then, frame):
    """The cells that a label which the frame no longer has leads to, if they hold another number."""
    for stub in list(then)[:2]:
        gone = set(filter(None, then[stub])) - set(as_text(frame[stub])) if stub in frame else ()
        indexed = frame.set_index(stub) if gone else None
        for label in gone:
            for heading in then:
                if then[stub].count(label) == 1 and heading in indexed and label in indexed[heading]:
                    before = number(then[heading][then[stub].index(label)])
                    if before is not None and number(str(indexed.loc[label, heading])) != before:
                        yield label, heading
