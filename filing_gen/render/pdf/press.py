"""Where parts come from: the cache, an executor, or this process."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import cache, partial

from ..cache import Cache, digest, files_below, files_digest
from ..html.environment import Templates
from ..html.table_lines import STYLE_SHEET
from ..versions import software_digest
from .engine import Part, Style, render_part

Order = Callable[[], Part]
"""Waits for a part."""


class Press:
    def __init__(self, templates: Templates, cache: Cache | None = None, executor: Executor | None = None) -> None:
        self.templates, self._cache, self._executor = templates, cache, executor
        # A template shows in the HTML that it gives, so editing one redoes only the pages that use it.
        assets = [files_digest(f, (p for p in files_below(f) if p.suffix != ".html")) for f in templates.folders]
        self._style = Style(str(templates.render(STYLE_SHEET)), templates.folders, digest(*assets))
        self._setting = digest(software_digest(), self._style.css, self._style.assets) if cache else ""
        self._orders: dict[str, Order] = {}
        self._running: list[Future[Part]] = []

    def order(self, html: str, balance: bool = False) -> Order:
        """With an executor the work starts now, and without one when the part is asked for."""
        key = digest("part", self._setting, html, str(balance))
        if key not in self._orders:
            self._orders[key] = cache(self._start(key, partial(render_part, str(html), self._style, balance)))
        return self._orders[key]

    def close(self) -> None:
        """Take back what has not started, so that a failed build does not hold up the next."""
        for future in self._running:
            future.cancel()

    def _start(self, key: str, render: Order) -> Order:
        store = self._cache
        if store and (kept := store.get(key)):
            return partial(_unpack, kept)
        if self._executor:
            self._running.append(self._executor.submit(render))
            render = self._running[-1].result

        def collect() -> Part:
            part = render()
            if store:
                store.put(key, _pack(part))
            return part

        return collect


def _pack(part: Part) -> bytes:
    return bytes(part.landscape) + b"\n" + part.pdf


def _unpack(kept: bytes) -> Part:
    landscape, _, pdf = kept.partition(b"\n")
    return Part(pdf, tuple(map(bool, landscape)))
