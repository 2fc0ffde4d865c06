"""From each level's experience, or a model's result, to its selected relativity."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from pydantic import Field

from filing_gen.figures import (
    CHANGE,
    COUNT,
    DOLLARS,
    FACTOR,
    PERCENT,
    Figure,
    Format,
    Scope,
    Source,
    all_of,
    equal,
    slug,
    total,
    weighted_average,
)
from filing_gen.inputs import Amount, AnyState, CapRate, DataRow, DataTable, InputError, Settings, TableSpec, columns
from filing_gen.inputs.schema import AMOUNT, TEXT, code, optional
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.methods.capping import limit_loss_cost
from filing_gen.methods.credibility import CREDIBILITY, credibility_weighted, square_root_credibility

from ..rounding import MONEY

RELATIVITIES = TableSpec(
    "relativities",
    "Each level of each rating variable. Premium is at current rates; Indicated is a model's; Selected overrides",
    {
        "Variable": TEXT,
        "Level": code(),
        "Current": columns.RELATIVITY,
        **dict.fromkeys(("Exposure", "Premium", "Losses", "Claims"), optional(AMOUNT)),
        "Credibility": optional(columns.PROPORTION),
        **dict.fromkeys(("Indicated", "Selected"), optional(columns.near(columns.RELATIVITY, "Current"))),
    },
    key=2,
    when="to review the relativities, and print them on the rate pages",
    yearly=True,
)
Method = Literal["loss-ratio", "pure-premium", "imported", "selected"]
ByLevel = Mapping[str, Figure]
_MOST_PLACES_FOUND = 4
_COLUMNS_NEEDED = {
    "loss-ratio": ("Premium", "Losses"),
    "pure-premium": ("Exposure", "Losses"),
    "imported": ("Indicated",),
    "selected": (),
}


class VariableSettings(Settings):
    """How one rating variable is reviewed."""

    method: AnyState[Method | None] = Field(None, description="By default, the first that the table has columns for")
    limited_as: AnyState[Literal["territory", "class"] | None] = Field(
        None, description="Which of an amendment's limits holds it; by default class, unless named territory or zone"
    )
    base: str = Field("", description="The base level; by default the first whose current relativity is 1")
    standard: AnyState[Amount | None] = Field(
        None, description="Claims for full credibility, or exposures if the table has no claims"
    )
    cap: CapRate | None = Field(None, description="Largest change in a relativity")
    floor: CapRate | None = Field(None, description="Smallest change in a relativity")
    total_cap: CapRate | None = Field(None, description="Largest whole change for a level, which the others make up")
    places: AnyState[int] = Field(
        2, ge=1, le=6, description="Decimal places; by default more if the current ones have more"
    )
    reason: str = Field("", description="Why the relativities are selected so")


@dataclass(frozen=True)
class Indicated:
    """The steps of a method, by level. `weighted` is its result, before that is put on the `base` level's scale.

    `observed` are loss ratios or pure premiums, and `relative` compares them with the `overall` one. `complement` is
    the current relativity on that scale.
    """

    weighted: ByLevel
    losses: ByLevel = field(default_factory=dict)
    observed: ByLevel = field(default_factory=dict)
    overall: Figure | None = None
    relative: ByLevel = field(default_factory=dict)
    complement: ByLevel = field(default_factory=dict)
    claims: ByLevel = field(default_factory=dict)
    credibility: ByLevel = field(default_factory=dict)
    weighted_change: ByLevel = field(default_factory=dict)


@dataclass(frozen=True)
class Variable:
    """A reviewed rating variable.

    `changes` are from the `current` to the `selected` relativities, and `balanced` takes out their `total_change`.
    `given` are the levels whose selection is the user's.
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


@dataclass(frozen=True)
class _Levels:
    scope: Scope
    rows: Mapping[str, DataRow]

    def has(self, column: str) -> bool:
        return any(row.has(column) for row in self.rows.values())

    def at(self, level: str) -> Scope:
        return self.scope(level_key(level), level)

    def read(self, column: str, format: Format, cell: Callable[[DataRow, str], Figure] = not_negative) -> ByLevel:
        rows = self.rows.items() if self.has(column) else ()
        return {
            level: self.at(level).put(slug(column), cell(row, column), column.lower(), format) for level, row in rows
        }

    def name(self, key: str, label: str, format: Format, figure: Callable[[str], Figure]) -> ByLevel:
        return {level: self.at(level).rounded(key, figure(level), label, format) for level in self.rows}


