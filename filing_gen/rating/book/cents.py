"""A rated book in whole cents, which add up exactly."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from filing_gen.rating.manual import Manual

from .rater import Taken, rate_book, rate_part
from .recipes import Floats
from .rows import Book
from .sources import Sources
from .unrated import Unrated


@dataclass(frozen=True, eq=False)
class Cents:
    """The premium of each row for each of the `coverages`, and that of each of the `policies`.

    They are floats, which hold whole numbers of this size exactly. A premium that the manual does not round is rounded
    half up.
    """

    manual: Manual
    coverages: Mapping[str, Floats]
    policies: Floats


def cents_of(manual: Manual, book: Book, whose: str = "", taken: Taken | None = None) -> Cents:
    """The book under a manual. `whose` names the manual where a row is refused."""
    coverages = {coverage: np.zeros(len(book)) for coverage in manual.rated_coverages}
    policies = np.zeros(len(book.numbers))
    for rated in rate_book(manual, book, whose, taken):
        policies[rated.part.policies] = rated.premium.units(2)
        for coverage, premium in rated.coverages.items():
            coverages[coverage][rated.part.rows] = premium.units(2)
    return Cents(manual, coverages, policies)


def policies_that_rate(manual: Manual, unrated: Unrated) -> Floats:
    """Each policy's premium in cents. It means nothing for a policy with a row that is then noted in `unrated`."""
    sources, policies = Sources(manual, unrated.book), np.zeros(len(unrated.book.numbers))
    for part in unrated.book.parts():
        policies[part.policies] = rate_part(manual, part, unrated, sources.work_out).premium.units(2)
    return policies
