"""A user's finished PDF as pictures, for the editions that cannot hold a PDF."""

import io
from collections.abc import Iterator
from contextlib import closing

from filing_gen.document import Attachment
from filing_gen.inputs.own_files import PDFIUM_LOCK

# In inches. A larger sheet, such as a map, is drawn as if it were reduced to this.
_LONGEST_SIDE = 11


def sheet_pictures(attachment: Attachment, dpi: int) -> Iterator[bytes]:
    """Each sheet as a PNG file, with its stamps and filled-in fields."""
    import pypdfium2

    with PDFIUM_LOCK, closing(pypdfium2.PdfDocument(attachment.content)) as document:
        document.init_forms()
        for sheet in document:
            picture = io.BytesIO()
            scale = dpi * min(1 / 72, _LONGEST_SIDE / max(sheet.get_size()))
            sheet.render(scale=scale).to_pil().save(picture, "PNG")
            yield picture.getvalue()
