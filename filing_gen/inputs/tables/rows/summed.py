"""The rules for rows, applied in turn to policies or claims, which DuckDB holds. SQL only counts and adds for them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.figures import Finding
from filing_gen.inputs.errors import InputError, quoted
from filing_gen.inputs.files.database import among, literal
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.account.profile import ColumnProfile
from filing_gen.inputs.tables.account.record import BARE
from filing_gen.inputs.tables.large_table import LargeTable
from filing_gen.inputs.tables.table import DataRow

from . import totals
from .repeats import repeat_warnings
from .segments import errors_for_states, of_other_states, own_rows, segment_of
from .states import refuse_errors, state_in

_ROWS_BEYOND_CHANCE = 10
_RECORD_ID = re.compile(r"(record|rec|row)(id|key|no|num|number)")


@dataclass(frozen=True)
class SummedColumns:
    """The columns that a step reads of each policy or claim.

    `number` has the policy's or the claim's number, if any does. `labels` say where a row belongs, as its class or its
    accident date does, and `fits` says whether a cell can be such a label. A total would add up the `amounts`.
    """

    number: str
    labels: Sequence[str]
    fits: Callable[[DataRow, str], bool]
    amounts: Sequence[str]
    others: Sequence[str] = ()

    @property
    def names(self) -> list[str]:
        """The columns that tell one row from another."""
        return [*filter(None, [self.number]), *self.labels]

    @property
    def used(self) -> list[str]:
        return [*self.names, *self.amounts, *self.others]


def load_rows_that_count(large: LargeTable, columns: SummedColumns, *, may_be_bare: bool = False) -> int:
    """Load the rows, without the totals and those of other states, and count them. The table's account has the rest.

    With `may_be_bare`, a row that has nothing in any column that is read is left out too.
    """
    table, used = large.head, set(map(heading_key, columns.used))
    further = [column for column in large.header.columns if heading_key(column) not in used]
    table.account.use(*columns.used)
    large.load()
    if may_be_bare:
        is_bare = " AND ".join(f"{large.text(column)} = ''" for column in (*columns.names, *columns.amounts))
        large.leave_out(is_bare, BARE)
    kept = _leave_out_totals(large, columns, further)
    profiles = _choose_own_rows(large, further, [own for own in columns.labels if segment_of(own) == "states"])
    if kept:
        still_read = large.query(f"SELECT line FROM rows WHERE line IN (SELECT unnest({list(kept)})) ORDER BY line")
        table.doubts.extend(kept[line] for (line,) in still_read)
    for profile in profiles:
        if _leave_out_totals_among(large, columns, profile):
            profiles = [large.profile(column) for column in further]
            break
    table.account.profiles.update({profile.heading: profile for profile in profiles})
    large.refuse_unreadable(columns.used)
    if columns.number:
        _spell_out_round_numbers(large, columns.number)
    return _query_repeats(large, _telling_nothing(large, columns))


def _choose_own_rows(large: LargeTable, further: Sequence[str], keys: Sequence[str]) -> list[ColumnProfile]:
    """Leave out the rows of other states, and give the profiles of the further columns in those that remain."""
    while True:
        profiles = [large.profile(column) for column in further]
        telling = [*profiles, *map(large.profile, keys)]
        for profile in telling:
            if errors := errors_for_states(large.head, profile):
                is_error = among(large.text(profile.heading), errors)
                refuse_errors(large.distinct(profile.heading, is_error), profile.heading)
        chosen = own_rows(large.head, telling, large.count())
        tests = {heading: f"NOT {among(large.text(heading), texts)}" for heading, texts in chosen.items()}
        if not sum(large.leave_out(test, of_other_states(heading)) for heading, test in tests.items()):
            return profiles


def _spell_out_round_numbers(large: LargeTable, heading: str) -> None:
    """Give its digits back to a policy or claim number that R has written as 1e+05."""
    text = large.text(heading)
    is_round = f"contains({text}, 'e+')"
    if written := large.distinct(heading, is_round):
        spelt = large.mapped(written, heading, lambda row: row.code(heading))
        large.query(f"UPDATE rows SET {text} = {spelt} WHERE {is_round}")


def sum_of_the_rest_warnings(large: LargeTable, amounts: str) -> Iterator[Finding]:
    """A warning of a row that looks like any other, but is the sum of the rest. SQL gives each `line` and `amount`."""
    ((line, largest, total, rows),) = large.query(
        f"SELECT arg_max(line, amount), max(amount), sum(amount), count(*) FROM ({amounts})"
    )
    if rows >= _ROWS_BEYOND_CHANCE and totals.adds_up([largest], [total - largest], rows - 1):
        yield totals.doubtful_total("", totals.ADDS_UP, large.source(line), [largest])


def _telling_nothing(large: LargeTable, columns: SummedColumns) -> list[str]:
    """The columns in which a row and its copy may differ: one state's spellings, and the id of an export's record.

    A vehicle's or a transaction's number does tell true rows apart, and so may any id where rows have no other number.
    """
    profiles = large.head.account.profiles
    texts = {heading: list(own.values) for heading, own in profiles.items() if own.distinct > 1}
    texts |= {heading: list(values) for heading, values in large.head.request.source.where.items()}
    states = {heading: set(map(state_in, own)) for heading, own in texts.items()}
    of_one_state = [heading for heading, own in states.items() if len(own) == 1 and all(own)]
    record_ids = [
        heading
        for heading, own in profiles.items()
        if _RECORD_ID.fullmatch(heading_key(heading)) and own.distinct == own.filled and not own.numbers_the_rows
    ]
    return [*of_one_state, *record_ids] if columns.number else of_one_state


def _query_repeats(large: LargeTable, ignored: Sequence[str]) -> int:
    """Warn of rows that are alike but for `ignored` columns and an export's own numbering, and count all the rows."""
    numbering = {large.text(own.heading) for own in large.head.account.profiles.values() if own.numbers_the_rows}
    every = [cell for cell in large.cells if cell not in numbering]
    cells = ", ".join(cell for cell in every if cell not in map(large.text, ignored))
    # Rows that are alike have one hash, which is far quicker to count than they are.
    ((rows, different),) = large.query(
        f"SELECT sum(rows), count(*) FROM (SELECT count(*) AS rows FROM rows GROUP BY hash({cells}))"
    )
    rows = rows or 0
    if different < rows:
        ((different, first),) = large.query(
            f"SELECT count(*), arg_min(lines, lines[2]) FROM (SELECT min(line, 2) AS lines FROM rows GROUP BY {cells})"
        )
        if ignored and large.query(f"SELECT count(DISTINCT hash({', '.join(every)})) FROM rows")[0][0] == different:
            ignored = []
        large.head.doubts.extend(repeat_warnings(large.head, rows, different, first and (first[1], first[0]), ignored))
    return int(rows)


