"""A filing, calculated: every figure by id, and the circular's outline."""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filing_gen.document import Outline, Table
from filing_gen.figures import Check, Figure, Ledger, Origin, Scope
from filing_gen.inputs import Filing, FilingSettings, InputError, read_folder
from filing_gen.lines.assembly import assemble, headline_table
from filing_gen.lines.line import Line, find_line
from filing_gen.lines.revision import Revision


@dataclass(frozen=True)
class Calculation:
    filing: Filing[FilingSettings]
    figures: Mapping[str, Figure]
    outline: Outline
    headline: Table
    warnings: Sequence[str]
    checks: Sequence[Check]
    revision: Revision[Any]


def load(folder: str | Path, overrides: Mapping[str, object] | None = None) -> Filing[FilingSettings]:
    """Read a filing's folder. `overrides` replaces settings by their dotted keys, as --set does."""
    written = read_folder(Path(folder), overrides)
    return written.validate(find_line(written.line).settings)


def calculate(filing: Filing[FilingSettings] | str | Path) -> Calculation:
    if not isinstance(filing, Filing):
        filing = load(filing)
    line = find_line(filing.settings.line)
    _check_limits(filing, line)
    ledger = Ledger(dict(filing.setting_figures))
    circular = line.prepare(filing, Scope(ledger, filing.selections))
    _check_selections(filing, ledger.figures)
    outline = assemble(filing, line, circular, ledger.figures)
    headline = headline_table(circular.revision)
    return Calculation(filing, ledger.figures, outline, headline, ledger.warnings, ledger.checks, circular.revision)


def _check_limits(filing: Filing[FilingSettings], line: Line[Any]) -> None:
    if amendment := filing.settings.amendment:
        for level, limit in (("territory", amendment.limits.territory), ("class", amendment.limits.classes)):
            if limit and level not in line.limit_levels:
                raise InputError(f"amendment.limits.{level}: this line has no changes by {level} to limit")


def _check_selections(filing: Filing[FilingSettings], figures: Mapping[str, Figure]) -> None:
    """A selection that took no effect would leave the actuary believing that it had."""
    problems = []
    for key, selection in filing.selections.items():
        if key not in figures:
            near = difflib.get_close_matches(key, figures, n=3)
            hint = f" Did you mean {' or '.join(near)}?" if near else ""
            problems.append(f"{selection.source}: selections: no figure has the id {key}.{hint}")
        elif figures[key].origin is not Origin.SELECTED:
            problems.append(f"{selection.source}: selections: {key} is a setting; change it where it is set.")
    if problems:
        raise InputError(*problems)
