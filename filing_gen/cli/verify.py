"""`filing-gen verify`."""

import json
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from textwrap import shorten

import click

from filing_gen.calculation import load
from filing_gen.tools.verify import Finding, Verification, verify

from .common import FOLDER, set_option

DIFFERENT = 1
_SPAN = re.compile(r" *(\d{1,5})(?: *- *(\d{1,5}))? *")
_MOST_LINES = 10
_VERDICTS = {
    "missing": "is not in the filing",
    "misplaced": "is not in the filing's matching exhibit",
    "unplaced": "is in the filing, but was not placed",
}


def _pages(ctx: click.Context, param: click.Parameter, given: str | None) -> set[int] | None:
    if given is None:
        return None
    pages: set[int] = set()
    for part in given.split(","):
        if not (span := _SPAN.fullmatch(part)):
            raise click.BadParameter(f"'{part}' is not a page or a range of pages, such as 35-41")
        pages.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return pages


@click.command("verify")
@click.argument("filing", type=FOLDER)
@click.argument("source", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--pages", metavar="LIST", callback=_pages, help="Source pages to check, such as 35-41,61.")
@click.option("--all", "everything", is_flag=True, help="List every finding, and the figures that were not placed.")
@click.option("--json", "as_json", is_flag=True, help="Print the findings as JSON.")
@set_option
def command(
    filing: Path, source: Path, pages: set[int] | None, everything: bool, as_json: bool, overrides: dict[str, str]
) -> None:
    """List, page by page, the figures of a published circular that FILING lacks or gives differently.

    SOURCE is a PDF that has text, or a text file. Exit status is 0 if there are none, and 1 if there are.

    \b
    Examples:
      filing-gen verify mine last-years-circular.pdf
      filing-gen verify mine circular.txt --pages 35-41,61
    """
    result = verify(load(filing, overrides), source, pages=pages)
    if as_json:
        click.echo(json.dumps(result.as_json(), indent=1))
    else:
        click.echo("\n".join([*_findings(result, everything), *_totals(result, everything)]).replace("−", "-"))
    if not result.agrees:
        raise click.exceptions.Exit(DIFFERENT)


def _findings(result: Verification, everything: bool) -> Iterator[str]:
    listed = sorted([*result.findings, *(result.unplaced if everything else ())], key=lambda f: (f.page, f.line))
    for page, on_page in groupby(listed, lambda finding: finding.page):
        yield click.style(f"Page {page}", bold=True)
        lines = [list(run) for _, run in groupby(on_page, lambda finding: finding.line)]
        for findings in lines if everything else lines[:_MOST_LINES]:
            yield f"  line {findings[0].line}: {shorten(findings[0].context, 100, placeholder=' ...')}"
            yield from (f"    {finding.printed} {_verdict(finding)}" for finding in findings)
        if not everything and len(lines) > _MOST_LINES:
            yield f"  and {sum(map(len, lines[_MOST_LINES:]))} more on this page: --all lists them"
        yield ""


def _verdict(finding: Finding) -> str:
    if finding.verdict == "differs":
        return f"differs: the filing has {finding.ours}" + (f" ({finding.figure.id})" if finding.figure else "")
    return _VERDICTS[finding.verdict]


def _totals(result: Verification, everything: bool) -> Iterator[str]:
    differing = sum(finding.verdict == "differs" for finding in result.findings)
    agreeing = result.checked - len(result.findings) - len(result.unplaced)
    yield (
        f"Of {result.checked:,} figures in the source: {agreeing:,} matched, {differing:,} given differently, "
        f"{len(result.findings) - differing:,} not found."
    )
    if result.unplaced:
        hint = "" if everything else " --all lists them."
        yield f"Not placed: {len(result.unplaced):,}. The filing has those values, but on unrelated pages.{hint}"
    if result.unread:
        yield f"Not checked, because they have no text: pages {', '.join(map(str, result.unread))}."
