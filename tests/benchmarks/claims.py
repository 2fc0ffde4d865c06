"""Two million synthetic claim transactions, made into a triangle with a limit on each claim."""

import duckdb

from .measuring import run

ROWS, MOST_SECONDS, MOST_BYTES = 2_000_000, 15, 1e9
# Four payments a claim, in no order, over ten accident years.
_TRANSACTIONS = f"""
    SELECT 'CL' || lpad(claim::VARCHAR, 8, '0') AS "Claim number", ['MT', 'WY', 'ID'][1 + claim % 3] AS "State",
        accident AS "Accident date",
        accident + (hash(row, 1) % least(1500, DATE '2022-01-01' - accident))::INTEGER AS "Transaction date",
        ((hash(row, 2) % 6000000) / 100)::DECIMAL(12, 2) AS "Amount"
    FROM (SELECT row, row // 4 AS claim, DATE '2012-01-01' + (hash(row // 4) % 3653)::INTEGER AS accident
        FROM range({ROWS}) AS numbers(row))
    ORDER BY hash(row, 3)
"""


def claims_to_triangle(folder):
    """The run of `filing-gen triangle` on a CSV file that is written to this folder."""
    with duckdb.connect() as connection:
        connection.execute("SET enable_progress_bar = false")
        connection.sql(_TRANSACTIONS).write_csv(str(folder / "claims.csv"))
    return run("filing_gen", "triangle", folder / "claims.csv", "--limit", "100000")
