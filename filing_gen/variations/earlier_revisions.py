"""Calculating a filing's earlier revisions, whose results an amendment has to report."""

from contextlib import suppress
from typing import Any

from filing_gen.amendment.limits import limits_by_level
from filing_gen.amendment.original import (
    enter_earlier_amendment,
    enter_original,
    read_original,
    read_revision,
    revision_layers,
)
from filing_gen.amendment.revised_inputs import revised_inputs
from filing_gen.checks.every_filing import prepare_checked
from filing_gen.figures import FilingError, Ledger, Scope
from filing_gen.filing.line import Circular, Line
from filing_gen.inputs import Filing, FilingSettings, InputError


def check_limits(filing: Filing[FilingSettings], line: Line[Any]) -> None:
    """Refuse a limit at a level that the line does not have."""
    for level in limits_by_level(filing.settings.amendment.limits) if filing.settings.amendment else ():
        if level not in ("coverage", *line.limit_levels):
            what = "class and territory" if level == "combined" else level
            raise InputError(f"amendment.limits.{level}: this line has no changes by {what} to limit")


def prepare_alone(filing: Filing[FilingSettings], line: Line[Any]) -> tuple[Circular, Ledger]:
    """One revision's calculation, in a ledger of its own and without the results of those before it."""
    ledger = Ledger(dict(filing.setting_figures))
    return prepare_checked(line, filing, Scope(ledger, filing.selections)), ledger


def recall_earlier(filing: Filing[FilingSettings], line: Line[Any], scope: Scope) -> None:
    """Name what was first filed, if the amendment has inputs of its own, and what each earlier amendment came to."""
    original = read_original(filing)
    inputs = revised_inputs(original, filing) if original else []
    if original and any(given.can_move_figures for given in inputs):
        circular, ledger = prepare_alone(original, line)
        selectable = {**original.selections, **filing.selections}
        reselected = [ledger.figures[i.key] for i in inputs if i.key in selectable and i.key in ledger.figures]
        enter_original(scope, circular.revision.coverages, circular.revision.filed, reselected)
    for number, layer in enumerate(revision_layers(filing)[1:-1], 1):
        # Its terms may no longer be attainable on today's data, which is no reason to refuse the later amendment.
        with suppress(FilingError):
            circular, _ = prepare_alone(read_revision(filing, layer.folder), line)
            enter_earlier_amendment(scope, number, circular.revision.final.statewide_change)
