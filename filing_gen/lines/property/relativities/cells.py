"""Experience by territory, type of policy and class, with each cell drawn toward its group by empirical Bayes."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from filing_gen.figures import (
    COUNT,
    DOLLARS,
    FACTOR,
    CalculationError,
    Figure,
    Scope,
    choose,
    greater,
    slug,
    sum_product,
    total,
    weighted_average,
)
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import DataRow, InputError
from filing_gen.inputs.stand_ins import name_input
from filing_gen.inputs.tables.required import known_code, not_negative, positive
from filing_gen.methods.credibility import credibility_weighted
from filing_gen.methods.empirical_bayes import between_variance, member_credibility, within_variance
from filing_gen.steps.rating_variables import POLICY, grouped
from filing_gen.steps.yearly import yearly_deviations

from ..definitions import Plan, Policies
from ..settings import PropertyFiling
from ..terms import COVERAGES, named_key

_FITTED = "Estimating it takes each cell's yearly experience. Fitted instead to the published weighted ratios."


class CellKey(NamedTuple):
    """A cell's territory, type of policy, and rating group or category."""

    territory: str
    policy: str
    code: str


class CoverageCells:
    """The scope of each cell, each group of like types of policy by territory and name, and each total of cells.

    A total without latest-year loss costs has no averages.
    """

    def __init__(self, filing: PropertyFiling, coverage: Scope, key: str, plan: Plan, policies: Policies) -> None:
        self._filing, self._key, self._policies, self.plan = filing, key, policies, plan
        scope, table = coverage("cells"), filing.table(f"{key}_cells")
        rows = dict(sorted(table.keyed(self._place).items()))
        areas = {t: plan.territory_scope(scope, t) if plan.has_territories else scope for t in plan.territories}
        self.cells = cells = {p: plan.scope(POLICY.scope(areas[p.territory], p.policy), p.code) for p in rows}
        for at, row in zip(cells.values(), rows.values(), strict=True):
            at.put("latest", not_negative(row, "Latest year loss costs"), "latest year's loss costs", DOLLARS)
            at.put("volume", positive(row, "All years loss costs"), "all years' loss costs", DOLLARS)
            at.put("ratio", not_negative(row, "Experience ratio"), "experience ratio", FACTOR)
        if not any(at["latest"].value for place, at in cells.items() if place.policy == policies.monoline):
            raise table.error(
                f"expected latest-year loss costs for the monoline type of policy, {policies.monoline}",
                code="missing-row",
            )

        members = grouped(((place.territory, policies.credibility_groups[place.policy]), place) for place in cells)
        self.groups = {
            (territory, name): areas[territory](slug(name), in_sentence(name)) for territory, name in members
        }
        for (territory, name), own in members.items():
            self._weigh_group(territory, name, own)
        mean = weighted_average((at["weighted"] for at in cells.values()), (at["latest"] for at in cells.values()))
        statewide = scope.rounded("mean", mean, "mean credibility-weighted ratio", FACTOR)
        for at in cells.values():
            relativity = choose(greater(at["latest"], 0), at["weighted"].round(3) / statewide, 1)
            at.put("relativity", relativity, "relativity", FACTOR)

        def totals(field: str, codes: Iterable[str], place: Callable[[Scope, str], Scope]) -> dict[str, Scope]:
            parts = grouped((getattr(key, field), at) for key, at in cells.items())
            return {code: _total(place(scope("total", "total"), code), parts[code]) for code in codes if code in parts}

        self.by_policy = totals("policy", policies.names, POLICY.scope)
        self.by_class = totals("code", plan.names, plan.scope)
        self.by_territory = totals("territory", plan.territories, plan.territory_scope)
        self.total = _total(scope("total", "total"), list(cells.values()))

    def _weigh_group(self, territory: str, name: str, members: list[CellKey]) -> None:
        """Name a group's mean ratio and its K, and draw each of its cells toward that mean."""
        group, cells = self.groups[territory, name], [self.cells[place] for place in members]
        volumes, ratios = [cell["volume"] for cell in cells], [cell["ratio"] for cell in cells]
        group.put("mean", weighted_average(ratios, volumes), "mean experience ratio", FACTOR)
        if not self._given_k(group, territory, name):
            self._estimate_k(group, members, volumes, ratios)
        group.put("count", len(members), "number of cells", COUNT)
        for cell in cells:
            _weigh(cell, group)

    def _place(self, row: DataRow) -> CellKey:
        plan, policy = self.plan, known_code(row, POLICY.name, self._policies.names, POLICY.table)
        territory = plan.base_territory
        if plan.has_territories:
            territory = known_code(row, "Territory", plan.territories, "territories")
        return CellKey(territory, policy, known_code(row, plan.noun, plan.names, plan.table))

    def _given_k(self, group: Scope, territory: str, name: str) -> Figure | None:
        """A group's credibility constant, if the filing gives it.

        A row without a territory serves every territory that has none of its own.
        """
        table = self._filing.optional_table("cell_constants")
        rows = table.keyed(_constant_key) if table else {}
        row = rows.get((self._key, slug(name), territory)) or rows.get((self._key, slug(name), ""))
        basis = _FITTED if "cell_constants" in self._filing.settings.reconstructed else ""
        return name_input(group, "k", positive(row, "K"), "credibility constant", DOLLARS, basis) if row else None

    def _estimate_k(self, group: Scope, members: list[CellKey], volumes: list[Figure], ratios: list[Figure]) -> None:
        """Estimate a group's K from how each cell's ratio varies by year, and how the cells' `ratios` differ."""
        table = self._filing.optional_table(name := f"{self._key}_cell_years")
        if table is None:
            raise InputError(
                f"{group.title}: expected a row in cell_constants, or else the table {name}", code="missing-row"
            )
        rows = table.keyed(lambda row: (self._place(row), row.date("Year ending")))
        squares, counts, volume, result = [], [], ("volume", "loss costs"), ("squares", "sum of squares")
        for place in members:
            cell, own = self.cells[place], {day: row for (where, day), row in rows.items() if where == place}
            years = [
                (cell(d.year, str(d.year)), row) for d, row in own.items() if not_negative(row, "Loss costs").value
            ]
            if not years:
                raise table.error(f"expected the years of the cell {cell.title}", code="missing-year")
            squares.append(yearly_deviations(cell, years, FACTOR, volume=volume, result=result))
            counts.append(len(years))
        within = group.put("within", within_variance(squares, counts), "variance within cells", COUNT)
        if len(members) < 2 or not within.value:
            raise CalculationError(
                f"{group.title}: K cannot be estimated without two cells whose ratios vary by year.",
                code="too-little-data",
                about=table.source,
            )
        # Cells that differ no more than chance would give earn next to no credibility of their own.
        between = between_variance(volumes, ratios, group["mean"], within, least=within / (1000 * total(volumes)))
        group.rounded("k", within / between, "credibility constant", DOLLARS)


