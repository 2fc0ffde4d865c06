"""The way from one manual to another, a step at a time, and what each step's change does to premium.

A stage is a manual that has the proposed steps as far as some step, and the current ones after it. Each step keeps its
own edition's tables and looked-up values, so a redrawn territory needs no code that both editions know.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import groupby, takewhile

import numpy as np

from filing_gen.figures import Figure, slug
from filing_gen.figures.names import in_sentence
from filing_gen.formulas import Formula, Reference
from filing_gen.inputs.schema import heading_key
from filing_gen.rating.keys import Key
from filing_gen.rating.lookup import NotRatedError
from filing_gen.rating.manual import Manual, Step
from filing_gen.rating.tables import RatingTable

from .in_hand import RowsInHand
from .numbers import Numbers
from .rater import Taken, rate_part
from .recipes import Floats
from .rows import Book, Part
from .sources import Sources
from .unrated import Unrated

_SECTIONS = ("steps", "risk", "policy")


@dataclass(frozen=True)
class StepChange:
    """A step that differs between two manuals, as the `current` and the `proposed` one have it, if they do.

    Neighbors of one name count as one step. A change in the coverages has no steps. `stage` is the manual with this
    change and all before it. `redrawn` are the values, such as a territory, that the step uses and that are now looked
    up in another way.
    """

    name: str
    stage: Manual
    current: Sequence[Step] = ()
    proposed: Sequence[Step] = ()
    redrawn: Sequence[str] = ()


@dataclass(frozen=True)
class _Pair:
    section: str
    current: Sequence[Step]
    proposed: Sequence[Step]


class StepByStep:
    """The `changes` from the current manual to the proposed one, in the order of calculation."""

    def __init__(self, current: Manual, proposed: Manual, book: Book) -> None:
        # The editions may share a formula, and a stage must know whose tables each one means.
        steps, risk, policy = (tuple(map(_own_copy, getattr(proposed, name))) for name in _SECTIONS)
        proposed = replace(proposed, steps=steps, risk=risk, policy=policy)
        self._proposed_formulas = {id(formula) for step in proposed.all_steps for formula in step.formulas}
        self._current, self._proposed, self._book = current, proposed, book
        self._unrated = Unrated(book)
        self._sources = Sources(current, book), Sources(proposed, book)
        self._kept = tuple(own for own in proposed.rated_coverages if own in current.rated_coverages)
        self._pairs = [pair for name in _SECTIONS for pair in _paired(name, current, proposed)]
        self.changes = list(self._changes())

    def totals(self) -> list[float]:
        """The book's premium after each change but the last, in cents. After that it is the proposed premium."""
        totals = np.zeros(len(self.changes[:-1]))
        for part in self._book.parts() if len(totals) else ():
            totals += self._between(part).sum(axis=0)
        return list(totals)

    def of_policies(self, policies: Sequence[int]) -> list[list[float]]:
        """The same for each of some policies."""
        return [list(own) for own in self._between(self._book.part_of(policies))]

    def place_words(self, change: StepChange, row: int) -> list[str]:
        """Where a row stands in the tables of a step, such as "territory 4, was 2" or "age 10 to 39"."""
        before = _places(self._sources[0], change.current, row)
        after = _places(self._sources[1], change.proposed, row) if change.proposed else before
        words = []
        for heading, key in after.items():
            has_moved = heading in change.redrawn and heading in before and before[heading].meaning != key.meaning
            was = f", was {before[heading].text}" if has_moved else ""
            words.append(f"{in_sentence(heading)} {key.text or '(blank)'}{was}")
        return words

    def _between(self, part: Part) -> Floats:
        """Each policy's premium at each stage but the last. Both editions have rated it, so a stage refuses none.

        The stages share the proposed steps that they start with, and the values of the tables.
        """
        premiums = np.zeros((part.count, len(self.changes[:-1])))
        taken: Taken = {step: {} for step in self._proposed.steps}
        looked_up: dict[tuple[int, str], Numbers] = {}

        def work_out(formula: Formula, rows: RowsInHand, subtotals: Mapping[str, Numbers], coverage: str) -> Numbers:
            sources = self._sources[id(formula) in self._proposed_formulas]
            is_a_name = isinstance(formula.tree, Reference) and not formula.tree.is_column
            if not (is_a_name and sources.manual.table_named(formula.names[0])):
                return sources.work_out(formula, rows, subtotals, coverage)
            if (key := (id(formula), coverage)) not in looked_up:
                looked_up[key] = sources.work_out(formula, rows, subtotals, coverage)
            return looked_up[key]

        for at, change in enumerate(self.changes[:-1]):
            premiums[:, at] = rate_part(change.stage, part, self._unrated, work_out, taken).premium.units(2)
        return premiums

    def _changes(self) -> Iterator[StepChange]:
        current, proposed = self._current, self._proposed
        if not self._kept:
            yield StepChange("Change of coverages", proposed)
            return
        if len(self._kept) < len(current.rated_coverages):
            yield StepChange("Coverages removed", self._stage(0))
        for taken, pair in enumerate(self._pairs, 1):
            if self._effect(current, pair.current) != self._effect(proposed, pair.proposed):
                redrawn = [
                    heading
                    for heading in proposed.values_for(pair.proposed)
                    if _content(current, current.value_named(heading)) != _content(proposed, proposed.values[heading])
                ]
                name = (pair.proposed or pair.current)[0].name
                yield StepChange(name, self._stage(taken), pair.current, pair.proposed, redrawn if pair.current else ())
        if len(self._kept) < len(proposed.rated_coverages):
            yield StepChange("Coverages added", proposed)

    def _effect(self, manual: Manual, steps: Sequence[Step]) -> list[object]:
        """A value that is equal for steps that do the same to the coverages which both manuals have."""
        return [
            (coverage, step.action, step.places, step.direction, *(_content(manual, own, coverage) for own in terms))
            for coverage in self._kept
            for step in steps
            if step.is_for(coverage) and (step.action or step.places is not None)
            for terms in [(step.value, step.when)]
        ]

    def _stage(self, taken: int) -> Manual:
        current, proposed = self._current, self._proposed
        sections: dict[str, list[Step]] = {name: [] for name in _SECTIONS}
        for at, pair in enumerate(self._pairs):
            steps = list(pair.proposed if at < taken else pair.current)
            # A current step may name the subtotal of one that has gone.
            gone = {slug(step.name) for step in pair.current} - {slug(step.name) for step in steps}
            sections[pair.section] += [*steps, *map(Step, sorted(gone & current.subtotals_used))]
        coverages = tuple(dict.fromkeys([*current.coverages, *proposed.coverages]))
        if len(self._kept) < len(coverages):
            sections["steps"] = [_only_for(self._kept, step) for step in sections["steps"]]
        subtotals = current.subtotals_used | proposed.subtotals_used
        tables = {name: table for name, table in {**current.tables, **proposed.tables}.items() if name not in subtotals}
        steps_of, risk, policy = (tuple(sections[name]) for name in _SECTIONS)
        return Manual(proposed.name, steps_of, coverages, risk, policy, tables)


