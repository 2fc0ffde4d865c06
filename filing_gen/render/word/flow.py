"""A page's paragraphs and tables, with an estimate of their height. Word makes the real page breaks."""

import math
import re
from typing import NamedTuple

from filing_gen.render.layout.metrics import ems

from .markup import KEEP_NEXT, paragraph, twips
from .styles import BODY_SIZE, LINE_HEIGHT, PARAGRAPHS

_NOT_KEPT = re.compile(rf'\A(<w:p><w:pPr><w:pStyle w:val="\w+"/>)(?!{KEEP_NEXT})')
_NOTE = '<w:p><w:pPr><w:pStyle w:val="TableNote"/>'
_HAS_TIGHT = re.compile(r'(?<=<w:pStyle w:val=")(BodyText|TOC2|Table(Text|Figure)(Small)?)(?=")')
# The estimates are rough: a sheet is sure to hold the first share of its height, and may hold the second.
_SURE, _HOPEFUL = 0.97, 1.04
_TIGHTEN_BELOW = 0.3


class FlowItem(NamedTuple):
    """A paragraph or a table, with its height in points as it is and when set tight. It `keeps` with the next."""

    markup: str
    height: float
    tight: float
    keeps: bool = False
    may_split: bool = False


SECTION_END = FlowItem(paragraph("TableEnd", "", '<w:spacing w:line="20" w:lineRule="exact"/>'), 1.0, 1.0)
_TABLE_END = FlowItem(paragraph("TableEnd"), PARAGRAPHS["TableEnd"].line, PARAGRAPHS["TableEnd"].line)


class Flow:
    """Paragraphs and tables in order, in a text area of `width` by `sheet_height` points.

    Its type is `allowance` times as wide as ours.
    """

    def __init__(self, width: float, sheet_height: float, allowance: float = 1.0) -> None:
        self.width, self.sheet_height, self.allowance = width, sheet_height, allowance
        self.blocks: list[FlowItem] = []
        self._after = 0.0

    @property
    def height(self) -> float:
        """Its height as if it were all on one sheet."""
        return sum(block.height for block in self.blocks)

    def add(self, block: FlowItem) -> None:
        """Add a paragraph or a table at the end."""
        self.blocks.append(block)
        self._after = 0.0

    def paragraph(
        self, style: str, runs: str, text: str = "", properties: str = "", *, keep: bool = False, extra: float = 0.0
    ) -> None:
        """Add a paragraph. `text` is what the runs say, and `extra` the height of whatever else they hold."""
        usual, heights = PARAGRAPHS[style], []
        size = (usual.size or BODY_SIZE) * self.allowance
        lines = max(1, math.ceil(ems(text, bool(usual.face)) * size * 1.02 / self.width))
        # Word leaves the larger of two paragraphs' spaces between them.
        before = max(0.0, usual.before - self._after)
        for setting in (usual, PARAGRAPHS.get(f"{style}Tight", usual)):
            line = setting.line or size * LINE_HEIGHT * setting.leading
            heights.append(lines * line + before + setting.after + extra)
        markup = paragraph(style, runs, properties, keep=keep)
        self.add(FlowItem(markup, heights[0], heights[1], keeps=keep or KEEP_NEXT in usual.layout, may_split=lines > 3))
        self._after = usual.after

    def end_table(self) -> None:
        """Leave room below a table. That takes a paragraph, without which Word would also join it to the next."""
        last = self.blocks[-1]
        if last.markup.startswith(_NOTE):
            room = f'<w:spacing w:after="{twips(_TABLE_END.height)}"/></w:pPr>'
            self.blocks[-1] = FlowItem(
                last.markup.replace("</w:pPr>", room, 1),
                last.height + _TABLE_END.height,
                last.tight + _TABLE_END.height,
            )
            self._after = _TABLE_END.height
        else:
            self.add(_TABLE_END)

    def keep_last(self) -> None:
        """Keep the last paragraph with what is added next, unless it ends a table."""
        if self.blocks and (last := self.blocks[-1]) != _TABLE_END and not last.markup.startswith(_NOTE):
            self.blocks[-1] = last._replace(markup=_NOT_KEPT.sub(rf"\1{KEEP_NEXT}", last.markup), keeps=True)

    def follow_with(self, other: "Flow", gap: float) -> None:
        """Add another page, which starts with its heading, `gap` points below."""
        heading, *rest = other.blocks
        spaced = heading.markup.replace("</w:pPr>", f'<w:spacing w:before="{twips(gap)}"/></w:pPr>', 1)
        self.blocks += [heading._replace(markup=spaced, height=heading.height + gap), *rest]

    def balance(self) -> None:
        """Set it tight if that would spare it a last sheet that is nearly empty."""
        usual, tight = self.sheets(), self.sheets(tight=True, share=_HOPEFUL)
        # Where a block falls at the foot of a sheet, a little more room changes what the last one holds.
        last = min(usual, self.sheets(share=_HOPEFUL)) - math.floor(usual)
        if last < _TIGHTEN_BELOW and math.ceil(tight) < math.ceil(usual):
            self.blocks = [
                block._replace(markup=_HAS_TIGHT.sub(r"\1Tight", block.markup), height=block.tight)
                for block in self.blocks
            ]

    def closed(self, section: str = "") -> str:
        """Its markup, ending in a paragraph that holds any section break and cannot start a sheet by itself."""
        blocks = [block.markup for block in self._without_last_gap()]
        if not blocks or not blocks[-1].startswith("<w:p>"):
            blocks.append(SECTION_END.markup)
        blocks[-1] = blocks[-1].replace("</w:pPr>", f"{section}</w:pPr>", 1)
        return "".join(blocks)

    def sheets(self, *, tight: bool = False, share: float = _SURE) -> float:
        """The number of sheets that it fills, where what is kept together moves to the next one whole."""
        filled = kept = 0.0
        for block in self._without_last_gap():
            kept += (block.tight if tight else block.height) / (self.sheet_height * share)
            if block.keeps and not block.may_split:
                continue
            if not block.may_split and kept < 1 < filled % 1 + kept:
                filled = math.ceil(filled)
            filled, kept = filled + kept, 0.0
        return filled + kept

    def _without_last_gap(self) -> list[FlowItem]:
        return self.blocks[:-1] if self.blocks[-1:] == [_TABLE_END] else self.blocks
