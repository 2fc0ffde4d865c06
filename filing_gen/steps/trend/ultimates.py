"""A filing's own ultimate losses and claims, as the data of its loss trend."""

from dataclasses import replace

from filing_gen.document import day_label
from filing_gen.figures import COUNT, DOLLARS, PERCENT, Format, Scope, Source, is_part, slug
from filing_gen.inputs import InputError
from filing_gen.methods.by_year import ByYear

from ..rounding import MONEY
from .fits import LOSS_RATIO, TrendData, fit_series
from .series import TimeSeries, name_series
from .settings import TrendSettings

_MILLION = 1_000_000


def fit_ultimates(
    scope: Scope,
    settings: TrendSettings,
    *,
    losses: tuple[str, ByYear],
    claims: ByYear,
    volume: tuple[str, ByYear],
    is_premium: bool,
    source: Source,
    severity_format: Format = DOLLARS,
) -> TrendData:
    """Fits to the whole years' `losses` and any `claims`, against a `volume` of exposure, or else of premium.

    The losses and the volume come after their headings. Ids are those of `fit_series`, and <heading>.<year>_<month>.
    """
    years = [year for year in losses[1] if not is_part(year)]
    for year in years:
        if losses[1][year].value <= 0 or (claims and claims[year].value <= 0):
            text = (
                f"{source}: trend.data is ultimates, but {year.year} has no losses or no claims to fit a curve to. "
                "Start the experience after it, or fit the table loss_trend"
            )
            raise InputError(text, code="not-positive", about=source)

    def named(key: str, heading: str, amounts: ByYear, format: Format) -> TimeSeries:
        return name_series(scope(key, heading.lower()), {year: amounts[year] for year in years}, format)

    def ratios(heading: str, top: TimeSeries, bottom: TimeSeries, format: Format, *, per: int = 1) -> TimeSeries:
        at, found = scope(slug(heading), heading.lower()), {}
        for year in years:
            ratio = top[year] / bottom[year]
            found[year] = at.rounded(f"{year:%Y_%m}", ratio * per if per > 1 else ratio, day_label(year), format)
        return found

    base = named("volume", *volume, DOLLARS if is_premium else COUNT)
    counts = named("claims", "Ultimate claims", claims, COUNT) if claims else {}
    ultimates, series = named("losses", *losses, DOLLARS), {}
    if counts:
        per, format = (_MILLION, Format(2)) if is_premium else (1, Format(4))
        series["Frequency"] = ratios("Frequency", counts, base, format, per=per)
        series["Severity"] = ratios("Severity", ultimates, counts, severity_format)
    whole, format = (LOSS_RATIO, PERCENT) if is_premium else ("Pure premium", MONEY)
    series[whole] = ratios(whole, ultimates, base, format)
    amounts = {volume[0]: base, **({"Ultimate claims": counts} if counts else {}), losses[0]: ultimates}
    data = fit_series(scope, amounts, series, windows=settings.windows, choices=settings.choices, source=source)
    return replace(
        data, is_of_ultimates=True, units={"Frequency": "Claims per million of premium"} if is_premium else {}
    )
