"""How a new filing differs from the one that it starts from."""

import re
from collections.abc import Mapping
from typing import Any

from filing_gen.amendment.original import read_original
from filing_gen.checks.confirmations import is_confirmation, unconfirmed
from filing_gen.checks.leftovers import (
    Leftovers,
    is_states_table,
    is_within,
    is_yearly,
    record_start,
    samples_statements,
)
from filing_gen.figures import Figure, Source, add_months
from filing_gen.filing.line import find_line
from filing_gen.filing.past_changes import record_this_change
from filing_gen.inputs import Draft, Filing, FilingSettings, InputError
from filing_gen.inputs.bundled import state_names
from filing_gen.inputs.fingerprints import given_settings
from filing_gen.inputs.settings.common import STATE_CODE
from filing_gen.inputs.settings.layers import FOLDER_SETTINGS
from filing_gen.inputs.settings.letter import OF_ONE_REVISION
from filing_gen.inputs.settings.objections import OBJECTIONS
from filing_gen.tools.amend.requests import LEFT_OUT
from filing_gen.variations.variation import Variation


def start_as_draft(draft: Draft) -> None:
    """Make the copy a draft. With its layers merged, it no longer refers to other folders."""
    # What the answers to objections set is among the settings already.
    for key in (*FOLDER_SETTINGS, OBJECTIONS):
        draft.settings.pop(key, None)
    draft.set("status", "draft")
    for name, source in draft.filing.settings.triangles.items():
        if source.limit and name in draft.tables:
            draft.to_do(f"{name} has each claim capped at {source.limit:,}. Cap any losses that replace it likewise.")
    for key, selection in draft.filing.selections.items():
        if selection.amended:
            draft.settings["selections"][key]["amended"] = "true"


def move_a_year_on(draft: Draft, figures: Mapping[str, Figure]) -> list[str]:
    """Move the draft a year on, and give the tables that need new data."""
    filing, settings = draft.filing, draft.filing.settings
    for key, day in (("date", settings.date), ("trend_date", settings.trend_date)):
        draft.set(key, add_months(day, 12))
    draft.set("effective_date", settings.effective_date and add_months(settings.effective_date, 12))
    draft.set("renewal_date", settings.renewal_date and add_months(settings.renewal_date, 12))
    _drop_judgments(draft, list(filing.selections))
    line = find_line(settings.line)
    if line.roll_forward is None:
        raise InputError(
            f"A filing for {line.title.lower()} cannot be rolled forward.",
            code="not-for-this-line",
            about=Source(key="line"),
        )
    if original := read_original(filing):
        draft.first_filed = Variation(original, strict=False).calculate().ledger.figures
    line.roll_forward(filing, figures, draft)
    record_this_change(draft, figures)
    _restate_years_left_out(draft)
    draft.set("confirmed", [name for name in settings.confirmed if _holds_for_good(filing, name)] or None)
    return [name for name in draft.tables if is_yearly(filing, name)]


def _restate_years_left_out(draft: Draft) -> None:
    """The reason that `amend` gives by default speaks of "the amendment", and next year's filing is none."""
    for group in (draft.settings, *_coverage_groups(draft)):
        reasons = group.get("leave_out") or {}
        for year, reason in reasons.items():
            if reason == LEFT_OUT:
                reasons[year] = f"It was left out when filing {draft.filing.settings.filing_id} was amended."


def _coverage_groups(draft: Draft) -> list[dict[str, Any]]:
    """The groups of settings that are each one coverage's own."""
    groups = (own for key in ("coverages", "for_coverage") for own in (draft.settings.get(key) or {}).values())
    return [own for own in groups if isinstance(own, dict)]


def _holds_for_good(filing: Filing[FilingSettings], confirmed: str) -> bool:
    """Whether a confirmation is kept for the next year. One of a warning or of a yearly value is not."""
    if is_confirmation(confirmed):
        return False
    names = (*dict(given_settings(filing.written)), *filing.files.places)
    return not any(is_yearly(filing, name) for name in names if is_within(name, confirmed))


def change_state(draft: Draft, state: str, state_name: str | None) -> list[str]:
    """Move the draft to another state, and give the tables that hold the old state's data."""
    if not re.fullmatch(STATE_CODE, state):
        raise InputError(f"found '{state}', expected a postal code of two letters", code="unknown-state", key="--state")
    name = state_name or state_names().get(state)
    if not name:
        raise InputError(
            f"{state} is not a known postal code, so give its name with --state-name",
            code="unknown-state",
            key="--state",
        )
    draft.set("state", state)
    draft.set("state_name", name)
    layers = draft.filing.layers
    own = {key for layer in layers if not layer.is_shared for key in layer.group("selections")}
    shared = {key for layer in layers for key in layer.group("selections")} - own
    _drop_judgments(draft, [key for key in draft.settings.get("selections", {}) if key not in shared])
    for key in ("confirmed", "leave_out", "for_coverage", "shortfall", "last_change", "earlier_changes"):
        draft.set(key, None)
    for group in _coverage_groups(draft):
        group.pop("leave_out", None)
    names = [name for name in draft.tables if is_states_table(draft.filing, name)]
    for name in names:
        draft.tables[name].is_shared = False
    return names


def drop_samples_statements(draft: Draft) -> None:
    """What a sample says of the checking of its data is not said of anyone else's."""
    if keys := list(samples_statements(draft.filing)):
        for key in keys:
            draft.set(key, None)
        draft.to_do(
            f"Say how your data was checked, under {' and '.join(keys)}. The sample's words are left out, and the "
            "letter says only that the data was reviewed but not audited."
        )


def note_what_was_copied(draft: Draft, given: list[str], *, rolled_forward: bool) -> None:
    """Record the finished draft's values, so that `check` can name those that are never replaced."""
    filing = draft.filing
    is_plain_copy = not rolled_forward and draft.settings["state"] == filing.settings.state
    if is_plain_copy and filing.settings.started_from and unconfirmed(filing, Leftovers(filing).warnings()):
        return  # A copy has the same leftovers, of the same filing.
    if draft.settings["state_name"] != filing.settings.state_name:
        given = [*given, "state_name"]
    draft.set("started_from", None)
    draft.set("started_from", record_start(draft, given=given, rolled_forward=rolled_forward))
    if not is_plain_copy:
        draft.to_do(
            "Replace each table and setting that filing-gen check names, or list it under confirmed in filing.yaml. "
            "Until then the filing builds only as a draft."
        )


def _drop_judgments(draft: Draft, selections: list[str]) -> None:
    """An amendment or a selection answers one state's data in one year."""
    draft.set("sample", None)
    draft.set("synthetic", None)
    draft.set("amendment", None)
    for key in OF_ONE_REVISION:
        draft.set(f"letter.{key}", None)
    for key in selections:
        if selection := draft.settings.get("selections", {}).pop(key, None):
            draft.dropped_selections[key] = selection
    if not draft.settings.get("selections"):
        draft.settings.pop("selections", None)
