"""The book's premium at current and proposed rates, as figures.

Each total is the rates times the exposures, which the workbook keeps live, plus what rounding each row and charging
each policy adds to that, which only the book can say.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from filing_gen.figures import CENTS, DOLLARS, Figure, Scope, Source, round_decimal, sum_product
from filing_gen.figures.solving import fitted
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs.values.codes import key_ids

from .engine import Pair, Tariff
from .keys import COMPANY
from .paid import Paid, paid_by_key, paid_together
from .reading import PolicyBook
from .settings import MinimumPremium

Both = tuple[Figure, Figure]
"""A current figure and the proposed one."""
SIGNED_DOLLARS = replace(DOLLARS, signed=True)
_METHOD = "From re-rating every policy in the book."


@dataclass(frozen=True)
class Rate:
    """A current and a proposed rate.

    `factors` are one for each of the plan's causes. Their product is the rate, but for rounding and the like.
    """

    current: Figure
    proposed: Figure
    factors: Sequence[Both] = ()


@dataclass(frozen=True)
class RatePlan:
    """What a book is re-rated with.

    `rates` has every key of the book. `causes` name what the impact is split among, such as "Base rate".
    `charges` are added to each policy's premium, by company, and `charge` is what one is called.
    """

    rates: Mapping[Key, Rate]
    causes: Sequence[str] = ()
    minimum: MinimumPremium | None = None
    charges: Mapping[str, Both] = field(default_factory=dict)
    charge: str = "policy fee"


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
    """

    book: PolicyBook
    plan: RatePlan
    tariff: Tariff
    total: PremiumPair
    by_company: Mapping[str, PremiumPair]
    by_coverage: Mapping[str, PremiumPair]

    @property
    def achieved(self) -> Figure:
        """The overall rate impact, unrounded and unnamed."""
        return self.total.proposed / self.total.current - 1

    @cached_property
    def paid(self) -> Mapping[Key, Paid]:
        """What is paid under each key, with its share of minimum premiums and charges."""
        return paid_by_key(self.book, self.tariff)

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
        sides = {"current": rows.current + self.summed(paid.added_now)}
        sides["proposed"] = rows.proposed + self.summed(paid.added_then)
        return PremiumPair(
            *(scope.rounded(side, sides[side], f"premium paid at {side} rates", DOLLARS) for side in sides)
        )

    def summed(self, value: Decimal | int, *also: Figure | None) -> Figure:
        """A result of re-rating the book at these rates. The workbook says when an edit has left it behind."""
        return _summed(self.book, value, [self.total.current, self.total.proposed, *filter(None, also)])


def tariff_for(book: PolicyBook, plan: RatePlan) -> Tariff:
    """The plan's prices as plain numbers, in the book's order."""
    return Tariff(
        tuple((plan.rates[key].current.value, plan.rates[key].proposed.value) for key in book.keys),
        tuple(_dollars(plan.charges.get(company)) for company in book.companies),
        _dollars(plan.minimum.both if plan.minimum else None),
    )


def rerate(scope: Scope, book: PolicyBook, plan: RatePlan) -> Premiums:
    """The book's premium. Ids are impact.written_premium and impact.proposed_premium, and likewise for its parts."""
    minimum, tariff = plan.minimum.both if plan.minimum else None, tariff_for(book, plan)
    cells, companies = book.engine.totals(tariff)
    by_key, at = dict(zip(book.keys, cells, strict=True)), scope("impact")
    on_policies = [*filter(None, [minimum]), *(plan.charges[c] for c in book.companies if c in plan.charges)]
    total = _extend(at, book, plan, book.keys, _added(companies), on_policies)
    if not total.current.value:
        raise book.table.error(
            "the book has no premium at current rates, so no change can be measured", code="no-premium"
        )

    def by(column: str, exact: Mapping[str, Pair], others: Sequence[Both]) -> dict[str, PremiumPair]:
        groups = book.by(column)
        if len(groups) == 1:
            return dict.fromkeys(groups, total)
        return {
            value: _extend(at(f"{column.lower()}.{name}", value), book, plan, groups[value], exact[value], others)
            for value, name in key_ids(groups).items()
        }

    coverages = {value: _added(by_key[key] for key in keys) for value, keys in book.by(COVERAGE).items()}
    by_company = by(COMPANY, dict(zip(book.companies, companies, strict=True)), on_policies)
    return Premiums(book, plan, tariff, total, by_company, by(COVERAGE, coverages, ()))


def _extend(
    scope: Scope, book: PolicyBook, plan: RatePlan, keys: Sequence[Key], exact: Pair, on_policies: Sequence[Both]
) -> PremiumPair:
    sides = []
    for side, (key, words) in enumerate((("written", "current"), ("proposed", "proposed"))):
        rates = [(plan.rates[k].current, plan.rates[k].proposed)[side] for k in keys]
        extended = sum_product(rates, [book.exposures[k][side] for k in keys])
        extended = scope.put(f"{key}_extension", extended, f"{words} rates times exposures", CENTS)
        rest = _summed(book, exact[side] - extended.value, [extended, *(both[side] for both in on_policies)])
        label = "rounding, minimum premiums and charges" if on_policies else "rounding"
        rest = scope.put(f"{key}_rest", rest, f"{label} at {words} rates", CENTS)
        sides.append(scope.rounded(f"{key}_premium", extended + rest, f"premium at {words} rates", DOLLARS))
    return PremiumPair(*sides)


def _summed(book: PolicyBook, value: Decimal | int, depends_on: Iterable[Figure]) -> Figure:
    return replace(fitted(Decimal(value), depends_on, _METHOD), source=Source(book.table.file))


def _dollars(both: Both | None) -> Pair:
    return (int(round_decimal(both[0].value, 0)), int(round_decimal(both[1].value, 0))) if both else (0, 0)


def _added(pairs: Iterable[Pair]) -> Pair:
    current, proposed = zip(*pairs, strict=True)
    return sum(current), sum(proposed)
