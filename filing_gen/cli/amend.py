from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from filing_gen.filing.amending.exhibit import results_table
from filing_gen.revisions.amend import LEVELS, Spread, amend

from .common import FOLDER, print_table, print_warnings, set_option

F = TypeVar("F", bound=Callable[..., Any])


def _limit_options(function: F) -> F:
    for level in reversed(LEVELS):
        for bound, word in (("floor", "Smallest"), ("cap", "Largest")):
            option = click.option(f"--{level}-{bound}", metavar="RATE", help=f"{word} change for any one {level}.")
            function = option(function)
    return function


@click.command("amend")
@click.argument("filing", type=FOLDER)
@click.option(
    "--to", "target", required=True, metavar="NEW_FOLDER", type=click.Path(path_type=Path), help="Folder to write."
)
@click.option("--cap", metavar="RATE", help="Cap on the statewide overall change, such as 12%.")
@click.option(
    "--spread",
    type=click.Choice(["proportional", "geometric", "ceiling"]),
    help="How the cap is spread over the coverages.  [default: proportional]",
)
@click.option(
    "--pin",
    "pins",
    multiple=True,
    metavar="COVERAGE=RATE",
    help="Fix the change applied to a coverage. The others are solved.",
)
@_limit_options
@click.option("--requested-by", default="", metavar="NAME", help="Who asked for the amendment.")
@click.option("--reason", default="", help="Why, as a sentence for the cover letter.")
@click.option("--date", metavar="DATE", help="Date of the amendment.  [default: today]")
@set_option
def command(
    filing: Path,
    target: Path,
    cap: str | None,
    spread: Spread | None,
    pins: tuple[str, ...],
    requested_by: str,
    reason: str,
    date: str | None,
    overrides: dict[str, str],
    **limits: str | None,
) -> None:
    """Write an amendment of FILING to a new folder, and show its changes.

    Build the new folder to get the amended circular. FILING is not touched, and may be an amendment itself: its terms
    stand unless they are given again, and the rate "none" lifts one. What --set changes is written into the amendment.

    \b
    Examples:
      filing-gen amend mine --cap 12% --to mine-A1
      filing-gen amend mine --cap 12% --pin liability=14% --to mine-A1
      filing-gen amend mine --class-cap 15% --class-floor -15% --to mine-A1
    """
    caps, floors = (
        {level: rate for level in LEVELS if (rate := limits[f"{level}_{bound}"]) is not None}
        for bound in ("cap", "floor")
    )
    calculation = amend(
        filing,
        target,
        cap=cap,
        spread=spread,
        pins={name.strip(): rate for name, _, rate in (pin.partition("=") for pin in pins)},
        caps=caps,
        floors=floors,
        requested_by=requested_by,
        reason=reason,
        date=date,
        overrides=overrides,
    )
    print_table(results_table(calculation.revision))
    print_warnings(calculation.warnings)
    click.echo(f"\nWrote {target}. To regenerate the filing as amended: filing-gen build {target}")
