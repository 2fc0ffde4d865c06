"""The trend of one kind of loss, which may be fitted to its own ultimate amounts."""

from collections.abc import Mapping

from filing_gen.figures import FACTOR, Scope, is_part
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import InputError
from filing_gen.methods.by_year import ByYear
from filing_gen.steps.adjusted_amounts import Adjustment, compounded
from filing_gen.steps.countrywide.weighing import trend_with
from filing_gen.steps.settings import IN_SETTINGS, missing_setting
from filing_gen.steps.trend.fits import TrendData
from filing_gen.steps.trend.selected import Trend
from filing_gen.steps.trend.ultimates import fit_ultimates

from .claims import Claims, severity_format
from .loss_part import LossPart
from .premium import ProjectedPremium, trend_of
from .reading import Years
from .table_specs import ALLOCATED


def needs_trend_first(part: LossPart, years: Years) -> bool:
    """Whether the ultimate losses use the trend: for an expected ratio, or for a part year's share of its year."""
    is_fitted = part.trend.is_fitted_to_ultimates and not part.column("Loss trend factor", FACTOR)
    if part.development.needs_trend and is_fitted:
        raise InputError(
            "the trend would be fitted to ultimate losses that themselves use the trend. Select the trend, or give "
            "the expected losses a trend of their own",
            code="conflicting-settings",
            source=IN_SETTINGS,
            key="trend.data",
        )
    return part.development.needs_trend or (is_part(years.days[-1]) and not is_fitted)


def with_trend(
    scope: Scope, part: LossPart, years: Years, levels: dict[str, Adjustment], data: TrendData | None = None
) -> tuple[Trend | None, dict[str, Adjustment]]:
    """The trend, and the `levels` with its factors first. `data` is that of the filing's own ultimates."""
    given = part.column("Loss trend factor", FACTOR)
    trend = None if given else _annual_trend(scope, part, years, data)
    if factors := trend.factors if trend else given:
        return trend, {"trend": Adjustment("Trend factor", factors), **levels}
    if "benefits" not in levels and part.key != ALLOCATED:
        raise InputError(
            f"trend.loss is missing for {in_sentence(part.name)}: give it, even if 0%",
            code="missing-setting",
            source=IN_SETTINGS,
        )
    return None, levels


def _annual_trend(scope: Scope, part: LossPart, years: Years, data: TrendData | None) -> Trend | None:
    """The state's own trend, or the countrywide one, or the two weighted. The first is then named below state."""
    wider, review = part.tables.wider, part.tables.filing.settings
    if not (wider and wider.settings.gives_trend) or (part.key == ALLOCATED and not wider.trend):
        return trend_of(scope, part.tables, part.trend, years, "loss", data=data)
    own = None
    if wider.settings.trend == "weighted":
        own = trend_of(scope("state", "state"), part.tables, part.trend, years, "loss", data=data)
        if own is None:
            raise missing_setting("countrywide.trend is weighted, which needs the state's own trend.loss or trend.fit")
    at = scope("loss_trend", "loss trend")
    return trend_with(at, review, wider, own, years.days, is_policy=review.years == "policy")


def fit_own_ultimates(
    scope: Scope,
    part: LossPart,
    years: Years,
    premium: ProjectedPremium,
    ultimates: ByYear,
    *,
    claims: Claims | None,
    levels: Mapping[str, Adjustment],
) -> TrendData | None:
    """The fits to the `ultimates`, if the settings ask for them. Ids are below loss_trend.data.

    The losses have their `levels` and the volume is projected, so that the fits count no other factor again.
    """
    if part.trend.data != "ultimates" or part.column("Loss trend factor", FACTOR):
        return None
    volume = premium.exposures or premium.projected
    assert volume
    is_projected = bool(volume.adjustments.keys() - {"on_level"})
    if premium.exposures:
        heading = "Projected exposure" if is_projected else "Exposure"
    else:
        heading = "Projected premium" if is_projected else "Premium at current rates"
    losses = {year: compounded(amount, list(levels.values()), year) for year, amount in ultimates.items()}
    return fit_ultimates(
        scope("loss_trend", "loss trend")("data"),
        part.trend,
        losses=("Ultimate losses, adjusted but not trended" if levels else "Ultimate losses", losses),
        claims=claims.ultimates if claims else {},
        volume=(heading, volume.results),
        is_premium=not premium.exposures,
        source=years.table.source,
        severity_format=severity_format(part.tables.filing.settings.amounts == "thousands"),
    )
