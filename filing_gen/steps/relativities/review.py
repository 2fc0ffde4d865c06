"""The review of each rating variable: its current relativities, their indication, the selection and its effect."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import CHANGE, COUNT, DOLLARS, Figure, Finding, Format, Scope, Source, slug
from filing_gen.inputs import DataRow, DataTable, InputError
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.values.codes import Codes, name_ids, spelling_of, spelt_out

from .indication import (
    Indicated,
    credibility_of,
    from_layers,
    from_loss_ratios,
    from_model,
    from_pure_premiums,
    to_base,
)
from .layers import Layers, order_warnings, price_layers
from .levels import ByLevel, Levels, relativity
from .selection import average_move, select_relativity
from .settings import Method, VariableSettings
from .size_tables import SIZE_TABLES, SizeTables

_MOST_PLACES_FOUND = 4
_COLUMNS_NEEDED = {
    "loss-ratio": ("Premium", "Losses"),
    "pure-premium": ("Exposure", "Losses"),
    "imported": ("Indicated",),
}


@dataclass(frozen=True)
class Variable:
    """A reviewed rating variable.

    `changes` are from the `current` to the `selected` relativities, and `balanced` takes out their `total_change`.
    `given` are the levels whose selection is the user's. A manual's table that only a limit may move is priced as
    a variable too, with `is_reviewed` false.
    """

    name: str
    settings: VariableSettings
    method: Method
    base: str
    exposures: ByLevel
    premium: ByLevel
    current: ByLevel
    indicated: Indicated | None
    at_base: ByLevel
    given: list[str]
    selected: ByLevel
    changes: ByLevel
    total_change: Figure
    balanced: ByLevel
    is_reviewed: bool = True


def review_relativities(
    scope: Scope, table: DataTable, settings: Mapping[str, VariableSettings], sizes: Callable[[str], DataTable | None]
) -> dict[str, Variable]:
    """Each variable's review, by key. Ids are <variable>.total_change, <variable>.<level>.selected and its steps.

    `sizes` gives the coverage's table of a name, if it has one. Only limits and deductibles ask it.
    """
    grouped = rows_by_level(table.rows)
    keys = {spelt_out(next(iter(rows.values())).code("Variable")): key for key, rows in grouped.items()}
    own = {keys.get(spelt_out(name), slug(name) or name): each for name, each in settings.items()}
    if unknown := sorted(own.keys() - grouped.keys()):
        raise InputError(
            f"expected one of {', '.join(grouped)}, as in {table.file}",
            code="unknown-variable",
            source=Source(FILING_FILE),
            key=f"relativities.{unknown[0]}",
        )
    found = {}
    for key, rows in grouped.items():
        name = next(iter(rows.values())).text("Variable")
        variable_settings = own.get(key) or VariableSettings.model_validate({})
        found[key] = _review_variable(Levels(name, scope(key, name), rows), table, variable_settings, sizes)
    return found


def layer_warnings(variables: Mapping[str, Variable], final: Mapping[str, ByLevel]) -> Iterator[Finding]:
    """What is out of order in the `final` relativities of limits and deductibles, which are by variable."""
    for key, variable in variables.items():
        if variable.indicated and (layers := variable.indicated.layers):
            yield from order_warnings(variable.name, layers, final[key], variable.settings.places)


def rows_by_level(rows: Sequence[DataRow]) -> dict[str, dict[str, DataRow]]:
    """The rows of the table of relativities, by each variable's key and then by level."""
    keys = name_ids(row.code("Variable") for row in rows)
    grouped: dict[str, dict[str, DataRow]] = {}
    seen: dict[tuple[str, str], DataRow] = {}
    for row in rows:
        key, level = keys[row.code("Variable")], row.code("Level")
        if (first := seen.setdefault((key, spelling_of(level)), row)) is not row:
            raise row.error("Level", f"this level is given twice: see {first.source('Level')}", code="repeated-row")
        grouped.setdefault(key, {})[level] = row
    return grouped


