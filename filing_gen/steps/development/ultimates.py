"""Ultimate losses by several methods, and a selection among them for each year."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from filing_gen.figures import DOLLARS, Figure, Scope, average, maximum
from filing_gen.inputs import InputError
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.ultimates import Emerged, Estimate, Experience, Method

from ..settings import IN_SETTINGS, missing_setting
from .expected_ratio import DerivedRatio, YearLevels, ratio_by_cape_cod, ratio_from_ultimates
from .ultimate_settings import CHOICES, ExpectedFrom, UltimateSettings

# Where the pattern itself runs downward, as salvage makes it, an ultimate this share of the losses to date is usual.
_LEAST_AFTER_RECOVERIES = Decimal("0.9")


@dataclass(frozen=True)
class Ultimates:
    """Each method's estimate, and the `selected` losses: each year's average of its `chosen` methods.

    `floor` holds the reported losses, if no year may be below them. `derived` is the expected loss ratio, if it is
    derived, and `measured_by` has the methods of each year that it is measured on, where they are not the chosen ones.
    """

    estimates: Mapping[str, Estimate]
    base: ByYear
    chosen: Mapping[date, list[str]]
    selected: ByYear
    decay: Figure | None
    levels: ByYear
    floor: ByYear = field(default_factory=dict)
    derived: DerivedRatio | None = None
    measured_by: Mapping[date, list[str]] = field(default_factory=dict)
    base_heading: str = ""

    def names_of(self, methods: list[str]) -> list[str]:
        """The names in a sentence of some of the `estimates`."""
        return [self.estimates[method].name for method in methods]

    @property
    def floored(self) -> list[date]:
        """The years whose methods give less than their reported losses, and which are raised to those."""
        return [
            year
            for year, reported in self.floor.items()
            if not self.selected[year].calculated
            and round(_mean(self.estimates, self.chosen[year], year).value) < round(reported.value)
        ]

    def in_words(self, methods: Iterable[str]) -> str:
        """Some of the methods, as the end of a sentence that starts "Ultimate losses are"."""
        *others, last = (self.estimates[method].name for method in methods)
        return f"the average of the {', '.join(others)} and {last} methods" if others else f"those of the {last} method"

    @property
    def methods(self) -> list[Method]:
        """The methods that are used or shown, each once."""
        return list(dict.fromkeys(CHOICES[name].method for name in self.estimates))

    @property
    def years_by_choice(self) -> dict[str, list[int]]:
        """The years that take each method or average, which is given in words. A selected ultimate takes none."""
        found: dict[str, list[int]] = {}
        for year, methods in self.chosen.items():
            if not self.selected[year].calculated:
                found.setdefault(self.in_words(methods), []).append(year.year)
        return found

    @property
    def years_by_measure(self) -> dict[str, list[int]]:
        """The same for the years that are `measured_by` other methods."""
        found: dict[str, list[int]] = {}
        for year, methods in self.measured_by.items():
            found.setdefault(self.in_words(methods), []).append(year.year)
        return found


def select_ultimates(
    scope: Scope,
    settings: UltimateSettings,
    experience: Experience,
    *,
    paid: Emerged | None = None,
    levels: YearLevels | None = None,
) -> Ultimates:
    """Estimate by every method that the settings name, and select.

    `paid` are the losses of the second triangle. `levels` are needed to derive an expected loss ratio. Ids are
    selected.<year>, <method>.ultimate.<year> with the steps to it, and those below expected_from.
    """
    years, derivation = list(experience.emerged.amounts), settings.derivation
    _refuse_unknown_years(scope, "by_year", settings.by_year, years)
    chosen = {year: settings.methods_of(year.year) for year in years}
    # The methods that need no derived ratio come first, since it may be derived from what they give.
    early = [name for name in settings.methods_calculated if not (derivation and CHOICES[name].method.needs_ratio)]
    found = Ultimates(
        estimates={name: _estimate(scope, name, experience, paid) for name in early},
        base=experience.base,
        chosen=chosen,
        selected={},
        decay=experience.decay,
        levels=experience.levels,
        floor=_floor(settings, experience.emerged),
        base_heading=experience.base_heading,
    )
    found = _with_selections(scope, found)
    if not (derivation and levels):
        return found
    at, base_years = scope("expected_from", "expected loss ratio"), _base_years(scope, derivation, years)
    if derivation.cape_cod:
        losses = {each.basis: each for each in (experience.emerged, paid) if each}
        derived = ratio_by_cape_cod(at, derivation, experience, levels, losses)
    else:
        found, measured = _measured(scope, found, {year: settings.methods_for_ratio(year.year) for year in base_years})
        derived = ratio_from_ultimates(at, derivation, experience, levels, measured)
    experience = replace(experience, ratios=derived.ratios)
    later = {name: _estimate(scope, name, experience, paid) for name in settings.methods if name not in early}
    return _with_selections(scope, replace(found, estimates={**found.estimates, **later}, derived=derived))


def _with_selections(scope: Scope, found: Ultimates) -> Ultimates:
    """The same, with each further year selected whose methods all have their estimates."""
    ready = {
        year: _result(found, methods, year)
        for year, methods in found.chosen.items()
        if year not in found.selected and set(methods) <= found.estimates.keys()
    }
    selected = {**found.selected, **name_years(scope, "selected", ready, "selected ultimate losses", DOLLARS)}
    return replace(found, selected=dict(sorted(selected.items())))


def _measured(scope: Scope, found: Ultimates, methods: Mapping[date, list[str]]) -> tuple[Ultimates, ByYear]:
    """The ultimate losses from which a ratio is derived. They are the selected ones, if the `methods` agree."""
    others = {year: names for year, names in methods.items() if names != found.chosen[year]}
    results = {year: _result(found, names, year) for year, names in others.items()}
    known = {**found.selected, **name_years(scope, "measured", results, "losses for the expected ratio", DOLLARS)}
    return replace(found, measured_by=others), {year: known[year] for year in methods}


def _result(found: Ultimates, methods: list[str], year: date) -> Figure:
    mean = _mean(found.estimates, methods, year)
    return maximum(mean, found.floor[year]) if found.floor else mean


def _mean(estimates: Mapping[str, Estimate], methods: list[str], year: date) -> Figure:
    each = [estimates[name].ultimates[year] for name in methods]
    return average(each) if len(each) > 1 else each[0]


def _floor(settings: UltimateSettings, emerged: Emerged) -> ByYear:
    if settings.floor_at_reported and emerged.basis != "reported":
        raise InputError(
            f"it needs reported losses, but development.losses is {emerged.basis}",
            code="conflicting-settings",
            source=IN_SETTINGS,
            key="development.floor_at_reported",
        )
    return emerged.amounts if settings.floor_at_reported else {}


def _base_years(scope: Scope, settings: ExpectedFrom, years: list[date]) -> list[date]:
    if not (settings.years or settings.cape_cod):
        raise missing_setting("development.expected_from.years is missing: give the years to measure, or cape_cod")
    _refuse_unknown_years(scope, "expected_from.years", settings.years, years)
    return [year for year in years if year.year in settings.years]


def _refuse_unknown_years(scope: Scope, setting: str, given: Iterable[int], years: list[date]) -> None:
    if unknown := sorted(set(given) - {year.year for year in years}):
        raise InputError(
            f"found {unknown[0]}, expected a year from {min(years).year} to {max(years).year} "
            f"({scope.prefix.removesuffix('.')})",
            code="unknown-year",
            source=IN_SETTINGS,
            key=f"development.{setting}",
        )


def warn_of_low_ultimates(scope: Scope, emerged: Emerged, ultimates: ByYear) -> None:
    """Warn of each year whose ultimate losses are less than those that have emerged already."""
    for year, ultimate in ultimates.items():
        to_date, factor = emerged.amounts[year], emerged.factors[year]
        share = _LEAST_AFTER_RECOVERIES if (factor.calculated or factor).value < 1 else 1
        if to_date.value > 0 and round(ultimate.value) < round(to_date.value * share):
            low, given = DOLLARS.text(ultimate.value), DOLLARS.text(to_date.value)
            lead = f"{scope.title}: the" if scope.title else "The"
            scope.warn(
                f"{lead} ultimate losses of {year.year}, {low}, are below the {given} {emerged.basis} so far.",
                code="ultimate-below-reported",
                source=ultimate.source,
                values=[low, given, year.year],
            )


def _estimate(scope: Scope, key: str, experience: Experience, paid: Emerged | None) -> Estimate:
    choice = CHOICES[key]
    method = choice.method
    if method.needs_ratio and not experience.ratios:
        raise InputError(
            f"development.expected_loss_ratio is missing: the method {key} needs it, or expected_from",
            code="missing-setting",
            source=IN_SETTINGS,
        )
    if paid and choice.on_paid:
        experience = replace(experience, emerged=paid)
    # With two triangles, the name must say which one it is.
    name = f"{experience.emerged.basis} {method.name}" if paid and method.develops_losses else method.name
    return method.estimate(scope(key.replace("-", "_"), name), name, experience)
