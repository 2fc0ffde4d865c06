# The loss ratio example, from Appendix A of Geoff Werner and Claudine Modlin, Basic Ratemaking,
# 5th edition (Casualty Actuarial Society, 2016). The filer, the filing's number and its date are placeholders.
format: 1
line: company
program: Auto property damage liability
state: XX
state_name: State XX
filing_id: AUTO-2017
filer: {name: Sample Insurance Company}
sample: true
date: 2016-07-01
evaluation_date: 2016-03-31
trend_date: 2017-01-01
last_review_date: 2016-01-01
policy_term: 6
rounding: {carry: printed, factor_places: 4}

development:
  average: ex-high-low
  beside: [simple, simple-3, simple-4, geometric]
  reason: Dropping the highest and the lowest ratio keeps one unusual year from moving a selection.
trend:
  frequency: -1.0%
  severity: 0.5%
  projected: {frequency: -1.0%, severity: 1.5%}
  premium: 2.0%
  premium_step: latest-average
  windows: [20, 16, 12, 8, 6, 4]
  reason: Every fit shows frequency falling. Severity rises faster in the shorter fits, so its projected trend is higher.
expense: {profit: 5%}
credibility:
  standard: 1,082
  claims: 3,612
  last_indicated: 13.2%
  last_taken: 5.0%
