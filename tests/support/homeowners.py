"""The tables of the synthetic homeowners sample. To write them again: python -m tests.support.homeowners"""

import csv
import random
from datetime import datetime
from pathlib import Path

import xlsxwriter

SAMPLE = Path(__file__).parents[2] / "states" / "XX" / "SYNTHETIC-HOMEOWNERS"
ZIP_CODES = dict(zip((f"000{n}" for n in range(11, 23)), "111222334444", strict=True))
REDRAWN = ZIP_CODES | {"00016": "3", "00021": "5", "00022": "5"}
TERRITORIES = [
    ["Territory", "Fire", "Wind", "Water", "Theft"],
    ["1", 1.00, 1.00, 1.00, 1.00],
    ["2", 0.95, 0.85, 1.05, 1.30],
    ["3", 1.10, 1.10, 0.95, 0.80],
    ["4", 1.05, 1.40, 1.00, 0.90],
]
CURRENT = {
    "base_rates": [["Fire", "Wind", "Water", "Theft", "Liability"], [240.00, 310.00, 205.00, 60.00, 45.00]],
    "zip_codes": [["ZIP code", "Territory"], *map(list, ZIP_CODES.items())],
    "territories": TERRITORIES,
    "amounts": [
        ["Coverage A", "Factor"],
        *([100_000, 0.55], [150_000, 0.72], [200_000, 0.87], [250_000, 1.00], [350_000, 1.28], [500_000, 1.72]),
        ["Each additional 10,000", 0.03],
    ],
    "protection": [
        ["Protection class", "Frame", "Masonry"],
        *(["1 to 4", 1.00, 0.90], ["5 to 7", 1.15, 1.02], ["8 to 9", 1.45, 1.25], ["10", 2.10, 1.75]),
    ],
    "ages": [["Age of home", "Fire", "Water"], ["0 to 9", 0.80, 0.70], ["10 to 39", 1.00, 1.00], ["40+", 1.20, 1.15]],
    "deductibles": [
        ["Deductible", "Description", "Factor"],
        *([500, "Lower", 1.10], [1000, "Basic", 1.00], [2500, "Higher", 0.86]),
    ],
    "alarms": [["Alarm", "Value"], ["Central", 0.08], ["Local", 0.03], ["None", 0]],
}
PROPOSED = {
    "zip_codes": [["ZIP code", "Territory"], *map(list, REDRAWN.items())],
    "territories": [*TERRITORIES, ["5", 1.05, 1.40, 1.00, 0.90]],
    "roofs": [["Age of roof", "Factor"], ["0 to 9", 0.92], ["10 to 19", 1.00], ["20+", 1.15]],
}
COLUMNS = [
    "ZIP code",
    "Coverage A",
    "Protection class",
    "Construction",
    "Age of home",
    "Age of roof",
    "Deductible",
    "Alarm",
]
EXAMPLES = [
    ["Example", "Description", *COLUMNS],
    ["A", "An inland home of middle age", "00012", 247000, 3, "Frame", 14, 14, 1000, "None"],
    ["B", "An old coastal home", "00022", 560000, 8, "Masonry", 52, 24, 2500, "Central"],
]
WIND_RELATIVITIES = [
    ["Variable", "Level", "Current", "Premium", "Losses", "Claims"],
    ["Territory", "1", "1.00", 245000, 151000, 52],
    ["Territory", "2", "0.85", 140000, 79000, 27],
    ["Territory", "3", "1.10", 250000, 149000, 49],
    ["Territory", "4", "1.40", 230000, 131000, 41],
    ["Territory", "5", "1.40", 225000, 196000, 58],
]
# Each coverage's premium in the latest year, its loss ratio then, and the share reported at 12, 24 and 36 months.
EXPERIENCE = {"wind": (222_000, 0.60, (0.88, 0.98, 1)), "non_wind": (352_000, 0.605, (0.82, 0.96, 1))}


def book(count=600):
    draw = random.Random(29)
    rows = [["Policy", *COLUMNS]]
    for number in range(1, count + 1):
        age = draw.randint(0, 70)
        rows.append(
            [
                f"H{number:04}",
                draw.choice(list(ZIP_CODES)),
                max(100, round(draw.lognormvariate(5.5, 0.38))) * 1000,
                draw.choice([1, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9, 10]),
                draw.choice(["Frame", "Frame", "Masonry"]),
                age,
                min(age, draw.randint(0, 27)),
                draw.choice([500, 1000, 1000, 2500]),
                draw.choice(["None", "None", "Local", "Central"]),
            ]
        )
    return rows


def experience():
    draw, tables = random.Random(7), {}
    for key, (latest, loss_ratio, reported) in EXPERIENCE.items():
        premium, triangle = [["Year ending", "Earned premium"]], [["Year ending", 12, 24, 36]]
        for back in range(4, -1, -1):
            earned = round(latest * 0.95**back)
            ultimate = earned * loss_ratio * draw.uniform(0.9, 1.1)
            premium.append([f"{2024 - back}-12-31", earned])
            shares = reported[: back + 1]
            triangle.append(
                [f"{2024 - back}-12-31", *(round(ultimate * share * draw.uniform(0.995, 1.005)) for share in shares)]
            )
        tables |= {f"{key}_experience": premium, f"{key}_loss_triangle": triangle}
    return tables


def write_workbook(path, sheets):
    workbook = xlsxwriter.Workbook(path)
    workbook.set_properties({"created": datetime(2025, 1, 1)})
    bold, factor, share = (
        workbook.add_format(f) for f in ({"bold": True}, {"num_format": "0.00"}, {"num_format": "0%"})
    )
    for name, (headings, *rows) in sheets.items():
        sheet = workbook.add_worksheet(name)
        sheet.set_column(0, len(headings), 22)
        sheet.write_row(0, 0, headings, bold)
        for at, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                sheet.write(
                    at, column, cell, share if name == "alarms" else factor if isinstance(cell, float) else None
                )
    workbook.close()


def write_tables(folder):
    tables = {"book": book(), "rating_examples": EXAMPLES, "wind_relativities": WIND_RELATIVITIES, **experience()}
    tables["rate_history"] = [["Effective date", "Change"], ["2022-01-01", "4.0%"], ["2024-01-01", "3.5%"]]
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
    write_workbook(folder / "manual" / "current" / "tables.xlsx", CURRENT)
    write_workbook(folder / "manual" / "proposed" / "tables.xlsx", PROPOSED)


if __name__ == "__main__":
    write_tables(SAMPLE)
