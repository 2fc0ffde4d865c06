"""Seeded books and claim rows, messy in random ways, read when small and when large, and in every format.

    python -m tests.sweeps.one_reader [SEEDS [FIRST SEED [ROWS]]]

Each must give the figures that plain sums give, or the same findings. With ROWS over 1,000 the files are really long.
Otherwise the reader is told that 40 rows are many, so that every rule meets its joins. All the data is synthetic.
"""

import csv
import io
import random
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch

import duckdb
import xlsxwriter

import filing_gen
from filing_gen.inputs import size_limits
from filing_gen.inputs.files import blocks, text, workbook_file
from filing_gen.inputs.tables import staging, table_files
from tests.lines.adoption.common import adoption, rounded

NOT_FOUND = "#N/A"
NAMES = ["Åsa Müller", 'Bob "Pipes" Lee', "Smith, Jones & Co.", "O'Hara\nFlat 2", "Total Plumbing"]
RATES = {("01", "A"): 140, ("01", "B"): 350, ("02", "A"): 112, ("02", "B"): 420}
COMPANY = """\
format: 1
line: company
program: Auto
state: MT
state_name: Montana
filing_id: X-1
filer: {name: Example Mutual}
date: 2024-06-01
evaluation_date: 2023-12-31
trend_date: 2025-01-01
trend: {loss: 5%}
expense: {variable: 25%, profit: 5%}
development: {losses: paid}
triangles: {loss_triangle: {file: claims}}
"""


@dataclass
class Messy:
    """A table's rows by heading, what plain sums make of them, and the findings that its mess calls for."""

    name: str
    rows: list[dict]
    amount: str
    group: str
    messes: list[str] = field(default_factory=list)
    right: object = None
    warned: set[str] = field(default_factory=set)
    refused: str = ""

    @property
    def headings(self):
        return list(dict.fromkeys(heading for row in self.rows for heading in row))

    def add_up(self):
        if self.name == "book":
            costs = (RATES[r["Territory"], r["Class"]] * r["Exposure"] * (r["Factor"] or 1) for r in self.rows)
            self.right = sum(map(rounded, costs))
            return
        self.right = Counter()
        for row in self.rows:
            year = row["Accident date"].year
            for valued in range(row["Transaction date"].year, 2024):
                self.right[year, 12 * (valued - year + 1)] += row["Paid"]


def book(draw, count):
    rows = [
        {
            "Policy": f"P-{at:05}",
            "Territory": draw.choice(["01", "02"]),
            "Class": draw.choice("AB"),
            "Exposure": Decimal(draw.randint(1, 300_000)) / 100,
            "Factor": draw.choice([None, Decimal(draw.randint(800, 1300)) / 1000]),
        }
        for at in range(count)
    ]
    return Messy("book", rows, "Exposure", "Territory")


def claims(draw, count):
    rows = []
    for at in range(count):
        accident = date(2020 + at % 4, 1, 1) + timedelta(draw.randrange(365))
        paid = min(accident + timedelta(draw.randrange(500)), date(2023, 12, 31))
        amount = Decimal(draw.randint(100, 900_000)) / 100
        rows.append({"Claim": f"C{at}", "Accident date": accident, "Transaction date": paid, "Paid": amount})
    return Messy("claims", rows, "Paid", "Accident date")


def twice(table, draw):
    table.rows += [dict(row) for row in draw.sample(table.rows, draw.choice([1, 20, len(table.rows)]))]
    table.warned.add("repeated-rows")


def names(table, draw):
    for row in table.rows:
        row["Insured name"] = draw.choice(NAMES) if draw.random() < 0.1 else ""
    table.rows[0]["Insured name"] = NAMES[0]


def unread_column(table, draw):
    """It is empty but for the last rows, where only the whole file shows it."""
    for row in table.rows:
        row["Kind"] = ""
    for row in table.rows[-9:]:
        row["Kind"] = draw.choice(["Payment", "Reserve"])
    table.warned.add("unused-column")


def other_states(table, draw):
    others = [row | {"State": draw.choice(["WY", "ID"])} for row in draw.sample(table.rows, 30)]
    table.rows = [row | {"State": "MT"} for row in table.rows]
    table.rows = draw.choice([table.rows + others, others + table.rows])
    if table.name == "claims":
        table.warned.add("chosen-state")


def totals(table, draw):
    first = table.headings[0]

    def total(rows, label):
        return {first: label, table.amount: sum(row[table.amount] for row in rows)}

    whole, kind = table.rows, draw.choice(["last", "first", "subtotals"])
    grand = total(whole, draw.choice(["Total", "Grand Total", "", "All rows", "TOTAL BOOK"]))
    if kind == "subtotals":
        parts = [whole[at : at + 50] for at in range(0, len(whole), 50)]
        table.rows = [row for at, part in enumerate(parts) for row in (*part, total(part, f"Page {at} total"))]
    table.rows = [dict.fromkeys(whole[0]) | grand, *whole] if kind == "first" else [*table.rows, grand]


