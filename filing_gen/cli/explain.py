"""`filing-gen explain`."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from filing_gen.calculation import Calculation, calculate, load
from filing_gen.figures import Figure
from filing_gen.figures.readable_formula import carries_more, plain_number
from filing_gen.tools.explain import Explanation, explain, find_figures

from .common import FOLDER, set_option

_MOST_MATCHES = 40
_MOST_STEPS = 15


def _depth(ctx: click.Context, param: click.Parameter, given: str) -> int | None:
    if given.lower() != "all" and not given.isdecimal():
        raise click.BadParameter(f"'{given}' is neither a number of levels nor 'all'")
    return int(given) if given.isdecimal() else None


@click.command("explain")
@click.argument("filing", type=FOLDER)
@click.argument("words", metavar="ID", nargs=-1, required=True)
@click.option("--depth", default="2", show_default=True, metavar="N|all", callback=_depth, help="Levels to show.")
@click.option("--down-to", default="", metavar="ID", help="Follow only the way to this figure, or to words or a file.")
@click.option("--all", "everything", is_flag=True, help="Do not shorten long lists.")
@set_option
def command(
    filing: Path, words: tuple[str, ...], depth: int | None, down_to: str, everything: bool, overrides: dict[str, str]
) -> None:
    """Show how a figure is calculated, down to each input's file and line.

    Words or part of an id list the figures that match.

    \b
    Examples:
      filing-gen explain mine statewide.change --depth 3
      filing-gen explain mine statewide.change --down-to triangle
      filing-gen explain mine collision credibility
    """
    calculation, wanted = calculate(load(filing, overrides)), " ".join(words).strip()
    if wanted not in calculation.figures and (found := find_figures(calculation, wanted)):
        _print(_matches(found, everything))
        return
    explanation = explain(calculation, wanted, depth=depth, down_to=down_to)
    _print(_outline(explanation, shorten=not everything and depth is not None))
    _print(_footer(calculation, explanation, traced=bool(down_to)))


def _print(lines: Iterator[str]) -> None:
    # A plain hyphen, which every terminal's encoding has.
    click.echo("\n".join(lines).replace("−", "-"))


def _matches(found: Sequence[Figure], everything: bool) -> Iterator[str]:
    shown = found if everything else found[:_MOST_MATCHES]
    ids, values = max(len(figure.id) for figure in shown), max(len(str(figure)) for figure in shown)
    yield from (f"{figure.id:{ids}}  {figure!s:>{values}}  {figure.label}" for figure in shown)
    if len(shown) < len(found):
        yield f"and {len(found) - len(shown):,} more: add a word, or --all"


def _outline(top: Explanation, *, shorten: bool) -> Iterator[str]:
    pending: list[tuple[Explanation | str, str, str]] = [(top, "", "")]
    while pending:
        step, branch, indent = pending.pop()
        if isinstance(step, str):
            yield branch + step
            continue
        figure = step.figure
        yield f"{branch}{click.style(f'{figure.id} = {figure}', bold=True)}{_carried(figure)}  {figure.label}"
        details = ["shown in full elsewhere"] if step.repeated else [step.formula and f"= {step.formula}", step.basis]
        yield from (f"{indent}{'|' if step.steps else ' '} {detail}" for detail in details if detail)
        below: list[Explanation | str] = list(step.steps)
        if shorten and len(below) > _MOST_STEPS:
            below[_MOST_STEPS - 1 :] = [f"and {len(below) - _MOST_STEPS + 1:,} more: --all lists them"]
        for at, lower in enumerate(reversed(below)):
            pending.append((lower, indent + ("|- " if at else "`- "), indent + ("|  " if at else "   ")))


def _carried(figure: Figure) -> str:
    return f" ({plain_number(figure)})" if carries_more(figure) else ""


def _footer(calculation: Calculation, explanation: Explanation, *, traced: bool) -> Iterator[str]:
    outline, figure = calculation.outline, explanation.figure
    pages = [page for page in outline.pages.values() if any(figure in table.figures() for table in page.tables())]
    yield ""
    if pages:
        yield "Printed in: " + "; ".join(outline.name(page) for page in pages)
    if not traced and any(step.more for step in explanation.walk()):
        yield "To go further, explain one of these ids, or use --depth or --down-to."
