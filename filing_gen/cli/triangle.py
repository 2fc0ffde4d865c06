"""`filing-gen triangle`."""

import json
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, Literal

import click
from pydantic import ValidationError

from filing_gen.checks.unread import unread_kind_warnings
from filing_gen.document import Column
from filing_gen.figures import Scope
from filing_gen.inputs import schema
from filing_gen.inputs.settings.triangle_source import PERIOD_MONTHS, TriangleRequest, TriangleSource
from filing_gen.inputs.tables.table_files import read_table
from filing_gen.inputs.values.periods import month_end, month_number
from filing_gen.methods.averages import Average
from filing_gen.steps.development import Development, develop
from filing_gen.steps.development.exhibits import link_ratio_table

from .common import print_table, print_warnings


def _average(ctx: click.Context, param: click.Parameter, name: str) -> str:
    try:
        Average.named(name)
    except ValueError as error:
        raise click.BadParameter(str(error)) from None
    return name


def _where(ctx: click.Context, param: click.Parameter, pairs: tuple[str, ...]) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for pair in pairs:
        column, equals, value = pair.partition("=")
        if not equals:
            raise click.BadParameter(f"'{pair}' is not COLUMN=VALUE")
        same = (known for known in wanted if schema.heading_key(known) == schema.heading_key(column))
        wanted.setdefault(next(same, column.strip()), []).append(value.strip())
    return wanted


def _source(options: dict[str, Any]) -> TriangleSource:
    try:
        return TriangleSource.model_validate({key: value for key, value in options.items() if value is not None})
    except ValidationError as error:
        first = error.errors()[0]
        raise click.BadParameter(
            first["msg"].removeprefix("Value error, "), param_hint=f"--{first['loc'][0]}"
        ) from None


@click.command("triangle")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--average",
    default="volume",
    show_default=True,
    metavar="NAME",
    callback=_average,
    help="volume, simple, geometric or ex-high-low, each with an optional -N for the latest N years, or best-3-of-5.",
)
@click.option("--sheet", metavar="NAME", help="The sheet to read, in a workbook that has several.")
@click.option("--amount", metavar="COLUMN", help="The column of amounts, in a long table that has several.")
@click.option(
    "--where",
    multiple=True,
    metavar="COLUMN=VALUE",
    callback=_where,
    help="Keep only these rows. Values given for one column are added together.",
)
@click.option("--sum-over", multiple=True, metavar="COLUMN", help="Add the rows that differ in this column.")
@click.option("--incremental/--cumulative", default=None, help="Whether each amount is only that of its own period.")
@click.option("--limit", metavar="AMOUNT", help="The most that one claim counts for, in the rows of single claims.")
@click.option("--valued", metavar="DATE", help="Leave out what is dated after this.")
@click.option("--period", type=click.Choice(list(PERIOD_MONTHS)), help="Add the origins into periods of this length.")
@click.option(
    "--year-end", type=click.IntRange(1, 12), default=12, metavar="MONTH", help="The month in which a year ends."
)
@click.option("--origin", metavar="COLUMN", help="The column of accident periods or dates.")
@click.option("--development", metavar="COLUMN", help="The column of ages, valuations or transaction dates.")
@click.option("--claim", metavar="COLUMN", help="The column of claim numbers.")
@click.option("--json", "as_json", is_flag=True, help="Print the ages and the age-to-age factors as JSON.")
def command(
    *,
    file: Path,
    average: str,
    sheet: str | None,
    period: Literal["year", "half-year", "quarter"] | None,
    year_end: int,
    as_json: bool,
    **source: Any,
) -> None:
    """Read one triangle as a build would, and print its link ratios, averages and factors to ultimate.

    Ratios are carried at full precision, and there is no tail.

    \b
    Examples:
      filing-gen triangle paid.csv --average volume-5
      filing-gen triangle mine/tables.xlsx --sheet collision_triangle --json
      filing-gen triangle schedule_p.csv --amount CumPaidLoss --where LOB=wkcomp --sum-over GRCODE
      filing-gen triangle payments.parquet --limit 100,000 --valued 2021-12-31
    """
    request = TriangleRequest(_source(source), period=period)
    table = read_table(file, file.name, schema.triangle("", ""), sheet)
    table = replace(table, request=request)
    if year_end != 12:
        table = table.ending_on(month_end(month_number(date(2001, year_end, 1))))
    scope = Scope()
    developed = develop(scope, table, Development.model_validate({"average": average, "precision": "full"}))
    links = developed.links
    if as_json:
        click.echo(json.dumps({"ages": links.ages, "factors": [float(f.value) for f in links.averages.values()]}))
    else:
        shown = link_ratio_table(developed)
        if len({end.year for end in links.triangle}) < len(links.triangle):
            shown = replace(shown, columns=(Column("Period ending"), *shown.columns[1:]))
        print_table(shown)
        click.echo("\n".join(["", *shown.notes]))
    print_warnings([*table.remarks, *map(str, unread_kind_warnings(table)), *scope.ledger.warnings])
