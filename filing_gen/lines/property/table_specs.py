"""The tables of a commercial property filing."""

from dataclasses import replace

from filing_gen.filing.pages.background import BACKGROUND_TABLES
from filing_gen.inputs.columns import (
    CHANGE,
    CONSTANT,
    LOSS_COST,
    LOSS_RATIO,
    LOSSES,
    PACKAGE_FACTOR,
    PAST_CHANGE,
    PAST_DATE,
    PROPORTION,
    RELATIVITY,
    SHARE,
    STORM_LOSSES,
    TREND,
    VOLUME,
    adding_to,
    near,
    same_for,
    weighted_by,
    within,
)
from filing_gen.inputs.schema import (
    AMOUNT,
    DATE,
    NUMBER,
    TEXT,
    YEAR,
    ColumnKind,
    Covers,
    Repeats,
    TableSpec,
    code,
    optional,
    or_empty,
    with_coverages_called,
)
from filing_gen.inputs.values import measures

from .comparison import PROTECTION_COLUMNS
from .experience import SHARE_TOLERANCE
from .multistate_specs import MULTISTATE_TABLES
from .rating.loss_costs import CONSTRUCTIONS
from .settings import PropertyFiling
from .terms import COVERAGES, PARTS

_POLICY = {"Type of policy": code(2, listed_in="policy_types")}
_CATEGORY = {"Category": code(2, listed_in="categories")}
_TERRITORY = {"Territory": optional(code(2, listed_in="territories"))}
_GROUP_1_CELL = {**_POLICY, "Rating group": code(2, listed_in="rating_groups"), **_TERRITORY}
_SPECIAL_CELL = {**_POLICY, **_CATEGORY}
_PARTIAL_CREDIBILITY = replace(PROPORTION, measure=measures.SHARE.between(0, 0.9999))
_YEAR_ENDING = {"Year ending": DATE}
_SHARES = dict.fromkeys(PARTS.values(), adding_to(SHARE, float(1 - SHARE_TOLERANCE), float(1 + SHARE_TOLERANCE)))
_EXPERIENCE = {**_YEAR_ENDING, "Unadjusted loss costs": VOLUME, "Unadjusted losses": LOSSES, **_SHARES}
_ESTIMATED = ("Aggregate loss costs", "Trended losses", "Adjusted losses")
_RECORDS = {
    **_YEAR_ENDING,
    **{name: optional(near(AMOUNT, f"{name} basis")) for name in _ESTIMATED},
    **{f"{name} basis": optional(AMOUNT) for name in _ESTIMATED},
}
_LOSS_COST = replace(LOSS_COST, form="factor")
_CELL = {
    "Latest year loss costs": within(AMOUNT, "All years loss costs"),
    "All years loss costs": AMOUNT,
    "Experience ratio": weighted_by(LOSS_RATIO, "Latest year loss costs"),
}
_EXCESS = {
    "Year": YEAR,
    "Earned premium": or_empty(VOLUME),
    "Incurred losses": or_empty(AMOUNT),
    "Normal losses": optional(within(AMOUNT, "Incurred losses")),
}
_BY_PART = {"Coverage": TEXT, "Part": TEXT}
_CHANGES = {"Effective date": PAST_DATE, **dict.fromkeys(COVERAGES.values(), or_empty(PAST_CHANGE))}
_AS_REPORTED = "Loss costs and losses as reported, with each part's share of the losses"
_FROM_RECORDS = "Amounts from policy and claim records, each with the filing's estimate at the time as its basis"
_WITH_RECORDS = "to use them in place of the estimates from yearly totals"
_TO_PRINT = "to print it"


def _reviewed_with_another(filing: PropertyFiling) -> list[str]:
    return [row.code("Rating group", 2) for row in filing.table("rating_groups").rows if row.has("Reviewed with")]


def _cells(key: str, cell: dict[str, ColumnKind], covers: Covers) -> TableSpec:
    about = "Adjusted experience by cell"
    return TableSpec(f"{key}_cells", about, {**cell, **_CELL}, key=len(cell), yearly=True, covers=(covers,))


