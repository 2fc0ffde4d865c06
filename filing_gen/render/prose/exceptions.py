"""The exceptions to what a memorandum says: the figures that it describes, but that are selected.

A topic names the figures whose derivation it gives, and ends with any selection among them. One that no topic names is
told at the close of each memorandum that could be describing it. So wording that forgets a selection still reports it.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from filing_gen.amendment.trials import PIN
from filing_gen.document import Kind, Outline, Page
from filing_gen.document.outline import REFERENCE
from filing_gen.figures import Figure

_RUNNING: ContextVar["Exceptions | None"] = ContextVar("exceptions", default=None)


def told(figure: Figure) -> Figure:
    """A filter that notes a selection as one whose reason the template gives."""
    if exceptions := _RUNNING.get():
        exceptions.covered.add(figure)
    return figure


def contrasted(figure: Figure) -> Figure:
    """A filter that notes a selection as one that the template sets beside its calculation."""
    if exceptions := _RUNNING.get():
        exceptions.contrasted.add(figure)
    return figure


@dataclass
class Exceptions:
    """Those of one passage, gathered as its template runs.

    `covered` are the ones that its words or topics have dealt with, and the `contrasted` ones lack only their reasons.
    """

    outline: Outline
    covered: set[Figure] = field(default_factory=set)
    contrasted: set[Figure] = field(default_factory=set)

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Take note of what a template marks as `told` or `contrasted` within the block."""
        token = _RUNNING.set(self)
        try:
            yield
        finally:
            _RUNNING.reset(token)

    def of_topic(self, derives: str, within: str) -> list[Figure]:
        """The selections that a topic must add to its words, among the ids that start with `within`."""
        pattern = _pattern(derives)
        found = [
            figure
            for figure in self.outline.selections
            if figure.id.startswith(within) and pattern.search(figure.id.removeprefix(within))
        ]
        untold = [figure for figure in found if figure not in self.covered]
        self.covered.update(found)
        return untold

    def left_over(self, page: Page, text: str) -> list[Figure]:
        """Those not covered, in the exhibits of the page's own section and in those that its `text` refers to."""
        shown = {figure for each in self._exhibits(page, text) for table in each.tables() for figure in table.figures()}
        left = [figure for figure in self.outline.selections if figure in shown and figure not in self.covered]
        # No memorandum derives an amendment's changes: its own exhibit does.
        return [figure for figure in left if not figure.id.endswith(f".{PIN}")]

    def _exhibits(self, page: Page, text: str) -> Iterable[Page]:
        cited = set(REFERENCE.findall(text))
        for section in self.outline.sections:
            is_whole = f"section.{section.letter}" in cited or any(each.key == page.key for each in section.pages)
            yield from (each for each in section.pages if each.kind is Kind.EXHIBIT and (is_whole or each.key in cited))


def _pattern(derives: str) -> re.Pattern[str]:
    """What finds an id that holds any of these runs of whole parts. `*` stands for any letters within one part.

    A run that starts with ^ must start the id, and one that ends with $ must end it.

    >>> found = _pattern("^statewide indication.weight fit_*$")
    >>> [bool(found.search(id)) for id in ("mc.indication.weight.2019", "mc.indication.weighted", "mc.fit_8")]
    [True, False, True]
    """
    runs = []
    for run in derives.split():
        parts = re.escape(run.strip("^$")).replace(r"\*", "[^.]*")
        start = "^" if run.startswith("^") else r"(^|\.)"
        end = "$" if run.endswith("$") else r"(\.|$)"
        runs.append(start + parts + end)
    return re.compile("|".join(runs))
