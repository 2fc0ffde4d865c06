"""An amendment's limits on each class, each territory and the two together, met through the relativities."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.amendment.limits import held, room_under, tightest
from filing_gen.amendment.revision import FinerChanges, Terms
from filing_gen.figures import FACTOR, Figure, Format, Scope, maximum, minimum, product, weighted_average
from filing_gen.inputs import InputError, Limit
from filing_gen.inputs.values.codes import level_ids
from filing_gen.steps.relativities import Variable

from .review import CoverageIndication

ByLevel = Mapping[str, Figure]
_TERRITORY = re.compile("territor|zone")


@dataclass(frozen=True)
class Limited:
    """A coverage's `chosen` relativities and the `relativities` within the limits, by variable.

    `effect` is that of the limits on its average rate, and `base_move` the proposed base rate over the current one.
    """

    base_move: Figure
    chosen: Mapping[str, ByLevel]
    relativities: Mapping[str, ByLevel]
    effect: Figure


def level_of(key: str, variable: Variable) -> str:
    """The limit that a variable comes under: territory or class."""
    if variable.settings.limited_as:
        return variable.settings.limited_as
    # Filings without that setting rely on this default.
    return "territory" if _TERRITORY.search(key) else "class"


def refuse_idle_limits(reviews: Mapping[str, CoverageIndication], terms: Terms) -> None:
    """Refuse a limit that has no relativities to act on."""
    levels = {level_of(key, variable) for review in reviews.values() for key, variable in review.variables.items()}
    for level, limit in (("territory", terms.territory), ("class", terms.classes), ("combined", terms.combined)):
        if limit and not (level in levels or (levels and level == "combined")):
            what = "rating variable" if level == "combined" else level
            raise InputError(
                f"this filing has no relativities by {what} to limit",
                code="idle-limit",
                key=f"amendment.limits.{level}",
            )


def hold_relativities(
    scope: Scope, review: CoverageIndication, chosen: Mapping[str, ByLevel], base_move: Figure, terms: Terms
) -> Limited:
    """The relativities within the limits, held one variable after another.

    The base rate stays, so what a limit takes is not made up elsewhere.
    """
    variables = review.variables
    relativities = dict(chosen)
    lowest = highest = base_move
    for key, variable in variables.items():
        own = terms.territory if level_of(key, variable) == "territory" else terms.classes
        limit = tightest(
            room_under(own, [_apart_from(key, variables, relativities, base_move) - 1]),
            room_under(terms.combined, [lowest - 1, highest - 1]),
        )
        if limit:
            relativities[key] = _hold(scope(key, variable.name), variable, chosen[key], limit)
        moves = _moves(variable, relativities[key]).values()
        lowest, highest = lowest * minimum(*moves), highest * maximum(*moves)
    effect = product(
        _average_move(v, relativities[key]) / _average_move(v, chosen[key]) for key, v in variables.items()
    )
    return Limited(base_move, chosen, relativities, scope.put("effect", effect, "effect", FACTOR))


def _hold(scope: Scope, variable: Variable, chosen: ByLevel, limit: Limit) -> ByLevel:
    places, ids = variable.settings.places, level_ids(chosen)
    return {
        level: scope(ids[level], level).put(
            "relativity", held(factor, variable.current[level], limit, places), "relativity", Format(places)
        )
        for level, factor in chosen.items()
    }


def _moves(variable: Variable, relativities: ByLevel) -> ByLevel:
    return {level: relativities[level] / current for level, current in variable.current.items()}


def _average_move(variable: Variable, relativities: ByLevel) -> Figure:
    """Weighted as the variable's off-balance is: by premium, or by exposure at the current relativities."""
    weights = variable.premium or {v: variable.exposures.get(v, 1) * now for v, now in variable.current.items()}
    return weighted_average(_moves(variable, relativities).values(), weights.values())


def _apart_from(
    key: str, variables: Mapping[str, Variable], relativities: Mapping[str, ByLevel], base_move: Figure
) -> Figure:
    """What the base rate and, on average, the other variables do to every level of one variable."""
    return product([base_move, *(_average_move(v, relativities[k]) for k, v in variables.items() if k != key)])


def finer_changes(
    reviews: Mapping[str, CoverageIndication], limited: Mapping[str, Limited], achieved: Mapping[str, Figure]
) -> FinerChanges:
    """Each level's change, and the ends of the range for any one risk. A coverage with no variables is one class."""
    changes: dict[str, dict[str, Figure]] = {"territory": {}, "class": {}, "combined": {}}
    for coverage, review in reviews.items():
        if (own := limited.get(coverage)) is None:
            for each in changes.values():
                each[review.name] = achieved[coverage]
            continue
        moves = {key: _moves(variable, own.relativities[key]) for key, variable in review.variables.items()}
        for key, variable in review.variables.items():
            rest = _apart_from(key, review.variables, own.relativities, own.base_move)
            for level, move in moves[key].items():
                changes[level_of(key, variable)][f"{review.name}, {variable.name} {level}"] = rest * move - 1
        for word, end in (("least", minimum), ("most", maximum)):
            ends = [end(*move.values()) for move in moves.values()]
            changes["combined"][f"{review.name}, the levels that move {word}"] = product([own.base_move, *ends]) - 1
    bases = []
    if any(len(review.variables) > 1 for review in reviews.values()):
        bases.append("on average over the other rating variables")
    if any(review.settings.rates.fee for review in reviews.values()):
        bases.append("apart from any fee")
    territory = "territory" if changes["territory"] else "rating cell"
    return FinerChanges(changes, territory, " and ".join(bases))
