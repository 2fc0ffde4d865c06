"""A submission's files, read back as anyone who was sent them could."""

import csv
import io
import json
import re
import zipfile
from decimal import Decimal

import openpyxl
import pikepdf
import pypdfium2

from filing_gen.render.workbook.as_built import read_as_built


def sheets(path):
    """The words of each sheet of a PDF."""
    with pypdfium2.PdfDocument(path) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def bookmarks(path):
    def titles(items):
        return [title for item in items for title in (item.title, *titles(item.children))]

    with pikepdf.open(path) as pdf, pdf.open_outline() as outline:
        return titles(outline.root)


def index(folder):
    with (folder / "index.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def everything_in(path):
    """All the text and numbers of a file, those that are hidden included."""
    if path.suffix == ".pdf":
        with pikepdf.open(path) as pdf:
            fields = [str(field.get("/V", "")) for field in pdf.Root.get("/AcroForm", {}).get("/Fields", [])]
            return "\n".join([*sheets(path), *bookmarks(path), *fields, *map(str, pdf.docinfo.values())])
    if path.suffix == ".html":
        return re.sub(
            r"<style>.*?</style>|<script( type=.module.)?>.*?</script>|<svg.*?</svg>", "", path.read_text(), flags=re.S
        )
    if not zipfile.is_zipfile(path):
        return path.read_text("utf-8-sig")
    found = []
    for values in (True, False):
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), data_only=values)
        for sheet in book:
            cells = [cell for row in sheet.iter_rows(values_only=True) for cell in row if cell is not None]
            found += [json.dumps(read_as_built(cells))] if sheet.title == "As built" else map(str, cells)
    return "\n".join(found)


def amounts_in(path):
    """The size of every number in a file. A percentage counts as its share."""
    numbers = re.findall(r"(?<![\w.])(\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?)(%?)", everything_in(path))
    return {float(Decimal(digits.replace(",", "")) / (100 if percent else 1)) for digits, percent in numbers}


def public_files(folder):
    return [path for path in sorted(folder.iterdir()) if path.is_file()]
