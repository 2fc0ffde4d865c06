"""`filing-gen amend`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from filing_gen.amendment.exhibit import phases_table, results_table
from filing_gen.inputs.many_states import is_filing, latest_revisions
from filing_gen.tools.amend import LEVELS, amend
from filing_gen.tools.amend.many_states import amend_all, is_one_folder

from . import BAD_INPUT
from .common import (
    FOLDER,
    print_findings,
    print_how_to_confirm,
    print_table,
    print_warnings,
    set_option,
    shown_progress,
    state_option,
)
from .from_workbook import bring_back
from .summary import print_summary

F = TypeVar("F", bound=Callable[..., Any])
_EACH = {"territory": "territory or zone", "combined": "class in any one territory or zone"}


def _by_name(ctx: click.Context, param: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    for pair in pairs:
        if "=" not in pair:
            raise click.BadParameter(f"'{pair}' is not {param.metavar}")
    return {name.strip(): rate for name, _, rate in (pair.partition("=") for pair in pairs)}


def _limit_options(function: F) -> F:
    for level in reversed(LEVELS):
        for bound, word in (("floor", "Smallest"), ("cap", "Largest")):
            names = [f"--{level}-{bound}"]
            if level == "territory":
                names.append(f"--zone-{bound}")
            whose = "" if level == "coverage" else ", in each coverage"
            about = f"{word} change for any one {_EACH.get(level, level)}{whose}."
            function = click.option(*names, metavar="RATE", help=about)(function)
    return function


@click.command("amend")
@click.argument("filing", type=FOLDER)
@click.option(
    "--to", "target", required=True, metavar="NEW_FOLDER", type=click.Path(path_type=Path), help="Folder to write."
)
@state_option
@click.option(
    "--from-workbook",
    "workbook",
    metavar="EDITED.xlsx",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Carry over the edits made in the filing's workbook.",
)
@click.option(
    "--draft/--amendment",
    default=None,
    help="With --from-workbook: write a whole filing that is not marked as amended.  [default: for a draft]",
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
    callback=_by_name,
    help="Fix the change applied to a coverage. The others are solved.",
)
@_limit_options
@click.option(
    "--make-up/--no-make-up",
    default=None,
    help="For an insurer: make up on the other rates what the limits on territories and classes take.",
)
@click.option("--phase-in", type=click.IntRange(1, 10), metavar="YEARS", help="Make the change in yearly steps.")
@click.option(
    "--trend",
    "trends",
    multiple=True,
    metavar="NAME=RATE",
    callback=_by_name,
    help='Use another trend, named by a few words: "collision severity=3%".',
)
@click.option("--development-average", metavar="NAME", help="Average link ratios another way, such as volume-5.")
@click.option(
    "--leave-out",
    multiple=True,
    metavar="[COVERAGE:]YEAR[=REASON]",
    help="Leave a year out of the experience, or out of one coverage's.",
)
@click.option("--effective-date", metavar="DATE", help="Move the effective date.")
@click.option("--move-trend-date", is_flag=True, help="Move the trend date as far as the effective date.")
@click.option("--objection", default="", metavar="TEXT", help="The regulator's objection that these changes answer.")
@click.option("--answer", default="", metavar="TEXT", help="The answer to it, for the response letter.")
@click.option("--requested-by", default="", metavar="NAME", help="Who asked for the amendment.")
@click.option("--reason", default="", help="Why, as a sentence for the cover letter.")
@click.option("--date", metavar="DATE", help="Date of the amendment.  [default: today]")
@set_option
def command(
    filing: Path, target: Path, states: tuple[str, ...], workbook: Path | None, draft: bool | None, **options: Any
) -> None:
    """Write an amendment of FILING to a new folder, and show its changes.

    Build the new folder to get the amended circular. FILING is not touched, and may be an amendment itself: its terms
    stand unless they are given again, and the rate "none" lifts one. What --set changes is written into the amendment.

    FILING may be a folder of states. The new folder then has an amendment of each, and stands for them all.

    \b
    Examples:
      filing-gen amend mine --cap 12% --to mine-A1
      filing-gen amend mine --cap 12% --pin liability=14% --to mine-A1
      filing-gen amend mine --class-cap 15% --class-floor -15% --to mine-A1
      filing-gen amend mine --trend "collision severity=3%" --leave-out 2017 --phase-in 2 --to mine-A1
      filing-gen amend mine --from-workbook edited.xlsx --to mine-A1
      filing-gen amend review --state OH --cap 5% --to review-A1
    """
    caps, floors = (
        {level: rate for level in LEVELS if (rate := options.pop(f"{level}_{bound}")) is not None}
        for bound in ("cap", "floor")
    )
    options |= {"caps": caps, "floors": floors}
    if draft and not workbook:
        raise click.UsageError("--draft goes with --from-workbook.")
    if states or not is_filing(filing):
        latest = latest_revisions(filing, states)
        if workbook and len(latest) > 1:
            raise click.UsageError("A workbook is one state's: say which, with --state.")
        if not (workbook or is_one_folder(filing, target, len(latest))):
            _amend_states(filing, target, states, options)
            return
        print_warnings(filter(None, [latest[0].doubt]))
        filing = latest[0].folder
    if workbook:
        calculation = bring_back(filing, target, workbook, draft=draft, **options)
    else:
        with shown_progress("Amending"):
            calculation = amend(filing, target, **options)
    revision = calculation.revision
    print_table(results_table(revision) if revision.is_amended else calculation.headline)
    if revision.amended and revision.amended.phases:
        click.echo()
        print_table(phases_table(revision))
    print_findings(calculation.findings)
    if calculation.findings:
        print_how_to_confirm()
    what = "the filing as amended" if revision.is_amended else "the draft, which is not marked as amended"
    click.echo(f"\nWrote {target}. To regenerate {what}: filing-gen build {target}")


def _amend_states(folder: Path, target: Path, states: tuple[str, ...], options: dict[str, Any]) -> None:
    with shown_progress("Amending") as ended:
        summary = amend_all(folder, target, states=states, progress=ended, **options)
    print_summary(summary, target)
    if summary.failures:
        click.echo("A filing that has a problem was not amended, and stands as it was.")
    # The states' folders keep their names, so the usual output folder would lose the filings as they were made.
    click.echo(
        f"Wrote {target}. To regenerate the filings: filing-gen build {target} -o output-{target.resolve().name}"
    )
    if summary.failures:
        click.get_current_context().exit(BAD_INPUT)
