"""The book against a plain row-by-row recalculation, and what is said of a bad one. Every book here is synthetic."""

import csv
import io
import itertools
import math
import random
import subprocess
import sys
from collections import Counter
from decimal import Decimal

import duckdb
import pytest
import xlsxwriter

from filing_gen import FilingError
from filing_gen.inputs import size_limits
from tests.lines.adoption.common import BOOK, LOSS_COSTS, adoption, premiums, rounded
from tests.support.filings import calculate

HEADINGS = ["Policy", "Territory", "Class", "Exposure", "Factor", "Proposed factor"]
MULTIPLIERS = Decimal("1.400"), Decimal("1.397")


def seeded(seed, count):
    """Loss costs and rows. Halves are common, so that a wrong rounding shows, and some numbers have many digits."""
    draw = random.Random(seed)
    keys = list(itertools.product("123", "ABCD"))
    costs = {
        key: (c := Decimal(draw.randint(500, 40_000)) / 100, rounded(c * draw.randint(70, 150) / 100, 2))
        for key in keys
    }
    places = [1, 2, 12][seed % 3]
    rows = []
    for _ in range(count):
        exposure = draw.choice([Decimal(0), Decimal("0.5"), Decimal("2.5"), rounded(draw.uniform(0, 90), places)])
        factor = draw.choice([Decimal(1), rounded(draw.uniform(0.5, 2), places)])
        proposed = factor + draw.choice([0, 0, Decimal("0.05")])
        rows.append((f"P{draw.randrange(count // 2)}", draw.choice(keys), exposure, (factor, proposed)))
    return costs, rows


def write_book(folder, rows, form):
    lines = [[policy, *key, exposure, *factors] for policy, key, exposure, factors in rows]
    if form == "xlsx":
        with xlsxwriter.Workbook(folder / "book.xlsx") as book:
            sheet = book.add_worksheet()
            for at, line in enumerate([HEADINGS, *lines]):
                sheet.write_row(at, 0, [float(cell) if isinstance(cell, Decimal) else cell for cell in line])
        return
    with (folder / "book.csv").open("w", newline="") as file:
        csv.writer(file).writerows([HEADINGS, *([f"{c:f}" if isinstance(c, Decimal) else c for c in r] for r in lines)])
    if form == "parquet":
        with duckdb.connect() as connection:
            connection.read_csv(str(folder / "book.csv")).write_parquet(str(folder / "book.parquet"))
        (folder / "book.csv").unlink()


@pytest.mark.parametrize(
    ("seed", "count", "form", "places", "minimum"),
    [
        (0, 60, "csv", 0, None),
        (1, 300, "csv", 2, (100, 150)),
        (2, 300, "csv", 3, (500, 400)),
        (3, 9000, "csv", 0, (50, 50)),
        (4, 2500, "parquet", 1, None),
        (7, 200, "xlsx", 0, (25, 75)),
    ],
)
def test_a_seeded_book_equals_a_plain_recalculation(tmp_path, seed, count, form, places, minimum):
    costs, rows = seeded(seed, count)
    table = [["Territory", "Class", "Current loss cost", "Revised loss cost"], *([*k, *c] for k, c in costs.items())]
    more = "renewal_limit: {cap: 12.5%, floor: -7%}\n"
    more += f"minimum_premium: {{current: {minimum[0]}, proposed: {minimum[1]}}}\n" if minimum else ""
    write_book(folder := adoption(tmp_path, more, loss_costs=table, book=None), rows, form)
    filing = calculate(folder, rate_places=places)
    ours = {key.removeprefix("impact."): figure.value for key, figure in filing.figures.items()}

    rates = {k: [rounded(c * m, places) for c, m in zip(own, MULTIPLIERS, strict=True)] for k, own in costs.items()}
    plain = premiums(rows, rates, minimum=minimum or (0, 0))
    was, now = map(sum, zip(*plain.values(), strict=True))
    changes = [Decimal(new) / old - 1 for old, new in plain.values() if old]
    assert (ours["written_premium"], ours["premium_change"]) == (was, now - was)
    assert ours["statewide.change"] == rounded(now / was - 1, 3)
    assert ours["policyholders"] == len(plain)
    assert ours["policyholders_affected"] == sum(old != new for old, new in plain.values())
    assert (ours["maximum"], ours["minimum"]) == (rounded(max(changes), 3), rounded(min(changes), 3))

    def limited(old, new):
        return max(min(new, math.floor(old * Decimal("1.125"))), math.ceil(old * Decimal("0.93"))) if old else new

    paid = {policy: old for policy, (old, _) in plain.items()}
    for renewal in (1, 2):
        paid = {policy: limited(paid[policy], new) for policy, (_, new) in plain.items()}
        assert ours[f"capped.renewal_{renewal}.premium"] == sum(paid.values())
        assert ours[f"capped.renewal_{renewal}.given_up"] == sum(max(plain[p][1] - paid[p], 0) for p in paid)
    assert ours["capped.maximum"] <= Decimal("0.125") and ours["capped.minimum"] >= Decimal("-0.07")

    sizes = [Decimal(size) / 100 for size in (5, 10, 15, 20, 25, 50)]
    bands = Counter(f"{'up' if c > 0 else 'down'}_{1 + sum(abs(c) > s for s in sizes)}" for c in changes if c)
    assert {band: ours[f"band.{band}.policies"] for band in bands} == bands
    for territory in "123":
        own = premiums([row for row in rows if row[1][0] == territory], rates).values()
        assert ours[f"by.territory.{territory}.proposed"] == sum(new for _, new in own)
    largest = sorted((new - old for old, new in plain.values()), reverse=True)[:5]
    assert [ours[f"in_dollars.{rank}.premium_change"] for rank in range(1, 6)] == largest
    assert ours["in_percent.1.change"] == ours["maximum"]

    by_loss_costs = sum(e * f[0] * (costs[k][1] - costs[k][0]) * MULTIPLIERS[0] for _, k, e, f in rows)
    by_multiplier = sum(e * f[0] * costs[k][1] * (MULTIPLIERS[1] - MULTIPLIERS[0]) for _, k, e, f in rows)
    causes = [ours[f"cause.{cause}.premium_change"] for cause in ("loss_costs", "multiplier", "everything_else")]
    assert causes[:2] == [rounded(by_loss_costs), rounded(by_multiplier)] and sum(causes) == now - was

    listed = list(csv.DictReader(io.StringIO(filing.listings["policies"]().decode())))
    assert {r["Policy"]: (int(r["Current premium"]), int(r["Proposed premium"])) for r in listed} == plain
    assert [row["Policy"] for row in listed] == list(plain)
    assert [Decimal(row["Change"]) for row in listed if row["Change"]] == [rounded(c, 4) for c in changes]


