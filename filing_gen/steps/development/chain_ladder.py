"""The development of every line: link ratios are averaged, selected, given a tail and multiplied to ultimate."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from filing_gen.figures import FACTOR, Figure, Scope, is_part, months_in
from filing_gen.figures import average as mean_of
from filing_gen.figures.figure import under_first_name
from filing_gen.inputs import DataTable, InputError, read_triangle
from filing_gen.inputs.tables.triangles.calendar import off_cycle_month
from filing_gen.inputs.values.periods import month_number
from filing_gen.methods.averages import Average
from filing_gen.methods.development import (
    ESTIMATED_TAIL,
    LINK_AVERAGES,
    LINK_PRODUCTS,
    LINK_RATIOS,
    LinkRatios,
    Pattern,
    Ratios,
    Triangle,
    age_of,
    factors_to_ultimate,
    link_ratios,
    name_triangle,
)

from ..conventions import adapt
from ..settings import IN_SETTINGS
from .settings import DevelopmentSettings, Precision
from .tail import estimate_tail

_YEARS_IN_MEAN = 3
_LINKS = frozenset({LINK_RATIOS, LINK_AVERAGES, ESTIMATED_TAIL})
_EVERYTHING = _LINKS | {LINK_PRODUCTS}
_ROUNDED = {"printed": _EVERYTHING, "links": _LINKS, "cumulative": frozenset({LINK_PRODUCTS}), "full": frozenset[str]()}


@dataclass(frozen=True)
class Developed:
    """A pattern of development, from its link ratios to the factor to ultimate at each age.

    Everything is keyed by the earlier age. Of `averages`, the first is the one in use and the rest are shown beside it.
    The `selected` ratio is that average, unless one is `given` in the settings.
    """

    settings: DevelopmentSettings
    links: LinkRatios
    averages: Mapping[Average, Mapping[int, Figure]]
    given: Mapping[int, Figure]
    selected: Mapping[int, Figure]
    to_ultimate: Mapping[int, Figure]

    @property
    def triangle(self) -> Triangle:
        """The amounts. There are none if the link ratios were given."""
        return self.links.triangle

    @property
    def amounts(self) -> Triangle:
        """The triangle, with any amounts that give no link ratio."""
        years = {**self.triangle, **self.links.apart}
        return {year: {**self.triangle.get(year, {}), **self.links.apart.get(year, {})} for year in years}

    @property
    def ages(self) -> Sequence[int]:
        """Every age of the data, even beyond `last_age`."""
        return self.links.ages

    @property
    def ratios(self) -> Ratios:
        """Each year's link ratios. There are none if all were selected without data."""
        return self.links.ratios

    @property
    def estimated(self) -> frozenset[tuple[date, int]]:
        """The year and age of each ratio that the Bondy method filled in."""
        return self.links.estimated

    @property
    def average(self) -> Average:
        """The average in use, as it worked out."""
        return self.links.applied

    @property
    def means(self) -> dict[int, Figure]:
        """The mean of the latest three years' real ratios, unnamed, at each age that has any."""
        latest = {age: list(self.links.observed(age).values())[-_YEARS_IN_MEAN:] for age in self.ages[:-1]}
        return {age: mean_of(list(filter(None, ratios))) for age, ratios in latest.items() if any(ratios)}

    @property
    def precision(self) -> Precision | None:
        """What is rounded as it is carried; None where the filing's `rounding` decides."""
        return self.settings.precision

    @property
    def last_age(self) -> int:
        """The age from which the tail applies."""
        return max(self.to_ultimate)

    @property
    def tail(self) -> Figure:
        """The factor from the last age."""
        return self.to_ultimate[self.last_age]

    @property
    def has_selected_tail(self) -> bool:
        """Whether a selection replaces the tail that was given or estimated."""
        return under_first_name(self.tail).calculated is not None

    @property
    def has_bondy_tail(self) -> bool:
        """Whether the modified Bondy method estimated the tail."""
        return self.settings.tail_method == "bondy"

    @property
    def pattern(self) -> Pattern:
        """The selected ratios and the tail."""
        return Pattern(self.selected, self.last_age, self.tail)

    def factor_from(self, age: int) -> Figure | None:
        """The factor to ultimate from an age, or None if it is not one of the pattern's. A later age takes the tail."""
        return self.to_ultimate.get(min(age, self.last_age))

    def factors(self, years: Iterable[date]) -> dict[date, Figure]:
        """Each year's factor to ultimate, from its age at the latest evaluation."""
        return {year: self.to_ultimate[min(age_of(self.triangle, year), self.last_age)] for year in years}

    def latest(self, years: Iterable[date]) -> dict[date, Figure]:
        """Each year's amount on the latest diagonal."""
        return {year: self.triangle[year][age_of(self.triangle, year)] for year in years}


