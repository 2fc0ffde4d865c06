"""`filing-gen check`."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

import click

from filing_gen.building.dry_run import refuse_warnings, try_pages
from filing_gen.building.file_names import same_name_warnings
from filing_gen.building.file_sizes import too_large
from filing_gen.building.products import FORMATS, format_warnings
from filing_gen.calculation import Calculation, calculate, load
from filing_gen.checks.accounts import table_accounts, unread_tables
from filing_gen.checks.confirmations import spent_confirmations
from filing_gen.figures import FilingError, Finding
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.many_states import every_revision, is_filing
from filing_gen.inputs.tables.statement import TableAccount

from . import BAD_INPUT
from .common import (
    FOLDER,
    print_findings,
    print_how_to_confirm,
    print_table,
    set_option,
    shown_progress,
    state_option,
    templates_option,
)


@click.command("check")
@click.argument("folder", type=FOLDER)
@state_option
@set_option
@templates_option
@click.option("--strict", is_flag=True, help="Treat any warning as an error.")
@click.option("--json", "as_json", is_flag=True, help="Print the problems or warnings as JSON, and nothing else.")
@click.option("--verbose", is_flag=True, help="Say which rows and columns of each table were read, and which not.")
def command(
    folder: Path,
    states: tuple[str, ...],
    overrides: dict[str, str],
    templates: tuple[Path, ...],
    strict: bool,
    as_json: bool,
    verbose: bool,
) -> None:
    """Report every problem in a filing's inputs, and what a reviewer would query. Nothing is written.

    Problems stop a build, and give exit status 2. Warnings do not, except under --strict. To stop a
    warning that is true and meant, list the text in its [brackets] under confirmed in filing.yaml.
    FOLDER is a filing's, or a folder of states, of which each is checked.

    \b
    Examples:
      filing-gen check mine
      filing-gen check mine --verbose
      filing-gen check mine --json
      filing-gen check review --state OH
    """
    if states or not is_filing(folder):
        _check_states(folder, states, overrides, templates, strict=strict, as_json=as_json, verbose=verbose)
        return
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


def _check_states(
    folder: Path,
    states: tuple[str, ...],
    overrides: dict[str, str],
    templates: tuple[Path, ...],
    *,
    strict: bool,
    as_json: bool,
    verbose: bool,
) -> None:
    """Check every revision that `build` would build, and show the changes of each state's latest."""
    from filing_gen.building.each_state import for_each
    from filing_gen.building.report import Report, report_of
    from filing_gen.building.summary.summary import outcomes_of, summary_of

    from .summary import print_summary

    try:
        filings = every_revision(folder, states)
    except FilingError as error:
        if not as_json:
            raise
        click.echo(json.dumps({"findings": [_described(finding) for finding in error.listed]}, indent=2))
        click.get_current_context().exit(BAD_INPUT)
    accounts: dict[str, Mapping[str, object]] = {}
    lines: list[str] = []

    def check(name: str) -> Report:
        calculation = _checked(Path(name), overrides, templates, lead=f"{name}: ")
        if verbose:
            accounts[name] = _described_accounts(calculation.filing)
            lines.extend([name, *(f"  {line}" for line in _account_lines(calculation.filing)), ""])
        if strict and not as_json:
            refuse_warnings(name, calculation.findings)
        return report_of(calculation)

    state_of = {filing.folder.as_posix(): filing.state for filing in filings}
    with shown_progress("Checking", total=len(filings)) as ended:
        reports = for_each({name: name for name in state_of}, check, None if as_json else ended)
    if as_json:
        findings = [
            {**_described(finding), "state": state, "filing": name}
            for name, state in state_of.items()
            for finding in (reports[name].findings if name in reports else reports.failures[name].listed)
        ]
        click.echo(json.dumps({"findings": findings, **({"filings": accounts} if verbose else {})}, indent=2))
    else:
        click.echo("".join(f"{line}\n" for line in lines), nl=False)
        print_summary(summary_of(filings, outcomes_of(filings, reports, reports.failures)), folder)
    if reports.failures or (strict and any(report.findings for report in reports.values())):
        click.get_current_context().exit(BAD_INPUT)


def _checked(folder: Path, overrides: dict[str, str], templates: tuple[Path, ...], lead: str = "") -> Calculation:
    """The filing, calculated and with its pages tried. A confirmation that it no longer needs is only noted."""
    with collector_paused():
        calculation = calculate(load(folder, overrides))
        try_pages(calculation, templates)
    filing = calculation.filing
    every = [*calculation.all_findings, *format_warnings(FORMATS, filing.template_folders(templates))]
    every.append(too_large(filing.settings))  # Only a build can tell, so its confirmation is never called spent.
    every += same_name_warnings(filing)
    # With --set, a warning may be gone for this run alone.
    if not overrides and (spent := spent_confirmations(filing, every)):
        click.echo(
            f"Note: {lead}under confirmed, these match no warning now and can be removed: {', '.join(spent)}", err=True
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
    accounts: Mapping[str, object] = {}
    try:
        calculation = _checked(folder, overrides, templates)
        findings, is_refused = calculation.findings, strict and bool(calculation.findings)
        if verbose:
            accounts = _described_accounts(calculation.filing)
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


def _described_accounts(filing: Filing[FilingSettings]) -> dict[str, object]:
    tables = [_described_account(account) for account in table_accounts(filing)]
    return {"tables": tables, "unused_tables": unread_tables(filing)}


def _described_account(account: TableAccount) -> dict[str, object]:
    return {
        "table": account.name,
        "source": account.file,
        "rows_read": account.rows,
        "rows_left_out": [{"why": rows.why, "count": rows.count, "lines": rows.lines} for rows in account.left_out],
        "columns_used": account.used,
        "columns_unused": [column.heading for column in account.unused],
    }
