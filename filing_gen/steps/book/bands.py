"""The policies by the size of their change, in percent and in dollars."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.figures import COUNT, PERCENT, Figure, Scope

from .movement import Movement, summed_movement
from .premiums import Premiums
from .settings import BookSettings
from .tallies import Corridor, Tally

UNMEASURED = "No current premium"
_NOBODY = Tally(0, Decimal(0), Decimal(0), 0, None, None)
_ROUND_SIZES = [size * Decimal(10) ** power for power in range(12) for size in (Decimal(1), Decimal("2.5"), Decimal(5))]
# Bands in dollars start at about this part of the average premium.
_FIRST_BAND, _USUAL_BANDS = Decimal("0.02"), 6


@dataclass(frozen=True)
class ChangeBand:
    """The policies whose change is of one size. `capped` counts those whose limited change is."""

    policies: Figure
    share: Figure
    premium: Movement
    capped: Figure | None


def percent_bands(scope: Scope, premiums: Premiums, settings: BookSettings, policies: Figure) -> dict[str, ChangeBand]:
    """The policies by their change in percent, from the lowest band that has a policy to the highest."""
    sizes = sorted({size.value for size in settings.bands})
    edges = [f"{size.scaleb(2).normalize():f}%" for size in (Decimal(0), *sizes)]
    bands = _Bands(premiums, settings, policies, settings.bands)
    return bands.counted(scope, edges, lambda limit: premiums.changes.bands(limit, sizes))


def dollar_bands(scope: Scope, premiums: Premiums, settings: BookSettings, policies: Figure) -> dict[str, ChangeBand]:
    """The same in dollars, where the filing has manuals of its own or gives the sizes. Otherwise there are none."""
    sizes = sorted({size.value for size in settings.dollar_bands})
    if not sizes:
        if premiums.plan.rates:
            return {}
        least = _FIRST_BAND * premiums.total.current.value / policies.value
        sizes = [size for size in _ROUND_SIZES if size >= least and not size % 1][:_USUAL_BANDS]
    edges = [f"${size:,.2f}".removesuffix(".00") for size in (Decimal(0), *sizes)]
    bands = _Bands(premiums, settings, policies, settings.dollar_bands)
    return bands.counted(scope, edges, lambda limit: premiums.changes.dollar_bands(limit, sizes))


@dataclass(frozen=True)
class _Bands:
    premiums: Premiums
    settings: BookSettings
    policyholders: Figure
    sizes: Sequence[Figure]

    def counted(
        self, scope: Scope, edges: Sequence[str], count: Callable[[Corridor], Mapping[int | None, Tally]]
    ) -> dict[str, ChangeBand]:
        premiums, limit = self.premiums, self.settings.renewal_limit
        found, capped = count(Corridor()), count(limit.corridor) if limit.cap or limit.floor else None
        filled = [band for band in (*found, *(capped or ())) if band is not None]
        shown: list[int | None] = list(range(min(filled), max(filled) + 1))
        if None in found:
            shown.append(None)
        bands = {}
        for band in shown:
            name, tally = _band_name(band, edges), found.get(band, _NOBODY)
            at = scope(_band_key(band), name.lower())
            policies = at.put("policies", premiums.summed(tally.policies, *self.sizes), "policies", COUNT)
            limited = capped and premiums.summed(capped.get(band, _NOBODY).policies, limit.cap, limit.floor)
            bands[name] = ChangeBand(
                policies=policies,
                share=at.put("share", policies / self.policyholders, "share of policies", PERCENT),
                premium=summed_movement(at, premiums, tally.was, tally.now),
                capped=at.put("capped", limited, "policies after the limit", COUNT) if limited else None,
            )
        return bands


def _band_key(band: int | None) -> str:
    if not band:
        return "new" if band is None else "none"
    return f"up_{band}" if band > 0 else f"down_{-band}"


def _band_name(band: int | None, sizes: Sequence[str]) -> str:
    if not band:
        return UNMEASURED if band is None else "No change"
    sign = "+" if band > 0 else "−"
    edges = [sizes[0], *(sign + size for size in sizes[1:])]
    if abs(band) == len(edges):
        return f"{'Over' if band > 0 else 'Below'} {edges[-1]}"
    inner, outer = edges[abs(band) - 1], edges[abs(band)]
    return f"{inner} to {outer}" if band > 0 else f"{outer} to {inner}"
