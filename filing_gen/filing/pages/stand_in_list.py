"""The appendix's tables of stand-ins: a row for each basis, since one basis may serve a thousand figures."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby, takewhile

from filing_gen.amendment.revision import Revision
from filing_gen.document import Kind, Outline, Table
from filing_gen.figures import Figure, Origin, walk
from filing_gen.figures.operations import SAME

_ORIGINS = (Origin.SUPPLIED, Origin.RECONSTRUCTED)
_OTHER_PAGES = {Kind.LETTER: "cover letter", Kind.SUMMARY: "summary", Kind.MANUAL: "manual"}


def stand_in_tables(figures: Iterable[Figure], outline: Outline | None) -> dict[Origin, Table]:
    """The supplied figures and the reconstructed ones. Either table may have no rows."""
    labels: dict[Origin, dict[str, dict[str, None]]] = {origin: defaultdict(dict) for origin in _ORIGINS}
    for figure in figures:
        is_second_name = figure.operation is SAME and figure.operands[0].origin is figure.origin
        if figure.origin in _ORIGINS and not is_second_name:
            labels[figure.origin][figure.note][figure.listed_as or figure.label] = None
    columns = ["Figures", "Source and treatment"]
    rows = {
        origin: {basis: [_name(list(own)), basis] for basis, own in by_basis.items()}
        for origin, by_basis in labels.items()
    }
    if outline and any(rows.values()):
        columns += ["Shown in", "Enters the overall change"]
        shown, behind = _where_shown(outline), _behind_the_change(outline)
        for basis, row in (item for by_basis in rows.values() for item in by_basis.items()):
            row += [shown.get(basis, "No table"), "Yes" if basis in behind else "No"]
    return {origin: Table(columns, list(by_basis.values())) for origin, by_basis in rows.items()}


def _name(labels: Sequence[str]) -> str:
    """What the labels start with in common, what they end with, and how many there are.

    >>> _name(["Wind, 2018, normal losses", "Wind, 2018, excess ratio", "Wind, 2019, normal losses"])
    'Wind: normal losses; excess ratio (3 figures)'
    """
    if len(labels) == 1:
        return labels[0]
    words = [[part for part in label.split(", ") if not re.search(r"\d", part)] or [label] for label in labels]
    shared = takewhile(lambda parts: len(set(parts)) == 1, zip(*(own[:-1] for own in words), strict=False))
    subject, items = ", ".join(parts[0] for parts in shared), "; ".join(dict.fromkeys(own[-1] for own in words))
    name = f"{subject}: {items}" if subject else items[0].upper() + items[1:]
    return f"{name} ({len(labels):,} figures)"


def _where_shown(outline: Outline) -> dict[str, str]:
    """By basis, the pages whose tables hold such a figure."""
    places: dict[str, dict[str, None]] = defaultdict(dict)
    for section_title, pages in [("", outline.front), *((own.title, own.pages) for own in outline.sections)]:
        for page in pages:
            place = outline.numbers.get(page.key) or _OTHER_PAGES.get(page.kind) or section_title.lower()
            for table in (table for table in page.tables() if table.has_stand_in):
                for figure in table.figures():
                    if figure.origin in _ORIGINS:
                        places[figure.note][place] = None
    return {basis: _in_runs(list(own)) for basis, own in places.items()}


def _in_runs(places: Sequence[str]) -> str:
    """Exhibit numbers, with three or more in a row given as a range.

    >>> _in_runs(["B1", "B2", "B3", "C4", "C5", "manual"])
    'B1–B3, C4, C5, manual'
    """

    def run_of(entry: tuple[int, str]) -> object:
        number = re.fullmatch(r"([A-Z])(\d+)", entry[1])
        return (number[1], int(number[2]) - entry[0]) if number else entry

    runs = [[place for _, place in run] for _, run in groupby(enumerate(places), key=run_of)]
    text = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)
    return text[0].upper() + text[1:]


def _behind_the_change(outline: Outline) -> set[str]:
    """The bases of the stand-ins that the statewide change rests on."""
    revision = outline.shared["revision"]
    assert isinstance(revision, Revision)
    return {figure.note for figure in walk([revision.final.statewide_change]) if figure.origin in _ORIGINS}
