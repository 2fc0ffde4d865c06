# The workers' compensation example, from Appendix D of Geoff Werner and Claudine Modlin, Basic Ratemaking,
# 5th edition (Casualty Actuarial Society, 2016). The filer, the filing's number and its date are placeholders.
format: 1
line: company
program: Workers' compensation
state: XX
state_name: State XX
filing_id: WC-2017
filer: {name: Sample Insurance Company}
sample: true
date: 2017-03-01
evaluation_date: 2016-12-31
trend_date: 2017-07-01
rounding: {carry: printed, unrounded: [link_products]}

premium: {future_wage_change: 6.1%, expected_modification: 0.970}
development: {average: ex-high-low, beside: [simple, simple-3]}
parts:
  indemnity: {}
  medical:
    development: {tail: 1.005}
  allocated:
    development: {losses: paid, tail: 1.005}
expense:
  unallocated: 9.0%
  variable: 0%
  profit: 0%
  reason: The premium of this example pays only for losses and their adjustment, so it has no other provision.
