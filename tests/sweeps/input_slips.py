"""Seeded slips in the samples, and how many of those that matter are refused or warned of.

    python -m tests.sweeps.input_slips [SEED] [EDITS FOR EACH SAMPLE] [SAMPLE]...

An edit matters if it moves statewide.change by over 5 points. It is caught if a problem or a new warning names the
edited file. Most cells cannot move the headline so far, so edits are drawn from those that might: a cell is tried on
the calculation's graph first, and a row is deleted or shifted only in a table that has such a cell.
"""

import csv
import heapq
import random
import re
import shutil
import sys
import tempfile
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import filing_gen
from filing_gen.figures import add_months, walk
from filing_gen.inputs.values.numbers import POINT, is_number, parse_number
from tests.support.filings import SAMPLES, STATES

MATTERS = Decimal("0.05")
# The graph holds iterated and capped values still, so it understates some moves.
MIGHT_MATTER = Decimal("0.03")
KINDS = ("delete a row", "shift a year", "times 10", "factor for rate")
SHARES = dict(zip(KINDS, (0.2, 0.15, 0.5, 0.15), strict=True))
OF_SETTINGS = dict(zip(KINDS, (0, 0.5, 0.3, 0.5), strict=True))
YEAR = re.compile(r"^(19|20)\d\d(?=-|$)")
TRIES = 25


@dataclass(frozen=True)
class Edit:
    kind: str
    path: Path
    what: str
    text: str = ""
    setting: tuple = ()


class Graph:
    """The headline, calculated again with one input changed."""

    def __init__(self, headline):
        self.headline, self.users, self.order = headline, defaultdict(list), {}
        pending = [(headline, False)]
        while pending:
            figure, is_done = pending.pop()
            if is_done:
                self.order.setdefault(figure, len(self.order))
            elif figure not in self.order:
                pending += [(figure, True), *((operand, False) for operand in figure.operands)]
        for figure in self.order:
            for operand in figure.operands:
                self.users[operand].append(figure)

    def move(self, inputs, value):
        values = dict.fromkeys(inputs, value)
        seen = {user for figure in inputs for user in self.users[figure]}
        pending = sorted((self.order[user], user) for user in seen)
        while pending:
            _, figure = heapq.heappop(pending)
            with suppress(ArithmeticError, LookupError, ValueError, NotImplementedError):
                values[figure] = figure.operation.evaluate(*(values.get(o, o.value) for o in figure.operands))
            if values.get(figure, figure.value) != figure.value:
                for user in set(self.users[figure]) - seen:
                    seen.add(user)
                    heapq.heappush(pending, (self.order[user], user))
        return abs(values.get(self.headline, self.headline.value) - self.headline.value)


def times_ten(text):
    value = parse_number(text) * 10
    return f"{value.scaleb(2):f}%" if "%" in text else f"{value:f}"


def swapped(text, kind):
    """5.0% as 1.050, and 1.050 as 5.0%. None for an amount."""
    if kind in ("rate", "share"):
        return f"{1 + parse_number(text):f}"
    return f"{(parse_number(text) - 1).scaleb(2):f}%" if kind == "factor" else None


def rewritten(rows):
    return "".join(",".join(f'"{c}"' if "," in c else c for c in row) + "\n" for row in rows)


