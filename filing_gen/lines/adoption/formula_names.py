"""What a multiplier's ids mean in a user's formula, whether or not the coverages share the multiplier.

One form serves many states and years, and an amendment or a roll forward may set a coverage apart in any of them.
"""

from collections.abc import Mapping

from filing_gen.figures import Figure, Ledger, Scope

from .review import Adoption
from .terms import RateSegment


def name_for_formulas(scope: Scope, adoption: Adoption) -> None:
    """Gives each coverage's multiplier a name, and what all of a company's coverages share a name without theirs."""
    manual = adoption.manual
    for company in manual.companies:
        start = f"{scope.prefix}multiplier.{manual.company_ids[company] + '.' if company else ''}"
        own = {name: _figures(scope, adoption, RateSegment(company, name)) for name in manual.costs.places if name}
        for key in dict.fromkeys(key for figures in own.values() for key in figures):
            each = {
                f"{start}{manual.costs.coverage_ids[name]}.{key}": figures[key]
                for name, figures in own.items()
                if key in figures
            }
            scope.ledger.other_names |= each
            _name_for_all(scope.ledger, start + key, each, is_in_all=len(each) == len(own))


def _name_for_all(ledger: Ledger, name: str, each: Mapping[str, Figure], *, is_in_all: bool) -> None:
    shared = ledger.figures.get(name) or next(iter(each.values()))
    if is_in_all and all(figure.value == shared.value for figure in each.values()):
        ledger.other_names[name] = shared
    else:
        ledger.by_coverage[name] = each


def _figures(scope: Scope, adoption: Adoption, segment: RateSegment) -> dict[str, Figure]:
    """The figures of one coverage's multiplier as it is filed, by the ends of their ids."""
    own = adoption.manual.segments[segment]
    group, prefix = own.group.segment, own.group.scope(scope).prefix
    workings = [own.current, own.modification, *own.provisions.values(), own.provided, own.loss_ratio]
    workings += filter(None, [own.expense_multiplier, own.formula, *adoption.manual.charges(segment)])
    if own.variable:
        workings += [*own.variable.fixed.values(), own.variable.fixed_total, own.variable.loss_ratio]
    change = adoption.apart[group][segment.coverage] if group in adoption.apart else adoption.changes[group]
    filed = {"selected": adoption.final.multipliers[segment], "change": change}
    return {figure.id.removeprefix(prefix): figure for figure in workings} | filed
