"""What the proposed rates do to the policyholders: in all, by size of change, by key, and under a limit at renewal."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from filing_gen.figures import CHANGE, COUNT, DOLLARS, PERCENT, Figure, Format, Scope, round_decimal, total
from filing_gen.figures.names import in_sentence
from filing_gen.inputs.values.codes import code_ids, key_ids

from .causes import Cause, LargeIncrease, largest_increases, split_impact
from .engine import Corridor, Tally
from .keys import COMPANY
from .premiums import SIGNED_DOLLARS, PremiumPair, Premiums
from .settings import BookSettings, RenewalLimit

_UNMEASURED = "No current premium"
_NOBODY = Tally(0, 0, 0, 0, None, None)
# Earlier rates, audits and endorsements explain a gap of this size from the premium on the books.
_USUAL_GAP = Decimal("0.15")
# In a book of this many policies, one with this share of the premium may hold a slip.
_MANY_POLICIES, _HEAVY_SHARE = 20, Decimal("0.25")


@dataclass(frozen=True)
class Movement:
    """Premium before and after, with the change in dollars and in proportion."""

    current: Figure
    proposed: Figure
    dollars: Figure
    change: Figure | None


@dataclass(frozen=True)
class RateInformation:
    """What a state asks of each company. What is about policies is None without a book.

    So are the extremes where no policy has a premium to change from.
    """

    premium: Movement
    indicated: Figure | None
    policyholders: Figure | None = None
    affected: Figure | None = None
    maximum: Figure | None = None
    minimum: Figure | None = None


@dataclass(frozen=True)
class ChangeBand:
    """The policies whose change is of one size. `capped` counts those whose limited change is."""

    policies: Figure
    share: Figure
    premium: Movement
    capped: Figure | None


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
    `on_policies`, for those that have one.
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

    def policies_csv(self) -> bytes:
        """Each policy's premiums, with its number. It is not for filing."""
        limit = _plain(self.capping.limit) if self.capping else Corridor()
        return self.premiums.book.engine.listing(self.premiums.tariff, limit)


def measure_impact(
    scope: Scope,
    premiums: Premiums,
    settings: BookSettings,
    *,
    indicated: Figure | None = None,
    indicated_by_company: Mapping[str, Figure] | None = None,
) -> Impact:
    """The effect on policyholders. Ids are below impact: premium_change, policyholders_affected, maximum, minimum."""
    at, book = scope("impact"), premiums.book
    tallies = book.engine.tallies(premiums.tariff, Corridor())
    overall = _information(at, premiums, premiums.total, _pooled(list(tallies.values())), indicated)
    by_company = {
        name: _information(own, premiums, premiums.by_company[name], tally, (indicated_by_company or {}).get(name))
        for name, own, tally in _companies(at, premiums, tallies)
    }
    limit = settings.renewal_limit
    capping = _capping(at("capped", "Limited at renewal"), premiums, limit) if limit.cap or limit.floor else None
    assert overall.policyholders
    bands = _bands(at("band", "Policies by change"), premiums, settings, overall.policyholders)
    by_key, on_policies = _by_key(at("by", "Premium"), premiums)
    _reconcile(scope, premiums)
    if overall.policyholders.value >= _MANY_POLICIES:
        _warn_of_heavy_policy(scope, premiums)
    return Impact(
        premiums=premiums,
        overall=overall,
        by_company=by_company,
        causes=split_impact(at("cause", "Impact by cause"), premiums, overall.premium.dollars),
        bands=bands,
        by_key=by_key,
        on_policies=on_policies,
        in_dollars=largest_increases(at("in_dollars", "Largest increases in dollars"), premiums, in_percent=False),
        in_percent=largest_increases(at("in_percent", "Largest increases in percent"), premiums, in_percent=True),
        capping=capping,
        unmeasured=bands[_UNMEASURED].policies if _UNMEASURED in bands else None,
        paid_by_key=_paid_by_key(at("by", "Premium"), premiums, by_key),
    )


def premium_information(scope: Scope, premium: PremiumPair, indicated: Figure | None) -> RateInformation:
    """The rate information that can be given without a book."""
    indicated = indicated and scope.rounded("indicated_change", indicated, "indicated change", CHANGE)
    return RateInformation(_movement(scope, premium), indicated)


