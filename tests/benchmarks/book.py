"""An adoption with a synthetic book of a million rows, and of ten million: a first build, with every usual output."""

import shutil

import duckdb

from tests.support.books import SAMPLE
from tests.support.filings import STATES

from .bench import megabytes, row, seconds, share, within

# Three rows a policy, in no order.
_ROWS = """
    SELECT 'CA-' || lpad((row // 3)::VARCHAR, 10, '0') AS "Policy",
        ['Liability', 'Comprehensive', 'Collision'][1 + row % 3] AS "Coverage",
        ['trucks', 'passenger', 'van_pools'][1 + (hash(row // 3) % 3)::INTEGER] AS "Class",
        ['101', '105', '106', '107'][1 + (hash(row // 3, 1) % 4)::INTEGER] AS "Territory",
        (1 + (hash(row // 3, 2) % 400) / 100)::DECIMAL(6, 2) AS "Exposure",
        (0.8 + (hash(row, 3) % 900) / 1000)::DECIMAL(6, 3) AS "Factor"
    FROM (SELECT (place * 7654321) % {rows} AS row FROM range({rows}) AS places(place))
"""


def _build(bench, rows):
    folder = shutil.copytree(STATES / SAMPLE, bench.new() / "filing")
    settings = folder / "filing.yaml"
    settings.write_text(settings.read_text(encoding="utf-8").replace("adopts: ../", "adopts: MT/"), encoding="utf-8")
    with duckdb.connect() as connection:
        connection.execute("SET enable_progress_bar = false")
        connection.sql(_ROWS.format(rows=rows)).write_csv(str(folder / "book.csv"))
    try:
        return bench.build(folder)
    finally:
        shutil.rmtree(folder)


@row
def book(bench):
    million = _build(bench, 1_000_000)
    yield within("An adoption with a book of a million rows: time", million.seconds, seconds, most=10)
    yield within("An adoption with a book of a million rows: memory", million.peak, megabytes, most=1e9)
    ten = _build(bench, 10_000_000)
    yield share("Ten million rows, against one million", ten.seconds, million.seconds, seconds, most=12)
