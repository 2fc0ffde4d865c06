"""A comparison's summary tables, which the terminal, the redline and its workbook share."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal

from filing_gen.document import Cell, Row, Table, total_row
from filing_gen.figures import COUNT, Figure, Format, round_decimal
from filing_gen.tools.snapshot import StoredFigure

from .attribution import ORDER
from .comparison import RevisionComparison
from .figures import FigureChange
from .inputs import InputChange
from .refresh import CAUSES, REFRESH
from .report import KINDS

_POINTS = Format(1, signed=True)
_MOST_NAMED = 4
UNPRINTED = "Not in an exhibit"


def identity_table(comparison: RevisionComparison) -> Table:
    """Which filing each revision is."""
    sides = (comparison.old, comparison.new)
    rows = [
        ["Filing", *(f"{side.filing_id} (Amended)" if side.amended else side.filing_id for side in sides)],
        ["State", *(side.state_name for side in sides)],
        ["Line", *(side.line for side in sides)],
        ["Date", *(side.date for side in sides)],
        ["Status", *(side.status.capitalize() for side in sides)],
    ]
    return Table(["", "Old", "New"], rows)


def headline_table(comparison: RevisionComparison) -> Table:
    """Each coverage's change and the state's, with the move in points."""

    def cells(change: FigureChange) -> list[Cell]:
        old, new = change.old, change.new
        move = _points(old.figure, new.figure) if old and new else None
        return [change.label, _figure(old), _figure(new), move]

    *coverages, statewide = map(cells, comparison.headline)
    return Table(["Coverage", "Old", "New", "Points"], [*coverages, total_row(*statewide)])


def attribution_table(comparison: RevisionComparison) -> Table:
    """The table of what each input did to the change. It has no rows where there is nothing to attribute."""
    steps, start = comparison.attribution or (), _figure(comparison.headline[-1].old)
    without_effect = sum(len(step.inputs) for step in steps if not step.points)
    shown = [step for step in steps if step.points or without_effect <= _MOST_NAMED]
    rows: list[Row | list[Cell]] = []
    if steps and start:
        levels, end = [start, *(step.after for step in shown)], steps[-1].after
        rows += [["Old revision", None, start]]
        rows += [
            [_named(s.labels or s.inputs), _points(was, s.after), s.after]
            for was, s in zip(levels, shown, strict=False)
        ]
        rows += [total_row("New revision", _points(start, end), end)]
    notes = [REFRESH, ORDER] if steps and steps[0].inputs[0] in CAUSES else [ORDER]
    if any(len(step.inputs) > 1 for step in shown):
        notes.append("Inputs on one line cannot be calculated apart.")
    if len(shown) < len(steps):
        notes.append(f"{without_effect} other changed inputs moved it by nothing.")
    return Table(["Input changed", "Points", "Statewide change"], rows, notes=notes)


def inputs_table(comparison: RevisionComparison, most_cells: int | None = None) -> Table:
    """A file with more than `most_cells` changed cells takes one line."""
    by_file: dict[str, list[InputChange]] = defaultdict(list)
    for change in comparison.listed_inputs:
        by_file[_file(change)].append(change)
    rows = []
    for file, changes in by_file.items():
        if file and most_cells is not None and len(changes) > most_cells:
            kinds = Counter("added" if not c.old else "removed" if not c.new else "changed" for c in changes)
            counts = ", ".join(f"{kinds[kind]:,} {kind}" for kind in KINDS if kinds[kind])
            rounds = "; ".join(dict.fromkeys(filter(None, (change.changed_in for change in changes))))
            rows.append([f"Entries of {file}: {counts}", "", "", rounds])
        else:
            rows += [[c.label, c.old or "None", c.new or "None", c.changed_in] for c in changes]
    if any(row[-1] for row in rows):
        return Table(["Input", "Old", "New", "Changed in"], rows)
    return Table(["Input", "Old", "New"], [row[:-1] for row in rows])


def pages_table(comparison: RevisionComparison, *, unprinted: bool = True) -> Table:
    """The pages that differ, with a count of what differs on each."""
    rows = [
        [
            page.name if page.status == "changed" else f"{page.name} ({page.status})",
            *_counts(page.figures),
            _count(len(page.wording)),
        ]
        for page in comparison.changed_pages
    ]
    if unprinted and (changes := comparison.unprinted):
        rows.append([UNPRINTED, *_counts(changes)])
    return Table(["Page", "Figures changed", "Added", "Removed", "Passages"], rows)


def manual_table(comparison: RevisionComparison) -> Table:
    """The manual pages that are new, replaced or deleted."""
    rows = [[page.name, word.capitalize()] for word, pages in comparison.manual_pages.items() for page in pages]
    return Table(["Manual page", "Action"], rows)


def _file(change: InputChange) -> str:
    """The table that an input is in, or nothing for a setting or selection."""
    file = change.source.partition(", line ")[0].partition(", cell ")[0]
    return "" if change.id.startswith("settings.") or file.endswith(".yaml") else file.rpartition("/")[2]


def _named(inputs: Sequence[str]) -> str:
    shown = (
        inputs if len(inputs) <= _MOST_NAMED else [*inputs[: _MOST_NAMED - 1], f"{len(inputs) - _MOST_NAMED + 1} more"]
    )
    text = "; ".join(shown)
    return text[:1].upper() + text[1:]


def _figure(entry: StoredFigure | None) -> Figure | None:
    return entry.figure if entry else None


def _points(old: Figure, new: Figure) -> Figure:
    """The difference between two values as they are printed.

    The column then adds up, although a line may carry more places.
    """
    was, now = (round_decimal(side.value, side.format.decimals) if side.format else side.value for side in (old, new))
    points = (now - was).scaleb(2)
    return Figure(points, format=_POINTS.showing_all_of(points))


def _count(count: int) -> Cell:
    return Figure(Decimal(count), format=COUNT) if count else "–"


def _counts(changes: Sequence[FigureChange]) -> list[Cell]:
    kinds: Counter[str] = Counter(change.kind for change in changes)
    return [_count(kinds[kind]) for kind in KINDS]
