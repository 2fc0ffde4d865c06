"""Small synthetic adoptions, and a plain recalculation of a book that shares no code with the product."""

import csv
from decimal import ROUND_HALF_UP, Decimal

SMALLEST = """\
format: 1
line: adoption
program: Commercial auto
state: MT
state_name: Montana
filing_id: CA-1
filer: {name: Example Mutual}
date: 2019-06-01
effective_date: 2019-10-01
multiplier:
  current: 1.400
  modification: 0.950
  expenses: {commission: 15%, other_acquisition: 3%, general: 6%, taxes: 3%, profit: 5%}
rate_places: 0
"""
LOSS_COSTS = (
    "Territory,Class,Current loss cost,Revised loss cost\n01,A,100,110\n01,B,250,240\n02,A,80,100\n02,B,300,300\n"
)
BOOK = "Policy,Territory,Class,Exposure,Factor\nP-1,1,A,2,1.10\nP-1,2,b,1,\nP-2,01,B,3,0.95\nP-3,2,A,0.5,1\n"


def adoption(folder, more="", **tables):
    """The smallest filing, with more settings and with other tables as text or rows. None leaves a table out."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "filing.yaml").write_text(SMALLEST + more, encoding="utf-8")
    for name, content in ({"loss_costs": LOSS_COSTS, "book": BOOK} | tables).items():
        if isinstance(content, str):
            (folder / f"{name}.csv").write_text(content, encoding="utf-8")
        elif content:
            with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows(content)
    return folder


def rounded(value, places=0):
    return Decimal(value).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def premiums(rows, rates, *, minimum=(0, 0), charges=(0, 0)):
    """Each policy's current and proposed premium, from rows of policy, key, exposure and the two factors."""
    policies = {}
    for policy, key, exposure, factors in rows:
        own = policies.setdefault(policy, list(charges))
        for side in (0, 1):
            own[side] += rounded(rates[key][side] * exposure * factors[side])
    return {policy: tuple(map(max, own, minimum)) for policy, own in policies.items()}
