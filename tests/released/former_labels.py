"""Write filing_gen/render/former_labels.csv: python -m tests.released.former_labels

Each table that a release gave is set beside today's for the same folder. Columns of numbers are paired by their values,
and columns of text by how alike they read. What differs between two paired labels is then made general, so that it
holds for other states, years and coverages.
"""

import csv
import re
import tempfile
from collections import defaultdict
from dataclasses import astuple, fields, replace
from decimal import Decimal
from difflib import SequenceMatcher
from fnmatch import fnmatchcase
from pathlib import Path

import filing_gen
from filing_gen.render.former_labels import LIST, Renaming
from tests.released.record import as_stored
from tests.released.stored import RELEASES, every_sample, results, unpack

# A change of heading or title seen in so many exhibits is the house style, which holds for those of any filing.
HOUSE_STYLE_FROM = 4
LEAST_LIKENESS = 0.3
# Only the zone-rated samples are amended, so the labels that other lines' amendments had are listed by hand.
AMENDED_ELSEWHERE = (
    Renaming("*", "amendment", "heading", "Amended", "Change applied"),
    Renaming("*", "amendment", "heading", "Filed", "Applied before the amendment's terms"),
    Renaming("*", "amendment", "heading", "Recalculated", "Applied before the amendment's terms"),
    Renaming("*", "record", "row", "{}, amended change", "{}, change applied"),
    Renaming("auto", "*.indication", "row", "Filed change", "Recalculated change"),
    Renaming("liability", "*", "heading", "{}: Amended", "{}: Applied"),
    Renaming("liability", "local.states", "heading", "Amended", "Applied"),
)
_NUMBER = re.compile(r"-?\d+(\.\d+)?(E[-+]\d+)?")
_SEPARATOR = re.compile(r"(: |, | )")


def number(cell):
    return Decimal(cell) if cell and _NUMBER.fullmatch(cell) else None


def numbers(cells):
    return [value for value in map(number, cells) if value is not None]


def likeness(one, other):
    return SequenceMatcher(None, one.lower(), other.lower(), autojunk=False).ratio()


def is_within(some, others):
    """Whether these are all among the others, in the same order."""
    rest = iter(others)
    return all(value in rest for value in some)


def pair_columns(then, now):
    """Today's heading for each former one that can be found."""
    pairs = {heading: heading for heading in then if heading in now}
    scores = [
        (_score(heading, then[heading], other, now[other]), -abs(place - other_place), heading, other)
        for place, heading in enumerate(then)
        for other_place, other in enumerate(now)
        if heading not in now and other not in then
    ]
    for score, _, heading, other in sorted(scores, reverse=True):
        if score and heading not in pairs and other not in pairs.values():
            pairs[heading] = other
    return pairs


def _score(heading, cells, other, other_cells):
    """0 where the two cannot be the same column. Between columns with equal values, the headings decide."""
    alike = likeness(heading.replace("Revised", "Proposed"), other)
    if cells == other_cells:
        return 2 + alike
    if numbers(cells) or numbers(other_cells):
        return 1 + alike if _holds(other_cells, cells) else 0
    alike = likeness(*(" ".join(filter(None, column))[:600] for column in (cells, other_cells)))
    return alike if alike >= LEAST_LIKENESS else 0


def _holds(column, former):
    """Whether a column is a former column of numbers, perhaps with a few rows more."""
    return 2 * len(numbers(former)) > len(numbers(column)) and is_within(numbers(former), numbers(column))


def _was_split(then, columns, tables):
    """Whether some of a table's numbers went to another, which could then answer to the wrong heading."""
    left = [cells for heading, cells in then.items() if heading not in columns]
    return any(_holds(column, cells) for cells in left for table in tables for column in table["columns"].values())


def pair_rows(then, now, columns):
    """Former and present labels of the rows that hold the same numbers, from a table's first two columns."""
    numeric = [heading for heading in columns if numbers(then[heading])]
    before = list(zip(*(map(number, then[heading]) for heading in numeric), strict=True))
    after = list(zip(*(map(number, now[columns[heading]]) for heading in numeric), strict=True))
    for start, other_start, length in SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks():
        for heading in filter(columns.__contains__, list(then)[:2]):
            labels = now[columns[heading]]
            for former, present in zip(then[heading][start : start + length], labels[other_start:], strict=False):
                if former and present and former not in labels and _share_a_word(former, present):
                    yield former, present


def _share_a_word(one, other):
    return set(re.findall(r"\w\w+", one.lower())) & set(re.findall(r"\w\w+", other.lower()))