def fault(table, draw):
    row = draw.choice([row for row in table.rows if row.get(table.group) and row.get("State", "MT") == "MT"])
    column = draw.choice([table.amount, table.group, "Factor" if table.name == "book" else "Transaction date"])
    row[column] = draw.choice([NOT_FOUND, "see note"])
    table.refused = column


def messy(seed, count):
    draw = random.Random(seed)
    table = (book, claims)[seed % 2](draw, count)
    for mess in (names, unread_column, twice, Messy.add_up, other_states, totals, fault):
        if mess is Messy.add_up:
            table.add_up()
        elif draw.random() < (0.25 if mess is fault else 0.4):
            mess(table, draw)
            table.messes.append(mess.__name__)
    return table


def laid_out(table, draw):
    """The rows as a sheet has them, with what people put around them."""
    headings = table.headings
    if draw.random() < 0.3:
        draw.shuffle(headings)
    body = [[row.get(heading) for heading in headings] for row in table.rows]
    wrapped = [heading.replace(" ", "\n") for heading in headings] if draw.random() < 0.3 else headings
    for chance, row in ((0.3, []), (0.3, [None] * len(headings)), (0.2, wrapped)):
        if draw.random() < chance:
            body.insert(draw.randrange(1, len(body)), row)
    title = [["Extract of the review"], []] if draw.random() < 0.3 else []
    foot = [[], ["Source: the policy system"]] if draw.random() < 0.3 else []
    return [*title, wrapped, *body, *foot]


def as_csv(table, draw):
    delimiter, dates = draw.choice(",,;\t|"), draw.choice(["%Y-%m-%d", "%m/%d/%Y", "%d%b%Y"])
    numbers, has_decimal_comma = draw.choice(["{:f}", "{:,f}"]), delimiter == ";" and draw.random() < 0.7
    padding, empty = draw.choice(["", "", " ", "\xa0"]), draw.choice(["", "NA"])

    def written(cell):
        if isinstance(cell, Decimal):
            number = numbers.format(cell)
            return number.translate(str.maketrans(".,", ",.")) if has_decimal_comma else number
        return cell.strftime(dates) if isinstance(cell, date) else cell or ""

    rows = laid_out(table, draw)
    lines = [[written(cell) + (padding if draw.random() < 0.02 else "") for cell in row] for row in rows]
    if headings := next((row for row in rows if "Factor" in row), None):
        at = headings.index("Factor")
        for row in lines:
            if len(row) > 1 and row[headings.index("Class")].strip() and not row[at].strip():
                row[at] = empty
    quoting, ending = draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), draw.choice(["\n", "\r\n"])
    csv.writer(out := io.StringIO(), delimiter=delimiter, quoting=quoting, lineterminator=ending).writerows(lines)
    return out.getvalue(), draw.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"])


def save_csv(table, draw, path):
    content, encoding = as_csv(table, draw)
    path.write_bytes(content.encode(encoding))


