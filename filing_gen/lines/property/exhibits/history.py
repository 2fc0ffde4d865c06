"""Past loss cost changes, and the current package factors."""

from filing_gen.document import Column, Page, Table, day_label
from filing_gen.document.numbering import Rows
from filing_gen.steps.on_level import levels_table

from ..history import LossCostHistory
from ..review import PropertyReview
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


def history_pages(review: PropertyReview) -> list[Page]:
    """The statewide changes, then those by group."""
    tables = [
        levels_table(
            {"": history.statewide, "Further changes to time element alone": history.time_element}, COVERAGES[key]
        )
        for key, history in review.histories.items()
    ]
    detail = [_detail_page(key, history) for key, history in review.histories.items() if history.detail]
    return [Page("history", "History of statewide loss cost changes", tables), *detail]


def _detail_page(key: str, history: LossCostHistory) -> Page:
    noun, by, note = _DETAIL[key]
    names = sorted({name for changes in history.detail.values() for name in changes})
    labels = ["Effective date", *history.label_columns]
    rows: Rows = [[day_label(day), *own, *map(changes.get, names)] for (day, own), changes in history.detail.items()]
    fewer = key == SPECIAL and any(len(changes) < len(names) for changes in history.detail.values())
    notes = [note, "The shorter rows are for the former categories, which were fewer and broader." if fewer else ""]
    table = Table([*labels, *(Column(name, (noun,)) for name in names)], rows, notes=notes, stub=len(labels))
    return Page(f"{key}.history", f"History of changes {by}", [table], COVERAGES[key], landscape=key == SPECIAL)


def package_factor_page(review: PropertyReview) -> Page:
    """The current factors, by type of policy and coverage."""
    policies, caps = review.policies, review.filing.settings.package_caps
    columns = [
        Column("Type of policy"),
        Column("Name"),
        *(Column(name, ("Current implicit package factor",)) for name in COVERAGES.values()),
        *(Column(name, ("Cap",)) for name in ("Low", "High")),
    ]
    rows: Rows = [
        [code, policies.names[code], *(policies.factors[key][code] for key in COVERAGES), caps.low, caps.high]
        for code in policies.packages
    ]
    note = "The factors come from the latest package review. The caps apply to each coverage's indicated factors."
    return Page(
        "package_factors", "Implicit package factors and their caps", [Table(columns, rows, notes=[note], stub=2)]
    )
