"""One file for many states or coverages: which tables it holds, and which rows are each one's.

A Coverage column stands for the part of a table's name that the file's name leaves out. So the rows of Collision in
experience.csv are the table collision_experience.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.schema import TableSpec, heading_key
from filing_gen.inputs.tables.account.profile import MISSING, some_of
from filing_gen.inputs.tables.large_table import open_large_table
from filing_gen.inputs.tables.table import DataTable

from .segments import of_other_states, segment_of
from .states import is_error, is_state, means_all_states, refuse_errors, state_in
from .totals import may_mean_total

Rows = dict[str, tuple[str, ...]]
"""The texts that a row must have, by heading."""
_EVERY_ONE = re.compile(r"(all|any)(other|states|coverages|perils|lines)*")


def left_out_words(file: str, table: str) -> str:
    """The words of a table's name that a file's name lacks, if the two are otherwise the same."""
    ours, theirs = table.split("_"), file.split("_")
    lacking = len(ours) - len(theirs)
    starts = [at for at in range(len(theirs)) if lacking > 0 and ours[:at] + ours[at + lacking :] == theirs]
    return "_".join(ours[starts[0] : starts[0] + lacking]) if starts else ""


@dataclass(frozen=True)
class Labels:
    """What a file has under the heading of its `state`, and under those that tell its `coverages` apart.

    `found` has each different row of those cells, the state first.
    """

    state: str
    coverages: tuple[str, ...]
    found: tuple[tuple[str, ...], ...]

    def of_coverage(self, words: str, spec: TableSpec) -> list[tuple[str, ...]]:
        """Those whose coverage is some words of a table's name."""
        wanted = heading_key(words.replace("_", ""))
        return [own for own in self.found if wanted in _spellings(own[1:], spec.called)]

    @property
    def of_every_coverage(self) -> list[tuple[str, ...]]:
        """Those that have All or nothing for their coverage."""
        return [own for own in self.found if all(map(is_for_every_one, own[1:]))]


def _spellings(cells: Sequence[str], called: Mapping[str, str]) -> set[str]:
    """The ways in which a table's name may have these cells."""
    each = ({key, called.get(key, key).replace("_", "")} for key in map(heading_key, cells))
    return {heading_key("".join(keys)) for keys in product(*each)}


def is_for_every_one(text: str) -> bool:
    """Whether a cell makes its row hold for every state, or every coverage, as a total's label does not."""
    return text.lower() in MISSING or bool(_EVERY_ONE.fullmatch(heading_key(text)))


def label_columns(table: DataTable, spec: TableSpec, decided: Collection[str]) -> tuple[str, tuple[str, ...]]:
    """The headings of the state and of the coverage, but for the table's own and those that settings have `decided`."""
    further = table.other_columns(*spec.columns, *decided)
    states = [column for column in further if segment_of(column) == "states"]
    coverages = [column for column in further if segment_of(column) == "coverages"]
    coverages = [column for column in coverages if heading_key(column) == "coverage"] or coverages[:1]
    classes, parts = ([column for column in further if heading_key(column) == key] for key in ("class", "part"))
    # Two columns of states may disagree, which only the reading of all their rows shows.
    return states[0] if len(states) == 1 else "", (*classes, *coverages, *parts)


def labels_in(table: DataTable, state: str, coverages: tuple[str, ...]) -> Labels:
    """What a table has in those columns, in all of its file."""
    if table.rest is None:
        found = {tuple(row.written(column) if column else "" for column in (state, *coverages)) for row in table.rows}
    else:
        with open_large_table(table) as large:
            cells = ", ".join(large.text(column) if column else "''" for column in (state, *coverages))
            found = set(large.query(f"SELECT DISTINCT {cells} FROM rows"))
    return Labels(state, coverages, tuple(sorted(found)))


