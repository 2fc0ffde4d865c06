# The multistate assumptions of the 2020 commercial property review. Figures from ISO filing CF-2020-RLA1.
evaluation_date: 2019-06-30
on_level_term: 12
development_average: simple-5
minimum_credibility: 25%
package_caps: {low: 0.500, high: 1.500}

trend:
  points: 12
  manufacturing_weight: 30%
  # Earns 1/32, 11/16 and 9/32, as published. Leave it out to follow the month in which the experience years end.
  earned_months: 9
  study:
    indices_through: 2018-12-31
    trend_date: 2020-07-01
    internal_weight: 50%
    index_trends: {buildings: 2.9%, contents: 1.7%, time_element: 1.0%}

group_1:
  year_weights: [0.10, 0.15, 0.20, 0.25, 0.30]
  adjustment_expense: 9.5%
  credibility: {probability: 95%, tolerance: 5%, severity_factor: 8.856, risks_per_claim: 346.025}
  policy_k: 100000000
  class_k: 40000000
  large_losses: {cutoff: 250000, most: 1250000, cost_year: 2005}

group_2:
  year_weights: [0.10, 0.10, 0.10, 0.10, 0.10, 0.10, 0.10, 0.10, 0.10, 0.10]
  adjustment_expense: 11.5%
  credibility: {claims: 30000, risks_per_claim: 147.120}
  policy_k: 45000000
  excess: {cutoff: 2.5, limit: 20, yearly_cutoff: 0.722, yearly_limit: 2.2}

special:
  year_weights: [0.10, 0.15, 0.20, 0.25, 0.30]
  adjustment_expense: 11.5%
  credibility: {claims: 25000, risks_per_claim: 200.037}
  policy_k: 40000000
  class_k: 15000000
  excess_cutoff: 2.0

letter:
  data_quality: >-
    The reported data passed automated checks, and we then examined it further for this line and reviewed it for
    reasonableness. Some records were left out.
