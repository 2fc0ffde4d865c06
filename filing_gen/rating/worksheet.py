"""One policy rated on figures, line by line, so that each step is live in the workbook and explains itself."""

import re
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from filing_gen.figures import (
    CENTS,
    FACTOR,
    Figure,
    FilingError,
    Format,
    Operation,
    Origin,
    Scope,
    Source,
    all_of,
    apply,
    at_least,
    constant,
    greater,
    round_up,
    slug,
    total,
)
from filing_gen.figures.names import in_sentence
from filing_gen.figures.operations import IN_USE
from filing_gen.formulas import Formula, Reference, as_figure
from filing_gen.formulas.on_figures import choose_branch
from filing_gen.inputs import InputError
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.codes import code_ids, plain_code

from .keys import Key, KeyKind, amount_in
from .lookup import Found, NotRatedError, answer_in
from .manual import Manual, Step
from .order import Rater
from .tables import EVERY_COVERAGE, RatingTable


@dataclass(frozen=True)
class Risk:
    """A row of a book: its `cells` by heading, as text or as figures that have been named already.

    It is for one `coverage` of the manual, or else for all that it carries. `source` is where the row stands.
    """

    cells: Mapping[str, str | Figure]
    coverage: str = ""
    source: Source | None = None


@dataclass(frozen=True)
class Line:
    """A step as it was taken for a coverage, or else for their sum: its `value`, if any, and the `premium` after it.

    `basis` names what the value was looked up by or calculated from: "Territory 4".
    """

    step: Step
    coverage: str
    value: Figure | None
    premium: Figure
    applies: bool = True
    basis: str = ""


@dataclass(frozen=True)
class RowWorksheet:
    """A row's lines, and the premium of each of the `coverages` that it carries.

    `total` is their sum, and `premium` is that after the risk's steps. `facts` are the cells and values that were read,
    and `spelt` has the manual's own way to write some of them.
    """

    lines: Sequence[Line]
    coverages: Mapping[str, Figure]
    total: Figure
    premium: Figure
    facts: Mapping[str, str | Figure]
    spelt: Mapping[str, str]

    @property
    def printed_facts(self) -> dict[str, str | Figure]:
        """The facts in the manual's words. An amount stays a figure, so that the workbook can change it."""
        printed = dict(self.facts)
        for heading, text in self.spelt.items():
            if isinstance(printed[heading], str) or amount_in(text) is None:
                printed[heading] = text
        return printed


@dataclass(frozen=True)
class PolicyWorksheet:
    """A policy's `rows`, their `total`, the `lines` of the policy's own steps, and its `premium`."""

    manual: Manual
    rows: Sequence[RowWorksheet]
    total: Figure
    lines: Sequence[Line]
    premium: Figure


def rate_policy(manual: Manual, risks: Sequence[Risk], scope: Scope | None = None) -> PolicyWorksheet:
    """A policy's worksheet, from its rows. One that the manual cannot rate is refused, with its line and value."""
    scope = scope or Scope()
    raters = [
        _RowRater(manual, scope(f"row_{number}", f"row {number}") if len(risks) > 1 else scope, risk)
        for number, risk in enumerate(risks, 1)
    ]
    rater: _FigureRater = raters[0]
    try:
        rows, parts = [], []
        for rater in raters:
            row, subtotals = rater.worksheet()
            rows.append(row)
            parts.append(subtotals)
        rater = policy = _PolicyRater(manual, scope("policy", "policy"), raters)
        summed = rows[0].premium
        if len(rows) > 1:
            summed = scope.put("total", total(row.premium for row in rows), "sum of the rows", _format_of(summed))
        policy.before = summed
        premium = policy.rate_policy(summed, {name: policy.added([own[name] for own in parts]) for name in parts[0]})
    except FilingError as error:
        raise _placed(error, rater.risk) from None
    for own in raters:
        own.add_checks()
    premium = scope.put("premium", premium, "premium", _format_of(premium))
    return PolicyWorksheet(manual, rows, summed, policy.lines, premium)