def _cell_years(key: str, cell: dict[str, ColumnKind]) -> TableSpec:
    columns, when = (
        {**cell, **_YEAR_ENDING, "Loss costs": VOLUME, "Losses": AMOUNT},
        "to estimate the constants that `cell_constants` omits",
    )
    # The constants may be estimated from more years than the cells' experience has.
    repeats = (Repeats("Loss costs", f"{key}_cells", "All years loss costs", tolerance=2),)
    about = "Each cell by year"
    return TableSpec(f"{key}_cell_years", about, columns, key=len(cell) + 1, when=when, yearly=True, repeats=repeats)


_STATE_EXPERIENCE = (
    TableSpec("group_1_experience", _AS_REPORTED, {**_EXPERIENCE, "Multistate normal share": SHARE}, yearly=True),
    *(
        TableSpec(
            f"{key}_experience",
            _AS_REPORTED,
            {**_EXPERIENCE, "Unadjusted losses": losses},
            yearly=True,
            repeats=(
                Repeats("Unadjusted losses", f"{key}_excess", "Incurred losses"),
                Repeats("Unadjusted losses", f"{key}_months", "Incurred losses"),
            ),
        )
        for key, losses in (("group_2", STORM_LOSSES), ("special", LOSSES))
    ),
    TableSpec(
        "group_1_records",
        _FROM_RECORDS,
        {
            **_RECORDS,
            "Normal losses": optional(within(LOSSES, "Trended losses")),
            "Smoothed losses": optional(near(LOSSES, "Normal losses")),
        },
        when="unless `group_1_claims` and the estimates are to serve",
        yearly=True,
    ),
    TableSpec("{group_2,special}_records", _FROM_RECORDS, _RECORDS, when=_WITH_RECORDS, yearly=True),
    TableSpec(
        "group_1_claims",
        "Every occurrence, before trend",
        {
            **_YEAR_ENDING,
            "Part": TEXT,
            "Loss": AMOUNT,
            "Construction": code(),
            "Protection": code(),
            "Amount of insurance": AMOUNT,
        },
        key=0,
        when="to calculate trended, normal and smoothed losses",
        yearly=True,
    ),
    TableSpec(
        "group_2_excess",
        "The long-term wind history",
        {**_EXCESS, "State excess ratio": optional(LOSS_RATIO)},
        yearly=True,
    ),
    TableSpec("special_excess", "The long-term history of the special causes", _EXCESS, yearly=True),
    TableSpec(
        "{group_2,special}_months",
        "Premium and losses by month, with the year of the excess history that each belongs to",
        {"Month": DATE, "Year": YEAR, "Earned premium": VOLUME, "Incurred losses": AMOUNT},
        when="to calculate those years' normal losses and excess ratios",
        yearly=True,
        repeats=tuple(Repeats(column, "*excess", column) for column in ("Earned premium", "Incurred losses")),
    ),
    TableSpec(
        "regional_excess",
        "The region's states, with their loss ratios summed over all years",
        {
            "State": code(),
            "Latest premium": AMOUNT,
            **dict.fromkeys(("Normal ratios", "State excess ratios", "Regional excess ratios"), LOSS_RATIO),
        },
        when="to calculate the regional excess component",
        yearly=True,
    ),
)

_RELATIVITIES = (
    _cells("group_1", _GROUP_1_CELL, Covers("Rating group", "classes", excused=_reviewed_with_another)),
    _cells("special", _SPECIAL_CELL, Covers("Category", "special_loss_costs")),
    TableSpec(
        "group_2_policies",
        "Adjusted experience by type of policy, with all years' loss costs or else their credibility",
        {**_POLICY, **_CELL, "All years loss costs": optional(AMOUNT), "Credibility": optional(_PARTIAL_CREDIBILITY)},
        yearly=True,
    ),
    TableSpec(
        "cell_constants",
        "The empirical Bayes constant of each group of cells",
        {"Coverage": TEXT, "Credibility group": TEXT, **_TERRITORY, "K": CONSTANT},
        key=3,
        when="unless the cells are given by year",
        yearly=True,
    ),
    _cell_years("group_1", _GROUP_1_CELL),
    _cell_years("special", _SPECIAL_CELL),
    TableSpec(
        "package_factors",
        "Current implicit package factors",
        {**_POLICY, **dict.fromkeys(COVERAGES.values(), PACKAGE_FACTOR)},
        covers=tuple(
            Covers("Type of policy", cells, excused=lambda filing: [filing.settings.monoline_policy])
            for cells in ("group_1_cells", "group_2_policies", "special_cells")
        ),
    ),
)

