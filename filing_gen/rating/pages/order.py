"""The page on a manual's order of calculation."""

from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher

from filing_gen.document import Block, Cell, Table, redlined_text
from filing_gen.figures import Figure, slug
from filing_gen.inputs.schema import heading_key

from ..manual import Manual, Step
from .editions import Entry, column_of, in_one_order
from .words import coverage_list, step_words, value_words

Pair = tuple[Step | None, Step | None]


def order_blocks(current: Manual, proposed: Manual) -> list[Block]:
    """How a premium is built up, the values that the manual works out, and the steps of each stage."""
    titles = (
        "Steps for each coverage" if proposed.coverages else "Steps for each risk",
        "Steps for the sum of a risk's coverages",
        "Steps for the policy",
    )
    stages = ((current.steps, proposed.steps), (current.risk, proposed.risk), (current.policy, proposed.policy))
    blocks: list[Block] = [redlined_text(_outline(current), _outline(proposed)), *_values(current, proposed)]
    for title, (before, after) in zip(titles, stages, strict=True):
        if before or after:
            blocks.append(_steps(title, current, proposed, list(_paired(before, after))))
    return blocks


def _outline(manual: Manual) -> list[str]:
    sentences = ["Take the steps in order, for each risk on the policy."]
    if manual.coverages:
        sentences = [
            f"Take the steps in order for each coverage of a risk ({coverage_list(manual.coverages)}), "
            "and add the coverages together."
        ]
    if any(step.action == "start" and step.when for step in manual.steps):
        sentences.append("A coverage to which no starting step applies has no premium.")
    sentences.append("Add the risks together" + (", and take the policy's steps." if manual.policy else "."))
    sentences.append("Round only where a step says so, and round a half up.")
    return [" ".join(sentences)]


def _values(current: Manual, proposed: Manual) -> Iterator[Table]:
    sides = (current, proposed)
    was, now = ({heading_key(name): value_words(own, value) for name, value in own.values.items()} for own in sides)
    headings = {heading_key(name): name for own in sides for name in own.values}
    if keys := in_one_order(was, now):
        words = column_of([(was.get(key), now.get(key)) for key in keys])
        rows: list[list[Cell]] = [[headings[key], cell] for key, cell in zip(keys, words, strict=True)]
        yield Table(["Value", "How it is found"], rows, "Values to find first")


def _paired(current: Sequence[Step], proposed: Sequence[Step]) -> Iterator[Pair]:
    """The steps of two editions. One that has moved is withdrawn from its old place, and new in the other."""
    was, now = ([slug(step.name) or step.name for step in steps] for steps in (current, proposed))
    for change, old_start, old_end, new_start, new_end in SequenceMatcher(None, was, now, False).get_opcodes():
        old, new = current[old_start:old_end], proposed[new_start:new_end]
        if change == "equal":
            yield from zip(old, new, strict=True)
        else:
            yield from ((step, None) for step in old)
            yield from ((None, step) for step in new)


def _steps(title: str, current: Manual, proposed: Manual, pairs: Sequence[Pair]) -> Table:
    def both(entry: Callable[[Manual, Step], Entry]) -> list[tuple[Entry, Entry]]:
        return [(entry(current, old) if old else None, entry(proposed, new) if new else None) for old, new in pairs]

    # Only the calculation need say that a step has come or gone.
    rules = [(was if old and new else now, now) for (was, now), (old, new) in zip(both(_rule_of), pairs, strict=True)]
    entries = {"Rule": rules, "Calculation": both(_calculation), "Value": both(_number)}
    columns = {heading: column_of(own) for heading, own in entries.items() if any(map(any, own))}
    rows = [[*_label(proposed, *pair), *cells] for pair, *cells in zip(pairs, *columns.values(), strict=True)]
    return Table(["Step", "Name", *columns], rows, title, stub=2)


def _label(proposed: Manual, old: Step | None, new: Step | None) -> list[Cell]:
    if new:
        return [str(proposed.all_steps.index(new) + 1), new.name]
    return ["", old.name if old else ""]


def _number(manual: Manual, step: Step) -> Figure | None:
    return step.value if isinstance(step.value, Figure) else None


def _calculation(manual: Manual, step: Step) -> str:
    words = step_words(manual, step)
    return f"{coverage_list(step.only)} only. {words}" if step.only else words


def _rule_of(manual: Manual, step: Step) -> str | None:
    """The rule that a step names, or else those that govern the tables in its formulas."""
    names = {slug(name) for formula in step.formulas for name in formula.names}
    return step.rule or ", ".join(rule.number for rule in manual.rules if names.intersection(rule.tables)) or None
