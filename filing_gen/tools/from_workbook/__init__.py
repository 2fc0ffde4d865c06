"""Bring the edits that were made in a filing's workbook back into the filing, as a new folder.

`edited` opens the workbook beside its record of how it was built, `edits` finds what differs, and `carrying` writes
each typed number as data, a setting or a selection.
"""

from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filing_gen.building.new_folder import new_folder
from filing_gen.calculation import Calculation, calculate
from filing_gen.document import Cell, Table
from filing_gen.figures import Source, slug
from filing_gen.inputs import Draft, InputError
from filing_gen.inputs.files.text import tidy
from filing_gen.inputs.other_filings import keep_adopting
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.tools.amend import amend
from filing_gen.tools.amend.writing import refuse_unfit_target
from filing_gen.tools.init.changes import start_as_draft
from filing_gen.tools.init.folder import write_folder
from filing_gen.tools.init.pooling import keep_pooling
from filing_gen.tools.init.table_writing import csv_bytes

from .edited import EditedWorkbook, open_edited
from .edits import LeftBehind, find_edits, is_same_number
from .into_draft import Carried, Carrier
from .settings import changed_settings

_MOST_NAMED = 5
_ALSO_FOR_A_DRAFT = ("date", "overrides")


@dataclass(frozen=True)
class BroughtBack:
    """The new folder, calculated. `left` are the edits that are not in it. `remarks` are other warnings."""

    calculation: Calculation
    carried: Sequence[Carried]
    left: Sequence[LeftBehind]
    remarks: Sequence[str]

    @property
    def table(self) -> Table:
        """The edits that were carried over."""
        words = {"data": "Table {}", "setting": "Setting {}", "selection": "Selection: {}"}
        rows: list[list[Cell]] = [
            [e.cell, e.old.label, e.old, e.new, words[e.kind].format(e.into)] for e in self.carried
        ]
        return Table(["Cell", "Figure", "Was", "Now", "Written as"], rows)


def amend_from_workbook(
    filing: str | Path,
    to: str | Path,
    workbook: str | Path,
    *,
    draft: bool | None = None,
    reason: str = "",
    **terms: Any,
) -> BroughtBack:
    """Write `filing`, with the edits made in its `workbook`, to the new folder `to`.

    That is an amendment, which takes any `terms` that `amend` does. With `draft` it is a whole filing that is not
    marked as amended, which is the default for a draft that is given no terms. `reason` is the amendment's, and that
    of each selection whose cell has no note.
    """
    old, target = calculate(filing), Path(to)
    refuse_unfit_target(old.filing, target)
    asked = [name for name, term in terms.items() if name not in _ALSO_FOR_A_DRAFT and _is_given(term)]
    if draft is None:
        draft = old.filing.settings.status == "draft" and not (old.filing.is_amended or asked)
    elif draft and asked:
        raise InputError(
            "Caps, limits and the other terms belong to an amendment, so they cannot go with --draft.",
            code="invalid-option",
        )
    elif draft and old.filing.is_amended:
        # A whole folder would have to call its revised inputs the ones that were filed.
        raise InputError(
            "An amendment cannot become a draft. Leave out --draft to amend it again.", code="invalid-option"
        )
    edited = open_edited(Path(workbook))
    remarks = _reconcile(edited, old)
    edits = find_edits(edited)
    carrier = Carrier(Draft(old.filing), old.figures, reason)
    carrier.carry(edits.typed)
    left = [*carrier.left, *edits.left]
    if not carrier.carried:
        found = "no edit that can be carried over" if left else "no edits that the filing lacks"
        raise InputError(
            f"{edited.file} has {found}, so nothing was written.",
            *map(str, left),
            *remarks,
            code="no-edits",
            about=Source(edited.file),
        )
    with new_folder(target) as trial:
        new = _write_draft(carrier, trial, terms) if draft else _write_amendment(carrier, trial, reason, terms)
        _confirm(carrier.carried, new, terms.get("overrides") or {}, edited.file)
        _note_left_behind(trial, edited.file, left)
    return BroughtBack(calculate(target), carried=carrier.carried, left=left, remarks=[*remarks, *carrier.remarks])


def _is_given(term: object) -> bool:
    """Whether a term is given. A cap of 0 is."""
    return bool(term) if isinstance(term, bool | Sized) else term is not None


