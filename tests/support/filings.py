"""The sample filings, calculated and rendered once, and copies of them to edit."""

import csv
import shutil
from functools import cache
from pathlib import Path

import filing_gen

ROOT = Path(__file__).resolve().parents[2]
STATES = ROOT / "states"
# Kentucky stands for the sample of many states, since it files every coverage.
ONE_OF_MANY = "multistate/SYNTHETIC-AUTO/KY"
LONE_SAMPLES = sorted(path.parent.relative_to(STATES).as_posix() for path in STATES.glob("*/*/filing.yaml"))
SAMPLES = [*LONE_SAMPLES, ONE_OF_MANY]
# An adoption reviews no experience of its own, and so has no triangle and no trend.
REVIEWS = [name for name in SAMPLES if "line: adoption" not in (STATES / name / "filing.yaml").read_text("utf-8")]


@cache
def sample(name):
    """A sample by its folder under states/, such as "SC/CA-2021-RZRLC"."""
    return filing_gen.calculate(STATES / name)


def calculate(folder, **overrides):
    return filing_gen.calculate(filing_gen.load(folder, overrides))


def copy_states(tmp_path):
    return Path(shutil.copytree(STATES, tmp_path / "states"))


def read_rows(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def write_rows(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def edit_cell(path, row_label, column, value):
    """Change the cell in the row whose first cell is `row_label`."""
    rows = read_rows(path)
    (row,) = [row for row in rows if next(iter(row.values())) == row_label]
    assert column in row
    row[column] = str(value)
    write_rows(path, rows)
