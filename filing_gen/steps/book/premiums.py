"""The book's premium at current and proposed rates, as figures.

Where there is a rate for each key, a total is the rates times the exposures, which the workbook keeps live, plus what
rounding each row and charging each policy adds to that, which only the book can say. Otherwise the book says it all.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from filing_gen.figures import CENTS, DOLLARS, Figure, Format, Scope, Source, sum_product
from filing_gen.figures.solving import fitted
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs.values.codes import key_ids
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import RatingTable

from .keys import COMPANY
from .paid import Paid, paid_together
from .plan import Both, RatePlan
from .reading import PolicyBook
from .tallies import Corridor

if TYPE_CHECKING:
    from .policies import PolicyChanges

Pair = tuple[Decimal, Decimal]
"""Premium at current and at proposed rates."""
_METHOD = "From re-rating every policy in the book."


@dataclass(frozen=True)
class PremiumPair:
    """The premium of some policies or rows, at current and at proposed rates."""

    current: Figure
    proposed: Figure

    @property
    def change(self) -> Figure | None:
        """The change, unrounded and unnamed; None where there is no premium to change from."""
        return self.proposed / self.current - 1 if self.current.value else None


@dataclass(frozen=True)
class Premiums:
    """The premium of a re-rated book.

    A coverage's premium is that of its rows, without minimum premiums and charges, unless it is the only one.
    `paid` has what is paid under each key, with its share of those. `money` shows cents if a premium has them.
    """

    book: PolicyBook
    plan: RatePlan
    changes: "PolicyChanges"
    paid: Mapping[Key, Paid]
    money: Format
    total: PremiumPair
    by_company: Mapping[str, PremiumPair]
    by_coverage: Mapping[str, PremiumPair]

    @property
    def achieved(self) -> Figure:
        """The overall rate impact, unrounded and unnamed."""
        return self.total.proposed / self.total.current - 1

    @property
    def signed_money(self) -> Format:
        return replace(self.money, signed=True)

    def paid_by(self, by: Sequence[str | RatingTable]) -> dict[Key, Paid]:
        """What is paid under other keys than the book's own: some headings, or the rows of some proposed tables."""
        engine, plan = self.book.engine, self.plan
        return engine.paid(plan.current, plan.proposed, engine.grouping(plan.proposed, by))

    def paid_change(self, keys: Iterable[Key]) -> Figure | None:
        """The change for some keys with their share of minimum premiums and charges, if they have one."""
        paid = paid_together(self.paid[key] for key in keys)
        factor = paid.factors().get(True)
        return self.summed(factor - 1) if paid.has_additions and factor is not None else None

    def with_shares(self, scope: Scope, rows: PremiumPair, keys: Iterable[Key]) -> PremiumPair:
        """The premium of some keys' `rows`, with their share of minimum premiums and charges if they have one."""
        paid = paid_together(self.paid[key] for key in keys)
        if not paid.has_additions:
            return rows
        sides = {}
        for side, own, added in (
            ("current", rows.current, paid.added_now),
            ("proposed", rows.proposed, paid.added_then),
        ):
            label = f"share of what is added to policies at {side} rates"
            sides[side] = own + scope.put(f"{side}_share", self.summed(added), label, CENTS)
        return PremiumPair(
            *(scope.rounded(side, sides[side], f"premium paid at {side} rates", self.money) for side in sides)
        )

    def summed(self, value: Decimal | int, *also: Figure | None) -> Figure:
        """A result of re-rating the book at these rates. The workbook says when an edit has left it behind."""
        return from_the_book(self.book, value, [self.total.current, self.total.proposed, *filter(None, also)])


