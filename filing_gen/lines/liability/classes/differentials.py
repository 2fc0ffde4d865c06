"""Premises/operations classes: each one's group, and its differential to the group's base class."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CENTS, Figure, Scope, slug
from filing_gen.inputs import DataRow
from filing_gen.inputs.tables.required import positive

from .data import ClassData
from .reading import PREMISES, code, listed


@dataclass(frozen=True)
class Differential:
    """A class's group, and its factor to the group's base class. An (a)-rated class has no `factor`."""

    group: str
    factor: Figure | None
    is_base: bool = False


@dataclass(frozen=True)
class ClassException:
    """A state's departure from the countrywide classes."""

    class_code: str
    group: str
    state: str
    rule: str
    factor: Figure | None


@dataclass(frozen=True)
class Differentials:
    """The class differentials. `in_state` is the countrywide list with the filing's own state's exceptions."""

    countrywide: Mapping[str, Differential]
    exceptions: tuple[ClassException, ...]
    in_state: Mapping[str, Differential]


def read_differentials(data: ClassData, scope: Scope) -> Differentials:
    """The countrywide class differentials, with the state's exceptions."""
    scope = scope("differential", "Differential")
    groups = {group for subline in PREMISES for group in data.catalog.groups[subline]}
    rows = data.filing.table("class_differentials").keyed(lambda row: code(row, "Class"))
    countrywide = {
        class_code: Differential(
            listed(row, "Class group", groups, "class_groups"),
            None if slug(row.text("Differential")) == "a" else _factor(scope, row, class_code),
            row.has("Base class") and row.text("Base class").lower() != "no",
        )
        for class_code, row in sorted(rows.items())
    }
    table = data.filing.optional_table("class_exceptions")
    departures = table.keyed(lambda row: (code(row, "Class"), row.text("State"))) if table else {}
    exceptions = tuple(
        ClassException(
            class_code,
            listed(row, "Class group", groups, "class_groups"),
            state,
            row.text("Exception"),
            _factor(scope(slug(state), state), row, class_code) if row.has("Differential") else None,
        )
        for (class_code, state), row in departures.items()
    )
    own = {
        exception.class_code: Differential(exception.group, exception.factor)
        for exception in exceptions
        if exception.factor and exception.state in (data.filing.settings.state, data.filing.settings.state_name)
    }
    return Differentials(countrywide, exceptions, {**countrywide, **own})


def _factor(scope: Scope, row: DataRow, class_code: str) -> Figure:
    return scope.put(f"class_{slug(class_code)}", positive(row, "Differential"), f"class {class_code}", CENTS)
