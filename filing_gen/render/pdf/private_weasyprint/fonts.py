"""One copy of each font for the whole PDF.

Every part embeds the glyphs that it uses, under the numbers that they have in the font's file. So the subsets of one
font can be laid over each other, and the pages need no change.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pikepdf
from fontTools.ttLib.sfnt import SFNTReader
from pikepdf import Array, Name

from .truetype import edition, has_outlines, merge_subsets, read_tables

_MAPPING = re.compile(rb"^<([0-9a-f]{4})> <([0-9a-f]*)>$", re.MULTILINE)
_MAPPINGS = re.compile(rb"\d+ beginbfchar.*endbfchar", re.DOTALL)
# A table's columns are held apart by spaces of many widths, which should all be copied as plain ones.
_SPACES = re.compile(rb"00a0|200[2-9a]|202f")
_MOST_MAPPINGS_A_BLOCK = 100


@dataclass(frozen=True)
class _Subset:
    font: pikepdf.Object
    text: dict[bytes, bytes]
    """What each glyph stands for, both in hexadecimal."""


def share_fonts(pdf: pikepdf.Pdf, dictionaries: Iterable[pikepdf.Object]) -> None:
    """Point the parts' font dictionaries at merged fonts. Any that is not plain TrueType stays as it is."""
    uses: dict[tuple[str, bytes], list[tuple[pikepdf.Object, str, _Subset]]] = defaultdict(list)
    for dictionary in dictionaries:
        for name, font in sorted(dictionary.items()):
            if font.get("/Encoding") != Name("/Identity-H") or "/FontFile2" not in _descriptor(font):
                continue
            if has_outlines(tables := _tables(font)):
                subset = _Subset(font, dict(_MAPPING.findall(font.ToUnicode.read_bytes())))
                uses[str(font.BaseFont), edition(tables)].append((dictionary, name, subset))
    for found in uses.values():
        merged = _merge(pdf, [subset for _, _, subset in found])
        for dictionary, name, _ in found:
            dictionary[name] = merged


def _descriptor(font: pikepdf.Object) -> pikepdf.Object:
    return font.DescendantFonts[0].FontDescriptor


def _tables(font: pikepdf.Object) -> SFNTReader:
    return read_tables(_descriptor(font).FontFile2.read_bytes())


def _merge(pdf: pikepdf.Pdf, subsets: Sequence[_Subset]) -> pikepdf.Object:
    text: dict[bytes, bytes] = {}
    needed: list[_Subset] = []
    for subset in sorted(subsets, key=lambda subset: -len(subset.text)):
        if not needed or subset.text.keys() - text.keys():
            needed.append(subset)
            text = subset.text | text
    widths: dict[int, object] = {}
    for subset in needed:
        runs = subset.font.DescendantFonts[0].W.as_list()
        for first, run in zip(list(runs)[::2], list(runs)[1::2], strict=True):
            widths |= dict(enumerate(run.as_list(), int(first)))
    font = needed[0].font
    program = merge_subsets([(_tables(s.font), [int(glyph, 16) for glyph in s.text]) for s in needed])
    _descriptor(font).FontFile2 = pdf.make_stream(program, Length1=len(program))
    _descriptor(font).Flags = int(_descriptor(font).Flags) & ~1  # A subset of digits passes for fixed pitch.
    font.DescendantFonts[0].W = Array([item for glyph in sorted(widths) for item in (glyph, Array([widths[glyph]]))])
    font.ToUnicode = pdf.make_stream(_MAPPINGS.sub(_mapping_blocks(text), font.ToUnicode.read_bytes()))
    return font


def _mapping_blocks(text: dict[bytes, bytes]) -> bytes:
    lines = [
        b"<%s> <%s>" % (glyph, b"0020" if _SPACES.fullmatch(text[glyph]) else text[glyph]) for glyph in sorted(text)
    ]
    blocks = (lines[at : at + _MOST_MAPPINGS_A_BLOCK] for at in range(0, len(lines), _MOST_MAPPINGS_A_BLOCK))
    return b"\n".join(b"%d beginbfchar\n%s\nendbfchar" % (len(block), b"\n".join(block)) for block in blocks)