def level_key(level: str) -> str:
    """A level in an id. Signs are spelt, so that 25, <25 and 25+ stay apart."""
    for sign, word in (("<", " under "), (">", " over "), ("+", " plus "), ("=", " at ")):
        level = level.replace(sign, word)
    return slug(level) or "blank"


def review_relativities(
    scope: Scope, table: DataTable, settings: Mapping[str, VariableSettings]
) -> dict[str, Variable]:
    """Each variable's review, by key. Ids are <variable>.total_change, <variable>.<level>.selected and its steps."""
    grouped: dict[str, dict[str, DataRow]] = {}
    for row in table.rows:
        if grouped.setdefault(slug(row.code("Variable")), {}).setdefault(row.code("Level"), row) is not row:
            raise row.error("Level", "this level is given twice", code="repeated-row")
    own = {slug(name): each for name, each in settings.items()}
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
        found[key] = _variable(
            _Levels(scope(key, name), rows), name, table, own.get(key) or VariableSettings.model_validate({})
        )
    return found


def _variable(levels: _Levels, name: str, table: DataTable, settings: VariableSettings) -> Variable:
    settings = _with_places(levels, settings)
    current = levels.read("Current", Format(settings.places), positive)
    exposures, premium = levels.read("Exposure", COUNT), levels.read("Premium", DOLLARS)
    base = _base_level(name, table, settings, current)
    method = settings.method or _method(levels)
    if missing := [column for column in _COLUMNS_NEEDED[method] if not levels.has(column)]:
        raise table.error(
            f"{name} has nothing under {missing[0]}, which the {method} method needs", code="missing-column"
        )
    indicated = None
    if method != "selected":
        indicated = _indicate(
            levels, method, settings, current=current, exposures=exposures, premium=premium, base=base
        )
    at_base = _to_base(levels, name, indicated.weighted, current, base) if indicated else {}
    selected = {level: _select(levels, name, level, settings, current[level], at_base.get(level)) for level in current}
    changes = levels.name("change", "change", CHANGE, lambda v: selected[v] / current[v] - 1)
    if not (premium or exposures) and (indicated or any(change.value for change in changes.values())):
        raise table.error(
            f"{name} needs Premium or Exposure, to measure the effect of its changes", code="missing-column"
        )
    moved = _average_move(levels.scope, current, selected, premium=premium, exposures=exposures)
    overall = levels.scope.rounded("total_change", moved - 1, "average change", CHANGE)
    return Variable(
        name=name,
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
        balanced=levels.name(
            "balanced", "change with off-balance", CHANGE, lambda v: (1 + changes[v]) / (1 + overall) - 1
        ),
    )


def _with_places(levels: _Levels, settings: VariableSettings) -> VariableSettings:
    """The settings, with as many places as the current relativities have, unless the user has set them."""
    if "places" in settings.model_fields_set:
        return settings
    # Rounding to fewer places than the manual has would move a relativity that needs no change.
    given = (-int(row.number("Current").value.normalize().as_tuple().exponent) for row in levels.rows.values())
    return settings.model_copy(update={"places": min(max(settings.places, *given), _MOST_PLACES_FOUND)})


def _base_level(name: str, table: DataTable, settings: VariableSettings, current: ByLevel) -> str:
    base = settings.base or next((level for level, each in current.items() if each.value == 1), "")
    if base not in current:
        raise table.error(
            f"{name} has no base level: set relativities.{slug(name)}.base to one of {', '.join(current)}",
            code="no-base-level",
        )
    return base


def _to_base(levels: _Levels, name: str, weighted: ByLevel, current: ByLevel, base: str) -> ByLevel:
    """The indicated relativities, scaled so that the base level keeps its current one."""
    if weighted[base].value <= 0:
        raise levels.rows[base].error(
            "Losses", f"the base level of {name} has no losses to compare the others with", code="no-experience"
        )
    label = "indicated relativity to the base"
    return levels.name("at_base", label, FACTOR, lambda v: weighted[v] / weighted[base] * current[base])


def _select(
    levels: _Levels, name: str, level: str, settings: VariableSettings, current: Figure, indicated: Figure | None
) -> Figure:
    """A level's relativity: the user's, or else the indicated one within the limits, or else the current one."""
    row, cap, floor = levels.rows[level], settings.cap, settings.floor
    chosen = current
    if row.has("Selected"):
        chosen = positive(row, "Selected")
    elif indicated:
        chosen = limit_loss_cost(indicated.round(settings.places), current, cap, floor, settings.places)
    selected = levels.at(level).put("selected", chosen, "selected relativity", Format(settings.places))
    if selected.value <= 0:
        raise row.error(
            "Losses",
            "the relativity comes to nothing: give a standard of credibility, or a floor",
            code="zero-relativity",
        )
    change = selected.value / current.value - 1
    if (cap and round(change - cap.value, 9) > 0) or (floor and round(change - floor.value, 9) < 0):
        levels.scope.warn(
            f"{name} {level} moves by {CHANGE.text(change)}, beyond its limit.",
            code="beyond-limit",
            source=row.source("Selected"),
            values=[name, level, change, cap, floor],
        )
    return selected


