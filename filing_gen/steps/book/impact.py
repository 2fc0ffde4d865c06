"""What the proposed rates do to the policyholders: in all, by size of change, by key, and under a limit at renewal."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

from filing_gen.figures import CHANGE, COUNT, DOLLARS, Figure, Format, Scope, round_decimal, total
from filing_gen.figures.names import in_sentence
from filing_gen.inputs.values.codes import code_ids, key_ids

from .bands import UNMEASURED, ChangeBand, dollar_bands, percent_bands
from .by_step import RevisedStep, StepImpact
from .causes import Cause, LargeIncrease, largest_increases, split_impact
from .keys import COMPANY
from .movement import Movement, movement, summed_movement
from .paid import Paid, paid_together
from .premiums import PremiumPair, Premiums
from .settings import BookSettings, RenewalLimit
from .tallies import Corridor, Tally

# Earlier rates, audits and endorsements explain a gap of this size from the premium on the books.
_USUAL_GAP = Decimal("0.15")
# In a book of this many policies, one with this share of the premium may hold a slip.
_MANY_POLICIES, _HEAVY_SHARE = 20, Decimal("0.25")


@dataclass(frozen=True)
class RateInformation:
    """What a state asks of each company. What is about policies is None without a book.

    So are the extremes where no policy has a premium to change from. Where all policyholders are counted as `affected`,
    `changed` counts those whose premium changes.
    """

    premium: Movement
    indicated: Figure | None
    policyholders: Figure | None = None
    affected: Figure | None = None
    maximum: Figure | None = None
    minimum: Figure | None = None
    changed: Figure | None = None


@dataclass(frozen=True)
class Renewal:
    """The policies that the cap holds down and the floor holds up at one renewal, and the premium that each moves."""

    capped: Figure | None
    given_up: Figure | None
    floored: Figure | None
    kept: Figure | None
    premium: Figure


@dataclass(frozen=True)
class Capping:
    """The first renewal under the limit, in all and by company, and each renewal until the limit holds no policy."""

    limit: RenewalLimit
    overall: RateInformation
    by_company: Mapping[str, RateInformation]
    renewals: Sequence[Renewal]


@dataclass(frozen=True)
class Impact:
    """The effect of the proposed rates on the book's policies.

    `by_company` is empty for one company. `by_key` is by column and then by value, and is of rows' premium alone.
    `on_policies` is what minimum premiums and charges add to that. `unmeasured` counts the policies that have no
    current premium, and so no change in proportion. `paid_by_key` are the changes of `by_key` with the rows' share of
    `on_policies`, for those that have one. Where the `causes` are a manual's steps, `steps` says how each changed.
    """

    premiums: Premiums
    overall: RateInformation
    by_company: Mapping[str, RateInformation]
    causes: Mapping[str, Cause]
    bands: Mapping[str, ChangeBand]
    by_key: Mapping[str, Mapping[str, Movement]]
    on_policies: Movement | None
    in_dollars: Sequence[LargeIncrease]
    in_percent: Sequence[LargeIncrease]
    capping: Capping | None
    unmeasured: Figure | None
    paid_by_key: Mapping[str, Mapping[str, Figure]]
    steps: Mapping[str, RevisedStep]
    dollar_bands: Mapping[str, ChangeBand]

    def policies_csv(self) -> bytes:
        """Each policy's premiums, with its number. It is not for filing."""
        limit = self.capping.limit.corridor if self.capping else Corridor()
        return self.premiums.changes.listing(limit)


