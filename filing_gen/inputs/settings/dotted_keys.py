"""A filing's settings by their dotted keys, for comparing two filings."""

from collections.abc import Iterator
from decimal import Decimal

from pydantic import BaseModel

from filing_gen.figures import Figure

_LOCATIONS = ("amends", "shared_data", "templates", "started_from", "confirmed")
_DOCUMENT = (
    "bureau_standing",
    "confidential",
    "date",
    "earlier_changes",
    "effective_date",
    "filer",
    "filing_id",
    "forms",
    "future_revisions",
    "investment_income",
    "last_change",
    "letter",
    "pages",
    "renewal_date",
    "requirements",
    "sample",
    "state_name",
    "status",
    "submission",
    "synthetic",
    "what_if",
)
_REQUEST = ("amendment.reason", "amendment.requested_by")


def flat_settings(settings: BaseModel) -> dict[str, Figure | str]:
    """The settings by dotted key, defaults included, but without objections or where anything is kept."""
    return {key: value for key, value in _flatten(settings, "") if is_compared(key)}


def is_compared(key: str) -> bool:
    """Whether two filings are compared in a setting. They are not in their objections, or in where anything is kept."""
    is_mark = key.startswith("selections.") and key.endswith(".amended")
    return key.partition(".")[0] not in (*_LOCATIONS, "objections") and not is_mark


def setting_value(setting: Figure | str | None) -> Decimal | str | None:
    """A setting as it is compared, whichever way it was written."""
    return setting.value if isinstance(setting, Figure) else setting


def describes_the_document(key: str) -> bool:
    """Whether a setting only says who files, when and why, and so can move no figure."""
    is_reason = key.startswith("selections.") and key.endswith(".reason")
    return key.partition(".")[0] in (*_DOCUMENT, *_LOCATIONS) or key in _REQUEST or is_reason


def _flatten(value: object, key: str) -> Iterator[tuple[str, Figure | str]]:
    if isinstance(value, BaseModel):
        value = {info.alias or name: getattr(value, name) for name, info in type(value).model_fields.items()}
    if isinstance(value, dict | list | tuple):
        for part, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _flatten(item, f"{key}.{part}" if key else str(part))
    elif isinstance(value, bool):
        yield key, str(value).lower()
    elif value not in (None, ""):
        yield key, value if isinstance(value, Figure) else str(value)
