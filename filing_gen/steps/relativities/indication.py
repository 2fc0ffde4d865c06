"""Each level's indicated relativity, from its loss ratio, its pure premium or a model's result."""

from dataclasses import dataclass, field
from decimal import Decimal

from filing_gen.figures import CHANGE, COUNT, DOLLARS, FACTOR, PERCENT, Figure, Format, slug, total, weighted_average
from filing_gen.inputs import DataRow, InputError
from filing_gen.methods.credibility import CREDIBILITY, credibility_weighted, square_root_credibility

from ..rounding import MONEY
from .layers import Layers, relative_costs
from .levels import ByLevel, Levels, relativity

_NEAR = Decimal("0.3")
_WEIGHTED = "credibility-weighted relativity"


@dataclass(frozen=True)
class Indicated:
    """The steps of a method, by level. `weighted` is its result, before that is put on the `base` level's scale.

    `observed` are loss ratios or pure premiums, and `relative` compares them with the `overall` one. `complement` is
    the current relativity on that scale.
    """

    weighted: ByLevel
    losses: ByLevel = field(default_factory=dict)
    observed: ByLevel = field(default_factory=dict)
    overall: Figure | None = None
    relative: ByLevel = field(default_factory=dict)
    complement: ByLevel = field(default_factory=dict)
    claims: ByLevel = field(default_factory=dict)
    credibility: ByLevel = field(default_factory=dict)
    weighted_change: ByLevel = field(default_factory=dict)
    layers: Layers | None = None


@dataclass(frozen=True)
class Credibility:
    """Each level's credibility, if it has any, and its claims, if there is a standard to compare them with."""

    by_level: ByLevel
    claims: ByLevel

    def blend(self, level: str, observed: Figure, complement: Figure | int) -> Figure:
        if not self.by_level:
            return observed
        return credibility_weighted(observed, complement, self.by_level[level])


def credibility_of(levels: Levels, standard: Figure | None, exposures: ByLevel, layers: Layers | None) -> Credibility:
    """The table's credibility, or else the square root of the claims or exposures over the standard.

    Where the table has no claims, a limit or a deductible counts those that reach its layer.
    """
    claims = levels.read("Claims", COUNT) if standard else {}
    if standard and layers and layers.bands and not claims:
        claims = layers.claims_by_level()
    given = levels.read("Credibility", CREDIBILITY, DataRow.number)
    if given or not standard:
        return Credibility(given, claims)
    volumes = claims or exposures
    if not volumes:
        raise InputError(
            "a standard of credibility needs Claims or Exposure for each level",
            code="missing-column",
            source=standard.source,
        )
    earned = {level: square_root_credibility(volume, standard) for level, volume in volumes.items()}
    return Credibility(levels.rounded("credibility", "credibility", CREDIBILITY, earned), claims)


def from_model(levels: Levels, current: ByLevel, base: str, credibility: Credibility) -> Indicated:
    """A model's relativities, weighted with the current ones."""
    _judge_coefficients(levels, current, base)
    given = levels.read("Indicated", FACTOR, relativity)
    # A model may have another base level, so its relativities are put on the current scale before they are blended.
    rescaled = {level: given[level] / given[base] * current[base] for level in current}
    relative = levels.rounded("relative", "model's relativity to the base", FACTOR, rescaled)
    blended = {level: credibility.blend(level, relative[level], current[level]) for level in current}
    return Indicated(
        weighted=levels.rounded("weighted", _WEIGHTED, FACTOR, blended),
        observed=given,
        relative=relative,
        claims=credibility.claims,
        credibility=credibility.by_level,
    )


def from_layers(levels: Levels, current: ByLevel, base: str, layers: Layers, credibility: Credibility) -> Indicated:
    """The costs of limits or deductibles against the base level's, weighted with the current relativities."""
    relative = relative_costs(levels, layers, current, base)
    blended = {level: credibility.blend(level, relative[level], current[level]) for level in current}
    return Indicated(
        weighted=levels.rounded("weighted", _WEIGHTED, FACTOR, blended),
        observed=layers.costs,
        relative=relative,
        claims=credibility.claims,
        credibility=credibility.by_level,
        layers=layers,
    )