def _reconcile(edited: EditedWorkbook, calculation: Calculation) -> list[str]:
    """Refuses another filing's workbook, and says so if it is this one's from other inputs."""
    built, identity, figures = edited.built.filing, calculation.outline.identity, calculation.figures
    theirs, ours = (f"{side.state} {side.filing_id} ({side.line})" for side in (built, identity))
    if theirs != ours:
        raise InputError(
            f"{edited.file} is the workbook of another filing: it is for {theirs}, and this is {ours}.",
            code="other-workbook",
            about=Source(edited.file),
        )
    if built.fingerprint == identity.fingerprint:
        return []
    given = {
        c[2]: c[3] for sheet in edited.built.sheets for c in sheet.cells if len(c) == 4 and isinstance(c[3], float)
    }
    moved = [
        f"{key} is now {figure}"
        for key, was in given.items()
        if (figure := figures.get(key)) is not None and figure.source and not is_same_number(figure.value, was)
    ]
    named = moved[:_MOST_NAMED]
    if len(moved) > _MOST_NAMED:
        named.append(f"{len(moved) - _MOST_NAMED:,} more")
    examples = f" ({'; '.join(named)})" if named else ""
    return [
        f"{edited.file} was built from older or other inputs than the filing now has{examples}. They are reconciled: "
        "the filing's inputs stand, and only the cells edited since the build are carried over. "
        "The results may therefore differ from the workbook's."
    ]


def _write_draft(carrier: Carrier, target: Path, terms: Mapping[str, Any]) -> Calculation:
    draft = carrier.draft
    start_as_draft(draft)
    keep_adopting(draft, target)
    for key, value in {"date": terms.get("date"), **(terms.get("overrides") or {})}.items():
        if value or key != "date":
            draft.set(key, value)
    if keep_pooling(draft, target, carrier.tables):
        carrier.remarks.append(
            "The new filing pools the same shared data. A selection that you edited is now the state's own, so the "
            "countrywide figures do not follow it as they did in the workbook. To move them, edit the shared settings."
        )
    in_one_workbook = any(place.sheet for places in draft.filing.files.places.values() for place in places)
    write_folder(draft, target, workbook=in_one_workbook)
    return calculate(target)


def _write_amendment(carrier: Carrier, target: Path, reason: str, terms: Mapping[str, Any]) -> Calculation:
    filing = carrier.draft.filing
    settings = changed_settings(filing.written, carrier.draft.settings)
    names = set(carrier.tables)
    for name, source in filing.settings.triangles.items():
        # A triangle is written as it was read. It stands in for the rows of an extract that has a name of its own,
        # but it takes the place of any other, and so of the premium that was drawn from that one.
        if name in names and slug(Path(source.file).stem) in ("", name):
            settings[f"triangles.{name}"] = None
            if source.premium:
                names.add(filing.files.specs[name].dated_like)
    specs = filing.files.specs
    settings |= {sent.setting: None for name in names if name in specs and (sent := specs[name].as_sent)}
    tables = {name: csv_bytes(carrier.draft.tables[name]) for name in sorted(names)}
    overrides = settings | dict(terms.get("overrides") or {})
    return amend(filing.folder, target, reason=reason, **{**terms, "overrides": overrides, "tables": tables})


def _confirm(carried: Sequence[Carried], new: Calculation, overrides: Mapping[str, object], file: str) -> None:
    """Refuse an edit that the new filing does not have, since a line may read a cell in a way that we cannot see."""
    missed = [
        f"{edit.cell}: {edit.new} was written for {edit.old.id}, but the new filing has {figure}."
        for edit in carried
        if (figure := new.figures.get(edit.old.id)) is not None
        and figure.value != edit.new.value
        and edit.into not in overrides
    ]
    if missed:
        raise InputError(
            *missed,
            "Nothing was written. Undo that edit in the workbook, and make it in the filing's files.",
            code="edit-not-carried",
            about=Source(file),
        )


def _note_left_behind(target: Path, file: str, left: Sequence[LeftBehind]) -> None:
    """List the edits that were not carried over in the new filing.yaml, where they outlast the terminal."""
    if left:
        lines = [f"These edits in {file} were not carried over:", *(f"- {edit}" for edit in left)]
        with (target / FILING_FILE).open("a", encoding="utf-8") as settings:
            settings.write("\n" + "".join(f"# {' '.join(tidy(line).split())}\n" for line in lines))
