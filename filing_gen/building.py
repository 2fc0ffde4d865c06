"""Build a filing: calculate it, and write its PDF, workbook and figures.json."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from filing_gen.calculation import Calculation, calculate, load
from filing_gen.inputs import InputError
from filing_gen.inputs.layers import FILING_FILE
from filing_gen.render.figures_json import write_figures_json
from filing_gen.render.html.environment import Templates


@dataclass(frozen=True)
class Build:
    calculation: Calculation
    folder: Path
    files: tuple[Path, ...]


def find_filings(path: Path) -> list[Path]:
    """The filing at `path`, or all those below it."""
    found = [path] if (path / FILING_FILE).is_file() else sorted(file.parent for file in path.rglob(FILING_FILE))
    if not found:
        raise InputError(f"{path} holds no filing: there is no {FILING_FILE} in it or below it.")
    return found


def build(folder: str | Path, output: str | Path = "output", overrides: Mapping[str, object] | None = None) -> Build:
    """Write the filing's outputs to <output>/<state>/<filing folder>/."""
    from filing_gen.render.pdf import write_pdf
    from filing_gen.render.workbook import write_workbook

    calculation = calculate(load(folder, overrides))
    filing, outline = calculation.filing, calculation.outline
    stem = re.sub(r"[^\w.-]+", "-", f"{filing.settings.state}-{filing.folder.name}")
    outputs = {
        f"{stem}.pdf": write_pdf(outline, Templates()),
        f"{stem}.xlsx": write_workbook(outline, filing.setting_figures, calculation.checks),
        "figures.json": write_figures_json(calculation.figures),
    }
    target = Path(output) / filing.settings.state / filing.folder.name
    target.mkdir(parents=True, exist_ok=True)
    for name, content in outputs.items():
        (target / name).write_bytes(content)
    return Build(calculation, target, tuple(target / name for name in outputs))
