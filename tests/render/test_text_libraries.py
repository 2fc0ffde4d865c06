"""The cache's key knows the versions of Pango and HarfBuzz wherever WeasyPrint would find them."""

import ctypes
import os
from types import SimpleNamespace

from filing_gen.render import text_libraries


def test_both_are_found_here():
    assert all(version[:1].isdigit() for version in text_libraries.shaper_versions())


def test_on_windows_their_folder_is_registered_before_they_are_looked_for(monkeypatch):
    """With a mock of the Windows loader."""
    registered = []

    def load(name):
        if r"D:\pango" not in registered or not name.endswith(".dll"):
            raise OSError(name)
        return SimpleNamespace(pango_version_string=lambda: b"1.56", hb_version_string=lambda: b"11.0")

    monkeypatch.setenv("WEASYPRINT_DLL_DIRECTORIES", r"C:\other;D:\pango")
    monkeypatch.setattr(os, "add_dll_directory", registered.append, raising=False)
    monkeypatch.setattr(ctypes, "CDLL", load)
    monkeypatch.setattr(text_libraries, "register_dll_folders", text_libraries.register_dll_folders.__wrapped__)
    assert text_libraries.shaper_versions() == [b"1.56", b"11.0"]
