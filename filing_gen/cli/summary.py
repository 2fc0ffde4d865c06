"""`filing-gen summary`."""

from pathlib import Path

import click

from filing_gen.building.summary import Summary, summarize
from filing_gen.building.summary.tables import brief_table

from . import BAD_INPUT
from .common import (
    FOLDER,
    output_option,
    print_findings,
    print_how_to_confirm,
    print_table,
    print_warnings,
    set_option,
    shown_progress,
    since_option,
    state_option,
)


@click.command("summary")
@click.argument("folder", type=FOLDER)
@output_option("Write summary.pdf and summary.xlsx to this folder.")
@state_option
@since_option
@set_option
def command(folder: Path, output: Path, states: tuple[str, ...], since: Path | None, overrides: dict[str, str]) -> None:
    """Summarize a folder of states, without building their filings.

    Each state counts once, as last amended. The summary has the premium and the indicated, filed and approved changes
    by state and coverage, their totals, a map, and each filing's status and open warnings.

    \b
    Examples:
      filing-gen summary review
      filing-gen summary review-2027 --since review
    """
    with shown_progress("Calculating") as ended:
        summary = summarize(folder, overrides, states=states, since=since, progress=ended)
    files = summary.write(output)
    print_summary(summary, folder)
    click.echo(f"Wrote {' and '.join(map(str, files))}.")
    if summary.failures:
        click.get_current_context().exit(BAD_INPUT)


def print_summary(summary: Summary, folder: Path) -> None:
    """The warnings and problems of each filing, then the states' changes, and a count."""
    warnings = 0
    for outcome in summary.outcomes:
        if outcome.report:
            print_findings(outcome.report.findings, outcome.source.as_posix())
            warnings += len(outcome.report.findings)
    if warnings:
        print_how_to_confirm()
    print_warnings(summary.remarks)
    for failure in summary.failures:
        click.echo(f"Error: {failure.source.as_posix()}: {failure.problem}", err=True)
    for program in summary.programs:
        click.secho(f"\n{program.title}", bold=True)
        print_table(brief_table(program))
    count, failed = len(summary.outcomes), ", ".join(failure.source.as_posix() for failure in summary.failures)
    counts = [
        f"{count} {'filing' if count == 1 else 'filings'}",
        f"problems in {failed}" if failed else "no problems",
        f"{warnings or 'no'} {'warning' if warnings == 1 else 'warnings'}",
    ]
    click.echo(f"\n{folder.as_posix()}: {', '.join(counts)}.")
