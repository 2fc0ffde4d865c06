"""Whether the states' tables mean the same, so that they can be added.

What a setting only draws differently is drawn again. What cannot be is refused or, if the sum still serves, warned of.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from filing_gen.figures import Finding, add_months
from filing_gen.inputs.tables.extracts.headings import LOSSES
from filing_gen.steps.on_level import read_changes

from ..settings import CompanySettings
from .state_data import DIAGONALS, StateData

_WINDOW = ("years", "year_end", "lag", "trend_years", "trend_basis")
_OF_LOSSES = ("loss_triangle", "loss_trend")
# Each group of settings that provides for losses, with the table of their history and their column.
_PROVIDED = {
    "catastrophes": ("catastrophes", "Catastrophe losses"),
    "large_losses": ("excess_history", "Excess losses"),
}


def drawn_like(data: StateData, review: CompanySettings, own: StateData) -> StateData:
    """A state's data for the years, the valuation and the kind of loss of the `review` that the state `own` makes."""
    theirs, changes = data.filing.settings, dict[str, object]()
    if theirs.triangle_period != review.triangle_period:
        changes["triangle_period"] = review.triangle_period
    if theirs.extracts and review.extracts:
        differing = [key for key in _WINDOW if getattr(theirs.extracts, key) != getattr(review.extracts, key)]
        changes |= {f"extracts.{key}": str(getattr(review.extracts, key)) or None for key in differing}
    if data.is_drawn("loss_triangle") and theirs.evaluation_date.day != review.evaluation_date.day:
        changes["evaluation_date"] = review.evaluation_date.day
    if theirs.part_year != review.part_year:
        changes["part_year"] = str(review.part_year).lower()
    if data.settings.development.losses != own.settings.development.losses:
        group = f"coverages.{data.key}." if theirs.coverages else ""
        changes[f"{group}development.losses"] = own.settings.development.losses
    return data.with_settings(changes) if changes else data


def unlike_setting(data: StateData, own: StateData, first: StateData) -> str:
    """Any setting by which a state's tables cannot be added to those of `own`, whose `first` filing it must match."""
    theirs, ours, filed = (each.filing.settings for each in (data, own, first))
    is_same = {
        "years": theirs.years == ours.years,
        "amounts": theirs.amounts == ours.amounts,
        "part_year": theirs.part_year == filed.part_year,
        "evaluation_date": theirs.evaluation_date.day == filed.evaluation_date.day,
        "multiplier.indication_of": data.settings.multiplier.indication_of == own.settings.multiplier.indication_of,
        "development.losses": data.settings.development.losses == own.settings.development.losses
        or _has_both_kinds(data),
    }
    for part in data.settings.parts.keys() & own.settings.parts.keys():
        kinds = {each.settings.development.under(each.settings.parts[part].development).losses for each in (data, own)}
        is_same[f"development.losses for {part}"] = len(kinds) == 1
    return next((key for key, same in is_same.items() if not same), "")


def _has_both_kinds(data: StateData) -> bool:
    """Whether all its losses come from an extract that says which are paid and which reported."""
    extracts = data.filing.files.extracts
    if not (extracts and data.is_drawn("loss_triangle") and data.is_drawn("experience")):
        return False
    is_typed = any(data.has(name) and not data.is_drawn(name) for name in _OF_LOSSES)
    return not is_typed and LOSSES not in extracts.extract("losses").amounts


def _limits(data: StateData) -> object:
    triangles, limit = data.filing.files.written.get("triangles") or {}, data.settings.large_losses.limit
    sources = [triangles.get(data.tables.prefix + name) or {} for name in DIAGONALS.values()]
    return limit and limit.value, [str(source.get("limit", "")).replace(",", "") for source in sources]


