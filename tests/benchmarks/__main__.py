import compileall
import platform
import re
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

import click
import psutil

import filing_gen
from filing_gen.building.workers import core_count

from .bench import Bench, all_rows, results, table_line

ROWS = all_rows()


def machine():
    described = Path("/proc/cpuinfo")
    named = described.exists() and re.search(r"model name\s*: (.+)", described.read_text())
    processor = named[1] if named else platform.processor()
    software = f"Python {platform.python_version()} and WeasyPrint {version('weasyprint')}"
    return f"{core_count()} {processor} cores, {platform.system()}, {software}"


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(ROWS)))
@click.option("--repeats", default=3, show_default=True, help="Runs of each short row; the median is reported.")
def main(names, repeats):
    """Measure these rows, or all of them, and print a Markdown table. Exits with 1 if a target is not met."""
    # As pip leaves an installed package, even where Python is told to write no bytecode.
    compileall.compile_dir(Path(filing_gen.__file__).parent, quiet=1)
    click.echo(f"The load was {psutil.getloadavg()[0]:.1f} at the start.", err=True)
    click.echo(f"One run on {machine()}.\n\n| | measured | against | ratio | target |\n|---|--:|--:|--:|---|")
    missed, started = False, time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), repeats)
        for name in names or ROWS:
            for result in results(name, ROWS[name], bench):
                click.echo(table_line(result))
                missed |= not result.met
    click.echo(f"Took {(time.perf_counter() - started) / 60:.1f} minutes.", err=True)
    sys.exit(missed)


main()
