"""The rules by which a policy's premium follows from its rates, as the rate pages state them."""

from filing_gen.document import Cell, Redline
from filing_gen.figures import DOLLARS, PERCENT, Scope

from .settings import BookSettings

ROUNDING_RULE = (
    "A risk's premium is its rate times its exposure and any rating factors, rounded to the dollar. "
    "Half a dollar is rounded up."
)


def note_rules_without_book(scope: Scope, settings: BookSettings) -> None:
    """Name the values that only the rate pages use, and warn that the change does not allow for a minimum premium."""
    at = scope("rate_page", "Rate pages")
    for key, bound in (("cap", settings.renewal_limit.cap), ("floor", settings.renewal_limit.floor)):
        if bound:
            at.put(f"renewal_{key}", bound, f"{key} at renewal", PERCENT)
    if settings.minimum_premium:
        was, now = settings.minimum_premium.both
        at.put("current_minimum", was, "current minimum premium", DOLLARS)
        at.put("proposed_minimum", now, "proposed minimum premium", DOLLARS)
        scope.warn(
            "the rate pages state the minimum premium, but the changes and any limits do not allow for it. "
            "It takes a book to measure its effect.",
            code="minimum-not-measured",
            source=was.source,
            values=[was, now],
        )


def policy_values(settings: BookSettings) -> list[list[Cell]]:
    """A row for the minimum premium and for each limit at renewal, as far as the filing has them."""
    rows: list[list[Cell]] = []
    if settings.minimum_premium:
        was, now = settings.minimum_premium.both
        rows.append(["Minimum premium for a policy, in dollars", Redline(now, was, ("Current", "Proposed"))])
    for label, bound in (("increase", settings.renewal_limit.cap), ("decrease", settings.renewal_limit.floor)):
        if bound:
            rows.append([f"Largest {label} for a policy at one renewal", bound])
    return rows


def policy_rules(settings: BookSettings, charge: str = "") -> list[str]:
    """How those values apply. `charge` names what is added to each policy, if anything is."""
    rules, limit = [], settings.renewal_limit
    if settings.minimum_premium or charge:
        plus = f", plus the {charge}" if charge else ""
        least = ", and at least the minimum premium" if settings.minimum_premium else ""
        rules.append(f"A policy's premium is the sum for its risks{plus}{least}.")
    if limit.cap or limit.floor:
        prevails = ", and prevails over the minimum premium" if settings.minimum_premium else ""
        rules.append(
            "The limit at renewal applies to the change from the premium last paid, until the policy reaches its full "
            f"premium. It is rounded to the dollar toward that last premium{prevails}."
        )
    return rules
