"""`filing-gen init`."""

import textwrap
from pathlib import Path
from typing import Any

import click

from filing_gen.tools.init import init
from filing_gen.tools.init.samples import every_sample_name

from . import BAD_INPUT
from .common import print_failures, shown_progress


def _samples(ctx: click.Context, param: click.Parameter, incomplete: str) -> list[str]:
    return [name for name in every_sample_name() if name.startswith(incomplete)]


@click.command("init", epilog="\b\nSamples:\n" + "\n".join(f"  {name}" for name in every_sample_name()))
@click.argument("folder", metavar="NEW_FOLDER", type=click.Path(path_type=Path))
@click.option(
    "--like",
    required=True,
    metavar="FILING",
    shell_complete=_samples,
    help="A sample, any filing's folder, or a folder of states.",
)
@click.option(
    "--state",
    multiple=True,
    metavar="CODE",
    help="The new filing's state, by its postal code. Of a folder of states, one to take.",
)
@click.option(
    "--states", default="", metavar="OH,KY,IN", help="Start a folder of these states, which share their data."
)
@click.option("--state-name", metavar="NAME", help="The state's name, if it is not the usual one for the code.")
@click.option("--filing-id", metavar="ID", help="The new filing's number, in which {state} stands for the postal code.")
@click.option("--filer", metavar="NAME", help="The organization that files.")
@click.option("--workbook", is_flag=True, help="Put all the tables in one Excel workbook, tables.xlsx.")
@click.option("--roll-forward", is_flag=True, help="Start next year's filing: what was revised becomes current.")
def command(folder: Path, like: str, state: tuple[str, ...], states: str, **options: Any) -> None:
    """Start a filing in a new folder, from a sample or another filing. It builds at once.

    \b
    Examples:
      filing-gen init mine --like MT/CA-2018-BRLA1
      filing-gen init wy --like MT/CA-2018-BRLA1 --state WY --workbook
      filing-gen init next-year --like mine --roll-forward --filing-id CA-2019-01
      filing-gen init review --like mine --states OH,KY,IN --filing-id "PA-{state}"
      filing-gen init review-2027 --like review --roll-forward
    """
    with shown_progress("Starting") as ended:
        started = init(folder, like, state=",".join(state), states=states, progress=ended, **options)
    print_failures(started.failures, "started")
    click.echo(f"Started {started.folder}" + (f", with {', '.join(started.states)}." if started.states else "."))
    if started.tables_to_replace:
        click.echo("\nThese tables need new data:")
        click.echo(
            textwrap.indent(textwrap.fill(", ".join(started.tables_to_replace), 100, break_on_hyphens=False), "  ")
        )
    if started.tasks:
        click.echo("\nAlso:")
        for task in started.tasks:
            click.echo(textwrap.fill(task, 102, initial_indent="  - ", subsequent_indent="    "))
    name = f'"{started.folder}"' if " " in str(started.folder) else started.folder
    click.echo(f"\nNext: filing-gen check {name}, then filing-gen build {name}")
    if started.failures:
        click.get_current_context().exit(BAD_INPUT)
