"""Messages without the folders of the author's machine."""

import re
from collections.abc import Iterable
from pathlib import Path


def without_paths(text: str, folders: Iterable[Path]) -> str:
    """The text with any path that leads to or through one of `folders` cut down to what lies within it.

    >>> without_paths("See /home/ann/work/mine/a.csv, line 2", [Path("/home/ann/work/mine")])
    'See mine/a.csv, line 2'
    """
    above = {parent for folder in folders for parent in folder.parents if parent != parent.parent}
    for start in sorted({form for path in above for form in (str(path), path.as_posix())}, key=len, reverse=True):
        if start in text:
            text = re.sub(rf"(?<![\w.]){re.escape(start)}[\\/]", "", text)
    return text
