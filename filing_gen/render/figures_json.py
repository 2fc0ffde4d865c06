"""figures.json: every figure by id."""

import json
from collections.abc import Mapping

from filing_gen.figures import Figure

FORMAT_VERSION = 1


def write_figures_json(figures: Mapping[str, Figure]) -> bytes:
    """One figure a line, so that a plain text comparison of two builds is readable."""
    lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(_entry(f), ensure_ascii=False)}" for key, f in figures.items())
    return f'{{"format": {FORMAT_VERSION}, "figures": {{\n{lines}\n}}}}\n'.encode()


def _entry(figure: Figure) -> dict[str, str]:
    entry = {"value": f"{figure.value:f}", "origin": figure.origin.value, "label": figure.label, "printed": str(figure)}
    if figure.source:
        entry["source"] = str(figure.source)
    if figure.note:
        entry["note"] = figure.note
    return entry
