"""An insurer's own manuals in an adoption. The proposed one takes what is adopted, and is otherwise as written."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from filing_gen.figures import Figure, Scope, constant, slug
from filing_gen.inputs import InputError
from filing_gen.rating.manual import Manual
from filing_gen.steps.book import COMPANY, PolicyBook
from filing_gen.steps.rating.coverages import coverages_named, set_apart, with_coverages
from filing_gen.steps.rating.differences import flat_steps, moved_steps, moved_tables
from filing_gen.steps.rating.places import Place, name_values, places_of, value_at, with_tables, with_values, words_for
from filing_gen.steps.rating.priced_by import read_book_under, warn_of_unmeasured
from filing_gen.steps.rating.starts import starting_steps, with_rate_level
from filing_gen.steps.settings import IN_SETTINGS

from .manual_costs import LOSS_COST_NAMES
from .manual_moves import with_moves
from .manual_places import (
    CONSTANT_NAMES,
    MULTIPLIER_NAMES,
    RATE_NAMES,
    SHORT_MULTIPLIER_NAMES,
    Holding,
    PlaceFinder,
    one_value,
)
from .rates import RateParts, Rates
from .settings import AdoptionFiling
from .terms import RateSegment

Multipliers = Mapping[RateSegment, Figure]
Holdings = Mapping[Place, Holding]
_LEVEL_PLACES = 4
_PLACES = {
    "loss_costs": "the loss costs, such as a table loss_costs with their keys",
    "multiplier": "the multiplier, such as a step Loss cost multiplier",
}


@dataclass(frozen=True)
class AdoptedManuals:
    """The two manuals, and the places in the `proposed` one for each thing that the adoption files.

    `coverage_of` gives each of the manual's coverages the one of the loss costs whose change it takes.
    """

    parts: RateParts
    current: Manual
    proposed: Manual
    coverage_of: Mapping[str, str]
    loss_costs: Holdings
    rates: Holdings
    multipliers: Holdings
    constants: Holdings

    @property
    def follows_multiplier(self) -> bool:
        """Whether the manual has a place for the multiplier, or for the rates that it gives."""
        return bool(self.rates or self.multipliers)

    @property
    def unmeasured(self) -> list[str]:
        """What moves premium in the manuals, but not in the loss costs or the multiplier."""
        fed = {*self.loss_costs, *self.rates, *self.multipliers, *self.constants}
        numbers = {self.proposed.all_steps[place.row].name for place in fed if not place.table}
        tables = moved_tables(self.current, self.proposed, leaving_out=fed)
        steps = dict.fromkeys([*moved_steps(self.current, self.proposed), *flat_steps(self.proposed)])
        return [
            *(f"the changes to the table {table.title}" for table in tables),
            *(f"the step {name}" for name in steps if name not in numbers),
        ]

    def final(self, scope: Scope, multipliers: Multipliers, rates: Rates, as_filed: Multipliers) -> Manual:
        """The proposed manual at these multipliers and rates. Ids are below rating.final.

        One that has no place for either is taken to be written at the multipliers `as_filed`. At any others it gains a
        factor for the rate level.
        """
        manual, values = self.proposed, dict(self._values(multipliers, rates))
        places = {place: places_of(value) for place, value in values.items()}
        if not self.follows_multiplier and any(own.value != as_filed[s].value for s, own in multipliers.items()):
            manual, levels = self._with_levels({s: own / as_filed[s] for s, own in multipliers.items()})
            values, places = values | levels, places | dict.fromkeys(levels, _LEVEL_PLACES)
        return with_values(manual, name_values(scope, manual, values, places))

    def _values(self, multipliers: Multipliers, rates: Rates) -> Iterator[tuple[Place, Figure]]:
        costs = self.parts.costs
        for place, own in self.loss_costs.items():
            if isinstance(revised := costs.entries[costs.successors.get(own.key, own.key)].revised, Figure):
                yield place, revised
        for place, own in self.rates.items():
            if found := [rates[company][own.key] for company, _ in own.segments if own.key in rates[company]]:
                yield place, one_value("a rate", found)
        for place, own in self.multipliers.items():
            yield place, one_value("the multiplier", [multipliers[segment] for segment in own.segments])
        for place, own in self.constants.items():
            if found := [charge for segment in own.segments if (charge := self.parts.charges(segment)[1])]:
                yield place, one_value("the expense constant", found)
            else:
                yield place, constant(0)

    def _with_levels(self, factors: Multipliers) -> tuple[Manual, dict[Place, Figure]]:
        manual = with_rate_level(self.proposed, starting_steps(self.proposed))
        (name,) = manual.tables.keys() - self.proposed.tables.keys()
        manual = set_apart(manual, name, _groups(manual, self.coverage_of))
        levels = {}
        for column in manual.tables[name].coverages:
            if coverage := self.coverage_of.get(column or manual.rated_coverages[0]) or not column:
                own = [f.round(_LEVEL_PLACES) for s, f in factors.items() if not column or s.coverage == coverage]
                levels[Place(name, 0, column)] = one_value("the rate level", own)
        return manual, levels

    def check_adopted(self, as_filed: Multipliers) -> None:
        """Refuse a manual that has no place for something that changes, and was not revised for it by hand either."""
        changes = {
            "loss_costs": not (self.loss_costs or self.rates)
            and any(was.value != now.value for was, now in self.parts.costs.rated.values()),
            "multiplier": not self.follows_multiplier
            and any(own.value != self.parts.segments[segment].current.value for segment, own in as_filed.items()),
        }
        if (lacking := [name for name, is_lacking in changes.items() if is_lacking]) and not self._is_revised_by_hand():
            raise InputError(
                f"the proposed manual has no place for {_PLACES[lacking[0]]}, so its premiums would not follow what "
                f"is filed. Add one, or name yours under manual_places.{lacking[0]} or manual_places.rates",
                code="not-in-manual",
                source=IN_SETTINGS,
                key="rating",
            )

    def _is_revised_by_hand(self) -> bool:
        """Whether the proposed manual starts from other values than the current one, or has another overall factor."""
        starts, steps = (
            self.proposed.tables_for(starting_steps(self.proposed)),
            moved_steps(self.current, self.proposed),
        )
        tables = moved_tables(self.current, self.proposed, leaving_out={*self.loss_costs, *self.constants})
        return any(table in starts or set(table.columns) <= {COMPANY} for table in tables) or any(
            step.name in steps and step.action in ("start", "times") for step in self.proposed.all_steps
        )

    def warn_of_replaced(self, scope: Scope, final: Manual) -> None:
        """Warn of values that were typed into the proposed manual, and that the filing's own take the place of."""
        replaced = [
            place
            for holdings in (self.loss_costs, self.rates, self.multipliers, self.constants)
            for place, own in holdings.items()
            if own.was and value_at(self.proposed, place).value not in (own.was.value, value_at(final, place).value)
        ]
        if replaced:
            written, now = (value_at(manual, replaced[0]) for manual in (self.proposed, final))
            more = f", and {len(replaced) - 1:,} more values likewise" if replaced[1:] else ""
            text = f"{written} is replaced by this filing's {now} ({words_for(final, replaced[0])}){more}."
            scope.warn(text, code="replaced-in-manual", source=written.source, values=[written, now, len(replaced)])


