"""Credibility: the square-root rule, C ÷ (C + K), and the tables that follow from each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import NormalDist

from filing_gen.figures import (
    COUNT,
    Figure,
    Format,
    Operand,
    Operation,
    Scope,
    apply,
    choose,
    constant,
    greater,
    look_up,
    maximum,
    minimum,
    round_up,
    square_root,
)

CREDIBILITY = Format(2)
STEP = Decimal("0.05")
_NORMAL_QUANTILE = Operation(
    "normal quantile", lambda p: Decimal(f"{NormalDist().inv_cdf(float(p)):.12f}"), "NORMSINV({0})"
)


@dataclass(frozen=True)
class Band:
    """A step of a credibility table. The last has no most claims."""

    credibility: Figure
    fewest_claims: Figure
    most_claims: Figure | None


@dataclass(frozen=True)
class CredibilityTable:
    """A table of credibility by claims. `standard` is the claims for full credibility, or K."""

    standard: Figure
    bands: Sequence[Band]

    def credibility(self, claims: Figure) -> Figure:
        """That of the band in which the claims fall."""
        return look_up(claims, [band.fewest_claims for band in self.bands], [band.credibility for band in self.bands])


def credibility_weighted(observed: Figure, expected: Operand, credibility: Figure) -> Figure:
    """Z × observed + (1 − Z) × expected."""
    return credibility * observed + (1 - credibility) * expected


def full_credibility_claims(probability: Figure, tolerance: Figure) -> Figure:
    """The Poisson claims that come within `tolerance` of their mean with this probability."""
    return (apply(_NORMAL_QUANTILE, (1 + probability) / 2) / tolerance) ** 2


def square_root_credibility(claims: Figure, full_standard: Figure) -> Figure:
    """√(claims ÷ standard), and at most 1."""
    return minimum(1, square_root(claims / full_standard))


def bayesian_credibility(volume: Figure, k: Figure) -> Figure:
    """C ÷ (C + K)."""
    return volume / (volume + k)


def with_minimum(credibility: Figure, claims: Figure, least: Figure) -> Figure:
    """Any claim at all earns the least credibility."""
    return choose(greater(claims, 0), maximum(credibility, least), credibility)


def square_root_table(scope: Scope, full_standard: Figure) -> CredibilityTable:
    """√(claims ÷ standard), taken down to a step."""
    return _table(scope, full_standard, lambda z: full_standard * z**2)


def bayesian_table(scope: Scope, k: Figure) -> CredibilityTable:
    """C ÷ (C + K), to the nearest step."""
    return _table(scope, k, lambda z: k * (z - STEP / 2) / (1 + STEP / 2 - z))


def _table(scope: Scope, standard: Figure, claims_needed: Callable[[Figure], Figure]) -> CredibilityTable:
    """The table of credibility, band by band. Ids are <credibility in percent>.credibility, .from and .to."""
    steps = [STEP * number for number in range(int(1 / STEP) + 1)]
    places = [scope(int(step * 100), f"band {step}") for step in steps]
    levels = [
        at.put("credibility", constant(z), "credibility", CREDIBILITY) for at, z in zip(places, steps, strict=True)
    ]
    starts = [
        at.put("from", round_up(claims_needed(z)) if z.value else 0, "fewest claims", COUNT)
        for at, z in zip(places, levels, strict=True)
    ]
    ends = [at.put("to", start - 1, "most claims", COUNT) for at, start in zip(places, starts[1:], strict=False)]
    return CredibilityTable(standard, [Band(*band) for band in zip(levels, starts, [*ends, None], strict=True)])
