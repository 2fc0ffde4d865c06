"""Rendered output kept on disk, by a digest of everything that went into it.

An entry is one file, put in place whole and checked when it is read, so builds need no lock. Any trouble with the
cache is a miss and never an error.
"""

import hashlib
import os
import re
import sys
import uuid
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

FOLDER_VARIABLE = "FILING_GEN_CACHE"
MOST_BYTES = 500_000_000
_CHECK_BYTES = hashlib.sha256().digest_size
# Trimming deletes nothing else, even if the user points the cache at a folder of their own.
_OURS = re.compile(r"[0-9a-f]{64}\.(entry|[0-9a-f]{32}\.tmp)")


@dataclass(frozen=True)
class Cache:
    folder: Path
    most_bytes: int = MOST_BYTES

    def get(self, key: str) -> bytes | None:
        path = self.folder / f"{key}.entry"
        try:
            stored = path.read_bytes()
        except OSError:
            return None
        content = stored[_CHECK_BYTES:]
        if stored[:_CHECK_BYTES] != _check(key, content):
            return None
        with suppress(OSError):
            os.utime(path)
        return content

    def put(self, key: str, content: bytes) -> None:
        draft = self.folder / f"{key}.{uuid.uuid4().hex}.tmp"
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with draft.open("wb") as file:
                file.writelines((_check(key, content), content))
            draft.replace(self.folder / f"{key}.entry")
        except OSError:
            with suppress(OSError):
                draft.unlink()

    def trim(self) -> None:
        """Drop the entries that were used longest ago, until the rest are within the bound."""
        entries = []
        with suppress(OSError), os.scandir(self.folder) as found:
            for entry in found:
                if _OURS.fullmatch(entry.name):
                    with suppress(OSError):
                        entries.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
        excess = sum(size for _, size, _ in entries) - self.most_bytes
        for _, size, path in sorted(entries):
            if excess <= 0:
                break
            with suppress(OSError):
                Path(path).unlink()
            excess -= size


def user_cache() -> Cache | None:
    """The user's cache, in the place that the system keeps for caches. An account without a home folder has none."""
    if chosen := os.environ.get(FOLDER_VARIABLE):
        return Cache(Path(chosen).absolute())
    try:
        if sys.platform == "win32":
            root = Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
        elif sys.platform == "darwin":
            root = Path.home() / "Library" / "Caches"
        else:
            root = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    except RuntimeError:
        return None
    return Cache(root / "filing-gen")


def digest(*pieces: str | bytes) -> str:
    summed = hashlib.sha256()
    for piece in pieces:
        content = piece.encode(errors="surrogatepass") if isinstance(piece, str) else piece
        summed.update(len(content).to_bytes(8))
        summed.update(content)
    return summed.hexdigest()


def files_below(folder: Path) -> list[Path]:
    return [Path(root, name) for root, _, names in os.walk(folder, followlinks=True) for name in names]


def files_digest(folder: Path, files: Iterable[Path]) -> str:
    """A digest of the files' names within the folder, and of their content."""
    return digest(*(piece for file in sorted(files) for piece in (file.relative_to(folder).as_posix(), _sum(file))))


def _sum(file: Path) -> bytes:
    try:
        # Opening a pipe would wait for ever.
        if not file.is_file():
            return b""
        with file.open("rb") as opened:
            return hashlib.file_digest(opened, "sha256").digest()
    except OSError:
        return b""


def _check(key: str, content: bytes) -> bytes:
    return bytes.fromhex(digest(key, content))