def _judge_coefficients(levels: Levels, current: ByLevel, base: str) -> None:
    """Name a log-link model's coefficients, where they are all above zero and the base level's is left out or is 1."""
    row = levels.rows[base]
    given = {level: own.number("Indicated").value for level, own in levels.rows.items() if own.has("Indicated")}
    if given.pop(base, 1) != 1 or not given or max(given.values()) > 5:
        return
    moved = {level: current[level].value / current[base].value for level in given}
    if not all(2 * value < moved[level] and abs(value - moved[level].ln()) < _NEAR for level, value in given.items()):
        return
    text = (
        f"the values for {levels.variable} look like a model's coefficients, which are the logarithms of relativities. "
        "Give EXP of each, and 1 for the base level"
    )
    if not row.has("Indicated"):
        raise row.error("Indicated", text, code="log-coefficients")
    levels.scope.warn(f"{text}.", code="log-coefficients", source=row.source("Indicated"), values=[given])


def from_loss_ratios(levels: Levels, current: ByLevel, premium: ByLevel, credibility: Credibility) -> Indicated:
    """The current relativities, each changed by the credible part of its loss ratio's distance from the overall one."""
    losses = levels.read("Losses", DOLLARS)
    _refuse_zeros(levels, "Premium", premium)
    observed, overall = _experience(levels, losses, premium, "loss ratio", PERCENT)
    distances = {level: observed[level] / overall - 1 for level in current}
    relative = levels.rounded("relative", "indicated change", CHANGE, distances)
    blended = {level: credibility.blend(level, relative[level], 0) for level in current}
    changes = levels.rounded("weighted_change", "credibility-weighted change", CHANGE, blended)
    changed = {level: current[level] * (1 + changes[level]) for level in current}
    return Indicated(
        weighted=levels.rounded("weighted", _WEIGHTED, FACTOR, changed),
        losses=losses,
        observed=observed,
        overall=overall,
        relative=relative,
        claims=credibility.claims,
        credibility=credibility.by_level,
        weighted_change=changes,
    )


def from_pure_premiums(levels: Levels, current: ByLevel, exposures: ByLevel, credibility: Credibility) -> Indicated:
    """Each pure premium over the overall one, weighted with the current relativity over the average one."""
    losses = levels.read("Losses", DOLLARS)
    _refuse_zeros(levels, "Exposure", exposures)
    observed, overall = _experience(levels, losses, exposures, "pure premium", MONEY)
    to_overall = {level: observed[level] / overall for level in current}
    relative = levels.rounded("relative", "indicated relativity", FACTOR, to_overall)
    average = levels.scope.rounded(
        "average", weighted_average(current.values(), exposures.values()), "average relativity", FACTOR
    )
    to_average = {level: current[level] / average for level in current}
    complement = levels.rounded("normalized", "normalized current relativity", FACTOR, to_average)
    blended = {level: credibility.blend(level, relative[level], complement[level]) for level in current}
    return Indicated(
        weighted=levels.rounded("weighted", _WEIGHTED, FACTOR, blended),
        losses=losses,
        observed=observed,
        overall=overall,
        relative=relative,
        complement=complement,
        claims=credibility.claims,
        credibility=credibility.by_level,
    )


def to_base(levels: Levels, weighted: ByLevel, current: ByLevel, base: str) -> ByLevel:
    """The indicated relativities, scaled so that the base level keeps its current one."""
    if weighted[base].value <= 0:
        raise levels.rows[base].error(
            "Losses",
            f"the base level of {levels.variable} has no losses to compare the others with",
            code="no-experience",
        )
    rescaled = {level: weighted[level] / weighted[base] * current[base] for level in current}
    return levels.rounded("at_base", "indicated relativity to the base", FACTOR, rescaled)


def _refuse_zeros(levels: Levels, column: str, volumes: ByLevel) -> None:
    for level, volume in volumes.items():
        if not volume.value:
            raise levels.rows[level].error(column, "found 0, expected more than zero", code="impossible-value")


def _experience(levels: Levels, losses: ByLevel, volumes: ByLevel, noun: str, format: Format) -> tuple[ByLevel, Figure]:
    """Losses over premium or exposure: for each level, and for them all."""
    by_level = levels.rounded(slug(noun), noun, format, {level: losses[level] / volumes[level] for level in losses})
    overall = total(losses.values()) / total(volumes.values())
    return by_level, levels.scope.rounded(slug(noun), overall, f"overall {noun}", format)