class Sweep:
    def __init__(self, folder, seed):
        self.folder, self.random = folder, random.Random(f"{seed} {folder.name}")
        self.base = filing_gen.calculate(folder)
        self.graph = Graph(self.base.figures["statewide.change"])
        filing = self.base.filing
        self.tables = {table.file: table for table in filing.tables_read.values()}
        self.paths = {table.file: filing.files.places[name][0].path for name, table in filing.tables_read.items()}
        self.cells = defaultdict(lambda: defaultdict(list))
        for figure in walk([self.graph.headline]):
            if figure.source and not figure.operands and figure.source.file in self.tables:
                self.cells[figure.source.file][figure.source.line, figure.source.cell].append(figure)
        self.weighty = {file: found for file in sorted(self.cells) if (found := self._weighty_cells(file))}

    def _rows(self, file):
        with self.paths[file].open(newline="", encoding="utf-8-sig") as text:
            return list(csv.reader(text))

    def _weighty_cells(self, file):
        rows, found = self._rows(file), []
        places = sorted(self.cells[file])
        for line, heading in self.random.sample(places, min(TRIES, len(places))):
            heading, figures = heading.removeprefix("column "), self.cells[file][line, heading]
            is_numeric = heading in rows[0] and is_number(rows[line - 1][rows[0].index(heading)], POINT)
            if is_numeric and self.graph.move(figures, figures[0].value * 10) > MIGHT_MATTER:
                found.append((line, rows[0].index(heading)))
        return found

    def edits(self, count):
        drawn = {}
        for turn in range(count * 20):
            edit = self._draw(KINDS[turn % len(KINDS)])
            if edit and sum(other.kind == edit.kind for other in drawn.values()) < count * SHARES[edit.kind]:
                drawn[edit.path, edit.what] = edit
        return list(drawn.values())

    def _draw(self, kind):
        if self.random.random() < OF_SETTINGS[kind] or not self.weighty:
            return self._draw_setting(kind)
        file = self.random.choice(list(self.weighty))
        rows, path = self._rows(file), self.paths[file]
        line, at = self.random.choice(self.weighty[file])
        row = rows[line - 1]
        if kind == "delete a row":
            del rows[line - 1]
            return Edit(kind, path, f"line {line} deleted", rewritten(rows))
        if kind == "shift a year":
            at = next((i for i, cell in enumerate(row[:3]) if YEAR.match(cell)), None)
            step = self.random.choice((-1, 1))
            new = None if at is None else YEAR.sub(lambda year: str(int(year[0]) + step), row[at])
        elif kind == "times 10":
            new = times_ten(row[at])
        else:
            held = self.tables[file].header.notation.spec.kind(rows[0][at])
            new = swapped(row[at], held and held.form)
        if new is None:
            return None
        what, row[at] = f"line {line}, {rows[0][at]}: {row[at]} to {new}", new
        return Edit(kind, path, what, rewritten(rows))

    def _draw_setting(self, kind):
        filing = self.base.filing
        is_dated = kind == "shift a year"
        fitting = [(key, f) for key, f in filing.setting_figures.items() if f.format.is_date == is_dated]
        key, figure = self.random.choice(sorted(fitting))
        key, measure, text = key.removeprefix("settings."), filing.measure_of(key), str(figure).replace("−", "-")
        if figure not in self.graph.order or re.search(r"\.\d$", key) or kind == "delete a row":
            return None
        if is_dated:
            new = str(add_months(figure, self.random.choice((-12, 12))).day)
            return Edit(kind, self.folder / "filing.yaml", f"{key}: {text} to {new}", setting=(key, new))
        if measure is None:
            return None
        new = times_ten(text) if kind == "times 10" else swapped(text, measure.kind)
        if new is None or self.graph.move([figure], parse_number(new)) <= MIGHT_MATTER:
            return None
        return Edit(kind, self.folder / "filing.yaml", f"{key}: {text} to {new}", setting=(key, new))

    def result(self, edit):
        """refused, warned, harmless, or how it was missed."""
        before = edit.path.read_bytes()
        name = edit.setting[0] if edit.setting else edit.path.stem
        try:
            if edit.text:
                edit.path.write_text(edit.text, encoding="utf-8")
            after = filing_gen.calculate(filing_gen.load(self.folder, dict([edit.setting] if edit.setting else [])))
        except filing_gen.FilingError as error:
            return "refused" if name in str(error) else f"MISSED, refused without its name: {error}"
        finally:
            edit.path.write_bytes(before)
        move = after.figures["statewide.change"].value - self.graph.headline.value
        if abs(move) <= MATTERS:
            return "harmless"
        is_named = any(name in warning for warning in set(after.warnings) - set(self.base.warnings))
        return "warned" if is_named else f"MISSED: moves {move:+.1%}"


def sweep(states, names, seed, count):
    """Each edit with its result. `states` is a copy, which is edited and put back."""
    for name in names:
        sample = Sweep(states / name, seed)
        yield from ((name, edit, sample.result(edit)) for edit in sample.edits(count))


def main(seed=1, count=60, names=SAMPLES):
    tally = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for name, edit, result in sweep(Path(shutil.copytree(STATES, f"{folder}/states")), names, seed, count):
            tally[edit.kind, result.partition(":")[0]] += 1
            if result.startswith("MISSED"):
                print(f"{name} {edit.path.name}, {edit.what}: {result}", flush=True)
    for kind in KINDS:
        print(kind, {result: n for (of, result), n in sorted(tally.items()) if of == kind})
    results = ("refused", "warned", "MISSED", "MISSED, refused without its name")
    refused, warned, missed, unnamed = (sum(tally[kind, result] for kind in KINDS) for result in results)
    print(f"Caught {refused + warned} of {refused + warned + missed + unnamed}.")
    print(f"Of those that calculate, and so are known to matter, {warned} of {warned + missed}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]), names=sys.argv[3:] or SAMPLES)