def _review_variable(
    levels: Levels, table: DataTable, settings: VariableSettings, sizes: Callable[[str], DataTable | None]
) -> Variable:
    settings = _with_places(levels, settings)
    current = levels.read("Current", Format(settings.places), relativity)
    exposures, premium = levels.read("Exposure", COUNT), levels.read("Premium", DOLLARS)
    base = _base_level(levels.variable, table, settings, current)
    method = settings.method or _default_method(levels)
    _refuse_missing_columns(levels, table, method)

    layers = None
    if method in ("increased-limits", "deductibles"):
        tables = SizeTables(*(sizes(spec.names) for spec in SIZE_TABLES))
        layers = price_layers(levels, tables, of_limits=method == "increased-limits")
    indicated = _indicate(
        levels, method, settings, current=current, exposures=exposures, premium=premium, base=base, layers=layers
    )
    at_base = to_base(levels, indicated.weighted, current, base) if indicated else {}
    selected = {
        level: select_relativity(levels, level, settings, current[level], at_base.get(level)) for level in current
    }

    moves = {level: selected[level] / current[level] - 1 for level in current}
    changes = levels.rounded("change", "change", CHANGE, moves)
    if not (premium or exposures) and (indicated or any(change.value for change in changes.values())):
        raise table.error(
            f"{levels.variable} needs Premium or Exposure, to measure the effect of its changes", code="missing-column"
        )
    moved = average_move(levels.scope, current, selected, premium=premium, exposures=exposures)
    overall = levels.scope.rounded("total_change", moved - 1, "average change", CHANGE)
    balanced = {level: (1 + change) / (1 + overall) - 1 for level, change in changes.items()}
    return Variable(
        name=levels.variable,
        settings=settings,
        method=method,
        base=base,
        exposures=exposures,
        premium=premium,
        current=current,
        indicated=indicated,
        at_base=at_base,
        given=[level for level, row in levels.rows.items() if row.has("Selected")],
        selected=selected,
        changes=changes,
        total_change=overall,
        balanced=levels.rounded("balanced", "change with off-balance", CHANGE, balanced),
    )


def _with_places(levels: Levels, settings: VariableSettings) -> VariableSettings:
    """The settings, with as many places as the current relativities have, unless the user has set them."""
    if "places" in settings.model_fields_set:
        return settings
    # Rounding to fewer places than the manual has would move a relativity that needs no change.
    given = (-int(row.number("Current").value.normalize().as_tuple().exponent) for row in levels.rows.values())
    return settings.model_copy(update={"places": min(max(settings.places, *given), _MOST_PLACES_FOUND)})


def _base_level(name: str, table: DataTable, settings: VariableSettings, current: ByLevel) -> str:
    if settings.base:
        base = Codes(current).find(settings.base)
    else:
        base = next((level for level, each in current.items() if each.value == 1), None)
    if base is None:
        raise table.error(
            f"{name} has no base level: set relativities.{spelt_out(name)}.base to one of {', '.join(current)}",
            code="no-base-level",
        )
    return base


def _default_method(levels: Levels) -> Method:
    if levels.has("Indicated"):
        return "imported"
    if levels.has("Losses"):
        return "loss-ratio" if levels.has("Premium") else "pure-premium"
    return "selected"


def _refuse_missing_columns(levels: Levels, table: DataTable, method: Method) -> None:
    for column in _COLUMNS_NEEDED.get(method, ()):
        if not levels.has(column):
            raise table.error(
                f"{levels.variable} has nothing under {column}, which the {method} method needs", code="missing-column"
            )


def _indicate(
    levels: Levels,
    method: Method,
    settings: VariableSettings,
    *,
    current: ByLevel,
    exposures: ByLevel,
    premium: ByLevel,
    base: str,
    layers: Layers | None,
) -> Indicated | None:
    """The method's indication. Relativities that are only selected have none."""
    if method == "selected":
        return None
    credibility = credibility_of(levels, settings.standard, exposures, layers)
    if layers:
        return from_layers(levels, current, base, layers, credibility)
    if method == "imported":
        return from_model(levels, current, base, credibility)
    if method == "loss-ratio":
        return from_loss_ratios(levels, current, premium, credibility)
    return from_pure_premiums(levels, current, exposures, credibility)
