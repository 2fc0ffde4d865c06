"""What the two typesetters have in common. Each lays out HTML with WeasyPrint, and measures its last sheet."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple

_POINTS_A_PIXEL = 0.75


class Extent(NamedTuple):
    """In points down a sheet: the top of its text area, the end of its content, and the foot of the area.

    A page may share its sheet with others unless the style sheet says `body { break-before: page }`.
    """

    top: float
    end: float
    foot: float
    may_share: bool = True


@dataclass(frozen=True)
class Layout:
    """A WeasyPrint document, the extent of its last sheet, and the share of that sheet's text area that is filled."""

    document: Any
    extent: Extent
    filled: float

    @property
    def sheets(self) -> int:
        return len(self.document.pages)


class Typesetter(ABC):
    """One style sheet and its fonts, under which any number of documents are laid out."""

    def __init__(self, css: str, base_url: str, fetcher: Any) -> None:
        from weasyprint import CSS
        from weasyprint.text.fonts import FontConfiguration

        self._base_url, self._fetcher = base_url, fetcher
        self.fonts = FontConfiguration()
        self.sheet = CSS(string=css, base_url=base_url, font_config=self.fonts, url_fetcher=fetcher)

    @abstractmethod
    def lay_out(self, html: str, *, tight: bool) -> Layout:
        """The document's pages. With `tight`, its runs of rows are set closer together."""

    def parse(self, html: str) -> Any:
        """The text as WeasyPrint's `HTML`."""
        from weasyprint import HTML

        return HTML(string=html, base_url=self._base_url, url_fetcher=self._fetcher)


def in_points(pixels: float) -> float:
    """A length of WeasyPrint's, to a hundredth of a point."""
    return round(pixels * _POINTS_A_PIXEL, 2)
