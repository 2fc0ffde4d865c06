"""A company's two manuals, and the places in the proposed one that each coverage's rates are fed into."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from filing_gen.figures import Figure, Scope, total
from filing_gen.rating.manual import Manual
from filing_gen.steps.rating.places import Place, name_values, value_at, with_values, words_for

from .manual import CoverageRates


@dataclass(frozen=True)
class Feed:
    """A place in the manual that a level's relativity sets, to some decimal `places`.

    The relativity itself goes there, unless the place holds something in proportion to it, such as a base rate or one
    peril's factor. `in_proportion` is then a value for the place, and the relativity at which it has that value.
    """

    place: Place
    places: int
    in_proportion: tuple[Figure, Figure] | None = None

    def value(self, relativity: Figure) -> Figure:
        if self.in_proportion is None:
            return relativity
        value, at = self.in_proportion
        return value if relativity is at else value * relativity / at


@dataclass(frozen=True)
class FedTable:
    """The table that a rating variable feeds: the `feeds` for each level, and the `levels` by their rows' keys.

    `new` are the levels that the current manual lacks, and that no review gives a current relativity.
    """

    table: str
    feeds: Mapping[str, Sequence[Feed]]
    levels: Mapping[str, str] = field(default_factory=dict)
    new: Sequence[str] = ()


@dataclass(frozen=True)
class CoveragePlaces:
    """Where one coverage's rates go in the proposed manual. `coverages` are the manual's own that it is rated by.

    `starts` are its starting values, each with its decimal places. `level` is how those stand, as they are written,
    to the current ones, where no book measures that. `tables` are by variable.
    """

    coverages: Sequence[str]
    starts: Mapping[Place, int]
    tables: Mapping[str, FedTable]
    fee: Place | None = None
    level: Figure | None = None


@dataclass(frozen=True)
class Scaled:
    """A coverage's starting values as they are `written` in the proposed manual, and as they are `final`, by name.

    `rounding` is the effect of rounding them, and of any selection, with each counted once. `coverages` and `level` are
    as in `CoveragePlaces`, as are the `tables`, whose `titles` are by variable too.
    """

    written: Mapping[str, Figure]
    final: Mapping[str, Figure]
    rounding: Figure
    coverages: Sequence[str]
    level: Figure | None
    tables: Mapping[str, FedTable]
    titles: Mapping[str, str]


@dataclass(frozen=True)
class CompanyManuals:
    """The `current` manual, and the `proposed` one before it takes the filing's rates, which go in `places`.

    A manual that `is_given` is the insurer's own, and a coverage's base rate is a factor on its starting values. Any
    other is made from `rates` and `relativities`, and starts from the base rate itself. `unmeasured` are the things
    that move premium in the manuals, but that a filing with no book cannot allow for.
    """

    current: Manual
    proposed: Manual
    places: Mapping[str, CoveragePlaces]
    is_given: bool = False
    unmeasured: Sequence[str] = ()

    @property
    def other_coverages(self) -> list[str]:
        """The manual's coverages that the filing does not review."""
        reviewed = {coverage for own in self.places.values() for coverage in own.coverages}
        listed = dict.fromkeys([*self.proposed.coverages, *self.current.coverages]) if self.proposed.coverages else {}
        return [coverage for coverage in listed if coverage not in reviewed]

    @property
    def is_all_one(self) -> bool:
        """Whether the filing has one coverage, which is all that the manuals rate."""
        return len(self.places) == 1 and not self.other_coverages

    def at(self, rates: Mapping[str, CoverageRates]) -> Manual:
        """The proposed manual with some coverages' rates in it. Nothing is named."""
        return with_values(self.proposed, self._values(rates))

    def final(self, scope: Scope, rates: Mapping[str, CoverageRates]) -> Manual:
        """The same, where the values that the filing sets in a given manual have names, and can be selected."""
        if not self.is_given:
            return self.at(rates)
        places = {feed.place: feed.places for own in self.places.values() for feed in _feeds(own)}
        places |= {place: decimals for own in self.places.values() for place, decimals in own.starts.items()}
        return with_values(self.proposed, name_values(scope, self.proposed, self._values(rates), places))

    def scaled(self, coverage: str, rates: CoverageRates, final: Manual) -> Scaled:
        """What a coverage's rates have made of its starting values in the `final` manual."""
        own, exact = self.places[coverage], self._unrounded_starts(coverage, rates)
        names = {place: words_for(final, place) for place in own.starts}
        return Scaled(
            written={name: value_at(self.proposed, place) for place, name in names.items()},
            final={name: value_at(final, place) for place, name in names.items()},
            rounding=total(value_at(final, place) for place in exact) / total(exact.values()),
            coverages=[name for name in own.coverages if name in final.coverages],
            level=own.level,
            tables=own.tables,
            titles={name: final.tables[fed.table].title for name, fed in own.tables.items()},
        )

    def _unrounded_starts(self, coverage: str, rates: CoverageRates) -> dict[Place, Figure]:
        """A coverage's starting values at these rates, before they are rounded."""
        own = self.places[coverage]
        if not self.is_given:
            return dict.fromkeys(own.starts, rates.base)
        factor = rates.base / own.level if own.level else rates.base
        fed = {feed.place: value for feed, value in _fed(own, rates) if feed.place in own.starts}
        return {place: (fed.get(place) or value_at(self.proposed, place)) * factor for place in own.starts}

    def _values(self, rates: Mapping[str, CoverageRates]) -> dict[Place, Figure]:
        values = {}
        for coverage, given in rates.items():
            own = self.places[coverage]
            for feed, value in _fed(own, given):
                values[feed.place] = value.round(feed.places) if feed.in_proportion and not value.id else value
            for place, value in self._unrounded_starts(coverage, given).items():
                values[place] = value.round(own.starts[place]) if self.is_given else value
            if own.fee and given.fee:
                values[own.fee] = given.fee
        return values


def _feeds(own: CoveragePlaces) -> Iterable[Feed]:
    return (feed for table in own.tables.values() for feeds in table.feeds.values() for feed in feeds)


def _fed(own: CoveragePlaces, rates: CoverageRates) -> Iterable[tuple[Feed, Figure]]:
    for name, table in own.tables.items():
        for level, feeds in table.feeds.items():
            yield from ((feed, feed.value(rates.relativities[name][level])) for feed in feeds)
