"""What the bundled samples hold, to recognize it in a user's filing."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from filing_gen.inputs.bundled import sample_folders
from filing_gen.inputs.draft import copy_table
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.files.yaml_text import read_yaml
from filing_gen.inputs.fingerprints import given_settings, setting_fingerprint, table_fingerprint
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.settings.layers import FILING_FILE, file_name, read_layers
from filing_gen.inputs.tables.table_files import read_table


@dataclass(frozen=True)
class Sample:
    """A bundled sample. `written` is its filing.yaml. Shared settings go by fingerprint, and tables by name."""

    written: Mapping[str, Any]
    shared_settings: Mapping[str, str]
    own_tables: Mapping[str, Path]
    shared_tables: Mapping[str, Path]

    def table_fingerprint(self, name: str, spec: TableSpec | None) -> str:
        """The fingerprint of one of the sample's tables, or empty if it has no such table."""
        if path := self.own_tables.get(name) or self.shared_tables.get(name):
            with suppress(InputError):
                return table_fingerprint(name, copy_table(read_table(path, name, spec)))
        return ""


@cache
def samples_of(line: str) -> tuple[Sample, ...]:
    """The line's samples, without their amendments."""
    paths = (path for root in sample_folders() for path in sorted(root.glob(f"*/*/{FILING_FILE}")))
    # Parsing each sample's settings would cost every filing more than this search of their text.
    likely = (path for path in paths if line in path.read_text(encoding="utf-8"))
    return tuple(_sample(path.parent) for path in likely if _is_original(read_yaml(path, file_name(path)), line))


def _is_original(written: Mapping[str, Any], line: str) -> bool:
    return written.get("line") == line and not written.get("amends")


def _sample(folder: Path) -> Sample:
    *shared, own = read_layers(folder)
    return Sample(
        written=own.settings,
        shared_settings={k: setting_fingerprint(k, v) for layer in shared for k, v in given_settings(layer.settings)},
        own_tables={path.stem: path for path in folder.glob("*.csv")},
        shared_tables={path.stem: path for layer in shared for path in layer.folder.glob("*.csv")},
    )


def is_sample(folder: Path) -> bool:
    """Whether a folder is one of the bundled ones."""
    return any(folder.is_relative_to(root) for root in sample_folders())
