"""What a reviewer would query in settings that have no problems: an unusual value, or one that does nothing."""

from collections.abc import Iterable, Iterator
from typing import Any

from filing_gen.figures import Figure, Finding, walk
from filing_gen.inputs.filing import Filing
from filing_gen.inputs.fingerprints import given_settings, setting_fingerprint
from filing_gen.inputs.settings.common import FilingSettings, Settings
from filing_gen.inputs.settings.fields import meaning_at
from filing_gen.inputs.settings.layers import SHARED_FILE
from filing_gen.inputs.settings.marks import Mark
from filing_gen.inputs.tables.outliers import are_far_apart

from .sample_filings import samples_of


def range_warnings(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """A warning for each number that is outside the usual range of its kind, or far from its twin."""
    for name, figure in filing.setting_figures.items():
        key = name.removeprefix("settings.")
        meaning = meaning_at(type(filing.settings), key.split("."))
        twin = f"{key.rpartition('.')[0]}.{meaning.near}".lstrip(".")
        if (other := filing.setting_figures.get(f"settings.{twin}")) and are_far_apart(figure.value, other.value):
            yield Finding.warning(
                f"{key} is {figure}, far from {twin}, {other}.",
                code="far-from-twin",
                source=figure.source,
                values=[figure, other],
            )
        if (measure := meaning.measure) and not measure.expects(figure.value):
            text = str(_written_at(filing.written, key) or figure)
            yield Finding.warning(
                f"{key} is {measure.doubt(text, figure.value)}",
                code="unusual-setting",
                source=figure.source,
                values=[figure],
            )


def unused_setting_warnings(filing: Filing[FilingSettings], results: Iterable[Figure]) -> Iterator[Finding]:
    """A warning for each setting that the user gave in vain. `results` are all that the filing has calculated."""
    given = dict(given_settings(filing.written))
    used = set(walk(results))
    unread: dict[str, str] = {}
    for name, figure in filing.setting_figures.items():
        key = name.removeprefix("settings.")
        if figure not in used and _is_calculated_with(filing, key):
            # A list is given as one setting, and is in use if any of it is.
            listed = key.rpartition(".")[0]
            items = [f for other, f in filing.setting_figures.items() if other.startswith(f"settings.{listed}.")]
            if key in given:
                unread[key] = ""
            elif listed in given and used.isdisjoint(items):
                unread[listed] = ""
    for key, reason in (unread | dict(_unused_options(filing.settings, ""))).items():
        if key in given and _is_users_own(filing, key, given[key]):
            because = reason or "no method in use reads it, given the filing's other settings and tables"
            yield Finding.warning(
                f"{key} has no effect: {because}.",
                code="unused-setting",
                source=_source(given[key]),
                values=[setting_fingerprint(key, given[key])],
            )


def _is_calculated_with(filing: Filing[FilingSettings], key: str) -> bool:
    meaning = meaning_at(type(filing.settings), key.split("."))
    return meaning.measure is not None and Mark.PRINTED not in meaning.marks


def _is_users_own(filing: Filing[FilingSettings], key: str, value: Any) -> bool:
    """Whether a setting is not from a multistate review, which may well hold more than one state needs."""
    if (source := _source(value)) and source.file.endswith(f"/{SHARED_FILE}"):
        return False
    fingerprint = setting_fingerprint(key, value)
    return not any(sample.shared_settings.get(key) == fingerprint for sample in samples_of(filing.settings.line))


def _source(value: Any) -> Any:
    return getattr(value[0] if isinstance(value, list) and value else value, "source", None)


def _unused_options(value: object, within: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, Settings):
        yield from ((within + key, reason) for key, reason in value.idle())
        value = {info.alias or name: getattr(value, name) for name, info in type(value).model_fields.items()}
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _unused_options(item, f"{within}{key}.")


def _written_at(written: Any, key: str) -> Any:
    for part in key.split("."):
        if isinstance(written, list):
            written = dict(zip(map(str, range(1, len(written) + 1)), written, strict=True))
        written = written.get(part) if isinstance(written, dict) else None
    return written
