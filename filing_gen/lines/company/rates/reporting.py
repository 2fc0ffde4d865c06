"""The changes that the final rates give below each coverage, as the measurement of limits takes them."""

from collections.abc import Collection, Mapping

from filing_gen.amendment.revision import FinerChanges
from filing_gen.amendment.vocabulary import is_territory
from filing_gen.figures import Figure
from filing_gen.steps.relativities import Variable

from ..review import CoverageIndication
from .paid import PaidChanges

_AVERAGED = "on average over the other rating variables"


def level_of(key: str, variable: Variable) -> str:
    """The limit that a variable comes under: territory or class."""
    if variable.settings.limited_as:
        return variable.settings.limited_as
    # Filings without that setting rely on this default.
    return "territory" if is_territory(key) else "class"


def levels_in(review: CoverageIndication) -> set[str]:
    """The limits that a coverage has relativities for. For any other, it is one territory or one class."""
    levels = {level_of(key, variable) for key, variable in review.variables.items()}
    return levels | {"combined"} if levels else levels


def finer_changes(
    reviews: Mapping[str, CoverageIndication], measured: Mapping[str, PaidChanges], achieved: Mapping[str, Figure]
) -> FinerChanges:
    """Each level's change, and those of the combinations that can be furthest for any one risk."""
    changes: dict[str, dict[str, Figure]] = {"territory": {}, "class": {}, "combined": {}}
    for key, review in reviews.items():
        for name, variable in review.variables.items():
            for factors in measured[key].by_level(name).values():
                changes[level_of(name, variable)] |= {words: factor - 1 for words, factor in factors.items()}
        if review.variables:
            changes["combined"] |= {words: factor - 1 for words, factor in measured[key].combinations().items()}
        for level in changes.keys() - levels_in(review):
            changes[level][review.name] = achieved[key]
    has_territories = any("territory" in levels_in(review) for review in reviews.values())
    averaged = _AVERAGED if any(len(review.variables) > 1 for review in reviews.values()) else ""
    return FinerChanges(
        changes,
        territory="territory" if has_territories else "rating cell",
        class_basis=averaged,
        territory_basis=averaged,
        basis=basis_of(measured.values(), is_average=False),
        causes=causes_of(measured.values()),
    )


def basis_of(measured: Collection[PaidChanges], *, is_average: bool) -> str:
    """Words for what the changes are measured on."""
    counted = " and ".join(causes_of(measured))
    if any(changes.policies for changes in measured):
        return f"as measured on the policies in force{f' with {counted}' if counted else ''}"
    averaged = _AVERAGED if is_average and any(len(changes.review.variables) > 1 for changes in measured) else ""
    return " and ".join(words for words in (averaged, f"with {counted} included" if counted else "") if words)


def causes_of(measured: Collection[PaidChanges]) -> list[str]:
    """What moves a premium besides the base rate and the relativities."""
    books = [changes.policies for changes in measured if changes.policies]
    found = {
        "the fee": any(changes.manual.fee for changes in measured),
        "the minimum premium": any(policies.settings.minimum_premium for policies in books),
        "the change in their own factors": any(policies.book.has_proposed_factors for policies in books),
    }
    return [words for words, is_found in found.items() if is_found]
