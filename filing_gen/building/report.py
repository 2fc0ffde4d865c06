"""What a build has to say about a filing, in a form that can be cached or sent between processes."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any, Self

from pydantic import TypeAdapter

from filing_gen.calculation import Calculation
from filing_gen.document import Cell, Kind, Row, Table, cell_text
from filing_gen.figures import Figure, Finding, Format, Severity, Source

from .results import FilingResults, results_of


@dataclass(frozen=True)
class Report:
    """A built filing's headline changes and warnings.

    The figures here have their values and formats, but not their derivations.
    """

    state: str
    filing_id: str
    line: str
    status: str
    change: Figure
    headline: Table
    warnings: Sequence[str]
    has_manual: bool
    findings: Sequence[Finding] = ()
    """The `warnings`, each with its code, its source and the text that confirms it."""
    results: FilingResults | None = None

    def with_warnings(self, more: Sequence[Finding]) -> Self:
        """The same report, with warnings that arose after the calculation."""
        findings = [*self.findings, *more]
        return replace(self, findings=findings, warnings=[finding.message for finding in findings])

    @classmethod
    def decode(cls, encoded: bytes) -> Self:
        """The report that `encode_report` wrote."""
        fields = json.loads(encoded)
        columns, rows = fields.pop("columns"), fields.pop("rows")
        headline = Table(columns, [Row([_cell(cell) for cell in cells], style) for style, cells in rows])
        findings = [_finding(plain) for plain in fields.pop("findings")]
        fields["results"] = _results_reader().validate_python(fields["results"])
        report = cls(**fields | {"change": _cell(fields["change"]), "headline": headline, "warnings": []})
        return report.with_warnings(findings)


@dataclass(frozen=True)
class BuildResult:
    """How one filing of a batch fared: its report and output folder, or else its problem.

    One that another filing of the batch amends is not the latest, and is counted in no total.
    """

    source: Path
    report: Report | None = None
    folder: Path | None = None
    out_of_date: tuple[Path, ...] = ()
    problem: str = ""
    state: str = ""
    is_latest: bool = True


def report_of(calculation: Calculation) -> Report:
    """A calculation's report, which keeps none of its other figures in memory."""
    return Report.decode(encode_report(calculation))


def encode_report(calculation: Calculation) -> bytes:
    """A calculation's report as JSON, for the cache."""
    identity, headline = calculation.outline.identity, calculation.headline
    fields = {
        "state": identity.state,
        "filing_id": identity.filing_id,
        "line": identity.line,
        "status": identity.status,
        "change": _plain(calculation.revision.final.statewide_change),
        "columns": [" ".join([*column.under, column.label]) for column in headline.columns],
        "rows": [(row.style, [_plain(cell) for cell in row.cells]) for row in headline.rows],
        "findings": [asdict(finding) for finding in calculation.findings],
        "has_manual": any(page.kind is Kind.MANUAL for page in calculation.outline.pages.values()),
        "results": asdict(results_of(calculation)),
    }
    return json.dumps(fields, default=str).encode()


@cache
def _results_reader() -> TypeAdapter[FilingResults]:
    return TypeAdapter(FilingResults)


def _plain(cell: Cell) -> object:
    return [str(cell.value), asdict(cell.format)] if isinstance(cell, Figure) and cell.format else cell_text(cell)


def _finding(plain: dict[str, Any]) -> Finding:
    severity, source = Severity(plain.pop("severity")), plain.pop("source")
    return Finding(severity=severity, source=Source(**source) if source else None, **plain)


def _cell(plain: Any) -> Cell:
    return plain if isinstance(plain, str) else Figure(Decimal(plain[0]), format=Format(**plain[1]))