@dataclass(frozen=True)
class _Suspect:
    """A row that may be a total. `shared` are the columns in which it has what its parts would have."""

    row: DataRow
    shared: tuple[str, ...]
    label: str = ""
    lacks_a_label: bool = False
    is_numbered_as_total: bool = False

    @property
    def looks_like_a_total(self) -> bool:
        """Whether it says so and can be no true row, or has nothing but amounts and a name without digits."""
        if self.label:
            return self.lacks_a_label or totals.is_total_label(self.label)
        return len(self.shared) < 2 and not any(c.isdigit() for own in self.shared for c in self.row.written(own))


def _leave_out_totals(large: LargeTable, columns: SummedColumns, further: Sequence[str]) -> dict[int, Finding]:
    """Leave out the totals among the rows that are labelled as one, or that lack what every true row has.

    Give the warnings about those that stay, by line. Each holds only if its row is the filing's own.
    """
    unfit = {column: _unfit_labels(large, columns, column) for column in columns.labels}
    test, names = _is_suspect(large, columns, unfit), [*columns.names, *filter(segment_of, further)]
    if not (suspects := [_suspect(row, columns.number, names, unfit) for row in large.rows(test)]):
        return {}
    summing, lines, kept = _summing(large, columns, suspects, test), [], {}
    for suspect in suspects:
        is_sure = totals.is_total_label(suspect.label)
        if suspect.row.line in summing or is_sure:
            lines.append(suspect.row.line)
        amounts = [amount for column in columns.amounts if (amount := _amount(suspect.row, column))]
        if suspect.row.line not in summing and amounts and (is_sure or not suspect.lacks_a_label):
            source = large.source(suspect.row.line)
            if is_sure:
                large.head.doubts.append(totals.doubtful_total(suspect.label, totals.LEFT_OUT, source, amounts))
            else:
                kept[suspect.row.line] = totals.doubtful_total(suspect.label, totals.KEPT, source, amounts)
    large.leave_out(f"line IN (SELECT unnest({[-1, *lines]}))", totals.A_TOTAL)
    return kept