def _same_table(then, position, tables):
    """Today's table that holds most of a former table's numbers, the nearest if several do."""

    def merit(place):
        now = tables[place]["columns"]
        own = [(numbers(then[heading]), numbers(now[other])) for heading, other in pair_columns(then, now).items()]
        return sum(is_within(before, after) for before, after in own if before), -abs(place - position)

    is_unchanged = position < len(tables) and tables[position]["columns"] == then
    return tables[position if is_unchanged else max(range(len(tables)), key=merit)]


def renamed(release, sample, calculation):
    """Each label of a sample that has changed, word for word."""
    settings, state = calculation.filing.settings, calculation.outline.identity.state_name
    own_names = {part for coverage in calculation.revision.coverages for part in coverage.key.split(".")}
    own_names |= set(settings.classes) if settings.line == "auto" else set()
    for key, former_tables in results(release, sample)["frames"].items():
        exhibit = ".".join("*" if part in own_names or re.search(r"\d", part) else part for part in key.split("."))
        tables = [as_stored(frame) for frame in calculation.dataframes(key, exact=True)]
        for position, then in enumerate(former_tables):
            now = _same_table(then["columns"], position, tables)
            columns = pair_columns(then["columns"], now["columns"])
            if _was_split(then["columns"], columns, [table for table in tables if table is not now]):
                continue
            found = [("heading", *pair) for pair in columns.items()]
            rows = set(pair_rows(then["columns"], now["columns"], columns))
            # A label that stood for several rows, under several groups, cannot be told apart.
            found += [("row", *pair) for pair in rows if sum(former == pair[0] for former, _ in rows) == 1]
            if _share_a_word(then["title"], now["title"]):
                found.append(("title", then["title"], now["title"]))
            for kind, former, present in found:
                if former != present:
                    if state in former and state in present:
                        former, present = former.replace(state, "{}"), present.replace(state, "{}")
                    yield Renaming(settings.line, exhibit, kind, former, present)


def pattern(exact):
    """The renaming with {} for the words that stay."""
    if exact.kind == "row" and exact.present[0].isdigit() and exact.former.startswith(f"{exact.present} "):
        return replace(exact, former="{} *", present="{}")  # A code no longer has its name after it.
    before, after = _SEPARATOR.split(exact.former), _SEPARATOR.split(exact.present)
    former = present = ""
    for change, start, end, other_start, other_end in SequenceMatcher(None, before, after, False).get_opcodes():
        old, new = "".join(before[start:end]), "".join(after[other_start:other_end])
        if change == "equal":
            old = new = re.sub(r"[^:, ](.*[^:, ])?", "{}", old)
        former, present = former + old, present + new
    return replace(exact, former=former, present=present)


def generalized(renamings):
    """A pattern stands for labels only if it explains several, or keeps a number such as a limit or a year."""
    examples = defaultdict(set)
    for exact in renamings:
        examples[replace(pattern(exact), line="*", exhibit="*")].add(exact)
    listed = set()
    for general, exacts in examples.items():
        if general.kind != "row" and len({(e.line, e.exhibit) for e in exacts}) >= HOUSE_STYLE_FROM:
            listed.add(general)
            continue
        is_recurring = len({exact.former for exact in exacts}) > 1
        for exact in exacts:
            own = pattern(exact) if is_recurring or re.search(r"\d", exact.present) else exact
            if own.kind == "row":
                # A line's number, and those that it cites, depend on the filing.
                own = replace(own, former=re.sub(r"\(\d+\w?\)", "(*)", own.former))
            listed.add(own)
    listed -= {narrow for narrow in listed for wide in listed if _covers(wide, narrow)}
    return sorted(listed, key=lambda r: (r.line == "*", r.line, r.kind, -len(r.former.replace("{}", "")), astuple(r)))


def _covers(wide, narrow):
    is_alike = wide != narrow and replace(wide, exhibit=narrow.exhibit) == narrow
    return is_alike and fnmatchcase(narrow.exhibit, wide.exhibit)


def main():
    with tempfile.TemporaryDirectory() as folder:
        states = {release: unpack(release, Path(folder, release)) / "states" for release in RELEASES}
        found = set()
        for release, sample in every_sample():
            found.update(renamed(release, sample, filing_gen.calculate(states[release] / sample)))
    with LIST.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(field.name for field in fields(Renaming))
        writer.writerows(map(astuple, [*generalized(found), *AMENDED_ELSEWHERE]))


if __name__ == "__main__":
    main()
