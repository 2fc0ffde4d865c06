"""The coverages that a state files, where shared settings name some that it does not write."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from filing_gen.figures import Finding

from .errors import InputError
from .files.yaml_text import source_of
from .schema import TableSpec, heading_key
from .settings.forms import form_files
from .settings.layers import Layer
from .settings.states_row import StatesRow
from .tables.finder import STATES
from .tables.table_files import TableFiles

COVERAGES = "coverages"


def of_filed_coverages(
    layers: Sequence[Layer], written: dict[str, Any], specs_of: Callable[[Mapping[str, Any]], Sequence[TableSpec]]
) -> tuple[dict[str, Any], TableFiles]:
    """A filing's settings and its tables, without any coverage of which the shared data has only other states' rows."""
    files = _files(layers, written, specs_of(written))
    coverages = written.get(COVERAGES)
    if not isinstance(coverages, dict) or not any(layer.is_shared for layer in layers):
        return written, files
    lacking = _lacking(layers, coverages, files)
    if lacking and len(lacking) < len(coverages):
        written = written | {COVERAGES: {key: group for key, group in coverages.items() if key not in lacking}}
        files = _files(layers, written, specs_of(written))
        files.doubts += [_not_filed(key, files.state[0]) for key in lacking]
    return _without_idle_selections(layers, written), files


def _lacking(layers: Sequence[Layer], coverages: Iterable[str], files: TableFiles) -> list[str]:
    """The coverages that the state has no rows of. One that its own settings name is meant to be there."""
    own = {key for layer in layers if not layer.is_shared for key in layer.group(COVERAGES)}
    with suppress(InputError):  # The tables' problems are reported with the rest.
        return [key for key in coverages if key not in own and _is_lacking(files, key)]
    return []


def _without_idle_selections(layers: Sequence[Layer], written: dict[str, Any]) -> dict[str, Any]:
    """The settings without what shared data selects for a coverage that is not filed."""
    unfiled = tuple(f"{key}." for layer in layers for key in layer.group(COVERAGES) if key not in written[COVERAGES])
    idle = {id for layer in layers if layer.is_shared for id in layer.group("selections") if id.startswith(unfiled)}
    if not (idle and isinstance(selections := written.get("selections"), dict)):
        return written
    return written | {"selections": {id: given for id, given in selections.items() if id not in idle}}


def labels_of(key: str, coverage: object) -> Iterator[str]:
    """What may stand for a coverage in a table, from its settings as written: its key, its name and its codes."""
    yield key
    for setting in ("name", "codes") if isinstance(coverage, Mapping) else ():
        given = coverage.get(setting) if isinstance(coverage, Mapping) else None
        yield from (text for text in (given if isinstance(given, list) else [given]) if isinstance(text, str))


def _files(layers: Sequence[Layer], written: dict[str, Any], specs: Sequence[TableSpec]) -> TableFiles:
    files = TableFiles([layer.folder for layer in layers], specs, written)
    if any(isinstance(layer, StatesRow) for layer in layers):
        files.not_tables.add(STATES)
    files.not_tables |= set(form_files(layer.group("forms") for layer in (*layers, Layer(layers[-1].folder, written))))
    filed = written.get(COVERAGES) or ()
    named = [(key, group) for layer in layers for key, group in layer.group(COVERAGES).items() if key not in filed]
    files.holdings.unfiled = {heading_key(label) for key, group in named for label in labels_of(key, group)}
    return files


def _is_lacking(files: TableFiles, key: str) -> bool:
    """Whether a coverage has neither experience nor losses in this state, though it has experience in another."""
    experience = f"{key}_experience"
    has_own = experience in files.places or f"{key}_loss_triangle" in files.places
    return not has_own and experience in files.specs and bool(files.state and files.states_with(experience))


def _not_filed(key: str, state: str) -> Finding:
    text = (
        f"the shared data has no rows of {state} for the coverage {key}, so it is not filed. If that is right, say no "
        f"under coverages.{key} in the table {STATES}."
    )
    return Finding.warning(text, code="coverage-not-filed", source=source_of(key), values=[key])
