# Assumptions of the 2020 general liability review that every state shares.
basic_limit: 100000
basic_aggregate_limit: 200000
alae_indemnity_limit: 500000
year_weights: [20%, 30%, 50%]
unallocated_ratio: 8.5%
credibility_basis: These give a 90% chance that the observed losses lie within 7% of their true value.
index_source: Moody's Analytics, which does not warrant results drawn from them
data_remarks:
  - Reported records pass automated checks and then a review particular to this line. Some were left out or corrected,
    and some reported exposures were adjusted.
  - Development and trend use only policies written on the commercial general liability form.
  - The severity trends were selected with fits to incurred data and econometric models also in view. The class
    differentials were last reviewed in 2009.

mc:
  severity_trend: {bodily_injury: 4.5%, property_damage: 4.5%, fringe: 0.0%}
  frequency_trend: 0.0%
  full_credibility: 6500
olt:
  severity_trend: {bodily_injury: 4.0%, property_damage: 5.0%, fringe: 1.0%}
  frequency_trend: -0.5%
  full_credibility: 6000
products:
  severity_trend: {bodily_injury: 3.0%, property_damage: 6.0%}
  frequency_trend: -1.5%
local:
  severity_trend: {bodily_injury: 4.0%, property_damage: 4.5%}
  frequency_trend: -0.5%

classes:
  full_credibility: {mc: 18000, olt: 18000, products: 20000, local: 15000, state: 5500}
  credibility_basis: >-
    They give a 95% chance of being within 5% of the true value, and the standard for a state a 90% chance of being
    within 7%.
  experience_years: 5

letter:
  data_quality: >-
    The reported data passed automated checks, and we then examined it further for this line and reviewed it for
    reasonableness. Some records were left out.
