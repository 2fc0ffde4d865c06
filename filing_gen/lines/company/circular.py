"""A company's filing: its coverages reviewed and priced, then set out in the order that a reviewer reads them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from string import ascii_uppercase
from typing import TYPE_CHECKING

from filing_gen.amendment.revision import RATES, Coverage, revise
from filing_gen.amendment.vocabulary import Vocabulary
from filing_gen.document import Page, Prose, Section
from filing_gen.figures import Figure, Scope
from filing_gen.filing.line import Circular
from filing_gen.inputs import Filing, InputError
from filing_gen.steps.book import impact_pages, key_ids, measure_impact, note_rules_without_book
from filing_gen.steps.conventions import adapt
from filing_gen.steps.expense.selected import Provisions
from filing_gen.steps.indication import check_review
from filing_gen.steps.relativities import layer_warnings
from filing_gen.steps.settings import IN_SETTINGS, refusals_for

from .countrywide.exhibits import countrywide_pages
from .countrywide.review import CountrywideReviews
from .exhibits import coverage_pages, expense_page, rate_pages
from .exhibits.summary import changes_table, memoranda, summary_page
from .exhibits.thousands import noted_in_thousands
from .fixed_levels import name_stale_levels
from .last_filing import LastFiling, changes_since, last_filing
from .last_ultimates import with_last_review
from .pricing import Priced, Program, combine, price
from .rates.policies import read_policies
from .rates.total_caps import refuse_unmet_caps
from .reading import Tables
from .review import CoverageIndication, provisions_of, review_coverage
from .settings import CompanySettings

if TYPE_CHECKING:
    from filing_gen.rating.manual import Manual

# S is a supplement's letter.
_LETTERS = ascii_uppercase.replace("S", "")
_MOST_COVERAGES = 20


def prepare(filing: Filing[CompanySettings], root: Scope) -> Circular:
    """Calculate the filing, and lay out its pages."""
    settings = filing.settings
    scope = adapt(root, rounding=settings.rounding, share_inputs=True)
    last = last_filing(filing)
    countrywide = CountrywideReviews(filing, scope)
    reviews, shared = _review_coverages(filing, scope, last, countrywide)
    name_stale_levels(root, filing, reviews)
    program = _program(filing, root, scope, reviews)
    filed = [_as_filed(key, review, program.volumes[key]) for key, review in reviews.items()]
    in_thousands = settings.amounts == "thousands"
    revision = revise(filing, root, filed, partial(price, program), vocabulary=_vocabulary(settings, program))
    priced = revision.final.detail
    for key, rate in priced.rates.items():
        if not rate.held:
            # An amendment's limits hold the levels to their caps too, and may leave less than the change applied.
            refuse_unmet_caps(reviews[key], revision.final.coverage_changes[key] if rate.limited else rate.target)
    _warn_of_rates(root, priced, settings)
    impact = measure_impact(root, priced.premiums, settings, indicated=program.indicated) if priced.premiums else None

    memos = [
        *memoranda(reviews, revision, shared, program, countrywide.by_coverage),
        *changes_since(filing, root, last),
    ]
    parts = [("Actuarial memorandum", memos)]
    for key, review in reviews.items():
        pages = coverage_pages(review, priced.rates.get(key), revision, shares_expense=review.provisions is shared)
        parts.append((review.name if settings.coverages else "Exhibits", pages))
    final_manual, manual_exhibits, manual_pages = _manual_pages(filing, root, program, priced)
    parts += [
        ("Countrywide experience", countrywide_pages(countrywide)),
        ("Expense and profit", expense_page(shared) if shared else []),
        ("Effect on policyholders", impact_pages(impact) if impact else []),
        ("The rating manual", manual_exhibits),
        ("Rate pages", manual_pages),
    ]
    used = [(title, pages) for title, pages in parts if pages]
    if in_thousands:
        every = [*reviews.values(), *(each.review for each in countrywide.by_coverage.values())]
        used = [(title, noted_in_thousands(pages, every)) for title, pages in used]
    changes = changes_table(program, revision, in_thousands=in_thousands)
    return Circular(
        summary=summary_page(program, changes, impact),
        sections=[Section(letter, title, pages) for letter, (title, pages) in zip(_LETTERS, used, strict=False)],
        revision=revision,
        letter=Prose(
            "company/letter.html", {"overall": program, "changes": changes, "has_rate_pages": bool(priced.rates)}
        ),
        title=settings.program,
        listings={"policies": impact.policies_csv} if impact else {},
        companies={key: name for name, key in key_ids(impact.by_company).items()} if impact else {},
        final_manual=final_manual,
    )


def _program(
    filing: Filing[CompanySettings], root: Scope, scope: Scope, reviews: Mapping[str, CoverageIndication]
) -> Program:
    """The coverages together, under any manuals that the filing names."""
    manuals = None
    if filing.settings.rating:
        from .rates.given_manual import open_manuals

        manuals, reviews = open_manuals(filing, root, reviews)
    return combine(scope, filing.settings.rounding, reviews, read_policies(filing, root, reviews, manuals), manuals)


def _manual_pages(
    filing: Filing[CompanySettings], scope: Scope, program: Program, priced: Priced
) -> tuple["Manual | None", list[Page], list[Page]]:
    """Any manual of its own as the filing files it, the exhibits on that, and the rate pages."""
    if not (filing.settings.rating and program.manuals and priced.manual):
        return None, [], rate_pages(program.reviews, priced.rates, filing.settings)
    from filing_gen.steps.rating.priced_by import pages_of_manuals

    from .rates.sources import with_sources

    final = with_sources(priced.manual, program.manuals.places, program.reviews, priced.rates)
    return pages_of_manuals(filing, scope, program.manuals.current, final, priced.premiums)


def _vocabulary(settings: CompanySettings, program: Program) -> Vocabulary:
    is_rounded = any(review.settings.rates.base or review.multiplier for review in program.reviews.values())
    vocabulary = replace(RATES, is_rounded=is_rounded or bool(settings.rating))
    if settings.minimum_premium:
        vocabulary = replace(vocabulary, step="limits, minimum premiums and rounding")
    if settings.amounts == "thousands":
        vocabulary = replace(vocabulary, weight=f"{vocabulary.weight}, in thousands")
    return vocabulary


def _as_filed(key: str, review: CoverageIndication, premium: Figure) -> Coverage:
    earned = review.indication.credibility
    return Coverage(key, review.name, premium, review.indicated, review.filed, earned.weight if earned else None)


def _warn_of_rates(scope: Scope, priced: Priced, settings: CompanySettings) -> None:
    for rate in priced.rates.values():
        for warning in (*rate.warnings, *layer_warnings(rate.variables, rate.relativities)):
            scope.warn(warning)
    if priced.rates and not priced.premiums:
        note_rules_without_book(scope, settings)


def _review_coverages(
    filing: Filing[CompanySettings], scope: Scope, last: LastFiling, countrywide: CountrywideReviews
) -> tuple[dict[str, CoverageIndication], Provisions | None]:
    """Each coverage's review, and the provisions for expense if there are coverages that share them."""
    settings, reviews, shared = filing.settings, {}, None
    if len(settings.coverages) > _MOST_COVERAGES:
        text = f"found {len(settings.coverages)}, expected at most {_MOST_COVERAGES}"
        raise InputError(text, code="too-many-coverages", source=IN_SETTINGS, key="coverages")
    for key, own in settings.of_coverages().items():
        at, tables = (
            (scope(key, own.name), Tables(filing, f"{key}_")) if settings.coverages else (scope, Tables(filing))
        )
        is_own = not settings.coverages or settings.coverages[key].expense.model_fields_set
        with refusals_for(settings.path_of(key)):
            if is_own or tables.own("expenses") or tables.own("unallocated_expense"):
                provisions = provisions_of(at, tables, own)
            else:
                provisions = shared = shared or provisions_of(scope, Tables(filing), settings)
        if own.uses_countrywide:
            tables = replace(tables, wider=countrywide.review(at, key, own, provisions))
        with refusals_for(settings.path_of(key)):
            reviews[key] = with_last_review(at, review_coverage(at, tables, key, own, provisions), last.ultimates)
    present = [key for key, review in reviews.items() if review.indication.present_rates]
    check_review(scope, settings, {r.years.table.file: r.years.days for r in reviews.values()}, with_complement=present)
    return reviews, shared
