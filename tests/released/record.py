"""Record a release, for the tests here to hold later code to: python -m tests.released.record 0.2 415536d

It takes that commit out of git, runs it on its own samples, and writes the folder tests/released/0.2/.
"""

import json
import lzma
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import filing_gen
from tests.released import public_names
from tests.released.template_contexts import make_every_edition, readable, watching_templates

HERE = Path(__file__).parent
SMALLEST = "SC/CA-2021-RZRLC"


def record(release, commit):
    target = HERE / release
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit], cwd=HERE.parents[1], capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        with tarfile.open(target / "folders.tar.xz", "w:xz") as folders:
            for name in ("states", "templates"):
                folders.add(Path(folder, name), name, filter=_without_fonts_or_owner)
        # The release's package with today's recorder.
        shutil.rmtree(Path(folder, "tests"))
        shutil.copytree(HERE, Path(folder, "tests", "released"))
        Path(folder, "tests", "__init__.py").touch()
        code = f"from tests.released.record import describe; describe({str(target)!r}, {commit!r})"
        subprocess.run([sys.executable, "-c", code], cwd=folder, env=os.environ | {"PYTHONPATH": folder}, check=True)


def _without_fonts_or_owner(member):
    member.uid, member.gid, member.uname, member.gname, member.mtime = 0, 0, "", "", 0
    return None if member.name == "templates/fonts" else member


def describe(target, commit):
    """Runs in the release's own folder."""
    assert Path(filing_gen.__file__).resolve().is_relative_to(Path.cwd())
    target, states, output = Path(target), Path("states"), Path("output")
    samples = [path.parent.relative_to(states).as_posix() for path in sorted(states.glob("*/*/filing.yaml"))]
    _write(target / "results.json.xz", {name: _results(states / name) for name in samples})

    # The last amendment of the smallest sample is the one that answers objections, if any does.
    amendment = [name for name in samples if name.startswith("SC/")][-1]
    formats = [format for format in ("pdf", "html") if format in _formats()]
    with watching_templates() as renderings:
        make_every_edition(states / amendment, states / SMALLEST, output, formats)
    for page in filing_gen.calculate(states / amendment).outline.pages.values():
        for block in page.blocks:
            # The pages' own prose is among the sample's results.
            renderings.pop(getattr(block, "template", None), None)
    editions = {"amendment": amendment, "original": SMALLEST, "formats": formats, "readable": readable(renderings)}
    interface = {"commit": commit, "samples": samples, "editions": editions}
    _write(
        target / "interface.json.xz", interface | {"names": public_names.names(), "commands": public_names.commands()}
    )

    if hasattr(filing_gen, "amend_from_workbook"):
        filing_gen.build(states / SMALLEST, output / "workbook", formats=["xlsx"], cache=False)
        (workbook,) = (output / "workbook").rglob("*.xlsx")
        shutil.copyfile(workbook, target / "workbook.xlsx")


def _formats():
    return public_names.commands()["build"]["--format"]["choices"]


def _results(folder):
    calculation = filing_gen.calculate(folder)
    with watching_templates() as renderings:
        calculation.figures_json()
    outline = calculation.outline
    return {
        "figures": {id: str(figure.value) for id, figure in calculation.figures.items()},
        "pages": {key: outline.numbers.get(key, "") for key in outline.pages},
        "frames": {key: list(map(as_stored, frames)) for key, frames in every_frame(calculation).items()},
        "readable": readable(renderings),
    }


def every_frame(calculation):
    return {key: calculation.dataframes(key, exact=True) for key in calculation.exhibits}


def as_stored(frame):
    return {"title": frame.attrs["title"], "columns": {heading: as_text(frame[heading]) for heading in frame}}


def as_text(column):
    """A column's values as they are stored. A blank is None."""
    return [None if is_blank else str(value) for value, is_blank in zip(column, column.isna(), strict=True)]


def _write(path, content):
    path.write_bytes(lzma.compress(json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()))


if __name__ == "__main__":
    record(*sys.argv[1:])