def _average_move(scope: Scope, current: ByLevel, selected: ByLevel, *, premium: ByLevel, exposures: ByLevel) -> Figure:
    """The average selected relativity over the average current one. Without weights, none may change."""
    if premium:
        return weighted_average([selected[level] / current[level] for level in current], premium.values())
    if exposures:
        weights = exposures.values()
        return weighted_average(selected.values(), weights) / weighted_average(current.values(), weights)
    scope.check(
        "no relativity changes, since there is nothing to weight them",
        all_of(equal(selected[level], current[level]) for level in current),
    )
    return total(selected.values()) / total(current.values())


def _method(levels: _Levels) -> Method:
    if levels.has("Indicated"):
        return "imported"
    if levels.has("Losses"):
        return "loss-ratio" if levels.has("Premium") else "pure-premium"
    return "selected"


def _indicate(
    levels: _Levels,
    method: Method,
    settings: VariableSettings,
    *,
    current: ByLevel,
    exposures: ByLevel,
    premium: ByLevel,
    base: str,
) -> Indicated:
    claims = levels.read("Claims", COUNT) if settings.standard else {}
    credibility = levels.read("Credibility", CREDIBILITY, DataRow.number)
    if (standard := settings.standard) and not credibility:
        if not (volume := claims or exposures):
            raise InputError(
                "a standard of credibility needs Claims or Exposure for each level",
                code="missing-column",
                source=standard.source,
            )
        credibility = levels.name(
            "credibility", "credibility", CREDIBILITY, lambda v: square_root_credibility(volume[v], standard)
        )

    def blend(level: str, observed: Figure, complement: Figure | int) -> Figure:
        return credibility_weighted(observed, complement, credibility[level]) if credibility else observed

    label = "credibility-weighted relativity"
    if method == "imported":
        given = levels.read("Indicated", FACTOR, positive)
        # A model may have another base level, so its relativities are put on the current scale before they are blended.
        relative = levels.name(
            "relative", "model's relativity to the base", FACTOR, lambda v: given[v] / given[base] * current[base]
        )
        weighted = levels.name("weighted", label, FACTOR, lambda v: blend(v, relative[v], current[v]))
        return Indicated(weighted, observed=given, relative=relative, claims=claims, credibility=credibility)

    losses, is_ratio = levels.read("Losses", DOLLARS), method == "loss-ratio"
    volumes, noun, format = (premium, "loss ratio", PERCENT) if is_ratio else (exposures, "pure premium", MONEY)
    for level, amount in volumes.items():
        if not amount.value:
            raise levels.rows[level].error(
                "Premium" if is_ratio else "Exposure", "found 0, expected more than zero", code="impossible-value"
            )
    observed = levels.name(slug(noun), noun, format, lambda v: losses[v] / volumes[v])
    overall = levels.scope.rounded(
        slug(noun), total(losses.values()) / total(volumes.values()), f"overall {noun}", format
    )
    found = Indicated({}, losses, observed, overall, claims=claims, credibility=credibility)
    if is_ratio:
        relative = levels.name("relative", "indicated change", CHANGE, lambda v: observed[v] / overall - 1)
        change = levels.name(
            "weighted_change", "credibility-weighted change", CHANGE, lambda v: blend(v, relative[v], 0)
        )
        weighted = levels.name("weighted", label, FACTOR, lambda v: current[v] * (1 + change[v]))
        return replace(found, weighted=weighted, relative=relative, weighted_change=change)
    relative = levels.name("relative", "indicated relativity", FACTOR, lambda v: observed[v] / overall)
    mean = levels.scope.rounded(
        "average", weighted_average(current.values(), exposures.values()), "average relativity", FACTOR
    )
    complement = levels.name("normalized", "normalized current relativity", FACTOR, lambda v: current[v] / mean)
    weighted = levels.name("weighted", label, FACTOR, lambda v: blend(v, relative[v], complement[v]))
    return replace(found, weighted=weighted, relative=relative, complement=complement)
