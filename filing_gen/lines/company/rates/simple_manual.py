"""The manual that `rates` and `relativities` stand for: a base rate, times a table for each variable, plus a fee."""

from collections.abc import Mapping
from dataclasses import replace

from filing_gen.figures import Figure, constant
from filing_gen.filing.loss_costs import Key
from filing_gen.formulas import parse
from filing_gen.rating.manual import Manual, Step
from filing_gen.rating.tables import RatingTable
from filing_gen.steps.book.plan import exposure_steps, minimum_steps
from filing_gen.steps.rating.places import Place

from ..review import CoverageIndication
from ..settings import CompanySettings
from .feeding import CompanyManuals, CoveragePlaces, FedTable, Feed
from .manual import current_manual


def simple_manuals(settings: CompanySettings, reviews: Mapping[str, CoverageIndication]) -> CompanyManuals:
    """The current manual and the proposed one, which has the current rates until it is fed others."""
    steps, tables, places = list[Step](), dict[str, RatingTable](), {}
    for key, review in reviews.items():
        now, only = current_manual(review), (review.name,) if len(reviews) > 1 else ()
        start, fed, fee = Place("", len(steps)), {}, None
        steps.append(Step("Base rate", "start", now.base, only=only))
        for name, variable in review.variables.items():
            levels: dict[Key, Figure] = {(level,): relativity for level, relativity in variable.current.items()}
            table = RatingTable.of(f"table_{len(tables)}", [variable.name], levels, variable.name)
            tables[table.name] = table
            steps.append(Step(variable.name, "times", parse(table.name), only=only))
            feeds = {
                v: [Feed(Place(table.name, at), variable.settings.places)] for at, v in enumerate(variable.current)
            }
            fed[name] = FedTable(table.name, feeds)
        if now.fee or review.settings.rates.proposed_fee:
            fee = Place("", len(steps))
            steps.append(Step("Expense fee", "plus", now.fee or constant(0), only=only))
        places[key] = CoveragePlaces(only or ("",), {start: review.settings.rates.places}, fed, fee)
    names = tuple(review.name for review in reviews.values()) if len(reviews) > 1 else ()
    manual = Manual(settings.program, (), names, tables=tables)
    current, proposed = (
        replace(
            manual,
            steps=(*steps, *exposure_steps(is_proposed=is_proposed)),
            policy=minimum_steps(settings.minimum_premium, is_proposed=is_proposed),
        )
        for is_proposed in (False, True)
    )
    return CompanyManuals(current, proposed, places)
