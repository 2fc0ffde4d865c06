"""Finding Pango and HarfBuzz, which shape the PDF's text, without importing WeasyPrint."""

import ctypes
import ctypes.util
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

# As WeasyPrint has them.
_DLL_VARIABLE = "WEASYPRINT_DLL_DIRECTORIES"
_DLL_FOLDERS = r"C:\msys64\ucrt64\bin;C:\msys64\mingw64\bin;C:\Program Files\GTK3-Runtime Win64\bin"
# Each library's short name and files, by the function that gives its version.
_SHAPERS = {
    "pango_version_string": (
        "pango-1.0",
        ("libpango-1.0.so.0", "libpango-1.0.dylib", "libpango-1.0-0.dll", "pango-1.0-0.dll"),
    ),
    "hb_version_string": ("harfbuzz", ("libharfbuzz.so.0", "libharfbuzz.0.dylib", "libharfbuzz-0.dll", "harfbuzz.dll")),
}


@cache
def register_dll_folders() -> None:
    """Tell Windows of WeasyPrint's folders and a conda environment's, since it loads a library from no others."""
    if add := getattr(os, "add_dll_directory", None):
        conda = str(Path(sys.base_prefix, "Library", "bin"))
        for folder in (*os.environ.get(_DLL_VARIABLE, _DLL_FOLDERS).split(";"), conda):
            with suppress(OSError):
                add(folder)


def shaper_versions() -> list[bytes]:
    """The versions of Pango and HarfBuzz.

    They are asked directly, since importing WeasyPrint takes longer than a whole build from the cache.
    """
    register_dll_folders()
    return [_version(function, *names) for function, names in _SHAPERS.items()]


def _version(function: str, short: str, files: tuple[str, ...]) -> bytes:
    def names() -> Iterator[str]:
        yield from files
        # Slow, but it is how Homebrew's are found.
        if found := ctypes.util.find_library(short):
            yield found

    for name in names():
        with suppress(OSError, AttributeError):
            ask = getattr(ctypes.CDLL(name), function)
            ask.restype = ctypes.c_char_p
            return bytes(ask())
    return b""
