"""The styles, after the PDF's style sheet. A reference document replaces any of them by name."""

import re
from typing import NamedTuple

from .markup import KEEP_NEXT, aligned, border, twips

FONT = "Circular Sans"
INK, RULE, _GRAY, TINT = "1F3552", "8B96A5", "4A5563", "F2F4F7"
TABLE_SIZE = 8.5
# A little under the height that layout/panels.py allows a row.
ROW_HEIGHT, TIGHT_ROW_HEIGHT = 1.39, 1.2
BODY_SIZE = 10.0
LINE_HEIGHT = 1.33
# A figure may reach this far into the padding at its left, so that another font does not break it in two.
FIGURE_OVERHANG = 2.0
RUNNING = ("Running Head", "Running Foot", "Draft Mark")
_TOGETHER = "<w:keepLines/>"
_BOLD = "<w:b/>"
# Word knows these by name, in any language. The others are ours.
_BUILT_IN = re.compile(r"Normal|Body Text|Title|Subtitle|Quote|caption|(heading|toc|TOC|List) \w+")


class ParagraphStyle(NamedTuple):
    """One of Word's paragraph styles.

    `before` and `after` are its spacing, and `layout` and `placing` the properties either side of that.

    Its lines are `line` points apart, or else `leading` times as far as the font would have them.
    """

    name: str
    size: float = 0
    before: float = 0
    after: float = 0
    color: str = ""
    face: str = ""
    layout: str = ""
    placing: str = ""
    line: float = 0
    leading: float = 1
    base: str = "Normal"
    followed_by: str = ""

    def markup(self, id: str) -> str:
        """Its definition, as a paragraph style."""
        auto = f'w:line="{round(240 * self.leading)}" w:lineRule="auto"'
        line = f'w:line="{twips(self.line)}" w:lineRule="exact"' if self.line else auto
        spacing = f'<w:spacing w:before="{twips(self.before)}" w:after="{twips(self.after)}" {line}/>'
        color = f'<w:color w:val="{self.color}"/>' if self.color else ""
        size = f'<w:sz w:val="{round(self.size * 2)}"/>' if self.size else ""
        if id == "Normal":
            kind, base = ' w:default="1"', ""
        else:
            kind = "" if _BUILT_IN.fullmatch(self.name) else ' w:customStyle="1"'
            base = f'<w:basedOn w:val="{self.base}"/>'
        then = f'<w:next w:val="{self.followed_by}"/>' if self.followed_by else ""
        return (
            f'<w:style w:type="paragraph"{kind} w:styleId="{id}"><w:name w:val="{self.name}"/>{base}{then}<w:qFormat/>'
            f"<w:pPr>{self.layout}{spacing}{self.placing}</w:pPr><w:rPr>{self.face}{color}{size}</w:rPr></w:style>"
        )


def _ruled(side: str, points: float, color: str, space: int) -> str:
    return f"<w:pBdr>{border(side, points, color, space)}</w:pBdr>"


def _indent(left: float = 0, right: float = 0) -> str:
    return f'<w:ind w:left="{twips(left)}" w:right="{twips(right)}" w:firstLine="0"/>'


def tab_stop(at: float, side: str = "right", leader: str = "none") -> str:
    """A tab stop, as a paragraph's property."""
    return f'<w:tabs><w:tab w:val="{side}" w:leader="{leader}" w:pos="{twips(at)}"/></w:tabs>'


def _heading(level: int, size: float, before: float, after: float, rule: str = "") -> ParagraphStyle:
    outline = f'<w:outlineLvl w:val="{level - 1}"/>'
    layout = KEEP_NEXT + _TOGETHER + rule
    return ParagraphStyle(f"heading {level}", size, before, after, INK, _BOLD, layout, outline, followed_by="BodyText")


def _table_styles(suffix: str, size: float) -> dict[str, ParagraphStyle]:
    left, right = _indent() + aligned("left"), _indent(-FIGURE_OVERHANG) + aligned("right")
    text = ParagraphStyle("", size, placing=left, line=size * ROW_HEIGHT)
    heading = text._replace(color=INK, face=_BOLD, line=size * 1.25)
    styles = {
        "Text": text,
        "Figure": text._replace(placing=right),
        "Heading": heading,
        "Spanner": heading._replace(layout=_ruled("bottom", 0.4, RULE, 1), placing=_indent() + aligned("center")),
        "Formula": heading._replace(color=_GRAY, face=""),
        "Subheading": heading._replace(before=4, line=size * ROW_HEIGHT),
    }
    named = {f"Table {id} {suffix}".strip(): style for id, style in styles.items()}
    for id in ("Text", "Figure"):
        tight = styles[id]._replace(line=size * TIGHT_ROW_HEIGHT, base=f"Table{id}{suffix}")
        named[" ".join(f"Table {id} {suffix} Tight".split())] = tight
    return {name.replace(" ", ""): style._replace(name=name) for name, style in named.items()}


_LETTERHEAD = _ruled("bottom", 1.5, INK, 7)
_BOX = "".join(border(side, 0.5, TINT, 5) for side in ("top", "left", "bottom", "right"))
_SHADED = f'{_TOGETHER}<w:pBdr>{_BOX}</w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="{TINT}"/>'
_RUNNING = ParagraphStyle("", 8, color=_GRAY, placing=_indent() + aligned("left"))

