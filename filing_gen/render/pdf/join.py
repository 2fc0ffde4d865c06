"""Join the parts into one PDF, with its running heads, links, bookmarks and properties."""

import io
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Self

import pikepdf
from pikepdf import Array, Dictionary, Name

from filing_gen.figures import FilingError

from ..html.pages import LINK_SCHEME
from .engine import Part
from .fonts import share_fonts


@dataclass(frozen=True)
class Bookmark:
    title: str
    key: str
    children: Sequence["Bookmark"] = ()


class JoinedPdf:
    def __init__(self, parts: Mapping[str, Part]) -> None:
        self._sources = ExitStack()
        self._pdf = self._sources.enter_context(pikepdf.new())
        self._landscape = [landscape for part in parts.values() for landscape in part.landscape]
        starts, count = {}, 0
        for key, part in parts.items():
            starts[key] = count
            self._pdf.pages.extend(self._open(part))
            count += len(part.landscape)
        self._starts, self._pages = starts, list(self._pdf.pages)
        self._fonts = [self._pages[start].Resources.Font for start in starts.values()]
        targets = {key: self._pages[start] for key, start in starts.items()}
        for page in self._pages:
            _aim_links(page, targets)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._sources.close()

    def lay_over(self, frames: Part, labels: Sequence[Part]) -> None:
        frame_for = dict(zip(frames.landscape, self._forms(frames), strict=True))
        forms = [form for part in labels for form in self._forms(part)]
        if len(forms) != len(self._pages) or not frame_for.keys() >= set(self._landscape):
            raise FilingError("The templates for the running heads must give one page for each sheet they are given.")
        drawing = self._pdf.make_stream(b"q /Frame Do Q q /Labels Do Q\n")
        for page, landscape, form in zip(self._pages, self._landscape, forms, strict=True):
            # A part's pages share one resource dictionary, so each page needs a copy of its own.
            resources = Dictionary(dict(page.Resources.items()))
            resources.XObject = Dictionary(
                {
                    **dict(resources.get("/XObject", Dictionary()).items()),
                    "/Frame": frame_for[landscape],
                    "/Labels": form,
                }
            )
            page.Resources = resources
            page.contents_add(drawing, prepend=True)

    def save(self, bookmarks: Sequence[Bookmark], title: str, author: str) -> bytes:
        pdf = self._pdf
        share_fonts(pdf, self._fonts)
        with pdf.open_outline() as outline:
            outline.root.extend(self._outline_item(bookmark) for bookmark in bookmarks)
        pdf.docinfo.update({"/Title": title, "/Author": author, "/Creator": "filing-gen"})
        pdf.Root.Lang = "en-US"
        pdf.Root.PageMode = Name.UseOutlines
        pdf.Root.ViewerPreferences = Dictionary(DisplayDocTitle=True)
        joined = io.BytesIO()
        pdf.save(joined, min_version="1.7", deterministic_id=True, object_stream_mode=pikepdf.ObjectStreamMode.generate)
        return joined.getvalue()

    def _open(self, part: Part) -> list[pikepdf.Page]:
        return list(self._sources.enter_context(pikepdf.open(io.BytesIO(part.pdf))).pages)

    def _forms(self, part: Part) -> list[pikepdf.Object]:
        forms = [self._pdf.copy_foreign(page.as_form_xobject()) for page in self._open(part)]
        self._fonts.append(forms[0].Resources.Font)
        return forms

    def _outline_item(self, bookmark: Bookmark) -> pikepdf.OutlineItem:
        item = pikepdf.OutlineItem(bookmark.title, Array([self._pages[self._starts[bookmark.key]].obj, Name.Fit]))
        item.children.extend(self._outline_item(child) for child in bookmark.children)
        return item


def _aim_links(page: pikepdf.Page, targets: Mapping[str, pikepdf.Page]) -> None:
    """Links between parts were written as addresses. One to a page that was left out is dropped."""
    if "/Annots" not in page:
        return
    kept = []
    for link in page.obj.Annots.as_list():
        address = str(link.A.get("/URI", "")) if "/A" in link else ""
        if address.startswith(LINK_SCHEME):
            target = targets.get(address.removeprefix(LINK_SCHEME))
            if target is None:
                continue
            del link.A
            link.Dest = Array([target.obj, Name.Fit])
        kept.append(link)
    page.obj.Annots = Array(kept)
