"""Where a figure comes from: its formula with the numbers in it, and the figures below it."""

import difflib
import re
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.calculation import Calculable, calculated
from filing_gen.figures import Figure, FilingError, Origin
from filing_gen.figures.operations import SAME
from filing_gen.figures.readable_formula import NumberWriter, has_formula, spaced
from filing_gen.figures.solving import is_iterated


@dataclass(frozen=True)
class Explanation:
    """How one figure was calculated.

    `steps` explain the named figures that this one rests on, and `more` counts those that are left out. A figure that
    comes up twice is followed only once, and is `repeated` elsewhere.
    """

    figure: Figure
    steps: Sequence["Explanation"] = ()
    more: int = 0
    repeated: bool = False

    @property
    def formula(self) -> str:
        """The formula as a spreadsheet would write it. It is empty for an input, a selection or a solved value."""
        return spaced(NumberWriter().formula(self.figure)) if has_formula(self.figure) else ""

    @property
    def basis(self) -> str:
        """Where it stands in the inputs, or why it has no formula."""
        figure = self.figure
        if figure.operation is SAME and figure.origin is Origin.COMPUTED:
            return f"the same as {figure.operands[0].id}"
        if figure.operation is None and figure.origin is Origin.COMPUTED:
            return "fixed by the method"
        kind = "solved" if is_iterated(figure) else "" if figure.origin is Origin.COMPUTED else str(figure.origin)
        where = ": ".join(str(part) for part in (kind, figure.source) if part)
        return ". ".join(filter(None, [where, figure.note]))

    def walk(self) -> Iterator["Explanation"]:
        """This one and all those below it, in reading order."""
        pending = [self]
        while pending:
            explanation = pending.pop()
            yield explanation
            pending += reversed(explanation.steps)


def explain(filing: Calculable, figure: str, *, depth: int | None = 1, down_to: str = "") -> Explanation:
    """A `depth` of None goes to the inputs. `down_to` follows only the way to the nearest figure that it matches."""
    figures = calculated(filing).figures
    if figure not in figures:
        raise FilingError(no_such_figure(figures, figure), code="unknown-figure")
    top = figures[figure]
    return _trace(top, figures, down_to) if down_to else _tree(top, depth)


def find_figures(filing: Calculable, words: str) -> list[Figure]:
    """The figures whose id or label has all the words, the closest first."""
    return _matching(calculated(filing).figures.values(), words)


def no_such_figure(figures: Mapping[str, Figure], wanted: str) -> str:
    # Comparing with tens of thousands of ids is slow, so those that share no part with it are tried last.
    parts = set(re.split(r"[\W_]+", wanted.lower()))
    related = [key for key in figures if not parts.isdisjoint(key.replace("_", ".").split("."))]
    near = difflib.get_close_matches(wanted, related, 5, 0.7) or difflib.get_close_matches(wanted, figures, 5)
    hint = "Did you mean one of these?\n  " + "\n  ".join(near) if near else "Try a word or two of its label."
    return f"No figure has the id or the words '{wanted}'. {hint}"


def _has_words(text: str, words: str) -> bool:
    return all(word in text.lower() for word in words.lower().split())


def _matching(figures: Iterable[Figure], words: str) -> list[Figure]:
    found = [f for f in figures if _has_words(f"{f.id} {f.label} {f.source or ''}", words)]

    def distance(figure: Figure) -> tuple[bool, int, int]:
        is_scattered = not (_has_words(figure.id, words) or _has_words(figure.label, words))
        return is_scattered, figure.id.count("."), len(figure.label)

    return sorted(found, key=distance)


def _named_operands(figure: Figure) -> list[Figure]:
    named, seen = [], set()
    pending = list(reversed(figure.operands))
    while pending:
        operand = pending.pop()
        if operand not in seen:
            seen.add(operand)
            if operand.id:
                named.append(operand)
            else:
                pending += reversed(operand.operands)
    return named


def _below(figure: Figure) -> list[Figure]:
    """The figures that are shown under a figure. Another name for an input shows the input's file and line itself."""
    return [] if figure.operation is SAME and figure.source else _named_operands(figure)


def _tree(top: Figure, depth: int | None) -> Explanation:
    """A figure's explanation, down to `depth`.

    Each figure is followed where it is nearest the top, so that the depth hides as little as it can.
    """
    parents: dict[Figure, Figure | None] = {top: None}
    levels, queue = {top: 0}, deque([top])
    while queue:
        figure = queue.popleft()
        if depth is None or levels[figure] < depth:
            for operand in _below(figure):
                if operand not in parents:
                    parents[operand], levels[operand] = figure, levels[figure] + 1
                    queue.append(operand)

    built: dict[Figure, Explanation] = {}
    for figure in reversed(parents):
        below = _below(figure)
        if levels[figure] == depth:
            built[figure] = Explanation(figure, more=len(below))
        else:
            steps = [built[f] if parents[f] is figure else Explanation(f, repeated=bool(_below(f))) for f in below]
            built[figure] = Explanation(figure, steps)
    return built[top]


def _trace(top: Figure, figures: Mapping[str, Figure], down_to: str) -> Explanation:
    targets = {figures[down_to]} if down_to in figures else set(_matching(figures.values(), down_to))
    if not targets:
        raise FilingError(no_such_figure(figures, down_to), code="unknown-figure")
    parents: dict[Figure, Figure | None] = {top: None}
    queue = deque([top])
    while queue:
        figure = queue.popleft()
        for operand in _named_operands(figure):
            if operand not in parents:
                parents[operand] = figure
                queue.append(operand)
    reached = [figure for figure in parents if figure in targets and figure is not top]
    if not reached:
        raise FilingError(
            f"{top.id} is not calculated from any figure that matches '{down_to}'.", code="unknown-figure"
        )
    # A label may only mention what an id or a file is, as the tail's does the triangle.
    end = next((figure for figure in reached if _has_words(f"{figure.id} {figure.source or ''}", down_to)), reached[0])
    explanation = Explanation(end, more=len(_below(end)))
    while parent := parents[explanation.figure]:
        explanation = Explanation(parent, [explanation], len(_named_operands(parent)) - 1)
    return explanation
