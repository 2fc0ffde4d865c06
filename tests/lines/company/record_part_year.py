"""Write part_year.json: a public triangle that stops in mid-year, with the answers of the chainladder package.

Run it where chainladder is installed. The tests need only the file.
"""

import json
from pathlib import Path

import chainladder

paid = chainladder.load_sample("quarterly")["paid"]
ultimates = chainladder.Chainladder().fit(paid).ultimate_.to_frame(origin_as_datetime=True)
rows = paid.to_frame(origin_as_datetime=True)
record = {
    "source": f"Paid losses of the sample 'quarterly' of chainladder {chainladder.__version__}, valued on March 31, "
    "2006, and that package's volume-weighted ultimates. Its 2006 is that of the whole year.",
    "paid": {day.year: [int(amount) for amount in row.dropna()] for day, row in rows.iterrows()},
    "ultimates": {day.year: float(row.iloc[0]) for day, row in ultimates.iterrows()},
}
Path(__file__).with_name("part_year.json").write_text(json.dumps(record) + "\n")