def develop(scope: Scope, table: DataTable, settings: DevelopmentSettings) -> Developed:
    """A triangle, developed to ultimate. Ids are those of `average_links` and `select_links`."""
    return select_links(scope, average_links(scope, table, settings), settings)


def average_links(scope: Scope, table: DataTable, settings: DevelopmentSettings) -> LinkRatios:
    """The first half of `develop`. Ids are triangle.<year>.<age>, ratio.<year>.<age> and average.<age>."""
    return links_of(scope, read_triangle(table), settings, is_mid_year=table.request.part_year)


def links_of(scope: Scope, triangle: Triangle, settings: DevelopmentSettings, *, is_mid_year: bool) -> LinkRatios:
    """The same for amounts that are at hand. In mid-year, some of them may give no link ratio."""
    apart: Triangle = {}
    if is_mid_year:
        triangle, apart = _set_apart(triangle)
    links = link_ratios(with_precision(scope, settings), triangle, settings.averaging)
    return replace(links, apart=name_triangle(scope("triangle"), apart))


def _set_apart(amounts: Triangle) -> tuple[dict[date, dict[int, Figure]], dict[date, dict[int, Figure]]]:
    """The amounts that give link ratios, and the rest: an off-cycle diagonal, and a part year's after it stopped."""
    odd = off_cycle_month(month_number(year) + age for year, row in amounts.items() for age in row)
    regular: dict[date, dict[int, Figure]] = {}
    apart: dict[date, dict[int, Figure]] = {}
    for year, row in amounts.items():
        for age, amount in row.items():
            is_apart = month_number(year) + age == odd or (is_part(year) and age > months_in(year))
            (apart if is_apart else regular).setdefault(year, {})[age] = amount
    return regular, apart


def select_links(scope: Scope, links: LinkRatios, settings: DevelopmentSettings) -> Developed:
    """The second half of `develop`: from link ratios, wherever they came from, to factors to ultimate.

    Ids are to_ultimate.<age>, selected.<age> for a given link, <average>.<age> for an average beside the one in use,
    and tail for an estimated one. Under the Bondy method a year's steps are multiplied all at once, so the factors
    to ultimate have no ids, and the tail always has one.
    """
    scope = with_precision(scope, settings)
    _warn_of_idle_drop_from(scope, settings, by_bondy=links.by_bondy)
    averages = _averages_shown(scope, links, settings)
    last_age = _last_age(scope, links, settings)
    ages = [age for age in links.ages if age < last_age]
    given = _given_links(scope, settings, ages, links.averages)
    selected = {age: given.get(age) or links.averages[age] for age in ages}
    tail = estimate_tail(scope, settings, list(selected.values()), last_age) if settings.tail_method else settings.tail
    if links.by_bondy:
        if tail is None or not settings.tail_method:
            tail = scope.put("tail", tail or 1, f"factor from {last_age} months to ultimate", FACTOR)
        pattern = Pattern(selected, last_age, tail)
        to_ultimate = {age: pattern.from_age(age) for age in ages} | {last_age: tail}
    else:
        to_ultimate = factors_to_ultimate(scope, selected, last_age, tail or 1)
    return Developed(settings, links, averages, given, selected, to_ultimate)


def with_links(scope: Scope, developed: Developed, selected: Mapping[int, Figure]) -> Developed:
    """The same development and tail with other link ratios, such as a state's. Ids are to_ultimate.<age>."""
    settings = developed.settings
    tail = developed.tail if settings.tail_method else settings.tail or 1
    factors = factors_to_ultimate(with_precision(scope, settings), selected, developed.last_age, tail)
    return replace(developed, selected=selected, to_ultimate=factors)


