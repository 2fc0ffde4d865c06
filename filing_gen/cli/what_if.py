"""`filing-gen what-if`."""

import json
import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from filing_gen.calculation import load
from filing_gen.document import Column, Table
from filing_gen.inputs.many_states import is_filing
from filing_gen.tools.what_if import WhatIf, what_if
from filing_gen.tools.what_if_states import what_if_all

from . import BAD_INPUT
from .common import FOLDER, print_failures, print_table, print_warnings, set_option, shown_progress, state_option

# A comma within square brackets belongs to a list.
_BETWEEN_VALUES = re.compile(r",(?![^\[]*\])")
_THOUSANDS = re.compile(r"(?:^|,)\$?\d{1,3},0\d\d(?:,|$)")
_BAR = 20


def _varied(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> dict[str, list[str]]:
    vary: dict[str, list[str]] = {}
    for key, _, values in (pair.partition("=") for pair in given):
        if not values.strip() or key.strip() in vary:
            raise click.BadParameter(f"expected {key}=A,B,C, and each key once")
        if _THOUSANDS.search(values) and not values.startswith("0"):
            raise click.BadParameter(f"commas separate the values of {key}: write amounts without them")
        vary[key.strip()] = [value.strip() for value in _BETWEEN_VALUES.split(values) if value.strip()]
    return vary


@click.command("what-if")
@click.argument("filing", type=FOLDER)
@click.option("--vary", multiple=True, metavar="KEY=A,B,C", callback=_varied, help="Values of a setting or a figure.")
@click.option("--rank", is_flag=True, help="Move each assumption a step each way, and order them by effect.")
@click.option("--solve", metavar="KEY", help="Find the value of this setting or figure that gives the change --for.")
@click.option("--for", "target", metavar="RATE", help="The statewide change to solve for.")
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")
@click.option("-o", "--output", type=click.Path(file_okay=False, path_type=Path), help="Write a workbook and PDF here.")
@click.option("--jobs", type=click.IntRange(1), help="Processes to use. The default is one for each core.")
@state_option
@set_option
def command(
    filing: Path,
    vary: dict[str, list[str]],
    rank: bool,
    solve: str | None,
    target: str | None,
    as_json: bool,
    output: Path | None,
    jobs: int | None,
    states: tuple[str, ...],
    overrides: dict[str, str],
) -> None:
    """Show FILING's changes under other settings or selections. The filing itself is not altered.

    FILING may be a folder of states. Each is then tried, and the cases of --vary are weighted together by premium.

    \b
    Examples:
      filing-gen what-if mine --vary trend.collision.severity=3%,4%,5% --vary trend_date=2022-01-01,2022-07-01
      filing-gen what-if mine --rank -o sensitivity
      filing-gen what-if mine --solve bodily_injury.trend.pure_premium --for 30%
    """
    if not (vary or rank or solve or target):
        raise click.UsageError("Say what to try, with --vary, --rank or --solve.")
    asked: dict[str, Any] = {"vary": vary, "rank": rank, "solve": solve, "target": target, "jobs": jobs}
    if states or not is_filing(filing):
        _try_states(filing, {**asked, "states": states, "overrides": overrides}, output, as_json=as_json)
        return
    with shown_progress("Calculating"):
        tried = what_if(load(filing, overrides), **asked)
    if as_json:
        click.echo(json.dumps(tried.as_json(), indent=1))
    else:
        _show(tried, rank)
    for path in tried.write(output) if output else ():
        click.echo(f"Wrote {path}", err=as_json)


def _try_states(folder: Path, asked: dict[str, Any], output: Path | None, *, as_json: bool) -> None:
    with shown_progress("Calculating") as ended:
        states = what_if_all(folder, **asked, progress=ended)
    if as_json:
        click.echo(json.dumps(states.as_json(), indent=1))
    else:
        for name, tried in states.items():
            click.secho(f"{name}", bold=True)
            _show(tried, asked["rank"])
            click.echo()
        for table in states.totals():
            click.secho(table.title, bold=True)
            print_table(table)
            click.echo("".join(f"{note}\n" for note in table.notes), nl=False)
    print_warnings(states.remarks)
    print_failures(states.failures, "calculated")
    with shown_progress("Writing") as ended:
        files = states.write(output, progress=ended) if output else ()
    for path in files:
        click.echo(f"Wrote {path}", err=as_json)
    if states.failures:
        raise click.exceptions.Exit(BAD_INPUT)


def _show(tried: WhatIf, ranked: bool) -> None:
    if tried.cases:
        print_table(_by_key(tried.results.case_table(tried.cases), tried.cases[0].set))
    if tried.ranking:
        print_table(_ranking(tried))
        click.echo("\n" + "\n".join(_tornado(tried)))
    elif ranked:
        click.echo("The statewide change rests on no setting or selection that can be moved alone.")
    if tried.solution:
        click.echo(str(tried.solution).replace("−", "-"))
    _show_warnings(tried)


def _show_warnings(tried: WhatIf) -> None:
    """Prints each case's first refusal or warning."""
    ends = [case for one in tried.ranking for case in (one.low, one.high)]
    solved = [tried.solution.case] if tried.solution and tried.solution.case else []
    for case in (*tried.cases, *(case for case in ends if case.refused or case.stale), *solved):
        if messages := case.messages:
            values = ", ".join(f"{key}={value}" for key, value in case.set.items())
            more = f" ({len(messages) - 1} more with --json)" if messages[1:] else ""
            click.echo(f"{case.mark} at {values}: {messages[0]}{more}".replace("−", "-"), err=True)
    if any(case.warnings for case in ends):
        click.echo("--json lists the warnings of the steps that are queried.", err=True)


def _by_key(table: Table, keys: Collection[str]) -> Table:
    """The table, with its first columns headed by the keys as they were typed."""
    return replace(table, columns=tuple(map(Column, [*keys, *(column.label for column in table.columns[len(keys) :])])))


def _ranking(tried: WhatIf) -> Table:
    """The ranking, with each assumption named by its key, which is what --vary and --set take."""
    table = tried.results.ranking_table(tried.ranking)
    rows = [[one.assumption.key, *row.cells[1:]] for one, row in zip(tried.ranking, table.rows, strict=True)]
    return Table(
        ["Assumption", "Lower", "Filing", "Higher", "At lower", "At higher", "Swing", *table.columns[7:]], rows
    )


def _tornado(tried: WhatIf) -> Iterator[str]:
    """Bars from the filing's own change: - for the lower value, and + for the higher."""
    base = tried.base.change.value if tried.base.change else 0
    moves = {
        one.assumption.key: {
            s: case.change.value - base for s, case in (("-", one.low), ("+", one.high)) if case.change
        }
        for one in tried.ranking
        if one.swing
    }
    most = max((abs(move) for sides in moves.values() for move in sides.values()), default=1)
    for key, sides in moves.items():
        bars = {move > 0: sign * max(1, round(_BAR * abs(move) / most)) for sign, move in sides.items() if move}
        yield f"{bars.get(False, ''):>{_BAR}}|{bars.get(True, ''):<{_BAR}} {key}"
