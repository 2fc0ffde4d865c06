"""Options and terminal output that several commands share."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import click
from rich import box
from rich.console import Console
from rich.table import Table as TerminalTable

from filing_gen.checks.confirmations import HOW_TO_CONFIRM, warning_lines
from filing_gen.document import Table, cell_text
from filing_gen.figures import FilingError, Finding

FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


def _overrides(ctx: click.Context, param: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    for pair in pairs:
        if "=" not in pair:
            raise click.BadParameter(f"'{pair}' is not KEY=VALUE")
    return {key.strip(): value.strip() for key, _, value in (pair.partition("=") for pair in pairs)}


set_option = click.option(
    "--set",
    "overrides",
    multiple=True,
    metavar="KEY=VALUE",
    callback=_overrides,
    help="Override a setting for this run. Nested keys take dots.",
)

templates_option = click.option(
    "--templates",
    multiple=True,
    metavar="FOLDER",
    type=FOLDER,
    help="Search this folder for templates before the filing's own and the bundled ones.",
)


state_option = click.option(
    "--state",
    "states",
    multiple=True,
    metavar="CODE",
    help="Of a folder of states, take only this one. Give it again, or use commas, for several.",
)

since_option = click.option(
    "--since", metavar="EARLIER_FOLDER", type=FOLDER, help="Show the movement since this earlier review in the summary."
)


def output_option(help: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """The option -o, for the folder that a build or a summary writes to."""
    folder = click.Path(file_okay=False, path_type=Path)
    return click.option("-o", "--output", default="output", show_default=True, type=folder, help=help)


@contextmanager
def shown_progress(doing: str, *, total: int | None = None) -> Iterator[Callable[[str, int, int], None]]:
    """A function to call as each filing ends. A terminal shows a bar and the time taken, and a log a line for each."""
    screen = Console(stderr=True)
    if not screen.is_terminal:
        yield lambda name, count, of: click.echo(f"{doing}: {name} ({count} of {of})", err=True)
        return
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = doing, BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=screen, transient=True, refresh_per_second=2) as bar:
        task = bar.add_task("", total=total)
        yield lambda name, count, of: bar.update(
            task, completed=count, total=of, description=f"{count} of {of}: {name}"
        )


def print_failures(failures: Mapping[str, FilingError], not_done: str) -> None:
    """Each filing that failed, with its problems. `not_done` is such as "amended"."""
    for name, error in failures.items():
        click.echo(f"Error: {name} was not {not_done}:\n{error}", err=True)


def console() -> Console:
    """The terminal, with markup off so that a user's text is printed as it is."""
    return Console(markup=False, highlight=False, emoji=False)


def print_table(table: Table) -> None:
    """An exhibit's table, without its notes."""
    shown = TerminalTable(box=box.SIMPLE_HEAD, show_edge=False)
    # A plain hyphen, which every terminal's encoding has.
    rows = [[cell_text(cell).replace("−", "-") for cell in row.cells] for row in table.rows]
    for at, column in enumerate(table.columns):
        label = " ".join([*column.under, column.label])
        # Text wraps between words, and never within one.
        words = " ".join([label, *(cells[at] for cells in rows if cells[at:])]).split()
        narrowest = max(map(len, words), default=1)
        shown.add_column(label, justify="right" if table.is_numeric(at) else "left", min_width=narrowest)
    for row, cells in zip(table.rows, rows, strict=True):
        shown.add_row(*cells, style="" if row.style == "body" else "bold")
    # Wider than the terminal if need be, since a number that is folded or cut reads as another number.
    terminal = console()
    terminal.width = max(terminal.width, terminal.measure(shown, options=terminal.options.update_width(10_000)).minimum)
    terminal.print(shown, crop=False)


def print_findings(warnings: Sequence[Finding], filing: object = "") -> None:
    """Each warning with the text that confirms it. `filing` names the filing, where there are several."""
    lead = f"{filing}: " if filing else ""
    print_warnings(lead + line for line in warning_lines(warnings))


def print_how_to_confirm() -> None:
    click.echo(HOW_TO_CONFIRM, err=True)


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
