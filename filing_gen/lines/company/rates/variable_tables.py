"""The table of an insurer's own manual that holds a rating variable's relativities, row for level."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from filing_gen.amendment.vocabulary import is_territory
from filing_gen.figures import Figure, Format, Scope, average, constant, slug
from filing_gen.inputs import InputError, Limits
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.values.codes import Codes, level_ids, spelt_out
from filing_gen.rating.keys import KeyKind, amount_named, read_key
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import RatingTable
from filing_gen.steps.rating.coverages import counterparts, level_of, places_for
from filing_gen.steps.rating.places import Place, places_of, value_at
from filing_gen.steps.rating.starts import factor_tables
from filing_gen.steps.relativities import Variable, VariableSettings
from filing_gen.steps.settings import IN_SETTINGS

from ..review import CoverageIndication
from .feeding import FedTable, Feed
from .reporting import levels_in


def _factors(manual: Manual, coverages: Sequence[str]) -> list[RatingTable]:
    """The tables with keys that some coverages' premium is in proportion to. Those that it starts from are last."""
    steps = [step for step in manual.steps if any(map(step.is_for, coverages))]
    if set(coverages) >= set(manual.rated_coverages):
        steps += [*manual.risk, *manual.policy]
    ordered = [step for action in ("times", "start") for step in steps if step.action == action]
    return list(dict.fromkeys(table for step in ordered for table in factor_tables(manual, step) if table.columns))


def table_for(manual: Manual, coverages: Sequence[str], variable: Variable) -> str:
    """The name of a variable's table: the one that is set, or else that of its name, or else the one keyed by it."""
    tables, name = _factors(manual, coverages), spelt_out(variable.settings.table or variable.name)
    found = [table for table in tables if name in (spelt_out(table.name), spelt_out(table.title))]
    if not (found or variable.settings.table):
        found = _keyed_or_stepped_by(manual, tables, name)
    if len(found) != 1:
        choices = ", ".join(table.name for table in found or tables) or "it has none"
        raise InputError(
            f"the relativities for {variable.name} need one table of {manual.name} to go in. Set "
            f"relativities.{spelt_out(variable.name)}.table to one that multiplies the premium: {choices}",
            code="missing-table",
            source=IN_SETTINGS,
        )
    return found[0].name


def _keyed_or_stepped_by(manual: Manual, tables: Sequence[RatingTable], name: str) -> list[RatingTable]:
    """The tables that have just this key. Factors come before base rates, and the step of this name before others."""
    found = [table for table in tables if [spelt_out(key) for key in table.columns] == [name]]
    multiplied = {step.table_name for step in manual.all_steps if step.action == "times"}
    found = [table for table in found if table.name in multiplied] or found
    by_step = {step.table_name for step in manual.all_steps if spelt_out(step.name) == name}
    return [table for table in found or tables if table.name in by_step] or found


def limited_tables(
    manual: Manual,
    coverages: Sequence[str],
    review: CoverageIndication,
    taken: Collection[str],
    limits: Limits,
) -> dict[str, str]:
    """The tables by territory or class that an amendment limits, where no reviewed variable is of that kind."""
    found = {}
    for level, limit in (("territory", limits.territory), ("class", limits.classes)):
        if (limit or limits.combined) and level not in levels_in(review):
            keyed = [t for t in _factors(manual, coverages) if t.name not in taken and level in _kinds_of(t)]
            for table in [table for table in keyed if len(table.columns) == 1] or keyed[:1]:
                found[f"{table.name}_table"] = table.name
    return found


def _kinds_of(table: RatingTable) -> list[str]:
    """The limits that a table comes under, by the same default as a variable does."""
    if any(map(is_territory, table.columns)):
        return ["territory"]
    return ["class"] if any("class" in slug(key).split("_") for key in table.columns) else []


