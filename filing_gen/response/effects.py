"""What each answer does to the filing. The answers are applied one at a time, so their effects add up exactly."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from filing_gen.amendment.original import revision_layers
from filing_gen.amendment.revision import Revision
from filing_gen.calculation import Calculation
from filing_gen.comparison import RevisedInput, revised_inputs
from filing_gen.document import Kind, Outline, Page, cell_text
from filing_gen.figures import CHANGE, Figure, Format, Scope
from filing_gen.filing.line import find_line
from filing_gen.filing.pages.assembly import assemble
from filing_gen.filing.past_changes import name_past_changes
from filing_gen.inputs import Filing, FilingFolder, FilingSettings
from filing_gen.inputs.settings.layers import Layer, merge_layers
from filing_gen.inputs.settings.objections import OBJECTIONS, with_objections
from filing_gen.inputs.tables.table_files import TableFiles
from filing_gen.variations.variation import Change, Result, Variation, apply_in_turn


@dataclass(frozen=True)
class Stage:
    """The filing with some of the answers applied. `printed` is what its exhibits and manual pages say, by key.

    `manual_pages` are the names of the latter.
    """

    filing: Filing[FilingSettings]
    figures: Mapping[str, Figure]
    revision: Revision[Any]
    printed: Mapping[str, object]
    manual_pages: Mapping[str, str]
    outline: Outline

    @property
    def change(self) -> Figure:
        """The statewide change."""
        return self.revision.final.statewide_change


@dataclass(frozen=True)
class Effect:
    """The difference between two stages."""

    before: Stage
    after: Stage

    @property
    def points(self) -> Figure:
        """The move in the statewide change, between its printed values."""
        printed = self.after.change.format or CHANGE
        was, now = (stage.change.round(printed.decimals) for stage in (self.before, self.after))
        return replace((now - was) * 100, format=Format(printed.places, signed=True))

    @property
    def is_remeasured(self) -> bool:
        """Whether a phase-in alone has moved the change, by restating it from the rounded prices."""
        before, after = self.before.revision, self.after.revision
        assert before.amended and after.amended and after.amendment
        has_terms = after.amendment.cap or after.limits or after.pinned
        moved = after.final.statewide_change.value != after.filed.statewide_change.value
        return bool(after.amended.phases and moved and not (before.amended.phases or has_terms))

    @property
    def inputs(self) -> list[RevisedInput]:
        """The settings, selections, tables and terms that differ. They are not kept, since they may be marked."""
        old, new = self.before, self.after
        return revised_inputs(old.filing, new.filing, old.figures, new.figures, territory=new.revision.ranges.territory)

    @property
    def own_pages(self) -> list[str]:
        """The keys of the user's own pages, and of a what-if exhibit, that are added or set differently."""
        was, now = (stage.filing.written for stage in (self.before, self.after))
        pages = [f"own.{name}" for name, page in now.get("pages", {}).items() if page != was.get("pages", {}).get(name)]
        return [*pages, "what_if"] if now.get("what_if") != was.get("what_if") else pages

    @property
    def pages(self) -> list[str]:
        """The keys of the exhibits and manual pages that are new, or that print differently."""
        pages = [key for key, printed in self.after.printed.items() if printed != self.before.printed.get(key)]
        # The amendment's own exhibit records every answer, but is worth naming only for those that it derives.
        return [*pages, "amendment"] if any(given.is_term for given in self.inputs) else pages


@dataclass(frozen=True)
class Effects:
    """The effect of each answer in a response, and of them all.

    `by_objection` has None for an answer that cannot be calculated until a later one is, and is counted with it.
    `other` is what the amendment changes outside its answers, if anything. `whole` runs from the last revision.
    """

    by_objection: Sequence[Effect | None]
    other: Effect | None
    whole: Effect

    @property
    def stages(self) -> list[Stage]:
        """The filing before the response, and after each effect."""
        return [self.whole.before, *(effect.after for effect in (*self.by_objection, self.other) if effect)]


