"""What the benchmark's rows are made with.

To add one, put a function in any module of this package. Its name is the row's, and it yields results:

    @row
    def sample(bench):
        yield within("The sample: time", bench.build(folder).seconds, seconds, most=5)
"""

import importlib
import itertools
import pkgutil
import shutil
import traceback
from functools import cached_property, partial
from typing import NamedTuple

import filing_gen
from tests.support import liability
from tests.support.filings import STATES

from .baseline import write_baseline
from .measuring import median, run

LIABILITY = STATES / liability.SAMPLE
_ROWS = {}


class Result(NamedTuple):
    name: str
    measured: str
    against: str = ""
    ratio: str = ""
    target: str = ""
    met: bool = True


def row(function):
    assert _ROWS.setdefault(function.__name__, function) is function, f"two rows are named {function.__name__}"
    return function


def all_rows():
    """By name: those of rows.py, and then the other modules'."""
    names = [module.name for module in pkgutil.iter_modules(importlib.import_module(__package__).__path__)]
    for name in ("rows", *(name for name in names if not name.startswith(("_", "test_")))):
        try:
            importlib.import_module(f"{__package__}.{name}")
        except Exception as error:
            _ROWS[name] = partial(_fail, error)
    return dict(_ROWS)


def _fail(error, bench):
    raise error


def results(name, measure, bench):
    """What a row yields. If it fails, that is a result too, so that the other rows are still measured."""
    try:
        yield from (Result(*result) for result in measure(bench))
    except Exception as error:
        traceback.print_exception(error)
        yield Result(f"`{name}`", f"failed: {(str(error) or repr(error)).splitlines()[0]}", met=False)


def table_line(result):
    *cells, met = result
    cells[-1] += "" if met else " (missed)"
    return "| " + " | ".join(cell.strip().replace("|", "/") for cell in cells) + " |"


def seconds(value):
    return f"{value:.2f} s" if value < 10 else f"{value:.1f} s"


def megabytes(count):
    return f"{count / 1e6:,.0f} MB"


def within(name, measured, unit, most):
    return Result(name, unit(measured), target=f"at most {unit(most)}", met=measured <= most)


def share(name, measured, against, unit, most):
    ratio = measured / against
    return Result(name, unit(measured), unit(against), f"{ratio:.2f}×", f"at most {most:g}×", ratio <= most)


def faster(name, ours, theirs, least=0):
    ratio, target = theirs.seconds / ours.seconds, f"at least {least}×" if least else ""
    return Result(name, seconds(ours.seconds), seconds(theirs.seconds), f"{ratio:.1f}× faster", target, ratio >= least)


class Bench:
    """Scratch folders, and the runs that several rows share, which are made once and only if a row asks."""

    def __init__(self, folder, repeats):
        self._folder, self.repeats, self._count = folder, repeats, itertools.count()

    @cached_property
    def baseline(self):
        html = self.new() / "baseline.html"
        write_baseline(filing_gen.calculate(LIABILITY).outline, html)
        return run("weasyprint", html, html.with_suffix(".pdf"))

    @cached_property
    def cold(self):
        return median([self._first[2], *(self.build(LIABILITY) for _ in range(self.repeats - 1))])

    @cached_property
    def check(self):
        return median([run("filing_gen", "check", LIABILITY) for _ in range(self.repeats)])

    def built(self, suffix):
        """The liability filing's PDF or workbook."""
        (path,) = self._first[1].glob(f"*/*/*{suffix}")
        return path

    def rebuilt(self, *arguments):
        """Each time from a copy of the first build's cache."""
        caches = (shutil.copytree(self._first[0], self.new(), dirs_exist_ok=True) for _ in range(self.repeats))
        return median([self.build(*arguments, cache=cache) for cache in caches])

    def build(self, *arguments, cache=None):
        return run("filing_gen", "build", *arguments, "-o", self.new(), cache=cache or self.new())

    def new(self):
        """An empty folder."""
        folder = self._folder / str(next(self._count))
        folder.mkdir()
        return folder

    @cached_property
    def _first(self):
        """The cache and the output that a first build leaves, and its run."""
        cache, output = self.new(), self.new()
        return cache, output, run("filing_gen", "build", LIABILITY, "-o", output, cache=cache)