def _placed(error: FilingError, risk: Risk) -> FilingError:
    """The error, with the row that it is about."""
    if error.findings[0].code not in ("not-rated", "cannot-calculate"):
        return error
    column = error.column if isinstance(error, NotRatedError) else ""
    source = risk.source
    if column:
        source = replace(source, cell=", ".join(filter(None, (source.cell, column)))) if source else Source(column)
    return InputError(str(error), code="not-rated", source=source)


def _format_of(figure: Figure) -> Format:
    return figure.format or CENTS


class _FigureRater(Rater[Figure]):
    """The steps on figures. A subclass says what a heading holds."""

    def __init__(self, manual: Manual, scope: Scope, risk: Risk) -> None:
        super().__init__(manual)
        self.scope, self.risk = scope, risk
        self.lines: list[Line] = []
        self.looked_up: dict[tuple[RatingTable, str], None] = {}
        """Each table that has been read, with each heading that it was read by."""
        self.spelt: dict[str, str] = {}
        """The manual's own way to write a cell, by its heading's key."""
        self.before: Figure | None = None
        """The premium before the step that is being taken."""
        self._value: Figure | None = None
        self._basis: dict[str, str] = {}
        self._coverage_ids = code_ids(manual.coverages)

    def text_of(self, heading: str) -> str:
        """What a column or a value holds, as a table's key is matched to it."""
        raise NotImplementedError

    def cell_of(self, heading: str) -> Figure | str:
        """The same as a named figure, if it is a number."""
        raise NotImplementedError

    def shown(self, heading: str, formula: Formula) -> str:
        """The same as a formula takes it. A Y, a TRUE or a 1 that stands as a test is Yes."""
        text = self.text_of(heading)
        if heading in formula.yes_or_no_columns and (answer := answer_in(text)) is not None:
            text = self.spelt[heading_key(heading)] = "Yes" if answer else "No"
        return text

    def number(self, figure: Figure) -> Figure:
        """A manual's number. An edit to an example must not make a solved rate look stale in the workbook."""
        if figure.operation is None or figure.origin is not Origin.COMPUTED:
            return figure
        return replace(apply(IN_USE, figure), format=figure.format)

    def apply(self, operation: Operation, operands: Sequence[Figure]) -> Figure:
        return apply(operation, *operands)

    def choose(self, test: Figure, yes: Callable[[], Figure], no: Callable[[], Figure]) -> Figure:
        return choose_branch(test, yes, no)

    def refuse_unless(self, test: Figure, problem: str, premium: Figure) -> Figure:
        if not test.value:
            raise NotRatedError("", problem)
        return premium

    def work_out(self, formula: Formula, subtotals: Mapping[str, Figure], coverage: str) -> Figure:
        def value_of(reference: Reference) -> Figure | str:
            if reference.is_column:
                self._basis.setdefault(reference.name, self.shown(reference.name, formula))
                return self.cell_of(reference.name)
            table = self.manual.table_named(reference.name)
            return self._table_value(table, coverage) if table else subtotals[slug(reference.name)]

        return as_figure(formula, value_of)

    def step_value(self, step: Step, coverage: str, value: Figure) -> Figure:
        format = value.format or (FACTOR.showing_all_of(value.value) if step.action == "times" else _money(value.value))
        noun = "factor" if step.action == "times" else "amount"
        key, label = f"{self.manual.step_ids[step]}.{noun}", f"{in_sentence(step.name)}, {noun}"
        self._value = self._scope_of(coverage).put(key, value, label, format)
        return self._value

    def after_step(self, step: Step, coverage: str, premium: Figure, applies: Figure | None) -> Figure:
        is_taken = applies is None or bool(applies.value)
        key, label = f"{self.manual.step_ids[step]}.premium", f"{in_sentence(step.name)}, premium after it"
        format = _money(premium.value)
        if step.places is not None and is_taken:
            format = Format(max(step.places, 0))
        elif self.before and step.action not in ("start", "times") and premium.value % 1 == 0:
            format = _format_of(self.before)  # A fee in whole dollars adds no cents.
        self.before = premium = self._scope_of(coverage).put(key, premium, label, format)
        basis = ", ".join(f"{heading} {text or '(blank)'}" for heading, text in self._basis.items())
        self.lines.append(Line(step, coverage, self._value if is_taken else None, premium, is_taken, basis))
        self._value, self._basis = None, {}
        return premium

    def find(self, table: RatingTable, coverage: str = EVERY_COVERAGE) -> Found:
        cells = [self.text_of(heading) for heading in table.columns]
        self.looked_up |= dict.fromkeys((table, heading) for heading in table.columns)
        found = table.find(cells, coverage)
        keys = dict(zip(table.keys, table.rows[found.row].keys, strict=True))
        for heading, cell in zip(table.columns, cells, strict=True):
            if heading != found.column and (text := _as_in_table(table, heading, keys[heading], cell)):
                self.spelt.setdefault(heading_key(heading), text)
        return found

    def _scope_of(self, coverage: str) -> Scope:
        return self.scope(self._coverage_ids[coverage], coverage) if coverage else self.scope

    def _table_value(self, table: RatingTable, coverage: str) -> Figure:
        found = self.find(table, coverage)
        self._basis |= {own: self.spelt.get(heading_key(own)) or self.text_of(own) for own in table.columns}
        value = self.number(table.value(found.row, coverage))
        amount = self.cell_of(found.column) if found.column else ""
        if not isinstance(amount, Figure):
            return value
        past = amount - found.start
        if found.toward is not None:
            added = (self.number(table.value(found.toward, coverage)) - value) * past / found.width
        else:
            each = self.number(table.value(found.further or 0, coverage))
            added = each * round_up(past / found.width) if found.counts_parts else each * past / found.width
        result = value + added
        is_as_exact = value.format and result.value.scaleb(value.format.decimals) % 1 == 0
        return replace(result, format=value.format) if is_as_exact else result


