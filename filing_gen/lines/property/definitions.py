"""The rating plan's lists: types of policy, rating groups, categories and territories."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from filing_gen.figures import FACTOR, Figure, Scope, average
from filing_gen.inputs.tables.required import known_code, positive, row_for
from filing_gen.inputs.values.codes import code_ids
from filing_gen.methods.package_factors import indicated_package_factor, relativity_within_caps, within_caps
from filing_gen.steps.rating_variables import POLICY, RatingVariable

from .settings import PackageCaps, PropertyFiling
from .terms import COVERAGES, GROUP_1, SPECIAL, coverage_scope


@dataclass(frozen=True)
class Territory:
    """A rating territory and its current multiplier."""

    name: str
    multiplier: Figure


@dataclass(frozen=True, kw_only=True)
class Plan(RatingVariable):
    """How a coverage is classed: by rating group or category, which `noun` names, and by territory."""

    names: Mapping[str, str]
    reviewed_with: Mapping[str, str]
    territories: Mapping[str, Territory]
    base_territory: str

    noun = property(lambda self: self.name)

    @property
    def has_territories(self) -> bool:
        return len(self.territories) > 1

    @cached_property
    def _territory_ids(self) -> dict[str, str]:
        return code_ids(self.territories)

    def territory_scope(self, scope: Scope, code: str) -> Scope:
        return scope(f"territory_{self._territory_ids[code]}", self.territories[code].name)


@dataclass(frozen=True)
class Policies:
    """The types of policy.

    `factors` are the current implicit package factors, by coverage and then by package type. `mean_factors` are their
    averages, by coverage.
    """

    monoline: str
    names: Mapping[str, str]
    credibility_groups: Mapping[str, str]
    factors: Mapping[str, Mapping[str, Figure]]
    mean_factors: Mapping[str, Figure]
    caps: PackageCaps

    @property
    def packages(self) -> list[str]:
        return [code for code in self.names if code != self.monoline]

    def within_caps(self, key: str, code: str, relativity: Figure, monoline: Figure) -> Figure:
        """A package's relativity, held so that its indicated factor stays within the caps."""
        return relativity_within_caps(relativity, monoline, self.factors[key][code], self.caps.low, self.caps.high)

    def indicate_factor(self, scope: Scope, key: str, code: str, relativity: Figure, monoline: Figure) -> Figure:
        """Name the factor that a package's relativity indicates."""
        factor = indicated_package_factor(self.factors[key][code], relativity, monoline)
        held = within_caps(factor, self.caps.low, self.caps.high)
        return scope.rounded("indicated_factor", held, "indicated package factor", FACTOR)


def read_policies(filing: PropertyFiling, scope: Scope) -> Policies:
    """The types of policy, with each package's current implicit factors."""
    table, monoline = filing.table("policy_types"), filing.settings.monoline_policy
    rows = table.by_code("Type of policy")
    row_for(table, rows, monoline, f"the monoline type of policy, {monoline}")
    table = filing.table("package_factors")
    given = table.keyed(lambda row: known_code(row, "Type of policy", rows, "policy_types"))
    factors: dict[str, dict[str, Figure]] = {key: {} for key in COVERAGES}
    means = {}
    for key, name in COVERAGES.items():
        at = coverage_scope(scope, key)
        for code in (code for code in rows if code != monoline):
            factor = positive(row_for(table, given, code, f"type of policy {code}"), name)
            factors[key][code] = POLICY.scope(at, code).put("current_factor", factor, "current package factor", FACTOR)
        means[key] = at.rounded("mean_package_factor", average(factors[key].values()), "mean package factor", FACTOR)
    names = {code: row.text("Name") for code, row in rows.items()}
    groups = {code: row.code("Credibility group") for code, row in rows.items()}
    return Policies(monoline, names, groups, factors, means, filing.settings.package_caps)


def read_plan(filing: PropertyFiling, coverage: Scope, key: str) -> Plan:
    """A coverage's classes and territories. Special Causes of Loss is reviewed for the state as a whole."""
    noun, prefix, name = {
        GROUP_1: ("Rating group", "group", "rating_groups"),
        SPECIAL: ("Category", "category", "categories"),
    }[key]
    rows = filing.table(name).by_code(noun, 2)
    hosts = {c: known_code(row, "Reviewed with", rows, name) for c, row in rows.items() if row.has("Reviewed with")}
    names = {code: row.text("Name") for code, row in rows.items()}
    if key == SPECIAL:
        base = "all"
        territories = {base: Territory("Entire state", coverage.put("multiplier", 1, "territory multiplier", FACTOR))}
    else:
        territories, base = _read_territories(filing, coverage)
    return Plan(prefix, noun, name, names=names, reviewed_with=hosts, territories=territories, base_territory=base)


def _read_territories(filing: PropertyFiling, coverage: Scope) -> tuple[dict[str, Territory], str]:
    """The territories by code, and the code of the base territory."""
    table, territories = filing.table("territories"), {}
    rows = table.by_code("Territory", 2)
    ids = code_ids(rows)
    for code, row in rows.items():
        at = coverage(f"territory_{ids[code]}", row.text("Name"))
        multiplier = at.put("current_multiplier", positive(row, "Current multiplier"), "current multiplier", FACTOR)
        territories[code] = Territory(row.text("Name"), multiplier)
    base = filing.settings.group_1.base_territory
    base = base.zfill(2) if base.isdigit() else base or list(territories)[-1]
    row_for(table, territories, base, f"the base territory, {base}")
    return territories, base