def _unfit_labels(large: LargeTable, columns: SummedColumns, column: str) -> set[str]:
    """The texts in a column of labels that a total might have there, and that no true row can."""
    rows = {row.written(column): row for row in large.distinct(column)}
    return {
        text
        for text, row in rows.items()
        if (not text or totals.may_mean_total(text)) and not columns.fits(row, column)
    }


def _is_suspect(large: LargeTable, columns: SummedColumns, unfit: dict[str, set[str]]) -> str:
    """SQL for whether a row may be a total."""
    tests = [among(large.text(column), texts) for column, texts in unfit.items()]
    if columns.number:
        number, says_total = large.text(columns.number), literal(totals.SAYS_TOTAL)
        # With no labels to lack, a row that has no number is already suspect.
        beside = " OR ".join(f"regexp_matches({cell}, {says_total})" for cell in large.cells) if unfit else "true"
        is_label = f"regexp_matches({number}, {literal(totals.NUMBER_SAYS_TOTAL)})"
        tests.append(f"CASE WHEN {number} = '' THEN {beside} ELSE {is_label} END")
    return " OR ".join(tests)


def _suspect(row: DataRow, number: str, names: Sequence[str], unfit: dict[str, set[str]]) -> _Suspect:
    lacking = [column for column, texts in unfit.items() if row.written(column) in texts]
    in_number = row.written(number) if number and re.search(totals.NUMBER_SAYS_TOTAL, row.written(number)) else ""
    worded = [own for own in names if totals.says_total(row.written(own)) or (own == number and in_number)]
    shared = tuple(column for column in names if row.written(column) and column not in (*lacking, *worded))
    texts = [row.written(column) for column in worded] or row.cells
    return _Suspect(row, shared, _label_among(texts) or in_number, bool(lacking) or not worded, bool(in_number))


def _label_among(texts: Sequence[str]) -> str:
    return next(filter(totals.is_total_label, texts), "") or next(filter(totals.says_total, texts), "")


def _leave_out_totals_among(large: LargeTable, columns: SummedColumns, profile: ColumnProfile) -> bool:
    """Leave out the rows that have Total in a further column, if every one adds up: a loss may be total, too."""
    if not (labels := [text for text in profile.values if totals.may_mean_total(text)]):
        return False
    test = among(large.text(profile.heading), labels)
    suspects = [_Suspect(row, tuple(columns.names), labels[0]) for row in large.rows(test)]
    summing = _summing(large, columns, suspects, test)
    with_amounts = [own.row.line for own in suspects if any(_amount(own.row, column) for column in columns.amounts)]
    if not summing or not summing.issuperset(with_amounts):
        return False
    return bool(large.leave_out(test, f"{totals.A_TOTAL}, by the column {quoted(profile.heading)}"))


