"""The simultaneous review of Basic Group I and Special Causes of Loss: type of policy, class and territory."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import mul

from filing_gen.figures import FACTOR, CalculationError, Figure, Format, Scope, constant, sum_product
from filing_gen.inputs import InputError
from filing_gen.methods.credibility import bayesian_credibility
from filing_gen.methods.least_squares import least_squares
from filing_gen.methods.minimum_bias import Observation
from filing_gen.methods.package_factors import indicated_package_factor, relativity_within_caps, within_caps
from filing_gen.methods.relativities import Relativity, credibility_weighted_relativity, off_balance

from ..definitions import Plan, Policies, policy_scope
from ..settings import ClassRatedSettings, PackageCaps
from .cells import CellKey, CoverageCells

BALANCE = Format(5)


@dataclass(frozen=True)
class SimultaneousRelativities:
    """`capped` lists the packages whose factor reached a cap. `territories` is empty where there is only one."""

    policies: Mapping[str, Relativity]
    classes: Mapping[str, Relativity]
    territories: Mapping[str, Relativity]
    package_factors: Mapping[str, Figure]
    capped: list[str]


@dataclass(frozen=True)
class _Variable:
    name: str
    k: Figure
    totals: Mapping[str, Scope]
    field: str
    scope_of: Callable[[Scope, str], Scope]

    def level_of(self, place: CellKey) -> str:
        return str(getattr(place, self.field))

    @property
    def weights(self) -> dict[str, Figure]:
        return {level: amounts["latest"] for level, amounts in self.totals.items()}


def review_relativities(
    coverage: Scope,
    key: str,
    settings: ClassRatedSettings,
    caps: PackageCaps,
    cells: CoverageCells,
    plan: Plan,
    policies: Policies,
) -> SimultaneousRelativities:
    """Solve the relativities of type of policy, class and any territory together."""
    scope = coverage("relativity", "relativity")
    variables = [
        _Variable("policy", settings.policy_k, cells.by_policy, "policy", policy_scope),
        _Variable(plan.prefix, settings.class_k, cells.by_class, "code", plan.scope),
    ]
    if plan.has_territories:
        if settings.territory_k is None:
            raise InputError(f"{key}.territory_k is missing, and a state with territories needs it")
        variables.append(
            _Variable("territory", settings.territory_k, cells.by_territory, "territory", plan.territory_scope)
        )
    observations = [
        Observation(tuple(variable.level_of(place) for variable in variables), cell["latest"], cell["relativity"])
        for place, cell in cells.cells.items()
    ]
    solutions = least_squares(observations, coverage.title)
    weighted = [_weigh(scope, variable, solved) for variable, solved in zip(variables, solutions, strict=True)]

    _refuse_zero(scope, variables, weighted, policies)

    current, free = policies.factors[key], dict(weighted[0])
    for code in (code for code in current if code in free):
        held = relativity_within_caps(free[code], free[policies.monoline], current[code], caps.low, caps.high)
        weighted[0][code] = policy_scope(scope, code).put("held", held, "within the package caps", FACTOR)
    by_policy, by_class, *by_territory = _balance(scope, variables, weighted, cells)
    factors = {}
    for code in (code for code in current if code in free):
        factor = indicated_package_factor(
            current[code], by_policy[code].balanced, by_policy[policies.monoline].balanced
        )
        factors[code] = policy_scope(coverage, code).rounded(
            "indicated_factor", within_caps(factor, caps.low, caps.high), "indicated package factor", FACTOR
        )
    capped = [code for code in factors if weighted[0][code].value != free[code].value]
    return SimultaneousRelativities(by_policy, by_class, by_territory[0] if by_territory else {}, factors, capped)


def _weigh(scope: Scope, variable: _Variable, solution: Mapping[str, Figure]) -> dict[str, Figure]:
    """The fit fixes only the products, so each variable is first scaled to average 1."""
    places = {level: variable.scope_of(scope, level) for level in variable.totals}
    solved = {level: at.put("solved", solution[level], "as solved", BALANCE) for level, at in places.items()}
    label = f"mean solved for {variable.name}"
    mean = scope.put(f"{variable.name}.solved_mean", off_balance(solved, variable.weights), label, BALANCE)
    weighted = {}
    for level, at in places.items():
        amounts = variable.totals[level]
        scaled = solved[level] / mean if amounts["latest"].value else constant(1)
        formula = at.rounded("formula", scaled, "by least squares", FACTOR)
        z = at.rounded("credibility", bayesian_credibility(amounts["volume"], variable.k), "credibility", FACTOR)
        weighted[level] = at.put(
            "weighted", credibility_weighted_relativity(formula, z), "weighted by credibility", FACTOR
        )
    return weighted


def _refuse_zero(
    scope: Scope, variables: list[_Variable], weighted: list[dict[str, Figure]], policies: Policies
) -> None:
    """No power of zero is anything but zero, so credibility cannot temper it. A package has its cap to fall back on."""
    for variable, own in zip(variables, weighted, strict=True):
        for level, relativity in own.items():
            if not relativity.value and not (variable is variables[0] and level in policies.packages):
                raise CalculationError(
                    f"{variable.scope_of(scope, level)['formula'].id} is zero, which would leave no loss cost: its "
                    "cells have no losses. Select a value for it, or widen their credibility group."
                )


def _balance(
    scope: Scope, variables: list[_Variable], weighted: list[dict[str, Figure]], cells: CoverageCells
) -> list[dict[str, Relativity]]:
    """Each variable is scaled to average 1, then all alike, so that their products average 1 over the cells."""
    means = [
        scope.put(f"{variable.name}.mean", off_balance(own, variable.weights), f"mean for {variable.name}", BALANCE)
        for variable, own in zip(variables, weighted, strict=True)
    ]
    products = []
    for place in cells.cells:
        both = reduce(mul, (own[variable.level_of(place)] for variable, own in zip(variables, weighted, strict=True)))
        products.append(
            scope.put(f"product.{'_'.join(place)}".lower(), both, f"product for cell {', '.join(place)}", BALANCE)
        )
    overall = sum_product(products, (cell["latest"] for cell in cells.cells.values())) / cells.total["latest"]
    joint = scope.put(
        "joint_balance", (overall / reduce(mul, means)) ** (1 / constant(len(means))), "joint balance", BALANCE
    )
    results = []
    for variable, own, mean in zip(variables, weighted, means, strict=True):
        result = {}
        for level, relativity in own.items():
            at = variable.scope_of(scope, level)
            balanced = at.rounded("balanced", relativity / mean / joint, "balanced", FACTOR)
            result[level] = Relativity(at["formula"], at["credibility"], at["weighted"], balanced)
        results.append(result)
    return results
