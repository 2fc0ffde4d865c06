"""Put a build's files in their folder, and say so there when a partial build leaves others behind."""

import csv
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from .file_names import SUBMISSION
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
    """Writes the files, and gives their paths and those of any that are now out of date.

    `others` has what the rest of the filing's files should hold, where that is known. If they are all right already
    they are left alone, and so may be open in another program.
    """
    overtaken, behind = _left_by_earlier_builds(folder, others)
    wanted = {name: file for product, content in files.items() for name, file in product.files(content).items()}
    paths = tuple(folder / name for name in wanted)
    overtaken += [name for product in files for name in _written(folder, product) if name not in wanted]
    if behind:
        wanted = {NOTICE: _notice(behind), **wanted}
    elif (folder / NOTICE).exists():
        overtaken.append(NOTICE)
    if not _is_up_to_date(folder, wanted):
        write_outputs(folder, wanted, remove=overtaken)
    elif overtaken:
        write_outputs(folder, {}, remove=overtaken)
    stale = [product.name for product in behind] + [name for name in overtaken if (folder / name).exists()]
    return paths, tuple(folder / name for name in stale)


def _left_by_earlier_builds(folder: Path, others: Mapping[Product, bytes | None]) -> tuple[list[str], list[Product]]:
    """Of the files that may not agree with this build: the names of those to remove, and the products that stay."""
    overtaken, behind = [], []
    for product, content in others.items():
        if not (written := _written(folder, product)):
            continue
        if content is not None and all(_holds(folder / name, file) for name, file in product.files(content).items()):
            continue
        # An extract is only a look at work in progress, so it goes once it is overtaken.
        if product.is_extract or not product.due:
            overtaken += written
        else:
            behind.append(product)
    return overtaken, behind


def _written(folder: Path, product: Product) -> list[str]:
    """The files that an earlier build wrote for a product. Those of a folder are the ones that it lists itself."""
    if not product.is_folder:
        return [product.name] if (folder / product.name).is_file() else []
    if not (folder / product.name).is_dir():
        return []
    if product.format == SUBMISSION:
        return [f"{product.name}/{name}" for name in _indexed(folder / product.name)]
    from filing_gen.rating.writing import files_written

    return [f"{product.name}/{name}" for name in files_written(folder / product.name)]


def _indexed(folder: Path) -> list[str]:
    """The files of a submission that its index lists. Any that the user has put beside them are left alone."""
    listed = {"index.csv", "index.pdf"}
    with suppress(OSError, csv.Error), (folder / "index.csv").open(encoding="utf-8-sig", errors="replace") as index:
        listed.update(row[0].removeprefix("'") for row in csv.reader(index) if row)
    return sorted(listed.intersection(path.relative_to(folder).as_posix() for path in folder.rglob("*")))


def _is_up_to_date(folder: Path, wanted: Mapping[str, bytes]) -> bool:
    return not (folder / UNFINISHED).exists() and all(_holds(folder / name, data) for name, data in wanted.items())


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
