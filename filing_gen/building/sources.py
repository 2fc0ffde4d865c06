"""A digest of everything that a build reads, under which its outputs are cached."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from filing_gen.figures import FilingError
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.bundled import sample_folders, template_folders
from filing_gen.inputs.other_filings import MANUAL_FILE, adopted_layers, amendments_beside, manual_keys, named_folder
from filing_gen.inputs.own_files import find_form
from filing_gen.inputs.pooling.states import pooled_folders
from filing_gen.inputs.settings.layers import Layer
from filing_gen.render.cache import digest, files_below, files_digest
from filing_gen.render.versions import software_digest


def sources_digest(filing: Filing[FilingSettings], overrides: Mapping[str, object], templates: Sequence[Path]) -> str:
    """A digest of the files' content. Their times would not do: a copy or a quick second save can keep them."""
    adopted = adopted_layers(filing.layers, filing.written)
    folders = [*_source_files(filing.layers, templates), *((layer.folder, files_in(layer.folder)) for layer in adopted)]
    folders += [(folder, files_in(folder)) for folder in manual_editions(filing.layers, filing.written)]
    folders += [(folder, files_in(folder)) for folder in pooled_folders(filing.layers, filing.written)]
    forms = (find_form(filing, form.file_for(filing.settings.state)) for form in filing.settings.forms.values())
    folders += [(path.parent, [path]) for path in forms if path]
    return digest(
        software_digest(),
        repr(list(overrides.items())),
        # The settings have been read already, and the files may have changed since.
        json.dumps([layer.settings for layer in filing.layers]),
        filing.logo,
        repr([amendments_beside(layer.folder) for layer in adopted if not layer.is_shared]),
        *(str(folder) for folder, _ in folders),
        *(files_digest(folder, files) for folder, files in folders),
        # A filing is warned of what it still has from a sample.
        *(files_digest(folder, files_below(folder)) for folder in sample_folders()),
    )


def manual_editions(layers: Sequence[Layer], written: Mapping[str, Any] | None = None) -> list[Path]:
    """The folder of each edition of a rating manual that a filing, or an earlier revision of it, reads."""
    found = []
    for settings in (*(layer.settings for layer in layers), written or {}):
        for key in manual_keys(settings):
            from filing_gen.rating.settings import read_editions

            with suppress(FilingError):
                if folder := named_folder(layers, settings, key, MANUAL_FILE):
                    found.append(folder)
                    found += [edition.folder for edition in read_editions(folder)]
    return list(dict.fromkeys(found))


def _source_files(layers: Sequence[Layer], templates: Sequence[Path]) -> Iterator[tuple[Path, Iterable[Path]]]:
    """The files that a build reads, by folder. Tables and settings are directly in theirs, and templates below."""
    for layer in layers:
        yield layer.folder, files_in(layer.folder)
    own = (folder for layer in layers for folder in layer.template_folders)
    for folder in (*templates, *own, *template_folders()):
        yield folder.resolve(), files_below(folder.resolve())


def files_in(folder: Path) -> list[Path]:
    """A folder's files, without those that Excel and editors keep beside an open one."""
    _, _, names = next(os.walk(folder), ("", [], []))
    return [folder / name for name in names if not name.startswith(("~$", "."))]
