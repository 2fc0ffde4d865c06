"""The tables of a commercial property filing that many states share."""

from filing_gen.inputs.columns import (
    INDEX,
    LOSSES,
    TREND,
)
from filing_gen.inputs.schema import (
    AMOUNT,
    DATE,
    TEXT,
    YEAR,
    TableSpec,
    code,
    measured,
    optional,
    or_empty,
    triangle,
    with_multistate,
)
from filing_gen.inputs.values import measures

from .terms import COVERAGES, PARTS

MULTISTATE_TABLES = with_multistate(
    "*_{triangle,indices,trend} claim_trends adjustment_expense",
    TableSpec(
        "quarterly_indices",
        "External cost indices",
        {
            "Quarter ending": DATE,
            **dict.fromkeys(("Buildings", "Contents", "Manufacturers sales", "Retail sales"), INDEX),
        },
        yearly=True,
    ),
    TableSpec(
        "yearly_indices",
        "Index averages for the years before the quarters",
        {"Year": YEAR, **dict.fromkeys(PARTS.values(), INDEX)},
    ),
    TableSpec(
        "claim_trends",
        "Selected internal trends, and the losses that weight them",
        {
            "Coverage": TEXT,
            "Part": TEXT,
            "Incurred losses": AMOUNT,
            "Severity trend": TREND,
            "Frequency trend": measured(measures.TREND.usually(-0.08, 0.08)),
        },
        key=2,
        yearly=True,
    ),
    TableSpec(
        "exposure_trend",
        "Yearly increases in amount of insurance",
        {"Year": YEAR, **dict.fromkeys(PARTS.values(), TREND)},
        yearly=True,
    ),
    TableSpec(
        "{group_1,group_2,special}_premium_trend",
        "Yearly increases in premium",
        {"Year": YEAR, "Buildings": TREND, "Contents": TREND},
        yearly=True,
    ),
    *(
        triangle(f"{key}_triangle", f"{name} incurred losses", dated_like=f"{key}_experience")
        for key, name in COVERAGES.items()
    ),
    TableSpec(
        "excess_factors",
        "Basic Group I excess loss factors, by ranges such as 1-3",
        {"Construction": TEXT, "Protection": TEXT},
        key=2,
        others=("the factor for each band of `amount_bands`", measured(measures.FACTOR.usually(0.8, 4))),
        yearly=True,
    ),
    TableSpec("amount_bands", "Bands of amount of insurance", {"Band": code(), "Amount of insurance from": AMOUNT}),
    TableSpec(
        "adjustment_expense",
        "Countrywide losses and adjustment expense, in thousands",
        {
            "Year": YEAR,
            **{f"{line} {what}": LOSSES for line in ("Fire", "Allied lines") for what in ("losses", "expense")},
        },
        yearly=True,
    ),
    TableSpec(
        "policy_types", "Types of policy", {"Type of policy": code(2), "Name": TEXT, "Credibility group": code()}
    ),
    TableSpec(
        "rating_groups",
        "Basic Group I rating groups, and the group that one without experience follows",
        {"Rating group": code(2), "Name": TEXT, "Reviewed with": optional(code(2))},
    ),
    TableSpec(
        "classes",
        "Basic Group I classes",
        {
            "Class": code(4),
            "Rating group": code(2, listed_in="rating_groups"),
            "Description": TEXT,
            "Manual description": optional(TEXT),
        },
    ),
    TableSpec(
        "categories",
        "Special Causes of Loss categories, buildings first",
        {
            "Category": code(2),
            "Name": TEXT,
            "Former category": optional(code(2)),
            "Classes": or_empty(TEXT),
            "Definition": TEXT,
        },
    ),
    TableSpec(
        "former_categories",
        "The categories of the former rating plan, buildings first",
        {"Category": code(2), "Name": TEXT},
        when="to give the changes by former category",
    ),
    TableSpec(
        "wind_regions",
        "The states of each wind region",
        {"Region": TEXT, "States": TEXT},
        when="to print it",
        names_other_states=True,
    ),
)
