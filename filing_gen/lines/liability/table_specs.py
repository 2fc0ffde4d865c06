"""The tables of a general liability filing."""

from filing_gen.filing.pages.background import BACKGROUND_TABLES
from filing_gen.inputs.columns import (
    CHANGE,
    CLAIMS,
    CONSTANT,
    DEVELOPMENT,
    INDEX,
    LOSS_RATIO,
    LOSSES,
    PACKAGE_FACTOR,
    SHARE,
    TREND,
    UNEVEN_LOSSES,
    VOLUME,
    adding_to,
)
from filing_gen.inputs.schema import (
    DATE,
    NUMBER,
    TEXT,
    YEAR,
    Covers,
    Repeats,
    TableSpec,
    code,
    optional,
    or_empty,
    triangle,
    with_coverages_called,
    with_multistate,
)

from .classes.table_specs import CLASS_TABLES
from .sublines import SUBLINES, Segment, Subline, bases_of
from .trend.exposure import INDEX_NAMES

_YEAR = {"Year ending": DATE}
_ORIGIN = {"Origin": optional(TEXT)}
_LOSS_KEY = {"Coverage": TEXT, "Basis": TEXT, **_YEAR}
_ALAE = {**_LOSS_KEY, "Reported ALAE": UNEVEN_LOSSES, "Ultimate indemnity": UNEVEN_LOSSES}
_MAIN_TYPES = {"Bodily injury": UNEVEN_LOSSES, "Property damage": UNEVEN_LOSSES}
_POLICY_TYPE = {"Type of policy": code(), "Description": TEXT}
_SUPPLEMENT = "for the supplement"


def _names(pattern: str, sublines: tuple[Subline, ...]) -> str:
    return " ".join(pattern.format(subline.key) for subline in sublines)


def _severity(sublines: tuple[Subline, ...]) -> TableSpec:
    kinds = sublines[0].developed_types
    columns = {
        f"{kind.name} {part}": held for kind in kinds for part, held in (("losses", LOSSES), ("occurrences", CLAIMS))
    }
    return TableSpec(_names("{}_severity", sublines), "Paid data at ultimate", {**_YEAR, **columns}, yearly=True)


def _loss_costs(subline: Subline) -> TableSpec:
    supplied = ["Package factor", "Exposure development"] if subline.averages_states else ["Package factor"]
    columns = {
        "Policy": TEXT,
        **_YEAR,
        "Loss costs": VOLUME,
        **{f"{INDEX_NAMES[index]} share": adding_to(SHARE, 0, 1) for index in subline.indices},
        **_ORIGIN,
        **{name + suffix: optional(PACKAGE_FACTOR) for name in supplied for suffix in ("", " benchmark")},
    }
    about = "Monoline and multiline loss costs at current level, and the share that follows each price index"
    return TableSpec(f"{subline.key}_loss_costs", about, columns, key=2, yearly=True)


def _factor_for(subline: Subline) -> Covers:
    """The rule that each type of package policy in the subline's cells needs its factor."""
    return Covers(
        "Type of policy",
        f"{subline.key}_cells",
        subline.short,
        lambda filing: [filing.settings.classes.monoline_policy],
    )


def _triangles(subline: Subline, segment: Segment) -> TableSpec:
    names = [f"{kind.short}_{part}" for kind in subline.developed_types for part in (*bases_of(kind), "alae")]
    if segment.has_state_data:
        names.append("state_{bi,pd}_{full,alae}")
    about = "Basic limit indemnity at full and deductible coverage, and ALAE; multistate unless named state"
    return triangle(" ".join(f"{segment.key}_{name}" for name in names), about, dated_like=f"{subline.key}_occurrences")


def _premium(subline: Subline) -> TableSpec:
    names = f"{subline.key}_premium"
    if subline.has_state_data:
        names += f" {subline.key}_state_premium"
    return triangle(names, "Total limits premium", dated_like=f"{subline.key}_occurrences")


_EXPERIENCE = (
    *map(_loss_costs, SUBLINES),
    TableSpec(
        "{mc,olt,products,local}_losses",
        "Reported basic limit indemnity; Basis is Full or Deductible",
        {
            **_LOSS_KEY,
            "Indemnity": LOSSES,
            "Development factor": optional(DEVELOPMENT),
            "Development factor benchmark": optional(DEVELOPMENT),
            "Developed ALAE": optional(LOSSES),
            "Developed ALAE benchmark": optional(LOSSES),
        },
        key=3,
        yearly=True,
    ),
    TableSpec("{mc,olt,products,local}_occurrences", "Incurred counts", {**_YEAR, "Occurrences": CLAIMS}, yearly=True),
    TableSpec(
        "{mc,olt,completed_ops}_state_alae {products,completed_ops,local_products}_alae",
        "The experience years' reported ALAE and ultimate indemnity",
        _ALAE,
        key=3,
        when="to develop ALAE that the losses table does not supply",
        yearly=True,
    ),
    TableSpec(
        "package_factors",
        "The state's implicit package factors; empty where a type of policy does not apply",
        {**_POLICY_TYPE, **{s.short: or_empty(PACKAGE_FACTOR) for s in SUBLINES if s.has_state_data}},
        covers=tuple(_factor_for(s) for s in SUBLINES if s.has_state_data),
    ),
    TableSpec(
        "products_package_factors",
        "The multistate ones",
        {**_POLICY_TYPE, "Products": or_empty(PACKAGE_FACTOR)},
        covers=tuple(_factor_for(s) for s in SUBLINES if not s.has_state_data),
    ),
    TableSpec(
        "{mc,olt,products,local}_loss_cost_detail",
        "Loss costs and factors by type of policy or by state, which Part names",
        {
            "Part": code(),
            "Policy": TEXT,
            **_YEAR,
            "Loss costs": VOLUME,
            "Package factor": optional(PACKAGE_FACTOR),
            "Exposure development": optional(DEVELOPMENT),
        },
        key=3,
        when="to calculate the average factors",
        yearly=True,
        repeats=tuple(
            Repeats("Loss costs", "*loss_costs", "Loss costs", by=("Policy",), rows_with=factor)
            for factor in ("Package factor", "Exposure development")
        ),
    ),
    TableSpec(
        "local_loss_detail",
        "Indemnity and its development factor by state and business, which Part names",
        {"Part": code(), **_LOSS_KEY, "Indemnity": LOSSES, "Development factor": DEVELOPMENT},
        key=4,
        when="to calculate the average development factors",
        yearly=True,
        repeats=(Repeats("Indemnity", "local_losses", "Indemnity", by=("Coverage", "Basis")),),
    ),
)

