"""Synthetic filings that name rating manuals, and their books rated again, row by row, from the folders alone."""

import csv
import random
from collections import defaultdict
from decimal import Decimal as D

import filing_gen
from filing_gen.rating.reading import read_manual
from filing_gen.rating.writing import manual_files
from tests.support.manuals import premium, write_manual

from .priced import EXPERIENCE, SETTINGS, TRIANGLE

STEPS = """
coverages: [fire, wind, theft]
values: {Territory: zips}
steps:
  - {name: Base rate, start: base_rates}
  - {name: Territory, times: territories}
  - {name: Class, times: classes}
  - {name: Units, times: "[Units]", round: 2}
policy:
  - {name: Policy fee, plus: 50}
  - {name: Minimum premium, at_least: 9000}
"""
TABLES = {
    "base_rates": "fire,wind,theft|300,200,40",
    "zips": "ZIP,Territory|00011,North|00012,North|00013,South|00014,West",
    "territories": "Territory,Factor|North,1.00|South,1.20|West,0.80",
    "classes": "Class,fire,wind,theft|A,1.00,1.00,1.00|B,1.50,1.10,0.90",
}
REDRAWN = {
    "zips": "ZIP,Territory|00011,North|00012,Coast|00013,South|00014,West",
    "territories": "Territory,Factor|North,1.00|South,1.25|West,0.70|Coast,1.45",
}


def seeded_rows(count=40, seed=3):
    draw = random.Random(seed)
    return [
        {
            "Policy": f"P{at}",
            "ZIP": f"0001{draw.randint(1, 4)}",
            "Class": draw.choice("AB"),
            "Units": str(draw.choice([5, 20, 40, 90])),
        }
        for at in range(count)
    ]


def write_rows(path, rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


class WithManuals:
    """A filing's folder. `changes` is one change, or one for each coverage's key; `proposed` are revised tables."""

    def __init__(self, folder, changes="8%", more="", *, steps=STEPS, tables=TABLES, proposed=REDRAWN, rows=None):
        self.folder, self.rows = folder, seeded_rows() if rows is None else rows
        write_manual(folder / "current", steps, **tables)
        write_manual(folder / "proposed", "revises: ../current\n", **proposed)
        by_prefix = {"": changes} if isinstance(changes, str) else {f"{key}.": own for key, own in changes.items()}
        chosen = ", ".join(f"{at}filed_change: {{value: {own}, reason: Ours.}}" for at, own in by_prefix.items())
        lines = [SETTINGS, "rating: {current: current, proposed: proposed}", f"selections: {{{chosen}}}", more]
        if not isinstance(changes, str) and not more.startswith("coverages:"):
            lines.append(f"coverages: {{{', '.join(f'{key}: {{}}' for key in changes)}}}")
        (folder / "filing.yaml").write_text("\n".join(lines))
        for prefix in by_prefix:
            self.table(f"{prefix.replace('.', '_')}experience", EXPERIENCE)
            self.table(f"{prefix.replace('.', '_')}loss_triangle", TRIANGLE)
        if self.rows:
            write_rows(folder / "book.csv", self.rows)

    def table(self, name, text):
        (self.folder / f"{name}.csv").write_text(text.replace("|", "\n"))
        return self

    def calculate(self, overrides=None, **terms):
        overrides = {**(overrides or {}), **{f"amendment.{key.replace('__', '.')}": v for key, v in terms.items()}}
        return filing_gen.calculate(filing_gen.load(self.folder, overrides))

    def final(self, calculation):
        return written_and_read(calculation.final_manual, self.folder.parent / "final")

    def changes(self, calculation, by=lambda row: "all"):
        """The change for each value of `by`, which is taken from a policy's first row."""
        manuals, sums = (read_manual(self.folder / "current"), self.final(calculation)), defaultdict(lambda: [0, 0])
        for rows in by_policy(self.rows):
            for side, manual in enumerate(manuals):
                sums[by(rows[0])][side] += premium(manual, *rows)
        return {group: now / was - 1 for group, (was, now) in sums.items()}


def by_policy(rows):
    policies = defaultdict(list)
    for row in rows:
        policies[row["Policy"]].append(row)
    return list(policies.values())


def written_and_read(manual, folder):
    folder.mkdir(exist_ok=True)
    for name, content in manual_files(manual).items():
        (folder / name).write_bytes(content)
    return read_manual(folder)


def values(manual, table, coverage=""):
    """A table's values for a coverage, by each row's keys."""
    own = manual.tables[table]
    return {row.label: row.values[own.column_for(coverage)].value for row in own.rows}


def is_near(change, percent, within="0.0002"):
    return abs(change - D(percent) / 100) <= D(within)


def codes(calculation):
    return [finding.code for finding in calculation.findings]
