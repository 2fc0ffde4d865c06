"""Make TrueType subsets, and lay those of one font over each other.

Glyphs are copied as bytes, since decoding them with fontTools would take longer than the rest of the join.
"""

import io
import struct
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple

from fontTools.ttLib.sfnt import SFNTReader, SFNTWriter

_COPIED_TABLES = ("OS/2", "name", "cvt ", "fpgm", "prep")
# A component's flags, and the bytes that each adds to its record.
_MORE_COMPONENTS = 0x20
_ARGUMENT_BYTES = {0x01: 2, 0x08: 2, 0x40: 4, 0x80: 8}


class _Glyph(NamedTuple):
    outline: bytes = b""
    metrics: bytes = bytes(4)


def read_tables(program: bytes) -> SFNTReader:
    """A font's tables as bytes, by their tags."""
    return SFNTReader(io.BytesIO(program))


def has_outlines(tables: SFNTReader) -> bool:
    """Whether the glyphs are outlines, and not pictures as in a font of emoji."""
    return "glyf" in tables and "loca" in tables and len(tables["maxp"]) >= 32


def edition(tables: SFNTReader) -> bytes:
    """The font's revision and date, which tell it from another of the same name."""
    return bytes(tables["head"][4:8] + tables["head"][20:28])


def merge_subsets(subsets: Sequence[tuple[SFNTReader, Collection[int]]]) -> bytes:
    """One font file from several subsets. Each comes with the glyphs that pages draw, which keep their numbers."""
    merged = [_Glyph()] * (1 + max(max(drawn, default=0) for _, drawn in subsets))

    def adopt(glyph: _Glyph, source: Callable[[int], _Glyph]) -> _Glyph:
        """The glyph, with its pieces put at the end: each subset numbers the pieces of an i or é differently."""
        outline = bytearray(glyph.outline)
        for at in _components(glyph.outline):
            merged.append(adopt(source(int.from_bytes(outline[at : at + 2])), source))
            outline[at : at + 2] = (len(merged) - 1).to_bytes(2)
        return _Glyph(bytes(outline + bytes(-len(outline) % 4)), glyph.metrics)

    taken: set[int] = set()
    for tables, drawn in subsets:
        source = _glyph_reader(tables)
        for number in sorted({0, *drawn} - taken):
            merged[number] = adopt(source(number), source)
            taken.add(number)
    return _write([tables for tables, _ in subsets], merged)


def _components(outline: bytes) -> Iterator[int]:
    """Where the numbers of a composite glyph's pieces stand. A composite has a negative count of contours."""
    at, more = 10, outline[:1] == b"\xff"
    while more:
        flags = int.from_bytes(outline[at : at + 2])
        yield at + 2
        at += 6 + sum(size for flag, size in _ARGUMENT_BYTES.items() if flags & flag)
        more = bool(flags & _MORE_COMPONENTS)


def _glyph_reader(tables: SFNTReader) -> Callable[[int], _Glyph]:
    """A function that reads one glyph by its number, since few of a font's thousands are wanted."""
    last_advance = int.from_bytes(tables["hhea"][34:36]) - 1
    code, unit = (">2L", 1) if tables["head"][51] else (">2H", 2)
    offsets, outlines, metrics = tables["loca"], tables["glyf"], tables["hmtx"]

    def read(number: int) -> _Glyph:
        start, end = struct.unpack_from(code, offsets, number * 4 // unit)
        # The last advance stands for all the glyphs after it, which have only a bearing.
        advance = 4 * min(number, last_advance)
        bearing = advance + 2 + 2 * max(0, number - last_advance)
        return _Glyph(
            outlines[start * unit : end * unit], metrics[advance : advance + 2] + metrics[bearing : bearing + 2]
        )

    return read


def _write(sources: Sequence[SFNTReader], glyphs: Sequence[_Glyph]) -> bytes:
    """The font file. A PDF finds glyphs by number, so it has no character map."""
    first, count = sources[0], len(glyphs).to_bytes(2)
    outlines, metrics = list(map(itemgetter(0), glyphs)), map(itemgetter(1), glyphs)
    offsets = list(accumulate(map(len, outlines), initial=0))
    limits = zip(*(struct.unpack(">13H", source["maxp"][6:32]) for source in sources), strict=True)
    tables = (
        {tag: first[tag] for tag in _COPIED_TABLES if tag in first}
        | {
            "glyf": b"".join(outlines),
            "loca": struct.pack(f">{len(offsets)}L", *offsets),
            "hmtx": b"".join(metrics),
            "head": first["head"][:51] + b"\x01" + first["head"][52:],  # The offsets are long ones.
            "hhea": first["hhea"][:34] + count,
            "maxp": first["maxp"][:4] + count + struct.pack(">13H", *map(max, limits)),
        }
    )
    file = io.BytesIO()
    writer = SFNTWriter(file, len(tables), first.sfntVersion)
    for tag in sorted(tables):
        writer[tag] = tables[tag]
    writer.close()
    return file.getvalue()
