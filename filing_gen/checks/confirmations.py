"""The warnings that a filing has confirmed, by listing their `confirm` texts under `confirmed`."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from filing_gen.figures import Finding
from filing_gen.figures.findings import MARK_LENGTH
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.settings.layers import FILING_FILE

FLOOD = 20
"""Above this many warnings of one kind, one text confirms them all."""
HOW_TO_CONFIRM = f"If a warning is true and meant, list the text in its [brackets] under confirmed in {FILING_FILE}."
_CONFIRMATION = re.compile(rf".+-[0-9a-f]{{{MARK_LENGTH}}}")


def is_confirmation(entry: str) -> bool:
    """Whether an entry under `confirmed` is a warning's text, and not the name of a setting or a table."""
    return bool(_CONFIRMATION.fullmatch(entry))


def unconfirmed(filing: Filing[FilingSettings], warnings: Iterable[Finding]) -> list[Finding]:
    """The warnings that still stand. An amendment keeps the confirmations of the filing that it amends."""
    confirmed = set(filing.settings.confirmed)
    for layer in filing.layers:
        confirmed.update(_listed(layer.settings.get("confirmed")))
    return [found for found in _with_floods(warnings) if confirmed.isdisjoint([found.confirm, found.confirm_all])]


def spent_confirmations(filing: Filing[FilingSettings], warnings: Iterable[Finding]) -> list[str]:
    """The confirmations in a filing's own file that match none of its warnings, whether confirmed or not."""
    matched = {text for found in _with_floods(warnings) for text in (found.confirm, found.confirm_all)}
    own = _listed(filing.layers[-1].settings.get("confirmed"))
    return [entry for entry in own if is_confirmation(entry) and entry not in matched]


def warning_lines(warnings: Sequence[Finding]) -> list[str]:
    """A line for each warning, with the text that confirms it. A flood of one kind is cut short, and counted."""
    counts, seen, lines = Counter(warning.code for warning in warnings), Counter[str](), []
    for warning in warnings:
        seen[warning.code] += 1
        if seen[warning.code] <= FLOOD:
            lines.append(f"{warning.message} [{warning.confirm}]")
        elif seen[warning.code] == FLOOD + 1:
            count = counts[warning.code]
            lines.append(
                f"And {count - FLOOD:,} more of the kind {warning.code}, which check --json lists. "
                f"This confirms all {count:,}: [{warning.confirm_all}]"
            )
    return lines


def _listed(written: object) -> list[str]:
    entries = written if isinstance(written, list) else [written]
    return [entry for entry in entries if isinstance(entry, str)]


def _with_floods(warnings: Iterable[Finding]) -> list[Finding]:
    """The warnings, with `confirm_all` set on those of any kind that has too many to confirm one by one."""
    warnings = list(warnings)
    marks: dict[str, list[str]] = {}
    for warning in warnings:
        marks.setdefault(warning.code, []).append(warning.mark)
    for_all = {
        code: Finding.warning("", code=f"every-{code}", values=sorted(own)).confirm
        for code, own in marks.items()
        if len(own) > FLOOD
    }
    return [replace(warning, confirm_all=for_all.get(warning.code)) for warning in warnings]