def with_precision(scope: Scope, settings: DevelopmentSettings) -> Scope:
    """The scope that rounds link ratios, averages and products as `precision` says, if it is set."""
    if settings.precision is None:
        return scope
    rounded = _ROUNDED[settings.precision]
    scope = adapt(scope, as_printed=rounded, unrounded=_EVERYTHING - rounded)
    if spared := sorted(kind for kind in rounded if not scope.rounds(kind)):
        raise InputError(
            f"found {settings.precision}, which rounds the {spared[0]} that rounding.unrounded lists. Keep only one",
            code="conflicting-settings",
            source=IN_SETTINGS,
            key="development.precision",
        )
    return scope


def name_averages(
    scope: Scope, key: str, links: LinkRatios, average: Average, ages: Iterable[int]
) -> dict[int, Figure]:
    """An average of the ratios at each of `ages` where it is defined. Ids are <key>.<age>."""
    named, name = {}, replace(links, average=average).applied.label.lower()
    for age in ages:
        if mean := links.averaged(average, age):
            label = f"link ratio {links.ages[links.ages.index(age) + 1]}:{age}, {name}"
            named[age] = scope.rounded(f"{key}.{age}", mean, label, FACTOR, kind=LINK_AVERAGES)
    return named


def _averages_shown(
    scope: Scope, links: LinkRatios, settings: DevelopmentSettings
) -> dict[Average, Mapping[int, Figure]]:
    averages = {links.applied: links.averages}
    for name in settings.beside:
        other = replace(Average.named(name), period=links.average.period)
        if other != links.average and other not in averages and (links.triangle or not other.by_volume):
            least = replace(other, years=None) if settings.short_averages else other
            ages = [age for age in links.ages[:-1] if _suits(least, list(links.observed(age).values()))]
            averages[other] = name_averages(scope, name.replace("-", "_"), links, other, ages)
    return {average: means for average, means in averages.items() if means}


def _suits(average: Average, ratios: Sequence[Figure | None]) -> bool:
    """Whether an age has the ratios for an average to be what its name says. If not, it is left blank."""
    if average.is_geometric and any(ratio and ratio.value <= 0 for ratio in ratios):
        return False
    return len(ratios) >= max(average.years or 0, average.drop_high + average.drop_low + 1)


def _last_age(scope: Scope, links: LinkRatios, settings: DevelopmentSettings) -> int:
    if settings.through and settings.through not in links.ages:
        raise InputError(
            f"found {settings.through}, expected one of the ages {_ages_of(scope, links.ages)}",
            code="unknown-age",
            source=IN_SETTINGS,
            key="development.through",
        )
    return settings.through or links.ages[-1]


def _given_links(
    scope: Scope, settings: DevelopmentSettings, ages: Sequence[int], averages: Mapping[int, Figure]
) -> dict[int, Figure]:
    """The links of the settings, which may serve many triangles, and so yield to this one's selected average."""
    given = {}
    for age, link in sorted(settings.links.items()):
        if age not in ages:
            raise InputError(
                f"found {age}, expected one of {_ages_of(scope, ages)}",
                code="unknown-age",
                source=link.source,
                key="development.links",
            )
        is_overruled = age in averages and averages[age].calculated is not None
        if not is_overruled or f"{scope.prefix}selected.{age}" in scope.selections:
            given[age] = scope.put(f"selected.{age}", link, f"selected link ratio from {age} months", FACTOR)
    return given


def _ages_of(scope: Scope, ages: Sequence[int]) -> str:
    """The ages, then whose they are, since one setting may serve several triangles."""
    return f"{', '.join(map(str, ages))} ({scope.prefix.removesuffix('.')})"


def _warn_of_idle_drop_from(scope: Scope, settings: DevelopmentSettings, *, by_bondy: bool) -> None:
    """Warn of a drop_from beside an average that drops nothing, or one that is too high for any to be dropped.

    This waits for the calculation, because the ratios to drop may be inherited.
    """
    average = settings.averaging
    if settings.is_never_trimmed and not (by_bondy and average.is_best_three_of_five):
        scope.warn(
            f"development.drop_from is {settings.drop_from}, but the average takes only {average.years} years, so no "
            "ratio is ever dropped.",
            code="nothing-dropped",
            values=[settings.drop_from, average.years],
        )
    elif settings.drop_from and not average.drop_high + average.drop_low:
        scope.warn(
            f"development.drop_from has no effect on {average.in_words}, which drops no ratios.",
            code="unused-setting",
            values=[settings.drop_from, settings.average],
        )
