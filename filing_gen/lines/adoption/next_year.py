"""An adoption rolled forward: what it proposed becomes current."""

from collections.abc import Mapping
from typing import Any

from filing_gen.figures import Figure, Scope, slug
from filing_gen.inputs import Draft
from filing_gen.steps.book import BOOK
from filing_gen.steps.book.settings import FACTOR, PROPOSED_FACTOR

from .loss_costs import read_loss_costs
from .settings import AdoptionFiling
from .table_specs import CURRENT, LOSS_COSTS, REVISED
from .terms import form_groups


def roll_forward(filing: AdoptionFiling, figures: Mapping[str, Figure], draft: Draft) -> None:
    """Each multiplier and constant is written where it holds, and the revised loss costs become the current ones."""
    settings, costs = filing.settings, read_loss_costs(filing, Scope())
    draft.set("trend_date", None)
    _drop_current(draft.settings["multiplier"])
    for group in form_groups(settings.multiplier, costs):
        prefix, own = group.scope(Scope()).prefix, _group_at(draft.settings, group.path)
        own["current"] = f"{figures[prefix + 'selected'].value:f}"
        if constant := figures.get(f"{prefix}constant.selected"):
            own["current_constant"] = f"{constant.value:f}"
        for coverage in group.coverages if not group.segment.coverage else ():
            if apart := figures.get(f"{prefix}{slug(coverage)}.selected"):
                _group_at(own, ("coverages", coverage))["current"] = f"{apart.value:f}"
    if settings.minimum_premium:
        draft.set("minimum_premium.current", settings.minimum_premium.both[1])
        draft.set("minimum_premium.proposed", None)
    if table := filing.optional_table(LOSS_COSTS.names):
        for row in table.rows:
            draft.copy_cell(row, REVISED, to=CURRENT)
        draft.to_do("Enter the new circular's revised loss costs in loss_costs, and name it under circular.")
    elif costs.adopted and costs.adopted.step < costs.adopted.steps:
        draft.set("step", costs.adopted.step + 1)
        draft.to_do("The next step of the same circular is adopted. List adopts under confirmed if that is right.")
    else:
        draft.set("step", None)
        draft.to_do("Name the new circular under adopts. Until then, the last one's change is counted a second time.")
    if (book := filing.optional_table(BOOK.names)) and book.has(PROPOSED_FACTOR):
        draft.to_do(f"In the new book, {FACTOR} must be the factor that is then in force.")
    if settings.renewal_limit.cap or settings.renewal_limit.floor:
        draft.to_do("Current premium is taken at the full rates, though the limit at renewal may still hold a policy.")
    if _limits_rates(filing):
        draft.to_do("The amendment held some rates below or above loss cost × multiplier. Select those current rates.")


def _limits_rates(filing: AdoptionFiling) -> bool:
    limits = filing.settings.amendment and filing.settings.amendment.limits
    return bool(limits and (limits.territory or limits.classes or limits.combined))


def _drop_current(terms: dict[str, Any]) -> None:
    for key in ("current", "current_constant"):
        terms.pop(key, None)
    for group in ("companies", "coverages"):
        for own in terms.get(group, {}).values():
            _drop_current(own)


def _group_at(settings: dict[str, Any], path: tuple[str, ...]) -> dict[str, Any]:
    for key in path:
        settings = settings.setdefault(key, {})
    return settings
