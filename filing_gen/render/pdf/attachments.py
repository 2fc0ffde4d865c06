"""A user's finished PDF as a part. Each of its sheets is reduced to fit between our running heads."""

import io

import pikepdf
from pikepdf import Array, Rectangle

from filing_gen.figures import FilingError, Source

from .engine import Part

# In points, as layout/style.css has them.
_SHORT, _LONG = 612, 792
_SIDE, _TOP, _FOOT = 54, 68, 60
_UNDER_TITLE = 12


def attach(title: Part, content: bytes) -> Part:
    """A part with every sheet of the PDF in `content`, the first of them under the title that `title` holds."""
    assert title.extent
    landscape = list(title.landscape)
    try:
        with pikepdf.open(io.BytesIO(title.pdf)) as pdf, pikepdf.open(io.BytesIO(content)) as source:
            # Signatures, stamps and filled-in fields are not part of a page until they are flattened into it.
            source.generate_appearance_streams()
            source.flatten_annotations("print")
            for number, sheet in enumerate(source.pages):
                sheet.obj.TrimBox = sheet.cropbox
                form = pdf.copy_foreign(sheet.as_form_xobject())
                width, height = _size(sheet)
                if number:
                    landscape.append(width > height)
                    pdf.add_blank_page(page_size=(_LONG, _SHORT) if width > height else (_SHORT, _LONG))
                _place(pdf.pages[-1], form, (width, height), _TOP if number else title.extent.end + _UNDER_TITLE)
            made = io.BytesIO()
            pdf.save(made, deterministic_id=True)
    except pikepdf.PdfError as error:
        raise FilingError(
            f"A PDF under `pages` is damaged ({error}). Print or save it as PDF again.",
            code="unreadable-file",
            about=Source(key="pages"),
        ) from None
    return Part(made.getvalue(), tuple(landscape))


def _size(sheet: pikepdf.Page) -> tuple[float, float]:
    """The sheet's width and height as it is seen, after any cropping and turning."""
    box = Rectangle(Array(sheet.cropbox))
    width, height = max(box.width, 1.0), max(box.height, 1.0)
    return (height, width) if int(sheet.obj.get("/Rotate", 0)) % 180 else (width, height)


def _place(page: pikepdf.Page, form: pikepdf.Object, size: tuple[float, float], top: float) -> None:
    paper = Rectangle(Array(page.mediabox))
    scale = min(1.0, (paper.width - 2 * _SIDE) / size[0], (paper.height - top - _FOOT) / size[1])
    width, height = size[0] * scale, size[1] * scale
    left, bottom = (paper.width - width) / 2, paper.height - top - height
    name = page.add_resource(form, pikepdf.Name.XObject, pikepdf.Name("/Attached"))
    box = Rectangle(left, bottom, left + width, bottom + height)
    drawing = page.calc_form_xobject_placement(
        form, name, box, invert_transformations=True, allow_shrink=True, allow_expand=False
    )
    edge = f"q 0.55 0.59 0.65 RG 0.4 w {left:.2f} {bottom:.2f} {width:.2f} {height:.2f} re S Q\n"
    page.contents_add(b"q\n", prepend=True)
    page.contents_add(b"\nQ\n" + drawing + edge.encode())
