"""What a coverage or an amendment loses by overriding a setting, where the actuary may believe that it is kept."""

from collections.abc import Iterator

from filing_gen.figures import Finding
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.settings.inheritance import not_inherited, source_at


def override_warnings(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """A warning for each mapping that leaves out inherited entries, and for each explanation that has lapsed."""
    for heir, lost in not_inherited(filing.settings):
        key = f"{heir}.{lost.name}"
        if lost.entries:
            yield Finding.warning(
                f"{key} replaces the whole of the {lost.name} that it would inherit, and leaves out "
                f"{', '.join(lost.entries)}. Repeat there any that should still apply.",
                code="entries-not-inherited",
                source=source_at(filing.written, key),
                values=[key, set(lost.entries)],
            )
        else:
            yield Finding.warning(
                f"{heir} overrides {', '.join(lost.changed)}, so the {lost.name} that it would inherit is not printed "
                f"for it. Give {key}.",
                code="explanation-lapsed",
                source=source_at(filing.written, heir),
                values=[key, lost.changed],
            )
    for lapsed in filing.lapsed:
        if not lapsed.is_by_option:
            yield Finding.warning(
                f"{lapsed.key} is not printed, since it was written for another {' and '.join(lapsed.changed)}. "
                "Give it again where that is changed.",
                code="explanation-lapsed",
                source=lapsed.source,
                values=[lapsed.key, lapsed.changed],
            )
