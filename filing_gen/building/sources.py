"""A digest of everything that a build reads, under which its outputs are cached."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.bundled import sample_folders, template_folders
from filing_gen.inputs.other_filings import adopted_layers, amendments_beside
from filing_gen.inputs.settings.layers import Layer
from filing_gen.render.cache import digest, files_below, files_digest
from filing_gen.render.versions import software_digest


def sources_digest(filing: Filing[FilingSettings], overrides: Mapping[str, object], templates: Sequence[Path]) -> str:
    """A digest of the files' content. Their times would not do: a copy or a quick second save can keep them."""
    adopted = adopted_layers(filing.layers, filing.written)
    folders = [*_source_files(filing.layers, templates), *((layer.folder, files_in(layer.folder)) for layer in adopted)]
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
