"""Put a build's files in their folder, and say so there when a partial build leaves others behind."""

from collections.abc import Mapping
from pathlib import Path

from .output import write_outputs
from .products import Product

NOTICE = "OUT-OF-DATE.txt"
_NOTICE_TEXT = """These files are from an earlier build, and may not agree with the others in this folder:

{}

Build the filing without --only or --format to bring them up to date. That also removes this notice.
"""


def deliver(
    folder: Path, files: Mapping[Product, bytes], others: Mapping[Product, bytes | None]
) -> tuple[tuple[Path, ...], tuple[Path, ...]]:
    """The files' paths, and those that are now out of date. `others` has what the rest should hold, where it is known.

    If they are all right already they are left alone, and so may be open in another program.
    """
    left = [p for p, content in others.items() if (folder / p.name).is_file() and not _holds(folder / p.name, content)]
    behind = [product.name for product in left if not product.is_extract]
    wanted = {product.name: content for product, content in files.items()}
    if behind:
        wanted = {NOTICE: _NOTICE_TEXT.format("\n".join(f"    {name}" for name in behind)).encode(), **wanted}
    if not all(_holds(folder / name, content) for name, content in wanted.items()):
        write_outputs(folder, wanted)
    # An extract is only a look at work in progress, so it goes once it is overtaken.
    for name in [product.name for product in left if product.is_extract] + [NOTICE] * (not behind):
        try:
            (folder / name).unlink(missing_ok=True)
        except OSError:
            behind.append(name)
    return tuple(folder / product.name for product in files), tuple(folder / name for name in behind)


def _holds(path: Path, content: bytes | None) -> bool:
    try:
        return content is not None and path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False
