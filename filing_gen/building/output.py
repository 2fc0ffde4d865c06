"""Writing a build's files, so that a failed, killed or concurrent build leaves the last good ones whole.

Files are written in full to a hidden folder and then renamed into place, under a lock that the system releases if the
process dies. If one cannot be replaced, those before it are put back. A process that is killed between two renames
leaves a notice that says so.
"""

import errno
import os
import shutil
import sys
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filing_gen.figures import FilingError, Source

LOCK = ".lock"
UNFINISHED = "UNFINISHED-BUILD.txt"
_UNFINISHED_TEXT = """A build was stopped while it was replacing the files below, so some may be old and some new.
Do not send them. Run the command again, which also removes this notice.

"""
_STAGING = ".writing-"
_LOCK_SECONDS = 60
_OPEN_ELSEWHERE = "{} is open in Excel or another program. Close it and try again."
_KEPT = "The files that were there are unchanged."


def write_outputs(folder: Path, files: Mapping[str, bytes], *, remove: Collection[str] = ()) -> tuple[Path, ...]:
    """Replace these files in `folder` together. A name may have a subfolder.

    Those in `remove` are then deleted, if they can be. Other files are left alone.
    """
    try:
        if (folder / "filing.yaml").exists():
            raise FilingError(
                f"{folder} holds a filing's inputs. Choose another folder for the output.",
                code="misplaced-folder",
                about=Source(str(folder)),
            )
        folder.mkdir(parents=True, exist_ok=True)
        with _locked(folder) as is_alone:
            for abandoned in folder.glob(f"{_STAGING}*") if is_alone else ():
                shutil.rmtree(abandoned, ignore_errors=True)
            for name in files:
                _refuse_open_workbook(folder / name)
            with staging_folder(folder) as staging:
                for name, content in files.items():
                    write_through(staging / name, content)
                with _announced(folder, staging, [*files, *remove]):
                    _swap(staging, folder, list(files))
                    for name in remove:
                        with suppress(OSError):
                            (folder / name).unlink()
    except OSError as error:
        raise FilingError(
            f"{cannot_write(folder, error)} {_KEPT}", code="cannot-write", about=Source(str(folder))
        ) from None
    return tuple(folder / name for name in files)


def cannot_write(folder: Path, error: OSError) -> str:
    """The error in the user's words."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return f"The disk that holds {folder} is full. Free some space and try again."
    if isinstance(error, FileExistsError | NotADirectoryError):
        return f"Cannot make the folder {folder}: a file is in the way."
    return f"Cannot write to {folder}: {error.strerror or error}."


@contextmanager
def staging_folder(parent: Path) -> Iterator[Path]:
    """A temporary folder beside the target, since only a rename within one disk is all or nothing."""
    # Not mkdtemp, whose private permissions Windows would hand down to the files.
    staging = parent / f"{_STAGING}{os.urandom(6).hex()}"
    staging.mkdir()
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def is_staging(path: Path) -> bool:
    """Whether a folder is one of those that `staging_folder` makes."""
    return path.name.startswith(_STAGING)


def write_through(path: Path, content: bytes) -> None:
    """Writes a file to the disk itself, so that a full disk shows now and not after the rename."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _refuse_open_workbook(path: Path) -> None:
    """Refuses to replace a workbook that is open, since Excel's next save would bring the old one back.

    Only Windows stops the replacement by itself.
    """
    # Word drops up to two letters from the name that it gives this file.
    owners = [path.with_name(f"~${path.name[cut:]}") for cut in range(3 if path.suffix == ".docx" else 1)]
    owner = next(filter(Path.exists, owners), None)
    if sys.platform != "win32" and owner and path.exists():
        raise FilingError(
            f"{_OPEN_ELSEWHERE.format(path)} If it is not open, delete {owner.name} beside it. {_KEPT}",
            code="file-in-use",
            about=Source(str(path)),
        )


def _swap(staging: Path, folder: Path, names: list[str]) -> None:
    previous = staging / ".previous"
    for name in names:
        for root in (previous, folder):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
        if (folder / name).is_file():
            try:
                os.link(folder / name, previous / name)
            except OSError:
                shutil.copy2(folder / name, previous / name)
    try:
        for name in names:
            try:
                (staging / name).replace(folder / name)
            except PermissionError:
                raise FilingError(
                    f"{_OPEN_ELSEWHERE.format(folder / name)} {_KEPT}",
                    code="file-in-use",
                    about=Source(str(folder / name)),
                ) from None
    except BaseException:
        for name in names:
            if (staging / name).exists():
                continue
            with suppress(OSError):
                if (previous / name).exists():
                    (previous / name).replace(folder / name)
                else:
                    (folder / name).unlink()
        raise


@contextmanager
def _announced(folder: Path, staging: Path, names: Collection[str]) -> Iterator[None]:
    """Keeps a notice in the folder while these files are replaced. It stays if the process is killed.

    It goes on listing what an earlier killed build left, until each of those files has been replaced or is gone.
    """
    notice = folder / UNFINISHED

    def post(listed: Collection[str]) -> None:
        if not listed:
            notice.unlink(missing_ok=True)
            return
        write_through(staging / UNFINISHED, (_UNFINISHED_TEXT + "".join(f"    {n}\n" for n in sorted(listed))).encode())
        (staging / UNFINISHED).replace(notice)

    lines = notice.read_text("utf-8", errors="replace").splitlines() if notice.exists() else []
    earlier = {line.strip() for line in lines if line.startswith(" ")}
    # One file alone is replaced all at once.
    post(earlier.union(names) if len(names) > 1 else earlier)
    try:
        yield
    except BaseException:
        with suppress(OSError):
            post(earlier)
        raise
    post([name for name in earlier.difference(names) if (folder / name).exists()])


@contextmanager
def _locked(folder: Path) -> Iterator[bool]:
    """Whether the lock is held: some network drives have none to give."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / LOCK, timeout=_LOCK_SECONDS)
    try:
        lock.acquire()
    except Timeout:
        raise FilingError(
            f"Another build is still writing to {folder}. {_KEPT}", code="file-in-use", about=Source(str(folder))
        ) from None
    except (NotImplementedError, OSError):
        pass
    try:
        yield lock.is_locked
    finally:
        lock.release()