def _constant_key(row: DataRow) -> tuple[str, str, str]:
    territory = row.code("Territory", 2) if row.has("Territory") else ""
    return named_key(row, "Coverage", COVERAGES), slug(row.text("Credibility group")), territory


def _weigh(scope: Scope, group: Scope) -> None:
    """Weight a cell's ratio with its group's, by credibility.

    A cell that is no longer written has no weight in what follows, and is shown at 1.
    """
    z = scope.put("credibility", member_credibility(scope["volume"], group["k"], group["count"]), "credibility", FACTOR)
    weighted = choose(greater(scope["latest"], 0), credibility_weighted(scope["ratio"], group["mean"], z), 1)
    scope.put("weighted", weighted, "credibility-weighted ratio", FACTOR)


def _total(scope: Scope, cells: Sequence[Scope]) -> Scope:
    weights = [cell["latest"] for cell in cells]
    latest = scope.put("latest", total(weights), "latest year's loss costs", DOLLARS)
    scope.put("volume", total(cell["volume"] for cell in cells), "all years' loss costs", DOLLARS)
    means = {"ratio": "experience ratio", "weighted": "credibility-weighted ratio", "relativity": "relativity"}
    if latest.value:
        for key, label in means.items():
            scope.put(key, sum_product((cell[key] for cell in cells), weights) / latest, label, FACTOR)
    return scope
