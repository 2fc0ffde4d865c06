"""The last page: what in the filing is judgment, what stands in for data, and which inputs it was built from."""

import hashlib
from collections.abc import Mapping
from itertools import groupby

from filing_gen.document import Kind, Page, Prose, Table
from filing_gen.figures import Figure, Ledger, Origin
from filing_gen.figures.operations import SAME
from filing_gen.inputs import Filing, FilingSettings

from .amending.flat_settings import describes_the_document, flat_settings


def record_page(filing: Filing[FilingSettings], ledger: Ledger) -> Page:
    # An amendment's as-filed figures would list everything twice.
    figures = {key: figure for key, figure in ledger.figures.items() if not key.startswith("filed.")}
    selected = [f for f in figures.values() if f.origin is Origin.SELECTED]
    rows = [[figure.label, figure.note, figure.calculated, figure] for figure in selected]
    context = {
        "selections": Table(["Figure", "Reason", "Calculated", "Selected"], rows, explains_selections=True),
        "supplied": _stand_ins(figures, Origin.SUPPLIED),
        "reconstructed": _stand_ins(figures, Origin.RECONSTRUCTED),
        "fingerprint": fingerprint(filing, figures),
        "stale": list(ledger.stale.values()),
    }
    return Page("record", "Record of selections and inputs", [Prose("shared/record.html", context)], kind=Kind.RECORD)


def _stand_ins(figures: Mapping[str, Figure], origin: Origin) -> Table:
    """One row for each basis, since a table of them may hold thousands."""
    found = [
        figure
        for figure in figures.values()
        if figure.origin is origin and not (figure.operation is SAME and figure.operands[0].origin is origin)
    ]
    rows = []
    for basis, run in groupby(sorted(found, key=lambda figure: figure.note), key=lambda figure: figure.note):
        first, *others = run
        rows.append([f"{len(others) + 1:,} figures, such as: {first.label}" if others else first.label, basis])
    return Table(["Figures", "Basis"], rows)


def fingerprint(filing: Filing[FilingSettings], figures: Mapping[str, Figure]) -> str:
    """Of the values given, not of the files' bytes, so saving a table in another form does not change it."""
    given = sorted(f"{f.id}={f.value.normalize():f}" for f in figures.values() if f.origin is not Origin.COMPUTED)
    options = flat_settings(filing.settings).items()
    given += sorted(f"{k}={v}" for k, v in options if isinstance(v, str) and not describes_the_document(k))
    return hashlib.sha256("\n".join(given).encode()).hexdigest()[:32]
