"""How a coverage is known in tables that hold them all, and which of its tables the extracts can give."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from filing_gen.figures import slug
from filing_gen.inputs import TableSpec
from filing_gen.inputs.filed_coverages import labels_of
from filing_gen.inputs.schema import FromExtracts, heading_key
from filing_gen.inputs.tables.extracts.headings import CLAIMS, CLOSED, PAID, REPORTED

_NEED_CLOSED = ("diagnostics", "case_trend", "ultimate_counts")


def with_shared_sources(specs: Iterable[TableSpec], written: Mapping[str, Any]) -> Iterator[TableSpec]:
    """A filing's tables, each with its coverage's labels and its way of being drawn from the extracts."""
    coverages, called, drawn = _at(written, "coverages"), dict[str, str](), dict[str, FromExtracts]()
    named = coverages if isinstance(coverages, Mapping) and coverages else {"": {}}
    for key, own in named.items():
        labels = tuple(heading_key(label) for label in labels_of(key, own) if label)
        called |= dict.fromkeys(labels, slug(key))
        for name, source in _sources(written, own).items() if "extracts" in written else ():
            drawn[f"{slug(key)}_{name}" if key else name] = replace(source, coverage=labels)
    for spec in specs:
        yield replace(spec, called=called, from_extracts=drawn.get(spec.names))


def _sources(written: Mapping[str, Any], coverage: object) -> dict[str, FromExtracts]:
    """How each of a coverage's tables is drawn, by its name without the coverage's key."""
    parts = _at(coverage, "parts") or _at(written, "parts")
    parts = parts if isinstance(parts, Mapping) else {}
    is_paid = (_at(coverage, "development", "losses") or _at(written, "development", "losses")) == "paid"
    losses = PAID if is_paid else REPORTED
    uses_closed = any("closed" in str(_at(group, "development", "ultimate_counts")) for group in (coverage, written))
    sources = {
        "experience": FromExtracts(
            "experience", "" if parts else losses, is_needed=True, may_give_claims=not uses_closed
        ),
        "loss_triangle": FromExtracts("triangle", losses, is_needed=True),
        "count_triangle": FromExtracts("triangle", CLAIMS),
        "loss_trend": FromExtracts("loss_trend", losses),
        "premium_trend": FromExtracts("premium_trend"),
    }
    if not is_paid:
        sources["paid_triangle"] = FromExtracts("triangle", PAID)
    # Closed claims bring the diagnostics with them, so they are drawn only for a setting that needs them.
    if any(_at(group, "development", key) for group in (coverage, written) for key in _NEED_CLOSED):
        sources["closed_count_triangle"] = FromExtracts("triangle", CLOSED)
    return sources | {f"{slug(part)}_loss_triangle": FromExtracts("triangle", part) for part in parts}


def _at(settings: object, *path: str) -> object:
    for key in path:
        settings = settings.get(key) if isinstance(settings, Mapping) else None
    return settings
