"""Increased limits and deductibles, priced a layer at a time on the policies whose losses in that layer are known."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import pairwise

from filing_gen.figures import COUNT, DOLLARS, FACTOR, PERCENT, Figure, Finding, constant, total
from filing_gen.inputs import DataRow, DataTable, InputError
from filing_gen.methods.layers import SizeBand, claims_above, losses_above

from . import size_tables
from .grouped_sizes import grouped_bands
from .levels import ByLevel, Levels
from .size_tables import DEDUCTIBLE, SizeTables

_WRITTEN_AMOUNT = re.compile(r"\$?(\d{1,3}(?:,\d{3})+|\d+(?:\.\d+)?) ?([kKmM]?)")
_TIMES = {"": 1, "k": 1000, "m": 1_000_000}


@dataclass(frozen=True)
class Layer:
    """What lies between one level and the level below it.

    Of limits: the `losses` in it, the `claims` that reach it, all the claims of the policies that cover it as its
    `base`, and the average as its `ratio`. Of deductibles, `base` is the losses under the lower one.
    """

    base: Figure
    losses: Figure
    ratio: Figure
    claims: Figure | None


@dataclass(frozen=True)
class Layers:
    """The `amounts` of a variable's levels, rising, and the data that prices them: `bands`, or else `net` losses.

    `costs` are the limited average severities, or the shares of the losses that are left. A level that no policy
    tells of has none. With `has_factors`, each claim was first multiplied by one.
    """

    of_limits: bool
    amounts: Mapping[str, Decimal]
    bands: Sequence[SizeBand]
    net: Mapping[Decimal, Mapping[Decimal, Figure]]
    layers: Mapping[str, Layer]
    costs: ByLevel
    is_from_claims: bool
    has_factors: bool

    def named(self, levels: Sequence[str]) -> list[str]:
        """Some of the `labels`."""
        return [self.labels[level] for level in levels]

    @property
    def labels(self) -> dict[str, str]:
        """Each level as it is printed: in dollars if it is written as bare digits, and otherwise as it is written."""
        return {level: f"${amount:,}" if level == str(amount) else level for level, amount in self.amounts.items()}

    @property
    def unknown(self) -> list[str]:
        """The levels that have no cost."""
        return [level for level in self.amounts if level not in self.costs]

    @property
    def dollars(self) -> list[Figure]:
        """Its amounts of money. They are in dollars, as the levels are, whatever the unit of the experience."""
        of_layers = [figure for layer in self.layers.values() for figure in (layer.base, layer.losses, layer.ratio)]
        net = [figure for losses in self.net.values() for figure in losses.values()]
        return [*(band.losses for band in self.bands), *net, *of_layers, *self.costs.values()]

    def claims_by_level(self) -> ByLevel:
        """The claims that reach each level's layer. The lowest deductible has no layer, and takes the next one's."""
        reaching = {level: layer.claims for level, layer in self.layers.items() if layer.claims}
        first = next(iter(reaching.values()), constant(0))
        return {level: reaching.get(level, first if level in self.costs else constant(0)) for level in self.amounts}

    @property
    def is_censored(self) -> bool:
        """Whether some policies are left out of some layers."""
        lowest, highest = min(self.amounts.values()), max(self.amounts.values())
        policies = [band.policy for band in self.bands] or list(self.net)
        return any(policy < highest if self.of_limits else policy > lowest for policy in policies)


def price_layers(levels: Levels, tables: SizeTables, *, of_limits: bool) -> Layers:
    """Each level's cost. Ids are <level>.limited_severity, or <level>.elimination_ratio and <level>.share_left."""
    amounts, scope = _amounts(levels), levels.scope("sizes", "losses by size")
    table = _only_table(levels, tables, of_limits=of_limits)
    bands: Sequence[SizeBand] = []
    net: Mapping[Decimal, Mapping[Decimal, Figure]] = {}
    if table is tables.claims:
        # Only a filing with claim rows pays for starting DuckDB.
        from .claim_sizes import claim_bands

        bands = claim_bands(scope, table, list(amounts.values()), of_limits=of_limits)
    elif table is tables.grouped:
        bands = grouped_bands(scope, table, list(amounts.values()), of_limits=of_limits)
    else:
        net = _net_losses(levels, table, list(amounts.values()))
    if of_limits:
        layers, costs = _limits(levels, amounts, bands)
    else:
        left = partial(_left_as_given, net) if net else partial(_left_of_bands, bands)
        layers, costs = _deductibles(levels, amounts, bands, left)
    is_from_claims = table is tables.claims
    has_factors = is_from_claims and table.has(size_tables.FACTOR)
    return Layers(of_limits, amounts, bands, net, layers, costs, is_from_claims, has_factors)


