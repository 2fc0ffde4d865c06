"""What can be wrong with a manual's steps and values, whatever the book: unknown names, circles and wrong order."""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter

from filing_gen.figures import Finding, Source, slug
from filing_gen.formulas import Formula
from filing_gen.formulas.tree import Applied, Choice, Node
from filing_gen.inputs.errors import nearest
from filing_gen.inputs.schema import heading_key

from .keys import KeyKind
from .manual import Manual, Step
from .tables import EVERY_COVERAGE, RatingTable

_RESULTS = ("policy", "premium")


def step_problems(manual: Manual, known_tables: Collection[str], file: Source) -> Iterator[Finding]:
    """The reasons why a manual can rate no book. `known_tables` are all those in its folders, used or not."""
    yield from _coverage_problems(manual, file)
    yield from _circle_problems(manual, file)
    for value in manual.values.values():
        if isinstance(value, Formula):
            yield from _name_problems(manual, value, (), known_tables)
            yield from _table_problems(manual, value, ())
    for step in manual.all_steps:
        coverages = (step.only or manual.coverages) if step in manual.steps else ()
        for formula in step.formulas:
            if not all(map(manual.table_named, formula.names)):
                yield from _name_problems(manual, formula, _subtotals_before(manual, step, formula), known_tables)
            yield from _table_problems(manual, formula, coverages)
        if not step.action and slug(step.name) in manual.tables and _is_named_later(manual, step):
            text = f"the subtotal '{step.name}' has the name of a table, so a formula could mean either. Rename one"
            yield Finding.problem(text, code="unclear-name", source=step.source)


def _subtotals_before(manual: Manual, step: Step, formula: Formula) -> list[str]:
    """The names of the subtotals that are known to one of a step's formulas, for every coverage that it is for."""
    before = manual.all_steps[: manual.all_steps.index(step)]
    names = [slug(own.name) for own in before]
    if step not in manual.steps:
        return [*names, *map(slug, manual.coverages)]
    for coverage in step.only or manual.rated_coverages:
        taken = [own for own in before if own.is_for(coverage)]
        # Whether a coverage is carried is settled before any of its steps is taken.
        if formula is step.when and all(own.action == "start" for own in (*taken, step)):
            return []
        known = {slug(own.name) for own in taken}
        names = [name for name in names if name in known]
    return names


def _is_named_later(manual: Manual, step: Step) -> bool:
    later = manual.all_steps[manual.all_steps.index(step) + 1 :]
    return any(slug(name) == slug(step.name) for own in later for formula in own.formulas for name in formula.names)


def _coverage_problems(manual: Manual, file: Source) -> Iterator[Finding]:
    keys = [heading_key(coverage) for coverage in manual.coverages]
    for at, coverage in enumerate(manual.coverages):
        if keys[at] in (*keys[:at], *_RESULTS, ""):
            text = f"found '{coverage}', expected a name that is neither Policy, Premium nor another coverage's"
            yield Finding.problem(text, code="invalid-setting", source=file, key="coverages")
    for coverage in manual.rated_coverages:
        first = next((step for step in manual.steps_for(coverage) if step.action), None)
        whose = f"the premium for {coverage}" if coverage else "the premium"
        if first is None:
            yield Finding.problem(f"no step starts {whose}", code="no-start", source=file, key="steps")
        elif first.action not in ("start", "plus"):
            text = f"'{first.name}' comes before any step that starts {whose}. Begin with 'start'"
            yield Finding.problem(text, code="no-start", source=first.source)


def _circle_problems(manual: Manual, file: Source) -> Iterator[Finding]:
    own = {heading_key(heading): heading for heading in manual.values}
    needs: dict[str, list[str]] = {}
    for heading, value in manual.values.items():
        parts = manual.needs(value)
        keys = [key for part in parts if isinstance(part, RatingTable) for key in part.columns]
        headings = [heading_key(part) for part in (*parts, *keys) if isinstance(part, str)]
        needs[heading] = [own[key] for key in headings if key in own]
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        circle = " needs ".join(reversed(error.args[1]))
        text = f"the values form a circle: {circle}. A value takes the place of the book's column of the same heading"
        yield Finding.problem(text, code="circular-manual", source=file, key="values")


def _name_problems(
    manual: Manual, formula: Formula, earlier: Sequence[str], known_tables: Collection[str]
) -> Iterator[Finding]:
    steps = {slug(step.name): step for step in manual.all_steps}
    for name in formula.names:
        if manual.table_named(name) or slug(name) in earlier:
            continue
        near, code = nearest(name, [*known_tables, *earlier]), "missing-table"
        if (step := steps.get(slug(name))) and step.table_name != slug(name):
            what = f"uses the step '{step.name}', which is not an earlier step"
            what += " of every coverage that this one is for" if step.only else ", and so would make a circle"
            if formula in manual.values.values():
                what = f"uses the step '{step.name}', but values are found before any step. Use it in a step's formula"
            code = "circular-manual"
        elif any(heading_key(heading) == heading_key(name) for heading in manual.values):
            what = f"names {name}, which is a value. Write its heading in square brackets"
        else:
            hint = f"Is it {near}?" if near else "A column of the book goes in square brackets"
            what = f"names {name}, which is neither a table of the manual nor an earlier step. {hint}"
        yield from formula.refusal(what, code).findings


def _table_problems(manual: Manual, formula: Formula, coverages: Sequence[str]) -> Iterator[Finding]:
    """The problems that a formula's tables lack values for the `coverages` that it is worked out for."""
    for table in filter(None, map(manual.table_named, formula.names)):
        lacking = [coverage for coverage in coverages if not _has_values(table, coverage)]
        if not table.coverages:
            what = f"takes a number from {table.name}, which holds only codes"
        elif not coverages and not _has_values(table, EVERY_COVERAGE):
            what = f"uses {table.name}, whose values are by coverage, where no one coverage is being rated"
        elif table.is_in_points and not _takes_hundredths(formula.tree):
            what = f"uses {table.name}, whose heading says percent. Write its values as in 10%, or divide it by 100"
            yield from formula.refusal(what, "percent-without-sign").findings
            continue
        elif lacking:
            having = ", ".join(coverage for coverage in coverages if coverage not in lacking)
            advice = f", or give the step 'only: [{having}]'" if having else ""
            what = f"uses {table.name}, which has no values for {', '.join(lacking)}. Add them{advice}"
        else:
            continue
        yield from formula.refusal(what, "missing-column").findings


def _takes_hundredths(node: Node) -> bool:
    """Whether a formula has the 100 or the 1% that makes a share of a number of percentage points."""
    if isinstance(node, Choice):
        return _takes_hundredths(node.yes) or _takes_hundredths(node.no)
    if isinstance(node, Applied):
        return any(map(_takes_hundredths, node.operands))
    return node in (Decimal(100), Decimal("0.01"))


def _has_values(table: RatingTable, coverage: str) -> bool:
    if not table.coverage_key:
        return table.column_for(coverage) in table.coverages
    keys = [row.keys[table.keys.index(table.coverage_key)] for row in table.rows]
    return bool(coverage) and any(
        key.kind is not KeyKind.CODE or heading_key(key.text) == heading_key(coverage) for key in keys
    )


def unused_value_warnings(manual: Manual, file: Source) -> Iterator[Finding]:
    """A warning for each value that no step reads, as happens when a table heads its key in other words."""
    used = manual.values_for(manual.all_steps)
    for heading in manual.values:
        if heading not in used:
            text = "no step or table uses this value."
            yield Finding.warning(text, code="unused-value", source=file, key=f"values.{heading}", values=[heading])
