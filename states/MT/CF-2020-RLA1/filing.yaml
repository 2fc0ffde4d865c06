# Montana commercial property. Figures from ISO filing CF-2020-RLA1.
format: 1
line: property
state: MT
state_name: Montana
filing_id: CF-2020-RLA1
filer:
  name: Sample Advisory Organization
date: 2020-07-16
status: to be implemented
sample: true
trend_date: 2020-10-01
effective_date: 2020-11-01

letter:
  background: Circular LI-CF-2020-023 gave the results of the experience review on which this revision rests.
  references:
    - {number: LI-CF-2020-023, date: 2020-03-11, title: The commercial property experience review}
    - {number: LI-CL-2019-057, date: 2019-12-10, title: Lead times for notice to policyholders}
  notes:
    COVID-19: The experience predates the pandemic, and no adjustment is made for it. The executive summary says why.
    Outside data: The trend in building costs uses price data from Xactware Solutions, Inc.

shared_data:
  - ../../multistate/CF-2020

trend:
  # The published expected ratios are one year of net trend.
  net_trend_from: 2019-10-01

# A basis, here and in the records tables, is the filing's own estimate at the time a figure was supplied.
# The supplied figure moves in proportion to that estimate. supplied_for holds the assumptions that it cannot follow.
group_1:
  credibility: {earned_risks: 166478}
  expected_ratio: {value: 1.008, basis: 1.0074}
  limit: {cap: 10%}
  vacancy_charge: 0.015
  vacancy_exempt: 0580, 0742-0747, 0833, 0834, 0841, 0843, 0844, 0846, 0900, 0951, 0952, 1051 or 1052
  supplied_for: {package_factor: 0.964, excess_factor: 1.389, cutoff: 250000, limit: 1250000}

group_2:
  credibility: {earned_risks: 322306}
  expected_ratio: {value: 1.009, basis: 1.0087}
  excess:
    monthly_from: 1980
    regional_component: 0.131
    note: Years end on December 31 through 2007, and on March 31 from 2010. The row for 2009 spans the time between.
  supplied_for: {package_factor: 0.803, cutoff: 2.5, limit: 20, policy_k: 45000000}

special:
  credibility: {earned_risks: 169854}
  expected_ratio: {value: 1.006, basis: 1.0080}
  supplied_for: {package_factor: 0.901, cutoff: 2.0}

reconstructed: [class_loss_costs, cell_constants]

prior_review: {change: 2.7%, filed: false, supplied_for: 2020-10-01}

considerations:
  COVID-19: >-
    The experience predates the pandemic, and no adjustment is made for it. Its lasting effects on these coverages are
    expected to be small or to offset each other. A recession may follow, but property claim trends held their course
    through that of 2008 to 2010.
