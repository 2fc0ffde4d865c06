"""A policy's worksheet on paper, under the current manual and the proposed one."""

from collections.abc import Iterator, Mapping, Sequence

from filing_gen.document import Cell, Column, Row, Table, total_row
from filing_gen.figures import Figure
from filing_gen.figures.names import capitalized

from ..manual import Step
from ..worksheet import Line, PolicyWorksheet, RowWorksheet
from .editions import SIDES, in_one_order
from .words import SIGNS, coverage_name, rounding_words

_VALUE, _PREMIUM = "Factor or amount", "Premium"
_NOT_APPLIED = "–"
_MOST_IN_FULL = 3
_FACTS_A_PANEL = 4


def worksheet_tables(current: PolicyWorksheet, proposed: PolicyWorksheet) -> list[Table]:
    """Each row's facts and steps, and then the policy's steps. A simple policy has one table of steps."""
    sides, count = (current, proposed), len(proposed.rows)
    tables: list[Table] = []
    body: list[Row] = []
    for number, rows in enumerate(zip(current.rows, proposed.rows, strict=True), 1):
        whose = f"Risk {number}: " if count > 1 else ""
        tables += _facts(sides, rows, capitalized(f"{whose}rating characteristics"))
        if any(len(row.coverages) > 1 for row in rows):
            for side, worksheet, row in zip(SIDES, sides, rows, strict=True):
                tables.append(_by_coverage(worksheet, row, capitalized(f"{whose}{side.lower()} manual, by coverage")))
            body = [_sum_row("Sum of the coverages", [row.total for row in rows])]
            body += _step_rows([_of(row, own.manual.risk) for own, row in zip(sides, rows, strict=True)])
        else:
            body = _step_rows([row.lines for row in rows])
        if count > 1 and any(row.cells[1] for row in body):
            last = _sum_row("Premium for the risk", [row.premium for row in rows], is_total=True)
            tables.append(_steps_table([*body, last], f"{whose}calculation"))
    if count > 1:
        risks = enumerate(zip(current.rows, proposed.rows, strict=True), 1)
        body = [_sum_row(f"Risk {number}", [row.premium for row in rows]) for number, rows in risks]
        body.append(_sum_row("Sum of the risks", [own.total for own in sides]))
    body += _step_rows([own.lines for own in sides])
    last = _sum_row("Policy premium", [own.premium for own in sides], is_total=True)
    return [*tables, _steps_table([*body, last], "Premium for the policy")]


def _of(row: RowWorksheet, steps: Sequence[Step]) -> list[Line]:
    return [line for line in row.lines if line.step in steps]


def _facts(sides: Sequence[PolicyWorksheet], rows: Sequence[RowWorksheet], title: str) -> Iterator[Table]:
    """What the manuals read of a risk. A value that differs, as a redrawn territory does, is given for each."""
    was, now = ({heading.casefold(): (heading, fact) for heading, fact in row.printed_facts.items()} for row in rows)
    body: list[list[Cell]] = []
    for key in in_one_order(was, now):
        both = [side[key] for side in (was, now) if key in side]
        if len({str(fact) for _, fact in both}) == 1:
            body.append([both[-1][0], both[-1][1] or "(blank)"])
        else:
            body += [[f"{name}, {side.lower()}", fact] for side, (name, fact) in zip(SIDES, both, strict=True)]
    if body:
        yield Table(["Characteristic", "Value"], body, title, panels=min(3, len(body) // _FACTS_A_PANEL + 1))


def _operation(step: Step) -> str:
    """What a step does, in brief: "×, to the cent"."""
    rounding = f"round {rounding_words(step)}" if step.places is not None else ""
    return ", ".join(filter(None, (SIGNS[step.action] or step.action, rounding))) or "subtotal"


def _value(line: Line) -> Cell:
    return line.value if line.applies else _NOT_APPLIED


def _step_rows(sides: Sequence[Sequence[Line]]) -> list[Row]:
    """A row for each step. One that the two manuals take in another place or way has a row for each."""
    was, now = (_by_step(lines) for lines in sides)
    shared = [[key for key in own if key in other] for own, other in ((was, now), (now, was))]
    if shared[0] != shared[1]:
        moved = {key for pair in zip(*shared, strict=True) if pair[0] != pair[1] for key in pair}
        was = {(*key, "moved") if key in moved else key: line for key, line in was.items()}
    rows = []
    for key in in_one_order(was, now):
        step = (now.get(key) or was[key]).step
        cells: list[Cell] = [step.name, _operation(step)]
        for line in (was.get(key), now.get(key)):
            cells += [_value(line), line.premium] if line else [None, None]
        rows.append(Row(cells))
    return rows


def _by_step(lines: Sequence[Line]) -> Mapping[tuple[object, ...], Line]:
    found: dict[tuple[object, ...], Line] = {}
    for line in lines:
        key: tuple[object, ...] = (line.step.name, _operation(line.step))
        while key in found:
            key = (*key, "again")
        found[key] = line
    return found


def _sum_row(label: str, premiums: Sequence[Figure], *, is_total: bool = False) -> Row:
    return Row([label, None, None, premiums[0], None, premiums[1]], "total" if is_total else "body")


def _notes(rows: Sequence[Row]) -> list[str]:
    has_dash = any(isinstance(cell, str) and cell == _NOT_APPLIED for row in rows for cell in row.cells)
    return [f"{_NOT_APPLIED} The step does not apply."] if has_dash else []


def _steps_table(rows: Sequence[Row], title: str) -> Table:
    columns = [Column(label, (side,)) for side in SIDES for label in (_VALUE, _PREMIUM)]
    return Table(["Step", "Operation", *columns], rows, title, _notes(rows), stub=2)


def _by_coverage(worksheet: PolicyWorksheet, row: RowWorksheet, title: str) -> Table:
    """The steps down the side and the coverages across. With many, only a step with no value shows a premium."""
    is_full = all(len(own.coverages) <= _MOST_IN_FULL for own in worksheet.rows)
    lines = {(line.step, line.coverage): line for line in row.lines}

    def cells(line: Line | None) -> list[Cell]:
        if line is None:
            return [_NOT_APPLIED, None] if is_full else [_NOT_APPLIED]
        if is_full:
            return [_value(line), line.premium]
        return [line.premium if line.applies and line.value is None else _value(line)]

    rows = [
        Row([step.name, _operation(step), *(cell for own in row.coverages for cell in cells(lines.get((step, own))))])
        for step in worksheet.manual.steps
        if any((step, coverage) in lines for coverage in row.coverages)
    ]
    totals = [cell for premium in row.coverages.values() for cell in ([None, premium] if is_full else [premium])]
    names = list(map(coverage_name, row.coverages))
    columns = [Column(label, (name,)) for name in names for label in (_VALUE, _PREMIUM)] if is_full else names
    rows.append(total_row("Premium by coverage", None, *totals))
    return Table(["Step", "Operation", *columns], rows, title, _notes(rows), stub=2)
