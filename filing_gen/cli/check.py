"""`filing-gen check`."""

from pathlib import Path

import click

from filing_gen.building.dry_run import refuse_warnings, rehearse
from filing_gen.calculation import calculate, load
from filing_gen.figures.garbage_collection import collector_paused

from .common import FOLDER, print_table, print_warnings, set_option, templates_option


@click.command("check")
@click.argument("folder", metavar="FILING", type=FOLDER)
@set_option
@templates_option
@click.option("--strict", is_flag=True, help="Treat any warning as an error.")
def command(folder: Path, overrides: dict[str, str], templates: tuple[Path, ...], strict: bool) -> None:
    """Report every problem in a filing's inputs, and what a reviewer would query. Nothing is written.

    Problems stop a build, and give exit status 2. Warnings do not, except under --strict.

    \b
    Example:
      filing-gen check mine
    """
    with collector_paused():
        calculation = calculate(load(folder, overrides))
        rehearse(calculation, templates)
    print_table(calculation.headline)
    if strict:
        refuse_warnings(calculation.filing.folder.name, calculation.warnings)
    print_warnings(calculation.warnings)
    count = len(calculation.warnings)
    warnings = f"{count or 'no'} warning{'' if count == 1 else 's'}"
    click.echo(f"{calculation.filing.folder.name}: no problems, {warnings}.")
