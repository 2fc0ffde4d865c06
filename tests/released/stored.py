"""What each release stored: its sample folders and templates, and what it gave for them. `record.py` writes it.

The results are our own output, so they guard against change and prove nothing right. tests/golden does that.
"""

import json
import lzma
import tarfile
from functools import cache
from pathlib import Path

from ruamel.yaml import YAML

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/interface.json.xz"))


def unpack(release, folder):
    """Writes the release's states/ and templates/ into the folder."""
    with tarfile.open(HERE / release / "folders.tar.xz") as archive:
        # Debian 12's Python has no filters.
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    return folder


@cache
def _read(release, name):
    return json.loads(lzma.decompress((HERE / release / f"{name}.json.xz").read_bytes()))


def interface(release):
    """`samples` (their names), `names`, `commands` and `editions` (what the layout templates could read)."""
    return _read(release, "interface")


def results(release, sample):
    """`figures` (values by id), `pages` (exhibit numbers by key), `frames` and `readable` (by templates)."""
    return _read(release, "results")[sample]


def every_sample():
    """Pairs of a release and the name of one of its samples."""
    return [(release, sample) for release in RELEASES for sample in interface(release)["samples"]]


def corrections(release, sample):
    """The right value of each figure that the release had wrong, from the files corrections*.yaml in its folder.

    Each is a list of entries with `sample`, `reason` and `figures` (the right values by id).
    """
    files = sorted((HERE / release).glob("corrections*.yaml"))
    entries = [entry for path in files for entry in YAML(typ="base").load(path) or []]
    assert all(entry["reason"] for entry in entries)
    return {id: value for entry in entries if entry["sample"] == sample for id, value in entry["figures"].items()}
