"""What release adf38f2 stored: its sample folders and templates, and the results that it gave for them.

The results are our own output, so they guard against change and prove nothing right. tests/golden does that.
"""

import json
import lzma
import tarfile
from functools import cache
from pathlib import Path

from ruamel.yaml import YAML

HERE = Path(__file__).parent
SAMPLES = ["MT/CA-2018-BRLA1", "MT/CF-2020-RLA1", "MT/GL-2020-BGL1", "SC/CA-2021-RZRLC", "SC/CA-2021-RZRLC-A1"]


def unpack(folder):
    """Writes states/ and templates/ into the folder."""
    with tarfile.open(HERE / "format-1.tar.xz") as archive:
        # Debian 12's Python has no filters.
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    return folder


@cache
def results():
    """By sample: `figures` (values by id), `pages` (exhibit numbers by key) and `warnings`."""
    return json.loads(lzma.decompress((HERE / "format-1-results.json.xz").read_bytes()))


def corrections(name):
    """The right value of each figure that the release had wrong. Every entry must give its reason."""
    entries = [e for path in sorted(HERE.glob("corrections*.yaml")) for e in YAML(typ="base").load(path) or []]
    assert all(entry["reason"] for entry in entries)
    return {id: value for entry in entries if entry["sample"] == name for id, value in entry["figures"].items()}
