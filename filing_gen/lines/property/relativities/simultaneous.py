"""The simultaneous review of Basic Group I and Special Causes of Loss: type of policy, class and territory."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from operator import mul

from filing_gen.figures import FACTOR, CalculationError, Figure, Format, Scope, Source, constant, sum_product
from filing_gen.methods.credibility import bayesian_credibility
from filing_gen.methods.least_squares import least_squares
from filing_gen.methods.minimum_bias import Observation
from filing_gen.methods.relativities import Relativity, credibility_weighted_relativity, off_balance
from filing_gen.steps.figure_sets import Each
from filing_gen.steps.rating_variables import POLICY
from filing_gen.steps.settings import missing_setting

from ..definitions import Policies
from ..settings import ClassRatedSettings
from .cells import CellKey, CoverageCells

BALANCE = Format(5)
_Levels = Mapping[CellKey, tuple[str, ...]]


@dataclass(frozen=True)
class SimultaneousRelativities:
    """The relativities by type of policy, class and territory, solved together.

    `capped` lists the packages whose factor reached a cap. `territories` is empty where there is only one.
    """

    policies: Mapping[str, Relativity]
    classes: Mapping[str, Relativity]
    territories: Mapping[str, Relativity]
    package_factors: Mapping[str, Figure]
    capped: list[str]


@dataclass(frozen=True)
class _Variable:
    """A rating variable. For each level it has the `totals` of its cells, and a place to name its relativities."""

    name: str
    k: Figure
    totals: Mapping[str, Scope]
    places: Each[str]

    def mean(self, relativities: Mapping[str, Figure]) -> Figure:
        return off_balance(relativities, {level: amounts["latest"] for level, amounts in self.totals.items()})


def review_relativities(
    coverage: Scope, key: str, settings: ClassRatedSettings, *, cells: CoverageCells, policies: Policies
) -> SimultaneousRelativities:
    """Solve the relativities of type of policy, class and any territory together."""
    scope, plan = coverage("relativity", "relativity"), cells.plan
    variables = [
        _Variable(POLICY.key, settings.policy_k, cells.by_policy, Each(scope, POLICY.scope)),
        _Variable(plan.key, settings.class_k, cells.by_class, Each(scope, plan.scope)),
    ]
    if plan.has_territories:
        if settings.territory_k is None:
            raise missing_setting(f"{key}.territory_k is missing, and a state with territories needs it")
        places = Each(scope, plan.territory_scope)
        variables.append(_Variable("territory", settings.territory_k, cells.by_territory, places))
    levels = {place: (place.policy, place.code, place.territory)[: len(variables)] for place in cells.cells}
    observations = [Observation(levels[place], at["latest"], at["relativity"]) for place, at in cells.cells.items()]
    solutions = zip(variables, least_squares(observations, coverage.title), strict=True)
    weighted = [_weigh(scope, variable, solved, policies) for variable, solved in solutions]

    free = dict(weighted[0])
    packages = [code for code in policies.packages if code in free]
    held = {code: policies.within_caps(key, code, free[code], free[policies.monoline]) for code in packages}
    weighted[0] |= variables[0].places.put("held", held, "within the package caps", FACTOR)
    by_policy, by_class, *by_territory = _balance(scope, variables, weighted, cells, levels)
    monoline = by_policy[policies.monoline].balanced
    factors = {
        code: policies.indicate_factor(POLICY.scope(coverage, code), key, code, by_policy[code].balanced, monoline)
        for code in packages
    }
    capped = [code for code in packages if weighted[0][code].value != free[code].value]
    return SimultaneousRelativities(by_policy, by_class, by_territory[0] if by_territory else {}, factors, capped)


def _weigh(scope: Scope, variable: _Variable, solution: Mapping[str, Figure], policies: Policies) -> dict[str, Figure]:
    """A variable's relativities, weighted by credibility.

    The fit fixes only the products, so they are first scaled to average 1.
    """
    solved = variable.places.put("solved", {level: solution[level] for level in variable.totals}, "as solved", BALANCE)
    mean = scope.put(f"{variable.name}.solved_mean", variable.mean(solved), f"mean solved for {variable.name}", BALANCE)
    weighted = {}
    for level, amounts in variable.totals.items():
        at, scaled = variable.places[level], solved[level] / mean if amounts["latest"].value else constant(1)
        formula = at.rounded("formula", scaled, "by least squares", FACTOR)
        z = at.rounded("credibility", bayesian_credibility(amounts["volume"], variable.k), "credibility", FACTOR)
        tempered = credibility_weighted_relativity(formula, z)
        weighted[level] = at.put("weighted", tempered, "weighted by credibility", FACTOR)
        # No power of zero is anything but zero, so credibility cannot temper it. A package has its cap to fall back on.
        if not weighted[level].value and not (variable.name == POLICY.key and level in policies.packages):
            raise CalculationError(
                f"{formula.id} is zero, which would leave no loss cost: its cells have no losses. "
                "Select a value for it, or widen their credibility group.",
                code="zero-relativity",
                about=Source(key=formula.id),
            )
    return weighted


def _balance(
    scope: Scope, variables: list[_Variable], weighted: list[dict[str, Figure]], cells: CoverageCells, levels: _Levels
) -> list[dict[str, Relativity]]:
    """Each variable's balanced relativities.

    Each variable is scaled to average 1, then all alike, so that their products average 1 over the cells.
    """
    means = [
        scope.put(f"{variable.name}.mean", variable.mean(own), f"mean for {variable.name}", BALANCE)
        for variable, own in zip(variables, weighted, strict=True)
    ]
    products = []
    for place in cells.cells:
        both = reduce(mul, (own[level] for own, level in zip(weighted, levels[place], strict=True)))
        label = f"product for cell {', '.join(place)}"
        products.append(scope.put(f"product.{'_'.join(place)}".lower(), both, label, BALANCE))
    overall = sum_product(products, (cell["latest"] for cell in cells.cells.values())) / cells.total["latest"]
    root = (overall / reduce(mul, means)) ** (1 / constant(len(means)))
    joint = scope.put("joint_balance", root, "joint balance", BALANCE)

    def balanced(at: Scope, relativity: Figure) -> Relativity:
        result = at.rounded("balanced", relativity / joint, "balanced", FACTOR)
        return Relativity(at["formula"], at["credibility"], at["weighted"], result)

    return [
        {level: balanced(variable.places[level], relativity / mean) for level, relativity in own.items()}
        for variable, own, mean in zip(variables, weighted, means, strict=True)
    ]
