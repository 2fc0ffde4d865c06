"""The bundled font, embedded, since tables are fitted to it and few readers have it installed."""

import io
import uuid
from functools import cache

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml.ns import nsdecls
from fontTools.ttLib import TTFont

from filing_gen.inputs.bundled import TEMPLATES

from .package import Package
from .styles import FONT

_FILES = {"Regular": "Regular", "Bold": "Semibold", "Italic": "It"}
_OBFUSCATED = "application/vnd.openxmlformats-officedocument.obfuscatedFont"
_KEY = uuid.uuid5(uuid.NAMESPACE_OID, FONT)
# Each face's bits in OS/2.fsSelection and head.macStyle, and its weight.
_STYLE_BITS = {"Regular": (0x40, 0, 400), "Bold": (0x20, 1, 700), "Italic": (0x01, 2, 400)}
_TYPOGRAPHIC_NAMES = (16, 17)


def font_table(package: Package) -> Part:
    """The part that lists the embedded font.

    It also names one that Word has, for a program that reads no embedded one.
    """
    faces = "".join(f'<w:embed{face} r:id="rId{face}" w:fontKey="{{{str(_KEY).upper()}}}"/>' for face in _FILES)
    table = package.part(
        "fontTable.xml",
        CONTENT_TYPE.WML_FONT_TABLE,
        f'<w:fonts {nsdecls("w", "r")}><w:font w:name="{FONT}"><w:altName w:val="Calibri"/><w:charset w:val="00"/>'
        f'<w:family w:val="swiss"/><w:pitch w:val="variable"/>{faces}</w:font></w:fonts>',
    )
    for face in _FILES:
        font = package.part("fonts/font#.odttf", _OBFUSCATED, _embedded(face))
        table.load_rel(RELATIONSHIP_TYPE.FONT, font, f"rId{face}")
    return table


@cache
def _embedded(face: str) -> bytes:
    """One face's file, scrambled as Word stores it.

    The semibold becomes the family's bold. The font's license keeps its own name from a changed copy.
    """
    saved = io.BytesIO()
    path = TEMPLATES / "fonts" / f"SourceSans3-{_FILES[face]}.ttf"
    with TTFont(path, lazy=True, recalcBBoxes=False, recalcTimestamp=False) as font:
        full = f"{FONT} {face}"
        names = {1: FONT, 2: face, 3: full, 4: full.removesuffix(" Regular"), 6: f"{FONT.replace(' ', '')}-{face}"}
        font["name"].names = [name for name in font["name"].names if name.nameID not in _TYPOGRAPHIC_NAMES]
        for name in font["name"].names:
            name.string = names.get(name.nameID, name.string)
        selection, font["head"].macStyle, font["OS/2"].usWeightClass = _STYLE_BITS[face]
        font["OS/2"].fsSelection = font["OS/2"].fsSelection & ~0x61 | selection
        # The PDF's tables have no ligatures or kerning either, and a signature would no longer hold.
        for table in {"GSUB", "GPOS", "GDEF", "DSIG"} & set(font.keys()):
            del font[table]
        font.save(saved)
    content, mask = saved.getvalue(), _KEY.bytes[::-1] * 2
    return bytes(a ^ b for a, b in zip(content, mask, strict=False)) + content[len(mask) :]
