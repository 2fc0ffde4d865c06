"""The frequency-severity method."""

from filing_gen.figures import DOLLARS, Scope

from ..by_year import ByYear, added_into_years, name_years
from .method import Experience, Method, Working


class FrequencySeverity(Method):
    """Ultimate claims times the ultimate losses for each claim, each developed on its own."""

    key = "frequency-severity"
    name = "frequency-severity"
    explanation = (
        "The frequency-severity method develops the number of claims and their average size apart, and multiplies the "
        "two."
    )
    develops_losses = False
    needs_severity = True

    def calculate(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """The working and the ultimate losses. Ids are severity.<year> and, for shorter periods, losses.<period>."""
        assert experience.severity
        severity, claims, unit = experience.severity, experience.claims, experience.unit
        developed = {period: amount * severity.factors[period] for period, amount in severity.amounts.items()}
        ultimate = name_years(scope, "severity", developed, "ultimate severity", DOLLARS, is_rounded=False)
        losses = {period: claims[period] * each for period, each in ultimate.items()}
        losses = losses if unit == 1 else {period: amount / unit for period, amount in losses.items()}
        in_dollars = "" if unit == 1 else ", in dollars"
        working = [
            Working("to_date", f"Severity to date{in_dollars}", severity.amounts),
            Working("factor", "Factor to ultimate", severity.factors),
            Working("severity", f"Ultimate severity{in_dollars}", ultimate, has_formula=True),
            Working("claims", "Ultimate claims", claims),
        ]
        if not experience.emerged.periods:
            return working, losses
        named = name_years(scope, "losses", losses, "ultimate losses", DOLLARS)
        working.append(Working("losses", "Ultimate losses", named, has_formula=True))
        return working, added_into_years(named, experience.emerged.amounts)
