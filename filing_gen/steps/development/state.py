"""A state's own link ratios, weighed against the multistate ones."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import DOLLARS, FACTOR, Figure, Format, Scope, maximum, total
from filing_gen.inputs import InputError
from filing_gen.methods.credibility import bayesian_credibility, credibility_weighted
from filing_gen.methods.development import Triangle

VOLUME_YEARS = 3


@dataclass(frozen=True)
class LinkCredibility:
    """The credibility of a state's link ratio. Its `weight` is 0 at an age that has no `constant`.

    The weight is rounded to `places`.
    """

    volume: Figure | None
    constant: Figure | None
    weight: Figure
    places: int = 3


@dataclass(frozen=True)
class Weighing:
    """State and multistate ratios by their earlier age, and the two weighted."""

    multistate: Mapping[int, Figure]
    state: Mapping[int, Figure]
    credibility: Mapping[int, LinkCredibility]
    weighted: Mapping[int, Figure]


def link_credibility(
    scope: Scope, triangle: Triangle, constants: Mapping[int, Figure | None], *, places: int
) -> dict[int, LinkCredibility]:
    """The credibility at each age of `constants`: volume ÷ (volume + K), for the latest years to pass the age."""
    found = {}
    for age, k in constants.items():
        volume = None
        if k:
            if k.value <= 0:
                raise InputError(f"found {k}, expected a constant above zero", code="not-positive", source=k.source)
            beyond = [amounts[age] for amounts in triangle.values() if age in amounts and max(amounts) > age]
            volume = scope.put(f"volume.{age}", total(beyond[-VOLUME_YEARS:]), f"state volume at {age} months", DOLLARS)
            k = scope.put(f"constant.{age}", k, f"credibility constant at {age} months", DOLLARS)
        earned = bayesian_credibility(maximum(volume, 0), k).round(places) if volume and k else 0
        weight = scope.put(f"credibility.{age}", earned, f"credibility from {age} months", Format(max(places, 3)))
        found[age] = LinkCredibility(volume, k, weight, places)
    return found


def weigh_links(
    scope: Scope,
    *,
    multistate: Mapping[int, Figure],
    state: Mapping[int, Figure],
    credibility: Mapping[int, LinkCredibility],
) -> Weighing:
    """The weighted ratios, as ratio.<age>. An age that the state's triangle does not reach takes the multistate one."""
    weighted = dict(multistate)
    for age in multistate:
        if age in state and age in credibility:
            ratio = credibility_weighted(state[age], multistate[age], credibility[age].weight)
            weighted[age] = scope.rounded(f"ratio.{age}", ratio, f"weighted ratio from {age} months", FACTOR)
    return Weighing(multistate, state, credibility, weighted)
