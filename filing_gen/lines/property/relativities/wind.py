"""The one-way review of Basic Group II by type of policy, which gives its monoline change."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Scope, total, weighted_average
from filing_gen.inputs import DataRow
from filing_gen.inputs.stand_ins import name_stale
from filing_gen.inputs.tables.required import known_code, not_negative, row_for
from filing_gen.methods.credibility import bayesian_credibility, credibility_weighted
from filing_gen.steps.rating_variables import POLICY

from ..definitions import Policies
from ..indication import PropertyIndication
from ..settings import PropertyFiling
from ..terms import FINE_FACTOR, GROUP_2

FROM_VOLUME = "Calculated from each type of policy's loss costs for all the years, which are not held here."


@dataclass(frozen=True)
class WindRelativities:
    """Basic Group II's relativities, with a scope for each row of the exhibit.

    `mean` averages the packages, and `multiline` takes them as one.
    """

    monoline: Scope
    multiline: Scope
    coverage: Scope
    packages: Mapping[str, Scope]
    mean: Scope
    capped: list[str]


def review_wind(
    filing: PropertyFiling, parent: Scope, policies: Policies, indication: PropertyIndication
) -> WindRelativities:
    """Basic Group II's relativities, which are by type of policy alone."""
    scope, settings = parent("relativity", "relativity"), filing.settings.group_2
    table = filing.table(f"{GROUP_2}_policies")
    rows = table.keyed(lambda row: known_code(row, "Type of policy", policies.names, "policy_types"))
    row_for(table, rows, policies.monoline, f"the monoline type of policy, {policies.monoline}")
    packages = {code: POLICY.scope(scope, code) for code in policies.packages if code in rows}
    if not packages:
        raise table.error("expected a row for at least one package type of policy", code="missing-row")
    monoline, multiline = POLICY.scope(scope, policies.monoline), scope("multiline", "multiline")
    coverage, mean = scope("coverage", "coverage"), scope("packages", "mean of the packages")
    for code, at in {policies.monoline: monoline, **packages}.items():
        _read(at, rows[code], settings.policy_k)
    if not all(row.has("All years loss costs") for row in rows.values()):
        name_stale(scope, "*.credibility", "constant", settings.supplied_for.policy_k, settings.policy_k)

    members, halves = list(packages.values()), [monoline, multiline]
    for whole, parts in ((multiline, members), (coverage, halves)):
        whole.put("latest", total(part["latest"] for part in parts), "latest year's loss costs", DOLLARS)
        whole.rounded("ratio", _mean(parts, "ratio"), "experience ratio", FACTOR)
    volume = total(at["volume"] for at in members)
    multiline.rounded("credibility", bayesian_credibility(volume, settings.policy_k), "credibility", FACTOR)
    for at in (*halves, *members, coverage):
        at.rounded("formula", at["ratio"] / coverage["ratio"], "by formula", FACTOR)
    for at in (*halves, *members):
        at.rounded("weighted", credibility_weighted(at["formula"], 1, at["credibility"]), "weighted", FACTOR)
    mean.rounded("weighted", _mean(members, "weighted"), "weighted", FACTOR)

    base = monoline.put("balanced", monoline["weighted"], "balanced", FACTOR)
    for code, at in packages.items():
        free = at.rounded("free", at["weighted"] * multiline["weighted"] / mean["weighted"], "before the caps", FACTOR)
        at.rounded("balanced", policies.within_caps(GROUP_2, code, free, base), "balanced", FACTOR)
    mean.rounded("balanced", _mean(members, "balanced"), "balanced", FACTOR)
    # Whatever the caps take from the packages is lost to the multiline relativity too.
    kept = _mean(members, "balanced") / _mean(members, "free")
    multiline.rounded("balanced", multiline["weighted"] * kept, "balanced", FACTOR)
    overall = coverage.rounded("balanced", _mean(halves, "balanced"), "balanced", FINE_FACTOR)

    for at in (monoline, *members):
        at.rounded("normalized", at["balanced"] / overall, "normalized", FINE_FACTOR)
    for code, at in packages.items():
        policies.indicate_factor(at, GROUP_2, code, at["normalized"], monoline["normalized"])
        at.rounded("change", indication.unrounded * at["normalized"] - 1, "indicated change", CHANGE)
    monoline.rounded("change", indication.factor * monoline["normalized"] - 1, "indicated change", CHANGE)
    multiline.rounded("normalized", _mean(members, "normalized"), "normalized", FINE_FACTOR)
    multiline.rounded("change", _mean(members, "change"), "indicated change", CHANGE)
    coverage.rounded("normalized", _mean(halves, "normalized"), "normalized", FINE_FACTOR)
    capped = [code for code, at in packages.items() if at["balanced"].value != at["free"].value]
    return WindRelativities(monoline, multiline, coverage, packages, mean, capped)


def _read(scope: Scope, row: DataRow, k: Figure) -> None:
    scope.put("latest", not_negative(row, "Latest year loss costs"), "latest year's loss costs", DOLLARS)
    scope.put("ratio", not_negative(row, "Experience ratio"), "experience ratio", FACTOR)
    if row.has("All years loss costs"):
        volume = scope.put("volume", not_negative(row, "All years loss costs"), "all years' loss costs", DOLLARS)
        scope.rounded("credibility", bayesian_credibility(volume, k), "credibility", FACTOR)
        return
    z = scope.supplied("credibility", row.number("Credibility"), "credibility", FACTOR, basis=FROM_VOLUME)
    scope.put("volume", k * z / (1 - z), "loss costs that the credibility implies", DOLLARS)


def _mean(rows: list[Scope], key: str) -> Figure:
    return weighted_average((row[key] for row in rows), (row["latest"] for row in rows))
