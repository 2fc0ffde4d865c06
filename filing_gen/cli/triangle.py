import json
import re
from pathlib import Path

import click

from filing_gen.figures import Scope
from filing_gen.inputs import read_triangle, schema
from filing_gen.inputs.table_files import read_table
from filing_gen.methods.development import AVERAGE_NAMES, factors_to_ultimate, link_ratios
from filing_gen.steps.development.exhibits import link_ratio_table

from .common import print_table, print_warnings


def _average(ctx: click.Context, param: click.Parameter, name: str) -> str:
    if not re.fullmatch(AVERAGE_NAMES, name):
        raise click.BadParameter(f"found '{name}', expected volume, simple, volume-N, simple-N or best-3-of-5")
    return name


@click.command("triangle")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--average",
    default="volume",
    show_default=True,
    metavar="NAME",
    callback=_average,
    help="volume, simple, volume-N, simple-N (the latest N years) or best-3-of-5.",
)
@click.option("--sheet", metavar="NAME", help="The sheet to read, in a workbook that has several.")
@click.option("--json", "as_json", is_flag=True, help="Print the ages and the age-to-age factors as JSON.")
def command(file: Path, average: str, sheet: str | None, as_json: bool) -> None:
    """Read one triangle as a build would, and print its link ratios, averages and factors to ultimate.

    Ratios are carried at full precision, and there is no tail.

    \b
    Examples:
      filing-gen triangle paid.csv --average volume-5
      filing-gen triangle mine/tables.xlsx --sheet collision_triangle --json
    """
    table = read_table(file, file.name, schema.triangle("", ""), sheet)
    scope = Scope()
    links = link_ratios(scope, read_triangle(table), average, round_steps=False)
    if as_json:
        click.echo(json.dumps({"ages": links.ages, "factors": [float(f.value) for f in links.averages.values()]}))
    else:
        to_ultimate = factors_to_ultimate(scope, links.averages, links.ages[-1], 1, round_steps=False)
        shown = link_ratio_table(links, to_ultimate)
        print_table(shown)
        click.echo("\n".join(["", *shown.notes]))
    print_warnings([*table.remarks, *scope.ledger.warnings])