PARAGRAPHS = {
    "Normal": ParagraphStyle("Normal"),
    "BodyText": ParagraphStyle("Body Text", after=6),
    "BodyTextTight": ParagraphStyle("Body Text Tight", after=4, leading=0.9, base="BodyText"),
    "Title": ParagraphStyle("Title", 16, 8, 2, INK, _BOLD, KEEP_NEXT, followed_by="BodyText"),
    "Subtitle": ParagraphStyle("Subtitle", 11, 0, 12, _GRAY, layout=KEEP_NEXT, followed_by="BodyText"),
    "Heading1": _heading(1, 16, 0, 10, _ruled("bottom", 1, INK, 3)),
    "Heading2": _heading(2, 13, 0, 8),
    "Heading3": _heading(3, 11, 9, 2),
    "Heading4": _heading(4, 10, 6, 2)._replace(color=_GRAY),
    "Caption": ParagraphStyle("caption", 9.5, 6, 3, INK, _BOLD, KEEP_NEXT),
    "TOCHeading": ParagraphStyle("TOC Heading", 16, 0, 6, INK, _BOLD, KEEP_NEXT),
    "TOC1": ParagraphStyle("toc 1", 10, 7, 1, INK, _BOLD, tab_stop(504, leader="dot")),
    "TOC2": ParagraphStyle("toc 2", 9, layout=tab_stop(504, leader="dot"), placing=_indent(12)),
    "TOC2Tight": ParagraphStyle("Contents Tight", 9, leading=0.86, base="TOC2"),
    "ListBullet": ParagraphStyle("List Bullet", after=4, base="BodyText"),
    "ListNumber": ParagraphStyle("List Number", after=4, base="BodyText"),
    "Quote": ParagraphStyle("Quote", after=6, placing=_indent(16, 16), base="BodyText"),
    "Term": ParagraphStyle("Term", face=_BOLD, layout=KEEP_NEXT, base="BodyText"),
    "Formula": ParagraphStyle("Formula", 0, 2, 8, layout=_TOGETHER, placing=_indent(16), base="BodyText"),
    "Picture": ParagraphStyle("Picture", after=8),
    "Notice": ParagraphStyle("Notice", 9, 4, 12, layout=_SHADED, placing=_indent(6, 6)),
    "Signer": ParagraphStyle("Signer", 0, 18, 6, layout=_TOGETHER + tab_stop(180, "left", "underscore")),
    "Letterhead": ParagraphStyle("Letterhead", 0, 0, 10, _GRAY, layout=_LETTERHEAD, placing="<w:contextualSpacing/>"),
    "LetterheadName": ParagraphStyle("Letterhead Name", 17, color=INK, face=_BOLD, layout=_LETTERHEAD),
    "RunningHead": _RUNNING._replace(name="Running Head", layout=_ruled("bottom", 0.4, RULE, 2)),
    "RunningFoot": _RUNNING._replace(name="Running Foot", layout=_ruled("top", 0.4, RULE, 2)),
    "DraftMark": ParagraphStyle("Draft Mark", 10, color="A01515", face=_BOLD, placing=aligned("center"), line=12),
    "TableNote": ParagraphStyle("Table Note", 8, 2.5, color="333333", layout=_TOGETHER, placing=_indent(), line=10.2),
    "TableEnd": ParagraphStyle("Table End", 8, line=9),
    **_table_styles("", TABLE_SIZE),
    **_table_styles("Small", 8),
}

_RULES = f"<w:tblBorders>{border('top', 0.75, INK)}{border('bottom', 0.75, INK)}</w:tblBorders>"
_MARGINS = '<w:tblCellMar><w:left w:w="85" w:type="dxa"/><w:right w:w="85" w:type="dxa"/></w:tblCellMar>'
_STRIPE = f'<w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{TINT}"/></w:tcPr>'

DEFINITIONS = {
    **{id: style.markup(id) for id, style in PARAGRAPHS.items()},
    "Hyperlink": '<w:style w:type="character" w:styleId="Hyperlink"><w:name w:val="Hyperlink"/>'
    f'<w:rPr><w:color w:val="{INK}"/></w:rPr></w:style>',
    "TableNormal": '<w:style w:type="table" w:default="1" w:styleId="TableNormal"><w:name w:val="Normal Table"/>'
    f"<w:semiHidden/><w:tblPr>{_MARGINS}</w:tblPr></w:style>",
    "ExhibitTable": '<w:style w:type="table" w:customStyle="1" w:styleId="ExhibitTable"><w:name w:val="Exhibit Table"/>'
    f'<w:basedOn w:val="TableNormal"/><w:tblPr><w:tblStyleRowBandSize w:val="1"/>{_RULES}{_MARGINS}</w:tblPr>'
    f'<w:tblStylePr w:type="band2Horz">{_STRIPE}</w:tblStylePr></w:style>',
}
DEFAULTS = (
    f'<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="{FONT}" w:hAnsi="{FONT}" w:cs="{FONT}"/>'
    '<w:sz w:val="20"/><w:lang w:val="en-US"/></w:rPr></w:rPrDefault>'
    "<w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault></w:docDefaults>"
)