def _companies(scope: Scope, premiums: Premiums, tallies: Mapping[int | None, Tally]) -> list[tuple[str, Scope, Tally]]:
    ids = key_ids(premiums.book.companies)
    each = [(name, scope(f"company.{ids[name]}", name), tallies[at]) for at, name in enumerate(ids)]
    return each if len(each) > 1 else []


def _pooled(tallies: Sequence[Tally]) -> Tally:
    highest = max((tally.highest for tally in tallies if tally.highest is not None), default=None)
    lowest = min((tally.lowest for tally in tallies if tally.lowest is not None), default=None)
    return Tally._make([*map(sum, zip(*(tally[:4] for tally in tallies), strict=True)), highest, lowest])


def _plain(limit: RenewalLimit) -> Corridor:
    return Corridor(limit.cap.value if limit.cap else None, limit.floor.value if limit.floor else None)


def _movement(scope: Scope, premium: PremiumPair) -> Movement:
    dollars = scope.put("premium_change", premium.proposed - premium.current, "premium change", SIGNED_DOLLARS)
    change = premium.change
    return Movement(
        premium.current, premium.proposed, dollars, change and scope.rounded("change", change, "change", CHANGE)
    )


def _summed_movement(scope: Scope, premiums: Premiums, was: int, now: int, *also: Figure) -> Movement:
    current = scope.put("current", premiums.summed(was, *also), "premium at current rates", DOLLARS)
    proposed = scope.put("proposed", premiums.summed(now, *also), "premium at proposed rates", DOLLARS)
    return _movement(scope, PremiumPair(current, proposed))


def _information(
    scope: Scope, premiums: Premiums, premium: PremiumPair, tally: Tally, indicated: Figure | None, *also: Figure | None
) -> RateInformation:
    def count(key: str, value: int, label: str) -> Figure:
        return scope.put(key, premiums.summed(value, *also), label, COUNT)

    def extreme(key: str, value: Decimal | None, label: str) -> Figure | None:
        return (
            None
            if value is None
            else scope.put(key, premiums.summed(round_decimal(value, CHANGE.decimals), *also), label, CHANGE)
        )

    return replace(
        premium_information(scope, premium, indicated),
        policyholders=count("policyholders", tally.policies, "policyholders"),
        affected=count("policyholders_affected", tally.affected, "policyholders affected"),
        maximum=extreme("maximum", tally.highest, "largest change for a policy"),
        minimum=extreme("minimum", tally.lowest, "smallest change for a policy"),
    )


def _capping(scope: Scope, premiums: Premiums, limit: RenewalLimit) -> Capping:
    engine, plain, terms = premiums.book.engine, _plain(limit), (limit.cap, limit.floor)

    def summed(at: Scope, key: str, value: int, label: str, format: Format) -> Figure:
        return at.put(key, premiums.summed(value, *terms), label, format)

    renewals = []
    for number, found in enumerate(engine.renewals(premiums.tariff, plain), 1):
        at = scope(f"renewal_{number}", f"renewal {number}")
        given_up = limit.cap and summed(at, "given_up", found.given_up, "premium given up", DOLLARS)
        kept = limit.floor and summed(at, "kept", found.kept, "premium kept", DOLLARS)
        premium = premiums.total.proposed - given_up if given_up else premiums.total.proposed
        renewals.append(
            Renewal(
                capped=limit.cap and summed(at, "capped", found.capped, "policies held at the cap", COUNT),
                given_up=given_up,
                floored=limit.floor and summed(at, "floored", found.floored, "policies held at the floor", COUNT),
                kept=kept,
                premium=at.put("premium", premium + kept if kept else premium, "premium charged", DOLLARS),
            )
        )
    tallies = engine.tallies(premiums.tariff, plain)
    by_company = {}
    for name, at, tally in _companies(scope, premiums, tallies):
        own = PremiumPair(
            premiums.by_company[name].current, summed(at, "premium", tally.now, "premium charged", DOLLARS)
        )
        by_company[name] = _information(at, premiums, own, tally, None, *terms)
    first = PremiumPair(premiums.total.current, renewals[0].premium)
    overall = _information(scope, premiums, first, _pooled(list(tallies.values())), None, *terms)
    return Capping(limit, overall, by_company, renewals)


