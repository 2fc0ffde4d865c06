"""`filing-gen build`."""

import gc
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

import click

from filing_gen.building import FORMATS, BuildResult, build, build_all
from filing_gen.building.delivery import NOTICE
from filing_gen.building.products import chosen_formats
from filing_gen.building.summary.lists import filings_list
from filing_gen.building.summary.summary import PDF
from filing_gen.building.workers import worker_pool
from filing_gen.figures import FilingError
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.inputs.many_states import every_revision, is_filing

from . import BAD_INPUT
from .common import (
    FOLDER,
    output_option,
    print_findings,
    print_how_to_confirm,
    print_table,
    print_warnings,
    set_option,
    shown_progress,
    since_option,
    state_option,
    templates_option,
)


@click.command("build")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=FOLDER)
@output_option("Write to <state>/<filing> in this folder.")
@state_option
@since_option
@set_option
@templates_option
@click.option("--only", multiple=True, metavar="NAME", help="Write an extract of this section (B) or exhibit (B2).")
@click.option(
    "--format",
    "formats",
    multiple=True,
    type=click.Choice([*FORMATS, "all"]),
    help="Write only this output. docx (Word), html (the review page) and submission (the parts to upload) are "
    "written only when asked for, or with all.",
)
@click.option("--strict", is_flag=True, help="Treat any warning as an error, and do not build that filing.")
@click.option("--watch", is_flag=True, help="Build again whenever an input or template is saved.")
@click.option("-j", "--jobs", type=click.IntRange(min=1), metavar="N", help="Worker processes.  [default: one a core]")
@click.option("--no-cache", is_flag=True, help="Neither read nor write the cache.")
def command(paths: tuple[Path, ...], watch: bool, jobs: int | None, no_cache: bool, **options: Any) -> None:
    """Calculate filings and write each one's PDF, workbook, figures.json and manual pages.

    PATH is a filing's folder, or a folder that holds filings. Several filings end with a table of their changes and
    failures, and a summary is written as summary.xlsx and summary.pdf.

    \b
    Examples:
      filing-gen build states/
      filing-gen build review --state OH,KY
      filing-gen build mine --set trend_date=2023-04-01
      filing-gen build mine --only B1 --watch
      filing-gen build mine --format submission
      filing-gen build mine --format html --watch
    """
    with worker_pool(jobs) as executor:
        options |= {"cache": not no_cache, "executor": executor}
        if watch:
            with suppress(KeyboardInterrupt):
                _watch(paths, options)
            return
        with collector_paused():
            outcomes = _build(paths, options)
            # The process is about to end, which frees the figures sooner than the collector would.
            gc.freeze()
        if any(outcome.report is None for outcome in outcomes):
            sys.exit(BAD_INPUT)


def _watch(paths: Sequence[Path], options: dict[str, Any]) -> None:
    from filing_gen.building.live_reload import Followers
    from filing_gen.building.watch import saves

    has_page = "html" in chosen_formats(options["formats"], options["only"])
    with Followers(options["output"]) as followers:
        for changed in saves(paths, options["templates"]):
            if changed:
                click.echo(f"\nChanged: {', '.join(path.name for path in changed)}")
            started = time.perf_counter()
            followers.building()
            try:
                outcomes = _build(paths, options)
            except FilingError as error:
                click.echo(f"Error: {error}", err=True)
                outcomes = [BuildResult(source, problem=str(error)) for source in followers.sources or paths]
            if has_page:
                followers.report(outcomes)
            click.echo(f"Took {time.perf_counter() - started:.1f} s. Watching for changes; Ctrl-C stops.")


def _build(paths: Sequence[Path], options: dict[str, Any]) -> Sequence[BuildResult]:
    if len(paths) > 1 or not is_filing(paths[0]) or options["states"] or options["since"]:
        return _build_many(paths, options)
    with shown_progress("Building"):
        built = build(paths[0], **{key: value for key, value in options.items() if key not in ("states", "since")})
    click.echo(f"\n{built.files[0] if len(built.files) == 1 else built.folder}")
    print_table(built.report.headline)
    print_findings(built.report.findings)
    if built.report.findings:
        print_how_to_confirm()
    print_warnings(_left_behind(built.folder, built.out_of_date))
    return [BuildResult(paths[0], built.report, built.folder)]


def _build_many(paths: Sequence[Path], options: dict[str, Any]) -> Sequence[BuildResult]:
    total, counter = len(every_revision(paths, options["states"])), count(1)
    with shown_progress("Building", total=total) as ended:
        batch = build_all(paths, **options, progress=lambda own: ended(own.source.as_posix(), next(counter), total))
    for outcome in batch.outcomes:
        if outcome.report and outcome.folder:
            print_findings(outcome.report.findings, outcome.source)
            print_warnings(f"{outcome.source}: {note}" for note in _left_behind(outcome.folder, outcome.out_of_date))
    if any(outcome.report and outcome.report.findings for outcome in batch.outcomes):
        print_how_to_confirm()
    for outcome in batch.failures:
        click.echo(f"Error: {outcome.source} was not built:\n{outcome.problem}", err=True)
    print_warnings(batch.results.remarks)
    click.echo()
    print_table(filings_list(batch.outcomes, brief=True))
    files = " and ".join(str(file) for file in (batch.summary, batch.summary.with_name(PDF)) if file.exists())
    click.echo(f"\nBuilt {total - len(batch.failures)} of {total}. The summary is in {files}.")
    return batch.outcomes


def _left_behind(folder: Path, files: Sequence[Path]) -> list[str]:
    names = ", ".join(file.name for file in files)
    return [f"From an earlier build, and perhaps out of date: {names}. See {folder / NOTICE}."] if files else []