def measure_impact(
    scope: Scope,
    premiums: Premiums,
    settings: BookSettings,
    *,
    indicated: Figure | None = None,
    indicated_by_company: Mapping[str, Figure] | None = None,
) -> Impact:
    """The effect on policyholders. Ids are below impact: premium_change, policyholders_affected, maximum, minimum."""
    at, tallies = scope("impact"), premiums.changes.tallies(Corridor())
    overall = _information(at, premiums, settings, premiums.total, _pooled(list(tallies.values())), indicated)
    by_company = {
        name: _information(
            own, premiums, settings, premiums.by_company[name], tally, (indicated_by_company or {}).get(name)
        )
        for name, own, tally in _companies(at, premiums, tallies)
    }
    limit = settings.renewal_limit
    capping = _capping(at("capped", "Limited at renewal"), premiums, settings) if limit.cap or limit.floor else None
    assert overall.policyholders
    bands = percent_bands(at("band", "Policies by change"), premiums, settings, overall.policyholders)
    by_dollars = dollar_bands(at("dollar_band", "Policies by change"), premiums, settings, overall.policyholders)
    paid = _paid_by_column(premiums)
    by_key, on_policies = _by_key(at("by", "Premium"), premiums, paid)
    _reconcile(scope, premiums)
    if overall.policyholders.value >= _MANY_POLICIES:
        _warn_of_heavy_policy(scope, premiums)
    by_step = None if premiums.plan.rates else StepImpact(premiums)
    if by_step:
        causes = by_step.causes(at("step", "Impact by step"))
    else:
        causes = split_impact(at("cause", "Impact by cause"), premiums, overall.premium.dollars)
    increases = by_step.largest_increases if by_step else partial(largest_increases, premiums=premiums)
    return Impact(
        premiums=premiums,
        overall=overall,
        by_company=by_company,
        causes=causes,
        bands=bands,
        by_key=by_key,
        on_policies=on_policies,
        in_dollars=increases(at("in_dollars", "Largest increases in dollars"), in_percent=False),
        in_percent=increases(at("in_percent", "Largest increases in percent"), in_percent=True),
        capping=capping,
        unmeasured=bands[UNMEASURED].policies if UNMEASURED in bands else None,
        paid_by_key=_paid_by_key(at("by", "Premium"), premiums, paid),
        steps=by_step.revised if by_step else {},
        dollar_bands=by_dollars,
    )


def premium_information(scope: Scope, premium: PremiumPair, indicated: Figure | None) -> RateInformation:
    """The rate information that can be given without a book."""
    indicated = indicated and scope.rounded("indicated_change", indicated, "indicated change", CHANGE)
    return RateInformation(movement(scope, premium), indicated)


def _companies(scope: Scope, premiums: Premiums, tallies: Mapping[int, Tally]) -> list[tuple[str, Scope, Tally]]:
    ids = key_ids(premiums.book.companies)
    each = [(name, scope(f"company.{ids[name]}", name), tallies[at]) for at, name in enumerate(ids)]
    return each if len(each) > 1 else []


def _pooled(tallies: Sequence[Tally]) -> Tally:
    highest = max((tally.highest for tally in tallies if tally.highest is not None), default=None)
    lowest = min((tally.lowest for tally in tallies if tally.lowest is not None), default=None)
    return Tally._make([*map(sum, zip(*(tally[:4] for tally in tallies), strict=True)), highest, lowest])


def _information(
    scope: Scope,
    premiums: Premiums,
    settings: BookSettings,
    premium: PremiumPair,
    tally: Tally,
    indicated: Figure | None,
    *also: Figure | None,
) -> RateInformation:
    def count(key: str, value: int, label: str) -> Figure:
        return scope.put(key, premiums.summed(value, *also), label, COUNT)

    def extreme(key: str, value: Decimal | None, label: str) -> Figure | None:
        return (
            None
            if value is None
            else scope.put(key, premiums.summed(round_decimal(value, CHANGE.decimals), *also), label, CHANGE)
        )

    is_all = settings.policyholders_affected == "all"
    return replace(
        premium_information(scope, premium, indicated),
        policyholders=count("policyholders", tally.policies, "policyholders"),
        affected=count(
            "policyholders_affected", tally.policies if is_all else tally.affected, "policyholders affected"
        ),
        changed=count("policyholders_changed", tally.affected, "policyholders whose premium changes")
        if is_all
        else None,
        maximum=extreme("maximum", tally.highest, "largest change for a policy"),
        minimum=extreme("minimum", tally.lowest, "smallest change for a policy"),
    )


def _capping(scope: Scope, premiums: Premiums, settings: BookSettings) -> Capping:
    limit = settings.renewal_limit
    plain, terms, money = limit.corridor, (limit.cap, limit.floor), premiums.money

    def summed(at: Scope, key: str, value: Decimal | int, label: str, format: Format) -> Figure:
        return at.put(key, premiums.summed(value, *terms), label, format)

    renewals = []
    for number, found in enumerate(premiums.changes.renewals(plain), 1):
        at = scope(f"renewal_{number}", f"renewal {number}")
        given_up = limit.cap and summed(at, "given_up", found.given_up, "premium given up", money)
        kept = limit.floor and summed(at, "kept", found.kept, "premium kept", money)
        premium = premiums.total.proposed - given_up if given_up else premiums.total.proposed
        renewals.append(
            Renewal(
                capped=limit.cap and summed(at, "capped", found.capped, "policies held at the cap", COUNT),
                given_up=given_up,
                floored=limit.floor and summed(at, "floored", found.floored, "policies held at the floor", COUNT),
                kept=kept,
                premium=at.put("premium", premium + kept if kept else premium, "premium charged", money),
            )
        )
    tallies = premiums.changes.tallies(plain)
    by_company = {}
    for name, at, tally in _companies(scope, premiums, tallies):
        own = PremiumPair(premiums.by_company[name].current, summed(at, "premium", tally.now, "premium charged", money))
        by_company[name] = _information(at, premiums, settings, own, tally, None, *terms)
    first = PremiumPair(premiums.total.current, renewals[0].premium)
    overall = _information(scope, premiums, settings, first, _pooled(list(tallies.values())), None, *terms)
    return Capping(limit, overall, by_company, renewals)


