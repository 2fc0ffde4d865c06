"""The tables behind the relativities and class loss costs."""

from dataclasses import replace
from math import inf

from filing_gen.inputs.columns import (
    FACTOR,
    LOSS_COST,
    LOSS_RATIO,
    PROPORTION,
    weighted_by,
    within,
)
from filing_gen.inputs.schema import (
    AMOUNT,
    DATE,
    TEXT,
    ColumnKind,
    Repeats,
    TableSpec,
    code,
    measured,
    optional,
    or_empty,
)
from filing_gen.inputs.values import measures
from filing_gen.inputs.values.measures import Measure

from .catalog import DASHES, PRODUCTS_COLUMN, REFER
from .reading import CODE_WIDTHS

_CLASS, _GROUP = code(CODE_WIDTHS["Class"]), code(CODE_WIDTHS["Class group"])
_TERRITORY = code(CODE_WIDTHS["Territory"], listed_in="territories")
_CELL = {"Type of policy": code(CODE_WIDTHS["Type of policy"], listed_in="policy_types"), "Class group": _GROUP}
_EXPERIENCE = {
    "Latest year loss costs": within(AMOUNT, "All years loss costs"),
    "All years loss costs": AMOUNT,
    "Experience ratio": weighted_by(LOSS_RATIO, "All years loss costs"),
}
_CLASS_EXPERIENCE = {"Class": _CLASS, "Class group": _GROUP, **_EXPERIENCE}
_CLASS_MARKS = {"Rated with": optional(_CLASS), "Origin": optional(TEXT)}
_ENTRY = or_empty(LOSS_COST, REFER, *DASHES)
_DIFFERENTIAL = measured(Measure("factor", "a differential", possible=(0, inf)), "number")
_VARIANCE = measured(measures.NUMBER.between(0, inf))
_FORMULA = measured(measures.FACTOR.usually(0.2, 5))
_BY_CLASS = {"Class": _CLASS, PRODUCTS_COLUMN: _ENTRY}
_BY_TERRITORY = ("a column for each territory, headed like `Territory 001`", _ENTRY)
_WITHOUT_STATES = "unless `local_cells` has a State column"


def _cells(names: str, about: str, further: dict[str, ColumnKind], when: str = "") -> TableSpec:
    """Experience by type of policy, class group and any `further` variable."""
    keys = {**_CELL, **further}
    return TableSpec(
        names, about, {**keys, **_EXPERIENCE, "Occurrences": AMOUNT}, key=len(keys), when=when, yearly=True
    )


_CODES = (
    TableSpec(
        "territories",
        "The premises/operations territories",
        {"Territory": code(CODE_WIDTHS["Territory"]), "Description": TEXT},
    ),
    TableSpec(
        "policy_types", "Types of policy", {"Type of policy": code(CODE_WIDTHS["Type of policy"]), "Description": TEXT}
    ),
    TableSpec(
        "class_groups",
        "Each subline's class groups",
        {"Subline": TEXT, "Class group": _GROUP, "Description": TEXT},
        key=2,
    ),
    TableSpec(
        "class_differentials",
        "Each premises/operations class's group and differential",
        {
            "Class": _CLASS,
            "Class group": _GROUP,
            "Differential": or_empty(_DIFFERENTIAL, REFER),
            "Base class": optional(TEXT),
        },
    ),
    TableSpec(
        "class_exceptions",
        "Where states depart from the countrywide classes",
        {
            "Class": _CLASS,
            "State": TEXT,
            "Class group": _GROUP,
            "Exception": TEXT,
            "Differential": optional(_DIFFERENTIAL),
        },
        key=2,
        when="to print the exceptions, or to give a class a differential in one state",
    ),
)

_RELATIVITIES = (
    _cells("{mc,products}_cells", "Experience by type of policy and class group; multistate for Products", {}),
    _cells(
        "olt_cells",
        "Experience by type of policy, class group and, where there are several, territory",
        {"Territory": optional(_TERRITORY)},
    ),
    _cells(
        "local_cells",
        "Multistate experience by type of policy, class group and, if known, state",
        {"State": optional(code())},
    ),
    _cells("local_state_cells", "The state's part of `local_cells`", {}, when=_WITHOUT_STATES),
    TableSpec(
        "local_relativities",
        "Supplied formula relativities, each with the experience ratio that it was solved for",
        {"Variable": TEXT, "Code": _GROUP, "Formula relativity": _FORMULA, "Experience ratio": LOSS_RATIO},
        key=2,
        when=_WITHOUT_STATES,
        yearly=True,
    ),
    TableSpec(
        "local_balance",
        "Reconstructed adjustments to the average relativity of Type of policy, Class group and State",
        {"Variable": TEXT, "Off-balance adjustment": FACTOR},
        when=_WITHOUT_STATES,
        yearly=True,
    ),
    TableSpec(
        "local_state_mix",
        "Each class group's average state relativity, reconstructed",
        {"Class group": _GROUP, "Average state relativity": FACTOR},
        when=_WITHOUT_STATES,
        yearly=True,
    ),
    TableSpec(
        "local_other_states",
        "The other states' supplied relativities",
        {"State": code(), "Formula relativity": _FORMULA, "Credibility": PROPORTION},
        when="to print them, if `local_cells` has no State column",
        yearly=True,
    ),
    TableSpec(
        "products_state_class_groups",
        "The state's Products aggregate loss costs",
        {"Class group": _GROUP, "Latest year loss costs": AMOUNT},
        yearly=True,
    ),
)

_CLASSES = (
    TableSpec("class_loss_costs", "The state's current loss costs", _BY_CLASS, others=_BY_TERRITORY),
    TableSpec(
        "class_exposures",
        "The state's latest year exposures",
        _BY_CLASS,
        others=_BY_TERRITORY,
        when="to calculate base loss costs and changes after capping from the true mix of classes",
        yearly=True,
    ),
    TableSpec(
        "class_group_estimates",
        "Reconstructed stand-ins for class exposures",
        {
            "Subline": TEXT,
            "Class group": _GROUP,
            "Territory": optional(_TERRITORY),
            "Base adjustment": optional(FACTOR),
            "Class mix factor": optional(FACTOR),
        },
        key=3,
        when="to reproduce a published filing without `class_exposures`",
    ),
    TableSpec(
        "products_classes",
        "Multistate experience and current loss cost by class",
        {**_CLASS_EXPERIENCE, "Current loss cost": LOSS_COST, **_CLASS_MARKS},
        yearly=True,
    ),
    TableSpec("local_classes", "Multistate experience by class", {**_CLASS_EXPERIENCE, **_CLASS_MARKS}, yearly=True),
    TableSpec(
        "{products,local}_class_years",
        "Multistate experience by class and year",
        {"Class": _CLASS, "Year ending": DATE, "Loss costs": AMOUNT, "Losses": AMOUNT},
        key=2,
        when="to estimate the variances in place of `class_variances`",
        yearly=True,
        # Variances may be estimated from more years than the classes' experience has.
        repeats=(Repeats("Loss costs", "*classes", "All years loss costs", tolerance=2),),
    ),
    TableSpec(
        "class_variances",
        "Each class group's two variances, or else their ratio",
        {
            "Subline": TEXT,
            "Class group": _GROUP,
            "Within-class variance": optional(_VARIANCE),
            "Between-class variance": optional(replace(_VARIANCE, form="factor")),
            "Credibility constant": optional(_VARIANCE),
        },
        key=2,
        when="for a subline without its class years",
        yearly=True,
    ),
)

CLASS_TABLES = (*_CODES, *_RELATIVITIES, *_CLASSES)
