"""A small synthetic insurer's filing, with whatever settings and tables a test adds."""

import json

YEARS = range(2018, 2024)
SETTINGS = {
    "format": 1,
    "line": "company",
    "program": "Auto",
    "state": "CO",
    "state_name": "Colorado",
    "filing_id": "X-1",
    "filer": {"name": "Example Mutual"},
    "date": "2024-06-01",
    "evaluation_date": "2023-12-31",
    "trend_date": "2025-01-01",
    "effective_date": "2025-01-01",
    "trend": {"loss": "5%"},
    "expense": {"variable": "25%", "profit": "5%"},
    "development": {"tail": "1.000"},
}


def incurred(year, age, size=1):
    return round(size * (500_000 + 21_000 * (year - 2018)) * (1 - 0.4 / age**3))


def extract(**sizes):
    """Losses and premium by state, year and valuation. Each state's are `size` times the usual."""
    rows = [
        f"{state},{year},{valued},{incurred(year, valued - year + 1, size)},{size * 900_000}"
        for state, size in sizes.items()
        for year in YEARS
        for valued in range(year, 2024)
    ]
    return "\n".join(["State,AccidentYear,DevelopmentYear,Incurred,Premium", *rows])


def by_year(heading, cells):
    """A table of the latest five years. `cells` gives a year's."""
    return "\n".join([f"Year ending,{heading}", *(f"{year}-12-31,{cells(year)}" for year in YEARS[1:])])


def triangle():
    rows = [[year, *(incurred(year, age) for age in range(1, 2025 - year))] for year in YEARS]
    return "\n".join(["Year,12,24,36,48,60,72", *(",".join(map(str, row)) for row in rows)])


def plain_tables(prefix=""):
    return {f"{prefix}experience": by_year("Earned premium", lambda _: 900_000), f"{prefix}loss_triangle": triangle()}


def write_company(folder, tables=None, **settings):
    folder.mkdir(parents=True)
    (folder / "filing.yaml").write_text(json.dumps({k: v for k, v in (SETTINGS | settings).items() if v is not None}))
    for name, text in (plain_tables() if tables is None else tables).items():
        (folder / f"{name}.csv").write_text(text + "\n")
    return folder


def write_with_book(folder, **settings):
    """The same with a book, whose premium is 950,000."""
    book = "Policy,Exposure\nP1,400\nP2,350\nP3,200"
    return write_company(folder, plain_tables() | {"book": book}, rates={"base": 1000}, **settings)
