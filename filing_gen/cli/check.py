"""`filing-gen check`."""

import json
from collections.abc import Iterator
from pathlib import Path

import click

from filing_gen.building.dry_run import refuse_warnings, try_pages
from filing_gen.building.products import FORMATS, format_warnings
from filing_gen.calculation import Calculation, calculate, load
from filing_gen.checks.accounts import table_accounts, unread_tables
from filing_gen.checks.confirmations import spent_confirmations
from filing_gen.figures import FilingError, Finding
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.tables.statement import TableAccount

from . import BAD_INPUT
from .common import FOLDER, print_findings, print_how_to_confirm, print_table, set_option, templates_option


@click.command("check")
@click.argument("folder", metavar="FILING", type=FOLDER)
@set_option
@templates_option
@click.option("--strict", is_flag=True, help="Treat any warning as an error.")
@click.option("--json", "as_json", is_flag=True, help="Print the problems or warnings as JSON, and nothing else.")
@click.option("--verbose", is_flag=True, help="Say which rows and columns of each table were read, and which not.")
def command(
    folder: Path, overrides: dict[str, str], templates: tuple[Path, ...], strict: bool, as_json: bool, verbose: bool
) -> None:
    """Report every problem in a filing's inputs, and what a reviewer would query. Nothing is written.

    Problems stop a build, and give exit status 2. Warnings do not, except under --strict. To stop a
    warning that is true and meant, list the text in its [brackets] under confirmed in filing.yaml.

    \b
    Examples:
      filing-gen check mine
      filing-gen check mine --verbose
      filing-gen check mine --json
    """
    if as_json:
        _check_as_json(folder, overrides, templates, strict=strict, verbose=verbose)
        return
    calculation = _checked(folder, overrides, templates)
    name, warnings = calculation.filing.folder.name, calculation.findings
    if verbose:
        click.echo("\n".join([*_account_lines(calculation.filing), ""]))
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


def _account_lines(filing: Filing[FilingSettings]) -> Iterator[str]:
    for account in table_accounts(filing):
        rows = f"{account.rows:,} {'row' if account.rows == 1 else 'rows'}"
        yield f"{account.title}: {rows} read" + ("." if account.unused else ", and every column.")
        yield from (f"  Rows left out, {reason}." for reason in account.rows_left_out)
        if account.unused:
            yield f"  Columns unused: {', '.join(account.columns_unused)}."
    yield from (f"{place}: not used." for place in unread_tables(filing))


def _check_as_json(
    folder: Path, overrides: dict[str, str], templates: tuple[Path, ...], *, strict: bool, verbose: bool
) -> None:
    accounts: dict[str, object] = {}
    try:
        calculation = _checked(folder, overrides, templates)
        findings, is_refused = calculation.findings, strict and bool(calculation.findings)
        if verbose:
            accounts["tables"] = [_described_account(account) for account in table_accounts(calculation.filing)]
            accounts["unused_tables"] = unread_tables(calculation.filing)
    except FilingError as error:
        findings, is_refused = error.listed, True
    click.echo(json.dumps({"findings": [_described(finding) for finding in findings], **accounts}, indent=2))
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


def _described_account(account: TableAccount) -> dict[str, object]:
    return {
        "table": account.name,
        "source": account.file,
        "rows_read": account.rows,
        "rows_left_out": [{"why": rows.why, "count": rows.count, "lines": rows.lines} for rows in account.left_out],
        "columns_used": account.used,
        "columns_unused": [column.heading for column in account.unused],
    }
