"""Past loss cost changes, and the current package factors."""

from filing_gen.document import Column, Page, Table, day_label, heading_row
from filing_gen.document.numbering import Rows, numbered

from ..history import History, Levels
from ..review import Review
from ..terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL

_DETAIL = {
    GROUP_1: (
        "Rating group",
        "by rating group",
        "Specific: properties rated one by one. Class: those rated from the manual.",
    ),
    GROUP_2: ("Coverage", "by territory, symbol and coverage", ""),
    SPECIAL: ("Category", "by category", "[[special.definitions]] defines the categories."),
}


def history_pages(review: Review) -> list[Page]:
    columns = numbered(
        "Effective date", "Change", "Level index", ("Written on-level factor", "latest (3) ÷ (3)"), "Weight"
    )
    tables = []
    for key, history in review.histories.items():
        rows = _levels(history.statewide)
        if history.time_element:
            rows += [heading_row("Further changes to time element alone"), *_levels(history.time_element)]
        tables.append(Table(columns, rows, COVERAGES[key]))
    detail = [_detail_page(key, history) for key, history in review.histories.items() if history.detail]
    return [Page("history", "History of statewide loss cost changes", tables), *detail]


def _levels(levels: Levels) -> Rows:
    return [[day_label(day), level.change, level.index, level.factor, level.weight] for day, level in levels.items()]


def _detail_page(key: str, history: History) -> Page:
    noun, by, note = _DETAIL[key]
    names = sorted({name for revision in history.detail for name in revision.changes})
    labels = ["Effective date", *history.label_columns]
    rows: Rows = [[day_label(r.day), *r.labels, *(r.changes.get(name) for name in names)] for r in history.detail]
    fewer = key == SPECIAL and any(len(revision.changes) < len(names) for revision in history.detail)
    notes = [note, "The shorter rows are for the former categories, which were fewer and broader." * fewer]
    table = Table([*labels, *(Column(name, (noun,)) for name in names)], rows, notes=notes, stub=len(labels))
    return Page(f"{key}.history", f"History of changes {by}", [table], COVERAGES[key], landscape=key == SPECIAL)


def package_factor_page(review: Review) -> Page:
    policies, caps = review.policies, review.filing.settings.package_caps
    columns = [
        Column("Type of policy"),
        *(Column(name, ("Current implicit package factor",)) for name in COVERAGES.values()),
        *(Column(name, ("Cap",)) for name in ("Low", "High")),
    ]
    rows: Rows = [
        [policies.label(code), *(policies.factors[key][code] for key in COVERAGES), caps.low, caps.high]
        for code in policies.packages
    ]
    note = "The factors come from the latest package review. The caps apply to each coverage's indicated factors."
    return Page("package_factors", "Implicit package factors and their caps", [Table(columns, rows, notes=[note])])