def _places(sources: Sources, steps: Sequence[Step], row: int) -> dict[str, Key]:
    """A row's key under each heading of the steps' tables. A table that only gives a code, as by ZIP, is left out."""
    manual, keys = sources.manual, dict[str, Key]()
    for table in manual.tables_for(steps):
        cells = [sources.heading(heading).column.of_row(row) for heading in table.columns]
        for coverage in manual.rated_coverages if table not in manual.values.values() else ():
            with suppress(NotRatedError):
                found = table.find(cells, coverage)
                own = dict(zip(table.keys, table.rows[found.row].keys, strict=True))
                if found.column:
                    own[found.column] = Key(f"over {found.start:,f}")
                keys = {heading: own[heading] for heading in table.columns} | keys
    return keys


def _own_copy(step: Step) -> Step:
    value = replace(step.value) if isinstance(step.value, Formula) else step.value
    return replace(step, value=value, when=step.when and replace(step.when))


def _only_for(coverages: Sequence[str], step: Step) -> Step:
    only = tuple(filter(step.is_for, coverages))
    return replace(step, only=only) if only else Step(step.name)


def _paired(section: str, current: Manual, proposed: Manual) -> Iterator[_Pair]:
    """The two manuals' steps side by side, by name. Those that start the premium are a pair, whatever their names."""
    sides = []
    for manual in (current, proposed):
        steps: Sequence[Step] = getattr(manual, section)
        starts = list(takewhile(lambda step: step.action == "start", steps))
        named = [(name, list(own)) for name, own in groupby(steps[len(starts) :], lambda step: slug(step.name))]
        sides.append([("", starts), *named])
    old, new = sides
    matcher = SequenceMatcher(None, [name for name, _ in old], [name for name, _ in new], autojunk=False)
    for kind, old_from, old_to, new_from, new_to in matcher.get_opcodes():
        before, after = [own for _, own in old[old_from:old_to]], [own for _, own in new[new_from:new_to]]
        if kind == "equal" or _is_renamed(before, after):
            yield from (_Pair(section, *both) for both in zip(before, after, strict=True))
        else:
            yield from (_Pair(section, own, ()) for own in before)
            yield from (_Pair(section, (), own) for own in after)


def _is_renamed(before: Sequence[Sequence[Step]], after: Sequence[Sequence[Step]]) -> bool:
    """Whether steps in one place have other names, but the same actions and formulas."""

    def written(each: Sequence[Sequence[Step]]) -> list[object]:
        return [[(s.action, [formula.tree for formula in s.formulas]) for s in own] for own in each]

    return written(before) == written(after) and all(s.formulas or not s.action for own in before for s in own)


def _content(manual: Manual, part: RatingTable | Formula | Figure | str | None, coverage: str = "") -> object:
    """A value that is equal for two tables, formulas or headings that give a coverage the same on any book."""
    if part is None or isinstance(part, Figure):
        return part and part.value
    below = [_content(manual, own, coverage) for own in manual.needs(part)]
    if isinstance(part, str):
        return heading_key(part), below
    if isinstance(part, Formula):
        return part.tree, below
    column = part.column_for(coverage)
    rows = {
        (row.meaning, tuple((key.unit, key.counts_parts) for key in row.keys)): (
            _content(manual, row.values.get(column)),
            row.words,
        )
        for row in part.rows
    }
    return part.lookup.interpolate, rows, below
