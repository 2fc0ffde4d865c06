"""Computed styles that outlast a document.

WeasyPrint works out a hundred properties for each kind of element, afresh in every document, and a circular is hundreds
of short documents with the same few kinds. Within one it already shares a style between elements that are alike. This
does the same across documents.
"""

import copy
import re
from collections.abc import Hashable
from functools import cache, partial
from typing import Any

from weasyprint import DEFAULT_OPTIONS, Document
from weasyprint.css import StyleFor
from weasyprint.css.targets import TargetCollector
from weasyprint.images import get_image_from_uri
from weasyprint.layout import LayoutContext

from .lines import Lines

# About 10 MB.
_MOST_STYLES = 1500
# Lengths that depend on the first sheet's size, and whatever has WeasyPrint rewrite a style or a line as it goes.
_BOUND_TO_A_DOCUMENT = re.compile(
    r"\d[dlps]?v(w|h|i|b|min|max)\b|:\s*(foot)?note|note\(|\bcounter-|ellipsis|line-clamp|first-l(ine|etter)", re.I
)


def may_share_styles(css: str) -> bool:
    """Whether styles that are worked out under this CSS hold for any document."""
    return not _BOUND_TO_A_DOCUMENT.search(css)


def render_with_known_styles(source: Any, fonts: Any, known: "KnownStyles", **options: Any) -> Any:
    """The document that `source.render` would give. Its styles are taken from `known`, and added to it."""
    return _Document._render(source, fonts, None, None, DEFAULT_OPTIONS | options | {"known_styles": known})


class KnownStyles(dict[Hashable, Any]):
    """Styles by what they follow from, and the lines of text that were set in them."""

    def __init__(self) -> None:
        self.lines = Lines()


class _Document(Document):  # type: ignore[misc]
    @classmethod
    def _build_layout_context(cls, html: Any, fonts: Any, counters: Any, profiles: Any, options: Any) -> Any:
        for own in html._ua_counter_style():
            counters.update(own)
        sheets = [(_without_notes(sheet), "user agent", None) for sheet in html._ua_stylesheets()]
        sheets += [(sheet, "user", None) for sheet in options["stylesheets"]]
        targets = TargetCollector()
        styles = _SharedStyles(options["known_styles"], html, sheets, False, fonts, targets)
        image = partial(get_image_from_uri, cache=options["cache"], url_fetcher=html.url_fetcher, options=options)
        return LayoutContext(styles, image, fonts, counters, targets)


class _SharedStyles(StyleFor):  # type: ignore[misc]
    def __init__(self, known: KnownStyles, *arguments: Any) -> None:
        self._known = known
        super().__init__(*arguments)

    def set_computed_styles(
        self, element: Any, parent: Any, root: Any = None, pseudo_type: Any = None, **rest: Any
    ) -> None:
        # A style follows from its parent's and its own declarations. It holds on to both, so their ids stay theirs.
        styles, declared = self.get_computed_styles(), self.get_cascaded_styles().get((element, pseudo_type), {})
        key = (id(styles.get((parent, None))), pseudo_type, *map(_declaration, declared.items()))
        if key in self._known:
            styles[element, pseudo_type] = self._known[key]
            return
        super().set_computed_styles(element, parent, root, pseudo_type, **rest)
        # An anchor is noted as its style is made, and a column's width seldom comes again.
        if len(self._known) < _MOST_STYLES and "anchor" not in declared and getattr(element, "tag", "") != "col":
            self._known[key] = styles[element, pseudo_type]
            self._known.lines.serve(self._known[key])


@cache
def _without_notes(sheet: Any) -> Any:
    """WeasyPrint's own style sheet without its rules for footnotes, which give every element five more styles."""
    lighter = copy.copy(sheet)
    lighter.matcher = copy.copy(sheet.matcher)
    lighter.matcher.other_selectors = [rule for rule in sheet.matcher.other_selectors if "note" not in (rule[3] or "")]
    return lighter


def _declaration(item: tuple[str, tuple[Any, Any]]) -> Hashable:
    name, (value, (origin, layer, specificity)) = item
    try:
        hash(value)
    except TypeError:
        value = id(value)
    return name, value, origin, layer, *specificity