def of_own_state(
    labels: Labels, found: Sequence[tuple[str, ...]], state: Sequence[str], spec: TableSpec
) -> Rows | None:
    """The rows to keep of a shared table that has the labels `found`, or None if it has none for the filing's state.

    Nothing is chosen here where the choice needs a warning, which `segments` gives once it has seen the rows.
    """
    texts = sorted({own[0] for own in found})
    states = {state_in(own[0]) or own[0] for own in labels.found if state_in(own[0]) or is_state(own[0], state)}
    own = [text for text in texts if is_state(text, state)]
    # A triangle that has one state's rows may have been borrowed for the others.
    if not states or (spec.is_triangle and len(states) == 1 and not own):
        return {}
    if not own:
        for_all = tuple(filter(is_for_every_one, texts))
        return {labels.state: for_all} if for_all else None
    is_plain = spec.is_triangle or all(state_in(text) or text in own for text in texts)
    return {labels.state: tuple(own)} if is_plain else {}


def with_chosen_rows(table: DataTable, spec: TableSpec, rows: Mapping[str, Sequence[str]]) -> DataTable:
    """A table whose rows are at hand, with only those that have these texts."""
    for heading, texts in rows.items():
        cells = table.column(heading)
        if any(map(is_error, dict.fromkeys(cells))):
            refuse_errors(table.rows, heading)
        why = of_other_states(heading) if segment_of(heading) == "states" else of_other_coverages(heading)
        others = [row for row, cell in zip(table.rows, cells, strict=True) if cell not in texts]
        table.account.leave_out_lines(why, (row.line for row in others))
        table = table.without(others)
    coverages = [heading for heading in rows if segment_of(heading) != "states"]
    # A column of states stays, so that rows which are read for another state than their own are queried.
    gone = list(rows) if spec.is_triangle or spec.names_other_states else [*coverages]
    if coverages:
        table = _without_replaced(table, spec, coverages) if spec.key and not spec.is_triangle else table
        gone += _empty_columns(table, spec)
    table.account.use(*gone)
    columns = tuple(column for column in table.columns if column not in gone)
    return table.under(replace(table.header, columns=columns, cells_read=set()))


def _without_replaced(table: DataTable, spec: TableSpec, coverages: Sequence[str]) -> DataTable:
    """A coverage's own row takes the place of the one that has the same key and is for every coverage."""
    keys = {row.line: tuple(map(row.written, list(spec.columns)[: spec.key])) for row in table.rows}
    shared = {row.line for row in table.rows if all(is_for_every_one(row.written(own)) for own in coverages)}
    own_keys = {key for line, key in keys.items() if line not in shared}
    replaced = [row for row in table.rows if row.line in shared and keys[row.line] in own_keys]
    table.account.leave_out_lines("replaced by the coverage's own", (row.line for row in replaced))
    return table.without(replaced)


def _empty_columns(table: DataTable, spec: TableSpec) -> list[str]:
    """The columns that only other coverages fill."""
    needed = [column for column, kind in spec.columns.items() if not kind.optional]
    return [column for column in table.other_columns(*needed) if not any(row.written(column) for row in table.rows)]


def of_other_coverages(heading: str) -> str:
    """Why the rows are left out that belong to another coverage's table."""
    return f"of other coverages, by the column {quoted(heading)}"


def stray_label_warnings(
    file: str, states: tuple[str, Collection[str]], coverages: tuple[str, Collection[str]]
) -> Iterator[Finding]:
    """Warnings of the rows that are left out though they may be slips. Each pair is a heading and texts under it."""
    heading, texts = states
    if unknown := sorted(text for text in texts if not state_in(text) and not means_all_states(text)):
        text = (
            f"the rows of {some_of(unknown)} under {quoted(heading)} are left out, but no state has such a code or "
            "name. Correct any that belong to this filing."
        )
        yield Finding.warning(text, code="unknown-state", source=Source(file), values=[heading, unknown])
    heading, texts = coverages
    if unknown := sorted(text for text in texts if not may_mean_total(text)):
        text = (
            f"the rows of {some_of(unknown)} under {quoted(heading)} are left out, since the filing has no such "
            "coverage. Correct any that belong to one of its coverages."
        )
        yield Finding.warning(text, code="unknown-coverage", source=Source(file), values=[heading, unknown])
