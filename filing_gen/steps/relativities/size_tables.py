"""The tables of losses by size, from which limits and deductibles are priced."""

from dataclasses import dataclass
from decimal import Decimal
from math import inf

from filing_gen.inputs import DataTable, TableSpec, columns
from filing_gen.inputs.schema import AMOUNT, measured, optional, or_empty
from filing_gen.inputs.values.measures import Measure

LIMIT, DEDUCTIBLE, FACTOR = "Policy limit", "Deductible", "Factor"
UNLIMITED = Decimal("inf")
_SIZE = measured(Measure("amount", "an amount", possible=(0, inf)))

LOSS_SIZES = TableSpec(
    "loss_sizes",
    "Claims and losses by band of size. Losses are as paid, after any deductible and within any limit",
    {
        "From": _SIZE,
        "To": optional(_SIZE),
        "Claims": _SIZE,
        "Losses": optional(_SIZE),
        "Ground-up losses": optional(_SIZE),
        LIMIT: optional(_SIZE),
        DEDUCTIBLE: optional(_SIZE),
    },
    key=0,
    when="to price limits or deductibles from grouped losses",
    yearly=True,
)
CLAIM_SIZES = TableSpec(
    "claim_sizes",
    "A row for each claim. Amount is as paid; Factor is for its trend and development",
    {
        "Claim": columns.CODE,
        "Amount": optional(AMOUNT),
        "Ground-up amount": optional(AMOUNT),
        LIMIT: optional(_SIZE),
        DEDUCTIBLE: optional(_SIZE),
        FACTOR: optional(columns.DEVELOPMENT),
    },
    key=0,
    when="to price limits or deductibles from single claims",
    yearly=True,
    is_large=True,
)
NET_LOSSES = TableSpec(
    "net_losses",
    "The losses of the policies with each deductible, as they would be under it and under each higher one",
    {DEDUCTIBLE: _SIZE},
    others=("each deductible, as in Net of 500", or_empty(_SIZE, "unknown")),
    when="to price deductibles from losses that are already restated",
    yearly=True,
)
SIZE_TABLES = (LOSS_SIZES, CLAIM_SIZES, NET_LOSSES)


@dataclass(frozen=True)
class SizeTables:
    """Those of the three tables that a coverage has."""

    grouped: DataTable | None = None
    claims: DataTable | None = None
    net: DataTable | None = None
