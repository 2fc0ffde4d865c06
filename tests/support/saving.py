"""A filing's tables saved again as people and spreadsheets save them."""

import csv
import io
import random
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import xlsxwriter

import filing_gen


@dataclass(frozen=True)
class Way:
    """`file` is csv, xlsx (a workbook a table) or book (tables.xlsx). `dates` is a strftime format, or serial."""

    file: str = "csv"
    encoding: str = "utf-8"
    delimiter: str = ","
    newline: str = "\n"
    title: bool = False
    empty_rows: bool = False
    totals: bool = False
    headings: object = str
    shuffled: bool = False
    accounting: bool = False
    decimal_comma: bool = False
    bare_rates: bool = False
    bare_codes: bool = False
    dates: str = "%Y-%m-%d"
    ages: str = "{}"
    long: bool = False
    by_year: bool = False


def save_again(folder, way):
    """Every table of the filing, its shared data included, in place."""
    filing = filing_gen.load(folder)
    specs = filing.files.specs
    for layer in filing.layers:
        sheets = {}
        for path in sorted(layer.folder.glob("*.csv")):
            with path.open(encoding="utf-8", newline="") as file:
                header, *rows = csv.reader(file)
            path.unlink()
            sheets[path.stem] = _lay_out(path.stem, header, rows, specs[path.stem], way)
        if way.file == "book" and sheets:
            write_workbook(layer.folder / "tables.xlsx", sheets)
        for name, rows in sheets.items():
            if way.file == "xlsx":
                write_workbook(layer.folder / f"{name}.xlsx", {"Sheet1": rows})
            elif way.file == "csv":
                text = io.StringIO()
                csv.writer(text, delimiter=way.delimiter, lineterminator=way.newline).writerows(rows)
                (layer.folder / f"{name}.csv").write_bytes(text.getvalue().encode(way.encoding))


def write_workbook(path, sheets):
    """A cell is a value, or a value and its number format."""
    with xlsxwriter.Workbook(path, {"default_date_format": "m/d/yy", "strings_to_formulas": False}) as book:
        formats = {}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                for column, cell in enumerate(row):
                    value, shown = cell if isinstance(cell, tuple) else (cell, None)
                    if shown and shown not in formats:
                        formats[shown] = book.add_format({"num_format": shown})
                    sheet.write(at, column, value, formats.get(shown))


def _lay_out(name, header, rows, spec, way):
    if spec.is_triangle:
        header, rows, forms = _triangle(header, rows, way)
    else:
        forms = [kind.form if (kind := spec.kind(heading)) else "text" for heading in header]
    body = [[_cell(cell, form, way) for cell, form in zip(row, forms, strict=False)] for row in rows]
    body = [row + [""] * (len(header) - len(row)) for row in body]
    if way.totals:
        sums = [sum(Decimal(row[at] or 0) for row in rows) if form == "amount" else "" for at, form in enumerate(forms)]
        body.append(["Total", *(_cell(str(total), "amount", way) for total in sums[1:])])
    # Further columns of text are printed under the user's own headings, in the user's own order.
    are_labels = spec.others is not None and spec.others[1].form == "text"
    table = [header if are_labels else [way.headings(heading) for heading in header], *body]
    if way.shuffled and not are_labels:
        order = random.Random(name).sample(range(len(header)), len(header))
        table = [[row[at] for at in order] for row in table]
    if way.empty_rows:
        table = [[], *table[:2], [""] * len(header), *table[2:], [], []]
    return [["Société d’assurance, 2020 review"], ["As of:", "3/31/2020"], [], *table] if way.title else table


def _triangle(header, rows, way):
    year = "Accident year" if way.by_year else "Year ending"
    rows = [[row[0][:4] if way.by_year else row[0], *row[1:]] for row in rows]
    first, ages = "year" if way.by_year else "date", [way.ages.format(age) for age in header[1:]]
    if way.long:
        cells = [[row[0], age, cell] for row in rows for age, cell in zip(ages, row[1:], strict=False) if cell]
        return [year, "Age", "Losses"], cells[::-1], [first, "text", "amount"]
    return [year, *ages], [row + [""] * (len(header) - len(row)) for row in rows], [first, *["amount"] * len(ages)]


def _cell(text, form, way):
    typed = way.file != "csv"
    if form == "date" and text:
        day = date.fromisoformat(text)
        if way.dates == "serial":
            return (day - date(1899, 12, 30)).days
        return day if typed else day.strftime(way.dates)
    if form in ("code", "year") and text.isdigit():
        return int(text) if way.bare_codes else text
    if form in ("text", "code", "year") or not text[-1:].replace("%", "0").isdigit():
        return text
    return _number(text, form, way)


def _number(text, form, way):
    is_percent = text.endswith("%")
    value = Decimal(text.removesuffix("%"))
    if way.file != "csv":
        return (float(value) / 100, "0.0%") if is_percent else (float(value), "$#,##0" if form == "amount" else None)
    if is_percent and way.bare_rates and abs(value) <= 100:
        value, is_percent = value / 100, False
    text = format(value, "f") + "%" * is_percent
    if way.accounting:
        text = "$" * (form == "amount") + format(abs(value), ",f") + "%" * is_percent
        text = f"({text})" if value < 0 else f"{text} "
    return text.translate(str.maketrans(".,", ",.")) if way.decimal_comma else text
