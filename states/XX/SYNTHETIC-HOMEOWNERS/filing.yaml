# Synthetic: the company, its manual, its experience and its book are made up, by tests/support/homeowners.py.
format: 1
line: company
program: Homeowners
state: XX
state_name: State XX
filing_id: SYNTHETIC-HOMEOWNERS
filer: {name: Sample Insurance Company}
sample: true
synthetic: true
date: 2025-06-02
evaluation_date: 2024-12-31
trend_date: 2026-01-01
effective_date: 2026-01-01

rating: {current: manual/current, proposed: manual/proposed}
renewal_limit: {cap: 15%}

development: {tail: 1.005}
trend: {premium: 2%}
expense: {unallocated: 9%, fixed: 8%, variable: 20%, profit: 6%}
coverages:
  wind:
    trend: {loss: 6%}
    relativities:
      territory: {standard: 300, reason: Territory 5 is the coastal part of the former territory 4.}
  non_wind:
    name: Non-wind
    trend: {loss: 4%}
    rates: {coverages: [Fire, Water, Theft, Liability]}
