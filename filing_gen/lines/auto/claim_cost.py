"""Liability claim cost trend: the state's own fit, credibility-weighted with the multistate one."""

from dataclasses import dataclass

from filing_gen.figures import CHANGE, COUNT, Figure, Scope
from filing_gen.inputs import Filing
from filing_gen.methods.credibility import CREDIBILITY, CredibilityTable, bayesian_table, credibility_weighted
from filing_gen.steps.vehicles.settings import LIABILITY_PARTS, NAMES
from filing_gen.steps.vehicles.trend.liability import ClaimCost, fit_claim_costs

from .settings import AutoSettings


@dataclass(frozen=True)
class WeightedClaimCost:
    """`annual_change` weights the two fits by the `credibility` that the state's `claims` earn."""

    state: ClaimCost
    multistate: ClaimCost
    claims: Figure
    table: CredibilityTable
    credibility: Figure
    annual_change: Figure


def review_claim_costs(filing: Filing[AutoSettings], root: Scope) -> dict[str, WeightedClaimCost]:
    """By part of liability."""
    trend, own = filing.settings.trend, filing.table("state_claim_cost")
    state = fit_claim_costs(root("state", "State"), own, trend.fits.liability)
    multistate = fit_claim_costs(
        root("multistate", "Multistate"), filing.table("liability_claim_cost"), trend.fits.liability
    )
    weighted = {}
    for key in LIABILITY_PARTS:
        ends = max(state[key].actual), max(multistate[key].actual)
        if ends[0] != ends[1]:
            root.warn(f"{own.file} ends on {ends[0]:%m/%d/%Y}, but the multistate claim costs on {ends[1]:%m/%d/%Y}.")
        scope, chosen = root(key, NAMES[key]), getattr(trend, key)
        table = bayesian_table(scope("credibility_table", "trend credibility table"), chosen.credibility_constant)
        at = scope("claim_cost", "claim cost trend")
        claims = at.put("claims", chosen.state_claims, "state's claims", COUNT)
        credibility = at.put("credibility", table.credibility(claims), "credibility", CREDIBILITY)
        blend = credibility_weighted(state[key].annual_change, multistate[key].annual_change, credibility)
        change = at.rounded("weighted", blend, "credibility-weighted", CHANGE)
        weighted[key] = WeightedClaimCost(
            state=state[key],
            multistate=multistate[key],
            claims=claims,
            table=table,
            credibility=credibility,
            annual_change=change,
        )
    return weighted
