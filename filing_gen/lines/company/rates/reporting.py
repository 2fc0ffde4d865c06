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
        for level in changes.keys() - levels_in(review):
            changes[level][review.name] = achieved[key]
        if key in measured:
            changes["combined"] |= {words: factor - 1 for words, factor in measured[key].combinations().items()}
    has_territories = any("territory" in levels_in(review) for review in reviews.values())
    # A combination is held both on the rate pages and on the book, so its change needs no words of its own.
    on_levels = basis_of(measured.values())
    is_one_way = not any(changes.policies or len(changes.review.variables) > 1 for changes in measured.values())
    # Under an insurer's own manual it is held on the book alone, as each level is.
    is_alike = is_one_way or any(
        changes.policies and changes.policies.manuals.is_given for changes in measured.values()
    )
    return FinerChanges(
        changes,
        territory="territory" if has_territories else "rating cell",
        class_basis="" if is_alike else on_levels,
        territory_basis="" if is_alike else on_levels,
        basis=on_levels if is_alike else "",
        causes=causes_of(measured.values()),
    )


def basis_of(measured: Collection[PaidChanges]) -> str:
    """Words for how a level's change is measured."""
    if any(changes.policies for changes in measured):
        is_partial = any(changes.policies and changes.policies.manuals.other_coverages for changes in measured)
        return (
            f"as measured on what the policies in force pay{' for the coverages that we review' if is_partial else ''}"
        )
    words = [_AVERAGED] if any(len(changes.review.variables) > 1 for changes in measured) else []
    if any(changes.manual.fee for changes in measured):
        words.append("with the fee included")
    return " and ".join(words)


def causes_of(measured: Collection[PaidChanges]) -> list[str]:
    """What moves a premium besides the base rate and the relativities."""
    books = [changes.policies for changes in measured if changes.policies]
    if any(policies.manuals.is_given for policies in books):
        return ["another step of the manual"]
    found = {
        "the fee": any(changes.manual.fee for changes in measured),
        "the minimum premium": any(policies.settings.minimum_premium for policies in books),
        "the change in policies' own factors": any(policies.book.has_proposed_factors for policies in books),
    }
    return [words for words, is_found in found.items() if is_found]
