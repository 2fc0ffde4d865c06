"""What expected losses rest on: premium or exposure, a ratio, and each year's level."""

from collections.abc import Collection, Mapping
from datetime import date

from filing_gen.figures import COUNT, DOLLARS, FACTOR, PERCENT, Figure, Scope, constant
from filing_gen.inputs import DataRow, InputError
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.ultimates import Emerged, Experience
from filing_gen.steps.adjusted_amounts import Adjustment, compounded
from filing_gen.steps.development.expected_ratio import YearLevels
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import IN_SETTINGS
from filing_gen.steps.trend.periods import average_date

from .loss_part import LossPart
from .premium import ProjectedPremium
from .reading import Years


def experience_of(
    at: Scope,
    part: LossPart,
    emerged: Emerged,
    levels: Mapping[str, Adjustment],
    *,
    years: Years,
    premium: ProjectedPremium,
    leave_out: Collection[int],
) -> Experience:
    """What the methods of estimating ultimate losses draw on."""
    settings, to_future, note = part.development, dict[date, Figure](), ""
    if settings.expected_at == "projected" and settings.derivation:
        raise InputError(
            "found projected, but expected_from brings its ratio to each year's own level. Keep only one",
            code="conflicting-settings",
            source=IN_SETTINGS,
            key="development.expected_at",
        )
    if settings.expected_at == "projected":
        products = {year: compounded(constant(1), list(levels.values()), year) for year in years.days}
        to_future = name_years(at, "level", products, "loss level factor", FACTOR)
        note = "The projected amount, over the year's factors for trend and benefits."
    heading, base = _expected_base(at, premium, to_future)
    has_premium = premium.projected is not None
    if settings.expected_loss_ratio and not has_premium:
        raise years.table.header.missing("Earned premium")
    return Experience(
        emerged=emerged,
        base=base,
        base_heading=heading,
        base_note=note,
        ratios=_expected_ratios(at, part, years) if has_premium and settings.needs_ratio else {},
        format=PERCENT if has_premium else MONEY,
        levels=to_future,
        leave_out=leave_out,
        decay=settings.decay,
    )


def _expected_ratios(at: Scope, part: LossPart, years: Years) -> ByYear:
    """The expected loss ratios from their column, or else from the setting; empty if there is neither."""
    given = part.column("Expected loss ratio", PERCENT, DataRow.rate)
    if given and part.development.expected_from:
        raise years.table.error(
            "found both the column 'Expected loss ratio' and development.expected_from, expected only one of them",
            code="conflicting-settings",
        )
    if not given and (ratio := part.development.expected_loss_ratio):
        return dict.fromkeys(years.days, at.put("expected_loss_ratio", ratio, "expected loss ratio", PERCENT))
    return given


def _expected_base(at: Scope, premium: ProjectedPremium, levels: ByYear) -> tuple[str, ByYear]:
    """The premium or exposure on which losses are expected, after its heading.

    With `levels`, the projected base is taken back to each year's loss level, so that one ratio fits all years.
    """
    volume = premium.projected or premium.exposures
    assert volume
    noun = "Premium" if premium.projected else "Exposure"
    if not levels:
        if not premium.projected:
            return noun, volume.amounts
        return ("Earned premium", premium.earned) if premium.earned else ("Premium at current rates", premium.current)
    taken_back = {year: amount / levels[year] for year, amount in volume.results.items()}
    label = f"{noun} at the year's loss level"
    return label, name_years(at, "base", taken_back, label.lower(), DOLLARS if premium.projected else COUNT)


def year_levels(part: LossPart, levels: Mapping[str, Adjustment], premium: ProjectedPremium) -> YearLevels | None:
    """What a derived loss ratio is moved from year to year by; None if none is derived. `levels` are the losses'."""
    if not (derivation := part.development.derivation):
        return None
    review, volume = part.tables.filing.settings, premium.projected or premium.exposures
    assert volume
    years = list(volume.amounts)
    dates = {year: average_date(review, year, "accident", policy_years=review.years == "policy") for year in years}
    rates: ByYear = {}
    if premium.levels and not premium.prices:
        rates = {year: premium.levels.averages[year] for year in years}
    elif premium.earned and premium.current is not premium.earned:
        rates = {year: amount / premium.current[year] for year, amount in premium.earned.items()}
    apart = ("on_level", "trend", "exposure_trend") if derivation.has_trend else ("on_level",)
    of_losses = [each for key, each in levels.items() if key not in apart]
    of_volume = [each for key, each in volume.adjustments.items() if key not in apart]
    one = constant(1)
    others = {year: compounded(one, of_losses, year) / compounded(one, of_volume, year) for year in years}
    return YearLevels(dates, rates, others if of_losses or of_volume else {})
