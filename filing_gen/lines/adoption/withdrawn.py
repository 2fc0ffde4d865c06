"""Where the risks of a class that the bureau has withdrawn are rated from now on."""

from collections.abc import Mapping

from filing_gen.figures import Figure
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import DataRow, DataTable
from filing_gen.inputs.errors import Problems, quoted
from filing_gen.inputs.tables.table import repeated
from filing_gen.inputs.values.codes import Codes
from filing_gen.steps.book import key_words

from .loss_cost_tables import AdvisoryCost
from .table_specs import MOVES_TO, WITHDRAWN


def read_successors(table: DataTable, columns: Key, entries: Mapping[Key, AdvisoryCost]) -> dict[Key, Key]:
    """For each withdrawn key, the one that takes its place. A class moves within each territory."""
    codes = {at: Codes(key[at] for key in entries) for at, column in enumerate(columns) if column != COVERAGE}
    successors: dict[Key, Key] = {}
    rows: dict[Key, DataRow] = {}
    problems = Problems()
    for row in table.rows:
        with problems.gathered():
            for key, successor in _moves(row, columns, entries, codes).items():
                if rows.setdefault(key, row) is not row:
                    problems.add(repeated(row, rows[key], row.code(WITHDRAWN), ". A class can move to only one other"))
                successors[key] = successor
    problems.raise_any()
    return successors


def _moves(
    row: DataRow, columns: Key, entries: Mapping[Key, AdvisoryCost], codes: Mapping[int, Codes]
) -> dict[Key, Key]:
    """The keys that one row of the table moves."""
    written, wanted = row.code(WITHDRAWN), row.code(MOVES_TO)
    withdrawn = [key for key, cost in entries.items() if cost.is_withdrawn]
    by_column = {at: [key for key in withdrawn if key[at] == _meant(own, written)] for at, own in codes.items()}
    found = [at for at, keys in by_column.items() if keys]
    if not found:
        problem = f"found {quoted(written)}, expected a code that the current loss costs have and the revised ones lack"
        raise row.error(WITHDRAWN, problem, code="not-withdrawn")
    # Territory 12 and class 12 may both be among the withdrawn keys.
    found = [at for at in found if columns[at] == "Class"] or found
    if len(found) > 1:
        problem = f"found {quoted(written)}, which could be under {' or '.join(columns[at] for at in found)}"
        raise row.error(WITHDRAWN, problem, code="unknown-code")
    (at,), moves = found, {}
    for key in by_column[at]:
        moves[key] = successor = (*key[:at], _meant(codes[at], wanted), *key[at + 1 :])
        if successor not in entries or not isinstance(entries[successor].revised, Figure):
            problem = f"there is no revised loss cost for {key_words(columns, successor)}"
            raise row.error(MOVES_TO, problem, code="no-rate")
    return moves


def _meant(codes: Codes, written: str) -> str:
    suffixed = codes.with_suffix(written)
    return codes.find(written) or (suffixed[0] if len(suffixed) == 1 else written)
