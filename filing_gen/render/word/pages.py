"""One page of the outline, from the same templates as the PDF's."""

from functools import partial
from html import escape
from xml.etree.ElementTree import Element

from markupsafe import Markup

from filing_gen.document import Attachment, Chart, Kind, Outline, Page
from filing_gen.render.prose.environment import Templates
from filing_gen.render.prose.pages import PreparedBlock, prepare_page
from filing_gen.render.prose.passages import Part, Passage, PlacedTable, Topic

from ..html.pages import LINK_SCHEME
from .charts import write_chart
from .flow import Flow
from .markup import aligned
from .pictures import sheets_of
from .prose import SET_ASIDE, ProseWriter, Setting, Tools, parse_body
from .reference import ReferenceDocument
from .spans import classes
from .tables import write_table

# For the line that a picture stands on, and the space after it.
_AROUND_SHEET = 36.0


class WordPageWriter:
    """Writes what stands under a page's heading."""

    def __init__(self, outline: Outline, templates: Templates, tools: Tools, reference: ReferenceDocument) -> None:
        self._outline, self._templates, self._tools, self._reference = outline, templates, tools, reference

    def write(self, flow: Flow, page: Page) -> None:
        """Write the page's prose from its HTML, and its tables and charts from the model."""
        outline, set_aside = self._outline, list[PlacedTable | Chart]()
        body = "".join(_html(block, set_aside) for block in prepare_page(outline, page, self._templates).blocks)
        number, linked = outline.numbers.get(page.key, ""), Markup(outline.resolve(body, _link))
        root = parse_body(self._templates.render("layout/page.html", page=page, number=number, body=linked))
        if page.kind is not Kind.LETTER:
            _drop_title(root, {f"Exhibit {number}", page.title, page.subtitle})
        elif self._reference.has_letterhead:
            _drop_name_and_logo(root)
        if page.kind is Kind.MANUAL:
            _drop_remarks(root)
        _rank_topics(root)
        writers = [partial(self._write_block, page, block) for block in set_aside]
        ProseWriter(flow, self._tools, writers).write(root, Setting())
        if page.attachment:
            self._attach(flow, page.attachment)

    def _write_block(self, page: Page, block: PlacedTable | Chart, flow: Flow) -> None:
        package = self._tools.package
        if isinstance(block, Chart):
            write_chart(flow, block, package, font=self._reference.font)
        else:
            write_table(flow, block.on_paper(), self._tools.links, package, tracked=page.kind is Kind.MANUAL)

    def _attach(self, flow: Flow, attachment: Attachment) -> None:
        """Write an attached PDF.

        Word cannot hold its sheets, so each is a picture with its words as the description.
        """
        taken = flow.height
        for sheet, text in zip(sheets_of(attachment), attachment.texts, strict=True):
            picture = sheet.within(flow.width - 2, flow.sheet_height - taken - _AROUND_SHEET)
            run = picture.run(self._tools.package, text, framed=True)
            flow.paragraph("Picture", run, properties=aligned("center"), extra=picture.height)
            taken = 0.0


def _html(part: PreparedBlock | Part, set_aside: list[PlacedTable | Chart]) -> str:
    """The part as HTML, with an empty element for each table or chart, which is added to `set_aside`."""
    match part:
        case str():
            return part
        case Passage():
            return "".join(_html(within, set_aside) for within in part.parts())
        case Topic():
            # The heading stands above its paragraphs, since one at the side is hard to edit around.
            body = "".join(_html(within, set_aside) for within in part.parts)
            return f"<section class=topic><h2>{part.heading}</h2>{body}</section>"
        case PlacedTable() | Chart():
            set_aside.append(part)
            return f'<div {SET_ASIDE}="{len(set_aside) - 1}"></div>'


def _link(words: str, key: str) -> str:
    return f'<a href="{LINK_SCHEME}{key}">{escape(words)}</a>'


def _rank_topics(root: Element) -> None:
    """Put the topics that follow a heading of the template's own one level under it."""
    is_grouped = False
    for element in root:
        is_grouped = is_grouped or element.tag == "h2"
        if is_grouped and "topic" in classes(element) and len(element):
            element[0].tag = "h3"


def _drop_title(root: Element, said: set[str]) -> None:
    """Hide the lines of the page's title that Word's heading has `said`. Whatever a user's layout adds stays."""
    said = {" ".join(text.split()) for text in said}
    for header in root.findall(".//header")[:1]:
        for line in header:
            if " ".join("".join(line.itertext()).split()) in said and line.find(".//img") is None:
                line.set("hidden", "")


def _drop_remarks(root: Element) -> None:
    """Hide words such as "This rule is new", which would outlast the tracked changes that say the same."""
    for element in root.iter("p"):
        if "remark" in classes(element):
            element.set("hidden", "")


def _drop_name_and_logo(root: Element) -> None:
    for letterhead in (element for element in root.iter() if "letterhead" in classes(element)):
        for element in letterhead.iter():
            if element.tag == "img" or "filer" in classes(element):
                element.set("hidden", "")
