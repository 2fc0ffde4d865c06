"""The loss costs as a user gives them: in one table, or in the bureau's two lists of current and revised ones."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from filing_gen.figures import Figure, Finding
from filing_gen.figures.names import capitalized
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import DataRow, DataTable
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.account.profile import some_of
from filing_gen.inputs.tables.outliers import are_far_apart
from filing_gen.inputs.tables.rows.segments import of_other_states
from filing_gen.inputs.values.codes import paired_codes, plain_code, spelling_of
from filing_gen.steps.book import key_words

from .table_specs import CURRENT, EXPOSURE, LOSS_COST, NO_LOSS_COST, REVISED

NONE, REFERRED = "–", "(a)"
_DESCRIPTION = re.compile(r"(description|name|notes?)$")
_OF_THE_BOOK = ("company", "policy", "factor", "exposure")
_FRACTION = re.compile(r"\$?[0-9]*(\.[0-9]*[1-9][0-9]*|,[0-9]{1,2})%?")


@dataclass(frozen=True)
class AdvisoryCost:
    """One loss cost. Text stands where there is none, as for a new class or one that is referred to the company."""

    current: Figure | str
    revised: Figure | str
    exposure: Figure | None = None
    description: str = ""

    @property
    def is_new(self) -> bool:
        return _is_none(self.current) and not _is_none(self.revised)

    @property
    def is_withdrawn(self) -> bool:
        return _is_none(self.revised) and not _is_none(self.current)


@dataclass(frozen=True)
class GivenCosts:
    """The loss costs by key, not yet named. `aliases` are codes that the current list writes with another suffix."""

    columns: Key
    entries: Mapping[Key, AdvisoryCost]
    aliases: Mapping[str, str] = field(default_factory=dict)
    warnings: Sequence[Finding] = ()


@dataclass(frozen=True)
class _KeyedRows:
    """A table's rows by the values of its key `columns`. The columns that are `described` are printed beside them."""

    columns: Key
    rows: Mapping[Key, DataRow]
    described: Sequence[str]

    def description(self, key: Key) -> str:
        return ", ".join(filter(None, map(self.rows[key].text, self.described))) if key in self.rows else ""

    def cost(self, key: Key) -> Figure | str:
        return _cell(self.rows[key], LOSS_COST) if key in self.rows else NONE

    def respelt(self, at: int, spellings: Mapping[str, str]) -> "_KeyedRows":
        """The same rows, with other spellings of the codes in one key column."""
        rows = {(*key[:at], spellings.get(key[at], key[at]), *key[at + 1 :]): row for key, row in self.rows.items()}
        return replace(self, rows=rows)


def from_one_table(table: DataTable, book: DataTable | None) -> GivenCosts:
    """The loss costs of a table that has the current and the revised ones side by side.

    A description is a key too if the rows cannot be told apart without it.
    """
    headings, described = _keys_and_descriptions(table, CURRENT, REVISED, EXPOSURE)
    if not _tell_apart(table, headings):
        headings, described = [column for column in table.columns if column in (*headings, *described)], []
    keyed = _keyed_rows(table, _without_other_values(table, headings, book), described)
    entries = {
        key: AdvisoryCost(
            _cell(row, CURRENT), _cell(row, REVISED), row.optional_number(EXPOSURE), keyed.description(key)
        )
        for key, row in keyed.rows.items()
    }
    return GivenCosts(keyed.columns, entries)


def from_two_tables(current: DataTable, revised: DataTable, book: DataTable | None) -> GivenCosts:
    """The loss costs of two lists, in the revised one's order. A key that only one of them has is new or withdrawn."""
    keys = [
        heading
        for table in (revised, current)
        for heading in _without_other_values(table, _keys_and_descriptions(table, LOSS_COST)[0], book)
    ]
    headings = list({heading_key(heading): heading for heading in keys}.values())
    old, new = _one_list(current, headings), _one_list(revised, headings)
    aliases: dict[str, str] = {}
    for at in range(len(headings)):
        before, after = _common_spellings({key[at] for key in old.rows}, {key[at] for key in new.rows})
        old, new = old.respelt(at, before), new.respelt(at, after)
        aliases |= {code: common for code, common in sorted(before.items()) if plain_code(code) != plain_code(common)}
    entries = {
        key: AdvisoryCost(old.cost(key), new.cost(key), description=new.description(key) or old.description(key))
        for key in _in_order(old.rows, new.rows)
    }
    return GivenCosts(new.columns, entries, aliases, list(_pairing_warnings(revised, new.columns, entries, aliases)))


def _one_list(table: DataTable, headings: Sequence[str]) -> _KeyedRows:
    """One of the two lists. A class may stand again, at the same loss cost, for each of its descriptions."""
    # Only a coverage can make a key not apply. Otherwise an empty one is a stray row, or stands for the code above it.
    needed = () if table.has(COVERAGE) else headings
    first: dict[tuple[object, ...], DataRow] = {}
    for row in table.rows:
        for column in needed:
            row.code(column)
        cost = _cell(row, LOSS_COST)
        codes = (spelling_of(row.text(column)) for column in headings)
        first.setdefault((*codes, cost.value if isinstance(cost, Figure) else cost), row)
    kept = {row.line for row in first.values()}
    again = [row for row in table.rows if row.line not in kept]
    table.account.leave_out_lines("the same code and loss cost as an earlier row", (row.line for row in again))
    return _keyed_rows(table.without(again), headings, _keys_and_descriptions(table, LOSS_COST)[1])


def _is_none(cost: Figure | str) -> bool:
    return isinstance(cost, str) and cost == NONE


