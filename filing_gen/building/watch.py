"""Notice when a filing's inputs are saved. Polling works alike on every system, and on network drives."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path

from filing_gen.figures import FilingError
from filing_gen.inputs.bundled import TEMPLATES
from filing_gen.inputs.many_states import find_filings
from filing_gen.inputs.other_filings import adopted_layers
from filing_gen.inputs.pooling.states import pooled_folders
from filing_gen.inputs.settings.forms import Form
from filing_gen.inputs.settings.layers import TEMPLATES_FOLDER, Layer, merge_layers, read_layers
from filing_gen.render.cache import files_below

from .sources import files_in, manual_editions

_SECONDS = 0.25


def saves(paths: Sequence[Path], templates: Sequence[Path] = (), seconds: float = _SECONDS) -> Iterator[list[Path]]:
    """Yields at once, and then the changed files after each save, including one made while the caller was busy."""
    # A mistake in filing.yaml hides the folders that it names, so any that was once known stays watched.
    folders: set[Path] = set()
    trees = set(templates)
    changed: list[Path] = []
    while True:
        for layers in _layers(paths):
            folders.update((layer.folder for layer in layers), manual_editions(layers), _form_folders(layers))
            trees.update(folder for layer in layers for folder in layer.template_folders)
        last = before = _stamps(paths, folders, trees)
        yield changed
        # A save may take several steps, so wait until the files have changed and are still.
        while (now := _stamps(paths, folders, trees)) == before or now != last:
            last = now
            time.sleep(seconds)
        changed = sorted(path for path in before.keys() | now.keys() if before.get(path) != now.get(path))


def _filings(paths: Sequence[Path]) -> list[Path]:
    try:
        return [folder.resolve() for folder in find_filings(*paths)]
    except FilingError:
        return []


def _layers(paths: Sequence[Path]) -> Iterator[list[Layer]]:
    for filing in _filings(paths):
        with suppress(FilingError):
            yield (layers := read_layers(filing))
            yield adopted_layers(layers)
            yield [Layer(folder, {}) for folder in pooled_folders(layers, merge_layers(layers))]


def _form_folders(layers: Sequence[Layer]) -> Iterator[Path]:
    """Where each of the state's forms may be. The settings have not been checked, so they may have any shape."""
    state = next((str(layer.settings["state"]) for layer in reversed(layers) if "state" in layer.settings), "")
    for forms in (layer.settings.get("forms") for layer in layers):
        for form in forms.values() if isinstance(forms, dict) else ():
            if isinstance(form, dict) and isinstance(file := form.get("file"), str):
                name = Form.model_construct(file=file).file_for(state)
                yield from ((layer.folder / name).parent for layer in layers)


def _stamps(paths: Sequence[Path], folders: set[Path], trees: set[Path]) -> dict[Path, tuple[int, int]]:
    folders = {*folders, *_filings(paths)}
    trees = {*trees, *(folder / TEMPLATES_FOLDER for folder in folders), TEMPLATES}
    stamps = {}
    for file in chain(*map(files_in, folders), *map(files_below, trees)):
        with suppress(OSError):
            status = file.stat()
            stamps[file] = status.st_mtime_ns, status.st_size
    return stamps
