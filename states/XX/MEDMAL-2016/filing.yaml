# The medical malpractice example, from Appendix C of Geoff Werner and Claudine Modlin, Basic Ratemaking,
# 5th edition (Casualty Actuarial Society, 2016). The filer, the filing's number and its date are placeholders.
format: 1
line: company
program: Medical malpractice
state: XX
state_name: State XX
filing_id: MEDMAL-2016
filer: {name: Sample Insurance Company}
sample: true
date: 2016-01-15
evaluation_date: 2015-09-30
trend_date: 2016-05-01
experience_years: 5
rounding:
  carry: printed
  factor_places: 4
  year_places: 2
  unrounded: [rate_shares, base_loss_ratios, expense_ratios]

premium: {show_next_year: true}
development:
  beside: [simple, simple-3, simple-4, ex-high-low]
  short_averages: true
  method: [chain-ladder, paid-chain-ladder]
  by_year:
    2012: [chain-ladder, bornhuetter-ferguson]
    2013: [chain-ladder, bornhuetter-ferguson]
    2014: bornhuetter-ferguson
  floor_at_reported: true
  expected_from: {years: [2010, 2011], frequency: 3%, severity: 10%}
  reason: Little of the latest three years has been paid or reported, so they lean on expected losses.
trend:
  data: ultimates
  windows: [2005 to 2011, 2005 to 2014, 2010 to 2014]
  frequency_fit: 2010 to 2014
  severity: 10%
  reason: The fits of severity rest on few claims, so we select a lower trend than they give.
expense:
  average: latest
  unallocated_average: latest
  profit: -5%
  reason: The expenses and the premium that they are measured against are countrywide, in thousands of dollars.
credibility: {standard: 683, change: 18.5%, source: the countrywide indication}
# The book's data is this thin and this immature, and its severity trend is a judgment.
confirmed:
  - outlying-link-ratio-741f0f5afc
  - unusual-result-3355bc0504
  - outlying-link-ratio-07dd716a53
  - unusual-result-93dbcc55b8
  - unusual-result-147e5ba8f5
  - trend-far-from-fits-32019d0618
