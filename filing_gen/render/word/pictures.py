"""Pictures: a template's images, and the sheets of an attached PDF."""

import base64
import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, unquote_to_bytes

from docx.opc.constants import RELATIONSHIP_TYPE
from PIL import Image, ImageOps

from filing_gen.document import Attachment
from filing_gen.figures import FilingError

from ..sheet_pictures import sheet_pictures
from .markup import escaped
from .package import Package

POINTS_A_PIXEL = 0.75
_EMUS_A_POINT = 12_700
_SHEET_DPI, _DRAWING_DPI = 150, 300
_SVG_PAGE = 720


class Picture(NamedTuple):
    """A PNG or a JPEG, with its size in points."""

    content: bytes
    width: float
    height: float

    def within(self, width: float, height: float) -> "Picture":
        """The picture, reduced in proportion if need be."""
        scale = min(1.0, width / self.width, height / self.height)
        return self._replace(width=self.width * scale, height=self.height * scale)

    def run(self, package: Package, description: str, *, framed: bool = False) -> str:
        """The picture, set in a line of text."""
        kind = "png" if self.content.startswith(b"\x89PNG") else "jpeg"
        part = package.part(f"media/image#.{kind}", f"image/{kind}", self.content)
        frame = '<a:ln w="6350"><a:solidFill><a:srgbClr val="8B96A5"/></a:solidFill></a:ln>' if framed else ""
        graphic = (
            '<pic:pic><pic:nvPicPr><pic:cNvPr id="0" name="Picture"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill>'
            f'<a:blip r:embed="{package.main.relate_to(part, RELATIONSHIP_TYPE.IMAGE)}"/>'
            '<a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/>'
            f'<a:ext {_extent(self.width, self.height)}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
            f"{frame}</pic:spPr></pic:pic>"
        )
        return drawing(package, "picture", graphic, (self.width, self.height), description)


def drawing(package: Package, kind: str, graphic: str, size: tuple[float, float], description: str) -> str:
    """A run that holds a "picture" or a "chart". A screen reader reads out its description."""
    id = package.new_id()
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {_extent(*size)}/>'
        f'<wp:docPr id="{id}" name="{kind.title()} {id}" descr="{escaped(description)}"/><a:graphic>'
        f'<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/{kind}">{graphic}</a:graphicData>'
        "</a:graphic></wp:inline></w:drawing></w:r>"
    )


def _extent(width: float, height: float) -> str:
    return f'cx="{round(width * _EMUS_A_POINT)}" cy="{round(height * _EMUS_A_POINT)}"'


def image_at(address: str, folders: Sequence[Path]) -> Picture:
    """The picture in a data: URL, or in the first template folder that has it. Nothing else is read."""
    name = "an image" if address.startswith("data:") else address
    try:
        content = _content_at(address, folders)
        return drawn_svg(content, folders) if b"<svg" in content[:4096] else _measured(content, 72 / POINTS_A_PIXEL)
    except (OSError, ValueError, Image.DecompressionBombError):
        raise FilingError(
            f"A template asks for {name}, which is not readable as a picture.", code="template-file"
        ) from None


def _content_at(address: str, folders: Sequence[Path]) -> bytes:
    if address.startswith("data:"):
        kind, _, content = address.partition(",")
        return base64.b64decode(unquote(content)) if kind.endswith(";base64") else unquote_to_bytes(content)
    for folder in folders:
        path = (folder / unquote(address)).resolve()
        if path.is_relative_to(folder) and path.is_file():
            return path.read_bytes()
    raise FilingError(f"A template asks for {address}, which is not a file in a template folder.", code="template-file")


def drawn_svg(svg: bytes, folders: Sequence[Path]) -> Picture:
    """An SVG file as a PNG, drawn by the PDF's engine, since not every Word reads SVG."""
    from ..pdf.engine import Style, render_part

    most = f"max-width: {_SVG_PAGE}pt; max-height: {_SVG_PAGE}pt"
    css = f"@page {{ size: {_SVG_PAGE}pt; margin: 0 }} body {{ margin: 0 }} img {{ display: block; {most} }}"
    html = f'<body class=""><img src="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}">'
    (sheet,) = sheet_pictures(Attachment(render_part(html, Style(css, tuple(folders))).pdf, ()), _DRAWING_DPI)
    with Image.open(io.BytesIO(sheet)) as image:
        drawn = image.crop(ImageOps.invert(image.convert("RGB")).getbbox() or (0, 0, 1, 1))
    return _measured(_png(drawn), _DRAWING_DPI)


def sheets_of(attachment: Attachment) -> Iterator[Picture]:
    """A picture of each sheet of an attached PDF."""
    return (_measured(sheet, _SHEET_DPI) for sheet in sheet_pictures(attachment, _SHEET_DPI))


def _measured(content: bytes, dpi: float) -> Picture:
    with Image.open(io.BytesIO(content)) as image:
        kept = content if image.format in ("PNG", "JPEG") else _png(image.convert("RGBA"))
        return Picture(kept, image.width * 72 / dpi, image.height * 72 / dpi)


def _png(image: Image.Image) -> bytes:
    saved = io.BytesIO()
    image.save(saved, "PNG")
    return saved.getvalue()