def _cell(row: DataRow, column: str) -> Figure | str:
    if row.says(column, (REFERRED, "a")):
        return REFERRED
    return NONE if not row.has(column) or row.says(column, (*NO_LOSS_COST, "n a", "n.a.")) else row.number(column)


def _keys_and_descriptions(table: DataTable, *amounts: str) -> tuple[list[str], list[str]]:
    """The headings of the key columns, and of those that only describe a row.

    A bureau's table has headings of its own, so they are all that there is to go by.
    """
    spec = table.header.notation.spec
    others = [c for c in table.other_columns(*amounts) if spec and spec.kind(c) and "change" not in heading_key(c)]
    others = [column for column in others if len(others) == 1 or not _only_chose_rows(table, column)]
    # No warning is due for a change, which the filing works out, or for a column that the settings pass over.
    table.account.judged.update(heading_key(c) for c in table.other_columns(*amounts, *others))
    if reserved := [column for column in others if heading_key(column) in _OF_THE_BOOK]:
        raise table.error(
            f"found the column {quoted(reserved[0])}, which belongs in the book and cannot be a key",
            code="reserved-column",
        )
    described = [column for column in others if _DESCRIPTION.search(heading_key(column))]
    return [column for column in others if column not in described], described


def _only_chose_rows(table: DataTable, column: str) -> bool:
    """Whether it is the column by which the filing's rows were taken from those of several states."""
    return of_other_states(column) in table.account.left_out and len(set(table.column(column))) == 1


def _without_other_values(table: DataTable, headings: list[str], book: DataTable | None) -> list[str]:
    """The key columns, less each of the other values that the rows can be told apart without."""
    for column in _other_values(table, headings, book):
        rest = [other for other in headings if other != column]
        if rest and _tell_apart(table, rest):
            headings = rest
    return headings


def _other_values(table: DataTable, headings: Sequence[str], book: DataTable | None) -> list[str]:
    """The columns that seem to be no keys, such as ELR: they have fractions, or else the book lacks them."""
    spare = [c for c in reversed(headings) if heading_key(c) != "coverage" and not (book and book.has(c))]
    values = {column: {row.written(column) for row in table.rows} for column in spare}
    measured = [column for column in spare if column != headings[0] and any(map(_FRACTION.fullmatch, values[column]))]
    return measured + [column for column in spare if book and len(values[column]) > 1]


def _tell_apart(table: DataTable, columns: Sequence[str]) -> bool:
    return len({tuple(spelling_of(row.written(c)) for c in columns) for row in table.rows}) == len(table.rows)


def _keyed_rows(table: DataTable, headings: Sequence[str], described: Sequence[str]) -> _KeyedRows:
    """The rows, no two with the same key. Each value is written one way, so that fire and Fire are one coverage."""
    columns = tuple(COVERAGE if heading_key(c) == "coverage" else capitalized(c) for c in headings)
    spellings: dict[tuple[str, str], str] = {}

    def value(row: DataRow, column: str) -> str:
        if column == COVERAGE and not row.has(column):
            raise row.error(COVERAGE, "found an empty cell, expected a coverage", code="empty-cell")
        if not row.text(column):
            return ""
        return spellings.setdefault((column, spelling_of(row.text(column))), row.code(column))

    rows = table.keyed(lambda row: tuple(value(row, column) for column in columns) or ("a row with no key",))
    return _KeyedRows(columns, {key[: len(columns)]: row for key, row in rows.items()}, described)


def _common_spellings(old: set[str], new: set[str]) -> tuple[dict[str, str], dict[str, str]]:
    """How the filing writes the codes of each list: as the revised one does, but with any zeros that it has lost."""
    pairs = paired_codes(old, new)
    padded = {after: before for before, after in pairs.items() if before.isdigit() and before.lstrip("0") == after}
    widths = {len(code) for code in old if code.isdigit()}
    if len(widths) == 1 and not any(code.startswith("0") for code in new) and any(c.startswith("0") for c in old):
        padded = {code: code.zfill(*widths) for code in new if code.isdigit()}
    return {before: padded.get(after, after) for before, after in pairs.items()}, padded


def _in_order(old: Collection[Key], new: Collection[Key]) -> Iterator[Key]:
    """The revised list's keys, with each withdrawn one after the key that it followed."""
    following: dict[Key | None, list[Key]] = {}
    last = None
    for key in old:
        if key in new:
            last = key
        else:
            following.setdefault(last, []).append(key)
    yield from following.get(None, ())
    for key in new:
        yield from (key, *following.get(key, ()))


def _pairing_warnings(
    revised: DataTable, columns: Key, entries: Mapping[Key, AdvisoryCost], aliases: Mapping[str, str]
) -> Iterator[Finding]:
    if changed := [f"{before} is now {after}" for before, after in aliases.items()]:
        text = f"a code whose suffix has changed is taken for the same one: {some_of(changed)}."
        yield Finding.warning(text, code="changed-suffix", source=revised.source, values=[changed])
    far = [
        (key, cost.current, cost.revised)
        for key, cost in entries.items()
        if isinstance(cost.current, Figure) and isinstance(cost.revised, Figure)
        if are_far_apart(cost.current.value, cost.revised.value)
    ]
    if far:
        key, was, now = far[0]
        more = f" There are {len(far) - 1:,} more like it." if len(far) > 1 else ""
        yield Finding.warning(
            f"{now.value} is far from the current loss cost of {key_words(columns, key)}, {was.value}.{more}",
            code="far-from-twin",
            source=now.source,
            values=[[(key, was.value, now.value) for key, was, now in far]],
        )
