"""A manual's starting values, which a filing multiplies to move the level of its rates."""

from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal

from filing_gen.figures import Figure, Format, operations, slug
from filing_gen.formulas import Formula, Reference, parse
from filing_gen.formulas.tree import Applied, Node
from filing_gen.rating.manual import Manual, Step
from filing_gen.rating.tables import RatingTable

from .coverages import Groups, are_apart, places_for, set_apart
from .places import Place, with_tables

_LEVEL = "rate_level"
_FACTORS = ("factor", "relativity")


def factor_tables(manual: Manual, step: Step) -> list[RatingTable]:
    """The tables that a step's value is in proportion to, as it is to rates in "rates * [Payroll] / 100"."""
    names = _factors(step.value.tree) if isinstance(step.value, Formula) else []
    return list(filter(None, map(manual.table_named, names)))


def _factors(node: Node) -> list[str]:
    if isinstance(node, Reference):
        return [] if node.is_column else [node.name]
    if isinstance(node, Applied) and node.operation is operations.MULTIPLY:
        return [name for operand in node.operands for name in _factors(operand)]
    return _factors(node.operands[0]) if isinstance(node, Applied) and node.operation is operations.DIVIDE else []


def starting_steps(manual: Manual) -> list[Step]:
    """The steps that start a premium. One that starts again from a subtotal has moved with that already."""
    starts = [step for step in manual.steps if step.action == "start"]
    return [s for s in starts if not (isinstance(s.value, Formula) and None in map(manual.table_named, s.value.names))]


def ready_to_scale(manual: Manual, groups: Groups) -> Manual:
    """The manual, arranged so that each group of coverages has starting values of its own. It rates as it did.

    A number that several groups start from becomes a table. A formula that is in proportion to no table of its own
    gains a factor for the rate level.
    """
    for step in starting_steps(manual):
        if isinstance(step.value, Figure):
            if are_apart(step.only or manual.coverages, groups):
                table = RatingTable.of(_free_name(manual, f"{slug(step.name)}_values"), (), {(): step.value}, step.name)
                manual = _with_step(with_tables(manual, table), step, table.name)
        elif _own_table(manual, step) is None:
            manual = with_rate_level(manual, [step])
    for step in starting_steps(manual):
        if own := _own_table(manual, step):
            manual = set_apart(manual, own.name, groups)
    return manual


def with_rate_level(manual: Manual, steps: Collection[Step]) -> Manual:
    """The manual with a new table, of 1 for now, that multiplies what these steps start from."""
    one = Figure(Decimal(1), format=Format(4))
    table = RatingTable.of(_free_name(manual, _LEVEL), (), {(): one}, "Rate level factor")
    manual = with_tables(manual, table)
    for step in steps:
        assert step.value is not None
        value = step.value.text if isinstance(step.value, Formula) else f"{step.value.value:f}"
        manual = _with_step(manual, step, f"{table.name} * {value if step.table_name else f'({value})'}")
    return manual


def starting_places(manual: Manual, coverages: Collection[str]) -> list[Place]:
    """Where the starting values of some coverages are, in a manual that is ready to scale."""
    found = []
    for step in starting_steps(manual):
        if table := _own_table(manual, step):
            found += places_for(manual, table, [coverage for coverage in coverages if step.is_for(coverage)])
        elif isinstance(step.value, Figure) and any(map(step.is_for, coverages)):
            found.append(Place("", manual.steps.index(step)))
    return list(dict.fromkeys(found))


def is_level(table: str) -> bool:
    """Whether a table is one that `with_rate_level` added, this year or before."""
    return table.startswith(_LEVEL)


def _rates_of(manual: Manual, step: Step) -> RatingTable | None:
    """Of the tables that a step is in proportion to: the rate level's, or else the first that is not of factors."""
    tables = factor_tables(manual, step)
    return min(tables, key=lambda own: (not is_level(own.name), slug(own.value_heading) in _FACTORS), default=None)


def _own_table(manual: Manual, step: Step) -> RatingTable | None:
    """The table whose values a step starts from, unless scaling them would move some other step too."""
    table = _rates_of(manual, step)
    like = [other for other in starting_steps(manual) if _rates_of(manual, other) is table]
    others = [other for other in manual.all_steps if other not in like]
    return None if table in manual.tables_for(others) else table


def _with_step(manual: Manual, step: Step, formula: str) -> Manual:
    changed = replace(step, value=parse(formula, step.source))
    return replace(manual, steps=tuple(changed if own is step else own for own in manual.steps))


def _free_name(manual: Manual, name: str) -> str:
    name = name if name[0].isalpha() else f"start_{name}"
    taken = {*manual.tables, *(slug(step.name) for step in manual.all_steps)}
    return next(own for own in (name, *(f"{name}_{n}" for n in range(2, len(taken) + 3))) if own not in taken)
