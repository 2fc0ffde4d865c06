"""Join the parts into one PDF, with its running heads, links, bookmarks and properties."""

import io
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace

import pikepdf
from pikepdf import Array, Dictionary, Name

from filing_gen.figures import FilingError
from filing_gen.render.versions import weasyprint_is_tested

from ..html.pages import LINK_SCHEME
from .engine import Part
from .sheets import Paper, Place

# How far, in points, a part's ink may stand outside its boxes.
_OVERHANG = 8.0


@dataclass(frozen=True)
class Bookmark:
    """A bookmark, which leads to the part with this key."""

    title: str
    key: str
    children: Sequence["Bookmark"] = ()


@dataclass(frozen=True)
class Binding:
    """All that goes into one PDF, in a form that can be sent to another process. `properties` are by their PDF keys.

    `sheets` are the positions of the papers to keep, if not all.
    """

    parts: Mapping[str, Part]
    papers: Sequence[Paper]
    frames: Part
    labels: Sequence[Part]
    bookmarks: Sequence[Bookmark]
    properties: Mapping[str, str]
    sheets: range | None = None


def join(binding: Binding) -> bytes:
    """The finished file."""
    with ExitStack() as sources:
        joined = _JoinedPdf(sources)
        kept = binding.sheets or range(len(binding.papers))
        joined.place(binding.parts, [binding.papers[at] for at in kept])
        joined.lay_over(binding.frames, binding.labels, binding.papers, kept)
        return joined.save(binding.bookmarks, binding.properties)


class _JoinedPdf:
    def __init__(self, sources: ExitStack) -> None:
        self._sources, self._pdf = sources, sources.enter_context(pikepdf.new())
        self._pages: list[pikepdf.Page] = []
        self._resources: list[pikepdf.Object] = []
        self._destinations: dict[str, list[object]] = {}

    def place(self, parts: Mapping[str, Part], papers: Sequence[Paper]) -> None:
        opened = {key: self._open(parts[key]) for key in dict.fromkeys(own.key for one in papers for own in one.places)}
        self._pdf.pages.extend(opened[paper.places[0].key][paper.places[0].position] for paper in papers)
        self._pages = list(self._pdf.pages)
        for page, paper in zip(self._pages, papers, strict=True):
            first, *others = paper.places
            if first.key not in self._destinations:
                self._destinations[first.key] = [page.obj, Name.Fit]
                self._resources.append(page.Resources)
            for place in others:
                self._add_below(page, opened[place.key][0], parts[place.key], place)
        for page in self._pages:
            _aim_links(page, self._destinations)

    def lay_over(self, frames: Part, labels: Sequence[Part], papers: Sequence[Paper], kept: range) -> None:
        frame_for = dict(zip(frames.landscape, self._forms(frames), strict=True))
        forms = [form for part in labels for form in self._forms(part)]
        if len(forms) != len(papers) or not frame_for.keys() >= {paper.landscape for paper in papers}:
            raise FilingError(
                "The templates for the running heads must give one page for each sheet they are given.",
                code="broken-template",
            )
        drawing = self._pdf.make_stream(b"q /Frame Do Q q /Labels Do Q\n")
        for page, at in zip(self._pages, kept, strict=True):
            _name_forms(page, {"/Frame": frame_for[papers[at].landscape], "/Labels": forms[at]})
            page.contents_add(drawing, prepend=True)

    def save(self, bookmarks: Sequence[Bookmark], properties: Mapping[str, str]) -> bytes:
        pdf = self._pdf
        if weasyprint_is_tested():
            from .private_weasyprint.fonts import share_fonts

            share_fonts(pdf, [resources.Font for resources in self._resources if "/Font" in resources])
        with pdf.open_outline() as outline:
            outline.root.extend(self._outline_item(bookmark) for bookmark in self._present(bookmarks))
        for key, value in properties.items():
            pdf.docinfo[key] = value
        pdf.Root.Lang = "en-US"
        pdf.Root.PageMode = Name.UseOutlines
        pdf.Root.ViewerPreferences = Dictionary(DisplayDocTitle=True)
        joined = io.BytesIO()
        pdf.save(joined, min_version="1.7", deterministic_id=True, object_stream_mode=pikepdf.ObjectStreamMode.generate)
        return joined.getvalue()

    def _add_below(self, page: pikepdf.Page, source: pikepdf.Page, part: Part, place: Place) -> None:
        """Draws a part lower on a shared sheet, cropped to what it fills so that its background hides nothing."""
        assert part.extent
        left, _, right, height = map(float, source.mediabox.as_list())
        top, name = height - part.extent.top + _OVERHANG, f"/Below{len(self._destinations)}"
        form = self._pdf.copy_foreign(source.as_form_xobject())
        form.BBox = Array([left, height - part.extent.end - _OVERHANG, right, top])
        _name_forms(page, {name: form})
        page.contents_add(b"q\n", prepend=True)
        page.contents_add(f"\nQ q 1 0 0 1 0 {-place.drop:.2f} cm {name} Do Q\n".encode())
        links = [self._pdf.copy_foreign(link) for link in source.obj.get("/Annots", Array()).as_list()]
        for link in links:
            x1, y1, x2, y2 = map(float, link.Rect.as_list())
            link.Rect = Array([x1, y1 - place.drop, x2, y2 - place.drop])
        page.obj.Annots = Array([*page.obj.get("/Annots", Array()).as_list(), *links])
        self._destinations[place.key] = [page.obj, Name.XYZ, None, round(top - place.drop), None]
        self._resources.append(form.Resources)

    def _open(self, part: Part) -> list[pikepdf.Page]:
        return list(self._sources.enter_context(pikepdf.open(io.BytesIO(part.pdf))).pages)

    def _forms(self, part: Part) -> list[pikepdf.Object]:
        forms = [self._pdf.copy_foreign(page.as_form_xobject()) for page in self._open(part)]
        self._resources.append(forms[0].Resources)
        return forms

    def _present(self, bookmarks: Sequence[Bookmark]) -> list[Bookmark]:
        """The bookmarks of the parts that are in this file. A section's leads to the first of its own that is."""
        present = []
        for bookmark in bookmarks:
            if children := self._present(bookmark.children):
                present.append(replace(bookmark, key=children[0].key, children=children))
            elif bookmark.key in self._destinations:
                present.append(bookmark)
        return present

    def _outline_item(self, bookmark: Bookmark) -> pikepdf.OutlineItem:
        item = pikepdf.OutlineItem(bookmark.title, Array(self._destinations[bookmark.key]))
        item.children.extend(self._outline_item(child) for child in bookmark.children)
        return item


def _name_forms(page: pikepdf.Page, forms: Mapping[str, pikepdf.Object]) -> None:
    """Adds forms to a page's resources. These are copied first, since a part's pages share them."""
    resources = Dictionary(dict(page.Resources.items()))
    resources.XObject = Dictionary({**dict(resources.get("/XObject", Dictionary()).items()), **forms})
    page.Resources = resources


def _aim_links(page: pikepdf.Page, destinations: Mapping[str, list[object]]) -> None:
    """Turns the addresses of other parts into links within the PDF, and drops any to a page that was left out."""
    if "/Annots" not in page:
        return
    kept = []
    for link in page.obj.Annots.as_list():
        address = str(link.A.get("/URI", "")) if "/A" in link else ""
        if address.startswith(LINK_SCHEME):
            destination = destinations.get(address.removeprefix(LINK_SCHEME))
            if destination is None:
                continue
            del link.A
            link.Dest = Array(destination)
        kept.append(link)
    page.obj.Annots = Array(kept)
