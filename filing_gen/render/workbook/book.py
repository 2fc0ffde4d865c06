"""An empty workbook."""

import io
from collections.abc import Mapping
from typing import Any

import xlsxwriter


def new_book(stream: io.BytesIO, properties: Mapping[str, object]) -> Any:
    """Give it a "created" property, or it is stamped with the time and two builds differ."""
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    book.set_properties(properties)
    return book
