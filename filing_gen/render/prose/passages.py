"""A passage: what one template says, with the places of its topics and tables, and no edition's markup for them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from jinja2 import TemplateError
from markupsafe import Markup, escape

from filing_gen.document import Outline, Page, Prose, Table
from filing_gen.figures import Figure

from .environment import Templates
from .exceptions import Exceptions

# While a template runs, tags of our own hold the places, so that it can capture, repeat or wrap them as it would HTML.
# Their names are control characters, which a filter such as `upper` or `replace` leaves alone. Printed text cannot
# pass for one, since its "<" is escaped.
_START_TOPIC, _END_HEADING, _END_TOPIC, _START_TABLE = "<\x01>", "<\x02>", "<\x03>", "<\x04"
_PLACE = re.compile(
    rf"{_START_TOPIC}(?P<heading>.*?){_END_HEADING}|{_START_TABLE}(?P<table>\d+)>|{_END_TOPIC}", re.DOTALL
)


@dataclass(frozen=True)
class PlacedTable:
    """A table on a page. If it holds a stand-in, `stand_in_note` leads to the appendix on the data.

    `cited` is the same table with the figures in its words marked, where citations.py has found one.
    """

    table: Table
    stand_in_note: str = ""
    cited: Table | None = None

    def on_paper(self) -> Table:
        """The table with the stand-in's mark, and the stand-in's note among its own."""
        if not self.stand_in_note:
            return self.table
        return replace(self.table.with_stand_in_mark(), notes=(*self.table.notes, self.stand_in_note))


@dataclass(frozen=True)
class Topic:
    """A side heading, as HTML, and what stands beside it."""

    heading: str
    parts: Sequence["Part"]


Part = str | Topic | PlacedTable
"""Text is the template's own HTML, and need not close its elements. As in a table's notes, `[[key]]` is a reference."""


@dataclass(frozen=True)
class Passage:
    """The output of one template: its HTML, in which our tags hold the places, and the tables that it asked for."""

    html: str
    tables: Sequence[PlacedTable]

    def parts(self) -> list[Part]:
        """Its text, topics and tables, in reading order."""
        # The passage's own parts, then those of each topic that is still open.
        levels: list[list[Part]] = [[]]
        done = 0
        for place in _PLACE.finditer(self.html):
            levels[-1].append(self.html[done : place.start()])
            done = place.end()
            if place["table"] is not None:
                levels[-1].append(self.tables[int(place["table"])])
            elif place["heading"] is not None:
                within: list[Part] = []
                levels[-1].append(Topic(place["heading"], within))
                levels.append(within)
            elif len(levels) > 1:
                levels.pop()
        levels[-1].append(self.html[done:])
        return levels[0]


def write_passage(outline: Outline, page: Page, prose: Prose, templates: Templates) -> Passage:
    """The passage that a page's template gives. A memorandum's closes with the exceptions that no topic has told."""
    passage, exceptions = _run_template(outline, page, prose, templates)
    if not prose.describe_methods or not outline.selections:
        return passage
    left = exceptions.left_over(page, passage.html)
    left = [figure for figure in left if figure not in _covered_anywhere(outline, templates)]
    context = {"selections": left, "contrasted": exceptions.contrasted}
    closing, _ = _run_template(outline, page, Prose("shared/closing_exceptions.html", context), templates)
    return replace(passage, html=passage.html + closing.html.strip())


# An entry holds the outline whose id is its key.
_COVERED: WeakKeyDictionary[Templates, dict[int, tuple[Outline, set[Figure]]]] = WeakKeyDictionary()


def _covered_anywhere(outline: Outline, templates: Templates) -> set[Figure]:
    """The exceptions that have their place in one memorandum, and so need none at the close of the others."""
    known = _COVERED.setdefault(templates, {})
    if id(outline) not in known:
        covered: set[Figure] = set()
        for page in outline.pages.values():
            for block in page.blocks:
                if isinstance(block, Prose) and block.describe_methods:
                    covered |= _run_template(outline, page, block, templates)[1].covered
        known[id(outline)] = outline, covered
    return known[id(outline)][1]


def _run_template(outline: Outline, page: Page, prose: Prose, templates: Templates) -> tuple[Passage, Exceptions]:
    """What the template itself says. Here are the functions that every template may call."""
    tables: list[PlacedTable] = []
    exceptions = Exceptions(outline)

    def topic(heading: str, derives: str = "", within: str = "", *, caller: Callable[[], str]) -> Markup:
        body = str(caller())
        if derives and (selections := exceptions.of_topic(derives, within)):
            ending = templates.render("shared/exceptions.html", selections=selections, contrasted=exceptions.contrasted)
            body += str(ending)
        return Markup(f"{_START_TOPIC}{escape(heading)}{_END_HEADING}{body}{_END_TOPIC}")

    def table(table: object) -> Markup:
        if not isinstance(table, Table):
            raise TemplateError(f"table() was given '{table}', which is not a table")
        tables.append(PlacedTable(table, outline.stand_in_note(page, table)))
        return Markup(f"{_START_TABLE}{len(tables) - 1}>")

    def numbers_in(key: str, position: int = 0) -> Mapping[str, str]:
        tables_there = outline.pages[key].tables() if key in outline.pages else ()
        numbered = [own.numbers for own in tables_there if own.numbers]
        if not -len(numbered) <= position < len(numbered):
            raise TemplateError(f"numbers_in() finds no numbered table {position} on a page '{key}'")
        return numbered[position]

    functions = {"topic": topic, "table": table, "has_page": outline.pages.__contains__, "numbers_in": numbers_in}
    with exceptions.listening():
        html = templates.render(prose.template, **{**outline.shared, **prose.context, **functions})
    return Passage(str(html), tables), exceptions