_MANUAL = (
    TableSpec(
        "territories",
        "Basic Group I territories",
        {"Territory": code(2), "Name": TEXT, "Current multiplier": RELATIVITY},
    ),
    TableSpec(
        "class_loss_costs",
        "Current Basic Group I loss costs by construction",
        {
            "Class": code(4, listed_in="classes"),
            "Coverage": code(),
            **dict.fromkeys(CONSTRUCTIONS, or_empty(_LOSS_COST)),
        },
        key=2,
    ),
    TableSpec(
        "group_2_loss_costs",
        "Current Basic Group II loss costs; the last three columns add a hurricane load",
        {
            **dict.fromkeys(("Territory", "Coverage", "Symbol"), code()),
            "Current loss cost": _LOSS_COST,
            "Aggregate loss costs": optional(AMOUNT),
            "Current non-hurricane loss cost": optional(within(_LOSS_COST, "Current loss cost")),
            "Hurricane loss cost": optional(_LOSS_COST),
        },
        key=3,
    ),
    TableSpec(
        "special_loss_costs",
        "Current Special Causes of Loss loss costs",
        {**_CATEGORY, "Current loss cost": _LOSS_COST},
    ),
    TableSpec(
        "group_2_territories",
        "The counties of each wind territory",
        {"Territory": TEXT, "Counties": TEXT},
        when=_TO_PRINT,
    ),
)

_HISTORY = (
    TableSpec("loss_cost_history", "Past statewide changes", _CHANGES),
    TableSpec("time_element_history", "Past changes to time element alone", _CHANGES, when="if there were any"),
    TableSpec(
        "{group_1,group_2,special}_history",
        "Past changes in detail",
        {"Effective date": DATE, **dict.fromkeys(("Territory", "Rating basis", "Symbol"), optional(TEXT))},
        key=4,
        others=("the change for each rating group, category or coverage", or_empty(CHANGE)),
        when=_TO_PRINT,
    ),
    TableSpec(
        "prior_review",
        "The prior review's results, a row for each measure",
        {"Measure": TEXT, **dict.fromkeys(COVERAGES.values(), or_empty(NUMBER))},
        when="with the setting `prior_review`",
        has_totals=True,
    ),
    TableSpec(
        "prior_trends",
        "The prior review's annual trends",
        {
            **_BY_PART,
            "External trend": same_for(TREND, "Part"),
            **dict.fromkeys(("Loss trend adjustment", "Premium trend"), TREND),
        },
        key=2,
        when="with the setting `prior_review`",
    ),
    TableSpec(
        "former_category_changes",
        "Changes by former category from records, each with the filing's estimate at the time",
        {"Category": code(2), "Change": CHANGE, "Basis": CHANGE},
        when="to use them in place of averages of the present categories",
        yearly=True,
    ),
    TableSpec(
        "protection_factors",
        "Public protection class factors",
        {"Protection class": code(), **dict.fromkeys(PROTECTION_COLUMNS, RELATIVITY)},
        when=_TO_PRINT,
    ),
    TableSpec(
        "catastrophes",
        "Designated catastrophes in the state",
        {"From": DATE, "To": DATE, "Perils": TEXT},
        key=2,
        when=_TO_PRINT,
        yearly=True,
    ),
)

_LAYOUTS = (*_STATE_EXPERIENCE, *_RELATIVITIES, *_MANUAL, *_HISTORY, *BACKGROUND_TABLES, *MULTISTATE_TABLES)
TABLES = with_coverages_called({name: key for key, name in COVERAGES.items()}, _LAYOUTS)
