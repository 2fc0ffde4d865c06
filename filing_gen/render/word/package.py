"""A Word file's parts, and the archive that holds them."""

import io
import itertools
import re
import zipfile
from collections import Counter
from collections.abc import Mapping
from datetime import datetime

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls

from filing_gen.document import Identity

from .markup import NAMESPACES, escaped

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_STYLE_USE = re.compile(r'(?<=Style w:val=")\w+')
# Clear of the ids of a letterhead's own bookmarks and pictures, which count from 0 or are very large.
_FIRST_ID = 10_000
_WORD_2013 = '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'


class TextPart(Part):
    """A part that others can be related to before its content is known."""

    content = b""

    @property
    def blob(self) -> bytes:
        """What is saved."""
        return self.content


class Package:
    """A Word file in the making. `style_ids` are the ids that a reference document has for styles of ours."""

    def __init__(self, identity: Identity, style_ids: Mapping[str, str]) -> None:
        self._identity, self._style_ids = identity, style_ids
        self._archive, self._names, self._ids = OpcPackage(), Counter[str](), itertools.count(_FIRST_ID)
        self._adopted: dict[Part, Part] = {}
        self.main = TextPart(PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN)
        self._archive.relate_to(self.main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        self._day = f"{datetime.strptime(identity.date, '%m/%d/%Y'):%Y-%m-%d}T12:00:00Z"

    def new_id(self) -> int:
        """A new id for a bookmark, a picture or a tracked change."""
        return next(self._ids)

    def part(self, name: str, content_type: str, content: str | bytes) -> Part:
        """A new part under word/. A `#` in its name is numbered."""
        self._names[name] += 1
        blob = (DECLARATION + self.restyled(content)).encode() if isinstance(content, str) else content
        return Part(PackURI(f"/word/{name.replace('#', str(self._names[name]))}"), content_type, blob)

    def adopt(self, source: Part, name: str, content: bytes | None = None) -> Part:
        """A copy of another document's part, and of all that it refers to."""
        part = self.part(name, source.content_type, source.blob if content is None else content)
        for key, link in source.rels.items():
            if link.is_external:
                part.load_rel(link.reltype, link.target_ref, key, is_external=True)
            else:
                target = link.target_part
                if target not in self._adopted:
                    self._adopted[target] = self.adopt(target, f"media/own#.{target.partname.ext}")
                part.load_rel(link.reltype, self._adopted[target], key)
        return part

    def restyled(self, markup: str) -> str:
        """The markup with the styles' ids as this document has them."""
        ids = self._style_ids
        return _STYLE_USE.sub(lambda use: ids.get(use[0], use[0]), markup) if ids else markup

    def tracked(self, change: str, runs: str) -> str:
        """The runs as the filer's "ins" or "del", made on the filing's date."""
        by = f'w:author="{escaped(self._identity.filer[:255])}" w:date="{self._day}"'
        return f'<w:{change} w:id="{self.new_id()}" {by}>{runs}</w:{change}>' if runs else ""

    def save(self, body: str, *, title: str, updates_fields: bool) -> bytes:
        """The .docx file, which has the same bytes whenever and wherever it is written."""
        document = f"<w:document {NAMESPACES}><w:body>{self.restyled(body)}</w:body></w:document>"
        self.main.content = (DECLARATION + document).encode()
        update = '<w:updateFields w:val="true"/>' if updates_fields else ""
        settings = f"<w:settings {nsdecls('w')}><w:embedTrueTypeFonts/>{update}<w:compat>{_WORD_2013}</w:compat>"
        part = self.part("settings.xml", CONTENT_TYPE.WML_SETTINGS, f"{settings}</w:settings>")
        self.main.relate_to(part, RELATIONSHIP_TYPE.SETTINGS)
        self._archive.relate_to(self._properties(title), RELATIONSHIP_TYPE.CORE_PROPERTIES)
        saved = io.BytesIO()
        self._archive.save(saved)
        return _undated(saved)

    def _properties(self, title: str) -> Part:
        identity, day = self._identity, f'xsi:type="dcterms:W3CDTF">{self._day}'
        keywords = f"<cp:keywords>Fingerprint {identity.fingerprint}</cp:keywords>" if identity.fingerprint else ""
        properties = (
            f"{DECLARATION}<cp:coreProperties {nsdecls('cp', 'dc', 'dcterms', 'xsi')}>"
            f"<dc:title>{escaped(title)}</dc:title><dc:creator>{escaped(identity.filer)}</dc:creator>{keywords}"
            f"<dcterms:created {day}</dcterms:created><dcterms:modified {day}</dcterms:modified></cp:coreProperties>"
        )
        return Part(PackURI("/docProps/core.xml"), CONTENT_TYPE.OPC_CORE_PROPERTIES, properties.encode())


def _undated(archive: io.BytesIO) -> bytes:
    """The archive without the time and the system that python-docx stamps on each member."""
    undated = io.BytesIO()
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            target.writestr(member, source.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()
