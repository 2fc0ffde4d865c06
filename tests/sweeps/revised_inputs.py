"""Seeded amendments, in which every input that differs must be in every list of changes.

    python -m tests.sweeps.revised_inputs 3

The settings are drawn from each line's schema, so a new one is tried without being listed here.
"""

import csv
import html
import json
import random
import re
import shutil
import sys
import tempfile
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import filing_gen
from filing_gen.comparison import Role, revised_inputs, stated_inputs
from filing_gen.figures import Figure, FilingError, Origin, add_months, walk
from filing_gen.inputs.settings.dotted_keys import describes_the_document, is_compared
from filing_gen.inputs.settings.fields import bare_type, choices_of, fields_of, item_type, meaning_at
from filing_gen.inputs.settings.groups import members_of
from filing_gen.render.wording import read_page
from filing_gen.response import response_outline
from filing_gen.tools.diff.comparing import summary
from tests.support.review_page import Written

ROOT = Path(__file__).parents[2]
FILINGS = {
    "zone_rated": ROOT / "states/SC/CA-2021-RZRLC",
    "auto": ROOT / "states/MT/CA-2018-BRLA1",
    "liability": ROOT / "states/MT/GL-2020-BGL1",
    "property": ROOT / "states/MT/CF-2020-RLA1",
    "company": ROOT / "tests/lines/company/synthetic",
    "adoption": ROOT / "states/MT/SYNTHETIC-ADOPTION",
}
NOT_AMENDED = ("format", "line", "state", "amendment", "selections", "triangles", "adopts", "prior_filing")


def other_values(filing):
    """Each setting of the filing's schema by its dotted key, with another value for it, as a user would write one."""
    found = dict(_others(type(filing.settings), type(filing.settings), filing.settings, ()))
    return {
        key: value
        for key, value in found.items()
        if value and is_compared(key) and not describes_the_document(key) and key.split(".")[0] not in NOT_AMENDED
    }


def _others(model, annotation, value, path):
    if fields := fields_of(annotation):
        for key, info in fields.items():
            yield from _others(model, info.annotation, members_of(value).get(key), (*path, key))
    elif isinstance(value, dict):
        for key, entry in members_of(value).items():
            if "." not in key:
                yield from _others(model, item_type(annotation), entry, (*path, key))
    else:
        yield ".".join(path), _other(annotation, value, meaning_at(model, path).measure)


def _other(annotation, value, measure):
    is_list = item_type(annotation) is not None
    if choices := choices_of(annotation):
        other = next((choice for choice in choices if choice not in ((value or []) if is_list else [value])), None)
        return [other] if is_list and other else other
    if is_list:
        items = [str(item).replace("−", "-") for item in value or ()]
        return items[::-1] if len(set(items)) > 1 else None
    if isinstance(value, Figure):
        if value.format.is_date:
            return add_months(value, 1).day.isoformat()
        step = Decimal(1).scaleb(-value.format.decimals)
        return value.format.text(value.value + step).replace("−", "-")
    if measure:
        return measure.example
    kind = bare_type(annotation)
    if kind is bool:
        return str(not value).lower()
    if kind is int:
        return str(value + 1 if value is not None else 4)
    return f"{value or 'Synthetic words'}, revised" if kind is str else None


def unlisted_settings(folder, count=None, seed=0):
    """The settings that can be changed alone, and those of them that the comparison does not then list."""
    filing = filing_gen.load(folder)
    others = list(other_values(filing).items())
    tried, missed = [], []
    for key, value in random.Random(seed).sample(others, min(count or len(others), len(others))):
        with suppress(FilingError):
            changed = filing_gen.load(folder, {key: value})
            if _meaning(filing, key) != _meaning(changed, key):
                tried.append(key)
                listed = {part.id for given in revised_inputs(filing, changed) for part in (given, *given.finest)}
                missed += [] if f"settings.{key}" in listed else [key]
    return tried, missed


def _meaning(filing, key):
    stated = stated_inputs(filing).settings.get(f"settings.{key}")
    return stated.meaning if stated else []


def _write(folder, amends, changes, tables=()):
    lines = ["format: 1", f"amends: {json.dumps(str(amends))}", "objections:", "  - asks: A synthetic request."]
    lines += ["    answer: Done.", f"    tables: {json.dumps(list(tables))}", "    set:"]
    lines += [f"      {json.dumps(key)}: {json.dumps(value) if value else ''}" for key, value in changes.items()]
    (folder / "filing.yaml").write_text("\n".join(lines), encoding="utf-8")


