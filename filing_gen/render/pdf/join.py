"""Join the parts into one PDF, with its running heads, links, bookmarks and properties."""

import io
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass

import pikepdf
from pikepdf import Array, Name

from ..html.pages import LINK_SCHEME
from .engine import Part


@dataclass(frozen=True)
class Bookmark:
    title: str
    key: str
    children: Sequence["Bookmark"] = ()


def join_parts(parts: Mapping[str, Part], heads: Part, bookmarks: Sequence[Bookmark], title: str, author: str) -> bytes:
    with ExitStack() as sources:
        pdf = sources.enter_context(pikepdf.new())
        starts = {}
        for key, part in parts.items():
            starts[key] = len(pdf.pages)
            pdf.pages.extend(sources.enter_context(pikepdf.open(io.BytesIO(part.pdf))).pages)
        pages = list(pdf.pages)
        for page, head in zip(pages, sources.enter_context(pikepdf.open(io.BytesIO(heads.pdf))).pages, strict=True):
            _lay_over(pdf, page, head)
            _aim_links(page, {key: pages[start] for key, start in starts.items()})
        with pdf.open_outline() as outline:
            outline.root.extend(_outline_item(bookmark, starts) for bookmark in bookmarks)
        pdf.docinfo.update({"/Title": title, "/Author": author, "/Creator": "filing-gen"})
        pdf.Root.Lang = "en-US"
        pdf.Root.PageMode = Name.UseOutlines
        pdf.Root.ViewerPreferences = pikepdf.Dictionary(DisplayDocTitle=True)
        joined = io.BytesIO()
        pdf.save(joined, min_version="1.7", deterministic_id=True, object_stream_mode=pikepdf.ObjectStreamMode.generate)
        return joined.getvalue()


def _lay_over(pdf: pikepdf.Pdf, page: pikepdf.Page, head: pikepdf.Page) -> None:
    # A part's pages share one resource dictionary, so each page needs a copy of its own.
    resources = pikepdf.Dictionary({key: value for key, value in page.Resources.items() if key != "/XObject"})
    resources.XObject = pikepdf.Dictionary(dict(page.Resources.get("/XObject", pikepdf.Dictionary()).items()))
    resources.XObject.RunningHead = pdf.copy_foreign(head.as_form_xobject())
    page.Resources = resources
    page.contents_add(b"q /RunningHead Do Q\n", prepend=True)


def _aim_links(page: pikepdf.Page, targets: Mapping[str, pikepdf.Page]) -> None:
    """Links between parts were written as addresses, since their targets were in other files."""
    for link in page.obj.get("/Annots", Array()).as_list():
        address = str(link.A.get("/URI", "")) if "/A" in link else ""
        if address.startswith(LINK_SCHEME):
            del link.A
            if target := targets.get(address.removeprefix(LINK_SCHEME)):
                link.Dest = Array([target.obj, Name.Fit])


def _outline_item(bookmark: Bookmark, starts: Mapping[str, int]) -> pikepdf.OutlineItem:
    item = pikepdf.OutlineItem(bookmark.title, starts[bookmark.key])
    item.children.extend(_outline_item(child, starts) for child in bookmark.children)
    return item
