"""The tables behind a variable of limits or deductibles: its losses by size, and the cost of each layer."""

from decimal import Decimal

from filing_gen.document import Column, Table
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows

from .layers import Layers
from .size_tables import UNLIMITED


def layer_tables(name: str, found: Layers) -> list[Table]:
    """The data, and then the layers."""
    return [_bands(found) if found.bands else _net(found), (_limits if found.of_limits else _deductibles)(name, found)]


def _dollars(amount: Decimal) -> str:
    return "None" if amount == UNLIMITED else f"${amount:,}"


def _policies(found: Layers, policy: Decimal) -> str:
    """A band's limit or deductible. Single claims are grouped by the level that they can tell of."""
    if not found.is_from_claims:
        return _dollars(policy)
    if found.of_limits:
        above = [amount for amount in found.amounts.values() if amount > policy]
        return f"{_dollars(policy)} " + (f"to under {_dollars(above[0])}" if above else "or more")
    below = [amount for amount in found.amounts.values() if amount < policy]
    if not below:
        return f"Up to {_dollars(policy)}" if policy else "None"
    return f"Over {_dollars(below[-1])}" + ("" if policy == UNLIMITED else f", up to {_dollars(policy)}")


def _bands(found: Layers) -> Table:
    rows: Rows = []
    for band in found.bands:
        size = f"{_dollars(band.low)} " + ("and over" if band.high == UNLIMITED else f"to {_dollars(band.high)}")
        rows.append([_policies(found, band.policy), size, band.claims, band.losses])
    notes = ["Losses are after any deductible." if found.of_limits else "Losses are before any deductible."]
    if found.has_factors:
        notes.append(
            "Each claim, with its limit and deductible, is multiplied by its factor for trend and development."
        )
    headings = ["Policy limit" if found.of_limits else "Deductible", "Size of loss", "Claims", "Losses"]
    return Table(headings, rows, "Losses by size", notes, stub=2)


def _net(found: Layers) -> Table:
    amounts = [amount for amount in found.amounts.values() if any(amount in losses for losses in found.net.values())]
    rows: Rows = [[_dollars(policy), *map(losses.get, amounts)] for policy, losses in found.net.items()]
    columns = [Column(_dollars(amount), ("Losses under a deductible of",)) for amount in amounts]
    return Table(["Policies' deductible", *columns], rows, "Losses by deductible")


def _limits(name: str, found: Layers) -> Table:
    table, layers = Columns(found.costs, name, labels=found.labels), found.layers
    note = "Those of the policies with at least this limit." if found.is_censored else ""
    table.add("base", "Claims", {level: layer.base for level, layer in layers.items()}, note=note)
    note = "The part of each of those claims that lies between the limit below and this one."
    table.add("losses", "Losses in the layer", {level: layer.losses for level, layer in layers.items()}, note=note)
    table.add("average", "Average", {level: layer.ratio for level, layer in layers.items()}, formula=True)
    note = f"The sum of {table.numbers['average']} down to this row."
    table.add("severity", "Limited average severity", found.costs, note=note)
    return table.table("Cost of each layer")


def _deductibles(name: str, found: Layers) -> Table:
    table, layers = Columns(found.costs, name, labels=found.labels), found.layers
    note = "Under the deductible of the row above"
    note += ", for the policies whose own deductible is no higher than that." if found.is_censored else "."
    table.add("base", "Losses", {level: layer.base for level, layer in layers.items()}, note=note)
    note = "What this deductible takes from those losses."
    table.add("losses", "Losses eliminated", {level: layer.losses for level, layer in layers.items()}, note=note)
    table.add("ratio", "Loss elimination ratio", {level: layer.ratio for level, layer in layers.items()}, formula=True)
    note = f"That of the row above, times 1 − {table.numbers['ratio']}."
    table.add("left", "Share of the losses left", found.costs, note=note)
    return table.table("Cost of each layer")
