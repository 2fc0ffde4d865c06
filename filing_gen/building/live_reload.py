"""Keep an open review page up with --watch. There is no server: the page keeps reading a small file beside it."""

import json
import re
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from filing_gen.figures import FilingError
from filing_gen.render.cache import digest

from .file_names import file_stem
from .output import write_outputs
from .report import BuildResult

NEWS = ".watch.js"
"""templates/web/follow.js reads it, and takes the watch to have stopped once it is no longer renewed."""
_RENEW_SECONDS = 4
_VERSION = re.compile(rb'(?<=<html )data-version="\w+" ')


class Followers:
    """The review pages of the filings being watched. On leaving, each is again the page that a build writes."""

    def __init__(self, output: Path) -> None:
        self._output = output
        self._pages: dict[Path, Path] = {}
        self._news: dict[Path, dict[str, object]] = {}
        self._lock, self._stopped = threading.Lock(), threading.Event()
        self._renewer = threading.Thread(target=self._renew, daemon=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stopped.set()
        if self._renewer.is_alive():
            self._renewer.join()
        for page in self._news:
            with suppress(OSError, FilingError):
                (page.parent / NEWS).unlink(missing_ok=True)
                content = page.read_bytes()
                if (plain := _VERSION.sub(b"", content, count=1)) != content:
                    write_outputs(page.parent, {page.name: plain})

    @property
    def sources(self) -> list[Path]:
        """The folders of the filings whose pages are following."""
        return list(self._pages)

    def building(self) -> None:
        """Has each page say that it is being brought up to date."""
        for page in self._pages.values():
            self._tell(page, building=True)

    def report(self, outcomes: Sequence[BuildResult]) -> None:
        """Has each filing's page load itself again, or show the problem in place of its numbers."""
        problems = dict.fromkeys(self._pages, "The filing's folder no longer holds a filing.yaml.")
        for outcome in outcomes:
            problems[source := outcome.source] = outcome.problem
            try:
                if outcome.folder:
                    self._follow(source, _page_in(outcome.folder))
                elif source not in self._pages and (page := self._left_by_an_earlier_run(source)):
                    self._follow(source, page)
            except (OSError, FilingError) as error:
                problems[source] = str(error)
        for source, page in self._pages.items():
            self._tell(page, building=False, error=problems[source])

    def _left_by_an_earlier_run(self, source: Path) -> Path | None:
        """The page that an earlier run left for a filing, whose state is not known if it cannot be read."""
        folders = (state / source.resolve().name for state in self._output.glob("*"))
        pages = [page for page in map(_page_in, folders) if page.is_file()]
        return pages[0] if len(pages) == 1 else None

    def _follow(self, source: Path, page: Path) -> None:
        # A watch that was killed leaves its version in the page.
        content = _VERSION.sub(b"", page.read_bytes(), count=1)
        version = digest(content)[:16]
        opening = f'<html data-version="{version}" '.encode()
        write_outputs(page.parent, {page.name: content.replace(b"<html ", opening, 1)})
        if (former := self._pages.get(source, page)) != page:
            self._tell(former, building=False, error=f"The filing's page is now {page}.")
        self._pages[source] = page
        if not self._renewer.is_alive():
            self._renewer.start()
        self._tell(page, version=version, building=True, error="")

    def _tell(self, page: Path, **news: object) -> None:
        with self._lock:
            self._news[page] = self._news.get(page, {}) | news
            draft = page.parent / f"{NEWS}.tmp"
            # Windows refuses while a browser is reading it, and the next renewal makes up for that.
            with suppress(OSError):
                told = json.dumps(self._news[page] | {"time": time.time()})
                draft.write_text(f'dispatchEvent(new CustomEvent("news", {{ detail: {told} }}));', encoding="ascii")
                draft.replace(page.parent / NEWS)

    def _renew(self) -> None:
        while not self._stopped.wait(_RENEW_SECONDS):
            for page in list(self._news):
                self._tell(page)


def _page_in(folder: Path) -> Path:
    return folder / f"{file_stem(folder.parent.name, folder.name)}.html"
