# Synthetic: the company, its premium, its losses and its rate changes are made up.
program: Personal auto
filer: {name: Sample Mutual Insurance Company}
sample: true
synthetic: true
date: 2026-05-15
evaluation_date: 2025-12-31
trend_date: 2026-10-01
policy_term: 6

extracts:
  premium: premium.csv
  losses: losses.csv

coverages:
  bodily_injury: {codes: BI, trend: {frequency: -1%, severity: 5%}}
  property_damage: {codes: PD, trend: {frequency: -1%, severity: 4.5%}}
  collision: {codes: COLL, trend: {frequency: -1%, severity: 3.5%}}
  pip:
    name: Personal injury protection
    trend: {frequency: -1%, severity: 3%}
    credibility: {complement: present-rates}  # Only one state writes it.

trend: {premium: 1%, windows: [20, 16, 12]}
expense: {unallocated: 9%, fixed: 8%, variable: 15%, profit: 4%}
credibility: {standard: "1,082", complement: countrywide}
