"""What must be said where an extract does not let catastrophes be taken out of everything alike."""

from collections.abc import Iterator

from filing_gen.figures import Finding, Source

from .coverage import CoverageSums
from .headings import CATASTROPHE_CLAIMS, CATASTROPHES, CLAIMS, CLOSED, PAID, TAKEN_OUT


def basis_warnings(losses: CoverageSums, amount: str) -> Iterator[Finding]:
    """A warning of catastrophe or excess losses that are not known on the basis of the `amount` that is developed."""
    for name, paid in TAKEN_OUT.items():
        if losses.part_of(amount, name) or not (losses.has_any(name) or losses.has_any(paid)):
            continue
        text = (
            f"its {paid.lower()} are not taken out of the reported losses that are developed. Give the column {name}."
        )
        if amount == PAID:
            text = (
                f"its {name.lower()} are taken out of paid losses. If they include case reserves, that takes out too "
                f"much: give the column {paid}. If they are paid, name them so under extracts.losses.columns."
            )
        yield _warning(losses, text, "taken-out-on-other-basis", name)


def claim_warnings(losses: CoverageSums, amount: str) -> Iterator[Finding]:
    """A warning of claims that are counted though their losses are taken out."""
    if not (losses.terms(CLAIMS) and losses.has_any(losses.part_of(amount, CATASTROPHES) or CATASTROPHES)):
        return
    advice = f"Give the column {CATASTROPHE_CLAIMS}."
    if losses.terms(CATASTROPHE_CLAIMS):
        advice = "To leave them out, give a count_triangle without them."
    text = (
        "its catastrophe losses are taken out, but their claims still count toward credibility and the losses per "
        f"claim. {advice}"
    )
    yield _warning(losses, text, "catastrophe-claims-counted", CLAIMS)


def trend_note(losses: CoverageSums, amount: str, basis: str) -> str:
    """What the points of loss trend have of catastrophes, or nothing if the extract has no column for those."""
    if not (losses.terms(CATASTROPHES) or losses.terms(TAKEN_OUT[CATASTROPHES])):
        return ""
    is_calendar = basis == "calendar"
    has_closed = is_calendar and losses.terms(CLOSED)
    are_claims_out = losses.terms(CATASTROPHE_CLAIMS) and not has_closed
    if not losses.part_of(PAID if is_calendar else amount, CATASTROPHES):
        return "The losses include any catastrophes" + (", but the claims do not." if are_claims_out else ".")
    if are_claims_out or not (has_closed or losses.terms(CLAIMS)):
        return "Any catastrophes are left out."
    return "Any catastrophes are left out of the losses, but not of the claims."


def _warning(losses: CoverageSums, text: str, code: str, name: str) -> Finding:
    source = Source(losses.extract.file)
    return Finding.warning(f"for {losses.label}, {text}", code=code, source=source, values=[losses.segments[0], name])
