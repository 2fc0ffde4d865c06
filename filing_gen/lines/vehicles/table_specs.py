"""The tables that both auto lines read."""

from dataclasses import replace

from filing_gen.inputs.columns import AVERAGE_CLAIM, CLAIMS, FREQUENCY, INDEX, LOSSES, SHARE, VOLUME
from filing_gen.inputs.schema import DATE, TEXT, YEAR, ColumnKind, TableSpec, measured, optional
from filing_gen.inputs.values import measures

_CLAIM_COSTS = ("Bodily injury", "Property damage")
_AVERAGE_RELATIVITY = replace(measured(measures.FACTOR.usually(0.3, 5)), steady=INDEX.steady)
COVERAGE_LABELS = {"Other than collision": "otc", "Comprehensive": "otc"}
"""The words in a table's name, for each label under Coverage that is not those very words."""

COMMON_TABLES = (
    TableSpec(
        "{bodily_injury,property_damage}_expense",
        "Incurred losses and adjustment expense, by calendar year",
        {"Year": YEAR, "Losses": LOSSES, "Allocated expense": LOSSES, "Unallocated expense": LOSSES},
        yearly=True,
    ),
    TableSpec(
        "physical_damage_expense",
        "Incurred losses and adjustment expense, by calendar year",
        {"Year": YEAR, "Losses": LOSSES, "Adjustment expense": LOSSES},
        yearly=True,
    ),
    TableSpec(
        "bodywork_price_index",
        "Consumer price index for bodywork",
        {"Quarter ending": DATE, "Index": INDEX},
        when="to print it beside the physical damage trends",
        yearly=True,
    ),
)


def by_year_ending(
    names: str, about: str, columns: dict[str, ColumnKind], others: tuple[str, ColumnKind] | None = None, when: str = ""
) -> TableSpec:
    """The description of a table with a row for each Year ending."""
    return TableSpec(names, about, {"Year ending": DATE, **columns}, others=others, when=when, yearly=True)


def claim_cost_spec(name: str, whose: str, when: str = "") -> TableSpec:
    """The description of a table of average claim costs."""
    about = f"{whose} average claim cost, for years ending each quarter"
    return by_year_ending(name, about, dict.fromkeys(_CLAIM_COSTS, AVERAGE_CLAIM), when=when)


def class_tables(liable: str = "", damaged: str = "", when: str = "") -> list[TableSpec]:
    """The tables of experience and trend data.

    `liable` and `damaged` start their names, for the classes with each kind of coverage.
    """
    both = f"{damaged}{{otc,collision}}"
    # Where classes are reviewed one by one, a wind and water table may give the losses instead.
    paid = optional(LOSSES) if when else LOSSES
    specs = [
        by_year_ending(
            f"{liable}liability_experience",
            "Loss costs at current level, incurred losses and claims",
            {"Aggregate loss cost": VOLUME, **dict.fromkeys(_CLAIM_COSTS, LOSSES), "Claims": CLAIMS},
        ),
        by_year_ending(
            f"{both}_experience",
            "Loss costs at current level, paid losses and claims",
            {"Aggregate loss cost": VOLUME, "Paid losses": paid, "Claims": CLAIMS},
        ),
        by_year_ending(
            f"{damaged}liability_frequency",
            "Multistate claims per 100 exposures",
            dict.fromkeys(_CLAIM_COSTS, FREQUENCY),
        ),
        by_year_ending(f"{both}_frequency", "Multistate claims per 100 exposures", {}, ("each deductible", FREQUENCY)),
        by_year_ending(f"{both}_severity", "Multistate average claim", {}, ("each deductible", AVERAGE_CLAIM)),
        TableSpec(
            f"{both}_deductibles",
            "The latest year's losses by deductible; Full stands for none",
            {"Deductible": TEXT, "Share of losses": SHARE},
            whole=("Share of losses",),
            yearly=True,
        ),
        by_year_ending(
            f"{damaged}ocn_relativities",
            "Average original cost new relativity",
            {"Other than collision": _AVERAGE_RELATIVITY, "Collision": _AVERAGE_RELATIVITY},
        ),
    ]
    if when:
        summed = f"{when}, unless it is summed from `_detail`"
        specs[:2] = [replace(spec, when=summed, summed_from="detail") for spec in specs[:2]]
    return [replace(spec, when=spec.when or when) for spec in specs]