def _as_in_table(table: RatingTable, heading: str, key: Key, cell: str) -> str:
    """A cell as the key that it found writes it: HO-3 for ho-3, or 01120 in a band of ZIP codes. Otherwise nothing."""
    if key.kind is KeyKind.CODE:
        return table.key_text(heading, key)
    padded = re.match(r"0\d+", key.text)
    return cell.zfill(len(padded[0])) if padded and cell.isdecimal() else ""


def _money(amount: Decimal) -> Format:
    """Cents, or more for a rate under a dollar."""
    return CENTS.showing_all_of(amount) if abs(amount) < 1 else CENTS


class _RowRater(_FigureRater):
    def __init__(self, manual: Manual, scope: Scope, risk: Risk) -> None:
        super().__init__(manual, scope, risk)
        self._given = {heading_key(heading): cell for heading, cell in risk.cells.items()}
        self._read: dict[str, str | Figure] = {}
        self._headings: dict[str, str] = {}

    def worksheet(self) -> tuple[RowWorksheet, Mapping[str, Figure]]:
        """The row's worksheet, and the subtotals that the policy's steps may need."""
        rated = self.rate_row()
        carried = {line.coverage for line in self.lines if line.step in self.manual.steps}
        coverages = {name: premium for name, premium in rated.coverages.items() if name in carried}
        facts = {self._headings[key]: cell for key, cell in self._read.items()}
        spelt = {heading: self.spelt[key] for key, heading in self._headings.items() if key in self.spelt}
        return RowWorksheet(self.lines, coverages, self._total, rated.premium, facts, spelt), rated.subtotals

    def is_row_for(self, coverage: str) -> Figure | None:
        if not self.risk.coverage:
            return None
        return constant(int(heading_key(self.risk.coverage) == heading_key(coverage)))

    def where_carried(self, test: Figure, amount: Callable[[], Figure]) -> Figure:
        self._basis = {}
        return amount() if test.value else constant(0)

    def all_coverages(self, premiums: Sequence[Figure]) -> Figure:
        carried = [premium for premium in premiums if not premium.is_constant]
        self._total = self.added(carried or premiums)
        if len(carried) > 1:
            format = max(map(_format_of, carried), key=lambda format: format.places)
            self._total = self.scope.put("all_coverages", self._total, "sum of the coverages", format)
        self.before = self._total
        return self._total

    def text_of(self, heading: str) -> str:
        cell = self._cell(heading)
        given = self._given.get(heading_key(heading))
        if isinstance(given, str) and self.manual.value_named(heading) is None:
            return given.strip()
        return cell if isinstance(cell, str) else f"{cell.value.normalize():,f}"

    def cell_of(self, heading: str) -> Figure | str:
        cell = self._cell(heading)
        if isinstance(cell, str) and (amount := amount_in(cell)) is not None:
            figure = Figure(amount, origin=Origin.INPUT, source=self.risk.source)
            format = Format(percent="%" in cell, currency="$" in cell).showing_all_of(amount % 1)
            cell = self._read[heading_key(heading)] = self._named(heading, figure, format)
        return cell

    def add_checks(self) -> None:
        """The workbook does not look up a row again, so it must say when an edited amount has left its row."""
        tests = []
        for table, heading in self.looked_up:
            if isinstance(amount := self._read[heading_key(heading)], Figure):
                tests += _within_its_row(amount, table, heading)
        if tests:
            self.scope.check("each amount is still in the row of the table that was looked up", all_of(tests))

    def _cell(self, heading: str) -> Figure | str:
        key = heading_key(heading)
        if key not in self._read:
            self._read[key] = self._work_out_cell(heading)
            self._headings[key] = heading
        return self._read[key]

    def _work_out_cell(self, heading: str) -> Figure | str:
        value = self.manual.value_named(heading)
        if isinstance(value, RatingTable):
            return value.code(self.find(value).row, heading)
        if value is not None:
            figure = self.work_out(value, {}, EVERY_COVERAGE)
            return self._named(heading, figure, figure.format or Format().showing_all_of(figure.value % 1))
        if heading_key(heading) not in self._given:
            raise NotRatedError("", f"the column '{heading}' is missing")
        return self._given[heading_key(heading)]

    def _named(self, heading: str, figure: Figure, format: Format) -> Figure:
        return self.scope.put(f"facts.{self.manual.heading_ids[heading_key(heading)]}", figure, heading, format)


