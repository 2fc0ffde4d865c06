"""The tables that both auto lines read."""

from dataclasses import replace

from filing_gen.inputs.schema import AMOUNT, DATE, FACTOR, NUMBER, RATE, TEXT, YEAR, Kind, TableSpec, optional

CLAIM_COSTS = ("Bodily injury", "Property damage")

COMMON_TABLES = (
    TableSpec(
        "{bodily_injury,property_damage}_expense",
        "Incurred losses and adjustment expense, by calendar year",
        {"Year": YEAR, "Losses": AMOUNT, "Allocated expense": AMOUNT, "Unallocated expense": AMOUNT},
        yearly=True,
    ),
    TableSpec(
        "physical_damage_expense",
        "Incurred losses and adjustment expense, by calendar year",
        {"Year": YEAR, "Losses": AMOUNT, "Adjustment expense": AMOUNT},
        yearly=True,
    ),
    TableSpec(
        "bodywork_price_index",
        "Consumer price index for bodywork",
        {"Quarter ending": DATE, "Index": FACTOR},
        when="to print it beside the physical damage trends",
        yearly=True,
    ),
)


def _by_year(names: str, about: str, columns: dict[str, Kind], others: tuple[str, Kind] | None = None) -> TableSpec:
    return TableSpec(names, about, {"Year ending": DATE, **columns}, others=others, yearly=True)


def claim_cost_spec(name: str, whose: str, when: str = "") -> TableSpec:
    about = f"{whose} average claim cost, for years ending each quarter"
    return replace(_by_year(name, about, dict.fromkeys(CLAIM_COSTS, NUMBER)), when=when)


def class_tables(liable: str = "", damaged: str = "", when: str = "") -> list[TableSpec]:
    """Experience and trend data. `liable` and `damaged` start the names, for the classes with each kind of coverage."""
    both = f"{damaged}{{otc,collision}}"
    # Where classes are reviewed one by one, a wind and water table may give the losses instead.
    paid = optional(AMOUNT) if when else AMOUNT
    specs = [
        _by_year(
            f"{liable}liability_experience",
            "Loss costs at current level, incurred losses and claims",
            dict.fromkeys(("Aggregate loss cost", *CLAIM_COSTS, "Claims"), AMOUNT),
        ),
        _by_year(
            f"{both}_experience",
            "Loss costs at current level, paid losses and claims",
            {"Aggregate loss cost": AMOUNT, "Paid losses": paid, "Claims": AMOUNT},
        ),
        _by_year(
            f"{damaged}liability_frequency", "Multistate claims per 100 exposures", dict.fromkeys(CLAIM_COSTS, FACTOR)
        ),
        _by_year(f"{both}_frequency", "Multistate claims per 100 exposures", {}, ("each deductible", FACTOR)),
        _by_year(f"{both}_severity", "Multistate average claim", {}, ("each deductible", NUMBER)),
        TableSpec(
            f"{both}_deductibles",
            "The latest year's losses by deductible; Full stands for none",
            {"Deductible": TEXT, "Share of losses": RATE},
            yearly=True,
        ),
        _by_year(
            f"{damaged}ocn_relativities",
            "Average original cost new relativity",
            {"Other than collision": FACTOR, "Collision": FACTOR},
        ),
    ]
    return [replace(spec, when=when) for spec in specs]
