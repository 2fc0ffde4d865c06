"""The adoption filing: calculate, then lay out its sections."""

from functools import partial

from filing_gen.document import Section
from filing_gen.figures import Scope
from filing_gen.filing.line import Circular
from filing_gen.steps.book import impact_pages

from .exhibits.classes import new_and_withdrawn_pages
from .exhibits.multiplier import multiplier_pages
from .exhibits.rates import loss_cost_page, rate_pages, rates_csv
from .exhibits.summary import cover_letter, summary_page
from .exhibits.weights import weighted_pages
from .formula_names import name_for_formulas
from .review import review
from .settings import AdoptionFiling


def prepare(filing: AdoptionFiling, scope: Scope) -> Circular:
    """Calculate the filing and lay out its sections."""
    adoption = review(filing, scope)
    name_for_formulas(scope, adoption)
    impact = adoption.impact
    sections = [
        Section("A", "Loss cost multiplier", multiplier_pages(adoption)),
        Section("B", "Effect on policyholders", impact_pages(impact) if impact else weighted_pages(adoption)),
        Section("C", "Loss costs adopted", [loss_cost_page(adoption), *new_and_withdrawn_pages(adoption)]),
    ]
    given, final = adoption.basis.given, adoption.final.rating_manual
    if given and final:
        from filing_gen.steps.rating.priced_by import pages_of_manuals

        premiums = impact.premiums if impact else None
        final, exhibits, pages = pages_of_manuals(filing, scope, given.current, final, premiums)
        sections += [Section("D", "The rating manual", exhibits)] if exhibits else []
        sections.append(Section("E" if exhibits else "D", "Rate pages", pages))
    else:
        sections.append(Section("D", "Rate pages", rate_pages(adoption)))
    return Circular(
        summary_page(adoption),
        sections,
        adoption.revision,
        letter=cover_letter(adoption),
        title=filing.settings.program,
        listings={"rates": partial(rates_csv, adoption), **({"policies": impact.policies_csv} if impact else {})},
        final_manual=final,
        companies={adoption.manual.company_ids[key]: name for key, name in adoption.manual.companies.items() if key},
    )
