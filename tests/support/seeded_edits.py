"""Seeded, synthetic edits to a filing's inputs, and the same edits made in its files.

For the rates in docs/workbook.md: python -m tests.support.seeded_edits [--seed WORD] [--harsh] [EDITS [NAME...]]
"""

import argparse
import csv
import random
import re
import sys
import tempfile
from collections import Counter, defaultdict
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

import filing_gen
from filing_gen.figures import FilingError, Origin
from filing_gen.figures.formats import serial_to_date
from tests.support.filings import LONE_SAMPLES, calculate, copy_states
from tests.support.workbook import LiveWorkbook

_SCALES = ("0", "0.5", "0.9", "0.99", "1.01", "1.1", "2")
_HARSH_SCALES = ("-1", "0.1", "1.5", "3", "10", "100")


def seeded_edits(placement, seed, *, scales=_SCALES):
    """Endless pairs of an input and a new value. Each column of each table is as likely as each setting."""
    kinds = defaultdict(list)
    for figure in placement.homes:
        if figure.operation is None and figure.origin is not Origin.COMPUTED and figure.source:
            if figure.id.startswith("settings."):
                # An item of a list cannot be given with --set.
                if not re.search(r"\.\d+(\.|$)", figure.id) and figure.source.file != "default":
                    kinds[figure.id].append(figure)
            elif figure.source.file.endswith(".csv"):
                kinds[figure.source.file, re.sub(r"\d+", "", figure.source.cell)].append(figure)
    chance, groups = random.Random(seed), list(kinds.values())
    while True:
        figure = chance.choice(chance.choice(groups))
        unit = Decimal(1).scaleb(-figure.format.decimals)
        if figure.format.is_date:
            value = figure.value + chance.choice((-365, -92, 31, 184))
        elif figure.value:
            value = (figure.value * Decimal(chance.choice(scales))).quantize(unit)
        else:
            value = unit * chance.choice((1, 7, 50))
        if value != figure.value:
            yield figure, value


def _as_typed(figure, value):
    if figure.format.is_date:
        return serial_to_date(value).isoformat()
    return f"{value.scaleb(2):f}%" if figure.format.percent else f"{value:f}"


@contextmanager
def edited_files(states, edits, tables=()):
    """Makes the edits in the CSV files under `states` for a while, and gives the settings among them.

    A value that one of `tables` repeats for a group has one cell in the workbook, so it changes in all its rows.
    """
    specs = {table.file: table.header.notation.spec for table in tables}
    settings, originals = {}, {}
    for figure, value in edits:
        if figure.id.startswith("settings."):
            settings[figure.id.removeprefix("settings.")] = _as_typed(figure, value)
            continue
        file, line, heading = figure.source.file, figure.source.row, figure.source.heading
        (path,) = states.glob(f"*/{file}")
        originals.setdefault(path, path.read_bytes())
        rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
        column_of = [name.lower() for name in rows[0]].index
        column, edited = column_of(heading.lower()), [rows[line - 1]]
        if (spec := specs.get(file)) and (kind := spec.kind(heading)) and kind.same_for:
            group = column_of(kind.same_for.lower())
            edited = [row for row in rows if row[group] == rows[line - 1][group] and row[column]]
        for row in edited:
            row[column] = _as_typed(figure, value)
        with path.open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream).writerows(rows)
    try:
        yield settings
    finally:
        for path, content in originals.items():
            path.write_bytes(content)


def try_edits(states, folder, count, seed, scales=_SCALES):
    """For each edit, made alone: "red", "equal" to a rebuild, "refused" by a rebuild, or "wrong"; and what it was."""
    calculation = filing_gen.calculate(folder)
    workbook = LiveWorkbook(calculation, states.parent)
    assert workbook.failed_checks() == []
    for _, (figure, value) in zip(range(count), seeded_edits(workbook.placement, seed, scales=scales), strict=False):
        workbook.edit(figure.id, value)
        edit = f"{figure.id}: {figure.value} to {value}"
        if ".triangle." in figure.id and (errors := workbook.errors()):
            yield "wrong", f"{edit} gives {errors[:2]}"
        elif failed := workbook.failed_checks():
            yield "red", f"{edit}: {failed[0]}"
        else:
            with edited_files(states, [(figure, value)], calculation.filing.tables_read.values()) as settings:
                try:
                    rebuilt = calculate(folder, **settings)
                except FilingError as error:
                    yield "refused", f"{edit}: {error}"
                else:
                    differences = workbook.differences(rebuilt)
                    stale = [
                        text for text in rebuilt.warnings if "is stale" in text and text not in calculation.warnings
                    ]
                    yield (
                        ("wrong", f"{edit}: {(differences or stale)[:2]}") if differences or stale else ("equal", edit)
                    )
        workbook.edit(figure.id, figure.value, recalculate=False)


def _sweep(count, names, seed, scales):
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            states = copy_states(Path(scratch))
            folder = states / name.removesuffix("+limits")
            if name.endswith("+limits"):
                change = filing_gen.calculate(folder).figures["statewide.change"].value
                terms = {"cap": round(change - Decimal("0.01"), 3)} if change > 0 else {"caps": {"coverage": "1%"}}
                filing_gen.amend(folder, folder := folder.with_name("limited"), **terms)
            verdicts = Counter()
            for verdict, edit in try_edits(states, folder, count, name + seed, scales):
                verdicts[verdict] += 1
                print(verdict, edit[:400], file=sys.stderr, flush=True)
            print(name, dict(verdicts), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("edits", nargs="?", type=int, default=100)
    parser.add_argument("names", nargs="*", default=LONE_SAMPLES)
    parser.add_argument("--seed", default="", help="added to each filing's name, which is its seed")
    parser.add_argument("--harsh", action="store_true", help="change signs, and multiply by up to 100")
    asked = parser.parse_args()
    _sweep(asked.edits, asked.names, asked.seed, _HARSH_SCALES if asked.harsh else _SCALES)
