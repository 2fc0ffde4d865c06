"""What the cover letter's settings mean for the rest of the filing."""

from collections.abc import Iterator

from filing_gen.figures import Finding, Source
from filing_gen.inputs import FilingSettings


def manual_edition(settings: FilingSettings, own: str = "") -> str:
    """What every sheet of the manual says of itself. A date that is only proposed is not called effective.

    `own` is the edition that a rating manual names for itself.
    """
    dated = settings.letter.edition_for(settings.effective_date or settings.trend_date)
    edition = f"Edition {settings.letter.edition or own or dated}"
    if settings.effective_date is None:
        return edition
    is_settled = settings.status in ("approved", "to be implemented")
    edition += f" · {'Effective' if is_settled else 'Proposed effective'} {settings.effective_date}"
    return f"{edition}, renewals {settings.renewal_date}" if settings.renewal_date else edition


def letter_warnings(settings: FilingSettings) -> Iterator[Finding]:
    """A warning if a real filing would go out with a blank for the actuary who makes the acknowledgment."""
    is_named = any(signer.name.strip() for signer in settings.filer.signers)
    if settings.status != "draft" and not settings.sample and settings.letter.has("acknowledgment") and not is_named:
        yield (
            Finding.warning(
                f"The filing is past draft (status: {settings.status}), but names no actuary for the acknowledgment of "
                "qualifications. Give filer.signers.",
                code="no-actuary-named",
                about=Source(key="filer.signers"),
                values=[settings.status],
            )
        )
