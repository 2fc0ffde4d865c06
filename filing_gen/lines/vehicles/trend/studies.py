"""All the trend studies of one class of vehicles."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import ANNUAL_TREND, FACTOR, Figure, Scope
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.lines.vehicles.settings import NAMES, Fits, PhysicalDamageTrend, short_name
from filing_gen.steps.trend.series import TimeSeries, annual_changes, read_series

from .liability import Frequency, LossTrend, loss_trend, review_frequencies
from .physical_damage import DeductibleTrend, deductible_trend


@dataclass(frozen=True)
class OcnTrend:
    """Trend in original cost new, which raises loss costs without any revision. `fits` are by the points fitted."""

    relativities: TimeSeries
    fits: Mapping[int, Figure]
    selected: Figure


@dataclass(frozen=True)
class TrendStudies:
    """A class's trend studies, by kind of loss. `frequencies` is empty where another class's trend is used."""

    liability_trends: Mapping[str, LossTrend]
    frequencies: Mapping[str, Frequency]
    deductible_trends: Mapping[str, DeductibleTrend]
    ocn_trends: Mapping[str, OcnTrend]

    @property
    def loss_rates(self) -> dict[str, Figure]:
        """The annual trend in each kind of loss."""
        return {part: trend.pure_premium for part, trend in {**self.liability_trends, **self.deductible_trends}.items()}

    @property
    def ocn_rates(self) -> dict[str, Figure]:
        """The annual trend in each physical damage coverage's original cost new."""
        return {key: trend.selected for key, trend in self.ocn_trends.items()}


def study_trends(
    filing: Filing[FilingSettings],
    scope: Scope,
    *,
    liability: Mapping[str, tuple[Figure, Figure]],
    damage: Mapping[str, PhysicalDamageTrend],
    fits: Fits,
    prefix: str = "",
    borrows_frequency: bool = False,
) -> TrendStudies:
    """Run a class's trend studies.

    `liability` has each part's claim cost and frequency trends. `prefix` starts the names of the class's tables.
    """
    trends = {part: loss_trend(scope(part, NAMES[part].lower()), *rates) for part, rates in liability.items()}
    has_own = trends and not borrows_frequency
    frequencies = review_frequencies(scope, filing.table(f"{prefix}liability_frequency")) if has_own else {}
    losses, ocn = {}, {}
    for key, chosen in damage.items():
        at = scope(key, NAMES[key])
        losses[key] = deductible_trend(filing, at, prefix + short_name(key), chosen, fits.physical_damage)
        here = at("ocn", "OCN relativity")
        series = read_series(here, filing.table(f"{prefix}ocn_relativities"), NAMES[key], FACTOR)
        selected = at.put("ocn.selected", chosen.original_cost_new, "selected OCN trend", ANNUAL_TREND)
        ocn[key] = OcnTrend(series, annual_changes(here, series, fits.original_cost_new), selected)
    return TrendStudies(trends, frequencies, losses, ocn)