_DEVELOPMENT = (
    *(_triangles(subline, segment) for subline in SUBLINES for segment in subline.segments),
    *map(_premium, SUBLINES),
    TableSpec(
        "{mc,olt}_ultimates",
        "The ultimate indemnity behind each year of the multistate ALAE triangles",
        {**_YEAR, **_MAIN_TYPES, "Fringe": LOSSES, **_ORIGIN},
        yearly=True,
    ),
    TableSpec(
        "{mc_state,olt_state,products,completed_ops,local_products}_ultimates",
        "The same for the other ALAE triangles",
        {**_YEAR, **_MAIN_TYPES, **_ORIGIN},
        yearly=True,
    ),
    TableSpec(
        "{mc,olt,completed_ops}_constants",
        "K for state loss development",
        {"From age": code(), **dict.fromkeys(_MAIN_TYPES, CONSTANT)},
    ),
    TableSpec(
        "premium_constants",
        "K for state exposure development",
        {"From age": code(), **{s.short: CONSTANT for s in SUBLINES if s.has_state_data}},
    ),
    TableSpec(
        "adjustment_expense",
        "Calendar year amounts, in thousands",
        {"Year": YEAR, "Losses": LOSSES, "Allocated expense": LOSSES, "Unallocated expense": LOSSES},
        yearly=True,
    ),
)

_TREND = (
    _severity(SUBLINES[:2]),
    _severity(SUBLINES[2:]),
    TableSpec(
        "{mc,olt,products,local}_frequency",
        "Loss costs at current level, and occurrences at ultimate",
        {**_YEAR, "Loss costs": VOLUME, "Occurrences": CLAIMS},
        yearly=True,
    ),
    TableSpec(
        "price_indices",
        "Indices for the year ending with each quarter, forecasts included; Projected is yes or no",
        {"Quarter ending": DATE, "Projected": optional(TEXT), "Sales": INDEX, "Payroll": INDEX, "Government": INDEX},
        others=("each of the consumer components", INDEX),
        yearly=True,
    ),
    TableSpec("consumer_components", "The weights of consumer prices", {"Component": TEXT, "Volume": SHARE}),
    TableSpec(
        "exposure_mix",
        "The multistate share of loss costs that follows each index, for M&C, OL&T and LP/CO",
        {
            "Subline": TEXT,
            **{f"{name} share": or_empty(adding_to(SHARE, 0, 1)) for name in INDEX_NAMES.values()},
            **_ORIGIN,
        },
    ),
    TableSpec(
        "premises_exposure_trend",
        "The combined annual exposure trend, which is only printed",
        {**_YEAR, "Exposure trend": TREND, "Exposure trend benchmark": optional(TREND)},
        when="in place of the calculated one",
        yearly=True,
    ),
)

_COMPARISON = (
    TableSpec(
        "review_comparison",
        "The last review's selections, and what has moved the loss costs since",
        {"Item": TEXT, **{subline.short: optional(NUMBER) for subline in SUBLINES}},
        when="to have a supplement",
        yearly=True,
        has_totals=True,
    ),
    TableSpec(
        "experience_comparison",
        "Experience ratios of earlier years, and changes since the last review",
        {"Subline": TEXT, **_YEAR, "Experience ratio": optional(LOSS_RATIO), "Change": optional(CHANGE)},
        key=2,
        when=_SUPPLEMENT,
        has_totals=True,
    ),
    TableSpec(
        "development_comparison",
        "How development factors have moved since the last review",
        {"Business": TEXT, "Factors": TEXT, "Movement": TEXT, "Change": optional(CHANGE)},
        key=2,
        when=_SUPPLEMENT,
        has_totals=True,
    ),
    TableSpec(
        "supplement_remarks",
        "Commentary. Topics: loss costs, experience, development, frequency, exposure trend, relativities",
        {"Topic": TEXT, "Subject": or_empty(TEXT), "Remark": TEXT},
        key=3,
        when=_SUPPLEMENT,
        has_totals=True,
    ),
)

_MULTISTATE = (
    "{mc,olt,products,completed_ops,local_products}_{bi,pd,fringe}_* "
    "{mc,olt,products,completed_ops,local_products}_{alae,ultimates} "
    "{mc,olt,products,local}_{premium,frequency,severity} "
    "{products,local}_{loss_costs,losses,occurrences,loss_cost_detail,loss_detail,cells,classes,class_years} "
    "products_package_factors adjustment_expense price_indices consumer_components exposure_mix premises_exposure_trend"
)

_LAYOUTS = with_multistate(
    _MULTISTATE, *_EXPERIENCE, *_DEVELOPMENT, *_TREND, *CLASS_TABLES, *BACKGROUND_TABLES, *_COMPARISON
)
TABLES = with_coverages_called({label: s.key for s in SUBLINES for label in (s.name, s.short)}, _LAYOUTS)
