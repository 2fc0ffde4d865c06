"""A rated book in whole cents, which add up exactly."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from filing_gen.rating.manual import Manual

from .rater import rate_book
from .recipes import Floats
from .rows import Book


@dataclass(frozen=True, eq=False)
class Cents:
    """The premium of each row for each of the `coverages`, and that of each of the `policies`.

    They are floats, which hold whole numbers of this size exactly. A premium that the manual does not round is rounded
    half up.
    """

    manual: Manual
    coverages: Mapping[str, Floats]
    policies: Floats


def cents_of(manual: Manual, book: Book, whose: str = "") -> Cents:
    """The book under a manual. `whose` names the manual where a row is refused."""
    coverages = {coverage: np.zeros(len(book)) for coverage in manual.rated_coverages}
    policies = np.zeros(len(book.numbers))
    for rated in rate_book(manual, book, whose):
        policies[rated.part.policies] = rated.premium.units(2)
        for coverage, premium in rated.coverages.items():
            coverages[coverage][rated.part.rows] = premium.units(2)
    return Cents(manual, coverages, policies)