def _summing(large: LargeTable, columns: SummedColumns, suspects: Sequence[_Suspect], test: str) -> set[int]:
    """The lines of the suspects, which SQL knows by `test`, that are the sum of other rows in some column."""
    sure, by_chance = set[int](), set[int]()
    for column in columns.amounts:
        try:
            amounts = large.number(column, empty="0")
        except InputError:
            # The step names the cells that cannot be read, and a total must not be blamed beside them.
            sure.update(
                suspect.row.line for suspect in suspects if suspect.lacks_a_label and suspect.looks_like_a_total
            )
            continue
        for suspect, total, parts in _candidates(large, suspects, test, amounts):
            is_enough = parts > 1 or (parts and suspect.label)
            if is_enough and totals.adds_up([_amount(suspect.row, column)], [total], parts):
                is_sure = suspect.looks_like_a_total or parts >= _ROWS_BEYOND_CHANCE
                (sure if is_sure else by_chance).add(suspect.row.line)
    # A true row that lacks its class may equal the two above it. Several such rows will not all do so.
    kinds: dict[tuple[str, ...], set[int]] = {}
    for suspect in suspects:
        kinds.setdefault(suspect.shared, set()).add(suspect.row.line)
    return sure.union(*(lines for lines in kinds.values() if len(lines) > 1 and lines <= sure | by_chance))


def _candidates(
    large: LargeTable, suspects: Sequence[_Suspect], test: str, amount: str
) -> Iterator[tuple[_Suspect, Decimal, int]]:
    """For each suspect, the sum and the count of each set of rows that it may be the total of.

    They are the rows that share its labels, and those between it and the next total, of any kind or of its own.
    """
    running = large.query(
        f"""SELECT total, parts FROM (SELECT line, is_suspect, sum(part) OVER up_to AS total,
            count(part) OVER up_to AS parts, lead(line) OVER (ORDER BY line) AS next
            FROM (SELECT line, {test} AS is_suspect, CASE WHEN NOT ({test}) THEN {amount} END AS part FROM rows)
            WINDOW up_to AS (ORDER BY line ROWS UNBOUNDED PRECEDING))
        CROSS JOIN (VALUES (0), (1)) AS ends(is_end) WHERE if(is_end = 1, next IS NULL, is_suspect)
        ORDER BY is_end, line"""
    )
    so_far = [(Decimal(0), 0), *((total or Decimal(0), parts) for total, parts in running)]
    kinds: dict[tuple[str, ...], list[int]] = {}
    for at, suspect in enumerate(suspects, 1):
        kinds.setdefault(suspect.shared, []).append(at)
    for shared, places in kinds.items():
        groups = _groups(large, shared, test, amount)
        yield from _by_one_label(large, [suspects[at - 1] for at in places], test, amount)
        ends = [0, *places, len(suspects) + 1]
        for before, at, after in zip(ends, places, ends[2:], strict=False):
            suspect = suspects[at - 1]
            yield suspect, *groups.get(tuple(map(suspect.row.written, shared)), (Decimal(0), 0))
            for start, end in ((0, -1), (at - 1, at), (before, at), (at, at + 1), (at, after)):
                yield suspect, so_far[end][0] - so_far[start][0], so_far[end][1] - so_far[start][1]


def _by_one_label(
    large: LargeTable, alike: Sequence[_Suspect], test: str, amount: str
) -> Iterator[tuple[_Suspect, Decimal, int]]:
    """The same for the rows that share only one label, since a class's total may have any territory filled in."""
    labelled = [suspect for suspect in alike if suspect.is_numbered_as_total and len(suspect.shared) > 1]
    for column in labelled[0].shared if labelled else ():
        groups = _groups(large, [column], test, amount)
        for suspect in labelled:
            yield suspect, *groups[(suspect.row.written(column),)]


def _groups(
    large: LargeTable, shared: Sequence[str], test: str, amount: str
) -> dict[tuple[str, ...], tuple[Decimal, int]]:
    """The sum and the count of the other rows, for each of the suspects' combinations of some columns."""
    cells = "".join(f", {large.text(column)}" for column in shared)
    found = large.query(
        f"SELECT sum({amount}) FILTER (NOT ({test})), count(*) FILTER (NOT ({test})){cells} FROM rows "
        f"GROUP BY ALL HAVING bool_or({test})"
    )
    return {tuple(texts): (total or Decimal(0), parts) for total, parts, *texts in found}


def _amount(row: DataRow, column: str) -> Decimal:
    try:
        return row.header.notation.number(row.written(column))
    except ValueError:
        return Decimal(0)
