"""A workbook while it is being written. The filing's, the redline and plain listings all start here."""

import io
from datetime import datetime

import xlsxwriter

from .sheets import BookSheet
from .styles import FONT, Styles

# The same tables should give the same bytes, so a workbook is never stamped with the time.
_UNDATED = "01/01/1980"


class Book:
    """A workbook that is being written. `date` is written month first, and `comments` goes in its properties."""

    def __init__(self, title: str, *, author: str = "", date: str = "", comments: str = "") -> None:
        self._stream = io.BytesIO()
        self.writer = xlsxwriter.Workbook(self._stream, {"in_memory": True, "default_format_properties": FONT})
        created = datetime.strptime(date or _UNDATED, "%m/%d/%Y")
        self.writer.set_properties({"title": title, "author": author, "created": created, "comments": comments})
        self._styles = Styles(self.writer)
        self.sheets: dict[str, BookSheet] = {}

    def add_sheet(self, name: str) -> BookSheet:
        """A new sheet, after the others. `names.sheet_name` makes a title into a name that Excel allows."""
        self.sheets[name] = BookSheet(self.writer.add_worksheet(name), self._styles)
        return self.sheets[name]

    def content(self) -> bytes:
        """The file. Nothing can be written after this."""
        self.writer.close()
        return self._stream.getvalue()
