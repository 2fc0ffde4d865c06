"""`filing-gen check`."""

import json
from pathlib import Path

import click

from filing_gen.building.dry_run import refuse_warnings, try_pages
from filing_gen.building.products import FORMATS, format_warnings
from filing_gen.calculation import Calculation, calculate, load
from filing_gen.checks.confirmations import spent_confirmations
from filing_gen.figures import FilingError, Finding
from filing_gen.figures.garbage_collection import collector_paused

from . import BAD_INPUT
from .common import FOLDER, print_findings, print_how_to_confirm, print_table, set_option, templates_option


@click.command("check")
@click.argument("folder", metavar="FILING", type=FOLDER)
@set_option
@templates_option
@click.option("--strict", is_flag=True, help="Treat any warning as an error.")
@click.option("--json", "as_json", is_flag=True, help="Print the problems or warnings as JSON, and nothing else.")
def command(folder: Path, overrides: dict[str, str], templates: tuple[Path, ...], strict: bool, as_json: bool) -> None:
    """Report every problem in a filing's inputs, and what a reviewer would query. Nothing is written.

    Problems stop a build, and give exit status 2. Warnings do not, except under --strict. To stop a
    warning that is true and meant, list the text in its [brackets] under confirmed in filing.yaml.

    \b
    Examples:
      filing-gen check mine
      filing-gen check mine --json
    """
    if as_json:
        _check_as_json(folder, overrides, templates, strict=strict)
        return
    calculation = _checked(folder, overrides, templates)
    name, warnings = calculation.filing.folder.name, calculation.findings
    print_table(calculation.headline)
    if strict:
        refuse_warnings(name, warnings)
    print_findings(warnings)
    if warnings:
        print_how_to_confirm()
    click.echo(f"{name}: no problems, {len(warnings) or 'no'} {'warning' if len(warnings) == 1 else 'warnings'}.")


def _checked(folder: Path, overrides: dict[str, str], templates: tuple[Path, ...]) -> Calculation:
    """The filing, calculated and with its pages tried. A confirmation that it no longer needs is only noted."""
    with collector_paused():
        calculation = calculate(load(folder, overrides))
        try_pages(calculation, templates)
    filing = calculation.filing
    every = [*calculation.all_findings, *format_warnings(FORMATS, filing.template_folders(templates))]
    # With --set, a warning may be gone for this run alone.
    if not overrides and (spent := spent_confirmations(filing, every)):
        click.echo(
            f"Note: under confirmed, these match no warning now and can be removed: {', '.join(spent)}", err=True
        )
    return calculation


def _check_as_json(folder: Path, overrides: dict[str, str], templates: tuple[Path, ...], *, strict: bool) -> None:
    try:
        findings = _checked(folder, overrides, templates).findings
        is_refused = strict and bool(findings)
    except FilingError as error:
        findings, is_refused = error.listed, True
    click.echo(json.dumps({"findings": [_described(finding) for finding in findings]}, indent=2))
    if is_refused:
        click.get_current_context().exit(BAD_INPUT)


def _described(finding: Finding) -> dict[str, str | None]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "source": str(finding.source or ""),
        "message": finding.message,
        "confirm": finding.confirm,
    }
