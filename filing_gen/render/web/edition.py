"""The whole page: the circular, the reviewer's lists, the figures' data and the script."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

from filing_gen.document import Outline, Table
from filing_gen.figures import Figure
from filing_gen.figures.garbage_collection import collector_paused
from filing_gen.figures.names import capitalized
from filing_gen.inputs.tables.statement import TableAccount
from filing_gen.render.prose.citations import MarkedFiling
from filing_gen.render.prose.environment import Templates

from ..cache import digest
from .assets import font, script, script_hash
from .graph import Graph
from .moved import Earlier, headline_table, inputs_table, moved_figures
from .pages import PageBodies
from .paths import without_paths

# It runs before the pages are read, so that only the one in view is ever laid out.
_FIRST_SCRIPT = 'document.documentElement.classList.add("scripted")'
_NUMBERED = re.compile(r"<a data-f=(\d+)>")


@dataclass(frozen=True)
class ReviewMaterial:
    """What the page is made from. `folders` are the author's, which it must not name."""

    outline: Outline
    figures: Mapping[str, Figure]
    marked: MarkedFiling
    headline: Table
    warnings: Sequence[str]
    folders: Sequence[Path]
    earlier: Earlier | None = None
    confirmed: int = 0
    """How many more warnings there would be, had the filing not confirmed them."""
    accounts: Sequence[TableAccount] = ()
    unread_tables: Sequence[str] = ()
    is_public: bool = False
    """Whether it goes to the regulator, and so has no lists of warnings and of tables read."""

    def is_named(self, figure: Figure) -> bool:
        """Whether the figure is the one that has its id in this filing."""
        return self.figures.get(figure.id) is figure


@collector_paused()
def write_review_page(review: ReviewMaterial, templates: Templates) -> bytes:
    """The review page's HTML file."""
    outline, public = review.outline, partial(without_paths, folders=review.folders)
    graph = Graph(partial(review.marked.original, figures=review.figures))
    writer = PageBodies(outline, review.marked, templates, graph)
    bodies = {key: writer.body(page) for key, page in outline.pages.items()}
    subtitles = {key: writer.subtitle(page) for key, page in outline.pages.items()}
    selections = [table for page in outline.back for table in page.tables() if table.explains_selections and table.rows]
    total, *_, change = review.headline.rows[-1].cells
    context: dict[str, object] = {
        "change": Markup(graph.link(change)) if isinstance(change, Figure) else "",
        "change_label": f"{total} change",
        "selections": [writer.table(table) for table in selections],
        "selection_count": sum(len(table.rows) for table in selections),
        "warnings": [public(warning) for warning in review.warnings],
        "is_public": review.is_public,
        "confirmed": review.confirmed,
        "accounts": _accounts(review.accounts, public),
        "unread_tables": [public(place) for place in review.unread_tables],
    }
    for figure in review.headline.figures():
        graph.number(figure)
    data = graph.data(review.is_named, public)
    assumptions = _assumptions(review, graph)
    context["assumptions"] = writer.table(assumptions) if assumptions.rows else ""
    data["was"], context["moved"] = _moved(review, graph, writer, bodies)
    encoded, source = json.dumps(data, ensure_ascii=False, separators=(",", ":")), script()
    page = templates.render(
        "web/page.html",
        **context,
        outline=outline,
        identity=outline.identity,
        earlier=review.earlier,
        bodies=bodies,
        subtitles=subtitles,
        font=font,
        # No text can then end the element that holds it.
        data=Markup(encoded.replace("<", "\\u003c")),
        stamp=digest(encoded)[:8],
        first_script=Markup(_FIRST_SCRIPT),
        script=Markup(source),
        script_hashes=Markup(" ".join(map(script_hash, (_FIRST_SCRIPT, source)))),
    )
    return page.encode(errors="replace")


def _accounts(accounts: Sequence[TableAccount], public: Callable[[str], str]) -> list[dict[str, object]]:
    """Each table's account, first of those that were not read whole."""
    return [
        {
            "title": public(account.title),
            "rows": f"{account.rows:,}",
            "left_out": [capitalized(reason) for reason in account.rows_left_out],
            "unused": account.columns_unused,
        }
        for account in sorted(accounts, key=lambda account: not (account.left_out or account.unused))
    ]


def _assumptions(review: ReviewMaterial, graph: Graph) -> Table:
    """The settings that any printed figure rests on, in the order that they are read."""
    used = set(graph.figures)
    settings = (figure for key, figure in review.figures.items() if key.startswith("settings.") and figure in used)
    return Table(["Assumption", "Value"], [[figure.label, figure] for figure in settings])


def _moved(
    review: ReviewMaterial, graph: Graph, writer: PageBodies, bodies: Mapping[str, Markup]
) -> tuple[dict[int, str], dict[str, Any]]:
    """How each figure that moved was printed, by its number, and what the page on them shows."""
    if not review.earlier or (earlier := review.earlier.figures) is None:
        return {}, {}
    moved = moved_figures(filter(review.is_named, graph.figures), earlier)
    was = {graph.number(figure): printed for figure, printed in moved.items()}
    counts = {key: len(was.keys() & set(map(int, _NUMBERED.findall(body)))) for key, body in bodies.items()}
    inputs, more = inputs_table(review.earlier.inputs, filter(review.is_named, graph.figures))
    return was, {
        "headline": writer.table(headline_table(review.headline, lambda now: str(earlier.get(now.id, "–")))),
        "inputs": writer.table(inputs) if inputs.rows else "",
        "more_inputs": f"{more:,}" if more else "",
        "pages": {key: f"{count:,}" for key, count in counts.items() if count},
    }
