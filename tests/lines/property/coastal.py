"""A synthetic coastal state: three fire territories and a hurricane load, made up from the Montana tables."""

from tests.lines.property.common import D, copy_filing, rounded
from tests.support.filings import read_rows, write_rows

# Code, name, current multiplier, share of the loss costs, and experience relative to Montana's.
TERRITORIES = [
    ("01", "Port city", "1.250", "0.3", "1.5"),
    ("02", "Capital", "0.900", "0.2", "0.5"),
    ("09", "Balance of state", "1.000", "0.5", "0.9"),
]
# Territory, then the hurricane loss cost now and as modeled, as multiples of the loss cost for other perils.
WIND = [("Beach", "4.0", "5.0"), ("Seacoast", "1.5", "1.2"), ("Inland", "0", "0")]


def coastal_state(tmp_path):
    folder, _ = copy_filing(tmp_path)
    folder = folder.rename(folder.with_name("CF-COASTAL"))
    settings = (folder / "filing.yaml").read_text()
    for old, new in [
        ("state: MT", "state: ZZ"),
        ("state_name: Montana", "state_name: Synthetic Coast"),
        ("  limit: {cap: 10%}", "  limit: {cap: 10%, floor: -4%}\n  territory_k: 20000000"),
    ]:
        assert old in settings
        settings = settings.replace(old, new)
    (folder / "filing.yaml").write_text(settings)
    write_rows(
        folder / "territories.csv",
        [{"Territory": code, "Name": name, "Current multiplier": factor} for code, name, factor, _, _ in TERRITORIES],
    )
    cells = [
        {
            "Territory": code,
            **row,
            **{
                column: round(int(row[column]) * D(share))
                for column in ("Latest year loss costs", "All years loss costs")
            },
            "Experience ratio": rounded(D(row["Experience ratio"]) * D(level)),
        }
        for code, _, _, share, level in TERRITORIES
        for row in read_rows(folder / "group_1_cells.csv")
    ]
    write_rows(folder / "group_1_cells.csv", cells)
    risks = read_rows(folder / "group_2_loss_costs.csv")[:6]
    loss_costs = [
        {
            **row,
            "Territory": territory,
            "Current loss cost": rounded(D(row["Current loss cost"]) * (1 + D(now))),
            "Aggregate loss costs": round(150_000 * (1 + D(now))) + 10_000 * at,
            "Current non-hurricane loss cost": row["Current loss cost"],
            "Hurricane loss cost": rounded(D(row["Current loss cost"]) * D(modeled)),
        }
        for territory, now, modeled in WIND
        for at, row in enumerate(risks)
    ]
    write_rows(folder / "group_2_loss_costs.csv", loss_costs)
    history = [
        {"Territory": name, "Effective date": day, "Symbol": symbol, "Building": f"{4 * at}%", "Contents": f"{3 * at}%"}
        for at, (name, _, _) in enumerate(WIND)
        for day in ("2017-01-01", "2018-11-01")
        for symbol in ("A", "AB", "B")
    ]
    write_rows(folder / "group_2_history.csv", history)
    for name in ("group_2_territories", "catastrophes", "largest_insurers"):
        (folder / f"{name}.csv").unlink()
    return folder