def open_manuals(
    filing: AdoptionFiling, scope: Scope, given: Sequence[Manual], parts: RateParts, now: Rates
) -> tuple[AdoptedManuals, PolicyBook | None]:
    """The two `given` manuals with their places, and any book under them. `now` are the current rates."""
    current, proposed = given
    if len(parts.costs.places) > 1:
        current, proposed = with_coverages(current), with_coverages(proposed)
    coverage_of = _coverage_of(proposed, parts)

    def loss_cost(own: Holding) -> Figure | None:
        return cost if isinstance(cost := parts.costs.entries[own.key].current, Figure) else None

    def rate(own: Holding) -> Figure | None:
        return now[own.segments[0].company].get(own.key)

    def multiplier(own: Holding) -> Figure:
        return parts.segments[own.segments[0]].current

    def charge(own: Holding) -> Figure | None:
        return parts.charges(own.segments[0])[0]

    held = _multiplier_places(PlaceFinder(parts, current, proposed, coverage_of))
    for name in {place.table for place in held if place.table}:
        proposed = set_apart(proposed, name, _groups(proposed, coverage_of))
    loss_costs, rates, multipliers, constants = _places(scope, PlaceFinder(parts, current, proposed, coverage_of))
    proposed = with_moves(proposed, parts.costs, {**loss_costs, **rates})
    for holdings, value in ((loss_costs, loss_cost), (rates, rate), (multipliers, multiplier), (constants, charge)):
        _warn_of_other_current(scope, holdings, value)
    sources = {
        "The advisory loss costs that are adopted": loss_costs,
        "The loss costs that are adopted, times the multiplier": rates,
        "The multiplier of this filing": multipliers,
        "The expense constant of this filing": constants,
    }
    for source, holdings in sources.items():
        names = {place.table for place in holdings if place.table}
        proposed = with_tables(proposed, *(replace(proposed.tables[name], source=source) for name in names))
    manuals = AdoptedManuals(parts, current, proposed, coverage_of, loss_costs, rates, multipliers, constants)
    _warn_of_lacking(scope, manuals)
    book = read_book_under(filing, scope, current, proposed, companies=parts.companies)
    if book is None:
        warn_of_unmeasured(scope, manuals.unmeasured)
    return manuals, book


