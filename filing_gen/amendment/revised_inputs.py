"""The settings, selections and tables in which two revisions of a filing differ, in words for the regulator."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from pydantic.fields import FieldInfo

from filing_gen.document import Table
from filing_gen.figures import Figure, Selection
from filing_gen.inputs import Amendment, Filing, FilingSettings
from filing_gen.inputs.other_filings import ADOPTS, adopted_folder
from filing_gen.inputs.settings.dotted_keys import describes_the_document, flat_settings, setting_value
from filing_gen.inputs.settings.fields import fields_of, item_type
from filing_gen.inputs.settings.inheritance import in_effect

from .limits import limits_by_level
from .ranges import Ranges
from .trials import PIN

NONE = "None"
_SETTING = "settings."
_NO_FIGURES: Mapping[str, Figure] = MappingProxyType({})
_NO_RANGES = Ranges()
# Settings under this key are measured on an amendment's loss costs, and so revise nothing that was filed.
_MEASURED = ".as_amended."


@dataclass(frozen=True)
class RevisedInput:
    """One difference, as printed. `kind` picks its sentence in the letter.

    That is trend, average, leave_out, effective_date or trend_date; for a term, cap, limit or phase_in. It is empty
    for an input that has no sentence. `values` are a setting's old and new figures, where it has them.
    """

    key: str
    label: str
    was: str
    now: str
    kind: str = ""
    values: tuple[Figure | str | None, ...] = ()

    @property
    def is_new(self) -> bool:
        """Whether it had no value before."""
        return self.was == NONE

    @property
    def leaves_out_year(self) -> bool:
        """Whether it leaves an experience year out, and does not bring one back."""
        return self.kind == "leave_out" and self.values[-1] is not None

    @property
    def can_move_figures(self) -> bool:
        """Whether any figure can depend on it. The effective date is only printed."""
        return self.kind != "effective_date"


def revised_inputs(
    old: Filing[FilingSettings],
    new: Filing[FilingSettings],
    old_figures: Mapping[str, Figure] = _NO_FIGURES,
    new_figures: Mapping[str, Figure] = _NO_FIGURES,
) -> list[RevisedInput]:
    """Everything but an amendment's cap, limits and pins. The figures, by id, give selections their labels."""
    revised = _revised_settings(old, new)
    revised += _revised_selections(old, new, old_figures, new_figures, pins=False)
    was, now = (adopted_folder(filing.layers, filing.written) for filing in (old, new))
    if was and now and was != now and was.name == now.name:
        # The settings have only the folders' names, which do not tell these two apart.
        revised.append(RevisedInput(ADOPTS, "Filing adopted", "As submitted", "Replaced"))
    for name, places in new.files.places.items():
        if places != (before := old.files.places.get(name)):
            title = _table_title(name)
            revised.append(RevisedInput(name, title, *(("As submitted", "Replaced") if before else (NONE, "Added"))))
    return revised


def revised_terms(
    old: Filing[FilingSettings],
    new: Filing[FilingSettings],
    old_figures: Mapping[str, Figure] = _NO_FIGURES,
    new_figures: Mapping[str, Figure] = _NO_FIGURES,
    *,
    ranges: Ranges = _NO_RANGES,
) -> list[RevisedInput]:
    """The cap, limits, phase-in and pins that differ. A limit's key is its level, which `ranges` has the word for."""
    was, now = (_terms(filing.settings.amendment or Amendment.model_construct(), ranges) for filing in (old, new))
    revised = [
        RevisedInput(key, label, was[key][1] if key in was else NONE, *(now[key][1:] if key in now else (NONE, "")))
        for key, (label, *_) in {**was, **now}.items()
        if was.get(key) != now.get(key)
    ]
    return revised + _revised_selections(old, new, old_figures, new_figures, pins=True)


def _terms(amendment: Amendment, ranges: Ranges) -> dict[str, tuple[str, str, str]]:
    """The label, value and kind of each term in force."""
    terms = {}
    if amendment.cap:
        terms["cap"] = "Cap on the overall change", str(amendment.cap), "cap"
        if amendment.spread != "proportional":
            terms["spread"] = "Special rule for spreading the cap", amendment.spread.capitalize(), ""
    for level, limit in limits_by_level(amendment.limits).items():
        bounds = [f"{word} {bound}" for word, bound in (("at least", limit.floor), ("at most", limit.cap)) if bound]
        terms[level] = f"Limit on each {ranges.noun(level)}", ", ".join(bounds).capitalize(), "limit"
    if amendment.phase_in > 1:
        terms["phase_in"] = "Phase-in", f"{amendment.phase_in} years", "phase_in"
    return terms


def _revised_selections(
    old: Filing[FilingSettings],
    new: Filing[FilingSettings],
    old_figures: Mapping[str, Figure],
    new_figures: Mapping[str, Figure],
    *,
    pins: bool,
) -> list[RevisedInput]:
    revised = []
    for key in {**old.selections, **new.selections}:
        was, now = old.selections.get(key), new.selections.get(key)
        if key.endswith(f".{PIN}") == pins and (was and was.value) != (now and now.value):
            revised.append(_revised_selection(new, key, now, old_figures.get(key), new_figures.get(key)))
    return revised


def inputs_table(inputs: list[RevisedInput], was: str, now: str) -> Table:
    """The inputs side by side, under the headings given."""
    return Table(["Input", was, now], [[given.label, given.was, given.now] for given in inputs])


