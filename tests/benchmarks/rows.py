"""The benchmark's rows. Each is a method that yields results, and the runs that they share are made once."""

import itertools
import shutil
from functools import cached_property
from typing import NamedTuple

import pikepdf

import filing_gen
from tests.support import liability
from tests.support.filings import STATES, copy_states

from . import claims
from .baseline import write_baseline
from .measuring import Command, median, run
from .synthetic import auto_states, multiply_classes

LIABILITY = STATES / liability.SAMPLE
STATE_COUNT, BATCH_SHARE = 52, 0.5
NEW_TREND_DATE = "trend_date=2021-01-01"
MOST_PDF_BYTES = 5_000_000


class Result(NamedTuple):
    name: str
    measured: str
    against: str
    ratio: str
    target: str
    met: bool


def seconds(value):
    return f"{value:.2f} s" if value < 10 else f"{value:.1f} s"


def megabytes(count):
    return f"{count / 1e6:,.0f} MB"


def share(name, measured, against, unit, most):
    ratio = measured / against
    return Result(name, unit(measured), unit(against), f"{ratio:.2f}×", f"at most {most:g}×", ratio <= most)


class Rows:
    NAMES = (
        "cold",
        "trend",
        "amended",
        "unchanged",
        "extract",
        "check",
        "memory",
        "size",
        "classes",
        "territories",
        "states",
        "claims",
    )

    def __init__(self, folder, repeats):
        self._folder, self._repeats, self._count = folder, repeats, itertools.count()

    def cold(self):
        yield self._faster("Liability filing, cold, all outputs", self._cold, 3)

    def trend(self):
        yield self._faster("Rebuilt after a new trend date", self._rebuilt(LIABILITY, "--set", NEW_TREND_DATE), 6)

    def amended(self):
        amendment = self._new() / "GL-2020-BGL1-A1"
        run("filing_gen", "amend", LIABILITY, "--cap", "-1%", "--to", amendment)
        yield self._faster("Amended", self._rebuilt(amendment), 6)

    def unchanged(self):
        yield self._faster("Rebuilt with nothing changed", self._rebuilt(LIABILITY), 25)

    def extract(self):
        rebuilt = self._rebuilt(LIABILITY, "--set", NEW_TREND_DATE, "--only", "A1")
        yield self._faster("One exhibit after a new trend date", rebuilt, None)

    def check(self):
        for command, *rest in (["check"], ["explain", "statewide.change"]):
            runs = [run("filing_gen", command, LIABILITY, *rest) for _ in range(self._repeats)]
            yield self._faster(f"`{command}`", median(runs), 25)

    def memory(self):
        yield share("Peak memory, all processes", self._cold.peak, self._baseline.peak, megabytes, 0.5)

    def size(self):
        (path,) = self._warm[1].glob("*/*/*.pdf")
        with pikepdf.open(path) as pdf:
            name, size = f"Size of the PDF, {len(pdf.pages)} pages", path.stat().st_size
        yield Result(name, f"{size / 1e6:.2f} MB", "", "", "at most 5 MB", size <= MOST_PDF_BYTES)

    def classes(self):
        yield from self._tenfold("classes", multiply_classes)

    def territories(self):
        yield from self._tenfold("territories", liability.add_territories)

    def states(self):
        """The batch and the cold builds take turns, so that a drift in the machine's speed falls on both alike."""
        states, alone = self._new(), []
        folders = auto_states(states, STATE_COUNT)
        with Command("filing_gen", "build", states, "-o", self._new(), cache=self._new()) as together:
            for folder in folders:
                alone.append(self._build(folder).seconds)
                together.take_turn(alone[-1] * BATCH_SHARE)
            batch = together.finish()
        name = f"{STATE_COUNT} auto states, against as many cold builds"
        yield share(name, batch.seconds, sum(alone), seconds, BATCH_SHARE)
        early = max(batch.memory[: len(batch.memory) // 4])
        yield share("Their peak memory, against that of the first quarter", batch.peak, early, megabytes, 1.1)

    def claims(self):
        ours, name = claims.claims_to_triangle(self._new()), f"{claims.ROWS:,} claim rows to a limited triangle"
        yield Result(
            f"{name}: time", seconds(ours.seconds), "", "", "at most 15 s", ours.seconds <= claims.MOST_SECONDS
        )
        yield Result(f"{name}: memory", megabytes(ours.peak), "", "", "at most 1 GB", ours.peak <= claims.MOST_BYTES)

    def _faster(self, name, ours, least):
        ratio = self._baseline.seconds / ours.seconds
        times = seconds(ours.seconds), seconds(self._baseline.seconds)
        return Result(
            name, *times, f"{ratio:.1f}× faster", f"at least {least}×" if least else "", ratio >= (least or 0)
        )

    def _tenfold(self, what, multiply):
        states = copy_states(self._new())
        multiply(states, 10)
        large = self._build(states / liability.SAMPLE)
        yield share(f"Ten times the {what}: time", large.seconds, self._cold.seconds, seconds, 12)
        yield share(f"Ten times the {what}: memory", large.peak, self._cold.peak, megabytes, 10)

    @cached_property
    def _baseline(self):
        html = self._new() / "baseline.html"
        write_baseline(filing_gen.calculate(LIABILITY).outline, html)
        return run("weasyprint", html, html.with_suffix(".pdf"))

    @cached_property
    def _cold(self):
        return median([self._warm[2], *(self._build(LIABILITY) for _ in range(self._repeats - 1))])

    @cached_property
    def _warm(self):
        """The cache and the output that a first build leaves, and its run."""
        cache, output = self._new(), self._new()
        return cache, output, run("filing_gen", "build", LIABILITY, "-o", output, cache=cache)

    def _rebuilt(self, *arguments):
        """Each time from a copy of the first build's cache."""
        caches = (shutil.copytree(self._warm[0], self._new(), dirs_exist_ok=True) for _ in range(self._repeats))
        return median([self._build(*arguments, cache=cache) for cache in caches])

    def _build(self, *arguments, cache=None):
        return run("filing_gen", "build", *arguments, "-o", self._new(), cache=cache or self._new())

    def _new(self):
        folder = self._folder / str(next(self._count))
        folder.mkdir()
        return folder
