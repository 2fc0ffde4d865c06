# The pure premium example, from Appendix B of Geoff Werner and Claudine Modlin, Basic Ratemaking,
# 5th edition (Casualty Actuarial Society, 2016). The filer, the filing's number and its date are placeholders.
format: 1
line: company
program: Homeowners
state: XX
state_name: State XX
filing_id: HO-2017
filer: {name: Sample Insurance Company}
sample: true
date: 2016-07-01
evaluation_date: 2016-03-31
trend_date: 2017-01-01
method: pure-premium
rounding: {carry: printed, factor_places: 4}
data: The example gives no current rate, so the change is measured from the average written premium of 2015.
in_force: {premium: 12332420, exposures: 13478}

development:
  average: ex-high-low
  beside: [simple, simple-3, simple-4, geometric]
  through: 63
  reason: The ratios after 63 months are all within 0.1% of 1.
trend:
  loss: 2.0%
  projected: {loss: 4.0%}
  windows: [24, 20, 16, 12, 8, 6, 4]
  reason: The longer fits support the first step. The shorter ones are steeper, so the second step is higher.
catastrophes: {modeled_pure_premium: 74.57, reason: The triangle has only the other losses.}
reinsurance: {cost: 673248, recoveries: 458673, growth: 1.0%}
expense:
  average: simple
  indices: {wages: 4.8%, prices: 1.9%, salary_share: 50%}
  profit: 5%
credibility:
  standard: 1,082
  claims: 683
  pure_premium: 585.75
  source: the regional pure premium without catastrophes
