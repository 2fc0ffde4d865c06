"""Rolling a filing forward a year: the rules that lines share, and the one function that applies a line's list.

    roll_forward = by_rules(last_review_is_trend_date, clear("remarks"), remind("Review the selected trends."))

A rule is any function of a `Roll`, so a line lists its own among these. `init` has already moved the filing's dates on
and dropped its selections and its amendment.

Next year's revision starts when the second step of a phase-in would, so the rules see the first step as the result.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from filing_gen.amendment.limits import is_held
from filing_gen.amendment.phases import PHASE
from filing_gen.figures import CHANGE, Figure, add_months, slug
from filing_gen.inputs import DataRow, Draft, Filing, FilingSettings
from filing_gen.inputs.settings.groups import value_at

S = TypeVar("S", bound=FilingSettings)
AT_THE_NEW_LEVEL = (
    "The aggregate loss costs have been multiplied by this revision's changes. Any that you enter must be at the new "
    "current loss costs too, or the revision is counted twice."
)


def as_printed(change: Figure) -> str:
    """A change as a history records it: a percentage, to one place."""
    rounded = change.round(CHANGE.decimals).value
    return f"{rounded:.1%}" if rounded else "0.0%"


@dataclass(frozen=True)
class Roll(Generic[S]):
    """This year's filing and all its figures by id, and the draft of next year's that is being made from them."""

    filing: Filing[S]
    as_calculated: Mapping[str, Figure]
    draft: Draft

    @cached_property
    def figures(self) -> Mapping[str, Figure]:
        """The figures of the rates that will be in force. Of a phase-in, the first step's stand for the last one's."""
        step = f"{PHASE}.1."
        first = {id.removeprefix(step): figure for id, figure in self.as_calculated.items() if id.startswith(step)}
        return {**self.as_calculated, **first}

    @property
    def steps(self) -> int:
        """The number of yearly steps in which this year's revision is made."""
        return self.settings.amendment.phase_in if self.settings.amendment else 1

    @property
    def settings(self) -> S:
        """This year's settings."""
        return self.filing.settings

    @property
    def start(self) -> Figure:
        """The day on which this year's revision is taken to start."""
        return self.settings.effective_date or self.settings.trend_date

    def as_filed(self, id: str) -> Figure:
        """A figure as it was first filed: before an amendment's terms, and before any data or settings of its own."""
        figures = self.draft.first_filed or self.as_calculated
        return figures.get(f"filed.{id}", figures[id])

    def rows(self, table: str) -> Sequence[DataRow]:
        """The rows of one of this year's tables; none if the filing lacks it."""
        found = self.filing.files.read.get(table)
        return found.rows if found else ()

    def scale(self, rows: Iterable[DataRow], column: str, factor: Figure, places: int) -> None:
        """Multiply a column of the rows, where they have it, and round it."""
        for row in rows:
            if row.has(column):
                self.draft.set_cell(row, column, (row.number(column) * factor).round(places))

    def record_revision(self, changes: Mapping[str, Mapping[str, Figure]]) -> None:
        """Put this filing's changes, by coverage and stage, at the head of next year's prior_revisions."""
        table = self.draft.tables.get("prior_revisions")
        if table is None:
            return
        earlier = len(table.rows)
        this = {"Filing": self.settings.filing_id, "Effective date": self.settings.effective_date}
        for coverage, stages in changes.items():
            cells = {**this, "Coverage": coverage, **{stage: as_printed(change) for stage, change in stages.items()}}
            self.draft.add_row("prior_revisions", {key: cell for key, cell in cells.items() if key in table.columns})
        table.rows[:] = table.rows[earlier:] + table.rows[:earlier]

    def carry_shortfall(self, changes: Mapping[str, Figure], *, indicated: str, selected: str) -> None:
        """Set next year's `shortfall` to what each coverage's change, by its key, leaves of the change that was needed.

        That is the `indicated` one, unless the actuary `selected` another. Both are ids below the key, and both are
        taken with the amendment's data, which is the latest view of the need.
        """
        self.draft.set("shortfall", None)
        for key, change in changes.items():
            chosen = self.as_calculated[f"{key}.{selected}"]
            needed = chosen if chosen.calculated else self.figures[f"{key}.{indicated}"]
            left = ((1 + needed) / (1 + change) - 1).round(CHANGE.decimals)
            if left.value:
                self.draft.set(f"shortfall.{slug(key)}", f"{left.value:.1%}")


Rule = Callable[[Roll[Any]], None]


def by_rules(*rules: Rule) -> Callable[[Filing[Any], Mapping[str, Figure], Draft], None]:
    """A line's `roll_forward`, which applies the rules in order."""

    def roll_forward(filing: Filing[Any], figures: Mapping[str, Figure], draft: Draft) -> None:
        roll = Roll(filing, figures, draft)
        for rule in (_tell_of_later_steps, *rules):
            rule(roll)

    return roll_forward


