"""Seeded additions to each table of each sample, none of which may pass in silence.

    python -m tests.sweeps.additions [SEED] [SAMPLE]...

A column, a row of totals or another segment's rows are added to a table. The filing must then be refused or warned of
under the table's name, or else give the same figures and name the addition in the table's account. To save time, many
tables are edited at once, and only a round that is refused or changes a figure is taken apart.
"""

import csv
import random
import shutil
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import filing_gen
from filing_gen.inputs.values.numbers import POINT, is_number, parse_number
from tests.support.filings import SAMPLES, STATES

NUMBER_HEADINGS = ("Proposed", "Experience mod", "ELR", "Schedule credit", "Override", "Adj")
CATEGORIES = {"Type": ("Payment", "Reserve"), "Status": ("Active", "Cancelled"), "Program": ("Standard", "Preferred")}
TOTAL_LABELS = ("Total", "Subtotal", "Grand Total", "TOTAL ALL", "Total of the above", "All", "Combined", "", "Whole")
SEGMENTS = {
    "state": ("State", "ST", "Rating state"),
    "company": ("Company", "Carrier", "Writing company"),
    "coverage": ("Coverage", "LOB", "Peril"),
}


@dataclass(frozen=True)
class Edit:
    """A table's file with something added. `column` is the heading that is added, if rows are not."""

    table: str
    path: Path
    what: str
    rows: list
    column: str = ""


def number_column(rows, chance, spec, state):
    heading = chance.choice(NUMBER_HEADINGS)
    return heading, with_column(rows, heading, [f"{chance.uniform(0.7, 1.4):.3f}" for _ in rows[1:]], chance), heading


def date_column(rows, chance, spec, state):
    heading = chance.choice(("Cancelled on", "Expires"))
    return heading, with_column(rows, heading, [f"2019-0{chance.randint(1, 9)}-15" for _ in rows[1:]], chance), heading


def category_column(rows, chance, spec, state):
    heading = chance.choice(sorted(CATEGORIES))
    return heading, with_column(rows, heading, [chance.choice(CATEGORIES[heading]) for _ in rows[1:]], chance), heading


def with_column(rows, heading, cells, chance):
    at = chance.choice((0, len(rows[0]))) if len(rows[0]) > 1 else 1
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, [heading, *cells], strict=True)]


