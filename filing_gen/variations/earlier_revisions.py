"""A filing's earlier revisions, whose results an amendment has to report."""

from contextlib import suppress

from filing_gen.amendment.original import (
    enter_earlier_amendment,
    enter_original,
    read_original,
    read_revision,
    revision_layers,
)
from filing_gen.comparison import revised_inputs
from filing_gen.figures import FilingError, Scope
from filing_gen.inputs import Filing, FilingSettings

from .variation import Variation


def recall_earlier(filing: Filing[FilingSettings], scope: Scope) -> None:
    """Name what was first filed, if the amendment has inputs of its own, and what each earlier amendment came to."""
    original = read_original(filing)
    inputs = [given for given in revised_inputs(original, filing) if not given.is_term] if original else []
    if original and any(given.can_move_figures for given in inputs):
        result = Variation(original, strict=False).calculate()
        revision, figures = result.circular.revision, result.ledger.figures
        selectable = {**original.selections, **filing.selections}
        reselected = [figures[i.key] for i in inputs if i.key in selectable and i.key in figures]
        enter_original(scope, revision.coverages, revision.filed, reselected)
    for number, layer in enumerate(revision_layers(filing)[1:-1], 1):
        # Its terms may no longer be attainable on today's data, which is no reason to refuse the later amendment.
        with suppress(FilingError):
            circular = Variation(read_revision(filing, layer.folder), strict=False).calculate().circular
            enter_earlier_amendment(scope, number, circular.revision.final.statewide_change)
