"""The whole calculation of an adoption, in order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from filing_gen.amendment.revision import Revision
from filing_gen.figures import CHANGE, Figure, Scope
from filing_gen.inputs.values.codes import code_ids
from filing_gen.steps.book import (
    BOOK,
    Impact,
    PolicyBook,
    RateInformation,
    measure_impact,
    note_rules_without_book,
    premium_information,
    read_book,
)

from .constant import work_out_constants
from .experience import OwnExperience, review_experience
from .loss_costs import read_loss_costs
from .multiplier import ExpenseSupport, read_support, warn_of_no_support, work_out
from .pricing import FiledRates, MeasuredPremium, RatingBasis, at_formula, revise_rates
from .rates import RateParts, current_rates
from .settings import AdoptionFiling
from .terms import RateSegment, form_groups
from .weights import read_weights

if TYPE_CHECKING:
    from filing_gen.rating.manual import Manual


@dataclass(frozen=True)
class Adoption:
    """A calculated adoption. There is an `impact` only with a book. `changes` are each multiplier's, by segment.

    Where an amendment gives a multiplier's coverages their own, `apart` has each coverage's change, likewise.
    """

    basis: RatingBasis
    support: ExpenseSupport
    experience: OwnExperience | None
    revision: Revision[FiledRates]
    changes: Mapping[RateSegment, Figure]
    impact: Impact | None
    overall: RateInformation
    by_company: Mapping[str, RateInformation]
    apart: Mapping[RateSegment, Mapping[str, Figure]]

    @property
    def manual(self) -> RateParts:
        """The loss costs and the multipliers' workings."""
        return self.basis.manual

    @property
    def final(self) -> FiledRates:
        """What is filed, with any amendment."""
        return self.revision.final.detail


def review(filing: AdoptionFiling, scope: Scope) -> Adoption:
    """Calculate the multipliers, the rates and their impact."""
    settings = filing.settings
    manuals: Sequence[Manual] = ()
    if settings.rating:
        from filing_gen.steps.rating.priced_by import pricing_manuals

        manuals = pricing_manuals(filing, scope, settings.minimum_premium)
    costs, support = read_loss_costs(filing, scope, manuals), read_support(filing, scope)
    groups = form_groups(settings.multiplier, costs)
    multipliers = [work_out(scope, settings.multiplier, group, support) for group in groups]
    warn_of_no_support(filing, scope, multipliers)
    book = None if settings.rating else _read_book(filing, scope, RateParts(settings, costs, multipliers, {}))
    if filing.optional_table(BOOK.names) is None:
        note_rules_without_book(scope, settings)
    constants = work_out_constants(scope, settings.multiplier, multipliers, costs, book)
    manual = RateParts(settings, costs, multipliers, constants)
    current, given = current_rates(scope, manual), None
    if settings.rating:
        from .given_manual import open_manuals

        given, book = open_manuals(filing, scope, manuals, manual, current)
    basis = RatingBasis(manual, current, book, None if book else read_weights(filing, scope, manual), given)

    revision = revise_rates(filing, scope, basis)
    final = revision.final.detail
    if given and final.rating_manual:
        given.check_adopted(revision.filed.detail.multipliers)
        given.warn_of_replaced(scope, revision.filed.detail.rating_manual or final.rating_manual)
    changes = {
        own.group.segment: own.group.scope(scope).rounded(
            "change", final.selected[own.group.segment] / own.current - 1, "change in the multiplier", CHANGE
        )
        for own in multipliers
    }
    indicated = at_formula(scope, basis, revision.filed.detail, final)
    impact, overall, by_company = _impact(filing, scope, final.measured, indicated)
    experience, apart = review_experience(filing, scope), _changes_apart(scope, manual, final)
    return Adoption(basis, support, experience, revision, changes, impact, overall, by_company, apart)


def _changes_apart(scope: Scope, manual: RateParts, final: FiledRates) -> dict[RateSegment, dict[str, Figure]]:
    """The change in each coverage's multiplier, for the groups whose rate pages do not all use the selected one."""
    apart = {}
    for own in manual.multipliers:
        at, segment = own.group.scope(scope), own.group.segment
        in_force = {name: final.multipliers[segment._replace(coverage=name)] for name in own.group.coverages}
        if any(multiplier.value != final.selected[segment].value for multiplier in in_force.values()):
            apart[segment] = {
                name: at(manual.costs.coverage_ids[name], name).rounded(
                    "multiplier_change", multiplier / own.current - 1, "change in the multiplier", CHANGE
                )
                for name, multiplier in in_force.items()
            }
    return apart


def _read_book(filing: AdoptionFiling, scope: Scope, manual: RateParts) -> PolicyBook | None:
    costs = manual.costs
    book = read_book(
        filing,
        scope,
        levels=manual.levels,
        rated=[manual.book_key(company, key) for company in manual.companies for key in costs.rated],
        aliases={**costs.aliases, **manual.companies},
        noun="loss cost",
        unrated={manual.book_key(c, key): why for c in manual.companies for key, why in costs.unrated.items()},
    )
    if book is None:
        return None
    if costs.adopted and costs.adopted.listing.revises_factors and not book.has_proposed_factors:
        scope.warn(
            "the adopted filing also revises rating factors, and the book has no column "
            "'Proposed factor'. The impact leaves that revision out.",
            code="no-proposed-factor",
            source=book.table.source,
            values=[],
        )
    for name in manual.companies.values():
        if name not in book.companies:
            scope.warn(
                f"no row is for {name}, which therefore has no rate information.",
                code="company-not-in-book",
                source=book.table.source,
                values=[name],
            )
    return book


def _impact(
    filing: AdoptionFiling, scope: Scope, measured: MeasuredPremium, indicated: MeasuredPremium
) -> tuple[Impact | None, RateInformation, Mapping[str, RateInformation]]:
    by_company = {name: change for name, own in indicated.by_company.items() if (change := own.change)}
    if measured.premiums:
        impact = measure_impact(
            scope, measured.premiums, filing.settings, indicated=indicated.achieved, indicated_by_company=by_company
        )
        return impact, impact.overall, impact.by_company
    ids = code_ids(measured.by_company)
    each = {
        name: premium_information(scope(f"impact.company.{ids[name]}", name), own, by_company.get(name))
        for name, own in measured.by_company.items()
    }
    return None, premium_information(scope("impact"), measured.total, indicated.achieved), each if len(each) > 1 else {}
