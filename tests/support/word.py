"""Word files as their readers get them: parsed, with the changes accepted or rejected, or printed by LibreOffice."""

import io
import subprocess
import zipfile
from contextlib import closing

import pypdfium2
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from openxml_audit import FileFormat, OpenXmlValidator


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def part(content, name="word/document.xml"):
    return parse_xml(members(content)[name])


def settled(element, *, accept):
    """In place, as Word's Accept All or Reject All leaves it."""
    for change in list(element.iter(qn("w:del" if accept else "w:ins"))):
        change.getparent().remove(change)
    return element


def text_of(element):
    return "".join(text.text for text in element.iter(qn("w:t"), qn("w:delText"))).strip()


def paragraphs(element):
    """Each one's style and text."""
    return [(paragraph.style, text_of(paragraph)) for paragraph in element.iter(qn("w:p"))]


def cells(table):
    return [[text_of(cell) for cell in row.findall(qn("w:tc"))] for row in table.findall(qn("w:tr"))]


def faults(path):
    """Against the Open XML SDK's schemas and rules, which are those that Word reads by."""
    errors = OpenXmlValidator(file_format=FileFormat.OFFICE_2019).validate(path).errors
    return [(error.part_uri, error.description) for error in errors]


def printed(files, folder):
    """The lines on each sheet of each file, by name. LibreOffice is started once."""
    folder.mkdir(exist_ok=True)
    paths = [folder / f"{number}.docx" for number in range(len(files))]
    for path, content in zip(paths, files.values(), strict=True):
        path.write_bytes(content)
    start = ["soffice", "--headless", "--norestore", f"-env:UserInstallation={(folder / 'profile').as_uri()}"]
    subprocess.run(
        [*start, "--convert-to", "pdf", "--outdir", folder, *paths], check=True, capture_output=True, timeout=1800
    )
    return {name: _sheets(path.with_suffix(".pdf")) for name, path in zip(files, paths, strict=True)}


def _sheets(path):
    with closing(pypdfium2.PdfDocument(path)) as document:
        # PDFium marks a hyphen at the end of a line, and joins the lines.
        return [sheet.get_textpage().get_text_range().replace("\ufffe", "-").splitlines() for sheet in document]