def _rows_and_columns(data: StateData) -> object:
    """What a state takes from the files that it may share. A state with files of its own has nothing to compare."""
    extracts, places = data.filing.settings.extracts, data.filing.files.places
    shared = {layer.folder for layer in data.filing.layers if layer.is_shared}
    found: dict[str, Any] = {}
    for name, key in (("experience", "premium"), ("loss_triangle", "losses")):
        if data.has(name) and places[data.tables.prefix + name][0].path.parent not in shared:
            return None
        if data.is_drawn(name) and (source := getattr(extracts, key, None)):
            found[key] = source.columns, source.where, sorted(data.settings.codes)
    for name in DIAGONALS.values():
        triangle = (data.filing.files.written.get("triangles") or {}).get(data.tables.prefix + name) or {}
        where = {key: value for key, value in (triangle.get("where") or {}).items() if key.lower() != "state"}
        found[name] = triangle.get("amount"), where
    return found


def _term(data: StateData) -> object:
    settings = data.filing.settings
    return settings.past_term.value if settings.years == "policy" else None


# Each way in which states may differ, with what to compare. None is nothing to compare.
_DOUBTS: Mapping[str, Callable[[StateData], object]] = {
    "the limit on large losses": _limits,
    "the parts of the losses": lambda data: sorted(data.settings.parts),
    "the rows or columns that are taken from the shared files": _rows_and_columns,
    "the unit of exposure": lambda data: data.settings.rates.unit or None,
    "the term of the policies in a policy year": _term,
}


def likeness_warnings(own: StateData, others: Mapping[str, StateData], first: StateData) -> Iterator[Finding]:
    """A warning for each difference that the sum can bear, but that its signer should know of."""
    unlike = {
        what: [code for code, data in others.items() if measure(data) not in (None, ours)]
        for what, measure in _DOUBTS.items()
        if (ours := measure(own)) is not None
    }
    if own.filing.settings.evaluation_date.day != first.filing.settings.evaluation_date.day:
        unlike["evaluation_date"] = [code for code, data in others.items() if not data.is_drawn("loss_triangle")]
    for what, codes in unlike.items():
        if codes:
            yield Finding.warning(
                f"{own.settings.name}: this filing differs from {', '.join(codes)} in {what}, yet the countrywide "
                "experience adds their amounts as they stand.",
                code="unlike-states-pooled",
                values=[own.tables.prefix, what, codes],
            )


def counted_twice_warnings(own: StateData, others: Sequence[StateData]) -> Iterator[Finding]:
    """A warning of states that bring losses to the complement which their history provides for again."""
    for key in _PROVIDED if own.settings.credibility.is_countrywide else ():
        if codes := [data.filing.settings.state for data in others if _counts_twice(data, key)]:
            heading = _PROVIDED[key][1]
            yield Finding.warning(
                f"{own.settings.name}: the countrywide experience provides for the {heading.lower()} of "
                f"{', '.join(codes)}, but they are not taken out. Give the column {heading} in that experience or, if "
                f"they are out already, say so in that state's {key}.reason.",
                code="pooled-losses-counted-twice",
                values=[own.tables.prefix, key, codes],
            )


def _counts_twice(data: StateData, key: str) -> bool:
    (name, heading), settings = _PROVIDED[key], getattr(data.settings, key)
    if settings.reason or data.gives(heading, "") or (key == "large_losses" and settings.limit):
        return False
    history = data.rows(name)
    return any(history.get(year.year, {}).get(heading) for year in data.rows("experience"))


def left_behind_warnings(own: StateData, unfiled: Mapping[str, StateData]) -> Iterator[Finding]:
    """A warning of states that were not rolled forward with this one, whose last filed change may then be missing."""
    settings = own.filing.settings
    if not (settings.started_from and settings.started_from.last_years and own.settings.credibility.is_countrywide):
        return
    since = add_months(settings.evaluation_date, -12)
    codes = []
    for code, data in unfiled.items():
        history = data.tables.optional("rate_history")
        if not (history and any(when.day > since.day for when in read_changes(history))):
            codes.append(code)
    if codes:
        yield Finding.warning(
            f"{own.settings.name}: the countrywide premium has no rate change after {since} for {', '.join(codes)}, "
            "which were not rolled forward with this state. Add any that were made to the shared rate_history.",
            code="pooled-without-last-change",
            values=[own.tables.prefix, codes, since],
        )