def _places(scope: Scope, finder: PlaceFinder) -> tuple[Holdings, Holdings, Holdings, Holdings]:
    """The places of the loss costs, the rates, the multipliers and the expense constants."""
    named, multipliers = finder.parts.settings.manual_places, _multiplier_places(finder)
    rates = {} if multipliers else finder.of_keys(_names(named.rates, RATE_NAMES))
    loss_costs = {} if rates else finder.of_keys(_names(named.loss_costs, LOSS_COST_NAMES))
    constants = finder.of_segments("plus", _names(named.expense_constant, CONSTANT_NAMES))
    found = {"loss_costs": loss_costs, "rates": rates, "multiplier": multipliers, "expense_constant": constants}
    for key, places in found.items():
        if getattr(named, key) and not places:
            text = f"found '{getattr(named, key)}', expected a step or table of the proposed manual that can take it"
            raise InputError(text, code="not-in-manual", source=IN_SETTINGS, key=f"manual_places.{key}")
    return loss_costs, rates, multipliers, _constants_filed(scope, finder, constants)


def _names(given: str, usual: Sequence[str]) -> Sequence[str]:
    return [slug(given)] if given else usual


def _multiplier_places(finder: PlaceFinder) -> Holdings:
    if given := finder.parts.settings.manual_places.multiplier:
        return finder.of_segments("times", [slug(given)])
    return finder.of_segments("times", MULTIPLIER_NAMES) or finder.of_segments("times", SHORT_MULTIPLIER_NAMES)


def _constants_filed(scope: Scope, finder: PlaceFinder, places: Holdings) -> Holdings:
    """The manual's places for an expense constant, if the settings have one that is charged in the same way."""
    parts, manual = finder.parts, finder.proposed
    if not (parts.constants or any(own.current_constant for own in parts.multipliers)):
        if charged := [value for place in places if (value := value_at(manual, place)).value]:
            text = (
                f"the manual charges an expense constant of {charged[0]}, but the multiplier provides for all expense, "
                "so some is charged twice. Give multiplier.expense_constant, or take it out of the proposed manual."
            )
            scope.warn(text, code="expense-charged-twice", source=charged[0].source, values=[charged[0]])
        return {}
    in_rows = {table.name for table in manual.tables_for((*manual.steps, *manual.risk))}
    for place in places:
        is_on_policy = place.table not in in_rows if place.table else manual.all_steps[place.row] in manual.policy
        key = "multiplier.expense_constant.per"
        if is_on_policy and not parts.is_per_policy:
            text = "found exposure, but the manual charges its expense constant once on the policy. Make them agree"
            raise InputError(text, code="conflicting-settings", source=IN_SETTINGS, key=key)
        if parts.is_per_policy and not is_on_policy:
            text = "the expense constant is for each policy, but the manual charges it for each row of the book."
            scope.warn(text, code="constant-for-each-row", key=key, values=[])
            break
    return places


def _coverage_of(manual: Manual, parts: RateParts) -> dict[str, str]:
    adopted = list(parts.costs.places)
    found = {name: coverage for coverage in adopted for name in coverages_named(manual, coverage)}
    if not found and len(adopted) > 1:
        text = f"expected {manual.name} to list some of the loss costs' coverages: {', '.join(adopted)}"
        raise InputError(text, code="unknown-coverage", source=IN_SETTINGS, key="rating")
    return found or dict.fromkeys(manual.rated_coverages, adopted[0])


def _groups(manual: Manual, coverage_of: Mapping[str, str]) -> list[list[str]]:
    groups: dict[str | None, list[str]] = {}
    for name in manual.rated_coverages:
        groups.setdefault(coverage_of.get(name), []).append(name)
    return list(groups.values())


def _warn_of_other_current(scope: Scope, holdings: Holdings, given: Callable[[Holding], Figure | None]) -> None:
    pairs = [(own.was, now) for own in holdings.values() if own.was and (now := given(own))]
    if apart := [(was, now) for was, now in pairs if was.value != now.value]:
        was, now = apart[0]
        more = f" So do {len(apart) - 1:,} more values." if apart[1:] else ""
        text = f"the current manual's {was} differs from the filing's current {now}.{more}"
        scope.warn(text, code="differs-from-manual", source=was.source, values=[was, now, len(apart)])


def _warn_of_lacking(scope: Scope, manuals: AdoptedManuals) -> None:
    is_in_rates = manuals.rates and not manuals.parts.is_per_policy
    lacking = {
        _PLACES["loss_costs"]: not (manuals.loss_costs or manuals.rates),
        _PLACES["multiplier"]: not manuals.follows_multiplier,
        "the expense constant, such as a step Expense constant": manuals.parts.constants
        and not (manuals.constants or is_in_rates),
    }
    placed = {segment.company for own in (manuals.multipliers or manuals.rates).values() for segment in own.segments}
    for company, name in manuals.parts.companies.items():
        lacking[f"the multiplier of {name}"] = bool(placed) and company not in placed
    for what, is_lacking in lacking.items():
        if is_lacking:
            text = f"the proposed manual has no place for {what}. It is rated as written, so check that it agrees."
            scope.warn(text, code="not-in-manual", key="rating", values=[what])
