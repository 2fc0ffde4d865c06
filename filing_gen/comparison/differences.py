"""Every setting, selection and table in which two filings differ."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from filing_gen.figures import Figure
from filing_gen.figures.citations import cite
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.other_filings import ADOPTS, adopted_folder, manual_keys

from .cells import revised_table
from .reading import stated_inputs
from .revised import CALCULATED, LIFTED, NONE, RevisedInput
from .stated import SETTING, Inputs, Role, Stated
from .tables import tables_to_compare
from .words import in_series


def revised_inputs(
    old: Filing[FilingSettings],
    new: Filing[FilingSettings],
    old_figures: Mapping[str, Figure] | None = None,
    new_figures: Mapping[str, Figure] | None = None,
    *,
    named: Mapping[str, Figure] | None = None,
    territory: str = "territory",
) -> list[RevisedInput]:
    """What a regulator is told of: all that differs but who files and when, and a reason that lapsed with its value.

    Each filing's figures, by id, say what a selection replaces. Where they are not at hand, the figures of a revision
    that has them `named` still give its label and format. `territory` is the line's word for one.
    """
    tables = tables_to_compare(old, new)
    was, now = stated_inputs(old, old_figures, tables, territory), stated_inputs(new, new_figures, tables, territory)
    was, now = with_manuals(old, new, was, now)
    lapsed = {SETTING + explanation.key for explanation in new.lapsed}
    revised = [
        given for given in compare(was, now, named) if given.role is not Role.DOCUMENT and given.id not in lapsed
    ]
    before, after = (adopted_folder(filing.layers, filing.written) for filing in (old, new))
    if before and after and before != after and before.name == after.name:
        # The settings have only the folders' names, which do not tell these two apart.
        revised.append(RevisedInput(SETTING + ADOPTS, "Filing adopted", "As submitted", "Replaced"))
    return revised


def with_manuals(
    old: Filing[FilingSettings], new: Filing[FilingSettings], was: Inputs, now: Inputs
) -> tuple[Inputs, Inputs]:
    """Two filings' inputs, with the tables, steps and rules of each rating manual that they do not share."""
    if manual_keys(old.written) and manual_keys(new.written):
        from .manuals import stated_manuals

        for before, after in stated_manuals(old, new).values():
            was, now = replace(was, tables={**was.tables, **before}), replace(now, tables={**now.tables, **after})
    return was, now


def compare(old: Inputs, new: Inputs, named: Mapping[str, Figure] | None = None) -> list[RevisedInput]:
    """The settings that differ in effect, then the selections, the tables and an amendment's terms."""
    pairs = _Pairs(old, new, named or {})
    found = {id: pairs.revised(id) for id in pairs.every if pairs.is_listed(id)}
    parts: dict[str, list[RevisedInput]] = {}
    for id, stated in pairs.every.items():
        if id in found and stated.part_of and pairs.differs(stated.part_of):
            parts.setdefault(stated.part_of, []).append(found.pop(id))
    revised = [replace(given, parts=tuple(parts.get(id, ()))) for id, given in found.items()]
    return sorted([*revised, *_revised_tables(old, new)], key=_order)


def _revised_tables(old: Inputs, new: Inputs) -> Iterator[RevisedInput]:
    """The tables that differ in effect. A coverage that has none of its own has the one that the coverages share."""
    names, fallbacks = list({**new.tables, **old.tables}), new.fallbacks
    for shared in dict.fromkeys(fallbacks[name] for name in names if name in fallbacks):
        if (shared in old.tables) != (shared in new.tables):
            # It was split among the coverages, or made from theirs, so the difference is told for each of them.
            names = [name for name in names if name != shared]
            names += [own for own in fallbacks if fallbacks[own] == shared and own not in names]
    for name in names:
        was, now = (side.tables.get(name) or side.tables.get(fallbacks.get(name, name)) for side in (old, new))
        if (was or now) and (table := revised_table(name, was, now)):
            yield table


def _order(given: RevisedInput) -> tuple[bool, ...]:
    # The trend date follows from the effective date, and so is told after it.
    is_selection, is_date = not given.id.startswith(SETTING), given.kind.endswith("_date")
    return given.role is Role.DOCUMENT, given.is_term, given.is_table, is_selection, is_date, given.kind == "trend_date"


