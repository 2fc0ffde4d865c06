"""The rows that measure building."""

import shutil

import pikepdf

from tests.support import liability
from tests.support.filings import STATES, copy_states

from .bench import LIABILITY, Result, faster, megabytes, row, seconds, share, within
from .claims import MOST_BYTES, MOST_SECONDS, ROWS, claims_to_triangle
from .measuring import Command, median, run
from .synthetic import auto_states, multiply_classes

STATE_COUNT, STATES_A_COLD_BUILD, BATCH_SHARE = 52, 4, 0.5
MOST_COLD_BYTES = 526_000_000
NEW_TREND_DATE = "--set", "trend_date=2021-01-01"
MOST_PDF_BYTES = 5_000_000


@row
def cold(bench):
    yield faster("Liability filing, cold, all outputs", bench.cold, bench.baseline, 7)


@row
def trend(bench):
    yield faster("Rebuilt after a new trend date", bench.rebuilt(LIABILITY, *NEW_TREND_DATE), bench.baseline, 12)


@row
def amended(bench):
    amendment = bench.new() / "GL-2020-BGL1-A1"
    run("filing_gen", "amend", LIABILITY, "--cap", "-1%", "--to", amendment)
    yield faster("Amended", bench.rebuilt(amendment), bench.baseline, 6)


@row
def unchanged(bench):
    yield faster("Rebuilt with nothing changed", bench.rebuilt(LIABILITY), bench.baseline, 25)


@row
def extract(bench):
    rebuilt = bench.rebuilt(LIABILITY, *NEW_TREND_DATE, "--only", "A1")
    yield faster("One exhibit after a new trend date", rebuilt, bench.baseline)


@row
def check(bench):
    yield faster("`check`", bench.check, bench.baseline, 25)
    runs = [run("filing_gen", "explain", LIABILITY, "statewide.change") for _ in range(bench.repeats)]
    yield faster("`explain`", median(runs), bench.baseline, 25)


@row
def memory(bench):
    ours, theirs = bench.cold.peak, bench.baseline.peak
    result = within("Peak memory, all processes", ours, megabytes, MOST_COLD_BYTES)
    yield result._replace(against=megabytes(theirs), ratio=f"{ours / theirs:.2f}×")


@row
def size(bench):
    with pikepdf.open(path := bench.built(".pdf")) as pdf:
        name = f"Size of the PDF, {len(pdf.pages)} pages"
    yield within(name, path.stat().st_size, lambda count: f"{count / 1e6:.2f} MB", MOST_PDF_BYTES)


@row
def libreoffice(bench):
    """What a user would do instead. It only prints: the workbook is made already, and has no memoranda."""
    name = "Cold build, against LibreOffice printing its workbook to PDF"
    if not (soffice := shutil.which("soffice")):
        yield Result(name, "LibreOffice is not installed")
        return
    output, profile = bench.new(), f"-env:UserInstallation={bench.new().as_uri()}"

    def printing(path, folder):
        return run("--headless", profile, "--convert-to", "pdf", "--outdir", folder, path, program=[soffice])

    # Its first start sets up a profile, which a user would have already.
    printing(STATES / "state_names.csv", bench.new())
    theirs = printing(bench.built(".xlsx"), output)
    (printed,) = output.glob("*.pdf")
    with pikepdf.open(printed) as pdf:
        yield faster(f"{name} ({len(pdf.pages):,} pages)", bench.cold, theirs)


@row
def subsetter(bench):
    """WeasyPrint is made to find no libharfbuzz-subset, in the workers too. The two kinds of build take turns."""
    folder = bench.new()
    (folder / "sitecustomize.py").write_text(_WITHOUT_SUBSETTER)
    pairs = [
        (
            run("filing_gen", "build", LIABILITY, "-o", bench.new(), cache=bench.new(), python_path=folder),
            bench.build(LIABILITY),
        )
        for _ in range(bench.repeats)
    ]
    assert (folder / "refused").exists()
    without, usual = (median(runs).seconds for runs in zip(*pairs, strict=True))
    yield share("Cold build without libharfbuzz-subset, against one with it", without, usual, seconds, 1.3)


_WITHOUT_SUBSETTER = """
import pathlib, cffi
def dlopen(ffi, name, flags=0, real=cffi.FFI.dlopen):
    if "harfbuzz-subset" in str(name):
        pathlib.Path(__file__).with_name("refused").touch()
        raise OSError(name)
    return real(ffi, name, flags)
cffi.FFI.dlopen = dlopen
"""


@row
def classes(bench):
    yield from _tenfold(bench, "classes", multiply_classes)


@row
def territories(bench):
    yield from _tenfold(bench, "territories", liability.add_territories)


def _tenfold(bench, what, multiply):
    states = copy_states(bench.new())
    multiply(states, 10)
    large = bench.build(states / liability.SAMPLE)
    yield share(f"Ten times the {what}: time", large.seconds, bench.cold.seconds, seconds, 12)
    yield share(f"Ten times the {what}: memory", large.peak, bench.cold.peak, megabytes, 10)


@row
def states(bench):
    """The batch and the cold builds take turns, so that a drift in the machine's speed falls on both alike."""
    root, alone = bench.new(), []
    folders = auto_states(root, STATE_COUNT)
    with Command("filing_gen", "build", root, "-o", bench.new(), cache=bench.new()) as together:
        for folder in folders[::STATES_A_COLD_BUILD]:
            alone.append(bench.build(folder).seconds * STATES_A_COLD_BUILD)
            together.take_turn(alone[-1] * BATCH_SHARE)
        batch = together.finish()
    name = f"{STATE_COUNT} auto states, against as many cold builds (estimated from {len(alone)})"
    yield share(name, batch.seconds, sum(alone), seconds, BATCH_SHARE)
    early = max(batch.memory[: len(batch.memory) // 4])
    yield share("Their peak memory, against that of the first quarter", batch.peak, early, megabytes, 1.1)


@row
def claims(bench):
    ours, name = claims_to_triangle(bench.new()), f"{ROWS:,} claim rows to a limited triangle"
    yield within(f"{name}: time", ours.seconds, seconds, MOST_SECONDS)
    yield within(f"{name}: memory", ours.peak, megabytes, MOST_BYTES)
