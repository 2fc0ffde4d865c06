"""The book under one trial of the proposed rates after another, as solving for a change or a limit needs."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from filing_gen.figures import constant
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import RatingTable

from .paid import Paid
from .plan import RatePlan, with_rates
from .reading import PolicyBook


class TrialPremiums:
    """The book under a plan's current manual, and under trials of its proposed one. Nothing is named.

    A trial is quick if it changes only values, since the rows then keep their places in the tables.
    """

    def __init__(self, book: PolicyBook, plan: RatePlan) -> None:
        self._book, self._plan = book, plan
        self._latest: tuple[list[Decimal], Manual] = [], plan.proposed

    def paid(self, proposed: Manual | Mapping[Key, Decimal]) -> dict[Key, Paid]:
        """What is paid under each of the book's keys. For a plan `of_rates`, a trial may be a rate for each key."""
        if not isinstance(proposed, Manual):
            if (listed := [proposed[key] for key in self._book.keys]) != self._latest[0]:
                self._latest = listed, with_rates(self._plan.proposed, [constant(rate) for rate in listed])
            proposed = self._latest[1]
        return self._book.engine.paid(self._plan.current, proposed)

    def paid_by(self, proposed: Manual, by: Sequence[str | RatingTable] = ()) -> dict[Key, Paid]:
        """What is paid for each coverage and each of `by`, which are its key in that order.

        A heading gives the book's cell, or the value that `proposed` looks up. A table gives the keys of the row there.
        """
        engine = self._book.engine
        return engine.paid(self._plan.current, proposed, engine.grouping(proposed, [COVERAGE, *by]))
