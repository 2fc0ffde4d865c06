# Synthetic: the company, its premium, its losses, its rate changes and the states' requirements are made up.
program: Personal auto
filer: {name: Sample Mutual Insurance Company}
sample: true
synthetic: true
date: 2026-05-15
evaluation_date: 2025-12-31
trend_date: 2026-10-01
effective_date: 2026-10-01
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

pages:
  operating_ratio:
    section: A
    title: Operating ratio at the proposed rates
    lines:
      variable: {label: Variable expense, formula: expense.variable}
      other:
        label: Losses and other expense
        formula: (1 - expense.variable - expense.profit) * (1 + statewide.indicated) / (1 + statewide.change)
        format: percent
      investment: {label: Investment income, formula: 2.6%}
      total: {label: Operating ratio, formula: variable + other - investment, format: percent, total: true}
    notes: Each line is a share of premium.
  commissions:
    section: A
    title: Commissions under our agency agreements
    confidential: true
    lines:
      rate: {label: Average rate of commission, formula: 9.35%, places: 2}
      amount:
        label: Commissions at the proposed rates
        formula: rate * (statewide.premium + statewide.premium_change)
        format: dollars
        total: true
    notes: Commissions are part of the provision for variable expense.

# Both forms are synthetic, and are those of no real state.
forms:
  summary:
    file: forms/rate-summary.xlsx
    cells:
      Form!B4: filer.name
      Form!B5: state_name
      Form!B6: filing_id
      Form!B7: 'IF(statewide.change > 0, "Increase", IF(statewide.change < 0, "Decrease", "No change"))'
      Form!B8: start_date
      Form!B9: statewide.change
      Form!B10: {formula: last_change.change, otherwise: None}
      Form!B11: {formula: last_change.date, otherwise: None}
    rows:
      - for_each: coverage
        room: 5
        cells: {Form!A14: coverage, Form!B14: coverage.weight, Form!C14: "{coverage}.rate_change"}
    agrees: {Form!C19: statewide.change}
  transmittal:
    file: forms/transmittal.pdf
    fields:
      company: filer.name
      state: state
      kind: {text: Rate}
      start: start_date
      change: statewide.change
      direction: 'IF(statewide.change < 0, "Decrease", "Increase")'
      flex: {formula: ABS(twelve_months.change) <= 5%, otherwise: ""}
      remarks: 'program & " rates change by " & statewide.change & ", against an indication of " & statewide.indicated & "."'
    rows:
      - for_each: coverage
        room: 5
        fields: {"coverage{row}": coverage, "change{row}": "{coverage}.rate_change"}