def _tell_of_later_steps(roll: Roll[Any]) -> None:
    if roll.steps > 1:
        taken, whole = roll.figures["statewide.change"], roll.as_calculated["statewide.change"]
        roll.draft.to_do(
            f"The change of {whole} is phased in over {roll.steps} steps. Only the first, {taken}, is taken as "
            "current, since this filing starts when the second would. It replaces the later steps. If they are to be "
            "made first, amend with --phase-in 1, roll that forward instead, and move the dates on."
        )


def last_review_is_trend_date(roll: Roll[Any]) -> None:
    """Next year's net trend runs from this year's trend date."""
    roll.draft.set("last_review_date", roll.settings.trend_date)


def last_review_is_effective_date(roll: Roll[Any]) -> None:
    """Next year's net trend runs from the start of this year's revision."""
    roll.draft.set("last_review_date", roll.start)


def results_are_not_reconstructed(roll: Roll[Any]) -> None:
    """A setting that the rules before this one have replaced is no longer the one that was worked back."""
    notes = roll.draft.settings.get("reconstructed", {})
    for key in list(notes):
        path = tuple(key.split("."))
        if value_at(roll.draft.settings, path) != value_at(roll.filing.written, path):
            del notes[key]


def clear(*keys: str) -> Rule:
    """These settings say nothing of next year, and are removed."""

    def rule(roll: Roll[Any]) -> None:
        for key in keys:
            roll.draft.set(key, None)

    return rule


def a_year_later(*keys: str) -> Rule:
    """These dates among the settings move on twelve months, where they are given."""

    def rule(roll: Roll[Any]) -> None:
        for key in keys:
            if day := roll.filing.setting_figures.get(f"settings.{key}"):
                roll.draft.set(key, add_months(day, 12))

    return rule


def proposed_becomes_current(group: str) -> Rule:
    """A group of settings has `current` and `proposed`. The second, where it is given, takes the first one's place."""

    def rule(roll: Roll[Any]) -> None:
        if proposed := roll.filing.setting_figures.get(f"settings.{group}.proposed"):
            roll.draft.set(group, {"current": proposed, "proposed": None})

    return rule


def result_becomes_input(result: str, given: str) -> Rule:
    """Each input with an id like `given` is replaced, in its setting or cell, by the figure with one like `result`.

    A * stands for any word of the id, and ** for anything, dots included. They are the same in both ids.
    """
    pattern = re.compile(re.escape(given).replace(r"\*\*", "(.+)").replace(r"\*", r"(\w+)"))
    successor = re.sub(r"\*+", "{}", result)

    def rule(roll: Roll[Any]) -> None:
        for id, figure in roll.figures.items():
            if (found := pattern.fullmatch(id)) and (figure.calculated or figure).source:
                roll.draft.carry(figure, roll.figures[successor.format(*found.groups())])

    return rule


def rates_off_the_formula_stay(revised: str, current: str) -> Rule:
    """A rate that was selected, or held by a limit, is selected as next year's current one, where that is calculated.

    The two rates' ids differ only in starting with `revised` or with `current`.
    """

    def rule(roll: Roll[Any]) -> None:
        for id, rate in roll.figures.items():
            now = f"{current}{id.removeprefix(revised)}"
            if not id.startswith(revised) or now not in roll.figures:
                continue
            is_input = (roll.figures[now].calculated or roll.figures[now]).source is not None
            if not is_input and (rate.calculated or is_held(rate)):
                how = "selected" if rate.calculated else "held by a limit"
                roll.draft.set(f"selections.{now}.value", f"{rate.value:f}")
                roll.draft.set(f"selections.{now}.reason", f"As {how} in filing {roll.settings.filing_id}.")

    return rule


def column_becomes_current(table: str, revised: str, current: str) -> Rule:
    """A table's `revised` column is copied over its `current` one, if the filing has the table.

    A cell whose value was overridden by a selection gives the selection.
    """

    def rule(roll: Roll[Any]) -> None:
        chosen = (roll.figures[id] for id in roll.filing.selections if id in roll.figures)
        selected = {figure.calculated.source: figure for figure in chosen if figure.calculated}
        for row in roll.rows(table):
            roll.draft.copy_cell(row, revised, to=current)
            if figure := selected.get(row.source(revised)):
                roll.draft.set_cell(row, current, figure)

    return rule


def remind(*tasks: str) -> Rule:
    """These are left for the actuary to do, a sentence each."""

    def rule(roll: Roll[Any]) -> None:
        for task in tasks:
            roll.draft.to_do(task)

    return rule
