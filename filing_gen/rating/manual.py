"""A rating manual: its steps in order, the tables and values that they use, and its rules."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP
from functools import cached_property
from typing import Literal

from filing_gen.figures import Figure, Finding, Source, slug
from filing_gen.formulas import Formula, Reference
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.codes import code_ids, key_ids

from .tables import EVERY_COVERAGE, RatingTable

Action = Literal["", "start", "times", "plus", "minus", "at_least", "at_most"]


@dataclass(frozen=True, eq=False)
class Step:
    """A step of rating: an `action` on the premium so far with a `value`, and then any rounding to `places`.

    One with no action only rounds, or names a subtotal. It is for the coverages in `only`, or else for all, and applies
    `when` that test holds. `direction` is one of the module decimal's: half up, down or up.
    """

    name: str
    action: Action = ""
    value: Formula | Figure | None = None
    places: int | None = None
    direction: str = ROUND_HALF_UP
    only: tuple[str, ...] = ()
    when: Formula | None = None
    rule: str = ""
    source: Source | None = None

    @property
    def formulas(self) -> list[Formula]:
        return [formula for formula in (self.when, self.value) if isinstance(formula, Formula)]

    @property
    def table_name(self) -> str:
        """The name that is the whole of its value, or empty if the value is anything else."""
        tree = self.value.tree if isinstance(self.value, Formula) else None
        return slug(tree.name) if isinstance(tree, Reference) and not tree.is_column else ""

    def is_for(self, coverage: str) -> bool:
        return not self.only or coverage in self.only


@dataclass(frozen=True)
class Rule:
    """A numbered rule in words, with the names of the tables that it governs."""

    number: str
    title: str
    paragraphs: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    source: Source | None = None


def rule_order(number: str) -> list[str]:
    """What puts rules in the order of their numbers: 9, 10, 10.A."""
    return [part.zfill(12) for part in re.findall(r"\d+|[^\W\d]+", number)]


@dataclass(frozen=True, eq=False)
class Manual:
    """A rating manual.

    Each of a row's `coverages` is rated by the `steps`, their sum by the `risk` steps, and the sum of a policy's rows
    by the `policy` steps. `values` are what the manual works out for a risk, by heading: a code from a table's `words`,
    or a number from a formula. They stand in place of any column of the book that has the same heading.
    """

    name: str
    steps: tuple[Step, ...]
    coverages: tuple[str, ...] = ()
    risk: tuple[Step, ...] = ()
    policy: tuple[Step, ...] = ()
    tables: Mapping[str, RatingTable] = field(default_factory=dict)
    values: Mapping[str, RatingTable | Formula] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    edition: str = ""
    warnings: tuple[Finding, ...] = ()

    @property
    def rated_coverages(self) -> tuple[str, ...]:
        """The coverages, or the one without a name where the manual names none."""
        return self.coverages or (EVERY_COVERAGE,)

    @property
    def all_steps(self) -> tuple[Step, ...]:
        return (*self.steps, *self.risk, *self.policy)

    @cached_property
    def step_ids(self) -> Mapping[Step, str]:
        """Each step's part of a figure's id. Steps of one name are told apart by number: credit, credit__2."""
        names = key_ids((step.name, "." * at) for at, step in enumerate(self.all_steps))
        return dict(zip(self.all_steps, names.values(), strict=True))

    @cached_property
    def heading_ids(self) -> Mapping[str, str]:
        """The same for each column and value, by its heading's key."""
        ids = code_ids([*self.columns, *self.values])
        return {heading_key(heading): own for heading, own in ids.items()}

    @cached_property
    def subtotals_used(self) -> frozenset[str]:
        """The names in formulas that are no table's: those of earlier steps, and of coverages."""
        names = (slug(name) for step in self.all_steps for formula in step.formulas for name in formula.names)
        return frozenset(name for name in names if name not in self.tables)

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """The headings that a book must have."""
        return self.columns_for(self.all_steps)

    @cached_property
    def amount_columns(self) -> tuple[str, ...]:
        """Those that it may calculate with: in a formula, or between or past a table's rows."""
        headings = [table.lookup.amount_heading for table in self.tables.values()]
        headings += [own for part in self._used_by(self.all_steps) if isinstance(part, Formula) for own in part.columns]
        return tuple(column for column in self.columns if heading_key(column) in map(heading_key, headings))

    def columns_for(self, steps: Iterable[Step]) -> tuple[str, ...]:
        """The book's headings that some steps read, each once."""
        found: dict[str, str] = {}
        for part in self._used_by(steps):
            if isinstance(part, str) and self.value_named(part) is None:
                found.setdefault(heading_key(part), part)
        return tuple(found.values())

    def tables_for(self, steps: Iterable[Step]) -> list[RatingTable]:
        """The tables that some steps read, directly or through a value, in the order of first use."""
        return [part for part in self._used_by(steps) if isinstance(part, RatingTable)]

    def values_for(self, steps: Iterable[Step]) -> list[str]:
        """The headings of the `values` that some steps read."""
        used = {heading_key(part) for part in self._used_by(steps) if isinstance(part, str)}
        return [heading for heading in self.values if heading_key(heading) in used]

    def steps_for(self, coverage: str) -> tuple[Step, ...]:
        return tuple(step for step in self.steps if step.is_for(coverage))

    def table_named(self, name: str) -> RatingTable | None:
        """The table that a name in a formula stands for. A table comes before a step of the same name."""
        return self.tables.get(slug(name))

    def value_named(self, heading: str) -> RatingTable | Formula | None:
        """How the manual works out a heading, or None if it is a column of the book."""
        return self._values.get(heading_key(heading))

    def needs(self, part: RatingTable | Formula | str) -> list[RatingTable | Formula | str]:
        """What a table, a formula or a heading is directly worked out from."""
        if isinstance(part, RatingTable):
            return list(part.columns)
        if isinstance(part, Formula):
            found = (one.name if one.is_column else self.table_named(one.name) for one in part.references)
            return [one for one in found if one is not None]
        value = self.value_named(part)
        return [] if value is None else [value]

    @cached_property
    def _values(self) -> dict[str, RatingTable | Formula]:
        return {heading_key(heading): value for heading, value in self.values.items()}

    def _used_by(self, steps: Iterable[Step]) -> Iterator[RatingTable | Formula | str]:
        seen: set[RatingTable | Formula | str] = set()
        pending: list[RatingTable | Formula | str] = [formula for step in steps for formula in step.formulas]
        pending.reverse()
        while pending:
            if (part := pending.pop()) not in seen:
                seen.add(part)
                yield part
                pending.extend(reversed(self.needs(part)))