def _table_title(name: str) -> str:
    short = {"otc": "other than collision", "bi": "bodily injury", "pd": "property damage", "ocn": "original cost new"}
    return "Table of " + " ".join(short.get(word, word) for word in name.split("_"))


def is_trend(filing: Filing[FilingSettings], figure_id: str, figure: Figure | None) -> bool:
    """Whether a figure is an annual rate of trend, as a setting's measure or a calculated figure's format declares."""
    if figure_id.startswith(_SETTING):
        measure = filing.measure_of(figure_id)
        return measure is not None and measure.is_trend
    return figure is not None and figure.format is not None and figure.format.is_trend


def _revised_settings(old: Filing[FilingSettings], new: Filing[FilingSettings]) -> list[RevisedInput]:
    was, now = (_by_setting(flat_settings(filing.settings)) for filing in (old, new))
    revised: dict[str, RevisedInput] = {}
    lapsed = {explanation.key for explanation in new.lapsed}
    for key in (key for key in {**was, **now} if key not in lapsed):
        before, after = was.get(key, []), now.get(key, [])
        if not _is_input(key) or list(map(setting_value, before)) == list(map(setting_value, after)):
            continue
        # A coverage that does not give a setting has the one that it inherits.
        before, after = was.get(in_effect(old, key).key, before), now.get(in_effect(new, key).key, after)
        kind, label = _kind(new, key), _label(type(new.settings), key)
        texts = [", ".join(_alike(value, [*before, *after]) for value in side) or NONE for side in (before, after)]
        if kind == "leave_out":
            label = f"Experience year {key.rpartition('.')[2]}"
            texts = [f"Left out. {side[0]}" if side else "Included" for side in (before, after)]
        elif kind == "average":
            # Several settings make up the average, and one phrase gives them all.
            key, label, texts = kind, "Average of the link ratios", [_average(old.settings), _average(new.settings)]
        elif kind == "trend" and not re.search("trend|change", label.partition(" (")[0], re.IGNORECASE):
            name, bracket, groups = label.partition(" (")
            label = f"{name} trend{bracket}{groups}"
        elif kind.endswith("_date"):
            label = kind.replace("_", " ").capitalize()
        values = tuple(next(iter(side), None) for side in (before, after))
        revised[key] = RevisedInput(key, label, texts[0], texts[1], kind, values)
    # The trend date follows from the effective date, and so is told after it.
    return sorted(revised.values(), key=lambda given: (given.kind.endswith("_date"), given.kind == "trend_date"))


def _alike(value: Figure | str, beside: list[Figure | str]) -> str:
    """A value as text, to as many places as the most precise of those beside it, however each was typed."""
    formats = [other.format for other in beside if isinstance(other, Figure) and other.format]
    if isinstance(value, str) or not formats:
        return str(value)
    return max(formats, key=lambda format: format.places).text(value.value)


def _is_input(key: str) -> bool:
    is_term = key.startswith(("amendment.", "selections.")) or _MEASURED in key
    return key == "effective_date" or not (is_term or describes_the_document(key))


def _average(settings: Any) -> str:
    development = settings.development
    if development.drop_from and development.averaging.with_few_ratios:
        return f"{development.in_words} where there are at least {development.drop_from}"
    return str(development.in_words)


def _by_setting(flat: Mapping[str, Figure | str]) -> dict[str, list[Figure | str]]:
    """The items of a list count as one setting."""
    settings: dict[str, list[Figure | str]] = {}
    for key, value in flat.items():
        parent, _, last = key.rpartition(".")
        is_item = last.isdigit() and f"{parent}.1" in flat
        settings.setdefault(parent if is_item else key, []).append(value)
    return settings


def _kind(filing: Filing[FilingSettings], key: str) -> str:
    """The sentence that the letter has for a setting, if any."""
    group, _, rest = key.partition(".")
    if group in ("effective_date", "trend_date", "leave_out"):
        return group
    if group == "development" and rest in ("average", "years", "drop_high", "drop_low", "drop_from", "trim_four"):
        return "average"
    return "trend" if is_trend(filing, _SETTING + key, None) else ""


def _label(model: Any, key: str) -> str:
    """The setting's description, then in brackets the groups that it is in."""
    description, within = "", []
    for part in key.split("."):
        field = fields_of(model).get(part)
        within.append(_group_name(part, field))
        if field:
            # What follows a semicolon is advice to whoever fills it in.
            description, described = (field.description or part).partition(";")[0], len(within) - 1
        model = field.annotation if field else item_type(model)
    if not description:
        return ", ".join(filter(None, within)).capitalize()
    del within[described]
    within = [words for words in within if words.lower() not in description.lower()]
    return f"{description} ({', '.join(within)})" if within else description


def _group_name(key: str, field: FieldInfo | None) -> str:
    """A key that abbreviates a proper name gives way to it. "classes" says nothing that a class's own key does not."""
    if field and fields_of(item_type(field.annotation)):
        return ""
    name = field.description if field and field.description else ""
    return name if " " in name and name.replace(" and ", " ").istitle() else key.replace("_", " ")


def _revised_selection(
    filing: Filing[FilingSettings], key: str, selection: Selection | None, was: Figure | None, now: Figure | None
) -> RevisedInput:
    known = now or was
    label = known.label if known else key.replace(".", ", ").replace("_", " ").capitalize()
    after = str(now) if now else "As calculated"
    if selection and not now:
        format = was and was.format
        after = format.showing_all_of(selection.value).text(selection.value) if format else f"{selection.value:f}"
    return RevisedInput(key, label, str(was) if was else NONE, after, "trend" if is_trend(filing, key, known) else "")
