"""The tables that both auto lines read."""

from filing_gen.inputs.schema import AMOUNT, DATE, FACTOR, NUMBER, RATE, TEXT, YEAR, TableSpec

TREND_AND_EXPENSE = (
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
        "liability_claim_cost",
        "Multistate average claim cost, for years ending each quarter",
        {"Year ending": DATE, "Bodily injury": NUMBER, "Property damage": NUMBER},
        yearly=True,
    ),
    TableSpec(
        "liability_frequency",
        "Multistate claims per 100 exposures",
        {"Year ending": DATE, "Bodily injury": FACTOR, "Property damage": FACTOR},
        yearly=True,
    ),
    TableSpec(
        "{otc,collision}_frequency",
        "Claims per 100 exposures",
        {"Year ending": DATE},
        others=("each deductible", FACTOR),
        yearly=True,
    ),
    TableSpec(
        "{otc,collision}_severity",
        "Average claim",
        {"Year ending": DATE},
        others=("each deductible", NUMBER),
        yearly=True,
    ),
    TableSpec(
        "{otc,collision}_deductibles",
        "The latest year's losses by deductible; Full stands for none",
        {"Deductible": TEXT, "Share of losses": RATE},
        yearly=True,
    ),
    TableSpec(
        "ocn_relativities",
        "Average original cost new relativity",
        {"Year ending": DATE, "Other than collision": FACTOR, "Collision": FACTOR},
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
