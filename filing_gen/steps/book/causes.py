"""Why premium changes: the plan's causes taken one at a time, for the whole book and for the largest increases."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from math import prod

from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, product, round_decimal, slug, sum_product, total
from filing_gen.figures.names import in_sentence
from filing_gen.filing.loss_costs import Key

from .keys import key_words
from .plan import Rate
from .premiums import Premiums
from .settings import EXPOSURE, FACTOR
from .tallies import Increase

REST = "Everything else"
MOST_INCREASES = 10


@dataclass(frozen=True)
class Cause:
    """One cause's part of the impact. `change` is in proportion to the premium `before` it; None if there is none."""

    before: Figure
    dollars: Figure
    change: Figure | None


@dataclass(frozen=True)
class LargeIncrease:
    """A policy, known only by the `risk` that adds most to its increase. `causes` are in dollars."""

    risk: str
    current: Figure
    proposed: Figure
    dollars: Figure
    change: Figure | None
    causes: Mapping[str, Figure]


def split_impact(scope: Scope, premiums: Premiums, premium_change: Figure) -> dict[str, Cause]:
    """The impact by cause, with everything else last. It is empty for a plan that names no cause."""
    names, before = premiums.plan.causes, premiums.total.current
    if not names:
        return {}
    stages = [
        scope.put(f"stage.{taken}", _stage(premiums, taken), f"unrounded premium at step {taken}", DOLLARS)
        for taken in range(len(names) + 1)
    ]
    causes: dict[str, Cause] = {}
    for taken, name in enumerate([*names, REST]):
        at = scope(slug(name), name)
        rest = premium_change - total(cause.dollars for cause in causes.values())
        dollars = rest if name == REST else stages[taken + 1] - stages[taken]
        dollars = at.rounded("premium_change", dollars, "premium change", premiums.signed_money)
        before = at.put("before", before, "premium before it", DOLLARS)
        change = at.rounded("change", dollars / before, "change", CHANGE) if before.value else None
        causes[name], before = Cause(before, dollars, change), before + dollars
    return causes


def _factors(rate: Rate, taken: int) -> list[Figure]:
    """A rate's factors, of which the first `taken` are the proposed ones."""
    return [proposed if at < taken else current for at, (current, proposed) in enumerate(rate.factors)]


def _stage(premiums: Premiums, taken: int) -> Figure:
    """The book's premium with the first causes as proposed. Factors that many rates share are multiplied in once."""
    groups: dict[tuple[Figure, ...], dict[Key, Figure]] = {}
    for key in premiums.book.keys:
        first, *others = _factors(premiums.plan.rates[key], taken)
        groups.setdefault(tuple(others), {})[key] = first
    exposures = premiums.book.exposures
    return total(
        product([sum_product(firsts.values(), [exposures[key][0] for key in firsts]), *others])
        for others, firsts in groups.items()
    )


def largest_increases(scope: Scope, premiums: Premiums, *, in_percent: bool) -> list[LargeIncrease]:
    """The policies that rise most. The ids are below each one's rank."""
    found = premiums.changes.increases(MOST_INCREASES, in_percent=in_percent)
    return [_increase(scope(rank, f"number {rank}"), premiums, policy) for rank, policy in enumerate(found, 1)]


def policy_increase(scope: Scope, premiums: Premiums, policy: Increase) -> tuple[Figure, Figure, Figure, Figure | None]:
    """A policy's current and proposed premium, and the change in dollars and in proportion."""
    current = scope.put("current", premiums.summed(policy.was), "premium at current rates", premiums.money)
    proposed = scope.put("proposed", premiums.summed(policy.now), "premium at proposed rates", premiums.money)
    dollars = scope.put("premium_change", proposed - current, "premium change", premiums.signed_money)
    change = scope.rounded("change", proposed / current - 1, "change", CHANGE) if policy.was else None
    return current, proposed, dollars, change


def _increase(scope: Scope, premiums: Premiums, policy: Increase) -> LargeIncrease:
    book, plan = premiums.book, premiums.plan
    current, proposed, dollars, change = policy_increase(scope, premiums, policy)
    exposures: dict[Key, Decimal] = {}
    changes: dict[Key, Decimal] = {}
    for row, key, moved in book.engine.rows_of(policy.policy, plan.current, plan.proposed):
        exposure = prod(Decimal(book.engine.cell(row, heading)) for heading in (EXPOSURE, FACTOR))
        exposures[key], changes[key] = exposures.get(key, Decimal(0)) + exposure, changes.get(key, Decimal(0)) + moved

    def stage(taken: int) -> Decimal:
        rates = ((plan.rates[key], exposure) for key, exposure in exposures.items())
        return sum((exposure * prod(f.value for f in _factors(rate, taken)) for rate, exposure in rates), Decimal(0))

    causes = {
        name: scope.put(
            slug(name),
            premiums.summed(round_decimal(stage(at + 1) - stage(at), 0)),
            in_sentence(name),
            premiums.signed_money,
        )
        for at, name in enumerate(plan.causes)
    }
    if causes:
        causes[REST] = scope.put(slug(REST), dollars - total(causes.values()), REST.lower(), premiums.signed_money)
    risk = key_words(book.columns, max(changes, key=changes.__getitem__))
    return LargeIncrease(risk[:1].upper() + risk[1:], current, proposed, dollars, change, causes)
