"""The tables of a commercial auto filing. A class that is not named here has the same ones, under its own key."""

from filing_gen.filing.pages.background import BACKGROUND_TABLES
from filing_gen.inputs.columns import (
    CLAIMS,
    LOSS_COST,
    LOSS_RATIO,
    LOSSES,
    PROPORTION,
    RELATIVITY,
    TREND,
    VOLUME,
    within,
)
from filing_gen.inputs.schema import (
    AMOUNT,
    DATE,
    TEXT,
    Repeats,
    TableSpec,
    code,
    optional,
    triangle,
    with_coverages_called,
    with_multistate,
)
from filing_gen.lines.vehicles.table_specs import (
    COMMON_TABLES,
    COVERAGE_LABELS,
    by_year_ending,
    claim_cost_spec,
    class_tables,
)

_CLASSES, _RATED = "{trucks,passenger,dealers}", "{trucks,passenger}"
_REVIEWED = "when that coverage of that class is reviewed"
_LIABLE = "when liability is reviewed"
_SUPPLEMENT = "to print it in the supplement"
_COVERAGES = ("Liability", "Other than collision", "Collision")
_DETAIL = {
    "Territory": code(),
    "Year ending": DATE,
    **dict.fromkeys(("Earned car years", "Aggregate loss cost"), optional(VOLUME)),
    "Claims": optional(CLAIMS),
}
_WIND = ("Wind and water losses", "Paid losses")
_IN_PLACE = "in place of the averages in `_territories`"
_MULTISTATE = (
    "*_{bi_tort,bi_no_fault,pd,otc,collision}_triangle *_{frequency,severity,deductibles,ocn_relativities,expense} "
    "liability_claim_cost claim_cost_history bodywork_price_index medical_price_changes"
)


def _adding_to(table: str, *columns: str) -> tuple[Repeats, ...]:
    """Columns that have the same yearly totals in the class's other table."""
    return tuple(Repeats(column, f"*{table}", column) for column in columns)


_LAYOUTS = with_multistate(
    _MULTISTATE,
    TableSpec(
        "current_loss_costs",
        "The territories, and their current base loss costs",
        {"Territory": code()},
        others=("each class and coverage, such as Trucks comprehensive", AMOUNT),
    ),
    *class_tables(f"{_CLASSES}_", f"{_RATED}_", _REVIEWED),
    TableSpec(
        f"{_RATED}_wind_water",
        "Other than collision losses, for as many years as there are",
        {"Year ending": DATE, "Wind and water losses": within(AMOUNT, "Paid losses"), "Paid losses": LOSSES},
        when="to adjust for wind and water; it replaces the experience table's Paid losses",
        yearly=True,
        repeats=(*_adding_to("otc_detail", *_WIND), *_adding_to("otc_experience", "Paid losses")),
    ),
    TableSpec(
        f"{_RATED}_{{liability,otc,collision}}_territories",
        "The latest year's car years and loss cost per car year, and several years' losses per car year and claims",
        {
            "Territory": code(),
            "Earned car years": AMOUNT,
            "Underlying loss cost": LOSS_COST,
            "Experience loss cost": LOSS_COST,
            "Claims": AMOUNT,
            **dict.fromkeys(("Underlying benchmark", "Experience benchmark"), optional(RELATIVITY)),
        },
        when=_REVIEWED,
        yearly=True,
    ),
    TableSpec(
        "dealers_liability_territories",
        "The latest year's aggregate loss costs of a class that has `territories_from`",
        {"Territory": code(), "Aggregate loss cost": AMOUNT},
        when=_REVIEWED,
        yearly=True,
    ),
    TableSpec(
        f"{_RATED}_liability_detail",
        "Experience by territory and year",
        {**_DETAIL, "Bodily injury": LOSSES, "Property damage": LOSSES},
        key=2,
        when=_IN_PLACE,
        yearly=True,
        repeats=_adding_to("experience", "Bodily injury", "Property damage", "Claims"),
    ),
    TableSpec(
        f"{_RATED}_{{otc,collision}}_detail",
        "Experience by territory and year",
        {
            **_DETAIL,
            "Paid losses": AMOUNT,
            "Wind and water losses": optional(within(AMOUNT, "Paid losses")),
            "Wind and water claims": optional(AMOUNT),
        },
        key=2,
        when=_IN_PLACE,
        yearly=True,
        repeats=_adding_to("experience", "Paid losses", "Claims"),
    ),
    triangle(
        f"{_RATED}_{{bi,pd}}_state_triangle",
        "The state's incurred losses at the early ages",
        dated_like="trucks_liability_experience",
        when="when the class has `development_constants`",
    ),
    triangle(
        f"{_CLASSES}_{{bi_tort,bi_no_fault,pd}}_triangle",
        "Multistate incurred losses",
        dated_like="trucks_liability_experience",
        when=f"{_LIABLE}; `liability_law` chooses between tort and no-fault",
    ),
    triangle(
        f"{_RATED}_{{otc,collision}}_triangle",
        "Multistate paid losses",
        dated_like="trucks_collision_experience",
        when=_REVIEWED,
    ),
    claim_cost_spec("state_claim_cost", "The state's", _LIABLE),
    claim_cost_spec("liability_claim_cost", "Multistate", _LIABLE),
    *COMMON_TABLES,
    TableSpec(
        "minor_classes",
        "Classes that are rated from a reviewed one, and their relativities",
        {
            "Class": code(),
            "Name": TEXT,
            "Rule": code(),
            "Based on": code(),
            **dict.fromkeys(_COVERAGES, optional(RELATIVITY)),
        },
        when="to rate them",
    ),
    TableSpec(
        "medical_payments",
        "Medical payments as a share of the class's liability loss cost",
        {"Class": code()},
        others=("each limit", optional(PROPORTION)),
        when="to rate it",
    ),
    TableSpec(
        "pip_relativities",
        "Personal injury protection as a share of the class's liability loss cost",
        {"Class": code(), "Relativity": RELATIVITY},
        when="in a no-fault state, to revise it with liability",
    ),
    TableSpec(
        "pip_loss_costs",
        "Personal injury protection loss costs",
        {"Territory": code()},
        others=("each class", optional(AMOUNT)),
        when="in a no-fault state, to print it unrevised",
    ),
    TableSpec(
        "wind_water_example",
        "Made-up territories; the statewide provision stands in the first row",
        {
            "Territory": code(),
            "Long-term ratio": LOSS_RATIO,
            **dict.fromkeys(
                ("Recent other losses", "Other losses", "Other claims", "Wind and water claim cost"), AMOUNT
            ),
            "Statewide provision": optional(AMOUNT),
        },
        when="to illustrate the sharing of the wind and water provision",
    ),
    TableSpec(
        "claim_cost_history",
        "The multistate claim cost trend as fitted at earlier evaluations",
        {"Data through": DATE, "Bodily injury": TREND, "Property damage": TREND},
        when=_SUPPLEMENT,
        yearly=True,
    ),
    by_year_ending(
        "medical_price_changes",
        "Annual changes in the consumer price index",
        {"Medical care": TREND, "Hospital services": TREND},
        when=_SUPPLEMENT,
    ),
    *BACKGROUND_TABLES,
)
TABLES = with_coverages_called(
    {**COVERAGE_LABELS, "Bodily injury": "bi", "Property damage": "pd", "Private passenger": "passenger"}, _LAYOUTS
)
