"""Withdrawn classes in an insurer's own manual: every table rates one as it does the class to which it moves."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from filing_gen.figures import Figure
from filing_gen.formulas import Formula, Reference
from filing_gen.formulas.tree import Applied, Choice, Equals, Node
from filing_gen.inputs import InputError
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.codes import plain_code
from filing_gen.rating.keys import KeyKind, amount_in, code_key
from filing_gen.rating.lookup import Lookup
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import RatingTable, TableRow
from filing_gen.steps.rating.places import Place, with_tables

from .loss_costs import AdvisoryCosts
from .manual_places import Holding


class Move(NamedTuple):
    """A withdrawn code under a `column`, and its successor. It `is_whole` if all of its loss costs move there."""

    column: str
    old: str
    new: str
    is_whole: bool


def with_moves(manual: Manual, costs: AdvisoryCosts, adopted: Mapping[Place, Holding]) -> Manual:
    """The manual, rating each withdrawn code as its successor. The `adopted` places take the successor's already."""
    fed = {place.table for place in adopted}
    for move in _moves(costs):
        _check_formulas(manual, move)
        others = [table for table in manual.tables_for(manual.all_steps) if table.name not in fed]
        manual = with_tables(manual, *(_moved(table, move) for table in others))
    for place, own in adopted.items():
        if own.key in costs.successors:
            rows = list(manual.tables[place.table].rows)
            words = f"Withdrawn: rated as {costs.successor_code(own.key)}"
            rows[place.row] = replace(rows[place.row], description=words)
            manual = with_tables(manual, replace(manual.tables[place.table], rows=tuple(rows)))
    return manual


def _moves(costs: AdvisoryCosts) -> Iterator[Move]:
    rated = [key for key, cost in costs.entries.items() if isinstance(cost.current, Figure)]
    for at, column in enumerate(costs.columns):
        pairs = dict.fromkeys((old[at], new[at]) for old, new in costs.successors.items() if old[at] != new[at])
        for old, new in pairs:
            is_whole = all(costs.successors.get(key, key)[at] == new for key in rated if key[at] == old)
            yield Move(column, old, new, is_whole)


def _moved(table: RatingTable, move: Move) -> RatingTable:
    """The table with the successor's rows in place of the withdrawn code's."""
    headings = [heading_key(key) for key in table.keys]
    if heading_key(move.column) not in headings:
        return table
    at = headings.index(heading_key(move.column))
    old, new = (_rows_for(table, at, code) for code in (move.old, move.new))
    if [_terms(row, at) for row in old] == [_terms(row, at) for row in new]:
        return table
    own, copied = ([row for row in rows if row.keys[at].kind is KeyKind.CODE] for rows in (old, new))
    if not move.is_whole or set(old) - set(own) != set(new) - set(copied) or len(own) == len(table.rows):
        raise InputError(
            f"{move.column} {move.old} moves to {move.new}, but the table {table.name} rates them differently. Give "
            "them the same values in the proposed manual",
            code="conflicting-settings",
            source=table.place,
        )
    rows = [row for row in table.rows if row not in own]
    place = table.rows.index(own[0]) if own else table.rows.index(copied[0])
    rows[place:place] = [
        replace(row, keys=(*row.keys[:at], code_key(move.old), *row.keys[at + 1 :]), description="") for row in copied
    ]
    lookup = Lookup(table.keys, [row.keys for row in rows], table.lookup.interpolate)
    source = f"{table.source.rstrip('.') or 'The manual'}, with {move.old} rated as {move.new}"
    return replace(table, rows=tuple(rows), lookup=lookup, source=source)


def _rows_for(table: RatingTable, at: int, code: str) -> list[TableRow]:
    """The rows that name a code under one key, or whose band holds it."""
    amount, plain = amount_in(code), plain_code(code)
    return [
        row
        for row in table.rows
        if row.keys[at].meaning == plain or (amount is not None and (band := row.keys[at].band) and band.holds(amount))
    ]


def _terms(row: TableRow, at: int) -> tuple[object, ...]:
    values = {coverage: figure.value for coverage, figure in row.values.items()}
    return row.meaning[:at], row.meaning[at + 1 :], values, row.words


def _check_formulas(manual: Manual, move: Move) -> None:
    formulas = [formula for step in manual.all_steps for formula in step.formulas]
    for formula in (*formulas, *(value for value in manual.values.values() if isinstance(value, Formula))):
        codes = set(_codes_tested(formula.tree, move.column))
        if (plain_code(move.old) in codes) != (plain_code(move.new) in codes):
            what = f"tells {move.old} from {move.new}, to which it moves. In the proposed manual, name both or neither"
            raise formula.refusal(what, "conflicting-settings")


def _codes_tested(node: Node, column: str) -> Iterator[str]:
    if isinstance(node, Equals):
        if heading_key(node.reference.name) == heading_key(column) and not isinstance(node.other, Reference):
            yield plain_code(str(node.other))
    elif isinstance(node, Applied | Choice):
        for part in node.operands if isinstance(node, Applied) else (node.test, node.yes, node.no):
            yield from _codes_tested(part, column)