def save_damaged_csv(table, draw, path):
    """With slips of the hand, whose right reading is not known: it must only be the same at both sizes."""
    content, encoding = as_csv(table, draw)
    for _ in range(draw.randint(1, 3)):
        at = draw.randrange(len(content) // 2, len(content))
        slip = draw.choice(['"', '"', ",", ";", "\n", ",5\n", ".", "", " ", "%", "1", "\x01"])
        content = content[:at] + slip + content[at + draw.choice([0, 0, 1, 9]) :]
    path.write_bytes(content.encode(encoding))


def save_workbook(table, draw, path):
    options = {"default_date_format": "m/d/yy", "date_1904": draw.random() < 0.2}
    with xlsxwriter.Workbook(path, options) as workbook:
        sheet, margin = workbook.add_worksheet(), draw.choice([0, 0, 2])
        for line, row in enumerate(laid_out(table, draw)):
            for at, cell in enumerate(row, margin):
                if cell == NOT_FOUND:
                    sheet.write_formula(line, at, "=NA()", None, NOT_FOUND)
                else:
                    sheet.write(line, at, float(cell) if isinstance(cell, Decimal) else cell)


def save_parquet(table, draw, path):
    headings, plain = table.headings, path.with_suffix(".plain")
    with plain.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([headings, *([row.get(heading) for heading in headings] for row in table.rows)])
    kinds = {
        Decimal: draw.choice(["DOUBLE", "DECIMAL(18, 4)"]),
        date: draw.choice(["DATE", "TIMESTAMP", "TIMESTAMPTZ"]),
    }
    columns = {}
    for heading in headings:
        found = {type(row[heading]) for row in table.rows if row.get(heading) not in (None, "")}
        columns[heading] = kinds.get(found.pop(), "VARCHAR") if len(found) == 1 else "VARCHAR"
    with duckdb.connect() as connection:
        connection.execute("SET TimeZone = 'UTC'")
        rows = connection.read_csv(str(plain), header=True, columns=columns, sep=",", quotechar='"', escapechar='"')
        rows.write_parquet(str(path))
    plain.unlink()


SAVERS = [(".csv", save_csv), (".xlsx", save_workbook), (".parquet", save_parquet), (".txt", save_damaged_csv)]


def sized(*, is_large, is_long=False):
    """A block in which a file is taken for large or for small, whatever it is."""
    values = [(size_limits, "HELD_BYTES", 0), (size_limits, "HELD_BOOK_BYTES", 0), (workbook_file, "_SLOW_BYTES", 0)]
    if not is_large:
        values = [(table_files, "FIRST_ROWS", 10**9), (workbook_file, "_SLOW_BYTES", 10**9)]
    elif not is_long:
        values += [(staging, "FIRST_ROWS", 40), (table_files, "FIRST_ROWS", 40), (staging, "_LAST_ROWS", 8)]
        values += [(text, "PART_BYTES", 1201), (blocks, "_ROWS_AT_ONCE", 17)]
    stack = ExitStack()
    for module, name, value in values:
        stack.enter_context(patch.object(module, name, value))
    return stack


def filing_for(table, folder):
    if table.name == "book":
        return adoption(folder, book=None)
    folder.mkdir(parents=True)
    (folder / "filing.yaml").write_text(COMPANY, encoding="utf-8")
    premium = round(table.right[2020, 48] * 3 / 2)
    years = "".join(f"{year},{premium}\n" for year in (2021, 2022, 2023))
    (folder / "experience.csv").write_text(f"Year ending,Earned premium\n{years}", encoding="utf-8")
    return folder


def outcome(table, folder):
    """The figures, or None for a refusal; the findings about the table; and the account of its rows."""
    filing = filing_gen.load(folder)
    try:
        calculation = filing_gen.calculate(filing)
    except filing_gen.FilingError as error:
        return None, list(error.findings), None
    findings = [own for own in calculation.findings if own.source and f"/{table.name}." in own.source.file]
    name = "book" if table.name == "book" else "loss_triangle"
    account = filing.files.accounts[name]
    rows = account.rows, sum(left_out.count for left_out in account.left_out), account.used
    if table.name == "book":
        return calculation.figures["impact.written_premium"].value, findings, rows
    amounts = filing.files.read[name].content
    return {(end.year, age): amount for end, row in amounts.items() for age, amount in row.items()}, findings, rows


def differences(seed, root, count=130):
    """What is wrong in the readings of one seed's table."""
    table, codes = messy(seed, count), {}
    for suffix, save in SAVERS:
        folder = filing_for(table, root / f"{seed}{suffix}" / "filing")
        save(table, random.Random(f"{seed}{suffix}"), folder / f"{table.name}{suffix}")
        with sized(is_large=False):
            figures, findings, rows = outcome(table, folder)
        with sized(is_large=True, is_long=count > 1000):
            large = outcome(table, folder)
        said, where = sorted(map(str, findings)), f"seed {seed}, {table.name}{suffix} with {table.messes}"
        if (figures, said, rows) != (large[0], sorted(map(str, large[1])), large[2]):
            yield f"{where}: small gives {figures, said, rows}, and large {large[0], [*map(str, large[1])], large[2]}"
        if save is save_damaged_csv:
            continue
        if table.refused:
            if figures is not None or {own.source.heading for own in findings} != {table.refused}:
                yield f"{where}: expected a refusal of {table.refused}, and found {said}"
            continue
        codes[suffix] = sorted(own.code for own in findings)
        if figures != table.right or not table.warned <= set(codes[suffix]):
            yield f"{where}: expected {table.right} and {table.warned}, and found {figures} and {said}"
    if len(set(map(tuple, codes.values()))) > 1:
        yield f"seed {seed}, with {table.messes}: the formats give {codes}"


def main(seeds=100, first=0, count=130):
    failed = 0
    for seed in range(first, first + seeds):
        with tempfile.TemporaryDirectory() as folder:
            found = list(differences(seed, Path(folder), count))
        failed += bool(found)
        for line in found:
            print(line, flush=True)
    print(f"{seeds - failed} of {seeds} tables are read alike and rightly, in 8 ways each.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
