"""Where parts come from: the cache, an executor, or this process."""

import json
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from functools import cache, partial
from typing import Any, TypeVar

from filing_gen.render.cache import Cache, digest, files_below, files_digest
from filing_gen.render.html.table_lines import STYLE_SHEET
from filing_gen.render.prose.environment import Templates
from filing_gen.render.versions import software_digest

from .engine import Part, Style, render_part
from .typesetting import Extent

T = TypeVar("T")
Order = Callable[[], Part]
"""A function that waits for a part, and gives it."""


class Press:
    """The source of a build's parts. It renders each distinct HTML document once."""

    def __init__(self, templates: Templates, cache: Cache | None = None, executor: Executor | None = None) -> None:
        self.templates, self._cache, self._executor = templates, cache, executor
        # A template shows in the HTML that it gives, so editing one redoes only the pages that use it.
        assets = [files_digest(f, (p for p in files_below(f) if p.suffix != ".html")) for f in templates.folders]
        self._style = Style(str(templates.render(STYLE_SHEET)), templates.folders, digest(*assets))
        self._setting = digest(software_digest(), self._style.css, self._style.assets) if cache else ""
        self._orders: dict[str, Order] = {}
        self._running: list[Future[Any]] = []
        self._is_closed = False

    def order(self, html: str, balance: bool = False) -> Order:
        """A function that gives the part. With an executor the work starts now, and without one when it is called."""
        key = digest("part", self._setting, html, str(balance))
        if key not in self._orders:
            self._orders[key] = cache(self._start(key, partial(render_part, str(html), self._style, balance)))
        return self._orders[key]

    def run(self, work: Callable[[], T]) -> T:
        """The result of `work`, which is done on the executor if there is one, to leave this process free."""
        return self._submit(work)()

    def close(self) -> None:
        """Take back what has not started, so that a failed build does not hold up the next."""
        self._is_closed = True
        for future in self._running:
            future.cancel()

    def _start(self, key: str, render: Order) -> Order:
        store = self._cache
        if store and (kept := store.get(key)):
            return partial(_unpack, kept)
        render = self._submit(render)

        def collect() -> Part:
            part = render()
            if store:
                store.put(key, _pack(part))
            return part

        return collect

    def _submit(self, work: Callable[[], T]) -> Callable[[], T]:
        if self._is_closed:
            raise CancelledError
        if not self._executor:
            return work
        future = self._executor.submit(work)
        self._running.append(future)
        return future.result


def _pack(part: Part) -> bytes:
    return json.dumps([part.landscape, part.extent]).encode() + b"\n" + part.pdf


def _unpack(kept: bytes) -> Part:
    heading, _, pdf = kept.partition(b"\n")
    landscape, extent = json.loads(heading)
    return Part(pdf, tuple(landscape), extent and Extent(*extent))
