"""Rating a book: a DataFrame beside ratingmodels, and a file under two editions of a large manual."""

import time
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import reduce
from importlib.util import find_spec
from statistics import median
from types import SimpleNamespace

import filing_gen

from . import synthetic_homes as homes
from .bench import Result, faster, megabytes, row, seconds, share, within
from .measuring import run

MILLION = 1_000_000


def _timed(function, repeats):
    """A function's result, and its median time."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - started)
    return result, SimpleNamespace(seconds=median(times))


def _wrong_cents(tables, book, premiums):
    """How many premiums differ from the product in decimals, rounded to the cent."""
    exact, cent = Context(prec=100), Decimal("0.01")
    columns = [book[name].map({level: Decimal(text) for level, text in own.items()}) for name, own in tables.items()]
    products = (reduce(exact.multiply, factors, Decimal(homes.BASE_RATE)) for factors in zip(*columns, strict=True))
    return sum(float(own.quantize(cent, ROUND_HALF_UP)) != ours for own, ours in zip(products, premiums, strict=True))


@row
def dataframe(bench):
    """Ours reads its manual each time, and also rounds and groups by policy. Theirs is given its tables ready made."""
    name, tables = "A DataFrame of a million rows and twelve tables", homes.one_way_tables()
    manual, book = homes.write_one_way_manual(bench.new(), tables), homes.one_way_book(tables, MILLION)
    rated, ours = _timed(lambda: filing_gen.rate(manual, book), bench.repeats)
    yield within(f"{name}: premiums that are not exact", _wrong_cents(tables, book, rated["Premium"]), str, most=0)
    if not find_spec("ratingmodels"):
        yield Result(f"{name}: time", seconds(ours.seconds), "ratingmodels is not installed")
        return
    from ratingmodels import FactorTable, RatingPlan

    factors = {name: FactorTable(name, {level: float(f) for level, f in own.items()}) for name, own in tables.items()}
    plan = RatingPlan(float(homes.BASE_RATE), factors)
    theirs_rated, theirs = _timed(lambda: plan.rate(book), bench.repeats)
    assert (theirs_rated["rate"] - rated["Premium"]).abs().max() < 0.0051
    yield faster(f"{name}, against ratingmodels' `RatingPlan.rate`", ours, theirs, 3)


@row
def perils(bench):
    """From a CSV file to a CSV file. Each step rounds to the cent, which puts millions of products on a tie."""
    current, proposed = (homes.write_homeowners_manual(bench.new(), edition) for edition in (1, 2))

    def rated(rows):
        book, output = homes.write_homeowners_book(bench.new() / "book.csv", rows), bench.new() / "premiums.csv"
        try:
            return run("filing_gen", "rate", current, book, "--beside", proposed, "-o", output)
        finally:
            book.unlink()
            output.unlink(missing_ok=True)

    name, million = "A million policies, eight perils and 45 tables, current and proposed", rated(MILLION)
    yield within(f"{name}: time", million.seconds, seconds, most=30)
    yield within(f"{name}: memory", million.peak, megabytes, most=2e9)
    yield share(
        "Ten million such policies, against one million", rated(10 * MILLION).seconds, million.seconds, seconds, 12
    )
