"""An adoption rolled forward: what it proposed becomes current."""

import copy
from contextlib import suppress
from typing import Any

from filing_gen.figures import Scope
from filing_gen.filing.roll_forward import (
    Roll,
    by_rules,
    clear,
    column_becomes_current,
    proposed_becomes_current,
    rates_off_the_formula_stay,
)
from filing_gen.inputs.values.codes import plain_code
from filing_gen.steps.book import BOOK
from filing_gen.steps.book.keys import KeyFinder, UnknownKeyError
from filing_gen.steps.book.settings import FACTOR, PROPOSED_FACTOR

from .loss_costs import read_loss_costs
from .settings import AdoptionSettings
from .table_specs import CURRENT, CURRENT_LIST, LOSS_COSTS, REVISED, REVISED_LIST, WITHDRAWN_CLASSES
from .terms import form_groups


def _carry_multipliers(roll: Roll[AdoptionSettings]) -> None:
    """Each multiplier and constant is written where it holds."""
    figures, draft = roll.figures, roll.draft
    _drop_current(draft.settings["multiplier"])
    costs = read_loss_costs(roll.filing, Scope())
    for group in form_groups(roll.settings.multiplier, costs):
        prefix, own = group.scope(Scope()).prefix, _group_at(draft.settings, group.path)
        apart = {
            coverage: multiplier
            for coverage in group.coverages
            if not group.segment.coverage
            and (multiplier := figures.get(f"{prefix}{costs.coverage_ids[coverage]}.selected"))
        }
        if len(apart) < len(group.coverages):
            own["current"] = f"{figures[prefix + 'selected'].value:f}"
        if constant := figures.get(f"{prefix}constant.selected"):
            own["current_constant"] = f"{constant.value:f}"
        for coverage, multiplier in apart.items():
            _group_at(own, ("coverages", coverage))["current"] = f"{multiplier.value:f}"


def _adopt_the_next(roll: Roll[AdoptionSettings]) -> None:
    """The next step of a circular that is phased in, or else a new circular."""
    adopted, draft = read_loss_costs(roll.filing, Scope()).adopted, roll.draft
    if REVISED_LIST in draft.tables:
        draft.tables[CURRENT_LIST] = copy.deepcopy(draft.tables[REVISED_LIST])
        draft.to_do(
            f"Put the bureau's new file in place of the table {REVISED_LIST}, and name it under "
            "bureau_files.revised.file, with its columns. Name the new circular under circular."
        )
    elif adopted is None:
        draft.to_do("Enter the new circular's revised loss costs in loss_costs, and name it under circular.")
    elif adopted.step < adopted.steps:
        draft.set("step", adopted.step + 1)
        draft.to_do("The next step of the same circular is adopted. List adopts under confirmed if that is right.")
    else:
        draft.set("step", None)
        draft.to_do("Name the new circular under adopts. Until then, the last one's change is counted a second time.")


def _recode_the_book(roll: Roll[AdoptionSettings]) -> None:
    """The policies of a withdrawn class are now in its successor, and those of a class with a new suffix have it."""
    costs, book = read_loss_costs(roll.filing, Scope()), roll.filing.optional_table(BOOK.names)
    roll.draft.remove_table(WITHDRAWN_CLASSES.names)
    if book is None or not (costs.successors or costs.former_codes):
        return
    if book.rest:
        roll.draft.to_do("The book may still have codes that the bureau has withdrawn. Give one with the new codes.")
        return
    finder = KeyFinder(costs.levels, costs.rated, costs.aliases, "loss cost")
    for row in book.rows:
        written = {column: row.text(column) for column in costs.columns if book.has(column)}
        with suppress(UnknownKeyError):  # A row that was left out, such as a total.
            key = finder.find(written)
            for column, code in zip(costs.columns, costs.successors.get(key, key), strict=True):
                if column in written and code and plain_code(code) != plain_code(written[column]):
                    roll.draft.set_cell(row, column, code)


def _remind_of_held_rates(roll: Roll[AdoptionSettings]) -> None:
    """Whatever makes next year's current premium other than loss cost × multiplier."""
    settings, draft = roll.settings, roll.draft
    if (book := roll.filing.optional_table(BOOK.names)) and book.has(PROPOSED_FACTOR):
        draft.to_do(f"In the new book, {FACTOR} must be the factor that is then in force.")
    if settings.renewal_limit.cap or settings.renewal_limit.floor:
        draft.to_do("Current premium is taken at the full rates, though the limit at renewal may still hold a policy.")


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


roll_forward = by_rules(
    clear("trend_date"),
    proposed_becomes_current("minimum_premium"),
    column_becomes_current(LOSS_COSTS.names, REVISED, CURRENT),
    _carry_multipliers,
    rates_off_the_formula_stay("manual.", "current."),
    _adopt_the_next,
    _recode_the_book,
    _remind_of_held_rates,
)
