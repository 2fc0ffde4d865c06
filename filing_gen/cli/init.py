"""`filing-gen init`."""

import textwrap
from pathlib import Path
from typing import Any

import click

from filing_gen.tools.init import init
from filing_gen.tools.init.samples import sample_names


def _samples(ctx: click.Context, param: click.Parameter, incomplete: str) -> list[str]:
    return [name for name in sample_names() if name.startswith(incomplete)]


@click.command("init", epilog="\b\nSamples:\n" + "\n".join(f"  {name}" for name in sample_names()))
@click.argument("folder", metavar="NEW_FOLDER", type=click.Path(path_type=Path))
@click.option(
    "--like", required=True, metavar="FILING", shell_complete=_samples, help="A sample, or any filing's folder."
)
@click.option("--state", metavar="CODE", help="The new filing's state, by its postal code.")
@click.option("--state-name", metavar="NAME", help="The state's name, if it is not the usual one for the code.")
@click.option("--filing-id", metavar="ID", help="The new filing's number.")
@click.option("--filer", metavar="NAME", help="The organization that files.")
@click.option("--workbook", is_flag=True, help="Put all the tables in one Excel workbook, tables.xlsx.")
@click.option("--roll-forward", is_flag=True, help="Start next year's filing: what was revised becomes current.")
def command(folder: Path, like: str, **options: Any) -> None:
    """Start a filing in a new folder, from a sample or another filing. It builds at once.

    \b
    Examples:
      filing-gen init mine --like MT/CA-2018-BRLA1
      filing-gen init wy --like MT/CA-2018-BRLA1 --state WY --workbook
      filing-gen init next-year --like mine --roll-forward --filing-id CA-2019-01
    """
    started = init(folder, like, **options)
    click.echo(f"Started {started.folder}.")
    if started.tables_to_replace:
        click.echo("\nThese tables need new data:")
        click.echo(textwrap.indent(textwrap.fill(", ".join(started.tables_to_replace), 100), "  "))
    if started.tasks:
        click.echo("\nAlso:")
        for task in started.tasks:
            click.echo(textwrap.fill(task, 102, initial_indent="  - ", subsequent_indent="    "))
    name = f'"{started.folder}"' if " " in str(started.folder) else started.folder
    click.echo(f"\nNext: filing-gen check {name}, then filing-gen build {name}")
