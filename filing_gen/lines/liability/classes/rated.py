"""What every kind of block needs for its classes: current loss costs, weights, caps, and stand-ins for exposures."""

from dataclasses import dataclass

from filing_gen.figures import COUNT, Figure, Finding, Format, Scope, Source
from filing_gen.inputs import DataRow, InputError
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.tables.required import not_negative, positive

from .blocks import BASE_LOSS_COST
from .catalog import Catalog
from .data import ClassData
from .reading import ENTIRE_STATE, NAMES, PREMISES, code, subline_of
from .rounding import LOSS_COST, LossCostBounds, bounds
from .settings import Caps

# By id: the column, its format, and the published figure that it was worked back from.
_STAND_INS = {
    "mix": ("Class mix factor", Format(4), "change after capping"),
    "base_adjustment": ("Base adjustment", BASE_LOSS_COST, "loss costs"),
}


def in_force(
    scope: Scope, catalog: Catalog, class_code: str, territory: str
) -> tuple[Figure, Figure | None, Figure | None]:
    """A class's loss cost in a territory and, if the filing has exposures, its exposure and aggregate loss costs.

    A class that the table of exposures leaves out has none.
    """
    given = positive(catalog.loss_costs.rows[class_code], catalog.loss_costs.columns[territory])
    current, table = scope.put("current", given, "current loss cost", LOSS_COST), catalog.exposures
    if table is None:
        return current, None, None
    amount = 0 if table.entry(class_code, territory) else not_negative(table.rows[class_code], table.columns[territory])
    exposure = scope.put("exposure", amount, "exposure", COUNT)
    return current, exposure, scope.put("aggregate", exposure * current, "aggregate loss costs", COUNT)


def class_bounds(scope: Scope, caps: Caps, class_code: str, current: Figure) -> tuple[LossCostBounds, str]:
    """The bounds on a class's loss cost, and its mark: N if it has no caps, and E if it has its own."""
    own = caps.exceptions.get(class_code)
    if own is None:
        return bounds(scope, current, caps.lower, caps.upper), ""
    if own.lower is None and own.upper is None:
        return LossCostBounds(), "N"
    return bounds(scope, current, own.lower or caps.lower, own.upper or caps.upper), "E"


def refuse_unknown_exceptions(caps: Caps, subline: str, classes: set[str]) -> None:
    """Refuse a cap exception for a class that is not rated, since the actuary would believe that it had applied."""
    if unknown := sorted(caps.exceptions.keys() - classes):
        raise InputError(
            f"{unknown[0]} is not a rated class of {NAMES[subline]}",
            code="unknown-class",
            source=Source(FILING_FILE),
            key=f"classes.caps.{subline}.exceptions",
        )


@dataclass(frozen=True)
class Estimates:
    """The few values for each class group that stand in for class exposures, by subline, group and territory."""

    rows: dict[tuple[str, str, str], DataRow]

    def get(self, scope: Scope, key: str, place: tuple[str, str, str]) -> Figure | None:
        """Name a group's "mix" or "base_adjustment", if it has one."""
        row, (column, format, published) = self.rows.get(place), _STAND_INS[key]
        if row is None or not row.has(column):
            return None
        basis = (
            f"Allows for the state's mix of classes. Worked back from the group's published {published}, since class "
            "exposures are not published. It stays fixed when other figures change."
        )
        return scope.reconstructed(key, positive(row, column), column.lower(), format, basis=basis)


def read_estimates(data: ClassData, scope: Scope) -> Estimates:
    """The class groups' stand-ins for class exposures. A filing with exposures needs none."""
    table = data.filing.optional_table("class_group_estimates")
    if data.catalog.exposures is not None:
        return Estimates({})
    if table is None:
        scope.warn(
            Finding.warning(
                "There is no table class_exposures, so changes after capping weight premises/operations classes evenly "
                "within their groups, and the other classes by their multistate aggregate loss costs.",
                code="even-weights",
                about=Source(key="class_exposures"),
                values=["class_exposures"],
            )
        )
        return Estimates({})

    def key(row: DataRow) -> tuple[str, str, str]:
        subline, group = subline_of(row), code(row, "Class group")
        territory = code(row, "Territory") if row.has("Territory") else ENTIRE_STATE
        if group not in data.catalog.groups[subline]:
            raise row.error(
                "Class group", f"found '{group}', expected one that is in class_groups", code="unknown-code"
            )
        expected = data.catalog.territories if subline in PREMISES else (ENTIRE_STATE,)
        if territory not in expected:
            raise row.error(
                "Territory",
                f"found '{row.text('Territory')}', expected one of {', '.join(expected)}",
                code="unknown-code",
            )
        return subline, group, territory

    return Estimates(table.keyed(key))