def relative_costs(levels: Levels, found: Layers, current: ByLevel, base: str) -> ByLevel:
    """Each cost over the base level's. A level with none keeps its current ratio to the nearest that has one."""
    if base not in found.costs or not found.costs[base].value:
        kind = "a limit of at least" if found.of_limits else "a deductible of at most"
        raise levels.rows[base].error(
            "Level", f"the base level has no losses from policies with {kind} {base}", code="no-experience"
        )
    relative = {level: cost / found.costs[base] * current[base] for level, cost in found.costs.items()}
    nearest = list(found.costs)[-1 if found.of_limits else 0]
    relative |= {level: relative[nearest] * current[level] / current[nearest] for level in found.unknown}
    return levels.rounded("relative", "indicated relativity", FACTOR, {level: relative[level] for level in current})


def _amounts(levels: Levels) -> dict[str, Decimal]:
    found: dict[Decimal, str] = {}
    for level, row in levels.rows.items():
        amount = _amount_of(level, row)
        if found.setdefault(amount, level) != level:
            raise row.error("Level", f"this level has the same amount as {found[amount]}", code="repeated-row")
    return {level: amount for amount, level in sorted(found.items())}


def _amount_of(level: str, row: DataRow) -> Decimal:
    if row.has("Amount"):
        return row.number("Amount").value
    if (amount := _written_amount(level)) is None:
        problem = f"found '{level}', expected dollars, as in 250,000 or 1M. Or give them in a column Amount"
        raise row.error("Level", problem, code="unreadable-cell")
    return amount


def _written_amount(text: str) -> Decimal | None:
    written = _WRITTEN_AMOUNT.fullmatch(text)
    return Decimal(int(Decimal(written[1].replace(",", "")) * _TIMES[written[2].lower()])) if written else None


def _only_table(levels: Levels, tables: SizeTables, *, of_limits: bool) -> DataTable:
    if tables.net and not of_limits:
        return tables.net
    if tables.grouped and tables.claims:
        raise tables.claims.error(f"{tables.grouped.file} is given too. Keep one", code="conflicting-tables")
    if (table := tables.grouped or tables.claims) is None:
        names = "loss_sizes or claim_sizes" if of_limits else "loss_sizes, claim_sizes or net_losses"
        source = next(iter(levels.rows.values())).source("Variable")
        raise InputError(f"{levels.variable} needs the table {names}", code="missing-table", source=source)
    return table


def _limits(
    levels: Levels, amounts: Mapping[str, Decimal], bands: Sequence[SizeBand]
) -> tuple[dict[str, Layer], dict[str, Figure]]:
    layers, costs, low, below = {}, {}, Decimal(0), None
    for level, high in amounts.items():
        at, known = levels.at(level), [band for band in bands if band.policy >= high]
        if not any(band.claims.value for band in known):
            break
        base = at.put("claims_covered", claims_above(known, Decimal(0)), "claims of the policies that cover it", COUNT)
        claims = at.put("layer_claims", claims_above(known, low), "claims that reach the layer", COUNT)
        inside = losses_above(known, low) - losses_above(known, high)
        losses = at.put("layer_losses", inside, "losses in the layer", DOLLARS)
        average = at.rounded("layer_average", losses / base, "average loss in the layer", DOLLARS)
        severity = below + average if below else average
        below = costs[level] = at.put("limited_severity", severity, "limited average severity", DOLLARS)
        layers[level], low = Layer(base, losses, average, claims), high
    return layers, costs


