"""The response letter as an outline: the effects at a glance, then each objection with its answer."""

from collections.abc import Mapping, Sequence

from filing_gen.amendment.citations import cite
from filing_gen.amendment.exhibit import history_table, phases_table
from filing_gen.calculation import Calculation
from filing_gen.comparison import inputs_table
from filing_gen.document import Block, Cell, Kind, Outline, Page, Prose, Row, Table, total_row
from filing_gen.variations.exhibit import what_if_table

from .effects import Effect, Effects, Stage, response_effects

_MOST_MANUAL_PAGES_NAMED = 2


def response_outline(calculation: Calculation, effects: Effects | None = None) -> Outline | None:
    """The letter that answers the amendment's objections; None if it has none. Its `effects` may be known already."""
    amended, objections = calculation.revision.amended, calculation.filing.settings.objections
    circular, effects = calculation.outline, effects or response_effects(calculation)
    if not (amended and effects):
        return None
    *earlier, this = amended.history
    opening = {
        "whole": effects.whole,
        "numbers": this.objections,
        "previous": earlier[-1],
        "last_round": next((past for past in reversed(earlier) if past.objections), None),
        "effects": _effects_table(effects, this.objections),
    }
    blocks: list[Block] = [Prose("response/opening.html", opening)]
    for number, objection, effect in zip(this.objections, objections, effects.by_objection, strict=True):
        stages = effect or effects.whole
        answer = cite(objection, circular, calculation.figures, stages.before.figures, stages.after.figures)
        tried = _cases_table(stages.after, effects.whole.after, objection.what_if) if objection.what_if else None
        context = {"number": number, "objection": objection, "answer": answer, "what_if": tried}
        blocks.append(Prose("response/objection.html", context | _effect_context(circular, effect)))
    if effects.other:
        blocks.append(Prose("response/other.html", _effect_context(circular, effects.other)))
    closing = {
        "changes": _changes_table(effects.whole),
        "phases": phases_table(calculation.revision) if amended.phases else None,
        "history": history_table(amended.history) if len(earlier) > 1 else None,
        "exhibit": circular.reference("amendment")[0],
    }
    blocks.append(Prose("response/closing.html", closing))
    letter = Page("response", "Response to objections", blocks, kind=Kind.LETTER)
    return Outline(circular.identity, front=[letter], sections=(), shared=circular.shared)


def _cases_table(stage: Stage, last: Stage, vary: Mapping[str, Sequence[str]]) -> Table:
    """The cases are tried on the filing as it stands at that answer, which must not pass for the one enclosed."""
    table = what_if_table(stage.filing, vary)
    if not any(given.can_move_figures for given in Effect(stage, last).inputs):
        return table
    *cases, base = table.rows
    note = "Every line has the answers up to this one in place, and none of the changes that follow."
    rows = [*cases, total_row("As it stands", *base.cells[1:])]
    return Table(table.columns, rows, notes=[*table.notes, note], stub=table.stub)


def _effect_context(circular: Outline, effect: Effect | None) -> dict[str, object]:
    if effect is None:
        return {"effect": None}
    inputs, changed = effect.inputs, set(effect.pages)
    unworded = [given for given in inputs if not given.kind]
    manual = effect.after.manual_pages
    replaced = [name for key, name in manual.items() if key in changed]
    kept = [name for key, name in manual.items() if key not in changed]
    added = [key for key in effect.own_pages if key in circular.pages]
    return {
        "effect": effect,
        "inputs": inputs,
        "other_inputs": inputs_table(unworded, "Before", "After") if unworded else None,
        "exhibits": [number for key, number in circular.numbers.items() if key in changed and key not in added],
        "added": [circular.reference(key)[0] for key in added],
        "manual_pages": replaced,
        "kept": kept,
        "whole_manual": len(replaced) > _MOST_MANUAL_PAGES_NAMED >= len(kept),
    }


def _effects_table(effects: Effects, numbers: range) -> Table:
    start, end = effects.whole.before.change, effects.whole.after.change
    rows: list[Row | list[Cell]] = [["Before this response", None, start]]
    labelled = [(f"Objection {n}", effect) for n, effect in zip(numbers, effects.by_objection, strict=True)]
    if effects.other:
        labelled.append(("Other changes", effects.other))
    for label, effect in labelled:
        rows.append([label, effect.points, effect.after.change] if effect else [label, "–", "–"])
    rows.append(total_row("As now amended", effects.whole.points, end))
    notes = []
    if len(labelled) > 1:
        notes.append(
            "Each effect is measured with the answers above it in place, so the effects add up. In another order they "
            "would be shared differently."
        )
    if None in effects.by_objection:
        notes.append("– Counted with the next line, since the two cannot be calculated apart.")
    return Table(["Stage", "Effect, in points", "Statewide change"], rows, notes=notes, explains_selections=True)


def _changes_table(whole: Effect) -> Table:
    before, after = whole.before.revision.final, whole.after.revision.final
    rows: list[Row | list[Cell]] = [
        [c.name, before.coverage_changes.get(c.key), after.coverage_changes[c.key]]
        for c in whole.after.revision.itemized
    ]
    rows.append(total_row("Statewide", before.statewide_change, after.statewide_change))
    return Table(["Coverage", "Before this response", "As now amended"], rows, explains_selections=True)
