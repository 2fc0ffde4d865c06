"""What came before an amendment: the filing as it was first made, and each earlier amendment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from filing_gen.comparison import RevisedInput, revised_inputs, with_rounds
from filing_gen.figures import CHANGE, DATE, Figure, Scope, date_to_serial, solved
from filing_gen.inputs import Filing, FilingSettings, read_folder
from filing_gen.inputs.settings.layers import Layer
from filing_gen.inputs.settings.objections import OBJECTIONS
from filing_gen.inputs.values.dates import parse_date

from .outcome import Coverage, Outcome

_PREFIX = "original"
_NOTE = "Calculated from the earlier revision's own inputs."


@dataclass(frozen=True)
class Original:
    """The changes as they were first filed.

    `moved` is whether the amendment's inputs give other changes than these, in print. A new coverage has no entry.
    `indications` are those of the coverages whose filed change was a selection.
    """

    statewide_change: Figure
    coverage_changes: Mapping[str, Figure]
    moved: bool
    indications: Mapping[str, Figure]


@dataclass(frozen=True)
class PastRevision:
    """A line of the filing's history. `number` is 0 for the filing as first made.

    `objections` are the numbers of those that it answered. `change` is None if it can no longer be calculated.
    `inputs` are those that it changed from the revision before, its terms among them.
    """

    number: int
    date: Figure | None
    objections: range
    change: Figure | None
    inputs: Sequence[RevisedInput] = ()


def revision_layers(filing: Filing[FilingSettings]) -> list[Layer]:
    """The layer of the filing as first made, then one for each amendment."""
    return [layer for layer in filing.layers if not layer.is_shared]


def objection_numbers(filing: Filing[FilingSettings]) -> list[range]:
    """The numbers of each revision's objections, which run on from one round to the next."""
    numbers, start = [], 1
    for layer in revision_layers(filing):
        numbers.append(range(start, start := start + len(layer.settings.get(OBJECTIONS) or ())))
    return numbers


def read_revision(filing: Filing[FilingSettings], folder: Path) -> Filing[FilingSettings]:
    """An earlier revision of the filing, from its own folder."""
    return read_folder(folder).validate(type(filing.settings), list(filing.files.specs.values()))


def read_original(filing: Filing[FilingSettings]) -> Filing[FilingSettings] | None:
    """The filing that was first amended."""
    layers = revision_layers(filing)
    return read_revision(filing, layers[0].folder) if len(layers) > 1 else None


def enter_original(
    scope: Scope, coverages: Sequence[Coverage], outcome: Outcome[Any], reselected: Sequence[Figure] = ()
) -> None:
    """Name the original's results, by value: its workings belong to its own circular.

    `reselected` are its figures for which the amendment makes, changes or lifts a selection.
    """
    at = scope(_PREFIX, "As first filed")
    for coverage in coverages:
        change = solved(outcome.coverage_changes[coverage.key].value, [], _NOTE)
        at(coverage.key, coverage.name).put("change", change, "state change", CHANGE)
        if coverage.filed.calculated and (indicated := coverage.indicated):
            at(coverage.key, coverage.name).put("indicated", solved(indicated.value, [], _NOTE), "indication", CHANGE)
    at.put("statewide.change", solved(outcome.statewide_change.value, [], _NOTE), "statewide change", CHANGE)
    for figure in reselected:
        if figure.format:
            at.put(f"selectable.{figure.id}", solved(figure.value, [], _NOTE), figure.label, figure.format)


def enter_earlier_amendment(scope: Scope, number: int, change: Figure) -> None:
    """Name an earlier amendment's statewide change, by value."""
    at = scope(f"{_PREFIX}.amendment_{number}", f"Amendment {number}")
    at.put("change", solved(change.value, [], _NOTE), "statewide change", CHANGE)


def before_terms(scope: Scope) -> str:
    """The words for figures before an amendment's terms. They are not as filed if it revises data or assumptions."""
    return "Before the amendment's terms" if f"{_PREFIX}.statewide.change" in scope.ledger.figures else "As filed"


def find_original(scope: Scope, coverages: Sequence[Coverage], recalculated: Outcome[Any]) -> Original | None:
    """The original's results, if they were entered."""
    figures = scope.ledger.figures
    statewide = figures.get(f"{_PREFIX}.statewide.change")
    if statewide is None:
        return None
    changes = {c.key: change for c in coverages if (change := figures.get(f"{_PREFIX}.{c.key}.change"))}
    pairs = [(statewide, recalculated.statewide_change)]
    pairs += [(was, recalculated.coverage_changes[key]) for key, was in changes.items()]
    same = len(changes) == len(coverages) and all(CHANGE.text(a.value) == CHANGE.text(b.value) for a, b in pairs)
    indications = {c.key: was for c in coverages if (was := figures.get(f"{_PREFIX}.{c.key}.indicated"))}
    return Original(statewide, changes, moved=not same, indications=indications)


