"""Liability claim cost trend: the state's own fit, credibility-weighted with the multistate one."""

from filing_gen.figures import CHANGE, COUNT, Scope
from filing_gen.inputs import Filing
from filing_gen.lines.vehicles.settings import LIABILITY_PARTS, NAMES
from filing_gen.lines.vehicles.trend.liability import ClaimCost, fit_claim_costs
from filing_gen.methods.credibility import CREDIBILITY, bayesian_table, credibility_weighted

from .settings import AutoSettings, ClaimCostTrend


class WeightedClaimCost:
    """A claim cost trend that blends the state's fit with the multistate one.

    `annual_change` weights the two by the `credibility` that the state's `claims` earn.
    """

    def __init__(self, scope: Scope, chosen: ClaimCostTrend, *, state: ClaimCost, multistate: ClaimCost) -> None:
        self.state, self.multistate = state, multistate
        self.table = bayesian_table(scope("credibility_table", "trend credibility table"), chosen.credibility_constant)
        at = scope("claim_cost", "claim cost trend")
        self.claims = at.put("claims", chosen.state_claims, "state's claims", COUNT)
        self.credibility = at.put("credibility", self.table.credibility(self.claims), "credibility", CREDIBILITY)
        blend = credibility_weighted(state.annual_change, multistate.annual_change, self.credibility)
        self.annual_change = at.rounded("weighted", blend, "credibility-weighted", CHANGE)


def review_claim_costs(filing: Filing[AutoSettings], root: Scope) -> dict[str, WeightedClaimCost]:
    """The credibility-weighted claim cost trend of each part of liability."""
    trend, own = filing.settings.trend, filing.table("state_claim_cost")
    state = fit_claim_costs(root("state", "State"), own, trend.fits.liability)
    multistate = fit_claim_costs(
        root("multistate", "Multistate"), filing.table("liability_claim_cost"), trend.fits.liability
    )
    weighted = {}
    for key in LIABILITY_PARTS:
        ends = max(state[key].actual), max(multistate[key].actual)
        if ends[0] != ends[1]:
            root.warn(
                f"{own.file} ends on {ends[0]:%m/%d/%Y}, but the multistate claim costs on {ends[1]:%m/%d/%Y}.",
                code="claim-costs-end-apart",
                about=own.source,
                values=ends,
            )
        scope, chosen = root(key, NAMES[key]), getattr(trend, key)
        weighted[key] = WeightedClaimCost(scope, chosen, state=state[key], multistate=multistate[key])
    return weighted
