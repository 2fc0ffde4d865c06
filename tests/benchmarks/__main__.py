import platform
import sys
import tempfile
from pathlib import Path

import click
import psutil

from filing_gen.building.workers import core_count

from .bench import Bench, all_rows

ROWS = all_rows()


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(ROWS)))
@click.option("--repeats", default=3, show_default=True, help="Runs of each short row; the median is reported.")
def main(names, repeats):
    """Measure these rows, or all of them, and print a Markdown table. Exits with 1 if a target is missed."""
    load = psutil.getloadavg()[0]
    click.echo(f"{platform.system()}, {core_count()} cores, Python {platform.python_version()}, load {load:.1f}\n")
    click.echo("| | measured | against | ratio | target |\n|---|--:|--:|--:|---|")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), repeats)
        for name in names or ROWS:
            for *cells, met in ROWS[name](bench):
                click.echo(f"| {' | '.join(cells)}{'' if met else ' (missed)'} |")
                missed |= not met
    sys.exit(missed)


main()