def _within_its_row(amount: Figure, table: RatingTable, heading: str) -> list[Figure]:
    """The tests that an amount has passed none of the numbers at which a table's row changes."""
    edges = table.edges(heading)
    at = bisect_left(edges, amount.value)
    if edges[at : at + 1] == [amount.value]:
        return [at_least(amount, amount.value), at_least(amount.value, amount)]
    return [*(greater(amount, low) for low in edges[:at][-1:]), *(greater(high, amount) for high in edges[at:][:1])]


class _PolicyRater(_FigureRater):
    """The policy's steps, which can read only what all of its rows agree on."""

    def __init__(self, manual: Manual, scope: Scope, rows: Sequence[_RowRater]) -> None:
        super().__init__(manual, scope, rows[0].risk)
        self._rows = rows
        self.looked_up = rows[0].looked_up

    def text_of(self, heading: str) -> str:
        first, *others = (row.text_of(heading) for row in self._rows)
        for other in others:
            if plain_code(other) != plain_code(first):
                found = f"found both {quoted(first)} and {quoted(other)} in one policy's rows"
                raise NotRatedError(heading, f"{found}, and a step for the whole policy needs one")
        return first

    def cell_of(self, heading: str) -> Figure | str:
        self.text_of(heading)
        return self._rows[0].cell_of(heading)