class _Pairs:
    """Each setting and selection of two filings, side by side."""

    def __init__(self, old: Inputs, new: Inputs, named: Mapping[str, Figure]) -> None:
        self.old, self.new, self.named = old, new, named
        self.every = {**new.settings, **{id: one for id, one in old.settings.items() if id not in new.settings}}

    def sides(self, id: str) -> list[Stated | None]:
        """A setting in each filing. A coverage that one of them lacks is taken to have what it would inherit."""
        ids = (id, *self.every[id].inherits) if id in self.every else ()
        found = [next((side.settings[at] for at in ids if at in side.settings), None) for side in (self.old, self.new)]
        return [stated if stated and stated.values else None for stated in found]

    def meanings(self, id: str) -> list[object]:
        return [stated.meaning if stated else None for stated in self.sides(id)]

    def differs(self, id: str) -> bool:
        was, now = self.meanings(id)
        return was != now

    def is_listed(self, id: str) -> bool:
        """Whether it differs, and does not just follow a setting that it inherits."""
        stated = self.every[id]
        if not self.differs(id) or self._is_default_of_a_group(id):
            return False
        if not stated.inherits or any(side.is_written for side in self._own(id)):
            return True
        follows = any(self.meanings(above) == self.meanings(id) for above in stated.inherits)
        return not (follows or stated.role is Role.EXPLANATION)

    def _is_default_of_a_group(self, id: str) -> bool:
        """Whether it is only the default in a group of settings that one of the filings does not give."""
        own = self._own(id)
        return len(own) == 1 and own[0].is_default and None in self.sides(id)

    def heirs(self, id: str) -> list[Stated]:
        return [stated for stated in self.every.values() if id in stated.inherits]

    def exceptions(self, id: str) -> list[str]:
        """The heirs that do not follow a setting's change."""
        apart = {
            heir.id: heir
            for heir in self.heirs(id)
            if any(side.heir_has_own for side in self._own(heir.id)) and self.meanings(heir.id) != self.meanings(id)
        }
        return list(dict.fromkeys(heir.heir for heir in apart.values() if apart.keys().isdisjoint(heir.inherits)))

    def _own(self, id: str) -> list[Stated]:
        return [side.settings[id] for side in (self.old, self.new) if id in side.settings]

    def revised(self, id: str) -> RevisedInput:
        stated, (was, now) = self.every[id], self.sides(id)
        if stated.kind == "selection":
            return self._selection(stated, was, now)
        label, exceptions = stated.label, in_series(apart) if (apart := self.exceptions(id)) else ""
        if exceptions:
            label = f"{label[:-1]}; except {exceptions})" if label.endswith(")") else f"{label} (except {exceptions})"
        if stated.part_of in self.every and self.every[stated.part_of].kind == "selection":
            label = f"{label} ({self._selection(self.every[stated.part_of], None, None).label})"
        kind, role = stated.kind, stated.role
        if kind == "leave_out" and was and now:
            label, kind, role = f"Reason for leaving out {label[:1].lower()}{label[1:]}", "", Role.EXPLANATION
        elif kind in ("cap", "limit", "phase_in") and not (now and now.text):
            kind = ""
        before, after = (text or ("Included" if kind == "leave_out" else NONE) for text in _texts(was, now))
        values = tuple(side.values[0] if side else None for side in (was, now))
        followers = tuple(heir.id for heir in self.heirs(id) if self.meanings(heir.id) == self.meanings(id))
        revised = RevisedInput(id, label, before, after, kind, values, role)
        return replace(revised, heir=stated.heir, exceptions=exceptions, followers=followers)

    def _selection(self, stated: Stated, was: Stated | None, now: Stated | None) -> RevisedInput:
        before, after = self.old.figures.get(stated.id), self.new.figures.get(stated.id)
        known = after or before or self.named.get(stated.id)
        format = known.format if known else None

        def text(selection: Stated | None, figure: Figure | None) -> str:
            if selection is None:
                return str(figure) if figure else CALCULATED
            value = selection.values[0]
            if isinstance(value, Figure) and format:
                return cite(figure or value, format.showing_all_of(value.value).text(value.value))
            return selection.text

        return RevisedInput(
            stated.id,
            known.label if known else stated.label,
            text(was, before),
            text(now, after),
            "trend" if format and format.is_trend else "",
            role=stated.role,
            remark="" if was and now else "now selected" if now else LIFTED,
        )


def _texts(was: Stated | None, now: Stated | None) -> Iterator[str]:
    """The two values. Numbers have as many places as the most precise of them, however each was typed."""
    values: Sequence[Figure | str] = [value for side in (was, now) if side for value in side.values]
    formats = [value.format for value in values if isinstance(value, Figure) and value.format]
    for side in (was, now):
        if side and formats and len(formats) == len(values):
            format = max(formats, key=lambda format: format.places)
            yield ", ".join(cite(own, format.text(own.value)) for own in side.values if isinstance(own, Figure))
        else:
            yield side.text if side else ""
