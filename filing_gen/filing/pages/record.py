"""The appendix: what in the filing is judgment, and what stands in for data that the filing lacks."""

import hashlib
from collections.abc import Collection, Iterable, Mapping

from filing_gen.document import Kind, Outline, Page, Prose, Table
from filing_gen.document.outline import RECORD
from filing_gen.document.table import STAND_IN_MARK
from filing_gen.figures import Figure, Ledger, Origin
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.settings.dotted_keys import describes_the_document, flat_settings

from .stand_in_list import stand_in_tables


def record_page(
    filing: Filing[FilingSettings], ledger: Ledger, outline: Outline | None = None, idle: Collection[Figure] = ()
) -> Page:
    """The only page that discusses stand-ins. Given the rest of the `outline`, it says where each is printed.

    `idle` are the selections that reach no result, which are listed apart.
    """
    figures = _current(ledger.figures)
    selected = [f for f in figures.values() if f.origin is Origin.SELECTED]
    stand_ins = stand_in_tables(figures.values(), outline)
    context = {
        "selections": _selections_table(figure for figure in selected if figure not in idle),
        "supplied": stand_ins[Origin.SUPPLIED],
        "reconstructed": stand_ins[Origin.RECONSTRUCTED],
        "idle_selections": _selections_table(idle) if idle else None,
        "mark": STAND_IN_MARK,
        "fingerprint": outline.identity.fingerprint if outline else fingerprint(filing, figures),
        "stale": list(ledger.stale.values()),
    }
    has_stand_ins = any(table.rows for table in stand_ins.values())
    title = "Appendix on selections and data" if has_stand_ins else "Appendix on selections"
    return Page(RECORD, title, [Prose("shared/record.html", context)], kind=Kind.RECORD)


def _selections_table(selected: Iterable[Figure]) -> Table:
    rows = [[figure.label, figure.note, figure.calculated, figure] for figure in selected]
    return Table(["Figure", "Reason", "Calculated", "Selected"], rows, explains_selections=True)


def fingerprint(filing: Filing[FilingSettings], figures: Mapping[str, Figure]) -> str:
    """A digest of the values given, not of the files' bytes, so saving a table in another form does not change it."""
    inputs = (figure for figure in _current(figures).values() if figure.origin is not Origin.COMPUTED)
    given = sorted(f"{figure.id}={figure.value.normalize():f}" for figure in inputs)
    options = flat_settings(filing.settings).items()
    given += sorted(f"{k}={v}" for k, v in options if isinstance(v, str) and not describes_the_document(k))
    return hashlib.sha256("\n".join(given).encode()).hexdigest()[:32]


def _current(figures: Mapping[str, Figure]) -> dict[str, Figure]:
    """Without an amendment's as-filed figures, which would list everything twice."""
    return {key: figure for key, figure in figures.items() if not key.startswith(("filed.", "phase."))}