def rerate(scope: Scope, book: PolicyBook, plan: RatePlan) -> Premiums:
    """The book's premium. Ids are impact.written_premium and impact.proposed_premium, and likewise for its parts."""
    changes, paid = book.engine.changes(plan.current, plan.proposed), book.engine.paid(plan.current, plan.proposed)
    companies = [(tally.was, tally.now) for tally in changes.tallies(Corridor()).values()]
    at, money = scope("impact"), replace(DOLLARS, places=changes.places)
    minimum = plan.minimum.both if plan.minimum else None
    on_policies = [*filter(None, [minimum]), *(plan.charges[c] for c in book.companies if c in plan.charges)]
    if plan.rates:
        total = _extend(at, book, plan, book.keys, _added(companies), on_policies)
    else:
        total = _as_summed(at, book, _added(companies), [figures_of(plan.current), figures_of(plan.proposed)], money)
    if not total.current.value:
        raise book.table.error(
            "the book has no premium at current rates, so no change can be measured", code="no-premium"
        )

    def part(own: Scope, keys: Sequence[Key], exact: Pair, others: Sequence[Both]) -> PremiumPair:
        if plan.rates:
            return _extend(own, book, plan, keys, exact, others)
        return _as_summed(own, book, exact, [[total.current], [total.proposed]], money)

    def by(column: str, exact: Mapping[str, Pair], others: Sequence[Both]) -> dict[str, PremiumPair]:
        groups = book.by(column)
        if len(groups) == 1:
            return dict.fromkeys(groups, total)
        return {
            value: part(at(f"{column.lower()}.{name}", value), groups[value], exact[value], others)
            for value, name in key_ids(groups).items()
        }

    coverages = {value: _added(paid[key][:2] for key in keys) for value, keys in book.by(COVERAGE).items()}
    by_company = by(COMPANY, dict(zip(book.companies, companies, strict=True)), on_policies)
    return Premiums(book, plan, changes, paid, money, total, by_company, by(COVERAGE, coverages, ()))


def figures_of(manual: Manual) -> list[Figure]:
    """Every number of a manual's steps and tables."""
    numbers = [step.value for step in manual.all_steps if isinstance(step.value, Figure)]
    return [*numbers, *(value for table in manual.tables_for(manual.all_steps) for value in table.figures())]


def from_the_book(book: PolicyBook, value: Decimal | int, depends_on: Iterable[Figure]) -> Figure:
    """A result of re-rating the book, which holds for as long as those figures do."""
    return replace(fitted(Decimal(value), depends_on, _METHOD), source=Source(book.table.file))


def _as_summed(
    scope: Scope, book: PolicyBook, exact: Pair, depends_on: Sequence[Sequence[Figure]], money: Format
) -> PremiumPair:
    was, now = (from_the_book(book, *side) for side in zip(exact, depends_on, strict=True))
    return PremiumPair(
        scope.put("written_premium", was, "premium at current rates", money),
        scope.put("proposed_premium", now, "premium at proposed rates", money),
    )


def _extend(
    scope: Scope, book: PolicyBook, plan: RatePlan, keys: Sequence[Key], exact: Pair, on_policies: Sequence[Both]
) -> PremiumPair:
    sides = []
    for side, (key, words) in enumerate((("written", "current"), ("proposed", "proposed"))):
        rates = [(plan.rates[k].current, plan.rates[k].proposed)[side] for k in keys]
        extended = sum_product(rates, [book.exposures[k][side] for k in keys])
        extended = scope.put(f"{key}_extension", extended, f"{words} rates times exposures", CENTS)
        rest = from_the_book(book, exact[side] - extended.value, [extended, *(both[side] for both in on_policies)])
        label = "rounding, minimum premiums and charges" if on_policies else "rounding"
        rest = scope.put(f"{key}_rest", rest, f"{label} at {words} rates", CENTS)
        sides.append(scope.rounded(f"{key}_premium", extended + rest, f"premium at {words} rates", DOLLARS))
    return PremiumPair(*sides)


def _added(pairs: Iterable[Pair]) -> Pair:
    current, proposed = zip(*pairs, strict=True)
    return sum(current, Decimal(0)), sum(proposed, Decimal(0))
