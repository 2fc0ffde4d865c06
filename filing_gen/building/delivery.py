"""Put a build's files in their folder, and say so there when a partial build leaves others behind."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from .output import UNFINISHED, write_outputs
from .products import FORMATS, USUAL_FORMATS, Product

NOTICE = "OUT-OF-DATE.txt"
_NOTICE_TEXT = """These files are from an earlier build, and may not agree with the others in this folder:

{}

Build the filing {} to bring them up to date. That also removes this notice.
"""


def deliver(
    folder: Path, files: Mapping[Product, bytes], others: Mapping[Product, bytes | None]
) -> tuple[tuple[Path, ...], tuple[Path, ...]]:
    """The files' paths, and those that are now out of date. `others` has what the rest should hold, where it is known.

    If they are all right already they are left alone, and so may be open in another program.
    """
    left = [p for p, content in others.items() if (folder / p.name).is_file() and not _holds(folder / p.name, content)]
    # An extract is only a look at work in progress, so it goes once it is overtaken.
    overtaken = [product.name for product in left if product.is_extract or not product.due]
    behind = [product for product in left if product.name not in overtaken]
    wanted = {product.name: content for product, content in files.items()}
    if behind:
        wanted = {NOTICE: _notice(behind), **wanted}
    elif (folder / NOTICE).exists():
        overtaken.append(NOTICE)
    is_current = all(_holds(folder / name, content) for name, content in wanted.items())
    if overtaken or not is_current or (folder / UNFINISHED).exists():
        keeps = is_current and not (folder / UNFINISHED).exists()
        write_outputs(folder, {} if keeps else wanted, remove=overtaken)
    stale = [*(product.name for product in behind), *(name for name in overtaken if (folder / name).exists())]
    return tuple(folder / product.name for product in files), tuple(folder / name for name in stale)


def _notice(behind: Sequence[Product]) -> bytes:
    asked = {*USUAL_FORMATS, *(product.format for product in behind)}
    options = " ".join(f"--format {format}" for format in FORMATS if format in asked)
    how = "without --only or --format" if len(asked) == len(USUAL_FORMATS) else f"with {options}"
    return _NOTICE_TEXT.format("\n".join(f"    {product.name}" for product in behind), how).encode()


def _holds(path: Path, content: bytes | None) -> bool:
    try:
        return content is not None and path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False