@dataclass(frozen=True)
class VariableTable:
    """A table of the `proposed` manual as a variable of some `coverages`, with the levels of any `reviewed` variable.

    A row that is not reviewed is a level too, which keeps what is written for it unless a limit moves it. Where it has
    a value for each of several perils, its relativity is their average.
    """

    scope: Scope
    current: Manual
    proposed: Manual
    name: str
    coverages: Sequence[str]
    reviewed: Variable | None
    starts: Collection[Place]

    @property
    def table(self) -> RatingTable:
        return self.proposed.tables[self.name]

    @cached_property
    def _was(self) -> Mapping[Place, Figure]:
        return counterparts(self.proposed, self.table, self.current)

    @cached_property
    def _places(self) -> dict[str, list[Place]]:
        """The places of each level. A reviewed level is spelt as its review spells it."""
        by_row: dict[str, list[Place]] = {}
        for place in places_for(self.proposed, self.table, self.coverages):
            row = self.table.rows[place.row]
            if not any(key.kind is KeyKind.EACH_FURTHER for key in row.keys):
                by_row.setdefault(level_of(self.table, row), []).append(place)
        codes, meanings = Codes(by_row), {read_key(row).meaning: row for row in by_row}
        amounts = {amount: row for row in by_row if (amount := amount_named(row)) is not None}
        found = {}
        for level, relativity in self.reviewed.current.items() if self.reviewed else ():
            keys = codes.find(level) or meanings.get(read_key(level).meaning)
            if keys is None and (amount := amount_named(level)) is not None:
                keys = amounts.get(amount)
            if keys is None or keys not in by_row:
                text = f"the level {quoted(level)} has no row of its own in the proposed manual's table {self.name}"
                raise InputError(text, code="missing-row", source=relativity.source, about=IN_SETTINGS)
            found[level] = by_row.pop(keys)
        return found | by_row

    @cached_property
    def _others(self) -> dict[str, tuple[Figure, Figure]]:
        """The current and the written value of each level that is not reviewed, on average if it has several."""
        found = {}
        for level, places in self._places.items():
            written = [value_at(self.proposed, place) for place in places]
            if not (self.reviewed and level in self.reviewed.current) and any(own.value for own in written):
                was = [self._was.get(place, own) for place, own in zip(places, written, strict=True)]
                found[level] = _mean(was if any(own.value for own in was) else written), _mean(written)
        if self.reviewed and self.table.name in {place.table for place in self.starts}:
            # Base rates are on another scale than the relativities that they stand beside.
            base = self.reviewed.base
            scale = self.reviewed.current[base] / _mean([self._earlier(place, base) for place in self._places[base]])
            found = {level: (was * scale, written * scale) for level, (was, written) in found.items()}
        ids, format = level_ids(found), Format(self._decimals)

        def named(level: str, key: str, value: Figure) -> Figure:
            at = self.scope(f"table.{self.name}.{ids[level]}", f"{self.table.title}, {level}")
            return value if value.id else at.put(key, value, f"{key} relativity", format)

        return {v: (named(v, "current", was), named(v, "proposed", now)) for v, (was, now) in found.items()}

    @cached_property
    def _decimals(self) -> int:
        """The decimal places of the variable's relativities."""
        if self.reviewed:
            return self.reviewed.settings.places
        return min(max(2, *map(places_of, self.table.figures())), 6)

    @cached_property
    def variable(self) -> Variable:
        """The variable with every level. Those that are not reviewed have no weight among those that are."""
        current = {level: was for level, (was, _) in self._others.items()}
        selected = {level: written for level, (_, written) in self._others.items()}
        if own := self.reviewed:
            nothing = dict.fromkeys(current, constant(0))
            return replace(
                own,
                current={**own.current, **current},
                selected={**own.selected, **selected},
                premium={**own.premium, **nothing} if own.premium else {},
                exposures={**own.exposures, **nothing} if own.exposures else {},
            )
        settings = VariableSettings.model_validate(
            {"limited_as": _kinds_of(self.table)[0], "places": str(self._decimals)}
        )
        base = next((level for level, value in selected.items() if value.value == 1), next(iter(selected)))
        is_alone = sum(table.columns == self.table.columns for table in _factors(self.proposed, self.coverages)) == 1
        name = " and ".join(self.table.columns) if is_alone else self.table.title
        return Variable(
            name,
            settings,
            "selected",
            base,
            {},
            {},
            current,
            None,
            {},
            [],
            selected,
            {},
            constant(0),
            {},
            is_reviewed=False,
        )

    @cached_property
    def fed(self) -> FedTable:
        """Where each level's relativity goes."""
        feeds = {level: [self._feed(level, place) for place in self._places[level]] for level in self.variable.current}
        levels = {level_of(self.table, self.table.rows[own[0].place.row]): level for level, own in feeds.items()}
        new = [level for level in self._others if not any(place in self._was for place in self._places[level])]
        self._warn_of_other_values()
        return FedTable(self.name, feeds, levels, new)

    def _holds_relativities(self, level: str) -> bool:
        """Whether a level's places all hold one factor, which is then the relativity itself."""
        places = self._places[level]
        values = {self._was.get(place, value_at(self.proposed, place)).value for place in places}
        return len(values) == 1 and places[0] not in self.starts

    @cached_property
    def _is_direct(self) -> bool:
        return all(map(self._holds_relativities, self.reviewed.current if self.reviewed else ()))

    def _feed(self, level: str, place: Place) -> Feed:
        written = value_at(self.proposed, place)
        places = max(places_of(written), self.variable.settings.places)
        if level in self._others:
            return Feed(place, places, (written, self._others[level][1]))
        if self._is_direct:
            return Feed(place, places)
        return Feed(place, places, (self._earlier(place, level), self.variable.current[level]))

    def _earlier(self, place: Place, level: str) -> Figure:
        """A reviewed level's value at its current relativity. A new level's is in proportion to the base level's."""
        if place in self._was or not self.reviewed:
            return self._was[place]
        base = self.reviewed.base
        twin = self._places[base][min(self._places[level].index(place), len(self._places[base]) - 1)]
        value = self._was.get(twin, value_at(self.proposed, twin))
        return value * self.reviewed.current[level] / self.reviewed.current[base]

    def _warn_of_other_values(self) -> None:
        """Warn where the review and a manual each give a value for one level, and they differ."""
        own = self.reviewed
        if own is None or not self._is_direct:
            return
        for level, now in own.current.items():
            place = self._places[level][0]
            was, written, chosen = self._was.get(place), value_at(self.proposed, place), own.selected[level]
            if was and was.value != now.value:
                text = (
                    f"{own.name} {level} is reviewed from {now}, but the current manual's table {self.name} has {was}."
                )
                self.scope.warn(text, code="differs-from-manual", source=now.source, values=[level, now, was])
            if was and written.value not in (was.value, chosen.value):
                text = f"{written} is replaced by {chosen}, which is the relativity selected for {own.name} {level}."
                self.scope.warn(text, code="replaced-in-manual", source=written.source, values=[level, written, chosen])


def _mean(values: Sequence[Figure]) -> Figure:
    return values[0] if len(values) == 1 else average(values)