def problems(folder, **settings):
    with pytest.raises(FilingError) as raised:
        calculate(folder, **settings)
    return str(raised.value)


@pytest.mark.parametrize("filler", [0, 15_000])
def test_each_kind_of_bad_row_is_named_with_its_line_and_a_count(tmp_path, filler):
    bad = ["Q,9,A,1,1", "Q,9,B,1,1", "Q,1,A,,1", "Q,1,A,,1", "Q,1,A,-1,1", ",1,A,1,1", "Q,1,A,1,-2", "1.2E+11,1,A,1,1"]
    book = BOOK + "POLICY-0001,1,A,1,1\n" * filler + "\n" + "\n".join(bad) + "\nQ,2,B,1,1\n"
    said, line = problems(adoption(tmp_path, book=book)), filler + 7
    assert f"line {line}, Territory: found '9', expected one that has a loss cost: 01; 02 (1 more row like it)" in said
    assert f"line {line + 2}, Exposure: found an empty cell, expected an exposure (1 more row like it)" in said
    assert f"line {line + 4}, Exposure: found '-1'" in said
    assert f"line {line + 5}, Policy: found an empty cell" in said
    assert f"line {line + 6}, Factor: found '-2'" in said
    assert f"line {line + 7}, Policy: found a number that a spreadsheet has shortened" in said


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            {"loss_costs": LOSS_COSTS.replace("02,A,80,100\n", "")},
            "line 5: there is no loss cost for territory 02, class A",
        ),
        ({"loss_costs": LOSS_COSTS.replace("80,100", "80,(a)")}, "line 5: there is no loss cost"),
        ({"loss_costs": LOSS_COSTS + "01,a,5,5\n"}, "line 6: this row repeats line 2"),
        ({"book": BOOK + "P-9\n"}, "line 6, Exposure: found an empty cell"),
        ({"book": BOOK + "P-9,1,A,lots,1\n"}, "line 6, Exposure: found 'lots'"),
        ({"book": BOOK + "P-9,1,A,1,5%\n"}, "line 6, Factor: found a percentage"),
        ({"book": "Policy,Class,Exposure\nP,A,1\n"}, "the column 'Territory' is missing"),
        ({"book": "Policy,Territory,Class,Exposure\nP,1,A,0\n"}, "no premium at current rates"),
        ({"loss_costs": None}, "or a filing's folder under adopts"),
    ],
)
def test_a_bad_table_is_refused(tmp_path, tables, words):
    assert words in problems(adoption(tmp_path, **tables))


def test_a_book_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(size_limits, "LARGE_ROWS", 3)
    assert "expected at most 3 rows" in problems(adoption(tmp_path))


@pytest.mark.parametrize(
    ("book", "words"),
    [
        (BOOK.replace("Factor", "Rating factor"), "the column 'Rating factor' is not used"),
        ("Policy,Territory,Class,Exposure,Written premium\nP,1,A,500,$700\n", "comes to $70,000, but its own"),
        (BOOK.replace("1.10", "110"), "line 2, Factor: found 110"),
        (
            BOOK + "".join(f"Q{n},1,A,1,1\n" for n in range(20)) + "P-9,1,A,5000,1\n",
            "line 26: the policy that starts here has 99% of the book's premium",
        ),
    ],
)
def test_a_doubtful_book_is_queried(tmp_path, book, words):
    assert words in " ".join(calculate(adoption(tmp_path, book=book)).warnings)


def test_duckdb_is_imported_only_for_a_book(tmp_path):
    script = "import sys, filing_gen; filing_gen.calculate(sys.argv[1]); sys.exit('duckdb' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, adoption(tmp_path, book=None)], check=False).returncode == 0
