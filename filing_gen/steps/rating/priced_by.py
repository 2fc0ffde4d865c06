"""The manuals that a filing is priced by, and the pages that it makes of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from filing_gen.amendment.vocabulary import is_territory
from filing_gen.document import Page, Table
from filing_gen.figures import Figure, Scope, slug
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.schema import heading_key
from filing_gen.rating.in_filing import read_manuals
from filing_gen.rating.keys import KeyKind
from filing_gen.rating.manual import Manual, Step
from filing_gen.rating.tables import RatingTable
from filing_gen.steps.book import BookSettings, MinimumPremium, PolicyBook, Premiums, policy_values, read_book_for
from filing_gen.steps.book.plan import minimum_steps

from .differences import moved_tables
from .example_table import EXAMPLES
from .examples import example_pages, read_examples
from .other_insurers import able_to_rate, examples_table, insurers_page, other_manuals, read_insurers
from .pages import as_filed, manual_pages


def pricing_manuals(
    filing: Filing[FilingSettings], scope: Scope, minimum: MinimumPremium | None
) -> tuple[Manual, Manual]:
    """The current manual and the proposed one. A `minimum` premium in the settings is one of their steps."""
    current, proposed = read_manuals(filing, scope)
    if minimum is None:
        return current, proposed
    (was,), (now,) = minimum_steps(minimum, is_proposed=False), minimum_steps(minimum, is_proposed=True)
    old, new = ([step for step in own.policy if _is_like(step, was)] for own in (current, proposed))
    if len(old) == len(new) == 1 and _amount(old[0]) == _amount(was) and _amount(new[0]) in map(_amount, (was, now)):
        return _with_amount(current, old[0], was), _with_amount(proposed, new[0], now)
    if own := [step for step in (*proposed.policy, *current.policy) if step.action == "at_least"]:
        text = (
            f"the manual has a minimum of its own, in the step {own[0].name}. Both apply, so the higher one prevails."
        )
        scope.warn(text, code="two-minimums", key="minimum_premium", values=[own[0].name])
    return replace(current, policy=(*current.policy, was)), replace(proposed, policy=(*proposed.policy, now))


def _with_amount(manual: Manual, own: Step, given: Step) -> Manual:
    return replace(manual, policy=tuple(replace(own, value=given.value) if s is own else s for s in manual.policy))


def _is_like(step: Step, other: Step) -> bool:
    return (slug(step.name), step.action, step.when) == (slug(other.name), other.action, other.when)


def _amount(step: Step) -> Decimal | None:
    return step.value.value if isinstance(step.value, Figure) else None


def warn_of_unmeasured(scope: Scope, unmeasured: Sequence[str]) -> None:
    """Warn of whatever moves premium in the manuals, but that the change cannot allow for without a book."""
    if unmeasured:
        text = f"there is no book, so the change does not allow for {'; '.join(unmeasured)}. Give a book to measure it."
        scope.warn(text, code="manual-not-measured", key="rating", values=unmeasured)


def read_book_under(
    filing: Filing[FilingSettings],
    scope: Scope,
    current: Manual,
    proposed: Manual,
    tables: Sequence[RatingTable] = (),
    companies: Mapping[str, str] | None = None,
) -> PolicyBook | None:
    """The book under the manuals. Its impact is shown by territory, and by the key of any of the `tables` of codes.

    `companies` has the names of a group's, by their keys.
    """
    territories = [key for table in proposed.tables.values() for key in table.columns if is_territory(key)]
    by_code = [table.columns[0] for table in tables if len(table.columns) == 1 and _has_only_codes(table)]
    used = {heading_key(heading) for heading in (*proposed.columns, *proposed.values_for(proposed.all_steps))}
    by = {heading_key(heading): heading for heading in (*territories[:1], *by_code) if heading_key(heading) in used}
    shown = [by[key] for key in by if key not in ("coverage", "company")]
    theirs = [heading for manual in other_manuals(filing).values() for heading in manual.columns]
    return read_book_for(filing, scope, current, proposed, by=shown, also=theirs, companies=companies)


def _has_only_codes(table: RatingTable) -> bool:
    return not table.lookup.interpolate and all(key.kind is KeyKind.CODE for row in table.rows for key in row.keys)


def pages_of_manuals(
    filing: Filing[Any], scope: Scope, current: Manual, final: Manual, premiums: Premiums | None
) -> tuple[Manual, list[Page], list[Page]]:
    """The final manual as it is filed, the exhibits on it, and its own pages. `premiums` are any book's under it."""
    limit, insurers = filing.settings.renewal_limit, read_insurers(filing, scope)
    on_examples = able_to_rate(scope, insurers, filing.optional_table(EXAMPLES.names))
    examples = read_examples(scope, filing, current, final, *(own.manual for own in on_examples))
    notes = ["These are the full premiums, before the limit at renewal."] if limit.cap or limit.floor else []
    exhibits = [*_sources_page(current, final), *example_pages(examples, current, final, notes)]
    exhibits += insurers_page(scope, insurers, examples_table(examples, on_examples), premiums, notes)
    pages = manual_pages(filing, current, final)
    if limit.cap or limit.floor:
        pages[0] = replace(pages[0], blocks=[*pages[0].blocks, _renewal_limit(filing.settings, final, premiums)])
    return as_filed(filing, current, final), exhibits, pages


def _renewal_limit(settings: BookSettings, final: Manual, premiums: Premiums | None) -> Table:
    """The rule for the limit at renewal. It is no step, since it rests on what a policy last paid."""
    is_in_cents = premiums.money.places if premiums else not any(step.places == 0 for step in final.all_steps)
    rule = (
        "The limit applies to the change from the premium last paid, until the policy reaches its full premium. It is "
        f"rounded to the {'cent' if is_in_cents else 'dollar'} toward that last premium, and prevails over every step."
    )
    return Table(
        ["Item", "Value"],
        policy_values(settings.model_copy(update={"minimum_premium": None})),
        "Limit at renewal",
        [rule],
    )


def _sources_page(current: Manual, final: Manual) -> list[Page]:
    """The exhibit that lists the manual's tables, with whether each changes and where its values come from."""
    moved = moved_tables(current, final)

    def row(table: RatingTable) -> list[str]:
        change = "New" if table.name not in current.tables else "Revised" if table in moved else "None"
        usual = "As written in the proposed manual" if table in moved else "The current manual"
        return [table.title, change, table.source or usual]

    rows = [row(table) for table in final.tables.values()]
    rows += [[table.title, "Withdrawn", "N/A"] for name, table in current.tables.items() if name not in final.tables]
    table = Table(["Table", "Change", "Source of its values"], rows)
    return [Page("rating.sources", "The manual's tables and their sources", [table])] if rows else []