@dataclass(frozen=True)
class _WithoutAnswers(Change):
    """Takes an amendment back to the revision that it amends, keeping only its date."""

    amendment: Filing[FilingSettings]

    def change_settings(self, folder: FilingFolder) -> FilingFolder:
        own = revision_layers(self.amendment)[-1]
        kept = {key: value for key, value in own.as_written.items() if key in ("format", "amends", "date")}
        return _with_top_layer(folder, self._below, replace(own, as_written={**kept, OBJECTIONS: []}))

    def change_tables(self, files: TableFiles) -> None:
        specs = list(files.specs.values())
        below = TableFiles([layer.folder for layer in self._below], specs, files.written)
        below.not_tables = files.not_tables
        files.places = below.places

    @property
    def _below(self) -> Sequence[Layer]:
        layers, previous = self.amendment.layers, revision_layers(self.amendment)[-2]
        return layers[: layers.index(previous) + 1]


@dataclass(frozen=True)
class _Answer(Change):
    """The answer to one of an amendment's objections, by its `position` among them."""

    amendment: Filing[FilingSettings]
    position: int

    def change_settings(self, folder: FilingFolder) -> FilingFolder:
        *below, own = folder.layers
        answer = revision_layers(self.amendment)[-1].as_written[OBJECTIONS][self.position]
        written = {**own.as_written, OBJECTIONS: [*own.as_written[OBJECTIONS], answer]}
        return _with_top_layer(folder, below, replace(own, as_written=written))

    def change_tables(self, files: TableFiles) -> None:
        for name in self.amendment.settings.objections[self.position].table_names:
            files.places[name] = self.amendment.files.places[name]

    @property
    def moves_figures(self) -> bool:
        objection = self.amendment.settings.objections[self.position]
        return bool(objection.set or objection.tables)


def _with_top_layer(folder: FilingFolder, below: Sequence[Layer], own: Layer) -> FilingFolder:
    layers = [*below, replace(own, settings=with_objections(own.as_written))]
    return FilingFolder(folder.folder, tuple(layers), merge_layers(layers))


def response_effects(calculation: Calculation) -> Effects | None:
    """The effects of an amendment's answers; None if it has none."""
    has_answers = calculation.revision.amended and calculation.filing.settings.objections
    return measure_effects(calculation) if has_answers else None


def measure_effects(calculation: Calculation) -> Effects:
    """Recalculate the amendment after each of its answers."""
    filing = calculation.filing
    unanswered = Variation(filing, [_WithoutAnswers(filing)], strict=False)
    answers = [_Answer(filing, position) for position in range(len(filing.settings.objections))]
    first = stage = _stage(unanswered.calculate())
    effects: list[Effect | None] = [None] * len(answers)
    for found in apply_in_turn(unanswered, answers, _stage, start=first, keep_order=True):
        effects[found.changes[-1].position] = Effect(found.before, found.after)
        stage = found.after
    if effects[-1] and not revised_inputs(stage.filing, filing):
        return Effects(effects, None, Effect(first, stage))
    last = _stage(Variation(filing, strict=False).calculate())
    return Effects(effects, Effect(stage, last), Effect(first, last))


def _stage(result: Result) -> Stage:
    filing, circular, ledger = result.filing, result.circular, result.ledger
    name_past_changes(filing, circular.revision, Scope(ledger))
    # Only the filing as it is sent must meet the requirements, which may name figures that a stage lacks.
    outline = assemble(filing, find_line(filing.settings.line), circular, ledger, has_checklist=False)
    printed = {
        key: list(_printed(page))
        for key, page in outline.pages.items()
        if page.kind in (Kind.EXHIBIT, Kind.MANUAL) and key != "amendment"
    }
    manual = {key: outline.name(page) for key, page in outline.pages.items() if page.kind is Kind.MANUAL}
    return Stage(filing, ledger.figures, circular.revision, printed, manual, outline)


def _printed(page: Page) -> Iterator[object]:
    yield page.subtitle
    for table in page.tables():
        yield table.notes, [[cell_text(cell) for cell in row.cells] for row in table.rows]
