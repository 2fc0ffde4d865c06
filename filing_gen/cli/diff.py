"""`filing-gen diff`."""

import json
from collections.abc import Mapping
from itertools import zip_longest
from pathlib import Path
from textwrap import shorten

import click

from filing_gen.document import Cell, Table
from filing_gen.tools.diff import Difference, diff
from filing_gen.tools.diff.comparing import summary
from filing_gen.tools.diff.many_states import are_many, diff_all

from . import BAD_INPUT
from .common import print_failures, print_table, print_warnings, shown_progress, state_option

DIFFERENT = 1
_REVISION = click.Path(exists=True, path_type=Path)
_MOST_ROWS = 12
_MOST_CELLS = 3


@click.command("diff")
@click.argument("old", type=_REVISION)
@click.argument("new", type=_REVISION)
@state_option
@click.option("--json", "as_json", is_flag=True, help="Print every difference, as JSON.")
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write redline.pdf and redline.xlsx to this folder.",
)
@click.option("--no-attribution", is_flag=True, help="Do not recalculate the filing for each changed input.")
def command(
    old: Path, new: Path, states: tuple[str, ...], as_json: bool, output: Path | None, no_attribution: bool
) -> None:
    """Show what changed between two revisions of a filing.

    OLD and NEW are each a filing's folder or a built folder. With two filing folders, the move in the statewide change
    is attributed to the inputs that changed. Exit status is 0 if they are the same, and 1 if they differ.
    Two folders of states are compared state by state, and each state's redline goes in a folder of its own.

    \b
    Examples:
      filing-gen diff mine mine-A1 -o redline
      filing-gen diff last-year/MT/mine mine --json
      filing-gen diff review review-A1
    """
    if states or are_many(old, new):
        _compare_states(old, new, states, output, as_json=as_json, attribution=not no_attribution)
        return
    with shown_progress("Comparing"):
        difference = diff(old, new, attribution=not no_attribution)
        files = difference.write(output) if output else ()
    if as_json:
        click.echo(json.dumps(difference.as_json(), indent=1))
    elif difference.same:
        click.echo("No differences.")
    else:
        _print_summary(difference)
    for file in files:
        click.echo(f"Wrote {file}", err=as_json)
    if not difference.same:
        raise click.exceptions.Exit(DIFFERENT)


def _compare_states(
    old: Path, new: Path, states: tuple[str, ...], output: Path | None, *, as_json: bool, attribution: bool
) -> None:
    with shown_progress("Comparing") as ended:
        differences = diff_all(old, new, states=states, attribution=attribution, progress=ended)
    with shown_progress("Writing redlines") as ended:
        files = differences.write(output, progress=ended) if output else ()
    changed = {name: difference for name, difference in differences.items() if not difference.same}
    if as_json:
        click.echo(json.dumps(differences.as_json(), indent=1))
    elif differences.same:
        click.echo("No differences.")
    else:
        _print_states(changed)
        print_table(differences.table())
    print_warnings(differences.remarks)
    print_failures(differences.failures, "compared")
    for file in files:
        click.echo(f"Wrote {file}", err=as_json)
    if not differences.same:
        raise click.exceptions.Exit(BAD_INPUT if differences.failures else DIFFERENT)


def _print_states(changed: Mapping[str, Difference]) -> None:
    """An only state in full. Of several, each one's changes and their causes."""
    notes: list[str] = []
    for name, difference in changed.items():
        click.secho(f"{name}\n", bold=True)
        if len(changed) == 1:
            _print_summary(difference)
        else:
            causes = summary.attribution_table(difference)
            print_table(summary.headline_table(difference))
            # A note that an earlier state had is not repeated.
            new = [note for note in causes.notes if note not in notes and causes.rows]
            _print_part("Causes of the move", Table(causes.columns, causes.rows, notes=new), whole=True)
            notes += new
        click.echo()
    if len(changed) > 1:
        click.echo("With --state, one state's differences are listed in full.\n")


def _print_summary(difference: Difference) -> None:
    statewide = " -> ".join(text.replace("−", "-") or "none" for text in difference.headline[-1].texts)
    click.secho(f"Statewide change: {statewide}\n", bold=True)
    print_table(summary.headline_table(difference))
    _print_part("Causes of the move", summary.attribution_table(difference), whole=True)
    _print_part("Inputs", _brief(summary.inputs_table(difference, _MOST_CELLS), (None, 16, 16)))
    pages = summary.pages_table(difference)
    # Short headings leave the width to the pages' names.
    pages = Table(["Page", "Changed", *pages.columns[2:]], pages.rows)
    _print_part("Figures and passages that differ", _brief(pages, (38,)))
    _print_part("Manual pages", summary.manual_table(difference))
    click.echo()
    if difference.pages:
        same = len(difference.pages) - len(difference.changed_pages)
        manual = "" if any(difference.manual_pages.values()) else " No manual page changed."
        click.echo(f"{same} of {len(difference.pages)} pages are unchanged.{manual}")
    for remark in difference.remarks:
        click.echo(remark)


def _brief(table: Table, widths: tuple[int | None, ...]) -> Table:
    """Words in the first columns are cut to so many characters. A number or a single word is never cut."""

    def cut(cell: Cell, width: int | None) -> Cell:
        if not (width and isinstance(cell, str) and " " in cell):
            return cell
        return shorten(cell, max(width, cell.index(" ") + 3), placeholder="...")

    rows = [[cut(cell, width) for cell, width in zip_longest(row.cells, widths)] for row in table.rows]
    return Table(table.columns, rows)


def _print_part(title: str, table: Table, *, whole: bool = False) -> None:
    if not table.rows:
        return
    rows = table.rows[:_MOST_ROWS] if not whole and len(table.rows) > _MOST_ROWS + 1 else table.rows
    click.secho(f"\n{title}", bold=True)
    print_table(Table(table.columns, rows, stub=table.stub))
    if len(rows) < len(table.rows):
        click.echo(f" and {len(table.rows) - len(rows)} more: --json or -o gives them all")
    for note in table.notes:
        click.echo(click.wrap_text(note, initial_indent=" ", subsequent_indent=" "))
