"""Editing a workbook in LibreOffice, as a user would: rows and sheets move, formulas follow, and it is saved again."""

import shutil
import subprocess

import pytest

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")

_LIBRARIES = """<?xml version="1.0" encoding="UTF-8"?>
<library:libraries xmlns:library="http://openoffice.org/2000/library" xmlns:xlink="http://www.w3.org/1999/xlink">
<library:library library:name="Standard" xlink:href="$(USER)/basic/Standard/script.xlb/" library:link="false"/>
</library:libraries>"""
_LIBRARY = """<?xml version="1.0" encoding="UTF-8"?>
<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard" library:readonly="false"
library:passwordprotected="false"><library:element library:name="Module1"/></library:library>"""
_MODULE = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script"
script:name="Module1" script:language="StarBasic"><![CDATA[
Sub Main
On Error GoTo Finish
Dim saving(0) As New com.sun.star.beans.PropertyValue
saving(0).Name = "FilterName"
saving(0).Value = "Calc MS Excel 2007 XML"
Dim hidden(0) As New com.sun.star.beans.PropertyValue
hidden(0).Name = "Hidden"
hidden(0).Value = True
{steps}
Finish:
StarDesktop.terminate()
End Sub
]]></script:module>"""


def _text(text):
    return '"' + str(text).replace('"', '""') + '"'


class Session:
    """Collects steps, and makes them all in one run of LibreOffice. Cells are the writer's addresses."""

    def __init__(self, profile):
        self._profile, self._steps, self._saved = profile, [], []

    def open(self, path):
        self._steps.append(f'book = StarDesktop.loadComponentFromURL({_text(path.as_uri())}, "_blank", 0, hidden())')

    def _sheet(self, name):
        return f"book.Sheets.getByName({_text(name)})"

    def type(self, address, content, note=""):
        sheet = self._sheet(address.sheet)
        cell = f"{sheet}.getCellByPosition({address.column}, {address.row})"
        self._steps.append(f"{cell}.setFormula({_text(content)})")
        if note:
            self._steps.append(f"{sheet}.Annotations.insertNew({cell}.CellAddress, {_text(note)})")

    def insert_rows(self, sheet, before, count=1):
        self._steps.append(f"{self._sheet(sheet)}.Rows.insertByIndex({before}, {count})")

    def insert_column(self, sheet, before):
        self._steps.append(f"{self._sheet(sheet)}.Columns.insertByIndex({before}, 1)")

    def add_sheet(self, name):
        self._steps.append(f"book.Sheets.insertNewByName({_text(name)}, 1)")

    def rename_sheet(self, name, to):
        self._steps.append(f"{self._sheet(name)}.Name = {_text(to)}")

    def save(self, path):
        self._steps += ["book.calculateAll()", f"book.storeToURL({_text(path.as_uri())}, saving())", "book.close(True)"]
        self._saved.append(path)

    def run(self):
        start = ["soffice", "--headless", "--norestore", f"-env:UserInstallation={self._profile.as_uri()}"]
        # The first start makes the profile, and would overwrite a macro that was put there before.
        subprocess.run([*start, "--terminate_after_init"], check=True, capture_output=True, timeout=300)
        basic = self._profile / "user" / "basic"
        (basic / "Standard").mkdir(parents=True, exist_ok=True)
        (basic / "script.xlc").write_text(_LIBRARIES, encoding="utf-8")
        (basic / "Standard" / "script.xlb").write_text(_LIBRARY, encoding="utf-8")
        (basic / "Standard" / "Module1.xba").write_text(_MODULE.format(steps="\n".join(self._steps)), encoding="utf-8")
        subprocess.run([*start, "macro:///Standard.Module1.Main"], check=True, capture_output=True, timeout=900)
        assert [path.name for path in self._saved if not path.exists()] == []
