"""The Cape Cod method."""

from datetime import date

from filing_gen.figures import DOLLARS, Figure, Scope, choose, greater, total

from ..by_year import ByYear, name_years
from .expected_emergence import ExpectedEmergence
from .method import Experience, Working


class CapeCod(ExpectedEmergence):
    """Expected emergence at the ratio of the losses to date to the part of the base that they have used up."""

    key = "cape-cod"
    name = "Cape Cod"
    explanation = (
        "The Cape Cod method adds to the losses so far the part of the expected losses that has yet to emerge. It "
        "takes the expected ratio from the experience itself."
    )

    def expected_ratios(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """The measured ratios. Ids are used_up.<year>, and ratio or, with a decay, ratio.<year>."""
        base, emerged, levels = experience.base, experience.emerged, experience.levels
        spent = {year: base[year] / factor for year, factor in emerged.factors.items()}
        used_up = name_years(scope, "used_up", spent, "used up", base[max(base)].format or DOLLARS)
        losses = _if_weighted(_at_level(emerged.amounts, levels), experience.weights)
        volumes = _if_weighted(_at_level(used_up, levels), experience.weights)
        counted = [year for year in volumes if year.year not in experience.leave_out] or list(volumes)
        if decay := experience.decay:
            own = {
                year: _decayed_total(losses, counted, year, decay) / _decayed_total(volumes, counted, year, decay)
                for year in losses
            }
            ratios = name_years(scope, "ratio", own, "expected ratio", experience.format)
        else:
            ratio = total(losses[year] for year in counted) / total(volumes[year] for year in counted)
            ratios = dict.fromkeys(losses, scope.rounded("ratio", ratio, "expected ratio", experience.format))
        working = [
            Working("used_up", "Used up", used_up, has_formula=True),
            Working("level", "Loss level factor", levels),
            Working("ratio", "Expected ratio", ratios, _ratio_note(experience)),
        ]
        return working, ratios


def _at_level(amounts: ByYear, levels: ByYear) -> ByYear:
    return {year: amount * levels[year] for year, amount in amounts.items()} if levels else amounts


def _if_weighted(amounts: ByYear, weights: ByYear) -> ByYear:
    """The amounts, with zero for a year that has no weight."""
    if not weights:
        return amounts
    return {year: choose(greater(weights[year], 0), amount, 0) for year, amount in amounts.items()}


def _decayed_total(amounts: ByYear, years: list[date], center: date, decay: Figure) -> Figure:
    """The total of `years`, each weighted by `decay` for every year that it is away from `center`."""
    return total(
        amounts[year] if year == center else amounts[year] * decay ** abs(year.year - center.year) for year in years
    )


def _ratio_note(experience: Experience) -> str:
    losses, used_up = ("{losses} × {level}", "{used_up} × {level}") if experience.levels else ("{losses}", "{used_up}")
    note = f"The sum of {losses} over the sum of {used_up}, for the years that count"
    return (
        f"{note}, with each weighted by {experience.decay} for every year between." if experience.decay else f"{note}."
    )
