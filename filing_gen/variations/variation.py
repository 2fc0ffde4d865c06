"""A variation: a baseline filing with some changes to its settings, selections or tables.

What-if cases, the attribution of a difference, the answers to objections and earlier filings are all calculated here.
A variation runs the line from its start, so it is what a rebuild would give. Only the reading of tables is shared.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from filing_gen.amendment.limits import limits_by_level
from filing_gen.checks.every_filing import prepare_checked
from filing_gen.checks.selections import refuse_unused_selections
from filing_gen.figures import FilingError, Ledger, Scope
from filing_gen.filing.line import Circular, Line, find_line
from filing_gen.inputs import Filing, FilingFolder, FilingSettings, InputError
from filing_gen.inputs.settings.layers import apply_overrides
from filing_gen.inputs.settings.triangle_source import READ_WITH_TABLES
from filing_gen.inputs.tables.table_files import TableFiles

INCALCULABLE = (FilingError, ArithmeticError, LookupError, ValueError)
"""What may be raised by inputs that do not go together."""


class Change:
    """One change to a filing's inputs. Each kind of change overrides what it needs."""

    def change_settings(self, folder: FilingFolder) -> FilingFolder:
        """The settings as written, selections included, with the change made."""
        return folder

    def change_tables(self, files: TableFiles) -> None:
        """Say where the tables that it replaces are kept."""

    @property
    def moves_figures(self) -> bool:
        """False of a change that is known to need no calculation."""
        return True


@dataclass(frozen=True)
class Overrides(Change):
    """Values for settings and selections by their dotted keys, as --set gives them."""

    values: Mapping[str, object]

    def change_settings(self, folder: FilingFolder) -> FilingFolder:
        """With the values in place."""
        return replace(folder, written=apply_overrides(folder.written, self.values))


@dataclass(frozen=True)
class Result:
    """A calculated variation: its inputs, the line's circular, and the ledger of its figures."""

    filing: Filing[FilingSettings]
    circular: Circular
    ledger: Ledger


@dataclass(frozen=True)
class Variation:
    """A `baseline` and the `changes` that are made to it, in order.

    One that is not `strict` may have a selection or a limit that acts on nothing. That is for a filing that has been
    made already, which is no longer ours to refuse.
    """

    baseline: Filing[FilingSettings]
    changes: Sequence[Change] = ()
    strict: bool = True

    def with_changes(self, changes: Sequence[Change]) -> "Variation":
        """The same, with more changes after its own."""
        return replace(self, changes=[*self.changes, *changes])

    def calculate(self) -> Result:
        """The line's calculation, in a ledger of its own and without the results of earlier revisions."""
        line = find_line(self.baseline.settings.line)
        filing = self._changed_filing(line) if self.changes else self.baseline
        if self.strict:
            refuse_unknown_limits(filing, line)
        ledger = Ledger(dict(filing.setting_figures))
        circular = prepare_checked(line, filing, Scope(ledger, filing.selections))
        if self.strict:
            refuse_unused_selections(filing, ledger.figures, has_pages=False)
        return Result(filing, circular, ledger)

    def _changed_filing(self, line: Line[Any]) -> Filing[FilingSettings]:
        baseline = self.baseline
        folder = FilingFolder(baseline.folder, baseline.layers, baseline.written)
        for change in self.changes:
            folder = change.change_settings(folder)
        if folder.line != baseline.settings.line:
            raise InputError("a case cannot be of another line", code="another-line", key="line")
        filing: Filing[FilingSettings] = folder.validate(line.settings, line.tables)
        files = filing.files
        files.places = dict(baseline.files.places)
        for change in self.changes:
            change.change_tables(files)
        is_read_alike = all(filing.written.get(key) == baseline.written.get(key) for key in READ_WITH_TABLES)
        if (
            is_read_alike
            and files.specs == baseline.files.specs
            and files.places == baseline.files.places
            and not files.read
        ):
            files.read.update(baseline.files.read)
            files.problems = baseline.files.problems
        return filing


Measure = TypeVar("Measure")
C = TypeVar("C", bound=Change)


@dataclass(frozen=True)
class Effect(Generic[C, Measure]):
    """What is measured before and after a change. There are several `changes` where they cannot be calculated apart."""

    changes: Sequence[C]
    before: Measure
    after: Measure


def apply_in_turn(
    variation: Variation,
    changes: Sequence[C],
    measure: Callable[[Result], Measure],
    *,
    start: Measure,
    end: Measure | None = None,
    keep_order: bool = False,
) -> list[Effect[C, Measure]]:
    """Each change's effect, with those before it in place, so that the effects add up exactly.

    `start` is the measure of the `variation` itself, and `end` that with every change made, if it is known. A change
    that cannot be calculated alone, such as one of a new year's tables, waits for those that it needs, and no longer.
    Later changes may pass it meanwhile, unless `keep_order` is set. One that is still waiting at the end is in no
    effect.
    """
    effects: list[Effect[C, Measure]] = []
    made: list[C] = []
    waiting: list[C] = []
    before = start

    def measured(group: Sequence[C]) -> Measure | None:
        if end is not None and len(made) + len(group) == len(changes):
            return end
        if not any(change.moves_figures for change in group):
            return before
        try:
            return measure(variation.with_changes([*made, *group]).calculate())
        except INCALCULABLE:
            return None

    def make(group: list[C]) -> bool:
        nonlocal before
        after = measured(group)
        if after is None:
            return False
        effects.append(Effect(group, before, after))
        made.extend(group)
        before = after
        return True

    for change in changes:
        has_passed = bool(waiting) and not keep_order and make([change])
        if not has_passed:
            waiting.append(change)
        if make(waiting):
            waiting = []
    return effects


def refuse_unknown_limits(filing: Filing[FilingSettings], line: Line[Any]) -> None:
    """Refuse an amendment's limit at a level that the line does not have."""
    for level in limits_by_level(filing.settings.amendment.limits) if filing.settings.amendment else ():
        if level not in ("coverage", *line.limit_levels):
            what = "class and territory" if level == "combined" else level
            raise InputError(
                f"this line has no changes by {what} to limit", code="idle-limit", key=f"amendment.limits.{level}"
            )