def _bands(scope: Scope, premiums: Premiums, settings: BookSettings, policyholders: Figure) -> dict[str, ChangeBand]:
    """The policies by size of change, from the lowest band that has a policy to the highest."""
    engine, limit = premiums.book.engine, settings.renewal_limit
    sizes = sorted({size.value for size in settings.bands})
    found = engine.bands(premiums.tariff, Corridor(), sizes)
    capped = engine.bands(premiums.tariff, _plain(limit), sizes) if limit.cap or limit.floor else None
    filled = [band for band in (*found, *(capped or ())) if band is not None]
    shown: list[int | None] = list(range(min(filled), max(filled) + 1))
    if None in found:
        shown.append(None)
    bands = {}
    for band in shown:
        name, tally = _band_name(band, sizes), found.get(band, _NOBODY)
        at = scope(_band_key(band), name.lower())
        policies = at.put("policies", premiums.summed(tally.policies, *settings.bands), "policies", COUNT)
        limited = capped and premiums.summed(capped.get(band, _NOBODY).policies, limit.cap, limit.floor)
        bands[name] = ChangeBand(
            policies=policies,
            share=at.put("share", policies / policyholders, "share of policies", PERCENT),
            premium=_summed_movement(at, premiums, tally.was, tally.now),
            capped=at.put("capped", limited, "policies after the limit", COUNT) if limited else None,
        )
    return bands


def _band_key(band: int | None) -> str:
    if not band:
        return "new" if band is None else "none"
    return f"up_{band}" if band > 0 else f"down_{-band}"


def _band_name(band: int | None, sizes: Sequence[Decimal]) -> str:
    if not band:
        return _UNMEASURED if band is None else "No change"
    sign = "+" if band > 0 else "−"
    edges = ["0%", *(f"{sign}{size.scaleb(2).normalize():f}%" for size in sizes)]
    if abs(band) == len(edges):
        return f"{'Over' if band > 0 else 'Below'} {edges[-1]}"
    inner, outer = edges[abs(band) - 1], edges[abs(band)]
    return f"{inner} to {outer}" if band > 0 else f"{outer} to {inner}"


def _by_key(scope: Scope, premiums: Premiums) -> tuple[dict[str, dict[str, Movement]], Movement | None]:
    book = premiums.book
    cells = dict(zip(book.keys, book.engine.totals(premiums.tariff)[0], strict=True))
    tables: dict[str, dict[str, Movement]] = {}
    ids = code_ids(book.columns)
    for column in book.columns:
        groups = book.by(column)
        if column != COMPANY and len(groups) > 1:
            tables[column] = {}
            for value, name in key_ids(groups).items():
                at = scope(f"{ids[column]}.{name}", f"{in_sentence(column)} {value or 'not applicable'}")
                was, now = (sum(cells[key][side] for key in groups[value]) for side in (0, 1))
                tables[column][value] = _summed_movement(at, premiums, was, now)
    if not (tables and (premiums.plan.minimum or premiums.plan.charges)):
        return tables, None
    at, rows = scope("policies", "added to policies"), next(iter(tables.values())).values()
    current = at.put("current", premiums.total.current - total(row.current for row in rows), "current", DOLLARS)
    proposed = at.put("proposed", premiums.total.proposed - total(row.proposed for row in rows), "proposed", DOLLARS)
    return tables, _movement(at, PremiumPair(current, proposed))


def _paid_by_key(scope: Scope, premiums: Premiums, columns: Iterable[str]) -> dict[str, dict[str, Figure]]:
    found: dict[str, dict[str, Figure]] = {}
    ids = code_ids(premiums.book.columns)
    for column in columns:
        groups = premiums.book.by(column)
        for value, name in key_ids(groups).items():
            if change := premiums.paid_change(groups[value]):
                at = scope(f"{ids[column]}.{name}", f"{in_sentence(column)} {value or 'not applicable'}")
                rounded = premiums.summed(round_decimal(change.value, CHANGE.decimals))
                found.setdefault(column, {})[value] = at.put("paid_change", rounded, "change in what is paid", CHANGE)
    return found


def _warn_of_heavy_policy(scope: Scope, premiums: Premiums) -> None:
    engine = premiums.book.engine
    line, premium = engine.heaviest_policy(premiums.tariff)
    if (share := premium / premiums.total.current.value) > _HEAVY_SHARE:
        where = engine.loaded.large.source(line)
        scope.warn(
            f"the policy that starts here has {share:.0%} of the book's premium.",
            code="heavy-policy",
            source=where,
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
