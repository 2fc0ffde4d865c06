"""`filing-gen rate`."""

import sys
from decimal import Decimal
from math import fsum
from pathlib import Path

import click

from filing_gen.figures import Format
from filing_gen.rating.worksheet_text import worksheet_text
from filing_gen.tools.rate import PREMIUM, BookToRate, PremiumList

from .common import FOLDER, print_warnings

_MOST_ON_A_SCREEN = 20


@click.command("rate")
@click.argument("manual", type=FOLDER)
@click.argument("book", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the premiums to this .csv or .xlsx file, in place of printing them.",
)
@click.option("--explain", "policy", metavar="POLICY", help="Print this policy's worksheet, step by step.")
@click.option(
    "--beside", multiple=True, metavar="MANUAL", type=FOLDER, help="Add a column of premiums under another manual."
)
def command(manual: Path, book: Path, output: Path | None, policy: str | None, beside: tuple[Path, ...]) -> None:
    """Rate every policy in a book under the rating manual in a folder.

    \b
    Examples:
      filing-gen rate manuals/current book.csv -o premiums.csv
      filing-gen rate manuals/current book.xlsx --explain HO-1042
      filing-gen rate manuals/current book.csv --beside manuals/proposed -o both.xlsx
    """
    if output and output.resolve() == book.resolve():
        raise click.BadParameter("that is the book itself", param_hint="--output")
    if output and output.suffix.lower() not in (".csv", ".xlsx"):
        raise click.BadParameter("expected a name that ends in .csv or .xlsx", param_hint="--output")
    rating = BookToRate.read([manual, *beside], book)
    print_warnings(warning.message for warning in rating.warnings)
    if policy is not None:
        sheets = [(own, worksheet_text(rating.worksheet(own, policy))) for own in rating.manuals.values()]
        text = "\n\n".join(
            f"Policy {policy}, {own.name} {own.edition}".rstrip() + f"\n{sheet}" for own, sheet in sheets
        )
        # A plain hyphen, which every terminal's encoding has.
        click.echo(text.replace("−", "-"))
        if output is None:
            return
    premiums = rating.premiums()
    print_warnings(warning.message for warning in premiums.warnings)
    if output:
        content = premiums.workbook() if output.suffix.lower() == ".xlsx" else premiums.csv()
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_bytes(content)
        click.echo(f"{_summary(premiums, list(rating.manuals))}\nWrote {output}")
    else:
        _print(premiums)
        click.echo(_summary(premiums, list(rating.manuals)), err=True)


def _print(premiums: PremiumList) -> None:
    """The premiums as CSV. A terminal is given only the first."""
    text, left = premiums.csv().decode("utf-8-sig"), len(premiums.numbers) - _MOST_ON_A_SCREEN
    if sys.stdout.isatty() and left > 0:
        first = text.split("\n", _MOST_ON_A_SCREEN + 1)[:-1]
        text = "\n".join([*first, f"and {left:,} more: -o writes them all to a file\n"])
    click.echo(text, nl=False)


def _summary(premiums: PremiumList, headings: list[str]) -> str:
    def total(heading: str) -> str:
        money = Format(0 if premiums.places[heading] == 0 else 2, currency=True)
        return money.text(Decimal(repr(fsum(premiums.amounts[heading].tolist())))).replace("−", "-")

    count = len(premiums.numbers)
    others = "".join(f"; {total(heading)} under {heading}" for heading in headings if heading != PREMIUM)
    return f"{count:,} {'policy' if count == 1 else 'policies'}, with premium of {total(PREMIUM)}{others}."
