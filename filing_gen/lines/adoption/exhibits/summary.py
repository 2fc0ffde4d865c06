"""The cover letter and the summary."""

from filing_gen.document import Cell, Column, Page, Prose, Table, total_row
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import executive_summary
from filing_gen.steps.book import rate_information

from ..review import Adoption

_ENCLOSED = (
    "The summary, the calculation of the multiplier, the effect on policyholders, the loss costs and the rate pages."
)
_CREDIT = (
    "The company in this sample is made up, and its multiplier, experience and book of policies are synthetic. "
    "The loss costs are those of the sample that it adopts."
)


def cover_letter(adoption: Adoption) -> Prose:
    """The cover letter, in the insurer's voice."""
    context = {"adoption": adoption, "opening": "adoption/opening.html", "enclosed": _ENCLOSED, "credit": _CREDIT}
    return Prose("company/letter.html", {**context, "changes": _changes(adoption)})


def summary_page(adoption: Adoption) -> Page:
    """The multipliers, the impact by coverage, and the rate information."""
    weights = adoption.basis.weights
    has_premium = weights is None or bool(weights.premium)
    is_limited = adoption.impact and adoption.impact.capping
    notes = ["These are the full changes, before the limit at renewal."] if is_limited else []
    context = {
        "adoption": adoption,
        "multipliers": _multipliers(adoption),
        "changes": _changes(adoption),
        "information": rate_information(adoption.overall, adoption.by_company, notes) if has_premium else None,
    }
    return executive_summary("adoption/summary", context)


def _multipliers(adoption: Adoption) -> Table:
    """The table of multipliers, with a row for each coverage where an amendment sets them apart."""
    manual, final, rows = adoption.manual, adoption.final, Rows()
    for own in manual.multipliers:
        segment = own.group.segment
        if segment not in adoption.apart:
            name = own.group.name or "All coverages"
            rows.append([name, own.current, own.formula, final.selected[segment], adoption.changes[segment]])
        for coverage, change in adoption.apart.get(segment, {}).items():
            name = ", ".join(filter(None, [manual.companies[segment.company], coverage]))
            multiplier = final.multipliers[segment._replace(coverage=coverage)]
            rows.append([name, own.current, own.formula, multiplier, change])
    columns = [Column(label, ("Loss cost multiplier",)) for label in ("Current", "Formula", "Proposed")]
    return Table(["For", *columns, "Change"], rows)


def _changes(adoption: Adoption) -> Table:
    revision, weights = adoption.revision, adoption.basis.weights
    outcomes, has_premium = revision.history, weights is None or bool(weights.premium)
    headings = list(outcomes) if revision.is_amended else ["Rate impact"]

    def weight(figure: Cell) -> list[Cell]:
        return [figure] if has_premium else []

    rows: Rows = [
        [c.name, *weight(c.weight), *(outcome.coverage_changes.get(c.key) for outcome in outcomes.values())]
        for c in revision.itemized
    ]
    added = adoption.impact.on_policies if adoption.impact and rows else None
    rows += [["Added by minimum premiums and charges", added.current, *["N/A"] * len(outcomes)]] if added else []
    overall = [outcome.statewide_change for outcome in outcomes.values()]
    rows.append(total_row("All coverages", *weight(adoption.overall.premium.current), *overall))
    under = ("Rate impact",) if revision.is_amended else ()
    first = ["Coverage", "Written premium"] if has_premium else ["Coverage"]
    return Table([*first, *(Column(h, under) for h in headings)], rows)
