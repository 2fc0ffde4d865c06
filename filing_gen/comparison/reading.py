"""Reading what a filing states: each setting as it is in effect, each selection, and its tables."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from filing_gen.figures import Figure
from filing_gen.figures.names import capitalized
from filing_gen.inputs import Amendment, Filing, FilingSettings, Limit
from filing_gen.inputs.pooling.states import uses_pool
from filing_gen.inputs.settings.dotted_keys import describes_the_document, is_compared
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.fields import fields_of
from filing_gen.inputs.settings.groups import groups_of, members_of, value_at
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.methods.averages import Average

from .stated import SETTING, Inputs, Role, Stated
from .tables import POOLED_DATA, stated_pool, stated_table
from .words import ENTRY, group_name, key_in_words, label_of, setting_name, value_in_words

PIN = ".amended_change"
_OF_AN_AVERAGE = ("average", "years", "drop_high", "drop_low", "drop_from", "trim_four")
_DATES = ("effective_date", "renewal_date", "trend_date")
# Settings under this key are measured on an amendment's loss costs, and so revise nothing that was filed.
_MEASURED = "as_amended"


def stated_inputs(
    filing: Filing[FilingSettings],
    figures: Mapping[str, Figure] | None = None,
    tables: Collection[str] = (),
    territory: str = "territory",
) -> Inputs:
    """A filing's inputs, with the `tables` that are named. `territory` is its line's word for one."""
    stated = [*_Reading(filing, territory).settings(), *_selections(filing)]
    found = {name: stated_table(filing, name) for name in tables if name in filing.files.places}
    if POOLED_DATA in tables and uses_pool(filing.written):
        found[POOLED_DATA] = stated_pool(filing)
    fallbacks = {name: spec.falls_back_on for name, spec in filing.files.specs.items() if spec.falls_back_on}
    return Inputs({one.id: one for one in stated}, found, figures or {}, fallbacks)


def _selections(filing: Filing[FilingSettings]) -> Iterator[Stated]:
    for key, chosen in filing.settings.selections.items():
        role = Role.TERM if key.endswith(PIN) else Role.ASSUMPTION
        label = capitalized(", ".join(map(key_in_words, key.split("."))))
        yield Stated(key, label, str(chosen.value), (chosen.value,), role, "selection")
        reason, id = chosen.reason, f"{SETTING}selections.{key}.reason"
        yield Stated(id, "Reason for the selection", reason, (reason,), Role.EXPLANATION, part_of=key)


@dataclass(frozen=True)
class _Place:
    """Where a setting or a group stands: its keys, its field, and the words for it and for the groups around it."""

    path: tuple[str, ...] = ()
    info: FieldInfo = field(default_factory=FieldInfo)
    name: str = ""
    within: tuple[str, ...] = ()
    entries: tuple[str, ...] = ()
    """The keys of the coverage and the part that it belongs to, which start the names of their tables."""
    heir: tuple[str, ...] = ()
    heir_has_own: bool = False
    inherits: tuple[tuple[str, ...], ...] = ()

    def below(self, key: str) -> "_Place":
        return replace(self, path=(*self.path, key), inherits=tuple((*path, key) for path in self.inherits))


def _id(path: tuple[str, ...]) -> str:
    return SETTING + ".".join(path)


class _Reading:
    """A walk through a filing's settings, in which each heir has what it inherits."""

    def __init__(self, filing: Filing[FilingSettings], territory: str) -> None:
        self.filing, self.territory = filing, territory
        # So that a first amendment is not said to change the terms that it leaves at their defaults.
        self.whole = filing.settings.model_copy(
            update={"amendment": filing.settings.amendment or Amendment.model_validate({})}
        )
        self.paths = {id(group): path for path, group in groups_of(self.whole) if isinstance(group, Inherited)}
        self.heirs: dict[tuple[str, ...], Inherited] = {}
        self.in_effect: dict[tuple[str, ...], object] = {}
        self.within: dict[tuple[str, ...], tuple[str, ...]] = {}

    def settings(self) -> Iterator[Stated]:
        yield from self._group(self.whole, _Place(), given=None)

    def _walk(self, value: object, place: _Place) -> Iterator[Stated]:
        given = value
        if heir := self.heirs.get(place.path):
            value, place = heir, self._of_heir(heir, place)
        self.in_effect[place.path], self.within[place.path] = value, place.within
        # What an heir goes without is stated as blank, lest it be taken to inherit it.
        above = [one for path in place.inherits if (one := self.in_effect.get(path)) not in (None, "", [])]
        shape = value if value is not None else next(iter(above), None)
        if isinstance(shape, BaseModel):
            yield from self._group(value, place, given, shape)
        elif isinstance(shape, dict) or (isinstance(shape, list) and any(isinstance(v, BaseModel) for v in shape)):
            yield from self._entries(value, place, above)
        elif (values := _values(value)) or above:
            yield self._setting(values, place)

    def _of_heir(self, heir: Inherited, place: _Place) -> _Place:
        lineage = [self.paths[id(group)] for group in reversed(heir.lineage) if id(group) in self.paths]
        inherits = tuple(path for path in dict.fromkeys([*lineage, *place.inherits]) if path != place.path)
        # The words of the groups that it is in, less those that it shares with what it inherits from.
        shared = self.within.get(min(inherits, key=len), ()) if inherits else ()
        words = tuple(words for words in place.within if words not in shared)
        has_own = bool(heir.lineage[-1].model_fields_set)
        return replace(place, heir=tuple(dict.fromkeys(place.heir + words)), heir_has_own=has_own, inherits=inherits)

    def _group(self, group: object, place: _Place, given: object, shape: object = None) -> Iterator[Stated]:
        """The settings of a group. An heir's are laid over those that were `given` for it, such as its name."""
        if isinstance(group, Inherited):
            for key, heir in group.heirs().items():
                self.heirs.setdefault((*place.path, *key.split(".")), heir)
        fields = fields_of(type(given)) | fields_of(type(group if shape is None else shape))
        members = members_of(given) | members_of(group)
        if isinstance(group, Inherited):
            tables = self.filing.files.places
            members |= dict.fromkeys(group.overruled(lambda name: "_".join([*place.entries, name]) in tables))
        whole = self._as_a_whole(group, place)
        for key, info in fields.items():
            if place.path or (is_compared(key) and key != "selections"):
                below = replace(place.below(key), info=info, name=setting_name(key, info))
                if place.path in self.heirs and key not in self.heirs[place.path].model_fields_set:
                    below = replace(below, heir_has_own=False)  # Such a setting is never passed on to it.
                if fields_of(info.annotation) and (words := group_name(key, info)):
                    below = replace(below, within=(*place.within, words))
                for stated in self._walk(members.get(key), below):
                    is_part = whole and (whole.kind == "limit" or key in _OF_AN_AVERAGE)
                    yield replace(stated, part_of=whole.id) if whole and is_part else stated
        if whole:
            yield whole

    def _entries(self, entries: object, place: _Place, above: list[object]) -> Iterator[Stated]:
        """The entries of a mapping, or of a list of groups."""
        own = {str(at): one for at, one in enumerate(entries, 1)} if isinstance(entries, list) else members_of(entries)
        keys = [*own, *(key for one in above for key in members_of(one))]
        keys += [path[-1] for path in self.heirs if path[:-1] == place.path]
        for key in dict.fromkeys(keys):
            below = replace(place.below(key), entries=(*place.entries, key))
            if ENTRY in place.name:
                below = replace(below, name=place.name.replace(ENTRY, key_in_words(key)))
            else:
                names = [members_of(one).get("name") for one in (own.get(key), self.heirs.get(below.path))]
                below = replace(below, within=(*place.within, next(filter(None, names), key_in_words(key))))
            yield from self._walk(own.get(key), below)

    def _as_a_whole(self, group: Any, place: _Place) -> Stated | None:
        """The one phrase for an average of link ratios or for an amendment's limit, which several settings make up."""
        if isinstance(group, Limit) and place.path[0] == "amendment" and (group.cap or group.floor):
            level = place.path[-1]
            noun = {"territory": self.territory, "combined": f"class in each {self.territory}"}.get(level, level)
            bounds = (("at least", group.floor), ("at most", group.cap))
            text = capitalized(", ".join(f"{word} {bound}" for word, bound in bounds if bound))
            return Stated(_id(place.path), f"Limit on each {noun}", text, (text,), Role.TERM, "limit")
        if isinstance(average := getattr(group, "averaging", None), Average):
            text = average.in_words
            if group.drop_from and average.with_few_ratios:
                text += f" where there are at least {group.drop_from}"
            within = tuple(words for words in place.within if words != "development")
            stated = self._setting(
                (text,), replace(place.below("averaging"), name="Average of the link ratios", within=within)
            )
            is_written = any(value_at(self.filing.written, (*place.path, key)) for key in _OF_AN_AVERAGE)
            return replace(stated, text=text, kind="average", is_written=is_written)
        return None

    def _setting(self, values: tuple[Figure | str, ...], place: _Place) -> Stated:
        kind, name, within = self._kind(place.path), place.name, place.within
        text = value_in_words(values, place.info) if values else ""
        if kind in _DATES:
            name = capitalized(key_in_words(kind))
        elif kind == "leave_out":
            name, within, text = f"Experience year {place.path[-1]}", within[:-1], text and f"Left out. {text}"
        elif kind == "trend" and not any(word in name.lower() for word in ("trend", "change")):
            name += " trend"
        elif kind == "phase_in":
            name, text = "Phase-in", "" if text == "1" else f"{text} years"
        elif kind == "cap":
            name = "Cap on the overall change"
        is_written = value_at(self.filing.written, place.path) is not None
        return Stated(
            _id(place.path),
            label_of(name, [words for words in within if words != "amendment"]),
            text,
            values,
            _role(place),
            kind,
            is_list=isinstance(self.in_effect.get(place.path), list | tuple),
            is_written=is_written,
            is_default=bool(values) and not is_written and values == _values(place.info.default),
            heir=", ".join(place.heir),
            heir_has_own=place.heir_has_own,
            inherits=tuple(map(_id, place.inherits)),
        )

    def _kind(self, path: tuple[str, ...]) -> str:
        """The sentence that a letter has for a setting, if any."""
        if path[0] in _DATES:
            return path[0]
        if path in (("amendment", "cap"), ("amendment", "phase_in")):
            return path[1]
        if path[-2:-1] == ("leave_out",):
            return "leave_out"
        measure = self.filing.measure_of(".".join(path))
        return "trend" if measure and measure.is_trend else ""


def _values(value: object) -> tuple[Figure | str, ...]:
    if isinstance(value, list | tuple):
        return tuple(one for item in value for one in _values(item))
    if isinstance(value, Figure):
        return (value,)
    if isinstance(value, bool):
        return (str(value).lower(),)
    return () if value in (None, "") else (str(value),)


def _role(place: _Place) -> Role:
    if place.path[0] not in _DATES and describes_the_document(".".join(place.path)):
        return Role.DOCUMENT
    if place.path[0] == "amendment" or _MEASURED in place.path:
        return Role.TERM
    return Role.EXPLANATION if any(isinstance(mark, Explains) for mark in place.info.metadata) else Role.ASSUMPTION