def total_row(rows, chance, spec, state):
    """The sum of all the rows, at the top, in the middle or at the foot."""
    headings, *body = rows
    total = summed(headings, body, spec, 0, chance)
    at = chance.choice((0, len(body) // 2, len(body)))
    return f"'{total[0]}' after {at} rows", [headings, *body[:at], total, *body[at:]], ""


def subtotal_rows(rows, chance, spec, state):
    """The sum of each group of rows that differ in only one key, after the last of the group."""
    headings, *body = rows
    keys = [headings.index(key) for key in list(spec.columns)[: spec.key] if key in headings]
    if len(keys) < 2:
        return total_row(rows, chance, spec, state)
    across, groups, seed = chance.choice(keys), {}, chance.random()
    for row in body:
        groups.setdefault(tuple(row[at] for at in keys if at != across), []).append(row)
    rows = [headings]
    for group in groups.values():
        total = summed(headings, group, spec, across, random.Random(seed))
        rows += [*group, [group[0][at] if at in keys and at != across else cell for at, cell in enumerate(total)]]
    return f"'{total[across]}' under {headings[across]}", rows, ""


def summed(headings, rows, spec, labelled, chance):
    """A row with the sums of the amounts, and the first row's other numbers."""
    label, total, has_sum = chance.choice(TOTAL_LABELS), [""] * len(headings), False
    for at, heading in enumerate(headings):
        kind, cells = spec.kind(heading), [row[at] for row in rows if is_number(row[at], POINT)]
        if cells and at != labelled and (spec.is_triangle or (kind and kind.is_numeric)):
            adds = spec.is_triangle or kind.form == "amount" or heading in (*spec.whole, "Exposure")
            total[at], has_sum = str(sum(map(parse_number, cells))) if adds else cells[0], has_sum or adds
    total[labelled] = label if has_sum else "Total"
    return total


def other_segment(what):
    def add(rows, chance, spec, state):
        headings, *body = rows
        heading = chance.choice([heading for heading in SEGMENTS[what] if heading not in headings])
        own, other = (state, "ZZ") if what == "state" else ("First", "Second")
        some = [[moved(cell, chance) if at else cell for at, cell in enumerate(row)] for row in body]
        mixed = [[own, *row] for row in body] + [[other, *row] for row in some[: chance.randint(1, len(some))]]
        return f"rows under {heading}", [[heading, *headings], *mixed], ""

    return add


def moved(cell, chance):
    """A large amount, changed. Any other cell may be a code or a year."""
    return str(int(int(cell) * chance.uniform(1.1, 1.5))) if cell.isdigit() and len(cell) > 5 else cell


KINDS = {
    "a column of numbers": number_column,
    "a column of dates": date_column,
    "a column of categories": category_column,
    "a row of totals": total_row,
    "rows of subtotals": subtotal_rows,
    **{f"another {what}'s rows": other_segment(what) for what in SEGMENTS},
}


def values(calculation):
    return {key: figure.value for key, figure in calculation.figures.items()}


class Sweep:
    def __init__(self, folder, seed):
        self.folder, self.seed = folder, seed
        self.base = filing_gen.calculate(folder)
        self.values = values(self.base)

    def edits(self, kind, most=None):
        files, chance = self.base.filing.files, random.Random(f"{self.seed} {self.folder.name} {kind}")
        names = sorted(name for name in files.accounts if files.places[name][0].path.suffix == ".csv")
        if KINDS[kind] in (total_row, subtotal_rows):
            # A table that is only printed may print its totals too.
            names = [name for name in names if not files.specs[name].has_totals]
        for name in chance.sample(names, min(most or len(names), len(names))):
            path = files.places[name][0].path
            with path.open(newline="", encoding="utf-8-sig") as text:
                rows = list(csv.reader(text))
            # One or two cells of text cannot be told from names.
            if len(rows) > 3 or kind != "a column of categories":
                yield Edit(name, path, *KINDS[kind](rows, chance, files.specs[name], self.base.filing.settings.state))

    def results(self, edits):
        """Each edit with "refused", "warned", "accounted for", or how it was missed."""
        if not edits:
            return
        try:
            after = self._calculated(edits)
        except filing_gen.FilingError as error:
            named = [edit for edit in edits if is_named(edit, error.findings)]
            yield from ((edit, "refused") for edit in named)
            if named:
                yield from self.results([edit for edit in edits if edit not in named])
            else:
                yield from self._taken_apart(edits, f"MISSED, refused without its name: {error}")
            return
        known = {finding.confirm for finding in self.base.findings}
        new = [finding for finding in after.findings if finding.confirm not in known]
        warned = [edit for edit in edits if is_named(edit, new)]
        quiet = [edit for edit in edits if edit not in warned]
        yield from ((edit, "warned") for edit in warned)
        if values(after) == self.values:
            yield from ((edit, self._accounted(edit, after)) for edit in quiet)
        elif warned:
            yield from self.results(quiet)
        else:
            yield from self._taken_apart(edits, "MISSED: a figure changes")

    def _taken_apart(self, edits, result):
        if len(edits) == 1:
            yield edits[0], result
        else:
            yield from self.results(edits[::2])
            yield from self.results(edits[1::2])

    def _accounted(self, edit, after):
        was, now = self.base.filing.files.accounts[edit.table], after.filing.files.accounts[edit.table]
        if edit.column:
            return "printed" if edit.column in now.used else "MISSED: the column is not warned of"
        if now.rows != was.rows:
            return "MISSED: the rows are read"
        return "accounted for" if now.left_out != was.left_out else "MISSED: the rows are in no account"

    def _calculated(self, edits):
        before = {edit.path: edit.path.read_bytes() for edit in edits}
        try:
            for edit in edits:
                with edit.path.open("w", newline="", encoding="utf-8") as text:
                    csv.writer(text).writerows(edit.rows)
            return filing_gen.calculate(self.folder)
        finally:
            for path, content in before.items():
                path.write_bytes(content)


def is_named(edit, findings):
    return any(finding.source and finding.source.file.endswith(f"/{edit.path.name}") for finding in findings)


def sweep(states, names, seed, most=None):
    """Each edit with its kind and result. `states` is a copy, which is edited and put back."""
    for name in names:
        sample = Sweep(states / name, seed)
        for kind in KINDS:
            yield from ((name, kind, *result) for result in sample.results(list(sample.edits(kind, most))))


def main(seed=1, names=SAMPLES):
    tally = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for name, kind, edit, result in sweep(Path(shutil.copytree(STATES, f"{folder}/states")), names, seed):
            tally[kind, result.partition(":")[0]] += 1
            if result.startswith("MISSED"):
                print(f"{name} {edit.path.name}, {edit.what}: {result}", flush=True)
    for kind in KINDS:
        print(kind, {result: count for (of, result), count in sorted(tally.items()) if of == kind})
    missed = sum(count for (_, result), count in tally.items() if result.startswith("MISSED"))
    print(f"{missed} of {tally.total()} passed in silence.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), names=sys.argv[2:] or SAMPLES)