def standing_selections(
    scope: Scope, coverages: Sequence[Coverage], original: Original, inputs: Sequence[RevisedInput]
) -> list[Coverage]:
    """The coverages whose indication the amendment moves, while their filed change stays as it was selected."""
    standing, reselected = [], {given.key for given in inputs}
    for coverage in coverages:
        was, filed = original.indications.get(coverage.key), coverage.filed
        if was and filed.calculated and filed.id not in reselected and str(was) != str(coverage.indicated):
            standing.append(coverage)
            scope.warn(
                f"The amendment moves the indication for {coverage.name} from {was} to {coverage.indicated}, but "
                f"{filed.id} stays as it was selected, at {filed}. Select it again if it should follow.",
                code="standing-selection",
                values=[filed, was.value, coverage.indicated],
            )
    return standing


def inputs_by_round(scope: Scope, filing: Filing[FilingSettings], territory: str) -> dict[int, list[RevisedInput]]:
    """What each amendment changed from the revision before it, by its number."""
    revisions = [*(read_revision(filing, layer.folder) for layer in revision_layers(filing)[:-1]), filing]
    figures, first = scope.ledger.figures, _first_figures(scope)
    rounds = {}
    for number, (old, new) in enumerate(pairwise(revisions), 1):
        was, now = first if number == 1 else None, figures if new is filing else None
        rounds[number] = revised_inputs(old, new, was, now, named={**first, **figures}, territory=territory)
    return rounds


def _first_figures(scope: Scope) -> dict[str, Figure]:
    """The original's figures that an amendment has since selected or no longer does, by their own ids and labels."""
    start = f"{_PREFIX}.selectable."
    return {
        key.removeprefix(start): replace(figure, label=figure.label.partition(", ")[2])
        for key, figure in scope.ledger.figures.items()
        if key.startswith(start)
    }


def inputs_since(
    scope: Scope, filing: Filing[FilingSettings], rounds: Mapping[int, Sequence[RevisedInput]]
) -> list[RevisedInput]:
    """What the amendments have revised since the filing was first made, besides their terms.

    A date that moves alone is warned of.
    """
    every = rounds.get(1, [])
    if len(rounds) > 1 and (original := read_original(filing)):
        every = with_rounds(revised_inputs(original, filing, _first_figures(scope), scope.ledger.figures), rounds)
    inputs = [given for given in every if not given.is_term]
    kinds, effective, trend = (
        {given.kind for given in inputs},
        filing.settings.effective_date,
        filing.settings.trend_date,
    )
    if effective and "effective_date" in kinds and "trend_date" not in kinds and effective.value != trend.value:
        scope.warn(
            f"The amendment makes the effective date {effective}, but the trend date stays at {trend}. "
            "To trend to the new date, change trend_date too, or amend with --move-trend-date.",
            code="trend-date-not-moved",
            values=[effective, trend],
        )
    return inputs


def past_revisions(
    scope: Scope,
    filing: Filing[FilingSettings],
    first: Figure,
    latest: Figure,
    rounds: Mapping[int, Sequence[RevisedInput]],
) -> list[PastRevision]:
    """The filing's history, from its `first` statewide change to its `latest`."""
    layers, history = revision_layers(filing), []
    for number, (layer, objections) in enumerate(zip(layers, objection_numbers(filing), strict=True)):
        is_latest = number == len(layers) - 1
        change = scope.ledger.figures.get(f"{_PREFIX}.amendment_{number}.change")
        day = filing.settings.date if is_latest else _date_of(layer, filing.layers)
        change = latest if is_latest else change if number else first
        history.append(PastRevision(number, day, objections, change, rounds.get(number, ())))
    return history


def _date_of(layer: Layer, layers: Sequence[Layer]) -> Figure | None:
    """A revision's date. That of the first filing may come from a shared folder."""
    written = layer.settings.get("date")
    if written is None and not layer.is_amendment:
        before = layers[: layers.index(layer)]
        written = next((own.settings["date"] for own in reversed(before) if "date" in own.settings), None)
    try:
        return Figure(date_to_serial(parse_date(str(written))), format=DATE)
    except ValueError:
        return None
