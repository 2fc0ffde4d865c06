from pathlib import Path

import click

from filing_gen.building import build, find_filings

from .common import FOLDER, print_table, print_warnings, set_option


@click.command("build")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=FOLDER)
@click.option("-o", "--output", default="output", show_default=True, type=click.Path(file_okay=False, path_type=Path))
@set_option
def command(paths: tuple[Path, ...], output: Path, overrides: dict[str, str]) -> None:
    """Calculate filings and write each one's PDF, workbook and figures.json.

    PATH is a filing's folder, or a folder that holds filings.

    \b
    Examples:
      filing-gen build states/
      filing-gen build mine --set trend_date=2023-04-01
    """
    for folder in (folder for path in paths for folder in find_filings(path)):
        built = build(folder, output, overrides)
        click.echo(f"\n{built.folder}")
        print_table(built.calculation.headline)
        print_warnings(built.calculation.warnings)
