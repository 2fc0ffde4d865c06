"""A batch's headline changes, warnings and failures, as tables and as a workbook."""

from collections.abc import Sequence

from filing_gen.document import Cell, Table

from .report import BuildResult


def summary_table(outcomes: Sequence[BuildResult], brief: bool = False) -> Table:
    """A table with a row for each filing. A `brief` one fits a terminal."""
    rows: list[list[Cell]] = []
    for outcome in outcomes:
        if report := outcome.report:
            count = len(report.warnings)
            result = f"Built, with {count} {'warnings' if count > 1 else 'warning'}" if count else "Built"
            rows.append(
                [report.state, outcome.source.resolve().name, report.line, report.status, report.change, result]
            )
        else:
            rows.append(["", outcome.source.as_posix(), "", "", None, "Failed"])
    labels = "State", "Filing", "Line", "Status", "Statewide change", "Result"
    shown = (0, 1, 4, 5) if brief else range(len(labels))
    return Table([labels[at] for at in shown], [[row[at] for at in shown] for row in rows], "Filings", stub=2)


def write_summary(outcomes: Sequence[BuildResult]) -> bytes:
    """The content of summary.xlsx."""
    from filing_gen.render.workbook.listing import write_listing

    changes: list[list[Cell]] = []
    messages: list[list[Cell]] = []
    for outcome in outcomes:
        messages += [["", outcome.source.as_posix(), "Failure", line, ""] for line in outcome.problem.splitlines()]
    for outcome in outcomes:
        if report := outcome.report:
            filing = [report.state, outcome.source.resolve().name]
            changes += [[*filing, *row.cells[:2], row.cells[-1]] for row in report.headline.rows]
            messages += [[*filing, "Warning", found.message, found.confirm] for found in report.findings]
    return write_listing(
        [
            summary_table(outcomes),
            Table(["State", "Filing", "Coverage", "As filed", "With any amendment"], changes, "Coverages", stub=3),
            Table(["State", "Filing", "Kind", "Message", "To confirm it"], messages, "Failures and warnings", stub=4),
        ]
    )
