"""Where the values of an insurer's final manual come from, in words for its pages."""

from collections.abc import Mapping
from dataclasses import replace

from filing_gen.figures.names import capitalized, in_sentence
from filing_gen.rating.manual import Manual
from filing_gen.steps.rating.coverages import rated_by
from filing_gen.steps.rating.places import Place, with_tables
from filing_gen.steps.relativities import Variable

from ..review import CoverageIndication
from .base_rate import BaseRate
from .feeding import CoveragePlaces
from .manual import is_same

_METHODS = {
    "loss-ratio": ", as indicated by each level's loss ratio",
    "pure-premium": ", as indicated by each level's pure premium",
    "imported": ", as indicated by a model",
    "increased-limits": ", as indicated by the losses in each layer",
    "deductibles": ", as indicated by the losses that each deductible eliminates",
}


def with_sources(
    final: Manual,
    places: Mapping[str, CoveragePlaces],
    reviews: Mapping[str, CoverageIndication],
    rates: Mapping[str, BaseRate],
) -> Manual:
    """The final manual, where each table that the filing sets says how."""
    sources, said_of = dict[str, list[str]](), set[Place]()
    for key, review in reviews.items():
        whose = f"for {in_sentence(review.name)}, " if len(reviews) > 1 else ""
        for name, variable in review.variables.items():
            own = places[key].tables[name]
            if origin := _origin(name, variable, rates[key]):
                sources.setdefault(own.table, []).append(whose + origin)
                said_of |= {feed.place for level in variable.changes or variable.current for feed in own.feeds[level]}
    for name, words in sources.items():
        if not said_of.issuperset(place for place, users in rated_by(final, final.tables[name]).items() if users):
            words.append(f"otherwise, {in_sentence(final.tables[name].source) or 'as written in the proposed manual'}")
    for name in {place.table for own in places.values() for place in own.starts} - {""}:
        sources.setdefault(name, []).append("scaled to the rate level of this filing")
    for name in _with_selections(final):
        sources.setdefault(name, []).append("some values are selected by judgment")
    said = {name: capitalized("; ".join(words)) for name, words in sources.items()}
    return with_tables(final, *(replace(final.tables[name], source=source) for name, source in said.items()))


def _with_selections(final: Manual) -> list[str]:
    return [name for name, table in final.tables.items() if any(value.calculated for value in table.figures())]


def _origin(name: str, variable: Variable, rate: BaseRate) -> str:
    """How a variable's final relativities were set, or nothing if they are as written in the proposed manual."""
    chosen = "the relativities that this filing selects" if variable.is_reviewed else "the proposed manual's values"
    if rate.limited and name in rate.limited.moved:
        return f"{chosen}, as moved to meet the amendment's limits"
    if not variable.is_reviewed:
        return ""
    if not is_same({name: variable.selected}, rate.relativities):
        return f"{chosen}, as moved to meet its cap on each level's whole change"
    how = _METHODS.get(variable.method, "")
    return f"{chosen}{how} or by judgment" if how and variable.given else chosen + how