def _paid_by_column(premiums: Premiums) -> dict[str, dict[str, Paid]]:
    """What is paid for each value of each key column that has several, and of each other heading that is shown."""
    book = premiums.book
    found = {
        column: {value: paid_together(premiums.paid[key] for key in keys) for value, keys in book.by(column).items()}
        for column in book.columns
        if column != COMPANY
    }
    for heading in book.shown_by:
        paid = {value: own for (value,), own in premiums.paid_by([heading]).items()}
        found[heading] = {value: paid[value] for value in sorted(paid, key=_in_natural_order)}
    return {column: values for column, values in found.items() if len(values) > 1}


def _in_natural_order(code: str) -> tuple[int, str]:
    """Numbers by their size, and then words."""
    return (0, code.zfill(20)) if code.isdigit() else (1, code.casefold())


def _scopes(scope: Scope, premiums: Premiums, column: str, values: Iterable[str]) -> dict[str, Scope]:
    """Where the figures of each value of a column are named."""
    name = code_ids([*premiums.book.columns, *premiums.book.shown_by])[column]
    return {
        value: scope(f"{name}.{own}", f"{in_sentence(column)} {value or 'not applicable'}")
        for value, own in key_ids(values).items()
    }


def _by_key(
    scope: Scope, premiums: Premiums, paid: Mapping[str, Mapping[str, Paid]]
) -> tuple[dict[str, dict[str, Movement]], Movement | None]:
    tables = {
        column: {
            value: summed_movement(at, premiums, own[value].current, own[value].proposed)
            for value, at in _scopes(scope, premiums, column, own).items()
        }
        for column, own in paid.items()
    }
    if not (tables and premiums.plan.adds_to_policies):
        return tables, None
    at, rows, whole = scope("policies", "added to policies"), next(iter(tables.values())).values(), premiums.total
    current = at.put("current", whole.current - total(row.current for row in rows), "current", premiums.money)
    proposed = at.put("proposed", whole.proposed - total(row.proposed for row in rows), "proposed", premiums.money)
    if not (premiums.plan.rates or current.value or proposed.value):
        return tables, None
    return tables, movement(at, PremiumPair(current, proposed))


def _paid_by_key(
    scope: Scope, premiums: Premiums, paid: Mapping[str, Mapping[str, Paid]]
) -> dict[str, dict[str, Figure]]:
    found: dict[str, dict[str, Figure]] = {}
    for column, own in paid.items():
        for value, at in _scopes(scope, premiums, column, own).items():
            if own[value].has_additions and (factor := own[value].factors().get(True)) is not None:
                rounded = premiums.summed(round_decimal(factor - 1, CHANGE.decimals))
                found.setdefault(column, {})[value] = at.put("paid_change", rounded, "change in what is paid", CHANGE)
    return found


def _warn_of_heavy_policy(scope: Scope, premiums: Premiums) -> None:
    policy, premium = premiums.changes.heaviest()
    if (share := premium / premiums.total.current.value) > _HEAVY_SHARE:
        scope.warn(
            f"the policy that starts here has {share:.0%} of the book's premium.",
            code="heavy-policy",
            source=premiums.book.engine.source_of(policy),
            values=[premium, premiums.total.current.value],
        )


def _reconcile(scope: Scope, premiums: Premiums) -> None:
    written, current = premiums.book.engine.loaded.written, premiums.total.current
    if written and abs(current.value / written - 1) > _USUAL_GAP:
        scope.warn(
            f"at current rates the book comes to {current}, but its own written premium "
            f"adds to {DOLLARS.text(written)}. Are the exposures in the rates' unit, and are all the factors there?",
            code="book-does-not-reconcile",
            source=premiums.book.table.source,
            values=[current.value, written],
        )