def _edit_a_cell(calculation, folder, chance):
    """Copies a table into the folder with an amount that the change rests on raised by 1. Gives it and its name."""
    places = {str(found[0]): (name, found[0].path) for name, found in calculation.filing.files.places.items()}
    cells = [
        figure
        for figure in walk([calculation.figures["statewide.change"]])
        if figure.source and figure.source.is_cell and figure.source.file in places and figure.value > 10_000
    ]
    for figure in chance.sample(cells, len(cells)):
        name, path = places[figure.source.file]
        with path.open(encoding="utf-8", newline="") as file:
            rows = list(csv.reader(file))
        row = rows[figure.source.line - 1]
        if row.count(text := f"{figure.value:f}") == 1:
            row[row.index(text)] = f"{figure.value + 1:f}"
            with (folder / path.name).open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows(rows)
            return name, figure.value + 1
    return None, None


def _a_selection(calculation, chance):
    figures = [
        figure
        for figure in walk(coverage.filed for coverage in calculation.revision.coverages)
        if figure.origin is Origin.COMPUTED and figure.id in calculation.figures and figure.format and figure.operation
        if figure.format.places == 3 and not figure.format.percent and 1 < figure.value < 2
    ]
    return {f"selections.{f.id}": f"{f.value + Decimal('0.001'):.3f}" for f in chance.sample(figures, bool(figures))}


def seeded_amendment(before, folder, chance, more):
    """An amendment of some settings, a cell and whatever is in `more`. Gives it, what it sets, and the cell's value."""
    others = other_values(before.filing)
    for _ in range(30):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        changes = {**dict(chance.sample(sorted(others.items()), 3)), **more}
        table, cell = _edit_a_cell(before, folder, chance)
        _write(folder, before.filing.folder, changes, [table] if table else [])
        with suppress(FilingError):
            return filing_gen.calculate(folder), changes, cell
    raise AssertionError(f"no amendment of {before.filing.folder.name} could be calculated")


def _page_text(calculation, outline, key):
    wording, tables = read_page(outline, outline.pages[key], calculation.templates)
    return " ".join([*wording, *(_table_text(table) for table in tables)])


def _table_text(table):
    return " ".join(str(cell) for row in table.rows for cell in row.cells)


def lists_of_changes(before, after):
    """The text of each place that says what one amendment changed."""
    moved = html.unescape(re.sub(r"<[^>]+>", " ", Written(after).pages["review:moved"]))
    return {
        "the exhibit": _page_text(after, after.outline, "amendment"),
        "the letter": _page_text(after, after.outline, next(iter(after.outline.pages))),
        "the response": _page_text(after, response_outline(after), "response"),
        "What moved": moved,
        "diff": _table_text(summary.inputs_table(filing_gen.diff(before, after, attribution=False))),
    }


def _words_for(key, before, after):
    """Words by which a list must name a setting or selection, or None if the value written is the one it had."""
    if key.startswith("selections."):
        return after.figures[key.removeprefix("selections.")].label.partition(" (")[0].replace(",", "")
    old, new = (stated_inputs(side.filing).settings for side in (before, after))
    stated = new.get(f"settings.{key}") or old[f"settings.{key}"]
    if _meaning(before.filing, key) == _meaning(after.filing, key):
        return None
    if stated.role is Role.TERM:
        return {"phase_in": "phase", "cap": "cap"}.get(stated.kind, stated.label)
    # A setting of an average goes by its own name only where the average comes to the same.
    if stated.part_of and old[stated.part_of].meaning != new[stated.part_of].meaning:
        return "average"
    return stated.label.partition(" (")[0].removeprefix("Selected ").replace(",", "")


def omissions(before, after, changes, cell):
    """Each input that a list of changes leaves out, after the list's name."""
    found = []
    for name, text in lists_of_changes(before, after).items():
        text = " ".join(text.replace(",", "").lower().split())
        wanted = {key: words for key in changes if (words := _words_for(key, before, after))}
        if cell:
            wanted["a cell"] = "table of" if name == "the letter" else f"{cell:f}"
        found += [(name, key) for key, words in wanted.items() if words.lower() not in text]
    return found


def two_rounds(line, folder, seed):
    """The omissions from the lists of two amendments. The second lifts the first one's selection and phase-in."""
    chance, filed = random.Random(f"{line} {seed}"), filing_gen.calculate(FILINGS[line])
    selection = _a_selection(filed, chance)
    first, *made = seeded_amendment(filed, folder / "first", chance, {**selection, "amendment.phase_in": "2"})
    found = omissions(filed, first, *made)
    lifted = {**dict.fromkeys(selection), "amendment.phase_in": "1"}
    second, *made = seeded_amendment(first, folder / "second", chance, lifted)
    found += omissions(first, second, *made)
    return found + [("the rounds", given.id) for given in second.revision.amended.inputs if not given.rounds]


def main(seeds, lines):
    faults = []
    for line in lines:
        tried, found = unlisted_settings(FILINGS[line])
        for seed in range(seeds):
            with tempfile.TemporaryDirectory() as folder:
                found += two_rounds(line, Path(folder), seed)
        print(
            f"{line}: {len(tried)} settings alone, and {2 * seeds} amendments. Omitted: {found or 'none'}", flush=True
        )
        faults += found
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), sys.argv[2:] or FILINGS))
