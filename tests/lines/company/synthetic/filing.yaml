# Synthetic data, for a filing that uses the methods which the textbook's examples do not.
format: 1
line: company
program: Personal auto
state: OH
state_name: Ohio
filing_id: SYNTHETIC-1
filer: {name: Example Mutual}
date: 2024-05-01
evaluation_date: 2023-12-31
trend_date: 2024-10-01
last_review_date: 2023-04-01
year_weights: [10%, 15%, 20%, 25%, 30%]
trend: {premium: 1%}
expense:
  unallocated: 9%
  target_return: {on_equity: 12%, premium_to_surplus: 2.0, investment_yield: 4%, reserves_to_premium: 0.8}
credibility: {probability: 90%, tolerance: 5%}
minimum_premium: {current: 900}
coverages:
  injury:
    development:
      average: volume-5
      links: {12: 1.390}
      tail_fit: exponential
      expected_loss_ratio: 66%
      by_year: {2022: [chain-ladder, paid-chain-ladder], 2023: [bornhuetter-ferguson, cape-cod]}
      paid: {tail: 1.010}
    trend: {fit: 8}
    credibility: {last_indicated: 8%, last_taken: 5%}
    rates: {base: 560, fee: 25, proposed_fee: 30, unit: per car year}
    relativities:
      territory: {standard: 1082, total_cap: 10%, places: 3}
      use: {cap: 10%}
  property:
    method: pure-premium
    leave_out: {2020: Driving fell far below its usual level}
    trend: {loss: 4%}
    large_losses: {limit: 100000}
    catastrophes: {modeled_loss_ratio: 2%}
    reinsurance: {cost: 150000, recoveries: 90000}
    credibility: {change: 6%, source: the countrywide indication}
    rates: {base: 380, places: 0, unit: per car year}
    relativities:
      territory: {standard: 20000}
