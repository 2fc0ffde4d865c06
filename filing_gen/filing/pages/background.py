"""What an executive summary says of earlier revisions and of the insurers behind the data. Each table is optional."""

from itertools import zip_longest

from filing_gen.document import Cell, Column, Table
from filing_gen.figures import CHANGE, PERCENT, Scope, slug
from filing_gen.inputs import Filing, FilingSettings, columns
from filing_gen.inputs.schema import DATE, TEXT, TableSpec, code, optional
from filing_gen.inputs.values.codes import code_ids, name_ids

_STAGES = ("Indicated", "Filed", "Selected", "Implemented")
_WHEN = "for the executive summary"
BACKGROUND_TABLES = (
    TableSpec(
        "prior_revisions",
        "The state's earlier revisions, latest first",
        {
            "Filing": TEXT,
            "Coverage": TEXT,
            "Effective date": optional(DATE),
            **dict.fromkeys(_STAGES, optional(columns.CHANGE)),
        },
        key=2,
        when=_WHEN,
        has_totals=True,
    ),
    TableSpec(
        "largest_insurers",
        "The largest insurer groups in the data, largest first",
        {"Rank": code()},
        others=("each market", optional(TEXT)),
        when=_WHEN,
        yearly=True,
        names_other_states=True,
    ),
    TableSpec(
        "market_shares",
        "The reporting insurers' share",
        {"Market": TEXT, "Share": columns.SHARE},
        when=_WHEN,
        yearly=True,
        has_totals=True,
    ),
)


def background(filing: Filing[FilingSettings], scope: Scope) -> dict[str, Table | None]:
    """The context for shared/summary/background.html."""
    return {
        "prior_revisions": _prior_revisions(filing, scope),
        "largest_insurers": _largest_insurers(filing),
        "market_shares": _market_shares(filing, scope),
    }


def _prior_revisions(filing: Filing[FilingSettings], scope: Scope) -> Table | None:
    """Filing, Effective date, Coverage, and a column for any of the stages."""
    table = filing.optional_table("prior_revisions")
    if table is None:
        return None
    stages = [stage for stage in _STAGES if table.has(stage)]
    rows: list[list[Cell]] = []
    last = ""
    filings, coverages = (name_ids(row.text(column) for row in table.rows) for column in ("Filing", "Coverage"))
    for row in table.rows:
        name, coverage = row.text("Filing"), row.text("Coverage")
        at = scope(f"prior_revision.{filings[name]}.{coverages[coverage]}", f"{name}, {coverage}")
        changes = [at.put(slug(s), row.rate(s), s.lower(), CHANGE) if row.has(s) else None for s in stages]
        effective = f"{row.date('Effective date'):%m/%d/%Y}" if row.has("Effective date") else ""
        rows.append([*((name, effective) if name != last else ("", "")), coverage, *changes])
        last = name
    return Table(["Filing", "Effective", "Coverage", *stages], rows, stub=3)


def _largest_insurers(filing: Filing[FilingSettings]) -> Table | None:
    """A column of names for each market, largest first."""
    table = filing.optional_table("largest_insurers")
    if table is None:
        return None
    markets = [column for column in table.columns if slug(column) != "rank"]
    ranked = list(table.rows)
    if all(row.code("Rank").isdecimal() for row in ranked):
        ranked.sort(key=lambda row: int(row.code("Rank")))
    names = [[row.text(market) for row in ranked if row.has(market)] for market in markets]
    rows = [[str(rank), *row] for rank, row in enumerate(zip_longest(*names), 1)]
    return Table([Column("Rank"), *markets], rows)


def _market_shares(filing: Filing[FilingSettings], scope: Scope) -> Table | None:
    """Market and Share."""
    table = filing.optional_table("market_shares")
    if table is None:
        return None
    given = table.by_code("Market")
    rows: list[list[Cell]] = [
        [market, scope.put(f"market_share.{key}", given[market].rate("Share"), f"market share, {market}", PERCENT)]
        for market, key in code_ids(given).items()
    ]
    return Table(["Market", "Share of written premium"], rows)