def _deductibles(
    levels: Levels,
    amounts: Mapping[str, Decimal],
    bands: Sequence[SizeBand],
    left: Callable[[Decimal, Decimal], Figure],
) -> tuple[dict[str, Layer], dict[str, Figure]]:
    """`left` gives the losses of the policies with at most one deductible, as they would be under another."""
    layers: dict[str, Layer] = {}
    costs: dict[str, Figure] = {}
    for (lower, low), (level, high) in pairwise(amounts.items()):
        at, before = levels.at(level), left(low, low)
        if not before.value and not costs:
            continue
        if not before.value:
            problem = f"no loss is above the deductible of {lower}, so this one cannot be priced"
            raise levels.rows[level].error("Level", problem, code="no-experience")
        if not costs:
            costs[lower] = levels.at(lower).put("share_left", constant(1), "share of the losses left", FACTOR)
        base = at.put("losses_before", before, f"losses under the deductible of {lower}", DOLLARS)
        losses = at.put("eliminated", base - left(low, high), "losses eliminated", DOLLARS)
        ratio = at.rounded("elimination_ratio", losses / base, "loss elimination ratio", PERCENT)
        costs[level] = at.rounded("share_left", costs[lower] * (1 - ratio), "share of the losses left", FACTOR)
        claims = None
        if bands:
            reaching = claims_above([band for band in bands if band.policy <= low], low)
            claims = at.put("layer_claims", reaching, "claims that reach the layer", COUNT)
        layers[level] = Layer(base, losses, ratio, claims)
    return layers, costs


def _left_of_bands(bands: Sequence[SizeBand], most: Decimal, deductible: Decimal) -> Figure:
    return losses_above([band for band in bands if band.policy <= most], deductible)


def _left_as_given(net: Mapping[Decimal, Mapping[Decimal, Figure]], most: Decimal, deductible: Decimal) -> Figure:
    return total(losses[deductible] for policy, losses in net.items() if policy <= most)


def _net_losses(levels: Levels, table: DataTable, amounts: Sequence[Decimal]) -> dict[Decimal, dict[Decimal, Figure]]:
    """By the policies' deductible, their losses under each level that is at least as high."""
    headings = {_written_amount(heading.split()[-1]): heading for heading in table.other_columns(DEDUCTIBLE)}
    if missing := [amount for amount in amounts if amount not in headings]:
        raise table.error(f"the column 'Net of {missing[0]}' is missing", code="missing-column")
    net: dict[Decimal, dict[Decimal, Figure]] = {}
    for policy, row in sorted(table.keyed(lambda row: row.number(DEDUCTIBLE).value).items()):
        at, usable = levels.scope(f"net.{policy}", f"deductible of {policy:,}"), [a for a in amounts if a >= policy]
        if not usable[1:]:
            table.account.leave_out_lines("a deductible too high to tell of any two levels", [row.line])
            continue
        net[policy] = {a: at.put(str(a), row.number(headings[a]), f"losses net of {a:,}", DOLLARS) for a in usable}
        for low, high in pairwise(usable):
            if net[policy][high].value > net[policy][low].value:
                problem = f"expected at most the losses net of {low:,}"
                raise row.error(headings[high], problem, code="impossible-value")
    if not net:
        raise table.error("no row has a deductible below the highest level", code="no-experience")
    return net


def order_warnings(name: str, found: Layers, relativities: ByLevel, places: int) -> Iterator[Finding]:
    """More cover that costs no more, and a layer that costs more for each dollar than the one below it."""
    unit, sign = Decimal(1).scaleb(-places), 1 if found.of_limits else -1
    below: Decimal | None = None
    for (lower, low), (level, high) in pairwise(found.amounts.items()):
        was, now = relativities[lower], relativities[level]
        step, values = sign * (now.value - was.value), [name, level, was, now]
        if step <= 0:
            more, less = (level, lower) if found.of_limits else (lower, level)
            text = (
                f"{name} {more} gives more cover than {less}, but its relativity is no higher: "
                f"{relativities[more]} against {relativities[less]}."
            )
            yield Finding.warning(text, code="more-cover-costs-less", values=values)
        # Rounding may move each step by one in the last place.
        elif below is not None and (step - unit) / (high - low) > below:
            text = (
                f"{name}: the layer from {lower} to {level} costs more for each dollar of cover than the one below it."
            )
            yield Finding.warning(text, code="layer-costs-more", values=values)
        below = (max(step, Decimal(0)) + unit) / (high - low)
